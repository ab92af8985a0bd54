//! The ground within a distance of any track, and the exact parts of a line that lie in it.
//!
//! The points within a distance of one track segment form a capsule. A capsule is convex, so it
//! holds a single interval of any shore segment, found from two quadratics.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::earth::Xyz;
use crate::zones::overlapping_chunks;

const TRACK_SEGMENTS_PER_RUN: usize = 16;
const SHORE_SEGMENTS_PER_QUERY: usize = 32;

/// Part of a line. Each end is a vertex's index plus a share of the next segment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub from: f64,
    pub to: f64,
}

/// A few consecutive track points, with a rough shape that can rule them all out at once.
struct Run<'a> {
    points: &'a [Xyz],
    /// No point of the run is further than this from the chord between its ends.
    bulge_m: f64,
}

impl Run<'_> {
    fn may_reach(&self, point: Xyz, distance_m: f64) -> bool {
        let first = self.points[0];
        let last = self.points[self.points.len() - 1];
        point.distance_squared_to_segment(first, last) <= (distance_m + self.bulge_m).powi(2)
    }
}

pub(crate) struct Swath<'a> {
    runs: RTree<GeomWithData<Rectangle<[f64; 3]>, Run<'a>>>,
    reach_m: f64,
}

impl<'a> Swath<'a> {
    pub fn new(paths: &'a [Vec<Xyz>], reach_m: f64) -> Self {
        let run = |points: &'a [Xyz]| {
            let first = points[0];
            let last = points[points.len() - 1];
            let apart = points.iter().map(|p| p.distance_squared_to_segment(first, last));
            let bulge = apart.fold(0.0, f64::max);
            let bounds = Rectangle::from_aabb(bounding_box(points, 0.0));
            GeomWithData::new(bounds, Run { points, bulge_m: bulge.sqrt() })
        };
        let runs =
            paths.iter().flat_map(|path| overlapping_chunks(path, TRACK_SEGMENTS_PER_RUN)).map(run);
        Self { runs: RTree::bulk_load(runs.collect()), reach_m }
    }

    /// Whether any track comes near a ball, so that distant shore can be passed over at once.
    pub fn may_reach(&self, centre: Xyz, radius_m: f64) -> bool {
        let window = bounding_box(&[centre], radius_m + self.reach_m);
        self.runs.locate_in_envelope_intersecting(window).next().is_some()
    }

    /// The covered parts of a line, in order, with touching parts joined.
    pub fn spans(&self, line: &[Xyz]) -> Vec<Span> {
        let mut spans = Vec::new();
        let mut nearby = Vec::new();
        let mut parts = Vec::new();
        // The capsule that held the last segment usually holds the next few as well.
        let mut holder: Option<[Xyz; 2]> = None;
        for (chunk_index, chunk) in overlapping_chunks(line, SHORE_SEGMENTS_PER_QUERY).enumerate() {
            let mut searched = false;
            for (offset, segment) in chunk.windows(2).enumerate() {
                let at = (chunk_index * SHORE_SEGMENTS_PER_QUERY + offset) as f64;
                // A holder already holds this segment's start, which was the last one's end.
                if !holder.is_some_and(|capsule| self.holds(capsule, segment[1])) {
                    if !std::mem::replace(&mut searched, true) {
                        nearby.clear();
                        let window = bounding_box(chunk, self.reach_m);
                        let runs = self.runs.locate_in_envelope_intersecting(window);
                        nearby.extend(runs.map(|run| &run.data));
                    }
                    holder = self.cover(segment[0], segment[1], &nearby, &mut parts);
                }
                if holder.is_some() {
                    join(&mut spans, Span { from: at, to: at + 1.0 });
                } else {
                    parts.sort_by(|a: &Span, b| a.from.total_cmp(&b.from));
                    for part in &parts {
                        join(&mut spans, Span { from: at + part.from, to: at + part.to });
                    }
                }
            }
        }
        spans
    }

    fn holds(&self, [start, end]: [Xyz; 2], point: Xyz) -> bool {
        point.distance_squared_to_segment(start, end) <= self.reach_m * self.reach_m
    }

    /// Finds a capsule that holds the whole segment, or else leaves every covered part in `parts`.
    fn cover(
        &self,
        start: Xyz,
        end: Xyz,
        nearby: &[&Run],
        parts: &mut Vec<Span>,
    ) -> Option<[Xyz; 2]> {
        parts.clear();
        let middle = start.towards(end, 0.5);
        let reach_m = self.reach_m + start.distance(middle);
        for run in nearby.iter().filter(|run| run.may_reach(middle, reach_m)) {
            // The capsule nearest to a point some way ahead will serve for longest.
            let ahead = start.towards(end, 8.0);
            let mut best = None;
            let mut least_apart = f64::INFINITY;
            for capsule in run.points.windows(2).map(|pair| [pair[0], pair[1]]) {
                if middle.distance_squared_to_segment(capsule[0], capsule[1]) > reach_m * reach_m {
                    continue;
                }
                if self.holds(capsule, start) && self.holds(capsule, end) {
                    let apart = (capsule[0] - ahead).dot(capsule[0] - ahead);
                    if apart < least_apart {
                        least_apart = apart;
                        best = Some(capsule);
                    }
                } else if best.is_none() {
                    parts.extend(within_capsule(start, end, capsule, self.reach_m));
                }
            }
            if best.is_some() {
                return best;
            }
        }
        None
    }
}

fn join(spans: &mut Vec<Span>, span: Span) {
    match spans.last_mut() {
        Some(last) if span.from <= last.to => last.to = last.to.max(span.to),
        _ => spans.push(span),
    }
}

fn bounding_box(points: &[Xyz], margin_m: f64) -> AABB<[f64; 3]> {
    let tight = AABB::from_points(points.iter().map(|point| &point.0));
    AABB::from_corners(tight.lower().map(|v| v - margin_m), tight.upper().map(|v| v + margin_m))
}

/// The shares along a segment between which it is within `radius` of the capsule's axis.
fn within_capsule(start: Xyz, end: Xyz, [a, b]: [Xyz; 2], radius: f64) -> Option<Span> {
    let along = end - start;
    let axis = b - a;
    let length_squared = axis.dot(axis);
    let cylinder = (length_squared > 0.0).then(|| {
        let height = (start - a).dot(axis) / length_squared;
        let climb = along.dot(axis) / length_squared;
        let Span { from, to } =
            within_ball(start - a - axis * height, along - axis * climb, radius)?;
        let inside = if climb == 0.0 {
            (0.0..=1.0).contains(&height).then_some(Span { from, to })?
        } else {
            let bottom = -height / climb;
            let top = (1.0 - height) / climb;
            Span { from: from.max(bottom.min(top)), to: to.min(bottom.max(top)) }
        };
        (inside.from <= inside.to).then_some(inside)
    });
    let ends = [a, b].map(|centre| within_ball(start - centre, along, radius));
    let hull = |x: Span, y: Span| Span { from: x.from.min(y.from), to: x.to.max(y.to) };
    let whole = ends.into_iter().chain(cylinder).flatten().reduce(hull)?;
    let within = Span { from: whole.from.max(0.0), to: whole.to.min(1.0) };
    (within.from < within.to).then_some(within)
}

/// The values of t for which `offset + t × along` is no longer than `radius`.
fn within_ball(offset: Xyz, along: Xyz, radius: f64) -> Option<Span> {
    let a = along.dot(along);
    let half_b = offset.dot(along);
    let c = offset.dot(offset) - radius * radius;
    if a < 1e-18 {
        return (c <= 0.0).then_some(Span { from: f64::NEG_INFINITY, to: f64::INFINITY });
    }
    let discriminant = half_b * half_b - a * c;
    (discriminant >= 0.0).then(|| Span {
        from: (-half_b - discriminant.sqrt()) / a,
        to: (-half_b + discriminant.sqrt()) / a,
    })
}
