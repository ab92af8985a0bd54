//! Maximum likelihood for a few parameters and no random effects, under constraints.
//!
//! A [`Formula`] is recorded once, and replayed with its first and second derivatives for each
//! observation. [`minimise`] takes Newton steps on their sum.

mod formula;
mod newton;

pub use formula::{Formula, Recorded, Slopes};
pub use newton::{Minimum, Objective, inverse, minimise};
