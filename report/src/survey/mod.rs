//! What the report of every survey project has, whatever its methods.

mod abundance;
mod advice;
mod budget;
pub mod tables;

pub use abundance::{abundance, sensitivity};
pub use advice::advice;
pub use budget::budget;
