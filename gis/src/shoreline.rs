//! The shoreline, from lines or from the edges of land polygons.

use littoral_messages::numbers::fixed;
use littoral_messages::{Message, Notes, Result, error, say, unaccented, warn};
use rayon::prelude::*;

use crate::earth::{in_short_steps, length_m};
use crate::holes::{Edge, Holes, Lakes, twice_area};
use crate::zones::{TOUCHING_M, Zones, bounds, either_side, split};
use crate::{Coord, Layer};

/// Where land meets water.
#[derive(Clone, Debug)]
pub struct Shoreline {
    pub(crate) name: Message,
    /// Lines that were drawn as lines.
    pub(crate) lines: Vec<Vec<Coord>>,
    /// Edges of land polygons, with the land on the left.
    pub(crate) land_edges: Vec<Vec<Coord>>,
    pub(crate) lakes: Lakes,
    /// `None` until the user has chosen.
    pub(crate) holes: Option<Holes>,
    /// Whether the layer calls itself water, whose holes would be islands.
    pub(crate) is_called_water: bool,
}

impl Shoreline {
    /// A layer's lines and the outlines of its polygons. Where polygons touch or overlap, as
    /// tiles do, the edges with land on both sides are left out.
    pub fn from_layer(layer: Layer, notes: &mut Notes) -> Result<Self> {
        if let Some(feature) = layer.features.iter().find(|feature| !feature.points.is_empty()) {
            return Err(layer.locate(feature, error!(shoreline_point)));
        }
        layer.warn_of_several_folders(notes);
        let is_called_water = is_called_water(&layer);
        let mut lines = Vec::new();
        let mut polygons = Vec::new();
        for feature in layer.features {
            lines.extend(feature.lines);
            polygons.extend(feature.polygons);
        }
        let (edges, seams_m) = water_edges(polygons);
        let lakes = Lakes::among(&edges);
        let land_edges = edges.into_iter().map(|edge| edge.points).collect();
        if seams_m > 1.0 {
            warn!(notes, tile_seams, name = &layer.name, km = fixed(seams_m / 1000.0, 1));
        }
        Ok(Self { name: layer.name.into(), lines, land_edges, lakes, holes: None, is_called_water })
    }

    /// Says whether the edges of lakes count. Unless told, a [`Coast`](crate::Coast) counts them,
    /// with a warning.
    #[must_use]
    pub fn with_holes(self, holes: Holes) -> Self {
        Self { holes: Some(holes), ..self }
    }

    /// A shoreline from lines in WGS 84, whose points are joined by the shortest way.
    pub fn from_lines(lines: Vec<Vec<Coord>>) -> Self {
        let lines = lines.iter().map(|line| in_short_steps(line)).collect();
        Self {
            name: say!(the_shoreline),
            lines,
            land_edges: Vec::new(),
            lakes: Lakes::default(),
            holes: None,
            is_called_water: false,
        }
    }
}

/// By its file's name, or by a field of its first feature, as in OpenStreetMap and Natural Earth.
pub(crate) fn is_called_water(layer: &Layer) -> bool {
    const WATER: [&str; 9] =
        ["water", "waters", "ocean", "oceans", "sea", "marine", "eau", "eaux", "mer"];
    let file: String =
        unaccented(layer.name.rsplit(['/', '\\']).next().unwrap_or_default()).collect();
    let words: Vec<_> = file.split(|c: char| !c.is_alphabetic()).collect();
    let fields = layer.features.iter().take(1).flat_map(|feature| &feature.attributes);
    let mut labels = fields.map(|(_, value)| value.as_str()).chain(words.iter().copied());
    labels.any(|label| WATER.iter().any(|water| label.eq_ignore_ascii_case(water)))
        && !words.iter().any(|word| ["land", "terre", "terres"].contains(word))
}

/// The edges of polygons that face water, and the length of those that do not.
fn water_edges(mut polygons: Vec<Vec<Vec<Coord>>>) -> (Vec<Edge>, f64) {
    polygons.iter_mut().for_each(|rings| put_land_on_left(rings));
    let land = Zones::new(&polygons);
    let pieces = polygons.par_iter().enumerate().flat_map_iter(|(own, rings)| {
        let land = &land;
        // A ring round a pole, or round the world, meets itself along a meridian.
        let extent = rings.first().map(|ring| bounds(ring));
        let meets_itself = extent.is_some_and(|(low, high)| high.x - low.x > 359.0);
        let edges_near = move |line: &[Coord]| {
            let edges = land.edges_near(line, TOUCHING_M);
            let others = edges.filter(|(polygon, _)| meets_itself || *polygon != own);
            others.map(|(_, edge)| edge).collect()
        };
        let is_shore = move |segment, _| {
            let [landward, seaward] =
                either_side(segment, TOUCHING_M).map(|point| land.containing(point));
            // Where two polygons share a stretch of coast, the first keeps it.
            seaward.iter().all(|&other| other == own && !meets_itself)
                && landward.iter().all(|&other| other >= own)
        };
        rings.iter().enumerate().flat_map(move |(index, ring)| {
            let pieces = split(ring, edges_near, is_shore);
            let is_whole = pieces.len() == 1;
            let edge = move |points| Edge { points, is_inner: index > 0, is_whole };
            pieces.into_iter().map(move |(is_shore, points)| (is_shore, edge(points)))
        })
    });
    let (shore, seams): (Vec<_>, Vec<_>) = pieces.partition(|(is_shore, _)| *is_shore);
    let seams_m = seams.iter().map(|(_, edge)| length_m(&edge.points)).sum();
    (shore.into_iter().map(|(_, edge)| edge).collect(), seams_m)
}

/// Turns the outer ring anticlockwise and the holes clockwise.
pub(crate) fn put_land_on_left(rings: &mut [Vec<Coord>]) {
    for (index, ring) in rings.iter_mut().enumerate() {
        if (twice_area(ring) > 0.0) != (index == 0) {
            ring.reverse();
        }
    }
}
