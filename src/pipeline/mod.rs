//! The stages in order. Each reads what it needs, hands values to the crate that knows the
//! science, and gathers what comes back.

mod analysis;
mod check;
mod fits;
mod inspect;
mod reading;
mod run;
mod studies;
mod trend;
mod variants;

pub use check::Problems;
pub use inspect::{Finding, InspectOptions, inspect};
pub use studies::{compare, merge};
pub use trend::TrendTable;
