//! How vital rates answer density, age and the covariates, with no hunt and no year effects.

use littoral_tables::Sheet;
use rayon::prelude::*;

use super::model::{State, VITAL_RATES};
use super::outlook::{Outlook, mean_covariates};
use super::process::Rates;
use crate::stocks::curves::{self, Curves, Values, extremes, grid};

/// A covariate that was never observed is varied by this many standard deviations each way.
const UNOBSERVED_RANGE: f64 = 2.0;

pub struct Responses {
    /// In the groups `before` and `now`, for the rise in mortality.
    pub density: Curves,
    /// In a vanishingly small stock, and in one at capacity.
    pub ages: [(f64, Curves); 2],
    pub weights: Curves,
    /// The last year's abundance, at which each covariate is varied.
    pub now: f64,
    pub covariates: Vec<(String, Curves)>,
}

impl Responses {
    pub fn sheet(&self) -> Sheet {
        let ages = self.ages.iter().map(|(_, curves)| curves);
        let covariates = self.covariates.iter().map(|(_, curves)| curves);
        curves::sheet(
            [&self.density].into_iter().chain(ages).chain([&self.weights]).chain(covariates),
        )
    }
}

impl Outlook<'_> {
    /// After the rise in mortality.
    fn rates_at(&self, animals: f64, covariates: &[f64]) -> Vec<Rates<'_, f64>> {
        let biology = &self.model.inputs.biology;
        let of_draw = |State { process, .. }: &State<f64>| {
            process.rates(
                biology,
                process.pressures(biology, animals, 1.0, covariates.iter().copied()),
            )
        };
        self.states.par_iter().map(of_draw).collect()
    }

    fn by_density(&self, most: f64) -> Curves {
        let mut curves = Curves::against("abundance", None);
        for (group, now) in [("before", false), ("now", true)] {
            for animals in grid(0.0, most) {
                let names = ["growth_rate"].into_iter().chain(VITAL_RATES);
                for (quantity, band) in names.zip(self.at_density(animals, now)) {
                    curves.add_band(quantity, group, animals, band);
                }
            }
        }
        curves
    }

    fn by_age(&self, animals: f64) -> Curves {
        let biology = &self.model.inputs.biology;
        let mut curves = Curves::against("age", Some(animals));
        let draws = self.rates_at(animals, &mean_covariates(&self.like));
        let (juveniles, _) = biology.split();
        for (index, class) in biology.classes.iter().enumerate() {
            let values = |rates: &Rates<f64>| {
                let female = rates.survival[index];
                let males = biology.blocks(&rates.survival).males;
                let male = index.checked_sub(juveniles.len()).map_or(female, |adult| males[adult]);
                vec![("female_survival", female), ("male_survival", male)]
            };
            curves.add("", class.middle, &draws.iter().map(values).collect::<Vec<_>>());
        }
        curves
    }

    fn weights_by_age(&self) -> Curves {
        let mut curves = Curves::against("age", None);
        for (index, class) in self.model.inputs.biology.classes.iter().enumerate() {
            let values = |state: &State<f64>| {
                let age = state.process.by_class[index];
                vec![("early_weight", age.crowding_weight), ("late_weight", age.old_age_weight)]
            };
            curves.add("", class.middle, &self.states.iter().map(values).collect::<Vec<_>>());
        }
        curves
    }

    /// Over the range that was observed, in the covariate's own units.
    fn by_covariate(&self, index: usize, animals: f64) -> Curves {
        let covariate = &self.model.inputs.covariates[index];
        let mut curves = Curves::against(&covariate.name, Some(animals));
        let (least, most) = match covariate.values.is_empty() {
            true => (-UNOBSERVED_RANGE, UNOBSERVED_RANGE),
            false => extremes(covariate.values.iter().copied()),
        };
        let mut covariates = mean_covariates(&self.like);
        for scaled in grid(least, most) {
            covariates[index] = scaled;
            let values = |rates: &Rates<f64>| -> Values {
                let [calves, adults, _] = rates.vital();
                vec![("calf_survival", calves), ("adult_survival", adults)]
            };
            let draws: Vec<_> = self.rates_at(animals, &covariates).iter().map(values).collect();
            curves.add("", covariate.mean + scaled * covariate.sd, &draws);
        }
        curves
    }

    pub(super) fn responses(&self) -> Responses {
        let sizes: Vec<_> = self.past().iter().map(|band| band.median).collect();
        let (_, largest_seen) = extremes(sizes.iter().copied());
        let before = self.capacity_before().level(1.0).map_or(largest_seen, |k| k.median);
        let current = self.capacity_now(None).ok().and_then(|capacity| capacity.level(1.0));
        let crowded = current.map_or(largest_seen, |k| k.median);
        let now = self.simulation.start.or(sizes.last().copied()).unwrap_or(largest_seen);
        let names = self.model.inputs.covariate_names().into_iter().enumerate();
        let covariates =
            names.map(|(index, name)| (name.to_owned(), self.by_covariate(index, now)));
        Responses {
            density: self.by_density(1.1 * before),
            ages: [0.0, crowded].map(|animals| (animals, self.by_age(animals))),
            weights: self.weights_by_age(),
            now,
            covariates: covariates.collect(),
        }
    }
}
