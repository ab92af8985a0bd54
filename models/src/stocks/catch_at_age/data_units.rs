//! The model's data, handed to the checks of their units.

use std::collections::BTreeMap;

use littoral_messages::Notes;

use super::catch_numbers::CatchNumbers;
use super::grid::Grid;
use super::model::CatchAtAge;
use super::samples::TOTAL;
use super::spec::Spec;
use super::units::{self, Catch, Values};
use crate::observations;

/// The observations of each source, or with `true`, its totals that go with samples of ages. One
/// with no age is at age 0, and one with bounds is at the lower.
fn observed(model: &CatchAtAge) -> BTreeMap<(String, bool), Values> {
    let mut sources = BTreeMap::<_, Vec<_>>::new();
    for (source, group, year, values) in observations(model) {
        let age = group.trim_start_matches("age ").trim_end_matches('+').parse().unwrap_or(0);
        let cells = sources.entry((source, group == TOTAL)).or_default();
        cells.extend(values.first().map(|value| (year, age, *value)));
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
        let spawning = self.values(&self.known.spawning_weights);
        let mature = self.values(&self.known.mature_weights);
        units::compare_weights("`spawning_weights`", &spawning, &mature, notes);
        if let Some(given) = &self.mortality.given {
            units::check_mortality(&self.values(given), notes);
        }
        let observed = observed(self);
        let totals = |source: &str| observed.get(&(source.to_owned(), true));
        let amounts = |source: &str| totals(source).or(observed.get(&(source.to_owned(), false)));
        let surveys = spec.surveys.keys().map(|name| ("surveys", name));
        for (section, name) in surveys.chain(spec.indices.keys().map(|name| ("indices", name))) {
            if let Some(amounts) = amounts(name) {
                units::check_years(&format!("[{section}.{name}]"), amounts, notes);
            }
        }
        let cells = self.catches.at_age.iter().map(|cell| (cell.year, cell.age, cell.value));
        let none = Values::default();
        let catch = Catch {
            numbers: &cells.collect(),
            numbers_set_scale: matches!(self.catches.numbers, Some(CatchNumbers::Lognormal(_))),
            weights: &catch_weights,
            landings: amounts("landings").or(totals("catch at age")).unwrap_or(&none),
        };
        catch.check(notes);
        catch.yields()
    }
}
