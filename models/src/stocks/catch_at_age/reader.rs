//! Reading the model's tables.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Message, Notes, Result, ensure, note, say, warn};
use littoral_surveys::EstimateTable;
use littoral_tables::{Column, Columns, RawTable, Row, Table};

use super::grid::Cell;
use super::plus_group::PlusGroup;
use super::spec::TableFile;
use crate::by_age::{self, Opened};
use crate::stocks::rows::{no_values, warn_of_copies, whole_age};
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
    /// The age that holds all who are older, if there is one.
    pub plus_age: Option<u16>,
    pub plus_group: PlusGroup,
}

/// The rows of a table by year and age that are wanted.
pub(super) struct Scope {
    pub years: RangeInclusive<i16>,
    pub ages: RangeInclusive<u16>,
    /// Whether a year and age may have several.
    pub repeats: bool,
}

/// Where a survey's plus group starts.
#[derive(Clone, Copy)]
pub(super) enum HasPlus {
    AsWritten,
    LastAge,
    OldestRow,
}

/// A survey's indices, and the age that holds all older fish, if one does.
pub(super) struct Sampled {
    pub cells: Vec<Cell>,
    pub plus_age: Option<u16>,
}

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

/// The columns that a row of totals would add up.
const AMOUNTS: [&str; 5] = ["catch", "count", "landings", "released", "returns"];

/// Its value is `ln(amount / all older ones)`.
pub(super) type Logit = Cell;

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
    fn amounts(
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

    /// A survey may have a plus group of its own: an age written `4+`, or its oldest if it `has_plus`.
    fn sampled(
        &mut self,
        table: &Table,
        rows: &[Row],
        scope: Scope,
        has_plus: HasPlus,
    ) -> Result<Sampled> {
        let column = table.column("age")?;
        let index = table.column("index")?;
        let ages = || rows.iter().filter(|row| !row.is_missing(index)).map(|row| row.cell(column));
        let written =
            ages().filter_map(|age| age.strip_suffix('+')?.trim().parse::<u16>().ok()).min();
        let (youngest, last) = scope.ages.clone().into_inner();
        let stated = match has_plus {
            HasPlus::AsWritten => None,
            HasPlus::LastAge => Some(last),
            HasPlus::OldestRow => ages()
                .filter_map(|age| age.parse::<f64>().ok())
                .map(|age| age as u16)
                .chain(written)
                .max()
                .map(|age| age.min(last)),
        };
        let own = written.into_iter().chain(stated).min().filter(|age| scope.ages.contains(age));
        let oldest = own.unwrap_or(last);
        let of_model = self.plus_age;
        self.plus_age = own.or(of_model);
        let cells = self.amounts(table, rows, "index", Scope { ages: youngest..=oldest, ..scope });
        self.plus_age = of_model;
        Ok(Sampled { cells: pooled(cells?, oldest), plus_age: own })
    }

    /// A survey's indices by year and age, from a table or a survey project.
    pub fn indices(
        &mut self,
        file: &TableFile,
        scope: Scope,
        has_plus: HasPlus,
    ) -> Result<Sampled> {
        if let Some(project) = self.project(file, Wanted::NumbersIndex)? {
            let table = project.by_age(self.notes)?;
            let rows: Vec<_> = table.rows().collect();
            // The user has no such table to find a row in.
            let without_row = |error: Error| {
                Error::of(error.cause().clone())
                    .with_remedy(error.remedy_message())
                    .at(table.name())
            };
            return self.sampled(&table, &rows, scope, has_plus).map_err(without_row);
        }
        let required = ["year", "age", "index"];
        let mut columns = Columns::from(file.columns.clone());
        columns.check(&required)?;
        let path = self.files.locate(&file.file);
        let raw = match by_age::open(&path, &required, &columns, self.notes)? {
            Opened::Long(raw) => raw,
            Opened::Gathered(table) => {
                return self.sampled(&table, &table.rows().collect::<Vec<_>>(), scope, has_plus);
            }
        };
        if !raw.has_column("index", &columns) && raw.has_column("estimate", &columns) {
            columns = columns.with("index", "estimate");
        }
        let estimates = EstimateTable::new(raw, &required, &columns, self.notes)?;
        let table = &estimates.table;
        warn_of_copies(table, self.notes);
        if !estimates.has_totals() {
            table.warn_of_sums(&[table.column("index")?], self.notes);
        }
        let rows = estimates.without_strata(table.rows().collect(), self.notes)?;
        self.sampled(table, &rows, scope, has_plus)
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
fn filled_column(table: &Table, name: &str) -> Result<Column> {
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
