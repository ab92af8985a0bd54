//! A stage-structured model of a toothed whale, with competing hazards from age, density, the
//! environment, birth and a past hunt (Tinker et al., CSAS Research Document 2023/047).

mod advice;
mod capacity;
mod future;
mod hunt;
mod inputs;
mod keys;
mod model;
mod observe;
mod outlook;
mod parameters;
mod plots;
mod process;
mod rates;
mod report;
mod responses;
mod run;
mod samples;
mod scale;
mod scenarios;
mod series;
mod sheets;
mod stable;
mod stages;
mod stock;
mod surveys;

pub use capacity::Capacity;
pub use future::Outcome;
pub use inputs::{Constraints, History, Inputs, MaxGrowth, Options, RiseRatio, SurveyError};
pub use model::{StageHazards, State};
pub use outlook::Outlook;
pub use samples::SampleTable;
pub use scenarios::{Scenario, Simulation, YearEffects};
pub use stages::{Biology, Class};
pub(super) use stock::KIND;
