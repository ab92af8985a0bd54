//! How many fish join the stock.

use super::frame::Known;
use super::parameters::{LOG_ALPHA, LOG_BETA, LOG_MEAN_R, Parameters};
use super::spec::RecruitmentForm;
use crate::Real;

#[derive(Clone, Copy, Debug)]
pub(super) struct Recruitment<R> {
    pub form: RecruitmentForm,
    /// Recruits for each spawner in a small stock or, with no curve, their median.
    pub log_alpha: R,
    pub log_beta: R,
    pub sd: R,
}

impl RecruitmentForm {
    pub(super) fn follows_spawners(self) -> bool {
        matches!(self, Self::BevertonHolt | Self::Ricker)
    }
}

impl<R: Real> Recruitment<R> {
    /// `log_ssb` is a guess, for starting values.
    pub fn new(known: &Known, log_ssb: f64, parameters: &mut Parameters<R>) -> Self {
        let form = known.recruitment;
        let zero = R::from(0.0);
        let log_ratio = known.log_size - log_ssb + 0.5;
        let (log_alpha, log_beta) = match form {
            RecruitmentForm::BevertonHolt => {
                (parameters.get(LOG_ALPHA, log_ratio), parameters.get(LOG_BETA, -log_ssb))
            }
            RecruitmentForm::Ricker => {
                (parameters.get(LOG_ALPHA, log_ratio), parameters.get(LOG_BETA, -log_ssb - 1.0))
            }
            RecruitmentForm::Mean => (parameters.get(LOG_MEAN_R, known.log_size), zero),
            RecruitmentForm::RandomWalk => (zero, zero),
        };
        Self { form, log_alpha, log_beta, sd: parameters.sd("r", 0.3) }
    }

    /// The log of the median recruits from some spawners. A random walk has none.
    pub fn curve(&self, ssb: R) -> Option<R> {
        (self.form != RecruitmentForm::RandomWalk).then(|| self.log_mean(ssb, 0.0.into()))
    }

    /// The same, where a random walk stays at the log of last year's recruits.
    pub fn log_mean(&self, ssb: R, log_last: R) -> R {
        match self.form {
            RecruitmentForm::BevertonHolt => {
                self.log_alpha + ssb.ln() - (self.log_beta.exp() * ssb + 1.0).ln()
            }
            RecruitmentForm::Ricker => self.log_alpha + ssb.ln() - self.log_beta.exp() * ssb,
            RecruitmentForm::Mean => self.log_alpha,
            RecruitmentForm::RandomWalk => log_last,
        }
    }
}

impl Recruitment<f64> {
    /// The spawning biomass that just replaces itself, if each recruit gives this much of it.
    pub fn steady_ssb(&self, per_recruit: f64) -> f64 {
        let replacement = self.log_alpha.exp() * per_recruit;
        let ssb = match self.form {
            RecruitmentForm::BevertonHolt => (replacement - 1.0) / self.log_beta.exp(),
            RecruitmentForm::Ricker => replacement.ln() / self.log_beta.exp(),
            RecruitmentForm::Mean | RecruitmentForm::RandomWalk => replacement,
        };
        ssb.max(0.0)
    }
}
