//! An index of polygons in longitude and latitude: which hold a point, and where a line crosses
//! their edges.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::Coord;
use crate::earth::{ROUGH_M_PER_DEGREE, longitude_near};

/// Edges closer than this are taken to coincide. Six decimals of a degree round by 0.08 m.
pub(crate) const TOUCHING_M: f64 = 0.25;
const EDGES_PER_RUN: usize = 16;
pub(crate) const TURNS: [f64; 5] = [0.0, -360.0, 360.0, -720.0, 720.0];

/// Consecutive vertices of one ring.
#[derive(Debug)]
struct Run {
    polygon: usize,
    points: Vec<Coord>,
}

/// Polygons, numbered in the order given.
#[derive(Debug)]
pub(crate) struct Zones {
    runs: RTree<GeomWithData<Rectangle<[f64; 2]>, Run>>,
    /// Each polygon's bounding box.
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    /// The span of longitudes used, which may run past ±180°.
    west: f64,
    east: f64,
}

/// An edge that is close to some point.
pub(crate) struct Nearby {
    pub polygon: usize,
    distance_m: f64,
}

impl Zones {
    pub fn new<'a>(polygons: impl IntoIterator<Item = &'a Vec<Vec<Coord>>>) -> Self {
        let mut runs = Vec::new();
        for (polygon, rings) in polygons.into_iter().enumerate() {
            for ring in rings.iter().filter(|ring| ring.len() > 1) {
                let mut ring = ring.clone();
                close_through_pole(&mut ring);
                for points in overlapping_chunks(&ring, EDGES_PER_RUN) {
                    let (low, high) = bounds(points);
                    let run = Run { polygon, points: points.to_vec() };
                    let rectangle = Rectangle::<[f64; 2]>::from_corners(low.into(), high.into());
                    runs.push(GeomWithData::new(rectangle, run));
                }
            }
        }
        let west = runs.iter().fold(f64::MAX, |west, run| west.min(run.geom().lower()[0]));
        let east = runs.iter().fold(f64::MIN, |east, run| east.max(run.geom().upper()[0]));
        let boxes = runs.chunk_by(|a, b| a.data.polygon == b.data.polygon).map(|own| {
            let corners: Vec<_> =
                own.iter().flat_map(|run| [run.geom().lower(), run.geom().upper()]).collect();
            let rectangle = Rectangle::from_aabb(AABB::from_points(&corners));
            GeomWithData::new(rectangle, own[0].data.polygon)
        });
        Self { boxes: RTree::bulk_load(boxes.collect()), runs: RTree::bulk_load(runs), west, east }
    }

    /// Runs that meet a box, each with the multiple of 360° that brings it there.
    fn runs_in(&self, low: Coord, high: Coord) -> impl Iterator<Item = (&Run, Coord)> {
        let is_used = move |turn: &f64| high.x - turn >= self.west && low.x - turn <= self.east;
        TURNS.into_iter().filter(is_used).flat_map(move |turn| {
            let window = AABB::from_corners([low.x - turn, low.y], [high.x - turn, high.y]);
            let found = self.runs.locate_in_envelope_intersecting(window);
            found.map(move |run| (&run.data, Coord { x: turn, y: 0.0 }))
        })
    }

    /// The polygons that hold a point, in order: those crossed an odd number of times going north.
    pub fn containing(&self, point: Coord) -> Vec<usize> {
        // A ray to the pole would cross every area up the coast, so it stops past those that matter.
        let boxes_at = |turn: &f64| {
            self.boxes.locate_in_envelope_intersecting(AABB::from_point([point.x - turn, point.y]))
        };
        let around: Vec<_> = TURNS.iter().flat_map(boxes_at).collect();
        let top = around.iter().fold(point.y, |top, own| top.max(own.geom().upper()[1]));
        let runs = self.runs_in(point, Coord { x: point.x, y: top });
        let mut inside = Vec::new();
        for (run, turn) in runs.filter(|(run, _)| around.iter().any(|own| own.data == run.polygon))
        {
            let point = point - turn;
            let crossed = run.points.windows(2).filter(|edge| {
                let (a, b) =
                    if edge[0].x < edge[1].x { (edge[0], edge[1]) } else { (edge[1], edge[0]) };
                a.x <= point.x
                    && point.x < b.x
                    && a.y + (b.y - a.y) * (point.x - a.x) / (b.x - a.x) > point.y
            });
            if crossed.count() % 2 == 1 {
                match inside.binary_search(&run.polygon) {
                    Ok(index) => drop(inside.remove(index)),
                    Err(index) => inside.insert(index, run.polygon),
                }
            }
        }
        inside
    }

    /// The edges that come within about `reach_m` of a line's bounding box, with their polygons.
    pub fn edges_near(
        &self,
        line: &[Coord],
        reach_m: f64,
    ) -> impl Iterator<Item = (usize, [Coord; 2])> {
        let (low, high) = bounds(line);
        let scale = metres_per_degree(low.y.abs().max(high.y.abs()));
        let reach = Coord { x: reach_m / scale.x, y: reach_m / scale.y };
        let low = low - reach;
        let high = high + reach;
        self.runs_in(low, high).flat_map(move |(run, turn)| {
            let edges = run.points.windows(2).map(move |edge| [edge[0] + turn, edge[1] + turn]);
            let meets = move |[a, b]: &[Coord; 2]| {
                (a.x.max(b.x) >= low.x && a.x.min(b.x) <= high.x)
                    && (a.y.max(b.y) >= low.y && a.y.min(b.y) <= high.y)
            };
            edges.filter(meets).map(|edge| (run.polygon, edge))
        })
    }

    /// The polygon with the nearest edge, if one is within `reach_m`.
    pub fn nearest(&self, point: Coord, reach_m: f64) -> Option<usize> {
        let order = |a: &Nearby, b: &Nearby| {
            a.distance_m.total_cmp(&b.distance_m).then(a.polygon.cmp(&b.polygon))
        };
        self.within(point, reach_m).into_iter().min_by(order).map(|edge| edge.polygon)
    }

    /// Each edge that is within reach.
    pub fn within(&self, point: Coord, reach_m: f64) -> Vec<Nearby> {
        let flat = flattener(point);
        let spot = [point];
        let edges = self.edges_near(&spot, reach_m).map(|(polygon, [a, b])| {
            let (_, distance_m) = nearest_on_segment(Coord::zero(), flat(a), flat(b));
            Nearby { polygon, distance_m }
        });
        edges.filter(|edge| edge.distance_m <= reach_m).collect()
    }
}

/// Cuts a line where it meets the edges that `edges_near` gives, labels each piece, and joins
/// neighbours with equal labels. `label` is given a short segment of the piece, and whether an
/// edge is close to it.
pub(crate) fn split<L: PartialEq>(
    line: &[Coord],
    edges_near: impl Fn(&[Coord]) -> Vec<[Coord; 2]>,
    mut label: impl FnMut([Coord; 2], bool) -> L,
) -> Vec<(L, Vec<Coord>)> {
    let mut pieces: Vec<(L, Vec<Coord>)> = Vec::new();
    let mut extend = |label: Option<L>, points: &[Coord]| match (pieces.last_mut(), label) {
        (Some((last, piece)), label) if label.as_ref().is_none_or(|label| label == last) => {
            piece.extend_from_slice(&points[1..]);
        }
        (_, label) => pieces.extend(label.map(|label| (label, points.to_vec()))),
    };
    // Whether the last piece was clear of every edge, so that a clear piece after it is the same.
    let mut clear = false;
    for chunk in overlapping_chunks(line, 64) {
        if edges_near(chunk).is_empty() {
            if clear {
                extend(None, chunk);
            } else if let Some(first) = chunk.windows(2).find(|segment| segment[0] != segment[1]) {
                extend(Some(label([first[0], first[1]], false)), chunk);
                clear = true;
            }
            continue;
        }
        for segment in chunk.windows(2).filter(|segment| segment[0] != segment[1]) {
            let edges = edges_near(segment);
            let a = segment[0];
            let b = segment[1];
            if edges.is_empty() {
                extend((!clear).then(|| label([a, b], false)), segment);
            } else {
                let points: Vec<_> = [a].into_iter().chain(cuts(a, b, &edges)).chain([b]).collect();
                for piece in points.windows(2) {
                    extend(Some(label([piece[0], piece[1]], true)), piece);
                }
            }
            clear = edges.is_empty();
        }
    }
    pieces
}

/// Where edges cross a segment or end on it, in order along it.
fn cuts(start: Coord, end: Coord, edges: &[[Coord; 2]]) -> Vec<Coord> {
    let flat = flattener(start);
    let along = flat(end);
    let cross = |a: Coord, b: Coord| a.x * b.y - a.y * b.x;
    let mut shares = Vec::new();
    for [a, b] in edges.iter().map(|edge| edge.map(&flat)) {
        if (cross(along, a) > 0.0) != (cross(along, b) > 0.0) {
            shares.push(cross(a, b - a) / cross(along, b - a));
        }
        let ends = [a, b].map(|vertex| nearest_on_segment(vertex, Coord::zero(), along));
        let touching = ends.iter().filter(|(_, distance)| *distance <= TOUCHING_M);
        shares.extend(touching.map(|(share, _)| share));
    }
    let millimetre = 0.001 / along.x.hypot(along.y);
    shares.retain(|share| (millimetre..1.0 - millimetre).contains(share));
    shares.sort_by(f64::total_cmp);
    shares.dedup_by(|later, earlier| *later - *earlier < millimetre);
    shares.into_iter().map(|share| start + (end - start) * share).collect()
}

/// The points `offset_m` to the left and to the right of a segment's middle.
pub(crate) fn either_side([a, b]: [Coord; 2], offset_m: f64) -> [Coord; 2] {
    let scale = metres_per_degree(a.y);
    let along = flattener(a)(b);
    let stretch = offset_m / along.x.hypot(along.y).max(f64::MIN_POSITIVE.sqrt());
    let left = Coord { x: -along.y * stretch / scale.x, y: along.x * stretch / scale.y };
    [(a + b) / 2.0 + left, (a + b) / 2.0 - left]
}

/// How far along a flat segment its nearest point to `point` is, and how far away.
pub(crate) fn nearest_on_segment(point: Coord, start: Coord, end: Coord) -> (f64, f64) {
    let axis = end - start;
    let offset = point - start;
    let length_squared = (axis.x * axis.x + axis.y * axis.y).max(f64::MIN_POSITIVE);
    let share = ((offset.x * axis.x + offset.y * axis.y) / length_squared).clamp(0.0, 1.0);
    let gap = offset - axis * share;
    (share, (gap.x * gap.x + gap.y * gap.y).sqrt())
}

fn metres_per_degree(latitude: f64) -> Coord {
    Coord { x: latitude.to_radians().cos().max(1e-6), y: 1.0 } * ROUGH_M_PER_DEGREE
}

/// Rough metres east and north of an origin.
fn flattener(origin: Coord) -> impl Fn(Coord) -> Coord {
    let scale = metres_per_degree(origin.y);
    move |p| Coord { x: (p.x - origin.x) * scale.x, y: (p.y - origin.y) * scale.y }
}

/// A ring round a pole ends 360° from its start, and is closed by way of the pole.
pub(crate) fn close_through_pole(ring: &mut Vec<Coord>) {
    let first = ring[0];
    let last = ring[ring.len() - 1];
    if longitude_near(last.x, first.x) != last.x {
        let y = 90.5f64.copysign(ring.iter().map(|point| point.y).sum());
        ring.extend([Coord { x: last.x, y }, Coord { x: first.x, y }]);
    }
    ring.extend(ring.last().is_some_and(|last| *last != first).then_some(first));
}

/// The lowest and highest coordinates of a line.
pub(crate) fn bounds(line: &[Coord]) -> (Coord, Coord) {
    let mut low = Coord { x: f64::MAX, y: f64::MAX };
    let mut high = Coord { x: f64::MIN, y: f64::MIN };
    let lesser = |a, b| if a < b { a } else { b };
    let greater = |a, b| if a > b { a } else { b };
    for p in line {
        low = Coord { x: lesser(low.x, p.x), y: lesser(low.y, p.y) };
        high = Coord { x: greater(high.x, p.x), y: greater(high.y, p.y) };
    }
    (low, high)
}

/// A line in parts of at most `segments` segments, each starting where the last ended.
pub(crate) fn overlapping_chunks<T>(line: &[T], segments: usize) -> impl Iterator<Item = &[T]> {
    let starts = (0..line.len().saturating_sub(1)).step_by(segments);
    starts.map(move |start| &line[start..line.len().min(start + segments + 1)])
}
