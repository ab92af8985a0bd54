//! A project carried from its files to abundance, trends and advice.

use std::collections::BTreeSet;

use littoral_gis::ShoreLine;
use littoral_messages::{Error, Notes, Progress, Result, listed};
use littoral_surveys::{Estimate, Method, SubregionEstimate, SurveyEstimate};

use super::Project;
use super::advice::Advice;
use super::file::Uncertainty;
use super::geography::save_shore;
use super::haulout::study_name;
use super::keys::PathOr;
use super::readers::Readers;
use super::routes::{Validation, save_routes};
use super::sensitivity::{Change, Variant};
use super::surveys::{Fieldwork, Surveys};
use super::trends::{Series, TrendKeys, TrendModel, Trends, series_of};
use crate::job::Job;
use crate::sheets;

pub struct Assessment<'a> {
    pub project: &'a Project,
    pub method: Method,
    pub surveys: Surveys,
    /// In order of time.
    pub results: Vec<SurveyEstimate>,
    pub variants: Vec<Variant>,
    pub trends: Option<Trends>,
    pub subregion_trends: Option<Trends>,
    pub readers: Option<Readers>,
    pub advice: Advice,
}

pub fn regions(results: &[SurveyEstimate]) -> impl Iterator<Item = &Estimate> {
    results.iter().flat_map(|survey| &survey.regions)
}

impl<'a> Assessment<'a> {
    pub fn new(project: &'a Project, job: &mut Job) -> Result<Self> {
        project.file.place_names().for_each(|name| _ = job.notes.spelling(name));
        let mut method = project.method()?;
        let mut surveys = project.surveys(job)?;
        method.other_counts = std::mem::take(&mut surveys.other_counts);
        if method.pups.is_none() && !surveys.fieldwork.is_empty() {
            job.notes.note("the project has no [pups] section, so no unborn pups were added");
        }
        let results = surveys.estimate(&mut method, Change::Nothing, &mut job.notes)?;
        remark_on_part_totals(&results, &mut job.notes);

        job.bar.begin("Fitting trends", 1);
        let (keys, in_trend) = (project.file.trend.as_ref(), project.at("[trend]"));
        let anchors = keys
            .map(|keys| keys.anchors(&project.document.data_dir, job))
            .transpose()?
            .unwrap_or_default();
        let uncertainty = project.file.uncertainty;
        let fit = |results: &[SurveyEstimate], uncertainty, notes: &mut Notes| {
            keys.map(|keys| keys.fit(&series_of(regions(results)), &anchors, uncertainty, notes))
                .transpose()
                .map_err(&in_trend)
        };
        let trends = fit(&results, uncertainty, &mut job.notes)?;
        let mut variants = Vec::new();
        for change in project.changes(&mut surveys, job)? {
            // The project's own run has already said what these would.
            let results = surveys.estimate(&mut method, change, &mut Notes::default())?;
            variants.push(Variant {
                change,
                // Only their curves are shown.
                trends: fit(&results, Uncertainty::Partial, &mut Notes::default())?,
                results,
            });
        }
        let by_subregion = keys.filter(|keys| keys.theta_logistic_subregions);
        let subregion_trends = by_subregion
            .map(|keys| fit_subregions(keys, &results, uncertainty, &mut job.notes))
            .transpose()
            .map_err(&in_trend)?;
        let readers = project.file.readers.as_ref().map(|PathOr(table)| {
            Readers::new(&project.resolve(&table.file), &table.columns.clone().into(), job)
        });
        let readers = readers.transpose()?;
        let advice = Advice::new(project, &results, trends.as_ref(), &mut job.notes)?;
        Ok(Self {
            project,
            method,
            surveys,
            results,
            variants,
            trends,
            subregion_trends,
            readers,
            advice,
        })
    }

    /// Each survey's regions, and then its total.
    pub fn estimates(&self) -> impl Iterator<Item = &Estimate> {
        self.results.iter().flat_map(|survey| survey.regions.iter().chain([&survey.total]))
    }

    /// Whether a survey's total holds every region of the project.
    pub fn is_whole(&self, survey: &SurveyEstimate) -> bool {
        is_whole(survey, &self.results)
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
        let Some(coast) = self.surveys.coast.as_ref().filter(|_| !work.flights.lines.is_empty())
        else {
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
            self.surveys
                .fieldwork
                .iter()
                .flat_map(|work| work.flights.validation.0.clone())
                .collect(),
        )
    }

    /// Queues every table and map layer for `--out`.
    pub fn save(&self, job: &mut Job) -> Result<()> {
        if !job.saves() {
            return Ok(());
        }
        job.save_table("abundance", &sheets::abundance(self)?);
        job.save_table("series", &sheets::series(self));
        job.save_table("pbr", &sheets::advice(self));
        job.save_table("error-budget", &sheets::error_budget(self.estimates()));
        if self.trends.is_some() {
            job.save_table(
                "trend-error-budget",
                &sheets::error_budget([&self.advice.stock.estimate]),
            );
        }
        if !self.variants.is_empty() {
            job.save_table("sensitivity", &sheets::sensitivity(self));
        }
        self.trends.iter().for_each(|trends| trends.save("trend", job));
        self.subregion_trends.iter().for_each(|trends| trends.save("subregion-trend", job));
        self.readers.iter().for_each(|readers| job.save_table("readers", &readers.sheet()));
        self.surveys
            .tagging
            .iter()
            .enumerate()
            .for_each(|(index, tagging)| tagging.save(&study_name(index), job));
        if self.surveys.fieldwork.is_empty() { Ok(()) } else { self.save_fieldwork(job) }
    }

    fn save_fieldwork(&self, job: &mut Job) -> Result<()> {
        let fieldwork = || self.surveys.fieldwork.iter();
        job.save_table("subregions", &sheets::subregions(self)?);
        job.save_table("corrections", &sheets::corrections(self));
        let on_shore = || fieldwork().filter(|work| !work.survey.by_sites);
        if on_shore().next().is_some() {
            job.save_table(
                "coverage",
                &sheets::coverage(on_shore().flat_map(|work| &work.survey.effort)),
            );
        }
        let tracks: Vec<_> = fieldwork().flat_map(|work| &work.flights.tracks).collect();
        if !tracks.is_empty() {
            job.save_table("tracks", &sheets::tracks(tracks));
        }
        let mut shore = Vec::new();
        for work in fieldwork().filter(|work| !work.flights.lines.is_empty()) {
            shore.push((
                work.survey.effort.first().map_or(*work.survey.years.end(), |e| e.year),
                self.shore(work)?,
            ));
        }
        if !shore.is_empty() {
            save_shore(shore.iter().map(|(year, lines)| (*year, &lines[..])), job)?;
        }
        let routes: Vec<_> = fieldwork().flat_map(|work| &work.flights.routes).collect();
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
    fn changes(&self, surveys: &mut Surveys, job: &mut Job) -> Result<Vec<Change>> {
        let (keys, locate) = (&self.file.sensitivity, self.at("[sensitivity]"));
        let share = keys.density.unwrap_or(0.2);
        if !(0.0..=1.0).contains(&share) {
            return Err(locate(Error::new(
                format!("`density` is {share}"),
                "give a fraction, such as 0.2 for 20% either way",
            )));
        }
        let mut changes = Vec::new();
        if surveys.allow(Change::Density(share)) {
            changes.extend(
                [1.0 - share, 1.0 + share].map(Change::Density).into_iter().filter(|_| share > 0.0),
            );
        } else if keys.density.is_some() {
            return Err(locate(Error::new(
                "an abundance table has no `n`, the part on covered shore",
                "add it, or remove `density`",
            )));
        }
        if let Some(other) = &keys.haulout {
            let change = Change::Haulout(
                self.haulout(Some(other), &mut surveys.tagging, job).map_err(&locate)?,
            );
            if !surveys.allow(change) {
                return Err(locate(Error::new(
                    "a survey with `abundance` does not say what `haulout` it used",
                    "add that to the survey",
                )));
            }
            changes.push(change);
        }
        Ok(changes)
    }
}

fn is_whole(survey: &SurveyEstimate, results: &[SurveyEstimate]) -> bool {
    regions(results).all(|region| survey.regions.iter().any(|own| own.name == region.name))
}

fn remark_on_part_totals(results: &[SurveyEstimate], notes: &mut Notes) {
    let partial: Vec<_> = results
        .iter()
        .filter(|survey| !is_whole(survey, results))
        .map(|survey| survey.total.year)
        .collect();
    if !partial.is_empty() {
        notes.note(format!(
            "these totals lack some regions, and are not the whole stock: {}",
            listed(partial)
        ));
    }
}

fn fit_subregions(
    keys: &TrendKeys,
    results: &[SurveyEstimate],
    uncertainty: Uncertainty,
    notes: &mut Notes,
) -> Result<Trends> {
    let all =
        series_of(results.iter().flat_map(|survey| &survey.subregions).map(|part| &part.estimate));
    let (enough, few): (Series, Series) = all.into_iter().partition(|(_, series)| {
        let counted =
            || series.iter().map(|(o, _)| o).filter(|observation| observation.weight > 0.0);
        counted().map(|o| o.year).collect::<BTreeSet<_>>().len() >= 5
            && counted().all(|o| o.abundance > 0.0)
    });
    if enough.is_empty() {
        return Err(Error::new(
            "too few years for the trend asked: no subregion was counted in five",
            "remove `theta_logistic_subregions`",
        ));
    }
    if !few.is_empty() {
        notes.warn(format!(
            "no theta-logistic was fitted where there are under five counted years, or a zero: {}",
            listed(few.keys())
        ));
    }
    let keys = TrendKeys {
        model: TrendModel::ThetaLogistic,
        from: keys.from,
        through: keys.through,
        start: keys.start,
        ..TrendKeys::default()
    };
    keys.fit(&enough, &Series::new(), uncertainty, notes)
}
