//! Projections: the runs of one scenario, and what came of them.

use littoral_messages::{Result, ensure};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::capacity::Capacity;
use super::inputs::Inputs;
use super::model::State;
use super::outlook::{Outlook, mean_covariates};
use super::process::Effects;
use super::scenarios::{PastYear, Plan, Scenario, YearEffects};
use crate::Projection;
use crate::inference::random_stream;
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

/// How one run ended.
struct Ending {
    draw: usize,
    animals: f64,
    quasi_extinct: bool,
    catch_taken: bool,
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
        let starts =
            self.states.par_iter().map(|state| self.start(state)).collect::<Result<Vec<_>>>()?;
        let runs = (0..simulation.runs).into_par_iter().map(|index| {
            let draw = index * self.states.len() / simulation.runs;
            let random = &mut random_stream(self.seed, "projection", index);
            self.run(&plan, year_effects, draw, starts[draw].clone(), random)
        });
        let (paths, endings): (Vec<_>, Vec<_>) = runs.unzip();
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

    /// A draw's first animals, and their recent growth.
    fn start(&self, state: &State<f64>) -> Result<(Vec<f64>, f64)> {
        let biology = &self.model.inputs.biology;
        let State { process, totals, last, .. } = state;
        let Some(animals) = self.simulation.start else {
            return Ok((last.clone(), totals[totals.len() - 1] / totals[totals.len() - 2]));
        };
        let on = process.pressures(biology, animals, 1.0, mean_covariates(&self.like));
        let stable = process.rates(biology, on).checked_stable()?;
        Ok((stable.shares.into_iter().map(|share| share * animals).collect(), 1.0))
    }

    /// The last fitted year's abundance, and then that at the census after each year's deaths.
    fn run(
        &self,
        plan: &Plan,
        year_effects: YearEffects,
        draw: usize,
        (mut animals, mut growth): (Vec<f64>, f64),
        random: &mut ChaCha8Rng,
    ) -> (Vec<f64>, Ending) {
        let Inputs { biology, options, .. } = &self.model.inputs;
        let State { process, effects: past_effects, sds, .. } = &self.states[draw];
        let any_year =
            |random: &mut ChaCha8Rng| &self.like[random.random_range(0..self.like.len())];
        let mut total: f64 = animals.iter().sum();
        let mut path = vec![total];
        let mut catch_taken = true;
        for year in 1..=self.simulation.years {
            let PastYear { index, covariates } = any_year(random);
            let mut effect = |of: fn(Effects<f64>) -> f64| match year_effects {
                YearEffects::Resample => of(past_effects[*index]),
                YearEffects::ResampleApart => of(past_effects[any_year(random).index]),
                YearEffects::Normal => of(*sds) * random.sample::<f64, _>(StandardNormal),
                YearEffects::None => 0.0,
            };
            let effects = Effects {
                young: effect(|all| all.young),
                baseline: effect(|all| all.baseline),
                dystocia: effect(|all| all.dystocia),
            };
            let covariates = self.covariates_in(year, covariates, &plan.rises);
            let on = process.pressures(biology, total, 1.0, covariates);
            let mut on = on.with_effects(effects).with_effects(plan.shift);
            on.conception = plan.conception;
            let (harvest, taken) = process.harvest_for(biology, on, &animals, plan.catch);
            on.harvest = harvest;
            catch_taken &= taken;
            let recent_growth = if options.realised_growth { growth } else { 1.0 };
            animals = process.rates(biology, on).advance(&animals, recent_growth);
            let next: f64 = animals.iter().sum();
            growth = if next > 0.0 { next / total } else { 1.0 };
            total = next;
            path.push(total);
        }
        let quasi_extinct = biology.adult_females(&animals) <= self.simulation.quasi_extinction;
        (path, Ending { draw, animals: total, quasi_extinct, catch_taken })
    }

    /// The covariates of a future year. With a lag, the first follow years that have been seen.
    fn covariates_in(&self, year: u16, drawn: &[f64], rises: &[f64]) -> impl Iterator<Item = f64> {
        let inputs = &self.model.inputs;
        let elapsed = year.saturating_sub(inputs.options.covariate_lag.into());
        let progress = f64::from(elapsed) / f64::from(self.simulation.years);
        inputs.covariates.iter().zip(drawn).zip(rises).map(move |((covariate, drawn), rise)| {
            let seen = covariate.ahead.get(usize::from(year) - 1).copied().flatten();
            let seen = seen.filter(|_| !self.simulation.covariates.contains_key(&covariate.name));
            seen.unwrap_or(drawn + rise * progress)
        })
    }
}
