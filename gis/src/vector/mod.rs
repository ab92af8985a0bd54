//! Vector layers, read from any supported format into WGS 84.

mod dbf;
mod geojson;
mod rings;
mod shapefile;

use std::path::{Path, PathBuf};

use littoral_messages::{Error, Notes, Result, counted, listed};
use rayon::prelude::*;

pub use self::geojson::{LineFeature, lines_to_geojson};
use crate::{Coord, Crs};

/// How to read a layer.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LayerOptions {
    /// The coordinate system of files that name none.
    pub crs: Option<Crs>,
}

/// One record of a layer. Its geometry may have any number of parts.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Feature {
    /// Its place in the file, from 1.
    pub number: usize,
    /// Field names and values, as text.
    pub attributes: Vec<(String, String)>,
    /// Its points.
    pub points: Vec<Coord>,
    /// Its lines.
    pub lines: Vec<Vec<Coord>>,
    /// Its polygons: each an outer ring and then its holes, all closed.
    pub polygons: Vec<Vec<Vec<Coord>>>,
}

impl Feature {
    /// The value of a field, whatever the case of its name.
    pub fn attribute(&self, field: &str) -> Option<&str> {
        let exact = self.attributes.iter().find(|(name, _)| name == field);
        let loose = || self.attributes.iter().find(|(name, _)| name.eq_ignore_ascii_case(field));
        exact.or_else(loose).map(|(_, value)| value.trim())
    }

    fn coords(&self) -> impl Iterator<Item = &Coord> {
        self.points.iter().chain(self.lines.iter().chain(self.polygons.iter().flatten()).flatten())
    }

    fn reproject(&mut self, crs: &Crs) -> Result<()> {
        for point in &mut self.points {
            *point = crs.to_wgs84(*point)?;
        }
        for ring in self.polygons.iter_mut().flatten() {
            ring.extend(ring.first().copied().filter(|first| Some(first) != ring.last()));
        }
        let mut paths = self.lines.iter_mut().chain(self.polygons.iter_mut().flatten());
        paths.try_for_each(|path| crs.line_to_wgs84(path))
    }
}

/// The features of one file, in WGS 84.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Layer {
    /// What messages call it.
    pub name: String,
    /// Every file that was read for it.
    pub files: Vec<PathBuf>,
    /// The features that have a shape.
    pub features: Vec<Feature>,
}

/// A layer as its format gives it.
struct Unprojected {
    files: Vec<PathBuf>,
    features: Vec<Feature>,
    crs: Crs,
}

impl Layer {
    /// Reads a Shapefile or GeoJSON file.
    pub fn read(path: &Path, options: &LayerOptions, notes: &mut Notes) -> Result<Self> {
        let name = path.display().to_string();
        std::fs::metadata(path).map_err(|error| Error::unreadable(&name, &error))?;
        let read = match extension(path).as_str() {
            "shp" => shapefile::read(path, &name, options, notes),
            "geojson" | "json" => geojson::read(path, &name, options, notes),
            _ => Err(Error::new(
                "is not a Shapefile (.shp) or GeoJSON (.geojson)",
                "convert it to one of them",
            )),
        };
        read.and_then(|layer| Self::projected(name.clone(), layer, notes)).map_err(|e| e.at(name))
    }

    fn projected(name: String, layer: Unprojected, notes: &mut Notes) -> Result<Self> {
        let (mut features, empty): (Vec<_>, Vec<_>) =
            layer.features.into_iter().partition(|feature| feature.coords().next().is_some());
        if features.is_empty() {
            return Err(Error::new("holds no shapes", "check that it is the right file"));
        }
        if !empty.is_empty() {
            let described = empty.iter().map(|feature| match feature.attributes.first() {
                Some((field, value)) => format!("feature {} ({field} = {value})", feature.number),
                None => format!("feature {}", feature.number),
            });
            let count = counted(
                empty.len(),
                "feature has no shape and was",
                "features have no shape and were",
            );
            notes.warn(format!("{name}: {count} skipped: {}", listed(described)));
        }
        layer.crs.check_extent(largest_coordinates(&features))?;
        layer.crs.note_shift(&name, notes);
        let failure = features.par_iter_mut().find_map_first(|feature| {
            feature.reproject(&layer.crs).err().map(|e| e.at(format!("feature {}", feature.number)))
        });
        failure.map_or(Ok(Self { name, files: layer.files, features }), Err)
    }

    /// Refuses a layer that holds anything but polygons.
    pub(crate) fn require_polygons(&self, role: &str) -> Result<()> {
        match self.features.iter().find(|f| !f.points.is_empty() || !f.lines.is_empty()) {
            None => Ok(()),
            Some(feature) => {
                Err(Error::new("is not a polygon", format!("{role} must be polygons"))
                    .at(self.place(feature)))
            }
        }
    }

    pub(crate) fn place(&self, feature: &Feature) -> String {
        format!("{}, feature {}", self.name, feature.number)
    }
}

fn largest_coordinates(features: &[Feature]) -> Coord {
    let larger =
        |most: Coord, p: &Coord| Coord { x: most.x.max(p.x.abs()), y: most.y.max(p.y.abs()) };
    features.iter().flat_map(Feature::coords).fold(Coord::zero(), larger)
}

/// A file's extension in lower case.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
