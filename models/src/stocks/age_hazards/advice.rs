//! Simulations from a fit: the hindcast, carrying capacity, projections and catch limits.

use littoral_messages::Result;
use rand::{Rng, RngExt};
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::process::{Conditions, Hunt, Rates};
use super::{AgeHazards, Environment, Simulation, State};
use crate::inference::random_stream;
use crate::stocks::hazards::hazard_to_kill;
use crate::stocks::projection::{bands, largest_catch, share};
use crate::{Band, Posterior, Projection};

/// Carrying capacity is the mean over the later half of this many years with no hunting.
const SETTLING_YEARS: usize = 100;
/// Projections use at most this many evenly spaced draws, since a limit takes many of them.
const PROJECTED_DRAWS: usize = 2000;

/// A fitted stock, draw by draw.
#[derive(Debug)]
pub struct Outlook<'a> {
    model: &'a AgeHazards,
    states: Vec<State<f64>>,
    seed: u64,
}

/// A year's conditions, and its standard normal shocks to births and to the young.
type Year = (Conditions, [f64; 2]);

fn shocked(conditions: Vec<Conditions>, random: &mut impl Rng) -> Vec<Year> {
    conditions
        .into_iter()
        .map(|conditions| (conditions, [(); 2].map(|()| random.sample(StandardNormal))))
        .collect()
}

impl State<f64> {
    /// The total abundance in each year. `hunt` is given the year's index, rates, animals and pups.
    fn path(
        &self,
        mut animals: Vec<f64>,
        years: &[Year],
        simulation: Simulation,
        hunt: impl Fn(usize, &Rates<f64>, &[f64], f64) -> Hunt<f64>,
    ) -> Vec<f64> {
        let process = &self.process;
        let total = |(index, (conditions, [z_f, z_s])): (usize, &Year)| {
            let size: f64 = animals.iter().sum();
            let more_climate = if simulation.climate_times_density {
                size / process.biology.abundance_unit - 1.0
            } else {
                0.0
            };
            let shock_f =
                process.sigma_f * z_f - process.delta_f * conditions.climate_f * more_climate;
            let rates = process.rates(size, conditions, [shock_f, process.sigma_s * z_s]);
            let pups = rates.pups(&animals, &process.biology);
            animals = rates.advance(&animals, pups, hunt(index, &rates, &animals, pups)).next;
            size + pups
        };
        years.iter().enumerate().map(total).collect()
    }
}

impl AgeHazards {
    /// What simulations start from.
    pub fn outlook(&self, posterior: &Posterior) -> Result<Outlook<'_>> {
        Ok(Outlook { model: self, states: posterior.states(self)?, seed: posterior.settings.seed })
    }
}

impl Outlook<'_> {
    /// The fitted total abundance in each year.
    pub fn fitted(&self) -> Vec<Band> {
        bands(&self.states.iter().map(|state| state.totals.clone()).collect::<Vec<_>>())
    }

    /// The same years rerun with their real climate, ice and hunting hazards, and new year effects.
    pub fn hindcast(&self) -> Vec<Band> {
        let path = |(index, state): (usize, &State<f64>)| {
            let years = shocked(
                self.model.conditions.clone(),
                &mut random_stream(self.seed, "hindcast", index),
            );
            state.path(state.first.clone(), &years, Simulation::default(), |year, _, _, _| {
                state.hunts[year]
            })
        };
        bands(&self.states.par_iter().enumerate().map(path).collect::<Vec<_>>())
    }

    /// Draws with their first animals and their years ahead.
    fn runs(
        &self,
        environment: &Environment,
        years: usize,
        every: usize,
    ) -> impl IndexedParallelIterator<Item = (&State<f64>, Vec<f64>, Vec<Year>)> {
        let size = |state: &State<f64>| state.next.iter().sum::<f64>();
        let mean = self.states.iter().map(size).sum::<f64>() / self.states.len() as f64;
        self.states.par_iter().enumerate().step_by(every).map(move |(index, state)| {
            let random = &mut random_stream(self.seed, "projection", index);
            let scale = if environment.simulation.start_at_mean { mean / size(state) } else { 1.0 };
            (
                state,
                state.next.iter().map(|n| n * scale).collect(),
                shocked(environment.draw(years, random), random),
            )
        })
    }

    /// Carrying capacity, with pups. Its spread is that of each draw's own long-run mean.
    pub fn carrying_capacity(&self, environment: &Environment) -> Band {
        let hazard = if environment.simulation.residual_hunting {
            self.model.inputs.biology.hazard(0.0)
        } else {
            0.0
        };
        let settled = self.runs(environment, SETTLING_YEARS, 1).map(|(state, animals, years)| {
            let path = state.path(animals, &years, environment.simulation, |_, _, _, _| Hunt {
                young: hazard,
                older: hazard,
            });
            let later = &path[SETTLING_YEARS / 2 - 1..];
            later.iter().sum::<f64>() / later.len() as f64
        });
        Band::of(settled.collect::<Vec<_>>())
    }

    /// Some years ahead. Every harvest meets the same ones, so that risk rises smoothly with the catch.
    pub fn future(&self, environment: &Environment, years: u16) -> Future<'_> {
        let runs = self
            .runs(environment, years.into(), self.states.len().div_ceil(PROJECTED_DRAWS))
            .collect();
        Future { runs, simulation: environment.simulation }
    }
}

/// How a landed catch becomes a kill.
#[derive(Clone, Copy, Debug)]
pub struct Harvest {
    per_landed: Hunt<f64>,
    others: Hunt<f64>,
}

impl Harvest {
    /// `older_share` of the landed catch is aged 1 and up. The pairs are for young and older
    /// animals: the shares of the kill that are landed, and what other sources kill each year.
    pub fn new(older_share: f64, recovered: [f64; 2], others: [f64; 2]) -> Self {
        let per_landed =
            Hunt { young: (1.0 - older_share) / recovered[0], older: older_share / recovered[1] };
        Self { per_landed, others: Hunt { young: others[0], older: others[1] } }
    }
}

/// Simulated years ahead.
#[derive(Debug)]
pub struct Future<'a> {
    runs: Vec<(&'a State<f64>, Vec<f64>, Vec<Year>)>,
    simulation: Simulation,
}

fn stays_above(paths: &[Vec<f64>], level: f64) -> f64 {
    share(paths, |path| path[1..].iter().all(|total| *total > level))
}

impl Future<'_> {
    /// The stock under a constant landed catch, and its chance of staying above each of `levels`.
    pub fn project(&self, harvest: Harvest, catch: f64, levels: &[f64]) -> (Projection, Vec<f64>) {
        let paths = self.paths(harvest, catch);
        (Projection::of(&paths), levels.iter().map(|level| stays_above(&paths, *level)).collect())
    }

    /// The largest constant landed catch that keeps the stock above `level`, in every year, with
    /// this probability. `None` if even no catch does not.
    pub fn largest_catch(&self, harvest: Harvest, level: f64, probability: f64) -> Option<f64> {
        let most = Band::of(self.runs.iter().map(|run| run.1.iter().sum())).median;
        largest_catch(most, |catch| stays_above(&self.paths(harvest, catch), level) >= probability)
    }

    fn paths(&self, Harvest { per_landed, others }: Harvest, catch: f64) -> Vec<Vec<f64>> {
        let hunt = |_, rates: &Rates<f64>, animals: &[f64], pups| Hunt {
            young: hazard_to_kill(
                catch * per_landed.young + others.young,
                &[(pups, rates.young_natural + rates.young_ice)],
            ),
            older: hazard_to_kill(
                catch * per_landed.older + others.older,
                &animals.iter().copied().zip(rates.natural.iter().copied()).collect::<Vec<_>>(),
            ),
        };
        let path = |(state, animals, years): &(&State<f64>, Vec<f64>, Vec<Year>)| {
            state
                .totals
                .last()
                .copied()
                .into_iter()
                .chain(state.path(animals.clone(), years, self.simulation, hunt))
                .collect()
        };
        self.runs.par_iter().map(path).collect()
    }
}
