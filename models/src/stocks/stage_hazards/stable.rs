//! The growth rate and stable stages that fixed rates lead to.
//!
//! Animals only move up the classes, so at a given growth rate the eigenvector follows class by
//! class from one calf. The growth rate is then the root of one equation: that those animals give
//! one calf again. A fixed number of Newton steps finds it, and can be recorded and differentiated.

use littoral_messages::Result;

use super::process::{Pressures, Process, Rates};
use super::stages::Biology;
use crate::Real;
use crate::inference::Lanewise;
use crate::stocks::hazards::check_stable;

const NEWTON_STEPS: usize = 7;
/// The slopes only steer the search, so differences will do. The root and its derivatives are exact.
const NUDGE: f64 = 1e-5;

fn root<R: Real>(start: R, function: impl Fn(R) -> R) -> R {
    (0..NEWTON_STEPS).fold(start, |x, _| {
        let here = function(x);
        x - here * NUDGE / (function(x + NUDGE) - here)
    })
}

impl<R: Real> Rates<'_, R> {
    /// The animals of each stage for each calf.
    fn per_calf(&self, growth: R) -> Vec<R> {
        let (juveniles, adults) = self.biology.split();
        let moving = self.moving_up(growth);
        // Each share is of next year's stock.
        let up = |stage: usize| moving[stage] / growth;
        let stay = |stage: usize| (self.survival[stage] - moving[stage]) / growth;
        let mut animals = vec![R::from(1.0); moving.len()];
        (1..juveniles.len()).for_each(|stage| {
            animals[stage] = animals[stage - 1] * up(stage - 1) / stay(stage).complement()
        });
        let mut arriving = self.recruits(animals[juveniles.len() - 1] * up(juveniles.len() - 1));
        for (index, class) in adults.iter().enumerate() {
            let [available, pregnant, nursing, male]: [usize; 4] =
                std::array::from_fn(|block| juveniles.len() + block * adults.len() + index);
            let conceives = self.conception * class.fertility.unwrap_or(0.0);
            // The share of pregnant females that are available again without leaving the class.
            let returns = stay(pregnant)
                * (self.newborn_survival.complement() + self.newborn_survival * stay(nursing));
            let kept = stay(available) * (conceives.complement() + conceives * returns);
            animals[available] =
                (arriving[0] + arriving[1] * returns + arriving[2] * stay(nursing))
                    / kept.complement();
            animals[pregnant] = arriving[1] + animals[available] * stay(available) * conceives;
            animals[nursing] =
                arriving[2] + animals[pregnant] * stay(pregnant) * self.newborn_survival;
            animals[male] = arriving[3] / stay(male).complement();
            let females = [available, pregnant, nursing].map(|stage| animals[stage] * up(stage));
            let leaving = self.breed(class.fertility, females);
            arriving = [leaving[0], leaving[1], leaving[2], animals[male] * up(male)];
        }
        animals
    }

    /// Zero if the stock would settle at this growth rate, and positive if at a higher one.
    fn log_replacement(&self, growth: R) -> R {
        (self.births(&self.per_calf(growth)) * self.newborn_survival / growth).ln()
    }

    pub fn growth_rate(&self) -> R {
        // A stock cannot shrink faster than an open class of it.
        let is_open = self.biology.classes.last().is_some_and(|class| class.to.is_none());
        let floor =
            if is_open { self.survival[self.biology.classes.len() - 1] } else { 0.0.into() };
        let replacement = |excess: R| self.log_replacement(floor + excess.exp());
        floor + root((floor.complement() + 0.02).ln(), replacement).exp()
    }

    /// `growth` must be their own growth rate.
    pub fn stable_shares(&self, growth: R) -> Vec<R> {
        let animals = self.per_calf(growth);
        let total = R::sum(animals.iter().copied());
        animals.into_iter().map(|n| n / total).collect()
    }
}

/// What a stock settles to.
pub(super) struct Stable {
    pub growth: f64,
    pub shares: Vec<f64>,
}

impl Rates<'_, f64> {
    /// Where almost no young survive, the search can miss it.
    pub fn checked_stable(&self) -> Result<Stable> {
        let growth = self.growth_rate();
        let shares = self.stable_shares(growth);
        check_stable(&shares, &self.advance(&shares, growth), growth)
            .map(|()| Stable { growth, shares })
    }
}

impl<R: Real> Process<R> {
    /// The density term at which the stock grows at this rate, and how fast that falls as the rate
    /// rises. It is negative, or not a number, if the stock never grows so fast.
    pub fn density_for(&self, biology: &Biology, growth: R, others: Pressures<R>) -> (R, R) {
        let replacement = |density, growth| {
            self.rates(biology, Pressures { density, ..others }).log_replacement(growth)
        };
        // Hazards are linear in `exp(density)`, so the search is nearly so.
        let density = root(1.0.into(), |factor: R| replacement(factor.ln(), growth)).ln();
        let by_growth = replacement(density, growth + NUDGE) - replacement(density, growth - NUDGE);
        let by_density =
            replacement(density + NUDGE, growth) - replacement(density - NUDGE, growth);
        (density, by_growth / by_density)
    }
}

impl<R: Lanewise> Process<R> {
    /// The density term at which the stock is steady: zero if it declines at any size, and infinite
    /// if it grows at any. Bisection tells those from a root that Newton's steps would miss.
    pub fn steady_density(&self, biology: &Biology, others: Pressures<R>) -> R {
        let grows = |density| {
            let rates = self.rates(biology, Pressures { density, ..others });
            rates.log_replacement(1.0.into()).above(0.0.into())
        };
        let mut low = R::from(0.0);
        let mut high = R::from(64.0);
        let ever_grows = grows(low);
        let always_grows = grows(high);
        for _ in 0..40 {
            let middle = (low + high) / 2.0;
            let is_below = grows(middle);
            low = R::select(is_below, middle, low);
            high = R::select(is_below, high, middle);
        }
        R::select(ever_grows, R::select(always_grows, f64::INFINITY.into(), high), 0.0.into())
    }
}
