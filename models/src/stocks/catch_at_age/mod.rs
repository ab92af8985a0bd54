//! A state-space catch-at-age model of a fish, with prey and predators in its natural mortality
//! (Regular, Kumar, Varkey, Koen-Alonso and Stenson 2025).

mod advice;
mod catches;
mod cohorts;
mod doubts;
mod draws;
mod equilibrium;
mod frame;
mod future;
mod grid;
mod inshore;
mod level;
mod model;
mod mortality;
mod outlook;
mod parameters;
mod reader;
mod reference;
mod report;
mod retrospective;
mod series;
pub mod spec;
mod stock;
mod surveys;
mod tags;

pub use cohorts::State;
pub use equilibrium::Msy;
pub use model::CatchAtAge;
pub use outlook::Outlook;
pub use reader::Files;
pub(super) use stock::KIND;
