//! The parts of the tracks that a log puts on effort.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, error, list, place, warn};

use super::course::{Course, Stint};
use super::flights::{Flights, LANDED_S, described, in_utc};
use super::log::{NIGHT_S, Period};

/// Files cut from one recording may share this much at their ends.
const SHARED_S: f64 = 30.0;
/// A log and a receiver seldom start on the same second.
const SLACK_S: f64 = 5.0;
/// Nobody keeps watch for longer without a word in the log.
const LONGEST_WATCH_S: f64 = 16.0 * 3600.0;

pub(super) fn on_effort(
    periods: &[Period],
    flights: &Flights,
    notes: &mut Notes,
) -> Result<Vec<Stint>> {
    let mut stints: Vec<Stint> = Vec::new();
    let mut unfixed = Vec::new();
    let mut unfixed_s = 0.0;
    for period in periods {
        let Followed { courses, is_cut_short } = follow(period, flights)?;
        let fixed_s: f64 =
            courses.iter().filter_map(Course::span).map(|(from, to)| to - from).sum();
        let last = courses.last().and_then(Course::span).map(|(_, to)| to);
        let km = fixed(courses.iter().map(Course::length_m).sum::<f64>() / 1000.0, 1);
        let row = place(&period.place);
        let end = if is_cut_short { last.unwrap_or(period.start) } else { period.end };
        if is_cut_short {
            warn!(notes, lines_never_off, row, km);
        } else if fixed_s > LONGEST_WATCH_S {
            warn!(notes, lines_long_watch, row, km, hours = fixed(fixed_s / 3600.0, 0));
        }
        if end - period.start - fixed_s > SLACK_S {
            unfixed_s += end - period.start - fixed_s;
            unfixed.push(row);
        }
        for course in courses {
            // A log may repeat `on` at every change of weather, or at every fix.
            let is_continued = |last: &&mut Stint| {
                let ends = last.course.span().zip(course.span());
                last.transect == period.transect
                    && last.course.track == course.track
                    && last.course.year == course.year
                    && ends.is_some_and(|((_, end), (start, _))| (start - end).abs() < 0.001)
            };
            match stints.last_mut().filter(is_continued) {
                Some(last) => last.course.extend(&course),
                None => stints.push(Stint { transect: period.transect.clone(), course }),
            }
        }
    }
    if stints.is_empty() {
        let times =
            periods.iter().flat_map(|own| [own.start, own.end]).filter(|own| own.is_finite());
        let log =
            described((times.clone().fold(f64::MAX, f64::min), times.fold(f64::MIN, f64::max)));
        let tracks = described(flights.span().unwrap_or_default());
        return Err(error!(lines_no_overlap, log, tracks));
    }
    if !unfixed.is_empty() {
        warn!(notes, lines_no_fixes, minutes = fixed(unfixed_s / 60.0, 1), rows = list(unfixed));
    }
    warn_of_idle_tracks(&stints, flights, notes);
    Ok(stints)
}

struct Followed {
    courses: Vec<Course>,
    /// Whether its flight ended with effort still on.
    is_cut_short: bool,
}

fn follow(period: &Period, flights: &Flights) -> Result<Followed> {
    let longest_gap_s = if period.is_switched_off { NIGHT_S } else { LANDED_S };
    let is_own = |own: &&Course| period.tracks.is_empty() || period.tracks.contains(&own.track);
    let mut courses: Vec<Course> = Vec::new();
    let mut reached = period.start;
    for course in flights.courses.iter().filter(is_own) {
        let Some((first, last)) = course.span() else { continue };
        let from = first.max(period.start);
        let to = last.min(period.end);
        if to <= from {
            continue;
        }
        if from - reached > longest_gap_s {
            return Ok(Followed { courses, is_cut_short: true });
        }
        if let Some(other) = courses.last().filter(|_| reached.min(to) - from > SHARED_S) {
            let time = in_utc(from);
            let clash =
                error!(lines_two_tracks, first = &other.track, second = &course.track, time);
            return Err(clash.at(&period.place));
        }
        if to > reached {
            courses.push(course.between(course.at_second(from.max(reached)), course.at_second(to)));
            reached = to;
        }
    }
    // A whole period with no fixes is a missing track, not a missing `off`.
    let is_left_on = !courses.is_empty() && period.end - reached > longest_gap_s;
    Ok(Followed { courses, is_cut_short: is_left_on || period.end.is_infinite() })
}

fn warn_of_idle_tracks(stints: &[Stint], flights: &Flights, notes: &mut Notes) {
    let mut idle: Vec<_> = flights.courses.iter().map(|course| &course.track).collect();
    idle.sort();
    idle.dedup();
    idle.retain(|track| stints.iter().all(|stint| stint.course.track != **track));
    if !idle.is_empty() {
        warn!(notes, lines_idle_tracks, tracks = list(idle));
    }
}
