//! Tables of what was seen of the living and the dead.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

use littoral_messages::{Error, Notes, Result, counted, require};
use littoral_tables::{Column, Columns, Row, Table, same_heading};

use super::Inputs;
use crate::stocks::rows::{self, warn_of_copies, whole_count, year_within};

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
        let (year, mut left_out) = (table.optional_column("year")?, Vec::new());
        for row in table.rows() {
            match year.map(|year| row.year(year)).transpose()? {
                Some(year) if self.leave_out.contains(&year) => left_out.push(year),
                _ => visit(&table, row, std::array::from_fn(|index| found[index]))?,
            }
        }
        for year in self.leave_out.iter().filter(|year| !left_out.contains(year)) {
            notes.warn(format!("{}: it has no row of {year} to leave out", table.name()));
        }
        if !left_out.is_empty() {
            notes.note(format!(
                "{}: {} left out, as asked",
                table.name(),
                counted(left_out.len(), "row was", "rows were")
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

/// The `count` column. A tally under another name would be lost, each row becoming one carcass.
fn carcass_tally(table: &Table) -> Result<Option<Column>> {
    const TALLIES: [&str; 7] = ["n", "number", "carcasses", "freq", "frequency", "tally", "total"];
    let count = table.optional_column("count")?;
    let is_tally = |heading: &str| TALLIES.iter().any(|name| same_heading(heading, name));
    match table.headings().find(|(_, heading)| count.is_none() && is_tally(heading)) {
        None => Ok(count),
        Some((_, heading)) => Err(Error::new(
            format!("has no `count` column, but `{heading}` may be one"),
            format!("map it with `columns = {{ count = \"{heading}\" }}`, or rename it if each row is one carcass"),
        )
        .at(table.name())),
    }
}

/// A row's sex, from the section's key or else its own column.
fn carcass_sex<'a>(table: &Table, row: &Row<'a>, key: Option<&'a str>) -> Result<&'a str> {
    let Some(key) = key else { return Ok(row.cell(table.column("sex")?)) };
    let differs =
        |column: &Column| is_male(row.cell(*column)).is_some_and(|male| Some(male) != is_male(key));
    match table.optional_column("sex")?.filter(differs) {
        None => Ok(key),
        Some(column) => Err(row.error(
            column,
            &format!("is not the `{key}` of the key `sex`"),
            "remove the key",
        )),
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
        if singly > 0 {
            let name = table.path.display();
            notes.note(format!(
                "{name}: with no `count`, each of its {singly} rows was taken as one carcass"
            ));
        }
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
