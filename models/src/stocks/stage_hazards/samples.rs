//! Tables of what was seen of the living and the dead.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

use littoral_messages::{Error, Notes, Result, counted, require};
use littoral_tables::{Column, Columns, Row, Table};

use super::Inputs;
use crate::stocks::rows::{warn_of_copies, whole_count, year_within};

/// Some of those looked at.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tally {
    pub some: f64,
    pub of: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Samples {
    pub young_counts: Vec<(i16, Tally)>,
    /// Each with its precision.
    pub young_shares: Vec<(i16, f64, f64)>,
    pub grey_shares: Vec<(i16, f64)>,
    pub grey_catch: Vec<(i16, Tally)>,
    pub dystocia: Vec<(RangeInclusive<i16>, Tally)>,
    /// By class, females and then males.
    pub carcasses: BTreeMap<i16, Vec<f64>>,
    pub catches: BTreeMap<i16, f64>,
}

impl Samples {
    pub fn is_empty(&self) -> bool {
        let lengths = [
            self.young_counts.len(),
            self.young_shares.len(),
            self.grey_shares.len(),
            self.grey_catch.len(),
            self.dystocia.len(),
        ];
        lengths == [0; 5] && self.carcasses.is_empty() && self.catches.is_empty()
    }
}

/// Where a table is, its headings, and the years of it that are not to be used.
#[derive(Clone, Copy, Debug)]
pub struct SampleTable<'a> {
    path: &'a Path,
    columns: &'a Columns,
    leave_out: &'a [i16],
}

impl<'a> SampleTable<'a> {
    /// Rows are matched to `leave_out` by their `year`.
    pub fn new(path: &'a Path, columns: &'a Columns, leave_out: &'a [i16]) -> Self {
        Self { path, columns, leave_out }
    }

    /// Visits each row that is to be used, with its table and the columns that it must have.
    fn each<const N: usize>(
        &self,
        required: [&str; N],
        optional: &[&str],
        notes: &mut Notes,
        mut visit: impl FnMut(&Table, Row, [Column; N]) -> Result<()>,
    ) -> Result<()> {
        self.columns.check(&[&required, optional].concat())?;
        let table = Table::read(self.path, &required, self.columns, notes)?;
        // Carcasses that are listed one by one may well be alike.
        if !optional.contains(&"count") || table.optional_column("count")?.is_some() {
            warn_of_copies(&table, notes);
        }
        let found = required.iter().map(|name| table.column(name)).collect::<Result<Vec<_>>>()?;
        let (year, mut left_out) = (table.optional_column("year")?, 0);
        for row in table.rows() {
            if year
                .map(|year| row.year(year))
                .transpose()?
                .is_some_and(|year| self.leave_out.contains(&year))
            {
                left_out += 1;
            } else {
                visit(&table, row, std::array::from_fn(|index| found[index]))?;
            }
        }
        if left_out > 0 {
            notes.note(format!(
                "{}: {} left out, as asked",
                table.name(),
                counted(left_out, "row was", "rows were")
            ));
        }
        Ok(())
    }

    fn tallies(
        &self,
        [some, of]: [&str; 2],
        years: &RangeInclusive<i16>,
        notes: &mut Notes,
    ) -> Result<Vec<(i16, Tally)>> {
        let mut tallies = Vec::new();
        self.each(["year", some, of], &[], notes, |_, row, [year, part, whole]| {
            tallies.push((
                year_within(&row, year, years)?,
                tally(&row, part, whole, &format!("more {some} than {of}"))?,
            ));
            Ok(())
        })?;
        Ok(tallies)
    }

    fn shares(&self, years: &RangeInclusive<i16>, notes: &mut Notes) -> Result<Vec<(i16, f64)>> {
        let mut shares = Vec::new();
        self.each(["year", "share"], &[], notes, |_, row, [year, column]| {
            let share = row.number(column)?;
            if share <= 0.0 || share >= 1.0 {
                return Err(row.error(
                    column,
                    "is a share outside 0 to 1, or at either end",
                    "give a fraction, such as 0.3",
                ));
            }
            shares.push((year_within(&row, year, years)?, share));
            Ok(())
        })?;
        Ok(shares)
    }
}

fn tally(row: &Row, some: Column, of: Column, fault: &str) -> Result<Tally> {
    let tally = Tally { some: whole_count(row, some)?, of: whole_count(row, of)? };
    if tally.some > tally.of {
        Err(row.error(some, &format!("is {fault} ({})", tally.of), "correct one of them"))
    } else {
        Ok(tally)
    }
}

/// Whether it is male. `None` if the sex was not known.
fn is_male(sex: &str) -> Option<bool> {
    match sex.to_lowercase().as_str() {
        "f" | "female" | "femelle" => Some(false),
        "m" | "male" | "mâle" => Some(true),
        _ => None,
    }
}

impl Inputs {
    /// Reads the young among animals on photographs: `year, young, counted`, or with a `precision`
    /// for their beta distribution, `year, share`.
    pub fn read_young(
        &mut self,
        table: SampleTable,
        precision: Option<f64>,
        notes: &mut Notes,
    ) -> Result<()> {
        let last_young = Some(self.options.oldest_young_age);
        require(
            self.biology.split().0.iter().any(|class| class.to == last_young),
            "a juvenile class must end at `oldest_young_age`",
        )?;
        require(
            precision.is_none_or(|precision| precision > 0.0 && precision.is_finite()),
            "`precision` must be above 0",
        )?;
        match precision {
            None => {
                self.samples.young_counts =
                    table.tallies(["young", "counted"], &self.years, notes)?
            }
            Some(precision) => {
                self.samples.young_shares = table
                    .shares(&self.years, notes)?
                    .into_iter()
                    .map(|(year, share)| (year, share, precision))
                    .collect()
            }
        }
        Ok(())
    }

    /// Reads `year, share`: grey animals among the living.
    pub fn read_grey_shares(&mut self, table: SampleTable, notes: &mut Notes) -> Result<()> {
        table.shares(&self.years, notes).map(|shares| self.samples.grey_shares = shares)
    }

    /// Reads `year, grey, sampled`: grey animals in a catch, without calves.
    pub fn read_grey_catch(&mut self, table: SampleTable, notes: &mut Notes) -> Result<()> {
        table
            .tallies(["grey", "sampled"], &self.years, notes)
            .map(|tallies| self.samples.grey_catch = tallies)
    }

    /// Reads `deaths, examined` of adult females, with `year`, or with `first_year, last_year`.
    pub fn read_dystocia(&mut self, table: SampleTable, notes: &mut Notes) -> Result<()> {
        let steps = self.steps();
        table.each(
            ["deaths", "examined"],
            &["year", "first_year", "last_year"],
            notes,
            |table, row, [deaths, examined]| {
                let year = |name| {
                    year_within(
                        &row,
                        table.optional_column(name)?.map_or_else(|| table.column("year"), Ok)?,
                        &steps,
                    )
                };
                let period = year("first_year")?..=year("last_year")?;
                require(!period.is_empty(), "`last_year` is before `first_year`")
                    .map_err(|error| error.at(row.place()))?;
                self.samples.dystocia.push((
                    period,
                    tally(&row, deaths, examined, "more dystocia deaths than necropsies")?,
                ));
                Ok(())
            },
        )
    }

    /// Adds `year, age`, with `sex` unless the table is all of one, and `count` unless each row is
    /// one carcass. A class may be given by any of its ages.
    pub fn read_carcasses(
        &mut self,
        table: SampleTable,
        sex: Option<&str>,
        notes: &mut Notes,
    ) -> Result<()> {
        require(
            sex.is_none_or(|sex| is_male(sex).is_some()),
            "`sex` must be \"female\" or \"male\"",
        )?;
        let (steps, classes, mut unknown, mut sexes) =
            (self.steps(), &self.biology.classes, 0.0, std::collections::BTreeSet::new());
        table.each(["year", "age"], &["sex", "count"], notes, |table, row, [year, age]| {
            let count = table
                .optional_column("count")?
                .map_or(Ok(1.0), |count| whole_count(&row, count))?;
            let sex = sex.map_or_else(|| table.column("sex").map(|sex| row.cell(sex)), Ok)?;
            let Some((male, years_old)) = is_male(sex).zip(row.optional_amount(age)?) else {
                unknown += count;
                sexes.extend(
                    Some(sex.to_owned()).filter(|sex| is_male(sex).is_none() && !sex.is_empty()),
                );
                return Ok(());
            };
            let class = classes
                .iter()
                .position(|class| class.to.is_none_or(|to| years_old < f64::from(to + 1)));
            let class = class.ok_or_else(|| {
                row.error(age, "is beyond the oldest class", "leave that class open, with no `to`")
            })?;
            let cells = self
                .samples
                .carcasses
                .entry(year_within(&row, year, &steps)?)
                .or_insert_with(|| vec![0.0; 2 * classes.len()]);
            cells[class + usize::from(male) * classes.len()] += count;
            Ok(())
        })?;
        self.samples.carcasses.retain(|_, cells| cells.iter().any(|count| *count > 0.0));
        if unknown > 0.0 {
            let codes = if sexes.is_empty() {
                String::new()
            } else {
                format!("; a sex of {} was taken as unknown", littoral_messages::listed(sexes))
            };
            notes.warn(format!(
                "{}: {unknown} carcasses of unknown age or sex are not used{codes}",
                table.path.display()
            ));
        }
        Ok(())
    }

    /// Reads `year, catch`, with those struck and lost. The catch of any other year of the hunt is unknown.
    pub fn read_catches(&mut self, table: SampleTable, notes: &mut Notes) -> Result<()> {
        let steps = self.steps();
        table.each(["year", "catch"], &[], notes, |_, row, [column, catch]| {
            let (year, Some(catch)) =
                (year_within(&row, column, &steps)?, row.optional_amount(catch)?)
            else {
                return Ok(());
            };
            match self.history.hunted(year) {
                false if catch > 0.0 => Err(Error::new(
                    format!("has a catch in {year}, outside the hunt"),
                    "change `hunt_from` or `hunt_through`",
                )
                .at(row.place())),
                true if self.samples.catches.insert(year, catch).is_some() => {
                    Err(row.error(column, "is there twice", "give one row for each year"))
                }
                _ => Ok(()),
            }
        })
    }
}
