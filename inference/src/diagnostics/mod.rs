//! Whether draws can be trusted: plain functions of the draws.

mod loo;
mod summary;
mod verdict;

pub use loo::Loo;
pub use summary::{Summary, quantile};
pub use verdict::{Convergence, Verdict};

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The sample variance.
fn variance(values: &[f64]) -> f64 {
    let centre = mean(values);
    values.iter().map(|value| (value - centre).powi(2)).sum::<f64>() / (values.len() as f64 - 1.0)
}
