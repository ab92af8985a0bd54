//! The abundances that a trend is fitted to.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use littoral_messages::{Result, ensure, error, say};

/// The most years that a curve may span.
const MOST_YEARS: usize = 1000;

/// One abundance in a series.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Observation {
    /// The year.
    pub year: i16,
    /// The animals.
    pub abundance: f64,
    /// How much it counts, such as the share of the shore covered. Zero leaves it out.
    pub weight: f64,
}

impl Observation {
    /// An abundance and its weight.
    pub fn new(year: i16, abundance: f64, weight: f64) -> Self {
        Self { year, abundance, weight }
    }
}

/// What is known of an observation's error, apart from how far it lies from the curve.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ObservationError {
    /// The CV of the error that is its own, or 0 if none was stated.
    pub cv: f64,
    /// Errors that it shares with others: the name of each, and the CV that it brings.
    pub shared: Vec<(String, f64)>,
}

impl ObservationError {
    /// Its own CV, and its shared errors.
    pub fn new(cv: f64, shared: Vec<(String, f64)>) -> Self {
        Self { cv, shared }
    }
}

/// The errors of the observations that have weight. Any that are missing are unknown.
pub(super) fn usable_errors(weights: &[f64], errors: &[ObservationError]) -> Vec<ObservationError> {
    let used = weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0);
    used.map(|(index, _)| errors.get(index).cloned().unwrap_or_default()).collect()
}

/// The observations that have weight, and their distinct years.
pub(super) fn usable(
    series: &[Observation],
    years: &RangeInclusive<i16>,
) -> Result<(Vec<Observation>, BTreeSet<i16>)> {
    for &Observation { year, abundance, weight } in series {
        let is_valid = abundance >= 0.0 && weight >= 0.0 && (abundance + weight).is_finite();
        ensure!(is_valid, trend_bad_observation, year, abundance, weight)?;
    }
    if !(1..=MOST_YEARS).contains(&years.len()) {
        let error = error!(trend_bad_years, from = years.start(), to = years.end());
        return Err(error.with_remedy(say!(trend_give_years, most = MOST_YEARS)));
    }
    let used: Vec<_> =
        series.iter().copied().filter(|observation| observation.weight > 0.0).collect();
    let distinct = used.iter().map(|observation| observation.year).collect();
    Ok((used, distinct))
}
