//! Views of a project's results, which are in order of time.

use crate::{Estimate, SubregionEstimate, SurveyEstimate};

/// Every region of every survey.
pub fn regions(results: &[SurveyEstimate]) -> impl Iterator<Item = &Estimate> {
    results.iter().flat_map(|survey| &survey.regions)
}

/// Whether a survey's total holds every region of the project.
pub fn is_whole(survey: &SurveyEstimate, results: &[SurveyEstimate]) -> bool {
    regions(results).all(|region| survey.regions.iter().any(|own| own.name == region.name))
}

/// The subregions behind each region's latest estimate.
pub fn latest_subregions(results: &[SurveyEstimate]) -> Vec<&SubregionEstimate> {
    let parts = Estimate::latest(regions(results)).into_iter().flat_map(|latest| {
        let survey = results.iter().rfind(|survey| survey.regions.contains(latest));
        let parts = survey.into_iter().flat_map(|survey| &survey.subregions);
        parts.filter(|part| part.effort.region == latest.name)
    });
    parts.collect()
}
