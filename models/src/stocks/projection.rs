//! What the futures of many draws have in common.

use rayon::prelude::*;

use crate::quantile;

/// The distribution of an abundance in one year.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Band {
    /// The mean.
    pub mean: f64,
    /// The 2.5% point.
    pub low: f64,
    /// The 20% point, which is the minimum population of a PBR.
    pub n_min: f64,
    /// The median.
    pub median: f64,
    /// The 97.5% point.
    pub high: f64,
}

impl Band {
    /// From draws in any order.
    pub fn of(draws: impl IntoIterator<Item = f64>) -> Self {
        let mut sorted: Vec<_> = draws.into_iter().collect();
        // With a closure, a test build cannot borrow another crate's unoptimised copy of this sort.
        sorted.sort_unstable_by(|a, b| a.total_cmp(b));
        let [low, n_min, median, high] =
            [0.025, 0.2, 0.5, 0.975].map(|share| quantile(&sorted, share));
        Self { mean: sorted.iter().sum::<f64>() / sorted.len() as f64, low, n_min, median, high }
    }

    /// Whether it says too little to serve as a reference level: its interval spans more than a
    /// factor of ten, or a few huge draws put the mean outside it.
    pub fn is_vague(&self) -> bool {
        let is_narrow = self.low > 0.0 && self.high <= 10.0 * self.low;
        // Equal draws can have a mean that is above them by rounding.
        !(is_narrow && self.mean <= self.high * (1.0 + 1e-9))
    }
}

/// A stock's future under one scenario.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Projection {
    /// The last fitted year, and then each year ahead.
    pub years: Vec<Band>,
    /// The share of draws in which the stock ends smaller than it starts.
    pub p_decline: f64,
}

impl Projection {
    /// The last year.
    pub fn last(&self) -> Band {
        self.years.last().copied().unwrap_or_else(|| Band::of([]))
    }

    /// From each draw's abundances, which start with the last fitted year's.
    pub(super) fn of(paths: &[Vec<f64>]) -> Self {
        Self { years: bands(paths), p_decline: share(paths, |path| path.last() < path.first()) }
    }
}

/// The distribution in each year, from each draw's path.
pub(super) fn bands(paths: &[Vec<f64>]) -> Vec<Band> {
    let years = 0..paths.first().map_or(0, Vec::len);
    years.into_par_iter().map(|year| Band::of(paths.iter().map(|path| path[year]))).collect()
}

/// The share of paths that meet a condition.
pub(super) fn share(paths: &[Vec<f64>], condition: impl Fn(&[f64]) -> bool) -> f64 {
    paths.iter().filter(|path| condition(path)).count() as f64 / paths.len() as f64
}
