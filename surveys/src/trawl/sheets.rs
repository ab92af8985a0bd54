//! The main table, and the indices that models read.

use littoral_page::Page;
use littoral_tables::{Cell, Sheet, cells};

use super::estimate::{Estimates, Line};
use crate::method::AgeIndex;
use crate::strata::Amount;

fn shared_cvs(line: &Line) -> Vec<(String, f64)> {
    line.amount.as_ref().map(Amount::shared_cvs).unwrap_or_default()
}

/// The decimals that show three digits of the least total.
fn decimals(all: &[Estimates]) -> usize {
    let totals = all.iter().filter_map(|own| Some(own.total.amount.as_ref()?.value));
    let least = totals.filter(|own| *own > 0.0).fold(f64::INFINITY, f64::min);
    (2.0 - least.log10().floor()).clamp(1.0, 9.0) as usize
}

/// Each year's strata and total, for each age if there are ages.
pub(super) fn main_table(all: &[Estimates]) -> Sheet {
    let has_years = all.iter().any(|own| own.year.is_some());
    let has_ages = all.iter().any(|own| own.age.is_some());
    let places = decimals(all);
    let mut sheet = Sheet::of(&format!(
        "{} {} stratum area_km2:1 tows mean_density:2 estimate:{places} se:{places} cv:3 df:1 \
         low:{places} high:{places}",
        if has_years { "year" } else { "" },
        if has_ages { "age" } else { "" },
    ));
    let mut shared = Vec::new();
    for own in all {
        let strata = own.strata.iter().map(|(name, line)| (name.as_str(), line));
        for (name, line) in strata.chain([("total", &own.total)]) {
            let amount = line.amount.as_ref();
            let (low, high) = amount.and_then(Amount::interval).unzip();
            let mut row = Vec::new();
            row.extend(has_years.then(|| Cell::from(own.year)));
            row.extend(has_ages.then(|| Cell::from(own.age.map(|age| age.to_string()))));
            row.extend(cells![
                name,
                line.area_km2,
                line.tows,
                line.mean_density,
                amount.map(|own| own.value),
                amount.map(Amount::se),
                amount.map(Amount::cv),
                amount.map(Amount::df),
                low,
                high,
            ]);
            sheet.push(row);
            shared.push(shared_cvs(line));
        }
    }
    sheet.with_shared_errors(&shared)
}

/// The totals of each year and age. Tows with no year are of `only_year`, if that is known.
pub(super) fn age_indices(by_age: &[Estimates], only_year: Option<i16>) -> Vec<AgeIndex> {
    let index = |own: &Estimates| {
        let amount = own.total.amount.as_ref()?;
        Some(AgeIndex {
            year: own.year.or(only_year)?,
            age: own.age?.to_string(),
            index: amount.value,
            cv: (amount.value > 0.0).then(|| amount.cv()),
        })
    };
    by_age.iter().filter_map(index).collect()
}

/// Attaches `index`, and `index-at-age` if there are ages.
pub(super) fn attach_indices(
    all_ages: &[Estimates],
    by_age: &[Estimates],
    only_year: Option<i16>,
    page: &mut Page,
) {
    let row = |own: &Estimates| {
        let amount = own.total.amount.as_ref();
        let mut row = cells![own.year.or(only_year)];
        row.extend(own.age.map(|age| Cell::from(age.to_string())));
        row.extend(cells![amount.map(|own| own.value), amount.map(Amount::cv)]);
        row
    };
    let shared: Vec<_> = all_ages.iter().map(|own| shared_cvs(&own.total)).collect();
    let index = Sheet::of("year estimate:1 cv:3").with_rows(all_ages.iter().map(row));
    page.attach("index", index.with_shared_errors(&shared));
    if !by_age.is_empty() {
        let sheet = Sheet::of("year age index:1 cv:3").with_rows(by_age.iter().map(row));
        page.attach("index-at-age", sheet);
    }
}
