//! The survey method `haulout`. [`counts`] and [`tags`] are its science, and [`project`] reads its
//! part of a project.

pub mod counts;
pub mod project;
pub mod tags;
