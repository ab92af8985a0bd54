//! What holds for the fit of any model, whether it is sampled or found by the Laplace approximation.

mod comparison;
mod engine;
mod fitted;
mod saved;
mod selection;
mod study;

pub use comparison::Comparison;
pub use engine::{Engine, Sampler, laplace, restarts, sampled};
pub use fitted::Fitted;
pub use saved::{Found, SavedFit};
pub use selection::{Decision, Selection, Slope, Weakest};
pub use study::{Design, Shard};
