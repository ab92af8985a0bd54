//! A stage-structured model of a toothed whale, with competing hazards from age, density, the
//! environment, birth and a past hunt (Tinker et al., CSAS Research Document 2023/047).

mod capacity;
mod future;
mod hunt;
mod inputs;
mod observe;
mod outlook;
mod process;
mod rates;
mod samples;
mod scenarios;
mod stable;
mod stages;
mod surveys;

use std::collections::BTreeMap;

use littoral_messages::{Error, Notes, Result, require};

use super::Priors;
use super::priors::{ANY, NOT_NEGATIVE, POSITIVE, PriorSet};
use crate::{Context, Datum, Distribution, Metric, Model, Real, Settings};
pub use capacity::Capacity;
pub use future::Outcome;
pub use inputs::{Constraints, History, Inputs, MaxGrowth, Options, RiseRatio};
use observe::Observer;
pub use outlook::Outlook;
use process::{Pressures, Process, age_weights};
pub use samples::SampleTable;
pub use scenarios::{Scenario, Simulation, YearEffects};
pub use stages::{Biology, Class};
pub use surveys::SurveyError;

/// The model.
#[derive(Clone, Debug)]
pub struct StageHazards {
    inputs: Inputs,
    priors: PriorSet,
}

/// One draw of the stock.
#[derive(Clone, Debug)]
pub struct State<R> {
    process: Process<R>,
    n_initial: R,
    calf_found: R,
    /// Of the year effects on the young, on every age, and on dystocia.
    sds: [R; 3],
    /// Those effects in each modern year.
    effects: Vec<[R; 3]>,
    totals: Vec<R>,
    /// In each year with a recorded catch.
    kills: Vec<R>,
    last: Vec<R>,
}

impl StageHazards {
    /// Every part of the model that has data needs its priors.
    pub fn new(mut inputs: Inputs, priors: &Priors, notes: &mut Notes) -> Result<Self> {
        let (mut set, samples) = (PriorSet::new(priors), &inputs.samples);
        let betas: Vec<_> =
            inputs.covariates.iter().map(|covariate| format!("beta_{}", covariate.name)).collect();
        let hunted = inputs.steps().any(|year| inputs.history.hunted(year));
        let grey_curve = !(samples.grey_shares.is_empty() && samples.grey_catch.is_empty())
            && inputs.biology.classes.iter().any(|class| class.grey.is_none());
        let extra_error = set.is_on("extra_survey_sd") && !inputs.surveys.is_empty();
        let parameters: [(&[&str], _, bool); 12] = [
            (&["n_initial", "phi"], POSITIVE, true),
            (&["n_start"], POSITIVE, set.has("n_start")),
            (
                &[
                    "gamma_0", "gamma_1", "gamma_2", "gamma_3", "gamma_z", "theta", "alpha", "eta",
                    "rho",
                ],
                ANY,
                true,
            ),
            (&["delta", "omega", "sigma_d", "sigma_a", "sigma_z"], NOT_NEGATIVE, true),
            (&betas.iter().map(String::as_str).collect::<Vec<_>>(), ANY, true),
            (&["gamma_h"], ANY, hunted),
            (&["sigma_h"], NOT_NEGATIVE, hunted),
            (
                &["psi_1"],
                POSITIVE,
                !samples.carcasses.is_empty()
                    || priors.get("psi_1").is_some_and(|prior| prior.fixed_value().is_some()),
            ),
            (&["psi_2"], (0.0, 1.0), !samples.grey_shares.is_empty()),
            (&["nu"], POSITIVE, !samples.grey_shares.is_empty()),
            (&["grey_age", "grey_scale"], POSITIVE, grey_curve),
            (&["extra_survey_sd"], NOT_NEGATIVE, extra_error),
        ];
        parameters
            .into_iter()
            .try_for_each(|(names, range, needed)| set.declare(names, range, needed, notes))?;
        set.finish(notes)?;
        require(
            inputs.constraints.rise_ratio.is_none() || (set.is_on("theta") && set.is_on("alpha")),
            "`rise_ratio` needs `theta` and `alpha` to be other than 0",
        )?;
        inputs.settle_surveys(extra_error, notes)?;
        let model = Self { inputs, priors: set };
        if model.inputs.surveys.is_empty() && model.needs_fit() {
            notes.warn("there are no surveys, so the size of the stock rests mostly on the priors");
        }
        let is_fixed = |name| model.priors.get(name).is_some_and(|own| own.fixed_value().is_some());
        if model.inputs.constraints.at_capacity_sd.is_some()
            && is_fixed("n_initial")
            && model.needs_fit()
        {
            notes.warn(
                "historical carrying capacity only repeats the fixed `n_initial`, whose error is \
                 missing from the interval of every capacity and level",
            );
        }
        Ok(model)
    }

    /// Its data.
    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    /// False if every parameter is fixed and there are no data.
    pub fn needs_fit(&self) -> bool {
        !(self.priors.all_fixed()
            && self.inputs.surveys.is_empty()
            && self.inputs.samples.is_empty())
    }

    /// The parameters, and the growth rate at `n_initial` before the rise in mortality.
    fn process<R: Real>(&self, n_initial: R, context: &mut Context<R>) -> (Process<R>, R) {
        let (biology, constraints) = (&self.inputs.biology, self.inputs.constraints);
        let summed = |name: &str| {
            self.priors
                .get(name)
                .map_or(0.0.into(), |prior| context.parameter(name, &prior.additive()))
        };
        let [gamma_0, gamma_1, gamma_2] = ["gamma_0", "gamma_1", "gamma_2"].map(summed);
        let mut value = |name: &str| self.priors.value(name, context);
        let [gamma_3, gamma_z, delta, omega] =
            ["gamma_3", "gamma_z", "delta", "omega"].map(&mut value);
        let [theta, alpha, eta, rho] = ["theta", "alpha", "eta", "rho"].map(&mut value);
        let weights = age_weights(biology, self.priors.is_on("delta").then_some(delta), omega);
        let mut process = Process {
            by_class: weights
                .into_iter()
                .map(|(early, late)| {
                    (gamma_0 + biology.log_hazard_offset + early * gamma_1 + late * gamma_2, early)
                })
                .collect(),
            betas: self
                .inputs
                .covariates
                .iter()
                .map(|covariate| value(&format!("beta_{}", covariate.name)))
                .collect(),
            male_ratio: gamma_3.exp(),
            log_dystocia: gamma_z + biology.log_hazard_offset,
            phi: 0.0.into(),
            theta,
            alpha,
            eta,
            rho,
        };
        let growth_at = |process: &Process<R>, animals: R| {
            process.rates(biology, process.pressures(biology, animals, 0.0, [])).growth_rate()
        };
        let growth = match constraints
            .at_capacity_sd
            .zip(self.priors.get("phi").filter(|prior| prior.fixed_value().is_none()))
        {
            // The constraint is a thin ridge in `phi`. Sampling the growth rate in its place is the same posterior.
            Some((sd, prior)) => {
                let growth = context.effect("capacity_z", 0.0.into(), 1.0.into()) * sd + 1.0;
                let ((density, slope), per_density) = (
                    process.density_for(biology, growth, Pressures::of_density(0.0.into())),
                    R::from(biology.abundance_unit) / n_initial,
                );
                process.phi =
                    context.solved("phi", prior, density * per_density, slope * per_density);
                growth
            }
            None => {
                process.phi = self.priors.value("phi", context);
                let growth = growth_at(&process, n_initial);
                constraints.at_capacity_sd.iter().for_each(|&sd| {
                    self.constrain(
                        context,
                        "at capacity",
                        1.0,
                        Distribution::Normal { mean: growth, sd: sd.into() },
                    )
                });
                growth
            }
        };
        if let Some(MaxGrowth { rate, sd, abundance }) = constraints.max_growth {
            let mean = context.report("max_growth_rate", growth_at(&process, abundance.into()));
            self.constrain(
                context,
                "max growth",
                rate,
                Distribution::Normal { mean, sd: sd.into() },
            );
        }
        (process, growth)
    }

    /// A belief enters as one more observation, so a simulation draws it anew from its own truth.
    fn constrain<R: Real>(
        &self,
        context: &mut Context<R>,
        group: &str,
        value: f64,
        distribution: Distribution<R>,
    ) {
        context.observe(
            Datum {
                group,
                compared: false,
                ..Datum::new("constraints", *self.inputs.years.start(), &[value])
            },
            distribution,
        );
    }

    /// The hunt's hazard, before each class's weight.
    fn harvest<R: Real>(
        &self,
        year: i16,
        [gamma_h, sigma_h]: [R; 2],
        context: &mut Context<R>,
    ) -> R {
        let mean = gamma_h + self.inputs.biology.log_hazard_offset;
        if !self.inputs.history.hunted(year) {
            0.0.into()
        } else if self.inputs.samples.catches.contains_key(&year) && self.priors.is_on("sigma_h") {
            // A known catch says much about its year, so that year's hazard is sampled as it is.
            context.effect(format_args!("log_harvest[{year}]"), mean, sigma_h).exp()
        } else {
            (mean + self.priors.year_effect("z_h", year, ("sigma_h", sigma_h), context)).exp()
        }
    }
}

impl Model for StageHazards {
    type State<R> = State<R>;

    fn run<R: Real>(&self, context: &mut Context<R>) -> State<R> {
        let (inputs, biology, priors) = (&self.inputs, &self.inputs.biology, &self.priors);
        let n_initial = priors.value("n_initial", context);
        let n_start =
            if priors.has("n_start") { priors.value("n_start", context) } else { n_initial };
        let (process, growth) = self.process(n_initial, context);
        let (sds, hunt) = (
            ["sigma_d", "sigma_a", "sigma_z"].map(|name| priors.value(name, context)),
            ["gamma_h", "sigma_h"].map(|name| priors.value(name, context)),
        );
        let observer = Observer::new(self, context);

        let shares = process
            .rates(biology, process.pressures(biology, n_initial, 0.0, []))
            .stable_shares(growth);
        let mut stocks = vec![shares.into_iter().map(|share| share * n_start).collect::<Vec<_>>()];
        let (mut totals, mut deaths, mut effects, mut vital) =
            (vec![n_start], Vec::new(), Vec::new(), Vec::new());
        for (index, year) in inputs.steps().enumerate() {
            let mut on = process.pressures(
                biology,
                totals[index],
                inputs.history.modern(year),
                inputs.covariates_in(year),
            );
            on.harvest = self.harvest(year, hunt, context);
            if inputs.modern_years().contains(&year) {
                let names = [("z_d", "sigma_d"), ("z_a", "sigma_a"), ("z_z", "sigma_z")];
                effects.push(std::array::from_fn(|i| {
                    priors.year_effect(names[i].0, year, (names[i].1, sds[i]), context)
                }));
                on = on.with_effects(effects[effects.len() - 1]);
            }
            let rates = process.rates(biology, on);
            let growth = if inputs.options.realised_growth && index > 0 {
                totals[index] / totals[index - 1]
            } else {
                1.0.into()
            };
            deaths.push((rates.deaths(&stocks[index]), on.harvest));
            stocks.push(rates.advance(&stocks[index], growth));
            totals.push(R::sum(stocks[index + 1].iter().copied()));
            context.expect_positive(totals[index + 1] - 1.0, || {
                Error::new(
                    format!("no prior draw survives: the last one tried dies out in {year}"),
                    "check the catches, or allow a larger `n_initial`",
                )
            });
            vital.push([
                rates.survival[0],
                rates.survival[biology.split().0.len()],
                rates.conception,
            ]);
        }
        let kills = observer.observe(inputs, &stocks, &deaths, context);
        if let Some(RiseRatio { value, rate }) = inputs.constraints.rise_ratio {
            let animals = totals[(inputs.history.modern_from - inputs.years.start()) as usize];
            let mean = context.report(
                "rise_ratio",
                process.alpha
                    / ((process.theta.exp() - 1.0) * process.phi * animals
                        / biology.abundance_unit),
            );
            self.constrain(
                context,
                "rise ratio",
                value,
                Distribution::Gamma { mean, variance: mean / rate },
            );
        }

        inputs
            .years()
            .zip(&totals)
            .for_each(|(year, &total)| _ = context.report(format_args!("n[{year}]"), total));
        for (column, name) in
            ["calf_survival", "adult_survival", "conception"].into_iter().enumerate()
        {
            for (year, values) in
                inputs.steps().zip(&vital).filter(|(year, _)| inputs.modern_years().contains(year))
            {
                context.report(format_args!("{name}[{year}]"), values[column]);
            }
        }
        State {
            process,
            n_initial,
            calf_found: observer.calf_found,
            sds,
            effects,
            totals,
            kills,
            last: stocks.pop().unwrap_or_default(),
        }
    }

    fn settings(&self) -> Settings {
        Settings { target_accept: 0.85, metric: Metric::Dense, ..Settings::default() }
    }

    /// A long-lived animal that can grow: most draws from wide priors on log hazards cannot.
    fn start(&self) -> BTreeMap<String, f64> {
        let above_floor = |hazard: f64| hazard.ln() - self.inputs.biology.log_hazard_offset;
        let (calf, adult, oldest) = (0.5f64, 0.002f64, 0.1f64);
        let plain = [
            ("gamma_0", above_floor(adult)),
            ("gamma_1", (calf / adult).ln()),
            ("gamma_2", (oldest / adult).ln()),
            ("gamma_3", 0.0),
            ("gamma_z", above_floor(0.01)),
            ("gamma_h", above_floor(0.01)),
            ("delta", 0.3),
            ("omega", 0.1),
            ("theta", 0.2),
            ("alpha", 0.1),
            ("sigma_d", 0.3),
            ("sigma_a", 0.3),
            ("sigma_z", 0.3),
            ("sigma_h", 1.0),
            ("psi_1", 0.2),
            ("psi_2", 0.8),
            ("nu", 20.0),
            ("extra_survey_sd", 0.2),
        ];
        let mut values: BTreeMap<_, _> =
            plain.into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
        values.extend(
            self.inputs
                .covariates
                .iter()
                .map(|covariate| (format!("beta_{}", covariate.name), 0.0)),
        );
        values
    }
}
