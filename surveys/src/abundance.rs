//! Counts and effort to abundance, by subregion and region.

use littoral_messages::{Error, Notes, Result};

use crate::gaps::Gaps;
use crate::history::History;
use crate::subregion::from_sites;
use crate::{Effort, Estimate, Method, Survey, doubts};

/// Where a subregion's density came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Its own counts in this survey.
    Counted,
    /// The effort's assigned density.
    Assigned,
    /// The mean of its densities in the surveys before and after.
    Neighbours,
    /// The earlier counts of its sites, none of which was visited.
    History,
}

/// One subregion in one survey.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SubregionEstimate {
    /// The effort that was used, which names the region.
    pub effort: Effort,
    /// Where the density came from.
    pub basis: Basis,
    /// The abundance.
    pub estimate: Estimate,
}

/// The result of one survey.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SurveyEstimate {
    /// By region and then by name.
    pub subregions: Vec<SubregionEstimate>,
    /// By name.
    pub regions: Vec<Estimate>,
    /// The sum of the regions, named `total`.
    pub total: Estimate,
}

/// Estimates each survey. They are taken together because a subregion that one survey missed
/// borrows its density from the others.
pub fn estimate(
    surveys: &[Survey],
    method: &Method,
    notes: &mut Notes,
) -> Result<Vec<SurveyEstimate>> {
    let locate = |survey: &Survey, error: Error| error.at(format!("survey {}", survey.label()));
    let history = History::new(surveys, method);
    let mut stages = Vec::new();
    for survey in surveys {
        let has_pups = method.pups.is_some() || !method.pups_by_region.is_empty();
        if let Some(count) = survey.used_counts().find(|count| has_pups && count.year_only) {
            let cause = "gives only a year, but the pups not yet born depend on the day";
            return Err(Error::new(cause, "give its date, or remove [pups]").at(&count.place));
        }
        let flown = survey.flown(notes).map_err(|error| locate(survey, error))?;
        let (seen, missed): (Vec<_>, Vec<_>) =
            flown.into_iter().partition(|flown| !flown.counts.is_empty());
        stages.push((
            seen.iter()
                .map(|flown| from_sites(flown, survey, method, &history))
                .collect::<Vec<_>>(),
            missed,
        ));
    }
    let all_counted: Vec<_> = stages.iter().flat_map(|(counted, _)| counted.clone()).collect();

    let gaps = Gaps { counted: &all_counted, history: &history, method };
    let mut results = Vec::new();
    for (survey, (mut subregions, missed)) in surveys.iter().zip(stages) {
        let mut own_notes = Notes::default();
        let filled = gaps.fill(&subregions, &missed, survey, &mut own_notes);
        subregions.extend(filled.map_err(|error| locate(survey, error))?);
        let result =
            SurveyEstimate::from_subregions(subregions).map_err(|error| locate(survey, error))?;
        notes.append_about(&format!("survey {}", survey.label()), own_notes);
        results.push(result);
    }
    doubts::warn(surveys, &results, method, notes);
    Ok(results)
}

impl SurveyEstimate {
    fn from_subregions(mut subregions: Vec<SubregionEstimate>) -> Result<Self> {
        subregions.sort_by(|a, b| {
            (&a.effort.region, &a.estimate.name).cmp(&(&b.effort.region, &b.estimate.name))
        });
        let regions: Vec<_> = (subregions.chunk_by(|a, b| a.effort.region == b.effort.region))
            .map(|parts| {
                Estimate::sum(&parts[0].effort.region, parts.iter().map(|part| &part.estimate))
            })
            .collect();
        Ok(Self { subregions, ..Self::from_regions(regions)? })
    }

    /// A survey from its regions alone. Where one has several years, its latest is in the total.
    pub fn from_regions(mut regions: Vec<Estimate>) -> Result<Self> {
        regions.sort_by(|a, b| (&a.name, a.year).cmp(&(&b.name, b.year)));
        if regions.is_empty() {
            return Err(Error::new(
                "there are no counts in its years",
                "check `years` against the counts' dates",
            ));
        }
        if regions.iter().any(|region| region.name == "total") {
            return Err(Error::new(
                "a region is named `total`, as the sum of regions is",
                "rename it",
            ));
        }
        Ok(Self {
            total: Estimate::sum("total", Estimate::latest(&regions)),
            regions,
            subregions: Vec::new(),
        })
    }
}
