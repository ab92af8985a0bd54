//! From a project's `[[survey]]` sections to surveys that are ready to estimate.

use std::collections::{BTreeSet, HashMap, HashSet};

use littoral_gis::{Coast, Land};
use littoral_messages::{Notes, Result, ensure, error, list, note, warn};
use littoral_tables::keys::{PathOr, check_names};

use super::cycles::{check_apart, cycles, refuse_undated};
use super::flights::{self, EffortSource, Flights, effort_is_sites};
use super::geography::{read_coast, read_land};
use super::keys::{Project, SurveyKeys, Unflown};
use super::rebuild::{Rebuilding, set_coverage_errors};
use super::scope::Gazetteer;
use super::studies::{self, Study, read_correction};
use super::surveys::{Fieldwork, Surveys};
use super::{given, sites};
use crate::haulout::counts::{CountOptions, CountTable};
use crate::method::Reading;
use crate::{Count, Effort, Haulout, Survey, read_abundance};

/// What every counted survey is set against.
struct Ground<'a> {
    project: &'a Project,
    table: &'a CountTable,
    gazetteer: &'a Gazetteer,
    coast: &'a Option<Coast>,
    land: &'a Option<Land>,
}

pub fn read(project: &Project, reading: &mut Reading) -> Result<Surveys> {
    let method = project.method()?;
    let sections = &project.keys.survey;
    ensure!(!sections.is_empty(), no_survey).map_err(project.in_file())?;
    // The project's spelling of a study's name is the one that the results use.
    let named = sections.iter().filter_map(SurveyKeys::study);
    let spellings: HashMap<_, _> =
        named.map(|name| (name.clone(), reading.notes.error_name(&name))).collect();
    let to_count: Vec<_> = sections.iter().filter(|keys| keys.abundance.is_none()).collect();
    let by_sites = sections.iter().any(|keys| effort_is_sites(keys, reading.files));
    let table = (!to_count.is_empty()).then(|| counts(project, by_sites, reading));
    let table = table.transpose()?.unwrap_or_default();
    let coast = read_coast(project, reading)?;
    let mut flown = Vec::new();
    for keys in to_count {
        flown.push((keys, flights::read(keys, coast.as_ref(), project, reading)?));
    }
    let mut ready_made = Vec::new();
    for keys in sections {
        let Some(PathOr(table)) = &keys.abundance else { continue };
        given::check_keys(keys).map_err(project.at_survey(keys))?;
        ready_made.push((keys, reading.table(table, read_abundance)?));
    }

    let effort = flown.iter().flat_map(|(_, flights)| &flights.effort);
    let mut gazetteer =
        Gazetteer::new(coast.as_ref(), effort, ready_made.iter().flat_map(|(_, rows)| rows));
    if by_sites && !gazetteer.complete {
        gazetteer.add_counted(&table);
    }
    let regions = gazetteer.region_of.values().chain(&gazetteer.undivided).map(String::as_str);
    check_names("[regions]", project.part.regions.keys(), regions).map_err(project.in_file())?;

    let mut tagging = Vec::new();
    let mut studies = Vec::new();
    let mut read_haulout = |keys: &SurveyKeys, reading: &mut Reading| -> Result<Haulout> {
        let haulout = read_correction(keys.haulout.as_ref(), &mut tagging, project, reading)
            .map_err(project.at_survey(keys))?;
        let name = keys.study().and_then(|name| spellings.get(&name).cloned());
        studies.push(Study { period: keys.period, name, haulout });
        Ok(haulout)
    };
    let mut given = Vec::new();
    for (keys, rows) in ready_made {
        let haulout = keys.haulout.as_ref().map(|_| read_haulout(keys, reading)).transpose()?;
        let own = only(keys, project, &gazetteer)
            .and_then(|only| given::surveys(keys, rows, haulout, &only, &gazetteer, reading.notes));
        given.extend(own.map_err(project.at_survey(keys))?);
    }
    let land = read_land(project, reading)?;
    let ground =
        Ground { project, table: &table, gazetteer: &gazetteer, coast: &coast, land: &land };
    let mut fieldwork = Vec::new();
    for (keys, flights) in flown {
        let haulout = read_haulout(keys, reading)?;
        fieldwork.extend(ground.fieldwork(keys, &flights, haulout, reading)?);
    }

    let mut surveys = Surveys { method, coast, fieldwork, given, tagging };
    settle(&mut surveys, &studies, reading.notes).map_err(project.in_file())?;
    let by_history = by_sites || project.keys.follows_history();
    surveys.method.other_counts = other_counts(table.counts, &surveys, by_history, reading.notes);
    if surveys.method.pups.is_none() && !surveys.fieldwork.is_empty() {
        note!(reading.notes, no_pups_section);
    }
    Ok(surveys)
}

/// What can be done only once all are known: their shared errors, their order, and checks between them.
fn settle(surveys: &mut Surveys, studies: &[Study], notes: &mut Notes) -> Result<()> {
    let Surveys { coast, fieldwork, given, .. } = surveys;
    studies::respell(fieldwork.iter_mut().map(|work| &mut work.survey), given, notes);
    set_coverage_errors(fieldwork, notes);
    fieldwork.sort_by_key(|work| work.survey.last_day());
    given.sort_by_key(|given| given.years.last);

    studies::check(studies, notes)?;
    let all: Vec<_> = fieldwork.iter().map(|work| &work.survey).collect();
    check_apart(&all, notes)?;
    sites::warn_of_twins(all.iter().copied(), notes);
    if let Some(coast) = coast {
        // A reconstruction has said so of its own sites.
        let others = fieldwork.iter().filter(|work| work.flights.routes.is_empty());
        sites::warn_of_strays(others.flat_map(|work| work.survey.used_counts()), coast, notes);
    }
    Ok(())
}

impl Ground<'_> {
    /// The surveys of one section.
    fn fieldwork(
        &self,
        keys: &SurveyKeys,
        flights: &Flights,
        haulout: Haulout,
        reading: &mut Reading,
    ) -> Result<Vec<Fieldwork>> {
        let Self { project, table, gazetteer, .. } = *self;
        let only = only(keys, project, gazetteer).map_err(project.at_survey(keys))?;
        gazetteer.warn_of_part_regions(&only, reading.notes);
        refuse_undated(keys, &table.counts)?;
        let days = keys.period.days();
        let in_period = table.counts.iter().filter(|count| days.contains(&count.date));
        let mut notes = Notes::default();
        let own_counts = gazetteer.select(&only, in_period, &mut notes);
        let cycles =
            cycles(keys, &own_counts, flights, &mut notes).map_err(project.at_survey(keys))?;
        reading.notes.about(keys.period.subject(), |own| *own = notes);

        let mut fieldwork = Vec::new();
        for cycle in cycles {
            let days = cycle.period.days();
            let years = cycle.period.years;
            let counts: Vec<_> =
                own_counts.iter().filter(|count| days.contains(&count.date)).cloned().collect();
            let mut flights = flights.clone();
            if let (Some(coast), Some(land), true) = (self.coast, self.land, keys.reconstruct) {
                let rebuilding = Rebuilding { project, coast, land, all_counts: &table.counts };
                rebuilding.run(&cycle, &counts, &mut flights, reading)?;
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
                .map_err(project.at_survey(&cycle))?;
            survey.by_sites = flights.source == EffortSource::Sites;

            let tracks = (flights.source == EffortSource::Tracks)
                .then(|| (&flights.lines[..], project.keys.swath_m()));
            let by_history = survey.by_sites || project.keys.follows_history();
            reading.notes.about(cycle.period.subject(), |notes| {
                sites::settle_unlisted(&mut survey, table, tracks, by_history, notes);
            });
            fieldwork.push(Fieldwork { survey, flights });
        }
        let counted_in = table.counts.iter().map(|count| &count.subregion);
        let names = gazetteer.region_of.keys().chain(counted_in).map(String::as_str);
        check_names("leave_out", &keys.leave_out, names).map_err(project.at_survey(keys))?;
        Ok(fieldwork)
    }
}

/// Says what becomes of the counts outside every survey, and keeps those that can be history.
fn other_counts(
    mut counts: Vec<Count>,
    surveys: &Surveys,
    by_history: bool,
    notes: &mut Notes,
) -> Vec<Count> {
    let all = || surveys.fieldwork.iter().map(|work| &work.survey);
    let periods: Vec<_> = all().map(|own| own.first_day()..=own.last_day()).collect();
    let is_outside = |count: &&Count| periods.iter().all(|days| !days.contains(&count.date));
    let outside = counts.iter().filter(is_outside).count();
    let in_surveys: HashSet<_> = all().flat_map(|own| &own.counts).map(|c| &c.place).collect();
    let latest_start = periods.iter().map(|days| *days.start()).max();
    counts.retain(|count| Some(count.date) < latest_start && !in_surveys.contains(&count.place));

    let history = if by_history { counts.iter().filter(is_outside).count() } else { 0 };
    if history > 0 {
        note!(notes, counts_as_history, counts = history);
    }
    if outside > history {
        note!(notes, counts_in_no_survey, counts = outside - history);
    }
    let undated = counts.iter().filter(|count| count.year_only).map(|count| count.date.year());
    let undated: BTreeSet<_> = undated.collect();
    if by_history && surveys.method.pups.is_some() && !undated.is_empty() {
        warn!(notes, history_without_pups, years = list(undated));
    }
    counts
}

fn counts(project: &Project, by_sites: bool, reading: &mut Reading) -> Result<CountTable> {
    let keys = project.keys.counts.as_ref();
    let keys = keys.ok_or_else(|| error!(no_counts_section)).map_err(project.in_file())?;
    let date_order = keys.date_order.as_deref().map(str::parse).transpose();
    let options = CountOptions {
        date_order: date_order.map_err(project.at("[counts]"))?,
        stands_alone: by_sites,
        for_history: by_sites || project.keys.follows_history(),
    };
    if by_sites && keys.unflown == Some(Unflown::Density) {
        warn!(reading.notes, sites_have_no_density);
    }
    let path = reading.files.input(&keys.file);
    CountTable::read(&path, &keys.columns.clone().into(), &options, reading.notes)
}

/// The lists of places that a survey is held to: the project's, and its own.
fn only<'a>(
    keys: &'a SurveyKeys,
    project: &'a Project,
    gazetteer: &Gazetteer,
) -> Result<Vec<&'a [String]>> {
    let lists = [&project.keys.geography.only, &keys.only].into_iter().filter_map(Option::as_deref);
    lists.map(|names| gazetteer.check_only(names).map(|()| names)).collect()
}

fn survey(
    keys: &SurveyKeys,
    counts: Vec<Count>,
    mut effort: Vec<Effort>,
    haulout: Haulout,
) -> Result<Survey> {
    if effort.is_empty() && keys.period.dates.is_some() && !counts.is_empty() {
        return Err(error!(season_without_effort, years = keys.period.years));
    }
    let flown_in = effort.iter().map(|row| row.subregion.as_str());
    check_names("kind", keys.kind.keys(), flown_in.clone())?;
    check_names("assigned_seals_per_km", keys.assigned_seals_per_km.keys(), flown_in)?;
    for row in &mut effort {
        row.kind = keys.kind.get(&row.subregion).map_or(Ok(row.kind), |kind| kind.parse())?;
        row.assigned_per_km =
            keys.assigned_seals_per_km.get(&row.subregion).copied().or(row.assigned_per_km);
        let density = row.assigned_per_km.unwrap_or(0.0);
        let is_valid = density.is_finite() && density >= 0.0;
        ensure!(is_valid, bad_assigned_density, subregion = &row.subregion, density)?;
    }
    let mut survey = Survey::new(keys.period.years.range(), counts, effort, haulout);
    survey.dates = keys.period.dates.map(|_| keys.period.days());
    survey.haulout_name = keys.study();
    survey.complete_repeats = keys.complete_repeats.map_or(1, Into::into);
    survey.leave_out.clone_from(&keys.leave_out);
    Ok(survey)
}
