//! The No-U-Turn sampler (Hoffman and Gelman 2014), by `nuts-rs`.

use std::collections::HashMap;

use littoral_messages::{Progress, Result, ensure, error, say};
use nuts_rs::{
    Chain as _, CpuLogpFunc, CpuMath, CpuMathError, DiagNutsSettings, HasDims, LogpError,
    Settings as _, StepSizeAdaptMethod,
};
use rayon::prelude::*;

use super::context::{Layout, layout_of, run_at};
use super::rotation::Rotation;
use super::{Chain, Density, Metric, Model, Posterior, Settings, random_stream};

/// Beyond this many unknowns, a dense metric would cost more than it saves.
const MOST_ROTATED: usize = 1500;

impl Settings {
    fn nuts(&self, warmup: usize, max_depth: u8) -> DiagNutsSettings {
        let mut nuts = DiagNutsSettings {
            num_tune: warmup as u64,
            num_draws: self.draws as u64,
            maxdepth: max_depth.into(),
            ..Default::default()
        };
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
    ensure!(!layout.unknowns.is_empty(), nothing_to_fit)?;
    let density = Density::given(model, data);
    progress
        .begin(&say!(sampling).to_string(), settings.chains * (settings.warmup + settings.draws));
    let chain = |index: usize| {
        let mut density = density.clone();
        let mut random = random_stream(settings.seed, "chain", index);
        let start = density.starting_point(model, &mut random)?;
        let mut chain = Run { density, start, random, settings, progress }.chain()?;
        chain.draws.iter_mut().for_each(|draw| *draw = run_at(model, draw).unknowns);
        Ok(chain)
    };
    let chains: Vec<_> = (0..settings.chains).into_par_iter().with_max_len(1).map(chain).collect();
    let names = layout.names().cloned().collect();
    Ok(Posterior { settings: *settings, names, chains: chains.into_iter().collect::<Result<_>>()? })
}

struct Run<'a> {
    density: Density,
    start: Vec<f64>,
    random: rand_chacha::ChaCha8Rng,
    settings: &'a Settings,
    progress: &'a dyn Progress,
}

impl Run<'_> {
    fn chain(mut self) -> Result<Chain> {
        let Settings { mut warmup, draws, max_depth, metric, .. } = *self.settings;
        let mut chain = Chain::default();
        let mut rotation = None;
        if metric == Metric::Dense && warmup >= 100 && self.start.len() <= MOST_ROTATED {
            // Short trajectories are enough to reach the posterior, and a second pass learns from better draws.
            for length in [warmup / 5, warmup / 5] {
                let mut visited = Vec::new();
                let nuts = self.settings.nuts(length, max_depth.min(6));
                self.stage(rotation.as_ref(), nuts, length, |position, report| {
                    chain.gradients += report.num_steps;
                    visited.push(position);
                })?;
                self.start.clone_from(&visited[length - 1]);
                rotation = Rotation::new(&mut self.density, &visited[length / 2..]);
                warmup -= length;
            }
        }
        let nuts = self.settings.nuts(warmup, max_depth);
        self.stage(rotation.as_ref(), nuts, warmup + draws, |position, report| {
            chain.gradients += report.num_steps;
            if !report.tuning {
                chain.draws.push(position);
                chain.divergent.push(report.diverging);
                chain.steps.push(report.num_steps);
            }
        })?;
        Ok(chain)
    }

    /// Runs a fresh sampler from `start`, which is also the origin of any rotation.
    fn stage(
        &mut self,
        rotation: Option<&Rotation>,
        nuts: DiagNutsSettings,
        iterations: usize,
        mut visit: impl FnMut(Vec<f64>, nuts_rs::Progress),
    ) -> Result<()> {
        let failed = |cause| error!(sampler_stopped, cause = format!("{cause:#}"));
        let target = Target { density: self.density.clone(), rotation };
        let mut sampler =
            nuts.new_chain(0, CpuMath::new(target), &mut self.random).map_err(failed)?;
        let start = rotation.map_or(self.start.clone(), |_| vec![0.0; self.start.len()]);
        sampler.set_position(&start).map_err(failed)?;
        for iteration in 0..iterations {
            let (position, mut report) = sampler.draw().map_err(failed)?;
            report.tuning = (iteration as u64) < nuts.num_tune;
            visit(
                rotation.map_or_else(|| position.to_vec(), |own| own.position(&position)),
                report,
            );
            self.progress.step();
        }
        Ok(())
    }
}

struct Target<'a> {
    density: Density,
    rotation: Option<&'a Rotation>,
}

/// The sampler treats it as a divergence.
#[derive(Debug)]
struct NotFinite;

impl std::fmt::Display for NotFinite {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        say!(not_finite).fmt(f)
    }
}

impl std::error::Error for NotFinite {}

impl LogpError for NotFinite {
    fn is_recoverable(&self) -> bool {
        true
    }
}

impl HasDims for Target<'_> {
    fn dim_sizes(&self) -> HashMap<String, u64> {
        HashMap::from([("unconstrained_parameter".to_owned(), self.density.dimension() as u64)])
    }
}

impl CpuLogpFunc for Target<'_> {
    type LogpError = NotFinite;
    type FlowParameters = ();
    type ExpandedVector = Vec<f64>;

    fn dim(&self) -> usize {
        self.density.dimension()
    }

    fn logp(
        &mut self,
        position: &[f64],
        gradient: &mut [f64],
    ) -> std::result::Result<f64, NotFinite> {
        let rotated = self.rotation.map(|rotation| rotation.position(position));
        let (value, slopes) = self.density.at(rotated.as_deref().unwrap_or(position));
        match self.rotation {
            Some(rotation) => rotation.pull_back(slopes, gradient),
            None => gradient.copy_from_slice(slopes),
        }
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
