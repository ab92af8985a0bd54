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
mod rotation;
mod sampler;
mod simulation;

pub use autodiff::Real;
pub use context::{Context, Datum, Model};
pub use density::{Density, gradient_error};
pub use diagnostics::{Convergence, Loo, Summary, Verdict, quantile};
pub use distribution::Distribution;
#[doc(hidden)]
pub use distribution::draw_gamma;
pub use fit::{Fit, Prediction, Quantity, Role};
pub use laplace::{Estimate, LaplaceFit, Marginal, Residual};
pub use posterior::{Chain, Posterior};
pub use prior::Prior;
pub use sampler::{Metric, Settings, sample};
pub use simulation::state_at;
pub use simulation::{Recovered, Recovery, Replicate, recover, replicate};

littoral_messages::catalogue!("inference");

/// The names of a model's unknowns, and of what it reports.
pub fn names_of(model: &impl Model) -> (Vec<String>, Vec<String>) {
    let layout = context::layout_of(model);
    (layout.unknowns.into_iter().map(|(name, _)| name).collect(), layout.reported)
}

/// Each of a model's observations: its source, group, year and values.
pub fn observations(model: &impl Model) -> Vec<(String, String, i16, Vec<f64>)> {
    context::layout_of(model)
        .observed
        .into_iter()
        .map(|datum| (datum.source, datum.group, datum.year, datum.values))
        .collect()
}

/// One of many independent streams from one seed, so that work can be shared among any number of
/// threads and give the same result.
pub fn random_stream(seed: u64, purpose: &str, index: usize) -> rand_chacha::ChaCha8Rng {
    let mut key = [0; 32];
    key.iter_mut()
        .zip(seed.to_le_bytes().into_iter().chain(purpose.bytes()))
        .for_each(|(slot, byte)| *slot = byte);
    let mut random = <rand_chacha::ChaCha8Rng as rand::SeedableRng>::from_seed(key);
    random.set_stream(index as u64);
    random
}
