//! Tables of animals that were examined: pregnancies and ages.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

use littoral_messages::{Error, Notes, Result, counted};
use littoral_tables::{Column, Columns, Row, Table};

use super::Inputs;
use crate::stocks::rows::{warn_of_copies, whole_age, whole_count, year_within};

/// Females of one age examined in one year.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pregnancies {
    /// The year.
    pub year: i16,
    /// Their age.
    pub age: usize,
    /// How many were examined.
    pub examined: f64,
    /// How many of those were pregnant.
    pub pregnant: f64,
}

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
    let fault = format!("is outside the range of ages, {} to {}", ages.start(), ages.end());
    Err(row.error(column, &fault, "pool older animals with the oldest age and remove younger ones, or change the ages of the model"))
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
        let [year, age, examined, pregnant] = [
            table.column("year")?,
            table.column("age")?,
            table.column("examined")?,
            table.column("pregnant")?,
        ];
        let mut empty = 0;
        for row in table.rows() {
            if row.optional_amount(examined)?.unwrap_or(0.0)
                + row.optional_amount(pregnant)?.unwrap_or(0.0)
                == 0.0
            {
                empty += 1;
                continue;
            }
            let sample = Pregnancies {
                year: year_within(&row, year, &self.years)?,
                age: age_within(
                    &row,
                    age,
                    self.biology.first_breeding_age..=self.biology.oldest_age,
                    self.biology.full_breeding_age,
                )?,
                examined: whole_count(&row, examined)?,
                pregnant: whole_count(&row, pregnant)?,
            };
            if sample.pregnant > sample.examined {
                return Err(row.error(
                    pregnant,
                    &format!("is more pregnant females than the {} examined", sample.examined),
                    "correct one of them",
                ));
            }
            self.pregnancies.push(sample);
        }
        // Females who are listed one by one may well be alike.
        if self.pregnancies.iter().any(|sample| sample.examined > 1.0) {
            warn_of_copies(&table, notes);
        }
        if empty > 0 {
            notes.note(format!(
                "{}: {} skipped",
                table.name(),
                counted(empty, "row with no females", "rows with no females")
            ));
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
        if !(1..oldest).contains(&youngest) {
            return Err(Error::new(
                format!("the youngest age used is {youngest}"),
                format!("give one from 1 to {}", oldest - 1),
            ));
        }
        let (names, mut cells) = (["year", "age", "count"], BTreeMap::new());
        columns.check(&names)?;
        let table = Table::read(path, &names, columns, notes)?;
        let [year, age, count] =
            [table.column("year")?, table.column("age")?, table.column("count")?];
        for row in table.rows() {
            let cell =
                (year_within(&row, year, &self.years)?, age_within(&row, age, 0..=oldest, oldest)?);
            if cells.insert(cell, whole_count(&row, count)?).is_some() {
                return Err(row.error(
                    age,
                    "is there twice in its year",
                    "give one row for each year and age",
                ));
            }
        }
        let too_young: f64 =
            cells.iter().filter(|((_, age), _)| *age < youngest).map(|(_, count)| count).sum();
        if too_young > 0.0 {
            notes.note(format!(
                "{}: {too_young} animals younger than {youngest} are not used",
                table.name()
            ));
        }
        for ((year, age), count) in
            cells.into_iter().filter(|((_, age), count)| *age >= youngest && *count > 0.0)
        {
            self.ages.entry(year).or_insert_with(|| vec![0.0; oldest + 1 - youngest])
                [age - youngest] = count;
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
        let (age, share, oldest, mut shares) = (
            table.column("age")?,
            table.column("share")?,
            self.biology.oldest_age,
            BTreeMap::new(),
        );
        for row in table.rows() {
            if shares
                .insert(age_within(&row, age, 1..=oldest, oldest)?, row.amount(share)?)
                .is_some()
            {
                return Err(row.error(age, "is there twice", "give one row for each age"));
            }
        }
        if let Some(age) =
            (1..=oldest).find(|age| shares.get(age).is_none_or(|share| *share == 0.0))
        {
            return Err(Error::new(
                format!("has no share for age {age}"),
                "give every age a share above 0",
            )
            .at(table.name()));
        }
        let total: f64 = shares.values().sum();
        self.starting_ages = Some(shares.values().map(|share| share / total).collect());
        Ok(())
    }
}
