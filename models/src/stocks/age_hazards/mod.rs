//! An age-structured model of a seal that pups on ice, with competing hazards from age, density,
//! climate, ice and hunting.
//!
//! Equation numbers are those of Tinker, Stenson, Mosnier and Hammill (2023), CSAS Research
//! Document 2023/068.

mod advice;
mod environment;
mod future;
mod inputs;
mod keys;
mod model;
mod observe;
mod outlook;
mod parameters;
mod plots;
mod process;
mod rates;
mod removals;
mod report;
mod responses;
mod run;
mod samples;
mod scale;
mod series;
mod start;
mod stock;
mod tables;

pub use environment::{Environment, Simulation};
pub use future::{Future, Harvest};
pub use inputs::{Herd, Inputs, Options, Pregnancies, SurveyError, SurveyVariance};
pub use model::{AgeHazards, State};
pub use outlook::Outlook;
pub use process::Biology;
pub use removals::{RemovalTable, Removals, Share, Source};
pub(super) use stock::KIND;
