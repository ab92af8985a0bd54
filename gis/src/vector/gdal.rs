//! Every other vector format, through GDAL.

use std::path::Path;

use gdal::errors::GdalError;
use gdal::spatial_ref::SpatialRef;
use gdal::vector::{Defn, FieldValue, Geometry, LayerAccess, OGRFieldType, OGRwkbGeometryType};
use gdal::{Dataset, DatasetOptions, DriverManager, GdalOpenFlags};
use littoral_messages::{Error, Result, error, say};
use littoral_tables::Cell;

use super::geojson::{LineFeature, cut_at_antimeridian};
use super::layer::{Feature, LayerOptions, Unprojected, choose_layer};
use crate::Coord;
use crate::files::broken_layer;

pub(super) fn read(
    path: &Path,
    wanted: Option<&str>,
    options: &LayerOptions,
) -> Result<Unprojected> {
    let failed = |error: GdalError| error!(gdal_failed, cause = error.to_string());
    // GDAL would print its errors, and carry on past a damaged feature as if the layer had ended.
    static FAULT: std::sync::Mutex<Option<String>> = std::sync::Mutex::new(None);
    static ONE_AT_A_TIME: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();
    gdal::config::set_error_handler(|severity, _, message| {
        if let (gdal::errors::CplErrType::Failure, Ok(mut fault)) = (severity, FAULT.lock()) {
            *fault = Some(message.to_owned());
        }
    });
    let take_fault = || FAULT.lock().ok().and_then(|mut fault| fault.take());

    let open_flags = GdalOpenFlags::GDAL_OF_VECTOR | GdalOpenFlags::GDAL_OF_VERBOSE_ERROR;
    let flags = DatasetOptions { open_flags, ..Default::default() };
    let dataset = Dataset::open_ex(path, flags).map_err(failed)?;
    let spatial = dataset.layers().filter(|layer| layer.defn().geom_fields().next().is_some());
    let names: Vec<_> = spatial.map(|layer| layer.name()).collect();
    let mut layer =
        dataset.layer_by_name(&names[choose_layer(&names, wanted, options)?]).map_err(failed)?;
    let declared = layer
        .spatial_ref()
        .filter(|system| !system.name().unwrap_or_default().starts_with("Undefined"));
    let crs = match declared {
        Some(system) => system.to_wkt().map_err(failed)?.parse()?,
        None => options.crs.clone().ok_or_else(|| error!(no_crs).with_remedy(say!(declare_crs)))?,
    };
    take_fault();
    let mut features = Vec::new();
    for (number, source) in (1..).zip(layer.features()) {
        let attribute = |(index, (name, value)): (usize, (String, Option<FieldValue>))| match value
        {
            Some(FieldValue::RealValue(value)) => (name, value.to_string()),
            _ => (name, source.field_as_string(index).ok().flatten().unwrap_or_default()),
        };
        let attributes = source.fields().enumerate().map(attribute).collect();
        let mut feature = Feature { number, attributes, ..Feature::default() };
        if let Some(shape) = source.geometry() {
            add(&mut feature, shape).map_err(|error| error.within(feature.place()))?;
        }
        features.push(feature);
    }
    if let Some(fault) = take_fault() {
        return Err(broken_layer(say!(layer_damaged, cause = fault)));
    }
    let inside = std::fs::read_dir(path).into_iter().flatten().flatten().map(|entry| entry.path());
    let files = inside.chain([path.to_owned()]).filter(|file| file.is_file()).collect();
    Ok(Unprojected { files, features, crs })
}

fn add(feature: &mut Feature, shape: &Geometry) -> Result<()> {
    let points = |shape: &Geometry| {
        let mut points = Vec::new();
        shape.get_points(&mut points);
        points.into_iter().map(|(x, y, _)| Coord { x, y }).collect::<Vec<_>>()
    };
    let mut parts = (0..shape.geometry_count()).map(|index| shape.get_geometry(index));
    match shape.geometry_name().as_str() {
        _ if shape.is_empty() => {}
        "POINT" => feature.points.extend(points(shape)),
        "LINESTRING" => feature.lines.push(points(shape)),
        "POLYGON" => feature.polygons.push(parts.map(|ring| points(&ring)).collect()),
        "MULTIPOINT" | "MULTILINESTRING" | "MULTIPOLYGON" | "MULTICURVE" | "MULTISURFACE"
        | "GEOMETRYCOLLECTION" => {
            parts.try_for_each(|part| add(feature, &part))?;
        }
        shape => return Err(error!(curved_shape, shape)),
    }
    Ok(())
}

/// Lines as the bytes of a GeoPackage with one layer.
pub fn lines_to_geopackage(name: &str, features: &[LineFeature<'_>]) -> Result<Vec<u8>> {
    fn failed(error: impl std::fmt::Display) -> Error {
        error!(geopackage_failed, cause = error.to_string())
    }
    let folder = tempfile::tempdir().map_err(failed)?;
    let path = folder.path().join("lines.gpkg");
    write(&path, name, features).map_err(failed)?;
    std::fs::read(path).map_err(failed)
}

fn write(path: &Path, name: &str, features: &[LineFeature<'_>]) -> gdal::errors::Result<()> {
    let mut dataset = DriverManager::get_driver_by_name("GPKG")?.create_vector_only(path)?;
    let mut transaction = dataset.start_transaction()?;
    let wgs84 = SpatialRef::from_epsg(4326)?;
    let ty = OGRwkbGeometryType::wkbMultiLineString;
    let options = gdal::vector::LayerOptions { name, srs: Some(&wgs84), ty, options: None };
    let layer = transaction.create_layer(options)?;
    for (field, cell) in features.first().iter().flat_map(|(fields, _)| fields) {
        let kind = match cell {
            Cell::Integer(_) => OGRFieldType::OFTInteger64,
            Cell::Number(_) => OGRFieldType::OFTReal,
            _ => OGRFieldType::OFTString,
        };
        layer.create_defn_fields(&[(field, kind)])?;
    }
    let definition = Defn::from_layer(&layer);
    for (fields, line) in features {
        let mut feature = gdal::vector::Feature::new(&definition)?;
        let mut shape = Geometry::empty(ty)?;
        for part in cut_at_antimeridian(line) {
            let mut piece = Geometry::empty(OGRwkbGeometryType::wkbLineString)?;
            part.into_iter().for_each(|point| piece.add_point_2d(point.into()));
            shape.add_geometry(piece)?;
        }
        feature.set_geometry(shape)?;
        for (index, (_, cell)) in fields.iter().enumerate() {
            match cell {
                Cell::Integer(value) => feature.set_field_integer64(index, *value)?,
                Cell::Number(value) => feature.set_field_double(index, *value)?,
                Cell::Text(text) => feature.set_field_string(index, &text.replace('\0', ""))?,
                _ => {}
            }
        }
        feature.create(&layer)?;
    }
    transaction.commit()?;
    dataset.close()
}
