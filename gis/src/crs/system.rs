//! A coordinate system, and the way from a point in it to WGS 84.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, error, note};
use proj4rs::Proj;

use crate::Coord;

/// How coordinates get to WGS 84.
#[derive(Clone, Debug)]
pub(super) enum Way {
    AlreadyThere,
    Proj {
        source: Box<Proj>,
        target: Box<Proj>,
    },
    /// The source's WKT.
    #[cfg(feature = "gdal")]
    Gdal(String),
}

/// A coordinate reference system.
///
/// It parses from an EPSG code (`EPSG:3005`, `3005` or an OGC URN), WKT or a PROJ string. The
/// first coordinate is always the easting or the longitude.
#[derive(Clone, Debug)]
pub struct Crs {
    pub(super) name: String,
    /// Degrees per unit if geographic, else metres per unit.
    pub(super) unit: f64,
    pub(super) geographic: bool,
    pub(super) way: Way,
    /// The name of an older datum whose usual shift is applied.
    pub(super) shifted_datum: Option<String>,
}

impl Crs {
    /// Longitude and latitude on WGS 84.
    pub fn wgs84() -> Self {
        let name = "WGS 84".into();
        Self { name, unit: 1.0, geographic: true, way: Way::AlreadyThere, shifted_datum: None }
    }

    /// Refuses coordinates that cannot be in this system, given the largest sizes of x and y.
    pub(crate) fn check_extent(&self, largest: Coord) -> Result<()> {
        let Coord { x, y } = largest;
        let name = &self.name;
        let fits_degrees = |x: f64, y: f64| x <= 360.001 && y <= 90.001;
        if !self.geographic && fits_degrees(x, y) {
            Err(error!(degrees_as_metres, name))
        } else if !self.geographic || fits_degrees(x * self.unit, y * self.unit) {
            Ok(())
        } else if fits_degrees(y, x) {
            Err(error!(axes_swapped, latitude = fixed(y, 3)))
        } else {
            Err(error!(metres_as_degrees, x = fixed(x, 0), y = fixed(y, 0), name))
        }
    }

    pub(crate) fn note_shift(&self, layer: &str, notes: &mut Notes) {
        if let Some(datum) = &self.shifted_datum {
            note!(notes, datum_shifted, layer, datum);
        }
    }

    /// One point as WGS 84 longitude and latitude.
    pub fn to_wgs84(&self, point: Coord) -> Result<Coord> {
        let position = match &self.way {
            Way::AlreadyThere => Some(point * self.unit),
            Way::Proj { source, target } => {
                let scale = if self.geographic { self.unit.to_radians() } else { 1.0 };
                let mut xyz = (point.x * scale, point.y * scale, 0.0);
                let done = proj4rs::transform::transform(source, target, &mut xyz);
                let (x, y, _) = xyz;
                done.ok().map(|()| Coord { x: x.to_degrees(), y: y.to_degrees() })
            }
            #[cfg(feature = "gdal")]
            Way::Gdal(wkt) => super::gdal::to_wgs84(wkt, point),
        };
        position
            .filter(|p| p.x.abs() <= 540.0 && p.y.abs() <= 90.001)
            .ok_or_else(|| error!(point_outside_crs, x = point.x, y = point.y, name = &self.name))
    }
}
