//! The seam between a project and its survey methods.
//!
//! A method implements [`SurveyMethod`], and has a line in [`METHODS`](crate::METHODS). A [`Plan`]
//! shares out a project's `[[survey]]` sections by their `method`, and reads them into [`Surveys`].

mod measure;
mod plan;
mod reading;
mod seam;
mod surveys;

pub use measure::{AgeIndex, Measure};
pub use plan::{Plan, schema};
pub use reading::Reading;
pub use seam::{Change, Dated, Part, Region, Slot, SurveyMethod, Surveyed};
pub use surveys::{Surveys, is_whole, latest_subregions, regions};

#[cfg(test)]
mod tests;
