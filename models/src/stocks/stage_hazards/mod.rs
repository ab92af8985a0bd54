//! A stage-structured model of a toothed whale, with competing hazards from age, density, the
//! environment, birth and a past hunt (Tinker et al., CSAS Research Document 2023/047).

mod capacity;
mod future;
mod hunt;
mod inputs;
mod model;
mod observe;
mod outlook;
mod parameters;
mod process;
mod rates;
mod samples;
mod scenarios;
mod stable;
mod stages;
mod surveys;

pub use capacity::Capacity;
pub use future::Outcome;
pub use inputs::{Constraints, History, Inputs, MaxGrowth, Options, RiseRatio, SurveyError};
pub use model::{StageHazards, State};
pub use outlook::Outlook;
pub use samples::SampleTable;
pub use scenarios::{Scenario, Simulation, YearEffects};
pub use stages::{Biology, Class};
