//! A survey project's `[model]`: a model of the abundances that the project gives.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::{Notes, Result, error, folded, list, note, say, suggest, warn};
use littoral_surveys::method::Measure;
use littoral_tables::keys::{Document, PathOr, Years};
use serde::Deserialize;

use super::advice::{Rule, Surplus};
use super::beliefs::Given;
use super::data::{CatchTiming, Data};
use super::keys::{IndexFile, ProjectionKeys, add_priors, read_catches};
use super::parameters::{EXTRA_SD, Q};
use super::{Population, SurplusProduction};
use crate::stocks::keys::YearlyFile;
use crate::{AbundanceSurvey, Common, PbrRule, PriorKeys, Sampler, Stock};

/// The keys of a survey project's `[model]`.
#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Keys", description = "")]
pub struct LinkKeys {
    #[serde(default)]
    by: By,
    years: Option<Years>,
    only: Option<Vec<String>>,
    #[serde(alias = "removals")]
    catches: Option<PathOr<YearlyFile>>,
    #[serde(default)]
    catch_timing: CatchTiming,
    /// Relative indices, by name. With several regions, each names its own.
    #[serde(default)]
    indices: BTreeMap<String, PathOr<IndexFile>>,
    #[serde(default)]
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

impl LinkKeys {
    /// The regions that it names.
    pub fn place_names(&self) -> impl Iterator<Item = &String> {
        self.regions.keys().chain(self.only.iter().flatten())
    }

    /// What a model file would have in common with others, given the project's own two keys.
    pub fn common(&self, title: Option<String>, description: Option<String>) -> Common {
        Common { title, description, sampler: self.sampler, values: self.values.clone() }
    }
}

/// What a survey project gives its model. The whole stock is named `total`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Linked {
    /// Each survey's estimate of each region, with the region's name.
    pub regional: Vec<(String, AbundanceSurvey)>,
    /// The totals of the surveys that cover every region.
    pub whole: Vec<AbundanceSurvey>,
    /// How many surveys there are in all.
    pub survey_count: usize,
    /// The rule of each region and of the stock, with the PBR from its latest survey.
    pub limits: BTreeMap<String, (PbrRule, f64)>,
    /// The years after which a last survey is too old to advise on.
    pub stale_after: u16,
    /// What the estimates are amounts of.
    pub measure: Measure,
    /// Whether every survey was of transects, strips or tows.
    pub has_only_strata: bool,
}

impl Linked {
    /// Makes the model, and reads any catches that it names.
    pub fn read(
        &self,
        keys: &LinkKeys,
        document: &mut Document,
        notes: &mut Notes,
    ) -> Result<Box<dyn Stock>> {
        let locate = document.at("[model]");
        let series = self.series(keys, notes).map_err(&locate)?;
        let mut indices = BTreeMap::<_, Vec<_>>::new();
        for (name, PathOr(file)) in &keys.indices {
            let named = file.region.as_deref().map(folded);
            let is_named = |region: &str| named.as_ref() == Some(&folded(region));
            // With one population, `region` may be any name that picks a table's rows.
            let is_free = series.len() == 1 && !self.regional.iter().any(|(own, _)| is_named(own));
            let is_own = |region: &&&str| is_free || **region == "total" || is_named(region);
            let Some(&region) = series.keys().find(is_own) else {
                let is_region = self.regional.iter().any(|(own, _)| is_named(own));
                let is_left_out = |only: &Vec<String>| !only.iter().any(|own| is_named(own));
                if is_region && keys.only.as_ref().is_some_and(is_left_out) {
                    note!(notes, surplus_index_not_fitted, name);
                    continue;
                }
                let regions = list(series.keys().copied());
                return Err(locate(error!(surplus_index_needs_region, name, regions)));
            };
            let index = file.read(name, Some(self.measure), &mut document.files, notes)?;
            let used = file.region_read(&document.files, notes);
            if let Some(used) = used.filter(|used| self.is_other_region(used, region)) {
                warn!(notes, surplus_index_of_region, name, used, fitted = region);
            }
            indices.entry(region).or_default().push(index);
        }
        let last = series
            .values()
            .flatten()
            .chain(indices.values().flatten().flat_map(|index| &index.values))
            .map(|survey| survey.year)
            .max();
        let last = last.ok_or_else(|| locate(error!(surplus_nothing_to_fit)))?;
        let several = series.len() > 1;
        if let Some(PathOr(file)) = &keys.catches {
            let regions = self.regional.iter().map(|(name, _)| name.as_str()).collect();
            let fitted: Vec<_> = series.keys().copied().collect();
            file.check_regions(&regions, &fitted, &mut document.files, notes)?;
        }
        let mut populations = Vec::new();
        let mut rules = Vec::new();
        for (name, surveys) in series {
            let indices = indices.remove(name).unwrap_or_default();
            // Before its first survey, nothing is known of a region.
            let observed = surveys.iter().chain(indices.iter().flat_map(|index| &index.values));
            let first = observed.fold(last - 1, |first, survey| first.min(survey.year));
            let years = keys.years.map_or(first..=last, Years::range);
            let usual_r_max = self.limits.get(name).map(|(rule, _)| rule.r_max);
            let mut given = Given { usual_r_max, ..Given::default() };
            add_priors(&mut given, &keys.priors).map_err(&locate)?;
            for other in
                keys.indices.keys().filter(|name| indices.iter().all(|own| own.name != **name))
            {
                given
                    .priors
                    .retain(|name, _| [Q, EXTRA_SD].iter().all(|own| own.of(other).name() != name));
            }
            if let Some(own) = keys.regions.get(name) {
                add_priors(&mut given, own).map_err(&locate)?;
            }
            let timing = keys.catch_timing;
            let catches = keys.catches.clone().map(|PathOr(mut file)| {
                // One table must not be taken, whole, from every region.
                file.region = if several { Some(name.to_owned()) } else { file.region };
                read_catches(&file, years.clone(), timing, several, &mut document.files, notes)
            });
            let declared = years.clone();
            let (years, catches) = catches.transpose()?.unwrap_or((years, Vec::new()));
            let data =
                Data { years, surveys, indices, catches, timing, measure: Some(self.measure) };
            data.check_observed_in(&declared).map_err(&locate)?;
            let label = if keys.by == By::Stock { "" } else { name };
            let mut own = Notes::default();
            let population = Population::of(label, data, &given, &mut own);
            populations.push(population.map_err(&locate)?);
            notes.about(name, |notes| notes.append(own));
            let rule = |&(pbr, survey_pbr)| Rule { pbr, survey_pbr: Some(survey_pbr) };
            rules.push(self.limits.get(name).map(rule));
        }
        let projection = keys.projection.clone().checked().map_err(&locate)?;
        let model = SurplusProduction::new(populations)?;
        let Self { measure, stale_after, .. } = *self;
        if matches!(measure, Measure::Pups | Measure::Index) {
            warn!(notes, model_is_of_part);
        }
        Ok(Box::new(Surplus { model, measure: Some(measure), rules, projection, stale_after }))
    }

    /// Whether `name` is one of several regions, and not the one that is `fitted`.
    fn is_other_region(&self, name: &str, fitted: &str) -> bool {
        let regions: BTreeSet<_> = self.regional.iter().map(|(own, _)| folded(own)).collect();
        regions.len() > 1 && regions.contains(&folded(name)) && folded(name) != folded(fitted)
    }

    /// The surveys of each region, or of `total`, that can inform a model.
    fn series(
        &self,
        keys: &LinkKeys,
        notes: &mut Notes,
    ) -> Result<BTreeMap<&str, Vec<AbundanceSurvey>>> {
        let estimates: Vec<_> = match keys.by {
            By::Region => self.regional.iter().map(|(name, own)| (name.as_str(), own)).collect(),
            By::Stock => self.whole.iter().map(|own| ("total", own)).collect(),
        };
        if keys.by == By::Stock && estimates.len() < self.survey_count {
            warn!(notes, surplus_part_surveys, whole = estimates.len(), all = self.survey_count);
        }
        let names: BTreeSet<_> = estimates.iter().map(|(name, _)| *name).collect();
        if let Some(name) = keys.place_names().find(|name| !names.contains(name.as_str())) {
            return Err(error!(surplus_unknown_region, name).with_remedy(suggest(name, names)));
        }
        let is_wanted =
            |name: &str| keys.only.as_ref().is_none_or(|only| only.iter().any(|own| own == name));
        let mut series = BTreeMap::<_, Vec<_>>::new();
        let mut left_out = Vec::new();
        for (region, survey) in estimates.into_iter().filter(|(name, _)| is_wanted(name)) {
            let place = say!(surplus_region_in_year, region, year = survey.year);
            if survey.estimate > 0.0 && survey.weight > 0.0 {
                series.entry(region).or_default().push(survey.described(place));
            } else {
                left_out.push(place);
            }
        }
        if !left_out.is_empty() && self.has_only_strata {
            warn!(notes, zeros_left_out, surveys = list(left_out));
        } else if !left_out.is_empty() {
            warn!(notes, surveys_left_out, surveys = list(left_out));
        }
        Ok(series)
    }
}
