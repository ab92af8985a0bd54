//! The model: its parameters, and the years that follow from them.

use std::collections::BTreeMap;

use littoral_messages::{Message, Notes, Result, say, warn};

use super::observe::Observer;
use super::parameters::*;
use super::process::{Biology, Conditions, Crowding, Hunt, IceCurve, Process, Shocks};
use super::{Inputs, start};
use crate::inference::Unsettled;
use crate::stocks::hazards::Fate;
use crate::stocks::priors::{Parameter, PriorSet};
use crate::{Context, Model, Priors, Real};

/// The model.
#[derive(Clone, Debug)]
pub struct AgeHazards {
    pub(super) inputs: Inputs,
    pub(super) conditions: Vec<Conditions>,
    pub(super) priors: PriorSet,
}

/// One draw of the stock.
#[derive(Clone, Debug)]
pub struct State<R> {
    pub(super) process: Process<R>,
    pub(super) first: Vec<R>,
    pub(super) hunts: Vec<Hunt<R>>,
    pub(super) shocks: Vec<Shocks<R>>,
    /// With pups, in each year.
    pub(super) totals: Vec<R>,
    /// The animals of the year after the last.
    pub(super) next: Vec<R>,
}

impl AgeHazards {
    /// Every part of the model that has data needs its priors.
    pub fn new(mut inputs: Inputs, priors: &Priors, notes: &mut Notes) -> Result<Self> {
        inputs.check_surveys(notes)?;
        let conditions = inputs.conditions(notes)?;
        let mut set = PriorSet::new(priors);
        let intercepts: Vec<_> = inputs.herds.iter().map(|herd| PSI1.of(&herd.name)).collect();
        let surveyed = inputs.surveys().next().is_some();
        set.take(
            &[
                (&[N_START, BETA1, BETA2, ALPHA0, ALPHA1, ALPHA2], true),
                (&[PHI_F, PHI_S, SIGMA_F, SIGMA_S], true),
                (&[THETA_F], set.is_on(PHI_F)),
                (&[THETA_S, ZETA], set.is_on(PHI_S)),
                (&[DELTA_F, DELTA_S], inputs.climate.is_some()),
                (&intercepts.iter().collect::<Vec<_>>(), true),
                (&[PSI2], !inputs.herds.is_empty() && !inputs.options.ice_slope_is_psi1),
                (&[GAMMA_H0_MEAN, GAMMA_HA_MEAN, SIGMA_H], inputs.removals.is_some()),
                (&[TAU], !inputs.ages.is_empty()),
                (&[NU], set.is_on(NU) && surveyed),
                (&[ETA], set.is_on(ETA) && !inputs.pregnancies.is_empty()),
            ],
            notes,
        )?;
        let largest_start = set.get(N_START).map_or(0.0, |prior| prior.quantile(0.999));
        inputs.check_removals(largest_start * inputs.biology.abundance_unit)?;
        super::scale::check(&inputs, &set, notes);
        if !surveyed {
            warn!(notes, size_from_priors);
        }
        Ok(Self { inputs, conditions, priors: set })
    }

    /// Its data.
    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    fn crowding<R: Real>(
        &self,
        phi: &Parameter,
        theta: &Parameter,
        context: &mut Context<R>,
    ) -> Option<Crowding<R>> {
        let theta = self.priors.is_on(phi).then(|| self.priors.value(theta, context))?;
        // The data fix `(phi N)^theta` at the usual abundance, which is a curve in `phi` and `theta`.
        let unit = 1.0 / start::usual_density(&self.inputs);
        let phi = self.priors.value_in_sum(phi, unit, Some(theta), 0.0.into(), context);
        Some(Crowding { phi, theta })
    }

    fn process<R: Real>(&self, context: &mut Context<R>) -> Process<R> {
        let crowding_f = self.crowding(PHI_F, THETA_F, context);
        let crowding_s = self.crowding(PHI_S, THETA_S, context);
        let Biology { prime_age, oldest_age, .. } = self.inputs.biology;
        let usual = start::usual_density(&self.inputs);
        let crowded = crowding_f.map_or(0.0.into(), |own| (own.phi * usual).powf(own.theta));
        let beta1 = self.priors.value_in_sum(BETA1, 1.0, None, crowded, context);
        let [beta2, delta_f, sigma_f] =
            [BETA2, DELTA_F, SIGMA_F].map(|own| self.priors.value(own, context));
        // The data fix the log hazards of the young and of the old, which these add up to.
        let old_age = oldest_age.saturating_sub(prime_age).max(1).pow(2);
        let alpha =
            [(ALPHA0, 1), (ALPHA1, prime_age.max(1)), (ALPHA2, old_age)].map(|(own, times)| {
                self.priors.value_in_sum(own, 1.0 / times as f64, None, 0.0.into(), context)
            });
        let mut value = |parameter: &Parameter| self.priors.value(parameter, context);
        let delta_s = value(DELTA_S);
        let sigma_s = value(SIGMA_S);
        let zeta = value(ZETA);
        let intercepts: Vec<_> =
            self.inputs.herds.iter().map(|herd| value(&PSI1.of(&herd.name))).collect();
        let psi2 = value(PSI2);
        let ice_curve = |psi1| IceCurve {
            psi1,
            psi2: if self.inputs.options.ice_slope_is_psi1 { psi1 } else { psi2 },
        };
        Process {
            biology: self.inputs.biology,
            beta1,
            beta2,
            crowding_f,
            delta_f,
            sigma_f,
            crowding_s,
            delta_s,
            sigma_s,
            ice: intercepts.into_iter().map(ice_curve).collect(),
            by_age: self.inputs.biology.by_age(alpha, zeta),
        }
    }

    /// Each year's log hunting hazards (eq. 11 to 14). In a year with no animal reported there is none.
    fn log_hunts<R: Real>(&self, context: &mut Context<R>) -> Vec<Hunt<Option<Unsettled<R>>>> {
        let young_mean = self.priors.value(GAMMA_H0_MEAN, context);
        let older_mean = self.priors.value(GAMMA_HA_MEAN, context);
        let sigma_h = self.priors.value(SIGMA_H, context);
        let of_year = |(index, year): (usize, i16)| {
            let [young, older] =
                self.inputs.removals.as_ref().map_or([0.0; 2], |removals| removals.reported[index]);
            let mut hazard = |name: &str, mean: R, reported: f64| {
                (reported != 0.0).then(|| {
                    context.unsettled_effect(format_args!("{name}[{year}]"), mean, sigma_h)
                })
            };
            Hunt {
                young: hazard("gamma_h0", young_mean, young),
                older: hazard("gamma_ha", older_mean, older),
            }
        };
        self.inputs.years().enumerate().map(of_year).collect()
    }

    /// The more of the young that die of `other` hazards, the greater is the one that kills as many
    /// as were reported, so the sampler moves it about that.
    fn hunt<R: Real>(
        &self,
        logs: Hunt<Option<Unsettled<R>>>,
        other: Option<R>,
        context: &mut Context<R>,
    ) -> Hunt<R> {
        let centre =
            other.map_or(0.0.into(), |other| -Fate::of(1.0.into(), other + 0.1).years_at_risk.ln());
        let mut hazard = |log: Option<_>, centre| {
            log.map_or(0.0.into(), |log| self.inputs.biology.hazard(context.settle(log, centre)))
        };
        Hunt { young: hazard(logs.young, centre), older: hazard(logs.older, 0.0.into()) }
    }
}

impl Model for AgeHazards {
    type State<R> = State<R>;

    fn run<R: Real>(&self, context: &mut Context<R>) -> State<R> {
        let biology = &self.inputs.biology;
        let n_start = self.priors.value(N_START, context) * biology.abundance_unit;
        let process = self.process(context);
        let log_hunts = self.log_hunts(context);
        // The first ages may rest on the first hunt.
        let mut hunts = vec![self.hunt(log_hunts[0], None, context)];
        let observer = Observer::new(&self.inputs, &self.priors, context);
        let first: Vec<_> = match &self.inputs.starting_ages {
            Some(shares) => shares.iter().map(|&share| n_start * share).collect(),
            None => {
                let rates = process.rates(n_start, &self.conditions[0], Shocks::none());
                let (_, shares) = rates.stable(hunts[0], biology);
                shares.into_iter().map(|share| n_start * share).collect()
            }
        };

        let mut animals = first.clone();
        let mut sizes = Vec::new();
        let mut totals = Vec::new();
        let mut series = Vec::new();
        let mut all_shocks = Vec::new();
        for (index, year) in self.inputs.years().enumerate() {
            let mut shock = |name, sd| self.priors.year_effect(name, year, sd, context);
            let shocks = Shocks {
                fecundity: shock("z_f", (SIGMA_F, process.sigma_f)),
                young: shock("z_s", (SIGMA_S, process.sigma_s)),
            };
            let size = R::sum(animals.iter().copied());
            let rates = process.rates(size, &self.conditions[index], shocks);
            if index > 0 {
                let other = rates.young_natural + rates.young_ice;
                hunts.push(self.hunt(log_hunts[index], Some(other), context));
            }
            let pups = rates.pups(&animals, biology);
            let outcome = rates.advance(&animals, pups, hunts[index]);
            observer.surveys(context, year, pups, size + pups);
            observer.pregnancies(context, year, &rates.fecundity);
            observer.ages(context, year, &animals);
            observer.removals(context, year, outcome.killed);

            let share_dying = |hazard: R| hazard * outcome.young.years_at_risk / pups;
            let natural = share_dying(rates.young_natural);
            let ice = share_dying(rates.young_ice);
            let hunted = share_dying(hunts[index].young);
            let total = size + pups;
            series.push([
                ("total", total),
                ("pups", pups),
                ("fecundity", rates.logit_fecundity.logistic()),
                ("logit_fecundity", rates.logit_fecundity),
                ("young_survival", outcome.young.survivors / pups),
                ("young_deaths_natural", natural),
                ("young_deaths_ice", ice),
                ("young_deaths_hunted", hunted),
            ]);
            all_shocks.push(shocks);
            sizes.push(size);
            totals.push(total);
            animals = outcome.next;
        }
        if let [_, second, third, ..] = sizes[..] {
            context.report("n0_backcast", second * second / third / biology.abundance_unit);
        }
        for column in 0..series[0].len() {
            for (year, values) in self.inputs.years().zip(&series) {
                let (name, value) = values[column];
                context.report(format_args!("{name}[{year}]"), value);
            }
        }
        State { process, first, hunts, shocks: all_shocks, totals, next: animals }
    }

    fn source_name(&self, source: &str) -> Message {
        match source {
            "pup surveys" => say!(ages_pup_surveys),
            "total surveys" => say!(ages_total_surveys),
            "pregnancies" => say!(ages_pregnancies),
            "ages" => say!(ages_samples),
            "young removed" => say!(ages_young_removed),
            "older removed" => say!(ages_older_removed),
            _ => source.into(),
        }
    }

    fn start(&self) -> BTreeMap<String, f64> {
        start::values(&self.inputs, &self.priors)
    }
}
