//! A survey's effort: measured from its tracks, rebuilt from its sites, or read from a table.

use littoral_gis::{Coast, Coord, Land, Leg, Route, Track, TrackOptions, legs_in_years};
use littoral_messages::{Error, Notes, Progress, Result};
use littoral_surveys::{Effort, read_effort};

use super::geography::{
    Layers, SWATH_M, check_tracks_reach, effort_of, layer_options, load_layer, load_tracks,
    time_zone,
};
use super::keys::PathOr;
use super::period::Period;
use super::routes::Validation;
use super::{Project, file};
use crate::job::Job;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum EffortSource {
    #[default]
    Table,
    Tracks,
    Reconstruction,
    /// The sites visited.
    Sites,
}

/// What is known of where a survey flew.
#[derive(Clone, Default)]
pub struct Flights {
    pub source: EffortSource,
    pub effort: Vec<Effort>,
    /// The lines that the effort was measured from.
    pub lines: Vec<Vec<Coord>>,
    pub tracks: Vec<Track>,
    pub routes: Vec<Route>,
    pub validation: Validation,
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

    fn layer_options(&self) -> Result<littoral_gis::LayerOptions> {
        let keys = &self.file.geography;
        layer_options(keys.crs.as_deref(), keys.layer.as_slice()).map_err(self.at("[geography]"))
    }

    pub(super) fn coast(&self, job: &mut Job) -> Result<Option<Coast>> {
        let keys = &self.file.geography;
        let (shoreline, areas) = match (keys.shoreline.as_ref().or(keys.land.as_ref()), &keys.areas)
        {
            (Some(shoreline), Some(areas)) => (self.resolve(shoreline), self.resolve(areas)),
            (None, None) if keys.exclude.is_none() => return Ok(None),
            _ => {
                return Err(self.at("[geography]")(Error::new(
                    "needs both `shoreline` and `areas`",
                    "add what is missing",
                )));
            }
        };
        let layers = Layers {
            areas,
            area_field: keys.area_field.clone().unwrap_or_else(|| "subregion".into()),
            exclude: keys.exclude.as_ref().map(|path| self.resolve(path)),
            options: self.layer_options()?,
        };
        layers.load(&shoreline, job).map(Some)
    }

    /// The land, if any survey is to be reconstructed on it.
    pub(super) fn land(&self, job: &mut Job) -> Result<Option<Land>> {
        let keys = &self.file.geography;
        let path = keys
            .land
            .as_ref()
            .or(keys.shoreline.as_ref())
            .filter(|_| self.file.survey.iter().any(|survey| survey.reconstruct));
        let Some(path) = path else { return Ok(None) };
        let layer = load_layer(&self.resolve(path), &self.layer_options()?, job)?;
        if keys.land.is_none() && layer.features.iter().any(|feature| feature.polygons.is_empty()) {
            return Err(self.at("[geography]")(Error::new(
                "`shoreline` is lines, but reconstruction needs land polygons",
                "name them as `land`",
            )));
        }
        Land::from_layer(layer, &mut job.notes).map(Some)
    }

    pub(super) fn load_tracks(
        &self,
        paths: &file::Paths,
        year: i16,
        job: &mut Job,
    ) -> Result<Vec<Track>> {
        let (keys, mut options) = (&self.file.tracks, TrackOptions::default());
        (options.max_gap_s, options.max_speed_m_per_s) = self.cleaning_limits();
        options.time_zone =
            keys.time_zone.as_deref().map(time_zone).transpose().map_err(self.at("[tracks]"))?;
        options.date_order =
            keys.date_order.as_deref().map(str::parse).transpose().map_err(self.at("[tracks]"))?;
        (options.columns, options.layers, options.year) =
            (keys.columns.clone().into(), self.layer_options()?, Some(year));
        load_tracks(
            &paths.0.iter().map(|path| self.resolve(path)).collect::<Vec<_>>(),
            &options,
            job,
        )
    }

    /// A table that is really named `sites` is still read as one.
    pub(super) fn effort_is_sites(&self, survey: &file::Survey) -> bool {
        survey.effort.as_ref().is_some_and(|PathOr(table)| {
            table.file.as_os_str() == "sites" && !self.resolve(&table.file).is_file()
        })
    }

    /// Effort from tracks or a table. That of a reconstruction is added once its counts are chosen.
    pub(super) fn flights(
        &self,
        survey: &file::Survey,
        coast: Option<&Coast>,
        job: &mut Job,
    ) -> Result<Flights> {
        let section = format!("survey {}", survey.period);
        let refuse = |cause: &str, remedy: &str| Err(self.at(&section)(Error::new(cause, remedy)));
        if !survey.reconstruct && survey.has_route_keys() {
            return refuse(
                "has `order_like`, `follow` or `anchors`, which only a reconstruction uses",
                "add `reconstruct = true`",
            );
        }
        match (&survey.tracks, &survey.effort, survey.reconstruct, coast) {
            (None, Some(_), false, _) if self.effort_is_sites(survey) => {
                if !(survey.kind.is_empty() && survey.assigned_seals_per_km.is_empty()) {
                    return refuse(
                        "has `kind` or `assigned_seals_per_km`, but the sites are its effort, so it has no shore",
                        "remove them",
                    );
                }
                Ok(Flights { source: EffortSource::Sites, ..Flights::default() })
            }
            (None, Some(PathOr(table)), false, _) => {
                let path = self.resolve(&table.file);
                let effort =
                    read_effort(job.reads(&path), &table.columns.clone().into(), &mut job.notes)?;
                Ok(Flights { effort, ..Flights::default() })
            }
            (Some(paths), None, _, Some(coast)) => {
                let tracks = self.load_tracks(paths, survey.period.years.last, job)?;
                check_tracks_reach(coast, &tracks, self.swath_m(), &mut job.notes)?;
                let legs = legs_in(&tracks, &survey.period, &mut job.notes)?;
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
                Ok(Flights {
                    source: EffortSource::Tracks,
                    effort,
                    lines,
                    tracks,
                    ..Flights::default()
                })
            }
            (None, None, true, Some(_)) => {
                Ok(Flights { source: EffortSource::Reconstruction, ..Flights::default() })
            }
            (Some(_), None, _, None) | (None, None, true, None) => refuse(
                "needs a coast to measure its effort on",
                "add `shoreline` and `areas` under [geography]",
            ),
            _ => refuse(
                "needs exactly one source of effort",
                "give `tracks`, `effort`, `reconstruct = true` or `abundance`; with site counts alone, give `effort = \"sites\"`",
            ),
        }
    }
}

/// The legs that began in a period, by the sun's time, since counts are dated by the local day.
fn legs_in<'a>(tracks: &'a [Track], period: &Period, notes: &mut Notes) -> Result<Vec<&'a Leg>> {
    const SECONDS_PER_DEGREE: f64 = 240.0;
    let local_day = |leg: &Leg| {
        let east = (leg.points.first()?.x + 180.0).rem_euclid(360.0) - 180.0;
        let offset = jiff::tz::Offset::from_seconds((east * SECONDS_PER_DEGREE) as i32).ok()?;
        Some(offset.to_datetime(leg.start?).date())
    };
    let days = period.days();
    let mut legs = Vec::new();
    for track in tracks {
        for leg in legs_in_years(std::slice::from_ref(track), period.calendar_years(), notes)? {
            match local_day(leg).filter(|day| period.dates.is_some() && !days.contains(day)) {
                None => legs.push(leg),
                Some(day) => notes.warn(format!(
                    "{}: fixes from {day} are outside the season {period}, and were left out of it",
                    track.name
                )),
            }
        }
    }
    Ok(legs)
}
