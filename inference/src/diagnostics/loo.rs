//! Leave-one-out cross-validation by Pareto-smoothed importance sampling (Vehtari, Gelman and
//! Gabry 2017), as R's `loo` package computes it with a relative efficiency of 1.

use rayon::prelude::*;

use super::summary::{mean, variance};

/// How well a model predicts each observation from the others.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loo {
    /// The expected log predictive density. Higher is better.
    pub elpd: f64,
    /// Its standard error.
    pub se: f64,
    /// The effective number of parameters.
    pub p_loo: f64,
    /// Each observation's part of `elpd`.
    pub pointwise: Vec<f64>,
    /// Each observation's Pareto k. Above 0.7, its part is not reliable.
    pub pareto_k: Vec<f64>,
}

impl Loo {
    /// From each observation's log density in every draw. `None` if there are no observations.
    pub fn new(log_likelihood: &[&[f64]]) -> Option<Self> {
        let (pointwise, pareto_k): (Vec<_>, Vec<_>) =
            log_likelihood.par_iter().map(|draws| left_out(draws)).unzip();
        let log_mean = |own: &&[f64]| log_sum_exp(own.iter().copied()) - (own.len() as f64).ln();
        let in_sample: f64 = log_likelihood.iter().map(log_mean).sum();
        let elpd = pointwise.iter().sum();
        let se = standard_error_of_sum(&pointwise);
        (!pointwise.is_empty()).then_some(Self {
            elpd,
            se,
            p_loo: in_sample - elpd,
            pointwise,
            pareto_k,
        })
    }

    /// How many observations have a Pareto k above 0.7.
    pub fn unreliable(&self) -> usize {
        self.pareto_k.iter().filter(|k| **k > 0.7).count()
    }

    /// This model's `elpd` less another's on the same observations, and its standard error.
    pub fn difference_from(&self, other: &Self) -> (f64, f64) {
        let differences: Vec<_> =
            self.pointwise.iter().zip(&other.pointwise).map(|(own, other)| own - other).collect();
        (differences.iter().sum(), standard_error_of_sum(&differences))
    }
}

fn standard_error_of_sum(parts: &[f64]) -> f64 {
    (parts.len() as f64 * variance(parts)).sqrt()
}

fn log_sum_exp(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = values.clone().fold(f64::NEG_INFINITY, f64::max);
    largest + values.map(|value| (value - largest).exp()).sum::<f64>().ln()
}

/// One observation's log predictive density, and the shape of its weights' tail.
fn left_out(log_likelihood: &[f64]) -> (f64, f64) {
    let mut draws = log_likelihood.to_vec();
    draws.sort_unstable_by(|a, b| b.total_cmp(a));
    let count = draws.len();
    let worst = draws.last().copied().unwrap_or(0.0);
    let mut log_weights: Vec<_> = draws.iter().map(|value| worst - value).collect();
    let tail_length = (0.2 * count as f64).min(3.0 * (count as f64).sqrt()).ceil() as usize;
    let mut shape = f64::INFINITY;
    if tail_length >= 5 && log_weights[count - tail_length] < 0.0 {
        let cutoff = log_weights[count - tail_length - 1].exp();
        let tail = &mut log_weights[count - tail_length..];
        let excesses: Vec<_> = tail.iter().map(|weight| weight.exp() - cutoff).collect();
        let (k, scale) = generalised_pareto(&excesses);
        if k.is_finite() {
            shape = k;
            for (index, weight) in tail.iter_mut().enumerate() {
                let share = (index as f64 + 0.5) / tail_length as f64;
                *weight = (cutoff + scale * (-k * (-share).ln_1p()).exp_m1() / k).ln().min(0.0);
            }
        }
    }
    let weighted = draws.iter().zip(&log_weights).map(|(value, weight)| value + weight);
    (log_sum_exp(weighted) - log_sum_exp(log_weights.iter().copied()), shape)
}

/// The shape and scale of sorted excesses, by Zhang and Stephens (2009), with the shape drawn
/// slightly towards a half.
fn generalised_pareto(excesses: &[f64]) -> (f64, f64) {
    let count = excesses.len();
    let n = excesses.len() as f64;
    let points = 30 + count.isqrt();
    let quartile = excesses[(n / 4.0 + 0.5) as usize - 1];
    let shape_at =
        |theta: f64| mean(&excesses.iter().map(|x| (-theta * x).ln_1p()).collect::<Vec<_>>());
    let grid = (1..=points).map(|j| {
        1.0 / excesses[count - 1]
            + (1.0 - (points as f64 / (j as f64 - 0.5)).sqrt()) / 3.0 / quartile
    });
    let profile: Vec<_> = grid
        .map(|theta| (theta, shape_at(theta)))
        .map(|(theta, k)| (theta, n * ((-theta / k).ln() - k - 1.0)))
        .collect();
    let total = log_sum_exp(profile.iter().map(|point| point.1));
    let theta: f64 =
        profile.iter().map(|(theta, log_likelihood)| theta * (log_likelihood - total).exp()).sum();
    let k = shape_at(theta);
    ((k * n + 5.0) / (n + 10.0), -k / theta)
}
