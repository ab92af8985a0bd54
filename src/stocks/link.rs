//! A survey project's `[model]`: a surplus-production model of the abundances that it gives.

use std::collections::BTreeMap;

use littoral_messages::{Error, Notes, Result, listed, suggestion};
use littoral_models::AbundanceSurvey;
use littoral_models::surplus_production::{Population, SurplusProduction};
use littoral_surveys::Estimate;
use serde::Deserialize;

use super::keys::{Common, Kind, PriorKeys, Sampler, YearlyFile};
use super::surplus::{ProjectionKeys, Surplus};
use crate::job::Job;
use crate::project::file::Pbr;
use crate::project::keys::{PathOr, Years};
use crate::project::{Assessment, regions};

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Keys {
    #[serde(default)]
    by: By,
    years: Option<Years>,
    only: Option<Vec<String>>,
    #[serde(alias = "removals")]
    catches: Option<PathOr<YearlyFile>>,
    priors: PriorKeys,
    /// Priors of a region's own.
    #[serde(default)]
    regions: BTreeMap<String, PriorKeys>,
    #[serde(default)]
    projection: ProjectionKeys,
    #[serde(default)]
    sampler: Sampler,
    #[serde(default)]
    values: BTreeMap<String, f64>,
}

#[derive(Clone, Copy, Default, Deserialize, schemars::JsonSchema, PartialEq)]
#[serde(rename_all = "lowercase")]
enum By {
    #[default]
    Region,
    Stock,
}

impl Keys {
    pub fn place_names(&self) -> impl Iterator<Item = &String> {
        self.regions.keys().chain(self.only.iter().flatten())
    }
}

fn survey_of(estimate: &Estimate) -> AbundanceSurvey {
    let mut survey = AbundanceSurvey::new(estimate.year, estimate.abundance, estimate.own_cv());
    survey.shared = estimate.shared_cvs();
    survey.weight = estimate.trend_weight();
    survey.place = format!("{} in {}", estimate.name, estimate.year);
    survey
}

/// The surveys of each region, or of `total`, that can inform a model.
fn series(
    keys: &Keys,
    assessment: &Assessment,
    notes: &mut Notes,
) -> Result<BTreeMap<String, Vec<AbundanceSurvey>>> {
    let estimates: Vec<_> = match keys.by {
        By::Region => regions(&assessment.results).collect(),
        By::Stock => assessment
            .results
            .iter()
            .filter(|survey| assessment.is_whole(survey))
            .map(|survey| &survey.total)
            .collect(),
    };
    if keys.by == By::Stock && estimates.len() < assessment.results.len() {
        notes.warn(format!(
            "the model has only the {} of {} surveys that cover every region",
            estimates.len(),
            assessment.results.len()
        ));
    }
    let names = || estimates.iter().map(|estimate| estimate.name.as_str());
    if let Some(name) = keys.place_names().find(|name| names().all(|known| known != *name)) {
        return Err(Error::new(
            format!("the model has no region `{name}`"),
            suggestion(name, names().collect::<std::collections::BTreeSet<_>>()),
        ));
    }
    let (mut series, mut left_out) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    for estimate in estimates
        .iter()
        .filter(|estimate| keys.only.as_ref().is_none_or(|only| only.contains(&estimate.name)))
    {
        match survey_of(estimate) {
            survey if survey.estimate > 0.0 && survey.weight > 0.0 => {
                series.entry(estimate.name.clone()).or_default().push(survey)
            }
            survey => left_out.push(survey.place),
        }
    }
    if !left_out.is_empty() {
        notes.warn(format!(
            "the model leaves out estimates with no animals or no shore flown: {}",
            listed(left_out)
        ));
    }
    Ok(series)
}

pub(super) fn model(assessment: &Assessment, job: &mut Job) -> Result<(Common, Surplus)> {
    let (project, advice) = (assessment.project, &assessment.advice);
    let locate = project.document.at("[model]");
    let keys =
        project.file.model.as_ref().ok_or_else(|| locate(Error::new("is missing", "add it")))?;
    let series = series(keys, assessment, &mut job.notes).map_err(&locate)?;
    let last = series.values().flatten().map(|survey| survey.year).max();
    let last = last
        .ok_or_else(|| locate(Error::new("there is no survey to fit", "check `by` and `only`")))?;

    let (mut populations, mut rules, several) = (Vec::new(), Vec::new(), series.len() > 1);
    for (name, surveys) in series {
        // Before its first survey, nothing is known of a region.
        let first = surveys.iter().fold(last - 1, |first, survey| first.min(survey.year));
        let years = keys.years.map_or(first..=last, Years::range);
        let mut priors = keys.priors.parse().map_err(&locate)?;
        priors.extend(
            keys.regions
                .get(&name)
                .map(PriorKeys::parse)
                .transpose()
                .map_err(&locate)?
                .unwrap_or_default(),
        );
        let catches = keys.catches.clone().map(|PathOr(mut file)| {
            // One table must not be taken, whole, from every region.
            file.region = if several { Some(name.clone()) } else { file.region };
            file.read("catch", years.start() + 1..=*years.end(), &project.document, job)
        });
        let (label, mut notes) = (if keys.by == By::Stock { "" } else { &name }, Notes::default());
        let population = Population::new(
            label,
            years.clone(),
            surveys,
            catches.transpose()?.unwrap_or_default(),
            &priors,
            &mut notes,
        );
        populations.push(population.map_err(&locate)?);
        job.notes.append_about(&name, notes);
        let from_survey =
            advice.regions.iter().find(|row| row.estimate.name == name).unwrap_or(&advice.stock);
        rules.push((Some(project.rule(&name)?), Some(from_survey.limit.pbr)));
    }
    let (title, description) = (project.file.title.clone(), project.file.description.clone());
    let common = Common {
        title,
        description,
        model: Kind::SurplusProduction,
        sampler: keys.sampler,
        values: keys.values.clone(),
    };
    let projection = keys.projection.clone().checked().map_err(&locate)?;
    let stale_after = Pbr::stale_after(Some(project.file.pbr));
    Ok((
        common,
        Surplus { stale_after, model: SurplusProduction::new(populations)?, rules, projection },
    ))
}
