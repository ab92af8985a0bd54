//! Elementary and gamma functions without branches or tables, so that a loop over them vectorises.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

pub(crate) const HALF_LN_TWO_PI: f64 = 0.918_938_533_204_672_7;
/// ln 2 in two parts, the first of which can be multiplied by an exponent exactly.
const LN_2_HIGH: f64 = 6.931_471_803_691_238e-1;
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
/// Adding this leaves a small number's nearest integer in the low bits.
const TO_INTEGER: f64 = 6_755_399_441_055_744.0;
/// The gamma functions step their argument up by this much, to where the asymptotic series is exact.
const SHIFT: usize = 8;

/// Coefficients are lowest power first. Cubics that do not wait on each other are joined last.
#[inline(always)]
fn polynomial<const N: usize>(x: f64, coefficients: [f64; N]) -> f64 {
    let square = x * x;
    let line = |at: usize| match at + 1 < N {
        true => coefficients[at] + coefficients[at + 1] * x,
        false => coefficients[at],
    };
    let cubic = |at: usize| if at + 2 < N { line(at) + line(at + 2) * square } else { line(at) };
    let mut at = (N - 1) / 4 * 4;
    let mut sum = cubic(at);
    while at > 0 {
        at -= 4;
        sum = sum * (square * square) + cubic(at);
    }
    sum
}

/// The series of `exp`, lowest power first.
pub(super) const TAYLOR: [f64; 13] = {
    let mut terms = [1.0; 13];
    let mut power = 1;
    while power < terms.len() {
        terms[power] = terms[power - 1] / power as f64;
        power += 1;
    }
    terms
};

#[inline(always)]
pub(crate) fn exp(x: f64) -> f64 {
    exp_from(x, polynomial(exp_remainder(x), TAYLOR))
}

/// What is left of `x` by the nearest multiple of ln 2.
#[inline(always)]
pub(super) fn exp_remainder(x: f64) -> f64 {
    let twos = x * LOG2_E + TO_INTEGER - TO_INTEGER;
    x - twos * LN_2_HIGH - twos * LN_2_LOW
}

/// `exp(x)`, from that of its remainder.
#[inline(always)]
pub(super) fn exp_from(x: f64, of_remainder: f64) -> f64 {
    let shifted = x * LOG2_E + TO_INTEGER;
    let value = of_remainder * f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
    let value = if x < -708.0 { 0.0 } else { value };
    if x > 709.0 { f64::INFINITY } else { value }
}

#[inline(always)]
pub(crate) fn ln(x: f64) -> f64 {
    const ODD: [f64; 10] = [
        1.0,
        1.0 / 3.0,
        0.2,
        1.0 / 7.0,
        1.0 / 9.0,
        1.0 / 11.0,
        1.0 / 13.0,
        1.0 / 15.0,
        1.0 / 17.0,
        1.0 / 19.0,
    ];
    // Splits x into a power of two and a factor between the root of a half and the root of two.
    let moved = x.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let twos = f64::from_bits(TO_INTEGER.to_bits() | moved >> 52) - (TO_INTEGER + 1023.0);
    let factor = f64::from_bits((moved & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits());
    let ratio = (factor - 1.0) / (factor + 1.0);
    let value = twos * LN_2_HIGH + (2.0 * ratio * polynomial(ratio * ratio, ODD) + twos * LN_2_LOW);
    let value = if x < f64::MIN_POSITIVE { f64::NEG_INFINITY } else { value };
    let value = if x == f64::INFINITY { x } else { value };
    if x >= 0.0 { value } else { f64::NAN }
}

/// `ln(1 + exp(x))`. What rounding takes from the sum is given back to its logarithm.
#[inline(always)]
pub(super) fn softplus(x: f64) -> f64 {
    let small = exp(-x.abs());
    let sum = 1.0 + small;
    (if x > 0.0 { x } else { 0.0 }) + (ln(sum) + (small - (sum - 1.0)) / sum)
}

/// `x (x + 1) … (x + 7)`, and its derivative.
#[inline(always)]
fn rising(x: f64) -> (f64, f64) {
    (1..SHIFT).fold((x, 1.0), |(product, slope), step| {
        (product * (x + step as f64), slope * (x + step as f64) + product)
    })
}

#[inline(always)]
pub(super) fn ln_gamma(x: f64) -> f64 {
    let z = x + SHIFT as f64;
    let stirling =
        [1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0, -691.0 / 360_360.0];
    let inverse = 1.0 / z;
    let value =
        (z - 0.5) * ln(z) - z + HALF_LN_TWO_PI + inverse * polynomial(inverse * inverse, stirling)
            - ln(rising(x).0);
    if x >= 0.0 { value } else { f64::NAN }
}

#[inline(always)]
pub(super) fn digamma(x: f64) -> f64 {
    let z = x + SHIFT as f64;
    let series =
        [1.0 / 12.0, -1.0 / 120.0, 1.0 / 252.0, -1.0 / 240.0, 1.0 / 132.0, -691.0 / 32_760.0];
    let inverse = 1.0 / z;
    let (product, slope) = rising(x);
    ln(z)
        - 0.5 * inverse
        - inverse * inverse * polynomial(inverse * inverse, series)
        - slope / product
}

pub(super) fn ln_phi(x: f64) -> f64 {
    if x > -30.0 {
        return (0.5 * libm::erfc(-x * FRAC_1_SQRT_2)).ln();
    }
    -0.5 * x * x - HALF_LN_TWO_PI
        + (polynomial(1.0 / (x * x), [1.0, -1.0, 3.0, -15.0, 105.0, -945.0, 10_395.0]) / -x).ln()
}

/// The derivative of the digamma function of this order, from 1.
pub(super) fn polygamma(order: i32, x: f64) -> f64 {
    const BERNOULLI: [f64; 5] = [1.0 / 6.0, -1.0 / 30.0, 1.0 / 42.0, -1.0 / 30.0, 5.0 / 66.0];
    let factorial = |n: i32| (2..=n).map(f64::from).product::<f64>();
    let near = (0..2 * SHIFT).map(|step| (x + step as f64).powi(-order - 1)).sum::<f64>();
    let z = x + 2.0 * SHIFT as f64;
    let series = (1..)
        .zip(BERNOULLI)
        .map(|(k, b)| b * factorial(2 * k + order - 1) / factorial(2 * k) / z.powi(2 * k + order));
    let size = factorial(order) * (near + 0.5 / z.powi(order + 1))
        + factorial(order - 1) / z.powi(order)
        + series.sum::<f64>();
    if order % 2 == 1 { size } else { -size }
}

#[cfg(test)]
mod tests {
    use statrs::function::gamma;

    use super::*;

    #[test]
    fn agree_with_the_standard_library_and_statrs() {
        // A few units in the last place; the gamma functions lose more where their terms cancel.
        for power in (-7000..7000).map(|step| f64::from(step) * 0.1003) {
            assert!((exp(power) / power.exp() - 1.0).abs() < 1e-15, "{power}");
            assert!((ln(power.exp()) - power.exp().ln()).abs() <= 4e-16 * power.abs(), "{power}");
            assert!(
                (softplus(power) / crate::Real::softplus(power) - 1.0).abs() < 2e-15,
                "{power}"
            );
            let x = (power / 30.0).exp();
            assert!(
                (ln_gamma(x) - gamma::ln_gamma(x)).abs() < 1e-12 * ln_gamma(x).abs().max(1.0),
                "{x}"
            );
            assert!(
                (digamma(x) - gamma::digamma(x)).abs() < 1e-11 * digamma(x).abs().max(1.0),
                "{x}"
            );
        }
        assert_eq!(
            [exp(-1e9), exp(f64::NEG_INFINITY), exp(1e9), ln(0.0), ln(f64::INFINITY)],
            [0.0, 0.0, f64::INFINITY, f64::NEG_INFINITY, f64::INFINITY]
        );
        assert!(
            [exp(f64::NAN), ln(f64::NAN), ln(-1.0), ln_gamma(-2.5)]
                .iter()
                .all(|value| value.is_nan())
        );
    }
}
