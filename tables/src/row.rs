//! Typed cells, whose errors name the file, row and column.

use littoral_messages::{Error, Message, Result, error, say};

use crate::dates::{DateOrder, Moment};
use crate::grid::Record;
use crate::marks::{Mark, is_failed_formula};
use crate::numbers::{self, Fault};
use crate::table::{Column, Table};

/// One row of a [`Table`].
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    table: &'a Table,
    record: &'a Record,
}

impl Table {
    /// The rows under the header.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        self.grid.records.iter().map(move |record| Row { table: self, record })
    }

    /// Refuses a table with no rows, or with a row that does not fit the header.
    pub fn check_widths(&self) -> Result<()> {
        if self.grid.records.is_empty() {
            return Err(error!(no_rows).at(self.name()));
        }
        self.rows().try_for_each(|row| row.check_width())
    }
}

impl<'a> Row<'a> {
    /// The file and row, for messages. Rows are numbered as a text editor numbers lines.
    pub fn place(&self) -> String {
        format!("{}, row {}", self.table.name(), self.record.line)
    }

    /// The number of the row in its file.
    pub fn line(&self) -> u32 {
        self.record.line
    }

    /// Places an error in this row of its file.
    pub fn locate(&self, mut error: Error) -> Error {
        let heading = self.table.grid.cell(self.record, self.table.headings.len());
        if self.table.is_gathered && !heading.is_empty() {
            error = error.within(say!(gathered_column, heading));
        }
        error.at_row(self.record.line).within(self.table.name())
    }

    /// An error about one cell: "`count` is `-3`, which" and then the `fault`, with its remedy.
    pub fn refuse(&self, column: Column, fault: Message) -> Error {
        let heading = self.table.heading(column);
        let is_last =
            self.table.grid.records.last().is_some_and(|own| own.line == self.record.line);
        let mut remedy = Error::of(fault.clone()).remedy_message();
        // To fill in a total's blanks would count its animals twice.
        if is_last && self.cell(column).is_empty() && self.table.rows().len() > 2 {
            remedy = say!(unless_a_total, remedy);
        }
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
        let cells = self.record.width;
        let mut beyond = self.table.grid.cells(self.record).skip(headings.len());
        if (cells as usize) < named {
            Err(self.locate(error!(row_too_short, cells, named)))
        } else if !self.table.is_gathered && beyond.any(|cell| !cell.is_empty()) {
            Err(self.locate(error!(row_too_long, cells, named)))
        } else {
            Ok(())
        }
    }

    /// The cell as written, without surrounding spaces.
    pub fn cell(&self, column: Column) -> &'a str {
        self.table.cell(self.record, column)
    }

    /// Whether the cell is blank, `NA` or another mark for no value.
    pub fn is_missing(&self, column: Column) -> bool {
        numbers::is_missing(self.cell(column))
    }

    /// A cell that must not be blank.
    pub fn text(&self, column: Column) -> Result<&'a str> {
        match self.cell(column) {
            "" => Err(self.refuse(column, say!(blank))),
            text if is_failed_formula(text) => Err(self.refuse(column, say!(failed_formula))),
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
            Fault::Ambiguous => self.refuse(column, say!(ambiguous_mark)),
            Fault::NoNumber if is_failed_formula(cell) => self.refuse(column, say!(failed_formula)),
            Fault::NoNumber => self.refuse(column, say!(not_a_number)),
        })
    }

    /// A number that must be there.
    pub fn number(&self, column: Column) -> Result<f64> {
        self.optional_number(column)?.ok_or_else(|| self.refuse(column, say!(no_value)))
    }

    /// A number of zero or more, or `None` where the cell is missing.
    pub fn optional_amount(&self, column: Column) -> Result<Option<f64>> {
        match self.optional_number(column)? {
            Some(value) if value < 0.0 => Err(self.refuse(column, say!(negative_amount))),
            value => Ok(value),
        }
    }

    /// As [`optional_amount`](Self::optional_amount), out of 100. A workbook's 45%, which it stores as
    /// 0.45, is 45, and so is the text `45%`.
    pub fn optional_percent(&self, column: Column) -> Result<Option<f64>> {
        let written = self.cell(column).strip_suffix('%').map(str::trim_end);
        if let Some(Ok(percent @ 0.0..)) = written.map(|own| self.table.notation.parse(own)) {
            return Ok(Some(percent));
        }
        let fractions = self.table.grid.marks.lines(Mark::Percentage, column.index);
        let is_fraction = fractions.binary_search(&self.record.line).is_ok();
        let scaled = |amount: f64| if is_fraction { (amount * 1e11).round() / 1e9 } else { amount };
        Ok(self.optional_amount(column)?.map(scaled))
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
            _ => Err(self.refuse(column, say!(not_a_year))),
        }
    }

    /// A date, with its time and offset if it has them.
    pub fn moment(&self, column: Column, order: Option<DateOrder>) -> Result<Moment> {
        Moment::parse(self.text(column)?, order).map_err(|error| self.locate(error))
    }

    /// Signed degrees, from a plain number or from degrees and minutes. `None` if it is missing.
    pub fn degrees(&self, column: Column, is_latitude: bool) -> Result<Option<f64>> {
        let cell = self.cell(column);
        let letters = if is_latitude { ["N", "S"] } else { ["E", "WO"] };
        // No coordinate has thousands, so any mark in one is decimal.
        let plain = cell.parse().ok().filter(|degrees: &f64| degrees.is_finite());
        match plain.or_else(|| crate::angles::parse(cell, letters)) {
            None if !self.is_missing(column) => self
                .optional_number(column)
                .map_err(|_| self.refuse(column, say!(not_a_coordinate))),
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
        let x = degrees(longitude, false)?;
        let y = degrees(latitude, true)?;
        self.on_earth((x, y), longitude, latitude).map(Some)
    }

    /// Refuses a longitude and latitude, read from these columns, that are not on the Earth.
    pub fn on_earth(
        &self,
        (x, y): (f64, f64),
        longitude: Column,
        latitude: Column,
    ) -> Result<(f64, f64)> {
        if y.abs() > 90.0 && y.abs() <= 360.0 && x.abs() <= 90.0 {
            Err(self.refuse(latitude, say!(swapped_coordinates)))
        } else if y.abs() > 90.0 {
            Err(self.refuse(latitude, say!(not_a_latitude)))
        } else if !(-180.0..=360.0).contains(&x) {
            Err(self.refuse(longitude, say!(not_a_longitude)))
        } else {
            Ok((x, y))
        }
    }
}
