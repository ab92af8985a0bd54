//! Checks on the rows of any stock model's tables.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use littoral_messages::{Error, Notes, Result, folded, suggestion};
use littoral_tables::{Column, Row, Table};

pub(super) fn check_year(year: i16, years: &RangeInclusive<i16>) -> Result<i16> {
    let cause =
        || format!("{year} is outside the model's years, {} to {}", years.start(), years.end());
    if years.contains(&year) {
        Ok(year)
    } else {
        Err(Error::new(cause(), "widen `years`, or remove the row"))
    }
}

/// A row's year, which must be one of the model's.
pub(super) fn year_within(row: &Row, column: Column, years: &RangeInclusive<i16>) -> Result<i16> {
    check_year(row.year(column)?, years).map_err(|error| error.at(row.place()))
}

/// A number of animals that were each examined.
pub(super) fn whole_count(row: &Row, column: Column) -> Result<f64> {
    let count = row.amount(column)?;
    if count.fract() == 0.0 && count < 1e12 {
        Ok(count)
    } else {
        Err(row.error(column, "is not a whole number of animals", "give a count"))
    }
}

/// An age. `8+` is read as 8 where the model pools all ages from `pooled_from`, and that is 8 or less.
pub(super) fn age(row: &Row, column: Column, pooled_from: Option<f64>) -> Result<f64> {
    let Some(from) =
        row.cell(column).strip_suffix('+').and_then(|age| age.trim().parse::<u16>().ok())
    else {
        return row.amount(column);
    };
    pooled_from.filter(|pooled| f64::from(from) >= *pooled).map(|_| from.into()).ok_or_else(|| {
        let remedy = "give each age, or let the model's own plus group start no later";
        row.error(column, "pools ages that the model keeps apart", remedy)
    })
}

/// The same, in whole years.
pub(super) fn whole_age(row: &Row, column: Column, pooled_from: Option<f64>) -> Result<u16> {
    match age(row, column, pooled_from)? {
        years if years.fract() == 0.0 => Ok(years as u16),
        _ => Err(row.error(column, "is not a whole number of years", "round it down")),
    }
}

/// A model would otherwise be fitted without data that the user meant it to have.
pub(super) fn no_values(table: &Table, heading: &str) -> Error {
    Error::new(format!("`{heading}` has no value in any row"), "check that it is the right column")
        .at(table.name())
}

/// Where several samples may share a year, rows pasted twice would pass for further evidence.
pub(super) fn warn_of_copies(table: &Table, notes: &mut Notes) {
    let mut seen = HashSet::new();
    let mut copies = table.rows().filter(|row| {
        !seen.insert(table.headings().map(|(column, _)| row.cell(column)).collect::<Vec<_>>())
    });
    if let Some(first) = copies.next() {
        notes.warn(format!(
            "{}: this row repeats an earlier one, and both were used; copies in all: {}",
            first.place(),
            1 + copies.count()
        ));
    }
}

/// The rows of one region, where a table has a `region` column. With none named, that is `total`
/// or the only region.
pub(super) fn rows_of<'a>(
    table: &'a Table,
    region: Option<&str>,
    notes: &mut Notes,
) -> Result<Vec<Row<'a>>> {
    let Some(column) = region
        .map_or_else(|| table.optional_column("region"), |_| table.column("region").map(Some))?
    else {
        return Ok(table.rows().collect());
    };
    let names: std::collections::BTreeSet<_> =
        table.rows().map(|row| notes.spelling(row.cell(column))).collect();
    let (region, total) = (region.map(|region| notes.spelling(region)), notes.spelling("total"));
    let only = names.first().filter(|_| names.len() == 1);
    let wanted = region.as_ref().or(only).unwrap_or(&total);
    if !names.contains(wanted) {
        let remedy = format!(
            "choose one with `region`; {}",
            suggestion(wanted, names.iter().map(String::as_str))
        );
        return Err(
            Error::new(format!("has no rows for the region `{wanted}`"), remedy).at(table.name())
        );
    }
    let of = |name: &str| {
        table.rows().filter(|row| folded(row.cell(column)) == folded(name)).collect::<Vec<_>>()
    };
    if only.is_none() {
        notes.note(format!("{}: the rows for `{wanted}` were used", table.name()));
    }
    let totals = of("total").len();
    if *wanted == total && names.iter().any(|name| of(name).len() < totals) {
        let cause = "some of its totals lack a region, so they are not all of one stock";
        return Err(Error::new(
            cause,
            "keep only the surveys of every region, or choose a `region`",
        )
        .at(table.name()));
    }
    Ok(of(wanted))
}
