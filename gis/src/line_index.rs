//! Where a point lies beside some lines.

use std::collections::BTreeMap;

use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use crate::Coord;
use crate::earth::{Xyz, ground_path};

/// A line is extended along this much of its end, since a single step of a track wavers.
const HEADING_M: f64 = 500.0;

/// Lines, numbered in the order given, whose points are joined by the shortest way.
#[derive(Debug)]
pub struct LineIndex {
    paths: Vec<Path>,
    steps: RTree<GeomWithData<Line<[f64; 3]>, Step>>,
}

#[derive(Debug)]
struct Path {
    points: Vec<Xyz>,
    along_m: Vec<f64>,
}

#[derive(Clone, Copy, Debug)]
struct Step {
    line: usize,
    start: usize,
}

/// The point of a line that is nearest to another point.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Foot {
    /// The line's number.
    pub line: usize,
    /// Where it is.
    pub position: Coord,
    /// How far it is from the line's start.
    pub along_m: f64,
    /// How far the other point is to the side of the line, or of its extension.
    pub across_m: f64,
    /// How far the other point is past either end. It is 0 for one abeam of the line.
    pub beyond_m: f64,
}

impl Foot {
    /// How far the other point is from the line itself.
    pub fn distance_m(&self) -> f64 {
        self.across_m.hypot(self.beyond_m)
    }
}

impl LineIndex {
    /// Indexes the lines.
    pub fn new<'a>(lines: impl IntoIterator<Item = &'a [Coord]>) -> Self {
        let mut paths = Vec::new();
        let mut steps = Vec::new();
        for (line, positions) in lines.into_iter().enumerate() {
            let mut points = ground_path(positions);
            points.dedup_by(|later, earlier| later.distance(*earlier) < 0.001);
            let mut along_m = vec![0.0];
            for (start, ends) in points.windows(2).enumerate() {
                along_m.push(along_m[start] + ends[0].distance(ends[1]));
                let [Xyz(from), Xyz(to)] = [ends[0], ends[1]];
                steps.push(GeomWithData::new(Line::new(from, to), Step { line, start }));
            }
            paths.push(Path { points, along_m });
        }
        Self { paths, steps: RTree::bulk_load(steps) }
    }

    /// The foot on each line that comes within `reach_m` of a point, the nearest first.
    pub fn near(&self, point: Coord, reach_m: f64) -> Vec<Foot> {
        let point = Xyz::on_ground(point);
        let Xyz(place) = point;
        let mut nearest: BTreeMap<usize, (f64, usize)> = BTreeMap::new();
        for found in self.steps.locate_within_distance(place, reach_m * reach_m) {
            let Step { line, start } = found.data;
            let points = &self.paths[line].points;
            let own = (point.distance_squared_to_segment(points[start], points[start + 1]), start);
            let best = nearest.entry(line).or_insert(own);
            if own < *best {
                *best = own;
            }
        }
        let foot = |(line, (_, start))| self.foot(point, Step { line, start });
        let mut feet: Vec<_> = nearest.into_iter().map(foot).collect();
        feet.sort_by(|a, b| a.distance_m().total_cmp(&b.distance_m()));
        feet
    }

    fn foot(&self, point: Xyz, Step { line, start }: Step) -> Foot {
        let Path { points, along_m } = &self.paths[line];
        let share = point.share_along(points[start], points[start + 1]);
        let position = points[start].towards(points[start + 1], share).position();
        let along = along_m[start] + share * (along_m[start + 1] - along_m[start]);
        let gap = point - Xyz::on_ground(position);
        let distance_m = gap.dot(gap).sqrt();
        let last = points.len() - 1;
        let outwards = if start == 0 && share == 0.0 {
            Some(points[0] - points[along_m.partition_point(|m| *m < HEADING_M).min(last)])
        } else if start + 1 == last && share == 1.0 {
            let inner = along_m.partition_point(|m| *m <= along - HEADING_M).saturating_sub(1);
            Some(points[last] - points[inner])
        } else {
            None
        };
        let past = |way: Xyz| (gap.dot(way) / way.dot(way).sqrt().max(0.001)).max(0.0);
        let beyond_m = outwards.map_or(0.0, past);
        let across_m = (distance_m * distance_m - beyond_m * beyond_m).max(0.0).sqrt();
        Foot { line, position, along_m: along, across_m, beyond_m }
    }
}
