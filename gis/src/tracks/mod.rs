//! GPS tracks: found, read, cleaned and pooled.

mod arrange;
mod clean;
mod clock;
mod copies;
mod features;
mod flown;
mod gpx;
mod gpx_fields;
mod gpx_layout;
mod gpx_plain;
mod kml;
mod layers;
mod log;
mod log_header;
mod nmea;
mod places;
mod quality;
mod read;
mod recording;
mod smooth;
mod sources;
mod steps;
mod track;
mod years;
mod zigzag;

pub use gpx::lines_to_gpx;
pub(crate) use read::read_track;
pub use read::read_tracks;
pub(crate) use sources::{Format, Source, Sources};
pub use track::{Dropped, Leg, Track, TrackOptions};
pub use years::{legs_in_years, years_flown};
