//! Self-contained HTML reports, and the figures in them.

pub mod agreement;
mod chart;
pub mod haulout;
mod map;
mod numbers;
mod page;
mod provenance;
pub mod survey;
mod svg;
pub mod trends;
