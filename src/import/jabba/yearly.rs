//! A table of JABBA's: a column of years, and one for each fleet or index.

use std::collections::BTreeMap;
use std::path::Path;

use littoral_messages::{Result, ensure, say};
use littoral_tables::{Column, Columns, RawTable, Row, Table, file_of, same_heading};

use crate::import::folder::name_of;
use crate::import::listing::Listing;

const MOST_COLUMNS: usize = 200;
const YEAR_HEADINGS: [&str; 7] = ["year", "yr", "years", "année", "an", "yy", "time"];

pub(super) struct Yearly {
    pub table: Table,
    pub name: String,
    pub year: Column,
    /// Those of values, with their headings.
    pub columns: Vec<(Column, String)>,
}

fn counts_up(table: &Table, column: Column) -> bool {
    let whole = |row: Row| row.cell(column).parse::<i32>().ok().map(i64::from);
    let numbers: Option<Vec<_>> = table.rows().map(whole).collect();
    numbers.is_some_and(|all| all.len() > 2 && all.is_sorted_by(|a, b| a + 1 == *b))
}

impl Yearly {
    /// JABBA takes the first column for the years, whatever its heading.
    pub fn read(path: &Path, listing: &mut Listing) -> Result<Self> {
        listing.inputs.insert(file_of(path));
        let raw = RawTable::read(path, listing.notes)?;
        let is_year = |cell: &&str| YEAR_HEADINGS.iter().any(|name| same_heading(cell, name));
        let first = raw.top_rows().flatten().next();
        let heading = raw.top_rows().flatten().find(is_year).or(first).unwrap_or_default();
        ensure!(heading.parse::<f64>().is_err(), import_jabba_no_header)
            .map_err(|error| error.at(path.display()))?;
        let columns = Columns::default().with("year", heading);
        let table = raw.into_table(&["year"], &columns, listing.notes)?;
        let year = table.column("year")?;
        let name = name_of(path);
        let mut columns = Vec::new();
        let mut is_before = true;
        for (column, heading) in table.headings() {
            is_before &= column != year;
            let is_empty = table.rows().all(|row| row.is_missing(column));
            // R writes its rows' numbers before the first column.
            let is_numbering = is_before && ["", "X"].contains(&heading);
            let starts_with_letter = |row: Row| row.cell(column).starts_with(char::is_alphabetic);
            let is_text = !is_empty
                && table.rows().all(|row| row.is_missing(column) || starts_with_letter(row));
            if column == year || is_numbering || (heading.is_empty() && is_empty) {
                continue;
            } else if counts_up(&table, column) {
                let input = format!("{name}, {heading}");
                match is_before {
                    true => listing.add(input, "", say!(import_jabba_numbering)),
                    false => listing.doubt(input, "", say!(import_jabba_numbering)),
                }
            } else if is_text {
                listing.add(format!("{name}, {heading}"), "", say!(import_jabba_text));
            } else {
                columns.push((column, heading.to_owned()));
            }
        }
        ensure!(
            (1..=MOST_COLUMNS).contains(&columns.len()),
            import_jabba_columns,
            most = MOST_COLUMNS
        )
        .map_err(|error| error.at(path.display()))?;
        Ok(Self { table, name, year, columns })
    }

    pub fn rows(&self) -> Result<BTreeMap<i16, Row<'_>>> {
        let mut rows = BTreeMap::new();
        for row in self.table.rows() {
            if rows.insert(row.year(self.year)?, row).is_some() {
                return Err(row.refuse(self.year, say!(import_jabba_year_twice)));
            }
        }
        Ok(rows)
    }

    pub fn column(&self, heading: &str) -> Option<Column> {
        let mut found = self.columns.iter().filter(|(_, own)| same_heading(own, heading));
        found.next().filter(|_| found.next().is_none()).map(|(column, _)| *column)
    }

    /// What the listing calls one of its columns.
    pub fn input(&self, heading: &str) -> String {
        format!("{}, {heading}", self.name)
    }
}
