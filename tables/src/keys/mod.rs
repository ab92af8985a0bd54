//! Project and model files: TOML, with errors that give the line and the nearest known key.

mod document;
mod files;
mod mistakes;
mod origins;
mod parse;
mod values;

pub use document::Document;
pub use files::{Files, Hashed};
pub use parse::check_names;
pub use values::{FromPath, PathOr, TableFile, Years, optional_pair};
