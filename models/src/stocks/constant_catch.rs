//! A constant catch in many futures: how much of it can be taken, and how large it may be.

use super::batches::in_batches;
use crate::Band;
use crate::inference::{Lanewise, Mask};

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
        let is_short = |landed: &f64| is_full(*landed, catch) == Mask::NONE;
        let short = landings.iter().filter(|years| years.iter().any(is_short));
        let all = || landings.iter().flatten();
        Self {
            p_short: short.count() as f64 / landings.len() as f64,
            mean_catch: all().sum::<f64>() / all().count().max(1) as f64,
        }
    }
}

/// Whether a year's landings are the whole catch, to the precision that hazards are solved to.
pub(super) fn is_full<R: Lanewise>(landed: R, catch: R) -> Mask {
    landed.at_least(catch * (1.0 - 1e-6))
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

/// One catch, tried on one future.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    /// Its place among the futures.
    pub future: usize,
    pub catch: f64,
}

/// Says which of a batch of trials pass.
pub(super) type Test<'a> = dyn Fn(&[Trial]) -> Mask + Sync + 'a;

fn passes<R: Lanewise>(trials: &[Trial], test: &Test) -> Vec<bool> {
    in_batches::<R, _>(trials.len(), &|batch| {
        let passed = test(&trials[batch.clone()]);
        (0..batch.len()).map(|lane| passed.has(lane)).collect()
    })
}

/// The share of so many futures that pass under one catch.
pub(super) fn chance<R: Lanewise>(futures: usize, catch: f64, test: &Test) -> f64 {
    let trials = trials_of(std::iter::repeat_n(catch, futures));
    passes::<R>(&trials, test).into_iter().filter(|passed| *passed).count() as f64 / futures as f64
}

/// One future's search, between a catch that passes and one that does not.
struct Bisection {
    future: usize,
    low: f64,
    high: f64,
    most: f64,
}

/// For each future that is `searched`, raises its place in `largest` to the largest catch up to that
/// of its trial that passes, to a thousandth of itself. Every smaller one must pass too. Its place
/// is left alone if even no catch does not.
///
/// Each round batches only the searches that are still open, so that no lane is idle.
fn search<R: Lanewise>(searched: &[Trial], test: &Test, largest: &mut [f64]) {
    let unhunted: Vec<_> = searched.iter().map(|&own| Trial { catch: 0.0, ..own }).collect();
    let mut open = Vec::new();
    for (&Trial { future, catch }, passed) in searched.iter().zip(passes::<R>(&unhunted, test)) {
        open.extend(passed.then_some(Bisection { future, low: 0.0, high: catch, most: catch }));
    }
    while !open.is_empty() {
        open.iter().for_each(|own| largest[own.future] = own.low);
        open.retain(|own| own.high - own.low > 1e-3 * own.low + 1e-6 * own.most);
        let middle =
            |own: &Bisection| Trial { future: own.future, catch: (own.low + own.high) / 2.0 };
        let trials: Vec<_> = open.iter().map(middle).collect();
        for ((own, trial), passed) in open.iter_mut().zip(&trials).zip(passes::<R>(&trials, test)) {
            if passed { own.low = trial.catch } else { own.high = trial.catch }
        }
    }
}

/// The largest constant catch that can be taken in each future.
#[derive(Clone)]
pub(super) struct Takeable {
    each: Vec<f64>,
    /// What no limit may exceed.
    ceiling: f64,
}

/// With the largest that meets a goal in each.
pub(super) struct Bearable {
    takeable: Takeable,
    /// Minus infinity where even no catch does not.
    for_goal: Vec<f64>,
}

/// The largest value that at least this share of them reach.
fn reached_by(share: f64, mut values: Vec<f64>) -> f64 {
    values.sort_unstable_by(|a, b| b.total_cmp(a));
    let count = (share * values.len() as f64 - 1e-9).ceil().max(1.0) as usize;
    values.get(count - 1).copied().unwrap_or(f64::NEG_INFINITY)
}

fn trials_of(catches: impl Iterator<Item = f64>) -> Vec<Trial> {
    catches.enumerate().map(|(future, catch)| Trial { future, catch }).collect()
}

impl Takeable {
    /// No future can give a catch above its `most`.
    pub fn new<R: Lanewise>(most: &[f64], can_take: &Test) -> Self {
        let mut each = vec![0.0; most.len()];
        search::<R>(&trials_of(most.iter().copied()), can_take, &mut each);
        Self { ceiling: reached_by(LEAST_CHANCE_TAKEN, each.clone()), each }
    }

    pub fn meeting<R: Lanewise>(&self, goal: &Test) -> Bearable {
        // Nothing above these bears on either the limit or its interval.
        let most = trials_of(self.each.iter().map(|takeable| takeable.max(self.ceiling)));
        let mut for_goal = Vec::new();
        let mut failed = Vec::new();
        for (&trial, passed) in most.iter().zip(passes::<R>(&most, goal)) {
            for_goal.push(if passed { trial.catch } else { f64::NEG_INFINITY });
            failed.extend((!passed).then_some(trial));
        }
        search::<R>(&failed, goal, &mut for_goal);
        Bearable { takeable: self.clone(), for_goal }
    }
}

impl Bearable {
    /// `None` if even no catch does not meet the goal with this probability.
    pub fn limit(&self, probability: f64) -> Option<CatchLimit> {
        let Self { takeable: Takeable { each, ceiling }, for_goal } = self;
        let both = for_goal.iter().zip(each).map(|(goal, most)| goal.min(*most).max(0.0));
        let Band { low, high, .. } = Band::of(both);
        let allowed = reached_by(probability, for_goal.clone());
        let catch = allowed.min(*ceiling);
        let short = each.iter().filter(|takeable| **takeable < catch).count();
        (allowed >= 0.0).then_some(CatchLimit {
            catch,
            low,
            high,
            p_short: short as f64 / each.len() as f64,
            is_cut: allowed >= *ceiling,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::inference::Wide;

    /// Futures 1 to 100 can give ten times their number, and meet the goal up to `goal` times it.
    fn limit(goal: f64, probability: f64) -> Option<CatchLimit> {
        let up_to = |times: f64| {
            move |trials: &[Trial]| {
                let most = Wide::gather(trials, |trial| times * (trial.future + 1) as f64);
                most.at_least(Wide::gather(trials, |trial| trial.catch))
            }
        };
        let takeable = Takeable::new::<Wide>(&[2000.0; 100], &up_to(10.0));
        takeable.meeting::<Wide>(&up_to(goal)).limit(probability)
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
