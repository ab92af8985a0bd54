//! Inference for any model: gradients, priors, NUTS, the Laplace approximation and diagnostics.
//!
//! A [`Model`] states its unknowns, its equations and its observations once, to a [`Context`].
//! That one text gives the log density and its gradient, the quantities reported for each draw,
//! and simulated data.

mod autodiff;
mod context;
mod density;
mod diagnostics;
mod distribution;
mod fit;
mod laplace;
mod posterior;
mod prior;
mod random;

mod sampler;
mod settings;
mod simulation;
#[doc(hidden)]
pub mod smooth;

pub use autodiff::Real;
#[doc(hidden)]
pub use autodiff::{Lanewise, Mask, Wide};
#[doc(hidden)]
pub use context::{Ceiled, Unsettled};
pub use context::{Context, Datum, Model, names_of, observations};
pub use density::{Density, gradient_error};
#[doc(hidden)]
pub use diagnostics::Summariser;
pub use diagnostics::{Cause, Convergence, Loo, Quantity, Role, Summary, Verdict, quantile};
pub use distribution::Distribution;
#[doc(hidden)]
pub use distribution::draw_gamma;
pub use fit::{Fit, Prediction};
pub use laplace::{Estimate, LaplaceFit, Marginal, Residual};
pub use posterior::{Chain, Posterior};
pub use prior::Prior;
pub use random::random_stream;
pub use sampler::sample;
pub use settings::{Metric, Settings};
pub use simulation::{Recovered, Recovery, Replicate, recover, replicate, state_at};

littoral_messages::catalogue!("inference");
