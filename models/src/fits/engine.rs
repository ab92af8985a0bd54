//! The two ways of fitting a model, behind one trait.

use std::collections::BTreeMap;

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Progress, Result, error, note, say, warn};
use serde::Deserialize;

use super::{Fitted, Found};
use crate::inference::{
    Fit, LaplaceFit, Marginal, Metric, Model, Replicate, Settings, observations, replicate, sample,
};

type Numbers = BTreeMap<String, f64>;

/// Settings of the sampler, each in place of the model's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Sampler {
    /// Chains [default: 4]
    pub chains: Option<usize>,
    /// Draws kept from each chain [default: 1000, and more until the fit converges]
    pub draws: Option<usize>,
    /// Draws spent on tuning each chain [default: 300]
    pub warmup: Option<usize>,
    /// Nearer 1 means smaller steps and fewer divergences
    pub target_accept: Option<f64>,
    /// A draw takes at most two to this power steps [default: 10]
    pub max_depth: Option<u8>,
    /// A fixed step size, in place of a tuned one
    pub step_size: Option<f64>,
    /// The shape that the steps are tuned to
    pub metric: Option<Metric>,
    /// The most draws that a chain goes on to, to converge [default: 8000, or `draws` if given]
    pub max_draws: Option<usize>,
}

impl Sampler {
    /// `settings`, with whatever is given here in place of its own.
    pub fn over(&self, mut settings: Settings) -> Settings {
        settings.chains = self.chains.unwrap_or(settings.chains);
        settings.draws = self.draws.unwrap_or(settings.draws);
        settings.warmup = self.warmup.unwrap_or(settings.warmup);
        settings.target_accept = self.target_accept.unwrap_or(settings.target_accept);
        settings.max_depth = self.max_depth.unwrap_or(settings.max_depth);
        settings.step_size = self.step_size.or(settings.step_size);
        settings.metric = self.metric.unwrap_or(settings.metric);
        // A number of draws is exact, unless a budget comes with it.
        settings.max_draws = self.max_draws.or(settings.max_draws.filter(|_| self.draws.is_none()));
        settings
    }
}

/// A [`Model`] and a way of fitting it, made by [`sampled`] or [`laplace`].
pub trait Engine: Sync {
    /// The sampler's defaults, if it is sampled. Other methods take these, changed as the user asks.
    fn settings(&self) -> Option<Settings>;

    /// Whether a saved fit of the same data is of these equations, and was found in this way.
    fn accepts(&self, saved: &Found) -> bool;

    /// Fits it afresh, or from what was `saved`, which is then only checked.
    fn fit(
        &self,
        settings: Option<Settings>,
        saved: Option<Found>,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Fitted>;

    /// The log density at a fit's first draw, or the joint negative log likelihood at the start.
    /// It changes if the equations do.
    fn signature(&self, fit: &Fitted) -> Result<f64>;

    /// The lowest negative log likelihood that is found from one scattered start.
    fn restart(&self, seed: u64, index: usize) -> Result<f64>;

    /// Simulates one data set from a truth, and fits it.
    fn replicate(
        &self,
        truth: &Numbers,
        settings: Option<Settings>,
        seed: u64,
        index: usize,
    ) -> Result<Replicate>;

    /// Each observation's source, group, year and values.
    fn observations(&self) -> Vec<(String, String, i16, Vec<f64>)>;
}

/// A model that is sampled with NUTS.
pub fn sampled<M: Model>(model: &M) -> Box<dyn Engine + '_> {
    Box::new(Sampled(model))
}

/// A model whose likelihood is maximised, with its effects integrated out.
pub fn laplace<M: Model>(model: &M) -> Box<dyn Engine + '_> {
    Box::new(Laplace(model))
}

struct Sampled<'a, M>(&'a M);

impl<M: Model> Engine for Sampled<'_, M> {
    fn settings(&self) -> Option<Settings> {
        Some(self.0.settings())
    }

    fn accepts(&self, saved: &Found) -> bool {
        let Found::Sampled { posterior, first_log_density } = saved else { return false };
        posterior.first_log_density(self.0).is_ok_and(|now| (now - first_log_density).abs() < 1e-6)
    }

    fn fit(
        &self,
        settings: Option<Settings>,
        saved: Option<Found>,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Fitted> {
        let posterior = match saved {
            Some(Found::Sampled { posterior, .. }) => posterior,
            _ => sample(self.0, &settings.unwrap_or_default(), progress)?,
        };
        progress.begin(&say!(checking_the_fit).to_string(), 1);
        Ok(Fitted::Sampled(Box::new(Fit::new(self.0, posterior, notes)?)))
    }

    fn signature(&self, fit: &Fitted) -> Result<f64> {
        fit.sampled()?.posterior.first_log_density(self.0)
    }

    fn restart(&self, _: u64, _: usize) -> Result<f64> {
        Err(error!(no_retrospective))
    }

    fn replicate(
        &self,
        truth: &Numbers,
        settings: Option<Settings>,
        _: u64,
        index: usize,
    ) -> Result<Replicate> {
        replicate(self.0, truth, &settings.unwrap_or_default(), index)
    }

    fn observations(&self) -> Vec<(String, String, i16, Vec<f64>)> {
        observations(self.0)
    }
}

struct Laplace<'a, M>(&'a M);

impl<M: Model> Engine for Laplace<'_, M> {
    fn settings(&self) -> Option<Settings> {
        None
    }

    fn accepts(&self, saved: &Found) -> bool {
        matches!(saved, Found::Optimum(_))
    }

    fn fit(
        &self,
        _: Option<Settings>,
        saved: Option<Found>,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Fitted> {
        let start = if let Some(Found::Optimum(values)) = saved { values } else { Numbers::new() };
        Ok(Fitted::Laplace(Box::new(LaplaceFit::new(self.0, &start, progress, notes)?)))
    }

    fn signature(&self, _: &Fitted) -> Result<f64> {
        Ok(Marginal::joint_at_start(self.0))
    }

    fn restart(&self, seed: u64, index: usize) -> Result<f64> {
        /// The standard deviation by which each parameter is scattered.
        const SCATTER: f64 = 0.3;
        LaplaceFit::restart(self.0, SCATTER, seed, index)
    }

    fn replicate(
        &self,
        truth: &Numbers,
        _: Option<Settings>,
        seed: u64,
        index: usize,
    ) -> Result<Replicate> {
        LaplaceFit::replicate(self.0, truth, seed, index)
    }

    fn observations(&self) -> Vec<(String, String, i16, Vec<f64>)> {
        observations(self.0)
    }
}

/// The lowest negative log likelihood from each of `count` scattered starts, where one was found.
pub fn restarts(
    engine: &dyn Engine,
    fit: &LaplaceFit,
    count: u8,
    seed: u64,
    progress: &dyn Progress,
    notes: &mut Notes,
) -> Vec<Option<f64>> {
    const SAME_NLL: f64 = 0.01;
    let found =
        progress.each(say!(restarts), count.into(), |index| engine.restart(seed, index).ok());
    let optima = || found.iter().flatten().copied();
    let same = optima().filter(|nll| (nll - fit.nll).abs() < SAME_NLL).count();
    note!(notes, restarts_agree, same, count);
    if let Some(lower) = optima().filter(|nll| *nll < fit.nll - SAME_NLL).reduce(f64::min) {
        warn!(notes, optimum_may_be_local, lower = fixed(lower, 2), own = fixed(fit.nll, 2));
    }
    found
}
