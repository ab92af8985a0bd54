//! Rows under a header that are not data: units, totals and footnotes.

use littoral_messages::{Notes, listed, unaccented};

use crate::raw::{RawTable, Record};

const UNITS: [&str; 30] = [
    "%",
    "m",
    "km",
    "kg",
    "t",
    "kt",
    "s",
    "h",
    "deg",
    "degrees",
    "degres",
    "°",
    "°n",
    "°s",
    "°e",
    "°w",
    "°o",
    "°c",
    "n",
    "number",
    "nombre",
    "animals",
    "animaux",
    "year",
    "years",
    "annee",
    "yyyy",
    "aaaa",
    "yyyy-mm-dd",
    "aaaa-mm-jj",
];
const TOTALS: [&str; 9] = [
    "total",
    "totals",
    "totaux",
    "sum",
    "somme",
    "subtotal",
    "sous-total",
    "grand total",
    "total general",
];
const FOOTNOTES: [&str; 4] = ["source", "note", "#", "*"];

fn plain(cell: &str) -> String {
    unaccented(cell.trim_end_matches([':', ' '])).collect()
}

fn is_unit(cell: &str) -> bool {
    let bracketed = cell.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    bracketed.map_or_else(
        || UNITS.contains(&plain(cell).as_str()),
        |inner| !inner.starts_with(|c: char| c.is_ascii_digit()),
    )
}

fn starts_as_number(cell: &str) -> bool {
    cell.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
}

impl RawTable {
    /// `required` has the places of the columns that every row of data fills.
    pub(crate) fn drop_furniture(&mut self, required: &[usize], notes: &mut Notes) {
        // A column of numbers is known by the rows near the top.
        let is_numeric = |column: usize| {
            2 * self
                .records
                .iter()
                .take(9)
                .filter(|record| starts_as_number(self.cell(record, column)))
                .count()
                >= self.records.len().clamp(1, 9)
        };
        let is_units = |record: &Record| {
            let has_unit = self
                .cells(record)
                .enumerate()
                .any(|(column, cell)| is_unit(cell) && is_numeric(column));
            // A dash is the unit of a pure number.
            let has_none = self.cells(record).all(|cell| cell.bytes().all(|byte| byte == b'-'));
            has_none || (has_unit && !self.cells(record).any(starts_as_number))
        };
        // A row for a region called `total` has every cell, and is data.
        let is_total = |record: &Record| {
            let could_be = |cell: &str| {
                cell.len() < 18
                    && cell.starts_with(['t', 'T', 's', 'S', 'g', 'G'])
                    && TOTALS.contains(&plain(cell).as_str())
            };
            let label = self.cells(record).position(could_be);
            label.is_some_and(|column| {
                is_numeric(column)
                    || required.iter().filter(|&&other| self.cell(record, other).is_empty()).count()
                        > usize::from(self.cells(record).skip(column + 1).all(str::is_empty))
            })
        };
        let is_footnote = |record: &&Record| {
            self.cells(record).skip(1).all(str::is_empty)
                && FOOTNOTES.iter().any(|start| plain(self.cell(record, 0)).starts_with(start))
        };
        let footnotes = self.records.iter().rev().take_while(is_footnote);
        let units = self.records.iter().take(1).filter(|record| is_units(record));
        let mut lines: Vec<_> = units
            .chain(self.records.iter().filter(|record| is_total(record)))
            .chain(footnotes)
            .map(|record| record.line)
            .collect();
        lines.sort_unstable();
        if !lines.is_empty() {
            notes.note(format!(
                "{}: these rows hold units, totals or notes, and were skipped: {}",
                self.name,
                listed(&lines)
            ));
        }
        lines.extend(notes.rows_looked_past(&self.name));
        lines.sort_unstable();
        self.records.retain(|record| lines.binary_search(&record.line).is_err());
    }
}
