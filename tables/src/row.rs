//! Typed cells, whose errors name the file, row and column.

use crate::dates::{DateOrder, Moment};
use crate::numbers::{self, Fault};
use crate::raw::Record;
use crate::sheet::without_formula_guard;
use crate::{Column, Table};
use littoral_messages::{Error, Message, Result, error};

/// One row of a [`Table`].
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    pub(crate) table: &'a Table,
    pub(crate) record: &'a Record,
}

impl<'a> Row<'a> {
    /// The file and row, for messages. Rows are numbered as a text editor numbers lines.
    pub fn place(&self) -> String {
        format!("{}, row {}", self.table.name(), self.record.line)
    }

    /// Places an error in this row of its file.
    pub fn locate(&self, error: Error) -> Error {
        error.at_row(self.record.line).within(self.table.name())
    }

    /// An error about one cell: "`count` is `-3`, which" and then the `fault`, with its remedy.
    pub fn refuse(&self, column: Column, fault: Message) -> Error {
        let heading = self.table.headings.get(column.0);
        let remedy = Error::of(fault.clone()).remedy_message();
        let error = match self.cell(column) {
            "" => error!(cell_empty, heading),
            cell => error!(cell_fault, heading, cell, fault),
        };
        self.locate(error.with_remedy(remedy))
    }

    /// As [`refuse`](Self::refuse), in words that are never translated.
    pub fn error(&self, column: Column, fault: &str, remedy: &str) -> Error {
        self.refuse(column, fault.into()).with_remedy(remedy.into())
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
        let cell = self.cell(column);
        let number =
            if numbers::could_be_thousands(cell, '.') && self.table.may_group_by_points(column) {
                Err(Fault::Ambiguous)
            } else {
                self.table.notation.parse(cell)
            };
        number.map(Some).map_err(|fault| match fault {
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
