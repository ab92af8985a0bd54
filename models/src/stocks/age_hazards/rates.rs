//! Vital rates at given parameters and density.

use littoral_messages::{Result, say};

use super::AgeHazards;
use super::process::{Conditions, HerdYear, Hunt, Shocks};
use crate::inference::state_at;
use crate::stocks::hazards::{check_stable, named};
use crate::{Numbers, VitalRate};

impl AgeHazards {
    /// `animals` leaves out pups, and is by default the first year's. The `conditions` may be
    /// `climate`, `ice`, `hunting_young` and `hunting_older`, the last two as hazards; each is
    /// otherwise 0. The herds have their last year's shares.
    pub fn vital_rates(
        &self,
        values: &Numbers,
        animals: Option<f64>,
        conditions: &Numbers,
    ) -> Result<Vec<VitalRate>> {
        let state = state_at(self, values)?;
        let biology = &self.inputs.biology;
        let names = ["climate", "ice", "hunting_young", "hunting_older"];
        let given = named(conditions, say!(known_condition), &names)?;
        let [climate, ice, young, older] = std::array::from_fn(|index| given[index].unwrap_or(0.0));
        let last_herds = self.conditions.last().into_iter().flat_map(|year| &year.herds);
        let herds = last_herds.map(|herd| HerdYear { ice_anomaly: ice, ..*herd }).collect();
        let conditions = Conditions { climate_f: climate, climate_s: climate, herds };
        let animals = animals.unwrap_or(state.first.iter().sum());
        let hunt = Hunt { young, older };
        let rates = state.process.rates(animals, &conditions, Shocks::none());
        let (growth, shares) = rates.stable(hunt, biology);
        let pups = rates.pups(&shares, biology);
        let outcome = rates.advance(&shares, pups, hunt);
        check_stable(&shares, &outcome.next, growth)?;

        let whole = [("abundance", animals), ("growth_rate", growth), ("pups_per_animal", pups)];
        let mut table: Vec<_> =
            whole.map(|(quantity, value)| VitalRate::new(quantity, "", value)).into();
        table.push(VitalRate::new("survival", 0, outcome.young.survivors / pups));
        let survival = rates.natural.iter().map(|natural| (-natural - older).exp()).collect();
        let by_age =
            [("survival", survival), ("fecundity", rates.fecundity), ("stable_share", shares)];
        for (quantity, values) in by_age {
            table.extend((1..).zip(values).map(|(age, own)| VitalRate::new(quantity, age, own)));
        }
        Ok(table)
    }
}
