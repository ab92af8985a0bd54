//! Whether draws can be trusted: plain functions of the draws.

mod cause;
mod loo;
mod mixing;
mod summary;
mod verdict;

pub use cause::Cause;
pub use loo::Loo;
pub(crate) use mixing::Mixing;
pub use summary::{Quantity, Role, Summariser, Summary, quantile};
pub use verdict::{Convergence, Verdict};
