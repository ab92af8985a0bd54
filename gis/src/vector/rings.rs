//! Sorting a Shapefile record's rings into islands and holes.

use geo::coordinate_position::{CoordPos, coord_pos_relative_to_ring};
use geo::{Area, BoundingRect, LineString, Polygon, Winding};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree, RTreeObject};

use crate::Coord;

struct Ring {
    area: f64,
    line: LineString,
}

/// Groups rings into polygons by which lies inside which, since neither their order nor their
/// direction can be trusted. Also says whether any direction contradicted the result.
pub(super) fn nest(rings: Vec<Vec<Coord>>) -> (Vec<Vec<Vec<Coord>>>, bool) {
    let sized = |ring: Vec<Coord>| {
        let polygon = Polygon::new(LineString(ring), Vec::new());
        let area = polygon.unsigned_area();
        let (line, _) = polygon.into_inner();
        Ring { area, line }
    };
    let mut rings: Vec<_> = rings.into_iter().map(sized).collect();
    rings.sort_by(|a, b| b.area.total_cmp(&a.area));
    let boxes: Vec<_> = (rings.iter().enumerate())
        .filter_map(|(index, ring)| {
            let bounds = ring.line.bounding_rect()?;
            let rectangle = Rectangle::from_corners(bounds.min().into(), bounds.max().into());
            Some(GeomWithData::new(rectangle, index))
        })
        .collect();
    let tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>> = RTree::bulk_load(boxes.clone());

    // For an outer ring, the polygon that it starts; for a hole, the one that it belongs to.
    let mut roles = vec![(true, 0); rings.len()];
    let mut polygon_count = 0;
    for entry in &boxes {
        let index = entry.data;
        let bounds = entry.envelope();
        let around = tree.locate_in_envelope_intersecting(AABB::from_point(bounds.lower()));
        let smallest_around = around
            .filter(|other| other.data < index && other.envelope().contains_envelope(&bounds))
            .filter(|other| lies_within(&rings[index].line, &rings[other.data].line))
            .map(|other| other.data)
            .max();
        roles[index] = match smallest_around.map(|parent| roles[parent]) {
            Some((true, polygon)) => (false, polygon),
            _ => {
                polygon_count += 1;
                (true, polygon_count - 1)
            }
        };
    }
    let mut polygons = vec![Vec::new(); polygon_count];
    let mut misdirected = false;
    for (Ring { area, line }, (outer, polygon)) in rings.into_iter().zip(roles) {
        misdirected |= area > 0.0 && line.is_cw() != outer;
        polygons[polygon].extend(Some(line.into_inner()).filter(|points| !points.is_empty()));
    }
    (polygons, misdirected)
}

/// Judged at the first vertex that does not touch the outer ring.
fn lies_within(inner: &LineString, outer: &LineString) -> bool {
    let mut positions = inner.coords().map(|point| coord_pos_relative_to_ring(*point, outer));
    positions.find(|position| *position != CoordPos::OnBoundary) == Some(CoordPos::Inside)
}
