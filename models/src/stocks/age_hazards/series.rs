//! Each fitted year's numbers, rates and deaths, replayed from the draws.

use rayon::prelude::*;

use super::process::{Conditions, Shocks};
use super::{AgeHazards, Inputs, Outlook, State};
use crate::stocks::curves::{Curves, Seen, Values};
use crate::stocks::hazards::Fate;

/// The ages whose share is followed: from `youngest` up to but not including `mature`, among all
/// from `youngest`.
pub struct AgeSplit {
    pub youngest: usize,
    pub mature: usize,
}

impl Inputs {
    /// At the full breeding age, unless no younger animals were sampled.
    pub(super) fn age_split(&self) -> AgeSplit {
        let oldest = self.biology.oldest_age;
        let youngest = self.ages.values().next().map_or(1, |counts| oldest + 1 - counts.len());
        let full = self.biology.full_breeding_age;
        let mature = if youngest < full { full } else { (youngest + oldest).div_ceil(2) };
        AgeSplit { youngest, mature }
    }
}

impl AgeHazards {
    /// The mean climate of the fitted years, and no ice anomaly.
    pub(super) fn usual_conditions(&self) -> Conditions {
        let mean = |of: fn(&Conditions) -> f64| {
            self.conditions.iter().map(of).sum::<f64>() / self.conditions.len() as f64
        };
        let mut usual = self.conditions.last().cloned().unwrap_or_default();
        usual.climate_f = mean(|year| year.climate_f);
        usual.climate_s = mean(|year| year.climate_s);
        usual.herds.iter_mut().for_each(|herd| herd.ice_anomaly = 0.0);
        usual
    }

    /// One draw's year. Its `animals` are left as those of the next.
    fn replay(
        &self,
        state: &State<f64>,
        index: usize,
        usual: f64,
        animals: &mut Vec<f64>,
    ) -> Values {
        let Self { inputs, conditions, .. } = self;
        let process = &state.process;
        let shocks: Shocks<f64> = state.shocks[index];
        let hunt = state.hunts[index];
        let size: f64 = animals.iter().sum();
        let rates = process.rates(size, &conditions[index], shocks);
        let pups = rates.pups(animals, &inputs.biology);
        let outcome = rates.advance(animals, pups, hunt);
        let share_dying = |hazard: f64| hazard * outcome.young.years_at_risk / pups;
        let climate = process.delta_s * (conditions[index].climate_s - usual);
        let in_usual_climate = rates.young_natural * (-climate).exp();
        let expected = in_usual_climate * (-shocks.young).exp();
        let if_expected = Fate::of(1.0, expected + rates.young_ice + hunt.young);
        let AgeSplit { youngest, mature } = inputs.age_split();
        let from_age = |age: usize| animals.iter().skip(age - 1).sum::<f64>();
        let older_survivors = outcome.next.iter().sum::<f64>() - outcome.young.survivors;
        let mut values = vec![
            ("total", size + pups),
            ("pups", pups),
            ("older", size),
            ("fecundity", rates.fecundity[inputs.biology.full_breeding_age - 1]),
            ("fecundity_deviation", shocks.fecundity),
            ("young_hazard_deviation", shocks.young),
            ("young_survival", outcome.young.survivors / pups),
            ("young_survival_unhunted", (-rates.young_natural - rates.young_ice).exp()),
            ("older_survival", older_survivors / size),
            ("younger_share", 1.0 - from_age(mature) / from_age(youngest)),
            ("young_deaths_natural", share_dying(rates.young_natural)),
            ("young_deaths_expected", expected * if_expected.years_at_risk),
        ];
        if inputs.climate.is_some() {
            let from_climate = rates.young_natural - in_usual_climate;
            values.push(("young_deaths_climate", share_dying(from_climate)));
        }
        if !inputs.herds.is_empty() {
            values.push(("young_deaths_ice", share_dying(rates.young_ice)));
        }
        if let Some(removals) = &inputs.removals {
            let reported = |group: usize, killed: f64| match removals.reported[index][group] {
                0.0 => 0.0,
                reported => killed * reported / removals.killed[index][group],
            };
            values.extend([
                ("young_deaths_hunted", share_dying(hunt.young)),
                ("young_killed", outcome.killed.young),
                ("older_killed", outcome.killed.older),
                ("young_reported", reported(0, outcome.killed.young)),
                ("older_reported", reported(1, outcome.killed.older)),
            ]);
        }
        *animals = outcome.next;
        values
    }

    fn add_data(&self, index: usize, year: i16, series: &mut Curves) {
        let inputs = &self.inputs;
        let mut pregnant = 0.0;
        let mut examined = 0.0;
        for sample in inputs.pregnancies.iter().filter(|sample| sample.year == year) {
            if sample.age >= inputs.biology.full_breeding_age {
                pregnant += sample.pregnant;
                examined += sample.examined;
            }
        }
        series.observe("fecundity", "", year, Seen::share(pregnant, examined));
        if let Some(counts) = inputs.ages.get(&year) {
            let AgeSplit { youngest, mature } = inputs.age_split();
            let younger = counts.iter().take(mature - youngest).sum();
            series.observe("younger_share", "", year, Seen::share(younger, counts.iter().sum()));
        }
        let mut given = |name, group: &str, value| {
            series.observe(name, group, year, Some(Seen::value(value)));
        };
        if let Some(removals) = &inputs.removals {
            let [young, older] = removals.killed[index];
            given("young_killed", "", young);
            given("older_killed", "", older);
            let [young, older] = removals.reported[index];
            given("young_reported", "", young);
            given("older_reported", "", older);
        }
        let conditions = &self.conditions[index];
        if inputs.climate.is_some() {
            given("climate", "fecundity", conditions.climate_f);
            given("climate", "survival", conditions.climate_s);
        }
        for (herd, own) in inputs.herds.iter().zip(&conditions.herds) {
            given("ice_anomaly", &herd.name, own.ice_anomaly);
        }
    }
}

impl Outlook<'_> {
    /// Every draw takes one year at a time, so that no draw's whole history is held.
    pub(super) fn series(&self) -> Curves {
        let model = self.model;
        let usual = model.usual_conditions().climate_s;
        let mut series = Curves::default();
        let mut stocks: Vec<_> = self.states.iter().map(|state| state.first.clone()).collect();
        for (index, year) in model.inputs.years().enumerate() {
            let draws = self.states.par_iter().zip(&mut stocks);
            let draws = draws.map(|(state, animals)| model.replay(state, index, usual, animals));
            series.add("", year.into(), &draws.collect::<Vec<_>>());
            model.add_data(index, year, &mut series);
        }
        series
    }
}
