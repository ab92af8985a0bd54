//! Warnings that go with a fitted model's limits and projections.

use littoral_messages::Notes;
use littoral_models::{AbundanceSurvey, Taken};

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
        notes.warn("every limit is withheld, since no survey gives the size of the stock");
        return false;
    };
    warn_if_stale(last, year, stale_after, notes);
    true
}

/// Warns if the `last` survey is too long before the `year` of the advice.
pub fn warn_if_stale(last: i16, year: i16, stale_after: u16, notes: &mut Notes) {
    if year.abs_diff(last) > stale_after {
        notes.warn(format!(
            "the last survey was in {last}, so the model's advice for {year} rests on {} years of extrapolation",
            year - last
        ));
    }
}

/// Takes each projected catch, with what can be taken of it.
pub fn warn_of_short_catches(scenarios: impl IntoIterator<Item = (f64, Taken)>, notes: &mut Notes) {
    let short = scenarios.into_iter().filter(|(_, taken)| taken.p_short >= NOTABLE_CHANCE);
    if let Some(smallest) = short.map(|(catch, _)| catch).reduce(f64::min) {
        notes.warn(format!(
            "a landed catch of {smallest} or more cannot always be taken in full; such projections \
             are for the smaller catch that there are animals for"
        ));
    }
}
