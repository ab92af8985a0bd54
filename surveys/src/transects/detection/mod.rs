//! The chance of seeing a group.

mod choice;
mod curve;
mod detector;
mod distances;
mod fit;
mod goodness;
mod names;
mod quadrature;
mod recapture;
mod sample;

pub(super) use detector::Chance;
pub(super) use fit::{Detection, Estimated, Model};
pub(super) use goodness::Goodness;
pub(super) use sample::Sample;
