//! Animals killed by people, from each source's reports.

use std::collections::BTreeMap;
use std::path::Path;

use littoral_messages::{Error, Notes, Result, listed, require};
use littoral_tables::{Columns, Row, Table};
use serde::Deserialize;

use super::Inputs;
use crate::YearlySeries;
use crate::stocks::{ByYear, MissingYears};

/// A share that may change with the year.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(
    untagged,
    expecting = "a share, a column's heading, or a table of years and shares such as { 1951 = 0.99, 1984 = 0.95 }"
)]
#[non_exhaustive]
pub enum Share {
    /// The heading of the column that holds it.
    Column(String),
    /// A number, or one for each period.
    Given(ByYear),
}

impl Share {
    fn of(&self, table: &Table, row: &Row, year: i16) -> Result<f64> {
        let share = match self {
            Self::Column(heading) => row.number(table.column(heading)?)?,
            Self::Given(share) => share.of(year)?,
        };
        if (0.0..=1.0).contains(&share) {
            Ok(share)
        } else {
            Err(Error::new(format!("a share of {year} is {share}"), "give one from 0 to 1")
                .at(row.place()))
        }
    }
}

/// A hunt, or a bycatch.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Source {
    /// Its name.
    pub name: String,
    /// The heading of its young of the year.
    pub young: Option<String>,
    /// The heading of its animals aged 1 and up.
    pub older: Option<String>,
    /// The heading of a catch that is not split by age.
    pub all_ages: Option<String>,
    /// The share of that catch which is young.
    pub young_share: Option<Share>,
    /// The share of the young killed that is reported; all unless given.
    pub recovered_young: Option<Share>,
    /// The same for older animals.
    pub recovered_older: Option<Share>,
    /// Its reported young and older animals in each year of a projection.
    pub future: Option<[f64; 2]>,
}

/// The young and then the older animals of one source in one year.
type Pair = [f64; 2];

impl Source {
    /// What was reported, and the shares of the kill that those are.
    fn of(&self, table: &Table, row: &Row, year: i16) -> Result<(Pair, Pair)> {
        let amount = |heading: &Option<String>| {
            heading.as_ref().map_or(Ok(0.0), |heading| row.amount(table.column(heading)?))
        };
        let share = |share: &Option<Share>| {
            share.as_ref().map_or(Ok(1.0), |share| share.of(table, row, year))
        };
        require(
            self.all_ages.is_some() == self.young_share.is_some(),
            "`all_ages` and `young_share` go together",
        )?;
        require(
            [&self.young, &self.older, &self.all_ages].iter().any(|heading| heading.is_some()),
            "a source needs `young`, `older` or `all_ages`",
        )?;
        let named: Vec<_> =
            [&self.young, &self.older, &self.all_ages].into_iter().flatten().collect();
        require(
            (1..named.len()).all(|index| !named[..index].contains(&named[index])),
            "`young`, `older` and `all_ages` must name different columns",
        )?;
        let (mixed, recovered) = (
            amount(&self.all_ages)?,
            [share(&self.recovered_young)?, share(&self.recovered_older)?],
        );
        require(recovered.iter().all(|share| *share > 0.0), "a recovered share must be above 0")?;
        let young = (mixed * share(&self.young_share)?).round_ties_even();
        Ok((
            [
                amount(&self.young)? + young,
                amount(&self.older)? + (mixed - young).round_ties_even(),
            ],
            recovered,
        ))
    }
}

/// Every source together, in each of the model's years.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Removals {
    /// Young and older animals reported.
    pub reported: Vec<[f64; 2]>,
    /// The same with those struck and lost.
    pub killed: Vec<[f64; 2]>,
    /// Each source, with the shares of its young and older kill that it recovered in its last year.
    pub sources: Vec<(Source, [f64; 2])>,
    pub(super) cv: f64,
    pub(super) file: String,
}

/// How to read removals.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RemovalTable {
    /// The table, with a row for each `year`.
    pub file: std::path::PathBuf,
    /// Another heading for `year`.
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    /// The CV of a year's reported total.
    pub cv: f64,
    /// Years before the first row take the mean of this many first rows.
    pub backfill_from: Option<usize>,
    /// What stands in for other missing years.
    pub missing_years: Option<MissingYears>,
    /// The sources.
    pub source: Vec<Source>,
}

impl Inputs {
    /// Reads and adds up the sources. `path` is where the table's `file` is to be found.
    pub fn read_removals(
        &mut self,
        path: &Path,
        keys: &RemovalTable,
        notes: &mut Notes,
    ) -> Result<()> {
        require(
            keys.cv > 0.0 && keys.cv <= 1.0,
            "the `cv` of removals must be above 0, and at most 1",
        )?;
        let columns = Columns::from(keys.columns.clone());
        columns.check(&["year"])?;
        let table = Table::read(path, &["year"], &columns, notes)?;
        let (year_column, mut totals) = (table.column("year")?, BTreeMap::new());
        let mut sources: Vec<_> =
            keys.source.iter().map(|source| (source.clone(), [1.0; 2])).collect();
        let mut rows = table
            .rows()
            .map(|row| Ok((row.year(year_column)?, row)))
            .collect::<Result<Vec<_>>>()?;
        rows.sort_by_key(|(year, _)| *year);
        for (year, row) in rows {
            // Reported young and older, and then killed.
            let mut total = [0.0; 4];
            for (source, latest) in &mut sources {
                let (reported, recovered) = source
                    .of(&table, &row, year)
                    .map_err(|error| error.at(format!("source `{}`", source.name)))?;
                total = std::array::from_fn(|i| {
                    total[i] + reported[i % 2] / if i < 2 { 1.0 } else { recovered[i % 2] }
                });
                *latest = recovered;
            }
            if totals.insert(year, total).is_some() {
                return Err(row.error(year_column, "is there twice", "give one row for each year"));
            }
        }
        if let Some((count @ 1.., &first)) = keys
            .backfill_from
            .zip(totals.keys().next())
            .filter(|(_, first)| *first > self.years.start())
        {
            let mean = std::array::from_fn(|i| {
                totals.values().take(count).map(|total| total[i]).sum::<f64>()
                    / count.min(totals.len()) as f64
            });
            totals.extend((*self.years.start()..first).map(|year| (year, mean)));
            notes.note(format!(
                "{}: the mean of its first {count} years stands in for {}",
                table.name(),
                listed(*self.years.start()..first)
            ));
        }
        let mut pairs = |first: usize| -> Result<Vec<Pair>> {
            let mut series = |i: usize| {
                YearlySeries::new(
                    table.name(),
                    totals.iter().map(|(year, total)| (*year, total[i])),
                )
                .over(self.years.clone(), keys.missing_years, notes)
            };
            Ok(series(first)?.into_iter().zip(series(first + 1)?).map(Pair::from).collect())
        };
        self.removals = Some(Removals {
            reported: pairs(0)?,
            killed: pairs(2)?,
            sources,
            cv: keys.cv,
            file: table.name().to_owned(),
        });
        Ok(())
    }
}
