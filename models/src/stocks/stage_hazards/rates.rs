//! Vital rates at given parameters and density.

use std::collections::BTreeMap;

use littoral_messages::{Result, say};

use super::model::{StageHazards, State};
use super::parameters::PSI_1;
use super::process::Effects;
use super::stable::Stable;
use super::stages::Blocks;
use crate::VitalRate;
use crate::inference::state_at;
use crate::stocks::hazards::named;

impl StageHazards {
    /// `animals` is by default `n_initial`. The `conditions` may be `chi`, the share of the rise in
    /// mortality, which is otherwise 1; and `eps_d`, `eps_a`, `eps_z` and each covariate, in
    /// standard deviations, which are otherwise 0.
    pub fn vital_rates(
        &self,
        values: &BTreeMap<String, f64>,
        animals: Option<f64>,
        conditions: &BTreeMap<String, f64>,
    ) -> Result<Vec<VitalRate>> {
        let State { process, n_initial, calf_found, .. } = state_at(self, values)?;
        let biology = &self.inputs.biology;
        let names =
            [vec!["chi", "eps_d", "eps_a", "eps_z"], self.inputs.covariate_names()].concat();
        let given = named(conditions, say!(known_condition), &names)?;
        let animals = animals.unwrap_or(n_initial);
        let or_zero = |value: &Option<f64>| value.unwrap_or(0.0);
        let chi = given[0].unwrap_or(1.0);
        let on = process.pressures(biology, animals, chi, given[4..].iter().map(or_zero));
        let [young, baseline, dystocia] = [1, 2, 3].map(|index| or_zero(&given[index]));
        let rates = process.rates(biology, on.with_effects(Effects { young, baseline, dystocia }));
        let Stable { growth, shares } = rates.checked_stable()?;

        let deaths = rates.deaths(&shares);
        let females = biology.adult_females(&shares);
        let sum = |part: &[f64]| part.iter().sum::<f64>();
        let carcasses = deaths.carcasses(biology, calf_found, self.inputs.options.calf_release);
        let Blocks { juveniles, pregnant, nursing, males, .. } = biology.blocks(&shares);
        let whole = [
            ("abundance", animals),
            ("growth_rate", growth),
            ("newborn_survival", rates.newborn_survival),
            ("share_juveniles", sum(juveniles)),
            ("share_adult_females", females),
            ("share_adult_males", sum(males)),
            ("pregnant_share_of_adult_females", sum(pregnant) / females),
            ("with_calf_share_of_adult_females", sum(nursing) / females),
            ("dystocia_share_of_adult_female_deaths", deaths.dystocia / deaths.adult_females),
        ];
        let mut table =
            Vec::from(whole.map(|(quantity, value)| VitalRate::new(quantity, "", value)));
        if self.priors.get(PSI_1).is_some() {
            let calves = carcasses[0] + carcasses[biology.classes.len()];
            table.push(VitalRate::new("calf_share_of_carcasses", "", calves / sum(&carcasses)));
        }
        let (_, adults) = biology.split();
        for class in adults {
            let fecundity = rates.conception * class.fertility.unwrap_or(0.0);
            let stage = format!("available {}", class.label());
            table.push(VitalRate::new("fecundity", stage, fecundity));
        }
        let moving = rates.moving_up(growth).into_iter().zip(&rates.survival);
        let moving = moving.map(|(moving, survival)| moving / survival).collect();
        for (quantity, values) in
            [("survival", rates.survival), ("moving_up", moving), ("stable_share", shares)]
        {
            let stages = biology.stage_labels().into_iter().zip(values);
            table.extend(stages.map(|(stage, value)| VitalRate::new(quantity, stage, value)));
        }
        Ok(table)
    }
}
