//! Carrying capacity and projections, from a fit or from fixed values.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_messages::{Result, require};
use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;
use serde::Deserialize;

use super::process::Pressures;
use super::{StageHazards, State};
use crate::inference::{random_stream, state_at};
use crate::stocks::hazards::named;
use crate::stocks::projection::{bands, share};
use crate::{Band, Posterior, Projection};

/// Curves against density use at most this many evenly spaced draws.
const CURVE_DRAWS: usize = 400;

/// Where future year effects come from.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum YearEffects {
    /// One past year's, all together with its covariates.
    Resample,
    /// Each from a past year of its own.
    ResampleApart,
    /// Their fitted normal distributions.
    Normal,
    /// There are none.
    None,
}

/// How futures are simulated.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Simulation {
    /// The years ahead.
    pub years: u16,
    /// The runs of each scenario.
    pub runs: usize,
    /// The first and last of the past years that the future is like; by default all modern ones.
    pub like: Option<[i16; 2]>,
    /// By default resampled from a fit, and normal from fixed values.
    pub year_effects: Option<YearEffects>,
    /// Covariates held at these values, in standard deviations, in place of past years'.
    pub covariates: BTreeMap<String, f64>,
    /// Start from this many animals in the stable stages, in place of the last year's.
    pub start: Option<f64>,
    /// The years over which the rate of increase is measured; by default all.
    pub generation_years: Option<u16>,
    /// A rate of increase beyond this, either way, counts as a trend.
    pub trend: f64,
    /// With this many adult females or fewer, the stock is as good as extinct.
    pub quasi_extinction: f64,
}

impl Default for Simulation {
    fn default() -> Self {
        Self {
            years: 100,
            runs: 10_000,
            like: None,
            year_effects: None,
            covariates: BTreeMap::new(),
            start: None,
            generation_years: None,
            trend: 0.01,
            quasi_extinction: 50.0,
        }
    }
}

/// A change to the future.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Scenario {
    /// Its name.
    pub name: String,
    /// What it stands for.
    pub description: Option<String>,
    /// Factors on `baseline_hazard`, `dystocia_hazard` and `conception`.
    #[serde(default)]
    pub multiply: BTreeMap<String, f64>,
    /// How far each covariate has steadily risen by the last year, in its own units.
    #[serde(default)]
    pub rise: BTreeMap<String, f64>,
}

/// What came of a scenario.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// Abundance in each year.
    pub projection: Projection,
    /// The mean of each run's lowest abundance.
    pub minimum_mean: f64,
    /// The share of runs that end above each level.
    pub above: Vec<f64>,
    /// The share that end quasi-extinct.
    pub quasi_extinct: f64,
    /// The mean yearly rate of increase over a generation.
    pub rate_mean: f64,
    /// The share of runs in which that is a rising trend.
    pub rising: f64,
    /// The share in which it is a falling one.
    pub falling: f64,
}

/// A stock, draw by draw, and how its future is simulated.
#[derive(Debug)]
pub struct Outlook<'a> {
    model: &'a StageHazards,
    states: Vec<State<f64>>,
    simulation: &'a Simulation,
    year_effects: YearEffects,
    /// The past years that the future is like: each one's place among the modern years, and its covariates.
    like: Vec<(usize, Vec<f64>)>,
    seed: u64,
}

impl StageHazards {
    /// With no posterior, every parameter must be fixed.
    pub fn outlook<'a>(
        &'a self,
        posterior: Option<&Posterior>,
        simulation: &'a Simulation,
        seed: u64,
    ) -> Result<Outlook<'a>> {
        let like = self.years_like(simulation, simulation.like.map(|[from, to]| from..=to))?;
        let states = posterior.map_or_else(
            || state_at(self, &BTreeMap::new()).map(|state| vec![state]),
            |posterior| posterior.states(self),
        )?;
        let year_effects = simulation.year_effects.unwrap_or(if posterior.is_some() {
            YearEffects::Resample
        } else {
            YearEffects::Normal
        });
        require(
            posterior.is_some() || matches!(year_effects, YearEffects::Normal | YearEffects::None),
            "with no fit there are no year effects to resample",
        )?;
        Ok(Outlook { model: self, states, simulation, year_effects, like, seed })
    }

    /// Checks a simulation and its scenarios, before any time is spent on a fit.
    pub fn check(&self, simulation: &Simulation, scenarios: &[Scenario]) -> Result<()> {
        self.years_like(simulation, simulation.like.map(|[from, to]| from..=to))?;
        scenarios.iter().try_for_each(|scenario| self.changes(scenario).map(drop))
    }

    fn years_like(
        &self,
        simulation: &Simulation,
        period: Option<RangeInclusive<i16>>,
    ) -> Result<Vec<(usize, Vec<f64>)>> {
        let s = simulation;
        require(
            (1..=500).contains(&s.years) && (1..=200_000).contains(&s.runs),
            "`years` must be from 1 to 500, and `runs` from 1 to 200,000",
        )?;
        require(
            s.generation_years.is_none_or(|years| (1..=s.years).contains(&years)),
            "`generation_years` must be from 1 to `years`",
        )?;
        require(
            s.start.is_none_or(|start| start > 0.0 && start.is_finite()),
            "`start` must be above 0",
        )?;
        require(s.quasi_extinction >= 0.0, "`quasi_extinction` must be zero or more")?;
        let (modern, held) = (
            self.inputs.modern_years(),
            named(&s.covariates, "covariate", &self.inputs.covariate_names())?,
        );
        let period = period.unwrap_or(modern.clone());
        require(
            !period.is_empty() && modern.contains(period.start()) && modern.contains(period.end()),
            "the past years must be among the model's, from `modern_from`",
        )?;
        let of_year = |year: i16| {
            (
                (year - modern.start()) as usize,
                self.inputs
                    .covariates_in(year)
                    .zip(&held)
                    .map(|(seen, held)| held.unwrap_or(seen))
                    .collect(),
            )
        };
        Ok(period.map(of_year).collect())
    }

    /// The three factors, and each covariate's rise in standard deviations.
    fn changes(&self, scenario: &Scenario) -> Result<([f64; 3], Vec<f64>)> {
        let locate =
            |error: littoral_messages::Error| error.at(format!("scenario `{}`", scenario.name));
        let factors = named(
            &scenario.multiply,
            "rate",
            &["baseline_hazard", "dystocia_hazard", "conception"],
        )
        .map_err(locate)?;
        let factors: [f64; 3] = std::array::from_fn(|index| factors[index].unwrap_or(1.0));
        require(
            factors.iter().all(|factor| *factor >= 0.0) && factors[2] <= 1.0,
            "a factor must be 0 or more, and that on `conception` at most 1",
        )
        .map_err(locate)?;
        let rises =
            named(&scenario.rise, "covariate", &self.inputs.covariate_names()).map_err(locate)?;
        Ok((
            factors,
            rises
                .iter()
                .zip(&self.inputs.covariates)
                .map(|(rise, covariate)| rise.unwrap_or(0.0) / covariate.sd)
                .collect(),
        ))
    }
}

fn mean_covariates(years: &[(usize, Vec<f64>)]) -> Vec<f64> {
    (0..years[0].1.len())
        .map(|index| years.iter().map(|year| year.1[index]).sum::<f64>() / years.len() as f64)
        .collect()
}

impl Outlook<'_> {
    /// Abundance in each of the model's years.
    pub fn past(&self) -> Vec<Band> {
        bands(&self.states.iter().map(|state| state.totals.clone()).collect::<Vec<_>>())
    }

    /// The abundance at which the stock was steady before the rise in mortality.
    pub fn historical_capacity(&self) -> Band {
        self.capacity(0.0, &[])
    }

    /// The same now, with the covariates at their means over some years: by default those that the
    /// future is like. It keeps `theta` and leaves out `alpha` and the year effects.
    pub fn current_capacity(&self, period: Option<RangeInclusive<i16>>) -> Result<Band> {
        let years = period.map_or(Ok(self.like.clone()), |period| {
            self.model.years_like(self.simulation, Some(period))
        })?;
        Ok(self.capacity(1.0, &mean_covariates(&years)))
    }

    fn capacity(&self, modern: f64, covariates: &[f64]) -> Band {
        let biology = &self.model.inputs.biology;
        let of_draw = |State { process, .. }: &State<f64>| {
            let one_animal = Pressures {
                baseline: 0.0,
                dystocia: 0.0,
                ..process.pressures(biology, 1.0, modern, covariates.iter().copied())
            };
            // A stock that declines at every size has no root, and no capacity.
            (process.density_for(biology, 1.0, one_animal).0 / one_animal.density).max(0.0)
        };
        Band::of(self.states.par_iter().map(of_draw).collect::<Vec<_>>())
    }

    /// The growth rate, calf survival, survival of the youngest adult females, and the chance of
    /// conceiving, at one abundance: before the rise in mortality, or now. The growth rate is not
    /// a number where any draw has too few young for one.
    pub fn at_density(&self, animals: f64, now: bool) -> [Band; 4] {
        let (biology, covariates) = (
            &self.model.inputs.biology,
            if now { mean_covariates(&self.like) } else { Vec::new() },
        );
        let of_draw = |State { process, .. }: &State<f64>| {
            let rates = process.rates(
                biology,
                process.pressures(biology, animals, now.into(), covariates.iter().copied()),
            );
            [
                rates.checked_stable().map_or(f64::NAN, |stable| stable.0),
                rates.survival[0],
                rates.survival[biology.split().0.len()],
                rates.conception,
            ]
        };
        let draws: Vec<_> = self
            .states
            .par_iter()
            .step_by(self.states.len().div_ceil(CURVE_DRAWS))
            .map(of_draw)
            .collect();
        // Leaving out the draws that have no growth rate would flatter the stock.
        let known = |index: usize| draws.iter().all(|draw| draw[index].is_finite());
        std::array::from_fn(|index| {
            Band::of(draws.iter().map(|draw| draw[index]).take(if known(index) {
                draws.len()
            } else {
                0
            }))
        })
    }

    /// A draw's first animals, and their recent growth.
    fn start(&self, state: &State<f64>) -> Result<(Vec<f64>, f64)> {
        let biology = &self.model.inputs.biology;
        let Some(animals) = self.simulation.start else {
            return Ok((
                state.last.clone(),
                state.totals[state.totals.len() - 1] / state.totals[state.totals.len() - 2],
            ));
        };
        let rates = state.process.rates(
            biology,
            state.process.pressures(biology, animals, 1.0, mean_covariates(&self.like)),
        );
        Ok((rates.checked_stable()?.1.into_iter().map(|share| share * animals).collect(), 1.0))
    }

    /// Every scenario meets the same draws and the same years. `levels` are abundances to end above.
    pub fn project(&self, scenario: &Scenario, levels: &[f64]) -> Result<Outcome> {
        let (([baseline, dystocia, conception], rises), s) =
            (self.model.changes(scenario)?, self.simulation);
        let (biology, shift) = (&self.model.inputs.biology, [0.0, baseline.ln(), dystocia.ln()]);
        let starts =
            self.states.par_iter().map(|state| self.start(state)).collect::<Result<Vec<_>>>()?;
        let run = |index: usize| {
            let (draw, random) = (
                index * self.states.len() / s.runs,
                &mut random_stream(self.seed, "projection", index),
            );
            let (state, (mut animals, mut growth)) = (&self.states[draw], starts[draw].clone());
            let mut path = vec![animals.iter().sum::<f64>()];
            for year in 1..=s.years {
                let (past, covariates) = &self.like[random.random_range(0..self.like.len())];
                let effects = [0, 1, 2].map(|which| match self.year_effects {
                    YearEffects::Resample => state.effects[*past][which],
                    YearEffects::ResampleApart => {
                        state.effects[self.like[random.random_range(0..self.like.len())].0][which]
                    }
                    YearEffects::Normal => {
                        state.sds[which] * random.sample::<f64, _>(StandardNormal)
                    }
                    YearEffects::None => 0.0,
                });
                let (total, covariates) = (
                    path[path.len() - 1],
                    covariates
                        .iter()
                        .zip(&rises)
                        .map(|(x, rise)| x + rise * f64::from(year) / f64::from(s.years)),
                );
                let on = Pressures {
                    conception,
                    ..state.process.pressures(biology, total, 1.0, covariates)
                }
                .with_effects(effects)
                .with_effects(shift);
                animals = state.process.rates(biology, on).advance(
                    &animals,
                    if self.model.inputs.options.realised_growth { growth } else { 1.0 },
                );
                path.push(animals.iter().sum());
                growth =
                    if path[path.len() - 1] > 0.0 { path[path.len() - 1] / total } else { 1.0 };
            }
            (path, biology.adult_females(&animals) <= s.quasi_extinction)
        };
        let (paths, extinct): (Vec<_>, Vec<_>) = (0..s.runs).into_par_iter().map(run).unzip();
        require(
            paths.iter().flatten().all(|total| total.is_finite()),
            "a projection left the range of numbers, so a parameter or a factor is extreme",
        )?;
        let generation = s.generation_years.unwrap_or(s.years);
        let rate =
            |path: &[f64]| (path[usize::from(generation)] / path[0]).ln() / f64::from(generation);
        let mean = |of: &dyn Fn(&[f64]) -> f64| {
            paths.iter().map(|path| of(path)).sum::<f64>() / paths.len() as f64
        };
        Ok(Outcome {
            minimum_mean: mean(&|path| path[1..].iter().copied().fold(f64::MAX, f64::min)),
            above: levels
                .iter()
                .map(|level| share(&paths, |path| path.last() > Some(level)))
                .collect(),
            quasi_extinct: extinct.iter().filter(|extinct| **extinct).count() as f64
                / s.runs as f64,
            rate_mean: mean(&rate),
            rising: share(&paths, |path| rate(path) > s.trend),
            falling: share(&paths, |path| rate(path) < -s.trend),
            projection: Projection::of(&paths),
        })
    }
}
