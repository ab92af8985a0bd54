//! What a user may ask of the future, and its checks.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_messages::{Error, Result, ensure, say};
use serde::Deserialize;

use super::model::StageHazards;
use super::process::Effects;
use super::stages::is_positive;
use crate::stocks::hazards::named;

/// Where future year effects come from.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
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

impl std::fmt::Display for YearEffects {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(match self {
            Self::Resample => "resample",
            Self::ResampleApart => "resample-apart",
            Self::Normal => "normal",
            Self::None => "none",
        })
    }
}

/// How futures are simulated.
#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Simulation {
    /// The years ahead.
    pub years: u16,
    /// The runs of each scenario.
    pub runs: usize,
    /// The first and last of the past years that the future is like; by default all modern ones.
    pub like: Option<[i16; 2]>,
    /// By default normal.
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
#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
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
    /// The animals killed each year, with those lost.
    #[serde(default)]
    pub catch: f64,
}

/// A past year that the future may be like.
#[derive(Clone, Debug)]
pub(super) struct PastYear {
    /// Its place among the modern years.
    pub index: usize,
    pub covariates: Vec<f64>,
}

/// A scenario, in the terms of the equations.
pub(super) struct Plan {
    /// Added to the year effects.
    pub shift: Effects<f64>,
    pub conception: f64,
    /// Of each covariate by the last year, in standard deviations.
    pub rises: Vec<f64>,
    pub catch: f64,
}

impl StageHazards {
    /// Checks a simulation and its scenarios, before any time is spent on a fit.
    pub fn check(&self, simulation: &Simulation, scenarios: &[Scenario]) -> Result<()> {
        self.years_like(simulation, simulation.like.map(|[from, to]| from..=to))?;
        scenarios.iter().try_for_each(|scenario| self.plan(scenario).map(drop))
    }

    pub(super) fn years_like(
        &self,
        simulation: &Simulation,
        period: Option<RangeInclusive<i16>>,
    ) -> Result<Vec<PastYear>> {
        let Simulation { years, runs, generation_years, start, .. } = *simulation;
        ensure!((1..=500).contains(&years) && (1..=200_000).contains(&runs), stages_years_runs)?;
        ensure!(generation_years.is_none_or(|own| (1..=years).contains(&own)), stages_generation)?;
        ensure!(start.is_none_or(is_positive), stages_start)?;
        ensure!(simulation.trend >= 0.0, stages_trend)?;
        ensure!(simulation.quasi_extinction >= 0.0, stages_quasi_extinction)?;
        let modern = self.inputs.modern_years();
        let held = self.by_covariate(&simulation.covariates)?;
        let period = period.unwrap_or(modern.clone());
        let ends = [modern.start(), period.start(), period.end(), modern.end()];
        ensure!(ends.is_sorted(), stages_past_years)?;
        let of_year = |year: i16| {
            let covariates = self.inputs.covariates_in(year).zip(&held);
            let covariates = covariates.map(|(seen, held)| held.unwrap_or(seen)).collect();
            PastYear { index: (year - modern.start()) as usize, covariates }
        };
        Ok(period.map(of_year).collect())
    }

    fn by_covariate(&self, given: &BTreeMap<String, f64>) -> Result<Vec<Option<f64>>> {
        named(given, say!(known_covariate), &self.inputs.covariate_names())
    }

    pub(super) fn plan(&self, scenario: &Scenario) -> Result<Plan> {
        let locate = |error: Error| error.within(say!(stages_in_scenario, name = &scenario.name));
        let rates = ["baseline_hazard", "dystocia_hazard", "conception"];
        let factors = named(&scenario.multiply, say!(known_rate), &rates).map_err(locate)?;
        let [baseline, dystocia, conception] = [0, 1, 2].map(|rate| factors[rate].unwrap_or(1.0));
        let is_valid = baseline >= 0.0 && dystocia >= 0.0 && (0.0..=1.0).contains(&conception);
        ensure!(is_valid, stages_factor).map_err(locate)?;
        ensure!((0.0..f64::INFINITY).contains(&scenario.catch), stages_catch).map_err(locate)?;
        let rises = self.by_covariate(&scenario.rise).map_err(locate)?;
        let scaled = rises.iter().zip(&self.inputs.covariates);
        let rises = scaled.map(|(rise, covariate)| rise.unwrap_or(0.0) / covariate.sd).collect();
        let shift = Effects { young: 0.0, baseline: baseline.ln(), dystocia: dystocia.ln() };
        Ok(Plan { shift, conception, rises, catch: scenario.catch })
    }
}
