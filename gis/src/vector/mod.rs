//! Vector layers, read from any supported format into WGS 84.

mod dbf;
#[cfg(feature = "gdal")]
mod gdal;
mod geojson;
mod rings;
mod shapefile;

use std::path::{Path, PathBuf};

use littoral_messages::{Error, Notes, Result, counted, listed};
use littoral_tables::same_heading;
use rayon::prelude::*;

#[cfg(feature = "gdal")]
pub use self::gdal::lines_to_geopackage;
pub use self::geojson::{LineFeature, lines_to_geojson};
use crate::archive::Unpacked;
use crate::{Coord, Crs};

const MOST_BYTES: u64 = 1 << 31;

/// How to read a layer.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LayerOptions {
    /// The coordinate system of files that name none.
    pub crs: Option<Crs>,
    /// The layers to take from files that hold several. `FILE#LAYER` names one for one file.
    pub layers: Vec<String>,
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
    /// The value of a field, whatever the case, accents or spacing of its name.
    pub fn attribute(&self, field: &str) -> Option<&str> {
        let exact = self.attributes.iter().find(|(name, _)| name == field);
        let loose = || self.attributes.iter().find(|(name, _)| same_heading(name, field));
        exact.or_else(loose).map(|(_, value)| value.trim())
    }

    fn coords(&self) -> impl Iterator<Item = &Coord> {
        self.points.iter().chain(self.lines.iter().chain(self.polygons.iter().flatten()).flatten())
    }

    fn reproject(&mut self, crs: &Crs, vertices: Vertices) -> Result<()> {
        if vertices == Vertices::Fixes {
            // Zeros are a lost fix in any system, and are left for cleaning to count.
            let mut fixes = self
                .lines
                .iter_mut()
                .flatten()
                .chain(&mut self.points)
                .filter(|p| **p != Coord::zero());
            return fixes
                .try_for_each(|point| crs.to_wgs84(*point).map(|position| *point = position));
        }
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

/// What a line's vertices are, which decides whether more may be put between them.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Vertices {
    Drawn,
    Fixes,
}

impl Layer {
    /// Reads a Shapefile or GeoJSON file, zipped or not. With the `gdal` feature it reads any
    /// other vector format too.
    pub fn read(path: &Path, options: &LayerOptions, notes: &mut Notes) -> Result<Self> {
        Self::read_as(path, path.display().to_string(), Vertices::Drawn, options, notes)
    }

    /// Gives the names in some fields the spelling that `notes` first met.
    pub fn respell(&mut self, fields: &[&str], notes: &mut Notes) {
        let attributes = self.features.iter_mut().flat_map(|feature| &mut feature.attributes);
        for (_, name) in
            attributes.filter(|(field, _)| fields.iter().any(|wanted| same_heading(field, wanted)))
        {
            *name = notes.spelling(name.trim());
        }
    }

    pub(crate) fn read_as(
        path: &Path,
        name: String,
        vertices: Vertices,
        options: &LayerOptions,
        notes: &mut Notes,
    ) -> Result<Self> {
        let (path, wanted) = split_layer_name(path);
        if std::fs::metadata(&path).map_err(|error| Error::unreadable(&name, &error))?.len()
            > MOST_BYTES
        {
            return Err(Error::new(
                "is over the limit of 2 GiB for a layer, or about 130 million vertices",
                "cut it to the survey's area",
            )
            .at(name));
        }
        let read = match extension(&path).as_str() {
            "zip" => read_zipped(&path, &name, wanted.as_deref(), options, notes),
            _ => read_file(&path, &name, wanted.as_deref(), options, notes),
        };
        read.and_then(|layer| Self::projected(name.clone(), layer, vertices, notes))
            .map_err(|e| e.at(name))
    }

    fn projected(
        name: String,
        layer: Unprojected,
        vertices: Vertices,
        notes: &mut Notes,
    ) -> Result<Self> {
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
            feature
                .reproject(&layer.crs, vertices)
                .err()
                .map(|e| e.at(format!("feature {}", feature.number)))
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

#[cfg_attr(
    not(feature = "gdal"),
    expect(unused_variables, reason = "only GDAL's formats have layers")
)]
fn read_file(
    path: &Path,
    name: &str,
    wanted: Option<&str>,
    options: &LayerOptions,
    notes: &mut Notes,
) -> Result<Unprojected> {
    match extension(path).as_str() {
        "shp" => shapefile::read(path, name, options, notes),
        "geojson" | "json" => geojson::read(path, name, options, notes),
        #[cfg(feature = "gdal")]
        _ => gdal::read(path, wanted, options),
        #[cfg(not(feature = "gdal"))]
        _ => Err(Error::new(
            "is not a Shapefile or GeoJSON, and other formats need the `gdal` feature",
            "convert it, or build littoral with `--features gdal`",
        )),
    }
}

fn read_zipped(
    path: &Path,
    name: &str,
    wanted: Option<&str>,
    options: &LayerOptions,
    notes: &mut Notes,
) -> Result<Unprojected> {
    let unpacked = Unpacked::new(path, 0)?;
    let is_layer =
        |path: &&Path| ["shp", "geojson", "gpkg", "gdb"].contains(&extension(path).as_str());
    let mut found: Vec<_> =
        unpacked.entries.iter().filter_map(|entry| entry.ancestors().find(is_layer)).collect();
    found.dedup();
    let stems: Vec<_> = found
        .iter()
        .map(|path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned())
        .collect();
    let holds_layers =
        matches!(&found[..], [only] if ["gpkg", "gdb"].contains(&extension(only).as_str()));
    let (outer, inner) = if holds_layers { (None, wanted) } else { (wanted, None) };
    let layer = read_file(
        &unpacked.path(found[choose_layer(&stems, outer, options)?]),
        name,
        inner,
        options,
        notes,
    )?;
    Ok(Unprojected { files: vec![path.to_owned()], ..layer })
}

/// Splits `FILE#LAYER`, unless a file really has that name.
pub(crate) fn split_layer_name(path: &Path) -> (PathBuf, Option<String>) {
    match path.to_str().and_then(|text| text.rsplit_once('#')) {
        Some((file, layer)) if !path.exists() => (file.into(), Some(layer.to_owned())),
        _ => (path.to_owned(), None),
    }
}

/// The index of the one layer meant. Taking the first of several would be a silent guess.
fn choose_layer(names: &[String], wanted: Option<&str>, options: &LayerOptions) -> Result<usize> {
    let is_meant = |name: &String| match wanted {
        Some(wanted) => name == wanted,
        None => names.len() == 1 || options.layers.contains(name),
    };
    match (0..names.len()).filter(|&index| is_meant(&names[index])).collect::<Vec<_>>()[..] {
        [index] => Ok(index),
        _ if names.is_empty() => {
            Err(Error::new("holds no map layer", "check that it is the right file"))
        }
        _ => Err(Error::new(
            format!("it is not clear which layer to read; it holds: {}", listed(names)),
            "name one with --layer, or after the path as in FILE#LAYER",
        )),
    }
}

fn no_crs(cause: &str) -> Error {
    Error::new(
        cause,
        "declare the system with --crs EPSG:CODE (`crs` under [geography] in a project)",
    )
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
