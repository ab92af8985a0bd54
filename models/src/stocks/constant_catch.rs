//! A constant catch in many futures: how much of it can be taken, and how large it may be.

use rayon::prelude::*;

use super::projection::largest_catch;
use crate::Band;

/// A limit must have at least this chance of being taken in full.
const LEAST_CHANCE_TAKEN: f64 = 0.8;

/// How much of a constant catch there are the animals for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Taken {
    /// The chance that it cannot be taken in full in one year or more.
    pub p_short: f64,
    /// The landed catch that is really taken, as a mean over years and draws.
    pub mean_catch: f64,
}

impl Taken {
    /// From what each future lands in each year.
    pub(super) fn of(catch: f64, landings: &[Vec<f64>]) -> Self {
        let short =
            landings.iter().filter(|years| !years.iter().all(|landed| is_full(*landed, catch)));
        let all = || landings.iter().flatten();
        Self {
            p_short: short.count() as f64 / landings.len() as f64,
            mean_catch: all().sum::<f64>() / all().count().max(1) as f64,
        }
    }
}

/// Whether a year's landings are the whole catch, to the precision that hazards are solved to.
pub(super) fn is_full(landed: f64, catch: f64) -> bool {
    landed >= catch * (1.0 - 1e-6)
}

/// The largest constant landed catch that meets a goal with some probability.
///
/// Each future has a largest catch of its own that can be taken and meets the goal. The limit is a
/// cautious point among those, and the interval shows how far they spread.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CatchLimit {
    /// The limit.
    pub catch: f64,
    /// The 2.5% point of the futures' own largest catches. One that fails with no catch counts as 0.
    pub low: f64,
    /// Their 97.5% point.
    pub high: f64,
    /// The chance that the limit cannot be taken in full in one year or more.
    pub p_short: f64,
    /// Whether the goal would allow more, which there are too often not the animals for.
    pub is_cut: bool,
}

/// Futures, with the largest constant catch that can be taken in each.
pub(super) struct Takeable<'a, F> {
    futures: &'a [F],
    each: Vec<f64>,
    /// What no limit may exceed.
    ceiling: f64,
}

/// The largest value that at least this share of them reach.
fn reached_by(share: f64, mut values: Vec<f64>) -> f64 {
    values.sort_unstable_by(|a, b| b.total_cmp(a));
    let count = (share * values.len() as f64 - 1e-9).ceil().max(1.0) as usize;
    values.get(count - 1).copied().unwrap_or(f64::NEG_INFINITY)
}

impl<'a, F: Sync> Takeable<'a, F> {
    /// No future can give a catch above its `most`.
    pub fn new(
        futures: &'a [F],
        most: impl Fn(&F) -> f64 + Sync,
        can_take: impl Fn(&F, f64) -> bool + Sync,
    ) -> Self {
        let largest = |future| largest_catch(most(future), |catch| can_take(future, catch));
        let each: Vec<_> =
            futures.par_iter().map(|future| largest(future).unwrap_or(0.0)).collect();
        Self { futures, ceiling: reached_by(LEAST_CHANCE_TAKEN, each.clone()), each }
    }

    /// `None` if even no catch does not meet the goal with this probability.
    pub fn limit(
        &self,
        probability: f64,
        meets_goal: impl Fn(&F, f64) -> bool + Sync,
    ) -> Option<CatchLimit> {
        let largest = |(future, takeable): (&F, &f64)| {
            // Nothing above this bears on either the limit or its interval.
            let most = takeable.max(self.ceiling);
            if meets_goal(future, most) {
                return most;
            }
            largest_catch(most, |catch| meets_goal(future, catch)).unwrap_or(f64::NEG_INFINITY)
        };
        let for_goal: Vec<_> = self.futures.par_iter().zip(&self.each).map(largest).collect();
        let both = for_goal.iter().zip(&self.each).map(|(goal, most)| goal.min(*most).max(0.0));
        let Band { low, high, .. } = Band::of(both);
        let allowed = reached_by(probability, for_goal);
        let catch = allowed.min(self.ceiling);
        let short = self.each.iter().filter(|takeable| **takeable < catch).count();
        (allowed >= 0.0).then_some(CatchLimit {
            catch,
            low,
            high,
            p_short: short as f64 / self.each.len() as f64,
            is_cut: allowed >= self.ceiling,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Futures 1 to 100 can give ten times their number, and meet the goal up to `goal` times it.
    fn limit(goal: f64, probability: f64) -> Option<CatchLimit> {
        let futures: Vec<_> = (1..=100).map(f64::from).collect();
        Takeable::new(&futures, |_| 2000.0, |future, catch| catch <= 10.0 * future)
            .limit(probability, |future, catch| catch <= goal * future)
    }

    #[test]
    fn a_limit_is_the_catch_that_enough_futures_bear() {
        let limit = limit(1.0, 0.9).unwrap();
        // The search stops within a thousandth of each catch, and a millionth of the most.
        assert!((limit.catch - 11.0).abs() < 0.02, "{limit:?}");
        assert!((limit.low - 3.475).abs() < 0.01, "{limit:?}");
        assert!((limit.high - 97.525).abs() < 0.1, "{limit:?}");
        assert_eq!(limit.p_short, 0.01);
        assert!(!limit.is_cut);
    }

    #[test]
    fn a_limit_is_cut_to_what_can_be_taken() {
        let limit = limit(1000.0, 0.9).unwrap();
        // A thousandth of the catch, as above.
        assert!((limit.catch - 210.0).abs() < 0.3, "{limit:?}");
        assert_eq!(limit.p_short, 0.2);
        assert!(limit.is_cut);
    }

    #[test]
    fn a_goal_that_no_catch_meets_has_no_limit() {
        assert_eq!(limit(-1.0, 0.5), None);
    }
}
