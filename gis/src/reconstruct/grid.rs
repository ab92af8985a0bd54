//! The weighted raster, made a tile at a time as routes come near.
//!
//! Only a tile close to the shore has cells. A tile of open water is a single node, and one deep
//! inland has none, so memory follows the length of the shore and not the area around it.

use std::collections::HashMap;

use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, Envelope, RTree};

use super::crossings::Crossings;
use super::land::is_closed;
use super::{Land, RouteOptions};
use crate::earth::chords_m;
use crate::zones::nearest_on_segment;
use crate::{Coord, LocalPlane};

const SIDE: i32 = 16;
/// The weight rises from 1 at the stand-off to the water weight this far to either side of it.
const FADE_M: f64 = 400.0;
/// A route may stray this far beyond the outermost sites.
const MARGIN_M: f64 = 50_000.0;
const NONE: u32 = u32::MAX;

/// Metres east and north in the grid's plane.
pub(super) type Point = [f64; 2];

#[derive(Clone, Copy, PartialEq)]
enum Ground {
    Shore,
    OpenWater,
    Closed,
}

struct Tile {
    column: i32,
    row: i32,
    ground: Ground,
    first_node: u32,
    /// The three by three tiles around this one, once they have been asked for.
    around: [u32; 9],
}

/// A cell, or a whole tile of open water.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The cost of a metre, or infinity.
    pub weight: f32,
    /// The search's cheapest cost so far, and the way it came.
    pub cost: f32,
    pub parent: u32,
    tile: u32,
}

/// A shore line near the sites.
pub(super) struct Shore {
    pub points: Vec<Point>,
    /// Whether it is short enough to fly round.
    pub is_small_island: bool,
}

/// A segment of one of the grid's shores.
#[derive(Clone, Copy)]
pub(super) struct ShorePlace {
    pub line: usize,
    pub segment: usize,
}

/// The nearest shore to a site.
pub(super) struct Landfall {
    pub point: Point,
    pub distance_m: f64,
    pub shore: ShorePlace,
}

pub(super) struct Grid<'a> {
    pub options: &'a RouteOptions,
    pub plane: LocalPlane,
    pub nodes: Vec<Node>,
    tiles: Vec<Tile>,
    tile_at: HashMap<(i32, i32), u32>,
    window: AABB<Point>,
    pub shores: Vec<Shore>,
    segments: RTree<GeomWithData<Line<Point>, ShorePlace>>,
    pub crossings: Crossings,
}

impl<'a> Grid<'a> {
    pub fn new(
        land: &Land,
        sites: impl Iterator<Item = Coord> + Clone,
        options: &'a RouteOptions,
    ) -> Self {
        let plane = LocalPlane::around(sites.clone());
        let tight = AABB::from_points(&sites.map(|site| plane.project(site)).collect::<Vec<_>>());
        let lower = tight.lower().map(|v| v - MARGIN_M);
        let window = AABB::from_corners(lower, tight.upper().map(|v| v + MARGIN_M));
        let flatten =
            |line: &Vec<_>| line.iter().map(|point| plane.flatten(*point)).collect::<Vec<_>>();
        let near = |points: &[Point]| window.intersects(&AABB::from_points(points));

        let mut shores = Vec::new();
        let mut segments = Vec::new();
        for line in &land.shores {
            let points = thinned(flatten(line), options.cell_m / 2.0);
            if near(&points) {
                let within = points.windows(2).enumerate().filter(|(_, ends)| near(ends));
                segments.extend(within.map(|(segment, ends)| {
                    let place = ShorePlace { line: shores.len(), segment };
                    GeomWithData::new(Line::new(ends[0], ends[1]), place)
                }));
                let is_small_island =
                    is_closed(line) && chords_m(line) <= options.island_km * 1000.0;
                shores.push(Shore { points, is_small_island });
            }
        }
        // Land on the far side of the Earth would project to a ring around everything.
        let this_side =
            |ring: &[Point]| ring.iter().any(|point| point[0].abs() + point[1].abs() < 1e7);
        let polygons =
            land.polygons.iter().map(|rings| rings.iter().map(flatten).collect::<Vec<_>>());
        let outlines = polygons
            .filter(|rings| rings.first().is_some_and(|outer| near(outer) && this_side(outer)))
            .flatten();
        let northings = window.lower()[1]..window.upper()[1];
        Self {
            options,
            plane,
            nodes: Vec::new(),
            tiles: Vec::new(),
            tile_at: HashMap::new(),
            window,
            shores,
            segments: RTree::bulk_load(segments),
            crossings: Crossings::new(outlines, northings, SIDE, options.cell_m),
        }
    }

    pub fn landfall(&self, point: Point) -> Option<Landfall> {
        let segment = self.segments.nearest_neighbor(point)?;
        let from = Coord::from(segment.geom().from);
        let to = Coord::from(segment.geom().to);
        let (share, distance_m) = nearest_on_segment(point.into(), from, to);
        let point = (from + (to - from) * share).into();
        Some(Landfall { point, distance_m, shore: segment.data })
    }

    /// The node at a point, unless it is deep inland.
    pub fn node_at(&mut self, point: Point) -> Option<u32> {
        let [x, y] = point.map(|metres| (metres / self.options.cell_m).floor() as i32);
        let tile = self.tile(x.div_euclid(SIDE), y.div_euclid(SIDE));
        self.node_in(tile, x.rem_euclid(SIDE), y.rem_euclid(SIDE))
    }

    /// The node from which the aircraft would see a point of the shore: downhill from it, as far
    /// as the stand-off or the middle of a narrower channel.
    pub fn node_off(&mut self, shore: Point) -> Option<u32> {
        let mut node = self.node_at(shore)?;
        let mut around = Vec::new();
        let start = self.centre(node);
        while f64::from(cells_between(start, self.centre(node))) * self.options.cell_m
            <= self.options.standoff_m
        {
            self.neighbours(node, &mut around);
            let fall = |&(other, length): &(u32, f32)| {
                (self.nodes[node as usize].weight - self.nodes[other as usize].weight) / length
            };
            match around.iter().max_by(|a, b| fall(a).total_cmp(&fall(b))) {
                Some(steepest @ &(lower, _)) if fall(steepest) > 0.0 => node = lower,
                _ => break,
            }
        }
        Some(node)
    }

    pub fn point_of(&self, node: u32) -> Point {
        self.centre(node).map(|cells| f64::from(cells) * self.options.cell_m)
    }

    fn node_in(&self, tile: u32, x: i32, y: i32) -> Option<u32> {
        let tile = &self.tiles[tile as usize];
        match tile.ground {
            Ground::Shore => Some(tile.first_node + (y * SIDE + x) as u32),
            Ground::OpenWater => Some(tile.first_node),
            Ground::Closed => None,
        }
    }

    /// A node's centre, in cells.
    pub fn centre(&self, node: u32) -> [f32; 2] {
        let tile = &self.tiles[self.nodes[node as usize].tile as usize];
        let cell = (node - tile.first_node) as i32;
        let inside = match tile.ground {
            Ground::Shore => [(cell % SIDE) as f32 + 0.5, (cell / SIDE) as f32 + 0.5],
            _ => [SIDE as f32 / 2.0; 2],
        };
        [(tile.column * SIDE) as f32 + inside[0], (tile.row * SIDE) as f32 + inside[1]]
    }

    /// Fills `found` with the nodes that touch this one, and their distances in cells.
    pub fn neighbours(&mut self, node: u32, found: &mut Vec<(u32, f32)>) {
        const DIAGONAL: f32 = std::f32::consts::SQRT_2;
        const STEPS: [(i32, i32, f32); 8] = [
            (-1, -1, DIAGONAL),
            (0, -1, 1.0),
            (1, -1, DIAGONAL),
            (-1, 0, 1.0),
            (1, 0, 1.0),
            (-1, 1, DIAGONAL),
            (0, 1, 1.0),
            (1, 1, DIAGONAL),
        ];
        found.clear();
        let own = self.nodes[node as usize].tile;
        let Tile { ground, first_node, .. } = self.tiles[own as usize];
        let x = (node - first_node) as i32 % SIDE;
        let y = (node - first_node) as i32 / SIDE;
        if (1..SIDE - 1).contains(&x) && (1..SIDE - 1).contains(&y) {
            found.extend(STEPS.map(|(east, north, length)| {
                (node.wrapping_add_signed(north * SIDE + east), length)
            }));
            return;
        }
        let here = self.centre(node);
        if ground == Ground::Shore {
            for (east, north, length) in STEPS {
                let x = x + east;
                let y = y + north;
                let tile = self.tile_beside(own, x.div_euclid(SIDE), y.div_euclid(SIDE));
                if let Some(other) = self.node_in(tile, x.rem_euclid(SIDE), y.rem_euclid(SIDE)) {
                    let is_cell = self.tiles[tile as usize].ground == Ground::Shore;
                    let to_tile = || cells_between(here, self.centre(other));
                    found.push((other, if is_cell { length } else { to_tile() }));
                }
            }
            return;
        }
        for (east, north, _) in STEPS {
            // A whole tile touches a row of cells along each side, and one at each corner.
            let along = |step: i32| match step {
                0 => 0..=SIDE - 1,
                1 => SIDE..=SIDE,
                _ => -1..=-1,
            };
            for (x, y) in along(east).flat_map(|x| along(north).map(move |y| (x, y))) {
                let tile = self.tile_beside(own, x.div_euclid(SIDE), y.div_euclid(SIDE));
                let Some(other) = self.node_in(tile, x.rem_euclid(SIDE), y.rem_euclid(SIDE)) else {
                    break;
                };
                found.push((other, cells_between(here, self.centre(other))));
                if self.tiles[tile as usize].ground != Ground::Shore {
                    break;
                }
            }
        }
    }

    fn tile_beside(&mut self, tile: u32, east: i32, north: i32) -> u32 {
        let own = &self.tiles[tile as usize];
        let slot = (4 + 3 * north + east) as usize;
        if own.around[slot] == NONE {
            let beside = self.tile(own.column + east, own.row + north);
            self.tiles[tile as usize].around[slot] = beside;
        }
        self.tiles[tile as usize].around[slot]
    }

    fn tile(&mut self, column: i32, row: i32) -> u32 {
        if let Some(&tile) = self.tile_at.get(&(column, row)) {
            return tile;
        }
        let tile = self.tiles.len() as u32;
        let first_node = self.nodes.len() as u32;
        let weights = self.weights(column, row);
        let ground = match weights.len() {
            0 => Ground::Closed,
            1 => Ground::OpenWater,
            _ => Ground::Shore,
        };
        let unvisited = |weight| Node { weight, cost: f32::INFINITY, parent: NONE, tile };
        self.nodes.extend(weights.into_iter().map(unvisited));
        self.tiles.push(Tile { column, row, ground, first_node, around: [NONE; 9] });
        self.tile_at.insert((column, row), tile);
        tile
    }

    /// The weight of each node of a tile.
    fn weights(&self, column: i32, row: i32) -> Vec<f32> {
        let RouteOptions {
            cell_m, shrink_m, standoff_m, water_weight, land_weight, neck_m, ..
        } = *self.options;
        let first = [column, row].map(|index| (f64::from(index * SIDE) + 0.5) * cell_m);
        if !self.window.contains_point(&first) {
            return Vec::new();
        }
        // The cell under any point of the shore must be passable, whatever the settings.
        let deepest_m = (neck_m / 2.0).max(shrink_m).max(cell_m);
        let fade_m = FADE_M.max(standoff_m + shrink_m);
        let reach_m = (standoff_m + fade_m).max(deepest_m);
        let near = AABB::from_corners(
            first.map(|v| v - reach_m),
            first.map(|v| v + f64::from(SIDE - 1) * cell_m + reach_m),
        );
        let mut segments = self.segments.locate_in_envelope_intersecting(near).peekable();
        if segments.peek().is_none() {
            let is_inland = self.crossings.is_land(first);
            return if is_inland { Vec::new() } else { vec![water_weight as f32] };
        }
        let mut squared = [[f32::INFINITY; SIDE as usize]; SIDE as usize];
        for segment in segments {
            let local =
                |point: Point| [0, 1].map(|axis| ((point[axis] - first[axis]) / cell_m) as f32);
            lower_to_segment(&mut squared, local(segment.geom().from), local(segment.geom().to));
        }
        let weight = |(index, squared): (i32, &f32)| {
            let distance_m = f64::from(squared.sqrt()) * cell_m;
            let on_land = self.crossings.is_land([
                first[0] + f64::from(index % SIDE) * cell_m,
                first[1] + f64::from(index / SIDE) * cell_m,
            ]);
            match if on_land { -distance_m } else { distance_m } {
                offshore_m if offshore_m >= -shrink_m => {
                    1.0 + (water_weight - 1.0) * ((offshore_m - standoff_m).abs() / fade_m).min(1.0)
                }
                _ if distance_m <= deepest_m => land_weight,
                _ => f64::INFINITY,
            }
        };
        (0..).zip(squared.as_flattened()).map(|cell| weight(cell) as f32).collect()
    }
}

pub(super) fn cells_between(a: [f32; 2], b: [f32; 2]) -> f32 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

/// Lowers each cell's squared distance to that of a segment. It has no branches, so it vectorises.
fn lower_to_segment(
    squared: &mut [[f32; SIDE as usize]; SIDE as usize],
    from: [f32; 2],
    to: [f32; 2],
) {
    let axis = [to[0] - from[0], to[1] - from[1]];
    let scale = 1.0 / (axis[0] * axis[0] + axis[1] * axis[1]).max(1e-12);
    for (y, row) in squared.iter_mut().enumerate() {
        for (x, best) in row.iter_mut().enumerate() {
            let offset = [x as f32 - from[0], y as f32 - from[1]];
            let share = ((offset[0] * axis[0] + offset[1] * axis[1]) * scale).clamp(0.0, 1.0);
            let own = (offset[0] - share * axis[0]).powi(2) + (offset[1] - share * axis[1]).powi(2);
            *best = if own < *best { own } else { *best };
        }
    }
}

/// Drops vertices closer together than the grid can show, keeping the ends.
fn thinned(mut line: Vec<Point>, spacing_m: f64) -> Vec<Point> {
    let last = line.pop();
    line.dedup_by(|later, kept| {
        (later[0] - kept[0]).abs().max((later[1] - kept[1]).abs()) < spacing_m
    });
    line.extend(last);
    line
}
