//! The keys of a survey of strips.

use std::str::FromStr;

use littoral_messages::{Error, Result, ensure, error, suggest};
use serde::Deserialize;

use super::staging::BirthKeys;
use crate::strata::{EncounterVariance, written};

/// The keys of a `[[survey]]` with `method = "strip"`, beside those of every survey of strata.
#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct StripKeys {
    /// The metres from one transect to the next.
    pub spacing: Option<f64>,
    /// The whole width of a visual strip, both sides together, in metres.
    pub width: Option<f64>,
    /// What a row of the table is. The default is a photograph if there is a camera, or else a transect.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "Option<String>")]
    pub rows: Option<RowKind>,
    /// The camera's, in millimetres.
    pub focal_length: Option<f64>,
    /// The camera's, as `ACROSSxALONG` in millimetres.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "serde_json::Value")]
    pub sensor: Option<Sensor>,
    /// The camera's metres above the surface, for photographs that have no height of their own.
    pub height: Option<f64>,
    /// How an animal on two photographs was counted.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "Option<String>")]
    pub overlap: Option<Overlap>,
    /// Whether a blank count means that none was seen.
    #[serde(default)]
    pub blank_is_zero: bool,
    /// Whether to correct each `reader` by the `agreed` counts.
    #[serde(default)]
    pub correct_readers: bool,
    /// The variance among transects, where strata's areas scale the counts.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "Option<String>")]
    pub variance: Option<EncounterVariance>,
    /// Whether the counts are of pups. `births` implies it.
    #[serde(default)]
    pub pups: bool,
    /// The correction for pups that were unborn or gone on the day.
    pub births: Option<BirthKeys>,
}

/// What a row of the table stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RowKind {
    /// A whole transect.
    Transects,
    /// A part of one, whose counts, lengths and areas add up.
    Segments,
    /// A photograph. A length on its row is that of its whole transect.
    Photographs,
}

/// How an animal on two photographs was counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overlap {
    /// On each, so the frames' areas are summed.
    Each,
    /// On one, so the area is that of their union.
    Once,
}

/// The sides of a camera's sensor or film. It is written `ACROSSxALONG`, in millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sensor {
    pub(super) across_mm: f64,
    pub(super) along_mm: f64,
}

fn choice<T: Copy>(word: &str, choices: &[(&str, T)]) -> Result<T> {
    let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    found.map(|&(_, own)| own).ok_or_else(|| {
        let names = choices.iter().map(|&(name, _)| name);
        error!(strata_unknown_word, word).with_remedy(suggest(word, names))
    })
}

impl FromStr for RowKind {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        let choices = [
            ("transects", Self::Transects),
            ("segments", Self::Segments),
            ("photographs", Self::Photographs),
        ];
        choice(word, &choices)
    }
}

impl FromStr for Overlap {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        choice(word, &[("each", Self::Each), ("once", Self::Once)])
    }
}

impl FromStr for Sensor {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let side = |own: &str| own.trim().parse().ok().filter(|mm| (1.0..=1000.0).contains(mm));
        match text.split(['x', 'X', '×', ',']).map(side).collect::<Vec<_>>()[..] {
            [Some(across_mm), Some(along_mm)] => Ok(Self { across_mm, along_mm }),
            _ => Err(error!(strips_not_a_sensor, text)),
        }
    }
}

/// From a drone to a satellite would be too wide to catch a mistaken unit.
pub(super) fn is_height(metres: f64) -> bool {
    (5.0..=15_000.0).contains(&metres)
}

impl StripKeys {
    pub(super) fn row_kind(&self) -> RowKind {
        let by_default =
            if self.sensor.is_some() { RowKind::Photographs } else { RowKind::Transects };
        self.rows.unwrap_or(by_default)
    }

    /// Refuses values that are impossible, and keys that would have no effect.
    pub(super) fn check(&self) -> Result<()> {
        let is_positive = |metres: f64| metres > 0.0 && metres <= 1e6;
        let has_camera = self.sensor.is_some();
        let is_photographed = self.row_kind() == RowKind::Photographs;
        ensure!(self.spacing.is_none_or(is_positive), strips_bad_spacing)?;
        ensure!(self.width.is_none_or(is_positive), strips_bad_width)?;
        ensure!(has_camera == self.focal_length.is_some(), strips_half_a_camera)?;
        let is_lens = |mm: f64| (2.0..=3000.0).contains(&mm);
        ensure!(self.focal_length.is_none_or(is_lens), strips_bad_focal_length)?;
        ensure!(self.height.is_none_or(is_height), strips_bad_height)?;
        let needs_camera = self.height.is_some() || self.overlap == Some(Overlap::Once);
        ensure!(has_camera || !needs_camera, strips_needs_camera)?;
        ensure!(is_photographed || !has_camera, strips_camera_unused)?;
        ensure!(!is_photographed || self.width.is_none(), strips_width_of_photographs)
    }
}
