//! Counts and effort to abundance, by subregion and region.

use littoral_messages::{Error, Notes, Result, error};

use super::gaps::Gaps;
use super::history::History;
use super::subregion::from_sites;
use super::{Method, Survey, doubts};
use crate::SurveyEstimate;

/// Estimates each survey. They are taken together because a subregion that one survey missed
/// borrows its density from the others.
pub fn estimate(
    surveys: &[Survey],
    method: &Method,
    notes: &mut Notes,
) -> Result<Vec<SurveyEstimate>> {
    let history = History::new(surveys, method);
    let mut stages = Vec::new();
    for survey in surveys {
        let has_pups = method.pups.is_some() || !method.pups_by_region.is_empty();
        if let Some(count) = survey.used_counts().find(|count| has_pups && count.year_only) {
            return Err(error!(counts_year_only).at(&count.place));
        }
        let flown = survey.flown(notes).map_err(|error| error.within(survey.subject()))?;
        let (seen, missed): (Vec<_>, Vec<_>) =
            flown.into_iter().partition(|flown| !flown.counts.is_empty());
        let counted: Vec<_> =
            seen.iter().map(|flown| from_sites(flown, survey, method, &history)).collect();
        stages.push((counted, missed));
    }
    let all_counted: Vec<_> = stages.iter().flat_map(|(counted, _)| counted.clone()).collect();

    let gaps = Gaps { counted: &all_counted, history: &history, method };
    let mut results = Vec::new();
    for (survey, (mut subregions, missed)) in surveys.iter().zip(stages) {
        let locate = |error: Error| error.within(survey.subject());
        let mut own_notes = Notes::default();
        subregions.extend(gaps.fill(&subregions, &missed, survey, &mut own_notes).map_err(locate)?);
        results.push(SurveyEstimate::from_subregions(subregions).map_err(locate)?);
        notes.about(survey.subject(), |notes| notes.append(own_notes));
    }
    doubts::warn(surveys, &results, method, notes);
    Ok(results)
}
