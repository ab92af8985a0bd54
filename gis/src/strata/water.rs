//! The area of polygons less the land in them.

use geo::bool_ops::{FillRule, OpType};
use geo::{BooleanOps, LineString, MultiPolygon, Polygon};

use crate::Coord;
use crate::earth::{enclosed_m2, longitude_near};
use crate::shoreline::put_land_on_left;
use crate::zones::{TURNS, bounds, close_through_pole};

/// A polygon whose holes lie at its own longitudes, and which runs anticlockwise.
#[derive(Debug)]
pub(super) struct Shape {
    pub rings: Vec<Vec<Coord>>,
    pub low: Coord,
    pub high: Coord,
}

impl Shape {
    pub fn new(mut rings: Vec<Vec<Coord>>) -> Option<Self> {
        rings.first().filter(|outer| outer.len() > 3)?;
        rings.retain(|ring| ring.len() > 3);
        put_land_on_left(&mut rings);
        for ring in &mut rings {
            close_through_pole(ring);
            ring.iter_mut().for_each(|point| point.y = point.y.clamp(-90.0, 90.0));
        }
        let (low, high) = bounds(&rings[0]);
        for hole in &mut rings[1..] {
            let turn = longitude_near(hole[0].x, (low.x + high.x) / 2.0) - hole[0].x;
            hole.iter_mut().for_each(|point| point.x += turn);
        }
        Some(Self { rings, low, high })
    }

    /// The multiples of 360° that bring it into a box.
    pub fn turns_into(&self, low: Coord, high: Coord) -> impl Iterator<Item = f64> {
        let meets = move |turn: &f64| self.low.x + turn <= high.x && self.high.x + turn >= low.x;
        let is_level = self.low.y <= high.y && self.high.y >= low.y;
        TURNS.into_iter().filter(move |turn| is_level && meets(turn))
    }

    /// Points far outside the box are drawn in to its margin, which changes nothing inside it, and
    /// keeps a continent from coarsening the grid that polygons are cut on.
    fn polygon(&self, turn: f64, low: Coord, high: Coord) -> Polygon {
        let moved = |ring: &Vec<Coord>| {
            let drawn_in = |point: &Coord| Coord {
                x: (point.x + turn).clamp(low.x - 1.0, high.x + 1.0),
                y: point.y.clamp(low.y - 1.0, high.y + 1.0),
            };
            let mut points: Vec<_> = ring.iter().map(drawn_in).collect();
            points.dedup();
            LineString(points)
        };
        Polygon::new(moved(&self.rings[0]), self.rings[1..].iter().map(moved).collect())
    }
}

/// The water of one stratum.
pub(super) struct Water {
    pub km2: f64,
    /// The part of it that lies in holes of the land.
    pub lakes_km2: f64,
}

pub(super) fn water(polygons: &[Vec<Vec<Coord>>], land: &[Shape]) -> Water {
    let shapes: Vec<_> = polygons.iter().cloned().filter_map(Shape::new).collect();
    let middle = |shape: &Shape| (shape.low.x + shape.high.x) / 2.0;
    let first = shapes.first().map_or(0.0, middle);
    let turn = |shape: &Shape| longitude_near(middle(shape), first) - middle(shape);
    let corners =
        |shape: &Shape| [shape.low, shape.high].map(|p| Coord { x: p.x + turn(shape), y: p.y });
    let (low, high) = bounds(&shapes.iter().flat_map(corners).collect::<Vec<_>>());
    let stratum: MultiPolygon =
        shapes.iter().map(|shape| shape.polygon(turn(shape), low, high)).collect();
    let near = land.iter().flat_map(|shape| {
        shape.turns_into(low, high).map(move |turn| shape.polygon(turn, low, high))
    });
    let land: MultiPolygon = near.collect();
    let less = |land: &MultiPolygon| {
        // Overlapping polygons must add up, not cancel.
        let left = stratum.boolean_op_with_fill_rule(land, OpType::Difference, FillRule::NonZero);
        left.iter().map(area_km2).sum::<f64>()
    };
    let km2 = less(&land);
    if land.iter().all(|polygon| polygon.interiors().is_empty()) {
        return Water { km2, lakes_km2: 0.0 };
    }
    let filled = land.iter().map(|polygon| Polygon::new(polygon.exterior().clone(), Vec::new()));
    Water { km2, lakes_km2: km2 - less(&filled.collect()) }
}

fn area_km2(polygon: &Polygon) -> f64 {
    let km2 = |LineString(ring): &LineString| enclosed_m2(ring) / 1e6;
    km2(polygon.exterior()) - polygon.interiors().iter().map(km2).sum::<f64>()
}
