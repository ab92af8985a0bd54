//! Each year's catch, from columns that may be fleets, their totals or something else.

use std::collections::BTreeMap;

use littoral_messages::{Message, Result, ensure, error, list, say};

use super::headings::{has_word, words};
use super::yearly::Yearly;
use crate::import::listing::Listing;

const MOST_YEARS: usize = 500;
const NO_CATCHES: [&str; 8] = ["cv", "se", "sd", "tac", "tacs", "quota", "quotas", "effort"];
/// How far a total may be from the sum of its rounded parts, as a share of it.
const ROUNDING: f64 = 0.01;

struct Fleet<'a> {
    heading: &'a str,
    /// By year.
    amounts: Vec<Option<f64>>,
}

impl Fleet<'_> {
    fn sum(&self) -> f64 {
        self.amounts.iter().flatten().sum()
    }

    fn is_headed_as_total(&self) -> bool {
        let is_total = |word: &String| word.starts_with("total") || word.ends_with("total");
        words(self.heading).iter().any(is_total)
            || has_word(self.heading, &["tot", "totaux", "sum", "somme", "all"])
    }

    fn is_plainly_total(&self) -> bool {
        ["total", "sum", "totalcatch", "all"].contains(&words(self.heading).concat().as_str())
    }

    /// The most neighbours among the `others`, and at least two, that add up to it in every year
    /// that they have.
    fn parts<'a>(&self, others: &[&Fleet<'a>]) -> Option<Vec<&'a str>> {
        let least_slack = (self.sum() / self.amounts.len() as f64 * ROUNDING).min(1.0);
        let slack = |total: f64| least_slack.max(ROUNDING * total);
        (0..others.len()).find_map(|start| {
            let mut sums = vec![None; self.amounts.len()];
            let mut found = None;
            for (end, other) in others.iter().enumerate().skip(start) {
                for (sum, amount) in sums.iter_mut().zip(&other.amounts) {
                    *sum = amount.map(|amount| amount + sum.unwrap_or(0.0)).or(*sum);
                }
                let totals = self.amounts.iter().map(|total| total.unwrap_or(0.0));
                let pairs = sums.iter().zip(totals).filter_map(|(sum, own)| Some(((*sum)?, own)));
                if pairs.clone().any(|(sum, total)| sum > total + slack(total)) {
                    break;
                }
                let is_sum = pairs.clone().all(|(sum, total)| sum >= total - slack(total));
                if is_sum && end > start && pairs.count() > 1 {
                    found = Some(others[start..=end].iter().map(|own| own.heading).collect());
                }
            }
            found
        })
    }
}

fn headings(fleets: &[Fleet]) -> Message {
    list(fleets.iter().map(|fleet| fleet.heading))
}

/// Takes out the columns that another already holds.
fn take_parts<'a>(fleets: &mut Vec<Fleet<'a>>) -> Result<Vec<Fleet<'a>>> {
    let mut parts = Vec::new();
    // Subtotals come first, and then stand for their parts.
    let mut by_size: Vec<_> = fleets.iter().map(|fleet| (fleet.sum(), fleet.heading)).collect();
    by_size.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    let mut subtotals = Vec::new();
    for (_, heading) in by_size {
        let (own, others): (Vec<_>, Vec<_>) =
            fleets.iter().filter(|own| own.sum() > 0.0).partition(|own| own.heading == heading);
        if let Some(held) = own.first().and_then(|own| own.parts(&others)) {
            parts.extend(fleets.extract_if(.., |fleet| held.contains(&fleet.heading)));
            subtotals.push(heading);
        }
    }
    let is_total = |own: &&Fleet| {
        own.is_plainly_total() || (own.is_headed_as_total() && !subtotals.contains(&own.heading))
    };
    let totals: Vec<_> = fleets.iter().filter(is_total).collect();
    let all: f64 = fleets.iter().map(Fleet::sum).sum();
    let total = match (totals.iter().find(|own| own.is_plainly_total()), &totals[..]) {
        (_, []) => return Ok(parts),
        (Some(total), _) => total.heading,
        (None, [total]) if total.sum() >= (0.5 - ROUNDING) * all => total.heading,
        _ => {
            let headings = list(totals.iter().map(|own| own.heading));
            return Err(error!(import_jabba_which_total, headings));
        }
    };
    parts.extend(fleets.extract_if(.., |fleet| fleet.heading != total));
    Ok(parts)
}

pub(super) fn read(table: &Yearly, listing: &mut Listing) -> Result<BTreeMap<i16, f64>> {
    let in_table = |error: littoral_messages::Error| error.at(table.table.name());
    let rows = table.rows()?;
    let span = rows.keys().next().zip(rows.keys().next_back());
    let (&first, &last) = span.ok_or_else(|| in_table(error!(import_no_catch)))?;
    let years = (first..=last).len();
    ensure!((2..=MOST_YEARS).contains(&years), import_jabba_years, years, most = MOST_YEARS)
        .map_err(in_table)?;
    let mut fleets = Vec::new();
    for (column, heading) in &table.columns {
        if has_word(heading, &NO_CATCHES) {
            listing.doubt(table.input(heading), "", say!(import_jabba_no_catches));
        } else {
            let amounts = rows.values().map(|row| row.optional_amount(*column));
            fleets.push(Fleet { heading, amounts: amounts.collect::<Result<_>>()? });
        }
    }
    ensure!(!fleets.is_empty(), import_no_catch).map_err(in_table)?;
    let parts = take_parts(&mut fleets).map_err(in_table)?;
    let mut catches = BTreeMap::new();
    let mut blanks = 0usize;
    for (at, year) in rows.keys().enumerate() {
        let amounts: Vec<_> = fleets.iter().filter_map(|fleet| fleet.amounts[at]).collect();
        let sum: f64 = amounts.iter().sum();
        if !amounts.is_empty() && sum.is_finite() {
            blanks += fleets.len() - amounts.len();
            catches.insert(*year, sum);
        }
    }
    let missing = list((first..=last).filter(|year| !catches.contains_key(year)));
    ensure!(missing.is_empty(), import_jabba_gap, years = missing).map_err(in_table)?;
    ensure!(catches.values().any(|catch| *catch > 0.0), import_no_catch).map_err(in_table)?;
    let note = say!(import_jabba_catches, first, last, headings = headings(&fleets));
    listing.add(&table.name, "catches", note);
    if !parts.is_empty() {
        listing.doubt(&table.name, "", say!(import_jabba_total, headings = headings(&parts)));
    }
    if blanks > 0 {
        listing.doubt(&table.name, "catches", say!(import_jabba_blank_catches, cells = blanks));
    }
    Ok(catches)
}
