//! Shapefiles, with their .dbf, .prj and .cpg.

use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Notes, Result, listed};
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::{Feature, LayerOptions, Unprojected, dbf, no_crs, rings};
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
        let bytes = littoral_tables::read_bytes(&file, format!("its .{extension}"))?;
        files.push(file);
        Ok(Some(bytes))
    };
    let text = |bytes: Vec<u8>| {
        let text =
            littoral_tables::decode(name, &bytes, &mut Notes::default()).ok()?.trim().to_owned();
        (!text.is_empty()).then_some(text)
    };
    let crs = match (companion("prj")?.and_then(text), &options.crs) {
        (Some(wkt), _) => wkt.parse::<Crs>().map_err(|error| error.at("its .prj"))?,
        (None, Some(crs)) => crs.clone(),
        (None, None) => return Err(no_crs("has no .prj, so its coordinate system is unknown")),
    };
    let code_page = companion("cpg")?.and_then(text);
    let rows = companion("dbf")?
        .map(|bytes| dbf::parse(&bytes, code_page.as_deref(), name, notes))
        .transpose()?;
    let mut features = read_shapes(path, companion("shx")?, name, notes)?;

    if let Some(rows) = rows {
        if rows.len() != features.len() {
            let cause =
                format!("has {} shapes but {} rows in its .dbf", features.len(), rows.len());
            return Err(Error::new(cause, "copy or export the layer again"));
        }
        let deleted = rows.iter().filter(|row| row.is_none()).count();
        if deleted > 0 {
            notes.note(format!("{name}: features marked as deleted were skipped: {deleted}"));
        }
        let named = |(feature, row): (Feature, dbf::Attributes)| {
            Some(Feature { attributes: row?, ..feature })
        };
        features = features.into_iter().zip(rows).filter_map(named).collect();
    }
    Ok(Unprojected { files, features, crs })
}

fn companion_path(path: &Path, extension: &str) -> Option<PathBuf> {
    [extension.to_owned(), extension.to_uppercase()]
        .map(|e| path.with_extension(e))
        .into_iter()
        .find(|p| p.is_file())
}

fn read_shapes(
    path: &Path,
    index: Option<Vec<u8>>,
    name: &str,
    notes: &mut Notes,
) -> Result<Vec<Feature>> {
    let damaged = |error: shapefile::Error| {
        Error::new(format!("is truncated or damaged ({error})"), "copy or export the layer again")
    };
    let source =
        BufReader::with_capacity(1 << 16, File::open(path).map_err(|e| damaged(e.into()))?);
    let mut reader = match index {
        Some(index) => ShapeReader::with_shx(source, std::io::Cursor::new(index)),
        None => ShapeReader::new(source),
    }
    .map_err(damaged)?;
    let (mut features, mut misdirected) = (Vec::new(), Vec::new());
    for (number, shape) in (1..).zip(reader.iter_shapes()) {
        let at = |error: Error| error.at(format!("feature {number}"));
        let mut feature = Feature { number, ..Feature::default() };
        let rings = add_shape(&mut feature, shape.map_err(damaged).map_err(at)?).map_err(at)?;
        if !rings
            .iter()
            .flatten()
            .chain(feature.coords())
            .all(|p| p.x.is_finite() && p.y.is_finite())
        {
            return Err(at(Error::new(
                "has a coordinate that is not a number",
                "repair or delete it",
            )));
        }
        if !rings.is_empty() {
            let (polygons, wrong_way) = rings::nest(rings);
            feature.polygons = polygons;
            misdirected.extend(wrong_way.then_some(number));
        }
        features.push(feature);
    }
    if !misdirected.is_empty() {
        notes.warn(format!(
            "{name}: rings run the wrong way in feature {}; holes were found by which ring lies inside which",
            listed(misdirected)
        ));
    }
    Ok(features)
}

/// Adds points and lines to the feature, and returns rings. Heights and measures are not needed.
fn add_shape(feature: &mut Feature, shape: Shape) -> Result<Vec<Vec<Coord>>> {
    fn flat(points: &[impl HasXY]) -> Vec<Coord> {
        points.iter().map(|point| Coord { x: point.x(), y: point.y() }).collect()
    }
    fn lines(parts: &[Vec<impl HasXY>]) -> Vec<Vec<Coord>> {
        parts.iter().map(|part| flat(part)).collect()
    }
    fn rings(rings: &[PolygonRing<impl HasXY>]) -> Result<Vec<Vec<Coord>>> {
        Ok(rings.iter().map(|ring| flat(ring.points())).collect())
    }
    match shape {
        Shape::NullShape => {}
        Shape::Point(point) => feature.points = flat(&[point]),
        Shape::PointM(point) => feature.points = flat(&[point]),
        Shape::PointZ(point) => feature.points = flat(&[point]),
        Shape::Multipoint(shape) => feature.points = flat(shape.points()),
        Shape::MultipointM(shape) => feature.points = flat(shape.points()),
        Shape::MultipointZ(shape) => feature.points = flat(shape.points()),
        Shape::Polyline(shape) => feature.lines = lines(shape.parts()),
        Shape::PolylineM(shape) => feature.lines = lines(shape.parts()),
        Shape::PolylineZ(shape) => feature.lines = lines(shape.parts()),
        Shape::Polygon(shape) => return rings(shape.rings()),
        Shape::PolygonM(shape) => return rings(shape.rings()),
        Shape::PolygonZ(shape) => return rings(shape.rings()),
        Shape::Multipatch(_) => {
            return Err(Error::new("is a 3D multipatch", "export its footprint as a polygon"));
        }
    }
    Ok(Vec::new())
}
