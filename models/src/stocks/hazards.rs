//! Competing causes of death, each with a hazard that is constant within a year.

use crate::Real;

/// What a year does to some animals.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fate<R> {
    pub survivors: R,
    /// Multiplied by one cause's hazard, it gives that cause's deaths.
    pub years_at_risk: R,
}

impl<R: Real> Fate<R> {
    /// `hazard` is the sum over all causes.
    pub fn of(animals: R, hazard: R) -> Self {
        let survivors = animals * (-hazard).exp();
        Self { survivors, years_at_risk: (animals - survivors) / hazard }
    }
}

/// The hazard that kills `wanted` of some groups, each given as its size and its hazard from other
/// causes. If there are too few, it kills nearly all.
pub(super) fn hazard_to_kill(wanted: f64, groups: &[(f64, f64)]) -> f64 {
    const MOST: f64 = 20.0;
    let spared: Vec<_> = groups.iter().map(|(_, other)| (-other).exp()).collect();
    let mut hazard = 0.0f64;
    // The kill is concave in the hazard, so Newton's steps approach it from below.
    for _ in 0..30 {
        let (escape, mut at_risk, mut slope) = ((-hazard).exp(), 0.0, 0.0);
        for ((animals, other), spared) in groups.iter().zip(&spared) {
            let (alive, inverse) = (spared * escape, 1.0 / (other + hazard));
            at_risk += animals * (1.0 - alive) * inverse;
            slope += animals * (alive - (1.0 - alive) * inverse) * inverse;
        }
        let step = (wanted - hazard * at_risk) / (at_risk + hazard * slope);
        hazard = (hazard + step).min(MOST);
        if hazard == MOST || step <= 1e-4 * hazard {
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
        let groups = [(1000.0, 0.05), (300.0, 2.0)];
        for wanted in [0.0, 1.0, 400.0, 1100.0] {
            let hazard = hazard_to_kill(wanted, &groups);
            let killed: f64 = groups.iter().map(|(n, other)| Fate::of(*n, other + hazard).years_at_risk * hazard).sum();
            assert!((killed - wanted).abs() < 1e-4, "{killed}");
        }
        assert_eq!(hazard_to_kill(5000.0, &groups), 20.0);
    }
}
