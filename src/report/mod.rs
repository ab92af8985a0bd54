//! Self-contained HTML reports, and the figures in them.

pub mod ages;
pub mod agreement;
mod chart;
pub mod cohorts;
pub mod comparison;
pub mod fit;
pub mod haulout;
pub mod language;
mod map;
mod numbers;
pub mod page;
pub mod provenance;
mod series;
pub mod stages;
pub mod surplus;
pub mod survey;
mod svg;
pub mod trends;
