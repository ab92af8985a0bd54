//! One judgement on a whole fit. The limits of 1.01 for R-hat and 400 for the effective size are
//! those that Vehtari and others (2021) recommend.

use std::fmt;

use littoral_messages::numbers::fixed;
use littoral_messages::{Level, Message, Notes, say, warn};
use serde::{Deserialize, Serialize};

use super::{Quantity, Role};
use crate::Posterior;

/// Whether a fit can be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Verdict {
    /// No check is missed.
    Converged,
    /// R-hat is over 1.01, a bulk ESS is under 400, or a draw diverged.
    Doubtful,
    /// R-hat is over 1.05, a bulk ESS is under 50, or over 5% of the draws diverged.
    Failed,
}

/// The worst of a fit's diagnostics.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Convergence {
    /// The judgement.
    pub verdict: Verdict,
    /// The largest R-hat, and whose it is.
    pub rhat: (f64, String),
    /// The smallest bulk ESS, and whose it is.
    pub ess_bulk: (f64, String),
    /// The draws that diverged.
    pub divergent: usize,
    /// All of the draws.
    pub draws: usize,
}

impl Convergence {
    pub(crate) fn of(quantities: &[Quantity], posterior: &Posterior, notes: &mut Notes) -> Self {
        // A derived quantity may be constant by design. An unknown that never moves is a stuck chain.
        let judged =
            || quantities.iter().filter(|q| q.role != Role::Derived || q.summary.sd != 0.0);
        let or = |value: f64, worst: f64| if value.is_nan() { worst } else { value };
        let rhat = judged()
            .map(|q| (or(q.summary.rhat, f64::INFINITY), q.name.clone()))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or_default();
        let ess_bulk = judged()
            .map(|q| (or(q.summary.ess_bulk, 0.0), q.name.clone()))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or_default();
        let flags = posterior.chains.iter().flat_map(|chain| &chain.divergent);
        let divergent = flags.filter(|diverged| **diverged).count();
        let draws = posterior.draws().count();
        let (largest_rhat, _) = rhat;
        let (smallest_ess, _) = ess_bulk;
        let verdict = if largest_rhat > 1.05 || smallest_ess < 50.0 || divergent * 20 > draws {
            Verdict::Failed
        } else if largest_rhat > 1.01 || smallest_ess < 400.0 || divergent > 0 {
            Verdict::Doubtful
        } else {
            Verdict::Converged
        };
        let convergence = Self { verdict, rhat, ess_bulk, divergent, draws };
        match verdict {
            Verdict::Converged => notes.tell(Level::Note, Message::from(&convergence)),
            _ if divergent > 0 => warn!(notes, take_smaller_steps, convergence),
            _ => warn!(notes, take_more_draws, convergence),
        }
        convergence
    }
}

impl Verdict {
    /// How a sentence about a fit begins.
    pub(crate) fn opening(self) -> Message {
        match self {
            Self::Converged => say!(fit_converged),
            Self::Doubtful => say!(fit_doubtful),
            Self::Failed => say!(fit_failed),
        }
    }
}

impl From<Verdict> for Message {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Converged => say!(converged),
            Verdict::Doubtful => say!(doubtful),
            Verdict::Failed => say!(failed),
        }
    }
}

impl From<Convergence> for Message {
    fn from(convergence: Convergence) -> Self {
        let Convergence { verdict, rhat, ess_bulk, divergent, draws } = convergence;
        let (rhat, rhat_of) = rhat;
        let (ess, ess_of) = ess_bulk;
        let opening = verdict.opening();
        let rhat = fixed(rhat, 3);
        let ess = fixed(ess, 0);
        say!(convergence, opening, rhat, rhat_of, ess, ess_of, divergent, draws)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Message::from(self))
    }
}

impl fmt::Display for Convergence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Message::from(self))
    }
}
