//! Strata, with the land in them.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, error, say, warn};
use rayon::prelude::*;

use super::names::named;
use super::water::{Shape, water};
use crate::earth::{ROUGH_M_PER_DEGREE, in_short_steps, longitude_near};
use crate::shoreline::is_called_water;
use crate::zones::{TOUCHING_M, Zones, bounds, split};
use crate::{Areas, Coord, Layer};

/// Less water than this is a sliver left by rounding.
const LEAST_WATER_KM2: f64 = 1e-6;

/// One stratum.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stratum {
    /// Its name.
    pub name: String,
    /// Its region, if the layer has a field `region`.
    pub region: Option<String>,
    /// Its polygons as drawn, land and all: each an outer ring and then its holes.
    pub polygons: Vec<Vec<Vec<Coord>>>,
    /// Its area on the ellipsoid, less the land.
    pub water_km2: f64,
}

/// What lies under a part of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ground {
    /// The water of a stratum, by its index in [`Strata::all`].
    Water(usize),
    /// Land inside a stratum.
    Land,
    /// No stratum.
    Outside,
}

/// Strata that do not overlap, in order of name.
#[derive(Debug)]
pub struct Strata {
    strata: Vec<Stratum>,
    areas: Areas,
    land: Vec<Shape>,
    land_zones: Zones,
}

impl Strata {
    /// Takes names from `field`, or else from a field such as `stratum` or `name`. Features with one
    /// name make one stratum. Land polygons may overlap, and their holes are water.
    pub fn new(
        mut layer: Layer,
        field: Option<&str>,
        land: Option<Layer>,
        notes: &mut Notes,
    ) -> Result<Self> {
        layer.close_paths(notes);
        layer.require_polygons(say!(strata_are_polygons))?;
        let areas = Areas::new(layer.name.as_str().into(), named(&layer, field, notes)?);
        let areas = areas.map_err(|error| match error.cause().key() {
            Some("areas_overlap") => error.with_remedy(say!(strata_apart)).at(&layer.name),
            _ => error.at(&layer.name),
        })?;

        let mut outlines = Vec::new();
        if let Some(mut land) = land {
            land.close_paths(notes);
            land.require_polygons(say!(strata_land_is_polygons))?;
            land.warn_of_several_folders(notes);
            if is_called_water(&land) {
                warn!(notes, strata_land_called_water, name = &land.name);
            }
            outlines.extend(land.features.into_iter().flat_map(|feature| feature.polygons));
        }
        let land_zones = Zones::new(&outlines);
        let land: Vec<_> = outlines.into_iter().filter_map(Shape::new).collect();
        let waters: Vec<_> =
            areas.all().par_iter().map(|own| water(&own.polygons, &land)).collect();
        let mut strata = Vec::new();
        for (area, water) in areas.all().iter().zip(waters) {
            let stratum = &area.subregion;
            if water.km2 < LEAST_WATER_KM2 {
                return Err(error!(strata_no_water, stratum).at(&layer.name));
            }
            // A stratum that is nearly all lake was meant to be.
            if (0.001..0.9).contains(&(water.lakes_km2 / water.km2)) {
                warn!(notes, strata_lakes, stratum, km2 = fixed(water.lakes_km2, 2));
            }
            strata.push(Stratum {
                name: stratum.clone(),
                region: Some(area.region.clone()).filter(|region| !region.is_empty()),
                polygons: area.polygons.clone(),
                water_km2: water.km2,
            });
        }
        Ok(Self { strata, areas, land, land_zones })
    }

    /// The strata.
    pub fn all(&self) -> &[Stratum] {
        &self.strata
    }

    /// The index of the stratum that holds a point or has it on its edge, whether on land or water.
    pub fn holding(&self, point: Coord) -> Option<usize> {
        let inside = self.areas.containing(point).first().copied();
        inside.or_else(|| self.areas.nearest(point, TOUCHING_M))
    }

    /// What lies under a point.
    pub fn ground(&self, point: Coord) -> Ground {
        match self.holding(point) {
            None => Ground::Outside,
            Some(stratum) if self.land_zones.containing(point).is_empty() => Ground::Water(stratum),
            Some(_) => Ground::Land,
        }
    }

    /// A line in pieces, in order, cut wherever the ground changes. Its points are joined by the
    /// shortest way.
    pub fn cut(&self, line: &[Coord]) -> Vec<(Ground, Vec<Coord>)> {
        let edges_near = |part: &[Coord]| {
            let zones = [&self.areas.zones, &self.land_zones].into_iter();
            zones.flat_map(|own| own.edges_near(part, TOUCHING_M)).map(|(_, edge)| edge).collect()
        };
        split(&in_short_steps(line), edges_near, |[start, end], _| self.ground((start + end) / 2.0))
    }

    /// The outlines of the land in or near the strata, for maps.
    pub fn shore(&self) -> Vec<Vec<Coord>> {
        let polygons = self.strata.iter().flat_map(|stratum| &stratum.polygons);
        let mut corners: Vec<Coord> = polygons.flatten().flatten().copied().collect();
        let first = corners.first().map_or(0.0, |point| point.x);
        corners.iter_mut().for_each(|point| point.x = longitude_near(point.x, first));
        let (low, high) = bounds(&corners);
        let least = 1000.0 / ROUGH_M_PER_DEGREE;
        let margin = (high - low) * 0.1 + Coord { x: least, y: least };
        let low = low - margin;
        let high = high + margin;
        let is_near =
            |p: &Coord| (low.x..=high.x).contains(&p.x) && (low.y..=high.y).contains(&p.y);
        let mut lines = Vec::new();
        for shape in &self.land {
            for turn in shape.turns_into(low, high) {
                for ring in &shape.rings {
                    let moved: Vec<_> =
                        ring.iter().map(|p| Coord { x: p.x + turn, y: p.y }).collect();
                    let runs = moved.split(|point| !is_near(point)).filter(|run| run.len() > 1);
                    lines.extend(runs.map(<[Coord]>::to_vec));
                }
            }
        }
        lines
    }
}
