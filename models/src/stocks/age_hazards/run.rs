//! One draw of the stock, simulated through some years.

use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

use super::process::{Conditions, Hunt, Rates, Shocks};
use super::{Simulation, State};

#[derive(Debug)]
pub(super) struct Year {
    conditions: Conditions,
    /// In standard deviations.
    z: Shocks<f64>,
}

pub(super) fn shocked(conditions: Vec<Conditions>, random: &mut impl Rng) -> Vec<Year> {
    let mut z = || random.sample(StandardNormal);
    let year = |conditions| Year { conditions, z: Shocks { fecundity: z(), young: z() } };
    conditions.into_iter().map(year).collect()
}

/// One draw, with its first animals and the years that they meet.
#[derive(Debug)]
pub(super) struct Run<'a> {
    pub state: &'a State<f64>,
    pub animals: Vec<f64>,
    pub years: Vec<Year>,
    pub simulation: Simulation,
}

/// One simulated year.
pub(super) struct Step {
    /// With pups, before the hunt.
    pub total: f64,
    pub killed: Hunt<f64>,
}

impl Run<'_> {
    /// `hunt` is given the year's index, rates, animals and pups, and gives its hazards.
    pub fn steps(
        &self,
        hunt: impl Fn(usize, &Rates<f64>, &[f64], f64) -> Hunt<f64>,
    ) -> impl Iterator<Item = Step> {
        let process = &self.state.process;
        let mut animals = self.animals.clone();
        self.years.iter().enumerate().map(move |(index, Year { conditions, z })| {
            let size: f64 = animals.iter().sum();
            let more_climate = if self.simulation.climate_times_density {
                size / process.biology.abundance_unit - 1.0
            } else {
                0.0
            };
            let shocks = Shocks {
                fecundity: process.sigma_f * z.fecundity
                    - process.delta_f * conditions.climate_f * more_climate,
                young: process.sigma_s * z.young,
            };
            let rates = process.rates(size, conditions, shocks);
            let pups = rates.pups(&animals, &process.biology);
            let outcome = rates.advance(&animals, pups, hunt(index, &rates, &animals, pups));
            animals = outcome.next;
            Step { total: size + pups, killed: outcome.killed }
        })
    }
}
