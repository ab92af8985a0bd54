//! Tracks as courses with a time at every fix.

use std::path::Path;

use jiff::Timestamp;
use littoral_gis::{Leg, Track, length_m};
use littoral_messages::{Message, folded, say};

use super::course::Course;

/// A longer gap in the fixes parts two flights.
pub(super) const LANDED_S: f64 = 3600.0;
/// The coarsest clock whose fixes are spread between its ticks.
const LONGEST_TICK_S: f64 = 60.0;

/// Everywhere that the tracks went, on effort or off.
#[derive(Debug, Default)]
pub(super) struct Flights {
    /// In order of time.
    pub courses: Vec<Course>,
    /// Whether the times are of day only, on a made-up date.
    pub is_undated: bool,
}

impl Flights {
    pub fn new(tracks: &[Track]) -> Self {
        let is_undated = tracks.iter().flat_map(|track| &track.legs).all(|leg| leg.start.is_none());
        let mut courses = Vec::new();
        for track in tracks {
            for leg in &track.legs {
                let is_timed = is_undated || leg.start.is_some();
                let seconds = if is_timed { seconds_of(leg) } else { Vec::new() };
                courses.extend(Course::new(&track.name, leg.year, leg.points.clone(), seconds));
            }
        }
        let start = |course: &Course| course.seconds.first().copied().unwrap_or(f64::MAX);
        courses.sort_by(|a, b| start(a).total_cmp(&start(b)));
        // One flight may be saved in two formats.
        courses.dedup_by(|copy, first| is_copy(copy, first));
        Self { courses, is_undated }
    }

    /// The first and last times of all.
    pub fn span(&self) -> Option<(f64, f64)> {
        let spans = self.courses.iter().filter_map(Course::span);
        spans.reduce(|(first, last), (start, end)| (first.min(start), last.max(end)))
    }

    /// Whether a time lies in a flight, if only in a gap between its fixes.
    pub fn is_airborne(&self, second: f64) -> bool {
        let spans = || self.courses.iter().filter_map(Course::span);
        spans().any(|(start, end)| (start..=end + LANDED_S).contains(&second))
            && spans().any(|(start, end)| (start - LANDED_S..=end).contains(&second))
    }
}

fn is_copy(copy: &Course, first: &Course) -> bool {
    let spans = copy.span().zip(first.span());
    spans.is_some_and(|((a, b), (c, d))| (a - c).abs() < 1.0 && (b - d).abs() < 1.0)
        && copy.points.len() == first.points.len()
        && copy.points.iter().zip(&first.points).all(|(a, b)| length_m(&[*a, *b]) < 2.0)
}

/// Fixes with no time, or with that of the fix before, are spread evenly between their neighbours.
fn seconds_of(leg: &Leg) -> Vec<f64> {
    let mut ticks: Vec<(usize, f64)> = Vec::new();
    for (index, time) in leg.times.iter().enumerate() {
        let second = time.map(in_seconds);
        let is_later = |own: &f64| ticks.last().is_none_or(|(_, last)| own > last);
        ticks.extend(second.filter(is_later).map(|own| (index, own)));
    }
    let (Some(&(first, start)), Some(&(last, end))) = (ticks.first(), ticks.last()) else {
        return Vec::new();
    };
    let mut seconds = vec![start; first];
    let mut step_s = 0.0;
    for pair in ticks.windows(2) {
        let [(from, earlier), (to, later)] = [pair[0], pair[1]];
        step_s = (later - earlier) / (to - from) as f64;
        seconds.extend((0..to - from).map(|step| earlier + step as f64 * step_s));
    }
    let rest = 0..leg.times.len() - last;
    seconds.extend(rest.map(|step| end + (step as f64 * step_s).min(LONGEST_TICK_S)));
    seconds
}

pub(super) fn in_seconds(time: Timestamp) -> f64 {
    time.as_millisecond() as f64 / 1000.0
}

/// A time for messages.
pub(super) fn in_utc(second: f64) -> String {
    let time = Timestamp::from_second(second as i64).unwrap_or_default();
    time.strftime("%Y-%m-%d %H:%M:%S UTC").to_string()
}

pub(super) fn described((first, last): (f64, f64)) -> Message {
    say!(lines_span, first = in_utc(first), last = in_utc(last))
}

/// Whether a cell names a track: by its path, its file with or without the extension, or a folder.
pub(super) fn is_named(track: &str, cell: &str) -> bool {
    let track = folded(&track.replace('\\', "/"));
    let cell = folded(&cell.replace('\\', "/"));
    let path = Path::new(&track);
    path.with_extension("").ends_with(&cell) || path.ancestors().any(|own| own.ends_with(&cell))
}
