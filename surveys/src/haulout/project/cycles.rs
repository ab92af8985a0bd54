//! Dividing a `[[survey]]` section into surveys, and keeping surveys apart in time.

use std::collections::{BTreeSet, HashSet};

use littoral_messages::{Notes, Result, ensure, error, list, say, warn};

use super::flights::{EffortSource, Flights};
use super::keys::SurveyKeys;
use crate::warnings::warn_of;
use crate::{Count, Survey};

/// The survey itself, or with `each_year`, one for every year of its effort table or its counts.
pub fn cycles(
    keys: &SurveyKeys,
    counts: &[Count],
    flights: &Flights,
    notes: &mut Notes,
) -> Result<Vec<SurveyKeys>> {
    if !keys.each_year {
        return Ok(vec![keys.clone()]);
    }
    ensure!(keys.tracks.is_none(), each_year_with_tracks)?;
    let counted: BTreeSet<_> = counts.iter().map(|count| keys.period.year_of(count.date)).collect();
    let mut years: BTreeSet<_> = match flights.source {
        EffortSource::Table => {
            let listed = flights.effort.iter().map(|row| row.year);
            listed.filter(|year| keys.period.years.range().contains(year)).collect()
        }
        _ => counted.clone(),
    };
    ensure!(!years.is_empty(), no_year_has_effort)?;
    let was_flown = |year: i16| {
        let mut used = flights.effort.iter().filter(|row| !keys.leave_out.contains(&row.subregion));
        used.any(|row| row.year == year && row.covered_km > 0.0)
    };
    let uncounted: Vec<_> =
        years.difference(&counted).copied().filter(|year| was_flown(*year)).collect();
    if !uncounted.is_empty() && uncounted.len() < years.len() {
        years.retain(|year| !uncounted.contains(year));
        warn!(notes, years_without_counts, years = list(uncounted));
    }
    if !counted.is_subset(&years) && keys.season_starts.is_some() {
        warn!(notes, seasons_without_effort, years = list(counted.difference(&years)));
    }
    let of_year = |year| SurveyKeys { period: keys.period.of_year(year), ..keys.clone() };
    Ok(years.into_iter().map(of_year).collect())
}

/// A year alone cannot say which side of a season's first day a count is on.
pub fn refuse_undated(keys: &SurveyKeys, counts: &[Count]) -> Result<()> {
    let is_doubtful = |count: &&Count| {
        count.year_only && keys.period.calendar_years().contains(&count.date.year())
    };
    let doubtful = counts.iter().find(is_doubtful).filter(|_| keys.period.dates.is_some());
    doubtful.map_or(Ok(()), |count| Err(error!(year_only_in_season).at(&count.place)))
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
                let days_off = |count: &Count| (count.date - later.first_day()).get_days().abs();
                let near = |count: &&Count| !count.year_only && days_off(count) <= SAME_SEASON_DAYS;
                let before: HashSet<_> =
                    earlier.used_counts().filter(near).map(|c| &c.subregion).collect();
                if later.used_counts().filter(near).any(|count| before.contains(&count.subregion)) {
                    cut.insert(later.first_day().year());
                }
            }
        }
    }
    warn_of(cut, notes, |years| say!(season_cut_in_two, years));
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
    let mut in_later = later.used_counts().filter(at_stake).map(|count| &count.subregion);
    let Some(subregion) = in_later.find(|own| subregions.contains(own)) else { return Ok(()) };
    let first = first.to_string();
    let last = last.to_string();
    let earlier = earlier.label();
    Err(error!(surveys_overlap, earlier, later = later.label(), subregion, first, last))
}
