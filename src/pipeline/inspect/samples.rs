//! The tables of line transects, strips and trawls, going by their headings.
//!
//! What their rows mean rests on flags, such as units, so they are named and not read.

use littoral_messages::{Message, say};
use littoral_tables::{Columns, RawTable, same_heading};

const STRATUM: &str = "stratum strate Region.Label region_label";
const TRANSECT: &str = "transect Sample.Label sample_label";

pub(super) struct Samples {
    /// It has a column of each, under one of the names between spaces.
    columns: &'static [&'static str],
    /// Whether a track may have these columns too, and is then a track.
    pub may_be_track: bool,
    pub name: fn() -> Message,
    /// The command that reads it.
    pub command: &'static str,
}

/// The first that fits is taken.
const KINDS: [Samples; 8] = [
    Samples {
        columns: &["catch age_1 age_2", "swept area_swept tow_length tow set haul"],
        may_be_track: false,
        name: || say!(taken_for_tows),
        command: "trawl",
    },
    Samples {
        columns: &["distance", "object size"],
        may_be_track: false,
        name: || say!(taken_for_distances),
        command: "transects",
    },
    Samples {
        columns: &["distance", TRANSECT],
        may_be_track: true,
        name: || say!(taken_for_distances),
        command: "transects",
    },
    Samples {
        columns: &["angle clino declination", "size group_size"],
        may_be_track: false,
        name: || say!(taken_for_angles),
        command: "effort --sightings",
    },
    Samples {
        columns: &[TRANSECT, "count"],
        may_be_track: false,
        name: || say!(taken_for_strips),
        command: "strips",
    },
    Samples {
        columns: &["time datetime", "effort on_effort"],
        may_be_track: true,
        name: || say!(taken_for_log),
        command: "effort --log",
    },
    Samples {
        columns: &[TRANSECT, "effort"],
        may_be_track: true,
        name: || say!(taken_for_transects),
        command: "transects --transects",
    },
    Samples {
        columns: &[STRATUM, "area superficie"],
        may_be_track: false,
        name: || say!(taken_for_strata),
        command: "transects|strips|trawl --strata",
    },
];

/// Whether a heading is this name, with or without more after it, such as a unit.
fn starts_with(heading: &str, name: &str) -> bool {
    let ends = heading.match_indices(['_', ' ', '(', '[']).map(|(at, _)| at);
    ends.chain([heading.len()]).any(|end| same_heading(&heading[..end], name))
}

impl Samples {
    pub fn of(raw: &RawTable, columns: &Columns) -> Option<&'static Self> {
        let has = |name: &str| {
            // Such as `size_bytes` or `set_point`, these begin the headings of other things.
            let stands_alone = ["size", "set", "count"].contains(&name);
            raw.has_column(name, columns)
                || (!stands_alone && raw.top_rows().flatten().any(|cell| starts_with(cell, name)))
        };
        KINDS.iter().find(|kind| kind.columns.iter().all(|names| names.split(' ').any(has)))
    }
}
