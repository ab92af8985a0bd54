//! An age-structured model of a seal that pups on ice, with competing hazards from age, density,
//! climate, ice and hunting (Tinker, Stenson, Mosnier and Hammill 2023).

mod advice;
mod environment;
mod future;
mod inputs;
mod process;
mod rates;
mod removals;
mod samples;
mod start;
mod surveys;

use std::collections::BTreeMap;

use littoral_messages::{Notes, Result};

use super::Priors;
use super::priors::{ANY, NOT_NEGATIVE, POSITIVE, PriorSet};
use crate::{Context, Datum, Distribution, Model, Real, Settings};
pub use advice::Outlook;
pub use environment::{Environment, Simulation};
pub use future::{Future, Harvest};
pub use inputs::{Herd, Inputs, Options, SurveyError, SurveyVariance};
pub use process::Biology;
use process::{Conditions, Crowding, Hunt, Process, Rates};
pub use removals::{RemovalTable, Removals, Share, Source};
pub use samples::Pregnancies;
use surveys::SurveyErrors;

/// The model.
#[derive(Clone, Debug)]
pub struct AgeHazards {
    inputs: Inputs,
    conditions: Vec<Conditions>,
    priors: PriorSet,
}

/// One draw of the stock.
#[derive(Clone, Debug)]
pub struct State<R> {
    process: Process<R>,
    first: Vec<R>,
    hunts: Vec<Hunt<R>>,
    /// With pups, in each year.
    totals: Vec<R>,
    /// The animals of the year after the last.
    next: Vec<R>,
}

/// The parameters of the samples' spread.
struct Errors<R> {
    tau: R,
    eta: Option<R>,
}

impl AgeHazards {
    /// Every part of the model that has data needs its priors.
    pub fn new(mut inputs: Inputs, priors: &Priors, notes: &mut Notes) -> Result<Self> {
        inputs.check_surveys(notes)?;
        let conditions = inputs.conditions(notes)?;
        let mut set = PriorSet::new(priors);
        let [crowds_f, crowds_s, nu, eta] =
            ["phi_f", "phi_s", "nu", "eta"].map(|name| set.is_on(name));
        let intercepts: Vec<_> =
            inputs.herds.iter().map(|herd| format!("psi1_{}", herd.name)).collect();
        let surveyed = !(inputs.pup_surveys.is_empty() && inputs.total_surveys.is_empty());
        let parameters: [(&[&str], _, bool); 14] = [
            (&["n_start"], POSITIVE, true),
            (&["beta1", "beta2", "alpha0", "alpha1", "alpha2"], ANY, true),
            (&["phi_f", "phi_s", "sigma_f", "sigma_s"], NOT_NEGATIVE, true),
            (&["theta_f"], POSITIVE, crowds_f),
            (&["theta_s"], POSITIVE, crowds_s),
            (&["zeta"], ANY, crowds_s),
            (&["delta_f", "delta_s"], ANY, inputs.climate.is_some()),
            (&intercepts.iter().map(String::as_str).collect::<Vec<_>>(), ANY, true),
            (&["psi2"], ANY, !inputs.herds.is_empty() && !inputs.options.ice_slope_is_psi1),
            (&["gamma_h0_mean", "gamma_ha_mean"], ANY, inputs.removals.is_some()),
            (&["sigma_h"], POSITIVE, inputs.removals.is_some()),
            (&["tau"], POSITIVE, !inputs.ages.is_empty()),
            (&["nu"], ANY, nu && surveyed),
            (&["eta"], POSITIVE, eta && !inputs.pregnancies.is_empty()),
        ];
        parameters
            .into_iter()
            .try_for_each(|(names, range, needed)| set.declare(names, range, needed, notes))?;
        set.finish(notes)?;
        inputs.check_removals(
            set.get("n_start").map_or(0.0, |prior| prior.quantile(0.999))
                * inputs.biology.abundance_unit,
        )?;
        if !surveyed {
            notes.warn("there are no surveys, so the size of the stock rests mostly on the priors");
        }
        Ok(Self { inputs, conditions, priors: set })
    }

    /// Its data.
    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    fn process<R: Real>(&self, context: &mut Context<R>) -> Process<R> {
        let [crowding_f, crowding_s] =
            [["phi_f", "theta_f"], ["phi_s", "theta_s"]].map(|[phi, theta]| {
                // The data fix `(phi N)^theta` at the usual abundance, which is a curve in `phi` and `theta`.
                let theta = self.priors.is_on(phi).then(|| self.priors.value(theta, context))?;
                Some(Crowding {
                    phi: self.priors.value_about(
                        phi,
                        1.0 / start::usual_density(self),
                        R::from(1.0) / theta,
                        context,
                    ),
                    theta,
                })
            });
        let mut value = |name: &str| self.priors.value(name, context);
        let [beta1, beta2, delta_f, sigma_f] =
            ["beta1", "beta2", "delta_f", "sigma_f"].map(&mut value);
        let alpha = ["alpha0", "alpha1", "alpha2"].map(&mut value);
        let [delta_s, sigma_s, zeta] = ["delta_s", "sigma_s", "zeta"].map(&mut value);
        let intercepts: Vec<_> =
            self.inputs.herds.iter().map(|herd| value(&format!("psi1_{}", herd.name))).collect();
        let (psi2, biology) = (value("psi2"), self.inputs.biology);
        Process {
            crowding_f,
            crowding_s,
            ice: intercepts
                .into_iter()
                .map(|psi1| (psi1, if self.inputs.options.ice_slope_is_psi1 { psi1 } else { psi2 }))
                .collect(),
            by_age: biology.by_age(alpha, zeta),
            biology,
            beta1,
            beta2,
            delta_f,
            sigma_f,
            delta_s,
            sigma_s,
        }
    }

    /// Each year's hunting hazards. In a year with no animal reported there is none.
    fn hunts<R: Real>(&self, context: &mut Context<R>) -> Vec<Hunt<R>> {
        let [young, older, sd] = ["gamma_h0_mean", "gamma_ha_mean", "sigma_h"]
            .map(|name| self.priors.value(name, context));
        let of_year = |(index, year): (usize, i16)| {
            let reported =
                self.inputs.removals.as_ref().map_or([0.0; 2], |removals| removals.reported[index]);
            let mut hazard = |name: &str, mean: R, reported: f64| match reported {
                0.0 => 0.0.into(),
                _ => self.inputs.biology.hazard(context.effect(
                    format_args!("{name}[{year}]"),
                    mean,
                    sd,
                )),
            };
            Hunt {
                young: hazard("gamma_h0", young, reported[0]),
                older: hazard("gamma_ha", older, reported[1]),
            }
        };
        self.inputs.years().enumerate().map(of_year).collect()
    }

    fn observe_samples<R: Real>(
        &self,
        context: &mut Context<R>,
        year: i16,
        animals: &[R],
        rates: &Rates<R>,
        errors: &Errors<R>,
    ) {
        for sample in self.inputs.pregnancies.iter().filter(|sample| sample.year == year) {
            let (trials, chance) = (sample.examined, rates.fecundity[sample.age - 1]);
            let clumped = |eta: R| Distribution::BetaBinomial {
                trials,
                chance,
                precision: R::from(1.0) / eta,
            };
            let (group, values) = (format!("age {}", sample.age), [sample.pregnant]);
            context.observe(
                Datum { group: &group, ..Datum::new("pregnancies", year, &values) },
                errors.eta.map_or(Distribution::Binomial { trials, chance }, clumped),
            );
        }
        if let Some(counts) = self.inputs.ages.get(&year) {
            let weights = animals[animals.len() - counts.len()..].to_vec();
            let distribution = Distribution::DirichletMultinomial {
                total: counts.iter().sum(),
                weights,
                precision: errors.tau,
            };
            context.observe(
                Datum { compared: false, ..Datum::new("ages", year, counts) },
                distribution,
            );
        }
    }

    fn observe_removals<R: Real>(
        &self,
        context: &mut Context<R>,
        (index, year): (usize, i16),
        killed: Hunt<R>,
    ) {
        let Some(removals) = &self.inputs.removals else { return };
        for (group, (source, killed)) in
            [("young removed", killed.young), ("older removed", killed.older)]
                .into_iter()
                .enumerate()
        {
            let reported = [removals.reported[index][group]];
            if reported[0] > 0.0 {
                let mean = killed * (reported[0] / removals.killed[index][group]);
                context.observe(
                    Datum { compared: false, ..Datum::new(source, year, &reported) },
                    Distribution::Normal { mean, sd: mean * removals.cv },
                );
            }
        }
    }
}

impl Model for AgeHazards {
    type State<R> = State<R>;

    fn run<R: Real>(&self, context: &mut Context<R>) -> State<R> {
        let (biology, priors) = (&self.inputs.biology, &self.priors);
        let n_start = priors.value("n_start", context) * biology.abundance_unit;
        let (process, hunts) = (self.process(context), self.hunts(context));
        let [tau, nu, eta] = ["tau", "nu", "eta"].map(|name| priors.value(name, context));
        let errors = Errors { tau, eta: priors.get("eta").map(|_| eta) };
        let surveys = SurveyErrors::new(&self.inputs, nu, context);
        let first: Vec<_> = match &self.inputs.starting_ages {
            Some(shares) => shares.iter().map(|&share| n_start * share).collect(),
            None => {
                let rates = process.rates(n_start, &self.conditions[0], [0.0.into(); 2]);
                rates.stable(hunts[0], biology).1.into_iter().map(|share| n_start * share).collect()
            }
        };

        let (mut animals, mut sizes, mut series) = (first.clone(), Vec::new(), Vec::new());
        for (index, year) in self.inputs.years().enumerate() {
            let shocks =
                [("z_f", ("sigma_f", process.sigma_f)), ("z_s", ("sigma_s", process.sigma_s))]
                    .map(|(name, sd)| priors.year_effect(name, year, sd, context));
            let size = R::sum(animals.iter().copied());
            let rates = process.rates(size, &self.conditions[index], shocks);
            let pups = rates.pups(&animals, biology);
            let outcome = rates.advance(&animals, pups, hunts[index]);
            surveys.observe(context, year, [pups, size + pups]);
            self.observe_samples(context, year, &animals, &rates, &errors);
            self.observe_removals(context, (index, year), outcome.killed);
            let [natural, ice, hunted] = [rates.young_natural, rates.young_ice, hunts[index].young]
                .map(|hazard| hazard * outcome.young.years_at_risk / pups);
            series.push([
                size + pups,
                pups,
                rates.logit_fecundity.logistic(),
                rates.logit_fecundity,
                outcome.young.survivors / pups,
                natural,
                ice,
                hunted,
            ]);
            sizes.push(size);
            animals = outcome.next;
        }
        if let [_, second, third, ..] = sizes[..] {
            context.report("n0_backcast", second * second / third / biology.abundance_unit);
        }
        let names = [
            "total",
            "pups",
            "fecundity",
            "logit_fecundity",
            "young_survival",
            "young_deaths_natural",
            "young_deaths_ice",
            "young_deaths_hunted",
        ];
        for (column, name) in names.into_iter().enumerate() {
            for (year, values) in self.inputs.years().zip(&series) {
                context.report(format_args!("{name}[{year}]"), values[column]);
            }
        }
        State {
            process,
            first,
            hunts,
            totals: series.iter().map(|values| values[0]).collect(),
            next: animals,
        }
    }

    fn settings(&self) -> Settings {
        Settings { target_accept: 0.88, ..Settings::default() }
    }

    fn start(&self) -> BTreeMap<String, f64> {
        start::values(self)
    }
}
