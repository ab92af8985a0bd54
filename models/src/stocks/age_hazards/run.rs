//! Draws of the stock, simulated through some years.

use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

use super::process::{
    AgeEffect, Conditions, Crowding, HerdYear, Hunt, IceCurve, Process, Rates, Shocks,
};
use super::{Simulation, State};
use crate::inference::Lanewise;

#[derive(Debug)]
pub(super) struct Year<R> {
    conditions: Conditions<R>,
    /// In standard deviations.
    z: Shocks<R>,
}

impl<R: Lanewise> Year<R> {
    fn gather(years: &[&Year<f64>]) -> Self {
        let herd = |index: usize| HerdYear {
            share: R::gather(years, |year| year.conditions.herds[index].share),
            ice_anomaly: R::gather(years, |year| year.conditions.herds[index].ice_anomaly),
        };
        Self {
            conditions: Conditions {
                climate_f: R::gather(years, |year| year.conditions.climate_f),
                climate_s: R::gather(years, |year| year.conditions.climate_s),
                herds: (0..years[0].conditions.herds.len()).map(herd).collect(),
            },
            z: Shocks {
                fecundity: R::gather(years, |year| year.z.fecundity),
                young: R::gather(years, |year| year.z.young),
            },
        }
    }
}

impl<R: Lanewise> Process<R> {
    fn gather(draws: &[&Process<f64>]) -> Self {
        let first = draws[0];
        let of = |value: &dyn Fn(&Process<f64>) -> f64| R::gather(draws, |own| value(own));
        let crowding = |part: fn(&Process<f64>) -> Option<Crowding<f64>>| {
            part(first).map(|first| Crowding {
                phi: of(&|own| part(own).unwrap_or(first).phi),
                theta: of(&|own| part(own).unwrap_or(first).theta),
            })
        };
        let ice = |herd: usize| IceCurve {
            psi1: of(&|own| own.ice[herd].psi1),
            psi2: of(&|own| own.ice[herd].psi2),
        };
        let at_age = |age: usize| AgeEffect {
            baseline_log_hazard: R::gather(draws, |own| own.by_age[age].baseline_log_hazard),
            crowding_weight: R::gather(draws, |own| own.by_age[age].crowding_weight),
        };
        Self {
            biology: first.biology,
            beta1: of(&|own| own.beta1),
            beta2: of(&|own| own.beta2),
            crowding_f: crowding(|own| own.crowding_f),
            delta_f: of(&|own| own.delta_f),
            sigma_f: of(&|own| own.sigma_f),
            crowding_s: crowding(|own| own.crowding_s),
            delta_s: of(&|own| own.delta_s),
            sigma_s: of(&|own| own.sigma_s),
            ice: (0..first.ice.len()).map(ice).collect(),
            by_age: (0..first.by_age.len()).map(at_age).collect(),
        }
    }
}

pub(super) fn shocked(conditions: Vec<Conditions>, random: &mut impl Rng) -> Vec<Year<f64>> {
    let mut z = || random.sample(StandardNormal);
    let year = |conditions| Year { conditions, z: Shocks { fecundity: z(), young: z() } };
    conditions.into_iter().map(year).collect()
}

/// One draw, with its first animals and the years that they meet.
#[derive(Debug)]
pub(super) struct Run<'a> {
    pub state: &'a State<f64>,
    pub animals: Vec<f64>,
    pub years: Vec<Year<f64>>,
    pub simulation: Simulation,
}

/// Runs of one simulation, each in a lane.
pub(super) struct Batch<'a, R> {
    pub runs: Vec<&'a Run<'a>>,
    process: Process<R>,
}

/// Given a year's index, rates, animals and pups, it gives that year's hazards.
type Hunter<'a, R> = dyn Fn(usize, &Rates<R>, &[R], R) -> Hunt<R> + 'a;

/// One simulated year.
pub(super) struct Step<R> {
    /// With pups, before the hunt.
    pub total: R,
    pub killed: Hunt<R>,
}

impl<'a, R: Lanewise> Batch<'a, R> {
    pub fn of(runs: impl IntoIterator<Item = &'a Run<'a>>) -> Self {
        let runs: Vec<_> = runs.into_iter().collect();
        let processes: Vec<_> = runs.iter().map(|run| &run.state.process).collect();
        Self { process: Process::gather(&processes), runs }
    }

    pub fn years(&self) -> usize {
        self.runs[0].years.len()
    }

    pub fn steps(
        &self,
        hunt: impl Fn(usize, &Rates<R>, &[R], R) -> Hunt<R>,
    ) -> impl Iterator<Item = Step<R>> {
        let mut animals = R::gather_list(&self.runs, |run| &run.animals);
        (0..self.years()).map(move |index| self.step(index, &mut animals, &hunt))
    }

    /// The `animals` are left as those of the next year.
    fn step(&self, index: usize, animals: &mut Vec<R>, hunt: &Hunter<R>) -> Step<R> {
        let process = &self.process;
        let years: Vec<_> = self.runs.iter().map(|run| &run.years[index]).collect();
        let Year { conditions, z } = Year::<R>::gather(&years);
        let size = R::sum(animals.iter().copied());
        let more_climate = if self.runs[0].simulation.climate_times_density {
            size / process.biology.abundance_unit - 1.0
        } else {
            0.0.into()
        };
        let shocks = Shocks {
            fecundity: process.sigma_f * z.fecundity
                - process.delta_f * conditions.climate_f * more_climate,
            young: process.sigma_s * z.young,
        };
        let rates = process.rates(size, &conditions, shocks);
        let pups = rates.pups(animals, &process.biology);
        let outcome = rates.advance(animals, pups, hunt(index, &rates, animals, pups));
        *animals = outcome.next;
        Step { total: size + pups, killed: outcome.killed }
    }
}
