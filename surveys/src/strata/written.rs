//! For `deserialize_with`: keys that are written as their flags are, or as lists.

use std::str::FromStr;

use littoral_messages::Error;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use toml::Value;

fn text_of(value: &Value, between: &str) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => {
            items.iter().map(|item| text_of(item, between)).collect::<Vec<_>>().join(between)
        }
        other => other.to_string(),
    }
}

fn parsed<'de, D: Deserializer<'de>, T: FromStr<Err = Error>>(text: &str) -> Result<T, D::Error> {
    let explained = |error: Error| format!("{}: {}", error.problem(), error.remedy());
    text.trim().parse().map_err(|error| D::Error::custom(explained(error)))
}

/// One value, whose parts may be a list in place of text with commas.
pub fn with_commas<'de, D, T>(deserializer: D) -> Result<Option<T>, D::Error>
where
    D: Deserializer<'de>,
    T: FromStr<Err = Error>,
{
    parsed::<D, T>(&text_of(&Value::deserialize(deserializer)?, ",")).map(Some)
}

/// One value, whose parts may be a list in place of text with colons.
pub fn with_colons<'de, D, T>(deserializer: D) -> Result<Option<T>, D::Error>
where
    D: Deserializer<'de>,
    T: FromStr<Err = Error>,
{
    parsed::<D, T>(&text_of(&Value::deserialize(deserializer)?, ":")).map(Some)
}

/// Several values: a list, text with commas, or a table, which stands for `NAME=VALUE` pairs.
pub fn each<'de, D, T>(deserializer: D) -> Result<Vec<T>, D::Error>
where
    D: Deserializer<'de>,
    T: FromStr<Err = Error>,
{
    let texts: Vec<String> = match Value::deserialize(deserializer)? {
        Value::Array(items) => items.iter().map(|item| text_of(item, ":")).collect(),
        Value::Table(pairs) => {
            pairs.iter().map(|(name, value)| format!("{name}={}", text_of(value, ":"))).collect()
        }
        other => text_of(&other, ":").split(',').map(str::to_owned).collect(),
    };
    texts.iter().map(|text| parsed::<D, T>(text)).collect()
}
