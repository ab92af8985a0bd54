//! Limits and projections from a fitted surplus-production model.

use littoral_messages::Result;
use rand::RngExt;
use rand_distr::StandardNormal;

use super::dynamics::Dynamics;
use super::equations::History;
use super::model::SurplusProduction;
use crate::inference::random_stream;
use crate::stocks::constant_catch::{CatchLimit, Takeable, Taken, is_full};
use crate::stocks::projection::share_declining;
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

/// A year ahead: its landed catch, and the stock after that.
struct Step {
    landed: f64,
    left: f64,
}

impl Future {
    /// The floor is sharp here, since the fit's smooth one would bring a dead stock back to life.
    fn steps(&self, catch: f64) -> impl Iterator<Item = Step> {
        let killed_per_landed = 1.0 + self.dynamics.struck_and_lost;
        let start = if self.is_gone { 0.0 } else { self.now };
        self.shocks.iter().scan(start, move |n, shock| {
            let grown = self.dynamics.grown(*n, *shock).max(0.0);
            *n = (grown - catch * killed_per_landed).max(0.0);
            Some(Step { landed: catch.min(grown / killed_per_landed), left: *n })
        })
    }

    fn path(&self, catch: f64) -> Vec<f64> {
        std::iter::once(self.now).chain(self.steps(catch).map(|step| step.left)).collect()
    }

    fn landings(&self, catch: f64) -> Vec<f64> {
        self.steps(catch).map(|step| step.landed).collect()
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
        let is_above = |future: &&Future| {
            future.steps(catch).last().is_some_and(|step| step.left > future.dynamics.b_msy())
        };
        self.futures.iter().filter(is_above).count() as f64 / self.futures.len() as f64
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
        Projection::of(&self.paths(catch))
    }

    /// How much of a constant landed catch can be taken.
    pub fn taken(&self, catch: f64) -> Taken {
        let landings: Vec<_> = self.futures.iter().map(|future| future.landings(catch)).collect();
        Taken::of(catch, &landings)
    }

    /// The sum of several regions of one fit, each under its own constant landed catch. It is
    /// summed draw by draw, which keeps the errors that they share.
    pub fn project_sum(regions: &[(&Self, f64)]) -> (Projection, Taken) {
        let summed = |series: fn(&Future, f64) -> Vec<f64>| {
            let of_region = |(outlook, catch): &(&Self, f64)| -> Vec<_> {
                outlook.futures.iter().map(|future| series(future, *catch)).collect()
            };
            let add = |mut sum: Vec<Vec<f64>>, region: Vec<Vec<f64>>| {
                let pairs = sum.iter_mut().flatten().zip(region.iter().flatten());
                pairs.for_each(|(sum, own)| *sum += own);
                sum
            };
            regions.iter().map(of_region).reduce(add).unwrap_or_default()
        };
        let catch = regions.iter().map(|(_, catch)| catch).sum();
        (Projection::of(&summed(Future::path)), Taken::of(catch, &summed(Future::landings)))
    }

    /// The catch of [`Self::limit`].
    pub fn catch_at_risk(&self, risk: f64) -> Option<f64> {
        self.limit(risk).map(|limit| limit.catch)
    }

    /// The largest constant landed catch that can be taken, and whose chance of a decline is at
    /// most `risk`. `None` if the chance is higher even with no catch.
    pub fn limit(&self, risk: f64) -> Option<CatchLimit> {
        let takeable = Takeable::new(
            &self.futures,
            |future| future.steps(0.0).next().map_or(0.0, |step| step.left),
            |future, catch| future.steps(catch).all(|step| is_full(step.landed, catch)),
        );
        takeable.limit(1.0 - risk, |future, catch| {
            future.steps(catch).last().is_none_or(|step| step.left >= future.now)
        })
    }

    /// The chance that a constant landed catch leaves the stock smaller.
    pub fn risk(&self, catch: f64) -> f64 {
        share_declining(&self.paths(catch))
    }

    fn paths(&self, catch: f64) -> Vec<Vec<f64>> {
        self.futures.iter().map(|future| future.path(catch)).collect()
    }
}
