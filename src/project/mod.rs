//! Project and model files: how they are opened, and their keys.

mod keys;
mod open;

pub use keys::schema;
pub(crate) use keys::{KEYS, ProjectKeys};
pub use open::{Options, Project};
