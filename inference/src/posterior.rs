//! The draws themselves: all that needs keeping, since the model gives the rest again.

use littoral_messages::{Result, ensure};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::context::{Layout, layout_of, rerun, run_at};
use super::density::log_density;
use super::{Model, Settings};

/// One chain, after its warm-up.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Chain {
    /// Each draw's unknowns, on their own scales.
    pub draws: Vec<Vec<f64>>,
    /// Whether each draw's trajectory diverged.
    pub divergent: Vec<bool>,
    /// The steps that each took, before any were halved. Halved steps that reach the maximum
    /// depth count as that depth's.
    pub steps: Vec<u64>,
    /// All of the gradients taken, those of the warm-up too.
    pub gradients: u64,
    /// Each draw's energy. Fits that were saved before it was kept have none.
    #[serde(default)]
    pub energies: Vec<f64>,
    /// The unknowns at some of the places where a trajectory diverged.
    #[serde(default)]
    pub edges: Vec<Vec<f64>>,
}

/// Draws of a model's unknowns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Posterior {
    /// How they were drawn.
    pub settings: Settings,
    /// The unknowns.
    pub names: Vec<String>,
    /// The chains.
    pub chains: Vec<Chain>,
}

impl Posterior {
    /// Every draw, one chain after another.
    pub fn draws(&self) -> impl Iterator<Item = &[f64]> {
        self.chains.iter().flat_map(|chain| &chain.draws).map(Vec::as_slice)
    }

    /// The model's state in each draw.
    pub fn states<M: Model<State<f64>: Send>>(&self, model: &M) -> Result<Vec<M::State<f64>>> {
        self.check(&layout_of(model))?;
        let draws: Vec<_> = self.draws().collect();
        Ok(draws.par_iter().map(|draw| rerun(model, draw).1).collect())
    }

    /// The log density of the first draw, by which kept draws can be matched to their model.
    pub fn first_log_density(&self, model: &impl Model) -> Result<f64> {
        let layout = layout_of(model);
        self.check(&layout)?;
        let (trace, _) = rerun(model, &self.chains[0].draws[0]);
        let trace = run_at(model, &trace.position);
        Ok(log_density(&trace, &layout.data()) + trace.to_saved_density)
    }

    pub(super) fn check(&self, layout: &Layout) -> Result<()> {
        let Settings { chains, draws, .. } = self.settings;
        let whole = |chain: &Chain| {
            [chain.draws.len(), chain.divergent.len(), chain.steps.len()] == [draws; 3]
        };
        let fits = self.names.iter().eq(layout.names())
            && self.draws().all(|draw| draw.len() == self.names.len());
        ensure!(fits && chains > 0 && draws >= 4, foreign_draws)?;
        ensure!(self.chains.len() == chains && self.chains.iter().all(whole), foreign_draws)
    }
}
