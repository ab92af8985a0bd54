//! Shorelines, flight tracks, and how much of the one was seen from the other.
//!
//! Every layer is turned into WGS 84 longitude and latitude as it is read, and every length is a
//! ground length on that ellipsoid.
//!
//! ```
//! use littoral_gis::{Areas, Coast, Coord, Shoreline};
//! use littoral_messages::Notes;
//!
//! let at = |x, y| Coord { x, y };
//! let shore = Shoreline::from_lines(vec![vec![at(0.0, 10.0), at(0.1, 10.0)]]);
//! let outline = vec![at(-1.0, 9.0), at(1.0, 9.0), at(1.0, 11.0), at(-1.0, 11.0)];
//! let areas = Areas::from_outlines([("Bay", "North", outline)])?;
//! let coast = Coast::new(shore, areas, None, &mut Notes::default())?;
//!
//! // A flight straight across the shore sees 500 m to either side.
//! let flight = [at(0.05, 9.9), at(0.05, 10.1)];
//! let coverage = coast.coverage([&flight[..]], 500.0)?;
//! assert!((coverage.subregions()[0].covered_km - 1.0).abs() < 1e-6);
//! # Ok::<(), littoral_messages::Error>(())
//! ```

mod archive;
mod areas;
mod audit;
mod box_tree;
mod capsule;
mod coast;
mod coverage;
mod crs;
#[cfg(test)]
mod dice;
mod doubled;
mod earth;
mod field_files;
mod files;
mod holes;
mod kml_coordinates;
mod lake_shore;
mod line_index;
mod positions;
mod reconstruct;
mod shoreline;
mod strata;
mod swath;
mod tracks;
mod vector;
mod xml;
mod zones;

pub use areas::{Area, Areas, Exclusions};
pub use coast::Coast;
pub use coverage::{Coverage, ShoreLine, ShoreStatus, SubregionCoverage, in_view};
pub use crs::Crs;
pub use earth::{LocalPlane, length_m};
pub use field_files::{FieldFile, FieldFiles, UnreadFile};
pub use holes::Holes;
/// A WGS 84 position in degrees: `x` is longitude and `y` latitude.
pub type Coord = geo::Coord<f64>;
pub use line_index::{Foot, LineIndex};
pub use positions::TablePositions;
pub use reconstruct::{
    Anchor, FlightPlan, Land, OrderedBy, Route, RouteOptions, Site, Stop, read_known_sites,
    read_sites, reconstruct, reconstruct_following,
};
pub use shoreline::Shoreline;
pub use strata::{Ground, Strata, Stratum};
pub use tracks::{
    Dropped, Leg, Track, TrackOptions, legs_in_years, lines_to_gpx, read_tracks, years_flown,
};
pub use vector::{Feature, Layer, LayerOptions, LineFeature, lines_to_geojson};
pub use vector::{GeoPackage, PointFeature, PolygonFeature, lines_to_geopackage};

littoral_messages::catalogue!(
    "files",
    "crs",
    "geopackage",
    "layers",
    "kml",
    "tracks",
    "coast",
    "logs",
    "strata"
);
