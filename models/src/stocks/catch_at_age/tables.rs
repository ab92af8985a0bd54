//! Reading the model's tables.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Notes, Result, counted, listed, require};
use littoral_tables::{Columns, Table};

use super::grid::Grid;
use super::spec::TableFile;
use crate::YearlySeries;
use crate::stocks::rows::{no_values, warn_of_copies, whole_age};

/// Where a model's inputs are found.
pub trait Files {
    /// The path of a file that the model names.
    fn locate(&mut self, file: &Path) -> PathBuf;
    /// A quantity's mean in each year of another model's saved fit.
    fn fitted(&mut self, file: &Path, quantity: &str) -> Result<YearlySeries>;
}

pub(super) struct Reader<'a> {
    pub files: &'a mut dyn Files,
    pub notes: &'a mut Notes,
    pub years: RangeInclusive<i16>,
    /// The age that holds all who are older, if there is one.
    pub plus_age: Option<u16>,
}

/// A year, an age and an amount.
pub(super) type Cell = (i16, u16, f64);

/// `ln(amount / all older ones)` at a year and age.
pub(super) type Logit = (i16, u16, f64);

impl Reader<'_> {
    pub fn table(
        &mut self,
        file: &TableFile,
        required: &[&str],
        optional: &[&str],
    ) -> Result<Table> {
        let columns = Columns::from(file.columns.clone());
        columns.check(&[required, optional].concat())?;
        let table = Table::read(&self.files.locate(&file.file), required, &columns, self.notes)?;
        warn_of_copies(&table, self.notes);
        Ok(table)
    }

    pub fn remark_unused(&mut self, table: &Table, rows: usize) {
        if rows > 0 {
            self.notes.note(format!(
                "{}: {} blank, or outside the years or ages in use",
                table.name(),
                counted(rows, "row is", "rows are")
            ));
        }
    }

    /// Reads `year, age` and an amount, within some years and ages.
    fn cells_within(
        &mut self,
        file: &TableFile,
        value: &str,
        years: RangeInclusive<i16>,
        ages: RangeInclusive<u16>,
        repeats: bool,
    ) -> Result<(Vec<Cell>, Table)> {
        let table = self.table(file, &["year", "age", value], &[])?;
        check_values(&table, value)?;
        let ([year, age, amount], mut cells, mut seen) = (
            [table.column("year")?, table.column("age")?, table.column(value)?],
            Vec::new(),
            std::collections::BTreeSet::new(),
        );
        // A pooled age beyond those in use does no harm.
        let pooled_from =
            Some(self.plus_age.map_or(f64::INFINITY, f64::from).min(f64::from(*ages.end()) + 1.0));
        for row in table.rows() {
            let key = (row.year(year)?, whole_age(&row, age, pooled_from)?);
            let Some(amount) = row
                .optional_amount(amount)?
                .filter(|_| years.contains(&key.0) && ages.contains(&key.1))
            else {
                continue;
            };
            if !seen.insert(key) && !repeats {
                return Err(row.error(
                    age,
                    "is there twice in its year",
                    "give one row for each year and age; a survey may set `repeats`",
                ));
            }
            cells.push((key.0, key.1, amount));
        }
        Ok((cells, table))
    }

    /// Amounts by year and age. Where `ages` ends in the plus group, older fish are added to it.
    pub fn cells(
        &mut self,
        file: &TableFile,
        value: &str,
        years: RangeInclusive<i16>,
        ages: RangeInclusive<u16>,
        repeats: bool,
    ) -> Result<Vec<Cell>> {
        let oldest = *ages.end();
        let read = *ages.start()..=if self.plus_age == Some(oldest) { u16::MAX } else { oldest };
        let (cells, table) = self.cells_within(file, value, years, read, repeats)?;
        require(!cells.is_empty(), "has no row within the years and ages in use")
            .map_err(|error| error.at(table.name()))?;
        self.remark_unused(&table, table.rows().len() - cells.len());
        let (older, mut cells): (Vec<Cell>, Vec<Cell>) =
            cells.into_iter().partition(|cell| cell.1 > oldest);
        require(
            older.is_empty() || !repeats,
            "with `repeats`, ages beyond the plus group must be added to it in the table",
        )
        .map_err(|error| error.at(table.name()))?;
        for (year, _, amount) in older {
            match cells.iter_mut().find(|cell| (cell.0, cell.1) == (year, oldest)) {
                Some(cell) => cell.2 += amount,
                None => cells.push((year, oldest, amount)),
            }
        }
        Ok(cells)
    }

    /// A value for every year and age, and the same fish's a year later. Beyond the table, that is
    /// the next age's in the same year, or else its own.
    pub fn grids(
        &mut self,
        file: &TableFile,
        value: &str,
        ages: RangeInclusive<u16>,
        allowed: RangeInclusive<f64>,
    ) -> Result<[Grid<f64>; 2]> {
        let (cells, table) = self.cells_within(
            file,
            value,
            *self.years.start()..=self.years.end() + 1,
            *ages.start()..=ages.end() + 1,
            false,
        )?;
        let known: BTreeMap<_, _> =
            cells.into_iter().map(|(year, age, value)| ((year, age), value)).collect();
        let wanted =
            || self.years.clone().flat_map(|year| ages.clone().map(move |age| (year, age)));
        let missing: Vec<_> = wanted()
            .filter(|cell| !known.contains_key(cell))
            .map(|(year, age)| format!("age {age} in {year}"))
            .collect();
        if !missing.is_empty() {
            return Err(Error::new(
                format!("has no {value} for {}", listed(missing)),
                "add them, or narrow `ages` or `years`",
            )
            .at(table.name()));
        }
        if let Some(((year, age), number)) =
            known.iter().find(|(_, number)| !allowed.contains(*number))
        {
            return Err(Error::new(
                format!("the {value} of age {age} in {year} is {number}"),
                "give weights above 0, and maturities from 0 to 1",
            )
            .at(table.name()));
        }
        let grid = |ahead: u16| {
            let value = |year: i16, age: u16| {
                [(year + ahead as i16, age + ahead), (year, age + ahead), (year, age)]
                    .iter()
                    .find_map(|cell| known.get(cell))
                    .copied()
            };
            self.years
                .clone()
                .map(|year| ages.clone().filter_map(|age| value(year, age)).collect())
                .collect()
        };
        Ok([grid(0), grid(1)])
    }

    /// A composition's continuation-ratio logits. Those that involve a zero are left out.
    pub fn logits(
        &mut self,
        file: &TableFile,
        value: &str,
        years: RangeInclusive<i16>,
        ages: RangeInclusive<u16>,
    ) -> Result<Vec<Logit>> {
        let (oldest, cells) = (*ages.end(), self.cells(file, value, years, ages, false)?);
        let pooled: BTreeMap<_, _> =
            cells.into_iter().map(|(year, age, amount)| ((year, age), amount)).collect();
        let logit = |(&(year, age), &amount): (&(i16, u16), &f64)| {
            (
                year,
                age,
                (amount
                    / pooled
                        .range((year, age + 1)..=(year, oldest))
                        .map(|cell| cell.1)
                        .sum::<f64>())
                .ln(),
            )
        };
        let (logits, zeros): (Vec<Logit>, Vec<_>) = pooled
            .iter()
            .filter(|((_, age), _)| *age < oldest)
            .map(logit)
            .partition(|logit| logit.2.is_finite());
        if !zeros.is_empty() {
            self.notes.note(format!(
                "{}: {} a zero, and left out",
                file.file.display(),
                counted(zeros.len(), "logit involves", "logits involve")
            ));
        }
        Ok(logits)
    }

    /// Reads `year`, an amount, and optional numbers. A row with no amount is a missing year.
    pub fn yearly<const N: usize>(
        &mut self,
        file: &TableFile,
        value: &str,
        others: [&str; N],
        years: RangeInclusive<i16>,
        repeats: bool,
    ) -> Result<Vec<YearlyRow<N>>> {
        let table = self.table(file, &["year", value], &others)?;
        self.years_of(&table, value, others, years, repeats)
    }

    /// The same, from a table that has been read.
    pub fn years_of<const N: usize>(
        &mut self,
        table: &Table,
        value: &str,
        others: [&str; N],
        years: RangeInclusive<i16>,
        repeats: bool,
    ) -> Result<Vec<YearlyRow<N>>> {
        let mut rows = Vec::<YearlyRow<N>>::new();
        check_values(table, value)?;
        let (year_column, column) = (table.column("year")?, table.column(value)?);
        let other_columns = others.iter().map(|&name| match (table.optional_column(name)?, name) {
            // As a table of abundances heads its limits.
            (None, "lower") => table.optional_column("low"),
            (None, "upper") => table.optional_column("high"),
            (column, _) => Ok(column),
        });
        let other_columns = other_columns.collect::<Result<Vec<_>>>()?;
        for row in table.rows() {
            let year = row.year(year_column)?;
            let Some(amount) = row.optional_amount(column)?.filter(|_| years.contains(&year))
            else {
                continue;
            };
            if !repeats && rows.iter().any(|other| other.year == year) {
                return Err(row.error(
                    year_column,
                    "is there twice",
                    "give one row for each year; a series may set `sum_rows`",
                ));
            }
            let number =
                |column: &Option<_>| column.map_or(Ok(None), |own| row.optional_amount(own));
            let numbers = other_columns.iter().map(number).collect::<Result<Vec<_>>>()?;
            rows.push(YearlyRow {
                year,
                amount,
                others: std::array::from_fn(|index| numbers[index]),
                place: row.place(),
            });
        }
        self.remark_unused(table, table.rows().len() - rows.len());
        Ok(rows)
    }
}

pub(super) struct YearlyRow<const N: usize> {
    pub year: i16,
    pub amount: f64,
    pub others: [Option<f64>; N],
    pub place: String,
}

impl<const N: usize> YearlyRow<N> {
    pub fn require(&self, holds: bool, rule: &str) -> Result<()> {
        require(holds, rule).map_err(|error| error.at(&self.place))
    }
}

fn check_values(table: &Table, name: &str) -> Result<()> {
    let column = table.column(name)?;
    if table.rows().all(|row| row.is_missing(column)) {
        Err(no_values(table, name))
    } else {
        Ok(())
    }
}
