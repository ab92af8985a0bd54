//! Whether chains have mixed, and how many more draws they might need. The limits of 1.01 for R-hat
//! and 400 for the effective size are those that Vehtari and others (2021) recommend.

pub(super) const GOOD_RHAT: f64 = 1.01;
pub(super) const GOOD_ESS: f64 = 400.0;
pub(super) const USABLE_RHAT: f64 = 1.05;
pub(super) const USABLE_ESS: f64 = 50.0;

/// The worst of a fit's quantities.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mixing {
    pub(super) rhat: f64,
    pub(super) ess_bulk: f64,
    pub(super) divergent: usize,
    pub(super) draws: usize,
}

/// A quantity with no R-hat or effective size has the worst.
pub(super) fn or_worst([rhat, ess]: [f64; 2]) -> [f64; 2] {
    [if rhat.is_nan() { f64::INFINITY } else { rhat }, if ess.is_nan() { 0.0 } else { ess }]
}

impl Mixing {
    /// From each quantity's R-hat and bulk ESS, and the draws of all chains.
    pub fn worst(each: Vec<[f64; 2]>, divergent: usize, draws: usize) -> Self {
        let best = Self { rhat: 0.0, ess_bulk: f64::INFINITY, divergent, draws };
        each.into_iter().map(or_worst).fold(best, |worst, [rhat, ess]| Self {
            rhat: worst.rhat.max(rhat),
            ess_bulk: worst.ess_bulk.min(ess),
            ..worst
        })
    }

    pub(super) fn is_good(&self) -> bool {
        self.rhat <= GOOD_RHAT && self.ess_bulk >= GOOD_ESS
    }

    pub(super) fn diverges_often(&self) -> bool {
        self.divergent * 20 > self.draws
    }

    /// How many times as long the chains must be. R-hat's excess falls as the effective size grows.
    pub(super) fn shortfall(&self) -> f64 {
        (GOOD_ESS / self.ess_bulk).max((self.rhat - 1.0) / (GOOD_RHAT - 1.0))
    }

    /// The length to take chains of `draws` to. It is no longer if they have mixed, or if even the
    /// whole `budget` would leave the fit a failure.
    pub fn draws_to_try(&self, draws: usize, budget: usize) -> usize {
        let is_hopeless = self.ess_bulk * (budget as f64) < USABLE_ESS * draws as f64;
        if self.is_good() || self.diverges_often() || is_hopeless {
            return draws;
        }
        let wanted = draws as f64 * (1.2 * self.shortfall()).clamp(1.5, 2.0);
        (wanted as usize).next_multiple_of(100).min(budget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chains_grow_only_while_that_can_help() {
        let next = |own, divergent, draws| {
            Mixing::worst(vec![[1.0, 9e3], own], divergent, 4 * draws).draws_to_try(draws, 8000)
        };
        assert_eq!(next([1.01, 400.0], 0, 1000), 1000);
        assert_eq!(next([1.011, 900.0], 0, 1000), 1500);
        assert_eq!(next([1.0, 100.0], 3, 1000), 2000);
        assert_eq!(next([1.0, 100.0], 0, 6000), 8000);
        assert_eq!(next([1.0, 100.0], 201, 1000), 1000);
        assert_eq!(next([1.6, 7.0], 0, 2000), 2000);
        assert_eq!(next([f64::NAN, f64::NAN], 0, 1000), 1000);
    }
}
