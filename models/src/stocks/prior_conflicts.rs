//! Priors that the data disagree with: before a fit, and after it.

use littoral_messages::numbers::significant;
use littoral_messages::{Notes, warn};

use super::prior_slips::size;
use crate::{AbundanceSurvey, Fit, Prior, Role, quantile};

/// The share of a prior that is in each of its far tails.
const TAIL: f64 = 0.005;

/// A survey's year, and the whole stock that it implies.
#[derive(Clone, Copy)]
pub(super) struct Surveyed {
    pub year: i16,
    pub animals: f64,
}

impl Surveyed {
    pub fn of(survey: &AbundanceSurvey, animals_for_each: f64) -> Self {
        Self { year: survey.year, animals: survey.estimate * animals_for_each }
    }
}

/// A prior on the stock of one year.
pub(super) struct Abundance<'a> {
    pub name: &'a str,
    pub prior: &'a Prior,
    pub year: i16,
    /// The animals that 1 stands for.
    pub unit: f64,
}

impl Abundance<'_> {
    pub fn largest(&self) -> f64 {
        self.prior.quantile(1.0 - TAIL) * self.unit
    }

    /// Warns if it all but rules out any stock that could have become the first one surveyed.
    pub fn warn_if_far(&self, surveys: &[Surveyed], notes: &mut Notes) -> bool {
        /// For the survey's own error, for a year's growth or decline, and for all the years.
        const ERROR: f64 = 5.0;
        const YEARLY_CHANGE: f64 = 0.08;
        const MOST_GROWTH: f64 = 30.0;
        const MOST_DECLINE: f64 = 200.0;
        let Some(first) = surveys.iter().min_by_key(|own| own.year) else { return false };
        let change = ERROR * (YEARLY_CHANGE * f64::from(first.year.abs_diff(self.year))).exp();
        let smallest = self.prior.quantile(TAIL) * self.unit;
        let is_far = self.largest() * change.min(MOST_GROWTH) < first.animals
            || smallest > first.animals * change.min(MOST_DECLINE);
        if is_far {
            let Self { name, unit, .. } = *self;
            let median = size(self.prior.quantile(0.5) * unit);
            let surveyed = significant(first.animals);
            warn!(notes, prior_far_from_surveys, name, median, surveyed, year = first.year, unit);
        }
        is_far
    }

    /// Warns if, as a carrying capacity, it is under half of most surveys.
    pub fn warn_if_exceeded(&self, surveys: &[Surveyed], notes: &mut Notes) {
        let above = surveys.iter().filter(|own| own.animals > 2.0 * self.largest()).count();
        if 2 * above > surveys.len() {
            warn!(notes, prior_capacity_exceeded, name = self.name, most = size(self.largest()));
        }
    }
}

/// Warns of each parameter whose prior is holding it back from where the data would put it.
pub(super) fn warn_of_held_parameters(fit: &Fit, notes: &mut Notes) {
    for quantity in &fit.quantities {
        let Role::Parameter(prior) = quantity.role else { continue };
        let name = &quantity.name;
        let summary = quantity.summary;
        let (low, high) = prior.bounds();
        // A share cannot be given more room, and at zero most parameters are only switched off.
        let bounds = [low, high].into_iter().filter(|_| (low, high) != (0.0, 1.0));
        let mut bounds = bounds.filter(|bound| bound.is_finite());
        if let Some(bound) = bounds.find(|bound| is_pressed(&prior, &quantity.draws, *bound)) {
            warn!(notes, posterior_at_bound, name, bound);
        } else if is_in_tail(&prior, [summary.low, summary.median, summary.high]) {
            warn!(notes, posterior_in_tail, name, median = size(summary.median), prior);
        }
    }
}

/// Whether the draws are densest at a bound, and far denser there than the prior is.
fn is_pressed(prior: &Prior, draws: &[f64], bound: f64) -> bool {
    /// The most of the prior that may lie as near to the bound as half of the draws do.
    const NEAR: f64 = 0.15;
    let mut distances: Vec<_> = draws.iter().map(|draw| (draw - bound).abs()).collect();
    distances.sort_unstable_by(f64::total_cmp);
    let [nearest, middle] = [0.1, 0.5].map(|share| quantile(&distances, share));
    // The ratio is 0.2 for an even density, and less for one that rises towards the bound.
    let is_densest = nearest < 0.25 * middle;
    let is_next_to_zero = bound.abs() < 0.25 * middle;
    is_densest && !is_next_to_zero && prior.probability(bound - middle, bound + middle) < NEAR
}

/// Whether a posterior is in a far tail that falls steeply enough to move it. That of a vague prior
/// does not.
fn is_in_tail(prior: &Prior, [low, median, high]: [f64; 3]) -> bool {
    /// Such a fall across a 95% interval moves a normal posterior by 0.6 standard deviations.
    const STEEP: f64 = 12.0;
    let step = (median - low).min(high - median) / 10.0;
    let lower = prior.probability(low, low + step);
    let upper = prior.probability(high - step, high);
    let below = prior.probability(f64::NEG_INFINITY, median);
    let is_held_down = below > 1.0 - TAIL && lower >= STEEP * upper;
    // A density on the log scale falls towards zero even where it seems to rise.
    let stretch = if low > 0.0 && prior.as_lognormal().is_some() { high / low } else { 1.0 };
    let is_held_up = below < TAIL && upper * stretch >= STEEP * lower;
    step > 0.0 && (is_held_down || is_held_up)
}
