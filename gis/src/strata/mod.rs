//! The strata of a survey at sea: their water, and the parts of a line that lie in each.

mod names;
mod survey_area;
mod water;

pub use survey_area::{Ground, Strata, Stratum};
