//! Projections under a constant landed catch, and catch limits.
//!
//! A year's total is counted at pupping, before that year's hunt. The last fitted year's hunt is in
//! the data, so the first projected hunt follows the next count, and the last is seen a year later.

use super::process::{Hunt, Rates};
use super::run::{Batch, Run};
use crate::Projection;
use crate::inference::{Lanewise, Mask, Wide};
use crate::stocks::batches::{always, each_series, each_value, in_batches};
use crate::stocks::constant_catch::{CatchLimit, Takeable, Taken, Trial, chance, is_full};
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
    fn wanted<R: Lanewise>(&self, catch: R) -> Hunt<R> {
        Hunt {
            young: catch * self.per_landed.young + self.others.young,
            older: catch * self.per_landed.older + self.others.older,
        }
    }

    /// Where an age group runs short, every source loses the same share of its kill.
    fn landed<R: Lanewise>(&self, catch: R, killed: Hunt<R>) -> R {
        let wanted = self.wanted(catch);
        let met = |killed, wanted| R::select(is_full(killed, wanted), 1.0.into(), killed / wanted);
        let young = met(killed.young, wanted.young) * (1.0 - self.older_share);
        let older = met(killed.older, wanted.older) * self.older_share;
        catch * (young + older)
    }

    /// Each year's total, and the catch landed after it. The last year is there only to be counted.
    fn years<R: Lanewise>(self, batch: &Batch<R>, catch: R) -> impl Iterator<Item = (R, R)> {
        let wanted = self.wanted(catch);
        let hunt = move |_, rates: &Rates<R>, animals: &[R], pups| Hunt {
            young: hazard_to_kill(wanted.young, &[pups], &[rates.young_natural + rates.young_ice]),
            older: hazard_to_kill(wanted.older, animals, &rates.natural),
        };
        batch.steps(hunt).map(move |step| (step.total, self.landed(catch, step.killed)))
    }

    fn stays_above<R: Lanewise>(self, batch: &Batch<R>, catch: R, level: R) -> Mask {
        always(self.years(batch, catch).map(|(total, _)| total.above(level)))
    }
}

/// What a constant catch does in each run.
pub(super) struct Courses {
    catch: f64,
    /// From the last fitted year.
    paths: Vec<Vec<f64>>,
    landings: Vec<Vec<f64>>,
}

impl Courses {
    pub fn projection(&self, levels: &[f64]) -> (Projection, Vec<f64>) {
        let stays_above =
            |level: &f64| share(&self.paths, |path| path[1..].iter().all(|total| total > level));
        (Projection::of(&self.paths), levels.iter().map(stays_above).collect())
    }

    pub fn taken(&self) -> Taken {
        Taken::of(self.catch, &self.landings)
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
        self.courses::<Wide>(harvest, catch).projection(levels)
    }

    pub(super) fn courses<R: Lanewise>(&self, harvest: Harvest, catch: f64) -> Courses {
        let both = in_batches::<R, _>(self.runs.len(), &|batch| {
            let runs = &self.runs[batch];
            let now = R::gather(runs, |run| run.state.totals[run.state.totals.len() - 1]);
            let mut path = vec![now];
            let mut landings = Vec::new();
            for (total, landed) in harvest.years(&Batch::of(runs), catch.into()) {
                path.push(total);
                landings.push(landed);
            }
            landings.pop();
            let paths = each_series(&path, runs.len());
            paths.into_iter().zip(each_series(&landings, runs.len())).collect()
        });
        let (paths, landings) = both.into_iter().unzip();
        Courses { catch, paths, landings }
    }

    /// The runs that are on trial, and their catches.
    fn batch<R: Lanewise>(&self, trials: &[Trial]) -> (Batch<'_, R>, R) {
        let runs = trials.iter().map(|trial| &self.runs[trial.future]);
        (Batch::of(runs), R::gather(trials, |trial| trial.catch))
    }

    /// The chance of staying above a share of what the stock really was in a fitted year, the first
    /// being 0. Each draw meets its own level, so this holds the level's error too.
    pub fn p_above_share(&self, harvest: Harvest, catch: f64, share: f64, year: usize) -> f64 {
        chance::<Wide>(self.runs.len(), catch, &|trials| {
            let (batch, catch) = self.batch(trials);
            let then = |run: &&Run| run.state.totals.get(year).copied().unwrap_or(f64::NAN);
            harvest.stays_above(&batch, catch, Wide::gather(&batch.runs, then) * share)
        })
    }

    /// How much of a constant landed catch can be taken.
    pub fn taken(&self, harvest: Harvest, catch: f64) -> Taken {
        self.courses::<Wide>(harvest, catch).taken()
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
        self.limits_in::<Wide>(harvest, levels, probability)
    }

    fn limits_in<R: Lanewise>(
        &self,
        harvest: Harvest,
        levels: &[f64],
        probability: f64,
    ) -> Vec<Option<CatchLimit>> {
        let first_totals = in_batches::<R, _>(self.runs.len(), &|batch| {
            let runs = &self.runs[batch];
            let first = harvest.years(&Batch::of(runs), R::from(0.0)).next();
            each_value(first.map_or(0.0.into(), |(total, _)| total), runs.len())
        });
        let takeable = Takeable::new::<R>(&first_totals, &|trials| {
            let (batch, catch) = self.batch::<R>(trials);
            let hunted = harvest.years(&batch, catch).take(batch.years() - 1);
            always(hunted.map(|(_, landed)| is_full(landed, catch)))
        });
        let limit = |&level: &f64| {
            let bearable = takeable.meeting::<R>(&|trials| {
                let (batch, catch) = self.batch::<R>(trials);
                harvest.stays_above(&batch, catch, level.into())
            });
            bearable.limit(probability)
        };
        levels.iter().map(limit).collect()
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, RngExt};

    use super::super::process::{Conditions, Crowding, HerdYear, IceCurve, Process};
    use super::super::run::shocked;
    use super::super::{Biology, Simulation, State};
    use super::*;
    use crate::inference::random_stream;
    use crate::stocks::batches::assert_alike;

    const BIOLOGY: &str = "oldest_age = 6\nfirst_breeding_age = 2\nfull_breeding_age = 4
        prime_age = 3\nfemale_share = 0.5\nnewborn_survival = 0.9\nlog_hazard_offset = -5
        abundance_unit = 1000\nice_log_hazard_range = 4";

    fn state(biology: Biology, random: &mut impl Rng) -> State<f64> {
        let mut near = |value: f64| value * random.random_range(0.5..1.5);
        let process = Process {
            biology,
            beta1: near(2.0),
            beta2: near(0.3),
            crowding_f: Some(Crowding { phi: near(0.5), theta: near(1.0) }),
            delta_f: near(0.3),
            sigma_f: near(0.4),
            crowding_s: Some(Crowding { phi: near(0.8), theta: near(1.0) }),
            delta_s: near(0.5),
            sigma_s: near(0.6),
            ice: [-0.2, -1.0].map(|psi1| IceCurve { psi1: near(psi1), psi2: near(2.0) }).into(),
            by_age: biology.by_age([near(1.5), near(0.1), near(0.01)], near(4.0)),
        };
        let next = (0..biology.oldest_age).map(|_| near(200.0)).collect();
        let totals = vec![near(1500.0)];
        State { process, first: Vec::new(), hunts: Vec::new(), shocks: Vec::new(), totals, next }
    }

    fn run<'a>(state: &'a State<f64>, random: &mut impl Rng) -> Run<'a> {
        let mut any = || random.random_range(-1.0..1.0);
        let year = |_| Conditions {
            climate_f: any(),
            climate_s: any(),
            herds: [0.3, 0.7].map(|share| HerdYear { share, ice_anomaly: any() }).into(),
        };
        let years = shocked((0..8).map(year).collect(), random);
        let simulation = Simulation { climate_times_density: true, ..Simulation::default() };
        Run { state, animals: state.next.clone(), years, simulation }
    }

    #[test]
    fn lanes_project_as_plain_numbers_do() {
        let random = &mut random_stream(1, "test", 0);
        let biology = toml::from_str(BIOLOGY).unwrap();
        let states: Vec<_> = (0..37).map(|_| state(biology, random)).collect();
        let future = Future { runs: states.iter().map(|state| run(state, random)).collect() };
        let harvest = Harvest::new(0.4, [0.9, 0.5], [0.0, 5.0]);
        for (catch, p_short) in [(0.0, 0.0..=0.0), (210.0, 0.1..=0.9), (1e5, 1.0..=1.0)] {
            let wide = future.courses::<Wide>(harvest, catch);
            let plain = future.courses::<f64>(harvest, catch);
            assert!(p_short.contains(&plain.taken().p_short), "{:?}", plain.taken());
            assert_alike(&wide.paths.concat(), &plain.paths.concat());
            assert_alike(&wide.landings.concat(), &plain.landings.concat());
        }
        let levels = [10.0, 800.0, 1e5];
        let wide = future.limits_in::<Wide>(harvest, &levels, 0.8);
        let plain = future.limits_in::<f64>(harvest, &levels, 0.8);
        let [wide, plain] = [wide, plain].map(|limits| {
            let [Some(cut), Some(found), None] = limits[..] else { panic!("{limits:?}") };
            [cut, found].map(|own| [own.catch, own.low, own.high, own.p_short]).concat()
        });
        assert_alike(&wide, &plain);
    }
}
