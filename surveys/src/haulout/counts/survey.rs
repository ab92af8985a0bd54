//! A survey's inputs, and the checks that its counts and effort belong together.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use jiff::civil::Date;
use littoral_messages::{Error, Message, Notes, Result, ensure, error, list, nearest, note, say};

use super::Count;
use crate::warnings::warn_of;
use crate::{Effort, Haulout, Pups, Uncertainty};

/// What to do with a site counted more than once in a survey.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repeats {
    /// Average the corrected counts.
    #[default]
    Mean,
    /// Add them, which counts the same animals twice.
    Sum,
}

/// What is assumed of shore that was not flown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unflown {
    /// It is as dense as the shore that was.
    #[default]
    Density,
    /// Its sites follow their own earlier counts.
    History,
}

/// Choices that apply to every survey.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Method {
    /// The rule for repeated counts.
    pub repeats: Repeats,
    /// The pupping season. With `None`, no pups are added.
    pub pups: Option<Pups>,
    /// Regions whose season differs.
    pub pups_by_region: BTreeMap<String, Pups>,
    /// The density on shore not flown, relative to the usual assumption. The default is 1.
    pub unsurveyed_density_ratio: f64,
    /// What is assumed of shore that was not flown.
    pub unflown: Unflown,
    /// Which errors the intervals hold. The default here is [`Uncertainty::Partial`], so that
    /// programs keep their results; advice should rest on [`Uncertainty::Full`].
    pub uncertainty: Uncertainty,
    /// Counts that belong to no survey, and serve only as their sites' history.
    pub other_counts: Vec<Count>,
}

impl Default for Method {
    fn default() -> Self {
        Self {
            repeats: Repeats::Mean,
            pups: None,
            pups_by_region: BTreeMap::new(),
            unsurveyed_density_ratio: 1.0,
            unflown: Unflown::Density,
            uncertainty: Uncertainty::Partial,
            other_counts: Vec::new(),
        }
    }
}

impl Method {
    pub(crate) fn pup_factor(&self, region: &str, count: &Count) -> f64 {
        let pups = self.pups_by_region.get(region).or(self.pups.as_ref());
        pups.filter(|_| !count.year_only).map_or(1.0, |pups| pups.factor(count.date))
    }
}

/// One survey cycle: a year, or several that are taken as one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Survey {
    /// Its years. Counts and effort from other years are ignored.
    pub years: RangeInclusive<i16>,
    /// The visits.
    pub counts: Vec<Count>,
    /// The shore flown. It alone decides each subregion's region.
    pub effort: Vec<Effort>,
    /// The share ashore.
    pub haulout: Haulout,
    /// How many times the whole survey was flown. The default is 1.
    pub complete_repeats: u32,
    /// Subregions whose counts are not to be used.
    pub leave_out: Vec<String>,
    /// Its first and last day, if it is a season. These then choose its counts, `years` chooses
    /// only its effort, and every estimate takes the last of `years`.
    pub dates: Option<RangeInclusive<Date>>,
    /// The name of the haul-out study. Its error is shared wherever the name recurs.
    pub haulout_name: Option<String>,
    /// Whether the sites visited are the effort. Its rows of effort then need no lengths, and
    /// missed sites follow their history.
    pub by_sites: bool,
    /// The subregion and name of each site that has no count, but was in view and so was empty.
    pub seen_empty: Vec<(String, String)>,
    /// Whether a site with no count is known not to have been visited, as it is from tracks.
    pub absent_means_missed: bool,
}

/// A subregion's effort and usable counts in one survey.
pub(crate) struct Flown<'a> {
    pub effort: &'a Effort,
    pub counts: Vec<&'a Count>,
    pub left_out: bool,
}

impl Survey {
    /// A survey flown once, with nothing left out.
    pub fn new(
        years: RangeInclusive<i16>,
        counts: Vec<Count>,
        effort: Vec<Effort>,
        haulout: Haulout,
    ) -> Self {
        Self {
            years,
            counts,
            effort,
            haulout,
            complete_repeats: 1,
            leave_out: Vec::new(),
            dates: None,
            haulout_name: None,
            by_sites: false,
            seen_empty: Vec::new(),
            absent_means_missed: false,
        }
    }

    /// `2019`, or `2015–2019`.
    pub fn label(&self) -> String {
        let first = self.years.start();
        let last = self.years.end();
        if first == last { first.to_string() } else { format!("{first}–{last}") }
    }

    /// What a note or an error about it begins with.
    pub(crate) fn subject(&self) -> Message {
        say!(survey_of_period, period = self.label())
    }

    /// The day on which it begins.
    pub fn first_day(&self) -> Date {
        let new_year = || Date::new(*self.years.start(), 1, 1).unwrap_or(Date::MIN);
        self.dates.as_ref().map_or_else(new_year, |dates| *dates.start())
    }

    /// The day on which it ends.
    pub fn last_day(&self) -> Date {
        let year_end = || Date::new(*self.years.end(), 12, 31).unwrap_or(Date::MAX);
        self.dates.as_ref().map_or_else(year_end, |dates| *dates.end())
    }

    fn counts_in_time(&self) -> impl Iterator<Item = &Count> + Clone {
        let days = self.first_day()..=self.last_day();
        self.counts.iter().filter(move |count| days.contains(&count.date))
    }

    /// The counts that its estimates rest on.
    pub fn used_counts(&self) -> impl Iterator<Item = &Count> + Clone {
        self.counts_in_time().filter(|count| !self.leave_out.contains(&count.subregion))
    }

    /// The year that a count stands for.
    pub(crate) fn year_of(&self, count: &Count) -> i16 {
        if self.dates.is_some() { *self.years.end() } else { count.date.year() }
    }

    /// The name of its haul-out error.
    pub fn study(&self) -> String {
        self.haulout_name.clone().unwrap_or_else(|| self.haulout.default_name())
    }

    pub(crate) fn unflown(&self, method: &Method) -> Unflown {
        if self.by_sites { Unflown::History } else { method.unflown }
    }

    /// Pairs counts with effort, by subregion.
    pub(crate) fn flown(&self, notes: &mut Notes) -> Result<Vec<Flown<'_>>> {
        let mut subregions = self.widest_effort(notes)?;
        let mut unused = 0;
        for count in self.counts_in_time() {
            if self.leave_out.contains(&count.subregion) {
                unused += 1;
                continue;
            }
            if !(count.animals >= 0.0 && count.animals.is_finite()) {
                return Err(error!(counts_negative, animals = count.animals).at(&count.place));
            }
            match subregions.get_mut(count.subregion.as_str()) {
                Some(flown) if self.by_sites || flown.effort.covered_km > 0.0 => {
                    flown.counts.push(count)
                }
                _ => return Err(self.no_effort_for(count)),
            }
        }
        if unused > 0 {
            let subregions = list(&self.leave_out);
            notes.about(self.subject(), |notes| {
                note!(notes, counts_left_out, counts = unused, subregions)
            });
        }
        let covered = subregions.values().filter(|flown| flown.effort.covered_km > 0.0);
        let uncounted = covered.filter(|flown| flown.counts.is_empty() && !flown.left_out);
        let uncounted: Vec<_> = uncounted.map(|flown| &flown.effort.subregion).collect();
        ensure!(uncounted.is_empty(), counts_none_on_shore, subregions = list(uncounted))?;
        Ok(subregions.into_values().collect())
    }

    fn widest_effort(&self, notes: &mut Notes) -> Result<BTreeMap<&str, Flown<'_>>> {
        let mut subregions: BTreeMap<&str, Flown> = BTreeMap::new();
        let mut flown_twice = BTreeSet::new();
        for effort in self.effort.iter().filter(|effort| self.years.contains(&effort.year)) {
            let left_out = self.leave_out.contains(&effort.subregion);
            let first = Flown { effort, counts: Vec::new(), left_out };
            let flown = subregions.entry(&effort.subregion).or_insert(first);
            let both_flown = flown.effort.covered_km.min(effort.covered_km) > 0.0;
            if flown.effort.year != effort.year && both_flown {
                flown_twice.insert(&effort.subregion);
            }
            let rank = |effort: &Effort| (effort.covered_km, effort.assigned_per_km.is_some());
            if rank(effort) > rank(flown.effort) {
                flown.effort = effort;
            }
        }
        ensure!(!subregions.is_empty(), counts_no_effort_in_years)?;
        notes.about(self.subject(), |notes| {
            warn_of(flown_twice, notes, |subregions| say!(counts_flown_twice, subregions))
        });
        Ok(subregions)
    }

    fn no_effort_for(&self, count: &Count) -> Error {
        let subregion = &count.subregion;
        let known = || self.effort.iter().map(|effort| effort.subregion.as_str());
        let lacking = |which: Message| error!(has_no_effort, subregion, which);
        let error = if known().any(|other| other == subregion) {
            lacking(say!(counts_not_covered)).with_remedy(say!(counts_add_tracks))
        } else if let Some(name) = nearest(subregion, known()) {
            lacking(say!(counts_unknown_subregion)).with_remedy(say!(counts_did_you_mean, name))
        } else {
            lacking(say!(counts_unknown_subregion))
        };
        error.at(&count.place)
    }
}
