//! Rows under a header, and the columns that a reader asks for.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::OnceLock;

use littoral_messages::{Error, Notes, Result, listed};

use crate::dates::DateOrder;
use crate::headings::{french_for, same_heading};
use crate::numbers::{Notation, looks_grouped, proves_decimal_point};
use crate::raw::{RawTable, Record};
use crate::row::Row;

/// Columns whose numbers are seldom given to three decimals, and often run to thousands.
const ANIMALS: [&str; 3] = ["catch", "abundance", "estimate"];

/// The user's headings for the columns that a reader knows by other names.
#[derive(Clone, Debug, Default)]
pub struct Columns(BTreeMap<String, String>);

impl Columns {
    /// Says that the column known as `name` has this heading in the file.
    #[must_use]
    pub fn with(mut self, name: &str, heading: &str) -> Self {
        self.0.insert(name.to_owned(), heading.to_owned());
        self
    }

    /// The heading that the user gave for a column, if any.
    pub fn given(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    pub(crate) fn heading<'a>(&'a self, name: &'a str) -> &'a str {
        self.given(name).unwrap_or(name)
    }

    fn settles(&self, heading: &str) -> bool {
        self.names().any(|name| same_heading(name, heading))
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }
}

impl From<BTreeMap<String, String>> for Columns {
    fn from(map: BTreeMap<String, String>) -> Self {
        Self(map)
    }
}

/// A column of one [`Table`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column(pub(crate) usize);

/// Rows under a header.
#[derive(Debug)]
pub struct Table {
    pub(crate) raw: RawTable,
    pub(crate) headings: Vec<String>,
    columns: Columns,
    pub(crate) notation: Notation,
    pub(crate) units: Option<Record>,
    /// For each column, once it has been asked: whether its points may stand between thousands.
    grouping: Vec<OnceLock<bool>>,
}

impl Table {
    /// Reads a file that must have the `required` columns.
    pub fn read(
        path: &Path,
        required: &[&str],
        columns: &Columns,
        notes: &mut Notes,
    ) -> Result<Self> {
        RawTable::read(path, notes)?.into_table(required, columns, notes)
    }

    pub(crate) fn new(raw: RawTable, headings: Vec<String>, columns: Columns) -> Self {
        let cells = raw.records.iter().flat_map(|record| raw.cells(record));
        let notation =
            Notation::of(cells, raw.delimiter, raw.has_numbers_as_text, raw.decimal_mark);
        let grouping = vec![OnceLock::new(); headings.len()];
        Self { raw, headings, columns, notation, units: None, grouping }
    }

    /// A wrong guess would be out by a thousand, so the user is shown one.
    pub(crate) fn note_inferred_mark(&self, notes: &mut Notes) {
        let mut cells = self.raw.records.iter().flat_map(|record| self.raw.cells(record));
        if self.raw.decimal_mark.is_none()
            && let Some((cell, value)) =
                cells.find_map(|cell| Some((cell, self.notation.settled(cell)?)))
        {
            notes.note(format!(
                "{}: going by its other numbers, `{cell}` was read as {value}",
                self.name()
            ));
        }
    }

    /// Whether `1.200` in a column may be twelve hundred, though the table has no decimal commas.
    pub(crate) fn may_group_by_points(&self, column: Column) -> bool {
        let judge = || {
            let is_named = |name: &str| self.optional_column(name).ok() == Some(Some(column));
            let mut own = self.rows().map(|row| row.cell(column));
            let mut all = self.raw.records.iter().flat_map(|record| self.raw.cells(record));
            // Counts are typed by hand, often beside positions that were not.
            if is_named("count") {
                return !own.any(proves_decimal_point);
            }
            (ANIMALS.into_iter().any(is_named) || looks_grouped(own))
                && !all.any(proves_decimal_point)
        };
        self.raw.decimal_mark.is_none()
            && self.raw.has_numbers_as_text
            && self.grouping.get(column.0).is_some_and(|known| *known.get_or_init(judge))
    }

    pub(crate) fn warn_of_twin_headings(&self, notes: &mut Notes) {
        for (_, english) in self.headings().filter(|(_, heading)| !heading.is_empty()) {
            let is_french = french_for(english);
            let twin = self.headings.iter().find(|heading| is_french(heading));
            if let Some(french) = twin.filter(|_| !self.columns.settles(english)) {
                notes.warn(format!(
                    "{}: `{french}` is French for `{english}`, and only the English column is read",
                    self.name()
                ));
            }
        }
    }

    /// What messages call the table.
    pub fn name(&self) -> &str {
        &self.raw.name
    }

    /// Every column, with its heading as written.
    pub fn headings(&self) -> impl Iterator<Item = (Column, &str)> {
        self.headings.iter().enumerate().map(|(index, heading)| (Column(index), heading.as_str()))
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
            (Some(_), Some(_)) => {
                Err(Error::new(format!("has two `{wanted}` columns"), "rename one").at(self.name()))
            }
            (Some((column, _)), None) => self.check_unit(column).map(|()| Some(column)),
            (None, _) => Ok(None),
        }
    }

    /// A column that must be there.
    pub fn column(&self, name: &str) -> Result<Column> {
        self.optional_column(name)?.ok_or_else(|| {
            let (wanted, present) = (self.columns.heading(name), listed(&self.headings));
            Error::new(
                format!("has no `{wanted}` column; its columns are: {present}"),
                format!("rename the column, or map it with `columns = {{ {name} = \"...\" }}`"),
            )
            .at(self.name())
        })
    }

    /// The rows under the header.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        self.raw.records.iter().map(move |record| Row { table: self, record })
    }

    /// Refuses a table with no rows, or with a row that does not fit the header.
    pub fn check_widths(&self) -> Result<()> {
        if self.raw.records.is_empty() {
            return Err(
                Error::new("has a header but no rows", "check that it is whole").at(self.name())
            );
        }
        self.rows().try_for_each(|row| row.check_width())
    }

    /// Whether dates such as 03/04/2019 in a column are day or month first, if any settles it.
    pub fn date_order(&self, column: Column) -> Option<DateOrder> {
        DateOrder::shown_by(self.rows().map(|row| row.cell(column)))
    }
}
