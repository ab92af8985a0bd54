//! The effort on each transect in each stratum.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use littoral_gis::{Coord, Ground, Layer, LayerOptions, Strata, length_m};
use littoral_messages::numbers::{fixed, percent};
use littoral_messages::{Level, Notes, Result, ensure, error, list, say, warn};
use littoral_tables::file_of;
use littoral_tables::keys::PathOr;
use rayon::prelude::*;

use super::clock::Clock;
use super::corridor::{CORRIDOR_M, Corridor};
use super::course::{Course, Stint};
use super::drawn::{Searched, lines_of};
use super::flights::Flights;
use super::keys::LineKeys;
use super::log::Log;
use super::periods::on_effort;
use crate::method::Reading;
use crate::strata::natural;

/// A line that ends on the edge of a stratum may stray this far into the next by rounding, which
/// must not make it a sample there.
const SHORTEST_TRANSECT_M: f64 = 5.0;

/// What a survey searched.
#[derive(Debug, Default)]
pub(crate) struct Flown {
    /// One for each year, stratum and name, in that order.
    pub transects: Vec<FlownTransect>,
    pub(super) searched: Searched,
    /// The parts of each stint, in order.
    pub(super) parts: Vec<Vec<Part>>,
    pub(super) flights: Flights,
    pub(super) clock: Clock,
    pub(super) stratum_names: Vec<String>,
    pub(super) keys: LineKeys,
}

#[derive(Clone, Debug)]
pub(crate) struct FlownTransect {
    pub year: Option<i16>,
    /// An index into [`Strata::all`].
    pub stratum: usize,
    pub name: String,
    pub effort_km: f64,
    pub pieces: Vec<Vec<Coord>>,
}

/// A stretch of a stint over one kind of ground.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    pub end_m: f64,
    /// `None` over land and outside the strata.
    pub transect: Option<usize>,
}

impl Flown {
    pub fn read(
        keys: &LineKeys,
        strata: &Strata,
        layers: &LayerOptions,
        reading: &mut Reading,
    ) -> Result<Self> {
        let stratum_names = strata.all().iter().map(|own| own.name.clone()).collect();
        let mut flown = Self { stratum_names, keys: keys.clone(), ..Self::default() };
        let field = keys.transect_field.as_deref();
        let planned = match &keys.lines {
            Some(path) => Some(lines_of(&reading.layer(path, layers)?, field, reading.notes)?),
            None => None,
        };
        ensure!(keys.log.is_none() || keys.tracks.is_some(), lines_log_needs_tracks)?;
        let has_both = keys.lines.is_some() && keys.tracks.is_some();
        ensure!(keys.corridor.is_none() || has_both, lines_corridor_needs_both)?;
        flown.searched = match (&keys.tracks, planned) {
            (None, None) => return Err(error!(lines_no_source)),
            (None, Some(lines)) => lines,
            (Some(PathOr(paths)), None) if keys.log.is_none() => {
                match as_lines(paths, field, layers, reading)? {
                    Some(lines) => lines,
                    None => flown.follow(paths, None, layers, reading)?,
                }
            }
            (Some(PathOr(paths)), planned) => flown.follow(paths, planned, layers, reading)?,
        };
        flown.cut(strata, reading.notes)?;
        Ok(flown)
    }

    fn follow(
        &mut self,
        paths: &[PathBuf],
        planned: Option<Searched>,
        layers: &LayerOptions,
        reading: &mut Reading,
    ) -> Result<Searched> {
        let keys = &self.keys;
        ensure!(keys.transect_field.is_none() || planned.is_some(), lines_field_needs_lines)?;
        self.flights = Flights::new(&reading.tracks(paths, &keys.track_options(layers)?)?);
        self.clock = Clock::new(keys, &self.flights)?;
        self.clock.tracks_are_zoneless =
            reading.notes.iter().any(|note| note.said.key() == Some("taken_as_utc"));
        let flights = &self.flights;
        let mut logged = None;
        if keys.log.is_some() {
            ensure!(flights.span().is_some(), lines_tracks_untimed)?;
            let log = Log::read(keys, flights, &self.clock, reading)?;
            let stints = on_effort(&log.periods, flights, reading.notes)?;
            if !log.names_transects && planned.is_none() {
                warn!(reading.notes, lines_each_period);
            }
            let untimed = flights.courses.iter().filter(|course| course.seconds.is_empty());
            for course in untimed {
                warn!(reading.notes, lines_untimed_left_out, name = &course.track);
            }
            logged = Some(Searched { stints, is_named: log.names_transects });
        }
        let Some(planned) = planned else {
            return Ok(logged.unwrap_or_else(|| whole_tracks(flights, reading.notes)));
        };
        let width_m = keys.corridor.unwrap_or(CORRIDOR_M);
        let corridor = Corridor::new(&planned.stints, width_m, logged.is_some())?;
        let on_effort: Option<Vec<Course>> =
            logged.map(|own| own.stints.into_iter().map(|stint| stint.course).collect());
        let stints =
            corridor.follow(on_effort.as_ref().unwrap_or(&flights.courses), reading.notes)?;
        Ok(Searched { stints, is_named: planned.is_named })
    }

    fn cut(&mut self, strata: &Strata, notes: &mut Notes) -> Result<()> {
        let stints = &self.searched.stints;
        let cuts: Vec<_> = stints.par_iter().map(|own| strata.cut(&own.course.points)).collect();
        let mut pieces = BTreeMap::<_, Vec<Vec<Coord>>>::new();
        let mut land_m = 0.0;
        let mut outside_m = 0.0;
        for (Stint { transect, course }, cut) in stints.iter().zip(&cuts) {
            for (ground, line) in cut {
                match ground {
                    Ground::Water(stratum) => {
                        pieces
                            .entry((course.year, *stratum, transect))
                            .or_default()
                            .push(line.clone());
                    }
                    Ground::Land => land_m += length_m(line),
                    _ => outside_m += length_m(line),
                }
            }
        }
        for ((year, stratum, name), pieces) in pieces {
            let effort_m: f64 = pieces.iter().map(|line| length_m(line)).sum();
            if effort_m >= SHORTEST_TRANSECT_M {
                let effort_km = effort_m / 1000.0;
                let name = name.clone();
                self.transects.push(FlownTransect { year, stratum, name, effort_km, pieces });
            }
        }
        ensure!(!self.transects.is_empty(), lines_none_in_strata)?;
        let names = &self.stratum_names;
        self.transects.sort_by(|a, b| {
            let by_stratum = natural(&names[a.stratum], &names[b.stratum]);
            a.year.cmp(&b.year).then(by_stratum).then_with(|| natural(&a.name, &b.name))
        });
        let keys = self.transects.iter().map(|own| (own.year, own.stratum, &own.name));
        let numbers: BTreeMap<_, usize> = keys.zip(0..).collect();
        for (stint, cut) in stints.iter().zip(&cuts) {
            let mut end_m = 0.0;
            let part = |(ground, line): &(Ground, Vec<Coord>)| {
                end_m += length_m(line);
                let Ground::Water(stratum) = *ground else { return Part { end_m, transect: None } };
                let transect = numbers.get(&(stint.course.year, stratum, &stint.transect)).copied();
                Part { end_m, transect }
            };
            self.parts.push(cut.iter().map(part).collect());
        }
        let kept_m = 1000.0 * self.transects.iter().map(|own| own.effort_km).sum::<f64>();
        let share = (land_m + outside_m) / (land_m + outside_m + kept_m);
        if land_m + outside_m >= SHORTEST_TRANSECT_M {
            let [land, outside] = [land_m, outside_m].map(|metres| fixed(metres / 1000.0, 2));
            let level = if share > 0.25 { Level::Warning } else { Level::Note };
            notes.tell(level, say!(lines_left_out, outside, land, share = percent(share)));
        }
        Ok(())
    }
}

/// Tracks that are all layers of lines are the effort as it stands.
fn as_lines(
    paths: &[PathBuf],
    field: Option<&str>,
    options: &LayerOptions,
    reading: &mut Reading,
) -> Result<Option<Searched>> {
    let mut notes = Notes::default();
    let mut layers = Vec::new();
    for path in paths {
        let extension = file_of(path).extension().unwrap_or_default().to_ascii_lowercase();
        let is_layer =
            ["shp", "gpkg", "geojson", "json", "zip", "gdb"].iter().any(|own| extension == *own);
        let is_drawing = field.is_some() && ["kml", "kmz"].iter().any(|own| extension == *own);
        let read = || Layer::read(&reading.files.resolve(path), options, &mut notes).ok();
        match (is_layer || is_drawing).then(read).flatten() {
            Some(layer) if layer.features.iter().all(|own| !own.lines.is_empty()) => {
                layers.push(layer)
            }
            // The reader of tracks says what is wrong with a file.
            _ => return Ok(None),
        }
    }
    reading.notes.append(notes);
    let mut all = Searched { stints: Vec::new(), is_named: true };
    for layer in &layers {
        reading.files.read.extend(layer.files.iter().cloned());
        let mut own = lines_of(layer, field, reading.notes)?;
        if !own.is_named && layers.len() > 1 {
            let file = stem(&layer.name);
            own.stints.iter_mut().for_each(|line| line.transect.insert_str(0, &format!("{file} ")));
        }
        all.is_named &= own.is_named;
        all.stints.extend(own.stints);
    }
    // Lines with no names may be whole flights.
    let level = if all.is_named { Level::Note } else { Level::Warning };
    reading.notes.tell(level, say!(lines_tracks_are_lines, files = list(paths)));
    Ok(Some(all))
}

fn whole_tracks(flights: &Flights, notes: &mut Notes) -> Searched {
    warn!(notes, lines_no_log);
    let stint = |course: &Course| Stint { transect: stem(&course.track), course: course.clone() };
    Searched { stints: flights.courses.iter().map(stint).collect(), is_named: false }
}

fn stem(path: &str) -> String {
    Path::new(path).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
