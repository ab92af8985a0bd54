//! A detection function of the scaled distance, with its derivatives and its integral.
//!
//! Its unknowns are the log shape, if it has one, the log scale, if it has one, and then the
//! coefficient of each adjustment term.

use std::f64::consts::PI;

use littoral_inference::Real;
use littoral_inference::smooth::{Formula, Recorded, Slopes};

use super::quadrature::{NODES, nodes};
use crate::transects::keys::{Adjustment, Key};

/// Where the hazard's logarithm is above this, the key is 1 to any precision.
const FLAT_ABOVE: f64 = 6.0;
/// Where it is below this, `1 - exp(-hazard)` would lose its digits, and its series is used.
const SERIES_BELOW: f64 = -9.0;

/// A key with its terms.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::transects) struct Shape {
    /// Never `Auto`.
    pub key: Key,
    pub series: Adjustment,
    pub orders: Vec<u8>,
}

impl Shape {
    pub fn has_shape(&self) -> bool {
        self.key == Key::HazardRate
    }

    pub fn has_scale(&self) -> bool {
        self.key != Key::Uniform
    }

    fn unknowns(&self) -> usize {
        usize::from(self.has_shape()) + usize::from(self.has_scale()) + self.orders.len()
    }

    /// The order that would be added next.
    pub fn next_order(&self) -> u8 {
        let step = if self.series == Adjustment::Cosine { 1 } else { 2 };
        let first = if self.has_scale() { 2 * step } else { step };
        self.orders.last().map_or(first, |last| last + step)
    }

    fn term(&self, order: u8, x: f64) -> f64 {
        match self.series {
            Adjustment::Cosine => (f64::from(order) * PI * x).cos(),
            Adjustment::Hermite => {
                let step = |(before, last), order: u8| (last, x * last - f64::from(order) * before);
                let (_, last) = (1..order).fold((1.0, x), step);
                last
            }
            _ => x.powi(order.into()),
        }
    }
}

/// The data of each point: its weight, its place, whether it is in the tail, and then its terms.
const BEFORE_TERMS: usize = 3;

/// The weighted sum of the function over some points.
impl Formula for Shape {
    fn value<R: Real>(&self, unknowns: &[R], data: &[R]) -> R {
        let (of_key, coefficients) = unknowns.split_at(unknowns.len() - self.orders.len());
        let one = R::from(1.0);
        let at_zero =
            coefficients.iter().zip(&self.orders).map(|(&a, &order)| a * self.term(order, 0.0));
        let at_zero = at_zero.fold(one, |sum, term| sum + term);
        let points = data.chunks(BEFORE_TERMS + self.orders.len()).map(|point| {
            let (weight, place, in_tail) = (point[0], point[1], point[2]);
            let key = match *of_key {
                [log_shape, log_scale] => {
                    let hazard = ((log_scale - place) * log_shape.exp()).exp();
                    let series = hazard * (hazard * (hazard / 6.0 - 0.5) + 1.0);
                    in_tail * series + in_tail.complement() * (-hazard).exp().complement()
                }
                [log_scale] => (place * ((log_scale * -2.0).exp() * -0.5)).exp(),
                _ => one,
            };
            let terms = coefficients.iter().zip(&point[BEFORE_TERMS..]).map(|(&a, &term)| a * term);
            weight * key * terms.fold(one, |sum, term| sum + term)
        });
        R::sum(points) / at_zero
    }
}

/// A [`Shape`], compiled.
#[derive(Clone)]
pub(in crate::transects) struct Curve {
    pub shape: Shape,
    point: Recorded,
    panel: Recorded,
    data: Vec<f64>,
}

impl Curve {
    pub fn new(shape: Shape) -> Self {
        let record = |points| {
            Recorded::new(&shape, shape.unknowns(), points * (BEFORE_TERMS + shape.orders.len()))
        };
        Self { point: record(1), panel: record(NODES), shape, data: Vec::new() }
    }

    fn set_points(&mut self, unknowns: &[f64], points: impl Iterator<Item = (f64, f64)>) {
        self.data.clear();
        let power = if self.shape.has_shape() { unknowns[0].exp() } else { 0.0 };
        for (x, weight) in points {
            let (place, in_tail) = if self.shape.has_shape() {
                let place = x.ln().max(unknowns[1] - FLAT_ABOVE / power);
                (place, (unknowns[1] - place) * power < SERIES_BELOW)
            } else {
                (x * x, false)
            };
            self.data.extend([weight, place, f64::from(in_tail)]);
            self.data.extend(self.shape.orders.iter().map(|&order| self.shape.term(order, x)));
        }
    }

    pub fn at(&mut self, unknowns: &[f64], x: f64) -> &Slopes {
        self.set_points(unknowns, [(x, 1.0)].into_iter());
        self.point.at(unknowns, &self.data)
    }

    pub fn integral(&mut self, unknowns: &[f64], span: [f64; 2]) -> Slopes {
        let mut sum = Slopes::zero(unknowns.len());
        for ends in self.cuts(unknowns, span).windows(2) {
            self.set_points(unknowns, nodes([ends[0], ends[1]]));
            sum.add(self.panel.at(unknowns, &self.data), 1.0);
        }
        sum
    }

    /// Panels that follow the key, so that a narrow peak or a sharp shoulder is never missed.
    fn cuts(&self, unknowns: &[f64], [from, to]: [f64; 2]) -> Vec<f64> {
        let mut cuts = match self.shape.key {
            Key::HazardRate => {
                let power = unknowns[0].exp();
                let shoulder =
                    [-3.5, -1.0, 2.0, 7.0, 20.0].map(|own| (unknowns[1] + own / power).exp());
                let tail = (1..12).map(|step| (unknowns[1] + 2.0 * f64::from(step)).exp());
                shoulder.into_iter().chain(tail).collect()
            }
            Key::HalfNormal => [3.0, 6.0, 12.0].map(|scales| scales * unknowns[0].exp()).to_vec(),
            _ => Vec::new(),
        };
        let waves = self.shape.orders.last().map_or(0, |order| order / 4);
        cuts.extend((1..=waves).map(|part| f64::from(part) / f64::from(waves + 1)));
        cuts.retain(|cut| from < *cut && *cut < to);
        cuts.extend([from, to]);
        cuts.sort_by(f64::total_cmp);
        cuts
    }
}

#[cfg(test)]
mod tests {
    use statrs::function::erf::erf;
    use statrs::function::gamma::gamma;

    use super::*;

    fn key_alone(key: Key) -> Curve {
        Curve::new(Shape { key, series: Adjustment::None, orders: Vec::new() })
    }

    #[test]
    fn integrals_match_their_closed_forms_at_any_scale() {
        for scale in [1e-4f64, 0.01, 0.3, 5.0] {
            let exact = scale * (PI / 2.0).sqrt() * erf(1.0 / scale / 2f64.sqrt());
            let ours = key_alone(Key::HalfNormal).integral(&[scale.ln()], [0.0, 1.0]).value;
            assert!((ours / exact - 1.0).abs() < 1e-9, "{scale}");
        }
        // Out to infinity the hazard rate's is σ Γ(1 - 1/b). Beyond 1 lies σ^b / (b - 1).
        for power in [1.5f64, 3.0, 20.0] {
            let scale = 1e-5f64;
            let exact = scale * gamma(1.0 - 1.0 / power) - scale.powf(power) / (power - 1.0);
            let ours =
                key_alone(Key::HazardRate).integral(&[power.ln(), scale.ln()], [0.0, 1.0]).value;
            assert!((ours / exact - 1.0).abs() < 1e-7, "{power}: {ours} and {exact}");
        }
    }
}
