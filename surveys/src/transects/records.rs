//! A survey's strata, transects and sightings, as values.

use littoral_gis::Coord;

use crate::strata::LengthUnit;

/// One stratum in one year.
#[derive(Clone, Debug)]
pub(super) struct Block {
    /// Only where years are kept apart.
    pub year: Option<i16>,
    pub name: String,
    pub region: Option<String>,
    /// None where only a density is wanted.
    pub area_km2: Option<f64>,
    /// Its transects, in their order on the ground.
    pub lines: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Line {
    pub block: usize,
    pub name: String,
    pub effort_km: f64,
}

/// What one covariate is for one sighting.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Value {
    pub text: String,
    pub number: Option<f64>,
}

/// One sighting.
#[derive(Clone, Debug)]
pub(super) struct Group {
    /// None where the table has no transects.
    pub line: Option<usize>,
    /// The middle of its bin, if that is all that was recorded.
    pub distance: f64,
    pub bin: Option<[f64; 2]>,
    pub size: f64,
    /// Why it has no size, which matters only if it is not truncated.
    pub size_fault: Option<littoral_messages::Error>,
    /// Whether each observer saw it. With one observer, only the first did.
    pub seen: [bool; 2],
    /// Each of the records' `covariates`, as each observer had it. A blank is an error, which waits
    /// in case the sighting is truncated.
    pub values: Vec<[littoral_messages::Result<Value>; 2]>,
    pub position: Option<Coord>,
}

#[derive(Clone, Debug)]
pub(super) struct Records {
    /// What messages call the table of sightings.
    pub file: String,
    /// That of the distances.
    pub unit: LengthUnit,
    /// In order of year and then of name.
    pub blocks: Vec<Block>,
    pub lines: Vec<Line>,
    pub groups: Vec<Group>,
    /// The columns that any model uses.
    pub covariates: Vec<String>,
}

impl Records {
    pub fn effort_km(&self, block: &Block) -> f64 {
        block.lines.iter().map(|&line| self.lines[line].effort_km).sum()
    }

    /// The blocks of each year.
    pub fn years(&self) -> Vec<std::ops::Range<usize>> {
        let mut start = 0;
        let years = self.blocks.chunk_by(|a, b| a.year == b.year);
        let ranges = years.map(|own| {
            start += own.len();
            start - own.len()..start
        });
        ranges.collect()
    }
}
