//! Each fitted year's rates, make-up and deaths, replayed from the draws.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_tables::{Sheet, cells};
use rayon::prelude::*;

use super::inputs::{Inputs, Tally};
use super::model::{State, VITAL_RATES};
use super::outlook::Outlook;
use super::process::Rates;
use super::stages::{Biology, Class};
use crate::Band;
use crate::stocks::curves::{BAND, Curves, Seen, Values, band_cells};

/// The years with carcasses are split into at most this many periods.
const PERIODS: usize = 4;

pub struct Past {
    pub series: Curves,
    pub carcasses: Vec<Period>,
}

/// The carcasses of some years, by class: females and then males.
pub struct Period {
    pub years: RangeInclusive<i16>,
    pub found: Vec<f64>,
    /// As shares.
    pub expected: Vec<Band>,
}

impl Period {
    pub fn total(&self) -> f64 {
        self.found.iter().sum()
    }
}

/// One draw, part of the way through its history.
struct Replay<'a> {
    inputs: &'a Inputs,
    state: &'a State<f64>,
    animals: Vec<f64>,
    /// The carcasses expected so far in this period.
    carcasses: Vec<f64>,
}

fn sum(part: &[f64]) -> f64 {
    part.iter().sum()
}

/// The survival of each group, with its classes weighted by their numbers.
fn survivals(rates: &Rates<f64>, animals: &[f64]) -> Values {
    let survivors: Vec<_> = animals.iter().zip(&rates.survival).map(|(n, own)| n * own).collect();
    let before = rates.biology.blocks(animals);
    let after = rates.biology.blocks(&survivors);
    let others =
        (sum(after.available) + sum(after.nursing)) / (sum(before.available) + sum(before.nursing));
    let mut values = vec![("newborn_survival", rates.newborn_survival)];
    if before.juveniles.len() > 1 {
        values.push(("yearling_survival", rates.survival[1]));
    }
    if before.juveniles.len() > 2 {
        values
            .push(("juvenile_survival", sum(&after.juveniles[2..]) / sum(&before.juveniles[2..])));
    }
    values.extend([
        ("female_survival", others),
        ("pregnant_survival", sum(after.pregnant) / sum(before.pregnant)),
        ("male_survival", sum(after.males) / sum(before.males)),
    ]);
    values
}

impl Replay<'_> {
    /// Takes the step into a year, and gives its rates and deaths.
    fn step(&mut self, index: usize, year: i16) -> Values {
        let Self { inputs, state, .. } = *self;
        let Inputs { biology, options, .. } = inputs;
        let State { process, totals, .. } = state;
        let chi = inputs.history.modern(year);
        let mut on = process.pressures(biology, totals[index], chi, inputs.covariates_in(year));
        on.harvest = state.harvests[index];
        let modern_index = usize::try_from(year - inputs.modern_years().start()).ok();
        let effects = modern_index.and_then(|index| state.effects.get(index).copied());
        let rates = process.rates(biology, on.with_effects(effects.unwrap_or_default()));
        let deaths = rates.deaths(&self.animals);
        let mut values = Vec::new();
        if inputs.history.hunted(year) {
            values.push(("catch", deaths.exposure_to_hunt * on.harvest));
        }
        if let Some(own) = effects {
            values.extend([("eps_d", own.young), ("eps_a", own.baseline), ("eps_z", own.dystocia)]);
            values.extend(VITAL_RATES.into_iter().zip(rates.vital()));
            values.extend(survivals(&rates, &self.animals));
        }
        if effects.is_some()
            || inputs.samples.dystocia.iter().any(|(years, _)| years.contains(&year))
        {
            values.push(("dystocia_share", deaths.dystocia / deaths.adult_females));
        }
        if let Some(counts) = inputs.samples.carcasses.get(&year) {
            let weights = deaths.carcasses(biology, state.calf_found, options.calf_release);
            let per_weight = sum(counts) / sum(&weights);
            for (expected, weight) in self.carcasses.iter_mut().zip(weights) {
                *expected += weight * per_weight;
            }
        }
        self.animals = rates.advance(&self.animals, inputs.recent_growth(totals, index));
        values
    }

    /// What the stock is made of at a census.
    fn census(&self) -> Values {
        let Inputs { biology, options, samples, .. } = self.inputs;
        let animals = &self.animals;
        let total = sum(animals);
        let females = biology.adult_females(animals);
        let blocks = biology.blocks(animals);
        let is_young = |class: &&Class| class.from <= options.oldest_young_age;
        let young_classes = biology.classes.iter().filter(is_young).count();
        let mut values = vec![
            ("n", total),
            ("pregnant_share", sum(blocks.pregnant) / females),
            ("with_calf_share", sum(blocks.nursing) / females),
            ("young_share", sum(&animals[..young_classes]) / total),
        ];
        let greyness = &self.state.greyness;
        if !samples.grey_shares.is_empty() {
            values.push(("grey_share", greyness.seen * greyness.among(animals) / total));
        }
        if !samples.grey_catch.is_empty() {
            values.push(("grey_catch_share", greyness.among(animals) / (total - animals[0])));
        }
        values
    }
}

/// Samples of one year are pooled.
fn add_tallies(
    series: &mut Curves,
    quantity: &'static str,
    tallies: impl Iterator<Item = (i16, Tally)>,
) {
    let mut pooled = BTreeMap::new();
    for (year, Tally { some, of }) in tallies {
        let so_far = pooled.entry(year).or_insert(Tally { some: 0.0, of: 0.0 });
        so_far.some += some;
        so_far.of += of;
    }
    for (year, Tally { some, of }) in pooled {
        series.observe(quantity, "", year, Seen::share(some, of));
    }
}

/// Shares of one year are averaged.
fn add_shares(series: &mut Curves, quantity: &'static str, shares: &[(i16, f64)]) {
    for &(year, _) in shares {
        let own = shares.iter().filter(|(other, _)| *other == year).map(|(_, share)| share);
        let mean = own.clone().sum::<f64>() / own.count() as f64;
        series.observe(quantity, "", year, Some(Seen::value(mean)));
    }
}

fn add_data(series: &mut Curves, inputs: &Inputs) {
    let samples = &inputs.samples;
    add_shares(series, "young_share", &samples.young_shares);
    add_shares(series, "grey_share", &samples.grey_shares);
    add_tallies(series, "young_share", samples.young_counts.iter().copied());
    add_tallies(series, "grey_catch_share", samples.grey_catch.iter().copied());
    let middle = |years: &RangeInclusive<i16>| years.start().midpoint(*years.end());
    let necropsies = samples.dystocia.iter().map(|(years, tally)| (middle(years), *tally));
    add_tallies(series, "dystocia_share", necropsies);
    for (&year, &catch) in &samples.catches {
        series.observe("catch", "", year, Some(Seen::value(catch)));
    }
    for year in inputs.years() {
        series.add_band("chi", "", year.into(), Band::of([inputs.history.modern(year)]));
    }
}

/// Each has about as many years with carcasses as the others.
fn periods(inputs: &Inputs) -> Vec<Period> {
    let years: Vec<_> = inputs.samples.carcasses.iter().filter(|(_, own)| sum(own) > 0.0).collect();
    let count = years.len().min(PERIODS);
    let period = |number: usize| {
        let own = &years[number * years.len() / count..(number + 1) * years.len() / count];
        let in_class = |class: usize| own.iter().map(|(_, counts)| counts[class]).sum();
        let found = (0..2 * inputs.biology.classes.len()).map(in_class).collect();
        let (first, _) = own[0];
        let (last, _) = own[own.len() - 1];
        Period { years: *first..=*last, found, expected: Vec::new() }
    };
    (0..count).map(period).collect()
}

impl Outlook<'_> {
    /// Every draw takes one year at a time, so that no draw's whole history is held.
    pub(super) fn replay(&self) -> Past {
        let inputs = &self.model.inputs;
        let cells = 2 * inputs.biology.classes.len();
        let start = |state| Replay {
            inputs,
            state,
            animals: state.first.clone(),
            carcasses: vec![0.0; cells],
        };
        let mut draws: Vec<Replay> = self.states.iter().map(start).collect();
        let mut series = Curves::default();
        let mut carcasses = periods(inputs);
        let first: Vec<_> = draws.iter().map(Replay::census).collect();
        series.add("", f64::from(*inputs.years.start()), &first);
        for (index, year) in inputs.steps().enumerate() {
            let values =
                draws.par_iter_mut().map(|draw| [draw.step(index, year), draw.census()].concat());
            series.add("", year.into(), &values.collect::<Vec<_>>());
            if let Some(period) = carcasses.iter_mut().find(|period| *period.years.end() == year) {
                let total = period.total();
                let share =
                    |cell: usize| Band::of(draws.iter().map(|draw| draw.carcasses[cell] / total));
                period.expected = (0..cells).map(share).collect();
                draws.iter_mut().for_each(|draw| draw.carcasses.fill(0.0));
            }
        }
        add_data(&mut series, inputs);
        Past { series, carcasses }
    }
}

pub fn carcass_sheet(biology: &Biology, periods: &[Period]) -> Sheet {
    let columns = format!("first_year last_year sex age_from age_to carcasses share:4 {BAND}");
    let mut sheet = Sheet::of(&columns);
    for period @ Period { years, found, expected } in periods {
        let of_sex = |sex| biology.classes.iter().map(move |class| (sex, class));
        let classes = of_sex("female").chain(of_sex("male"));
        for (((sex, class), &found), &band) in classes.zip(found).zip(expected) {
            let ages = cells![usize::from(class.from), class.to.map(usize::from)];
            let place = cells![*years.start(), *years.end(), sex];
            let seen = cells![found, found / period.total()];
            sheet.push([place, ages, seen, band_cells(Some(band))].concat());
        }
    }
    sheet
}
