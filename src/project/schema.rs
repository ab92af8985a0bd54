use littoral_models::Common;
use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::{Value, json};

use super::keys::ProjectKeys;
use super::options::Options;

/// The JSON Schema of every kind of project file, from the types that read them.
pub fn schema(options: &Options) -> String {
    let generator = &mut SchemaSettings::draft07().into_generator();
    let common = Common::json_schema(generator).to_value();
    let mut kinds = Vec::new();
    for kind in &options.stock_kinds {
        let mut own = with_keys((kind.schema)(generator).to_value(), &common);
        own["properties"]["model"] = json!({ "const": kind.name });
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
