//! A survey's effort: measured from its tracks, rebuilt from its sites, or read from a table.

use littoral_gis::{Coast, Coord, Leg, Route, Track, legs_in_years};
use littoral_messages::{Error, Notes, Result, error, say, warn};
use littoral_tables::keys::{Files, PathOr};

use super::geography::read_tracks;
use super::keys::{Project, SurveyKeys};
use super::period::Period;
use crate::method::Reading;
use crate::shore::{Validation, check_tracks_reach, effort_of};
use crate::{Effort, read_effort};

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

/// Effort from tracks or a table. That of a reconstruction is added once its counts are chosen.
pub fn read(
    survey: &SurveyKeys,
    coast: Option<&Coast>,
    project: &Project,
    reading: &mut Reading,
) -> Result<Flights> {
    let refuse = |error: Error| Err(project.at_survey(survey)(error));
    let from = |source| Flights { source, ..Flights::default() };
    if !survey.reconstruct && survey.has_route_keys() {
        return refuse(error!(route_keys_without_reconstruct));
    }
    match (&survey.tracks, &survey.effort, survey.reconstruct, coast) {
        (None, Some(_), false, _) if effort_is_sites(survey, reading.files) => {
            if !(survey.kind.is_empty() && survey.assigned_seals_per_km.is_empty()) {
                return refuse(error!(shore_keys_with_sites));
            }
            Ok(from(EffortSource::Sites))
        }
        (None, Some(PathOr(table)), false, _) => {
            Ok(Flights { effort: reading.table(table, read_effort)?, ..from(EffortSource::Table) })
        }
        (Some(paths), None, _, Some(coast)) => {
            let swath_m = project.keys.swath_m();
            let tracks = read_tracks(paths, survey.period.years.last, project, reading)?;
            check_tracks_reach(coast, &tracks, swath_m, reading.notes)?;
            let legs = legs_in(&tracks, &survey.period, reading.notes)?;
            let Some(year) = legs.iter().filter_map(|leg| leg.year).max() else {
                return refuse(error!(no_track_in_period));
            };
            reading.progress.begin(&say!(measuring_coverage).to_string(), 1);
            // Sites are pooled over the whole cycle, so the shore that was seen must be too.
            let lines: Vec<_> = legs.iter().map(|leg| leg.points.clone()).collect();
            let effort =
                effort_of(&coast.coverage(lines.iter().map(Vec::as_slice), swath_m)?, year)?;
            Ok(Flights { effort, lines, tracks, ..from(EffortSource::Tracks) })
        }
        (None, None, true, Some(_)) => Ok(from(EffortSource::Reconstruction)),
        (Some(_), None, _, None) | (None, None, true, None) => refuse(error!(effort_needs_coast)),
        _ => refuse(error!(one_source_of_effort)),
    }
}

/// A table that is really named `sites` is still read as one.
pub fn effort_is_sites(survey: &SurveyKeys, files: &Files) -> bool {
    survey.effort.as_ref().is_some_and(|PathOr(table)| {
        table.path().as_os_str() == "sites" && !files.resolve(table.path()).is_file()
    })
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
            let outside =
                local_day(leg).filter(|day| period.dates.is_some() && !days.contains(day));
            match outside.map(|day| day.to_string()) {
                None => legs.push(leg),
                Some(day) => warn!(notes, fixes_outside_season, track = &track.name, day, period),
            }
        }
    }
    Ok(legs)
}
