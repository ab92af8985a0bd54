//! What some files hold, with no project to say what they are.

mod files;
mod finding;
mod options;
mod samples;
mod shapes;
mod tables;

pub use files::inspect;
pub use finding::Finding;
pub use options::InspectOptions;
