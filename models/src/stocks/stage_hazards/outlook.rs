//! A stock draw by draw, from a fit or from fixed values.

use std::collections::BTreeMap;

use littoral_messages::{Result, ensure};
use rayon::prelude::*;

use super::model::{StageHazards, State};
use super::process::Effects;
use super::scenarios::{PastYear, Simulation, YearEffects};
use crate::inference::state_at;
use crate::stocks::projection::bands;
use crate::{Band, Posterior};

/// Curves against density use at most this many evenly spaced draws.
const CURVE_DRAWS: usize = 400;

/// A stock, draw by draw, and how its future is simulated.
#[derive(Debug)]
pub struct Outlook<'a> {
    pub(super) model: &'a StageHazards,
    pub(super) states: Vec<State<f64>>,
    pub(super) fitted: bool,
    pub(super) simulation: &'a Simulation,
    year_effects: YearEffects,
    /// The past years that the future is like.
    pub(super) like: Vec<PastYear>,
    pub(super) seed: u64,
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
        let mut last = states.iter().flat_map(|state| &state.last);
        ensure!(last.all(|animals| *animals >= 0.0), stages_no_stable_start)?;
        let year_effects = simulation.year_effects.unwrap_or(YearEffects::Normal);
        let fitted = posterior.is_some();
        let outlook = Outlook { model: self, states, fitted, simulation, year_effects, like, seed };
        outlook.check_year_effects(year_effects).map(|()| outlook)
    }
}

pub(super) fn mean_covariates(years: &[PastYear]) -> Vec<f64> {
    let sum = |index: usize| years.iter().map(|year| year.covariates[index]).sum::<f64>();
    (0..years[0].covariates.len()).map(|index| sum(index) / years.len() as f64).collect()
}

impl Outlook<'_> {
    /// Abundance in each of the model's years.
    pub fn past(&self) -> Vec<Band> {
        bands(&self.states.iter().map(|state| state.totals.clone()).collect::<Vec<_>>())
    }

    /// Where its future year effects come from.
    pub fn year_effects(&self) -> YearEffects {
        self.year_effects
    }

    /// The other way to draw them that its results should be set beside, if there is one.
    pub fn rival_year_effects(&self) -> Option<YearEffects> {
        let any_vary = self.states.iter().any(|state| state.sds != Effects::default());
        match self.year_effects {
            _ if !any_vary => None,
            YearEffects::Normal => self.fitted.then_some(YearEffects::Resample),
            _ => Some(YearEffects::Normal),
        }
    }

    pub(super) fn check_year_effects(&self, year_effects: YearEffects) -> Result<()> {
        let resamples = !matches!(year_effects, YearEffects::Normal | YearEffects::None);
        ensure!(self.fitted || !resamples, stages_nothing_to_resample)
    }

    /// The growth rate, calf survival, survival of the youngest adult females, and the chance of
    /// conceiving, at one abundance: before the rise in mortality, or now. The growth rate is not
    /// a number where any draw has too few young for one.
    pub fn at_density(&self, animals: f64, now: bool) -> [Band; 4] {
        let biology = &self.model.inputs.biology;
        let covariates = if now { mean_covariates(&self.like) } else { Vec::new() };
        let of_draw = |State { process, .. }: &State<f64>| {
            let on = process.pressures(biology, animals, now.into(), covariates.iter().copied());
            let rates = process.rates(biology, on);
            let growth = rates.checked_stable().map_or(f64::NAN, |stable| stable.growth);
            let [calves, adults, conception] = rates.vital();
            [growth, calves, adults, conception]
        };
        let spacing = self.states.len().div_ceil(CURVE_DRAWS);
        let draws: Vec<_> = self.states.par_iter().step_by(spacing).map(of_draw).collect();
        // Leaving out the draws that have no growth rate would flatter the stock.
        std::array::from_fn(|index| {
            let rates = draws.iter().map(|draw| draw[index]);
            if rates.clone().all(f64::is_finite) { Band::of(rates) } else { Band::of([]) }
        })
    }
}
