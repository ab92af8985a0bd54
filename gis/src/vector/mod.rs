//! Vector layers, read from any supported format into WGS 84.

mod code_pages;
mod dbf;
mod dbf_text;
mod drawings;
#[cfg(feature = "gdal")]
mod gdal;
mod geojson;
mod geojson_crs;
mod geopackage;
mod kml;
mod layer;
mod read;
mod rings;
mod shapefile;
mod shapes;

pub use self::geojson::{LineFeature, lines_to_geojson};
pub use self::geopackage::{GeoPackage, PointFeature, PolygonFeature, lines_to_geopackage};
pub(crate) use self::layer::Vertices;
pub use self::layer::{Feature, Layer, LayerOptions};
pub(crate) use self::read::layer_names;
