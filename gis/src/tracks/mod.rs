//! GPS tracks: found, read, cleaned and pooled.

mod clean;
mod clock;
mod gpx;
mod kml;
mod layers;
mod log;
mod nmea;
mod sources;
mod xml;
mod years;

use std::path::PathBuf;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use littoral_messages::{Error, Notes, Progress, Result, counted, listed};
use littoral_tables::{Columns, DateOrder, Moment};
use rayon::prelude::*;

use crate::vector::Vertices;
use crate::{Coord, Layer, LayerOptions, length_m};
pub use gpx::lines_to_gpx;
use sources::{Format, Source, Sources};
pub use years::{legs_in_years, years_flown};

/// How to read and clean tracks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TrackOptions {
    /// Fixes further apart in time are never joined. The default is 120.
    pub max_gap_s: f64,
    /// A fix that could only be reached faster than this is dropped. The default is 250.
    pub max_speed_m_per_s: f64,
    /// The year of tracks that have no times.
    pub year: Option<i16>,
    /// The zone of times that name none. Without it they are UTC, with a note.
    pub time_zone: Option<TimeZone>,
    /// How to read dates such as 03/04/2019, if nothing in a file settles it.
    pub date_order: Option<DateOrder>,
    /// Headings, or column numbers from 1, for a log's `latitude`, `longitude`, `time`, `date`,
    /// `offset`, `segment`, `north_south`, `east_west` and `valid`.
    pub columns: Columns,
    /// How to read tracks that are map layers, or logs in projected coordinates.
    pub layers: LayerOptions,
}

impl Default for TrackOptions {
    fn default() -> Self {
        Self {
            max_gap_s: 120.0,
            max_speed_m_per_s: 250.0,
            year: None,
            time_zone: None,
            date_order: None,
            columns: Columns::default(),
            layers: LayerOptions::default(),
        }
    }
}

/// How many fixes were dropped, by cause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dropped {
    /// With no position, or marked invalid by the receiver.
    pub empty: usize,
    /// At longitude 0, latitude 0, where receivers put a lost fix.
    pub at_origin: usize,
    /// Out of reach of the fixes around them.
    pub too_fast: usize,
}

impl Dropped {
    /// All causes together.
    pub fn total(&self) -> usize {
        self.empty + self.at_origin + self.too_fast
    }
}

/// Fixes that may be joined into one line, all in one year.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Leg {
    /// The year by local solar time, or the year given for tracks with no times.
    pub year: Option<i16>,
    /// The time of the first fix that has one.
    pub start: Option<Timestamp>,
    /// The fixes, in the order recorded.
    pub points: Vec<Coord>,
}

/// One file of fixes, cleaned.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Track {
    /// What messages call it.
    pub name: String,
    /// Every file that was read for it.
    pub files: Vec<PathBuf>,
    /// Its unbroken parts.
    pub legs: Vec<Leg>,
    /// How many fixes were kept.
    pub fixes: usize,
    /// How many were not.
    pub dropped: Dropped,
    /// The earliest and latest times of the fixes kept.
    pub times: Option<(Timestamp, Timestamp)>,
}

impl Track {
    /// The distance flown, without the breaks between legs.
    pub fn length_km(&self) -> f64 {
        self.legs.iter().map(|leg| length_m(&leg.points)).sum::<f64>() / 1000.0
    }
}

/// A position as the receiver recorded it.
#[derive(Clone, Copy, Debug)]
struct Fix {
    position: Coord,
    time: Option<Timestamp>,
}

/// Fixes that a file gives as one unbroken line.
#[derive(Debug, Default)]
struct Recorded {
    fixes: Vec<Fix>,
    /// Its year, if the file gives that and no times.
    year: Option<i16>,
}

/// What a reader found in a file, before cleaning.
#[derive(Debug, Default)]
struct Recording {
    segments: Vec<Recorded>,
    /// Fixes with no usable position.
    empty: usize,
    /// Whether any time named no zone.
    zoneless: bool,
    /// Whether the times are of day only, on a made-up date: good for cleaning, and nothing else.
    undated: bool,
}

impl Recording {
    fn start_segment(&mut self, year: Option<i16>) {
        self.segments.push(Recorded { fixes: Vec::new(), year });
    }

    /// Says that the next fixes are from this year.
    fn in_year(&mut self, year: i16) {
        if self.segments.last().is_none_or(|segment| segment.year != Some(year)) {
            self.start_segment(Some(year));
        }
    }

    fn add(&mut self, position: Option<Coord>, time: Option<Timestamp>) -> Result<()> {
        let Some(position) = position.filter(|p| !p.x.is_nan() && !p.y.is_nan()) else {
            self.empty += 1;
            return Ok(());
        };
        if position.y.abs() > 90.0 || position.x.abs() > 360.0 {
            let swapped = position.x.abs() <= 90.0 && position.y.abs() <= 360.0;
            return Err(Error::new(
                format!("longitude {}, latitude {} is not on the Earth", position.x, position.y),
                if swapped {
                    "the two look swapped: exchange them"
                } else {
                    "give decimal degrees on WGS 84"
                },
            ));
        }
        match self.segments.last_mut() {
            Some(segment) => segment.fixes.push(Fix { position, time }),
            None => {
                self.segments.push(Recorded { fixes: vec![Fix { position, time }], year: None })
            }
        }
        Ok(())
    }

    /// Reads a time as XML formats write it. A blank is no time.
    fn time(&mut self, text: &str, options: &TrackOptions) -> Result<Option<Timestamp>> {
        match text.trim() {
            "" => Ok(None),
            text => match text.parse() {
                Ok(time) => Ok(Some(time)),
                Err(_) => self.instant(Moment::parse(text, None)?, options).map(Some),
            },
        }
    }

    fn instant(&mut self, moment: Moment, options: &TrackOptions) -> Result<Timestamp> {
        self.zoneless |= moment.offset.is_none();
        moment.instant(options.time_zone.as_ref().unwrap_or(&TimeZone::UTC)).ok_or_else(|| {
            let cause = format!(
                "the local time {} is skipped or repeated by daylight saving",
                moment.clock()
            );
            Error::new(cause, "give the log's fixed UTC offset as its time zone")
        })
    }
}

/// Reads and cleans every track in these files and folders, in order of name within a folder.
/// Everything dropped or skipped is reported.
pub fn read_tracks(
    paths: &[PathBuf],
    options: &TrackOptions,
    progress: &dyn Progress,
    notes: &mut Notes,
) -> Result<Vec<Track>> {
    if !(options.max_gap_s > 0.0 && options.max_speed_m_per_s > 0.0) {
        return Err(Error::new(
            "the longest gap and the top speed must be above zero",
            "correct them",
        ));
    }
    clock::check_roles(options)?;
    let sources = Sources::find(paths)?;
    progress.begin("Reading tracks", sources.files.len());
    let read = |source| {
        let mut notes = Notes::default();
        let track = read_track(source, options, &mut notes)?;
        progress.step();
        Ok((track, notes))
    };
    let (mut tracks, mut skipped) = (Vec::new(), sources.skipped.clone());
    for (source, result) in
        sources.files.iter().zip(sources.files.par_iter().map(read).collect::<Vec<Result<_>>>())
    {
        match result? {
            (Some(track), own_notes) => {
                tracks.push(track);
                notes.append(own_notes);
            }
            (None, _) if source.named => {
                let remedy = "a log needs latitude and longitude columns, which --columns can name; a layer needs lines, or points with times";
                return Err(Error::new("is not a track", remedy).at(&source.name));
            }
            (None, _) => skipped.push(source.name.clone()),
        }
    }
    if !skipped.is_empty() {
        let count =
            counted(skipped.len(), "file is not a track and was", "files are not tracks and were");
        notes.warn(format!("{count} skipped: {}", listed(skipped)));
    }
    let (kept, dropped) =
        tracks.iter().fold((0, 0), |sum, t| (sum.0 + t.fixes, sum.1 + t.dropped.total()));
    if kept == 0 {
        let place = listed(paths.iter().map(|path| path.display()));
        return Err(Error::new(
            "no usable GPS fix was found",
            "check that these are the track files",
        )
        .at(place));
    }
    notes.note(format!(
        "{}: {} kept, {dropped} dropped",
        counted(tracks.len(), "track", "tracks"),
        counted(kept, "fix", "fixes")
    ));
    Ok(tracks)
}

/// Gives `None` for a table or a layer that holds something other than a track.
fn read_track(source: &Source, options: &TrackOptions, notes: &mut Notes) -> Result<Option<Track>> {
    let Source { path, name, .. } = source;
    let locate = |error: Error| error.at(name);
    let mut files = vec![path.clone()];
    let recording = match source.format {
        Format::Gpx => Some(gpx::read(path, options).map_err(locate)?),
        Format::Kml => Some(kml::read(path, options).map_err(locate)?),
        Format::Nmea => Some(nmea::read(path, name, notes).map_err(locate)?),
        Format::Log => log::read(source, options, notes)?,
        Format::Layer => {
            let layer =
                Layer::read_as(path, name.clone(), Vertices::Fixes, &options.layers, notes)?;
            files.clone_from(&layer.files);
            layers::read(&layer, options)?
        }
    };
    let files = source.archive.clone().map_or(files, |archive| vec![archive]);
    Ok(recording.map(|recording| clean::clean(recording, name.clone(), files, options, notes)))
}
