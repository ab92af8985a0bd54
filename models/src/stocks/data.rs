//! Tables that every stock model may read: surveys of abundance, and one value a year.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

use littoral_messages::{Error, Notes, Result, counted, folded, listed, suggestion};
use littoral_tables::{Column, Columns, RawTable, Row, Table, same_heading};
use serde::Deserialize;

/// An estimate of abundance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AbundanceSurvey {
    /// The year.
    pub year: i16,
    /// The animals.
    pub estimate: f64,
    /// The CV of the error that is its own.
    pub cv: f64,
    /// Errors that it shares with other surveys: the name of each, and the CV that it brings.
    pub shared: Vec<(String, f64)>,
    /// How much it counts, from 0 to 1, where a model adds an error of its own to each survey.
    pub weight: f64,
    /// Where it was written, for messages.
    pub place: String,
}

impl AbundanceSurvey {
    /// A survey of full weight that shares no error.
    pub fn new(year: i16, estimate: f64, cv: f64) -> Self {
        Self {
            year,
            estimate,
            cv,
            shared: Vec::new(),
            weight: 1.0,
            place: format!("the survey of {year}"),
        }
    }

    /// `may_be_exact` if the model will give it an error of its own.
    pub(super) fn check(&self, years: &RangeInclusive<i16>, may_be_exact: bool) -> Result<()> {
        check_year(self.year, years).map_err(|error| error.at(&self.place))?;
        let error = if !(self.estimate > 0.0 && self.estimate.is_finite() && self.weight > 0.0) {
            Error::new(
                format!("the estimate is {}, with weight {}", self.estimate, self.weight),
                "both must be above 0",
            )
        } else if self.cv == 0.0 && !may_be_exact && !self.shared.is_empty() {
            Error::new(
                "its own CV is zero, since all of its error is shared with other surveys",
                "add a prior for `extra_survey_sd`",
            )
        } else if !(self.cv.is_finite() && (self.cv > 0.0 || (may_be_exact && self.cv == 0.0))) {
            Error::new(
                format!("the CV is {}, but no survey is exact", self.cv),
                "give a CV above zero",
            )
        } else {
            return Ok(());
        };
        Err(error.at(&self.place))
    }
}

fn check_year(year: i16, years: &RangeInclusive<i16>) -> Result<i16> {
    let cause =
        || format!("{year} is outside the model's years, {} to {}", years.start(), years.end());
    if years.contains(&year) {
        Ok(year)
    } else {
        Err(Error::new(cause(), "widen `years`, or remove the row"))
    }
}

/// A row's year, which must be one of the model's.
pub(super) fn year_within(row: &Row, column: Column, years: &RangeInclusive<i16>) -> Result<i16> {
    check_year(row.year(column)?, years).map_err(|error| error.at(row.place()))
}

/// A number of animals that were each examined.
pub(super) fn whole_count(row: &Row, column: Column) -> Result<f64> {
    let count = row.amount(column)?;
    if count.fract() == 0.0 && count < 1e12 {
        Ok(count)
    } else {
        Err(row.error(column, "is not a whole number of animals", "give a count"))
    }
}

/// The rows of one region, where a table has a `region` column. With none named, that is `total`
/// or the only region.
fn rows_of<'a>(table: &'a Table, region: Option<&str>, notes: &mut Notes) -> Result<Vec<Row<'a>>> {
    let Some(column) = region
        .map_or_else(|| table.optional_column("region"), |_| table.column("region").map(Some))?
    else {
        return Ok(table.rows().collect());
    };
    let names: std::collections::BTreeSet<_> =
        table.rows().map(|row| notes.spelling(row.cell(column))).collect();
    let (region, total) = (region.map(|region| notes.spelling(region)), notes.spelling("total"));
    let only = names.first().filter(|_| names.len() == 1);
    let wanted = region.as_ref().or(only).unwrap_or(&total);
    if !names.contains(wanted) {
        let remedy = format!(
            "choose one with `region`; {}",
            suggestion(wanted, names.iter().map(String::as_str))
        );
        return Err(
            Error::new(format!("has no rows for the region `{wanted}`"), remedy).at(table.name())
        );
    }
    let of = |name: &str| {
        table.rows().filter(|row| folded(row.cell(column)) == folded(name)).collect::<Vec<_>>()
    };
    if only.is_none() {
        notes.note(format!("{}: the rows for `{wanted}` were used", table.name()));
    }
    let totals = of("total").len();
    if *wanted == total && names.iter().any(|name| of(name).len() < totals) {
        let cause = "some of its totals lack a region, so they are not all of one stock";
        return Err(Error::new(
            cause,
            "keep only the surveys of every region, or choose a `region`",
        )
        .at(table.name()));
    }
    Ok(of(wanted))
}

/// Reads `year, estimate`, with `cv` or a standard error `se`. The estimate may be headed
/// `n_corrected` or `abundance`, as in a table of results.
pub fn read_surveys(
    path: &Path,
    columns: &Columns,
    region: Option<&str>,
    notes: &mut Notes,
) -> Result<Vec<AbundanceSurvey>> {
    columns.check(&["year", "estimate", "cv", "se", "region"])?;
    let raw = RawTable::read(path, notes)?;
    let present = ["estimate", "n_corrected", "abundance"]
        .into_iter()
        .find(|name| raw.top_rows().flatten().any(|cell| same_heading(cell, name)));
    let heading = columns.given("estimate").or(present).unwrap_or("estimate");
    let table =
        raw.into_table(&["year", "estimate"], &columns.clone().with("estimate", heading), notes)?;
    let (year, estimate) = (table.column("year")?, table.column("estimate")?);
    let (cv, se) = (
        table.optional_column("cv")?.filter(|_| columns.given("se").is_none()),
        table.optional_column("se")?,
    );
    let survey = |row: Row| {
        let (animals, given) = (row.amount(estimate)?, |column: &_| !row.is_missing(*column));
        let cv = match (cv.filter(given), se.filter(given)) {
            (Some(cv), _) if row.amount(cv)? > 2.0 => {
                return Err(row.error(
                    cv,
                    "looks like a percentage",
                    "give a fraction, such as 0.15",
                ));
            }
            (Some(cv), _) => row.amount(cv)?,
            (None, Some(se)) => row.amount(se)? / animals,
            (None, None) => {
                return Err(Error::new("has no uncertainty", "give `cv` or `se`").at(row.place()));
            }
        };
        Ok(AbundanceSurvey {
            place: row.place(),
            ..AbundanceSurvey::new(row.year(year)?, animals, cv)
        })
    };
    let (blank, rows): (Vec<_>, Vec<_>) =
        rows_of(&table, region, notes)?.into_iter().partition(|row| row.is_missing(estimate));
    if !blank.is_empty() {
        notes.note(format!(
            "{}: {} skipped",
            table.name(),
            counted(blank.len(), "row with no estimate", "rows with no estimate")
        ));
    }
    rows.into_iter().map(survey).collect()
}

/// What stands in for a year that a series lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MissingYears {
    /// The last value before it.
    RepeatLast,
    /// Zero.
    Zero,
    /// A straight line between its neighbours, or the nearest value beyond either end.
    Interpolate,
}

/// One value a year, such as a catch.
#[derive(Clone, Debug, PartialEq)]
pub struct YearlySeries {
    name: String,
    values: BTreeMap<i16, f64>,
}

/// Reads `year` and the column `value`. A blank is a missing year.
pub fn read_yearly(
    path: &Path,
    value: &str,
    columns: &Columns,
    region: Option<&str>,
    notes: &mut Notes,
) -> Result<YearlySeries> {
    columns.check(&["year", value, "region"])?;
    let table = Table::read(path, &["year", value], columns, notes)?;
    let (year, column, mut values) = (table.column("year")?, table.column(value)?, BTreeMap::new());
    for row in rows_of(&table, region, notes)? {
        if let Some(number) = row.optional_number(column)?
            && values.insert(row.year(year)?, number).is_some()
        {
            return Err(row.error(year, "is there twice", "give one row for each year"));
        }
    }
    Ok(YearlySeries { name: table.name().to_owned(), values })
}

impl YearlySeries {
    /// A series that did not come from a table. Its name is for messages.
    pub fn new(name: &str, values: impl IntoIterator<Item = (i16, f64)>) -> Self {
        Self { name: name.to_owned(), values: values.into_iter().collect() }
    }

    /// The years and values that it has within a period.
    pub fn within(&self, years: RangeInclusive<i16>) -> impl Iterator<Item = (i16, f64)> {
        self.values
            .iter()
            .map(|(year, value)| (*year, *value))
            .filter(move |(year, _)| years.contains(year))
    }

    /// Each value changed.
    pub fn map(mut self, change: impl Fn(f64) -> f64) -> Self {
        self.values.values_mut().for_each(|value| *value = change(*value));
        self
    }

    /// A value for each of `years`. A year that is missing, and that no rule fills, is an error.
    pub fn over(
        &self,
        years: RangeInclusive<i16>,
        rule: Option<MissingYears>,
        notes: &mut Notes,
    ) -> Result<Vec<f64>> {
        if years.len() > super::MOST_YEARS + 1 {
            super::check_years(&years)?;
        }
        let value = |year: i16| {
            let (before, after) =
                (self.values.range(..=year).next_back(), self.values.range(year..).next());
            match (self.values.get(&year), rule, before, after) {
                (Some(own), ..) => Some(*own),
                (_, Some(MissingYears::Zero), ..) => Some(0.0),
                (_, Some(MissingYears::Interpolate), Some((a, x)), Some((b, y))) => {
                    Some(x + (y - x) * f64::from(year - a) / f64::from(b - a))
                }
                (_, Some(MissingYears::Interpolate), None, Some((_, nearest)))
                | (_, Some(_), Some((_, nearest)), _) => Some(*nearest),
                _ => None,
            }
        };
        let gaps: Vec<_> = years.clone().filter(|&year| value(year).is_none()).collect();
        if !gaps.is_empty() {
            let remedy = "add those years, or set `missing_years` to \"zero\", \"interpolate\" or, after the first year, \"repeat-last\"";
            return Err(Error::new(
                format!("has a gap: there is no value for {}", listed(gaps)),
                remedy,
            )
            .at(&self.name));
        }
        let filled: Vec<_> = years.clone().filter(|year| !self.values.contains_key(year)).collect();
        if !filled.is_empty() {
            notes.note(format!("{}: `missing_years` filled in {}", self.name, listed(filled)));
        }
        let unused = self.values.keys().filter(|year| !years.contains(year)).count();
        if unused > 0 {
            notes.note(format!(
                "{}: {} outside {} to {}, and not used",
                self.name,
                counted(unused, "year is", "years are"),
                years.start(),
                years.end()
            ));
        }
        Ok(years.filter_map(value).collect())
    }
}

/// A yearly series, with the rule for its missing years.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Covariate {
    /// What was observed.
    pub series: YearlySeries,
    /// What stands in for other years.
    pub missing_years: Option<MissingYears>,
}

impl Covariate {
    /// With no rule, a missing year is an error.
    pub fn new(series: YearlySeries, missing_years: Option<MissingYears>) -> Self {
        Self { series, missing_years }
    }

    /// A value for each of `years`.
    pub fn over(&self, years: RangeInclusive<i16>, notes: &mut Notes) -> Result<Vec<f64>> {
        self.series.over(years, self.missing_years, notes)
    }
}

/// A number that may change in steps.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(
    untagged,
    expecting = "a number, or a table of years and numbers such as { 1951 = 0.99, 1984 = 0.95 }"
)]
#[non_exhaustive]
pub enum ByYear {
    /// The same in every year.
    Constant(f64),
    /// Each value holds from its year until the next.
    Since(BTreeMap<String, f64>),
}

impl ByYear {
    pub(super) fn of(&self, year: i16) -> Result<f64> {
        let steps = match self {
            Self::Constant(value) => return Ok(*value),
            Self::Since(steps) => steps,
        };
        let parse = |(from, value): (&String, &f64)| {
            Ok((
                from.parse()
                    .map_err(|_| Error::new(format!("`{from}` is not a year"), "correct it"))?,
                *value,
            ))
        };
        let steps = steps.iter().map(parse).collect::<Result<BTreeMap<i16, f64>>>()?;
        steps.range(..=year).next_back().map(|step| *step.1).ok_or_else(|| {
            Error::new(format!("no value is given for {year}"), "start the table of years earlier")
        })
    }
}
