//! A yearly total with its CV, and a sample of its ages of a stated size.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::{Error, Result, ensure, list, say, warn};

use super::grid::Cell;
use super::reader::Reader;
use super::spec::{Errors, TableFile};
use crate::{Context, Datum, Distribution, Real, log_sd};

/// The group of a total, among the ages of its source.
pub(super) const TOTAL: &str = "total";

#[derive(Clone, Copy, Debug)]
pub(super) struct Total {
    pub year: i16,
    pub amount: f64,
    log_sd: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Samples {
    pub totals: Vec<Total>,
    /// The years whose total is zero, which only a catch may have.
    pub zero_years: BTreeSet<i16>,
    /// Each year's ages, scaled to its sample size.
    counts: BTreeMap<i16, Vec<Cell>>,
}

/// What a model expects of one source.
pub(super) struct Expected<'a, R> {
    pub source: &'a str,
    pub at_age: &'a dyn Fn(i16, u16) -> R,
    pub total: &'a dyn Fn(i16) -> R,
    /// More error in the log of each total.
    pub extra_sd: Option<R>,
    pub is_seen: &'a dyn Fn(i16) -> bool,
}

impl Samples {
    /// `None` unless the `errors` are multinomial. The `cells` are amounts at age, in any unit.
    pub fn read(
        errors: Option<Errors>,
        totals: Option<&TableFile>,
        cells: &[Cell],
        reader: &mut Reader,
    ) -> Result<Option<Self>> {
        ensure!(totals.is_some() == (errors == Some(Errors::Multinomial)), cohorts_totals_needed)?;
        let Some(file) = totals else { return Ok(None) };
        let table = reader.table(file, &["year", "total", "cv", "sample_size"], &[])?;
        let year_column = table.column("year")?;
        let total = table.column("total")?;
        let cv = table.column("cv")?;
        let size = table.column("sample_size")?;
        let mut sizes = BTreeMap::new();
        let mut totals = Vec::new();
        let mut zero_years = BTreeSet::new();
        for row in table.rows() {
            let year = row.year(year_column)?;
            if !reader.years.contains(&year) {
                continue;
            }
            if sizes.insert(year, row.optional_amount(size)?.unwrap_or(0.0)).is_some() {
                return Err(row.refuse(year_column, say!(cohorts_year_twice)));
            }
            let Some(amount) = row.optional_amount(total)? else { continue };
            if amount == 0.0 {
                zero_years.insert(year);
                continue;
            }
            let stated = row.amount(cv)?;
            ensure!(stated > 0.0 && stated <= 5.0, cohorts_total_cv)
                .map_err(|error| row.locate(error))?;
            totals.push(Total { year, amount, log_sd: log_sd(stated) });
        }
        reader.remark_unused(&table, table.rows().len() - sizes.len());
        let in_table = |error: Error| error.at(table.name());
        ensure!(!totals.is_empty(), cohorts_no_row_in_use).map_err(in_table)?;
        let mut counts = BTreeMap::<_, Vec<Cell>>::new();
        // An age that is never found would have its catchability run to zero.
        let is_found = |age| cells.iter().any(|cell| cell.age == age && cell.value > 0.0);
        for cell in cells.iter().filter(|cell| is_found(cell.age)) {
            counts.entry(cell.year).or_default().push(*cell);
        }
        counts.retain(|_, cells| cells.len() > 1 && cells.iter().any(|cell| cell.value > 0.0));
        let unsized_years = list(counts.keys().filter(|year| !sizes.contains_key(year)));
        if !unsized_years.is_empty() {
            warn!(
                reader.notes,
                cohorts_samples_unsized,
                file = table.name(),
                years = unsized_years
            );
        }
        counts.retain(|year, cells| {
            let size = sizes.get(year).copied().unwrap_or(0.0);
            let sum: f64 = cells.iter().map(|cell| cell.value).sum();
            cells.iter_mut().for_each(|cell| cell.value *= size / sum);
            size > 0.0 && !zero_years.contains(year)
        });
        ensure!(!counts.is_empty(), cohorts_no_samples).map_err(in_table)?;
        let ages: BTreeSet<_> = counts.values().flatten().map(|cell| cell.age).collect();
        let partial =
            list(counts.iter().filter(|(_, cells)| cells.len() < ages.len()).map(|(year, _)| year));
        if !partial.is_empty() {
            warn!(reader.notes, cohorts_samples_partial, file = table.name(), years = partial);
        }
        Ok(Some(Self { totals, zero_years, counts }))
    }

    /// The ages of the samples in use.
    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.counts.values().flatten()
    }

    pub fn observe<R: Real>(&self, expected: Expected<R>, context: &mut Context<R>) {
        let Expected { source, at_age, total, extra_sd, is_seen } = expected;
        for &Total { year, amount, log_sd } in self.totals.iter().filter(|own| is_seen(own.year)) {
            let sd = extra_sd.map_or(log_sd.into(), |own| (own * own + log_sd * log_sd).sqrt());
            context.observe(
                Datum::new(source, year, &[amount]).in_group(TOTAL),
                Distribution::LogIndex { log_mean: total(year).ln(), sd, limit: 0.0 },
            );
        }
        // Poisson counts whose means add up to the sample have the multinomial's likelihood, but
        // for a constant, and give each age a residual.
        for (&year, cells) in self.counts.iter().filter(|(year, _)| is_seen(**year)) {
            let size: f64 = cells.iter().map(|cell| cell.value).sum();
            let amounts: Vec<_> = cells.iter().map(|cell| at_age(year, cell.age)).collect();
            let scale = R::from(size) / R::sum(amounts.iter().copied());
            for (cell, amount) in cells.iter().zip(amounts) {
                context.observe(
                    Datum::new(source, year, &[cell.value]).in_group(&format!("age {}", cell.age)),
                    Distribution::Poisson { mean: amount * scale },
                );
            }
        }
    }
}
