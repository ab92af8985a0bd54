//! The stages that pups pass through, and the counts of each on several days.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::str::FromStr;

use jiff::civil::{Date, date};
use littoral_messages::{Error, Message, Notes, Result, ensure, error, list, note, say, warn};
use littoral_tables::{Column, Columns, DateOrder, Moment, Row, same_heading};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use crate::method::Reading;
use crate::strata::{Headings, written};
use crate::warnings::warn_of;

const DAY: &[&str] = &["day", "date", "jour"];
/// Columns of whole numbers that are no stage.
const OTHERS: [&str; 8] = ["year", "année", "month", "total", "n", "transect", "block", "flight"];
const MOST_STAGES: usize = 20;
const MOST_ROWS: usize = 5000;
const EPOCH: Date = date(2000, 1, 1);

/// The keys of `births`.
#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BirthKeys {
    /// The staging counts: `day` or `date`, and a column for each stage.
    pub file: PathBuf,
    /// The user's heading for `day`.
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    /// The stages in which pups are there to be counted, youngest first.
    #[serde(deserialize_with = "in_order")]
    #[schemars(with = "serde_json::Value")]
    pub stages: Vec<Stage>,
    /// The gamma shape of every stage's length.
    pub shape: f64,
    /// When the strips were flown, written as the staging's days are.
    #[serde(deserialize_with = "written::with_commas")]
    #[schemars(with = "serde_json::Value")]
    pub day: Option<Day>,
}

/// The keys of a TOML table have no order, and stages do.
fn in_order<'de, D: Deserializer<'de>>(from: D) -> std::result::Result<Vec<Stage>, D::Error> {
    match toml::Value::deserialize(from)? {
        toml::Value::Table(_) => Err(D::Error::custom(say!(births_stages_not_a_list))),
        value => written::each(value).map_err(|error| D::Error::custom(error.message())),
    }
}

/// Some columns of the staging counts, and the mean days that a pup spends in them all. It is
/// written `HEADING[+HEADING…]=DAYS`.
#[derive(Clone, Debug, PartialEq)]
pub struct Stage {
    pub(super) name: String,
    pub(super) mean_days: f64,
}

impl FromStr for Stage {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let stage = text.rsplit_once('=').and_then(|(name, days)| {
            let mean_days = days.trim().parse().ok().filter(|own| (0.05..=365.0).contains(own))?;
            let is_named = name.split('+').all(|heading| !heading.trim().is_empty());
            is_named.then(|| Self { name: name.trim().to_owned(), mean_days })
        });
        stage.ok_or_else(|| error!(births_not_a_stage, text))
    }
}

/// A date, or a number of days from any start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Day {
    /// For a date, the days from a fixed noon.
    pub(super) number: f64,
    date: Option<Date>,
}

impl Day {
    fn read(text: &str, order: Option<DateOrder>) -> Result<Self> {
        if let Ok(number @ -1000.0..=1000.0) = text.replace(',', ".").parse::<f64>() {
            return Ok(Self { number, date: None });
        }
        let Moment { date, time, .. } = Moment::parse(text, order)?;
        let hours = time.map(|time| f64::from(time.hour()) + f64::from(time.minute()) / 60.0);
        // A workbook gives a plain date as its midnight.
        let hours = hours.filter(|hours| *hours > 0.0).unwrap_or(12.0);
        let days = date.duration_since(EPOCH).as_secs_f64() / 86_400.0;
        Ok(Self { number: days + (hours - 12.0) / 24.0, date: Some(date) })
    }

    /// Another day's number, written as this day was.
    pub(super) fn written(&self, number: f64) -> String {
        let span = jiff::Span::new().try_days(number.round() as i64);
        match span.and_then(|span| EPOCH.checked_add(span)) {
            Ok(date) if self.date.is_some() => date.to_string(),
            _ => ((number * 10.0).round() / 10.0).to_string(),
        }
    }
}

impl FromStr for Day {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(text.trim(), None)
    }
}

/// The pups of each stage that were seen on one pass.
pub(super) struct Staged {
    pub day: f64,
    pub counts: Vec<f64>,
}

impl Staged {
    pub fn total(&self) -> f64 {
        self.counts.iter().sum()
    }
}

impl BirthKeys {
    /// The survey's day, once the keys are known to be sound.
    pub(super) fn checked_day(&self) -> Result<Day> {
        ensure!((2..=MOST_STAGES).contains(&self.stages.len()), births_stage_count)?;
        ensure!((1.0..=1000.0).contains(&self.shape), births_bad_shape)?;
        self.day.ok_or_else(|| error!(births_no_day))
    }

    /// The rows of the survey's `year` that have any pups.
    pub(super) fn read(
        &self,
        day: Day,
        year: Option<i16>,
        blank_is_zero: bool,
        reading: &mut Reading,
    ) -> Result<Vec<Staged>> {
        let Reading { files, notes, .. } = reading;
        let columns = Columns::from(self.columns.clone());
        columns.check(&["day"])?;
        let of = Headings::read(&files.input(&self.file), &[DAY], &columns, notes)?;
        let file = of.table.name();
        // A date is whole, where a day may be only that of the month.
        let names = if day.date.is_some() { &["date", "day", "jour"] } else { DAY };
        let when =
            columns.given("day").map_or_else(|| of.needed(names), |own| of.table.column(own))?;
        let stages = self.columns_of_stages(&of)?;
        let rows = rows_of_season(&of, when, day, year, notes)?;
        let mut staged = Vec::new();
        for &(row, day) in &rows {
            let count = |column: &Column| match row.optional_amount(*column)? {
                Some(count) if count.fract() == 0.0 && count <= 1e9 => Ok(count),
                None if blank_is_zero && row.cell(*column).is_empty() => Ok(0.0),
                None => Err(row
                    .refuse(*column, say!(strips_no_count))
                    .with_remedy(say!(strips_no_count_remedy))),
                Some(_) => Err(row.refuse(*column, say!(births_not_whole))),
            };
            let counts = stages.iter().map(|columns| columns.iter().map(count).sum());
            staged.push(Staged { day, counts: counts.collect::<Result<_>>()? });
        }
        staged.retain(|own| own.total() > 0.0);
        let is_of_month = day.date.is_none() && staged.iter().all(|own| own.day <= 31.0);
        let mut steps = staged.windows(2).map(|pair| pair[1].day - pair[0].day);
        ensure!(!is_of_month || steps.all(|days| days > -20.0), births_month_turns)
            .map_err(|error| error.at(file))?;
        let unused = of.table.headings().filter(|(column, heading)| {
            let is_used = *column == when || stages.iter().flatten().any(|own| own == column);
            !is_used && !OTHERS.iter().chain(DAY).any(|own| same_heading(own, heading))
        });
        let unused = unused.filter_map(|(column, heading)| {
            let values = rows.iter().map(|(row, _)| row.optional_amount(column).ok());
            let values: Vec<_> =
                values.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect();
            let pups: f64 = values.iter().sum();
            let are_counts = pups > 0.0 && values.iter().all(|own| own.fract() == 0.0);
            are_counts.then(|| Message::from(format!("{heading} ({pups})")))
        });
        warn_of(unused, notes, |stages| say!(births_stages_unused, file, stages));
        self.warn_of_order(&staged, file, notes);
        Ok(staged)
    }

    fn columns_of_stages(&self, of: &Headings) -> Result<Vec<Vec<Column>>> {
        let mut used = Vec::new();
        let mut stages = Vec::new();
        for stage in &self.stages {
            let start = used.len();
            let is_one_heading = of.find(&[&stage.name])?.is_some();
            for heading in stage.name.split(|c| c == '+' && !is_one_heading).map(str::trim) {
                let column = of.table.column(heading).map_err(|error| {
                    let present = of.table.headings().map(|(_, own)| own);
                    error.with_remedy(littoral_messages::suggest(heading, present))
                })?;
                ensure!(!used.contains(&column), births_stage_twice, heading)?;
                used.push(column);
            }
            stages.push(used[start..].to_vec());
        }
        Ok(stages)
    }

    /// Older stages are seen later, on the whole.
    fn warn_of_order(&self, staged: &[Staged], file: &str, notes: &mut Notes) {
        let mean_day = |stage: usize| {
            let pups: f64 = staged.iter().map(|own| own.counts[stage]).sum();
            staged.iter().map(|own| own.day * own.counts[stage]).sum::<f64>() / pups
        };
        if let Some(stage) =
            (1..self.stages.len()).find(|own| mean_day(*own) < mean_day(own - 1) - 0.5)
        {
            let later = &self.stages[stage].name;
            warn!(notes, births_stage_order, file, later, earlier = &self.stages[stage - 1].name);
        }
    }
}

/// Each row with its day.
fn rows_of_season<'a>(
    of: &'a Headings,
    when: Column,
    survey_day: Day,
    year: Option<i16>,
    notes: &mut Notes,
) -> Result<Vec<(Row<'a>, f64)>> {
    let file = of.table.name();
    let order = of.table.date_order(when);
    let year_column = of.find(&["year"])?;
    let mut rows = Vec::new();
    let mut years = BTreeSet::new();
    let mut others = 0_usize;
    for row in of.table.rows() {
        let day = Day::read(row.text(when)?, order).map_err(|error| row.locate(error))?;
        if day.date.is_some() != survey_day.date.is_some() {
            return Err(row.refuse(when, say!(births_days_unlike)));
        }
        let own_year = year_column.filter(|_| day.date.is_none()).map(|own| row.year(own));
        let own_year = own_year.transpose()?;
        // A season may run over the new year.
        let is_far = day.date.is_some() && (day.number - survey_day.number).abs() > 183.0;
        if is_far || own_year.zip(year).is_some_and(|(own, wanted)| own != wanted) {
            others += 1;
        } else {
            years.extend(own_year);
            rows.push((row, day.number));
        }
    }
    if others > 0 {
        note!(notes, births_other_seasons, file, rows = others);
    }
    ensure!(years.len() < 2, births_several_seasons, years = list(&years))
        .and(ensure!(!rows.is_empty(), births_no_season))
        .and(ensure!(rows.len() <= MOST_ROWS, births_too_many_rows, most = MOST_ROWS))
        .map_err(|error| error.at(file))?;
    Ok(rows)
}
