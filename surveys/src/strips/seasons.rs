//! Bands are added, so a block that is scaled by its spacing must be of one season.

use std::collections::BTreeSet;

use littoral_messages::{Notes, Result, error, list, warn};
use littoral_tables::{Column, Row};

use super::lines::Block;
use crate::strata::Headings;

/// Dates no further apart may be of one season that runs over the new year.
const SEASON_DAYS: i64 = 200;

/// The year of a date in any order of day and month.
fn year_in(date: &str) -> Option<i16> {
    let numbers = date.split(|c: char| !c.is_ascii_digit());
    let mut years = numbers.filter_map(|digits| digits.get(..4)?.parse().ok());
    years.find(|year| (1900..2200).contains(year))
}

/// Refuses a spaced block of several seasons, and warns of dates in several years.
pub(super) fn check(of: &Headings, blocks: &[Block], notes: &mut Notes) -> Result<()> {
    let file = of.table.name();
    let year = of.find(&["year"])?;
    let date = of.find(&["date"])?;
    let order = date.and_then(|column| of.table.date_order(column));
    let day_of = |row: &Row, column: Column| row.moment(column, order).ok().map(|own| own.date);
    let year_of = |row: &Row| match (year, date) {
        (Some(column), _) => row.year(column).ok(),
        (None, Some(column)) => {
            day_of(row, column).map(|day| day.year()).or_else(|| year_in(row.cell(column)))
        }
        (None, None) => None,
    };
    let mut all = BTreeSet::new();
    for block in blocks {
        let rows = || block.lines.iter().flat_map(|line| &line.records).map(|own| &own.row);
        let years: BTreeSet<_> = rows().filter_map(year_of).collect();
        all.extend(years.iter().copied());
        let Some((first, last)) = years.first().zip(years.last()) else { continue };
        let days: Option<BTreeSet<_>> = rows().map(|row| day_of(row, date?)).collect();
        let span = days.and_then(|days| Some(days.last()?.duration_since(*days.first()?)));
        let may_be_one_season = match span {
            Some(span) => span.as_hours() <= 24 * SEASON_DAYS,
            None => year.is_none() && last - first == 1,
        };
        if block.spacing_km.is_some() && first != last && !may_be_one_season {
            let error = match year {
                Some(_) => error!(strips_years_added, years = list(&years)),
                None => error!(strips_dates_added, years = list(&years)),
            };
            return Err(error.at(file));
        }
    }
    if year.is_none() && all.len() > 1 {
        warn!(notes, strips_dates_pooled, file, years = list(&all));
    }
    Ok(())
}
