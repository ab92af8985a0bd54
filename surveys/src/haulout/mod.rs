//! The proportion of animals ashore, from tags that record when they are dry.
//!
//! Time is counted in whole UTC hours since 1970.

mod events;
mod proportion;
mod tag_files;
mod tags;
mod tides;

pub use events::{Conditions, Event, HauloutStudy};
pub use proportion::Proportion;
pub use tags::{TagOptions, Timeline, read_tags};
pub use tides::{Tides, WaterLevel, read_tides};

fn hour_of(time: jiff::Timestamp) -> i32 {
    time.as_second().div_euclid(3600) as i32
}

fn start_of(hour: i32) -> jiff::Timestamp {
    jiff::Timestamp::from_second(i64::from(hour) * 3600).unwrap_or_default()
}
