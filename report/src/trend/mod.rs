//! Fitted trends.

mod figure;
mod section;
mod tables;

pub use figure::figure;
pub use section::{of_project, section, subregions, summary};
pub use tables::{attach, curves};
