//! The method's sections of a report.

mod corrections;
mod maps;
mod settings;
mod tags;

pub use corrections::corrections;
pub use maps::maps;
pub use settings::settings;
pub use tags::tags;
