//! Swept-area estimates from stratified random tows, by year and by age.
//!
//! [`TrawlKeys::analyse`] reads the tows and the strata, and gives the estimates.

mod ages;
mod analyse;
mod catches;
mod divisions;
mod estimate;
mod keys;
mod placing;
mod report;
mod sheets;
mod swept;
mod tows;

pub use keys::{CatchUnit, Catchability, MissingSwept, SpreadOf, TrawlKeys};
