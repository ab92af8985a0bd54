//! Limits and projections from a fitted surplus-production model.

use littoral_messages::Result;
use rand::RngExt;
use rand_distr::StandardNormal;

use super::{Dynamics, SurplusProduction};
use crate::inference::random_stream;
use crate::stocks::projection::{largest_catch, share_declining};
use crate::{Band, Posterior, Projection};

/// One population at the end of a fit, draw by draw.
#[derive(Clone, Debug)]
pub struct Outlook {
    /// With the process errors of the years ahead. Every catch meets the same ones, so that risk
    /// rises smoothly with the catch.
    draws: Vec<(Dynamics<f64>, f64, Vec<f64>)>,
}

impl SurplusProduction {
    /// Each population's outlook over some years ahead.
    pub fn outlooks(&self, posterior: &Posterior, years_ahead: u16) -> Result<Vec<Outlook>> {
        let states = posterior.states(self)?;
        let outlook = |index: usize| {
            let mut random = random_stream(posterior.settings.seed, "projection", index);
            let mut shocks = || (0..years_ahead).map(|_| random.sample(StandardNormal)).collect();
            Outlook {
                draws: states
                    .iter()
                    .map(|state| (state.0[index].0, state.0[index].1, shocks()))
                    .collect(),
            }
        };
        Ok((0..self.populations.len()).map(outlook).collect())
    }
}

impl Outlook {
    /// The abundance in the last fitted year.
    pub fn abundance(&self) -> Band {
        Band::of(self.draws.iter().map(|draw| draw.1))
    }

    /// The landed catch that kills this many in all, at the median rate of struck and lost.
    pub fn landed(&self, removals: f64) -> f64 {
        removals / (1.0 + Band::of(self.draws.iter().map(|draw| draw.0.struck_and_lost)).median)
    }

    /// The future under a constant landed catch.
    pub fn project(&self, catch: f64) -> Projection {
        Projection::of(&self.paths(catch))
    }

    /// The largest constant landed catch whose chance of a decline is at most `risk`. `None` if
    /// the chance is higher even with no catch.
    pub fn catch_at_risk(&self, risk: f64) -> Option<f64> {
        largest_catch(self.abundance().high, |catch| self.risk(catch) <= risk)
    }

    /// The chance that a constant landed catch leaves the stock smaller.
    pub fn risk(&self, catch: f64) -> f64 {
        share_declining(&self.paths(catch))
    }

    fn paths(&self, catch: f64) -> Vec<Vec<f64>> {
        let path = |(dynamics, now, shocks): &(Dynamics<f64>, f64, Vec<f64>)| {
            let ahead = shocks.iter().scan(*now, |n, shock| {
                *n = dynamics.next(*n, *shock, catch);
                Some(*n)
            });
            std::iter::once(*now).chain(ahead).collect()
        };
        self.draws.iter().map(path).collect()
    }
}
