//! Which steps from fix to fix could have been flown.

use jiff::Timestamp;

use super::TrackOptions;
use super::recording::Fix;
use crate::earth::{Xyz, on_ground};

/// Where times cannot tell, a spike is this many times further off than the steps beside it.
const SPIKE_RATIO: f64 = 10.0;

/// The places and times of one recorded segment.
pub(super) struct Steps<'a> {
    pub places: Vec<Xyz>,
    /// NaN where unknown, which fails no test.
    seconds: Vec<f64>,
    /// How much later than its stamp each fix may be. Empty unless stamps repeat.
    slack_s: Vec<f64>,
    options: &'a TrackOptions,
}

impl<'a> Steps<'a> {
    pub fn new(fixes: &[Fix], options: &'a TrackOptions) -> Self {
        let mut seconds: Vec<_> =
            fixes.iter().map(|fix| fix.time.map_or(f64::NAN, in_seconds)).collect();
        let slack_s = slack_s(fixes, &seconds);
        // A fix with no time must not hide a pause between its neighbours.
        let mut last_timed: Option<usize> = None;
        for index in (0..fixes.len()).filter(|&index| fixes[index].time.is_some()) {
            if let Some(before) = last_timed.replace(index) {
                for between in before + 1..index {
                    let share = (between - before) as f64 / (index - before) as f64;
                    seconds[between] = seconds[before] + share * (seconds[index] - seconds[before]);
                }
            }
        }
        let places = on_ground(fixes.iter().map(|fix| fix.position)).collect();
        Self { places, seconds, slack_s, options }
    }

    /// With every stamp taken at its word.
    pub fn exact(fixes: &[Fix], options: &'a TrackOptions) -> Self {
        Self { slack_s: Vec::new(), ..Self::new(fixes, options) }
    }

    /// The slack of each fix whose stamp is too coarse to tell when it was taken.
    pub fn coarse_stamps_s(&self) -> impl Iterator<Item = f64> {
        self.slack_s.iter().copied().filter(|&slack_s| slack_s > 0.0)
    }

    pub fn length_m(&self, a: usize, b: usize) -> f64 {
        self.places[a].distance(self.places[b])
    }

    fn seconds_between(&self, a: usize, b: usize) -> f64 {
        (self.seconds[b] - self.seconds[a]).abs()
    }

    fn slack_of(&self, fix: usize) -> f64 {
        self.slack_s.get(fix).copied().unwrap_or(0.0)
    }

    /// Whether nothing tells how long the step took.
    pub fn is_untimed(&self, a: usize, b: usize) -> bool {
        self.seconds_between(a, b).is_nan() || self.slack_of(a) > self.options.max_gap_s
    }

    pub fn is_pause(&self, a: usize, b: usize) -> bool {
        self.seconds_between(a, b) > self.options.max_gap_s
    }

    pub fn too_fast(&self, a: usize, b: usize) -> bool {
        let elapsed = self.seconds_between(a, b) + self.slack_of(a).max(self.slack_of(b));
        // Many receivers log whole seconds, so fixes up to a second apart can share a time.
        self.length_m(a, b) > self.options.max_speed_m_per_s * elapsed.clamp(1.0, f64::INFINITY)
    }

    /// The indices of the fixes to keep. Each stretch between pauses is judged on its own.
    pub fn believable(&self) -> Vec<usize> {
        let all: Vec<_> = (0..self.places.len()).collect();
        let stretches = all.chunk_by(|&a, &b| !self.is_pause(a, b));
        let judged = |stretch: &[usize]| match self.slack_s.is_empty() {
            true => self.without_glitches(stretch),
            false => self.without_glitches(&self.without_spikes(stretch)),
        };
        stretches.flat_map(judged).collect()
    }

    /// Coarse stamps let a spike pass for speed, so there it is known by its shape: up to three
    /// fixes far off a line that carries on where it left off, or one far off its end.
    fn without_spikes(&self, fixes: &[usize]) -> Vec<usize> {
        let between = |a: usize, b: usize| Some(self.length_m(*fixes.get(a)?, *fixes.get(b)?));
        let is_spike = |start: usize, end: usize| {
            let before = start.wrapping_sub(1);
            let beside = [(before.wrapping_sub(1), before), (before, end), (end, end + 1)];
            let usual_m = beside.into_iter().filter_map(|(a, b)| between(a, b)).reduce(f64::max);
            let ways = [between(before, start), between(end - 1, end)];
            // A long first or last step may be no more than a gap in reception.
            let ratio = if ways.contains(&None) { SPIKE_RATIO * SPIKE_RATIO } else { SPIKE_RATIO };
            let least_m =
                usual_m.map(|usual_m| (ratio * usual_m).max(self.options.max_speed_m_per_s));
            (end == start + 1 || !ways.contains(&None))
                && least_m
                    .is_some_and(|least_m| ways.iter().flatten().all(|&way_m| way_m > least_m))
        };
        let mut kept = Vec::new();
        let mut start = 0;
        while let Some(&fix) = fixes.get(start) {
            let mut ends = start + 1..=fixes.len().min(start + 3);
            match ends.find(|&end| self.slack_of(fix) > 0.0 && is_spike(start, end)) {
                Some(end) => start = end,
                None => {
                    kept.push(fix);
                    start += 1;
                }
            }
        }
        kept
    }

    /// Impossible steps divide the fixes into runs. The longest is believed, so that a bad first
    /// fix cannot condemn the rest. Working outwards from it, a run that cannot be reached from
    /// the last one kept is dropped, unless it lasts too long to be a glitch.
    fn without_glitches(&self, fixes: &[usize]) -> Vec<usize> {
        let mut runs: Vec<_> = fixes.chunk_by(|&a, &b| !self.too_fast(a, b)).collect();
        let Some(longest) = (0..runs.len()).rev().max_by_key(|&run| runs[run].len()) else {
            return Vec::new();
        };
        let count = runs.len();
        let ends = |run: &[usize]| [run[0], run[run.len() - 1]];
        let mut work_outwards = |order: Vec<usize>, near: usize, far: usize| {
            let mut trusted = ends(runs[longest])[far];
            for run in order {
                let ends = ends(runs[run]);
                if self.too_fast(trusted, ends[near]) && !self.is_pause(ends[0], ends[1]) {
                    runs[run] = &[];
                } else {
                    trusted = ends[far];
                }
            }
        };
        work_outwards((longest + 1..count).collect(), 0, 1);
        work_outwards((0..longest).rev().collect(), 1, 0);
        runs.concat()
    }
}

pub(super) fn in_seconds(time: Timestamp) -> f64 {
    time.as_second() as f64 + f64::from(time.subsec_nanosecond()) * 1e-9
}

/// Moving fixes that share a stamp show a clock that is coarse, or has stuck. Each was taken at
/// some time before the clock's next tick.
fn slack_s(fixes: &[Fix], seconds: &[f64]) -> Vec<f64> {
    let is_repeat = |&index: &usize| {
        seconds[index - 1] == seconds[index] && fixes[index - 1].position != fixes[index].position
    };
    let repeats = (1..fixes.len()).filter(is_repeat).count();
    if repeats == 0 {
        return Vec::new();
    }
    let ticks = seconds.windows(2).map(|step| (step[1] - step[0]).abs()).filter(|&tick| tick > 0.0);
    let tick_s = ticks.fold(f64::INFINITY, f64::min);
    let in_minutes = seconds.iter().all(|stamp| stamp % 60.0 == 0.0);
    let is_coarse = in_minutes || tick_s.is_infinite() || repeats > 1 && repeats * 5 >= fixes.len();
    let mut slack_s = Vec::with_capacity(fixes.len());
    for run in seconds.chunk_by(|a, b| a == b) {
        let start = slack_s.len();
        let end = start + run.len();
        let is_stuck = (start + 1..end).filter(is_repeat).count() > 3;
        let until_next_s = seconds.get(end).map(|next| (next - run[0]).abs());
        let own_s = match (is_coarse, is_stuck) {
            (true, _) => tick_s,
            (false, true) => until_next_s.unwrap_or(f64::INFINITY),
            (false, false) => 0.0,
        };
        slack_s.resize(end, if own_s > 1.0 { own_s } else { 0.0 });
    }
    if slack_s.iter().all(|&own_s| own_s == 0.0) { Vec::new() } else { slack_s }
}
