//! GPS tracks: found, read, cleaned and pooled.

mod clean;
mod gpx;
mod xml;
mod years;

use std::path::{Path, PathBuf};

use jiff::Timestamp;
use jiff::tz::TimeZone;
use littoral_messages::{Error, Notes, Progress, Result, counted, listed};
use littoral_tables::Moment;
use rayon::prelude::*;

use crate::vector::extension;
use crate::{Coord, length_m};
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
}

impl Default for TrackOptions {
    fn default() -> Self {
        Self { max_gap_s: 120.0, max_speed_m_per_s: 250.0, year: None, time_zone: None }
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

/// What a reader found in a file, before cleaning.
#[derive(Debug, Default)]
struct Recording {
    segments: Vec<Vec<Fix>>,
    /// Fixes with no usable position.
    empty: usize,
    /// Whether any time named no zone.
    zoneless: bool,
}

impl Recording {
    fn start_segment(&mut self) {
        self.segments.push(Vec::new());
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
            Some(segment) => segment.push(Fix { position, time }),
            None => self.segments.push(vec![Fix { position, time }]),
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
    let (mut files, mut skipped) = (Vec::new(), Vec::new());
    for path in paths {
        if path.is_dir() {
            find_files(path, &mut files, &mut skipped)?
        } else {
            files.push(path.clone())
        }
    }
    if !skipped.is_empty() {
        let count =
            counted(skipped.len(), "file is not a track and was", "files are not tracks and were");
        notes.warn(format!(
            "{count} skipped: {}",
            listed(skipped.iter().map(|path| path.display()))
        ));
    }
    progress.begin("Reading tracks", files.len());
    let read = |path: &PathBuf| {
        let (name, mut notes) = (path.display().to_string(), Notes::default());
        let recording = gpx::read(path, options).map_err(|error| error.at(&name))?;
        let track = clean::clean(recording, name, vec![path.clone()], options, &mut notes);
        progress.step();
        Ok((track, notes))
    };
    let mut tracks = Vec::new();
    for result in files.par_iter().map(read).collect::<Vec<Result<_>>>() {
        let (track, own_notes) = result?;
        tracks.push(track);
        notes.append(own_notes);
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

fn find_files(folder: &Path, files: &mut Vec<PathBuf>, skipped: &mut Vec<PathBuf>) -> Result<()> {
    let entries = std::fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut entries: Vec<PathBuf> =
        entries.map_err(|error| Error::unreadable(folder.display(), &error))?;
    entries.sort();
    for path in entries {
        if path.is_dir() {
            find_files(&path, files, skipped)?;
        } else if extension(&path) == "gpx" {
            files.push(path);
        } else {
            skipped.push(path);
        }
    }
    Ok(())
}
