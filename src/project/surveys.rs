//! From a project's `[[survey]]` sections to surveys that are ready to estimate.

use std::collections::{HashMap, HashSet};

use littoral_gis::{Coast, Land};
use littoral_messages::{Error, Notes, Result, counted, listed};
use littoral_surveys::{Count, CountTable, Effort, Haulout, Survey};

use super::cycles::{check_apart, cycles, refuse_undated};
use super::flights::{EffortSource, Flights};
use super::given::Given;
use super::haulout::Tagging;
use super::scope::{Gazetteer, check_names};
use super::studies::{self, Study};
use super::{Project, file, sites};
use crate::job::Job;

/// A survey that was counted, with where it flew.
pub struct Fieldwork {
    pub survey: Survey,
    pub flights: Flights,
}

/// All of a project's surveys, each kind in order of time.
#[derive(Default)]
pub struct Surveys {
    pub coast: Option<Coast>,
    pub fieldwork: Vec<Fieldwork>,
    pub given: Vec<Given>,
    pub tagging: Vec<Tagging>,
    /// Counts in no survey, which serve only as their sites' history.
    pub other_counts: Vec<Count>,
}

/// What every counted survey is set against.
struct Ground<'a> {
    table: &'a CountTable,
    gazetteer: &'a Gazetteer,
    coast: Option<&'a Coast>,
    land: Option<&'a Land>,
}

impl Project {
    pub(super) fn surveys(&self, job: &mut Job) -> Result<Surveys> {
        if self.file.survey.is_empty() {
            return Err(
                Error::new("has no survey", "add a [[survey]]").at(self.document.path.display())
            );
        }
        // The project's spelling of a study's name is the one that the results use.
        let named = self.file.survey.iter().filter_map(file::Survey::study);
        let spellings: HashMap<_, _> =
            named.map(|name| (name.clone(), job.notes.error_name(&name))).collect();
        let (ready_made, to_count): (Vec<_>, Vec<_>) =
            self.file.survey.iter().partition(|keys| keys.abundance.is_some());
        let table = if to_count.is_empty() { CountTable::default() } else { self.counts(job)? };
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
        let in_effort = flown
            .iter()
            .flat_map(|(_, flights)| &flights.effort)
            .map(|e| (&e.subregion, &e.region));
        gazetteer.region_of.extend(
            drawn.chain(in_effort).map(|(subregion, region)| (subregion.clone(), region.clone())),
        );
        if self.has_sites_as_effort() && !gazetteer.complete {
            gazetteer.add_counted(&table);
        }
        let regions = gazetteer.region_of.values().chain(&gazetteer.undivided).map(String::as_str);
        check_names("[regions]", self.file.regions.keys(), regions)
            .map_err(|error| error.at(self.document.path.display()))?;

        let mut studies = Vec::new();
        let mut record = |keys: &file::Survey, haulout| {
            let name = keys.study().and_then(|name| spellings.get(&name).cloned());
            studies.push(Study { survey: keys.period.to_string(), name, haulout });
        };
        for (keys, rows) in tables {
            let locate = self.at_survey(keys);
            let haulout = keys
                .haulout
                .as_ref()
                .map(|keys| self.haulout(Some(keys), &mut surveys.tagging, job))
                .transpose()
                .map_err(&locate)?;
            haulout.into_iter().for_each(|haulout| record(keys, haulout));
            surveys.given.extend(
                self.given(keys, rows, haulout, &gazetteer, &mut job.notes).map_err(locate)?,
            );
        }
        let land = self.land(job)?;
        let coast = surveys.coast.as_ref();
        let ground = Ground { table: &table, gazetteer: &gazetteer, coast, land: land.as_ref() };
        for (keys, flights) in flown {
            let haulout = self
                .haulout(keys.haulout.as_ref(), &mut surveys.tagging, job)
                .map_err(self.at_survey(keys))?;
            record(keys, haulout);
            surveys.fieldwork.extend(self.fieldwork(keys, &flights, haulout, &ground, job)?);
        }
        let all = surveys.fieldwork.iter_mut().map(|work| &mut work.survey);
        studies::respell(all, &mut surveys.given, &mut job.notes);
        super::rebuild::set_coverage_errors(&mut surveys.fieldwork, &mut job.notes);
        surveys.fieldwork.sort_by_key(|work| work.survey.last_day());
        surveys.given.sort_by_key(|given| given.years.last);

        let in_project = |error: Error| error.at(self.document.path.display());
        studies::check(&studies, &mut job.notes).map_err(in_project)?;
        let all: Vec<_> = surveys.fieldwork.iter().map(|work| &work.survey).collect();
        check_apart(&all, &mut job.notes).map_err(in_project)?;
        sites::warn_of_twins(all.iter().copied(), &mut job.notes);
        if let Some(coast) = coast {
            // A reconstruction has said so of its own sites.
            let others = surveys.fieldwork.iter().filter(|work| work.flights.routes.is_empty());
            sites::warn_of_strays(
                others.flat_map(|work| work.survey.used_counts()),
                coast,
                &mut job.notes,
            );
        }
        surveys.other_counts = self.other_counts(table.counts, &all, &mut job.notes);
        Ok(surveys)
    }

    /// The surveys of one section.
    fn fieldwork(
        &self,
        keys: &file::Survey,
        flights: &Flights,
        haulout: Haulout,
        ground: &Ground,
        job: &mut Job,
    ) -> Result<Vec<Fieldwork>> {
        let Ground { table, gazetteer, .. } = ground;
        let only = self.only(keys, gazetteer).map_err(self.at_survey(keys))?;
        gazetteer.warn_of_part_regions(&only, &mut job.notes);
        refuse_undated(keys, &table.counts)?;
        let days = keys.period.days();
        let in_period = table.counts.iter().filter(|count| days.contains(&count.date));
        let mut notes = Notes::default();
        let own_counts = gazetteer.select(&only, in_period, &mut notes);
        let cycles =
            cycles(keys, &own_counts, flights, &mut notes).map_err(self.at_survey(keys))?;
        job.notes.append_about(&format!("survey {}", keys.period), notes);

        let mut fieldwork = Vec::new();
        for cycle in cycles {
            let (days, years) = (cycle.period.days(), cycle.period.years);
            let counts: Vec<_> =
                own_counts.iter().filter(|count| days.contains(&count.date)).cloned().collect();
            let mut flights = flights.clone();
            if let Some(coast_and_land) = ground.coast.zip(ground.land).filter(|_| keys.reconstruct)
            {
                self.rebuild(&cycle, &counts, &table.counts, coast_and_land, &mut flights, job)?;
            }
            if flights.source == EffortSource::Sites {
                flights.effort = sites::effort(&counts, years.last, gazetteer, &only)?;
            }
            if flights.source != EffortSource::Table && cycle.period.dates.is_some() {
                flights.effort.iter_mut().for_each(|row| row.year = years.last);
            }
            let effort = flights.effort.iter().filter(|row| {
                years.range().contains(&row.year) && gazetteer.includes(&only, &row.subregion)
            });
            let mut survey = survey(&cycle, counts, effort.cloned().collect(), haulout)
                .map_err(self.at_survey(&cycle))?;
            survey.by_sites = flights.source == EffortSource::Sites;

            let tracks = (flights.source == EffortSource::Tracks)
                .then(|| (&flights.lines[..], self.swath_m()));
            let by_history = survey.by_sites || self.follows_history();
            let mut notes = Notes::default();
            sites::settle_unlisted(&mut survey, table, tracks, by_history, &mut notes);
            job.notes.append_about(&format!("survey {}", cycle.period), notes);
            fieldwork.push(Fieldwork { survey, flights });
        }
        let counted_in = table.counts.iter().map(|count| &count.subregion);
        let names = gazetteer.region_of.keys().chain(counted_in).map(String::as_str);
        check_names("leave_out", &keys.leave_out, names).map_err(self.at_survey(keys))?;
        Ok(fieldwork)
    }

    /// Says what becomes of the counts outside every survey, and keeps those that can be history.
    fn other_counts(
        &self,
        mut counts: Vec<Count>,
        surveys: &[&Survey],
        notes: &mut Notes,
    ) -> Vec<Count> {
        let periods: Vec<_> = surveys.iter().map(|own| own.first_day()..=own.last_day()).collect();
        let is_outside = |count: &&Count| periods.iter().all(|days| !days.contains(&count.date));
        let outside = counts.iter().filter(is_outside).count();
        let in_surveys: HashSet<_> =
            surveys.iter().flat_map(|own| &own.counts).map(|c| &c.place).collect();
        let latest_start = periods.iter().map(|days| *days.start()).max();
        counts
            .retain(|count| Some(count.date) < latest_start && !in_surveys.contains(&count.place));

        let by_history = self.follows_history() || self.has_sites_as_effort();
        let history = if by_history { counts.iter().filter(is_outside).count() } else { 0 };
        if history > 0 {
            let counts = counted(history, "count", "counts");
            notes.note(format!("{counts} outside every survey's years used only as history"));
        }
        if outside > history {
            let counts = counted(outside - history, "count", "counts");
            notes.note(format!("{counts} outside every survey's years left out"));
        }
        let undated = counts.iter().filter(|count| count.year_only).map(|count| count.date.year());
        let undated: std::collections::BTreeSet<_> = undated.collect();
        if by_history && self.file.pups.is_some() && !undated.is_empty() {
            notes.warn(format!(
                "no unborn pups were added to the history of these years, which has no dates: {}",
                listed(undated)
            ));
        }
        counts
    }

    pub(super) fn at_survey(&self, keys: &file::Survey) -> impl Fn(Error) -> Error {
        let period = keys.period;
        move |error| error.at(format!("survey {period}")).at(self.document.path.display())
    }

    pub fn follows_history(&self) -> bool {
        self.file
            .counts
            .as_ref()
            .is_some_and(|counts| counts.unflown == Some(file::Unflown::History))
    }

    fn has_sites_as_effort(&self) -> bool {
        self.file.survey.iter().any(|keys| self.effort_is_sites(keys))
    }

    fn counts(&self, job: &mut Job) -> Result<CountTable> {
        let Some(keys) = &self.file.counts else {
            return Err(Error::new("has no [counts] section", "add one, with its `file`")
                .at(self.document.path.display()));
        };
        let order =
            keys.date_order.as_deref().map(str::parse).transpose().map_err(self.at("[counts]"))?;
        let mut options = littoral_surveys::CountOptions::default();
        options.date_order = order;
        options.stands_alone = self.has_sites_as_effort();
        options.for_history = options.stands_alone || self.follows_history();
        if options.stands_alone && keys.unflown == Some(file::Unflown::Density) {
            job.notes.warn("where the sites are the effort there is no shore to give a density, so missed sites follow their history");
        }
        let path = self.resolve(&keys.file);
        CountTable::read(job.reads(&path), &keys.columns.clone().into(), &options, &mut job.notes)
    }

    pub(super) fn only<'a>(
        &'a self,
        keys: &'a file::Survey,
        gazetteer: &Gazetteer,
    ) -> Result<Vec<&'a [String]>> {
        let lists =
            [&self.file.geography.only, &keys.only].into_iter().filter_map(Option::as_deref);
        lists.map(|names| gazetteer.check_only(names).map(|()| names)).collect()
    }
}

fn survey(
    keys: &file::Survey,
    counts: Vec<Count>,
    mut effort: Vec<Effort>,
    haulout: Haulout,
) -> Result<Survey> {
    if effort.is_empty() && keys.period.dates.is_some() && !counts.is_empty() {
        return Err(Error::new(
            format!("there is no effort for {}", keys.period.years),
            "give a season's rows of effort the year of its last day",
        ));
    }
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
    let mut survey = Survey::new(keys.period.years.range(), counts, effort, haulout);
    survey.dates = keys.period.dates.map(|_| keys.period.days());
    survey.haulout_name = keys.study();
    survey.complete_repeats = keys.complete_repeats.map_or(1, Into::into);
    survey.leave_out.clone_from(&keys.leave_out);
    Ok(survey)
}
