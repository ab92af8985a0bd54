//! Dropping false fixes, and breaking a track wherever the way between two fixes is unknown.

use littoral_messages::{Level, Notes, note, say, warn};

use super::recording::{About, Fix, Recorded, Recording, Role};
use super::steps::Steps;
use super::years::legs_by_year;
use super::{Track, TrackOptions, smooth, zigzag};

/// Without times, a step this many times as long as those beside it may be a pause.
const GAP_RATIO: f64 = 3.0;
const SHORTEST_GAP_M: f64 = 200.0;

/// Gives the track its legs. `warned_untimed` says that the reader has told of missing times.
pub(super) fn clean(
    recording: Recording,
    track: &mut Track,
    warned_untimed: bool,
    options: &TrackOptions,
    notes: &mut Notes,
) {
    track.dropped.empty = recording.empty + recording.unmeasured;
    let undated = recording.undated;
    let mut cleaning = Cleaning { track, options, undated, found: Findings::default() };
    for Recorded { mut fixes, about } in recording.segments {
        let recorded = fixes.len();
        fixes.retain(|fix| fix.position.x != 0.0 || fix.position.y != 0.0);
        cleaning.track.dropped.at_origin += recorded - fixes.len();
        cleaning.add_segment(&fixes, about);
    }
    let Cleaning { mut found, .. } = cleaning;
    found.unmeasured = recording.unmeasured;
    report_dropped(track, &found, options, notes);
    report_breaks(track, &found, options, notes);
    if !warned_untimed && !recording.continuous {
        report_untimed(&track.name, &found, notes);
    }
    if recording.zoneless && options.time_zone.is_none() {
        note!(notes, taken_as_utc, name = &track.name);
    }
}

#[derive(Debug, Default)]
struct Findings {
    unmeasured: usize,
    pauses: usize,
    jumps: usize,
    lone_fixes: usize,
    /// Steps with no time that are too long to trust, but cannot be tested.
    long_untimed_steps: usize,
    /// Fixes in lines with no times at all.
    untimed_fixes: usize,
    /// Whether such a line was recorded, or has a step that looks like a pause.
    may_hide_pauses: bool,
    coarse_fixes: usize,
    coarsest_s: f64,
    vehicles: usize,
    zigzags: bool,
}

struct Cleaning<'a> {
    track: &'a mut Track,
    options: &'a TrackOptions,
    undated: bool,
    found: Findings,
}

impl Cleaning<'_> {
    fn add_segment(&mut self, fixes: &[Fix], about: About) {
        let Some(legs) = smooth::legs(fixes, self.options) else {
            return self.add_rough_segment(fixes, about);
        };
        self.found.pauses += legs.len() - 1;
        for leg in legs {
            self.add_times(leg.first().into_iter().chain(leg.last()));
            self.add_leg(leg, about);
        }
    }

    fn add_rough_segment(&mut self, fixes: &[Fix], about: About) {
        let steps = Steps::new(fixes, self.options);
        if zigzag::is_zigzag(fixes, &steps) {
            if let Some(vehicles) = zigzag::parted(fixes, self.options) {
                let lines = vehicles.iter().filter(|own| own.len() > 2).count();
                self.found.vehicles = self.found.vehicles.max(lines);
                for own in vehicles {
                    self.add_line(&own, &Steps::new(&own, self.options), about);
                }
                return;
            }
            self.found.zigzags = true;
        }
        self.add_line(fixes, &steps, about);
    }

    fn add_line(&mut self, fixes: &[Fix], steps: &Steps, about: About) {
        for slack_s in steps.coarse_stamps_s() {
            self.found.coarse_fixes += 1;
            self.found.coarsest_s = self.found.coarsest_s.max(slack_s);
        }
        if fixes.len() > 1 && fixes.iter().all(|fix| fix.time.is_none()) {
            self.found.untimed_fixes += fixes.len();
            self.found.may_hide_pauses |= about.role == Role::Track || has_gap(steps);
        }
        let kept = steps.believable();
        self.track.dropped.too_fast += fixes.len() - kept.len();
        self.add_times(kept.iter().map(|&index| &fixes[index]));
        let legs: Vec<_> = kept.chunk_by(|&a, &b| self.joins(steps, a, b)).collect();
        for leg in legs {
            self.add_leg(&leg.iter().map(|&index| fixes[index]).collect::<Vec<_>>(), about);
        }
    }

    fn add_times<'a>(&mut self, fixes: impl Iterator<Item = &'a Fix>) {
        for time in fixes.filter_map(|fix| fix.time).filter(|_| !self.undated) {
            let (first, last) = self.track.times.unwrap_or((time, time));
            self.track.times = Some((first.min(time), last.max(time)));
        }
    }

    fn add_leg(&mut self, leg: &[Fix], about: About) {
        self.track.fixes += leg.len();
        self.found.lone_fixes += usize::from(leg.len() == 1);
        let undated = self.undated;
        let dated = leg.iter().map(|fix| Fix { time: fix.time.filter(|_| !undated), ..*fix });
        let mut parts = legs_by_year(dated, about.year);
        if self.options.keep_times {
            // Parts share the fix where they meet.
            let mut first = 0;
            for part in &mut parts {
                let own = leg[first..].iter().take(part.points.len());
                part.times = own.map(|fix| fix.time).collect();
                first += part.points.len().saturating_sub(1);
            }
        }
        self.track.legs.extend(parts);
    }

    fn joins(&mut self, steps: &Steps, a: usize, b: usize) -> bool {
        if steps.is_pause(a, b) {
            self.found.pauses += 1;
            return false;
        }
        if steps.too_fast(a, b) {
            self.found.jumps += 1;
            return false;
        }
        let longest_m = self.options.max_gap_s * self.options.max_speed_m_per_s;
        self.found.long_untimed_steps +=
            usize::from(steps.is_untimed(a, b) && steps.length_m(a, b) > longest_m);
        true
    }
}

fn has_gap(steps: &Steps) -> bool {
    let lengths_m: Vec<_> = steps.places.windows(2).map(|ends| ends[0].distance(ends[1])).collect();
    let is_gap =
        |three: &[f64]| three[1] > (GAP_RATIO * three[0].max(three[2])).max(SHORTEST_GAP_M);
    // A pause at either end, or next to another, shows only against the usual step.
    let mut sorted_m = lengths_m.clone();
    sorted_m.sort_unstable_by(f64::total_cmp);
    let stands_out = |longest_m: &f64| is_gap(&[sorted_m[sorted_m.len() / 2], *longest_m, 0.0]);
    lengths_m.windows(3).any(is_gap)
        || sorted_m.len() > 4 && sorted_m.last().is_some_and(stands_out)
}

fn is_many(fixes: usize, track: &Track) -> bool {
    fixes * 20 > track.fixes
}

fn report_dropped(track: &Track, found: &Findings, options: &TrackOptions, notes: &mut Notes) {
    let name = &track.name;
    let super::Dropped { empty, at_origin, too_fast } = track.dropped;
    let level = |fixes| if is_many(fixes, track) { Level::Warning } else { Level::Note };
    let total = track.dropped.total();
    if total > 0 {
        let speed = options.max_speed_m_per_s;
        notes.tell(
            level(total),
            say!(fixes_dropped, name, total, empty, at_origin, too_fast, speed),
        );
    }
    if found.unmeasured > 0 {
        notes.tell(level(found.unmeasured), say!(fixes_unmeasured, name, fixes = found.unmeasured));
    }
    if track.fixes == 0 {
        warn!(notes, no_track_points, name);
    }
}

fn report_breaks(track: &Track, found: &Findings, options: &TrackOptions, notes: &mut Notes) {
    let name = &track.name;
    if found.vehicles > 0 {
        warn!(notes, vehicles_parted, name, vehicles = found.vehicles);
    }
    if found.zigzags {
        warn!(notes, zigzags, name);
    }
    if found.coarsest_s > options.max_gap_s {
        warn!(notes, times_stuck, name, fixes = found.coarse_fixes);
    } else if found.coarse_fixes > 0 {
        note!(notes, times_coarse, name, seconds = found.coarsest_s.round());
    }
    if found.pauses > 0 {
        note!(notes, pauses_not_joined, name, pauses = found.pauses, seconds = options.max_gap_s);
    }
    if found.jumps > 0 {
        warn!(notes, jumps_not_joined, name, jumps = found.jumps);
    }
    if is_many(found.lone_fixes, track) {
        warn!(notes, slow_receiver, sign = say!(lone_fixes, name, fixes = found.lone_fixes));
    } else if found.lone_fixes > 0 {
        note!(notes, lone_fixes, name, fixes = found.lone_fixes);
    }
    if found.long_untimed_steps > 0 {
        warn!(notes, untimed_steps, name, steps = found.long_untimed_steps);
    }
}

fn report_untimed(name: &str, found: &Findings, notes: &mut Notes) {
    if found.untimed_fixes > 0 {
        let level = if found.may_hide_pauses { Level::Warning } else { Level::Note };
        notes.tell(level, say!(no_times, name, fixes = found.untimed_fixes));
    }
}

#[cfg(test)]
mod tests {
    use jiff::Timestamp;

    use super::*;
    use crate::dice::Dice;
    use crate::{Coord, Dropped};

    /// A flight over a new year, with rare pauses, jumps, and times that repeat or are lost.
    fn any_flight(dice: &mut Dice) -> Vec<Fix> {
        let mut position = Coord { x: 0.0, y: dice.pick(&[-89.0, -60.0, 0.0, 49.0]) };
        let mut millisecond = 1_546_300_780_000;
        let step = dice.pick(&[2e-4, 5e-4, 1e-3, 2e-3]);
        let count = dice.below(40);
        let next = |_| {
            let odd = dice.below(120);
            millisecond += [0, -1000, 200, 120_000, 121_000, 900_000].get(odd).unwrap_or(&1000);
            let step = if odd == 5 || odd == 6 { 0.05 } else { step };
            position = position + Coord { x: dice.within(step), y: dice.within(step) };
            Fix {
                position,
                time: Timestamp::from_millisecond(millisecond).ok().filter(|_| odd != 7),
            }
        };
        (0..count).map(next).collect()
    }

    #[test]
    fn a_smooth_log_is_left_as_cleaning_would_leave_it() {
        let mut dice = Dice::new(1);
        let mut smooth = 0;
        for _ in 0..600 {
            let fixes = any_flight(&mut dice);
            let max_speed_m_per_s = dice.pick(&[60.0, 250.0]);
            let options =
                TrackOptions { max_speed_m_per_s, keep_times: true, ..Default::default() };
            let undated = dice.below(4) == 0;
            smooth += usize::from(smooth::legs(&fixes, &options).is_some());
            let [found, expected] = [false, true].map(|is_rough| {
                let track = &mut Track {
                    name: String::new(),
                    files: Vec::new(),
                    legs: Vec::new(),
                    fixes: 0,
                    dropped: Dropped::default(),
                    times: None,
                };
                let found = Findings::default();
                let mut cleaning = Cleaning { track, options: &options, undated, found };
                let add =
                    if is_rough { Cleaning::add_rough_segment } else { Cleaning::add_segment };
                add(&mut cleaning, &fixes, About::default());
                format!("{:?} {:?}", cleaning.track, cleaning.found)
            });
            assert_eq!(found, expected);
        }
        assert!(smooth > 100, "{smooth}");
    }
}
