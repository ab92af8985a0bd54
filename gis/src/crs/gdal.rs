//! Coordinate systems that only GDAL knows.

use std::cell::RefCell;

use gdal::spatial_ref::{AxisMappingStrategy, CoordTransform, CoordTransformOptions, SpatialRef};

use crate::Coord;

/// A system, if GDAL knows both it and its way to WGS 84.
pub(super) fn parse(text: &str) -> Option<SpatialRef> {
    gdal::config::set_error_handler(|_, _, _| {});
    // GDAL would also take a file's name or a web address here.
    let (authority, code) = text.rsplit_once(':').unwrap_or(("EPSG", text));
    let system = match code.parse::<u32>() {
        Ok(code) if authority.to_uppercase().contains("ESRI") => {
            SpatialRef::from_definition(&format!("ESRI:{code}"))
        }
        Ok(code) if authority.to_uppercase().contains("EPSG") => SpatialRef::from_epsg(code),
        _ if text.starts_with('+') => SpatialRef::from_proj4(text),
        _ => SpatialRef::from_wkt(text),
    }
    .ok()?;
    transform_from(&system.to_wkt().ok()?)?;
    Some(system)
}

/// With "ballpark" transforms off, an unknown datum is refused and not taken as WGS 84.
fn transform_from(wkt: &str) -> Option<CoordTransform> {
    let mut source = SpatialRef::from_wkt(wkt).ok()?;
    let mut target = SpatialRef::from_epsg(4326).ok()?;
    source.set_axis_mapping_strategy(AxisMappingStrategy::TraditionalGisOrder);
    target.set_axis_mapping_strategy(AxisMappingStrategy::TraditionalGisOrder);
    let mut options = CoordTransformOptions::new().ok()?;
    options.set_ballpark_allowed(false).ok()?;
    CoordTransform::new_with_options(&source, &target, &options).ok()
}

pub(super) fn to_wgs84(wkt: &str, point: Coord) -> Option<Coord> {
    // A transform is slow to make, and cannot be shared between threads. It is never dropped,
    // since PROJ's own thread state may be gone by the time that a thread ends.
    thread_local!(static LAST: RefCell<Option<(String, std::mem::ManuallyDrop<CoordTransform>)>> = const { RefCell::new(None) });
    LAST.with_borrow_mut(|last| {
        if last.as_ref().is_none_or(|(held, _)| held != wkt) {
            *last = Some((wkt.to_owned(), std::mem::ManuallyDrop::new(transform_from(wkt)?)));
        }
        let mut x = [point.x];
        let mut y = [point.y];
        let (_, transform) = last.as_ref()?;
        transform.transform_coords(&mut x, &mut y, &mut []).ok()?;
        Some(Coord { x: x[0], y: y[0] })
    })
}
