//! Rows under a header, and the columns that a reader asks for.

use std::sync::OnceLock;

use littoral_messages::{Notes, Result, ensure, error, list, note, warn};

use crate::columns::Columns;
use crate::dates::DateOrder;
use crate::grid::{Grid, Record};
use crate::headings::{french_for, same_heading};
use crate::labels::{contradicts, names_multiplier};
use crate::numbers::{Notation, looks_grouped, proves_decimal_point};
use crate::sheet::without_formula_guard;

/// Columns whose numbers are seldom given to three decimals, and often run to thousands.
const ANIMALS: [&str; 3] = ["catch", "abundance", "estimate"];

/// A column of one [`Table`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column {
    pub(crate) index: usize,
}

/// Rows under a header.
#[derive(Debug)]
pub struct Table {
    pub(crate) grid: Grid,
    pub(crate) headings: Vec<String>,
    columns: Columns,
    pub(crate) notation: Notation,
    pub(crate) units: Option<Record>,
    /// The rows above the header.
    pub(crate) titles: Vec<String>,
    /// Whether each row ends with the heading that its value had in the file.
    pub(crate) is_gathered: bool,
    /// For each column, once it has been asked: whether its points may stand between thousands.
    grouping: Vec<OnceLock<bool>>,
}

impl Table {
    pub(crate) fn new(grid: Grid, headings: Vec<String>, columns: Columns) -> Self {
        let Grid { delimiter, has_numbers_as_text, decimal_mark, .. } = grid;
        let notation = Notation::of(grid.all_cells(), delimiter, has_numbers_as_text, decimal_mark);
        let grouping = vec![OnceLock::new(); headings.len()];
        let titles = Vec::new();
        Self {
            grid,
            headings,
            columns,
            notation,
            units: None,
            titles,
            is_gathered: false,
            grouping,
        }
    }

    /// A wrong guess would be out by a thousand, so the user is shown one.
    pub(crate) fn note_inferred_mark(&self, notes: &mut Notes) {
        let mut cells = self.grid.all_cells();
        if self.grid.decimal_mark.is_none()
            && let Some((cell, value)) =
                cells.find_map(|cell| Some((cell, self.notation.settled(cell)?)))
        {
            note!(notes, inferred_mark, name = self.name(), cell, value);
        }
    }

    /// Whether `1.200` in a column may be twelve hundred, though the table has no decimal commas.
    pub(crate) fn may_group_by_points(&self, column: Column) -> bool {
        let judge = || {
            let is_named = |name: &str| self.optional_column(name).ok() == Some(Some(column));
            let mut own = self.cells(column);
            let mut all = self.grid.all_cells();
            // Counts are typed by hand, often beside positions that were not.
            if is_named("count") {
                return !own.any(proves_decimal_point);
            }
            (ANIMALS.into_iter().any(is_named) || looks_grouped(own))
                && !all.any(proves_decimal_point)
        };
        self.grid.decimal_mark.is_none()
            && self.grid.has_numbers_as_text
            && self.grouping.get(column.index).is_some_and(|known| *known.get_or_init(judge))
    }

    pub(crate) fn warn_of_twin_headings(&self, notes: &mut Notes) {
        for (_, english) in self.headings().filter(|(_, heading)| !heading.is_empty()) {
            let is_french = french_for(english);
            let twin = self.headings.iter().find(|heading| is_french(heading));
            if let Some(french) = twin.filter(|_| !self.columns.settles(english)) {
                warn!(notes, twin_headings, name = self.name(), french, english);
            }
        }
    }

    /// What messages call the table.
    pub fn name(&self) -> &str {
        &self.grid.name
    }

    /// Every column, with its heading as written.
    pub fn headings(&self) -> impl Iterator<Item = (Column, &str)> {
        (0..).map(|index| Column { index }).zip(self.headings.iter().map(String::as_str))
    }

    /// A column that may be absent. Two of one name are an error.
    pub fn optional_column(&self, name: &str) -> Result<Option<Column>> {
        let wanted = self.columns.heading(name);
        let in_english = self.headings.iter().any(|heading| same_heading(heading, wanted));
        let is_french = french_for(wanted);
        let mut found = self.headings().filter(|(_, heading)| {
            if in_english { same_heading(heading, wanted) } else { is_french(heading) }
        });
        match (found.next(), found.next()) {
            (Some(_), Some(_)) => Err(error!(two_columns, heading = wanted).at(self.name())),
            (Some((column, _)), None) => self.check_column(column).map(|()| Some(column)),
            (None, _) => Ok(None),
        }
    }

    /// A column that must be there.
    pub fn column(&self, name: &str) -> Result<Column> {
        self.optional_column(name)?.ok_or_else(|| {
            let heading = self.columns.heading(name);
            error!(no_column, name, heading, present = list(&self.headings)).at(self.name())
        })
    }

    /// What a row of units under the header says of a column.
    pub fn unit(&self, column: Column) -> Option<&str> {
        Some(self.grid.cell(self.units.as_ref()?, column.index)).filter(|unit| !unit.is_empty())
    }

    /// Refuses a column that is to be read, if its unit or its formulas forbid that. Asking for
    /// one by name does this itself.
    pub fn check_column(&self, column: Column) -> Result<()> {
        self.check_unit(column)?;
        self.grid.marks.check_formulas(column.index).map_err(|error| error.within(self.name()))
    }

    /// Numbers are read as they stand, so a unit that says otherwise cannot be passed over.
    fn check_unit(&self, column: Column) -> Result<()> {
        let (Some(record), Some(unit)) = (&self.units, self.unit(column)) else { return Ok(()) };
        let heading = self.heading(column);
        let is_contrary = names_multiplier(unit) || contradicts(unit, heading);
        ensure!(!is_contrary, contrary_unit, heading, unit)
            .map_err(|error| error.at_row(record.line).within(self.name()))
    }

    pub(crate) fn heading(&self, column: Column) -> &str {
        self.headings.get(column.index).map_or("", String::as_str)
    }

    pub(crate) fn cell(&self, record: &Record, column: Column) -> &str {
        without_formula_guard(self.grid.cell(record, column.index))
    }

    fn cells(&self, column: Column) -> impl Iterator<Item = &str> + Clone {
        self.grid.records.iter().map(move |record| self.cell(record, column))
    }

    /// Whether dates such as 03/04/2019 in a column are day or month first, if any settles it.
    pub fn date_order(&self, column: Column) -> Option<DateOrder> {
        DateOrder::shown_by(self.cells(column))
    }
}
