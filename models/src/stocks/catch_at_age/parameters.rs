//! The parameters, with the user's starting and fixed values.

use std::collections::BTreeMap;

use super::grid::Field;
use crate::stocks::priors::{ANY, Parameter, parameters};
use crate::{Context, Prior, Real};

// Most are stems, which take a survey's name, a group of ages or a period.
parameters! {
    /// The first year's numbers, and the recruits of years with no fitted spawners.
    LOG_N_FIRST = "log_n_first" in ANY;
    LOG_R_EARLY = "log_r" in ANY;
    /// The recruitment curve.
    LOG_ALPHA = "log_alpha" in ANY;
    LOG_BETA = "log_beta" in ANY;
    LOG_MEAN_R = "log_mean_r" in ANY;
    /// The mean rate of fishing, or an age's rate over the standard age's.
    LOG_F = "log_f" in ANY;
    LOG_SELECTIVITY = "log_selectivity" in ANY;
    /// The true catch over the reported one.
    LOG_CATCH_MULTIPLIER = "log_catch_multiplier" in ANY;
    /// Natural mortality: its baseline, and its slopes on weight and on a covariate.
    LOG_M = "log_m" in ANY;
    WEIGHT_EXPONENT = "weight_exponent" in ANY;
    BETA = "beta" in ANY;
    LOG_PREDATION = "log_predation" in ANY;
    /// A survey's catchability, and the share of the stock within its reach.
    LOG_Q = "log_q" in ANY;
    LOG_AVAIL = "log_avail" in ANY;
    LOGIT_INSHORE = "logit_inshore" in ANY;
    SHARED_ERROR = "shared_error" in ANY;
    /// The dispersion of tag returns.
    LOG_TAG_SIZE = "log_tag_size" in ANY;
    /// Any standard deviation, and any field's correlations.
    LOG_SD = "log_sd" in ANY;
    LOGIT_PHI = "logit_phi" in ANY;
}

/// The effects that are each year's recruits, its older fish, and each state of a series.
pub(super) const LOG_R: &str = "log_r";
pub(super) const LOG_N: &str = "log_n";
pub(super) const LOG_STATE: &str = "log_state";

/// A standard deviation that the data do not tell from zero is held near this.
pub(super) const LEAST_SD: f64 = 0.01;
/// Likewise the logit of a correlation that they do not tell from 0 or 1.
const FURTHEST_LOGIT: f64 = 6.0;

/// A penalty that is all but nothing while `room` is over 1, and stops it going far below 0.
fn soft_wall<R: Real>(room: R) -> R {
    (room * -4.0).softplus()
}

/// Hands out parameters, each on a scale with no bounds.
pub(super) struct Parameters<'a, 'b, R> {
    pub context: &'a mut Context<'b, R>,
    pub start: &'a BTreeMap<String, f64>,
    pub fixed: &'a BTreeMap<String, f64>,
    /// Whether spreads and correlations are kept from their bounds, where the likelihood is flat.
    pub has_walls: bool,
}

impl<R: Real> Parameters<'_, '_, R> {
    pub fn get(&mut self, parameter: &Parameter, start: f64) -> R {
        let start = self.start.get(parameter.name()).copied().unwrap_or(start);
        self.under(parameter, Prior::flat(start))
    }

    /// With this prior, unless it is fixed.
    pub fn under(&mut self, parameter: &Parameter, prior: Prior) -> R {
        let fixed = self.fixed.get(parameter.name()).map(|value| Prior::fixed(*value));
        self.context.parameter(parameter.name(), &fixed.unwrap_or(prior))
    }

    pub fn each(&mut self, names: Vec<Parameter>, start: f64) -> Vec<R> {
        names.iter().map(|name| self.get(name, start)).collect()
    }

    fn walled_sd(&mut self, name: &Parameter, start: f64, has_wall: bool) -> R {
        let log_sd = self.get(name, start.ln());
        if has_wall && !self.fixed.contains_key(name.name()) {
            self.context.penalise(soft_wall(log_sd - LEAST_SD.ln()));
        }
        log_sd.exp()
    }

    pub fn sd(&mut self, of: &str, start: f64) -> R {
        self.walled_sd(&LOG_SD.of(of), start, self.has_walls)
    }

    /// One that is kept from zero in any model.
    pub fn kept_sd(&mut self, of: &str, start: f64) -> R {
        self.walled_sd(&LOG_SD.of(of), start, true)
    }

    pub fn sds(&mut self, names: Vec<Parameter>, start: f64) -> Vec<R> {
        names.iter().map(|name| self.walled_sd(name, start, self.has_walls)).collect()
    }

    pub fn correlation(&mut self, of: &str, over: &str, start_logit: f64) -> R {
        let name = LOGIT_PHI.of(of).of(over);
        let logit = self.get(&name, start_logit);
        if self.has_walls && !self.fixed.contains_key(name.name()) {
            self.context
                .penalise(soft_wall(logit + FURTHEST_LOGIT) + soft_wall(-logit + FURTHEST_LOGIT));
        }
        logit.logistic()
    }

    /// A field of one row has no correlation over ages.
    pub fn field(&mut self, of: &str, rows: usize, sd: f64, [age, year]: [f64; 2]) -> Field<R> {
        let sd = self.sd(of, sd);
        let phi_age = if rows > 1 { self.correlation(of, "age", age) } else { 0.0.into() };
        Field { sd, phi_age, phi_year: self.correlation(of, "year", year) }
    }
}
