//! Ranking models of the same data.

use littoral_messages::{Notes, Result, error, warn};
use littoral_tables::{Sheet, cells};

use super::{Engine, Fitted};
use crate::inference::{LaplaceFit, Loo, Verdict};

/// Each observation's source, group, year and values.
type Data = Vec<(String, String, i16, Vec<f64>)>;

/// Sampled fits ranked by leave-one-out cross-validation, or Laplace fits by AIC.
#[derive(Default)]
pub struct Comparison {
    /// The first model's name and data.
    first: Option<(String, Data)>,
    by_loo: Vec<(String, Loo, Verdict)>,
    by_aic: Vec<(String, Box<LaplaceFit>)>,
}

impl Comparison {
    /// Refuses a model of other data, where that can be told before it is fitted.
    pub fn admit(&mut self, name: &str, engine: &dyn Engine) -> Result<()> {
        match engine.settings() {
            None => self.check_same(name, engine.observations()),
            Some(_) => Ok(()),
        }
    }

    fn check_same(&mut self, name: &str, data: Data) -> Result<()> {
        let (first, own) = self.first.get_or_insert_with(|| (name.to_owned(), data.clone()));
        if *own == data { Ok(()) } else { Err(error!(other_data, first = &*first).at(name)) }
    }

    /// Adds the fit of a model that was admitted.
    pub fn add(&mut self, name: String, fit: Fitted, notes: &mut Notes) -> Result<()> {
        let nothing = || error!(nothing_to_compare_by).at(&name);
        match fit {
            Fitted::Laplace(fit) => self.by_aic.push((name, fit)),
            Fitted::Sampled(fit) => {
                let data = fit.predictions.into_iter().filter(|own| own.log_likelihood.is_some());
                let data = data.map(|own| (own.source, own.group, own.year, own.observed));
                self.check_same(&name, data.collect())?;
                let loo = fit.loo.ok_or_else(nothing)?;
                if let high @ 1.. = loo.unreliable() {
                    warn!(notes, elpd_is_rough, name, high, count = loo.pointwise.len());
                }
                self.by_loo.push((name, loo, fit.convergence.verdict));
            }
            Fitted::Fixed => return Err(nothing()),
        }
        Ok(())
    }

    /// The table of models, the best supported first, and the verdict on each.
    pub fn ranked(mut self) -> (Sheet, Vec<Verdict>) {
        self.by_loo.sort_by(|(_, a, _), (_, b, _)| b.elpd.total_cmp(&a.elpd));
        // A failed fit's likelihood means nothing, so it goes last and has no AIC.
        self.by_aic.sort_by(|(_, a), (_, b)| {
            a.verdict().cmp(&b.verdict()).then(a.aic().total_cmp(&b.aic()))
        });
        let verdicts = self.by_loo.iter().map(|(.., verdict)| *verdict);
        let verdicts = verdicts.chain(self.by_aic.iter().map(|(_, fit)| fit.verdict())).collect();
        (if self.by_aic.is_empty() { self.loo_table() } else { self.aic_table() }, verdicts)
    }

    fn loo_table(&self) -> Sheet {
        let columns = "model elpd_loo:2 se:2 p_loo:2 elpd_diff:2 se_diff:2 high_pareto_k verdict";
        Sheet::of(columns).with_rows(self.by_loo.iter().map(|(name, loo, verdict)| {
            let (difference, se) = loo.difference_from(&self.by_loo[0].1);
            let verdict = verdict.to_string();
            cells![name, loo.elpd, loo.se, loo.p_loo, difference, se, loo.unreliable(), verdict]
        }))
    }

    fn aic_table(&self) -> Sheet {
        let columns = "model parameters nll:4 aic:2 delta_aic:2 verdict";
        Sheet::of(columns).with_rows(self.by_aic.iter().map(|(name, fit)| {
            let aic = Some(fit.aic()).filter(|_| fit.verdict() != Verdict::Failed);
            let delta = aic.map(|aic| aic - self.by_aic[0].1.aic());
            cells![name, fit.parameters.len(), fit.nll, aic, delta, fit.verdict().to_string()]
        }))
    }
}
