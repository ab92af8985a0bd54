//! The lines of a survey at sea: how much of each was searched in each stratum, and where the
//! sightings lie beside them.

mod angles;
mod clock;
mod corridor;
mod course;
mod distances;
mod drawn;
mod entries;
mod flights;
mod flown;
mod headings;
mod keys;
mod log;
mod measured;
mod periods;
mod placing;
mod sheets;
mod whereabouts;

pub use keys::{AnglesFrom, DistanceFrom, LineKeys};
pub use measured::LineEffort;

pub(crate) use entries::switch;
pub(crate) use flown::{Flown, FlownTransect};
pub(crate) use placing::PLACING_COLUMNS;
