//! Tables whose units disagree, with each other or within one. A fit would absorb the factor.

use std::collections::BTreeMap;

use littoral_messages::numbers::significant;
use littoral_messages::{Message, Notes, list, say, warn};

use crate::quantile;

/// A table's values above zero, by year and age.
#[derive(Clone, Debug, Default)]
pub(super) struct Values(BTreeMap<(i16, u16), f64>);

impl FromIterator<(i16, u16, f64)> for Values {
    fn from_iter<Cells: IntoIterator<Item = (i16, u16, f64)>>(cells: Cells) -> Self {
        let positive = cells.into_iter().filter(|(.., value)| *value > 0.0);
        Self(positive.map(|(year, age, value)| ((year, age), value)).collect())
    }
}

/// One year's ages, each with its value.
type Ages = Vec<(u16, f64)>;

/// Weights of one age never differ by this much.
const WEIGHT_JUMP: f64 = 100.0;
/// Nor, on the whole, do the weights of one stock in two tables.
const WEIGHT_GAP: f64 = 5.0;
/// Amounts that measure the same thing agree within this factor.
const AGREEMENT: f64 = 1.25;

/// On the log scale, so that a ratio and its inverse are treated alike.
fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut logs: Vec<_> = values.into_iter().map(f64::ln).filter(|log| log.is_finite()).collect();
    logs.sort_unstable_by(f64::total_cmp);
    (!logs.is_empty()).then(|| quantile(&logs, 0.5).exp())
}

fn is_beyond(ratio: f64, factor: f64) -> bool {
    ratio > factor || ratio * factor < 1.0
}

/// Within a factor of three of a thousand, a million, or the inverse of such.
fn is_thousandfold(ratio: f64) -> bool {
    let thousands = (ratio.log10() / 3.0).round();
    thousands != 0.0 && (ratio.log10() - 3.0 * thousands).abs() < 0.5
}

impl Values {
    fn iter(&self) -> impl Iterator<Item = (i16, u16, f64)> {
        let Self(cells) = self;
        cells.iter().map(|(&(year, age), &value)| (year, age, value))
    }

    fn get(&self, year: i16, age: u16) -> Option<f64> {
        let Self(cells) = self;
        cells.get(&(year, age)).copied()
    }

    fn by_year(&self) -> BTreeMap<i16, Ages> {
        let mut years = BTreeMap::<_, Vec<_>>::new();
        self.iter()
            .for_each(|(year, age, value)| years.entry(year).or_default().push((age, value)));
        years
    }

    /// Each year's median ratio to the year before it in the table.
    fn yearly_steps(&self) -> Vec<(i16, f64)> {
        let years = self.by_year();
        let step = |(before, (year, own)): (&i16, (&i16, &Ages))| {
            let ratios =
                own.iter().filter_map(|(age, value)| Some(value / self.get(*before, *age)?));
            Some((*year, median(ratios)?))
        };
        years.keys().zip(years.iter().skip(1)).filter_map(step).collect()
    }

    /// Each age's median ratio to the age before.
    fn age_steps(&self) -> Vec<(u16, f64)> {
        let mut ratios = BTreeMap::<_, Vec<_>>::new();
        for (year, age, value) in self.iter() {
            let younger = age.checked_sub(1).and_then(|younger| self.get(year, younger));
            ratios.entry(age).or_default().extend(younger.map(|younger| value / younger));
        }
        ratios.into_iter().filter_map(|(age, own)| Some((age, median(own)?))).collect()
    }

    /// The cells that are far from the usual value of their age. Fish of age 0 weigh next to nothing.
    fn outliers(&self) -> Vec<Message> {
        let mut ages = BTreeMap::<_, Vec<_>>::new();
        self.iter().for_each(|(_, age, value)| ages.entry(age).or_default().push(value));
        let usual: BTreeMap<_, _> = ages.into_iter().map(|(age, own)| (age, median(own))).collect();
        let is_odd = |&(_, age, value): &(i16, u16, f64)| {
            age > 0 && usual[&age].is_some_and(|usual| is_beyond(value / usual, WEIGHT_JUMP))
        };
        self.iter()
            .filter(is_odd)
            .map(|(year, age, _)| say!(units_age_in_year, age, year))
            .collect()
    }
}

/// Says where the first jump is, and gives whether there is any.
fn warn_of_years(table: &str, jumps: Vec<(i16, f64)>, notes: &mut Notes) -> bool {
    if let Some(&(year, ratio)) = jumps.first() {
        let years = list(jumps.iter().map(|(year, _)| year));
        warn!(notes, units_jump_in_year, table, year, ratio = significant(ratio), years);
    }
    !jumps.is_empty()
}

pub(super) fn check_weights(table: &str, weights: &Values, notes: &mut Notes) {
    let mut jumps = weights.yearly_steps();
    jumps.retain(|(_, ratio)| is_beyond(*ratio, WEIGHT_JUMP));
    if !warn_of_years(table, jumps, notes) {
        let cells = list(weights.outliers());
        if !cells.is_empty() {
            warn!(notes, units_odd_weights, table, cells);
        }
    }
    // A fish may grow a thousandfold in its first year, and never shrinks by much.
    let is_jump =
        |&(age, ratio): &(u16, f64)| (age > 1 && ratio > WEIGHT_JUMP) || ratio * WEIGHT_GAP < 1.0;
    if let Some((age, ratio)) = weights.age_steps().into_iter().find(is_jump) {
        warn!(notes, units_jump_at_age, table, age, ratio = significant(ratio));
    }
}

/// Of other weights than the stock's own, at the start of the year.
pub(super) fn compare_weights(table: &str, own: &Values, stock: &Values, notes: &mut Notes) {
    let ratios = own.iter().filter(|(_, age, _)| *age > 0);
    let ratios = ratios.filter_map(|(year, age, weight)| Some(weight / stock.get(year, age)?));
    if let Some(ratio) = median(ratios).filter(|ratio| is_beyond(*ratio, WEIGHT_GAP)) {
        warn!(notes, units_weights_differ, table, ratio = significant(ratio));
    }
}

pub(super) fn check_mortality(rates: &Values, notes: &mut Notes) {
    /// At this rate, one fish in fifty lives through a year.
    const MOST: f64 = 4.0;
    if let Some(rate) = median(rates.iter().map(|(.., rate)| rate)).filter(|rate| *rate > MOST) {
        warn!(notes, units_mortality, rate = significant(rate));
    }
    check_years("[mortality]", rates, notes);
}

/// Of an index or of landings. Each age of an index has its own catchability, so its own unit too.
pub(super) fn check_years(table: &str, amounts: &Values, notes: &mut Notes) {
    let mut jumps = amounts.yearly_steps();
    jumps.retain(|(_, ratio)| is_thousandfold(*ratio));
    warn_of_years(table, jumps, notes);
}

/// The catch's tables.
pub(super) struct Catch<'a> {
    pub numbers: &'a Values,
    /// Whether the numbers are fitted as they are, and not as shares.
    pub numbers_set_scale: bool,
    pub weights: &'a Values,
    /// Each at age 0.
    pub landings: &'a Values,
}

impl Catch<'_> {
    /// Each year's sum of numbers times weights.
    fn products(&self) -> BTreeMap<i16, f64> {
        let mut sums = BTreeMap::new();
        for (year, age, number) in self.numbers.iter() {
            *sums.entry(year).or_default() += number * self.weights.get(year, age).unwrap_or(0.0);
        }
        sums
    }

    /// Each year's catch by weight, in the unit of the model's biomass.
    pub fn yields(&self) -> Vec<f64> {
        let landings: Vec<_> = self.landings.iter().map(|(.., amount)| amount).collect();
        match landings.is_empty() && self.numbers_set_scale {
            true => self.products().into_values().collect(),
            false => landings,
        }
    }

    pub fn check(&self, notes: &mut Notes) {
        check_years("[landings]", self.landings, notes);
        let table = "[catch_at_age]";
        if self.numbers_set_scale {
            check_years(table, self.numbers, notes);
        }
        // Young fish may be all but spared, so catches can rise steeply over the first ages.
        let steps = self.numbers.age_steps();
        let risen = steps.iter().position(|(_, ratio)| *ratio < 1.0).unwrap_or(steps.len());
        if let Some((age, ratio)) = steps[risen..].iter().find(|(_, own)| is_beyond(*own, 200.0)) {
            warn!(notes, units_jump_at_age, table, age, ratio = significant(*ratio));
        }
        self.compare_with_landings(notes);
    }

    fn compare_with_landings(&self, notes: &mut Notes) {
        let ratio =
            |(year, product): (i16, f64)| Some((year, product / self.landings.get(year, 0)?));
        let ratios: Vec<_> = self.products().into_iter().filter_map(ratio).collect();
        let Some(usual) = median(ratios.iter().map(|(_, ratio)| *ratio)) else { return };
        let apart = |factor| ratios.iter().filter(move |(_, own)| is_beyond(own / usual, factor));
        // Shares and samples do not follow the landings, and say nothing of their unit.
        let follows_landings = 4 * apart(AGREEMENT).count() <= ratios.len();
        let differs = match self.numbers_set_scale {
            true => is_beyond(usual, AGREEMENT),
            false => follows_landings && is_thousandfold(usual) && !self.has_shares(),
        };
        let ratio = significant(usual);
        if differs && self.numbers_set_scale {
            warn!(notes, units_catch_against_landings, ratio);
        } else if differs {
            warn!(notes, units_landings_set_scale, ratio);
        }
        let years = list(apart(WEIGHT_GAP).map(|(year, _)| year));
        if (follows_landings || self.numbers_set_scale) && !years.is_empty() {
            warn!(notes, units_years_against_landings, years);
        }
    }

    /// Whether every year adds up to the same, as shares and samples of one size do.
    fn has_shares(&self) -> bool {
        let years = self.numbers.by_year();
        let totals = || years.values().map(|own| own.iter().map(|(_, number)| number).sum::<f64>());
        totals().fold(0.0, f64::max) < 1.05 * totals().fold(f64::INFINITY, f64::min)
    }
}

/// Sets a reference point beside the catches, since the stock is not known before a fit.
pub(super) fn check_level(key: &str, given: f64, yields: &[f64], notes: &mut Notes) {
    /// A limit is seldom under a fifth of the usual catch, or over thirty times the largest.
    const LEAST: f64 = 0.03;
    const MOST: f64 = 150.0;
    let Some(usual) = median(yields.iter().copied()) else { return };
    if given < LEAST * usual || yields.iter().all(|catch| given > MOST * catch) {
        warn!(notes, units_level, key, given, usual = significant(usual));
    }
}

/// Catches in a larger unit than the data's would all seem safe.
pub(super) fn check_projected(catches: &[f64], yields: &[f64], notes: &mut Notes) {
    let largest = catches.iter().copied().fold(0.0, f64::max);
    let Some(recent) = median(yields.iter().rev().take(5).copied()) else { return };
    if largest > 0.0 && largest * 200.0 < recent {
        warn!(notes, units_projected, largest, recent = significant(recent));
    }
}
