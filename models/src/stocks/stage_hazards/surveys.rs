//! Surveys of abundance: their errors, their repeats and their likelihood.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, ensure, note, warn};
use nalgebra::{DMatrix, DVector};
use statrs::distribution::{ChiSquared, ContinuousCDF};

use super::inputs::{Inputs, SurveyError};
use crate::stocks::surveys::shared_errors;
use crate::{AbundanceSurvey, Context, Datum, Distribution, Real, log_sd};

/// Repeats disagree if honest errors would scatter them as widely less often than this.
const RARELY: f64 = 0.01;

/// The log of an estimate, raised so that its mean is the log of the true abundance.
fn centred_log(survey: &AbundanceSurvey) -> f64 {
    let cvs = survey.shared.iter().map(|(_, cv)| *cv).chain([survey.cv]);
    survey.estimate.ln() + cvs.map(|cv| log_sd(cv).powi(2)).sum::<f64>() / 2.0
}

/// The mean of some values, each given with its variance, and the variance of that mean.
fn weighted_mean(values: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    let mut sum = 0.0;
    let mut precision = 0.0;
    for (value, variance) in values {
        sum += value / variance;
        precision += variance.recip();
    }
    (sum / precision, precision.recip())
}

/// One survey in place of several with the same year and shared errors. Only their own errors
/// shrink. With known CVs, it gives exactly the posterior that they would.
fn pool(repeats: &[AbundanceSurvey], known: SurveyError) -> AbundanceSurvey {
    let (estimate, cv) = match known {
        _ if repeats.len() == 1 => return repeats[0].clone(),
        SurveyError::Cv => {
            let (log_mean, variance) = weighted_mean(repeats.iter().map(|survey| {
                let variance = log_sd(survey.cv).powi(2);
                (survey.estimate.ln() + variance / 2.0, variance)
            }));
            ((log_mean - variance / 2.0).exp(), variance.exp_m1().sqrt())
        }
        SurveyError::Se => {
            let each = repeats.iter().map(|one| (one.estimate, (one.cv * one.estimate).powi(2)));
            let (mean, variance) = weighted_mean(each);
            (mean, variance.sqrt() / mean)
        }
    };
    AbundanceSurvey { estimate, cv, ..repeats[0].clone() }
}

/// Repeats whose shared errors differ stay apart: their difference is evidence on those errors.
fn pool_alike(surveys: &[AbundanceSurvey], known: SurveyError) -> Vec<AbundanceSurvey> {
    let mut groups: Vec<Vec<AbundanceSurvey>> = Vec::new();
    for survey in surveys {
        let is_alike = |other: &AbundanceSurvey| {
            other.year == survey.year
                && other.shared == survey.shared
                && other.cv.min(survey.cv) > 0.0
        };
        match groups.iter_mut().find(|group| is_alike(&group[0])) {
            Some(group) => group.push(survey.clone()),
            None => groups.push(vec![survey.clone()]),
        }
    }
    groups.iter().map(|group| pool(group, known)).collect()
}

/// How one year's surveys lie about their best common value.
struct Scatter {
    year: i16,
    chi_squared: f64,
    freedom: f64,
}

fn scatter(repeats: &[AbundanceSurvey]) -> Option<Scatter> {
    let count = repeats.len();
    let covariance = DMatrix::from_fn(count, count, |row, column| {
        let own = if row == column { log_sd(repeats[row].cv).powi(2) } else { 0.0 };
        let in_common = repeats[row].shared.iter().filter_map(|(name, cv)| {
            let (_, other) = repeats[column].shared.iter().find(|(other, _)| other == name)?;
            Some(log_sd(*cv) * log_sd(*other))
        });
        own + in_common.sum::<f64>()
    });
    let factor = covariance.cholesky()?;
    let logs = DVector::from_iterator(count, repeats.iter().map(centred_log));
    let weights = factor.solve(&DVector::repeat(count, 1.0));
    let residuals = logs.add_scalar(-weights.dot(&logs) / weights.sum());
    let chi_squared = residuals.dot(&factor.solve(&residuals));
    Some(Scatter { year: repeats[0].year, chi_squared, freedom: count as f64 - 1.0 })
}

/// Tests each year's repeats, and then all years together, which finds a slight but steady excess.
fn warn_of_disagreement(kind: &str, surveys: &[AbundanceSurvey], notes: &mut Notes) {
    let repeated = surveys.chunk_by(|a, b| a.year == b.year).filter(|repeats| repeats.len() > 1);
    let years: Vec<_> = repeated.filter_map(scatter).collect();
    let chance = |chi_squared: f64, freedom: f64| {
        ChiSquared::new(freedom).map_or(1.0, |distribution| distribution.sf(chi_squared))
    };
    let chance_of = |one: &Scatter| chance(one.chi_squared, one.freedom);
    let Some(worst) = years.iter().min_by(|a, b| chance_of(a).total_cmp(&chance_of(b))) else {
        return;
    };
    let total: f64 = years.iter().map(|one| one.chi_squared).sum();
    let freedom: f64 = years.iter().map(|one| one.freedom).sum();
    if chance(total, freedom).min(chance_of(worst) * years.len() as f64) < RARELY {
        let times = fixed((total / freedom).sqrt(), 1);
        warn!(notes, stages_repeats_disagree, kind, year = worst.year, times);
    }
}

impl Inputs {
    /// Adds surveys of one kind. An error that is shared by name is one error in every kind.
    pub fn add_surveys(
        &mut self,
        kind: &str,
        mut surveys: Vec<AbundanceSurvey>,
        notes: &mut Notes,
    ) -> Result<()> {
        for survey in &mut surveys {
            // Whether it may have no error of its own is known once there are priors.
            survey.check(&self.years, !survey.shared.is_empty())?;
            let is_valid = survey.shared.iter().all(|(_, cv)| *cv >= 0.0 && cv.is_finite());
            ensure!(is_valid, stages_shared_cv).map_err(|error| survey.locate(error))?;
            survey.shared.retain(|(_, cv)| *cv > 0.0);
            survey.shared.sort_by(|a, b| a.0.cmp(&b.0));
        }
        surveys.sort_by_key(|survey| survey.year);
        let known = self.options.survey_error;
        if known == SurveyError::Se {
            warn!(notes, stages_known_standard_error);
        }
        let fitted =
            if self.options.pool_repeats { pool_alike(&surveys, known) } else { surveys.clone() };
        self.surveys.insert(kind.to_owned(), fitted);
        self.unpooled.insert(kind.to_owned(), surveys);
        Ok(())
    }

    /// Where the model estimates an extra error, repeats are the evidence on it, and stay apart.
    pub(super) fn settle_surveys(&mut self, extra_error: bool, notes: &mut Notes) -> Result<()> {
        if extra_error {
            self.surveys = self.unpooled.clone();
            return Ok(());
        }
        for ((kind, given), fitted) in self.unpooled.iter().zip(self.surveys.values()) {
            given.iter().try_for_each(|survey| survey.check(&self.years, false))?;
            warn_of_disagreement(kind, given, notes);
            let fitted = fitted.len();
            if fitted < given.len() {
                note!(notes, stages_surveys_pooled, given = given.len(), kind, fitted);
            }
        }
        Ok(())
    }

    /// Every error is lognormal with a mean of 1, so each survey's mean is that year's `total`
    /// (eq. 14 and 15).
    pub(super) fn observe_surveys<R: Real>(
        &self,
        total: impl Fn(i16) -> R,
        extra_sd: R,
        context: &mut Context<R>,
    ) {
        let shared_errors = shared_errors(self.surveys.values().flatten(), context);
        for (kind, surveys) in &self.surveys {
            for survey in surveys {
                let log_bias = R::sum(survey.shared.iter().map(|(name, cv)| {
                    shared_errors[name.as_str()] * log_sd(*cv) - log_sd(*cv).powi(2) / 2.0
                }));
                let mean = total(survey.year) * log_bias.exp();
                let own = match self.options.survey_error {
                    SurveyError::Cv => log_sd(survey.cv).powi(2).into(),
                    SurveyError::Se => {
                        (R::from((survey.cv * survey.estimate).powi(2)) / (mean * mean) + 1.0).ln()
                    }
                };
                let variance = own + extra_sd * extra_sd / survey.weight;
                let median = mean * (variance * -0.5).exp();
                let error = Distribution::LogNormal { median, log_sd: variance.sqrt() };
                let datum =
                    Datum::new("surveys", survey.year, std::slice::from_ref(&survey.estimate));
                context.observe(datum.in_group(kind), error);
            }
        }
    }
}
