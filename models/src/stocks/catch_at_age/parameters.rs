//! Parameters by name, with the user's starting and fixed values.

use std::collections::BTreeMap;

use super::grid::Field;
use crate::{Context, Prior, Real};

/// Hands out parameters, each on a scale with no bounds.
pub(super) struct Parameters<'a, 'b, R> {
    pub context: &'a mut Context<'b, R>,
    pub start: &'a BTreeMap<String, f64>,
    pub fixed: &'a BTreeMap<String, f64>,
}

impl<R: Real> Parameters<'_, '_, R> {
    pub fn get(&mut self, name: &str, start: f64) -> R {
        self.under(name, Prior::flat(self.start.get(name).copied().unwrap_or(start)))
    }

    /// With this prior, unless it is fixed.
    pub fn under(&mut self, name: &str, prior: Prior) -> R {
        self.context
            .parameter(name, &self.fixed.get(name).map_or(prior, |value| Prior::fixed(*value)))
    }

    pub fn each(&mut self, names: Vec<String>, start: f64) -> Vec<R> {
        names.iter().map(|name| self.get(name, start)).collect()
    }

    pub fn sd(&mut self, of: &str, start: f64) -> R {
        self.get(&format!("log_sd_{of}"), start.ln()).exp()
    }

    pub fn sds(&mut self, names: Vec<String>, start: f64) -> Vec<R> {
        self.each(names, start.ln()).into_iter().map(Real::exp).collect()
    }

    /// A field of one row has no correlation over ages.
    pub fn field(&mut self, of: &str, rows: usize, sd: f64, [age, year]: [f64; 2]) -> Field<R> {
        Field {
            sd: self.sd(of, sd),
            phi_age: if rows > 1 {
                self.get(&format!("logit_phi_{of}_age"), age).logistic()
            } else {
                0.0.into()
            },
            phi_year: self.get(&format!("logit_phi_{of}_year"), year).logistic(),
        }
    }
}
