//! A state-space catch-at-age model of a fish, with prey and predators in its natural mortality
//! (Regular, Kumar, Varkey, Koen-Alonso and Stenson 2025).

mod advice;
mod at_age;
mod bounds;
mod catch_numbers;
mod catches;
mod cohorts;
mod data_units;
mod doubts;
mod draws;
mod equilibrium;
mod fishing;
mod frame;
mod future;
mod grid;
mod indices;
mod inshore;
mod level;
mod model;
mod mortality;
mod outlook;
mod parameters;
mod plus_group;
mod reader;
mod recruitment;
mod reference;
mod report;
mod retrospective;
mod samples;
mod schedules;
mod sections;
mod series;
pub mod spec;
mod stock;
mod summary;
mod survey;
mod surveys;
mod tags;
mod units;
mod year_classes;

pub use cohorts::State;
pub use equilibrium::Msy;
pub use model::CatchAtAge;
pub use outlook::Outlook;
pub use reader::Files;
pub(super) use stock::KIND;
