//! The sites of a survey: as its effort, against its tracks, and against each other.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use littoral_gis::{Coast, Coord, in_view};
use littoral_messages::{Notes, Result, list, note, say};

use super::scope::Gazetteer;
use crate::haulout::counts::CountTable;
use crate::shore::STRAY_M;
use crate::warnings::warn_of;
use crate::{Count, Effort, Survey};

type Key<'a> = (&'a str, &'a str);

fn key(count: &Count) -> Key<'_> {
    (&count.subregion, &count.site)
}

/// Where the sites are the effort: a row with no lengths for each subregion of the regions visited.
pub fn effort(
    counts: &[Count],
    year: i16,
    gazetteer: &Gazetteer,
    only: &[&[String]],
) -> Result<Vec<Effort>> {
    let visited: BTreeSet<_> =
        counts.iter().filter_map(|count| gazetteer.region_of.get(&count.subregion)).collect();
    (gazetteer.region_of.iter())
        .filter(|(name, region)| visited.contains(region) && gazetteer.includes(only, name))
        .map(|(name, region)| Effort::new(region, name, year, 0.0, 0.0, 0.0))
        .collect()
}

/// The sites of a survey's subregions that were counted before it, and have no row in it, not even
/// a blank one. Each comes as its latest count, with a position if any has one.
fn unlisted<'a>(survey: &Survey, table: &'a CountTable) -> Vec<&'a Count> {
    let days = survey.first_day()..=survey.last_day();
    let subregions: HashSet<_> = survey.used_counts().map(|count| &count.subregion).collect();
    let blank = table.no_visits.iter().filter(|row| days.contains(&row.date));
    let blank = blank.map(|row| (&*row.subregion, &*row.site));
    let listed: HashSet<_> = survey.used_counts().map(key).chain(blank).collect();
    let mut latest: HashMap<Key, &Count> = HashMap::new();
    for count in table.counts.iter().filter(|count| count.date < *days.start()) {
        if subregions.contains(&count.subregion) && !listed.contains(&key(count)) {
            let rank = |count: &Count| (count.position.is_some(), count.date);
            let kept = latest.entry(key(count)).or_insert(count);
            *kept = if rank(count) > rank(kept) { count } else { kept };
        }
    }
    let mut sites: Vec<_> = latest.into_values().collect();
    sites.sort_by_key(|count| key(count));
    sites
}

/// Settles what it means that a known site has no row. With GPS tracks, one in view was empty.
pub fn settle_unlisted(
    survey: &mut Survey,
    table: &CountTable,
    tracks: Option<(&[Vec<Coord>], f64)>,
    by_history: bool,
    notes: &mut Notes,
) {
    if !by_history && tracks.is_none() {
        return;
    }
    let sites = unlisted(survey, table);
    survey.absent_means_missed = sites.is_empty();
    let mut empty = Vec::new();
    if let Some((lines, swath_m)) = tracks {
        let (placed, points): (Vec<&Count>, Vec<_>) =
            sites.iter().filter_map(|site| Some((*site, Coord::from(site.position?)))).unzip();
        survey.absent_means_missed = placed.len() == sites.len();
        let seen = placed.into_iter().zip(in_view(&points, lines, swath_m));
        empty.extend(seen.filter(|(_, seen)| *seen).map(|(site, _)| site));
    }
    if by_history && !empty.is_empty() {
        let names = list(empty.iter().map(|site| &site.site));
        note!(notes, taken_as_empty, sites = empty.len(), names);
    }
    survey.seen_empty =
        empty.iter().map(|site| (site.subregion.clone(), site.site.clone())).collect();
    if by_history {
        let seen_empty: HashSet<_> = empty.into_iter().map(key).collect();
        let missed = sites.into_iter().filter(|site| !seen_empty.contains(&key(site)));
        warn_of_new_names(survey, missed, notes);
    }
}

/// A position to about a metre.
fn spot(count: &Count) -> Option<(i64, i64)> {
    let rounded = |degrees: f64| (degrees * 1e5).round() as i64;
    count.position.map(|(x, y)| (rounded(x.rem_euclid(360.0)), rounded(y)))
}

/// A site under a new name would be counted once as seen, and again from its history.
fn warn_of_new_names<'a>(
    survey: &Survey,
    missed: impl Iterator<Item = &'a Count>,
    notes: &mut Notes,
) {
    let visited: HashMap<_, _> =
        survey.used_counts().filter_map(|count| Some((spot(count)?, &count.site))).collect();
    let twins =
        missed.filter_map(|old| Some(format!("{} = {}", old.site, visited.get(&spot(old)?)?)));
    warn_of(twins, notes, |names| say!(missed_twins, names));
}

/// One rock under two names would have its counts added, not averaged.
pub fn warn_of_twins<'a>(surveys: impl Iterator<Item = &'a Survey>, notes: &mut Notes) {
    let mut twins = BTreeSet::new();
    for survey in surveys {
        let mut at_spot: BTreeMap<_, BTreeSet<Key>> = BTreeMap::new();
        for count in survey.used_counts().filter(|count| count.animals > 0.0) {
            if let Some(spot) = spot(count) {
                at_spot.entry(spot).or_default().insert(key(count));
            }
        }
        let names = |sites: BTreeSet<Key>| {
            sites.iter().map(|(_, site)| *site).collect::<Vec<_>>().join(" = ")
        };
        twins.extend(at_spot.into_values().filter(|sites| sites.len() > 1).map(names));
    }
    warn_of(twins, notes, |names| say!(counted_twins, names));
}

/// Either the label or the position may be the slip, so the site is not moved.
pub fn warn_of_strays<'a>(
    counts: impl Iterator<Item = &'a Count>,
    coast: &Coast,
    notes: &mut Notes,
) {
    let drawn: HashSet<_> = coast.areas().all().iter().map(|area| &area.subregion).collect();
    let mut seen = HashSet::new();
    let is_stray = |count: &&'a Count| {
        let outside = |at: (f64, f64)| !coast.areas().is_near(&count.subregion, at.into(), STRAY_M);
        drawn.contains(&count.subregion)
            && seen.insert((key(count), spot(count)))
            && count.position.is_some_and(outside)
    };
    let name = |count: &Count| format!("{} ({})", count.site, count.subregion);
    let strays: BTreeSet<_> = counts.filter(is_stray).map(name).collect();
    warn_of(strays, notes, |sites| say!(stray_counted_sites, sites));
}
