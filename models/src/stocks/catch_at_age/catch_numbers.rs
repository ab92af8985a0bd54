//! Catch numbers that set the scale: each age on its own, or a total and a sample of ages.

use std::collections::BTreeSet;

use littoral_messages::{Notes, Result, ensure, error, list, note, warn};

use super::cohorts::weighed;
use super::fishing::Fishing;
use super::frame::{Frame, Known};
use super::grid::{Cell, Grid, Groups};
use super::parameters::{LOG_SD, Parameters};
use super::samples::{Expected, Samples};
use crate::{Datum, Distribution, Real};

/// Zeros are the low tail of the catches, so leaving out more than this share biases the rest.
const FEW_ZEROS: f64 = 0.05;
const SOURCE: &str = "catch at age";

#[derive(Clone, Debug)]
pub(super) enum CatchNumbers {
    /// The cells above zero.
    Lognormal(Vec<Cell>),
    /// Their totals are weights.
    Sampled(Samples),
}

impl CatchNumbers {
    /// Also gives the years in which every catch is zero.
    pub fn lognormal(
        cells: impl Iterator<Item = Cell>,
        notes: &mut Notes,
    ) -> (Self, BTreeSet<i16>) {
        let (cells, mut zeros): (Vec<_>, Vec<_>) = cells.partition(|cell| cell.value > 0.0);
        let is_closed = |zero: &mut Cell| cells.iter().all(|cell| cell.year != zero.year);
        let closed = zeros.extract_if(.., is_closed).map(|zero| zero.year).collect();
        if zeros.len() as f64 > FEW_ZEROS * (cells.len() + zeros.len()) as f64 {
            warn!(notes, cohorts_many_zero_catches, zeros = zeros.len());
        } else if !zeros.is_empty() {
            note!(notes, cohorts_zero_catches, zeros = zeros.len());
        }
        (Self::Lognormal(cells), closed)
    }

    /// Those with an amount.
    pub fn years(&self) -> BTreeSet<i16> {
        match self {
            Self::Lognormal(cells) => cells.iter().map(|cell| cell.year).collect(),
            Self::Sampled(samples) => samples.totals.iter().map(|total| total.year).collect(),
        }
    }

    /// The mean weight of a year's catch.
    pub fn mean_yield(&self, frame: &Frame, weights: &Grid<f64>) -> f64 {
        let weight = |cell: &Cell| cell.value * frame.at(weights, cell.year, cell.age);
        let sum: f64 = match self {
            Self::Lognormal(cells) => cells.iter().map(weight).sum(),
            Self::Sampled(samples) => samples.totals.iter().map(|total| total.amount).sum(),
        };
        sum / self.years().len() as f64
    }

    /// Each rate of fishing needs some catch, and a year with no record is not a closed one.
    pub fn check(&self, fishing: &Fishing, frame: &Frame, notes: &mut Notes) -> Result<()> {
        let Fishing { rows, closed_years, .. } = fishing;
        let caught: BTreeSet<_> = match self {
            Self::Lognormal(cells) => cells.iter().map(|cell| rows.of(cell.age)).collect(),
            Self::Sampled(samples) => samples.cells().map(|cell| rows.of(cell.age)).collect(),
        };
        if let Some((age, _)) = rows.spans().find(|(age, _)| !caught.contains(&rows.of(*age))) {
            return Err(error!(cohorts_age_never_caught, age));
        }
        let years = self.years();
        ensure!(years.len() > 2, cohorts_few_catch_years)?;
        let unknown: Vec<_> = frame
            .years
            .clone()
            .filter(|year| !years.contains(year) && !closed_years.contains(year))
            .collect();
        if !closed_years.is_empty() {
            warn!(notes, cohorts_closed_years, years = list(closed_years));
        }
        if unknown == [*frame.years.end()] {
            warn!(notes, cohorts_last_catch_unknown, year = unknown[0]);
        } else if !unknown.is_empty() {
            warn!(notes, cohorts_catches_missing, years = list(unknown));
        }
        Ok(())
    }

    /// `reported` is what the records should show, by year and age.
    pub fn observe<R: Real>(
        &self,
        known: &Known,
        reported: &Grid<R>,
        sd_groups: &Groups,
        parameters: &mut Parameters<R>,
    ) {
        let frame = &known.frame;
        let cells = match self {
            Self::Lognormal(cells) => cells,
            Self::Sampled(samples) => {
                let weight =
                    |column: usize| weighed(reported[column].clone(), &known.catch_weights[column]);
                let expected = Expected {
                    source: SOURCE,
                    at_age: &|year, age| frame.at(reported, year, age),
                    total: &|year| weight(frame.column(year)),
                    extra_sd: None,
                    is_seen: &|year| known.sees_catch(year),
                };
                return samples.observe(expected, parameters.context);
            }
        };
        let sds = parameters.sds(sd_groups.names(&LOG_SD.of("catch")), 0.3);
        for &Cell { year, age, value } in cells.iter().filter(|cell| known.sees_catch(cell.year)) {
            let log_mean = frame.at(reported, year, age).ln();
            let sd = sds[sd_groups.of(age).unwrap_or(0)];
            parameters.context.observe(
                Datum::new(SOURCE, year, &[value]).in_group(&format!("age {age}")),
                Distribution::LogIndex { log_mean, sd, limit: 0.0 },
            );
        }
    }
}
