//! Whether draws can be trusted: plain functions of the draws.

mod loo;
mod moments;
mod quantity;
mod summary;
mod verdict;

pub use loo::Loo;
pub use quantity::{Quantity, Role};
pub use summary::{Summary, quantile};
pub use verdict::{Convergence, Verdict};
