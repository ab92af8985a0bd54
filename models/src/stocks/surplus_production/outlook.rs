//! Limits and projections from a fitted surplus-production model.

use littoral_messages::Result;
use rand::RngExt;
use rand_distr::StandardNormal;

use super::dynamics::Dynamics;
use super::equations::History;
use super::model::SurplusProduction;
use crate::inference::{Lanewise, Mask, Wide, random_stream};
use crate::stocks::batches::{always, each_series, each_value, in_batches};
use crate::stocks::constant_catch::{
    Bearable, CatchLimit, Takeable, Taken, Trial, chance, is_full,
};
use crate::{Band, PbrRule, Posterior, Projection};

/// One population at the end of a fit, draw by draw.
#[derive(Clone, Debug)]
pub struct Outlook {
    futures: Vec<Future>,
    p_emptied: f64,
}

/// One draw, and its years ahead.
#[derive(Clone, Debug)]
struct Future {
    dynamics: Dynamics<f64>,
    now: f64,
    /// It has died out since its last survey, and only the fit's floor is left.
    is_gone: bool,
    /// Every catch meets the same process errors, so that risk rises smoothly with the catch.
    shocks: Vec<f64>,
}

/// Futures, each in a lane and under its own constant landed catch.
struct Batch<R> {
    dynamics: Dynamics<R>,
    now: R,
    /// What the years ahead start from.
    start: R,
    shocks: Vec<R>,
    catch: R,
}

/// A year ahead: its landed catch, and the stock after that.
struct Step<R> {
    landed: R,
    left: R,
}

impl<R: Lanewise> Batch<R> {
    fn of(futures: &[&Future], catch: R) -> Self {
        Self {
            dynamics: Dynamics {
                k: R::gather(futures, |own| own.dynamics.k),
                r_max: R::gather(futures, |own| own.dynamics.r_max),
                theta: R::gather(futures, |own| own.dynamics.theta),
                struck_and_lost: R::gather(futures, |own| own.dynamics.struck_and_lost),
                process_sd: R::gather(futures, |own| own.dynamics.process_sd),
                floor_width: futures[0].dynamics.floor_width,
            },
            now: R::gather(futures, |own| own.now),
            start: R::gather(futures, |own| if own.is_gone { 0.0 } else { own.now }),
            shocks: R::gather_list(futures, |own| &own.shocks),
            catch,
        }
    }

    /// The floor is sharp here, since the fit's smooth one would bring a dead stock back to life.
    fn steps(&self) -> impl Iterator<Item = Step<R>> {
        let killed_per_landed = self.dynamics.struck_and_lost + 1.0;
        let mut n = self.start;
        self.shocks.iter().map(move |&shock| {
            let grown = self.dynamics.grown(n, shock).max(0.0.into());
            n = (grown - self.catch * killed_per_landed).max(0.0.into());
            Step { landed: self.catch.min(grown / killed_per_landed), left: n }
        })
    }

    fn path(&self) -> Vec<R> {
        std::iter::once(self.now).chain(self.steps().map(|step| step.left)).collect()
    }

    fn landings(&self) -> Vec<R> {
        self.steps().map(|step| step.landed).collect()
    }

    /// `None` if there are no years ahead.
    fn last(&self) -> Option<R> {
        self.steps().last().map(|step| step.left)
    }
}

impl SurplusProduction {
    /// Each population's outlook over some years ahead.
    pub fn outlooks(&self, posterior: &Posterior, years_ahead: u16) -> Result<Vec<Outlook>> {
        let states = posterior.states(self)?;
        let outlook = |index: usize| {
            let population = &self.populations()[index];
            let first_year = *population.years().start();
            let last_survey = population.data.observations().map(|survey| survey.year).max();
            let unseen_from = (last_survey.unwrap_or(first_year) - first_year) as usize;
            let empties = |own: &History<f64>, from: usize| {
                own.path[from..].iter().any(|n| *n <= own.dynamics.floor_width)
            };
            let draws = || states.iter().map(|state| &state.populations[index]);
            let mut random = random_stream(posterior.settings.seed, "projection", index);
            let futures = draws().map(|own| Future {
                dynamics: own.dynamics,
                now: own.path[own.path.len() - 1],
                is_gone: empties(own, unseen_from),
                shocks: (0..years_ahead).map(|_| random.sample(StandardNormal)).collect(),
            });
            let emptied = draws().filter(|own| empties(own, 0)).count();
            Outlook { futures: futures.collect(), p_emptied: emptied as f64 / states.len() as f64 }
        };
        Ok((0..self.populations().len()).map(outlook).collect())
    }
}

impl Outlook {
    /// The abundance in the last fitted year.
    pub fn abundance(&self) -> Band {
        Band::of(self.futures.iter().map(|future| future.now))
    }

    /// Something of each draw's dynamics and last abundance.
    pub(super) fn band(&self, of: impl Fn(&Dynamics<f64>, f64) -> f64) -> Band {
        Band::of(self.futures.iter().map(|future| of(&future.dynamics, future.now)))
    }

    /// The chance that a constant landed catch leaves the stock above `b_msy`.
    pub(super) fn p_above_b_msy(&self, catch: f64) -> f64 {
        chance::<Wide>(self.futures.len(), catch, &|trials| {
            let batch = self.batch::<Wide>(trials);
            batch.last().map_or(Mask::NONE, |last| last.above(batch.dynamics.b_msy()))
        })
    }

    /// The share of draws in which the stock died out in the fitted years.
    pub fn p_emptied(&self) -> f64 {
        self.p_emptied
    }

    /// The landed catch that kills this many in all, at the median rate of struck and lost.
    pub fn landed(&self, removals: f64) -> f64 {
        let lost = Band::of(self.futures.iter().map(|future| future.dynamics.struck_and_lost));
        removals / (1.0 + lost.median)
    }

    /// The landed catch that a rule would allow if abundance and struck and lost were known.
    pub fn landed_by_rule(&self, rule: PbrRule) -> Band {
        let landed =
            |future: &Future| rule.removals(future.now) / (1.0 + future.dynamics.struck_and_lost);
        Band::of(self.futures.iter().map(landed))
    }

    /// The future under a constant landed catch, or as much of it as there are animals for.
    pub fn project(&self, catch: f64) -> Projection {
        Projection::of(&self.series::<Wide>(catch, Batch::path))
    }

    /// How much of a constant landed catch can be taken.
    pub fn taken(&self, catch: f64) -> Taken {
        Taken::of(catch, &self.series::<Wide>(catch, Batch::landings))
    }

    /// The sum of several regions of one fit, each under its own constant landed catch. It is
    /// summed draw by draw, which keeps the errors that they share.
    pub fn project_sum(regions: &[(&Self, f64)]) -> (Projection, Taken) {
        let summed = |series: fn(&Batch<Wide>) -> Vec<Wide>| {
            let of_region = |(outlook, catch): &(&Self, f64)| outlook.series(*catch, series);
            let add = |mut sum: Vec<Vec<f64>>, region: Vec<Vec<f64>>| {
                let pairs = sum.iter_mut().flatten().zip(region.iter().flatten());
                pairs.for_each(|(sum, own)| *sum += own);
                sum
            };
            regions.iter().map(of_region).reduce(add).unwrap_or_default()
        };
        let catch = regions.iter().map(|(_, catch)| catch).sum();
        (Projection::of(&summed(Batch::path)), Taken::of(catch, &summed(Batch::landings)))
    }

    /// The catch of [`Self::limit`].
    pub fn catch_at_risk(&self, risk: f64) -> Option<f64> {
        self.limit(risk).map(|limit| limit.catch)
    }

    /// The largest constant landed catch that can be taken, and whose chance of a decline is at
    /// most `risk`. `None` if the chance is higher even with no catch.
    pub fn limit(&self, risk: f64) -> Option<CatchLimit> {
        self.bearable::<Wide>().limit(1.0 - risk)
    }

    /// The largest catch of each future that leaves it no smaller, which serves for any risk.
    pub(super) fn bearable<R: Lanewise>(&self) -> Bearable {
        let first_stocks = in_batches::<R, _>(self.futures.len(), &|batch| {
            let futures: Vec<_> = self.futures[batch].iter().collect();
            let first = Batch::of(&futures, R::from(0.0)).steps().next();
            each_value(first.map_or(0.0.into(), |step| step.left), futures.len())
        });
        let takeable = Takeable::new::<R>(&first_stocks, &|trials| {
            let batch = self.batch::<R>(trials);
            always(batch.steps().map(|step| is_full(step.landed, batch.catch)))
        });
        takeable.meeting::<R>(&|trials| {
            let batch = self.batch::<R>(trials);
            batch.last().map_or(Mask::ALL, |last| last.at_least(batch.now))
        })
    }

    /// The chance that a constant landed catch leaves the stock smaller.
    pub fn risk(&self, catch: f64) -> f64 {
        chance::<Wide>(self.futures.len(), catch, &|trials| {
            let batch = self.batch::<Wide>(trials);
            batch.last().map_or(Mask::NONE, |last| batch.now.above(last))
        })
    }

    fn batch<R: Lanewise>(&self, trials: &[Trial]) -> Batch<R> {
        let futures: Vec<_> = trials.iter().map(|trial| &self.futures[trial.future]).collect();
        Batch::of(&futures, R::gather(trials, |trial| trial.catch))
    }

    /// A yearly series of each future, under a constant landed catch.
    fn series<R: Lanewise>(&self, catch: f64, of: fn(&Batch<R>) -> Vec<R>) -> Vec<Vec<f64>> {
        in_batches::<R, _>(self.futures.len(), &|batch| {
            let futures: Vec<_> = self.futures[batch].iter().collect();
            each_series(&of(&Batch::of(&futures, catch.into())), futures.len())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stocks::batches::assert_alike;

    #[test]
    fn lanes_project_as_plain_numbers_do() {
        let random = &mut random_stream(1, "test", 0);
        let future = |index| Future {
            dynamics: Dynamics {
                k: random.random_range(500.0..2000.0),
                r_max: random.random_range(0.0..0.4),
                theta: random.random_range(0.5..3.0),
                struck_and_lost: random.random_range(0.0..0.3),
                process_sd: random.random_range(0.0..0.1),
                floor_width: 1.0,
            },
            now: random.random_range(10.0..1000.0),
            is_gone: index == 20,
            shocks: (0..12).map(|_| random.sample(StandardNormal)).collect(),
        };
        let outlook = Outlook { futures: (0..37).map(future).collect(), p_emptied: 0.0 };
        for catch in [0.0, 60.0, 1e5] {
            let wide = [Batch::path, Batch::landings].map(|of| outlook.series::<Wide>(catch, of));
            let plain = [Batch::path, Batch::landings].map(|of| outlook.series::<f64>(catch, of));
            assert_alike(&wide.concat().concat(), &plain.concat().concat());
        }
        let [wide, plain] = [outlook.bearable::<Wide>(), outlook.bearable::<f64>()].map(|own| {
            let CatchLimit { catch, low, high, p_short, .. } = own.limit(0.5).unwrap();
            [catch, low, high, p_short]
        });
        assert_alike(&wide, &plain);
    }
}
