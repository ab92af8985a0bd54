//! Strips in which every animal is counted, by eye or on photographs, with corrections for
//! misread photographs and for pups that were not on the ice that day.
//!
//! [`StripKeys::analyse`] does it all. docs/strips.md has the equations.

mod ages;
mod births;
mod blocks;
mod frames;
mod keys;
mod labels;
mod layout;
mod lines;
mod readers;
mod records;
mod report;
mod seasons;
mod staging;
mod survey;

pub use keys::{Overlap, RowKind, Sensor, StripKeys};
pub use staging::{BirthKeys, Day, Stage};
