//! Sites whose photographs were counted twice, by different readers.

use std::path::Path;

use littoral_messages::{Notes, Result, error, note};
use littoral_tables::{Columns, Table};

/// Reads the counts `reader_1, reader_2`. Rows that lack either are left out, with a note.
pub fn read_double_counts(
    path: &Path,
    columns: &Columns,
    notes: &mut Notes,
) -> Result<Vec<(f64, f64)>> {
    const NAMES: [&str; 2] = ["reader_1", "reader_2"];
    columns.check(&NAMES)?;
    let table = Table::read(path, &NAMES, columns, notes)?;
    let first = table.column(NAMES[0])?;
    let second = table.column(NAMES[1])?;
    let mut pairs = Vec::new();
    for row in table.rows() {
        pairs.extend(row.optional_amount(first)?.zip(row.optional_amount(second)?));
    }
    if pairs.len() < 3 {
        return Err(error!(counts_few_doubles).at(table.name()));
    }
    let sites = table.rows().len() - pairs.len();
    if sites > 0 {
        note!(notes, counts_read_once, file = table.name(), sites);
    }
    Ok(pairs)
}
