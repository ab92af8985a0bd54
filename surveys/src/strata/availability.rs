//! The share of diving animals that can be seen from above.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::str::FromStr;

use littoral_messages::numbers::fixed;
use littoral_messages::{Error, Notes, Result, ensure, error, note, say, suggest, warn};
use littoral_tables::{Column, Columns, Row};
use serde::Deserialize;

use super::headings::Headings;
use super::multiplier::Multiplier;
use super::written;
use crate::method::Reading;

const ROLES: [&str; 5] = ["animal", "surface_s", "dive_s", "depth_m", "share"];

/// The keys of `availability`: a table of tagged animals, or mean times.
#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AvailabilityKeys {
    /// Surveys that give the same name share its error. The default is `availability`.
    pub name: Option<String>,
    /// `animal`, with `surface_s` and `dive_s`, or `depth_m`, or `share`.
    pub file: Option<PathBuf>,
    /// The user's headings in it.
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    /// The depth to which an animal can be seen, in metres.
    pub visible_depth: Option<f64>,
    /// The time that an animal stays visible.
    #[serde(default, deserialize_with = "written::with_colons")]
    #[schemars(with = "serde_json::Value")]
    pub surface_time: Option<MeanTime>,
    /// The time that it stays out of sight.
    #[serde(default, deserialize_with = "written::with_colons")]
    #[schemars(with = "serde_json::Value")]
    pub dive_time: Option<MeanTime>,
    /// The seconds for which a point on the line is in view. A photograph has none.
    pub in_view: Option<f64>,
    /// How that time helps.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "Option<String>")]
    pub model: Option<Sighting>,
}

/// A mean in seconds, with its error. It is written `MEAN:CV[:DF]`.
#[derive(Clone, Debug, PartialEq)]
pub struct MeanTime(Multiplier);

impl FromStr for MeanTime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        format!("time={text}").parse().map(Self).map_err(|_| error!(availability_not_a_time, text))
    }
}

/// How the time in view adds to the chance of an animal being visible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sighting {
    /// Dives of exponential length (Laake et al. 1997).
    #[default]
    Laake,
    /// Dives all of one length (McLaren 1961).
    McLaren,
}

impl FromStr for Sighting {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        match word.to_ascii_lowercase().as_str() {
            "laake" => Ok(Self::Laake),
            "mclaren" => Ok(Self::McLaren),
            _ => {
                Err(error!(strata_unknown_word, word)
                    .with_remedy(suggest(word, ["laake", "mclaren"])))
            }
        }
    }
}

impl AvailabilityKeys {
    pub(crate) fn estimate(&self, reading: &mut Reading) -> Result<Multiplier> {
        let is_time = |seconds: f64| (0.0..=3600.0).contains(&seconds);
        ensure!(self.in_view.is_none_or(is_time), availability_bad_view)?;
        let (value, variance, df) = match (&self.file, &self.surface_time, &self.dive_time) {
            (Some(path), None, None) => {
                let columns = Columns::from(self.columns.clone());
                columns.check(&ROLES)?;
                let path = reading.files.input(path);
                let headings =
                    Headings::read(&path, &[&["animal", "DeployID"]], &columns, reading.notes)?;
                self.of_animals(&headings, reading.notes)
                    .map_err(|error| error.at(path.display()))?
            }
            (None, Some(MeanTime(surface)), Some(MeanTime(dive)))
                if self.visible_depth.is_none() =>
            {
                self.of_means(surface, dive)?
            }
            _ => return Err(error!(availability_forms)),
        };
        ensure!(value > 1e-4, availability_none)?;
        let name = self.name.clone().unwrap_or_else(|| "availability".into());
        let cv = variance.sqrt() / value;
        note!(
            reading.notes,
            availability_found,
            name = &name,
            value = fixed(value, 3),
            cv = fixed(cv, 3)
        );
        Ok(Multiplier { name, value, cv, df })
    }

    fn share(&self, surface_s: f64, dive_s: f64) -> Result<f64> {
        let in_view_s = self.in_view.unwrap_or(0.0);
        let gained_s = match self.model.unwrap_or_default() {
            Sighting::Laake if dive_s > 0.0 => -dive_s * (-in_view_s / dive_s).exp_m1(),
            Sighting::Laake => 0.0,
            Sighting::McLaren => {
                ensure!(in_view_s <= dive_s, availability_over_one).map(|()| in_view_s)?
            }
        };
        Ok((surface_s + gained_s) / (surface_s + dive_s))
    }

    /// The delta method, with the two means taken as independent.
    fn of_means(&self, surface: &Multiplier, dive: &Multiplier) -> Result<(f64, f64, f64)> {
        const STEP: f64 = 1e-6;
        let value = self.share(surface.value, dive.value)?;
        let part = |moved: f64, cv: f64| ((moved - value) / STEP * cv).powi(2);
        let of_surface = part(self.share(surface.value * (1.0 + STEP), dive.value)?, surface.cv);
        let of_dive = part(self.share(surface.value, dive.value * (1.0 + STEP))?, dive.cv);
        let variance = of_surface + of_dive;
        let noise = of_surface.powi(2) / surface.df + of_dive.powi(2) / dive.df;
        Ok((value, variance, if noise > 0.0 { variance * variance / noise } else { f64::INFINITY }))
    }

    /// Dives of one animal are not independent, so the error is that among animals.
    fn of_animals(&self, headings: &Headings, notes: &mut Notes) -> Result<(f64, f64, f64)> {
        let animal = headings.needed(&["animal", "DeployID"])?;
        let mut animals: BTreeMap<String, Vec<Row>> = BTreeMap::new();
        for row in headings.table.rows() {
            animals.entry(notes.spelling(row.text(animal)?)).or_default().push(row);
        }
        let depth =
            if self.visible_depth.is_some() { Some(headings.needed(&["depth_m"])?) } else { None };
        let times = headings.find(&["surface_s"])?.zip(headings.find(&["dive_s"])?);
        let share = headings.find(&["share"])?;
        let is_timed = depth.is_none() && times.is_some();
        ensure!(is_timed || self.in_view.is_none(), availability_view_needs_times)?;
        let mut blanks = 0;
        let mut shares = Vec::new();
        for rows in animals.values() {
            let mut mean = |column: Column, value: &dyn Fn(&Row) -> Result<f64>| {
                let filled = rows.iter().filter(|row| !row.is_missing(column));
                let values = filled.map(value).collect::<Result<Vec<_>>>()?;
                blanks += rows.len() - values.len();
                Ok::<_, Error>(values.iter().sum::<f64>() / values.len() as f64)
            };
            shares.push(match (depth.zip(self.visible_depth), times, share) {
                (Some((depth, visible_m)), ..) => mean(depth, &|row| match row.number(depth)? {
                    // A sensor at the surface drifts a little either way.
                    ..-3.0 => Err(row.refuse(depth, say!(availability_negative_depth))),
                    depth_m => Ok(f64::from(depth_m <= visible_m)),
                })?,
                (None, Some((surface, dive)), _) => {
                    let surface_s = mean(surface, &|row| row.amount(surface))?;
                    self.share(surface_s, mean(dive, &|row| row.amount(dive))?)?
                }
                (None, None, Some(share)) => mean(share, &|row| match row.amount(share)? {
                    own @ ..=1.0 => Ok(own),
                    _ => Err(row.refuse(share, say!(availability_not_a_share))),
                })?,
                (None, None, None) => return Err(error!(availability_columns)),
            });
        }
        shares.retain(|share| share.is_finite());
        if blanks > 0 {
            warn!(notes, availability_blanks, file = headings.table.name(), blanks);
        }
        ensure!(shares.len() > 1, availability_one_animal)?;
        let count = shares.len() as f64;
        let mean = shares.iter().sum::<f64>() / count;
        let squares: f64 = shares.iter().map(|share| (share - mean).powi(2)).sum();
        Ok((mean, squares / (count * (count - 1.0)), count - 1.0))
    }
}
