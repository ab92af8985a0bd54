//! Reading tables by year and age.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use littoral_messages::{Error, Notes, Result, ensure, list, note, say, warn};
use littoral_tables::{Columns, RawTable, Row, Table};

use super::grid::Cell;
use super::reader::{Reader, filled_column};
use super::spec::TableFile;
use crate::stocks::rows::whole_age;

/// The rows of a table by year and age that are wanted.
pub(super) struct Scope {
    pub years: RangeInclusive<i16>,
    pub ages: RangeInclusive<u16>,
    /// Whether a year and age may have several.
    pub repeats: bool,
}

/// Its value is `ln(amount / all older ones)`.
pub(super) type Logit = Cell;

/// Adds older fish to the `oldest` age.
pub(super) fn pooled(cells: Vec<Cell>, oldest: u16) -> Vec<Cell> {
    let (older, mut cells): (Vec<Cell>, Vec<Cell>) =
        cells.into_iter().partition(|cell| cell.age > oldest);
    for old in older {
        match cells.iter_mut().find(|cell| cell.year == old.year && cell.age == oldest) {
            Some(cell) => cell.value += old.value,
            None => cells.push(Cell { age: oldest, ..old }),
        }
    }
    cells
}

/// The years that lack ages which hold over a fifth of a plus group in the other years.
fn partial_sums(cells: &[Cell], plus_age: u16) -> Vec<i16> {
    let mut years = BTreeMap::<i16, BTreeMap<u16, f64>>::new();
    for cell in cells.iter().filter(|cell| cell.age >= plus_age) {
        years.entry(cell.year).or_default().insert(cell.age, cell.value);
    }
    let mut shares = BTreeMap::<u16, Vec<f64>>::new();
    for ages in years.values() {
        let sum: f64 = ages.values().sum();
        for (age, value) in ages.iter().filter(|_| sum > 0.0) {
            shares.entry(*age).or_default().push(value / sum);
        }
    }
    let is_partial = |ages: &BTreeMap<u16, f64>| {
        let lacking = shares.iter().filter(|(age, _)| !ages.contains_key(age));
        lacking.map(|(_, own)| own.iter().sum::<f64>() / own.len() as f64).sum::<f64>() > 0.2
    };
    years.iter().filter(|(_, ages)| is_partial(ages)).map(|(year, _)| *year).collect()
}

impl Reader<'_> {
    /// The youngest age that may be written `8+`. A pooled age beyond those in use does no harm.
    fn pooled_from(&self, ages: &RangeInclusive<u16>) -> f64 {
        self.plus_age.map_or(f64::INFINITY, f64::from).min(f64::from(*ages.end()) + 1.0)
    }

    /// Each age's value, if the table has one row for each age and no years.
    pub fn by_age_alone(
        &mut self,
        file: &TableFile,
        value: &str,
        ages: RangeInclusive<u16>,
    ) -> Result<Option<(Table, BTreeMap<u16, f64>)>> {
        let columns = Columns::from(file.columns.clone());
        let path = self.files.locate(&file.file);
        let has_no_years = RawTable::read(&path, &mut Notes::default()).is_ok_and(|raw| {
            let has = |name| raw.has_column(name, &columns);
            has("age") && has(value) && !has("year") && columns.given("year").is_none()
        });
        if !has_no_years {
            return Ok(None);
        }
        let table = Table::read(&path, &["age", value], &columns, self.notes)?;
        let age_column = table.column("age")?;
        let column = filled_column(&table, value)?;
        let mut values = BTreeMap::new();
        for row in table.rows() {
            let age = whole_age(&row, age_column, Some(self.pooled_from(&ages)))?;
            // Then its years are under some other heading.
            if values.insert(age, row.optional_amount(column)?).is_some() {
                return Ok(None);
            }
        }
        let in_use = values.into_iter().filter(|(age, _)| ages.contains(age));
        Ok(Some((table, in_use.filter_map(|(age, value)| Some((age, value?))).collect())))
    }

    /// Reads `year, age` and an amount from some rows, within some years and ages.
    pub fn cells_within(
        &self,
        table: &Table,
        rows: &[Row],
        value: &str,
        Scope { years, ages, repeats }: Scope,
    ) -> Result<Vec<Cell>> {
        let column = filled_column(table, value)?;
        let year_column = table.column("year")?;
        let age_column = table.column("age")?;
        let mut cells = Vec::new();
        let mut seen = BTreeSet::new();
        let pooled_from = Some(self.pooled_from(&ages));
        for row in rows {
            let year = row.year(year_column)?;
            let age = whole_age(row, age_column, pooled_from)?;
            let is_used = years.contains(&year) && ages.contains(&age);
            let Some(value) = row.optional_amount(column)?.filter(|_| is_used) else { continue };
            if !seen.insert((year, age)) && !repeats {
                return Err(row.refuse(age_column, say!(cohorts_age_twice)));
            }
            cells.push(Cell { year, age, value });
        }
        Ok(cells)
    }

    /// Amounts by year and age. Where the ages end in the plus group, older fish are kept too.
    pub fn amounts(
        &mut self,
        table: &Table,
        rows: &[Row],
        value: &str,
        scope: Scope,
    ) -> Result<Vec<Cell>> {
        let oldest = *scope.ages.end();
        let repeats = scope.repeats;
        let ages =
            *scope.ages.start()..=if self.plus_age == Some(oldest) { u16::MAX } else { oldest };
        let cells = self.cells_within(table, rows, value, Scope { ages, ..scope })?;
        let in_table = |error: Error| error.at(table.name());
        ensure!(!cells.is_empty(), cohorts_no_row_in_use).map_err(in_table)?;
        self.remark_unused(table, rows.len() - cells.len());
        let has_older = cells.iter().any(|cell| cell.age > oldest);
        ensure!(!has_older || !repeats, cohorts_repeats_plus_group).map_err(in_table)?;
        let years = list(partial_sums(&cells, oldest));
        if !years.is_empty() {
            warn!(self.notes, cohorts_plus_partial, file = table.name(), age = oldest, years);
        }
        Ok(cells)
    }

    /// The same from a file.
    pub fn amounts_in(
        &mut self,
        file: &TableFile,
        value: &str,
        years: RangeInclusive<i16>,
        ages: RangeInclusive<u16>,
    ) -> Result<Vec<Cell>> {
        let table = self.table(file, &["year", "age", value], &[])?;
        let rows: Vec<_> = table.rows().collect();
        self.amounts(&table, &rows, value, Scope { years, ages, repeats: false })
    }

    /// A composition's continuation-ratio logits. Those that involve a zero are left out.
    pub fn logits(
        &mut self,
        file: &TableFile,
        value: &str,
        years: RangeInclusive<i16>,
        ages: RangeInclusive<u16>,
    ) -> Result<Vec<Logit>> {
        let oldest = *ages.end();
        let cells = pooled(self.amounts_in(file, value, years, ages)?, oldest);
        Ok(self.logits_of(&cells, oldest, file))
    }

    pub fn logits_of(&mut self, cells: &[Cell], oldest: u16, file: &TableFile) -> Vec<Logit> {
        let pooled: BTreeMap<_, _> =
            cells.iter().map(|cell| ((cell.year, cell.age), cell.value)).collect();
        let logit = |(&(year, age), &amount): (&(i16, u16), &f64)| {
            let older: f64 =
                pooled.range((year, age + 1)..=(year, oldest)).map(|(_, older)| older).sum();
            Logit { year, age, value: (amount / older).ln() }
        };
        let all = pooled.iter().filter(|((_, age), _)| *age < oldest).map(logit);
        let (logits, zeros): (Vec<Logit>, Vec<_>) = all.partition(|logit| logit.value.is_finite());
        if !zeros.is_empty() {
            note!(self.notes, cohorts_zero_logits, file = &file.file, logits = zeros.len());
        }
        logits
    }
}
