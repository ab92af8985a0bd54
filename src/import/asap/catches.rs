//! Every fleet's landings and dead discards, as one catch.

use littoral_messages::{Result, ensure, error, list, say};

use super::file::{File, Fleet, Removals, weighted_cv};
use crate::import::age_stock::{ByAge, Total};
use crate::import::listing::Listing;

/// With less of a year's catch aged, its ages would be a guess.
const LEAST_AGED: f64 = 0.5;

#[derive(Default)]
pub(super) struct Catches {
    pub numbers: ByAge,
    /// Each age's mean over the fleets, where it was caught.
    pub weights: ByAge,
    pub totals: Vec<Total>,
}

struct Caught {
    age: u16,
    number: f64,
    weight: f64,
}

/// One fleet's landings or discards in one year.
struct Part {
    total: f64,
    cv: Option<f64>,
    sample_size: f64,
    /// Empty if it was not aged.
    at_age: Vec<Caught>,
    /// Whether only some of its ages are given, which cannot be raised to its total.
    is_partial: bool,
}

impl Part {
    /// ASAP fits a total weight and shares at age, which together give the numbers.
    fn new(file: &File, fleet: &Fleet, removals: &Removals, row: usize) -> Self {
        let caught = |age: usize| Caught {
            age: age as u16,
            number: removals.rows[row][age - 1].max(0.0),
            weight: file.weights[removals.weights][row][age - 1].max(0.0),
        };
        let mut at_age: Vec<_> = fleet.ages.clone().map(caught).collect();
        let total = removals.rows[row][file.ages];
        let scale = total / at_age.iter().map(|own| own.number * own.weight).sum::<f64>();
        let sample_size = removals.sample_sizes[row];
        let is_aged = scale.is_normal() && sample_size > 0.0;
        let is_missing = |age: usize| {
            removals.rows[row][age - 1] < 0.0 && removals.rows.iter().any(|own| own[age - 1] > 0.0)
        };
        let is_partial = is_aged && fleet.ages.clone().any(is_missing);
        at_age.retain(|_| is_aged && !is_partial);
        at_age.iter_mut().for_each(|own| own.number *= scale);
        Self {
            total,
            cv: weighted_cv(removals.cvs[row], removals.lambda),
            sample_size,
            at_age,
            is_partial,
        }
    }

    fn number(&self) -> f64 {
        self.at_age.iter().map(|own| own.number).sum()
    }
}

/// Their errors are independent. A part with no CV is taken to be as well known as the rest.
fn cv_of_sum(parts: &[Part]) -> Option<f64> {
    let known = || parts.iter().filter_map(|part| Some((part.total, part.cv?)));
    let variance: f64 = known().map(|(total, cv)| (total * cv).powi(2)).sum();
    Some(variance.sqrt() / known().map(|(total, _)| total).sum::<f64>()).filter(|cv| cv.is_normal())
}

/// The size of one sample whose shares would be as precise as the parts' weighted mean.
fn size_of_sum(aged: &[&Part]) -> f64 {
    let number: f64 = aged.iter().map(|part| part.number()).sum();
    1.0 / aged.iter().map(|part| (part.number() / number).powi(2) / part.sample_size).sum::<f64>()
}

fn sources<'a>(file: &'a File, listing: &mut Listing) -> Result<Vec<(&'a Fleet, &'a Removals)>> {
    let mut sources = Vec::new();
    for fleet in &file.fleets {
        sources.push((fleet, &fleet.landed));
        listing.add(&fleet.name, "catch_at_age", say!(import_asap_numbers));
        let has_discards = fleet.discarded.rows.iter().any(|row| row[file.ages] > 0.0);
        match (has_discards, fleet.kills_released) {
            (true, true) => {
                sources.push((fleet, &fleet.discarded));
                listing.add(&fleet.name, "catch_at_age", say!(import_asap_discards_added));
            }
            (true, false) => listing.doubt(&fleet.name, "", say!(import_asap_discards_idle)),
            (false, true) => return Err(error!(import_asap_releases).within(&fleet.name)),
            (false, false) => {}
        }
    }
    if sources.len() > 1 {
        listing.add(say!(import_asap_catches), "catch_at_age", say!(import_asap_summed));
    }
    Ok(sources)
}

pub(super) fn read(file: &File, listing: &mut Listing) -> Result<Catches> {
    let sources = sources(file, listing)?;
    let mut catches = Catches::default();
    let mut raised = Vec::new();
    let mut unaged = Vec::new();
    let mut unknown = Vec::new();
    let mut partial = Vec::new();
    let mut closed = Vec::new();
    for row in 0..file.years {
        let year = file.year(row);
        let is_idle = |fleet: &Fleet| {
            let landed = &fleet.landed.rows[row];
            landed[file.ages] == 0.0 && landed.iter().all(|own| *own <= 0.0)
        };
        if sources.iter().all(|(fleet, own)| is_idle(fleet) && own.rows[row][file.ages] <= 0.0) {
            closed.push(year);
            catches.totals.push(Total { year, total: Some(0.0), cv: None, sample_size: None });
            continue;
        }
        let parts = sources.iter().map(|(fleet, removals)| Part::new(file, fleet, removals, row));
        let parts: Vec<_> = parts.filter(|part| part.total > 0.0).collect();
        let aged: Vec<_> = parts.iter().filter(|part| !part.at_age.is_empty()).collect();
        let total: f64 = parts.iter().map(|part| part.total).sum();
        let share = aged.iter().map(|part| part.total).sum::<f64>() / total;
        let cv = cv_of_sum(&parts);
        let has_ages = share > LEAST_AGED;
        let sample_size = has_ages.then(|| size_of_sum(&aged));
        if cv.is_some() || has_ages {
            catches.totals.push(Total { year, total: cv.map(|_| total), cv, sample_size });
        }
        partial.extend(parts.iter().any(|part| part.is_partial).then_some(year));
        unknown.extend(cv.is_none().then_some(year));
        unaged.extend((cv.is_some() && !has_ages).then_some(year));
        raised.extend((has_ages && aged.len() < parts.len()).then_some(year));
        for own in aged.iter().flat_map(|part| &part.at_age).filter(|_| has_ages) {
            let number = own.number / share;
            *catches.numbers.entry((year, own.age)).or_default() += number;
            *catches.weights.entry((year, own.age)).or_default() += number * own.weight;
        }
    }
    for (weight, number) in catches.weights.values_mut().zip(catches.numbers.values()) {
        *weight = if *number > 0.0 { *weight / number } else { 0.0 };
    }
    ensure!(
        !catches.numbers.is_empty() && unknown.len() + closed.len() < file.years,
        import_asap_unaged
    )?;
    let input = say!(import_asap_catches);
    if !closed.is_empty() {
        listing.doubt(&input, "catch_at_age", say!(import_closed, years = list(closed)));
    }
    if !partial.is_empty() {
        listing.doubt(&input, "", say!(import_asap_partial_ages, years = list(partial)));
    }
    if !raised.is_empty() {
        listing.doubt(&input, "catch_at_age", say!(import_asap_raised, years = list(raised)));
    }
    if !unaged.is_empty() {
        listing.add(&input, "catch_at_age", say!(import_asap_years_unaged, years = list(unaged)));
    }
    if !unknown.is_empty() {
        listing.doubt(&input, "", say!(import_asap_years_unknown, years = list(unknown)));
    }
    Ok(catches)
}
