//! The keys of each source of data, which `spec` makes public.
#![allow(missing_docs, reason = "each field is the key of the same name in the manual")]

use std::collections::BTreeMap;
use std::path::PathBuf;

use littoral_messages::{Message, say};
use serde::Deserialize;

use crate::stocks::ByYear;

/// A table, and the user's headings for its columns.
#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(from = "FileForms")]
#[non_exhaustive]
pub struct TableFile {
    pub file: PathBuf,
    pub columns: BTreeMap<String, String>,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(untagged, deny_unknown_fields, expecting = "a path, or { file = \"…\", columns = { … } }")]
enum FileForms {
    Path(PathBuf),
    Table {
        file: PathBuf,
        #[serde(default)]
        columns: BTreeMap<String, String>,
    },
}

impl From<FileForms> for TableFile {
    fn from(form: FileForms) -> Self {
        match form {
            FileForms::Path(file) => Self { file, columns: BTreeMap::new() },
            FileForms::Table { file, columns } => Self { file, columns },
        }
    }
}

/// A latent series, such as a prey's biomass.
#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Series {
    pub table: Option<TableFile>,
    pub file: Option<TableFile>,
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    pub fit: Option<PathBuf>,
    pub quantity: Option<String>,
    pub log_sd: Option<f64>,
    pub multiplier: Option<ByYear>,
    #[serde(default)]
    pub lead: i8,
    #[serde(default)]
    pub sum_rows: bool,
}

/// A covariate of natural mortality: the log of one series, or of its ratio to another.
#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Ratio {
    pub of: String,
    pub over: Option<String>,
    #[serde(default)]
    pub over_lag: u8,
    pub from: Option<i16>,
    pub groups: Option<Vec<u16>>,
    pub through_age: Option<u16>,
    #[serde(default)]
    pub centre: bool,
}

#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Consumption {
    #[serde(default)]
    #[schemars(with = "Option<TableFile>")]
    pub table: TableFile,
    pub file: Option<TableFile>,
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    pub bounds: [f64; 2],
    pub log_sd: f64,
    pub through_age: u16,
    pub field_from: Option<i16>,
    pub time: f64,
    pub diet: Option<TableFile>,
}

#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Landings {
    #[serde(default)]
    #[schemars(with = "Option<TableFile>")]
    pub table: TableFile,
    pub file: Option<TableFile>,
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    pub multiplier: Option<f64>,
    pub log_sd: f64,
}

#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Composition {
    #[serde(default)]
    #[schemars(with = "Option<TableFile>")]
    pub table: TableFile,
    pub file: Option<TableFile>,
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    pub sd_groups: Option<Vec<u16>>,
    pub errors: Option<Errors>,
    pub totals: Option<TableFile>,
    pub multiplier_years: Option<Spans>,
    #[serde(default)]
    pub one_multiplier: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Errors {
    Ratios,
    Lognormal,
    Multinomial,
}

/// A first and a last. A plain array would let a third be ignored.
#[derive(Clone, Copy, Debug, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "Vec<T>")]
#[non_exhaustive]
pub struct Span<T: Copy> {
    pub ends: [T; 2],
}

impl<T: Copy> TryFrom<Vec<T>> for Span<T> {
    type Error = Message;

    fn try_from(ends: Vec<T>) -> Result<Self, Message> {
        ends.try_into().map(|ends| Self { ends }).map_err(|_| say!(cohorts_first_and_last))
    }
}

#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(untagged, expecting = "[first, last], or a list of such pairs")]
#[non_exhaustive]
pub enum Spans {
    One(Span<i16>),
    Several(Vec<Span<i16>>),
}

#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Survey {
    #[serde(default)]
    #[schemars(with = "Option<TableFile>")]
    pub table: TableFile,
    pub file: Option<TableFile>,
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    pub time: f64,
    #[serde(default, deserialize_with = "littoral_tables::keys::optional_pair")]
    pub ages: Option<[u16; 2]>,
    pub q_groups: Option<Vec<u16>>,
    pub sd_groups: Option<Vec<u16>>,
    pub detection_limit: Option<f64>,
    #[serde(default)]
    pub year_effects: bool,
    #[serde(default)]
    pub q_field: bool,
    #[serde(default)]
    pub repeats: bool,
    #[serde(default)]
    pub offshore: bool,
    pub availability: Option<Availability>,
    #[serde(default)]
    pub plus_group: bool,
    pub errors: Option<Errors>,
    pub totals: Option<TableFile>,
    pub of: Option<Measure>,
    pub weights: Option<TableFile>,
    #[serde(default)]
    pub extra_sd: bool,
}

#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Availability {
    pub years: [i16; 2],
    pub groups: Vec<u16>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Measure {
    #[default]
    Numbers,
    Biomass,
    Ssb,
}

#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Index {
    #[serde(default)]
    #[schemars(with = "Option<TableFile>")]
    pub table: TableFile,
    pub file: Option<TableFile>,
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    pub region: Option<String>,
    pub time: f64,
    #[serde(default, deserialize_with = "littoral_tables::keys::optional_pair")]
    pub ages: Option<[u16; 2]>,
    #[serde(default)]
    pub of: Measure,
    #[serde(default)]
    pub extra_sd: bool,
}

#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Inshore {
    pub years: [i16; 2],
    pub groups: Vec<u16>,
    pub biomass: Option<TableFile>,
    pub log_sd: f64,
    pub time: f64,
    pub ages: Option<TableFile>,
}

#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Tags {
    pub releases: TableFile,
    pub returns: TableFile,
    pub reporting_rate: ByYear,
    pub loss: f64,
    pub tagging_mortality: f64,
    #[serde(default)]
    pub shifts: Vec<i16>,
}
