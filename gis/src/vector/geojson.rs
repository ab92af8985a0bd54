//! GeoJSON, in and out.

use std::fmt::Write;
use std::path::Path;

use geojson::{GeoJson, GeometryValue, JsonObject, JsonValue, Position};
use littoral_messages::{Notes, Result, error, say};
use littoral_tables::Cell;

use super::layer::{Feature, LayerOptions, Unprojected, largest_coordinates};
use crate::earth::longitude_near;
use crate::files::{broken_layer, broken_record, bytes_of};
use crate::{Coord, Crs};

pub(super) fn read(
    path: &Path,
    name: &str,
    options: &LayerOptions,
    notes: &mut Notes,
) -> Result<Unprojected> {
    let bytes = bytes_of(path, say!(the_file))?;
    let invalid =
        |error: geojson::Error| broken_layer(say!(not_geojson, cause = error.to_string()));
    let parsed: GeoJson = littoral_tables::decode(name, &bytes, notes)?.parse().map_err(invalid)?;
    let (members, sources) = match parsed {
        GeoJson::FeatureCollection(all) => (all.foreign_members, all.features),
        GeoJson::Feature(one) => (one.foreign_members.clone(), vec![one]),
        GeoJson::Geometry(shape) => (shape.foreign_members.clone(), vec![shape.into()]),
    };
    let mut features = Vec::new();
    for (number, source) in (1..).zip(sources) {
        let attributes =
            source.properties.into_iter().flatten().map(|(k, v)| (k, text(v))).collect();
        let mut feature = Feature { number, attributes, ..Feature::default() };
        if let Some(geometry) = source.geometry {
            add(&mut feature, &geometry.value).map_err(|e| e.within(feature.place()))?;
        }
        features.push(feature);
    }
    // The standard makes a file with no `crs` WGS 84, so the user's system is only a fallback.
    let crs = match (legacy_crs(members)?, &options.crs) {
        (Some(crs), _) => crs,
        (None, Some(crs)) if Crs::wgs84().check_extent(largest_coordinates(&features)).is_err() => {
            crs.clone()
        }
        (None, _) => Crs::wgs84(),
    };
    Ok(Unprojected { files: vec![path.to_owned()], features, crs })
}

fn legacy_crs(members: Option<JsonObject>) -> Result<Option<Crs>> {
    let Some(crs) = members.and_then(|mut m| m.remove("crs")).filter(|crs| !crs.is_null()) else {
        return Ok(None);
    };
    let properties = &crs["properties"];
    match properties.get("name").or(properties.get("code")) {
        Some(name) => text(name.clone()).parse().map(Some),
        None => Err(error!(unnamed_crs)),
    }
}

fn text(value: JsonValue) -> String {
    match value {
        JsonValue::Null => String::new(),
        JsonValue::String(text) => text,
        JsonValue::Number(number) if number.is_f64() => {
            number.as_f64().unwrap_or(f64::NAN).to_string()
        }
        other => other.to_string(),
    }
}

fn add(feature: &mut Feature, geometry: &GeometryValue) -> Result<()> {
    fn point(position: &Position) -> Result<Coord> {
        match *position.as_slice() {
            [x, y, ..] => Ok(Coord { x, y }),
            _ => Err(broken_record(say!(short_position))),
        }
    }
    fn line(positions: &[Position]) -> Result<Vec<Coord>> {
        positions.iter().map(point).collect()
    }
    fn lines(parts: &[Vec<Position>]) -> Result<Vec<Vec<Coord>>> {
        parts.iter().map(|part| line(part)).collect()
    }
    match geometry {
        GeometryValue::Point { coordinates } if coordinates.as_slice().is_empty() => {}
        GeometryValue::Point { coordinates } => feature.points.push(point(coordinates)?),
        GeometryValue::MultiPoint { coordinates } => feature.points.extend(line(coordinates)?),
        GeometryValue::LineString { coordinates } => feature.lines.push(line(coordinates)?),
        GeometryValue::MultiLineString { coordinates } => feature.lines.extend(lines(coordinates)?),
        GeometryValue::Polygon { coordinates } => feature.polygons.push(lines(coordinates)?),
        GeometryValue::MultiPolygon { coordinates } => {
            for polygon in coordinates {
                feature.polygons.push(lines(polygon)?);
            }
        }
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().try_for_each(|part| add(feature, &part.value))?;
        }
    }
    Ok(())
}

/// A line to be written, with its field names and values.
pub type LineFeature<'a> = (Vec<(&'static str, Cell)>, &'a [Coord]);

/// Lines as a GeoJSON document, to about a centimetre. A line that crosses 180° is cut there.
pub fn lines_to_geojson(features: &[LineFeature<'_>]) -> String {
    let mut out = String::from("{\"type\":\"FeatureCollection\",\"features\":[");
    for (index, (fields, line)) in features.iter().enumerate() {
        let value = |cell: &Cell| match cell {
            Cell::Text(text) => JsonValue::from(text.as_str()),
            Cell::Integer(value) => JsonValue::from(*value),
            Cell::Number(value) => JsonValue::from(*value),
            _ => JsonValue::Null,
        };
        let properties: JsonObject =
            fields.iter().map(|(k, cell)| ((*k).to_owned(), value(cell))).collect();
        let round = |degrees: f64| (degrees * 1e7).round() / 1e7;
        let parts: Vec<Vec<_>> = (cut_at_antimeridian(line).iter())
            .map(|part| part.iter().map(|p| [round(p.x), round(p.y)]).collect())
            .collect();
        let (kind, coordinates) = match parts.as_slice() {
            [only] => ("LineString", serde_json::to_string(only)),
            all => ("MultiLineString", serde_json::to_string(all)),
        };
        let _ = write!(
            out,
            "{}\n{{\"type\":\"Feature\",\"properties\":{},\"geometry\":{{\"type\":\"{kind}\",\"coordinates\":{}}}}}",
            if index == 0 { "" } else { "," },
            JsonValue::Object(properties),
            coordinates.unwrap_or_default(),
        );
    }
    out + "\n]}\n"
}

pub(super) fn cut_at_antimeridian(line: &[Coord]) -> Vec<Vec<Coord>> {
    let mut parts = Vec::new();
    let mut part = Vec::<Coord>::new();
    for point in line.iter().map(|p| Coord { x: longitude_near(p.x, 0.0), y: p.y }) {
        if let Some(&last) = part.last().filter(|last| (last.x - point.x).abs() > 180.0) {
            let x = 180f64.copysign(last.x);
            let span = longitude_near(point.x, last.x) - last.x;
            let rise = (point.y - last.y) * (x - last.x);
            let y = if span == 0.0 { last.y } else { last.y + rise / span };
            part.push(Coord { x, y });
            parts.push(std::mem::replace(&mut part, vec![Coord { x: -x, y }]));
        }
        part.push(point);
    }
    parts.push(part);
    parts
}
