//! What a user may ask of the future, and its checks.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_messages::{Result, require};
use serde::Deserialize;

use super::StageHazards;
use crate::stocks::hazards::named;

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
    /// The animals killed each year, with those lost.
    #[serde(default)]
    pub catch: f64,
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
        require(s.trend >= 0.0, "`trend` must be zero or more")?;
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
    pub(super) fn changes(&self, scenario: &Scenario) -> Result<([f64; 3], Vec<f64>)> {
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
        require(scenario.catch >= 0.0 && scenario.catch.is_finite(), "`catch` must be 0 or more")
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
