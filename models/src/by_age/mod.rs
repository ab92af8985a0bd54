//! Values by year and age, however a file lays them out.

pub mod lowestoft;
mod wide;

use std::path::Path;

use littoral_messages::{Notes, Result};
use littoral_tables::{Columns, RawTable, Table};

/// The columns of which a table by year and age holds one.
const VALUES: [&str; 8] =
    ["catch", "count", "index", "maturity", "mortality", "proportion", "released", "weight"];

/// A file as it was found.
pub(crate) enum Opened {
    /// It has a row for each value, or is no table by year and age.
    Long(RawTable),
    /// It was laid out by year and age, and now has a row for each value.
    Gathered(Table),
}

/// Opens a table whose reader knows these columns.
pub(crate) fn open(
    path: &Path,
    names: &[&str],
    columns: &Columns,
    notes: &mut Notes,
) -> Result<Opened> {
    let has_keys = names.contains(&"year") && names.contains(&"age");
    let Some(value) = names.iter().find(|name| has_keys && VALUES.contains(name)) else {
        return RawTable::read(path, notes).map(Opened::Long);
    };
    // Rows with blanks in them can look like a Lowestoft header.
    let is_table = |raw: RawTable| {
        raw.has_column("year", columns) || wide::Layout::of(&raw, value, columns).is_some()
    };
    if let Some(kind) = lowestoft::kind_of(path)
        && !RawTable::read(path, &mut Notes::default()).is_ok_and(is_table)
    {
        return lowestoft::table(path, kind, value, notes).map(Opened::Gathered);
    }
    let raw = RawTable::read(path, notes)?;
    let Some(layout) = wide::Layout::of(&raw, value, columns) else { return Ok(Opened::Long(raw)) };
    let is_other = |name: &&str| !["year", "age", value].contains(name);
    let others: Vec<_> = names.iter().copied().filter(is_other).collect();
    layout.gather(raw, value, &others, columns, notes).map(Opened::Gathered)
}

/// As [`Table::read`], but a table by year and age may also be wide, or a Lowestoft file.
pub(crate) fn read(
    path: &Path,
    required: &[&str],
    optional: &[&str],
    columns: &Columns,
    notes: &mut Notes,
) -> Result<Table> {
    match open(path, &[required, optional].concat(), columns, notes)? {
        Opened::Long(raw) => raw.into_table(required, columns, notes),
        Opened::Gathered(table) => {
            required.iter().try_for_each(|name| table.column(name).map(drop)).map(|()| table)
        }
    }
}
