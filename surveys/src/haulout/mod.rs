//! The proportion of animals ashore, from tags that record when they are dry.

mod events;
mod hours;
mod proportion;
mod tag_files;
mod tags;
mod tides;

pub use events::{Conditions, Event, HauloutStudy};
pub use proportion::Proportion;
pub use tag_files::TagOptions;
pub use tags::{Timeline, read_tags};
pub use tides::{Tides, WaterLevel, read_tides};
