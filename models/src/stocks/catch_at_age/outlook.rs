//! Projections of a constant catch.

use std::ops::RangeInclusive;

use littoral_messages::Result;
use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::cohorts::{survivors, weighed};
use super::draws::{Periods, Stock};
use super::equilibrium::{Msy, Regime};
use super::level::Level;
use super::model::CatchAtAge;
use super::mortality::NaturalMortality;
use super::recruitment::Recruitment;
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
    /// Last year's.
    log_recruits: f64,
}

impl Cohorts {
    /// The log of the year's recruits, and its spawning biomass, if it is fished at this rate.
    fn spawn(&self, f: f64, shock: f64) -> (f64, f64) {
        let weights = self.regime.spawning_per_fish(f);
        let from_older = weighed(self.log_survivors.iter().map(|log| log.exp()), &weights[1..]);
        let spawners = if self.lag == 0 { from_older } else { self.ssb[self.ssb.len() - self.lag] };
        let recruits =
            self.recruitment.log_mean(spawners.max(f64::MIN_POSITIVE), self.log_recruits)
                + self.recruitment.sd * shock;
        (recruits, (from_older + recruits.exp() * weights[0]).max(f64::MIN_POSITIVE))
    }

    /// Lives through a year, and gives the catch that was taken.
    fn year(&mut self, catch: f64, shock: f64) -> f64 {
        // Recruits of age 0 follow spawners that the year's fishing has thinned, and are fished too.
        let is_circular =
            self.lag == 0 && self.regime.fishing_before.iter().any(|share| *share > 0.0);
        let mut log_n = Vec::new();
        let (mut f, mut taken) = (0.0, 0.0);
        for _ in 0..if is_circular { 5 } else { 1 } {
            log_n = [&[self.spawn(f, shock).0], &self.log_survivors[..]].concat();
            let numbers: Vec<_> = log_n.iter().map(|log| log.exp()).collect();
            (f, taken) = self.regime.fish_for(catch, &numbers);
        }
        self.ssb.push(self.spawn(f, shock).1);
        self.log_recruits = log_n[0];
        self.log_survivors = survivors(&log_n, &self.regime.z(f), self.regime.plus_group);
        taken
    }
}

/// What comes of trying to take one catch every year.
pub(super) struct Scenario {
    pub catch: f64,
    /// Spawning biomass, from the last fitted year until spawning in the year after the last catch.
    pub projection: Projection,
    /// The chance of ending above each level, where there is one.
    pub p_above: Vec<Option<f64>>,
    /// The chance that in some year the catch is not there to be taken.
    pub p_not_taken: f64,
    /// What is taken in a year, on average.
    pub mean_taken: f64,
    /// The chance of ending below every fitted spawning biomass.
    pub p_below_record: f64,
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
        // The final stock spawns in the year after the last catch, with the same catch going on.
        let lived = years.saturating_add(1);
        let random = &mut random_stream(self.seed, "future mortality", index);
        let rates = stock.mortality.rates(&self.causes, self.ages.clone(), lived, random);
        let random = &mut random_stream(self.seed, "future selectivity", index);
        let shares = stock.selectivity.shares(lived, random);
        let mut random = random_stream(self.seed, "projection", index);
        let mut cohorts = Cohorts {
            recruitment: stock.recruitment,
            lag: usize::from(*self.ages.start()),
            regime: stock.recent.clone(),
            ssb: stock.ssb.clone(),
            log_survivors: stock.log_survivors.clone(),
            log_recruits: stock.log_recruits,
        };
        let survival = &mut random_stream(self.seed, "future survival", index);
        let mut taken = Vec::new();
        for (m, selectivity) in rates.into_iter().zip(shares) {
            cohorts.regime.m = m;
            cohorts.regime.selectivity = selectivity;
            for (log, sd) in cohorts.log_survivors.iter_mut().zip(&stock.survival_sds) {
                *log += sd * survival.sample::<f64, _>(StandardNormal);
            }
            taken.push(cohorts.year(catch, random.sample(StandardNormal)));
        }
        taken.pop();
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
        let smallest = self.best.ssb.iter().copied().fold(f64::INFINITY, f64::min);
        let above = |level: &Option<Level>| level.as_ref().map(|own| own.share_above(ends()));
        Scenario {
            catch,
            projection: Projection::of(&paths),
            p_above: levels.iter().map(above).collect(),
            p_not_taken: short.count() as f64 / count,
            p_below_record: ends().filter(|ssb| *ssb < smallest).count() as f64 / count,
            mean_taken: if missed == 0.0 { catch } else { mean_taken },
        }
    }

    /// Spawning biomass, from the last fitted year until spawning in the year after the last of
    /// `years` catches, and its chance of ending above each of `levels`.
    pub fn project(&self, catch: f64, years: u16, levels: &[f64]) -> (Projection, Vec<f64>) {
        let levels: Vec<_> = levels.iter().map(|level| Some(Level::given(*level))).collect();
        let scenario = self.scenario(catch, years, &levels);
        (scenario.projection, scenario.p_above.into_iter().flatten().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::super::spec::RecruitmentForm;
    use super::*;

    fn cohorts(plus_group: bool, form: RecruitmentForm, spawning_time: f64) -> Cohorts {
        Cohorts {
            recruitment: Recruitment { form, log_alpha: 0.5, log_beta: -8.0, sd: 0.0 },
            lag: 1,
            regime: Regime {
                selectivity: vec![0.1, 0.6, 1.0, 1.0],
                m: vec![0.3; 4],
                spawning_weights: vec![0.0, 0.5, 2.0, 3.0],
                catch_weights: vec![0.4, 1.2, 2.4, 3.3],
                plus_group,
                fishing_before: vec![spawning_time; 4],
                natural_before: vec![spawning_time; 4],
            },
            ssb: vec![3e4],
            log_survivors: vec![8.7; 3],
            log_recruits: 0.0,
        }
    }

    #[test]
    fn a_stock_that_spawns_late_settles_at_its_equilibrium_under_either_curve() {
        for form in [RecruitmentForm::BevertonHolt, RecruitmentForm::Ricker] {
            let mut stock = cohorts(true, form, 0.6);
            let msy = stock.regime.msy(&stock.recruitment);
            for _ in 0..3000 {
                let (recruits, ssb) = stock.spawn(msy.f, 0.0);
                let log_n = [&[recruits], &stock.log_survivors[..]].concat();
                stock.log_survivors = survivors(&log_n, &stock.regime.z(msy.f), true);
                stock.ssb.push(ssb);
            }
            assert!((stock.ssb[3000] / msy.ssb - 1.0).abs() < 1e-6);
        }
    }

    #[test]
    fn fishing_at_the_largest_yield_holds_the_stock_steady() {
        let form = RecruitmentForm::BevertonHolt;
        for plus_group in [false, true] {
            let Cohorts { regime, recruitment, .. } = cohorts(plus_group, form, 0.0);
            let msy = regime.msy(&recruitment);
            let settled = |share: f64| {
                let mut stock = cohorts(plus_group, form, 0.0);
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
