//! What tables and reports call a detection function.

use littoral_messages::{Message, list, say};

use super::curve::Shape;
use super::fit::Model;
use crate::transects::keys::{Adjustment, Key, TransectKeys};

impl Shape {
    pub fn key_word(&self) -> &'static str {
        match self.key {
            Key::HalfNormal => "hn",
            Key::HazardRate => "hr",
            _ => "uniform",
        }
    }

    pub fn series_word(&self) -> &'static str {
        match self.series {
            Adjustment::None => "none",
            Adjustment::Cosine => "cos",
            Adjustment::Polynomial => "poly",
            Adjustment::Hermite => "herm",
        }
    }

    pub fn described(&self) -> Message {
        let key = match self.key {
            Key::HalfNormal => say!(transects_half_normal),
            Key::HazardRate => say!(transects_hazard_rate),
            _ => say!(transects_uniform),
        };
        let orders = list(&self.orders);
        match self.series {
            Adjustment::None => key,
            Adjustment::Cosine => say!(transects_with_cosines, key, orders),
            Adjustment::Polynomial => say!(transects_with_powers, key, orders),
            Adjustment::Hermite => say!(transects_with_hermite, key, orders),
        }
    }
}

impl Model {
    pub fn described(&self, keys: &TransectKeys) -> Message {
        let Some(function) = &self.detector.function else {
            return say!(transects_observers_alone);
        };
        let model = function.curve.shape.described();
        match keys.covariates.is_empty() {
            true => model,
            false => say!(
                transects_with_covariates,
                model,
                covariates = list(keys.covariates.iter().map(ToString::to_string))
            ),
        }
    }
}
