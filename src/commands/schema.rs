//! `schema` and `completions`: what editors and shells need.

use clap::CommandFactory;
use littoral_messages::Result;
use littoral_models::catch_at_age::spec::Spec;
use littoral_tables::Sheet;
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Value, json};

use crate::job::Job;
use crate::project::ProjectFile;
use crate::stocks::{ages, cohorts, keys, stages, surplus};

#[derive(clap::Args)]
pub struct CompletionArgs {
    shell: clap_complete::Shell,
}

pub fn completions(args: &CompletionArgs, job: &mut Job) -> Result<Sheet> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "littoral", &mut script);
    Ok(job.prints(String::from_utf8_lossy(&script).into()))
}

pub fn schema(job: &mut Job) -> Result<Sheet> {
    Ok(job.prints(project_files()))
}

fn of<T: JsonSchema>(generator: &mut SchemaGenerator) -> Value {
    T::json_schema(generator).to_value()
}

/// The JSON Schema of every kind of project file, from the types that read them.
pub fn project_files() -> String {
    let generator = &mut SchemaSettings::draft07().into_generator();
    let common = of::<keys::Common>(generator);
    let models = [
        ("surplus-production", vec![of::<surplus::Keys>(generator)]),
        ("age-hazards", vec![of::<ages::keys::Keys>(generator)]),
        ("stage-hazards", vec![of::<stages::keys::Keys>(generator)]),
        ("catch-at-age", vec![of::<Spec>(generator), of::<cohorts::AdviceKeys>(generator)]),
    ];
    let mut kinds = vec![of::<ProjectFile>(generator)];
    for (name, parts) in models {
        let mut kind = parts[0].clone();
        for (key, schema) in parts[1..]
            .iter()
            .chain([&common])
            .filter_map(|part| part["properties"].as_object())
            .flatten()
        {
            kind["properties"][key] = schema.clone();
        }
        kind["properties"]["model"] = json!({ "const": name });
        kinds.push(kind);
    }
    // A file that extends another may leave out any key.
    kinds.push(json!({ "type": "object", "required": ["extends"], "properties": { "extends": { "type": "string" } } }));
    let definitions = generator.take_definitions(true);
    format!(
        "{:#}\n",
        json!({ "$schema": "http://json-schema.org/draft-07/schema#", "title": "A littoral project or model file", "anyOf": kinds, "definitions": definitions })
    )
}
