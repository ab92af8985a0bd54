//! Surveys whose abundances came ready-made.

use littoral_messages::{Notes, Result, ensure, note};
use littoral_tables::keys::Years;

use super::keys::SurveyKeys;
use super::scope::Gazetteer;
use crate::{GivenAbundance, Haulout};

pub struct Given {
    pub years: Years,
    pub rows: Vec<GivenAbundance>,
    pub haulout: Option<Haulout>,
    pub study: Option<String>,
}

/// Refuses the keys that mean nothing beside `abundance`.
pub fn check_keys(keys: &SurveyKeys) -> Result<()> {
    let for_effort =
        keys.tracks.is_some() || keys.effort.is_some() || keys.reconstruct || keys.has_route_keys();
    let for_counts = keys.complete_repeats.is_some()
        || !keys.leave_out.is_empty()
        || !keys.kind.is_empty()
        || !keys.assigned_seals_per_km.is_empty();
    ensure!(!for_effort && !for_counts, abundance_with_count_keys)
}

/// The surveys that one section takes from the `rows` of its table.
pub fn surveys(
    keys: &SurveyKeys,
    mut rows: Vec<GivenAbundance>,
    haulout: Option<Haulout>,
    only: &[&[String]],
    gazetteer: &Gazetteer,
    notes: &mut Notes,
) -> Result<Vec<Given>> {
    let read = rows.len();
    rows.retain(|row| {
        keys.period.years.range().contains(&row.year) && gazetteer.includes(only, &row.region)
    });
    ensure!(!rows.is_empty(), no_abundance_in_period)?;
    if rows.len() < read {
        let used = rows.len();
        notes.about(keys.period.subject(), |notes| note!(notes, rows_used, used, read));
    }
    rows.sort_by_key(|row| row.year);
    let cycles = rows.chunk_by(|a, b| !keys.each_year || a.year == b.year);
    let survey = |rows: &[GivenAbundance]| {
        let years = if keys.each_year { Years::single(rows[0].year) } else { keys.period.years };
        Given { years, rows: rows.to_vec(), haulout, study: keys.study() }
    };
    Ok(cycles.map(survey).collect())
}
