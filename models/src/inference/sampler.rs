//! The No-U-Turn sampler, by `nuts-rs`.

use std::collections::HashMap;

use littoral_messages::{Error, Progress, Result};
use nuts_rs::{
    Chain as _, CpuLogpFunc, CpuMath, CpuMathError, EuclideanAdaptOptions, HasDims, LogpError,
    NutsSettings, StepSizeAdaptMethod,
};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::context::{Layout, layout_of};
use super::{Chain, Density, Model, Posterior, random_stream};

/// The most numbers that a fit may keep: chains times draws times quantities.
const MOST_VALUES: usize = 500_000_000;

/// What the sampler learns of the posterior's shape during warm-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Metric {
    /// Each unknown's scale.
    Diagonal,
    /// Their strongest correlations too.
    LowRank,
}

/// How to sample.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// Chains, which run in parallel.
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
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            chains: 4,
            draws: 1000,
            warmup: 1000,
            seed: 1,
            target_accept: 0.8,
            max_depth: 10,
            step_size: None,
            metric: Metric::Diagonal,
        }
    }
}

impl Settings {
    fn check(&self, quantities: usize) -> Result<()> {
        let values = self.chains.saturating_mul(self.draws).saturating_mul(quantities);
        let rules = [
            ((1..=256).contains(&self.chains), "`chains` must be from 1 to 256"),
            (self.draws >= 20, "`draws` must be 20 or more"),
            (self.warmup <= 1_000_000, "`warmup` must be at most 1,000,000"),
            (values <= MOST_VALUES, "chains × draws × quantities must be at most 500 million"),
            (
                self.target_accept > 0.0 && self.target_accept < 1.0,
                "`target_accept` must be between 0 and 1",
            ),
            ((1..=15).contains(&self.max_depth), "`max_depth` must be from 1 to 15"),
            (
                self.step_size.is_none_or(|size| size > 0.0 && size.is_finite()),
                "`step_size` must be above 0",
            ),
        ];
        rules
            .iter()
            .find(|(holds, _)| !holds)
            .map_or(Ok(()), |(_, rule)| Err(Error::new(*rule, "correct it")))
    }

    fn tune<A: std::fmt::Debug + Copy + Default + Serialize>(
        &self,
        mut nuts: NutsSettings<EuclideanAdaptOptions<A>>,
    ) -> NutsSettings<EuclideanAdaptOptions<A>> {
        (nuts.num_tune, nuts.num_draws, nuts.maxdepth) =
            (self.warmup as u64, self.draws as u64, self.max_depth.into());
        let steps = &mut nuts.adapt_options.step_size_settings;
        steps.target_accept = self.target_accept;
        if let Some(size) = self.step_size {
            steps.adapt_options.method = StepSizeAdaptMethod::Fixed(size);
        }
        nuts
    }
}

/// Draws from a model's posterior. The draws depend on the seed, and not on the number of threads.
pub fn sample(
    model: &impl Model,
    settings: &Settings,
    progress: &dyn Progress,
) -> Result<Posterior> {
    let layout = layout_of(model);
    sample_given(model, &layout, &layout.data(), settings, progress)
}

pub(super) fn sample_given(
    model: &impl Model,
    layout: &Layout,
    data: &[Vec<f64>],
    settings: &Settings,
    progress: &dyn Progress,
) -> Result<Posterior> {
    settings.check(layout.unknowns.len() + layout.reported.len() + layout.observed.len())?;
    if layout.unknowns.is_empty() {
        return Err(Error::new(
            "every parameter is fixed, so there is nothing to fit",
            "give at least one a prior",
        ));
    }
    let density = Density::given(model, data);
    progress.begin("Sampling", settings.chains * (settings.warmup + settings.draws));
    let chain = |index: usize| {
        let (mut density, mut random) =
            (density.clone(), random_stream(settings.seed, "chain", index));
        let start = density.starting_point(model, layout, &mut random)?;
        Run { density, start, random, layout, settings, progress }.chain()
    };
    let chains: Vec<_> = (0..settings.chains).into_par_iter().with_max_len(1).map(chain).collect();
    let names = layout.unknowns.iter().map(|(name, _)| name.clone()).collect();
    Ok(Posterior { settings: *settings, names, chains: chains.into_iter().collect::<Result<_>>()? })
}

struct Run<'a> {
    density: Density,
    start: Vec<f64>,
    random: rand_chacha::ChaCha8Rng,
    layout: &'a Layout,
    settings: &'a Settings,
    progress: &'a dyn Progress,
}

impl Run<'_> {
    fn chain(self) -> Result<Chain> {
        let settings = self.settings;
        match settings.metric {
            Metric::Diagonal => self.with(settings.tune(nuts_rs::DiagNutsSettings::default())),
            Metric::LowRank => self.with(settings.tune(nuts_rs::LowRankNutsSettings::default())),
        }
    }

    fn with(mut self, nuts: impl nuts_rs::Settings) -> Result<Chain> {
        let failed = |error| {
            Error::new(
                format!("the sampler stopped: {error:#}"),
                "check the priors against the data, or try another seed",
            )
        };
        let mut sampler = nuts
            .new_chain(0, CpuMath::new(Target(self.density)), &mut self.random)
            .map_err(failed)?;
        sampler.set_position(&self.start).map_err(failed)?;
        let mut chain = Chain::default();
        for iteration in 0..self.settings.warmup + self.settings.draws {
            let (position, report) = sampler.draw().map_err(failed)?;
            chain.gradients += report.num_steps;
            if iteration >= self.settings.warmup {
                chain.draws.push(self.layout.bound(&position));
                chain.divergent.push(report.diverging);
                chain.steps.push(report.num_steps);
            }
            self.progress.step();
        }
        Ok(chain)
    }
}

struct Target(Density);

/// The sampler treats it as a divergence.
#[derive(Debug)]
struct NotFinite;

impl std::fmt::Display for NotFinite {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("the density is not finite")
    }
}

impl std::error::Error for NotFinite {}

impl LogpError for NotFinite {
    fn is_recoverable(&self) -> bool {
        true
    }
}

impl HasDims for Target {
    fn dim_sizes(&self) -> HashMap<String, u64> {
        HashMap::from([("unconstrained_parameter".to_owned(), self.0.dimension() as u64)])
    }
}

impl CpuLogpFunc for Target {
    type LogpError = NotFinite;
    type FlowParameters = ();
    type ExpandedVector = Vec<f64>;

    fn dim(&self) -> usize {
        self.0.dimension()
    }

    fn logp(
        &mut self,
        position: &[f64],
        gradient: &mut [f64],
    ) -> std::result::Result<f64, NotFinite> {
        let (value, slopes) = self.0.at(position);
        gradient.copy_from_slice(slopes);
        if (value + slopes.iter().sum::<f64>()).is_finite() { Ok(value) } else { Err(NotFinite) }
    }

    fn expand_vector<R: rand::Rng + ?Sized>(
        &mut self,
        _: &mut R,
        position: &[f64],
    ) -> std::result::Result<Vec<f64>, CpuMathError> {
        Ok(position.to_vec())
    }
}
