//! An age-structured model of a seal that pups on ice, with competing hazards from age, density,
//! climate, ice and hunting.
//!
//! Equation numbers are those of Tinker, Stenson, Mosnier and Hammill (2023), CSAS Research
//! Document 2023/068.

mod environment;
mod future;
mod inputs;
mod model;
mod observe;
mod outlook;
mod parameters;
mod process;
mod rates;
mod removals;
mod run;
mod samples;
mod start;

pub use environment::{Environment, Simulation};
pub use future::{Future, Harvest};
pub use inputs::{Herd, Inputs, Options, Pregnancies, SurveyError, SurveyVariance};
pub use model::{AgeHazards, State};
pub use outlook::Outlook;
pub use process::Biology;
pub use removals::{RemovalTable, Removals, Share, Source};
