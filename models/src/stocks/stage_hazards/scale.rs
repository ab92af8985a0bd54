//! The starting stock and the catches, set beside the surveys before a fit.

use littoral_messages::numbers::whole;
use littoral_messages::{Notes, list, warn};

use super::inputs::Inputs;
use super::parameters::{N_INITIAL, N_START};
use crate::stocks::prior_conflicts::{Abundance, Surveyed};
use crate::stocks::priors::{Parameter, PriorSet};

/// A survey says little of the stock that was hunted longer than this before or after it.
const NEAR_YEARS: u16 = 10;

pub(super) fn check(inputs: &Inputs, priors: &PriorSet, notes: &mut Notes) {
    let surveys: Vec<_> =
        inputs.surveys.values().flatten().map(|survey| Surveyed::of(survey, 1.0)).collect();
    let abundance = |parameter: &'static Parameter| {
        let prior = priors.get(parameter)?;
        Some(Abundance { name: parameter.name(), prior, year: *inputs.years.start(), unit: 1.0 })
    };
    let Some(start) = abundance(N_START).or(abundance(N_INITIAL)) else { return };
    let is_far = start.warn_if_far(&surveys, notes);
    let is_capacity = inputs.constraints.at_capacity_sd.is_some();
    if let Some(capacity) = abundance(N_INITIAL).filter(|_| is_capacity && !is_far) {
        capacity.warn_if_exceeded(&surveys, notes);
    }

    let largest = |year: i16, within: u16| {
        let near = surveys.iter().filter(|own| own.year.abs_diff(year) <= within);
        near.map(|own| own.animals).reduce(f64::max)
    };
    let stock = |year: i16| {
        let any = || largest(year, u16::MAX).unwrap_or(0.0).max(start.largest());
        largest(year, NEAR_YEARS).unwrap_or_else(any)
    };
    let beyond = inputs.samples.catches.iter().filter(|(year, catch)| **catch > stock(**year));
    let years: Vec<_> = beyond.map(|(year, _)| *year).collect();
    if let Some(first) = years.first() {
        warn!(notes, kill_beyond_surveys, years = list(&years), stock = whole(stock(*first)));
    }
}
