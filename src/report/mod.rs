//! Self-contained HTML reports, and the figures in them.

mod chart;
mod map;
mod numbers;
mod page;
mod provenance;
pub mod survey;
mod svg;
pub mod validation;
