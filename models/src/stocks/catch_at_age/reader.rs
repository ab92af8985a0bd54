//! Reading the model's tables.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Message, Notes, Result, note, say, warn};
use littoral_tables::{Column, Columns, RawTable, Table};

use super::plus_group::PlusGroup;
use super::spec::TableFile;
use crate::by_age;
use crate::stocks::rows::{no_values, warn_of_copies};
use crate::stocks::wanted::Wanted;
use crate::{SurveyProject, YearlySeries};

/// Where a model's inputs are found.
pub trait Files {
    /// The path of a file that the model names.
    fn locate(&mut self, file: &Path) -> PathBuf;
    /// A quantity's mean in each year of another model's saved fit.
    fn fitted(&mut self, file: &Path, quantity: &str) -> Result<YearlySeries>;
    /// Hears of the files that a survey project has read, on which the fit rests too.
    fn record(&mut self, _paths: &BTreeSet<PathBuf>) {}
}

pub(super) struct Reader<'a> {
    pub files: &'a mut dyn Files,
    pub notes: &'a mut Notes,
    pub years: RangeInclusive<i16>,
    pub oldest_age: u16,
    /// The age that holds all who are older, if there is one.
    pub plus_age: Option<u16>,
    pub plus_group: PlusGroup,
}

/// The columns that a row of totals would add up.
const AMOUNTS: [&str; 5] = ["catch", "count", "landings", "released", "returns"];

impl Reader<'_> {
    pub fn table(
        &mut self,
        file: &TableFile,
        required: &[&str],
        optional: &[&str],
    ) -> Result<Table> {
        let columns = Columns::from(file.columns.clone());
        columns.check(&[required, optional].concat())?;
        let path = self.files.locate(&file.file);
        let table = by_age::read(&path, required, optional, &columns, self.notes)?;
        warn_of_copies(&table, self.notes);
        let names = required.iter().filter(|name| AMOUNTS.contains(name));
        let amounts: Vec<_> = names.flat_map(|name| table.column(name)).collect();
        table.warn_of_sums(&amounts, self.notes);
        Ok(table)
    }

    pub fn remark_unused(&mut self, table: &Table, rows: usize) {
        if rows > 0 {
            note!(self.notes, cohorts_rows_unused, file = table.name(), rows);
        }
    }

    /// The survey project that stands for a table, if one does.
    pub fn project(&mut self, file: &TableFile, wanted: Wanted) -> Result<Option<SurveyProject>> {
        if !SurveyProject::is_named_by(&file.file) {
            return Ok(None);
        }
        let path = self.files.locate(&file.file);
        let project = SurveyProject::open(&path, &file.columns.clone().into(), self.notes)?;
        self.files.record(&project.inputs);
        wanted.check(project.measure, false, &path.display().to_string(), self.notes)?;
        Ok(Some(project))
    }

    /// The same file, with a column under whichever of some usual headings it has.
    pub fn with_heading(&mut self, file: &TableFile, name: &str, usual: &[&str]) -> TableFile {
        let columns = Columns::from(file.columns.clone());
        let raw = RawTable::read(&self.files.locate(&file.file), &mut Notes::default()).ok();
        let has = |name: &str| raw.as_ref().is_some_and(|raw| raw.has_column(name, &columns));
        let is_settled = has(name) || columns.given(name).is_some();
        let found = usual.iter().find(|heading| !is_settled && has(heading));
        let mut file = file.clone();
        file.columns.extend(found.map(|heading| (name.to_owned(), (*heading).to_owned())));
        file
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
        let mut headings = table.headings().map(|(_, heading)| heading.to_lowercase());
        if others.contains(&"cv") && headings.any(|heading| heading.starts_with("cv_shared")) {
            warn!(self.notes, cohorts_shared_averaged, file = table.name());
        }
        let mut rows = Vec::<YearlyRow<N>>::new();
        let column = filled_column(&table, value)?;
        let year_column = table.column("year")?;
        let other_columns = others.iter().map(|&name| match (table.optional_column(name)?, name) {
            // As a table of abundances heads its limits.
            (None, "lower") => table.optional_column("low"),
            (None, "upper") => table.optional_column("high"),
            (column, _) => Ok(column),
        });
        let other_columns = other_columns.collect::<Result<Vec<_>>>()?;
        for row in table.rows() {
            let year = row.year(year_column)?;
            let amount = row.optional_amount(column)?;
            let Some(amount) = amount.filter(|_| years.contains(&year)) else { continue };
            if !repeats && rows.iter().any(|other| other.year == year) {
                return Err(row.refuse(year_column, say!(cohorts_year_twice)));
            }
            let number =
                |column: &Option<_>| column.map_or(Ok(None), |own| row.optional_amount(own));
            let numbers = other_columns.iter().map(number).collect::<Result<Vec<_>>>()?;
            let others = std::array::from_fn(|index| numbers[index]);
            rows.push(YearlyRow { year, amount, others, place: row.place() });
        }
        self.remark_unused(&table, table.rows().len() - rows.len());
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
    pub fn require(&self, holds: bool, rule: Message) -> Result<()> {
        if holds { Ok(()) } else { Err(Error::of(rule).at(&self.place)) }
    }
}

/// A column that has some values.
pub(super) fn filled_column(table: &Table, name: &str) -> Result<Column> {
    let column = table.column(name)?;
    let has_any = table.rows().any(|row| !row.is_missing(column));
    if has_any { Ok(column) } else { Err(no_values(table, name)) }
}

/// Reads each `[table.NAME]`, and places its errors there.
pub(super) fn sections<Keys, T>(
    table: &str,
    all: &BTreeMap<String, Keys>,
    mut read: impl FnMut(&str, &Keys) -> Result<T>,
) -> Result<Vec<T>> {
    let locate = |name, error: Error| error.at(format!("[{table}.{name}]"));
    all.iter().map(|(name, keys)| read(name, keys).map_err(|error| locate(name, error))).collect()
}
