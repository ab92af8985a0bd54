//! Projections under a constant landed catch, and catch limits.
//!
//! A year's total is counted at pupping, before that year's hunt. The last fitted year's hunt is in
//! the data, so the first projected hunt follows the next count, and the last is seen a year later.

use rayon::prelude::*;

use super::process::{Hunt, Rates};
use super::run::Run;
use crate::Projection;
use crate::stocks::constant_catch::{CatchLimit, Takeable, Taken, is_full};
use crate::stocks::hazards::hazard_to_kill;
use crate::stocks::projection::share;

/// How a landed catch becomes a kill.
#[derive(Clone, Copy, Debug)]
pub struct Harvest {
    pub(super) older_share: f64,
    per_landed: Hunt<f64>,
    others: Hunt<f64>,
}

impl Harvest {
    /// `older_share` of the landed catch is aged 1 and up. The pairs are for young and older
    /// animals: the shares of the kill that are landed, and what other sources kill each year.
    pub fn new(older_share: f64, recovered: [f64; 2], others: [f64; 2]) -> Self {
        let per_landed =
            Hunt { young: (1.0 - older_share) / recovered[0], older: older_share / recovered[1] };
        Self { older_share, per_landed, others: Hunt { young: others[0], older: others[1] } }
    }

    /// What every source together sets out to kill.
    fn wanted(&self, catch: f64) -> Hunt<f64> {
        Hunt {
            young: catch * self.per_landed.young + self.others.young,
            older: catch * self.per_landed.older + self.others.older,
        }
    }

    /// Where an age group runs short, every source loses the same share of its kill.
    fn landed(&self, catch: f64, killed: Hunt<f64>) -> f64 {
        let wanted = self.wanted(catch);
        let met = |killed: f64, wanted| if is_full(killed, wanted) { 1.0 } else { killed / wanted };
        let young = (1.0 - self.older_share) * met(killed.young, wanted.young);
        let older = self.older_share * met(killed.older, wanted.older);
        catch * (young + older)
    }

    /// Each year's total, and the catch landed after it.
    fn years(self, run: &Run, catch: f64) -> impl Iterator<Item = (f64, f64)> {
        let wanted = self.wanted(catch);
        let hunt = move |_, rates: &Rates<f64>, animals: &[f64], pups| {
            let older: Vec<_> =
                animals.iter().copied().zip(rates.natural.iter().copied()).collect();
            let young = [(pups, rates.young_natural + rates.young_ice)];
            Hunt {
                young: hazard_to_kill(wanted.young, &young),
                older: hazard_to_kill(wanted.older, &older),
            }
        };
        run.steps(hunt).map(move |step| (step.total, self.landed(catch, step.killed)))
    }

    /// The landings of the years with a catch: all but the last, which is there only to be counted.
    fn landings(self, run: &Run, catch: f64) -> impl Iterator<Item = f64> {
        self.years(run, catch).take(run.years.len() - 1).map(|(_, landed)| landed)
    }
}

/// Simulated years ahead.
#[derive(Debug)]
pub struct Future<'a> {
    pub(super) runs: Vec<Run<'a>>,
}

impl Future<'_> {
    /// The stock under a constant landed catch, or as much of it as there are animals for, and its
    /// chance of staying above each of `levels`. It runs from the last fitted year to the year
    /// after the last catch.
    pub fn project(&self, harvest: Harvest, catch: f64, levels: &[f64]) -> (Projection, Vec<f64>) {
        let path = |run: &Run| {
            let ahead = harvest.years(run, catch).map(|(total, _)| total);
            run.state.totals.last().copied().into_iter().chain(ahead).collect()
        };
        let paths: Vec<Vec<f64>> = self.runs.par_iter().map(path).collect();
        let stays_above =
            |level: &f64| share(&paths, |path| path[1..].iter().all(|total| total > level));
        (Projection::of(&paths), levels.iter().map(stays_above).collect())
    }

    /// The chance of staying above a share of what the stock really was in a fitted year, the first
    /// being 0. Each draw meets its own level, so this holds the level's error too.
    pub fn p_above_share(&self, harvest: Harvest, catch: f64, share: f64, year: usize) -> f64 {
        let stays_above = |run: &&Run| {
            run.state.totals.get(year).is_some_and(|then| {
                harvest.years(run, catch).all(|(total, _)| total > share * then)
            })
        };
        self.runs.par_iter().filter(stays_above).count() as f64 / self.runs.len() as f64
    }

    /// How much of a constant landed catch can be taken.
    pub fn taken(&self, harvest: Harvest, catch: f64) -> Taken {
        let landings = self.runs.par_iter().map(|run| harvest.landings(run, catch).collect());
        Taken::of(catch, &landings.collect::<Vec<_>>())
    }

    /// The catch of [`Self::limits`], for one level.
    pub fn largest_catch(&self, harvest: Harvest, level: f64, probability: f64) -> Option<f64> {
        self.limits(harvest, &[level], probability)[0].map(|limit| limit.catch)
    }

    /// For each level, the largest constant landed catch that can be taken, and that keeps the
    /// stock above the level in every year with this probability. `None` if even no catch does not.
    pub fn limits(
        &self,
        harvest: Harvest,
        levels: &[f64],
        probability: f64,
    ) -> Vec<Option<CatchLimit>> {
        let takeable = Takeable::new(
            &self.runs,
            |run| harvest.years(run, 0.0).next().map_or(0.0, |(total, _)| total),
            |run, catch| harvest.landings(run, catch).all(|landed| is_full(landed, catch)),
        );
        let limit = |level: &f64| {
            takeable.limit(probability, |run, catch| {
                harvest.years(run, catch).all(|(total, _)| total > *level)
            })
        };
        levels.iter().map(limit).collect()
    }
}
