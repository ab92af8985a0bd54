//! A stock with catches at age, whatever it was read from.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use littoral_messages::{Message, Result, ensure, list, say};

use super::draft::section_of;

/// By year, then age.
pub(super) type ByAge = BTreeMap<(i16, u16), f64>;

/// The most that the catch-at-age model takes.
const MOST_AGES: usize = 60;

#[derive(Clone)]
pub(super) struct Frame {
    pub years: RangeInclusive<i16>,
    pub ages: RangeInclusive<u16>,
}

/// The choices of model. Groups are given by their first ages.
#[derive(Default)]
pub(super) struct Settings {
    pub recruitment: &'static str,
    pub process_error: bool,
    pub process_sd_groups: Vec<u16>,
    pub fishing: &'static str,
    pub tied: Vec<RangeInclusive<u16>>,
    pub mean_ages: Option<[u16; 2]>,
    pub catch_sd_groups: Vec<u16>,
    pub multiplier_years: Vec<[i16; 2]>,
    /// Whether each span of those years has one multiplier, and not one a year.
    pub one_multiplier: bool,
    pub shares_oldest_q: bool,
}

pub(super) struct Survey {
    pub name: String,
    pub given_name: String,
    pub time: f64,

    pub indices: ByAge,
    pub plus_group: bool,
    pub q_groups: Option<Vec<u16>>,
    pub sd_groups: Vec<u16>,
    /// With them, the ages are fitted as shares.
    pub totals: Option<Totals>,
}

pub(super) struct Totals {
    pub rows: Vec<Total>,
    pub of: &'static str,
    pub weights: Option<ByAge>,
}

pub(super) struct Total {
    pub year: i16,
    pub total: Option<f64>,
    pub cv: Option<f64>,
    pub sample_size: Option<f64>,
}

/// An index of several ages together.
pub(super) struct Index {
    pub name: String,
    pub given_name: String,
    pub time: f64,
    pub of: &'static str,
    pub ages: Option<[u16; 2]>,
    pub rows: Vec<IndexRow>,
}

pub(super) struct IndexRow {
    pub year: i16,
    pub estimate: f64,
    pub cv: Option<f64>,
}

pub(super) enum Spawning {
    At(f64),
    /// The shares of each mortality that come before it.
    After {
        fishing: ByAge,
        natural: ByAge,
    },
}

pub(super) struct AgeStock {
    pub title: String,
    pub frame: Frame,
    pub plus_group: bool,
    pub weights: ByAge,
    pub spawning_weights: Option<ByAge>,
    pub catch_weights: ByAge,
    pub maturity: ByAge,
    pub mortality: ByAge,
    pub spawning: Spawning,
    pub catches: ByAge,
    /// With them, the ages are fitted as shares.
    pub catch_totals: Option<Vec<Total>>,
    pub surveys: Vec<Survey>,
    pub indices: Vec<Index>,
    pub settings: Settings,
}

impl Frame {
    pub fn cells(&self) -> impl Iterator<Item = (i16, u16)> + '_ {
        self.years.clone().flat_map(|year| self.ages.clone().map(move |age| (year, age)))
    }

    pub fn check(&self) -> Result<()> {
        let ages = self.ages.len();
        let years = self.years.len();
        let is_valid =
            (2..=MOST_AGES).contains(&ages) && usize::from(*self.ages.start()) + 2 < years;
        ensure!(is_valid, import_size, ages, years, most = MOST_AGES)
    }
}

pub(super) fn cell_list(cells: impl IntoIterator<Item = (i16, u16)>) -> Message {
    list(cells.into_iter().map(|(year, age)| say!(import_cell, age, year)))
}

/// The ages that have a value above zero.
pub(super) fn ages_seen(values: &ByAge) -> BTreeSet<u16> {
    values.iter().filter(|(_, value)| **value > 0.0).map(|((_, age), _)| *age).collect()
}

pub(super) fn age_range(values: &ByAge) -> Option<RangeInclusive<u16>> {
    let ages = ages_seen(values);
    Some(*ages.first()?..=*ages.last()?)
}

/// The years and ages that some values span.
pub(super) fn extent(values: &ByAge) -> Message {
    let first = values.keys().next().map(|(year, _)| *year);
    let last = values.keys().next_back().map(|(year, _)| *year);
    let youngest = values.keys().map(|(_, age)| *age).min();
    let oldest = values.keys().map(|(_, age)| *age).max();
    say!(import_extent, first, last, youngest, oldest)
}

impl Survey {
    pub fn new(name: String, given_name: &str, time: f64, indices: ByAge) -> Self {
        let given_name = given_name.to_owned();
        Self {
            name,
            given_name,
            time,
            indices,
            plus_group: false,
            q_groups: None,
            sd_groups: Vec::new(),
            totals: None,
        }
    }

    pub fn section(&self) -> String {
        section_of("surveys", &self.name)
    }
}

impl Index {
    pub fn section(&self) -> String {
        section_of("indices", &self.name)
    }
}
