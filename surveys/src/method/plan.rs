//! Sharing a project file out among its survey methods.

use std::collections::BTreeMap;

use littoral_messages::{Notes, Progress, Result, error, say, suggest};
use littoral_tables::keys::Document;
use schemars::{JsonSchema, SchemaGenerator};
use serde::Deserialize;
use serde_json::{Value, json};

use super::seam::{Part, Region, SurveyMethod};
use super::surveys::Surveys;

/// The keys that no one method owns.
#[derive(Deserialize, JsonSchema)]
struct Common {
    #[serde(default)]
    uncertainty: Uncertainty,
    #[serde(default)]
    regions: BTreeMap<String, Region>,
    #[serde(default)]
    #[schemars(skip)]
    survey: Vec<Choice>,
}

const COMMON_KEYS: [&str; 2] = ["uncertainty", "regions"];

/// Which errors the intervals hold.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Uncertainty {
    /// Every error that is known
    #[default]
    Full,
    /// The convention of the source papers, which is too narrow
    Partial,
}

#[derive(Deserialize)]
#[serde(expecting = "a [[survey]] section")]
struct Choice {
    method: Option<String>,
}

/// A project's survey keys, checked, before any file that they name is opened.
pub struct Plan<'a> {
    /// Which errors the intervals hold.
    pub uncertainty: crate::Uncertainty,
    /// The regions that have keys of their own.
    pub regions: BTreeMap<String, Region>,
    parts: Vec<(&'a dyn SurveyMethod, Part)>,
    place_names: Vec<String>,
}

impl<'a> Plan<'a> {
    /// Refuses any top-level key that is not of a method in use, nor read `elsewhere`. A survey
    /// that names no method has the first of `methods`.
    pub fn new(
        document: &Document,
        methods: &[&'a dyn SurveyMethod],
        elsewhere: &[&'static str],
    ) -> Result<Self> {
        let Common { uncertainty, regions, survey } = document.keys(&[])?;
        let uncertainty = match uncertainty {
            Uncertainty::Full => crate::Uncertainty::Full,
            Uncertainty::Partial => crate::Uncertainty::Partial,
        };
        let mut numbers: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (number, choice) in (1..).zip(&survey) {
            let index = choice.among(methods).map_err(document.at(say!(survey_number, number)))?;
            numbers.entry(index).or_default().push(number);
        }
        let in_use =
            |index: usize| numbers.contains_key(&index) || (survey.is_empty() && index == 0);
        let used = || methods.iter().copied().enumerate().filter(|(index, _)| in_use(*index));

        let mut known = [elsewhere, &COMMON_KEYS].concat();
        for key in used().flat_map(|(_, method)| method.keys()) {
            if !known.contains(key) {
                known.push(key);
            }
        }
        document.refuse_unknown_keys(&known)?;

        let mut parts = Vec::new();
        let mut place_names: Vec<_> = regions.keys().cloned().collect();
        for (index, method) in used() {
            let part = Part {
                uncertainty,
                regions: regions.clone(),
                numbers: numbers.get(&index).cloned().unwrap_or_default(),
                own_keys: method.keys(),
            };
            // With no survey, reading says so, after any fault in the keys that are there.
            if !survey.is_empty() {
                place_names.extend(method.place_names(document, &part)?);
            }
            parts.push((method, part));
        }
        Ok(Self { uncertainty, regions, parts, place_names })
    }

    /// Reads every survey. The results spell places as the project file does, so `other_places`
    /// are those named by the keys that are read elsewhere.
    pub fn read<'n>(
        &self,
        document: &mut Document,
        other_places: impl IntoIterator<Item = &'n String>,
        seed: u64,
        notes: &mut Notes,
        progress: &dyn Progress,
    ) -> Result<Surveys> {
        self.place_names.iter().for_each(|name| _ = notes.spelling(name));
        other_places.into_iter().for_each(|name| _ = notes.spelling(name));
        let parts = self.parts.iter();
        let read = parts.map(|(method, part)| method.read(document, part, seed, notes, progress));
        let methods = self.parts.iter().map(|(method, _)| method.name()).collect();
        Ok(Surveys { by_method: read.collect::<Result<_>>()?, methods })
    }
}

impl Choice {
    fn among(&self, methods: &[&dyn SurveyMethod]) -> Result<usize> {
        let Some(name) = &self.method else { return Ok(0) };
        let names = || methods.iter().map(|method| method.name());
        let unknown = || error!(unknown_method, name).with_remedy(suggest(name, names()));
        names().position(|own| own == name).ok_or_else(unknown)
    }
}

/// The JSON Schema of the keys that a [`Plan`] reads, as an object that allows no others.
pub fn schema(methods: &[&dyn SurveyMethod], generator: &mut SchemaGenerator) -> Value {
    let mut properties = Common::json_schema(generator).to_value()["properties"].clone();
    let mut surveys = Vec::new();
    for method in methods {
        let own = method.schema(generator).to_value();
        surveys.push(own["properties"]["survey"]["items"].clone());
        for (key, schema) in own["properties"].as_object().into_iter().flatten() {
            properties[key] = schema.clone();
        }
    }
    properties["survey"] = json!({ "type": "array", "items": { "anyOf": surveys } });
    json!({
        "type": "object",
        "additionalProperties": false,
        "required": ["survey"],
        "properties": properties,
    })
}
