//! A layer's features, and their way into WGS 84.

use std::path::PathBuf;

use littoral_messages::{Error, Message, Notes, Result, error, list, say, warn};
use littoral_tables::same_heading;
use rayon::prelude::*;

use crate::files::wrong_file;
use crate::{Coord, Crs};

/// How to read a layer.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LayerOptions {
    /// The coordinate system of files that name none, or one that cannot be read.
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
    pub(crate) drawing: Option<Box<Drawing>>,
}

/// What a KML placemark has beside its fields.
#[derive(Clone, Debug)]
pub(crate) struct Drawing {
    pub name: String,
    /// The outermost folder that sets it apart from others of its layer.
    pub group: Option<String>,
    /// Whether the user named a folder that holds it.
    pub is_chosen_by_name: bool,
}

impl Feature {
    /// The value of a field, whatever the case, accents or spacing of its name.
    pub fn attribute(&self, field: &str) -> Option<&str> {
        let exact = self.attributes.iter().find(|(name, _)| name == field);
        let loose = || self.attributes.iter().find(|(name, _)| same_heading(name, field));
        exact.or_else(loose).map(|(_, value)| value.trim())
    }

    pub(super) fn place(&self) -> Message {
        match self.drawing.as_ref().filter(|drawing| !drawing.name.is_empty()) {
            Some(drawing) => {
                say!(described_feature, number = self.number, field = "name", value = &drawing.name)
            }
            None => say!(feature, number = self.number),
        }
    }

    /// A placemark's name, or else its number.
    pub(super) fn label(&self) -> Message {
        let named = self.drawing.as_ref().filter(|drawing| !drawing.name.is_empty());
        named.map_or_else(|| self.place(), |drawing| drawing.name.as_str().into())
    }

    /// Its points, each line and each ring.
    fn paths(&self) -> impl Iterator<Item = &[Coord]> {
        let paths = [&self.points].into_iter().chain(&self.lines);
        paths.chain(self.polygons.iter().flatten()).map(Vec::as_slice)
    }

    pub(super) fn coords(&self) -> impl Iterator<Item = &Coord> {
        self.paths().flatten()
    }

    fn reproject(&mut self, crs: &Crs, vertices: Vertices) -> Result<()> {
        if vertices == Vertices::Fixes {
            // Zeros are a lost fix in any system, and are left for cleaning to count.
            let fixes = self.lines.iter_mut().flatten().chain(&mut self.points);
            for point in fixes.filter(|point| **point != Coord::zero()) {
                *point = crs.to_wgs84(*point)?;
            }
            return Ok(());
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
pub(super) struct Unprojected {
    pub files: Vec<PathBuf>,
    pub features: Vec<Feature>,
    pub crs: Crs,
}

/// What a line's vertices are, which decides whether more may be put between them.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Vertices {
    Drawn,
    Fixes,
}

impl Layer {
    /// Gives the names in some fields the spelling that `notes` first met.
    pub fn respell(&mut self, fields: &[&str], notes: &mut Notes) {
        let attributes = self.features.iter_mut().flat_map(|feature| &mut feature.attributes);
        let is_wanted = |field: &str| fields.iter().any(|wanted| same_heading(field, wanted));
        for (_, name) in attributes.filter(|(field, _)| is_wanted(field)) {
            *name = notes.spelling(name.trim());
        }
    }

    pub(super) fn projected(
        name: String,
        layer: Unprojected,
        vertices: Vertices,
        notes: &mut Notes,
    ) -> Result<Self> {
        let (mut features, empty): (Vec<_>, Vec<_>) =
            layer.features.into_iter().partition(|feature| feature.coords().next().is_some());
        if features.is_empty() {
            return Err(wrong_file(say!(no_shapes)));
        }
        if !empty.is_empty() {
            let described = empty.iter().map(|feature| match feature.attributes.first() {
                Some((field, value)) => {
                    say!(described_feature, number = feature.number, field, value)
                }
                None => feature.place(),
            });
            warn!(notes, shapeless_features, name, count = empty.len(), features = list(described));
        }
        let crs = layer.crs.for_layer(&name, features.iter().flat_map(Feature::paths), notes)?;
        let failure = features.par_iter_mut().find_map_first(|feature| {
            feature.reproject(&crs, vertices).err().map(|e| e.within(feature.place()))
        });
        failure.map_or(Ok(Self { name, files: layer.files, features }), Err)
    }

    /// Refuses a layer that holds anything but polygons.
    pub(crate) fn require_polygons(&self, remedy: Message) -> Result<()> {
        match self.features.iter().find(|f| !f.points.is_empty() || !f.lines.is_empty()) {
            None => Ok(()),
            Some(feature) => Err(self.locate(feature, error!(not_a_polygon).with_remedy(remedy))),
        }
    }

    /// Places an error in one of its features.
    pub fn locate(&self, feature: &Feature, error: Error) -> Error {
        error.within(feature.place()).within(&self.name)
    }
}

/// The index of the one layer meant. Taking the first of several would be a silent guess.
pub(super) fn choose_layer(
    names: &[String],
    wanted: Option<&str>,
    options: &LayerOptions,
) -> Result<usize> {
    let is_meant = |name: &String| match wanted {
        Some(wanted) => name == wanted,
        None => names.len() == 1 || options.layers.contains(name),
    };
    match (0..names.len()).filter(|&index| is_meant(&names[index])).collect::<Vec<_>>()[..] {
        [index] => Ok(index),
        _ if names.is_empty() => Err(wrong_file(say!(no_layer))),
        _ => Err(error!(unclear_layer, names = list(names))),
    }
}

/// The system of a format whose standard makes it WGS 84, so that the user's is only a fallback.
pub(super) fn wgs84_unless_impossible(features: &[Feature], options: &LayerOptions) -> Crs {
    let is_impossible = || Crs::wgs84().check_extent(largest_coordinates(features)).is_err();
    options.crs.clone().filter(|_| is_impossible()).unwrap_or_else(Crs::wgs84)
}

/// Area 7 stored as `7.000000` must still match the `7` of a count table.
pub(super) fn plain_number(value: &str) -> String {
    match value.parse::<f64>() {
        Ok(number) if value.contains('.') => number.to_string(),
        _ => value.to_owned(),
    }
}

pub(super) fn largest_coordinates(features: &[Feature]) -> Coord {
    let larger =
        |most: Coord, p: &Coord| Coord { x: most.x.max(p.x.abs()), y: most.y.max(p.y.abs()) };
    features.iter().flat_map(Feature::coords).fold(Coord::zero(), larger)
}
