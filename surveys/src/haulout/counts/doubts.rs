//! Warnings of what no variance can repair: an estimate that is likely to be biased.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::numbers::fixed;
use littoral_messages::{Message, Notes, say};

use super::{Method, Survey, Unflown};
use crate::warnings::warn_of;
use crate::{Basis, Estimate, SubregionEstimate, SurveyEstimate, Tally, Uncertainty};

/// A bias under this is not worth a warning.
const SLIGHT_BIAS: f64 = 0.1;
/// Chance alone moves the density of the sites visited, the more so the less was flown. These,
/// times the share not flown, are passed by chance in about one region in seven.
const CHANCE_EXCESS: f64 = 0.44;
const CHANCE_SHORTFALL: f64 = 0.7;
/// Intervals have been tested with up to about this share of the estimate unseen.
const MOST_UNSEEN: f64 = 0.75;

/// Each warning lists the latest surveys first, since the advice rests on them.
pub(crate) fn warn(
    surveys: &[Survey],
    results: &[SurveyEstimate],
    method: &Method,
    notes: &mut Notes,
) {
    let mut pairs: Vec<_> = surveys.iter().zip(results).collect();
    pairs.sort_by_key(|(survey, _)| std::cmp::Reverse(survey.last_day()));
    let (by_history, by_density): (Vec<_>, Vec<_>) =
        pairs.iter().copied().partition(|(survey, _)| survey.unflown(method) == Unflown::History);
    thin_effort(&pairs, method.uncertainty, notes);
    sites_found_later(&pairs, notes);
    shore_without_history(&by_history, notes);
    no_site_revisited(&by_history, notes);
    unlisted_zeros(&by_history, notes);
    few_sites_revisited(&by_history, notes);
    mixed_effort(&pairs, notes);
    density_bias(&by_density, notes);
}

type Pair<'a> = (&'a Survey, &'a SurveyEstimate);

fn name_and_year(estimate: &Estimate) -> String {
    format!("{} {}", estimate.name, estimate.year)
}

/// `North 2019 (54%)`.
fn with_share(place: impl Into<Message>, share: f64, decimals: usize) -> Message {
    say!(counts_with_share, place = place.into(), percent = fixed(100.0 * share, decimals))
}

fn counted(result: &SurveyEstimate) -> impl Iterator<Item = (&SubregionEstimate, &Tally)> {
    let parts = result.subregions.iter().filter(|part| part.basis == Basis::Counted);
    parts.filter_map(|part| Some((part, part.estimate.tally.as_ref()?)))
}

/// The earlier counts of a region's sites, in the subregions that a survey counted.
#[derive(Default)]
struct Known {
    all: f64,
    missed: f64,
    /// What the sites visited would give, scaled up by shore.
    scaled_up: f64,
    /// What would be missed, if animals were spread evenly along the shore.
    on_unflown_shore: f64,
}

impl Known {
    /// Whether the shore not flown has so few known sites that it may never have been searched.
    fn is_blind(&self) -> bool {
        self.on_unflown_shore > SLIGHT_BIAS * self.all && self.missed < 0.25 * self.on_unflown_shore
    }
}

fn known_by_region<'a>(pairs: &'a [Pair]) -> impl Iterator<Item = (&'a Estimate, Known)> {
    let of = |result: &'a SurveyEstimate, region: &'a Estimate| {
        let mut known = Known::default();
        for (_, tally) in counted(result).filter(|(part, _)| part.effort.region == region.name) {
            let history = tally.visited_history + tally.missed_history;
            known.all += history;
            known.missed += tally.missed_history;
            known.scaled_up += tally.visited_history * tally.accessible_km / tally.covered_km;
            known.on_unflown_shore += history * tally.unsurveyed_km() / tally.accessible_km;
        }
        (region, known)
    };
    let on_shore = pairs.iter().filter(|(survey, _)| !survey.by_sites);
    on_shore
        .flat_map(move |(_, result)| result.regions.iter().map(move |region| of(result, region)))
}

/// History knows nothing of shore that no survey has flown, and gives it almost no animals.
fn shore_without_history(pairs: &[Pair], notes: &mut Notes) {
    let blind = known_by_region(pairs).filter(|(_, known)| known.is_blind());
    let places = blind.map(|(region, _)| name_and_year(region));
    warn_of(places, notes, |places| say!(counts_blind_shore, places));
}

/// The change at a few small sites is noise, yet it scales every site that was missed, and their
/// scatter cannot show it.
fn few_sites_revisited(pairs: &[Pair], notes: &mut Notes) {
    const LEAST_VISITED: f64 = 0.1;
    let mut places = Vec::new();
    for (_, result) in pairs {
        for (part, tally) in counted(result) {
            let region = result.regions.iter().find(|region| region.name == part.effort.region);
            let at_stake = part.estimate.abundance.max(tally.missed_history);
            let matters = region.is_some_and(|region| at_stake > SLIGHT_BIAS * region.abundance);
            let share =
                tally.visited_share().filter(|share| *share > 0.0 && *share < LEAST_VISITED);
            if let Some(share) = share.filter(|_| matters) {
                places.push(with_share(name_and_year(&part.estimate), share, 1));
            }
        }
    }
    warn_of(places, notes, |places| say!(counts_few_revisited, places));
}

/// Sites alone give no animals to the shore that other surveys scale up for.
fn mixed_effort(pairs: &[Pair], notes: &mut Notes) {
    let regions = |by_sites: bool| {
        let own = pairs.iter().filter(move |(survey, _)| survey.by_sites == by_sites);
        own.flat_map(|(_, result)| &result.regions)
    };
    let by_sites: BTreeSet<_> = regions(true).map(|region| &region.name).collect();
    let scaled_up = regions(false).filter(|region| region.seen_share() < 1.0 - SLIGHT_BIAS);
    let mixed: BTreeSet<_> =
        scaled_up.map(|region| &region.name).filter(|name| by_sites.contains(name)).collect();
    warn_of(mixed, notes, |places| say!(counts_mixed_effort, places));
}

/// Sites under new names are counted once as seen, and again from their history.
fn no_site_revisited(pairs: &[Pair], notes: &mut Notes) {
    let parts = pairs.iter().flat_map(|(_, result)| counted(result));
    let all_new = parts.filter(|(_, tally)| {
        tally.n > 0.0 && tally.visited_history == 0.0 && tally.missed_history > 0.0
    });
    let places = all_new.map(|(part, _)| name_and_year(&part.estimate));
    warn_of(places, notes, |places| say!(counts_none_revisited, places));
}

/// What scaling up by shore would give, against the truth, if every site still held its history.
fn density_bias(pairs: &[Pair], notes: &mut Notes) {
    let mut too_high = Vec::new();
    let mut too_high_if_searched = Vec::new();
    let mut too_low = Vec::new();
    for (region, known) in known_by_region(pairs) {
        let bias = known.scaled_up / known.all - 1.0;
        let unflown_share = known.on_unflown_shore / known.all;
        let entry = with_share(name_and_year(region), bias.abs(), 0);
        if bias > SLIGHT_BIAS.max(CHANCE_EXCESS * unflown_share) {
            let places = if known.is_blind() { &mut too_high_if_searched } else { &mut too_high };
            places.push(entry);
        } else if -bias > SLIGHT_BIAS.max(CHANCE_SHORTFALL * unflown_share) {
            too_low.push(entry);
        }
    }
    warn_of(too_high, notes, |places| say!(counts_too_high, places));
    warn_of(too_high_if_searched, notes, |places| say!(counts_too_high_if_searched, places));
    warn_of(too_low, notes, |places| say!(counts_too_low, places));
}

/// A crew that lists only the sites with animals would have its empty sites filled in.
fn unlisted_zeros(pairs: &[Pair], notes: &mut Notes) {
    let mut places = Vec::new();
    for (survey, result) in pairs.iter().filter(|(survey, _)| !survey.absent_means_missed) {
        let zeros = survey.used_counts().filter(|count| count.animals == 0.0);
        let lists_zeros: BTreeSet<_> = zeros.map(|count| &count.subregion).collect();
        for (part, tally) in counted(result) {
            if tally.missed_history > 0.0 && !lists_zeros.contains(&part.effort.subregion) {
                places.push(name_and_year(&part.estimate));
            }
        }
    }
    warn_of(places, notes, |places| say!(counts_unlisted_zeros, places));
}

/// With no shore to scale by, a site is in no estimate before its first count.
fn sites_found_later(pairs: &[Pair], notes: &mut Notes) {
    let mut known = BTreeSet::new();
    let mut begun = BTreeSet::new();
    let mut places = Vec::new();
    for (survey, result) in pairs.iter().rev() {
        let mut at_new_sites: BTreeMap<&str, f64> = BTreeMap::new();
        for count in survey.used_counts() {
            if !known.contains(&(&count.subregion, &count.site)) {
                *at_new_sites.entry(&count.subregion).or_default() += count.animals;
            }
        }
        known.extend(survey.used_counts().map(|count| (&count.subregion, &count.site)));
        for region in &result.regions {
            let parts = result.subregions.iter().filter(|part| part.effort.region == region.name);
            let new: f64 = parts.filter_map(|part| at_new_sites.get(&*part.effort.subregion)).sum();
            let share = new / survey.haulout.p / region.abundance;
            if !begun.insert(&region.name) && survey.by_sites && share > SLIGHT_BIAS {
                places.push(with_share(name_and_year(region), share.min(1.0), 0));
            }
        }
    }
    warn_of(places.iter().rev(), notes, |places| say!(counts_found_later, places));
}

fn thin_effort(pairs: &[Pair], held: Uncertainty, notes: &mut Notes) {
    let unseen = |e: &Estimate| e.tally.as_ref().map_or(0.0, |tally| 1.0 - tally.n / e.abundance);
    if held == Uncertainty::Full {
        let regions = pairs.iter().flat_map(|(_, result)| &result.regions);
        let thin = regions.filter(|region| unseen(region) > MOST_UNSEEN);
        let thin = thin.map(|e| with_share(name_and_year(e), unseen(e), 0));
        warn_of(thin, notes, |places| say!(counts_mostly_unseen, places));
        return;
    }
    for (survey, result) in pairs.iter().rev() {
        let thin = result.regions.iter().filter(|region| unseen(region) > 0.5);
        let thin = thin.map(|e| with_share(&e.name, unseen(e), 0));
        notes.about(survey.subject(), |notes| {
            warn_of(thin, notes, |places| say!(counts_mostly_unflown, places))
        });
    }
}
