//! Rows under a header, with typed cells whose errors name the file, row and column.

use std::collections::BTreeMap;
use std::path::Path;

use littoral_messages::{Error, Notes, Result, listed};

use crate::dates::{DateOrder, Moment};
use crate::headings::{is_french_for, same_heading};
use crate::numbers::{self, Fault, Notation};
use crate::raw::{RawTable, Record};
use crate::sheet::without_formula_guard;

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
pub struct Column(usize);

/// Rows under a header.
#[derive(Debug)]
pub struct Table {
    raw: RawTable,
    headings: Vec<String>,
    columns: Columns,
    notation: Notation,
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
        let notation = Notation::of(cells, raw.delimiter, raw.decimal_mark);
        Self { raw, headings, columns, notation }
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

    pub(crate) fn drop_furniture(&mut self, required: &[&str], notes: &mut Notes) -> Result<()> {
        let places =
            required.iter().map(|name| Ok(self.column(name)?.0)).collect::<Result<Vec<_>>>()?;
        self.raw.drop_furniture(&places, notes);
        Ok(())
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
        let matches = if self.headings.iter().any(|heading| same_heading(heading, wanted)) {
            same_heading
        } else {
            is_french_for
        };
        let mut found = self.headings().filter(|(_, heading)| matches(heading, wanted));
        match (found.next(), found.next()) {
            (Some(_), Some(_)) => {
                Err(Error::new(format!("has two `{wanted}` columns"), "rename one").at(self.name()))
            }
            (first, _) => Ok(first.map(|(column, _)| column)),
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

/// One row of a [`Table`].
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    table: &'a Table,
    record: &'a Record,
}

impl<'a> Row<'a> {
    /// The file and row, for messages. Rows are numbered as a text editor numbers lines.
    pub fn place(&self) -> String {
        format!("{}, row {}", self.table.name(), self.record.line)
    }

    /// An error about one cell: "`count` is `-3`, which" and then the `fault`.
    pub fn error(&self, column: Column, fault: &str, remedy: &str) -> Error {
        let heading = self.table.headings.get(column.0).map_or("", String::as_str);
        let cause = match self.cell(column) {
            "" => format!("`{heading}` is empty"),
            cell => format!("`{heading}` is `{cell}`, which {fault}"),
        };
        Error::new(cause, remedy).at(self.place())
    }

    /// Refuses a row with fewer cells than the header has names, or with values beyond them.
    pub fn check_width(&self) -> Result<()> {
        let headings = &self.table.headings;
        let named =
            headings.iter().rposition(|heading| !heading.is_empty()).map_or(0, |last| last + 1);
        let remedy = if (self.record.width as usize) < named {
            "the file may be truncated: restore it, or complete the row"
        } else if self
            .table
            .raw
            .cells(self.record)
            .skip(headings.len())
            .any(|cell| !cell.is_empty())
        {
            "put quotation marks around any value that holds the delimiter"
        } else {
            return Ok(());
        };
        let cause = format!("has {} cells where the header has {named}", self.record.width);
        Err(Error::new(cause, remedy).at(self.place()))
    }

    /// The cell as written, without surrounding spaces.
    pub fn cell(&self, column: Column) -> &'a str {
        without_formula_guard(self.table.raw.cell(self.record, column.0))
    }

    /// Whether the cell is blank, `NA` or another mark for no value.
    pub fn is_missing(&self, column: Column) -> bool {
        numbers::is_missing(self.cell(column))
    }

    /// A cell that must not be blank.
    pub fn text(&self, column: Column) -> Result<&'a str> {
        match self.cell(column) {
            "" => Err(self.error(column, "is empty", "fill it in")),
            text => Ok(text),
        }
    }

    /// A number, or `None` where the cell [is missing](Self::is_missing). Zero is a number.
    pub fn optional_number(&self, column: Column) -> Result<Option<f64>> {
        if self.is_missing(column) {
            return Ok(None);
        }
        self.table.notation.parse(self.cell(column)).map(Some).map_err(|fault| match fault {
            Fault::Ambiguous => self.error(
                column,
                "could hold either a decimal mark or a thousands separator",
                "say which mark is decimal: put `#decimal=point` or `#decimal=comma` after the file's name",
            ),
            Fault::NoNumber => self.error(column, "is not a number", "write a plain number such as 1234.5"),
        })
    }

    /// A number that must be there.
    pub fn number(&self, column: Column) -> Result<f64> {
        self.optional_number(column)?
            .ok_or_else(|| self.error(column, "is no value", "give a number"))
    }

    /// A number of zero or more, or `None` where the cell is missing.
    pub fn optional_amount(&self, column: Column) -> Result<Option<f64>> {
        match self.optional_number(column)? {
            Some(value) if value < 0.0 => Err(self.error(
                column,
                "is negative",
                "correct it, or leave it blank if it is unknown",
            )),
            value => Ok(value),
        }
    }

    /// A number of zero or more that must be there.
    pub fn amount(&self, column: Column) -> Result<f64> {
        self.optional_amount(column)?;
        self.number(column)
    }

    /// A calendar year of four digits.
    pub fn year(&self, column: Column) -> Result<i16> {
        match self.number(column)? {
            year if year.fract() == 0.0 && (1000.0..=9999.0).contains(&year) => Ok(year as i16),
            _ => Err(self.error(column, "is not a year", "write it with four digits")),
        }
    }

    /// A date, with its time and offset if it has them.
    pub fn moment(&self, column: Column, order: Option<DateOrder>) -> Result<Moment> {
        Moment::parse(self.text(column)?, order).map_err(|error| error.at(self.place()))
    }

    /// Signed degrees, from a plain number or from degrees and minutes. `None` if it is missing.
    pub fn degrees(&self, column: Column, is_latitude: bool) -> Result<Option<f64>> {
        let (cell, letters) =
            (self.cell(column), if is_latitude { ["N", "S"] } else { ["E", "WO"] });
        // No coordinate has thousands, so any mark in one is decimal.
        match cell
            .parse()
            .ok()
            .filter(|degrees: &f64| degrees.is_finite())
            .or_else(|| crate::angles::parse(cell, letters))
        {
            None if !self.is_missing(column) => self.optional_number(column).map_err(|_| {
                self.error(column, "is not a coordinate", "write it as -123.5 or 123°30'W")
            }),
            degrees => Ok(degrees),
        }
    }

    /// Longitude and latitude in degrees, or `None` where both are missing.
    pub fn position(&self, longitude: Column, latitude: Column) -> Result<Option<(f64, f64)>> {
        if self.is_missing(longitude) && self.is_missing(latitude) {
            return Ok(None);
        }
        let degrees = |column, is_latitude| {
            self.degrees(column, is_latitude)?.map_or_else(|| self.number(column), Ok)
        };
        let (x, y) = (degrees(longitude, false)?, degrees(latitude, true)?);
        if y.abs() > 90.0 && y.abs() <= 360.0 && x.abs() <= 90.0 {
            let remedy = "longitude and latitude look swapped: exchange the two columns";
            Err(self.error(latitude, "is beyond 90°", remedy))
        } else if y.abs() > 90.0 {
            Err(self.error(latitude, "is beyond 90°", "give decimal degrees on WGS 84"))
        } else if !(-180.0..=360.0).contains(&x) {
            Err(self.error(longitude, "is not a longitude", "give decimal degrees on WGS 84"))
        } else {
            Ok(Some((x, y)))
        }
    }
}
