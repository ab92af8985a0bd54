//! Warnings that go with a fitted model's limits and projections.

use littoral_messages::{Notes, warn};

use crate::{AbundanceSurvey, Taken};

/// A chance of this or more is worth a warning.
pub const NOTABLE_CHANCE: f64 = 0.05;

/// Whether there is a survey to rest limits for `year` on. Warns if there is none, or if it is old.
pub fn surveys_support_limits<'a>(
    surveys: impl IntoIterator<Item = &'a AbundanceSurvey>,
    year: i16,
    stale_after: u16,
    notes: &mut Notes,
) -> bool {
    let Some(last) = surveys.into_iter().map(|survey| survey.year).max() else {
        warn!(notes, no_survey_no_limits);
        return false;
    };
    warn_if_stale(last, year, stale_after, notes);
    true
}

/// Warns if the `last` survey is too long before the `year` of the advice.
pub fn warn_if_stale(last: i16, year: i16, stale_after: u16, notes: &mut Notes) {
    if year.abs_diff(last) > stale_after {
        warn!(notes, survey_is_stale, last, year, years = year - last);
    }
}

/// Takes each projected catch, with what can be taken of it.
pub fn warn_of_short_catches(scenarios: impl IntoIterator<Item = (f64, Taken)>, notes: &mut Notes) {
    let short = scenarios.into_iter().filter(|(_, taken)| taken.p_short >= NOTABLE_CHANCE);
    if let Some(smallest) = short.map(|(catch, _)| catch).reduce(f64::min) {
        warn!(notes, catch_falls_short, smallest);
    }
}
