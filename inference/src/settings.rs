//! How to sample.

use littoral_messages::{Result, ensure};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The most numbers that a fit may keep: chains times draws times quantities.
const MOST_VALUES: usize = 500_000_000;

/// What the sampler learns of the posterior's shape during warm-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Metric {
    /// Each unknown's scale.
    Diagonal,
    /// Their correlations too, from the curvature of the density.
    Dense,
    /// The skews, curved ridges and funnels of its parameters as well.
    Curved,
}

/// How to sample.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Settings {
    /// Chains. Each four run together, in the lanes of one thread's vectors.
    pub chains: usize,
    /// Draws kept from each chain.
    pub draws: usize,
    /// Draws spent on tuning, and then discarded.
    pub warmup: usize,
    /// The seed.
    pub seed: u64,
    /// Nearer 1 means smaller steps and fewer divergences.
    pub target_accept: f64,
    /// A draw takes at most two to this power steps.
    pub max_depth: u8,
    /// A fixed step size, in place of a tuned one.
    pub step_size: Option<f64>,
    /// What warm-up learns.
    pub metric: Metric,
    /// If it is given, each chain goes on past `draws` until R-hat and the effective sizes meet the
    /// limits of a converged fit, or it has this many. A posterior's `draws` are those it ended with.
    #[serde(default)]
    pub max_draws: Option<usize>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            chains: 4,
            draws: 1000,
            warmup: 300,
            seed: 1,
            target_accept: 0.8,
            max_depth: 10,
            step_size: None,
            metric: Metric::Curved,
            max_draws: None,
        }
    }
}

impl Settings {
    /// The most draws that a chain may have.
    pub(super) fn budget(&self, quantities: usize) -> usize {
        let room = MOST_VALUES / self.chains.saturating_mul(quantities).max(1);
        self.max_draws.unwrap_or(0).min(room).max(self.draws)
    }

    pub(super) fn check(&self, quantities: usize) -> Result<()> {
        let values = self.chains.saturating_mul(self.draws).saturating_mul(quantities);
        ensure!((1..=256).contains(&self.chains), bad_chains)?;
        ensure!(self.draws >= 20, bad_draws)?;
        ensure!(self.max_draws.is_none_or(|most| most >= self.draws), bad_max_draws)?;
        ensure!(self.warmup <= 1_000_000, bad_warmup)?;
        ensure!(values <= MOST_VALUES, too_many_values)?;
        ensure!(self.target_accept > 0.0 && self.target_accept < 1.0, bad_target_accept)?;
        ensure!((1..=15).contains(&self.max_depth), bad_max_depth)?;
        ensure!(self.step_size.is_none_or(|size| size > 0.0 && size.is_finite()), bad_step_size)
    }
}
