//! How a population changes from one year to the next, and the most that it can yield.

use crate::Real;

#[derive(Clone, Copy, Debug)]
pub struct Dynamics<R> {
    pub k: R,
    pub r_max: R,
    pub theta: R,
    pub struck_and_lost: R,
    pub process_sd: R,
    pub floor_width: f64,
}

impl<R: Real> Dynamics<R> {
    /// `(N/K)^θ`.
    pub fn crowding(&self, n: R) -> R {
        ((n.ln() - self.k.ln()) * self.theta).exp()
    }

    /// A year's growth, before its catch: `N (1 + r_max (1 - (N/K)^θ)) exp(process_sd shock)`.
    pub fn grown(&self, n: R, shock: R) -> R {
        let crowding = self.crowding(n);
        // Each year waits on the last, so all that does not need `n` is kept apart from it.
        let shock = (self.process_sd * shock).exp();
        let growth = shock * (self.r_max + 1.0) - shock * self.r_max * crowding;
        n * growth
    }

    /// The log of the share of capacity that is so far over it that none of it is left in a year.
    pub fn log_collapse(&self) -> R {
        (R::from(1.0) / self.r_max + 1.0).ln() / self.theta
    }

    /// All that is killed for a landed catch.
    pub fn removals(&self, landed: f64) -> R {
        (self.struck_and_lost + 1.0) * landed
    }

    /// The floor at zero is smooth, since a gradient sampler cannot cross a corner.
    pub fn next(&self, n: R, shock: R, landed: f64) -> R {
        (self.grown(n, shock) - self.removals(landed)).floored(self.floor_width)
    }

    /// What a stock adds in a year with no process error.
    pub fn production(&self, n: R) -> R {
        n * self.r_max * self.crowding(n).complement()
    }

    /// The share of capacity at which production is greatest: `(1 + θ)^(-1/θ)`.
    pub fn best_depletion(&self) -> R {
        (-(self.theta + 1.0).ln() / self.theta).exp()
    }

    pub fn b_msy(&self) -> R {
        self.k * self.best_depletion()
    }

    /// The share of the stock that is removed in a year at `b_msy`.
    pub fn f_msy(&self) -> R {
        self.r_max * self.theta / (self.theta + 1.0)
    }

    pub fn msy(&self) -> R {
        self.f_msy() * self.b_msy()
    }
}
