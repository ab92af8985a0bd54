//! Catch numbers that are fitted as they are, and the years in which they were misreported.

use std::collections::BTreeSet;

use littoral_messages::{Notes, Result, ensure, error, list, note, warn};

use super::frame::{Frame, Known};
use super::grid::{Cell, Grid, Groups};
use super::parameters::{LOG_SD, Parameters};

use crate::{Datum, Distribution, Real};

/// Zeros are the low tail of the catches, so leaving out more than this share biases the rest.
const FEW_ZEROS: f64 = 0.05;

/// The cells above zero, whose logs are normal.
#[derive(Clone, Debug, Default)]
pub(super) struct CatchNumbers {
    pub cells: Vec<Cell>,
}

impl CatchNumbers {
    /// Each of the `rows` of fishing needs some catch.
    pub fn new(cells: Vec<Cell>, rows: &Groups, frame: &Frame, notes: &mut Notes) -> Result<Self> {
        let (cells, zeros): (Vec<_>, Vec<_>) = cells.into_iter().partition(|cell| cell.value > 0.0);
        if zeros.len() as f64 > FEW_ZEROS * (cells.len() + zeros.len()) as f64 {
            warn!(notes, cohorts_many_zero_catches, zeros = zeros.len());
        } else if !zeros.is_empty() {
            note!(notes, cohorts_zero_catches, zeros = zeros.len());
        }
        let caught: BTreeSet<_> = cells.iter().filter_map(|cell| rows.of(cell.age)).collect();
        if let Some((_, (age, _))) = rows.spans().enumerate().find(|(row, _)| !caught.contains(row))
        {
            return Err(error!(cohorts_age_never_caught, age));
        }
        let years: BTreeSet<_> = cells.iter().map(|cell| cell.year).collect();
        let unknown: Vec<_> = frame.years.clone().filter(|year| !years.contains(year)).collect();
        ensure!(years.len() > 2, cohorts_few_catch_years)?;
        if unknown == [*frame.years.end()] {
            warn!(notes, cohorts_last_catch_unknown, year = unknown[0]);
        } else if !unknown.is_empty() {
            warn!(notes, cohorts_catches_missing, years = list(unknown));
        }
        Ok(Self { cells })
    }

    /// `reported` is what the records should show, by year and age.
    pub fn observe<R: Real>(
        &self,
        known: &Known,
        reported: &Grid<R>,
        sd_groups: &Groups,
        parameters: &mut Parameters<R>,
    ) {
        if self.cells.is_empty() {
            return;
        }
        let sds = parameters.sds(sd_groups.names(&LOG_SD.of("catch")), 0.3);
        for &Cell { year, age, value } in
            self.cells.iter().filter(|cell| known.sees_catch(cell.year))
        {
            let log_mean = known.frame.at(reported, year, age).ln();
            let sd = sds[sd_groups.of(age).unwrap_or(0)];
            parameters.context.observe(
                Datum::new("catch at age", year, &[value]).in_group(&format!("age {age}")),
                Distribution::LogIndex { log_mean, sd, limit: 0.0 },
            );
        }
    }
}
