//! Abundances that were worked out elsewhere.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use littoral_messages::{Error, Notes, Result, counted};
use littoral_tables::{Columns, RawTable, same_heading};

use crate::{Estimate, Haulout};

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
    /// Its CV, as given or from its 95% interval.
    pub cv: Option<f64>,
    /// Its weight in a trend.
    pub weight: Option<f64>,
    /// The part of it that was on covered shore.
    pub n: Option<f64>,
    /// Where it was written, for messages.
    pub place: String,
}

impl GivenAbundance {
    /// As an estimate. If it rests on a haul-out estimate, that much of its CV is shared with
    /// every other estimate that does.
    pub fn estimate(&self, haulout: Option<Haulout>) -> Result<Estimate> {
        let refuse = |cause: String, remedy| Err(Error::new(cause, remedy).at(&self.place));
        let shared_cv = haulout.map_or(0.0, |haulout| haulout.se / haulout.p);
        let cv = match self.cv {
            None => {
                return refuse(
                    "has no uncertainty".into(),
                    "give `cv`, or the 95% limits `low` and `high`",
                );
            }
            Some(cv) if cv < shared_cv * (1.0 - 1e-6) => {
                return refuse(
                    format!(
                        "its CV, {cv:.4}, is less than the {shared_cv:.4} of its haul-out factor alone"
                    ),
                    "check both",
                );
            }
            Some(cv) => cv,
        };
        let own_variance = self.abundance.powi(2) * (cv * cv - shared_cv * shared_cv).max(0.0);
        let mut estimate =
            Estimate::new(&self.region, self.year, self.abundance, own_variance, haulout);
        estimate.weight = self.weight;
        Ok(estimate)
    }
}

/// Reads `region, year, abundance`, with `cv` or `low, high`, `weight` and `n` if they are there.
/// It also reads a table of results, whose abundance is `n_corrected`; its `total` rows are skipped.
pub fn read_abundance(
    path: &Path,
    columns: &Columns,
    notes: &mut Notes,
) -> Result<Vec<GivenAbundance>> {
    columns.check(&["region", "year", "abundance", "cv", "low", "high", "weight", "n"])?;
    let raw = RawTable::read(path, notes)?;
    let has = |name| raw.top_rows().flatten().any(|cell| same_heading(cell, name));
    let corrected = columns.given("abundance").is_none() && has("n_corrected") && !has("abundance");
    let columns =
        if corrected { columns.clone().with("abundance", "n_corrected") } else { columns.clone() };
    let table = raw.into_table(&["region", "year", "abundance"], &columns, notes)?;
    let (region, year, abundance) =
        (table.column("region")?, table.column("year")?, table.column("abundance")?);
    let [cv, low, high, weight, n] =
        ["cv", "low", "high", "weight", "n"].map(|name| table.optional_column(name));
    let (cv, low, high, weight, n) = (cv?, low?, high?, weight?, n?);

    let (mut rows, mut seen) = (Vec::new(), HashSet::new());
    for row in table.rows().filter(|row| !row.is_missing(abundance)) {
        let optional =
            |column: Option<_>| column.map_or(Ok(None), |column| row.optional_amount(column));
        let (name, when, animals) =
            (&notes.spelling(row.text(region)?), row.year(year)?, row.amount(abundance)?);
        if !seen.insert((name.clone(), when)) {
            return Err(row.error(
                region,
                &format!("already has a row for {when}"),
                "give one row for each region and year",
            ));
        }
        let from_limits = match (optional(low)?, optional(high)?) {
            (Some(low), Some(high)) if low > animals || high < animals => {
                return Err(row.error(
                    abundance,
                    &format!("is not between its limits, {low} and {high}"),
                    "check the columns",
                ));
            }
            (Some(low), Some(high)) if low > 0.0 => {
                Some(((high / low).ln() / (2.0 * 1.96)).powi(2).exp_m1().sqrt())
            }
            _ => None,
        };
        let given_cv = optional(cv)?;
        if let Some(column) = cv.filter(|_| given_cv.is_some_and(|cv| cv > 2.0)) {
            return Err(row.error(
                column,
                "looks like a percentage",
                "give a fraction, such as 0.15",
            ));
        }
        let weight = weight.map(|column| row.amount(column)).transpose()?;
        rows.push(GivenAbundance {
            region: name.into(),
            year: when,
            abundance: animals,
            cv: given_cv.or(from_limits),
            weight,
            n: optional(n)?,
            place: row.place(),
        });
    }
    if rows.len() < table.rows().len() {
        let skipped = counted(
            table.rows().len() - rows.len(),
            "row has no abundance, and was",
            "rows have no abundance, and were",
        );
        notes.note(format!("{}: {skipped} skipped", table.name()));
    }
    if let Some(region) = sum_of_the_others(&rows) {
        notes.warn(format!(
            "{}: `{region}` is the sum of the other regions; remove its rows if it is their total",
            table.name()
        ));
    }
    Ok(rows)
}

/// A total may go by any name, such as that of the whole coast.
fn sum_of_the_others(rows: &[GivenAbundance]) -> Option<&str> {
    let mut years: HashMap<i16, (f64, f64)> = HashMap::new();
    for row in rows.iter().filter(|row| row.abundance > 0.0) {
        let (sum, regions) = years.entry(row.year).or_default();
        (*sum, *regions) = (*sum + row.abundance, *regions + 1.0);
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
