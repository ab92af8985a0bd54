//! A survey's effort: measured from its tracks, or read from a table.

use littoral_gis::{Coast, Coord, Track, TrackOptions, legs_in_years};
use littoral_messages::{Error, Progress, Result};
use littoral_surveys::{Effort, read_effort};

use super::geography::{
    Layers, SWATH_M, check_tracks_reach, effort_of, layer_options, load_tracks, time_zone,
};
use super::keys::PathOr;
use super::{Project, file};
use crate::job::Job;

/// What is known of where a survey flew.
#[derive(Default)]
pub struct Flights {
    pub effort: Vec<Effort>,
    pub tracks: Vec<Track>,
    /// The lines that the effort was measured from. None if it came from a table.
    pub lines: Vec<Vec<Coord>>,
}

impl Project {
    pub fn swath_m(&self) -> f64 {
        self.file.geography.swath.unwrap_or(SWATH_M)
    }

    /// The longest gap in seconds, and the top speed in metres a second.
    pub fn cleaning_limits(&self) -> (f64, f64) {
        let (keys, usual) = (&self.file.tracks, TrackOptions::default());
        (keys.max_gap.unwrap_or(usual.max_gap_s), keys.max_speed.unwrap_or(usual.max_speed_m_per_s))
    }

    pub(super) fn coast(&self, job: &mut Job) -> Result<Option<Coast>> {
        let geography = &self.file.geography;
        let (shoreline, areas) = match (&geography.shoreline, &geography.areas) {
            (Some(shoreline), Some(areas)) => (self.resolve(shoreline), self.resolve(areas)),
            (None, None) if geography.exclude.is_none() => return Ok(None),
            _ => {
                return Err(self.at("[geography]")(Error::new(
                    "needs both `shoreline` and `areas`",
                    "add what is missing",
                )));
            }
        };
        let layers = Layers {
            shoreline,
            areas,
            area_field: geography.area_field.clone().unwrap_or_else(|| "subregion".into()),
            exclude: geography.exclude.as_ref().map(|path| self.resolve(path)),
            options: layer_options(geography.crs.as_deref()).map_err(self.at("[geography]"))?,
        };
        layers.load(job).map(Some)
    }

    fn load_tracks(&self, paths: &file::Paths, year: i16, job: &mut Job) -> Result<Vec<Track>> {
        let (keys, mut options) = (&self.file.tracks, TrackOptions::default());
        (options.max_gap_s, options.max_speed_m_per_s) = self.cleaning_limits();
        options.time_zone =
            keys.time_zone.as_deref().map(time_zone).transpose().map_err(self.at("[tracks]"))?;
        options.year = Some(year);
        load_tracks(
            &paths.0.iter().map(|path| self.resolve(path)).collect::<Vec<_>>(),
            &options,
            job,
        )
    }

    pub(super) fn flights(
        &self,
        survey: &file::Survey,
        coast: Option<&Coast>,
        job: &mut Job,
    ) -> Result<Flights> {
        let section = format!("survey {}", survey.years);
        let refuse = |cause: &str, remedy: &str| Err(self.at(&section)(Error::new(cause, remedy)));
        match (&survey.tracks, &survey.effort, coast) {
            (None, Some(PathOr(table)), _) => {
                let path = self.resolve(&table.file);
                let effort =
                    read_effort(job.reads(&path), &table.columns.clone().into(), &mut job.notes)?;
                Ok(Flights { effort, ..Flights::default() })
            }
            (Some(paths), None, Some(coast)) => {
                let tracks = self.load_tracks(paths, survey.years.last, job)?;
                check_tracks_reach(coast, &tracks, self.swath_m(), &mut job.notes)?;
                let legs = legs_in_years(&tracks, survey.years.range(), &mut job.notes)?;
                let Some(year) = legs.iter().filter_map(|leg| leg.year).max() else {
                    return refuse(
                        "none of its tracks was flown in its years",
                        "check `years`, and the tracks' dates",
                    );
                };
                job.bar.begin("Measuring coverage", 1);
                // Sites are pooled over the whole cycle, so the shore that was seen must be too.
                let lines: Vec<_> = legs.iter().map(|leg| leg.points.clone()).collect();
                let effort = effort_of(
                    &coast.coverage(lines.iter().map(Vec::as_slice), self.swath_m())?,
                    year,
                )?;
                Ok(Flights { effort, tracks, lines })
            }
            (Some(_), None, None) => refuse(
                "has tracks, but the project has no coast",
                "add `shoreline` and `areas` under [geography]",
            ),
            _ => refuse("needs exactly one source of effort", "give either `tracks` or `effort`"),
        }
    }
}
