//! Any survey of strata as a project sees it.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use littoral_gis::GeoPackage;
use littoral_messages::numbers::significant;
use littoral_messages::{Notes, Progress, Result, ensure, list, say, warn};
use littoral_page::Page;
use littoral_tables::keys::Document;
use littoral_tables::same_heading;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::de::DeValue;

use super::analysis::Analysis;
use super::keys::SurveyKeys;
use super::multiplier::Multiplier;
use super::regions::{Grouped, Grouping};
use crate::method::{
    AgeIndex, Change, Dated, Measure, Part, Reading, Slot, SurveyMethod, Surveyed,
};
use crate::warnings::warn_of;
use crate::{Estimate, SurveyEstimate};

/// More would swell the report. The files beside it hold every survey.
const MOST_SHOWN: usize = 3;
/// A region whose area changes by more than this share is no longer the same place.
const AREA_CHANGE: f64 = 0.05;
/// The multiplier that turns pups into the whole stock.
const PUPS_PER_ANIMAL: &str = "pups_per_animal";

/// A method's own keys, beside the [`SurveyKeys`].
pub(crate) trait StrataMethod: DeserializeOwned + JsonSchema {
    /// The value of `method`.
    const NAME: &'static str;
    /// Whether a stratum is a region unless the user groups them. If not, all are one region.
    const STRATA_ARE_REGIONS: bool;

    /// The keys of each of its `[[survey]]` sections.
    fn of_project(document: &Document, part: &Part) -> Result<Vec<Self>> {
        sections(document, part, SurveyKeys::NAMES, |key| !SurveyKeys::NAMES.contains(&key))
    }

    /// The schemas of objects that have its keys between them.
    fn schemas(generator: &mut SchemaGenerator) -> Vec<Schema> {
        vec![Self::json_schema(generator)]
    }

    fn analysis(&self, survey: &SurveyKeys, seed: u64, reading: &mut Reading) -> Result<Analysis>;
}

/// The keys that are `wanted` of each of a method's surveys. A misspelt key may have been meant
/// for one that is read `elsewhere`.
pub(crate) fn sections<T: DeserializeOwned>(
    document: &Document,
    part: &Part,
    elsewhere: &[&str],
    wanted: impl Fn(&str) -> bool,
) -> Result<Vec<T>> {
    #[derive(Deserialize)]
    struct Sections<T> {
        survey: Vec<T>,
    }
    let sections: Sections<T> = document.some_keys(elsewhere, |table| {
        let Some(DeValue::Array(surveys)) = table.get_mut("survey").map(|all| all.get_mut()) else {
            return;
        };
        let own = (1..).zip(&*surveys).filter(|(number, _)| part.numbers.contains(number));
        let own = own.map(|(_, survey)| {
            let mut survey = survey.clone();
            if let DeValue::Table(keys) = survey.get_mut() {
                let all = std::mem::take(keys).into_iter();
                keys.extend(all.filter(|(key, _)| wanted(key.get_ref())));
            }
            survey
        });
        *surveys = own.collect();
    })?;
    Ok(sections.survey)
}

/// The [`SurveyMethod`] of some keys.
pub(crate) struct InProject<Keys>(PhantomData<fn() -> Keys>);

impl<Keys> InProject<Keys> {
    pub const METHOD: Self = Self(PhantomData);
}

fn survey_keys(document: &Document, part: &Part) -> Result<Vec<SurveyKeys>> {
    sections(document, part, &[], |key| SurveyKeys::NAMES.contains(&key))
}

impl<Keys: StrataMethod> SurveyMethod for InProject<Keys> {
    fn name(&self) -> &'static str {
        Keys::NAME
    }

    fn keys(&self) -> &'static [&'static str] {
        &["survey"]
    }

    fn schema(&self, generator: &mut SchemaGenerator) -> Schema {
        let mut own = SurveyKeys::json_schema(generator).to_value();
        for more in Keys::schemas(generator) {
            for (key, schema) in more.to_value()["properties"].as_object().into_iter().flatten() {
                own["properties"][key] = schema.clone();
            }
        }
        for (other, key) in [
            ("file", "table"),
            ("sightings", "table"),
            ("sets", "table"),
            ("multipliers", "multiplier"),
        ] {
            own["properties"][other] = own["properties"][key].clone();
        }
        own["properties"]["method"] = serde_json::json!({ "const": Keys::NAME });
        own["required"] = serde_json::json!(["method"]);
        own["additionalProperties"] = false.into();
        json_schema!({ "properties": { "survey": { "items": own } } })
    }

    fn place_names(&self, document: &Document, part: &Part) -> Result<Vec<String>> {
        Keys::of_project(document, part)?;
        let surveys = survey_keys(document, part)?.into_iter();
        Ok(surveys.flat_map(|own| own.region.into_iter().chain(own.regions.into_keys())).collect())
    }

    fn read(
        &self,
        document: &mut Document,
        part: &Part,
        seed: u64,
        notes: &mut Notes,
        progress: &dyn Progress,
    ) -> Result<Box<dyn Surveyed>> {
        let mut all = Analysed::default();
        let keys = survey_keys(document, part)?.into_iter().zip(Keys::of_project(document, part)?);
        for (&number, (survey, own)) in part.numbers.iter().zip(keys) {
            let subject = say!(survey_number, number);
            let locate = document.at(subject.clone());
            let reading = &mut Reading { files: &mut document.files, notes, progress };
            let subject = (part.numbers.len() > 1).then_some(subject);
            let added = reading.about(subject.into(), |reading| {
                let analysis = own.analysis(&survey, seed, reading)?;
                all.add(analysis, &survey, Keys::STRATA_ARE_REGIONS, number, reading.notes)
            });
            // An error in a data file is already placed there.
            added.map_err(|error| if error.places().is_empty() { locate(error) } else { error })?;
        }
        Ok(Box::new(all))
    }
}

struct Section {
    analysis: Analysis,
    /// What its files' names end with.
    ending: String,
    years: Vec<Grouped>,
}

#[derive(Default)]
struct Analysed {
    sections: Vec<Section>,
}

impl Analysed {
    fn add(
        &mut self,
        mut analysis: Analysis,
        keys: &SurveyKeys,
        strata_are_regions: bool,
        number: usize,
        notes: &mut Notes,
    ) -> Result<()> {
        let is_ratio = |own: &Multiplier| same_heading(&own.name, PUPS_PER_ANIMAL);
        if analysis.measure == Measure::Pups && analysis.multipliers.iter().any(is_ratio) {
            analysis.measure = Measure::Animals;
        }
        let mut label = analysis.period().replace('–', "-");
        if self.sections.iter().any(|other| other.analysis.period() == analysis.period()) {
            label += &format!("-survey-{number}");
        }
        let is_alike = self.sections.iter().all(|other| other.analysis.measure == analysis.measure);
        ensure!(is_alike, strata_mixed_measures)?;
        let years = Grouping { keys, strata_are_regions, label: &label }.group(&analysis, notes)?;
        self.sections.push(Section { analysis, ending: format!("-{label}"), years });
        Ok(())
    }

    fn years(&self) -> impl Iterator<Item = &Grouped> {
        self.sections.iter().flat_map(|section| &section.years)
    }

    /// The latest first.
    fn shown(&self) -> impl Iterator<Item = &Section> {
        let mut sections: Vec<_> = self.sections.iter().collect();
        sections.sort_by_key(|own| own.analysis.years.map(|years| -years.last));
        sections.into_iter().take(MOST_SHOWN)
    }

    fn warn_of_changed_places(&self, notes: &mut Notes) {
        let mut areas: BTreeMap<&str, (f64, f64)> = BTreeMap::new();
        for (region, km2) in self.years().flat_map(|own| &own.areas_km2) {
            let (least, most) = areas.entry(region).or_insert((*km2, *km2));
            *least = least.min(*km2);
            *most = most.max(*km2);
        }
        for (region, (least, most)) in areas {
            if least < most * (1.0 - AREA_CHANGE) {
                let least = significant(least);
                warn!(notes, strata_area_changes, region, least, most = significant(most));
            }
        }
        let regions = || self.years().flat_map(|own| &own.dated.result.regions);
        let newest = regions().map(|own| own.year).max();
        let older = Estimate::latest(regions()).into_iter().filter(|own| Some(own.year) < newest);
        let older = older.map(|own| format!("{} ({})", own.name, own.year));
        warn_of(older, notes, |regions| say!(strata_regions_carried, regions));
    }

    fn warn_of_changed_multipliers(&self, notes: &mut Notes) {
        let mut values: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
        for own in self.sections.iter().flat_map(|own| own.analysis.multipliers.named_by_user()) {
            let known = values.entry(&own.name).or_default();
            known.extend((own.cv > 0.0 && !known.contains(&own.value)).then_some(own.value));
        }
        for (name, values) in values.into_iter().filter(|(_, values)| values.len() > 1) {
            warn!(
                notes,
                strata_multiplier_varies,
                name,
                values = list(values.into_iter().map(significant))
            );
        }
    }
}

impl Surveyed for Analysed {
    fn estimate(&self, _change: Option<&Change>, _notes: &mut Notes) -> Result<Vec<Dated>> {
        // Patches that are estimated apart in one year are still one survey of the stock.
        let mut years: BTreeMap<i16, Vec<Estimate>> = BTreeMap::new();
        for Dated { year, result } in self.years().map(|own| &own.dated) {
            years.entry(*year).or_default().extend(result.regions.iter().cloned());
        }
        let dated =
            |(year, regions)| Ok(Dated { year, result: SurveyEstimate::from_regions(regions)? });
        years.into_iter().map(dated).collect()
    }

    fn measure(&self) -> Measure {
        self.sections.first().map_or(Measure::Animals, |own| own.analysis.measure)
    }

    fn by_age(&self) -> Vec<AgeIndex> {
        self.sections.iter().flat_map(|own| own.analysis.by_age.iter().cloned()).collect()
    }

    fn review(&self, notes: &mut Notes) -> Result<()> {
        self.warn_of_changed_places(notes);
        self.warn_of_changed_multipliers(notes);
        Ok(())
    }

    fn attach(&self, _: &[SurveyEstimate], page: &mut Page, maps: &mut GeoPackage) -> Result<()> {
        for Section { analysis, ending, .. } in &self.sections {
            page.attachments.extend(analysis.explained(ending).attachments);
            analysis.map.add_layers(&format!("-{}{ending}", analysis.name), maps);
        }
        Ok(())
    }

    fn show(&self, slot: Slot, _results: &[SurveyEstimate], page: &mut Page) -> Result<()> {
        match slot {
            Slot::Maps => {
                let mut figures =
                    self.shown().filter_map(|Section { analysis, ending, .. }| {
                        Some((
                            format!("{}-map{ending}", analysis.name),
                            analysis.map.figure(&analysis.period())?,
                        ))
                    });
                page.heading(say!(strata_heading_map));
                match figures.next() {
                    Some((name, figure)) => page.figure(&name, figure),
                    None => page.text(say!(strata_no_map)),
                }
                figures.for_each(|(name, figure)| page.figure(&name, figure));
            }
            Slot::Corrections => {
                for Section { analysis, ending, .. } in self.shown() {
                    page.heading(say!(
                        strata_heading_of,
                        title = &analysis.title,
                        period = analysis.period()
                    ));
                    analysis.show_strata(page);
                    page.blocks.extend(analysis.explained(ending).blocks);
                }
                if self.sections.len() > MOST_SHOWN {
                    page.text(say!(strata_earlier_not_shown));
                }
            }
            Slot::Studies | Slot::Settings => {}
        }
        Ok(())
    }
}
