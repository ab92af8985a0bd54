//! ASAP's indices, as surveys by age where they have ages, and otherwise as totals.

use std::collections::BTreeSet;

use littoral_messages::{Result, ensure, list, say};

use super::file::{File, Index as Given, weighted_cv};
use crate::import::age_stock::{
    AgeStock, ByAge, Index, IndexRow, Survey, Total, Totals, ages_seen, extent,
};
use crate::import::draft::Names;
use crate::import::listing::Listing;
use crate::import::zeros::filled;

/// With fewer totals, an index's own catchability takes up all that they say.
const LEAST_YEARS: usize = 2;

/// A year's index of numbers at each age, scaled to its total. A negative age is left blank.
fn at_age(file: &File, index: &Given, row: &[f64], year: i16, weights: &ByAge) -> Option<ByAge> {
    let weight = |age: usize, is_biomass: bool| match is_biomass {
        true => weights.get(&(year, age as u16)).copied().unwrap_or(f64::NAN),
        false => 1.0,
    };
    let number = |age: usize| row[age + 2].max(0.0) / weight(age, index.ages_are_biomass);
    let sum: f64 = index.ages.clone().map(|age| number(age) * weight(age, index.is_biomass)).sum();
    let scale = row[1] / sum;
    let is_aged = index.has_ages && row[file.ages + 3] > 0.0 && scale.is_normal();
    let cell = |age: usize| ((year, age as u16), number(age) * scale);
    is_aged.then(|| index.ages.clone().filter(|age| row[age + 2] >= 0.0).map(cell).collect())
}

pub(super) fn add(
    file: &File,
    index: &Given,
    stock: &mut AgeStock,
    names: &mut Names,
    listing: &mut Listing,
) -> Result<()> {
    let input = &index.name;
    if !index.is_used {
        listing.add(input, "", say!(import_asap_index_off));
        return Ok(());
    }
    if index.lambda <= 0.0 {
        listing.doubt(input, "", say!(import_asap_no_lambda));
        return Ok(());
    }
    let month = index.month;
    ensure!(month == -1.0 || month >= 1.0, import_asap_month, month)?;
    let time = if month == -1.0 { 0.5 } else { (month - 1.0) / 12.0 };
    let weights = filled(&stock.frame, &file.by_age(&file.weights[index.weights]), &stock.weights);
    let mut indices = ByAge::new();
    let mut rows = Vec::new();
    let mut seen = BTreeSet::new();
    let mut partial = BTreeSet::new();
    for row in index.rows.iter().filter(|row| row[1] > 0.0) {
        let year = row[0] as i16;
        let is_valid = row[0].fract() == 0.0 && stock.frame.years.contains(&year);
        ensure!(is_valid && seen.insert(year), import_asap_index_year, year = row[0])?;
        let cv = weighted_cv(row[2], index.lambda);
        let ages = at_age(file, index, row, year, &weights);
        partial
            .extend(ages.iter().filter(|own| own.len() < index.ages.clone().count()).map(|_| year));
        let sample_size = ages.as_ref().map(|_| row[file.ages + 3]);
        rows.push(Total { year, total: cv.map(|_| row[1]), cv, sample_size });
        indices.extend(ages.into_iter().flatten());
    }
    rows.sort_by_key(|row| row.year);
    let unweighted = list(rows.iter().filter(|row| row.cv.is_none()).map(|row| row.year));
    rows.retain(|row| row.total.or(row.sample_size).is_some());
    let of = if index.is_biomass { "biomass" } else { "numbers" };
    let given_name = input.clone();
    let has_ages = ages_seen(&indices).len() > 1;
    let totals = rows
        .iter()
        .filter_map(|row| Some(IndexRow { year: row.year, estimate: row.total?, cv: row.cv }));
    if totals.clone().count() < LEAST_YEARS {
        listing.doubt(input, "", say!(import_too_short));
        return Ok(());
    } else if has_ages {
        let totals = Totals { rows, of, weights: index.is_biomass.then_some(weights) };
        let starts = index.ages.clone().filter(|age| !index.selectivity.follows(*age));
        let q_groups = Some(starts.map(|age| age as u16).collect());
        let survey = Survey {
            totals: Some(totals),
            q_groups,
            ..Survey::new(names.of(input), input, time, indices)
        };
        listing.add(input, &survey.section(), extent(&survey.indices));
        if index.selectivity.is_logistic() {
            listing.doubt(input, &survey.section(), say!(import_asap_logistic, key = "q_groups"));
        }
        let selectivity = &index.selectivity;
        if selectivity.is_double_logistic() {
            listing.doubt(input, &survey.section(), say!(import_asap_double_logistic));
        }
        if selectivity.fixes_shape(&index.ages, |age| selectivity.follows(age)) {
            listing.doubt(input, &survey.section(), say!(import_asap_fixed_selectivity));
        }
        if !partial.is_empty() {
            listing.doubt(
                input,
                &survey.section(),
                say!(import_asap_blank_ages, years = list(partial)),
            );
        }
        stock.surveys.push(survey);
    } else {
        let only_age = ages_seen(&indices).first().map(|age| ([*age; 2], true));
        let (ages @ [first, last], is_exact) =
            only_age.unwrap_or_else(|| index.selectivity.knife_edge(&index.ages));
        let name = names.of(input);
        let own = Index { name, given_name, time, of, ages: Some(ages), rows: totals.collect() };
        let used_as = own.section();
        listing.add(input, &used_as, say!(import_index_of, of, years = own.rows.len()));
        if !is_exact {
            listing.doubt(input, &used_as, say!(import_asap_knife_edge, first, last));
        }
        if index.is_biomass && index.weights != file.january_weights {
            listing.add(input, "", say!(import_asap_index_weights));
        }
        stock.indices.push(own);
    }
    if !unweighted.is_empty() {
        listing.doubt(input, "", say!(import_asap_no_cv, years = unweighted));
    }
    if month == -1.0 {
        listing.add(input, "", say!(import_asap_mean_stock));
    }
    if index.has_q_prior {
        listing.doubt(input, "", say!(import_asap_q_prior));
    }
    Ok(())
}
