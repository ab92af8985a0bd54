//! Fitted trends.

mod figure;
mod section;
mod tables;

pub use figure::figure;
pub use section::{section, subregions, summary};
pub use tables::{attach, curves};
