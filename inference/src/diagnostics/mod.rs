//! Whether draws can be trusted: plain functions of the draws.

mod loo;
mod summary;
mod verdict;

pub use loo::Loo;
pub use summary::{Quantity, Role, Summary, quantile};
pub use verdict::{Convergence, Verdict};
