//! The model as a file describes it. docs/catch-at-age.md explains each key.
#![allow(missing_docs, reason = "each field is the key of the same name in the manual")]

use std::collections::BTreeMap;

use littoral_tables::keys::{FromPath, PathOr};
use serde::{Deserialize, Deserializer};

pub use super::source_keys::{
    Availability, Composition, Consumption, Errors, Index, Inshore, Landings, Measure, Ratio,
    Series, Span, Spans, Survey, TableFile, Tags,
};

#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Spec {
    pub years: [i16; 2],
    pub ages: [u16; 2],
    #[serde(default)]
    pub plus_group: bool,
    pub mean_from_age: Option<u16>,
    pub weights: TableFile,
    pub catch_weights: Option<TableFile>,
    pub maturity: TableFile,
    #[serde(default)]
    pub fishing: Fishing,
    #[serde(default, deserialize_with = "path_or")]
    #[schemars(with = "PathOr<Mortality>")]
    pub mortality: Mortality,
    #[serde(default)]
    pub series: BTreeMap<String, Series>,
    #[serde(default)]
    pub covariates: BTreeMap<String, Ratio>,
    pub consumption: Option<Consumption>,
    pub landings: Option<Landings>,
    #[serde(default, deserialize_with = "optional_path_or")]
    #[schemars(with = "Option<PathOr<Composition>>")]
    pub catch_at_age: Option<Composition>,
    #[serde(default)]
    pub surveys: BTreeMap<String, Survey>,
    #[serde(default)]
    pub indices: BTreeMap<String, Index>,
    pub inshore: Option<Inshore>,
    pub tags: Option<Tags>,
    #[serde(default)]
    pub start: BTreeMap<String, f64>,
    #[serde(default)]
    pub fixed: BTreeMap<String, f64>,
    #[serde(default)]
    pub recruitment: Recruitment,
    #[serde(default)]
    pub numbers: Numbers,
    pub spawning_time: Option<f64>,
    pub before_spawning: Option<BeforeSpawning>,
    pub spawning_weights: Option<TableFile>,
}

/// A section, or just the path of its table.
fn path_or<'de, D: Deserializer<'de>, T: Deserialize<'de> + FromPath>(
    deserializer: D,
) -> Result<T, D::Error> {
    PathOr::deserialize(deserializer).map(|PathOr(section)| section)
}

fn optional_path_or<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<Composition>, D::Error> {
    path_or(deserializer).map(Some)
}

#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Recruitment {
    pub form: RecruitmentForm,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum RecruitmentForm {
    #[default]
    BevertonHolt,
    Ricker,
    Mean,
    RandomWalk,
}

#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Numbers {
    pub process_error: bool,
    pub sd_groups: Option<Vec<u16>>,
}

#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BeforeSpawning {
    pub fishing: Share,
    pub natural: Share,
}

#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(untagged, expecting = "a share from 0 to 1, or a table's path")]
#[non_exhaustive]
pub enum Share {
    Constant(f64),
    Table(TableFile),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FishingForm {
    #[default]
    Autoregressive,
    RandomWalk,
    Separable,
}

#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Fishing {
    pub groups: Option<Vec<u16>>,
    #[serde(default)]
    pub form: FishingForm,
    #[serde(default)]
    pub tied: Vec<Span<u16>>,
    pub mean_ages: Option<Span<u16>>,
}

#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Mortality {
    pub allometric: bool,
    pub shifts: Vec<i16>,
    pub field_groups: Vec<u16>,
    pub table: Option<TableFile>,
    pub file: Option<TableFile>,
    pub columns: BTreeMap<String, String>,
}
