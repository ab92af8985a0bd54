//! Simulations from a fit: the hindcast, carrying capacity, and the years that projections meet.

use littoral_messages::{Level, Notes, Result, say};
use rayon::prelude::*;

use super::parameters::{PHI_F, PHI_S};
use super::process::Hunt;
use super::run::{Batch, Run, shocked};
use super::{AgeHazards, Environment, Future, Simulation, State};
use crate::inference::{Lanewise, Wide, random_stream};
use crate::stocks::batches::{each_series, in_batches};
use crate::stocks::projection::bands;
use crate::{Band, Posterior};

/// Carrying capacity is the mean over the later half of this many years with no hunting.
const SETTLING_YEARS: usize = 100;
/// A stock has not settled if its median draw changes by more than this share between the two
/// halves of those later years.
const MOST_DRIFT: f64 = 0.05;
/// Projections use at most this many evenly spaced draws, since a limit takes many of them.
const PROJECTED_DRAWS: usize = 2000;

/// A fitted stock, draw by draw.
#[derive(Debug)]
pub struct Outlook<'a> {
    pub(super) model: &'a AgeHazards,
    pub(super) states: Vec<State<f64>>,
    seed: u64,
}

impl AgeHazards {
    /// What simulations start from.
    pub fn outlook(&self, posterior: &Posterior) -> Result<Outlook<'_>> {
        Ok(Outlook { model: self, states: posterior.states(self)?, seed: posterior.settings.seed })
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The yearly totals of `count` runs. `hunt` gives a batch's hazards in a year.
fn totals<'a>(
    count: usize,
    run: &(dyn Fn(usize) -> Run<'a> + Sync),
    hunt: &(dyn Fn(&[Run], usize) -> Hunt<Wide> + Sync),
) -> Vec<Vec<f64>> {
    in_batches::<Wide, _>(count, &|batch| {
        let runs: Vec<_> = batch.map(run).collect();
        let batch = Batch::of(&runs);
        let steps = batch.steps(|year, _, _, _| hunt(&runs, year));
        each_series(&steps.map(|step| step.total).collect::<Vec<_>>(), runs.len())
    })
}

impl Outlook<'_> {
    /// The fitted total abundance in each year.
    pub fn fitted(&self) -> Vec<Band> {
        bands(&self.states.iter().map(|state| state.totals.clone()).collect::<Vec<_>>())
    }

    /// The same years rerun with their real climate, ice and hunting hazards, and new year effects.
    pub fn hindcast(&self) -> Vec<Band> {
        let run = |index: usize| {
            let state = &self.states[index];
            let random = &mut random_stream(self.seed, "hindcast", index);
            Run {
                state,
                animals: state.first.clone(),
                years: shocked(self.model.conditions.clone(), random),
                simulation: Simulation::default(),
            }
        };
        let hunt = |runs: &[Run], year: usize| Hunt {
            young: Wide::gather(runs, |run| run.state.hunts[year].young),
            older: Wide::gather(runs, |run| run.state.hunts[year].older),
        };
        bands(&totals(self.states.len(), &run, &hunt))
    }

    /// The run of any draw. It starts in the year after the last fitted one, from what its hunt left.
    fn runs<'a>(
        &'a self,
        environment: &Environment,
        years: usize,
    ) -> impl Fn(usize) -> Run<'a> + Sync {
        let simulation = environment.simulation;
        let size = |state: &State<f64>| state.next.iter().sum::<f64>();
        let mean = self.states.iter().map(size).sum::<f64>() / self.states.len() as f64;
        move |index| {
            let state = &self.states[index];
            let random = &mut random_stream(self.seed, "projection", index);
            let scale = if simulation.start_at_mean { mean / size(state) } else { 1.0 };
            Run {
                state,
                animals: state.next.iter().map(|n| n * scale).collect(),
                years: shocked(environment.draw(years, random), random),
                simulation,
            }
        }
    }

    /// Each year with no hunt and no bycatch, from the one after the last fitted year.
    fn unhunted_paths(&self, environment: &Environment, every: usize) -> Vec<Vec<f64>> {
        let is_hunted = environment.simulation.residual_hunting;
        let hazard = if is_hunted { self.model.inputs.biology.hazard(0.0) } else { 0.0 };
        let hunt = Hunt { young: hazard.into(), older: hazard.into() };
        let run = self.runs(environment, SETTLING_YEARS);
        totals(self.states.len().div_ceil(every), &|index| run(index * every), &|_, _| hunt)
    }

    /// The years that carrying capacity is taken from.
    pub(super) fn unhunted(&self, environment: &Environment) -> Vec<Band> {
        let every = self.states.len().div_ceil(PROJECTED_DRAWS);
        bands(&self.unhunted_paths(environment, every))
    }

    /// The draws' long-run means with no hunt, and the share by which the median draw still changes.
    fn long_run(&self, environment: &Environment) -> (Band, f64) {
        let settle = |totals: Vec<f64>| {
            let later = &totals[SETTLING_YEARS / 2 - 1..];
            let (first_half, second_half) = later.split_at(later.len() / 2);
            (mean(later), mean(second_half) / mean(first_half) - 1.0)
        };
        let (means, drifts): (Vec<_>, Vec<_>) =
            self.unhunted_paths(environment, 1).into_iter().map(settle).unzip();
        (Band::of(means), Band::of(drifts).median)
    }

    /// Carrying capacity, with pups. Its spread is that of each draw's own long-run mean.
    pub fn carrying_capacity(&self, environment: &Environment) -> Band {
        self.long_run(environment).0
    }

    /// The same, or `None` with a warning if the fit has none, or can hardly tell it.
    pub fn supported_capacity(&self, environment: &Environment, notes: &mut Notes) -> Option<Band> {
        let (capacity, drift) = self.long_run(environment);
        let reason = if ![PHI_F, PHI_S].iter().any(|phi| self.model.priors.is_on(phi)) {
            say!(ages_capacity_no_crowding)
        } else if !(-MOST_DRIFT..=MOST_DRIFT).contains(&drift) {
            say!(ages_capacity_unsettled)
        } else if capacity.is_vague() {
            say!(ages_capacity_vague)
        } else {
            return Some(capacity);
        };
        notes.tell(Level::Warning, reason);
        None
    }

    /// Some years of catch, and the year after them. Every harvest meets the same ones, so that
    /// risk rises smoothly with the catch.
    pub fn future(&self, environment: &Environment, years: u16) -> Future<'_> {
        let every = self.states.len().div_ceil(PROJECTED_DRAWS);
        let draws = (0..self.states.len()).into_par_iter().step_by(every);
        Future { runs: draws.map(self.runs(environment, usize::from(years) + 1)).collect() }
    }
}
