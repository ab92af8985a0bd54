//! Dividing a `[[survey]]` section into surveys, and keeping surveys apart in time.

use std::collections::{BTreeSet, HashSet};

use littoral_messages::{Error, Notes, Result, listed};
use littoral_surveys::{Count, Survey};

use super::file;
use super::flights::{EffortSource, Flights};

/// The survey itself, or with `each_year`, one for every year of its effort table or its counts.
pub fn cycles(
    keys: &file::Survey,
    counts: &[Count],
    flights: &Flights,
    notes: &mut Notes,
) -> Result<Vec<file::Survey>> {
    if !keys.each_year {
        return Ok(vec![keys.clone()]);
    }
    if keys.tracks.is_some() {
        return Err(Error::new(
            "has both `each_year` and `tracks`",
            "give each year a [[survey]], or make an effort table with `littoral coverage`",
        ));
    }
    let counted: BTreeSet<_> = counts.iter().map(|count| keys.period.year_of(count.date)).collect();
    let mut years: BTreeSet<_> = match flights.source {
        EffortSource::Table => {
            let listed = flights.effort.iter().map(|row| row.year);
            listed.filter(|year| keys.period.years.range().contains(year)).collect()
        }
        _ => counted.clone(),
    };
    if years.is_empty() {
        return Err(Error::new("there is no effort in its years", "check `years`"));
    }
    let was_flown = |year: i16| {
        let mut used = flights.effort.iter().filter(|row| !keys.leave_out.contains(&row.subregion));
        used.any(|row| row.year == year && row.covered_km > 0.0)
    };
    let uncounted: Vec<_> =
        years.difference(&counted).copied().filter(|year| was_flown(*year)).collect();
    if !uncounted.is_empty() && uncounted.len() < years.len() {
        years.retain(|year| !uncounted.contains(year));
        notes.warn(format!(
            "these years have effort but no counts at all, and were left out; if no animal was seen, add counts of 0: {}",
            listed(uncounted)
        ));
    }
    if !counted.is_subset(&years) && keys.season_starts.is_some() {
        notes.warn(format!(
            "these seasons have counts but no effort, and were left out; a season takes the year of its last day: {}",
            listed(counted.difference(&years))
        ));
    }
    Ok(years
        .into_iter()
        .map(|year| file::Survey { period: keys.period.of_year(year), ..keys.clone() })
        .collect())
}

/// A year alone cannot say which side of a season's first day a count is on.
pub fn refuse_undated(keys: &file::Survey, counts: &[Count]) -> Result<()> {
    let is_doubtful = |count: &&Count| {
        count.year_only && keys.period.calendar_years().contains(&count.date.year())
    };
    match counts.iter().find(is_doubtful).filter(|_| keys.period.dates.is_some()) {
        None => Ok(()),
        Some(count) => Err(Error::new(
            "gives only a year, so it cannot be placed in a season",
            "give its date, or use `years` with no `dates` or `season_starts`",
        )
        .at(&count.place)),
    }
}

/// Refuses two surveys of one subregion at one time, and warns of one season cut into two surveys.
/// They must be in order of time.
pub fn check_apart(surveys: &[&Survey], notes: &mut Notes) -> Result<()> {
    const SAME_SEASON_DAYS: i32 = 60;
    let mut cut = BTreeSet::new();
    for (index, later) in surveys.iter().enumerate() {
        for earlier in &surveys[..index] {
            let gap_days = (later.first_day() - earlier.last_day()).get_days();
            if gap_days <= 0 {
                refuse_overlap(earlier, later)?;
            } else if gap_days == 1 && earlier.dates.is_none() && later.dates.is_none() {
                let near = |count: &&Count| {
                    !count.year_only
                        && (count.date - later.first_day()).get_days().abs() <= SAME_SEASON_DAYS
                };
                let before: HashSet<_> =
                    earlier.used_counts().filter(near).map(|c| &c.subregion).collect();
                if later.used_counts().filter(near).any(|count| before.contains(&count.subregion)) {
                    cut.insert(later.first_day().year());
                }
            }
        }
    }
    if !cut.is_empty() {
        notes.warn(format!(
            "counts just before and after New Year are in different surveys. If they are one season, \
             give `dates` or `season_starts`. Check the start of: {}",
            listed(cut)
        ));
    }
    Ok(())
}

/// Whole years may overlap so long as no count is in both surveys.
fn refuse_overlap(earlier: &Survey, later: &Survey) -> Result<()> {
    let first = earlier.first_day().max(later.first_day());
    let last = earlier.last_day().min(later.last_day());
    let are_seasons = earlier.dates.is_some() || later.dates.is_some();
    let at_stake = |count: &&Count| are_seasons || (first..=last).contains(&count.date);
    let subregions: HashSet<_> =
        earlier.used_counts().filter(at_stake).map(|c| &c.subregion).collect();
    match later.used_counts().filter(at_stake).find(|count| subregions.contains(&count.subregion)) {
        None => Ok(()),
        Some(count) => Err(Error::new(
            format!(
                "surveys {} and {} overlap in `{}`, from {first} to {last}, so two surveys both estimate it from the same days",
                earlier.label(),
                later.label(),
                count.subregion
            ),
            "keep them apart with `years`, `dates` or `only`",
        )),
    }
}
