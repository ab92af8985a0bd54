//! From a project's `[[survey]]` sections to surveys that are ready to estimate.

use std::collections::BTreeSet;

use littoral_gis::Coast;
use littoral_messages::{Error, Notes, Result, counted};
use littoral_surveys::{
    Count, Effort, GivenAbundance, Haulout, Survey, read_abundance, read_counts,
};

use super::flights::Flights;
use super::haulout::Tagging;
use super::keys::{PathOr, Years};
use super::scope::{Gazetteer, check_names};
use super::{Project, file};
use crate::job::Job;

/// A survey that was counted, with where it flew.
pub struct Fieldwork {
    pub survey: Survey,
    pub flights: Flights,
}

/// A survey whose abundances came ready-made.
pub struct Given {
    pub years: Years,
    pub rows: Vec<GivenAbundance>,
    pub haulout: Option<Haulout>,
}

/// All of a project's surveys, each kind in order of time.
#[derive(Default)]
pub struct Surveys {
    pub coast: Option<Coast>,
    pub fieldwork: Vec<Fieldwork>,
    pub given: Vec<Given>,
    pub tagging: Vec<Tagging>,
}

impl Project {
    pub(super) fn surveys(&self, job: &mut Job) -> Result<Surveys> {
        if self.file.survey.is_empty() {
            return Err(
                Error::new("has no survey", "add a [[survey]]").at(self.document.path.display())
            );
        }
        let (ready_made, to_count): (Vec<_>, Vec<_>) =
            self.file.survey.iter().partition(|keys| keys.abundance.is_some());
        let counts = if to_count.is_empty() { Vec::new() } else { self.counts(job)? };
        let mut surveys = Surveys { coast: self.coast(job)?, ..Surveys::default() };
        let flown = to_count
            .into_iter()
            .map(|keys| Ok((keys, self.flights(keys, surveys.coast.as_ref(), job)?)));
        let flown = flown.collect::<Result<Vec<_>>>()?;
        let tables = ready_made
            .into_iter()
            .map(|keys| Ok((keys, self.abundance_table(keys, job)?)))
            .collect::<Result<Vec<_>>>()?;

        let mut gazetteer = Gazetteer { complete: surveys.coast.is_some(), ..Gazetteer::default() };
        let given = tables.iter().flat_map(|(_, rows)| rows).map(|row| &row.region);
        gazetteer.undivided.extend(given.cloned());
        let drawn = surveys
            .coast
            .iter()
            .flat_map(|coast| coast.areas().all())
            .map(|area| (&area.subregion, &area.region));
        let listed = flown
            .iter()
            .flat_map(|(_, flights)| &flights.effort)
            .map(|e| (&e.subregion, &e.region));
        gazetteer.region_of.extend(
            drawn.chain(listed).map(|(subregion, region)| (subregion.clone(), region.clone())),
        );
        let regions = gazetteer.region_of.values().chain(&gazetteer.undivided).map(String::as_str);
        check_names("[regions]", self.file.regions.keys(), regions)
            .map_err(|error| error.at(self.document.path.display()))?;

        for (keys, rows) in tables {
            let locate = self.at_survey(keys);
            let haulout = keys
                .haulout
                .as_ref()
                .map(|keys| self.haulout(Some(keys), &mut surveys.tagging, job))
                .transpose()
                .map_err(&locate)?;
            surveys.given.extend(
                self.given(keys, rows, haulout, &gazetteer, &mut job.notes).map_err(locate)?,
            );
        }
        let land = self.land(job)?;
        let all_counts = &counts;
        for (keys, flights) in flown {
            let haulout = self
                .haulout(keys.haulout.as_ref(), &mut surveys.tagging, job)
                .map_err(self.at_survey(keys))?;
            let only = self.only(keys, &gazetteer).map_err(self.at_survey(keys))?;
            gazetteer.warn_of_part_regions(&only, &mut job.notes);
            let in_years =
                counts.iter().filter(|count| keys.years.range().contains(&count.date.year()));
            let mut notes = Notes::default();
            let own_counts = gazetteer.select(&only, in_years, &mut notes);
            job.notes.append_about(&format!("survey {}", keys.years), notes);

            for cycle in cycles(keys, &own_counts, &flights).map_err(self.at_survey(keys))? {
                let counts: Vec<_> = own_counts
                    .iter()
                    .filter(|count| cycle.years.range().contains(&count.date.year()))
                    .cloned()
                    .collect();
                let mut flights = flights.clone();
                if let Some(ground) =
                    surveys.coast.as_ref().zip(land.as_ref()).filter(|_| keys.reconstruct)
                {
                    self.rebuild(&cycle, &counts, all_counts, ground, &mut flights, job)?;
                }
                let effort = flights.effort.iter().filter(|row| {
                    cycle.years.range().contains(&row.year)
                        && gazetteer.includes(&only, &row.subregion)
                });
                let survey = survey(&cycle, counts, effort.cloned().collect(), haulout)
                    .map_err(self.at_survey(&cycle))?;
                surveys.fieldwork.push(Fieldwork { survey, flights });
            }
            let names = gazetteer
                .region_of
                .keys()
                .chain(counts.iter().map(|count| &count.subregion))
                .map(String::as_str);
            check_names("leave_out", &keys.leave_out, names).map_err(self.at_survey(keys))?;
        }
        super::rebuild::set_coverage_errors(&mut surveys.fieldwork, &mut job.notes);
        let surveyed = |count: &&Count| {
            surveys.fieldwork.iter().any(|work| work.survey.years.contains(&count.date.year()))
        };
        let outside = counts.len() - counts.iter().filter(surveyed).count();
        if outside > 0 {
            job.notes.note(format!(
                "{} outside every survey's years left out",
                counted(outside, "count", "counts")
            ));
        }
        surveys.fieldwork.sort_by_key(|work| *work.survey.years.end());
        surveys.given.sort_by_key(|given| given.years.last);
        Ok(surveys)
    }

    fn at_survey(&self, keys: &file::Survey) -> impl Fn(Error) -> Error {
        let years = keys.years;
        move |error| error.at(format!("survey {years}")).at(self.document.path.display())
    }

    fn counts(&self, job: &mut Job) -> Result<Vec<Count>> {
        let Some(keys) = &self.file.counts else {
            return Err(Error::new("has no [counts] section", "add one, with its `file`")
                .at(self.document.path.display()));
        };
        let order =
            keys.date_order.as_deref().map(str::parse).transpose().map_err(self.at("[counts]"))?;
        read_counts(
            job.reads(&self.resolve(&keys.file)),
            &keys.columns.clone().into(),
            order,
            &mut job.notes,
        )
    }

    fn only<'a>(
        &'a self,
        keys: &'a file::Survey,
        gazetteer: &Gazetteer,
    ) -> Result<Vec<&'a [String]>> {
        let lists =
            [&self.file.geography.only, &keys.only].into_iter().filter_map(Option::as_deref);
        lists.map(|names| gazetteer.check_only(names).map(|()| names)).collect()
    }

    fn abundance_table(&self, keys: &file::Survey, job: &mut Job) -> Result<Vec<GivenAbundance>> {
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

    fn given(
        &self,
        keys: &file::Survey,
        mut rows: Vec<GivenAbundance>,
        haulout: Option<Haulout>,
        gazetteer: &Gazetteer,
        notes: &mut Notes,
    ) -> Result<Vec<Given>> {
        let (only, read) = (self.only(keys, gazetteer)?, rows.len());
        rows.retain(|row| {
            keys.years.range().contains(&row.year) && gazetteer.includes(&only, &row.region)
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
                keys.years,
                rows.len()
            ));
        }
        rows.sort_by_key(|row| row.year);
        let cycles = rows.chunk_by(|a, b| !keys.each_year || a.year == b.year);
        Ok(cycles
            .map(|rows| Given {
                years: if keys.each_year { Years::single(rows[0].year) } else { keys.years },
                rows: rows.to_vec(),
                haulout,
            })
            .collect())
    }
}

/// The survey itself, or with `each_year`, one for every year of its effort table or its counts.
fn cycles(keys: &file::Survey, counts: &[Count], flights: &Flights) -> Result<Vec<file::Survey>> {
    if !keys.each_year {
        return Ok(vec![keys.clone()]);
    }
    if keys.tracks.is_some() {
        return Err(Error::new(
            "has both `each_year` and `tracks`",
            "give each year a [[survey]], or make an effort table with `littoral coverage`",
        ));
    }
    let counted = counts.iter().map(|count| count.date.year()).filter(|_| keys.reconstruct);
    let years: BTreeSet<_> = flights
        .effort
        .iter()
        .map(|row| row.year)
        .chain(counted)
        .filter(|year| keys.years.range().contains(year))
        .collect();
    if years.is_empty() {
        return Err(Error::new("there is no effort in its years", "check `years`"));
    }
    Ok(years
        .into_iter()
        .map(|year| file::Survey { years: Years::single(year), ..keys.clone() })
        .collect())
}

fn survey(
    keys: &file::Survey,
    counts: Vec<Count>,
    mut effort: Vec<Effort>,
    haulout: Haulout,
) -> Result<Survey> {
    let flown_in = effort.iter().map(|row| row.subregion.as_str());
    check_names("kind", keys.kind.keys(), flown_in.clone())?;
    check_names("assigned_seals_per_km", keys.assigned_seals_per_km.keys(), flown_in)?;
    for row in &mut effort {
        row.kind = keys.kind.get(&row.subregion).map_or(Ok(row.kind), |kind| kind.parse())?;
        row.assigned_per_km =
            keys.assigned_seals_per_km.get(&row.subregion).copied().or(row.assigned_per_km);
        if let Some(density) =
            row.assigned_per_km.filter(|density| !(density.is_finite() && *density >= 0.0))
        {
            return Err(Error::new(
                format!("`{}` is assigned a density of {density}", row.subregion),
                "give zero or more",
            ));
        }
    }
    let mut survey = Survey::new(keys.years.range(), counts, effort, haulout);
    survey.complete_repeats = keys.complete_repeats.map_or(1, Into::into);
    survey.leave_out.clone_from(&keys.leave_out);
    Ok(survey)
}
