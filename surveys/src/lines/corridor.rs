//! The parts of the tracks that follow planned lines.

use std::collections::BTreeMap;

use littoral_gis::{Foot, LineIndex};
use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, ensure, list, note, warn};
use rayon::prelude::*;

use super::course::{Course, Spot, Stint};

pub(super) const CORRIDOR_M: f64 = 500.0;
const WIDEST_CORRIDOR_M: f64 = 50_000.0;
/// A track is judged in steps of this length, and in finer ones where it joins or leaves a line.
const STEP_M: f64 = 100.0;
const FINE_STEP_M: f64 = 2.0;
/// The cosine of 30°.
const PARALLEL: f64 = 0.866;
/// An aircraft that circles is parallel to the line for less than this.
const SHORTEST_RUN_M: f64 = 1000.0;

/// Planned lines, and how tracks are matched to them.
pub(super) struct Corridor<'a> {
    planned: &'a [Stint],
    index: LineIndex,
    width_m: f64,
    /// Whether a log has already said that the courses are on effort.
    is_logged: bool,
}

impl<'a> Corridor<'a> {
    pub fn new(planned: &'a [Stint], width_m: f64, is_logged: bool) -> Result<Self> {
        ensure!(width_m > 0.0 && width_m <= WIDEST_CORRIDOR_M, lines_bad_corridor)?;
        let index = LineIndex::new(planned.iter().map(|line| &line.course.points[..]));
        Ok(Self { planned, index, width_m, is_logged })
    }

    pub fn follow(&self, courses: &[Course], notes: &mut Notes) -> Result<Vec<Stint>> {
        let stints: Vec<_> = courses.par_iter().flat_map_iter(|own| self.runs(own)).collect();
        let metres = self.width_m;
        ensure!(!stints.is_empty(), lines_none_followed, metres)?;
        let all_m: f64 = courses.iter().map(Course::length_m).sum();
        let left_m = all_m - stints.iter().map(|own| own.course.length_m()).sum::<f64>();
        let km = fixed(left_m.max(0.0) / 1000.0, 1);
        if !self.is_logged {
            warn!(notes, lines_effort_guessed, metres, km);
        } else if left_m > 0.01 * all_m {
            warn!(notes, lines_off_corridor, metres, km);
        } else if left_m > 50.0 {
            note!(notes, lines_off_corridor, metres, km);
        }
        self.compare(&stints, notes);
        Ok(stints)
    }

    fn compare(&self, stints: &[Stint], notes: &mut Notes) {
        let mut planned_m = BTreeMap::<&String, f64>::new();
        for line in self.planned {
            *planned_m.entry(&line.transect).or_default() += line.course.length_m();
        }
        let mut flown_m = BTreeMap::<_, f64>::new();
        for stint in stints {
            *flown_m.entry((&stint.transect, stint.course.year)).or_default() +=
                stint.course.length_m();
        }
        let is_missed = |name: &&String| flown_m.keys().all(|(own, _)| own != name);
        let missed = list(planned_m.keys().copied().filter(is_missed));
        if !missed.is_empty() {
            warn!(notes, lines_not_flown, transects = missed);
        }
        let repeated = flown_m.iter().filter(|((name, _), own_m)| **own_m > 1.1 * planned_m[name]);
        let repeated = list(repeated.map(|((name, _), _)| *name));
        if !self.is_logged && !repeated.is_empty() {
            warn!(notes, lines_flown_again, transects = repeated);
        }
    }

    fn runs(&self, whole: &Course) -> Vec<Stint> {
        let coarse = divided(whole, |_| STEP_M);
        let rough = self.lines_followed(&coarse);
        let is_change = |step: usize| {
            let beside = &rough[step.saturating_sub(1)..rough.len().min(step + 2)];
            beside.iter().any(|line| *line != rough[step])
        };
        let course = divided(&coarse, |step| if is_change(step) { FINE_STEP_M } else { STEP_M });
        let name = |line: &Option<usize>| line.map(|line| &self.planned[line].transect);
        let mut stints = Vec::new();
        let mut first = 0;
        for run in self.lines_followed(&course).chunk_by(|a, b| name(a) == name(b)) {
            let from = Spot { step: first, share: 0.0 };
            first += run.len();
            let Some(line) = run[0].map(|line| &self.planned[line]) else { continue };
            let course = course.between(from, Spot { step: first - 1, share: 1.0 });
            let least_m = SHORTEST_RUN_M.max(2.0 * self.width_m).min(line.course.length_m() / 2.0);
            if self.is_logged || course.length_m() >= least_m {
                stints.push(Stint { transect: line.transect.clone(), course });
            }
        }
        stints
    }

    /// The line that each step follows.
    fn lines_followed(&self, course: &Course) -> Vec<Option<usize>> {
        let feet = |along_m: f64, reach_m: f64| {
            self.index.near(course.position(course.at_metre(along_m)), reach_m)
        };
        let follows = |step: &[f64]| {
            let middle_m = (step[0] + step[1]) / 2.0;
            let mut near = feet(middle_m, self.width_m);
            near.retain(|foot| self.is_logged || foot.beyond_m == 0.0);
            if near.is_empty() || self.is_logged && near.len() == 1 {
                return near.first().map(|foot| foot.line);
            }
            // Looking both ways keeps a line's last metres before a turn.
            let ways = [(middle_m - STEP_M).max(0.0), (middle_m + STEP_M).min(course.length_m())];
            let ways =
                ways.map(|end_m| (end_m - middle_m, feet(end_m, self.width_m + 2.0 * STEP_M)));
            let is_parallel = |foot: &&Foot| {
                ways.iter().any(|(travelled_m, ends)| {
                    let end = ends.iter().find(|end| end.line == foot.line);
                    let gained_m = end.map_or(0.0, |end| progress_m(end) - progress_m(foot));
                    gained_m.abs() >= PARALLEL * travelled_m.abs()
                })
            };
            let nearest = near.first().filter(|_| self.is_logged);
            near.iter().find(is_parallel).or(nearest).map(|foot| foot.line)
        };
        course.along_m.windows(2).map(follows).collect()
    }
}

/// How far along a line or its extension a foot is.
fn progress_m(foot: &Foot) -> f64 {
    if foot.along_m == 0.0 { -foot.beyond_m } else { foot.along_m + foot.beyond_m }
}

/// The same course, with each step cut to a length.
fn divided(course: &Course, longest_m: impl Fn(usize) -> f64) -> Course {
    let mut spots = vec![Spot { step: 0, share: 0.0 }];
    for (step, ends) in course.along_m.windows(2).enumerate() {
        let parts = ((ends[1] - ends[0]) / longest_m(step)) as usize + 1;
        spots.extend((1..=parts).map(|part| Spot { step, share: part as f64 / parts as f64 }));
    }
    course.through(&spots)
}
