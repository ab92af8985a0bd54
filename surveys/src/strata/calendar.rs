//! Which years' rows belong to a survey, and whether each year stands apart.

use std::collections::BTreeSet;

use littoral_messages::{Notes, Result, ensure, error, list, note, warn};
use littoral_tables::keys::Years;
use littoral_tables::{Column, Row};

use super::headings::Headings;
use super::keys::SurveyKeys;

pub(crate) struct Calendar {
    wanted: Option<Years>,
    pub each_year: bool,
    seen: BTreeSet<i16>,
    others: BTreeSet<i16>,
}

impl Calendar {
    pub fn new(keys: &SurveyKeys) -> Result<Self> {
        ensure!(keys.year.is_none() || keys.years.is_none(), strata_year_and_years)?;
        ensure!(keys.year.is_none_or(|year| (1000..=9999).contains(&year)), strata_bad_year)?;
        let wanted = keys.years.or(keys.year.map(Years::single));
        Ok(Self {
            wanted,
            each_year: keys.each_year,
            seen: BTreeSet::new(),
            others: BTreeSet::new(),
        })
    }

    /// A row's year. One that is not a year is an error only where something rests on it.
    pub fn year_of(&self, row: &Row, column: Option<Column>) -> Result<Option<i16>> {
        let year = column.map(|column| row.year(column)).transpose();
        if self.each_year || self.wanted.is_some() { year } else { Ok(year.unwrap_or(None)) }
    }

    /// Whether something of this year is in the survey.
    pub fn admits(&mut self, year: Option<i16>) -> bool {
        let Some(year) = year else { return true };
        let is_wanted = self.wanted.is_none_or(|wanted| wanted.range().contains(&year));
        if is_wanted { &mut self.seen } else { &mut self.others }.insert(year);
        is_wanted
    }

    /// Whether anything has been left out for its year.
    pub fn has_left_out(&self) -> bool {
        !self.others.is_empty()
    }

    /// A winter's survey may span two years, so dates neither divide rows nor leave any out.
    pub fn check_dates<'a>(
        &self,
        of: &Headings,
        rows: impl Iterator<Item = Row<'a>>,
        notes: &mut Notes,
    ) -> Result<()> {
        let Some(column) = of.find(&["date", "datetime", "time"])? else { return Ok(()) };
        let years: BTreeSet<_> = rows.filter_map(|row| year_in(row.cell(column))).collect();
        let file = of.table.name();
        let is_wanted = |year: &i16| self.wanted.is_none_or(|own| own.range().contains(year));
        ensure!(years.iter().all(is_wanted), strata_dates_outside, years = list(&years))
            .map_err(|error| error.at(file))?;
        if years.len() > 1 {
            warn!(notes, strata_dates_pooled, file, years = list(&years));
        }
        Ok(())
    }

    /// The year by which estimates are kept apart, if they are.
    pub fn apart(&self, year: Option<i16>) -> Option<i16> {
        year.filter(|_| self.each_year)
    }

    /// Says what was left out or pooled, and gives the survey's years if they are known.
    pub fn finish(&self, file: &str, notes: &mut Notes) -> Result<Option<Years>> {
        let Some((&first, &last)) = self.seen.first().zip(self.seen.last()) else {
            if !self.others.is_empty() {
                return Err(error!(strata_only_other_years, years = list(&self.others)).at(file));
            }
            ensure!(!self.each_year, strata_no_year_column).map_err(|error| error.at(file))?;
            return Ok(self.wanted);
        };
        if !self.others.is_empty() {
            note!(notes, strata_other_years, file, years = list(&self.others));
        }
        if first < last && !self.each_year {
            warn!(notes, strata_years_pooled, file, years = list(&self.seen));
        }
        Ok(Some(Years { first, last }))
    }
}

/// The year of a date that has it in four digits.
fn year_in(date: &str) -> Option<i16> {
    let is_year = |digits: &&str| match digits.len() {
        4 => date.len() >= 8,
        8 | 12 | 14 => ("01"..="12").contains(&&digits[4..6]),
        _ => false,
    };
    let years = date.split(|c: char| !c.is_ascii_digit()).take(3).filter(is_year);
    years.filter_map(|digits| digits[..4].parse().ok()).find(|year| (1900..2100).contains(year))
}
