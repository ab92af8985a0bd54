//! The distributions of observations and of yearly effects.

use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

use crate::Real;

const HALF_LN_TWO_PI: f64 = 0.918_938_533_204_672_7;

/// A distribution whose parameters come from a model's equations.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Distribution<R> {
    /// Normal.
    Normal {
        /// The mean.
        mean: R,
        /// The standard deviation.
        sd: R,
    },
    /// Lognormal.
    LogNormal {
        /// The median, whose logarithm is the mean of the logarithm.
        median: R,
        /// The standard deviation of the logarithm.
        log_sd: R,
    },
}

impl<R: Real> Distribution<R> {
    /// The log density of an observation, with every constant.
    pub fn log_density(&self, observed: &[f64]) -> R {
        let x = observed[0];
        match *self {
            Self::Normal { mean, sd } => normal_log_density(x.into(), mean, sd),
            Self::LogNormal { median, log_sd } => {
                normal_log_density(x.ln().into(), median.ln(), log_sd) - x.ln()
            }
        }
    }
}

pub(super) fn normal_log_density<R: Real>(x: R, mean: R, sd: R) -> R {
    let z = (x - mean) / sd;
    z * z * -0.5 - sd.ln() - HALF_LN_TWO_PI
}

impl Distribution<f64> {
    /// A simulated observation.
    pub(super) fn draw(&self, random: &mut impl Rng) -> Vec<f64> {
        let mut normal = || random.sample::<f64, _>(StandardNormal);
        match *self {
            Self::Normal { mean, sd } => vec![mean + sd * normal()],
            Self::LogNormal { median, log_sd } => vec![median * (log_sd * normal()).exp()],
        }
    }

    /// The sum of an observation's squared Pearson residuals. A lognormal's is on the log scale.
    pub(super) fn discrepancy(&self, observed: &[f64]) -> f64 {
        let x = observed[0];
        match *self {
            Self::Normal { mean, sd } => ((x - mean) / sd).powi(2),
            Self::LogNormal { median, log_sd } => ((x / median).ln() / log_sd).powi(2),
        }
    }
}
