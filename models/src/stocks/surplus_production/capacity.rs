//! The carrying capacity that leads a stock, through its catches, to a given size in a given year.
//!
//! With `p = N/K` and `v = 1/K`, a year is `p' = g(p) - removals v`. Newton's method is applied to
//! the whole path at once: with each year's `g` replaced by its tangent, every `p` is linear in `v`,
//! which is then solved for exactly. Unlike a search over `K` alone, it never runs a stock that has
//! died out, and so needs no branch.

use super::dynamics::Dynamics;
use super::interval::Interval;
use crate::{Prior, Real};

/// Four are usual. The last are for a stock that passed within a few animals of extinction.
const NEWTON_STEPS: usize = 10;
/// The share by which a solved stock may miss its size.
const TOLERANCE: f64 = 1e-4;

/// A stock's years up to the one in which its size is given.
pub struct Approach<'a, R> {
    /// All but its `k`.
    pub dynamics: Dynamics<R>,
    pub initial_depletion: R,
    pub shocks: &'a [R],
    pub catches: &'a [f64],
}

pub struct Solution<R> {
    /// Not a number, unless `room` is positive.
    pub k: R,
    /// The derivative of `k` in the size.
    pub slope: R,
    /// Positive if the equations, run with this `k`, do give that size.
    pub room: R,
}

/// A depletion of `fixed + per_v / K`.
#[derive(Clone, Copy)]
struct Linear<R> {
    fixed: R,
    per_v: R,
}

impl<R: Real> Approach<'_, R> {
    /// The size that this capacity leads to.
    pub fn size_with(&self, k: R) -> R {
        let dynamics = Dynamics { k, ..self.dynamics };
        let years = self.shocks.iter().zip(self.catches);
        years.fold(self.initial_depletion * k, |n, (&shock, &catch)| dynamics.next(n, shock, catch))
    }

    pub fn solve(&self, size: R) -> Solution<R> {
        let Dynamics { r_max, theta, process_sd, .. } = self.dynamics;
        let years = self.shocks.iter().zip(self.catches);
        let years: Vec<_> = years
            .map(|(&shock, &catch)| ((process_sd * shock).exp(), self.dynamics.removals(catch)))
            .collect();
        // Above the peak of production, errors die away from year to year.
        let mut path = vec![self.dynamics.best_depletion() * 0.6 + 0.4; years.len()];
        let first = Linear { fixed: self.initial_depletion, per_v: R::from(0.0) };
        let mut last = first;
        for _ in 0..NEWTON_STEPS {
            let mut lines = Vec::with_capacity(years.len());
            last = first;
            for (&depletion, &(luck, removals)) in path.iter().zip(&years) {
                lines.push(last);
                let crowded = r_max * depletion.powf(theta);
                let slope = luck * (r_max + 1.0 - crowded * (theta + 1.0));
                let intercept = luck * crowded * theta * depletion;
                last = Linear {
                    fixed: slope * last.fixed + intercept,
                    per_v: slope * last.per_v - removals,
                };
            }
            let v = last.fixed / (size - last.per_v);
            let within_reach = |p: R| (-(-p + 3.0).floored(1e-3) + 3.0).floored(1e-6) + 1e-9;
            path = lines.iter().map(|line| within_reach(line.fixed + line.per_v * v)).collect();
        }
        let k = (size - last.per_v) / last.fixed;
        let miss = (self.size_with(k) / size - 1.0) / TOLERANCE;
        let room = (miss * miss).complement();
        Solution { k: k * (room.wall() + 1.0), slope: R::from(1.0) / last.fixed, room }
    }

    /// The sizes that a prior on capacity allows, about a likely one.
    pub fn sizes(&self, k: &Prior, likely: f64) -> Interval<R> {
        let (low, high) = k.bounds();
        let least = if low > 0.0 { self.size_with(low.into()) } else { R::from(0.0) };
        let span = high.is_finite().then(|| self.size_with(high.into()) - least);
        let offset = if high.is_finite() { (likely / high).min(1.0).ln() } else { likely.ln() };
        Interval { least, span, offset: offset.into(), stretch: 1.0.into() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_solved_capacity_gives_the_size_and_its_slope_is_the_derivative() {
        // Nearly all of the stock is taken in ten years, and it then has ninety to recover.
        let catches: Vec<_> = (0..100).map(|year| if year < 10 { 2000.0 } else { 0.0 }).collect();
        let shocks: Vec<_> = (0..100).map(|year| f64::from(year).sin()).collect();
        for (r_max, theta, size) in
            [(0.002, 2.39, 500.0), (0.06, 2.39, 9e3), (0.08, 1.0, 1e4), (1.5, 0.2, 4e4)]
        {
            let dynamics = Dynamics {
                k: f64::NAN,
                r_max,
                theta,
                struck_and_lost: 0.1,
                process_sd: 0.03,
                floor_width: 1e-3,
            };
            let approach =
                Approach { dynamics, initial_depletion: 0.9, shocks: &shocks, catches: &catches };
            let Solution { k, slope, .. } = approach.solve(size);
            let difference = (approach.solve(size + 1.0).k - approach.solve(size - 1.0).k) / 2.0;
            assert!((approach.size_with(k) / size - 1.0).abs() < 1e-7, "{r_max}");
            assert!((slope / difference - 1.0).abs() < 1e-4, "{r_max}");
        }
    }
}
