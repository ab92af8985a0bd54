//! A project carried from its files to abundance and advice.

use std::collections::BTreeSet;

use littoral_gis::{Coast, ShoreLine};
use littoral_messages::{Error, Notes, Result, counted};
use littoral_surveys::{
    Count, Effort, Haulout, Method, SubregionEstimate, Survey, SurveyEstimate, estimate,
    read_counts,
};

use super::advice::Advice;
use super::flights::Flights;
use super::geography::save_shore;
use super::keys::Years;
use super::routes::{Validation, save_routes};
use super::scope::{Gazetteer, check_names};
use super::{Project, file};
use crate::job::Job;
use crate::sheets;

/// A survey that was counted, with where it flew.
pub struct Fieldwork {
    pub survey: Survey,
    pub flights: Flights,
}

pub struct Assessment<'a> {
    pub project: &'a Project,
    pub method: Method,
    pub coast: Option<Coast>,
    pub fieldwork: Vec<Fieldwork>,
    /// In order of time.
    pub results: Vec<SurveyEstimate>,
    pub advice: Advice,
}

impl<'a> Assessment<'a> {
    pub fn new(project: &'a Project, job: &mut Job) -> Result<Self> {
        if project.file.survey.is_empty() {
            return Err(Error::new("has no survey", "add a [[survey]]").at(project.path.display()));
        }
        let method = project.method()?;
        let counts = project.counts(job)?;
        let coast = project.coast(job)?;
        let mut keys = project.cycles(&counts)?;
        keys.sort_by_key(|survey| (survey.years.last, survey.years.first));
        let flights = keys
            .iter()
            .map(|keys| project.flights(keys, coast.as_ref(), job))
            .collect::<Result<Vec<_>>>()?;

        let mut gazetteer = Gazetteer { complete: coast.is_some(), ..Gazetteer::default() };
        let drawn = coast
            .iter()
            .flat_map(|coast| coast.areas().all())
            .map(|area| (&area.subregion, &area.region));
        let listed =
            flights.iter().flat_map(|flights| &flights.effort).map(|e| (&e.subregion, &e.region));
        gazetteer.region_of.extend(
            drawn.chain(listed).map(|(subregion, region)| (subregion.clone(), region.clone())),
        );
        let regions = gazetteer.region_of.values().map(String::as_str);
        check_names("[regions]", project.file.regions.keys(), regions)
            .map_err(|e| e.at(project.path.display()))?;

        let (land, mut fieldwork) = (project.land(job)?, Vec::new());
        for (keys, mut flights) in keys.iter().zip(flights) {
            let (section, mut notes) = (format!("survey {}", keys.years), Notes::default());
            let in_years =
                counts.iter().filter(|count| keys.years.range().contains(&count.date.year()));
            let own_counts = gazetteer.select(&project.only(keys), in_years, &mut notes);
            if let Some(ground) = coast.as_ref().zip(land.as_ref()).filter(|_| keys.reconstruct) {
                project.rebuild(keys, &own_counts, ground, &mut flights, job)?;
            }
            let survey = project.survey(keys, own_counts, &flights.effort, &gazetteer, &mut notes);
            job.notes.append_about(&section, notes);
            fieldwork.push(Fieldwork { survey: survey.map_err(project.at(&section))?, flights });
        }
        if method.pups.is_none() {
            job.notes.note("the project has no [pups] section, so no unborn pups were added");
        }
        let surveys: Vec<_> = fieldwork.iter().map(|work| work.survey.clone()).collect();
        let results = estimate(&surveys, &method, &mut job.notes)?;
        let advice = Advice::new(project, &results, &mut job.notes)?;
        Ok(Self { project, method, coast, fieldwork, results, advice })
    }

    /// The subregions behind each region's latest estimate.
    pub fn latest_subregions(&self) -> Vec<&SubregionEstimate> {
        let parts = self.advice.regions.iter().flat_map(|latest| {
            let survey =
                self.results.iter().rfind(|survey| survey.regions.contains(&latest.estimate));
            survey
                .into_iter()
                .flat_map(|survey| &survey.subregions)
                .filter(|part| part.effort.region == latest.estimate.name)
        });
        parts.collect()
    }

    /// The shore of a survey's own subregions by status, if its effort was measured on the coast.
    pub fn shore(&self, work: &Fieldwork) -> Result<Vec<ShoreLine<'_>>> {
        let Some(coast) = self.coast.as_ref().filter(|_| !work.flights.lines.is_empty()) else {
            return Ok(Vec::new());
        };
        let mut lines = coast
            .coverage(work.flights.lines.iter().map(Vec::as_slice), self.project.swath_m())?
            .lines();
        lines.retain(|line| {
            work.survey.effort.iter().any(|effort| effort.subregion == line.area.subregion)
        });
        Ok(lines)
    }

    pub fn validation(&self) -> Validation {
        Validation(
            self.fieldwork.iter().flat_map(|work| work.flights.validation.0.clone()).collect(),
        )
    }

    /// Queues every table and map layer for `--out`.
    pub fn save(&self, job: &mut Job) -> Result<()> {
        if !job.saves() {
            return Ok(());
        }
        job.save_table("abundance", &sheets::abundance(self)?);
        job.save_table("subregions", &sheets::subregions(self)?);
        job.save_table("corrections", &sheets::corrections(self));
        job.save_table("pbr", &sheets::advice(self));
        job.save_table(
            "coverage",
            &sheets::coverage(self.fieldwork.iter().flat_map(|work| &work.survey.effort)),
        );
        let tracks: Vec<_> = self.fieldwork.iter().flat_map(|work| &work.flights.tracks).collect();
        if !tracks.is_empty() {
            job.save_table("tracks", &sheets::tracks(tracks));
        }
        let mut shore = Vec::new();
        for work in self.fieldwork.iter().filter(|work| !work.flights.lines.is_empty()) {
            shore.push((
                work.survey.effort.first().map_or(*work.survey.years.end(), |e| e.year),
                self.shore(work)?,
            ));
        }
        if !shore.is_empty() {
            save_shore(shore.iter().map(|(year, lines)| (*year, &lines[..])), job)?;
        }
        let routes: Vec<_> = self.fieldwork.iter().flat_map(|work| &work.flights.routes).collect();
        if !routes.is_empty() {
            save_routes(&routes, job)?;
        }
        if !self.validation().0.is_empty() {
            self.validation().save(job);
        }
        Ok(())
    }
}

impl Project {
    fn counts(&self, job: &mut Job) -> Result<Vec<Count>> {
        let Some(keys) = &self.file.counts else {
            return Err(Error::new("has no [counts] section", "add one, with its `file`")
                .at(self.path.display()));
        };
        let order =
            keys.date_order.as_deref().map(str::parse).transpose().map_err(self.at("[counts]"))?;
        let path = self.resolve(&keys.file);
        let counts =
            read_counts(job.reads(&path), &keys.columns.clone().into(), order, &mut job.notes)?;
        let surveyed = |count: &&Count| {
            self.file.survey.iter().any(|s| s.years.range().contains(&count.date.year()))
        };
        let outside = counts.len() - counts.iter().filter(surveyed).count();
        if outside > 0 {
            job.notes.note(format!(
                "{} outside every survey's years left out",
                counted(outside, "count", "counts")
            ));
        }
        Ok(counts)
    }

    /// The surveys, with each that has `each_year` replaced by one for every year that it has counts in.
    fn cycles(&self, counts: &[Count]) -> Result<Vec<file::Survey>> {
        let mut cycles = Vec::new();
        for keys in &self.file.survey {
            if !keys.each_year {
                cycles.push(keys.clone());
                continue;
            }
            let years: BTreeSet<_> = counts
                .iter()
                .map(|count| count.date.year())
                .filter(|year| keys.years.range().contains(year))
                .collect();
            if years.is_empty() {
                return Err(self.at(&format!("survey {}", keys.years))(Error::new(
                    "there are no counts in its years",
                    "check `years`",
                )));
            }
            cycles.extend(years.into_iter().map(|year| file::Survey {
                years: Years { first: year, last: year },
                ..keys.clone()
            }));
        }
        Ok(cycles)
    }

    fn only<'a>(&'a self, keys: &'a file::Survey) -> Vec<&'a [String]> {
        [&self.file.geography.only, &keys.only].into_iter().filter_map(Option::as_deref).collect()
    }

    fn survey(
        &self,
        keys: &file::Survey,
        counts: Vec<Count>,
        effort: &[Effort],
        gazetteer: &Gazetteer,
        notes: &mut Notes,
    ) -> Result<Survey> {
        let only = self.only(keys);
        only.iter().try_for_each(|names| gazetteer.check_only(names))?;
        gazetteer.warn_of_part_regions(&only, notes);
        let counted_in = counts.iter().map(|count| count.subregion.as_str());
        check_names(
            "leave_out",
            &keys.leave_out,
            gazetteer.region_of.keys().map(String::as_str).chain(counted_in),
        )?;

        let years = keys.years.range();
        let mut effort = effort.to_vec();
        effort.retain(|row| years.contains(&row.year) && gazetteer.includes(&only, &row.subregion));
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

        let haulout =
            keys.haulout.as_ref().ok_or_else(|| Error::new("has no `haulout`", HAULOUT_FORMS))?;
        let mut survey = Survey::new(years, counts, effort, haulout.numbers()?);
        survey.complete_repeats = keys.complete_repeats.map_or(1, Into::into);
        survey.leave_out = keys.leave_out.clone();
        Ok(survey)
    }
}

const HAULOUT_FORMS: &str = "give `p`, `se` and `rho`; or `factor` and `cv`; or `p` and `cv`";

impl file::Haulout {
    fn numbers(&self) -> Result<Haulout> {
        let mut haulout = match (self.p, self.se, self.rho, self.factor, self.cv) {
            (Some(p), Some(se), Some(rho), None, None) => Haulout::proportion(p, se, rho)?,
            (None, None, None, Some(factor), Some(cv)) => Haulout::factor(factor, cv)?,
            (Some(p), None, None, None, Some(cv)) => {
                Haulout::factor(1.0 / Haulout::proportion(p, 0.0, 0.0)?.p, cv)?
            }
            _ => {
                return Err(Error::new(
                    "`haulout` is incomplete, or mixes two forms",
                    HAULOUT_FORMS,
                ));
            }
        };
        haulout.shared = self.error == file::HauloutError::Shared;
        Ok(haulout)
    }
}
