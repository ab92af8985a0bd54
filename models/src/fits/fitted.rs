//! The result of fitting any model.

use littoral_messages::{Message, Result, error};

use crate::inference::{Fit, LaplaceFit, Verdict};

/// The fit of any model.
#[non_exhaustive]
pub enum Fitted {
    /// Draws from the posterior.
    Sampled(Box<Fit>),
    /// A maximum of the likelihood.
    Laplace(Box<LaplaceFit>),
    /// There was nothing to estimate.
    Fixed,
}

impl Fitted {
    /// The draws, or an error if it was not sampled.
    pub fn sampled(&self) -> Result<&Fit> {
        if let Self::Sampled(fit) = self { Ok(fit) } else { Err(error!(not_sampled)) }
    }

    /// The maximum, or an error if it was not found by the Laplace approximation.
    pub fn laplace(&self) -> Result<&LaplaceFit> {
        if let Self::Laplace(fit) = self { Ok(fit) } else { Err(error!(not_laplace)) }
    }

    /// How far it can be trusted.
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Sampled(fit) => fit.convergence.verdict,
            Self::Laplace(fit) => fit.verdict(),
            Self::Fixed => Verdict::Converged,
        }
    }

    /// The verdict with its grounds.
    pub fn diagnosis(&self) -> Message {
        match self {
            Self::Sampled(fit) => (&fit.convergence).into(),
            Self::Laplace(fit) => fit.message(),
            Self::Fixed => Message::NONE,
        }
    }
}
