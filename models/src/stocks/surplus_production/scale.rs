//! Checks, before a fit, that the surveys, catches and priors are on one scale.

use std::collections::BTreeMap;

use littoral_messages::numbers::significant;
use littoral_messages::{Notes, Result, error, warn};
use littoral_surveys::method::Measure;

use super::beliefs::{Beliefs, Size, Start};
use super::data::Data;
use super::parameters::{K, N_AT, N_INITIAL};
use crate::stocks::priors::Parameter;
use crate::{AbundanceSurvey, Prior, log_sd};

/// Refuses a table in which estimates of the same year are, time and again, of different things.
pub fn check_one_series(surveys: &[AbundanceSurvey], notes: &mut Notes) -> Result<()> {
    let mut years = BTreeMap::<_, Vec<_>>::new();
    for survey in surveys.iter().filter(|survey| survey.estimate > 0.0) {
        years.entry(survey.year).or_default().push(survey);
    }
    let clashes = years.values().filter_map(|own| {
        let by_size =
            |a: &&&AbundanceSurvey, b: &&&AbundanceSurvey| a.estimate.total_cmp(&b.estimate);
        let low = own.iter().min_by(by_size)?;
        let high = own.iter().max_by(by_size)?;
        let gap = (high.estimate / low.estimate).ln();
        (gap > 5f64.ln() && gap > 5.0 * total_log_sd(low).hypot(total_log_sd(high)))
            .then_some((*low, *high))
    });
    let clashes: Vec<_> = clashes.collect();
    let Some((smaller, larger)) = clashes.first() else { return Ok(()) };
    let year = smaller.year;
    let low = significant(smaller.estimate);
    let high = significant(larger.estimate);
    let is_gross =
        clashes.iter().filter(|(low, high)| high.estimate > 20.0 * low.estimate).count() > 2;
    if is_gross {
        return Err(error!(surplus_mixed_surveys, year, low, high, years = clashes.len()));
    }
    warn!(notes, surplus_surveys_clash, year, low, high);
    Ok(())
}

fn total_log_sd(survey: &AbundanceSurvey) -> f64 {
    log_sd(survey.shared.iter().fold(survey.cv, |cv, (_, shared)| cv.hypot(*shared)))
}

/// Whether anything but the prior of its capacity or its start gives the stock a size.
pub fn has_scale(data: &Data, beliefs: &Beliefs) -> bool {
    !data.surveys.is_empty()
        || data.largest_catch() > 0.0
        || beliefs.indices.iter().any(|own| own.is_q_known)
        || matches!(beliefs.size, Size::AbundanceIn(..))
}

pub fn check(data: &Data, beliefs: &Beliefs, notes: &mut Notes) -> Result<()> {
    if !data.indices.is_empty() && !has_scale(data, beliefs) {
        warn!(notes, surplus_scale_from_prior);
    }
    check_catches(data, notes)?;
    // A stock can be far below its capacity, but seldom far above.
    let largest = data.largest_survey().map(|survey| (survey, survey / 3.0));
    let (parameter, prior, seen) = match beliefs.size {
        Size::Capacity(prior) => (K, prior, largest),
        Size::AbundanceIn(year, prior) => (N_AT, prior, survey_near(data, year)),
    };
    check_prior(parameter, &prior, seen, data, notes);
    if let Start::Abundance(prior) = beliefs.start {
        check_prior(N_INITIAL, &prior, survey_near(data, *data.years.start()), data, notes);
    }
    Ok(())
}

/// The nearest survey, and the least that the stock of `year` could then be.
fn survey_near(data: &Data, year: i16) -> Option<(f64, f64)> {
    let survey = data.surveys.iter().min_by_key(|survey| survey.year.abs_diff(year))?;
    let growth = 1.2f64.powi(survey.year.abs_diff(year).min(30).into());
    Some((survey.estimate, survey.estimate / (3.0 * growth)))
}

/// Sets each survey beside the catch that was next taken from that stock.
fn check_catches(data: &Data, notes: &mut Notes) -> Result<()> {
    let catches: Vec<_> = data.yearly_catches().collect();
    let pair = |survey: &AbundanceSurvey| {
        let &(year, catch) = catches.get(data.place_of(survey.year)).or(catches.last())?;
        Some((catch / survey.estimate, year, catch, survey.estimate))
    };
    let mut pairs: Vec<_> = data.surveys.iter().filter_map(pair).collect();
    pairs.sort_by(|(a, ..), (b, ..)| a.total_cmp(b));
    let Some(&(share, year, catch, survey)) = pairs.get(pairs.len() / 2) else { return Ok(()) };
    let catch = significant(catch);
    let survey = significant(survey);
    let smallest = data.surveys.iter().map(|own| own.estimate).fold(f64::INFINITY, f64::min);
    let largest_catch = data.largest_catch();
    if pairs.first().is_some_and(|(least, ..)| *least > 10.0) {
        return Err(error!(surplus_catch_exceeds_stock, year, catch, survey));
    } else if share > 0.5 {
        warn!(notes, surplus_catch_near_stock, year, catch, survey);
    } else if data.measure == Some(Measure::Tonnes)
        && largest_catch > 0.0
        && largest_catch < 0.001 * smallest
    {
        warn!(
            notes,
            surplus_catch_is_tiny,
            catch = significant(largest_catch),
            survey = significant(smallest)
        );
    }
    Ok(())
}

/// `seen` is a survey, with the least value that it leaves likely.
fn check_prior(
    parameter: &Parameter,
    prior: &Prior,
    seen: Option<(f64, f64)>,
    data: &Data,
    notes: &mut Notes,
) {
    let name = parameter.name();
    let lowest = prior.quantile(0.005);
    let highest = prior.quantile(0.995);
    let low = significant(lowest);
    let high = significant(highest);
    let all_catches: f64 = data.catches.iter().sum();
    let catch = data.largest_catch();
    if let Some((survey, least)) = seen {
        if highest < least || lowest > 30.0 * (survey + all_catches) {
            warn!(
                notes,
                surplus_prior_far_from_survey,
                name,
                low,
                high,
                survey = significant(survey)
            );
        }
    } else if catch > 0.0 && (lowest > 300.0 * catch || highest < catch && name == K.name()) {
        warn!(notes, surplus_prior_far_from_catch, name, low, high, catch = significant(catch));
    }
}
