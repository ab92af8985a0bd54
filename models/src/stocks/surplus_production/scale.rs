//! Checks, before a fit, that the surveys, catches and priors are on one scale.

use std::collections::BTreeMap;

use littoral_messages::numbers::significant;
use littoral_messages::{Notes, Result, error, warn};
use littoral_surveys::method::Measure;

use super::beliefs::{Beliefs, Size, Start};
use super::data::{Data, is_counted};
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
    has_scale_in_data(data, beliefs) || matches!(beliefs.size, Size::AbundanceIn(..))
}

fn has_scale_in_data(data: &Data, beliefs: &Beliefs) -> bool {
    !data.surveys.is_empty()
        || data.largest_catch() > 0.0
        || beliefs.indices.iter().any(|own| own.is_q_known)
}

/// Estimates of the stock itself: the surveys, or an index over its known `q`.
struct Sizes<'a> {
    index: Option<&'a str>,
    values: Vec<AbundanceSurvey>,
}

impl<'a> Sizes<'a> {
    /// The surveys come first.
    fn all(data: &'a Data, beliefs: &Beliefs) -> Vec<Self> {
        let mut all = vec![Self { index: None, values: data.surveys.clone() }];
        for (index, priors) in data.indices.iter().zip(&beliefs.indices) {
            if priors.is_q_known {
                let q = priors.q.quantile(0.5);
                let mut values = index.values.clone();
                values.iter_mut().for_each(|value| value.estimate /= q);
                all.push(Self { index: Some(&index.name), values });
            }
        }
        all.retain(|own| !own.values.is_empty());
        all
    }

    fn smallest(&self) -> f64 {
        self.values.iter().map(|own| own.estimate).fold(f64::INFINITY, f64::min)
    }

    fn largest(&self) -> f64 {
        self.values.iter().map(|own| own.estimate).fold(0.0, f64::max)
    }

    /// The estimate nearest to `year`, and the least that the stock could then be. With no year,
    /// the same for its capacity.
    fn near(&self, year: Option<i16>) -> Option<(f64, f64)> {
        // A stock can be far below its capacity, but seldom far above.
        let Some(year) = year else { return Some((self.largest(), self.largest() / 3.0)) };
        let nearest = self.values.iter().min_by_key(|own| own.year.abs_diff(year))?;
        let growth = 1.2f64.powi(nearest.year.abs_diff(year).min(30).into());
        Some((nearest.estimate, nearest.estimate / (3.0 * growth)))
    }
}

pub fn check(data: &Data, beliefs: &Beliefs, notes: &mut Notes) -> Result<()> {
    if !data.indices.is_empty() && !has_scale_in_data(data, beliefs) {
        match beliefs.size {
            Size::Capacity(_) => warn!(notes, surplus_scale_from_prior),
            Size::AbundanceIn(..) => warn!(notes, surplus_scale_from_n_at),
        }
    }
    let sizes = Sizes::all(data, beliefs);
    sizes.iter().try_for_each(|own| check_catches(own, data, notes))?;
    check_agreement(&sizes, notes);
    let (parameter, prior, year) = match beliefs.size {
        Size::Capacity(prior) => (K, prior, None),
        Size::AbundanceIn(year, prior) => (N_AT, prior, Some(year)),
    };
    check_prior(parameter, &prior, year, &sizes, data, notes);
    if let Start::Abundance(prior) = beliefs.start {
        check_prior(N_INITIAL, &prior, Some(*data.years.start()), &sizes, data, notes);
    }
    Ok(())
}

/// Sets each index of known `q` beside the surveys, or else beside the first such index.
fn check_agreement(sizes: &[Sizes], notes: &mut Notes) {
    let Some((first, others)) = sizes.split_first() else { return };
    for own in others {
        let gap = (own.smallest() / first.largest()).max(first.smallest() / own.largest());
        if let Some(name) = own.index.filter(|_| gap > 30.0) {
            let size = significant(own.largest());
            warn!(
                notes,
                surplus_q_far_from_others,
                name,
                size,
                other = significant(first.largest())
            );
        }
    }
}

/// Sets each estimate beside the catch that was next taken from that stock.
fn check_catches(sizes: &Sizes, data: &Data, notes: &mut Notes) -> Result<()> {
    let catches: Vec<_> = data.yearly_catches().collect();
    let pair = |survey: &AbundanceSurvey| {
        let &(year, catch) = catches.get(data.place_of(survey.year)).or(catches.last())?;
        Some((catch / survey.estimate, year, catch, survey.estimate))
    };
    let mut pairs: Vec<_> = sizes.values.iter().filter_map(pair).collect();
    pairs.sort_by(|(a, ..), (b, ..)| a.total_cmp(b));
    let Some(&(share, year, catch, survey)) = pairs.get(pairs.len() / 2) else { return Ok(()) };
    let catch = significant(catch);
    let survey = significant(survey);
    let largest_catch = data.largest_catch();
    if pairs.first().is_some_and(|(least, ..)| *least > 10.0) {
        return Err(match sizes.index {
            Some(name) => error!(surplus_catch_exceeds_index, name, year, catch, size = survey),
            None => error!(surplus_catch_exceeds_stock, year, catch, survey),
        });
    } else if share > 0.5 {
        match sizes.index {
            Some(name) => warn!(notes, surplus_catch_near_index, name, year, catch, size = survey),
            None => warn!(notes, surplus_catch_near_stock, year, catch, survey),
        }
    } else if largest_catch > 0.0 && largest_catch < 0.001 * sizes.smallest() {
        let catch = significant(largest_catch);
        let size = significant(sizes.smallest());
        match sizes.index {
            Some(name) if !is_counted(data.measure) => {
                warn!(notes, surplus_catch_tiny_for_index, name, catch, size);
            }
            None if data.measure == Some(Measure::Tonnes) => {
                warn!(notes, surplus_catch_is_tiny, catch, survey = size);
            }
            _ => {}
        }
    }
    Ok(())
}

/// The prior is of the stock in `year` or, with none, of its capacity.
fn check_prior(
    parameter: &Parameter,
    prior: &Prior,
    year: Option<i16>,
    sizes: &[Sizes],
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
    let far = sizes.iter().find_map(|own| {
        let (size, least) = own.near(year)?;
        let is_far = highest < least || lowest > 30.0 * (size + all_catches);
        is_far.then(|| (own.index, significant(size)))
    });
    let is_far_from_catch = lowest > 300.0 * catch || highest < catch && year.is_none();
    if let Some((index, size)) = far {
        match index {
            Some(index) => warn!(notes, surplus_prior_far_from_index, name, low, high, index, size),
            None => warn!(notes, surplus_prior_far_from_survey, name, low, high, survey = size),
        }
    } else if data.surveys.is_empty() && catch > 0.0 && is_far_from_catch {
        warn!(notes, surplus_prior_far_from_catch, name, low, high, catch = significant(catch));
    } else if let Some((year, catch)) = year.and_then(|year| catch_beyond(highest, year, data)) {
        warn!(notes, surplus_prior_below_catch, name, low, high, year, catch = significant(catch));
    }
}

/// One of the next few catches that this `stock` could not give, even if it doubled every year.
fn catch_beyond(stock: f64, year: i16, data: &Data) -> Option<(i16, f64)> {
    let mut next = data.yearly_catches().skip(data.place_of(year)).zip(0..5);
    let found = next.find(|&((_, catch), years)| catch > stock * 2f64.powi(years));
    found.map(|(catch, _)| catch)
}
