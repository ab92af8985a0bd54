//! What a row says was caught.

use littoral_messages::{Notes, Result, ensure, error, folded, list, note, say, warn};
use littoral_tables::{Column, Row};

use super::ages::Age;
use super::keys::CatchUnit;
use crate::strata::Headings;

/// No net holds as many grams or animals.
const LARGEST_CATCH: f64 = 1e12;

pub(super) enum CatchColumns {
    /// A row holds one catch, which may be of one age.
    Long { catch: Column, age: Option<Column>, unit: Option<CatchUnit> },
    /// A row holds a catch for each age.
    Wide(Vec<(Age, Column)>),
}

fn amount(row: &Row, column: Column) -> Result<Option<f64>> {
    match row.optional_amount(column)? {
        Some(catch) if catch > LARGEST_CATCH => {
            Err(row.refuse(column, say!(trawl_catch_too_large)))
        }
        catch => Ok(catch),
    }
}

impl CatchColumns {
    pub fn find(of: &Headings, unit: Option<CatchUnit>, notes: &mut Notes) -> Result<Self> {
        let file = of.table.name();
        let age = of.find(&["age"])?;
        let stated = of.measure::<CatchUnit>(&["catch", "prise", "capture"])?;
        let headed = of.table.headings();
        let mut wide: Vec<_> = headed
            .filter_map(|(column, heading)| Some((Age::of_heading(heading)?, column)))
            .collect();
        if !wide.is_empty() && age.is_none() && of.columns().given("catch").is_none() {
            wide.sort_by_key(|(age, _)| *age);
            for ((age, _), (next, column)) in wide.iter().zip(&wide[1..]) {
                ensure!(age != next, trawl_age_twice, heading = of.heading(*column))
                    .map_err(|error| error.at(file))?;
            }
            for (_, column) in &wide {
                of.table.optional_column(of.heading(*column))?;
            }
            if let Some((column, _)) = stated {
                note!(notes, trawl_catch_not_read, file, heading = of.heading(column));
            }
            return Ok(Self::Wide(wide));
        }
        let (catch, own) =
            stated.map_or_else(|| of.needed(&["catch"]).map(|own| (own, None)), Ok)?;
        if own.is_some() && of.columns().given("catch").is_none() {
            // That `catch_count` names a unit is no reason to prefer it to `catch_weight`.
            let headings = of.table.headings().map(|(_, heading)| heading);
            let rivals: Vec<_> = headings.filter(|own| folded(own).starts_with("catch")).collect();
            ensure!(rivals.len() < 2, strata_two_measures, name = "catch", headings = list(rivals))
                .map_err(|error| error.at(file))?;
        }
        let is_alike = own.zip(unit).is_none_or(|(own, given)| own == given);
        ensure!(is_alike, trawl_catch_unit_differs, heading = of.heading(catch))
            .map_err(|error| error.at(file))?;
        Ok(Self::Long { catch, age, unit: own })
    }

    /// As the heading states it.
    pub fn unit(&self) -> Option<CatchUnit> {
        match self {
            Self::Long { unit, .. } => *unit,
            Self::Wide(_) => None,
        }
    }

    /// The column of ages, where each has a row of its own.
    pub fn age(&self) -> Option<Column> {
        match self {
            Self::Long { age, .. } => *age,
            Self::Wide(_) => None,
        }
    }

    pub fn columns(&self) -> Vec<Column> {
        match self {
            Self::Long { catch, .. } => vec![*catch],
            Self::Wide(ages) => ages.iter().map(|(_, column)| *column).collect(),
        }
    }

    /// Whether a row records any catch at all.
    pub fn has_any(&self, row: &Row) -> Result<bool> {
        let mut amounts = self.columns().into_iter().map(|column| amount(row, column));
        amounts.try_fold(false, |any, own| Ok(any || own?.is_some_and(|own| own > 0.0)))
    }

    /// A row's catches, each with its age if the table has ages.
    pub fn read(&self, row: &Row) -> Result<Vec<(Option<Age>, f64)>> {
        match self {
            Self::Wide(ages) => {
                let read = |&(age, column)| Ok((Some(age), amount(row, column)?.unwrap_or(0.0)));
                ages.iter().map(read).collect()
            }
            &Self::Long { catch, age: column, .. } => {
                let age = column.map(|column| Age::read(row, column)).transpose()?.flatten();
                match (amount(row, catch)?, column.filter(|_| age.is_none())) {
                    (Some(caught), None) => Ok(vec![(age, caught)]),
                    (None, None) => Err(row.locate(error!(trawl_catch_blank))),
                    (Some(caught), Some(_)) if caught > 0.0 => {
                        Err(row.locate(error!(trawl_unaged)))
                    }
                    (_, Some(_)) => Ok(Vec::new()),
                }
            }
        }
    }

    /// A blank under an age may be a catch that was not aged.
    pub fn warn_of_blanks<'a>(
        &self,
        file: &str,
        rows: impl Iterator<Item = &'a Row<'a>>,
        notes: &mut Notes,
    ) {
        let Self::Wide(ages) = self else { return };
        let blank = |row: &Row| ages.iter().filter(|(_, column)| row.is_missing(*column)).count();
        let cells: usize = rows.map(blank).sum();
        if cells > 0 {
            warn!(notes, trawl_blanks_are_zeros, file, cells);
        }
    }
}
