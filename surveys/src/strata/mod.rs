//! What line transects, strips and trawls have in common: samples in strata, the variance among
//! them, and corrections that all strata share.
//!
//! Each method's keys have an `analyse`, which takes the [`SurveyKeys`] too and gives an [`Analysis`].

mod amount;
mod analysis;
mod areas;
mod availability;
mod calendar;
mod encounter;
mod headings;
mod keys;
mod map;
mod multiplier;
mod names;
mod project;
mod regions;
mod units;
pub(crate) mod written;

pub(crate) use amount::{Amount, SharedError};
pub use analysis::Analysis;
pub(crate) use analysis::StratumResult;
pub(crate) use areas::{StrataTable, Stratum};
pub use availability::{AvailabilityKeys, MeanTime, Sighting};
pub(crate) use calendar::Calendar;
pub use encounter::EncounterVariance;
pub(crate) use headings::{Headings, STRATUM, TRANSECT};
pub use keys::SurveyKeys;
pub(crate) use map::SurveyMap;
pub use multiplier::Multiplier;
pub(crate) use multiplier::Multipliers;
pub(crate) use names::natural;
pub(crate) use project::{InProject, StrataMethod, sections};
pub use units::{AreaUnit, LengthUnit, Units};
