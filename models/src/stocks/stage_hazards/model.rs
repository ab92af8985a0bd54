//! The parameters and the whole history, with the equation numbers of Tinker et al.

use std::collections::BTreeMap;

use littoral_messages::{Message, Notes, Result, ensure, error, warn};

use super::inputs::{Inputs, MaxGrowth, RiseRatio};
use super::observe::{Greyness, Observer, Step, data_label};
use super::parameters::*;
use super::process::{AgeEffect, AgeWeights, Effects, Pressures, Process, age_weights};
use crate::stocks::priors::{Parameter, PriorSet, Priors};
use crate::{Context, Datum, Distribution, Model, Real};

/// The model.
#[derive(Clone, Debug)]
pub struct StageHazards {
    pub(super) inputs: Inputs,
    pub(super) priors: PriorSet,
}

/// One draw of the stock.
#[derive(Clone, Debug)]
pub struct State<R> {
    pub(super) process: Process<R>,
    pub(super) n_initial: R,
    pub(super) calf_found: R,
    pub(super) greyness: Greyness<R>,
    /// Of the year effects.
    pub(super) sds: Effects<R>,
    /// In each modern year.
    pub(super) effects: Vec<Effects<R>>,
    pub(super) totals: Vec<R>,
    /// In each year with a recorded catch.
    pub(super) kills: Vec<R>,
    /// The hunt's hazard in each step.
    pub(super) harvests: Vec<R>,
    pub(super) first: Vec<R>,
    pub(super) last: Vec<R>,
}

/// What is reported of each [`Step`].
pub(super) const VITAL_RATES: [&str; 3] = ["calf_survival", "adult_survival", "conception"];

impl StageHazards {
    /// Every part of the model that has data needs its priors.
    pub fn new(mut inputs: Inputs, priors: &Priors, notes: &mut Notes) -> Result<Self> {
        let mut set = PriorSet::new(priors);
        let samples = &inputs.samples;
        let betas: Vec<_> = inputs.betas().collect();
        let hunted = inputs.steps().any(|year| inputs.history.hunted(year));
        let grey_curve = !(samples.grey_shares.is_empty() && samples.grey_catch.is_empty())
            && inputs.biology.classes.iter().any(|class| class.grey.is_none());
        let extra_error = set.is_on(EXTRA_SURVEY_SD) && !inputs.surveys.is_empty();
        let calves_found = !samples.carcasses.is_empty()
            || priors.get(PSI_1.name()).is_some_and(|prior| prior.fixed_value().is_some());
        let groups: [(&[&Parameter], bool); 10] = [
            (&[N_INITIAL, PHI], true),
            (&[N_START], set.has(N_START)),
            (&[GAMMA_0, GAMMA_1, GAMMA_2, GAMMA_3, GAMMA_Z, THETA, ALPHA, ETA, RHO], true),
            (&[DELTA, OMEGA, SIGMA_D, SIGMA_A, SIGMA_Z], true),
            (&betas.iter().collect::<Vec<_>>(), true),
            (&[GAMMA_H, SIGMA_H], hunted),
            (&[PSI_1], calves_found),
            (&[PSI_2, NU], !samples.grey_shares.is_empty()),
            (&[GREY_AGE, GREY_SCALE], grey_curve),
            (&[EXTRA_SURVEY_SD], extra_error),
        ];
        set.take(&groups, notes)?;
        let has_rise = set.is_on(THETA) && set.is_on(ALPHA);
        ensure!(inputs.constraints.rise_ratio.is_none() || has_rise, stages_rise_ratio_off)?;
        inputs.settle_surveys(extra_error, notes)?;
        super::scale::check(&inputs, &set, notes);
        let model = Self { inputs, priors: set };
        if model.inputs.surveys.is_empty() && model.needs_fit() {
            warn!(notes, size_from_priors);
        }
        let is_fixed = model.priors.get(N_INITIAL).is_some_and(|own| own.fixed_value().is_some());
        if model.inputs.constraints.at_capacity_sd.is_some() && is_fixed && model.needs_fit() {
            warn!(notes, stages_capacity_fixed);
        }
        Ok(model)
    }

    /// Its data.
    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    /// False if every parameter is fixed and there are no data.
    pub fn needs_fit(&self) -> bool {
        let has_no_data = self.inputs.surveys.is_empty() && self.inputs.samples.is_empty();
        !(self.priors.all_fixed() && has_no_data)
    }

    /// The parameters, and the growth rate at `n_initial` before the rise in mortality.
    fn process<R: Real>(&self, n_initial: R, context: &mut Context<R>) -> (Process<R>, R) {
        let biology = &self.inputs.biology;
        let constraints = self.inputs.constraints;
        let mut summed = |parameter: &Parameter| {
            let prior = self.priors.get(parameter);
            prior.map_or(0.0.into(), |prior| context.parameter(parameter.name(), &prior.additive()))
        };
        let gamma_0 = summed(GAMMA_0);
        let gamma_1 = summed(GAMMA_1);
        let gamma_2 = summed(GAMMA_2);
        let mut value = |parameter: &Parameter| self.priors.value(parameter, context);
        let gamma_3 = value(GAMMA_3);
        let gamma_z = value(GAMMA_Z);
        let delta = value(DELTA);
        let omega = value(OMEGA);
        let theta = value(THETA);
        let alpha = value(ALPHA);
        let eta = value(ETA);
        let rho = value(RHO);
        let weights = age_weights(biology, self.priors.is_on(DELTA).then_some(delta), omega);
        let age_effect = |AgeWeights { early_life, old_age }| AgeEffect {
            baseline_log_hazard: gamma_0
                + biology.log_hazard_offset
                + early_life * gamma_1
                + old_age * gamma_2,
            crowding_weight: early_life,
            old_age_weight: old_age,
        };
        let mut process = Process {
            by_class: weights.into_iter().map(age_effect).collect(),
            betas: self.inputs.betas().map(|beta| value(&beta)).collect(),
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
        let free_phi = self.priors.get(PHI).filter(|prior| prior.fixed_value().is_none());
        // Eq. 22.
        let growth = match constraints.at_capacity_sd.zip(free_phi) {
            // It is a thin ridge in `phi`. Sampling the growth rate instead gives the same posterior.
            Some((sd, prior)) => {
                let growth = context.effect("capacity_z", 0.0.into(), 1.0.into()) * sd + 1.0;
                let (density, slope) =
                    process.density_for(biology, growth, Pressures::of_density(0.0.into()));
                let per_density = R::from(biology.abundance_unit) / n_initial;
                process.phi =
                    context.solved(PHI.name(), prior, density * per_density, slope * per_density);
                growth
            }
            None => {
                process.phi = self.priors.value(PHI, context);
                let growth = growth_at(&process, n_initial);
                if let Some(sd) = constraints.at_capacity_sd {
                    let belief = Distribution::Normal { mean: growth, sd: sd.into() };
                    self.constrain(context, "at capacity", 1.0, belief);
                }
                growth
            }
        };
        // Eq. 23.
        if let Some(MaxGrowth { rate, sd, abundance }) = constraints.max_growth {
            let mean = context.report("max_growth_rate", growth_at(&process, abundance.into()));
            let belief = Distribution::Normal { mean, sd: sd.into() };
            self.constrain(context, "max growth", rate, belief);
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
        let values = [value];
        let datum = Datum::new("constraints", *self.inputs.years.start(), &values);
        context.observe(datum.in_group(group).not_compared(), distribution);
    }

    /// The hunt's hazard, before each class's weight (eq. 4).
    fn harvest<R: Real>(&self, year: i16, gamma_h: R, sigma_h: R, context: &mut Context<R>) -> R {
        let mean = gamma_h + self.inputs.biology.log_hazard_offset;
        if !self.inputs.history.hunted(year) {
            0.0.into()
        } else if self.inputs.samples.catches.contains_key(&year) && self.priors.is_on(SIGMA_H) {
            // A known catch says much about its year, so that year's hazard is sampled as it is.
            context.effect(format_args!("log_harvest[{year}]"), mean, sigma_h).exp()
        } else {
            (mean + self.priors.year_effect("z_h", year, (SIGMA_H, sigma_h), context)).exp()
        }
    }
}

impl Model for StageHazards {
    type State<R> = State<R>;

    fn run<R: Real>(&self, context: &mut Context<R>) -> State<R> {
        let Self { inputs, priors } = self;
        let biology = &inputs.biology;
        let n_initial = priors.value(N_INITIAL, context);
        let n_start = if priors.has(N_START) { priors.value(N_START, context) } else { n_initial };
        let (process, growth) = self.process(n_initial, context);
        let sds = Effects {
            young: priors.value(SIGMA_D, context),
            baseline: priors.value(SIGMA_A, context),
            dystocia: priors.value(SIGMA_Z, context),
        };
        let gamma_h = priors.value(GAMMA_H, context);
        let sigma_h = priors.value(SIGMA_H, context);
        let observer = Observer::new(inputs, priors, context);

        let at_first = process.rates(biology, process.pressures(biology, n_initial, 0.0, []));
        let shares = at_first.stable_shares(growth);
        let mut stocks = vec![shares.into_iter().map(|share| share * n_start).collect::<Vec<_>>()];
        let mut totals = vec![n_start];
        let mut steps = Vec::new();
        let mut effects = Vec::new();

        for (index, year) in inputs.steps().enumerate() {
            let chi = inputs.history.modern(year);
            let mut on = process.pressures(biology, totals[index], chi, inputs.covariates_in(year));
            on.harvest = self.harvest(year, gamma_h, sigma_h, context);
            if inputs.modern_years().contains(&year) {
                let own = Effects {
                    young: priors.year_effect("z_d", year, (SIGMA_D, sds.young), context),
                    baseline: priors.year_effect("z_a", year, (SIGMA_A, sds.baseline), context),
                    dystocia: priors.year_effect("z_z", year, (SIGMA_Z, sds.dystocia), context),
                };
                effects.push(own);
                on = on.with_effects(own);
            }
            let rates = process.rates(biology, on);
            let growth = inputs.recent_growth(&totals, index);
            let deaths = rates.deaths(&stocks[index]);
            steps.push(Step { deaths, harvest: on.harvest, vital_rates: rates.vital() });
            stocks.push(rates.advance(&stocks[index], growth));
            totals.push(R::sum(stocks[index + 1].iter().copied()));
            context.expect_positive(totals[index + 1] - 1.0, || error!(stages_dies_out, year));
        }
        let kills = observer.observe(inputs, &stocks, &steps, context);
        // Eq. 24.
        if let Some(RiseRatio { value, rate }) = inputs.constraints.rise_ratio {
            let animals = totals[(inputs.history.modern_from - inputs.years.start()) as usize];
            let with_density =
                (process.theta.exp() - 1.0) * process.phi * animals / biology.abundance_unit;
            let mean = context.report("rise_ratio", process.alpha / with_density);
            let belief = Distribution::Gamma { mean, variance: mean / rate };
            self.constrain(context, "rise ratio", value, belief);
        }

        for (year, &total) in inputs.years().zip(&totals) {
            context.report(format_args!("n[{year}]"), total);
        }
        let modern =
            inputs.steps().zip(&steps).filter(|(year, _)| inputs.modern_years().contains(year));
        for (column, name) in VITAL_RATES.into_iter().enumerate() {
            for (year, step) in modern.clone() {
                context.report(format_args!("{name}[{year}]"), step.vital_rates[column]);
            }
        }
        let Observer { calf_found, greyness, .. } = observer;
        let harvests = steps.iter().map(|step| step.harvest).collect();
        let first = stocks[0].clone();
        let last = stocks.pop().unwrap_or_default();
        State {
            process,
            n_initial,
            calf_found,
            greyness,
            sds,
            effects,
            totals,
            kills,
            harvests,
            first,
            last,
        }
    }

    fn source_name(&self, source: &str) -> Message {
        data_label(source, "")
    }

    /// A long-lived animal that can grow: most draws from wide priors on log hazards cannot.
    fn start(&self) -> BTreeMap<String, f64> {
        let above_floor = |hazard: f64| hazard.ln() - self.inputs.biology.log_hazard_offset;
        let calf = 0.5f64;
        let adult = 0.002f64;
        let oldest = 0.1f64;
        let plain = [
            (GAMMA_0, above_floor(adult)),
            (GAMMA_1, (calf / adult).ln()),
            (GAMMA_2, (oldest / adult).ln()),
            (GAMMA_3, 0.0),
            (GAMMA_Z, above_floor(0.01)),
            (GAMMA_H, above_floor(0.01)),
            (DELTA, 0.3),
            (OMEGA, 0.1),
            (THETA, 0.2),
            (ALPHA, 0.1),
            (SIGMA_D, 0.3),
            (SIGMA_A, 0.3),
            (SIGMA_Z, 0.3),
            (SIGMA_H, 1.0),
            (PSI_1, 0.2),
            (PSI_2, 0.8),
            (NU, 20.0),
            (EXTRA_SURVEY_SD, 0.2),
        ];
        let betas = self.inputs.betas().map(|beta| (beta.name().to_owned(), 0.0));
        let plain = plain.map(|(parameter, value)| (parameter.name().to_owned(), value));
        betas.chain(plain).collect()
    }
}
