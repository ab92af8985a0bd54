//! The keys of a survey project. docs/project-files.md describes each.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;

use super::haulout::HauloutKeys;
use super::keys::{FromPath, PathOr, Years};
use super::period::{Dates, Period, SeasonStart};
use super::routes::RouteKeys;
use super::trends::TrendKeys;

pub type Paths = PathOr<Vec<PathBuf>>;

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ProjectFile {
    pub title: Option<String>,
    pub description: Option<String>,
    #[serde(default)]
    pub uncertainty: Uncertainty,
    #[serde(default)]
    pub geography: Geography,
    #[serde(default)]
    pub tracks: Tracks,
    #[serde(default)]
    pub reconstruction: RouteKeys,
    pub counts: Option<Counts>,
    pub survey: Vec<Survey>,
    pub pups: Option<Pups>,
    pub readers: Option<PathOr<TableFile>>,
    pub trend: Option<TrendKeys>,
    #[serde(default)]
    pub sensitivity: Sensitivity,
    pub model: Option<crate::stocks::link::Keys>,
    pub pbr: Pbr,
    #[serde(default)]
    pub regions: BTreeMap<String, Region>,
}

/// Which errors the intervals hold.
#[derive(Clone, Copy, Default, Deserialize, schemars::JsonSchema, PartialEq, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Uncertainty {
    /// Every error that is known
    #[default]
    Full,
    /// The convention of the source papers, which is too narrow
    Partial,
}

#[derive(Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Geography {
    pub shoreline: Option<PathBuf>,
    pub land: Option<PathBuf>,
    pub layer: Option<String>,
    pub areas: Option<PathBuf>,
    pub area_field: Option<String>,
    pub exclude: Option<PathBuf>,
    pub crs: Option<String>,
    pub swath: Option<f64>,
    pub only: Option<Vec<String>>,
}

#[derive(Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Tracks {
    pub max_gap: Option<f64>,
    pub max_speed: Option<f64>,
    pub time_zone: Option<String>,
    pub date_order: Option<String>,
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Counts {
    pub file: PathBuf,
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    #[serde(default)]
    pub repeats: Repeats,
    pub date_order: Option<String>,
    pub unflown: Option<Unflown>,
}

#[derive(Clone, Copy, Deserialize, schemars::JsonSchema, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Unflown {
    Density,
    History,
}

#[derive(Clone, Copy, Default, Deserialize, schemars::JsonSchema, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Repeats {
    #[default]
    Mean,
    Sum,
}

/// A table, and the user's headings for its columns.
#[derive(Clone, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct TableFile {
    pub file: PathBuf,
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
}

impl FromPath for TableFile {
    fn from_path(file: PathBuf) -> Self {
        Self { file, columns: BTreeMap::new() }
    }
}

#[derive(Clone, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Survey {
    pub years: Option<Years>,
    pub dates: Option<Dates>,
    pub season_starts: Option<SeasonStart>,
    /// What the three above come to, once they are checked.
    #[serde(skip)]
    pub period: Period,
    #[serde(default)]
    pub each_year: bool,
    pub tracks: Option<Paths>,
    pub effort: Option<PathOr<TableFile>>,
    #[serde(default)]
    pub reconstruct: bool,
    pub order_like: Option<Paths>,
    pub follow: Option<Paths>,
    pub anchors: Option<PathOr<TableFile>>,
    pub abundance: Option<PathOr<TableFile>>,
    pub haulout: Option<HauloutKeys>,
    pub complete_repeats: Option<std::num::NonZeroU32>,
    pub only: Option<Vec<String>>,
    #[serde(default)]
    pub leave_out: Vec<String>,
    #[serde(default)]
    pub assigned_seals_per_km: BTreeMap<String, f64>,
    #[serde(default)]
    pub kind: BTreeMap<String, String>,
}

impl Survey {
    pub fn settle_period(&mut self) -> littoral_messages::Result<()> {
        let refuse = |cause, remedy| Err(littoral_messages::Error::new(cause, remedy));
        self.period = Period::new(self.years, self.dates, self.season_starts)?;
        if self.season_starts.is_some() && !self.each_year {
            return refuse(
                "has `season_starts` without `each_year`",
                "add `each_year = true`, or give one season as `dates`",
            );
        }
        let spans_new_year = self.period.calendar_years().len() > 1;
        if self.each_year && self.dates.is_some() && self.season_starts.is_none() && spans_new_year
        {
            return refuse(
                "has `dates` and `each_year`, but does not say where one season ends",
                "add `season_starts`, such as \"07-01\" or \"01-01\"",
            );
        }
        Ok(())
    }

    /// The name of its haul-out study, if it has one.
    pub fn study(&self) -> Option<String> {
        Some(self.haulout.as_ref()?.name.as_ref()?.trim().to_owned())
    }

    /// Whether it has a key that only a reconstruction uses.
    pub fn has_route_keys(&self) -> bool {
        self.order_like.is_some() || self.follow.is_some() || self.anchors.is_some()
    }
}

#[derive(Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Sensitivity {
    pub density: Option<f64>,
    pub haulout: Option<HauloutKeys>,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Pups {
    pub peak_day: f64,
    pub sd_days: f64,
    pub unborn: f64,
}

#[derive(Clone, Copy, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Pbr {
    pub r_max: f64,
    pub recovery_factor: f64,
    stale_after: Option<u16>,
}

impl Pbr {
    /// The years after which a last survey is too old to advise on. Eight is the usual limit.
    pub fn stale_after(keys: Option<Self>) -> u16 {
        keys.and_then(|keys| keys.stale_after).unwrap_or(8)
    }
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Region {
    pub recovery_factor: Option<f64>,
    pub peak_day: Option<f64>,
    pub status: Option<String>,
}

impl ProjectFile {
    /// The places that it names. Their spelling here is the one that the results use.
    pub fn place_names(&self) -> impl Iterator<Item = &String> {
        let in_surveys = self.survey.iter().flat_map(|survey| {
            survey
                .only
                .iter()
                .flatten()
                .chain(&survey.leave_out)
                .chain(survey.kind.keys())
                .chain(survey.assigned_seals_per_km.keys())
        });
        let in_trend = self.trend.iter().flat_map(|trend| trend.k_by_region.keys());
        let in_model = self.model.iter().flat_map(|model| model.place_names());
        self.regions
            .keys()
            .chain(self.geography.only.iter().flatten())
            .chain(in_surveys)
            .chain(in_trend)
            .chain(in_model)
    }
}
