//! Surveys whose abundances came ready-made.

use littoral_messages::{Error, Notes, Result};
use littoral_surveys::{GivenAbundance, Haulout, read_abundance};

use super::keys::{PathOr, Years};
use super::scope::Gazetteer;
use super::{Project, file};
use crate::job::Job;

pub struct Given {
    pub years: Years,
    pub rows: Vec<GivenAbundance>,
    pub haulout: Option<Haulout>,
    pub study: Option<String>,
}

impl Project {
    pub(super) fn abundance_table(
        &self,
        keys: &file::Survey,
        job: &mut Job,
    ) -> Result<Vec<GivenAbundance>> {
        let for_counts = keys.tracks.is_some()
            || keys.effort.is_some()
            || keys.reconstruct
            || keys.has_route_keys();
        let for_subregions = !(keys.leave_out.is_empty()
            && keys.kind.is_empty()
            && keys.assigned_seals_per_km.is_empty());
        match &keys.abundance {
            Some(PathOr(table))
                if !for_counts && !for_subregions && keys.complete_repeats.is_none() =>
            {
                read_abundance(
                    job.reads(&self.resolve(&table.file)),
                    &table.columns.clone().into(),
                    &mut job.notes,
                )
            }
            _ => Err(self.at_survey(keys)(Error::new(
                "has `abundance`, and also keys for counts or effort",
                "keep only `years`, `each_year`, `only` and `haulout` beside it",
            ))),
        }
    }

    pub(super) fn given(
        &self,
        keys: &file::Survey,
        mut rows: Vec<GivenAbundance>,
        haulout: Option<Haulout>,
        gazetteer: &Gazetteer,
        notes: &mut Notes,
    ) -> Result<Vec<Given>> {
        let (only, read) = (self.only(keys, gazetteer)?, rows.len());
        rows.retain(|row| {
            keys.period.years.range().contains(&row.year) && gazetteer.includes(&only, &row.region)
        });
        if rows.is_empty() {
            return Err(Error::new(
                "its table has no abundance in its years",
                "check `years` and `only`",
            ));
        }
        if rows.len() < read {
            notes.note(format!(
                "survey {}: it uses {} of the {read} rows of its table",
                keys.period,
                rows.len()
            ));
        }
        rows.sort_by_key(|row| row.year);
        let cycles = rows.chunk_by(|a, b| !keys.each_year || a.year == b.year);
        Ok(cycles
            .map(|rows| Given {
                years: if keys.each_year { Years::single(rows[0].year) } else { keys.period.years },
                rows: rows.to_vec(),
                haulout,
                study: keys.study(),
            })
            .collect())
    }
}
