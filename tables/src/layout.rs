//! Rows under a header that are not data: units, totals, footnotes, and the header again.

use std::cell::LazyCell;
use std::collections::HashSet;

use littoral_messages::{Error, Notes, Result, listed};

use crate::labels::{Total, contradicts, is_footnote, is_unit, names_multiplier};
use crate::raw::Record;
use crate::{Column, Table};

fn starts_as_number(cell: &str) -> bool {
    cell.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
}

impl Table {
    /// Passes over the rows that are not data, with a note. `required` has the columns that every
    /// row of data fills. [`RawTable::into_table`](crate::RawTable::into_table) does this itself.
    pub fn keep_data_rows(&mut self, required: &[Column], notes: &mut Notes) -> Result<()> {
        let raw = &self.raw;
        let units = raw.records.first().filter(|record| self.is_units(record)).copied();
        let footnotes = raw.records.iter().rev().take_while(|record| {
            raw.cells(record).skip(1).all(str::is_empty) && is_footnote(raw.cell(record, 0))
        });
        let headers = raw.records.iter().filter(|record| raw.cells(record).eq(&self.headings));
        let mut lines = self.totals(required, notes);
        lines.extend(units.iter().chain(footnotes).chain(headers).map(|record| record.line));
        lines.sort_unstable();
        lines.dedup();
        if !lines.is_empty() {
            notes.note(format!(
                "{}: these rows hold units, totals or notes, and were skipped: {}",
                raw.name,
                listed(&lines)
            ));
        }
        let reported = notes.rows_looked_past(&raw.name);
        self.units = units.filter(|record| !reported.contains(&record.line));
        lines.extend(reported);
        lines.sort_unstable();
        self.raw.records.retain(|record| lines.binary_search(&record.line).is_err());
        required.iter().try_for_each(|&column| self.check_unit(column))
    }

    /// What a row of units under the header says of a column.
    pub fn unit(&self, column: Column) -> Option<&str> {
        Some(self.raw.cell(self.units.as_ref()?, column.0)).filter(|unit| !unit.is_empty())
    }

    /// Numbers are read as they stand, so a unit that says otherwise cannot be passed over.
    pub(crate) fn check_unit(&self, column: Column) -> Result<()> {
        let (Some(record), Some(unit)) = (&self.units, self.unit(column)) else { return Ok(()) };
        let heading = self.headings.get(column.0).map_or("", String::as_str);
        if names_multiplier(unit) || contradicts(unit, heading) {
            return Err(Error::new(
                format!("`{heading}` is said to be in `{unit}`, but numbers are read as they stand"),
                "convert them and correct the unit, or remove it if the numbers are as they should be",
            )
            .at(format!("{}, row {}", self.name(), record.line)));
        }
        Ok(())
    }

    /// A column of numbers is known by the rows near the top.
    fn is_numeric(&self, column: usize) -> bool {
        let top = self.raw.records.iter().take(9);
        let rows = top.len().max(1);
        2 * top.filter(|record| starts_as_number(self.raw.cell(record, column))).count() >= rows
    }

    fn is_units(&self, record: &Record) -> bool {
        let cells = || self.raw.cells(record);
        let has_unit =
            cells().enumerate().any(|(column, cell)| is_unit(cell) && self.is_numeric(column));
        // A dash is the unit of a pure number.
        let has_none = cells().all(|cell| cell.bytes().all(|byte| byte == b'-'));
        has_none || (has_unit && !cells().any(starts_as_number))
    }

    /// The lines of the totals. A row that may be one, or may be data, is kept with a warning.
    fn totals(&self, required: &[Column], notes: &mut Notes) -> Vec<u32> {
        let raw = &self.raw;
        let names = LazyCell::new(|| {
            let cells = raw.records.iter().flat_map(|record| raw.cells(record));
            cells.collect::<HashSet<_>>().into_iter().map(Total::name).collect::<HashSet<_>>()
        });
        // Where every row is a total, as in a table of the whole stock, the totals are the data.
        let has_parts = |column: &&Column| {
            let label = |record| Total::of(raw.cell(record, column.0));
            raw.records.iter().any(|record| label(record) != Some(Total::Plainly))
        };
        let with_parts: Vec<_> = required.iter().filter(has_parts).map(|column| column.0).collect();
        let (mut lines, mut doubtful) = (Vec::new(), Vec::new());
        for record in &raw.records {
            for (column, cell) in raw.cells(record).enumerate() {
                let Some(total) = Total::of(cell) else { continue };
                // A remark may start with the word, too.
                if total != Total::Plainly && column > 0 && !required.contains(&Column(column)) {
                    continue;
                }
                let blanks = required.iter().filter(|own| raw.cell(record, own.0).is_empty());
                let is_last = raw.cells(record).skip(column + 1).all(str::is_empty);
                let is_unlike_data =
                    self.is_numeric(column) || blanks.count() > usize::from(is_last);
                let is_name = with_parts.contains(&column);
                let is_certain = match total {
                    Total::Plainly => is_name,
                    Total::Of(name) => is_name && names.contains(&name),
                    Total::Perhaps => false,
                };
                if is_unlike_data || is_certain {
                    lines.push(record.line);
                } else if is_name {
                    doubtful.push((record.line, cell));
                }
            }
        }
        let mut seen = HashSet::new();
        doubtful.retain(|(line, cell)| lines.binary_search(line).is_err() && seen.insert(*cell));
        if !doubtful.is_empty() {
            notes.warn(format!(
                "{}: these were read as names; remove their rows if they are totals: {}",
                raw.name,
                listed(doubtful.iter().map(|(_, cell)| format!("`{cell}`")))
            ));
        }
        lines
    }
}
