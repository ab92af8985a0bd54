//! One judgement on a whole fit.

use std::fmt;

use littoral_messages::numbers::fixed;
use littoral_messages::{Level, Message, Notes, say, warn};
use serde::{Deserialize, Serialize};

use super::cause::{Cause, LOW_ENERGY, diagnose};
use super::mixing::{Mixing, USABLE_ESS, USABLE_RHAT, or_worst};
use super::summary::variance;
use super::{Quantity, Role};
use crate::{Chain, Posterior};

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
    /// The draws whose trajectories reached the maximum depth.
    pub at_max_depth: usize,
    /// The lowest E-BFMI of any chain, if their energies were kept. Under 0.3 is poor.
    pub energy: Option<f64>,
    /// Unless it converged, the likeliest cause, and a sentence that gives it with its remedy.
    pub cause: Option<(Cause, Message)>,
}

/// The share of the energy's variance that fresh momentum gives (Betancourt 2016).
fn energy_fraction(Chain { energies, .. }: &Chain) -> Option<f64> {
    let jumps: f64 = energies.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum();
    let fraction = jumps / (energies.len() as f64 - 1.0) / variance(energies);
    (energies.len() > 1 && fraction.is_finite()).then_some(fraction)
}

impl Convergence {
    pub(crate) fn of(quantities: &[Quantity], posterior: &Posterior, notes: &mut Notes) -> Self {
        // A derived quantity may be constant by design. An unknown that never moves is a stuck chain.
        let judged =
            || quantities.iter().filter(|q| q.role != Role::Derived || q.summary.sd != 0.0);
        let own = |q: &Quantity| or_worst([q.summary.rhat, q.summary.ess_bulk]);
        let rhat = judged()
            .map(|q| (own(q)[0], q.name.clone()))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or_default();
        let ess_bulk = judged()
            .map(|q| (own(q)[1], q.name.clone()))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or_default();
        let chains = || posterior.chains.iter();
        let divergent = chains().flat_map(|chain| &chain.divergent).filter(|own| **own).count();
        let draws = posterior.draws().count();
        let mixing = Mixing::worst(judged().map(own).collect(), divergent, draws);
        let is_unusable = mixing.rhat > USABLE_RHAT || mixing.ess_bulk < USABLE_ESS;
        let verdict = if is_unusable || mixing.diverges_often() {
            Verdict::Failed
        } else if !mixing.is_good() || divergent > 0 {
            Verdict::Doubtful
        } else {
            Verdict::Converged
        };
        // A full trajectory is short of two to that power by one stride, of up to eight steps.
        let most = 1u64 << posterior.settings.max_depth.min(63);
        let is_full = |steps: &&u64| **steps >= most - (most / 8).clamp(1, 8);
        let at_max_depth = chains().flat_map(|chain| &chain.steps).filter(is_full).count();
        let energy = chains().filter_map(energy_fraction).reduce(f64::min);
        let mut convergence =
            Self { verdict, rhat, ess_bulk, divergent, draws, at_max_depth, energy, cause: None };
        if verdict == Verdict::Converged {
            notes.tell(Level::Note, Message::from(&convergence));
            if let Some(energy) = energy.filter(|energy| *energy < LOW_ENERGY) {
                warn!(notes, low_energy, energy = fixed(energy, 2));
            }
        } else {
            let (cause, remedy) = diagnose(mixing, at_max_depth, energy, quantities, posterior);
            warn!(notes, not_converged, convergence, remedy);
            convergence.cause = Some((cause, remedy));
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
        let Convergence { verdict, rhat, ess_bulk, divergent, draws, at_max_depth, energy, .. } =
            convergence;
        let (rhat, rhat_of) = rhat;
        let (ess, ess_of) = ess_bulk;
        let opening = verdict.opening();
        let rhat = fixed(rhat, 3);
        let ess = fixed(ess, 0);
        let figures =
            say!(convergence, opening, rhat, rhat_of, ess, ess_of, divergent, draws, at_max_depth);
        match energy {
            Some(energy) => say!(with_energy, figures, energy = fixed(energy, 2)),
            None => figures,
        }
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
