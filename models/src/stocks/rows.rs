//! Checks on the rows of any stock model's tables.

use std::collections::{BTreeSet, HashSet};
use std::ops::RangeInclusive;

use littoral_messages::{
    Error, Notes, Result, ensure, error, folded, note, place, say, suggest, warn,
};
use littoral_tables::{Column, Row, Table};

use super::regions::Regions;

pub(super) const MOST_YEARS: usize = 500;

pub(super) fn check_years(years: &RangeInclusive<i16>) -> Result<()> {
    let (first, last) = years.clone().into_inner();
    let is_valid = (2..=MOST_YEARS).contains(&years.len()) && [1, first, last, 9999].is_sorted();
    ensure!(is_valid, model_years, first, last, most = MOST_YEARS)
}

pub(super) fn check_year(year: i16, years: &RangeInclusive<i16>) -> Result<i16> {
    let (first, last) = years.clone().into_inner();
    ensure!(years.contains(&year), year_outside_model, year, first, last).map(|()| year)
}

/// A row's year, which must be one of the model's.
pub(super) fn year_within(row: &Row, column: Column, years: &RangeInclusive<i16>) -> Result<i16> {
    check_year(row.year(column)?, years).map_err(|error| row.locate(error))
}

/// A number of animals that were each examined.
pub(super) fn whole_count(row: &Row, column: Column) -> Result<f64> {
    let count = row.amount(column)?;
    let is_whole = count.fract() == 0.0 && count < 1e12;
    if is_whole { Ok(count) } else { Err(row.refuse(column, say!(not_whole_animals))) }
}

/// An age. `8+` is read as 8 where the model pools all ages from `pooled_from`, and that is 8 or less.
pub(super) fn age(row: &Row, column: Column, pooled_from: Option<f64>) -> Result<f64> {
    let plus = row.cell(column).strip_suffix('+').and_then(|age| age.trim().parse::<u16>().ok());
    let Some(from) = plus else { return row.amount(column) };
    let pooled = pooled_from.filter(|pooled| f64::from(from) >= *pooled);
    pooled.map(|_| from.into()).ok_or_else(|| row.refuse(column, say!(pools_ages)))
}

/// The same, in whole years.
pub(super) fn whole_age(row: &Row, column: Column, pooled_from: Option<f64>) -> Result<u16> {
    match age(row, column, pooled_from)? {
        years if years.fract() == 0.0 => Ok(years as u16),
        _ => Err(row.refuse(column, say!(not_whole_years))),
    }
}

/// A model would otherwise be fitted without data that the user meant it to have.
pub(super) fn no_values(table: &Table, heading: &str) -> Error {
    error!(column_has_no_values, heading).at(table.name())
}

/// Where several samples may share a year, rows pasted twice would pass for further evidence.
pub(super) fn warn_of_copies(table: &Table, notes: &mut Notes) {
    let mut seen = HashSet::new();
    let mut copies = table.rows().filter(|row| {
        !seen.insert(table.headings().map(|(column, _)| row.cell(column)).collect::<Vec<_>>())
    });
    if let Some(first) = copies.next() {
        warn!(notes, row_is_copy, row = place(&first.place()), copies = 1 + copies.count());
    }
}

/// The rows of one region, where a table has a `region` column. With none named, that is `total`
/// or the only region.
pub(super) fn rows_of<'a>(
    table: &'a Table,
    region: Option<&str>,
    notes: &mut Notes,
) -> Result<Vec<Row<'a>>> {
    let column = if region.is_some() {
        Some(table.column("region")?)
    } else {
        table.optional_column("region")?
    };
    let Some(column) = column else { return Ok(table.rows().collect()) };
    let names: BTreeSet<_> = table.rows().map(|row| notes.spelling(row.cell(column))).collect();
    let region = region.map(|region| notes.spelling(region));
    let total = notes.spelling("total");
    let only = names.first().filter(|_| names.len() == 1);
    let wanted = region.as_ref().or(only).unwrap_or(&total);
    if !names.contains(wanted) {
        let hint = suggest(wanted, names.iter().map(String::as_str));
        return Err(error!(region_has_no_rows, region = wanted, hint).at(table.name()));
    }
    let of = |name: &str| {
        table.rows().filter(|row| folded(row.cell(column)) == folded(name)).collect::<Vec<_>>()
    };
    if only.is_none() {
        note!(notes, region_rows_used, file = table.name(), region = wanted);
        Regions::of(table, column).warn_of_strays(wanted, notes);
    }
    let totals = of("total").len();
    if *wanted == total && names.iter().any(|name| of(name).len() < totals) {
        return Err(error!(totals_lack_region).at(table.name()));
    }
    Ok(of(wanted))
}
