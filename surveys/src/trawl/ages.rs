//! Ages, as cells and as headings.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use littoral_messages::{Result, error, say, unaccented};
use littoral_tables::{Column, Row};

/// Larger numbers are codes for an age that was not read, or lengths.
const OLDEST: f64 = 200.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Age {
    pub years: u8,
    /// Whether it holds all who are older.
    pub is_plus: bool,
}

impl Display for Age {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.years, if self.is_plus { "+" } else { "" })
    }
}

impl Age {
    fn parse(text: &str) -> Option<Self> {
        let younger = ["+", "plus", "p"].iter().find_map(|mark| text.strip_suffix(mark));
        let years: f64 = younger.unwrap_or(text).trim_matches([' ', '_']).parse().ok()?;
        let is_whole = years.fract() == 0.0 && (0.0..=OLDEST).contains(&years);
        is_whole.then_some(Self { years: years as u8, is_plus: younger.is_some() })
    }

    /// That of a heading such as `age_3`, `Age 8+` or `age8plus`.
    pub fn of_heading(heading: &str) -> Option<Self> {
        let plain: String = unaccented(heading).collect();
        Self::parse(plain.strip_prefix("age")?.trim_start_matches(['_', ' ', '.', '-']))
    }

    /// That of a cell, unless it is blank.
    pub fn read(row: &Row, column: Column) -> Result<Option<Self>> {
        if row.is_missing(column) {
            return Ok(None);
        }
        let cell = row.cell(column);
        let age = Self::parse(&cell.replace(",0", ".0")).or_else(|| Self::of_heading(cell));
        age.map(Some).ok_or_else(|| row.refuse(column, say!(trawl_not_an_age)))
    }
}

/// The ages to estimate in a year that names its `own`. Sparse tables leave out an age that was
/// not caught, so those of `all` years are added, as far as that year's plus group.
pub(super) fn of_year(own: &BTreeSet<Age>, all: &BTreeSet<Age>) -> Result<Vec<Age>> {
    let own_plus = own.iter().find(|age| age.is_plus);
    if let Some(plus) = own_plus
        && let Some(age) = own.iter().find(|age| *age != plus && age.years >= plus.years)
    {
        return Err(error!(trawl_ages_overlap, plus = plus.to_string(), age = age.to_string()));
    }
    let is_beyond = |plus: &&Age| plus.is_plus && own.iter().all(|age| age.years < plus.years);
    let plus = own_plus.or_else(|| all.iter().find(is_beyond));
    let is_younger = |age: &&Age| !age.is_plus && plus.is_none_or(|plus| age.years < plus.years);
    Ok(all.iter().filter(is_younger).chain(plus).copied().collect())
}
