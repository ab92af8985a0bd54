//! How the data arise from the stock.

use std::collections::BTreeMap;

use super::parameters::{ETA, NU, TAU};
use super::process::Hunt;
use super::{Inputs, SurveyError, SurveyVariance};
use crate::stocks::priors::PriorSet;
use crate::stocks::surveys::shared_errors;
use crate::{AbundanceSurvey, Context, Datum, Distribution, Real, log_sd};

/// One draw of the parameters of observation.
pub(super) struct Observer<'a, R> {
    inputs: &'a Inputs,
    /// The precision of the age samples.
    tau: R,
    /// The logarithm of a factor on every survey's own variance.
    nu: R,
    /// The clumping of pregnancies, if there is any.
    eta: Option<R>,
    /// A standard normal for each error that surveys share.
    shared: BTreeMap<&'a str, R>,
}

impl<'a, R: Real> Observer<'a, R> {
    pub fn new(inputs: &'a Inputs, priors: &PriorSet, context: &mut Context<R>) -> Self {
        Self {
            inputs,
            tau: priors.value(TAU, context),
            nu: priors.value(NU, context),
            eta: priors.get(ETA).map(|_| priors.value(ETA, context)),
            shared: shared_errors(inputs.surveys(), context),
        }
    }

    pub fn surveys(&self, context: &mut Context<R>, year: i16, pups: R, total: R) {
        for (source, surveys, animals) in [
            ("pup surveys", &self.inputs.pup_surveys, pups),
            ("total surveys", &self.inputs.total_surveys, total),
        ] {
            for survey in surveys.iter().filter(|survey| survey.year == year) {
                let distribution = self.survey(survey, animals);
                context.observe(Datum::new(source, year, &[survey.estimate]), distribution);
            }
        }
    }

    /// Eq. 26, which has no shared errors.
    fn survey(&self, survey: &AbundanceSurvey, animals: R) -> Distribution<R> {
        let options = &self.inputs.options;
        let mean = survey.shared.iter().fold(animals, |mean, (name, cv)| {
            mean * (self.shared[name.as_str()] * log_sd(*cv)).exp()
        });
        let variance = match options.survey_variance {
            SurveyVariance::Cv => self.nu.exp() * mean * mean * survey.cv.powi(2),
            SurveyVariance::Se => self.nu.exp() * (survey.cv * survey.estimate).powi(2),
        };
        match options.survey_error {
            SurveyError::Gamma => Distribution::Gamma { mean, variance },
            SurveyError::Normal => Distribution::Normal { mean, sd: variance.sqrt() },
        }
    }

    /// Eq. 27.
    pub fn pregnancies(&self, context: &mut Context<R>, year: i16, fecundity: &[R]) {
        for sample in self.inputs.pregnancies.iter().filter(|sample| sample.year == year) {
            let trials = sample.examined;
            let chance = fecundity[sample.age - 1];
            let distribution = match self.eta {
                Some(eta) => {
                    Distribution::BetaBinomial { trials, chance, precision: R::from(1.0) / eta }
                }
                None => Distribution::Binomial { trials, chance },
            };
            let group = &format!("age {}", sample.age);
            context.observe(
                Datum::new("pregnancies", year, &[sample.pregnant]).in_group(group),
                distribution,
            );
        }
    }

    /// Eq. 20 and 28, with each year's Dirichlet shares integrated out.
    pub fn ages(&self, context: &mut Context<R>, year: i16, animals: &[R]) {
        let Some(counts) = self.inputs.ages.get(&year) else { return };
        let distribution = Distribution::DirichletMultinomial {
            total: counts.iter().sum(),
            weights: animals[animals.len() - counts.len()..].to_vec(),
            precision: self.tau,
        };
        context.observe(Datum::new("ages", year, counts).not_compared(), distribution);
    }

    /// Eq. 29 and 30, about the recovered share of the kill (eq. 23 and 25).
    pub fn removals(&self, context: &mut Context<R>, year: i16, killed: Hunt<R>) {
        let Some(removals) = &self.inputs.removals else { return };
        let index = (year - self.inputs.years.start()) as usize;
        let groups = [("young removed", killed.young), ("older removed", killed.older)];
        for (group, (source, killed)) in groups.into_iter().enumerate() {
            let reported = removals.reported[index][group];
            if reported > 0.0 {
                let recovered_share = reported / removals.killed[index][group];
                let mean = killed * recovered_share;
                context.observe(
                    Datum::new(source, year, &[reported]).not_compared(),
                    Distribution::Normal { mean, sd: mean * removals.cv },
                );
            }
        }
    }
}
