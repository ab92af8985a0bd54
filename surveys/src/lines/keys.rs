//! What the user says of lines, tracks and logs. docs/effort.md describes each key.

use std::collections::BTreeMap;
use std::path::PathBuf;

use littoral_gis::{LayerOptions, TrackOptions};
use littoral_messages::Result;
use littoral_tables::keys::PathOr;
use serde::Deserialize;

use crate::shore::time_zone;

/// Where a survey's effort comes from, and how its sightings were measured.
#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct LineKeys {
    /// Track files, or folders of them.
    pub tracks: Option<PathOr<Vec<PathBuf>>>,
    /// A layer of lines: the effort itself or, beside tracks, the plan.
    pub lines: Option<PathBuf>,
    /// Tables of the times at which effort went on and off.
    pub log: Option<PathOr<Vec<PathBuf>>>,
    /// The field that names each line.
    pub transect_field: Option<String>,
    /// How far a track may stray from its planned line, in metres. The default is 500.
    pub corridor: Option<f64>,
    /// What gives a sighting's distance, where its table has several.
    pub distance_from: Option<DistanceFrom>,
    /// What angles are measured from. The default is the horizontal.
    pub angles_from: Option<AnglesFrom>,
    /// The observers' height with its unit, such as `600 ft`, for sightings that give none.
    pub height: Option<String>,
    /// Fixes more seconds apart are never joined.
    pub max_gap: Option<f64>,
    /// A fix that could only be reached at more metres a second is dropped.
    pub max_speed: Option<f64>,
    /// The zone of times that name none.
    pub time_zone: Option<String>,
    /// The same for the log and the sightings, if it differs from that of the tracks.
    pub log_time_zone: Option<String>,
    /// `dmy` or `mdy`.
    pub date_order: Option<String>,
    /// The log's own headings.
    #[serde(default)]
    pub log_columns: BTreeMap<String, String>,
    /// The tracks' own headings, or their columns' numbers.
    #[serde(default)]
    pub track_columns: BTreeMap<String, String>,
}

/// What an angle of 0° points at.
#[derive(Clone, Copy, Debug, Deserialize, schemars::JsonSchema, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum AnglesFrom {
    /// Straight out, as on a clinometer.
    Horizontal,
    /// Straight down.
    Vertical,
}

/// What gives a sighting's distance from the line.
#[derive(Clone, Copy, Debug, Deserialize, schemars::JsonSchema, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DistanceFrom {
    /// A column of distances.
    Distance,
    /// An angle and a height.
    Angle,
    /// The animal's position.
    Position,
}

impl LineKeys {
    /// Its fields.
    pub(crate) const NAMES: &[&str] = &[
        "tracks",
        "lines",
        "log",
        "transect_field",
        "corridor",
        "distance_from",
        "angles_from",
        "height",
        "max_gap",
        "max_speed",
        "time_zone",
        "log_time_zone",
        "date_order",
        "log_columns",
        "track_columns",
    ];

    /// Whether it names tracks or lines.
    pub fn is_given(&self) -> bool {
        self.tracks.is_some() || self.lines.is_some()
    }

    pub(super) fn logs(&self) -> &[PathBuf] {
        self.log.as_ref().map_or(&[], |PathOr(paths)| paths)
    }

    pub(super) fn track_options(&self, layers: &LayerOptions) -> Result<TrackOptions> {
        let mut options = TrackOptions::default();
        options.max_gap_s = self.max_gap.unwrap_or(options.max_gap_s);
        options.max_speed_m_per_s = self.max_speed.unwrap_or(options.max_speed_m_per_s);
        options.time_zone = self.time_zone.as_deref().map(time_zone).transpose()?;
        options.date_order = self.date_order.as_deref().map(str::parse).transpose()?;
        options.columns = self.track_columns.clone().into();
        options.layers = layers.clone();
        options.keep_times = true;
        Ok(options)
    }
}
