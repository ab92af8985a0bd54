//! Projections of a constant catch.

use std::ops::RangeInclusive;

use littoral_messages::Result;
use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::cohorts::{Recruitment, survivors, weighed};
use super::draws::{Periods, Stock};
use super::equilibrium::{Msy, Regime};
use super::level::Level;
use super::model::CatchAtAge;
use super::mortality::NaturalMortality;
use crate::inference::random_stream;
use crate::{LaplaceFit, Projection};

/// How many of the last years stand for the near future, unless others are named.
const RECENT_YEARS: i16 = 3;

/// A stock on 1 January of a year ahead, before its recruits join it.
struct Cohorts {
    recruitment: Recruitment<f64>,
    /// The age of the recruits.
    lag: usize,
    regime: Regime,
    /// In each year so far.
    ssb: Vec<f64>,
    log_survivors: Vec<f64>,
}

impl Cohorts {
    /// Notes the year's spawning biomass, and gives the log of its recruits.
    fn recruit(&mut self, shock: f64) -> f64 {
        let weights = &self.regime.spawning_weights;
        let from_older = weighed(self.log_survivors.iter().map(|log| log.exp()), &weights[1..]);
        let spawners = if self.lag == 0 { from_older } else { self.ssb[self.ssb.len() - self.lag] };
        let recruits = self.recruitment.log_mean(spawners.max(f64::MIN_POSITIVE))
            + self.recruitment.sd * shock;
        self.ssb.push((from_older + recruits.exp() * weights[0]).max(f64::MIN_POSITIVE));
        recruits
    }

    /// Lives through a year, and gives the catch that was taken.
    fn year(&mut self, catch: f64, shock: f64) -> f64 {
        let log_n = [&[self.recruit(shock)], &self.log_survivors[..]].concat();
        let numbers: Vec<_> = log_n.iter().map(|log| log.exp()).collect();
        let (f, taken) = self.regime.fish_for(catch, &numbers);
        self.log_survivors = survivors(&log_n, &self.regime.z(f), self.regime.plus_group);
        taken
    }
}

/// What comes of trying to take one catch every year.
pub(super) struct Scenario {
    pub catch: f64,
    /// Spawning biomass, from the last fitted year until the start of the year after the last catch.
    pub projection: Projection,
    /// The chance of ending above each level, where there is one.
    pub p_above: Vec<Option<f64>>,
    /// The chance that in some year the catch is not there to be taken.
    pub p_not_taken: f64,
    /// What is taken in a year, on average.
    pub mean_taken: f64,
}

/// A fitted stock, at its estimates and in draws from their normal approximation.
#[derive(Clone, Debug)]
pub struct Outlook {
    pub(super) best: Stock,
    pub(super) long_run: RangeInclusive<i16>,
    draws: Vec<Stock>,
    /// The years whose weights and maturity the projections take.
    pub(super) recent: RangeInclusive<i16>,
    ages: RangeInclusive<u16>,
    causes: NaturalMortality,
    seed: u64,
}

impl CatchAtAge {
    /// MSY and projections take selectivity, natural mortality, weights and maturity from `years`.
    pub fn outlook(&self, fit: &LaplaceFit, years: [i16; 2], seed: u64) -> Result<Outlook> {
        self.forecast(fit, years, Some(years), seed)
    }

    /// MSY holds selectivity, natural mortality, weights and maturity at their means over
    /// `long_run`. Projections take them from the years that they are `like`, and the first two then
    /// vary as they were fitted to. With none named, those two go on from the last year, and
    /// weights and maturity are as in the last three.
    pub(super) fn forecast(
        &self,
        fit: &LaplaceFit,
        long_run: [i16; 2],
        like: Option<[i16; 2]>,
        seed: u64,
    ) -> Result<Outlook> {
        let frame = &self.known.frame;
        let (first, last) = self.years().into_inner();
        let long_run = frame.years_within(long_run)?;
        let recent =
            frame.years_within(like.unwrap_or([first.max(last + 1 - RECENT_YEARS), last]))?;
        let columns =
            |years: &RangeInclusive<i16>| frame.column(*years.start())..=frame.column(*years.end());
        let periods = Periods {
            long_run: columns(&long_run),
            recent: columns(&recent),
            rates_are_like_recent: like.is_some(),
        };
        let (best, draws) = self.draw_stocks(fit, &periods, seed)?;
        let causes = self.mortality.clone();
        Ok(Outlook { best, long_run, draws, recent, ages: frame.ages.clone(), causes, seed })
    }
}

impl Outlook {
    /// At the estimates, and in each draw.
    pub fn msy(&self) -> (Msy, Vec<Msy>) {
        let msy = |stock: &Stock| stock.long_run.msy(&stock.recruitment);
        (msy(&self.best), self.draws.par_iter().map(msy).collect())
    }

    /// The chance that the spawning biomass of the last fitted year is above a level.
    pub(super) fn p_above(&self, level: &Level) -> f64 {
        level.share_above(self.draws.iter().map(|stock| stock.ssb[stock.ssb.len() - 1]))
    }

    /// One draw's spawning biomass from the last fitted year, and what it gives in each year.
    /// Its luck is the same for every catch and any number of years.
    fn future(&self, index: usize, catch: f64, years: u16) -> (Vec<f64>, Vec<f64>) {
        let stock = &self.draws[index];
        let random = &mut random_stream(self.seed, "future mortality", index);
        let rates = stock.mortality.rates(&self.causes, self.ages.clone(), years, random);
        let random = &mut random_stream(self.seed, "future selectivity", index);
        let shares = stock.selectivity.shares(years, random);
        let mut random = random_stream(self.seed, "projection", index);
        let mut cohorts = Cohorts {
            recruitment: stock.recruitment,
            lag: usize::from(*self.ages.start()),
            regime: stock.recent.clone(),
            ssb: stock.ssb.clone(),
            log_survivors: stock.log_survivors.clone(),
        };
        let mut taken = Vec::new();
        for (m, selectivity) in rates.into_iter().zip(shares) {
            cohorts.regime.m = m;
            cohorts.regime.selectivity = selectivity;
            taken.push(cohorts.year(catch, random.sample(StandardNormal)));
        }
        cohorts.recruit(random.sample(StandardNormal));
        (cohorts.ssb.split_off(stock.ssb.len() - 1), taken)
    }

    /// Takes a catch in each of `years` years after the last fitted, or as much of it as is there.
    pub(super) fn scenario(&self, catch: f64, years: u16, levels: &[Option<Level>]) -> Scenario {
        let futures = (0..self.draws.len()).into_par_iter().map(|at| self.future(at, catch, years));
        let (paths, taken): (Vec<_>, Vec<_>) = futures.unzip();
        let count = paths.len() as f64;
        let ends = || paths.iter().map(|path| path[path.len() - 1]);
        let short = taken.iter().filter(|years| years.iter().any(|taken| *taken < catch));
        let missed: f64 = taken.iter().flatten().map(|taken| catch - taken).sum();
        let mean_taken = taken.iter().flatten().sum::<f64>() / count / f64::from(years);
        let above = |level: &Option<Level>| level.as_ref().map(|own| own.share_above(ends()));
        Scenario {
            catch,
            projection: Projection::of(&paths),
            p_above: levels.iter().map(above).collect(),
            p_not_taken: short.count() as f64 / count,
            mean_taken: if missed == 0.0 { catch } else { mean_taken },
        }
    }

    /// Spawning biomass, from the last fitted year until the start of the year after the last of
    /// `years` catches, and its chance of ending above each of `levels`.
    pub fn project(&self, catch: f64, years: u16, levels: &[f64]) -> (Projection, Vec<f64>) {
        let levels: Vec<_> = levels.iter().map(|level| Some(Level::given(*level))).collect();
        let scenario = self.scenario(catch, years, &levels);
        (scenario.projection, scenario.p_above.into_iter().flatten().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cohorts(plus_group: bool) -> Cohorts {
        Cohorts {
            recruitment: Recruitment { log_alpha: 0.5, log_beta: -8.0, sd: 0.0 },
            lag: 1,
            regime: Regime {
                selectivity: vec![0.1, 0.6, 1.0, 1.0],
                m: vec![0.3; 4],
                spawning_weights: vec![0.0, 0.5, 2.0, 3.0],
                catch_weights: vec![0.4, 1.2, 2.4, 3.3],
                plus_group,
            },
            ssb: vec![3e4],
            log_survivors: vec![8.7; 3],
        }
    }

    #[test]
    fn fishing_at_the_largest_yield_holds_the_stock_steady() {
        for plus_group in [false, true] {
            let Cohorts { regime, recruitment, .. } = cohorts(plus_group);
            let msy = regime.msy(&recruitment);
            let settled = |share: f64| {
                let mut stock = cohorts(plus_group);
                for _ in 0..3000 {
                    stock.year(share * msy.catch, 0.0);
                }
                stock.ssb[3000] / msy.ssb
            };
            // The yield is flat at its peak, so a catch just below it holds a few percent more.
            assert!((1.0..1.05).contains(&settled(0.9999)));
            assert!(settled(1.005) < 0.5);
        }
    }
}
