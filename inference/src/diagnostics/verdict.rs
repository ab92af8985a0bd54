//! One judgement on a whole fit.

use std::fmt;

use littoral_messages::Notes;

use crate::{Posterior, Quantity, Role};

/// Whether a fit can be used.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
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
        let judged = || {
            quantities
                .iter()
                .filter(|quantity| quantity.role != Role::Derived || quantity.summary.sd != 0.0)
        };
        let or = |value: f64, worst: f64| if value.is_nan() { worst } else { value };
        let rhat = judged()
            .map(|q| (or(q.summary.rhat, f64::INFINITY), q.name.clone()))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or_default();
        let ess_bulk = judged()
            .map(|q| (or(q.summary.ess_bulk, 0.0), q.name.clone()))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or_default();
        let divergent = posterior
            .chains
            .iter()
            .flat_map(|chain| &chain.divergent)
            .filter(|diverged| **diverged)
            .count();
        let draws = posterior.draws().count();
        let verdict = if rhat.0 > 1.05 || ess_bulk.0 < 50.0 || divergent * 20 > draws {
            Verdict::Failed
        } else if rhat.0 > 1.01 || ess_bulk.0 < 400.0 || divergent > 0 {
            Verdict::Doubtful
        } else {
            Verdict::Converged
        };
        let convergence = Self { verdict, rhat, ess_bulk, divergent, draws };
        match verdict {
            Verdict::Converged => notes.note(convergence.to_string()),
            _ if divergent > 0 => notes.warn(format!(
                "{convergence}; raise `target_accept` for smaller steps, or take more draws"
            )),
            _ => notes.warn(format!("{convergence}; take more draws and a longer warm-up")),
        }
        convergence
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Converged => "converged",
            Self::Doubtful => "doubtful",
            Self::Failed => "failed",
        })
    }
}

impl fmt::Display for Convergence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let opening = match self.verdict {
            Verdict::Converged => "the fit converged",
            Verdict::Doubtful => "the fit is usable with care",
            Verdict::Failed => "the fit FAILED",
        };
        let Self { rhat, ess_bulk, divergent, draws, .. } = self;
        write!(
            f,
            "{opening}: largest R-hat {:.3} ({}), smallest bulk ESS {:.0} ({}), ",
            rhat.0, rhat.1, ess_bulk.0, ess_bulk.1
        )?;
        write!(f, "{divergent} of {draws} draws divergent")
    }
}
