//! The likelihood of the surveys of pups and of all animals.

use std::collections::BTreeMap;

use littoral_messages::{Error, Notes, Result, require};

use super::{Inputs, SurveyError, SurveyVariance};
use crate::{AbundanceSurvey, Context, Datum, Distribution, Real, log_sd};

/// One draw of the errors that reach more than one survey.
pub(super) struct SurveyErrors<'a, R> {
    inputs: &'a Inputs,
    /// The logarithm of a factor on every survey's own variance.
    nu: R,
    /// A standard normal for each named error.
    shared: BTreeMap<&'a str, R>,
}

impl<'a, R: Real> SurveyErrors<'a, R> {
    pub fn new(inputs: &'a Inputs, nu: R, context: &mut Context<R>) -> Self {
        let mut shared = BTreeMap::new();
        for (name, _) in inputs.surveys().flat_map(|survey| &survey.shared) {
            shared.entry(name.as_str()).or_insert_with(|| {
                context.effect(format_args!("shared_z[{name}]"), 0.0.into(), 1.0.into())
            });
        }
        Self { inputs, nu, shared }
    }

    pub fn observe(&self, context: &mut Context<R>, year: i16, [pups, total]: [R; 2]) {
        for (source, surveys, animals) in [
            ("pup surveys", &self.inputs.pup_surveys, pups),
            ("total surveys", &self.inputs.total_surveys, total),
        ] {
            for survey in surveys.iter().filter(|survey| survey.year == year) {
                let distribution = self.distribution(survey, animals);
                context.observe(Datum::new(source, year, &[survey.estimate]), distribution);
            }
        }
    }

    fn distribution(&self, survey: &AbundanceSurvey, animals: R) -> Distribution<R> {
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
}

impl Inputs {
    /// The surveys of pups, and then those of all animals.
    pub fn surveys(&self) -> impl Iterator<Item = &AbundanceSurvey> {
        self.pup_surveys.iter().chain(&self.total_surveys)
    }

    pub(super) fn check_surveys(&mut self, notes: &mut Notes) -> Result<()> {
        let largest = self.options.largest_survey_cv.unwrap_or(f64::INFINITY);
        require(largest > 0.0, "`largest_survey_cv` must be above 0")?;
        for survey in self.pup_surveys.iter_mut().chain(&mut self.total_surveys) {
            if survey.cv == 0.0 && !survey.shared.is_empty() {
                return Err(Error::new(
                    "its own CV is zero, since all of its error is shared with other surveys",
                    "give it a `cv` that is larger than its shared parts",
                )
                .at(&survey.place));
            }
            survey.check(&self.years, false)?;
            if survey.cv > largest {
                notes.warn(format!(
                    "{}: its CV of {:.2} was cut to {largest}",
                    survey.place, survey.cv
                ));
                survey.cv = largest;
            }
        }
        if self.options.survey_variance == SurveyVariance::Se && self.surveys().count() > 1 {
            notes.warn(
                "each survey's standard error is taken as known, which gives more weight to those \
                 that came out low; with `survey_variance = \"cv\"` in [options], equal CVs weigh equally",
            );
        }
        Ok(())
    }
}
