//! Surveys of abundance, which every stock model may read.

use std::collections::{BTreeMap, HashSet};
use std::ops::RangeInclusive;
use std::path::Path;

use littoral_messages::numbers::fixed;
use littoral_messages::{
    Error, Message, Notes, Result, ensure, error, list, note, place, say, warn,
};
use littoral_surveys::EstimateTable;
use littoral_tables::{Columns, RawTable, Row, SharedColumns, own_cv, same_heading};

use super::rows::{check_year, no_values, rows_of};
use crate::{Context, Real};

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
    /// What `place` says in every language, unless it has since been changed.
    pub(super) description: Message,
}

impl AbundanceSurvey {
    /// A survey of full weight that shares no error.
    pub fn new(year: i16, estimate: f64, cv: f64) -> Self {
        let description = say!(survey_of_year, year);
        let place = description.to_string();
        Self { year, estimate, cv, shared: Vec::new(), weight: 1.0, place, description }
    }

    /// The same survey, where it was not read from a table.
    pub(super) fn described(&self, description: Message) -> Self {
        Self { place: description.to_string(), description, ..self.clone() }
    }

    fn is_described(&self) -> bool {
        self.description.to_string() == self.place
    }

    /// Its place, in any language.
    pub(super) fn subject(&self) -> Message {
        if self.is_described() { self.description.clone() } else { place(&self.place) }
    }

    /// Adds its place to an error.
    pub(super) fn locate(&self, error: Error) -> Error {
        if self.is_described() { error.within(&self.description) } else { error.at(&self.place) }
    }

    /// `may_be_exact` if the model will give it an error of its own.
    pub(super) fn check(&self, years: &RangeInclusive<i16>, may_be_exact: bool) -> Result<()> {
        check_year(self.year, years).map_err(|error| self.locate(error))?;
        let error = if !(self.estimate > 0.0 && self.estimate.is_finite() && self.weight > 0.0) {
            error!(survey_not_positive, estimate = self.estimate, weight = self.weight)
        } else if self.cv == 0.0 && !may_be_exact && !self.shared.is_empty() {
            error!(survey_all_shared)
        } else if !(self.cv.is_finite() && (self.cv > 0.0 || (may_be_exact && self.cv == 0.0))) {
            error!(survey_is_exact, cv = self.cv)
        } else {
            return Ok(());
        };
        Err(self.locate(error))
    }
}

/// A standard normal effect for each error that these surveys share, by its name.
pub(super) fn shared_errors<'a, R: Real>(
    surveys: impl Iterator<Item = &'a AbundanceSurvey>,
    context: &mut Context<R>,
) -> BTreeMap<&'a str, R> {
    let mut errors = BTreeMap::new();
    for (name, _) in surveys.flat_map(|survey| &survey.shared) {
        errors.entry(name.as_str()).or_insert_with(|| {
            context.effect(format_args!("shared_z[{name}]"), 0.0.into(), 1.0.into())
        });
    }
    errors
}

/// Reads `year, estimate`, with `cv` or a standard error `se`. The estimate may be headed
/// `n_corrected` or `abundance`, as in a table of results, whose `weight` is then read too. Columns
/// `cv_shared[NAME]` give the parts of each CV that are shared.
pub fn read_surveys(
    path: &Path,
    columns: &Columns,
    region: Option<&str>,
    notes: &mut Notes,
) -> Result<Vec<AbundanceSurvey>> {
    read_surveys_sharing(path, columns, region, &BTreeMap::new(), notes)
}

/// The same, where every survey's CV also holds these `declared` shared errors.
pub fn read_surveys_sharing(
    path: &Path,
    columns: &Columns,
    region: Option<&str>,
    declared: &BTreeMap<String, f64>,
    notes: &mut Notes,
) -> Result<Vec<AbundanceSurvey>> {
    read_estimates(path, columns, region, declared, Reading::Surveys, notes)
}

/// What a table of estimates holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reading {
    /// Surveys, each with its error.
    Surveys,
    /// Surveys whose errors the model estimates, and which need give none.
    BareSurveys,
    /// A relative index, with an error in every row or in none.
    Index,
}

/// An estimate with no error has a CV of zero.
pub(super) fn read_estimates(
    path: &Path,
    columns: &Columns,
    region: Option<&str>,
    declared: &BTreeMap<String, f64>,
    reading: Reading,
    notes: &mut Notes,
) -> Result<Vec<AbundanceSurvey>> {
    let is_index = reading == Reading::Index;
    let field = if is_index && columns.given("estimate").is_none() { "index" } else { "estimate" };
    columns.check(&["year", field, "cv", "se", "region"])?;
    check_declared(declared).map_err(|error| error.at(path.display()))?;
    let raw = RawTable::read(path, notes)?;
    let present = [field, "estimate", "n_corrected", "abundance"]
        .into_iter()
        .chain(is_index.then_some("cpue"))
        .find(|name| raw.top_rows().flatten().any(|cell| same_heading(cell, name)));
    let heading = columns.given(field).or(present).unwrap_or(field);
    let named = columns.clone().with(field, heading);
    let estimates = EstimateTable::new(raw, &["year", field], &named, notes)?;
    let table = &estimates.table;
    let year = table.column("year")?;
    let estimate = table.column(field)?;
    let cv = table.optional_column("cv")?.filter(|_| columns.given("se").is_none());
    let se = table.optional_column("se")?;
    let shared_columns = SharedColumns::of(table, notes)?;
    let declared: &BTreeMap<_, _> =
        &declared.iter().map(|(name, cv)| (notes.error_name(name), *cv)).collect();
    let is_results = present.is_some_and(|name| {
        matches!(name, "n_corrected" | "abundance") && same_heading(heading, name)
    });
    let weight = table.optional_column("weight")?.filter(|_| is_results);
    let is_corrected = same_heading(heading, "n_corrected");
    if is_corrected && weight.is_none() && shared_columns.is_empty() && declared.is_empty() {
        warn!(notes, survey_sharing_unstated, file = table.name());
    }
    let rows = estimates.whole_surveys(rows_of(table, region, notes)?, notes)?;
    let (blank, rows): (Vec<_>, Vec<_>) =
        rows.into_iter().partition(|row| row.is_missing(estimate));
    let has_error = |row: &Row| [cv, se].into_iter().flatten().any(|own| !row.is_missing(own));
    let needs_errors = match reading {
        Reading::Surveys => true,
        Reading::BareSurveys => false,
        Reading::Index => rows.iter().any(has_error),
    };
    let survey = |row: Row| {
        let animals = if is_index { row.number(estimate)? } else { row.amount(estimate)? };
        if !needs_errors && !has_error(&row) || is_index && animals <= 0.0 {
            let shared = with_declared(shared_columns.parts(&row)?, declared)
                .map_err(|error| row.locate(error))?;
            let bare = AbundanceSurvey::new(row.year(year)?, animals, 0.0);
            return Ok(AbundanceSurvey { place: row.place(), shared, ..bare });
        }
        let given = |column: &_| !row.is_missing(*column);
        let cv = match (cv.filter(given), se.filter(given)) {
            (Some(cv), _) if row.amount(cv)? > 2.0 => {
                return Err(row.refuse(cv, say!(survey_cv_is_percentage)));
            }
            (Some(cv), _) => row.amount(cv)?,
            (None, Some(column)) => {
                let se = row.amount(column)?;
                if se > 0.0 && se < (0.001 * animals).min(2.0) {
                    return Err(row.refuse(column, say!(survey_se_is_cv)));
                }
                if is_index && se > 2.0 * animals {
                    return Err(row.refuse(column, say!(surplus_se_is_of_log)));
                }
                se / animals
            }
            (None, None) => return Err(row.locate(error!(survey_no_uncertainty))),
        };
        let locate = |error| row.locate(error);
        let shared = with_declared(shared_columns.parts(&row)?, declared).map_err(locate)?;
        let own = own_cv(cv, &shared).map_err(locate)?;
        Ok(AbundanceSurvey {
            place: row.place(),
            shared,
            weight: weight.map_or(Ok(None), |column| row.optional_amount(column))?.unwrap_or(1.0),
            ..AbundanceSurvey::new(row.year(year)?, animals, own)
        })
    };
    if rows.is_empty() {
        return Err(no_values(table, heading));
    }
    if !blank.is_empty() {
        note!(notes, survey_rows_blank, file = table.name(), rows = blank.len());
    }
    let mut surveys = rows.into_iter().map(survey).collect::<Result<Vec<_>>>()?;
    // As in the project that wrote them.
    let unusable = |own: &mut AbundanceSurvey| {
        is_results && (own.weight == 0.0 || own.estimate == 0.0 && !is_index)
    };
    let left_out: Vec<_> = surveys.extract_if(.., unusable).map(|own| own.subject()).collect();
    if surveys.is_empty() {
        return Err(no_values(table, heading));
    }
    if !left_out.is_empty() {
        warn!(notes, surveys_left_out, surveys = list(left_out));
    }
    // Two surveys may share a year, but not their estimate and its error too.
    let mut seen = HashSet::new();
    let is_copy =
        |own: &&AbundanceSurvey| !seen.insert((own.year, own.estimate.to_bits(), own.cv.to_bits()));
    if let Some(copy) = surveys.iter().find(is_copy) {
        return Err(copy.locate(error!(survey_is_copy, year = copy.year)));
    }
    Ok(surveys)
}

pub(super) fn check_declared(declared: &BTreeMap<String, f64>) -> Result<()> {
    let is_valid = |cv: f64| cv.is_finite() && cv >= 0.0;
    declared
        .iter()
        .try_for_each(|(name, cv)| ensure!(is_valid(*cv), survey_bad_shared_cv, name, cv))
}

/// A row's shared errors and the declared ones. One that is both must have one value.
pub(super) fn with_declared(
    mut parts: Vec<(String, f64)>,
    declared: &BTreeMap<String, f64>,
) -> Result<Vec<(String, f64)>> {
    for (name, &cv) in declared.iter().filter(|(_, cv)| **cv > 0.0) {
        match parts.iter().find(|(other, _)| other == name) {
            None => parts.push((name.clone(), cv)),
            // The model file may round it.
            Some((_, other)) if (other / cv - 1.0).abs() < 0.02 => {}
            Some((_, other)) => {
                let here = fixed(*other, 4);
                return Err(error!(survey_shared_differs, name, here, declared = fixed(cv, 4)));
            }
        }
    }
    Ok(parts)
}
