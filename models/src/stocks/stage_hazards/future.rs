//! Projections: the runs of one scenario, and what came of them.

use littoral_messages::{Result, ensure};

use super::capacity::Capacity;
use super::outlook::Outlook;
use super::run::Ending;
use super::scenarios::{Scenario, YearEffects};
use crate::Projection;
use crate::inference::Wide;
use crate::stocks::projection::share;

/// Two risks that differ by more than this could lead to different advice.
const TELLING_DIFFERENCE: f64 = 0.1;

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
    /// The share in which some year's catch could not all be taken.
    pub catch_not_taken: f64,
}

impl Outcome {
    /// Whether any risk differs from another outcome's by enough to matter, and by more than the
    /// chance of so many `runs` explains.
    pub fn disagrees_with(&self, other: &Self, runs: usize) -> bool {
        let risks = |outcome: &Self| {
            let fixed =
                [outcome.projection.p_decline, outcome.quasi_extinct, outcome.catch_not_taken];
            [&fixed, &outcome.above[..]].concat()
        };
        risks(self).into_iter().zip(risks(other)).any(|(own, other)| {
            let chance = ((own * (1.0 - own) + other * (1.0 - other)) / runs as f64).sqrt();
            (own - other).abs() > TELLING_DIFFERENCE.max(3.0 * chance)
        })
    }
}

impl Outlook<'_> {
    /// Every scenario meets the same draws and the same years. `levels` are abundances to end above.
    pub fn project(&self, scenario: &Scenario, levels: &[f64]) -> Result<Outcome> {
        self.project_against(scenario, self.year_effects(), &self.capacity_of(1.0), levels)
    }

    /// The same, where each run is set against these `shares` of its own draw's capacity, which
    /// must be from this outlook. [`Outcome::above`] is empty if that capacity is withheld.
    pub fn project_against(
        &self,
        scenario: &Scenario,
        year_effects: YearEffects,
        capacity: &Capacity,
        shares: &[f64],
    ) -> Result<Outcome> {
        self.check_year_effects(year_effects)?;
        ensure!(capacity.draws.len() == self.states.len(), stages_other_outlook)?;
        let simulation = self.simulation;
        let plan = self.model.plan(scenario)?;
        let (paths, endings) = self.runs::<Wide>(&plan, year_effects)?;
        ensure!(paths.iter().flatten().all(|total| total.is_finite()), stages_projection_overflow)?;

        let runs = simulation.runs as f64;
        let generation = simulation.generation_years.unwrap_or(simulation.years);
        // Below one animal a stock is gone, and its log would swamp the mean.
        let rate = |path: &[f64]| {
            let later = path[usize::from(generation)].max(path[0].min(1.0));
            (later / path[0]).ln() / f64::from(generation)
        };
        let lowest = |path: &[f64]| path[1..].iter().copied().fold(f64::MAX, f64::min);
        let ended = |how: &dyn Fn(&Ending) -> bool| {
            endings.iter().filter(|ending| how(ending)).count() as f64 / runs
        };
        let above = |&share: &f64| ended(&|end| capacity.is_exceeded(end.draw, share, end.animals));
        Ok(Outcome {
            minimum_mean: paths.iter().map(|path| lowest(path)).sum::<f64>() / runs,
            above: shares.iter().filter(|_| capacity.is_supported()).map(above).collect(),
            quasi_extinct: ended(&|end| end.quasi_extinct),
            rate_mean: paths.iter().map(|path| rate(path)).sum::<f64>() / runs,
            rising: share(&paths, |path| rate(path) > simulation.trend),
            falling: share(&paths, |path| rate(path) < -simulation.trend),
            catch_not_taken: ended(&|end| !end.catch_taken),
            projection: Projection::of(&paths),
        })
    }
}
