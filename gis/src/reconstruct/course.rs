//! The part of a recent flight that lies in one subregion, measured along its length.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::earth::{Xyz, ground_path};
use crate::{Areas, Coord, Track};

/// A course's points are at most this far apart, which is how finely its stretches are cut.
const STEP_M: f64 = 100.0;

#[derive(Clone, Copy, Debug)]
struct Waypoint {
    at: Xyz,
    /// The distance from the start. A break counts as the straight line across it.
    along_m: f64,
    /// Whether the aircraft flew here from the point before.
    joined: bool,
}

/// Where a course passes a known site, and whether the old flight visited it.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub waypoint: usize,
    pub visited: bool,
}

pub(super) struct Nearest {
    pub waypoint: usize,
    pub distance_m: f64,
}

/// What an old flight keeps of a course.
pub(super) struct Kept {
    pub stretches: Vec<Vec<Xyz>>,
    /// See [`Route::effective_sites`](super::Route::effective_sites).
    pub effective_sites: f64,
}

#[derive(Debug)]
pub(super) struct Course {
    waypoints: Vec<Waypoint>,
    index: RTree<GeomWithData<[f64; 3], usize>>,
}

impl Course {
    /// The course of each subregion whose shore the tracks could have seen. Legs are taken in the
    /// order flown.
    pub fn by_subregion(tracks: &[Track], areas: &Areas, swath_m: f64) -> BTreeMap<String, Self> {
        let mut legs: Vec<_> = tracks.iter().flat_map(|track| &track.legs).collect();
        legs.sort_by_key(|leg| leg.start);
        let mut courses: BTreeMap<usize, Vec<Waypoint>> = BTreeMap::new();
        for leg in legs.into_iter().filter(|leg| leg.points.len() > 1) {
            let points = evenly_spaced(&leg.points);
            let near: Vec<_> =
                points.par_iter().map(|point| areas.near(point.position(), swath_m)).collect();
            for (step, &at) in points.iter().enumerate() {
                for &area in &near[step] {
                    let course = courses.entry(area).or_default();
                    let along_m =
                        course.last().map_or(0.0, |last| last.along_m + last.at.distance(at));
                    let joined = step > 0 && near[step - 1].contains(&area);
                    course.push(Waypoint { at, along_m, joined });
                }
            }
        }
        let named = |(area, waypoints): (usize, Vec<Waypoint>)| {
            let numbered = waypoints.iter().enumerate();
            let points = numbered.map(|(step, point)| GeomWithData::new(point.at.0, step));
            let index = RTree::bulk_load(points.collect());
            (areas.all()[area].subregion.clone(), Self { waypoints, index })
        };
        courses.into_iter().map(named).collect()
    }

    /// The waypoint nearest a site.
    pub fn nearest(&self, site: Xyz) -> Nearest {
        let point = self.index.nearest_neighbor(site.0);
        let distance_m = point.map_or(f64::INFINITY, |point| site.distance(Xyz(*point.geom())));
        Nearest { waypoint: point.map_or(0, |point| point.data), distance_m }
    }

    /// The closest waypoint of each pass within `sight_m` of a site, or else the nearest of all.
    ///
    /// Every pass counts, or a shore flown twice would give its second flight to some other site.
    pub fn passes(&self, site: Xyz, sight_m: f64) -> Vec<usize> {
        let Nearest { waypoint, distance_m } = self.nearest(site);
        if distance_m > 2.0 * sight_m {
            return vec![waypoint];
        }
        let radius_m = sight_m.max(distance_m + STEP_M);
        let within = self.index.locate_within_distance(site.0, radius_m * radius_m);
        let mut steps: Vec<_> = within.map(|point| point.data).collect();
        steps.sort_unstable();
        let distance = |step: &usize| self.waypoints[*step].at.distance(site);
        let closest = |pass: &[usize]| {
            pass.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        steps
            .chunk_by(|&a, &b| b == a + 1 && self.waypoints[b].joined)
            .filter_map(closest)
            .collect()
    }

    /// Gives each step to the mark nearest it along the course, and keeps those of visited sites.
    ///
    /// Beyond the first mark and the last, no site says how far the old flight went. It is taken to
    /// have gone to the end with a chance of `visited_share`, and otherwise half way.
    pub fn keep(&self, mut marks: Vec<Mark>, visited_share: f64) -> Kept {
        let end_share = (1.0 + visited_share) / 2.0;
        let whole_m = self.waypoints.last().map_or(0.0, |last| last.along_m);
        marks.sort_by_key(|mark| (mark.waypoint, !mark.visited));
        marks.dedup_by_key(|mark| mark.waypoint);
        let mut stretches: Vec<Vec<Xyz>> = Vec::new();
        let mut gaps_m = vec![0.0; marks.len() + 1];
        let mut kept_m = 0.0;
        let mut last_kept = None;
        for (step, ends) in self.waypoints.windows(2).enumerate().filter(|(_, ends)| ends[1].joined)
        {
            let gap = marks.partition_point(|mark| mark.waypoint <= step);
            let either_side = &marks[gap.saturating_sub(1)..marks.len().min(gap + 1)];
            let middle_m = (ends[0].along_m + ends[1].along_m) / 2.0;
            let nearest_m = |visited: bool| {
                (either_side.iter().filter(|mark| mark.visited == visited))
                    .map(|mark| (self.waypoints[mark.waypoint].along_m - middle_m).abs())
                    .fold(f64::INFINITY, f64::min)
            };
            let to_visited_m = nearest_m(true);
            if to_visited_m.is_infinite() {
                continue;
            }
            let length_m = ends[1].along_m - ends[0].along_m;
            gaps_m[gap] += length_m;
            let furthest_m = match gap {
                0 => end_share * (to_visited_m + middle_m),
                _ if gap == marks.len() => end_share * (to_visited_m + whole_m - middle_m),
                _ => nearest_m(false),
            };
            // The millimetre settles a tie the same way however it was rounded.
            if to_visited_m > furthest_m + 1e-3 {
                continue;
            }
            match stretches.last_mut() {
                Some(stretch) if last_kept == Some(step) => stretch.push(ends[1].at),
                _ => stretches.push(vec![ends[0].at, ends[1].at]),
            }
            last_kept = Some(step + 1);
            kept_m += length_m;
        }
        let squares: f64 = gaps_m.iter().map(|gap_m| gap_m * gap_m).sum();
        Kept { stretches, effective_sites: kept_m * kept_m / squares.max(f64::MIN_POSITIVE) }
    }
}

/// A line with its ends kept, and its points between a half and a whole step apart where it allows.
fn evenly_spaced(line: &[Coord]) -> Vec<Xyz> {
    let mut fixes = ground_path(line);
    let last = fixes.pop();
    fixes.dedup_by(|later, kept| later.distance(*kept) < STEP_M / 2.0);
    fixes.extend(last);
    let steps = fixes.windows(2).flat_map(|ends| {
        let parts = (ends[0].distance(ends[1]) / STEP_M).ceil().max(1.0) as usize;
        (0..parts).map(move |part| ends[0].towards(ends[1], part as f64 / parts as f64))
    });
    steps.chain(last).collect()
}
