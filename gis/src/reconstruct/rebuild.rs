//! Every year's route through every subregion.

use std::collections::BTreeMap;

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Progress, Result, list, note, say, warn};
use rayon::prelude::*;

use super::grid::Grid;
use super::order::Passes;
use super::{FlightPlan, Land, Route, RouteOptions, Site, Stop, tour};
use crate::Track;

/// Rebuilds a route for each year and subregion that has sites, in that order. Sites with no
/// `order` follow the `order_like` tracks, if any pass near them.
pub fn reconstruct(
    land: &Land,
    sites: &[Site],
    order_like: &[Track],
    options: &RouteOptions,
    progress: &dyn Progress,
    notes: &mut Notes,
) -> Result<Vec<Route>> {
    rebuild(land, sites, None, order_like, options, progress, notes)
}

/// Rebuilds each route from the stretches of a recent flight whose sites it visited. Where that
/// flight passes under a fifth of a subregion's known sites, the route is that of [`reconstruct`],
/// with a warning.
pub fn reconstruct_following(
    land: &Land,
    sites: &[Site],
    plan: &FlightPlan,
    order_like: &[Track],
    options: &RouteOptions,
    progress: &dyn Progress,
    notes: &mut Notes,
) -> Result<Vec<Route>> {
    let routes = rebuild(land, sites, Some(plan), order_like, options, progress, notes)?;
    plan.report(&routes, notes);
    Ok(routes)
}

fn rebuild(
    land: &Land,
    sites: &[Site],
    plan: Option<&FlightPlan>,
    order_like: &[Track],
    options: &RouteOptions,
    progress: &dyn Progress,
    notes: &mut Notes,
) -> Result<Vec<Route>> {
    options.check()?;
    let mut subregions: BTreeMap<&str, BTreeMap<i16, Vec<&Site>>> = BTreeMap::new();
    for site in sites {
        subregions.entry(&site.subregion).or_default().entry(site.year).or_default().push(site);
    }
    let count = subregions.values().map(BTreeMap::len).sum();
    progress.begin(&say!(reconstructing_routes).to_string(), count);
    let passes = Passes::new(order_like);
    let fly_every_year = |years: &BTreeMap<i16, Vec<&Site>>| {
        let mut grid = Grid::new(land, years.values().flatten().map(|site| site.position), options);
        let mut notes = Notes::default();
        let fly = |sites: &Vec<&Site>| {
            let followed = plan.map_or(Ok(None), |plan| plan.fly(&mut grid, sites))?;
            followed
                .map_or_else(|| tour::fly(&mut grid, sites, &passes, &mut notes), Ok)
                .inspect(|_| progress.step())
        };
        Ok((years.values().map(fly).collect::<Result<Vec<_>>>()?, notes))
    };
    let mut routes = Vec::new();
    let subregions: Vec<_> = subregions.into_values().collect();
    let flown: Vec<Result<_>> = subregions.par_iter().with_max_len(1).map(fly_every_year).collect();
    for result in flown {
        let (own_routes, own_notes) = result?;
        routes.extend(own_routes);
        notes.append(own_notes);
    }
    routes.sort_by_key(|route| route.year);
    report_stops(&routes, notes);
    Ok(routes)
}

fn report_stops(routes: &[Route], notes: &mut Notes) {
    let stops = || routes.iter().flat_map(|route| &route.stops);
    let mut moved: Vec<_> = stops().filter(|stop| !stop.followed).collect();
    moved.sort_by(|a, b| b.moved_m.total_cmp(&a.moved_m).then(a.site.name.cmp(&b.site.name)));
    moved.dedup_by(|a, b| (&a.site.name, a.site.position) == (&b.site.name, b.site.position));
    if let Some(median) = moved.get(moved.len() / 2) {
        let moved_site = |stop: &&Stop| {
            say!(moved_site, name = &stop.site.name, metres = fixed(stop.moved_m, 0))
        };
        let furthest = list(moved.iter().take(5).map(moved_site));
        note!(notes, moved_sites, sites = moved.len(), metres = fixed(median.moved_m, 0), furthest);
    }
    let mut unreachable: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for Stop { site, .. } in stops().filter(|stop| !stop.reached) {
        unreachable.entry((&site.subregion, &site.name)).or_default().push(site.year);
    }
    for ((subregion, name), years) in unreachable {
        warn!(notes, unreachable_site, name, subregion, years = list(years));
    }
}
