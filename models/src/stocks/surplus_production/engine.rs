//! The sampler, with the reference points of a plain model added once its fit has been judged.
//!
//! Such a model's limits do not rest on them, so neither does its verdict.

use littoral_messages::{Notes, Progress, Result};
use rayon::prelude::*;

use super::SurplusProduction;
use crate::inference::Summariser;
use crate::{Engine, Fit, Fitted, Found, Numbers, Replicate, Role, Settings, sampled};

pub struct WithStatus<'a> {
    pub model: &'a SurplusProduction,
}

impl WithStatus<'_> {
    fn add_status(&self, fit: &mut Fit) -> Result<()> {
        let states = fit.posterior.states(self.model)?;
        let Some((first, mut template)) = states.first().zip(fit.quantities.last().cloned()) else {
            return Ok(());
        };
        template.role = Role::Derived;
        let mut series = Vec::new();
        self.model.status(first, |name, _| series.push((name.to_string(), Vec::new())));
        for state in &states {
            let mut each = series.iter_mut();
            self.model.status(state, |_, value| {
                if let Some((_, draws)) = each.next() {
                    draws.push(value);
                }
            });
        }
        let summariser =
            Summariser::new(fit.posterior.settings.chains, fit.posterior.settings.draws);
        let quantities = series.into_par_iter().map(|(name, draws)| {
            let mut quantity = template.clone();
            quantity.summary = summariser.summary(&draws);
            quantity.name = name;
            quantity.draws = draws;
            quantity
        });
        fit.quantities.par_extend(quantities);
        Ok(())
    }
}

impl Engine for WithStatus<'_> {
    fn settings(&self) -> Option<Settings> {
        sampled(self.model).settings()
    }

    fn accepts(&self, saved: &Found) -> bool {
        sampled(self.model).accepts(saved)
    }

    fn fit(
        &self,
        settings: Option<Settings>,
        saved: Option<Found>,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Fitted> {
        let mut fitted = sampled(self.model).fit(settings, saved, progress, notes)?;
        if let Fitted::Sampled(fit) = &mut fitted {
            self.add_status(fit)?;
        }
        Ok(fitted)
    }

    fn signature(&self, fit: &Fitted) -> Result<f64> {
        sampled(self.model).signature(fit)
    }

    fn restart(&self, seed: u64, index: usize) -> Result<f64> {
        sampled(self.model).restart(seed, index)
    }

    fn replicate(
        &self,
        truth: &Numbers,
        settings: Option<Settings>,
        seed: u64,
        index: usize,
    ) -> Result<Replicate> {
        sampled(self.model).replicate(truth, settings, seed, index)
    }

    fn observations(&self) -> Vec<(String, String, i16, Vec<f64>)> {
        sampled(self.model).observations()
    }
}
