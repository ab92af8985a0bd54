//! Tables of what was seen of the living and the dead.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::Path;

use littoral_messages::{Message, Notes, Result, ensure, error, list, note, say, warn};
use littoral_tables::{Column, Columns, Row, Table, same_heading};

use super::inputs::{Inputs, Tally};
use super::stages::{Class, is_positive};
use crate::stocks::rows::{self, warn_of_copies, whole_count, year_within};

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
        let table = crate::by_age::read(self.path, &required, optional, self.columns, notes)?;
        // Carcasses that are listed one by one may well be alike.
        if !optional.contains(&"count") || table.optional_column("count")?.is_some() {
            warn_of_copies(&table, notes);
        }
        let found = required.iter().map(|name| table.column(name)).collect::<Result<Vec<_>>>()?;
        let year = table.optional_column("year")?;
        let names = required
            .iter()
            .chain(optional)
            .filter(|name| ["count", "catch", "counted", "sampled"].contains(name));
        let tallies: Vec<_> = names.flat_map(|name| table.column(name)).collect();
        table.warn_of_sums(&tallies, notes);
        let mut left_out = Vec::new();
        for row in table.rows() {
            match year.map(|year| row.year(year)).transpose()? {
                Some(year) if self.leave_out.contains(&year) => left_out.push(year),
                _ => visit(&table, row, std::array::from_fn(|index| found[index]))?,
            }
        }
        for year in self.leave_out.iter().filter(|year| !left_out.contains(year)) {
            warn!(notes, no_row_to_leave_out, path = table.name(), year);
        }
        if !left_out.is_empty() {
            note!(notes, stages_rows_left_out, file = table.name(), rows = left_out.len());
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
            let fault = |count| say!(stages_more_than_all, some, of, count);
            tallies.push((year_within(&row, year, years)?, tally(&row, part, whole, fault)?));
            Ok(())
        })?;
        Ok(tallies)
    }

    fn shares(&self, years: &RangeInclusive<i16>, notes: &mut Notes) -> Result<Vec<(i16, f64)>> {
        let mut shares = Vec::new();
        self.each(["year", "share"], &[], notes, |_, row, [year, column]| {
            let share = row.number(column)?;
            if share <= 0.0 || share >= 1.0 {
                return Err(row.refuse(column, say!(stages_share_outside)));
            }
            shares.push((year_within(&row, year, years)?, share));
            Ok(())
        })?;
        Ok(shares)
    }
}

fn tally(row: &Row, some: Column, of: Column, fault: impl Fn(f64) -> Message) -> Result<Tally> {
    let tally = Tally { some: whole_count(row, some)?, of: whole_count(row, of)? };
    if tally.some > tally.of { Err(row.refuse(some, fault(tally.of))) } else { Ok(tally) }
}

/// Whether it is male. `None` if the sex was not known.
fn is_male(sex: &str) -> Option<bool> {
    match sex.to_lowercase().as_str() {
        "f" | "female" | "femelle" => Some(false),
        "m" | "male" | "mâle" => Some(true),
        _ => None,
    }
}

/// The `count` column. A tally under another name would be lost, each row becoming one carcass.
fn carcass_tally(table: &Table) -> Result<Option<Column>> {
    const TALLIES: [&str; 7] = ["n", "number", "carcasses", "freq", "frequency", "tally", "total"];
    let count = table.optional_column("count")?;
    let is_tally = |heading: &str| TALLIES.iter().any(|name| same_heading(heading, name));
    match table.headings().find(|(_, heading)| count.is_none() && is_tally(heading)) {
        None => Ok(count),
        Some((_, heading)) => Err(error!(stages_count_misnamed, heading).at(table.name())),
    }
}

/// A row's sex, from the section's key or else its own column.
fn carcass_sex<'a>(table: &Table, row: &Row<'a>, key: Option<&'a str>) -> Result<&'a str> {
    let Some(key) = key else { return Ok(row.cell(table.column("sex")?)) };
    let differs =
        |column: &Column| is_male(row.cell(*column)).is_some_and(|male| Some(male) != is_male(key));
    match table.optional_column("sex")?.filter(differs) {
        None => Ok(key),
        Some(column) => Err(row.refuse(column, say!(stages_other_sex, sex = key))),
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
        let (juveniles, _) = self.biology.split();
        let last_young = Some(self.options.oldest_young_age);
        ensure!(juveniles.iter().any(|class| class.to == last_young), stages_oldest_young)?;
        ensure!(precision.is_none_or(is_positive), stages_precision)?;
        if let Some(precision) = precision {
            self.samples.young_shares = table.shares(&self.years, notes)?;
            self.samples.young_precision = precision;
        } else {
            self.samples.young_counts = table.tallies(["young", "counted"], &self.years, notes)?;
        }
        Ok(())
    }

    /// Reads `year, share`: grey animals among the living.
    pub fn read_grey_shares(&mut self, table: SampleTable, notes: &mut Notes) -> Result<()> {
        table.shares(&self.years, notes).map(|shares| self.samples.grey_shares = shares)
    }

    /// Reads `year, grey, sampled`: grey animals in a catch, without calves.
    pub fn read_grey_catch(&mut self, table: SampleTable, notes: &mut Notes) -> Result<()> {
        self.samples.grey_catch = table.tallies(["grey", "sampled"], &self.years, notes)?;
        Ok(())
    }

    /// Reads `deaths, examined` of adult females, with `year`, or with `first_year, last_year`.
    pub fn read_dystocia(&mut self, table: SampleTable, notes: &mut Notes) -> Result<()> {
        let steps = self.steps();
        let years = ["year", "first_year", "last_year"];
        table.each(["deaths", "examined"], &years, notes, |table, row, [deaths, examined]| {
            let column =
                |name| table.optional_column(name)?.map_or_else(|| table.column("year"), Ok);
            let year = |name| year_within(&row, column(name)?, &steps);
            let period = year("first_year")?..=year("last_year")?;
            ensure!(!period.is_empty(), stages_period_order).map_err(|error| row.locate(error))?;
            let fault = |count| say!(stages_more_than_examined, count);
            self.samples.dystocia.push((period, tally(&row, deaths, examined, fault)?));
            Ok(())
        })
    }

    /// Adds `year, age`, with `sex` unless the table is all of one, and `count` unless each row is
    /// one carcass. A class may be given by any of its ages.
    pub fn read_carcasses(
        &mut self,
        table: SampleTable,
        sex: Option<&str>,
        notes: &mut Notes,
    ) -> Result<()> {
        ensure!(sex.is_none_or(|sex| is_male(sex).is_some()), stages_sex)?;
        let steps = self.steps();
        let classes = &self.biology.classes;
        let mut unknown = 0.0;
        let mut sexes = BTreeSet::new();
        let open_from =
            classes.last().filter(|class| class.to.is_none()).map(|class| f64::from(class.from));
        let mut singly = 0;
        table.each(["year", "age"], &["sex", "count"], notes, |table, row, [year, age]| {
            let tally = carcass_tally(table)?;
            singly += usize::from(tally.is_none());
            let count = tally.map_or(Ok(1.0), |count| whole_count(&row, count))?;
            let sex = carcass_sex(table, &row, sex)?;
            let years_old = (!row.is_missing(age)).then(|| rows::age(&row, age, open_from));
            let Some((male, years_old)) = is_male(sex).zip(years_old.transpose()?) else {
                unknown += count;
                let is_code = is_male(sex).is_none() && !sex.is_empty();
                sexes.extend(is_code.then(|| sex.to_owned()));
                return Ok(());
            };
            let holds = |class: &Class| class.to.is_none_or(|to| years_old < f64::from(to + 1));
            let class = classes.iter().position(holds);
            let class = class.ok_or_else(|| row.refuse(age, say!(stages_beyond_oldest)))?;
            let cells = self.samples.carcasses.entry(year_within(&row, year, &steps)?);
            let cells = cells.or_insert_with(|| vec![0.0; 2 * classes.len()]);
            cells[class + usize::from(male) * classes.len()] += count;
            Ok(())
        })?;
        let file = table.path;
        if singly > 0 {
            note!(notes, stages_single_carcasses, file, rows = singly);
        }
        self.samples.carcasses.retain(|_, cells| cells.iter().any(|count| *count > 0.0));
        if unknown > 0.0 {
            let codes =
                (!sexes.is_empty()).then(|| say!(stages_unknown_sexes, sexes = list(sexes)));
            warn!(notes, stages_unknown_carcasses, file, count = unknown, codes);
        }
        Ok(())
    }

    /// Reads `year, catch`, with those struck and lost. The catch of any other year of the hunt is unknown.
    pub fn read_catches(&mut self, table: SampleTable, notes: &mut Notes) -> Result<()> {
        let steps = self.steps();
        table.each(["year", "catch"], &[], notes, |_, row, [column, catch]| {
            let year = year_within(&row, column, &steps)?;
            let Some(catch) = row.optional_amount(catch)? else { return Ok(()) };
            match self.history.hunted(year) {
                false if catch > 0.0 => Err(row.locate(error!(stages_catch_outside_hunt, year))),
                true if self.samples.catches.insert(year, catch).is_some() => {
                    Err(row.refuse(column, say!(yearly_twice)))
                }
                _ => Ok(()),
            }
        })
    }
}
