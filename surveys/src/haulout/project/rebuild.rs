//! The effort of a survey flown without GPS, rebuilt from its sites.

use std::collections::{BTreeMap, BTreeSet};

use littoral_gis::{
    Anchor, Coast, Land, OrderedBy, Route, Site, read_sites, reconstruct, reconstruct_following,
};
use littoral_messages::{Notes, Result, error, warn};
use littoral_tables::keys::PathOr;

use super::flights::{EffortSource, Flights};
use super::geography::read_tracks;
use super::keys::{Paths, Project, SurveyKeys};
use super::surveys::{Fieldwork, validation};
use crate::Count;
use crate::method::Reading;
use crate::shore::{
    RouteBasis, Validation, check_subregions, clear_unvisited, effort_of, flight_plan, set_errors,
};

/// Counts closer together than this, on either side of New Year, belong to one season.
const SEASON_BREAK_DAYS: i32 = 183;

/// What every survey of a project is rebuilt on.
pub struct Rebuilding<'a> {
    pub project: &'a Project,
    pub coast: &'a Coast,
    pub land: &'a Land,
    /// Every count of the project, which says what sites are known.
    pub all_counts: &'a [Count],
}

impl Rebuilding<'_> {
    /// Rebuilds routes through the sites of a survey's `counts`. They give the effort, unless there
    /// are tracks, against which they are then validated.
    pub fn run(
        &self,
        survey: &SurveyKeys,
        counts: &[Count],
        flights: &mut Flights,
        reading: &mut Reading,
    ) -> Result<()> {
        let Self { project, coast, land, all_counts } = *self;
        let swath_m = project.keys.swath_m();
        let used: Vec<_> =
            counts.iter().filter(|count| !survey.leave_out.contains(&count.subregion)).collect();
        let seasons = Seasons::of(&used);
        let mut sites = visited_sites(&used, &seasons)?;
        let anchors = self.anchors(survey, &sites, &seasons, reading)?;
        sites.extend(anchors);
        check_subregions(&sites, coast, reading.notes)?;

        let last_year = survey.period.years.last;
        let mut load = |paths: &Option<Paths>| {
            paths.as_ref().map(|paths| read_tracks(paths, last_year, project, reading)).transpose()
        };
        let order_like = load(&survey.order_like)?;
        let followed = load(&survey.follow)?.filter(|_| !sites.is_empty());
        let order_like = order_like.as_ref().unwrap_or(&flights.tracks);
        let options = project.keys.reconstruction.options(swath_m)?;
        let progress = reading.progress;
        // These are said after any on the flight to follow, which are not about this survey alone.
        let mut notes = Notes::default();
        flights.routes = match &followed {
            None => reconstruct(land, &sites, order_like, &options, progress, &mut notes)?,
            Some(tracks) => {
                // One year of a series may lie wholly off the flight, but a whole survey may not.
                let wanted = |count: &&Count| {
                    survey.each_year || sites.iter().any(|site| site.subregion == count.subregion)
                };
                let known = all_counts.iter().filter(wanted);
                let known: Vec<_> = known.filter_map(|count| seasons.site(count)).collect();
                let plan = flight_plan(tracks, &known, coast, swath_m, reading.notes)
                    .map_err(project.at_survey(survey))?;
                let notes = &mut notes;
                reconstruct_following(land, &sites, &plan, order_like, &options, progress, notes)?
            }
        };

        let year = sites.iter().map(|site| site.year).max().unwrap_or(last_year);
        let routes: Vec<_> = flights.routes.iter().collect();
        let lines = || flights.routes.iter().flat_map(Route::lines);
        let mut effort = effort_of(&coast.coverage(lines(), swath_m)?, year)?;
        if flights.source == EffortSource::Tracks {
            let gps: Vec<_> = flights.tracks.iter().collect();
            let followed = followed.unwrap_or_default();
            flights.validation = Validation::of(&flights.effort, &effort, &routes)
                .independent(&followed, &gps, coast, swath_m, &mut notes)?;
            reading.notes.about(survey.period.subject(), |own| *own = notes);
            return Ok(());
        }
        reading.notes.about(survey.period.subject(), |own| *own = notes);
        clear_unvisited(&mut effort, &routes)?;
        let is_followed = |route: &&Route| route.ordered_by == OrderedBy::Followed;
        if !routes.iter().all(is_followed) && survey.anchors.is_none() {
            warn!(reading.notes, routes_only_at_sites);
        }
        flights.effort = effort;
        flights.lines = lines().map(<[_]>::to_vec).collect();
        Ok(())
    }

    /// The survey's anchors, for the subregions and years that have sites.
    fn anchors(
        &self,
        survey: &SurveyKeys,
        sites: &[Site],
        seasons: &Seasons,
        reading: &mut Reading,
    ) -> Result<Vec<Site>> {
        let Some(PathOr(table)) = &survey.anchors else { return Ok(Vec::new()) };
        let mut anchors = reading.table(table, read_sites)?;
        for site in &mut anchors {
            site.anchor = site.anchor.or(Some(Anchor::Waypoint));
            site.year = seasons.year(site.year);
        }
        check_subregions(&anchors, self.coast, reading.notes)?;
        let visited: BTreeSet<_> = sites.iter().map(|site| (site.year, &site.subregion)).collect();
        anchors.retain(|anchor| visited.contains(&(anchor.year, &anchor.subregion)));
        Ok(anchors)
    }
}

/// Gives every rebuilt coverage its error, from the validation flights of all the surveys.
pub fn set_coverage_errors(fieldwork: &mut [Fieldwork], notes: &mut Notes) {
    let validation = validation(fieldwork);
    let rebuilt =
        fieldwork.iter_mut().filter(|work| work.flights.source == EffortSource::Reconstruction);
    let rows = rebuilt.flat_map(|work| {
        let routes = &work.flights.routes;
        work.survey.effort.iter_mut().map(move |row| {
            let basis = RouteBasis::of(&row.subregion, routes);
            (row, basis)
        })
    });
    set_errors(rows, &validation.pairs, notes);
}

/// The year of the route that each calendar year's counts are on. A season that runs over New Year
/// is one route, in the later year.
struct Seasons {
    years: BTreeMap<i16, i16>,
}

impl Seasons {
    fn of(counts: &[&Count]) -> Self {
        let mut dates: Vec<_> = counts.iter().map(|count| count.date).collect();
        dates.sort_unstable();
        let mut years = BTreeMap::new();
        let together = |a: &jiff::civil::Date, b: &jiff::civil::Date| {
            a.year() == b.year() || (*b - *a).get_days() < SEASON_BREAK_DAYS
        };
        for season in dates.chunk_by(together) {
            let last = season[season.len() - 1].year();
            years.extend(season.iter().map(|date| (date.year(), last)));
        }
        Self { years }
    }

    fn year(&self, calendar_year: i16) -> i16 {
        self.years.get(&calendar_year).copied().unwrap_or(calendar_year)
    }

    /// A count's site, if it has a position.
    fn site(&self, count: &Count) -> Option<Site> {
        let year = self.year(count.date.year());
        let mut site = Site::new(year, &count.subregion, &count.site, count.position?.into());
        site.place.clone_from(&count.place);
        Some(site)
    }
}

/// Each site once a season.
fn visited_sites(counts: &[&Count], seasons: &Seasons) -> Result<Vec<Site>> {
    let mut seen = BTreeSet::new();
    let firsts = counts.iter().filter(|count| {
        seen.insert((seasons.year(count.date.year()), &count.subregion, &count.site))
    });
    let placed = |count: &&Count| {
        seasons.site(count).ok_or_else(|| error!(count_without_position).at(&count.place))
    };
    firsts.map(placed).collect()
}
