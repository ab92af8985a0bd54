//! Effort along a shore: measured from tracks, or rebuilt from the sites that were visited.

mod coast;
mod coverage_error;
mod kinds;
mod layers;
mod measured;
mod rebuilt;
mod routes;
mod tables;
mod validation;

pub use coast::{Layers, SWATH_M, layer_options, time_zone};
pub(crate) use coverage_error::{RouteBasis, set_errors};
pub use kinds::KindTest;
pub use layers::{attach_outside, attach_tracks};
pub(crate) use layers::{attach_routes, attach_shore, leg_feature};
pub use measured::Measured;
pub(crate) use measured::{check_tracks_reach, effort_of};
pub use rebuilt::{Rebuilt, Reconstruction};
pub use routes::{RouteKeys, check_subregions};
pub(crate) use routes::{STRAY_M, clear_unvisited, flight_plan};
pub use tables::{coverage_table, shoreline_table, tracks_table};
pub(crate) use validation::Validation;
