//! Carrying capacity, and the reference levels that are shares of it.

use std::ops::RangeInclusive;

use littoral_messages::numbers::fixed;
use littoral_messages::{Message, Notes, Result, say, warn};

use super::model::State;
use super::outlook::{Outlook, mean_covariates};
use super::process::{Pressures, Process};
use super::stages::is_positive;
use crate::Band;
use crate::inference::{Lanewise, Wide};
use crate::stocks::batches::{each_value, in_batches};

/// If more of the draws than this have no capacity, the stock has none to give.
const MOST_WITHOUT: f64 = 0.2;
/// An interval whose ends differ by more than this factor says little.
const WIDEST: f64 = 10.0;

/// A carrying capacity in each draw of an [`Outlook`].
#[derive(Clone, Debug)]
pub struct Capacity {
    /// Zero where the stock cannot replace itself at any size, and infinite where it always can.
    pub(super) draws: Vec<f64>,
}

impl Capacity {
    fn share_without(&self) -> f64 {
        self.draws.iter().filter(|own| !is_positive(**own)).count() as f64 / self.draws.len() as f64
    }

    pub(super) fn is_supported(&self) -> bool {
        self.share_without() <= MOST_WITHOUT
    }

    /// A share of it, unless it is missing from too many draws. An end of its interval that has no
    /// bound is not finite.
    pub fn level(&self, share: f64) -> Option<Band> {
        self.is_supported().then(|| Band::of(self.draws.iter().map(|capacity| share * capacity)))
    }

    /// A stock with no capacity is above no level of it.
    pub(super) fn is_exceeded(&self, draw: usize, share: f64, animals: f64) -> bool {
        is_positive(self.draws[draw]) && animals > share * self.draws[draw]
    }

    /// Warns if it is withheld or doubtful. `name` says which capacity it is.
    pub(super) fn warn(&self, name: Message, notes: &mut Notes) {
        let without = 100.0 * self.share_without();
        let percent = fixed(without, 0);
        let why = if self.draws.contains(&0.0) {
            say!(stages_never_replaced)
        } else {
            say!(stages_never_crowded)
        };
        match self.level(1.0) {
            None => warn!(notes, stages_capacity_withheld, name, percent, why),
            Some(_) if without >= 1.0 => warn!(notes, stages_capacity_missing, name, percent, why),
            Some(Band { low, high, .. }) if high > WIDEST * low => {
                let [low, high] = [low, high].map(|end| fixed(end, 0));
                warn!(notes, stages_capacity_vague, name, low, high);
            }
            Some(_) => {}
        }
    }
}

impl Outlook<'_> {
    /// The abundance at which the stock was steady before the rise in mortality.
    pub fn historical_capacity(&self) -> Band {
        Band::of(self.capacity_before().draws)
    }

    /// The same now, with the covariates at their means over some years: by default those that the
    /// future is like. It keeps `theta` and leaves out `alpha` and the year effects.
    pub fn current_capacity(&self, period: Option<RangeInclusive<i16>>) -> Result<Band> {
        self.capacity_now(period).map(|capacity| Band::of(capacity.draws))
    }

    /// [`Self::historical_capacity`], draw by draw.
    pub fn capacity_before(&self) -> Capacity {
        self.capacity::<Wide>(0.0, &[])
    }

    /// [`Self::current_capacity`], draw by draw.
    pub fn capacity_now(&self, period: Option<RangeInclusive<i16>>) -> Result<Capacity> {
        let years = period.map_or(Ok(self.like.clone()), |period| {
            self.model.years_like(self.simulation, Some(period))
        })?;
        Ok(self.capacity::<Wide>(1.0, &mean_covariates(&years)))
    }

    /// A capacity that is taken as known.
    pub fn capacity_of(&self, animals: f64) -> Capacity {
        Capacity { draws: vec![animals; self.states.len()] }
    }

    /// The stock that projections start from, as a share of each draw's own capacity.
    pub fn share_of(&self, capacity: &Capacity) -> Option<Band> {
        let start = |state: &State<f64>| self.simulation.start.unwrap_or(state.last.iter().sum());
        let draws = self.states.iter().zip(&capacity.draws).filter(|(_, own)| is_positive(**own));
        let shares = draws.map(|(state, own)| start(state) / own);
        capacity.is_supported().then(|| Band::of(shares))
    }

    pub(super) fn capacity<R: Lanewise>(&self, modern: f64, covariates: &[f64]) -> Capacity {
        let biology = &self.model.inputs.biology;
        let draws = in_batches::<R, _>(self.states.len(), &|batch| {
            let draws: Vec<_> = self.states[batch].iter().map(|state| &state.process).collect();
            let process = Process::<R>::gather(&draws);
            let on = process.pressures(biology, 1.0.into(), modern, covariates.iter().copied());
            let one_animal = Pressures { baseline: 0.0.into(), dystocia: 0.0.into(), ..on };
            each_value(process.steady_density(biology, one_animal) / on.density, draws.len())
        });
        Capacity { draws }
    }
}
