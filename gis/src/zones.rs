//! An index of polygons in longitude and latitude: which hold a point, and where a line crosses
//! their edges.

use std::ops::Range;

use crate::Coord;
use crate::box_tree::{Bounds, BoxTree, Entry};
use crate::earth::{ROUGH_M_PER_DEGREE, longitude_near};

/// Edges closer than this are taken to coincide. Six decimals of a degree round by 0.08 m.
pub(crate) const TOUCHING_M: f64 = 0.25;
const EDGES_PER_RUN: usize = 16;
pub(crate) const TURNS: [f64; 5] = [0.0, -360.0, 360.0, -720.0, 720.0];

/// One polygon's edges, in runs of consecutive ones.
#[derive(Debug)]
struct Outline {
    polygon: usize,
    /// Every ring, closed, one after another.
    vertices: Vec<Coord>,
    runs: BoxTree<2, Range<usize>>,
}

impl Outline {
    fn new(polygon: usize, rings: &[Vec<Coord>]) -> Self {
        let mut vertices = Vec::new();
        let mut runs = Vec::new();
        for ring in rings.iter().filter(|ring| ring.len() > 1) {
            let mut ring = ring.clone();
            close_through_pole(&mut ring);
            let starts = (vertices.len()..).step_by(EDGES_PER_RUN);
            for (start, points) in starts.zip(overlapping_chunks(&ring, EDGES_PER_RUN)) {
                let (low, high) = bounds(points);
                let bounds = Bounds { low: low.into(), high: high.into() };
                runs.push(Entry { bounds, item: start..start + points.len() });
            }
            vertices.append(&mut ring);
        }
        Self { polygon, vertices, runs: BoxTree::new(runs) }
    }

    /// The edges of the runs that meet a box.
    fn edges_around(&self, window: Bounds<2>) -> impl Iterator<Item = &[Coord; 2]> {
        self.runs.meeting(window).flat_map(|run| self.vertices[run.item.clone()].array_windows())
    }

    /// How many edges a ray to the north crosses.
    fn crossings(&self, point: Coord) -> usize {
        let ray = Bounds { low: point.into(), high: [point.x, f64::INFINITY] };
        let is_crossed = |&&[from, to]: &&[Coord; 2]| {
            let (a, b) = if from.x < to.x { (from, to) } else { (to, from) };
            (from.x <= point.x) != (to.x <= point.x)
                && a.y + (b.y - a.y) * (point.x - a.x) / (b.x - a.x) > point.y
        };
        self.edges_around(ray).filter(is_crossed).count()
    }
}

/// Polygons, numbered in the order given.
#[derive(Debug)]
pub(crate) struct Zones {
    outlines: BoxTree<2, Outline>,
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
        let outlines =
            polygons.into_iter().enumerate().map(|(own, rings)| Outline::new(own, rings));
        let entries = outlines.map(|item| Entry { bounds: item.runs.bounds(), item });
        let outlines = BoxTree::new(entries.collect());
        let Bounds { low: [west, _], high: [east, _] } = outlines.bounds();
        Self { outlines, west, east }
    }

    /// The multiples of 360° that bring any polygon to some longitudes.
    fn turns_to(&self, west: f64, east: f64) -> impl Iterator<Item = Coord> + use<'_> {
        let is_used = move |turn: &&f64| east - *turn >= self.west && west - *turn <= self.east;
        TURNS.iter().filter(is_used).map(|&x| Coord { x, y: 0.0 })
    }

    /// The polygons that hold a point, in order: those crossed an odd number of times going north.
    pub fn containing(&self, point: Coord) -> Vec<usize> {
        let turned = || self.turns_to(point.x, point.x).map(|turn| point - turn);
        let mut inside = Vec::new();
        for spot in turned() {
            for Entry { item, .. } in self.outlines.meeting(Bounds::around(spot.into(), 0.0)) {
                if turned().map(|spot| item.crossings(spot)).sum::<usize>() % 2 == 1 {
                    inside.push(item.polygon);
                }
            }
        }
        inside.sort_unstable();
        inside.dedup();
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
        let meets = |[a, b]: &[Coord; 2]| {
            (a.x.max(b.x) >= low.x && a.x.min(b.x) <= high.x)
                && (a.y.max(b.y) >= low.y && a.y.min(b.y) <= high.y)
        };
        // Nearly all searches find nothing, and loops are quicker at that than nested iterators.
        let mut found = Vec::new();
        for turn in self.turns_to(low.x, high.x) {
            let window = Bounds { low: (low - turn).into(), high: (high - turn).into() };
            for Entry { item, .. } in self.outlines.meeting(window) {
                let edges = item.edges_around(window).map(|&[a, b]| [a + turn, b + turn]);
                edges.filter(meets).for_each(|edge| found.push((item.polygon, edge)));
            }
        }
        found.into_iter()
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
    // Edges are looked for near long parts first, and near shorter ones only where there are some.
    let parts = |whole, segments, has_edges: bool| {
        let edges_near = &edges_near;
        overlapping_chunks(whole, segments)
            .map(move |part| (part, has_edges && !edges_near(part).is_empty()))
    };
    for (chunk, has_edges) in parts(line, 512, true).flat_map(|(part, any)| parts(part, 64, any)) {
        if !has_edges {
            if clear {
                extend(None, chunk);
            } else if let Some(first) = chunk.windows(2).find(|segment| segment[0] != segment[1]) {
                extend(Some(label([first[0], first[1]], false)), chunk);
                clear = true;
            }
            continue;
        }
        let segments = parts(chunk, 8, true)
            .flat_map(|(part, any)| part.windows(2).map(move |own| (own, any)));
        for (segment, has_edges) in segments.filter(|(segment, _)| segment[0] != segment[1]) {
            let edges = if has_edges { edges_near(segment) } else { Vec::new() };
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
