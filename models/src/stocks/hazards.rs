//! Competing causes of death, each with a hazard that is constant within a year.

use std::collections::BTreeMap;

use littoral_messages::{Message, Result, ensure, error, suggest};

use crate::Real;
use crate::inference::{Lanewise, Mask};

/// One rate or share of a stock at a fixed density.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VitalRate {
    /// What it is, such as `survival`.
    pub quantity: &'static str,
    /// The age or stage, or nothing if it is of the whole stock.
    pub stage: String,
    /// Its value.
    pub value: f64,
}

impl VitalRate {
    pub(super) fn new(quantity: &'static str, stage: impl ToString, value: f64) -> Self {
        Self { quantity, stage: stage.to_string(), value }
    }
}

/// The values given for these names, in their order. Any other name is an error.
pub(super) fn named(
    given: &BTreeMap<String, f64>,
    kind: impl Into<Message>,
    names: &[&str],
) -> Result<Vec<Option<f64>>> {
    for (name, value) in given {
        ensure!(value.is_finite(), named_not_number, name, value)?;
        if !names.contains(&name.as_str()) {
            let error = error!(name_not_known, name, kind = kind.into());
            return Err(error.with_remedy(suggest(name, names.iter().copied())));
        }
    }
    Ok(names.iter().map(|name| given.get(*name).copied()).collect())
}

/// Refuses a stable structure whose search did not settle.
pub(super) fn check_stable(shares: &[f64], next: &[f64], growth: f64) -> Result<()> {
    let is_stable =
        |(share, next): (&f64, &f64)| *share >= 0.0 && (next - share * growth).abs() < 1e-8;
    ensure!(shares.iter().zip(next).all(is_stable), no_stable_structure)
}

/// What a year does to some animals.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fate<R> {
    pub survivors: R,
    /// Multiplied by one cause's hazard, it gives that cause's deaths.
    pub years_at_risk: R,
}

impl<R: Real> Fate<R> {
    /// `hazard` is the sum over all causes.
    #[inline]
    pub fn of(animals: R, hazard: R) -> Self {
        let survivors = animals * (-hazard).exp();
        Self { survivors, years_at_risk: (animals - survivors) / hazard }
    }
}

/// The hazard that kills `wanted` of some groups of animals, which each have a hazard from other
/// causes. If there are too few, it kills nearly all.
pub(super) fn hazard_to_kill<R: Lanewise>(wanted: R, groups: &[R], others: &[R]) -> R {
    let most = R::from(20.0);
    let spared: Vec<_> = others.iter().map(|&other| (-other).exp()).collect();
    let mut hazard = R::from(0.0);
    let mut settled = Mask::NONE;
    // The kill is concave in the hazard, so Newton's steps approach it from below.
    for _ in 0..30 {
        let escape = (-hazard).exp();
        let mut at_risk = R::from(0.0);
        let mut slope = R::from(0.0);
        for ((&animals, &other), &spared) in groups.iter().zip(others).zip(&spared) {
            let alive = spared * escape;
            let inverse = R::from(1.0) / (other + hazard);
            at_risk = at_risk + animals * alive.complement() * inverse;
            slope = slope + animals * (alive - alive.complement() * inverse) * inverse;
        }
        let step = (wanted - hazard * at_risk) / (at_risk + hazard * slope);
        hazard = R::select(settled, hazard, (hazard + step).min(most));
        settled = settled | hazard.at_least(most) | (hazard * 1e-4).at_least(step);
        if settled == Mask::ALL {
            break;
        }
    }
    hazard
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_solved_hazard_kills_what_was_wanted() {
        let groups = [1000.0, 300.0];
        let others = [0.05, 2.0];
        for wanted in [0.0, 1.0, 400.0, 1100.0] {
            let hazard = hazard_to_kill(wanted, &groups, &others);
            let fates = groups.iter().zip(others).map(|(n, other)| Fate::of(*n, other + hazard));
            let killed: f64 = fates.map(|fate| fate.years_at_risk * hazard).sum();
            // Newton's steps stop at a relative 1e-4, and the last one squares that.
            assert!((killed - wanted).abs() < 1e-4, "{killed}");
        }
        assert_eq!(hazard_to_kill(5000.0, &groups, &others), 20.0);
    }
}
