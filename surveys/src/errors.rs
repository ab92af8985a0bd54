//! The sources of an estimate's error.

use std::fmt;

use littoral_messages::{Message, say};

/// Which errors the intervals hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Uncertainty {
    /// Every error that is known, with that of shore not flown and of a rebuilt coverage.
    Full,
    /// Haul-out behaviour and the proportion ashore alone, as the source papers have it.
    Partial,
}

/// Where a part of an estimate's variance comes from.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Source {
    /// How many animals happened to be ashore on the day.
    Behaviour,
    /// The animals on shore that was not flown.
    UnflownShore,
    /// The animals at sites that were not visited, where the sites are the effort.
    MissedSites,
    /// The density given to subregions that were not flown at all.
    UnflownSubregions,
    /// The length of a coverage that was rebuilt.
    Coverage,
    /// The proportion ashore, where its error is taken to be separate in each subregion.
    Proportion,
    /// The error that a ready-made abundance came with, less its shared parts.
    Given,
    /// The scatter of surveys about a trend, and the doubt about its shape.
    Trend,
    /// An error that every estimate with this name has in common.
    Shared(String),
    /// How much transects or strips differ in what they hold.
    Encounter,
    /// What covariates leave of a detection function's error that is not shared.
    Detection,
    /// The mean size of a group.
    GroupSize,
    /// How much tows differ in what they catch.
    Tows,
    /// The scatter of a reader's counts about the agreed ones.
    Readers,
}

impl From<Source> for Message {
    fn from(source: Source) -> Self {
        match source {
            Source::Behaviour => say!(source_behaviour),
            Source::UnflownShore => say!(source_unflown_shore),
            Source::MissedSites => say!(source_missed_sites),
            Source::UnflownSubregions => say!(source_unflown_subregions),
            Source::Coverage => say!(source_coverage),
            Source::Proportion => say!(source_proportion),
            Source::Given => say!(source_given),
            Source::Trend => say!(source_trend),
            Source::Encounter => say!(source_encounter),
            Source::Detection => say!(source_detection),
            Source::GroupSize => say!(source_group_size),
            Source::Tows => say!(source_tows),
            Source::Readers => say!(source_readers),
            Source::Shared(name) if name == COVERAGE_BIAS => say!(source_coverage_bias),
            Source::Shared(name) => name.into(),
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Message::from(self))
    }
}

/// The name of the error that all rebuilt coverages share.
pub const COVERAGE_BIAS: &str = "bias of rebuilt coverage";
