//! Shapefiles, with their .dbf, .prj and .cpg.

use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Notes, Result, error, list, note, say, warn};
use shapefile::ShapeReader;

use super::layer::{Feature, LayerOptions, Unprojected};
use super::shapes::FlatShape;
use super::{dbf, rings};
use crate::files::{broken_layer, broken_record, bytes_of};
use crate::{Coord, Crs};

pub(super) fn read(
    path: &Path,
    name: &str,
    options: &LayerOptions,
    notes: &mut Notes,
) -> Result<Unprojected> {
    let mut files = vec![path.to_owned()];
    let mut companion = |extension: &str| -> Result<Option<Vec<u8>>> {
        let Some(file) = companion_path(path, extension) else { return Ok(None) };
        let bytes = bytes_of(&file, say!(companion_file, extension))?;
        files.push(file);
        Ok(Some(bytes))
    };
    let text = |bytes: Vec<u8>| {
        let text = littoral_tables::decode(name, &bytes, &mut Notes::default()).ok()?;
        Some(text.trim().to_owned()).filter(|text| !text.is_empty())
    };
    let in_prj = |error: Error| error.within(say!(companion_file, extension = "prj"));
    let crs = match (companion("prj")?.and_then(text), &options.crs) {
        (Some(wkt), given) => Crs::declared(&wkt, given.as_ref(), name, notes).map_err(in_prj)?,
        (None, Some(crs)) => crs.clone(),
        (None, None) => return Err(error!(no_prj).with_remedy(say!(declare_crs))),
    };
    let code_page = companion("cpg")?.and_then(text);
    let rows = companion("dbf")?
        .map(|bytes| dbf::parse(&bytes, code_page.as_deref(), name, notes))
        .transpose()?;
    let mut features = read_shapes(path, companion("shx")?, name, notes)?;

    if let Some(rows) = rows {
        if rows.len() != features.len() {
            let shapes = features.len();
            return Err(broken_layer(say!(dbf_mismatch, shapes, rows = rows.len())));
        }
        let deleted = rows.iter().filter(|row| row.is_none()).count();
        if deleted > 0 {
            note!(notes, deleted_features, name, deleted);
        }
        let named = |(feature, row): (Feature, dbf::Attributes)| {
            Some(Feature { attributes: row?, ..feature })
        };
        features = features.into_iter().zip(rows).filter_map(named).collect();
    }
    Ok(Unprojected { files, features, crs })
}

fn companion_path(path: &Path, extension: &str) -> Option<PathBuf> {
    let spellings = [extension.to_owned(), extension.to_uppercase()];
    spellings.into_iter().map(|own| path.with_extension(own)).find(|file| file.is_file())
}

fn read_shapes(
    path: &Path,
    index: Option<Vec<u8>>,
    name: &str,
    notes: &mut Notes,
) -> Result<Vec<Feature>> {
    let damaged =
        |error: shapefile::Error| broken_layer(say!(layer_damaged, cause = error.to_string()));
    let source =
        BufReader::with_capacity(1 << 16, File::open(path).map_err(|e| damaged(e.into()))?);
    let mut reader = match index {
        Some(index) => ShapeReader::with_shx(source, std::io::Cursor::new(index)),
        None => ShapeReader::new(source),
    }
    .map_err(damaged)?;
    let mut features = Vec::new();
    let mut misdirected = Vec::new();
    for (number, shape) in (1..).zip(reader.iter_shapes_as()) {
        let at = |error: Error| error.within(say!(feature, number));
        let mut feature = Feature { number, ..Feature::default() };
        let mut rings = Vec::new();
        match shape.map_err(damaged).map_err(at)? {
            FlatShape::Points(points) => feature.points = points,
            FlatShape::Lines(lines) => feature.lines = lines,
            FlatShape::Rings(own) => rings = own,
            FlatShape::Multipatch => return Err(at(error!(multipatch))),
        }
        if !rings.iter().chain(&feature.lines).chain([&feature.points]).all(|own| is_finite(own)) {
            return Err(at(broken_record(say!(coordinate_not_finite))));
        }
        if !rings.is_empty() {
            let (polygons, wrong_way) = rings::nest(rings);
            feature.polygons = polygons;
            misdirected.extend(wrong_way.then_some(number));
        }
        features.push(feature);
    }
    if !misdirected.is_empty() {
        warn!(notes, misdirected_rings, name, features = list(misdirected));
    }
    Ok(features)
}

fn is_finite(points: &[Coord]) -> bool {
    points.iter().fold(true, |all, point| all & point.x.is_finite() & point.y.is_finite())
}
