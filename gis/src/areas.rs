//! Subregions and no-fly zones.

use littoral_messages::{Error, Message, Result, error, list, say};

use crate::earth::{ROUGH_M_PER_DEGREE, described, longitude_near};
use crate::zones::{TOUCHING_M, Zones, either_side};
use crate::{Coord, Crs, Feature, Layer};

/// Overlaps about this narrow are digitising slivers, which real management layers have. They are
/// refused later if they hold much shore.
const SLIVER_M: f64 = 150.0;

/// One subregion.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Area {
    /// Its name.
    pub subregion: String,
    /// The region that it belongs to.
    pub region: String,
    /// Its polygons: each an outer ring and then its holes.
    pub polygons: Vec<Vec<Vec<Coord>>>,
}

/// Subregions that do not overlap, in order of name.
#[derive(Debug)]
pub struct Areas {
    pub(crate) name: Message,
    areas: Vec<Area>,
    pub(crate) zones: Zones,
    area_of_polygon: Vec<usize>,
}

impl Areas {
    /// Takes subregions' names from `field`, and regions from a `region` field if there is one.
    /// Features with one name make one subregion.
    pub fn from_layer(mut layer: Layer, field: &str) -> Result<Self> {
        layer.name_subregions(field);
        layer.require_polygons(say!(areas_are_polygons))?;
        let mut areas = Vec::new();
        for feature in &layer.features {
            let subregion =
                feature.attribute(field).filter(|name| !name.is_empty()).ok_or_else(|| {
                    let fields = list(feature.attributes.iter().map(|(name, _)| name));
                    layer.locate(feature, error!(unnamed_area, field, fields))
                })?;
            let region = match region_of(feature) {
                None if layer.features.iter().any(|other| region_of(other).is_some()) => {
                    return Err(layer.locate(feature, error!(no_region, subregion)));
                }
                region => region.unwrap_or(subregion),
            };
            let polygons = feature.polygons.clone();
            areas.push(Area { subregion: subregion.into(), region: region.into(), polygons });
        }
        Self::new(layer.name.as_str().into(), areas).map_err(|error| error.at(layer.name))
    }

    /// Subregions from their names, their regions' names and their outlines.
    pub fn from_outlines<'a>(
        outlines: impl IntoIterator<Item = (&'a str, &'a str, Vec<Coord>)>,
    ) -> Result<Self> {
        let area = |(subregion, region, mut ring): (&str, &str, Vec<Coord>)| {
            ring.extend(ring.first().copied());
            Crs::wgs84().line_to_wgs84(&mut ring)?;
            let polygons = vec![vec![ring]];
            Ok(Area { subregion: subregion.into(), region: region.into(), polygons })
        };
        Self::new(say!(the_areas), outlines.into_iter().map(area).collect::<Result<_>>()?)
    }

    pub(crate) fn new(name: Message, mut parts: Vec<Area>) -> Result<Self> {
        parts.sort_by(|a, b| a.subregion.cmp(&b.subregion));
        let mut areas: Vec<Area> = Vec::new();
        for part in parts {
            match areas.last_mut().filter(|area| area.subregion == part.subregion) {
                None => areas.push(part),
                Some(area) if area.region == part.region => area.polygons.extend(part.polygons),
                Some(area) => {
                    let Area { subregion, region: second, .. } = part;
                    return Err(error!(two_regions, subregion, first = &area.region, second));
                }
            }
        }
        let zones = Zones::new(areas.iter().flat_map(|area| &area.polygons));
        let numbers = (0..areas.len()).flat_map(|index| vec![index; areas[index].polygons.len()]);
        let areas = Self { name, area_of_polygon: numbers.collect(), areas, zones };
        areas.check_overlaps()?;
        Ok(areas)
    }

    /// Any overlap lies along some area's edge, so looking just beside the edges finds it.
    fn check_overlaps(&self) -> Result<()> {
        const PROBE_SPACING_DEGREES: f64 = 3000.0 / ROUGH_M_PER_DEGREE;
        for ring in self.areas.iter().flat_map(|area| area.polygons.iter().flatten()) {
            let mut since_probe = f64::INFINITY;
            for edge in ring.windows(2).filter(|edge| edge[0] != edge[1]) {
                since_probe += (edge[1].x - edge[0].x).abs() + (edge[1].y - edge[0].y).abs();
                if since_probe < PROBE_SPACING_DEGREES && ring.len() > 200 {
                    continue;
                }
                since_probe = 0.0;
                for probe in either_side([edge[0], edge[1]], SLIVER_M) {
                    if let [first, second, ..] = self.containing(probe)[..]
                        && self.zones.nearest(probe, SLIVER_M / 2.0).is_none()
                    {
                        return Err(self.overlap(first, second, probe));
                    }
                }
            }
        }
        Ok(())
    }

    pub(crate) fn overlap(&self, first: usize, second: usize, place: Coord) -> Error {
        let first = &self.areas[first].subregion;
        let second = &self.areas[second].subregion;
        let position = described(Coord { x: longitude_near(place.x, 0.0), y: place.y });
        error!(areas_overlap, first, second, position)
    }

    /// The subregions.
    pub fn all(&self) -> &[Area] {
        &self.areas
    }

    /// Whether a line enters any subregion, or comes within about `reach_m` of one.
    pub fn touched_by(&self, line: &[Coord], reach_m: f64) -> bool {
        line.first().is_some_and(|start| !self.zones.containing(*start).is_empty())
            || (0..line.len()).any(|index| {
                let start = line[index];
                let end = line[line.len().min(index + 2) - 1];
                let end = Coord { x: longitude_near(end.x, start.x), y: end.y };
                self.zones.edges_near(&[start, end], reach_m).next().is_some()
            })
    }

    /// Whether a point is in the named subregion, or within about `reach_m` of it.
    pub fn is_near(&self, subregion: &str, point: Coord, reach_m: f64) -> bool {
        let is_own =
            |polygon: usize| self.areas[self.area_of_polygon[polygon]].subregion == subregion;
        self.zones.containing(point).into_iter().any(is_own)
            || self.zones.within(point, reach_m).into_iter().any(|edge| is_own(edge.polygon))
    }

    /// The indices of the subregions that hold a point.
    pub(crate) fn containing(&self, point: Coord) -> Vec<usize> {
        let mut areas: Vec<_> =
            self.zones.containing(point).iter().map(|&p| self.area_of_polygon[p]).collect();
        areas.dedup();
        areas
    }

    /// The indices of the subregions that hold a point, or come within about `reach_m` of it.
    pub(crate) fn near(&self, point: Coord, reach_m: f64) -> Vec<usize> {
        let beside = self.zones.within(point, reach_m).into_iter();
        let mut areas = self.containing(point);
        areas.extend(beside.map(|edge| self.area_of_polygon[edge.polygon]));
        areas.sort_unstable();
        areas.dedup();
        areas
    }

    /// The subregion with the nearest edge, if one is within reach.
    pub(crate) fn nearest(&self, point: Coord, reach_m: f64) -> Option<usize> {
        self.zones.nearest(point, reach_m).map(|polygon| self.area_of_polygon[polygon])
    }
}

fn region_of(feature: &Feature) -> Option<&str> {
    feature.attribute("region").filter(|name| !name.is_empty())
}

/// No-fly zones, whose shore is taken to hold no animals. They may overlap.
#[derive(Debug)]
pub struct Exclusions {
    pub(crate) name: String,
    pub(crate) zones: Zones,
}

impl Exclusions {
    /// Every polygon of a layer.
    pub fn from_layer(layer: Layer) -> Result<Self> {
        layer.require_polygons(say!(no_fly_zones_are_polygons))?;
        let zones = Zones::new(layer.features.iter().flat_map(|feature| &feature.polygons));
        Ok(Self { name: layer.name, zones })
    }

    pub(crate) fn hold(&self, point: Coord) -> bool {
        !self.zones.containing(point).is_empty() || self.zones.nearest(point, TOUCHING_M).is_some()
    }
}
