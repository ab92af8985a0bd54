//! What a survey's estimates are amounts of.

use littoral_messages::{Message, say};

/// What a survey's estimates are amounts of. A project has only one kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// Animals of every age.
    #[default]
    Animals,
    /// The young of one season.
    Pups,
    /// The weight of a stock.
    Tonnes,
    /// Something in proportion to the stock, such as what a trawl of unknown catchability finds.
    Index,
}

impl From<Measure> for Message {
    fn from(measure: Measure) -> Self {
        match measure {
            Measure::Animals => say!(measure_animals),
            Measure::Pups => say!(measure_pups),
            Measure::Tonnes => say!(measure_tonnes),
            Measure::Index => say!(measure_index),
        }
    }
}

/// A whole survey's estimate of one age in one year.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AgeIndex {
    /// The year.
    pub year: i16,
    /// As it was written: `3`, or `8+` for all who are older too.
    pub age: String,
    /// The estimate.
    pub index: f64,
    /// Its CV, unless none was caught.
    pub cv: Option<f64>,
}
