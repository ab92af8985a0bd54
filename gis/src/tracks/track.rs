//! A cleaned track, and the options that it was read by.

use std::path::PathBuf;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use littoral_tables::{Columns, DateOrder};

use crate::{Coord, LayerOptions, length_m};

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
    /// `year`, `offset`, `vehicle`, `segment`, `north_south`, `east_west` and `valid`.
    pub columns: Columns,
    /// How to read tracks that are map layers, or logs in projected coordinates.
    pub layers: LayerOptions,
    /// Whether to fill [`Leg::times`]. The default is not to.
    pub keep_times: bool,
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
            keep_times: false,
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
    /// The time of each fix, if [`TrackOptions::keep_times`] asks. Times of day with no date are put on
    /// a made-up day in UTC, and leave `start` empty.
    pub times: Vec<Option<Timestamp>>,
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
