//! Pages as self-contained HTML, and figures as SVG.

mod chart;
mod html;
mod map;
mod names;
mod svg;

pub use html::{html, svg};
