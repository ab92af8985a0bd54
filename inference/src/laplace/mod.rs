//! Maximum likelihood for a model with random effects, by the Laplace approximation
//! (Skaug and Fournier 2006; Kristensen and others 2016).

mod cholesky;
mod fit;
mod front;
mod marginal;
mod optimise;
mod panels;
mod tiles;
mod uncertainty;

pub use fit::{Estimate, LaplaceFit, Residual};
pub use marginal::Marginal;
