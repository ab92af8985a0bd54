//! How vital rates answer density, age, climate and ice, with no hunt and no year effects.

use littoral_tables::Sheet;
use rayon::prelude::*;

use super::Outlook;
use super::parameters::{PSI1, PSI2};
use super::process::{Conditions, IceCurve, Rates, Shocks};
use crate::stocks::curves::{self, Curves, Values, extremes, grid};
use crate::{Band, Prior};

/// The band of an ice curve's prior pairs this many quantiles of each of its two parameters.
const PRIOR_QUANTILES: u8 = 100;

/// Abundances here leave out pups.
pub struct Responses {
    pub density: Curves,
    /// At the smallest and at the largest fitted abundance.
    pub ages: [(f64, Curves); 2],
    /// The last year's abundance, at which the climate is varied.
    pub now: f64,
    pub climate: Curves,
    pub ice: Curves,
}

impl Responses {
    pub fn sheet(&self) -> Sheet {
        let [(_, sparse), (_, crowded)] = &self.ages;
        curves::sheet([&self.density, sparse, crowded, &self.climate, &self.ice])
    }
}

fn survival_at(rates: &Rates<f64>, age: usize) -> f64 {
    let young = rates.young_natural + rates.young_ice;
    (-age.checked_sub(1).map_or(young, |index| rates.natural[index])).exp()
}

fn quantiles(prior: Option<&Prior>) -> Vec<f64> {
    let shares = (0..PRIOR_QUANTILES).map(|n| (f64::from(n) + 0.5) / f64::from(PRIOR_QUANTILES));
    let at = |prior: &Prior, share| prior.fixed_value().unwrap_or_else(|| prior.quantile(share));
    shares.map(|share| prior.map_or(0.0, |prior| at(prior, share))).collect()
}

impl Outlook<'_> {
    fn rates_at(&self, animals: f64, conditions: &Conditions) -> Vec<Rates<f64>> {
        let states = self.states.par_iter();
        states.map(|state| state.process.rates(animals, conditions, Shocks::none())).collect()
    }

    fn main_rates(&self, animals: f64, conditions: &Conditions) -> Vec<Values> {
        let biology = &self.model.inputs.biology;
        let adult = biology.full_breeding_age;
        let values = |rates: &Rates<f64>| {
            vec![
                ("fecundity", rates.fecundity[adult - 1]),
                ("young_survival", survival_at(rates, 0)),
                ("adult_survival", survival_at(rates, adult)),
            ]
        };
        self.rates_at(animals, conditions).iter().map(values).collect()
    }

    fn by_age(&self, animals: f64, usual: &Conditions) -> Curves {
        let mut curves = Curves::against("age", Some(animals));
        let draws = self.rates_at(animals, usual);
        for age in 0..=self.model.inputs.biology.oldest_age {
            let values = |rates: &Rates<f64>| {
                let fecundity = age.checked_sub(1).map_or(0.0, |index| rates.fecundity[index]);
                vec![("survival", survival_at(rates, age)), ("fecundity", fecundity)]
            };
            curves.add("", age as f64, &draws.iter().map(values).collect::<Vec<_>>());
        }
        curves
    }

    fn by_climate(&self, animals: f64, usual: &Conditions) -> Curves {
        let mut curves = Curves::against("climate", Some(animals));
        if self.model.inputs.climate.is_some() {
            let seen = self.model.conditions.iter().flat_map(|own| [own.climate_f, own.climate_s]);
            let (least, most) = extremes(seen);
            for index in grid(least, most) {
                let conditions = Conditions { climate_f: index, climate_s: index, ..usual.clone() };
                curves.add("", index, &self.main_rates(animals, &conditions));
            }
        }
        curves
    }

    /// From no ice to twice the usual, or as far as the data go.
    fn by_ice(&self) -> Curves {
        let model = self.model;
        let biology = &model.inputs.biology;
        let mut curves = Curves::against("ice_anomaly", None);
        let seen = model.conditions.iter().flat_map(|year| &year.herds);
        let (least, most) = extremes(seen.map(|herd| herd.ice_anomaly).chain([-1.0, 1.0]));
        for (index, herd) in model.inputs.herds.iter().enumerate() {
            let slopes = quantiles(model.priors.get(PSI2));
            let with_slopes = |psi1| {
                let is_own_slope = model.inputs.options.ice_slope_is_psi1;
                let curve =
                    move |&psi2| IceCurve { psi1, psi2: if is_own_slope { psi1 } else { psi2 } };
                slopes.iter().map(curve)
            };
            let intercepts = quantiles(model.priors.get(&PSI1.of(&herd.name)));
            let before: Vec<_> = intercepts.into_iter().flat_map(with_slopes).collect();
            let after: Vec<_> = self.states.iter().map(|state| state.process.ice[index]).collect();
            for (quantity, draws) in [("ice_survival", after), ("ice_survival_prior", before)] {
                for anomaly in grid(least, most) {
                    let survival = draws.iter().map(|own| (-own.hazard(anomaly, biology)).exp());
                    curves.add_band(quantity, &herd.name, anomaly, Band::of(survival));
                }
            }
        }
        curves
    }

    /// `sizes` are the fitted animals aged 1 and up, year by year.
    pub(super) fn responses(&self, sizes: &[f64]) -> Responses {
        let usual = &self.model.usual_conditions();
        let (least, most) = extremes(sizes.iter().copied());
        let now = sizes.last().copied().unwrap_or(most);
        let mut density = Curves::against("abundance", None);
        for animals in grid(0.0, 1.5 * most) {
            density.add("", animals, &self.main_rates(animals, usual));
        }
        let ages = [least, most].map(|animals| (animals, self.by_age(animals, usual)));
        Responses { density, ages, now, climate: self.by_climate(now, usual), ice: self.by_ice() }
    }
}
