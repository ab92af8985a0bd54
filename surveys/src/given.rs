//! Abundances that were worked out elsewhere.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use littoral_messages::numbers::fixed;
use littoral_messages::{Error, Notes, Result, error, folded, list, note, say, warn};
use littoral_tables::{Column, Columns, RawTable, Row, SharedColumns, Table, own_cv, same_heading};

use crate::{Estimate, EstimateTable, Haulout};

/// One row of an abundance table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GivenAbundance {
    /// The region.
    pub region: String,
    /// The year.
    pub year: i16,
    /// Animals, fully corrected.
    pub abundance: f64,
    /// Its CV, as given, or from its 95% interval or its standard error.
    pub cv: Option<f64>,
    /// Its weight in a trend.
    pub weight: Option<f64>,
    /// The part of it that was on covered shore.
    pub n: Option<f64>,
    /// Where it was written, for messages.
    pub place: String,
    /// The parts of its CV that it shares: the name of each error, and the CV which that brings.
    pub shared: Vec<(String, f64)>,
}

impl GivenAbundance {
    /// As an estimate. If it rests on a haul-out estimate, that much of its CV is shared with
    /// every other estimate that does.
    pub fn estimate(&self, haulout: Option<Haulout>) -> Result<Estimate> {
        self.estimate_with_study(haulout, None)
    }

    /// The same, where the haul-out study has a name. If the row already has that error among its
    /// shared parts, it is counted once. A study with no name is known by its size.
    pub fn estimate_with_study(
        &self,
        haulout: Option<Haulout>,
        study: Option<&str>,
    ) -> Result<Estimate> {
        let refuse = |error: Error| Err(error.at(&self.place));
        let Some(cv) = self.cv else { return refuse(error!(counts_no_uncertainty)) };
        let haulout_cv = haulout.map_or(0.0, |haulout| haulout.se / haulout.p);
        let in_haulout = fixed(haulout_cv, 4);
        if cv < haulout_cv * (1.0 - 1e-6) && self.shared.is_empty() {
            return refuse(error!(counts_cv_too_small, cv = fixed(cv, 4), haulout_cv = in_haulout));
        }
        let unnamed = haulout.map(|haulout| haulout.default_name()).unwrap_or_default();
        let is_named = study.is_some();
        let study = study.unwrap_or(&unnamed);
        // A table may have been rounded.
        let agrees = |cv: f64| (cv / haulout_cv - 1.0).abs() <= 0.02;
        let by_name = self.shared.iter().position(|(name, _)| haulout.is_some() && name == study);
        let by_size = || self.shared.iter().position(|(_, cv)| !is_named && agrees(*cv));
        let mut parts = self.shared.clone();
        let added = match by_name.or_else(by_size).map(|index| &mut parts[index]) {
            Some((name, other)) if !agrees(*other) => {
                let cv = fixed(*other, 4);
                return refuse(error!(counts_two_cvs, name = &*name, cv, haulout_cv = in_haulout));
            }
            Some((name, _)) => {
                study.clone_into(name);
                None
            }
            None => haulout,
        };
        let mut all = parts.clone();
        all.extend(added.map(|_| (study.to_owned(), haulout_cv)));
        let own = own_cv(cv, &all).map_err(|error| error.at(&self.place))?;
        let mut estimate = Estimate::with_cv(&self.region, self.year, self.abundance, own);
        added.into_iter().for_each(|haulout| estimate.add_haulout(haulout, study));
        estimate.weight = self.weight;
        Ok(parts.iter().fold(estimate, |estimate, (name, cv)| estimate.sharing(name, *cv)))
    }
}

/// Reads `region, year, abundance`, with `cv`, `low, high` or `se`, `weight`, `n` and
/// `cv_shared[NAME]` if they are there.
/// It also reads a table of results, whose abundance is `n_corrected`; its `total` rows are skipped.
pub fn read_abundance(
    path: &Path,
    columns: &Columns,
    notes: &mut Notes,
) -> Result<Vec<GivenAbundance>> {
    read_abundance_of(None, path, columns, notes)
}

/// Headings that show a table with no `region` to be of several places all the same.
const PLACES: [&str; 10] = [
    "area",
    "subregion",
    "sous-région",
    "stock",
    "population",
    "zone",
    "secteur",
    "site",
    "stratum",
    "colony",
];

/// As [`read_abundance`]. Given a `stock`, a table of one series needs no `region`, and takes that name.
pub fn read_abundance_of(
    stock: Option<&str>,
    path: &Path,
    columns: &Columns,
    notes: &mut Notes,
) -> Result<Vec<GivenAbundance>> {
    columns.check(&["region", "year", "abundance", "cv", "low", "high", "weight", "n", "se"])?;
    let raw = RawTable::read(path, notes)?;
    let has = |name| raw.top_rows().flatten().any(|cell| same_heading(cell, name));
    let is_printed = EstimateTable::is_printed(&raw);
    let other = if is_printed { "estimate" } else { "n_corrected" };
    let has_other = columns.given("abundance").is_none() && has(other) && !has("abundance");
    let columns =
        if has_other { columns.clone().with("abundance", other) } else { columns.clone() };
    let stock = stock.filter(|_| !raw.has_column("region", &columns));
    let required = &["region", "year", "abundance"][usize::from(stock.is_some())..];
    let estimates = EstimateTable::new(raw, required, &columns, notes)?;
    let table = &estimates.table;
    let is_summed = stock.is_some() && estimates.has_totals();
    let is_one_series = is_summed || (stock.is_some() && !has_several_places(table));
    let region = (!is_one_series).then(|| table.column("region")).transpose()?;
    if let Some(stock) = stock.filter(|_| is_one_series) {
        note!(notes, counts_one_stock, file = table.name(), stock);
    }
    let year = table.column("year")?;
    let abundance = table.column("abundance")?;
    let cv = table.optional_column("cv")?;
    let low = table.optional_column("low")?;
    let high = table.optional_column("high")?;
    let se = table.optional_column("se")?.or(table.optional_column("standard_error")?);
    let weight = table.optional_column("weight")?;
    let n = table.optional_column("n")?;
    let shared_columns = SharedColumns::of(table, notes)?;

    let all = table.rows().collect();
    let used = if is_summed { estimates.whole_surveys(all, notes)? } else { all };
    let mut rows = Vec::new();
    let mut seen = HashSet::new();
    for &row in used.iter().filter(|row| !row.is_missing(abundance)) {
        let optional =
            |column: Option<_>| column.map_or(Ok(None), |column| row.optional_amount(column));
        let name =
            &notes.spelling(region.map_or(Ok(stock.unwrap_or_default()), |own| row.text(own))?);
        let when = row.year(year)?;
        let animals = row.amount(abundance)?;
        if !seen.insert((name.clone(), when)) {
            let error =
                row.refuse(region.unwrap_or(abundance), say!(counts_year_twice, year = when));
            return Err(error.with_remedy(say!(counts_one_row_each)));
        }
        let from_limits = match (optional(low)?, optional(high)?) {
            (Some(low), Some(high)) if low > animals || high < animals => {
                return Err(row.refuse(abundance, say!(counts_outside_limits, low, high)));
            }
            (Some(low), Some(high)) if low > 0.0 => {
                Some(((high / low).ln() / (2.0 * 1.96)).powi(2).exp_m1().sqrt())
            }
            _ => None,
        };
        let given_cv = optional(cv)?;
        if let Some(column) = cv.filter(|_| given_cv.is_some_and(|cv| cv > 2.0)) {
            return Err(row.refuse(column, say!(counts_percentage)));
        }
        let stated = given_cv.or(from_limits);
        let from_se = se.filter(|_| stated.is_none() || columns.given("se").is_some());
        let cv = from_se.map_or(Ok(None), |se| cv_from_se(&row, se, animals))?.or(stated);
        let weight = weight.map(|column| row.amount(column)).transpose()?;
        let shared = shared_columns.parts(&row)?;
        own_cv(cv.unwrap_or(f64::INFINITY), &shared).map_err(|error| row.locate(error))?;
        rows.push(GivenAbundance {
            shared,
            region: name.into(),
            year: when,
            abundance: animals,
            cv,
            weight,
            n: optional(n)?,
            place: row.place(),
        });
    }
    let blank = used.len() - rows.len();
    if blank > 0 {
        note!(notes, counts_no_abundance, file = table.name(), rows = blank);
    }
    if rows.iter().all(|row| row.cv.is_none()) {
        warn_of_unread_errors(table, notes);
    }
    if let Some(region) = sum_of_the_others(&rows) {
        warn!(notes, counts_sum_of_others, file = table.name(), region);
    } else if !is_summed {
        table.warn_of_sums(&[abundance], notes);
    }
    Ok(rows)
}

fn cv_from_se(row: &Row, column: Column, animals: f64) -> Result<Option<f64>> {
    let se = row.optional_amount(column)?.filter(|_| animals > 0.0);
    if se.is_some_and(|se| se > 0.0 && se < (0.001 * animals).min(2.0)) {
        return Err(row.refuse(column, say!(counts_se_is_cv)));
    }
    Ok(se.map(|se| se / animals))
}

/// The words of a heading that gives an uncertainty.
const UNCERTAINTY: [&str; 16] = [
    "se", "sd", "cv", "stderr", "error", "var", "variance", "ci", "lcl", "ucl", "lci", "uci",
    "lower", "upper", "lwr", "upr",
];

/// Intervals would leave out the surveys' own errors, though the table has them.
fn warn_of_unread_errors(table: &Table, notes: &mut Notes) {
    let is_uncertainty = |heading: &str| {
        let mut words = heading.split(|c: char| !c.is_alphabetic());
        words.any(|word| UNCERTAINTY.iter().any(|own| own.eq_ignore_ascii_case(word)))
    };
    let is_filled = |column| table.rows().any(|row| !row.is_missing(column));
    let unread = table.headings().filter(|(column, own)| is_uncertainty(own) && is_filled(*column));
    let headings: Vec<_> = unread.map(|(_, heading)| heading).collect();
    if !headings.is_empty() {
        warn!(notes, counts_unread_errors, file = table.name(), headings = list(headings));
    }
}

fn has_several_places(table: &Table) -> bool {
    let mut places =
        table.headings().filter(|(_, own)| PLACES.iter().any(|name| same_heading(own, name)));
    places.any(|(column, _)| {
        let names = table.rows().filter(|row| row.optional_number(column).is_err());
        names.map(|row| folded(row.cell(column))).collect::<HashSet<_>>().len() > 1
    })
}

/// A total may go by any name, such as that of the whole coast.
fn sum_of_the_others(rows: &[GivenAbundance]) -> Option<&str> {
    let mut years: HashMap<i16, (f64, f64)> = HashMap::new();
    for row in rows.iter().filter(|row| row.abundance > 0.0) {
        let (sum, regions) = years.entry(row.year).or_default();
        *sum += row.abundance;
        *regions += 1.0;
    }
    let mut always: BTreeMap<&str, bool> = BTreeMap::new();
    for row in rows {
        // Each region may have been rounded to a whole animal.
        let adds_up = years.get(&row.year).is_some_and(|&(sum, regions)| {
            regions > 2.0 && (sum - 2.0 * row.abundance).abs() <= (regions / 2.0).min(0.001 * sum)
        });
        *always.entry(&row.region).or_insert(true) &= adds_up;
    }
    always.into_iter().find_map(|(region, adds_up)| adds_up.then_some(region))
}
