//! What holds for the fit of any model, whether it is sampled or found by the Laplace approximation.

mod engine;
mod fitted;
mod saved;

pub use engine::{Engine, Sampler, laplace, sampled};
pub use fitted::Fitted;
pub use saved::{Found, SavedFit};
