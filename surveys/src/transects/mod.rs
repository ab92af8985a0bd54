//! Line transects: from the distances of sightings to abundance. docs/transects.md has the equations.

mod abundance;
mod analyse;
mod bootstrap;
mod covariates;
mod detection;
mod doubts;
mod keys;
mod read;
mod records;
mod report;
mod tables;
mod truncation;
mod window;

pub use covariates::Covariate;
pub use keys::{Adjustment, GroupVariance, Independence, Key, Observers, Order, TransectKeys};
pub use truncation::{Edge, Truncation};
