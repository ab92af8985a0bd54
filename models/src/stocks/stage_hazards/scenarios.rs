//! What a user may ask of the future, and its checks.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_messages::{Error, Result, ensure, say};
use serde::Deserialize;

use super::model::StageHazards;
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

/// A scenario's factors, and each covariate's rise in standard deviations.
pub(super) struct Changes {
    pub baseline: f64,
    pub dystocia: f64,
    pub conception: f64,
    pub rises: Vec<f64>,
}

impl StageHazards {
    /// Checks a simulation and its scenarios, before any time is spent on a fit.
    pub fn check(&self, simulation: &Simulation, scenarios: &[Scenario]) -> Result<()> {
        self.years_like(simulation, simulation.like.map(|[from, to]| from..=to))?;
        scenarios.iter().try_for_each(|scenario| self.changes(scenario).map(drop))
    }

    pub(super) fn years_like(
        &self,
        simulation: &Simulation,
        period: Option<RangeInclusive<i16>>,
    ) -> Result<Vec<PastYear>> {
        let s = simulation;
        ensure!(
            (1..=500).contains(&s.years) && (1..=200_000).contains(&s.runs),
            stages_years_runs
        )?;
        ensure!(
            s.generation_years.is_none_or(|years| (1..=s.years).contains(&years)),
            stages_generation
        )?;
        ensure!(s.start.is_none_or(|start| start > 0.0 && start.is_finite()), stages_start)?;
        ensure!(s.trend >= 0.0, stages_trend)?;
        ensure!(s.quasi_extinction >= 0.0, stages_quasi_extinction)?;
        let modern = self.inputs.modern_years();
        let held = named(&s.covariates, say!(known_covariate), &self.inputs.covariate_names())?;
        let period = period.unwrap_or(modern.clone());
        ensure!(
            !period.is_empty() && modern.contains(period.start()) && modern.contains(period.end()),
            stages_past_years
        )?;
        let of_year = |year: i16| {
            let covariates = self.inputs.covariates_in(year).zip(&held);
            PastYear {
                index: (year - modern.start()) as usize,
                covariates: covariates.map(|(seen, held)| held.unwrap_or(seen)).collect(),
            }
        };
        Ok(period.map(of_year).collect())
    }

    pub(super) fn changes(&self, scenario: &Scenario) -> Result<Changes> {
        let locate = |error: Error| error.within(say!(stages_in_scenario, name = &scenario.name));
        let factors = named(
            &scenario.multiply,
            say!(known_rate),
            &["baseline_hazard", "dystocia_hazard", "conception"],
        )
        .map_err(locate)?;
        let [baseline, dystocia, conception] =
            std::array::from_fn(|index| factors[index].unwrap_or(1.0));
        ensure!(
            baseline >= 0.0 && dystocia >= 0.0 && (0.0..=1.0).contains(&conception),
            stages_factor
        )
        .map_err(locate)?;
        ensure!(scenario.catch >= 0.0 && scenario.catch.is_finite(), stages_catch)
            .map_err(locate)?;
        let rises = named(&scenario.rise, say!(known_covariate), &self.inputs.covariate_names())
            .map_err(locate)?;
        let scaled = rises.iter().zip(&self.inputs.covariates);
        let rises = scaled.map(|(rise, covariate)| rise.unwrap_or(0.0) / covariate.sd).collect();
        Ok(Changes { baseline, dystocia, conception, rises })
    }
}
