//! The ground within a distance of any track, and the exact parts of a line that lie in it.
//!
//! Most of a shore is well inside the swath or well outside it. So each search of the tracks gives
//! a convex shape that is wholly seen or wholly unseen, and the next search is made only where the
//! line leaves that shape. Only segments at the swath's edge are cut by single steps of a track.

use std::ops::Range;

use rayon::prelude::*;

use crate::box_tree::{Bounds, BoxTree, Entry};
use crate::capsule::{Axis, Span, within_capsule};
use crate::earth::Xyz;
use crate::zones::overlapping_chunks;

const STEPS_PER_RUN: usize = 16;
const RUNS_PER_ENTRY: usize = 4;
/// The runs near one segment are gathered with this much to spare, so that they serve for more.
const SPARE_M: f64 = 750.0;

/// A few consecutive track points. None of the run is further than `bulge_m` from its chord, and
/// none of the chord is further than that from the run.
struct Run<'a> {
    points: &'a [Xyz],
    chord: Axis,
    bulge_m: f64,
}

impl<'a> Run<'a> {
    fn new(points: &'a [Xyz]) -> Self {
        let chord = Axis::new(points[0], points[points.len() - 1]);
        let apart = points.iter().map(|point| chord.distance_squared(*point));
        let furthest = apart.fold(0.0, |most, own| if own > most { own } else { most });
        Self { points, chord, bulge_m: furthest.sqrt() }
    }

    fn bounds(&self) -> Bounds<3> {
        let ends = [self.points[0], self.points[self.points.len() - 1]];
        Bounds::of_all(ends.map(|Xyz(end)| Bounds::around(end, self.bulge_m)))
    }
}

/// Some consecutive runs of one path.
struct Section {
    path: usize,
    runs: Range<usize>,
}

pub(crate) struct Swath<'a> {
    /// For each path.
    runs: Vec<Vec<Run<'a>>>,
    sections: BoxTree<3, Section>,
    reach_m: f64,
}

impl<'a> Swath<'a> {
    pub fn new(paths: &'a [Vec<Xyz>], reach_m: f64) -> Self {
        let runs_of = |path: &'a Vec<Xyz>| overlapping_chunks(path, STEPS_PER_RUN).map(Run::new);
        let runs: Vec<Vec<_>> = paths.par_iter().map(|path| runs_of(path).collect()).collect();
        let mut sections = Vec::new();
        for (path, own) in runs.iter().enumerate() {
            for first in (0..own.len()).step_by(RUNS_PER_ENTRY) {
                let runs = first..own.len().min(first + RUNS_PER_ENTRY);
                let bounds = Bounds::of_all(own[runs.clone()].iter().map(Run::bounds));
                sections.push(Entry { bounds, item: Section { path, runs } });
            }
        }
        Self { runs, sections: BoxTree::new(sections), reach_m }
    }

    /// Whether any track comes near a ball, so that distant shore can be passed over at once.
    pub fn may_reach(&self, centre: Xyz, radius_m: f64) -> bool {
        self.runs_near(centre, radius_m).next().is_some()
    }

    fn runs_near(&self, Xyz(centre): Xyz, radius_m: f64) -> impl Iterator<Item = &Run<'a>> {
        let found = self.sections.meeting(Bounds::around(centre, radius_m + self.reach_m));
        found.flat_map(|entry| &self.runs[entry.item.path][entry.item.runs.clone()])
    }

    /// The covered parts of a line, in order, with touching parts joined.
    pub fn spans(&self, line: &[Xyz]) -> Vec<Span> {
        let mut search = Search::new(self);
        let mut spans = Vec::new();
        let mut index = 0;
        while let [start, end, ref rest @ ..] = line[index..] {
            let at = index as f64;
            index += 1;
            match search.judge(start, end) {
                Verdict::Seen { axis, radius_m } => {
                    index += rest.iter().take_while(|p| axis.is_within(radius_m, **p)).count();
                    join(&mut spans, Span { from: at, to: index as f64 });
                }
                Verdict::Unseen { centre, radius_m } => {
                    let is_inside = |p: &&Xyz| (**p - centre).dot(**p - centre) < radius_m.powi(2);
                    index += rest.iter().take_while(is_inside).count();
                }
                Verdict::AtEdge => {
                    for part in &search.parts {
                        join(&mut spans, Span { from: at + part.from, to: at + part.to });
                    }
                }
            }
        }
        spans
    }
}

/// Where a segment lies.
enum Verdict {
    /// In this capsule, all of which is seen.
    Seen { axis: Axis, radius_m: f64 },
    /// In this ball, none of which is seen.
    Unseen { centre: Xyz, radius_m: f64 },
    /// [`Search::parts`] of it are seen, if any.
    AtEdge,
}

/// What is kept from one segment of a line to the next.
struct Search<'a> {
    swath: &'a Swath<'a>,
    /// The runs that decide what is seen within `radius_m` of `centre`.
    nearby: Vec<Nearby<'a>>,
    centre: Xyz,
    radius_m: f64,
    /// The steps of track that may reach the segment.
    steps: Vec<[Xyz; 2]>,
    parts: Vec<Span>,
}

struct Nearby<'a> {
    run: &'a Run<'a>,
    /// The least that it can be from the middle of the segment.
    least_m: f64,
}

impl<'a> Search<'a> {
    fn new(swath: &'a Swath) -> Self {
        Self {
            swath,
            nearby: Vec::new(),
            centre: Xyz::default(),
            radius_m: 0.0,
            steps: Vec::new(),
            parts: Vec::new(),
        }
    }

    fn gather(&mut self, centre: Xyz, radius_m: f64) {
        let reach_m = self.swath.reach_m;
        self.centre = centre;
        self.radius_m = radius_m;
        self.nearby.clear();
        for run in self.swath.runs_near(centre, radius_m) {
            let apart_m = run.chord.distance_squared(centre).sqrt();
            if apart_m + run.bulge_m + radius_m < reach_m {
                // A wide swath takes in thousands of runs, and this one sees the whole ball.
                self.nearby = vec![Nearby { run, least_m: 0.0 }];
                return;
            }
            if apart_m - run.bulge_m - radius_m <= reach_m {
                self.nearby.push(Nearby { run, least_m: 0.0 });
            }
        }
    }

    fn judge(&mut self, start: Xyz, end: Xyz) -> Verdict {
        let reach_m = self.swath.reach_m;
        let middle = start.towards(end, 0.5);
        let half_m = start.distance(middle);
        if middle.distance(self.centre) + half_m >= self.radius_m {
            self.gather(middle, half_m + SPARE_M);
        }
        let holds = |axis: &Axis, radius_m| {
            radius_m >= 0.0 && axis.is_within(radius_m, start) && axis.is_within(radius_m, end)
        };

        let mut surest = None;
        let mut surest_m = reach_m;
        for Nearby { run, least_m } in &mut self.nearby {
            let apart_m = run.chord.distance_squared(middle).sqrt();
            *least_m = apart_m - run.bulge_m;
            if apart_m + run.bulge_m < surest_m {
                surest_m = apart_m + run.bulge_m;
                surest = Some(*run);
            }
        }
        if let Some(run) = surest.filter(|run| holds(&run.chord, reach_m - run.bulge_m)) {
            return Verdict::Seen { axis: run.chord, radius_m: reach_m - run.bulge_m };
        }

        // No track is nearer than this to the middle.
        let mut clear_m = reach_m + self.radius_m - middle.distance(self.centre);
        self.steps.clear();
        for &Nearby { run, least_m } in &self.nearby {
            if least_m > reach_m + half_m {
                clear_m = clear_m.min(least_m);
                continue;
            }
            let mut nearest = [run.points[0]; 2];
            let mut nearest_squared = f64::INFINITY;
            for step in run.points.array_windows::<2>() {
                let squared = Axis::new(step[0], step[1]).distance_squared(middle);
                if squared < nearest_squared {
                    nearest_squared = squared;
                    nearest = *step;
                }
                if squared <= (reach_m + half_m).powi(2) {
                    self.steps.push(*step);
                }
            }
            let axis = Axis::new(nearest[0], nearest[1]);
            if nearest_squared <= reach_m * reach_m && holds(&axis, reach_m) {
                return Verdict::Seen { axis, radius_m: reach_m };
            }
            clear_m = clear_m.min(nearest_squared.sqrt());
        }
        if self.steps.is_empty() && clear_m > reach_m + half_m {
            return Verdict::Unseen { centre: middle, radius_m: clear_m - reach_m };
        }

        self.parts.clear();
        for &step in &self.steps {
            let axis = Axis::new(step[0], step[1]);
            let [first, last] = [start, end].map(|point| axis.distance_squared(point));
            if first.max(last) <= reach_m * reach_m {
                return Verdict::Seen { axis, radius_m: reach_m };
            }
            // The squared distance to a convex shape sags by no more than this between two points.
            if first.min(last) - half_m * half_m <= reach_m * reach_m {
                self.parts.extend(within_capsule(start, end, step, reach_m));
            }
        }
        self.parts.sort_unstable_by(|a, b| a.from.total_cmp(&b.from));
        Verdict::AtEdge
    }
}

fn join(spans: &mut Vec<Span>, span: Span) {
    match spans.last_mut() {
        Some(last) if span.from <= last.to => last.to = last.to.max(span.to),
        _ => spans.push(span),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Coord;
    use crate::dice::Dice;
    use crate::earth::ground_path;

    /// A line that turns as it goes, and sometimes stands still.
    fn wander(dice: &mut Dice, latitude: f64) -> Vec<Xyz> {
        let step = dice.pick(&[1e-5, 1e-4, 3e-4, 3e-4, 2e-3, 1.2e-2]);
        let turn = dice.pick(&[0.0, 0.1, 0.5, 3.0]);
        let mut heading = dice.within(3.2);
        let mut at = Coord { x: 180.0 + dice.within(0.01), y: latitude + dice.within(0.01) };
        let count = 1 + dice.below(100);
        let next = |_| {
            heading += dice.within(turn);
            at = at + Coord::from(heading.sin_cos()) * step * dice.pick(&[0.0, 0.5, 1.0, 1.0, 2.0]);
            at
        };
        ground_path(&(0..count).map(next).collect::<Vec<_>>())
    }

    #[test]
    fn the_search_agrees_with_trying_every_step_on_every_segment() {
        let mut dice = Dice::new(1);
        let mut edges = 0;
        for scene in 0..100 {
            let latitude = dice.pick(&[-75.0, 0.0, 50.0]);
            let reach_m = dice.pick(&[5.0, 100.0, 500.0, 500.0, 1500.0, 6000.0]);
            let paths: Vec<_> = (0..3).map(|_| wander(&mut dice, latitude)).collect();
            let shore = wander(&mut dice, latitude);
            let mut expected = Vec::new();
            for (at, &[start, end]) in shore.array_windows().enumerate() {
                let steps = paths.iter().flat_map(|path| path.array_windows());
                let mut parts: Vec<_> =
                    steps.filter_map(|step| within_capsule(start, end, *step, reach_m)).collect();
                parts.sort_by(|a, b| a.from.total_cmp(&b.from));
                for Span { from, to } in parts {
                    join(&mut expected, Span { from: at as f64 + from, to: at as f64 + to });
                }
            }
            let found = Swath::new(&paths, reach_m).spans(&shore);
            assert_eq!(found.len(), expected.len(), "{scene}");
            for (a, b) in found.iter().zip(&expected) {
                assert!((a.from - b.from).abs() + (a.to - b.to).abs() < 1e-9, "{scene}");
                edges += usize::from(b.to.fract() > 0.0);
            }
        }
        assert!(edges > 30, "{edges}");
    }
}
