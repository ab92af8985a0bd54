//! The model's data, handed to the checks of their units.

use std::collections::BTreeMap;

use littoral_messages::Notes;

use super::grid::Grid;
use super::model::CatchAtAge;
use super::spec::Spec;
use super::units::{self, Catch, Values};
use crate::observations;

/// Each source's observations. One with no age is at age 0, and one with bounds at the lower.
fn observed(model: &CatchAtAge) -> BTreeMap<String, Values> {
    let mut sources = BTreeMap::<_, Vec<_>>::new();
    for (source, group, year, values) in observations(model) {
        let age = group.trim_start_matches("age ").trim_end_matches('+').parse().unwrap_or(0);
        sources.entry(source).or_default().extend(values.first().map(|own| (year, age, *own)));
    }
    sources.into_iter().map(|(source, cells)| (source, cells.into_iter().collect())).collect()
}

impl CatchAtAge {
    fn values(&self, grid: &Grid<f64>) -> Values {
        let frame = &self.known.frame;
        frame
            .grid(|year, age| (year, age, frame.at(grid, year, age)))
            .into_iter()
            .flatten()
            .collect()
    }

    /// Warns of units that disagree, and gives each year's recorded catch by weight.
    pub(super) fn check_units(&self, spec: &Spec, notes: &mut Notes) -> Vec<f64> {
        let weights = self.values(&self.known.weights);
        let catch_weights = self.values(&self.known.catch_weights);
        units::check_weights("`weights`", &weights, notes);
        if spec.catch_weights.is_some() {
            units::check_weights("`catch_weights`", &catch_weights, notes);
            units::compare_weights("`catch_weights`", &catch_weights, &weights, notes);
        }
        let mut observed = observed(self);
        let mut take = |source: &str| observed.remove(source).unwrap_or_default();
        for name in spec.surveys.keys() {
            units::check_years(&format!("[surveys.{name}]"), &take(name), notes);
        }
        for name in spec.indices.keys() {
            units::check_years(&format!("[indices.{name}]"), &take(name), notes);
        }
        let catch = Catch {
            numbers: &take("catch_at_age"),
            numbers_set_scale: true,
            weights: &catch_weights,
            landings: &take("landings"),
        };
        catch.check(notes);
        catch.yields()
    }
}
