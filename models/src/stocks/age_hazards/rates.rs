//! Vital rates at given parameters and density.

use std::collections::BTreeMap;

use littoral_messages::Result;

use super::AgeHazards;
use super::process::{Conditions, Hunt};
use crate::VitalRate;
use crate::inference::state_at;
use crate::stocks::hazards::{check_stable, named};

impl AgeHazards {
    /// `animals` leaves out pups, and is by default the first year's. The `conditions` may be
    /// `climate`, `ice`, `hunting_young` and `hunting_older`, the last two as hazards; each is
    /// otherwise 0. The herds have their last year's shares.
    pub fn vital_rates(
        &self,
        values: &BTreeMap<String, f64>,
        animals: Option<f64>,
        conditions: &BTreeMap<String, f64>,
    ) -> Result<Vec<VitalRate>> {
        let (state, biology) = (state_at(self, values)?, &self.inputs.biology);
        let given =
            named(conditions, "condition", &["climate", "ice", "hunting_young", "hunting_older"])?;
        let [climate, ice, young, older] = std::array::from_fn(|index| given[index].unwrap_or(0.0));
        let herds = self
            .conditions
            .iter()
            .last()
            .into_iter()
            .flat_map(|year| &year.herds)
            .map(|(share, _)| (*share, ice))
            .collect();
        let (animals, hunt) = (animals.unwrap_or(state.first.iter().sum()), Hunt { young, older });
        let rates = state.process.rates(
            animals,
            &Conditions { climate_f: climate, climate_s: climate, herds },
            [0.0; 2],
        );
        let (growth, shares) = rates.stable(hunt, biology);
        let pups = rates.pups(&shares, biology);
        let outcome = rates.advance(&shares, pups, hunt);
        check_stable(&shares, &outcome.next, growth)?;

        let whole = [("abundance", animals), ("growth_rate", growth), ("pups_per_animal", pups)];
        let mut table: Vec<_> =
            whole.map(|(quantity, value)| VitalRate::new(quantity, "", value)).into();
        table.push(VitalRate::new("survival", 0, outcome.young.survivors / pups));
        let survival = rates.natural.iter().map(|natural| (-natural - older).exp()).collect();
        for (quantity, values) in
            [("survival", survival), ("fecundity", rates.fecundity), ("stable_share", shares)]
        {
            table
                .extend((1..).zip(values).map(|(age, value)| VitalRate::new(quantity, age, value)));
        }
        Ok(table)
    }
}
