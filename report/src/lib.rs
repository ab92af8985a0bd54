//! Results as tables and pages, and pages as HTML and SVG. Nothing here estimates anything.
//!
//! What belongs to one survey method or one stock model comes from it, as a
//! [`Page`](littoral_page::Page). This crate lays out what all of them share. Scripts rely on its
//! tables: columns may be added, but never renamed or removed.

mod amounts;
pub mod fit;
mod provenance;
mod render;
pub mod study;
pub mod survey;
pub mod trend;
pub mod variants;

pub use provenance::provenance;
pub use render::{html, svg};

littoral_messages::catalogue!("report", "strata");
