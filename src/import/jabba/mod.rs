//! JABBA's tables of catches, indices and their errors, as a surplus-production project.

mod catches;
mod files;
mod headings;
mod yearly;

use std::collections::BTreeMap;

use littoral_messages::{Result, ensure, list, say};
use littoral_tables::{Column, Sheet, cells};

use super::draft::{Draft, Names, array, key_of, quoted, section_of};
use super::folder::{name_of, title_of};
use super::listing::Listing;
pub(super) use files::Files;
use yearly::Yearly;

/// What JABBA takes for an index that has no error beside it.
const MISSING_SE: f64 = 0.3;
/// On the log scale, this is a factor of 50 either way.
const LARGEST_SE: f64 = 2.0;

pub(super) struct Stock {
    title: String,
    catches: BTreeMap<i16, f64>,
    indices: Vec<Index>,
}

struct Index {
    name: String,
    given_name: String,
    values: BTreeMap<i16, f64>,
    cvs: Option<Vec<f64>>,
}

pub(super) fn read(files: &Files, listing: &mut Listing) -> Result<Stock> {
    let catches = catches::read(&Yearly::read(&files.catches, listing)?, listing)?;
    let mut table = Yearly::read(&files.indices, listing)?;
    let beside = headings::take_errors(&mut table, listing)?;
    let errors = files.errors.as_ref().map(|path| Yearly::read(path, listing)).transpose()?;
    let error_columns =
        errors.as_ref().map(|own| error_columns(&table, own, listing)).transpose()?;
    let rows = table.rows()?;
    let mut names = Names::default();
    let mut indices = Vec::new();
    for (at, (column, heading)) in table.columns.iter().enumerate() {
        let input = table.input(heading);
        let mut values = BTreeMap::new();
        for (year, row) in &rows {
            match row.optional_number(*column)? {
                Some(..=0.0) => return Err(row.refuse(*column, say!(import_jabba_not_positive))),
                value => values.extend(value.map(|value| (*year, value))),
            }
        }
        let outside = list(values.keys().filter(|year| !catches.contains_key(year)));
        if !outside.is_empty() {
            listing.doubt(&input, "", say!(import_jabba_outside, years = outside));
        }
        values.retain(|year, _| catches.contains_key(year));
        let (Some(&first), Some(&last), 2..) =
            (values.keys().next(), values.keys().next_back(), values.len())
        else {
            listing.doubt(&input, "", say!(import_too_short));
            continue;
        };
        let name = names.of(heading);
        let used_as = section_of("indices", &name);
        listing.add(&input, &used_as, say!(import_jabba_index, years = values.len(), first, last));
        let source = errors.as_ref().zip(error_columns.as_ref().and_then(|own| own.get(at)));
        let own = beside.iter().find(|own| own.index == *column);
        if let Some(own) = own {
            let input = table.input(&own.heading);
            let note = say!(import_jabba_error_beside, index = heading);
            match source {
                Some(_) => listing.doubt(input, "", say!(import_jabba_errors_twice)),
                None if headings::has_word(&own.heading, &["cv", "log"]) => {
                    listing.add(input, "cv", note)
                }
                None => listing.doubt(input, "cv", note),
            }
        }
        let source = source.or(own.map(|own| (&table, &own.column)));
        let cvs = source.map(|(errors, column)| cvs(errors, *column, &values, heading, listing));
        indices.push(Index {
            name,
            given_name: heading.clone(),
            values,
            cvs: cvs.transpose()?.flatten(),
        });
    }
    ensure!(!indices.is_empty(), import_no_survey).map_err(|own| own.at(table.table.name()))?;
    match &errors {
        Some(errors) => listing.add(&errors.name, "cv", say!(import_jabba_errors)),
        None if beside.len() >= indices.len() => {}
        None => listing.add("se.csv", "", say!(import_jabba_no_errors)),
    }
    for path in &files.passed_over {
        listing.doubt(name_of(path), "", say!(import_passed_over));
    }
    listing.doubt(say!(import_jabba_script), "", say!(import_jabba_priors));
    Ok(Stock { title: title_of(&files.folder), catches, indices })
}

/// By their headings if every index has its own, and otherwise in order, as JABBA does.
fn error_columns(indices: &Yearly, errors: &Yearly, listing: &mut Listing) -> Result<Vec<Column>> {
    let named: Vec<_> = indices.columns.iter().map(|(_, heading)| errors.column(heading)).collect();
    if named.iter().all(Option::is_some) {
        return Ok(named.into_iter().flatten().collect());
    }
    let ordered: Vec<_> = errors.columns.iter().map(|(column, _)| *column).collect();
    let agrees = named.iter().zip(&ordered).all(|(own, next)| own.is_none_or(|own| own == *next));
    ensure!(agrees && ordered.len() == named.len(), import_jabba_unmatched, other = &indices.name)
        .map_err(|error| error.at(errors.table.name()))?;
    listing.add(&errors.name, "cv", say!(import_jabba_in_order));
    Ok(ordered)
}

/// `None` if the index has no error in any year.
fn cvs(
    errors: &Yearly,
    column: Column,
    values: &BTreeMap<i16, f64>,
    heading: &str,
    listing: &mut Listing,
) -> Result<Option<Vec<f64>>> {
    let rows = errors.rows()?;
    let mut cvs = Vec::new();
    let mut missing = Vec::<i16>::new();
    for year in values.keys() {
        let se = match rows.get(year).map(|row| (row, row.optional_amount(column))) {
            Some((row, Ok(Some(se)))) if se > LARGEST_SE => {
                return Err(row.refuse(column, say!(import_jabba_large_error)));
            }
            Some((_, se)) => se?,
            None => None,
        };
        missing.extend(se.is_none().then_some(*year));
        cvs.push(se.unwrap_or(MISSING_SE).powi(2).exp_m1().sqrt());
    }
    let input = errors.input(heading);
    if missing.len() == values.len() || cvs.iter().all(|cv| *cv == 0.0) {
        listing.add(input, "", say!(import_jabba_no_errors));
        return Ok(None);
    }
    if !missing.is_empty() {
        let note = say!(import_jabba_missing_errors, years = list(missing), se = MISSING_SE);
        listing.doubt(input, "cv", note);
    }
    Ok(Some(cvs))
}

impl Stock {
    pub fn write(&self, draft: &mut Draft) {
        let years = [self.catches.keys().next(), self.catches.keys().next_back()];
        draft.key("title", quoted(&self.title));
        draft.key("model", quoted("surplus-production"));
        draft.key("years", array(years.into_iter().flatten()));
        draft.explained("unit", quoted("tonnes"), say!(import_comment_unit));
        let rows = self.catches.iter().map(|(year, catch)| cells![*year, *catch]);
        let file = draft.table("catches", Sheet::of("year catch").with_rows(rows));
        draft.key("catches", file);
        draft.explained("catch_timing", quoted("after-survey"), say!(import_comment_timing));
        self.indices.iter().for_each(|index| index.write(draft));
        draft.section("priors");
        draft.comment(say!(import_comment_priors));
        draft.explained("theta", 1, say!(import_comment_theta));
        let start = quoted("lognormal(-0.105, 0.25)");
        draft.explained("initial_depletion", start, say!(import_comment_depletion));
        draft.key("process_precision", quoted("gamma(4, 0.01)"));
        // With a wider one, uniform catchabilities make a second mode of a small, fast stock.
        draft.explained("r_max", quoted("lognormal(-1.609, 0.5)"), say!(import_comment_r_max));
        draft.comment(say!(import_comment_catchability));
        let largest_catch = self.catches.values().copied().fold(0.0, f64::max);
        for index in &self.indices {
            let largest = index.values.values().copied().fold(0.0, f64::max);
            let prior = format!("uniform(0, {:.0e})", 1000.0 * largest / largest_catch);
            draft.key(&key_of(&format!("q_{}", index.name)), quoted(&prior));
        }
    }
}

impl Index {
    fn write(&self, draft: &mut Draft) {
        draft.section(&section_of("indices", &self.name));
        if self.given_name != self.name {
            draft.comment(self.given_name.as_str().into());
        }
        let rows = self.values.iter();
        let sheet = match &self.cvs {
            Some(cvs) => Sheet::of("year index cv")
                .with_rows(rows.zip(cvs).map(|((year, index), cv)| cells![*year, *index, *cv])),
            None => {
                Sheet::of("year index").with_rows(rows.map(|(year, index)| cells![*year, *index]))
            }
        };
        let file = draft.table(&format!("index-{}", self.name), sheet);
        draft.key("file", file);
        draft.explained("fixed_sd", 0.2, say!(import_comment_fixed_sd));
    }
}
