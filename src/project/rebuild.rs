//! The effort of a survey flown without GPS, rebuilt from its sites.

use std::collections::{BTreeMap, BTreeSet};

use littoral_gis::{
    Anchor, Coast, Land, OrderedBy, Route, Site, read_sites, reconstruct, reconstruct_following,
};
use littoral_messages::{Error, Notes, Result};
use littoral_surveys::Count;

use super::coverage_error::{Basis, set_errors};
use super::flights::{EffortSource, Flights};
use super::geography::effort_of;
use super::keys::PathOr;
use super::routes::{Validation, check_subregions, clear_unvisited, flight_plan};
use super::{Fieldwork, Project, file};
use crate::job::Job;

/// Counts closer together than this, on either side of New Year, belong to one season.
const SEASON_BREAK_DAYS: i32 = 183;

impl Project {
    /// Rebuilds routes through the sites of a survey's `counts`. They give the effort, unless there
    /// are tracks, against which they are then validated. `all_counts` says which sites are known.
    pub(super) fn rebuild(
        &self,
        survey: &file::Survey,
        counts: &[Count],
        all_counts: &[Count],
        (coast, land): (&Coast, &Land),
        flights: &mut Flights,
        job: &mut Job,
    ) -> Result<()> {
        let subject = format!("survey {}", survey.period);
        let swath_m = self.swath_m();
        let used: Vec<_> =
            counts.iter().filter(|count| !survey.leave_out.contains(&count.subregion)).collect();
        let seasons = Seasons::of(&used);
        let mut sites = visited_sites(&used, &seasons)?;
        let anchors = self.anchors(survey, &sites, &seasons, coast, job)?;
        sites.extend(anchors);
        check_subregions(&sites, coast, job)?;

        let mut load = |paths: &Option<file::Paths>| {
            paths
                .as_ref()
                .map(|paths| self.load_tracks(paths, survey.period.years.last, job))
                .transpose()
        };
        let order_like = load(&survey.order_like)?;
        let followed = load(&survey.follow)?.filter(|_| !sites.is_empty());
        let order_like = order_like.as_ref().unwrap_or(&flights.tracks);
        let options = self.file.reconstruction.options(swath_m)?;
        let mut notes = Notes::default();
        flights.routes = match &followed {
            None => reconstruct(land, &sites, order_like, &options, &job.bar, &mut notes)?,
            Some(tracks) => {
                // One year of a series may lie wholly off the flight, but a whole survey may not.
                let wanted = |count: &&Count| {
                    survey.each_year || sites.iter().any(|site| site.subregion == count.subregion)
                };
                let known: Vec<_> = all_counts
                    .iter()
                    .filter(wanted)
                    .filter_map(|count| seasons.site(count))
                    .collect();
                let plan = flight_plan(tracks, &known, coast, swath_m, &mut job.notes)
                    .map_err(self.at(&subject))?;
                reconstruct_following(
                    land, &sites, &plan, order_like, &options, &job.bar, &mut notes,
                )?
            }
        };

        let year = sites.iter().map(|site| site.year).max().unwrap_or(survey.period.years.last);
        let routes: Vec<_> = flights.routes.iter().collect();
        let lines = || flights.routes.iter().flat_map(Route::lines);
        let mut effort = effort_of(&coast.coverage(lines(), swath_m)?, year)?;
        if flights.source == EffortSource::Tracks {
            let gps: Vec<_> = flights.tracks.iter().collect();
            let followed = followed.unwrap_or_default();
            flights.validation = Validation::of(&flights.effort, &effort, &routes)
                .independent(&followed, &gps, coast, swath_m, &mut notes)?;
            job.notes.append_about(&subject, notes);
            return Ok(());
        }
        job.notes.append_about(&subject, notes);
        clear_unvisited(&mut effort, &routes)?;
        let is_followed = |route: &&Route| route.ordered_by == OrderedBy::Followed;
        if !routes.iter().all(is_followed) && survey.anchors.is_none() {
            job.notes.warn(
                "reconstructed routes go only where there are sites. If crews also searched shore that held none, \
                 coverage is too low and abundance too high, perhaps twice over: trace such shore with `anchors`, \
                 or `follow` a recent flight of it",
            );
        }
        flights.effort = effort;
        flights.lines = lines().map(<[_]>::to_vec).collect();
        Ok(())
    }

    /// The survey's anchors, for the subregions and years that have sites.
    fn anchors(
        &self,
        survey: &file::Survey,
        sites: &[Site],
        seasons: &Seasons,
        coast: &Coast,
        job: &mut Job,
    ) -> Result<Vec<Site>> {
        let Some(PathOr(table)) = &survey.anchors else { return Ok(Vec::new()) };
        let mut anchors = read_sites(
            job.reads(&self.resolve(&table.file)),
            &table.columns.clone().into(),
            &mut job.notes,
        )?;
        for site in &mut anchors {
            site.anchor = site.anchor.or(Some(Anchor::Waypoint));
            site.year = seasons.year(site.year);
        }
        check_subregions(&anchors, coast, job)?;
        anchors.retain(|anchor| {
            sites
                .iter()
                .any(|site| (site.year, &site.subregion) == (anchor.year, &anchor.subregion))
        });
        Ok(anchors)
    }
}

/// Gives every rebuilt coverage its error, from the validation flights of all the surveys.
pub(super) fn set_coverage_errors(fieldwork: &mut [Fieldwork], notes: &mut Notes) {
    let validation: Vec<_> =
        fieldwork.iter().flat_map(|work| work.flights.validation.0.clone()).collect();
    let rebuilt =
        fieldwork.iter_mut().filter(|work| work.flights.source == EffortSource::Reconstruction);
    let rows = rebuilt.flat_map(|work| {
        let routes = &work.flights.routes;
        work.survey.effort.iter_mut().map(move |row| {
            let basis = Basis::of(&row.subregion, routes);
            (row, basis)
        })
    });
    set_errors(rows, &validation, notes);
}

/// The year of the route that each calendar year's counts are on. A season that runs over New Year
/// is one route, in the later year.
struct Seasons(BTreeMap<i16, i16>);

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
        Self(years)
    }

    fn year(&self, calendar_year: i16) -> i16 {
        self.0.get(&calendar_year).copied().unwrap_or(calendar_year)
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
        seasons.site(count).ok_or_else(|| {
            let cause = "has no position, which reconstruction needs";
            Error::new(cause, "give `longitude` and `latitude`").at(&count.place)
        })
    };
    firsts.map(placed).collect()
}
