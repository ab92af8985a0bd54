//! Tables of animals that were examined: pregnancies and ages.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

use littoral_messages::{Notes, Result, ensure, error, note, say};
use littoral_tables::{Column, Columns, Row, Table};

use super::{Inputs, Pregnancies};
use crate::stocks::rows::{warn_of_copies, whole_age, whole_count, year_within};

fn age_within(
    row: &Row,
    column: Column,
    ages: RangeInclusive<usize>,
    pooled_from: usize,
) -> Result<usize> {
    let age = usize::from(whole_age(row, column, Some(pooled_from as f64))?);
    if ages.contains(&age) {
        return Ok(age);
    }
    Err(row.refuse(column, say!(ages_outside_range, youngest = ages.start(), oldest = ages.end())))
}

impl Inputs {
    /// Reads `year, age, examined, pregnant`.
    pub fn read_pregnancies(
        &mut self,
        path: &Path,
        columns: &Columns,
        notes: &mut Notes,
    ) -> Result<()> {
        let names = ["year", "age", "examined", "pregnant"];
        columns.check(&names)?;
        let table = Table::read(path, &names, columns, notes)?;
        let year = table.column("year")?;
        let age = table.column("age")?;
        let examined = table.column("examined")?;
        let pregnant = table.column("pregnant")?;
        let breeding_ages = self.biology.first_breeding_age..=self.biology.oldest_age;
        let mut empty = 0;
        for row in table.rows() {
            let amount = |column| row.optional_amount(column).map(Option::unwrap_or_default);
            if amount(examined)? + amount(pregnant)? == 0.0 {
                empty += 1;
                continue;
            }
            let sample = Pregnancies {
                year: year_within(&row, year, &self.years)?,
                age: age_within(&row, age, breeding_ages.clone(), self.biology.full_breeding_age)?,
                examined: whole_count(&row, examined)?,
                pregnant: whole_count(&row, pregnant)?,
            };
            if sample.pregnant > sample.examined {
                let fault = say!(ages_too_many_pregnant, examined = sample.examined);
                return Err(row.refuse(pregnant, fault));
            }
            self.pregnancies.push(sample);
        }
        // Females who are listed one by one may well be alike.
        if self.pregnancies.iter().any(|sample| sample.examined > 1.0) {
            warn_of_copies(&table, notes);
        }
        table.warn_of_sums(&[examined, pregnant], notes);
        if empty > 0 {
            note!(notes, ages_no_females, file = table.name(), rows = empty);
        }
        Ok(())
    }

    /// Reads `year, age, count`, and keeps the ages from `youngest` up.
    pub fn read_ages(
        &mut self,
        path: &Path,
        columns: &Columns,
        youngest: usize,
        notes: &mut Notes,
    ) -> Result<()> {
        let oldest = self.biology.oldest_age;
        ensure!((1..oldest).contains(&youngest), ages_bad_youngest, youngest, most = oldest - 1)?;
        let names = ["year", "age", "count"];
        columns.check(&names)?;
        let table = crate::by_age::read(path, &names, &[], columns, notes)?;
        let year = table.column("year")?;
        let age = table.column("age")?;
        let count = table.column("count")?;
        let mut cells = BTreeMap::new();
        for row in table.rows() {
            let cell =
                (year_within(&row, year, &self.years)?, age_within(&row, age, 0..=oldest, oldest)?);
            if cells.insert(cell, whole_count(&row, count)?).is_some() {
                return Err(row.refuse(age, say!(ages_twice_in_year)));
            }
        }
        table.warn_of_sums(&[count], notes);
        let too_young: f64 =
            cells.iter().filter(|((_, age), _)| *age < youngest).map(|(_, count)| count).sum();
        if too_young > 0.0 {
            note!(notes, ages_too_young, file = table.name(), animals = too_young, youngest);
        }
        cells.retain(|(_, age), count| *age >= youngest && *count > 0.0);
        for ((year, age), count) in cells {
            let counts = self.ages.entry(year).or_insert_with(|| vec![0.0; oldest + 1 - youngest]);
            counts[age - youngest] = count;
        }
        Ok(())
    }

    /// Reads `age, share`: the first year's animals aged 1 and up, in any unit.
    pub fn read_starting_ages(
        &mut self,
        path: &Path,
        columns: &Columns,
        notes: &mut Notes,
    ) -> Result<()> {
        columns.check(&["age", "share"])?;
        let table = Table::read(path, &["age", "share"], columns, notes)?;
        let age = table.column("age")?;
        let share = table.column("share")?;
        let oldest = self.biology.oldest_age;
        let mut shares = BTreeMap::new();
        for row in table.rows() {
            let years = age_within(&row, age, 1..=oldest, oldest)?;
            if shares.insert(years, row.amount(share)?).is_some() {
                return Err(row.refuse(age, say!(ages_twice)));
            }
        }
        let has_none = |age: &usize| shares.get(age).is_none_or(|share| *share == 0.0);
        if let Some(age) = (1..=oldest).find(has_none) {
            return Err(error!(ages_no_share, age).at(table.name()));
        }
        let total: f64 = shares.values().sum();
        self.starting_ages = Some(shares.values().map(|share| share / total).collect());
        Ok(())
    }
}
