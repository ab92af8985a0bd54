//! Project and model files: how they are opened, and their keys.

mod keys;
mod open;
mod options;
mod schema;

pub(crate) use keys::{KEYS, ProjectKeys};
pub use open::Project;
pub use options::Options;
pub use schema::schema;
