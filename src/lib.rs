//! From wildlife surveys to harvest advice: open a [`Project`], run it, and get its [`Results`].
//!
//! ```
#![doc = include_str!("../examples/regional_pbrs.rs")]
//! ```
//!
//! Nothing here prints. Notes and progress go to what the caller passes in, and files are written
//! only by [`Results::save`]. The crates that do the work are re-exported, so that one dependency
//! is enough to add a stock model or a survey method of your own: see [`Options::stock_kinds`].

mod import;
mod pipeline;
mod project;
mod results;

pub use littoral_gis as gis;
pub use littoral_messages as messages;
pub use littoral_models as models;
pub use littoral_page as page;
pub use littoral_report as report;
pub use littoral_surveys as surveys;
pub use littoral_tables as tables;

pub use import::import;
pub use littoral_messages::{Error, Language, Notes, Progress, Result};
pub use pipeline::{Finding, InspectOptions, Problems, TrendTable, compare, inspect, merge};
pub use project::{Options, Project, schema};
pub use results::Results;

littoral_messages::catalogue!("import", "inspect", "library");
