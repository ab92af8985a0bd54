use littoral_models::surplus_production::LinkKeys;
use littoral_models::{Common, Pbr, TrendKeys};
use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::Deserialize;
use serde_json::{Value, json};

use super::open::Options;

/// The names of the fields of [`ProjectKeys`].
pub const KEYS: [&str; 5] = ["title", "description", "trend", "model", "pbr"];

/// The keys of a survey project that no survey method reads. docs/project-files.md describes each.
#[derive(Deserialize, JsonSchema)]
pub struct ProjectKeys {
    pub title: Option<String>,
    pub description: Option<String>,
    pub trend: Option<TrendKeys>,
    pub model: Option<LinkKeys>,
    pub pbr: Pbr,
}

impl ProjectKeys {
    /// The places that they name. Their spelling here is the one that the results use.
    pub fn place_names(&self) -> impl Iterator<Item = &String> {
        let in_trend = self.trend.iter().flat_map(|trend| trend.k_by_region.keys());
        in_trend.chain(self.model.iter().flat_map(|model| model.place_names()))
    }
}

/// The JSON Schema of every kind of project file, from the types that read them.
pub fn schema(options: &Options) -> String {
    let generator = &mut SchemaSettings::draft07().into_generator();
    let common = Common::json_schema(generator).to_value();
    let mut kinds = Vec::new();
    for kind in &options.stock_kinds {
        let mut own = with_keys((kind.schema)(generator).to_value(), &common);
        own["properties"]["model"] = json!({ "const": kind.name });
        own["properties"]["variants"] = json!({
        "description": "Other versions of the model, each a section of the keys that it changes.",
        "type": "object",
        "additionalProperties": { "type": "object" },
        });
        kinds.push(own);
    }
    let surveys = littoral_surveys::method::schema(&options.survey_methods, generator);
    let mut project = with_keys(surveys, &ProjectKeys::json_schema(generator).to_value());
    project["required"] = json!(["survey", "pbr"]);
    kinds.insert(0, project);
    // A file that extends another may leave out any key.
    let extends = json!({ "extends": { "type": "string" } });
    kinds.push(json!({ "type": "object", "required": ["extends"], "properties": extends }));
    let schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A littoral project or model file",
        "anyOf": kinds,
        "definitions": generator.take_definitions(true),
    });
    format!("{schema:#}\n")
}

fn with_keys(mut schema: Value, more: &Value) -> Value {
    for (key, own) in more["properties"].as_object().into_iter().flatten() {
        schema["properties"][key] = own.clone();
    }
    schema
}
