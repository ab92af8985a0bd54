//! Gauss-Legendre integration.

use std::f64::consts::PI;
use std::sync::LazyLock;

pub(super) const NODES: usize = 16;

/// Each node from -1 to 1, and its weight.
static RULE: LazyLock<[(f64, f64); NODES]> = LazyLock::new(|| {
    let count = NODES as f64;
    // Legendre's polynomial and its slope.
    let legendre = |x: f64| {
        let (before, last) =
            (2..=NODES).map(|order| order as f64).fold((1.0, x), |(before, last), order| {
                (last, ((2.0 * order - 1.0) * x * last - (order - 1.0) * before) / order)
            });
        (last, count * (x * last - before) / (x * x - 1.0))
    };
    std::array::from_fn(|index| {
        let guess = (PI * (index as f64 + 0.75) / (count + 0.5)).cos();
        let node = (0..8).fold(guess, |x, _| {
            let (value, slope) = legendre(x);
            x - value / slope
        });
        let (_, slope) = legendre(node);
        (node, 2.0 / ((1.0 - node * node) * slope * slope))
    })
});

/// The nodes between two ends, each with its weight.
pub(super) fn nodes([from, to]: [f64; 2]) -> impl Iterator<Item = (f64, f64)> {
    let half = (to - from) / 2.0;
    RULE.iter().map(move |(node, weight)| (from + half * (1.0 + node), half * weight))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rule_is_exact_to_the_thirty_first_power() {
        let integral: f64 = nodes([0.0, 1.0]).map(|(x, weight)| weight * x.powi(31)).sum();
        assert!((integral * 32.0 - 1.0).abs() < 1e-13);
    }
}
