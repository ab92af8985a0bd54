//! Choosing covariates, by dropping the weakest slope and refitting.

use crate::inference::{Fit, Quantity, Role, Verdict, quantile};

/// How to tell the weakest of the slopes that may be zero.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub enum Weakest {
    /// The smallest mean over its standard deviation.
    #[default]
    Z,
    /// The least certain sign.
    Sign,
}

/// The rule by which slopes are dropped.
#[derive(Clone, Debug)]
pub struct Selection {
    /// The slopes to choose among; if none, every `beta_NAME`.
    pub among: Vec<String>,
    /// A slope stays if this central interval leaves out zero.
    pub interval: f64,
    /// Which of the others goes.
    pub weakest: Weakest,
}

/// What becomes of a slope at one step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decision {
    /// It stays.
    Kept,
    /// It is fixed at zero in the next fit.
    Dropped,
    /// A failed fit is no ground for dropping anything.
    FitFailed,
}

/// One candidate in one fit.
#[non_exhaustive]
pub struct Slope<'a> {
    /// Its name and draws.
    pub quantity: &'a Quantity,
    /// The ends of the central interval.
    pub interval: [f64; 2],
    /// What becomes of it.
    pub decision: Decision,
    strength: f64,
}

impl Selection {
    /// The candidates that a fit still estimates. At most one is dropped.
    pub fn judge<'a>(&self, fit: &'a Fit) -> Vec<Slope<'a>> {
        let failed = fit.convergence.verdict == Verdict::Failed;
        let decision = if failed { Decision::FitFailed } else { Decision::Kept };
        let candidates = fit.quantities.iter().filter(|quantity| self.is_candidate(quantity));
        let mut slopes: Vec<_> = candidates.map(|own| self.slope(own, decision)).collect();
        let weak = slopes.iter_mut().filter(|own| own.interval[0] <= 0.0 && own.interval[1] >= 0.0);
        if let Some(weakest) = weak.min_by(|a, b| a.strength.total_cmp(&b.strength))
            && !failed
        {
            weakest.decision = Decision::Dropped;
        }
        slopes
    }

    fn slope<'a>(&self, quantity: &'a Quantity, decision: Decision) -> Slope<'a> {
        let mut sorted = quantity.draws.clone();
        sorted.sort_unstable_by(f64::total_cmp);
        let strength = match self.weakest {
            Weakest::Z => quantity.summary.mean / quantity.summary.sd,
            Weakest::Sign => {
                sorted.partition_point(|draw| *draw < 0.0) as f64 / sorted.len() as f64 - 0.5
            }
        };
        let interval = [-0.5, 0.5].map(|side| quantile(&sorted, 0.5 + side * self.interval));
        Slope { quantity, interval, decision, strength: strength.abs() }
    }

    fn is_candidate(&self, quantity: &Quantity) -> bool {
        let is_named = match self.among.is_empty() {
            true => quantity.name.starts_with("beta_"),
            false => self.among.contains(&quantity.name),
        };
        is_named && matches!(quantity.role, Role::Parameter(_))
    }
}
