//! Routes for surveys that were flown without GPS, rebuilt from the sites they visited.

mod course;
mod follow;
mod grid;
mod land;
mod order;
mod route;
mod search;
mod sites;

use std::collections::BTreeMap;

use littoral_messages::{Error, Notes, Progress, Result, counted, listed};
use rayon::prelude::*;

use crate::{Coord, Track};
pub use follow::FlightPlan;
pub use land::Land;
use order::Passes;
pub use sites::{Anchor, Site, read_known_sites, read_sites};

/// A site further than this from any shore is taken to be a mistake.
const FURTHEST_SITE_M: f64 = 10_000.0;

/// The grid, and what each kind of ground costs to fly over. A metre along the shore costs 1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RouteOptions {
    /// The side of a cell.
    pub cell_m: f64,
    /// How far the land is shrunk, which opens narrow channels.
    pub shrink_m: f64,
    /// How far off the shore the aircraft prefers to fly. It must be well within the swath.
    pub standoff_m: f64,
    /// The cost of open water.
    pub water_weight: f64,
    /// The cost of land.
    pub land_weight: f64,
    /// The widest neck of land that may be crossed at all.
    pub neck_m: f64,
    /// An island that holds a site is flown round if its shore is no longer than this.
    pub island_km: f64,
}

impl Default for RouteOptions {
    fn default() -> Self {
        Self {
            cell_m: 50.0,
            shrink_m: 50.0,
            standoff_m: 300.0,
            water_weight: 3.0,
            land_weight: 20.0,
            neck_m: 500.0,
            island_km: 25.0,
        }
    }
}

impl RouteOptions {
    fn check(&self) -> Result<()> {
        for (name, value, allowed) in [
            ("cell size", self.cell_m, 10.0..=500.0),
            ("shrink", self.shrink_m, 0.0..=500.0),
            ("stand-off", self.standoff_m, 0.0..=2000.0),
            ("water weight", self.water_weight, 1.0..=1000.0),
            ("land weight", self.land_weight, 1.0..=1000.0),
            ("widest neck", self.neck_m, 0.0..=5000.0),
            ("longest island shore", self.island_km, 0.0..=10_000.0),
        ] {
            if !allowed.contains(&value) {
                let remedy = format!("give a value from {} to {}", allowed.start(), allowed.end());
                return Err(Error::new(format!("the {name} is {value}"), remedy));
            }
        }
        Ok(())
    }
}

/// What decided the order of a route's sites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderedBy {
    /// The sites' own `order`.
    Given,
    /// When GPS tracks passed them.
    Tracks,
    /// The nearest site next, by route cost.
    Nearest,
    /// The flight whose stretches it keeps.
    Followed,
}

/// What became of one site.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stop {
    /// The site.
    pub site: Site,
    /// How far it was moved to reach the shore.
    pub moved_m: f64,
    /// Whether the route gets there.
    pub reached: bool,
    /// Whether it lies along a followed flight. If so it was not moved.
    pub followed: bool,
}

/// One subregion's flight in one year.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Route {
    /// The year.
    pub year: i16,
    /// The subregion.
    pub subregion: String,
    /// The line flown. It is empty if the route follows a flight: see [`Route::lines`].
    pub points: Vec<Coord>,
    /// The sites in the order flown, then any that could not be reached.
    pub stops: Vec<Stop>,
    /// What decided that order.
    pub ordered_by: OrderedBy,
    /// The stretches that it keeps of a followed flight.
    pub stretches: Vec<Vec<Coord>>,
    /// The cheapest paths from those stretches to the sites away from them.
    pub detours: Vec<Vec<Coord>>,
    /// How well its sites pin a followed route down: `K² / ΣL²`, where `K` is the length kept and
    /// each `L` is the flight from a visited site to the next known one. Evenly spaced sites give
    /// about their number, and one long gap gives about 1.
    pub effective_sites: Option<f64>,
    /// Whether it keeps all of a followed flight only because no other year's sites are known.
    pub kept_whole: bool,
}

impl Route {
    /// Every line flown, however the route was rebuilt.
    pub fn lines(&self) -> impl Iterator<Item = &[Coord]> {
        let whole = Some(&self.points).filter(|points| !points.is_empty());
        whole.into_iter().chain(&self.stretches).chain(&self.detours).map(Vec::as_slice)
    }
}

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
    progress.begin("Reconstructing routes", subregions.values().map(BTreeMap::len).sum());
    let passes = Passes::new(order_like);
    let fly_every_year = |years: &BTreeMap<i16, Vec<&Site>>| {
        let mut grid =
            grid::Grid::new(land, years.values().flatten().map(|site| site.position), options);
        let mut notes = Notes::default();
        let fly = |sites: &Vec<&Site>| {
            let followed = plan.map_or(Ok(None), |plan| plan.fly(&mut grid, sites))?;
            followed
                .map_or_else(|| route::fly(&mut grid, sites, &passes, &mut notes), Ok)
                .inspect(|_| progress.step())
        };
        Ok((years.values().map(fly).collect::<Result<Vec<_>>>()?, notes))
    };
    let mut routes = Vec::new();
    let subregions: Vec<_> = subregions.into_values().collect();
    for result in
        subregions.par_iter().with_max_len(1).map(fly_every_year).collect::<Vec<Result<_>>>()
    {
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
        notes.note(format!(
            "{} moved to the shore, by a median of {:.0} m; the furthest were {}",
            counted(moved.len(), "site was", "sites were"),
            median.moved_m,
            listed(
                moved
                    .iter()
                    .take(5)
                    .map(|stop| format!("{} ({:.0} m)", stop.site.name, stop.moved_m))
            )
        ));
    }
    let mut unreachable: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for Stop { site, .. } in stops().filter(|stop| !stop.reached) {
        unreachable.entry((&site.subregion, &site.name)).or_default().push(site.year);
    }
    for ((subregion, name), years) in unreachable {
        notes.warn(format!(
            "site `{name}` in {subregion} is unreachable: land cuts it off from the other sites, so no \
             route goes there in {}; move it, or allow a wider neck",
            listed(years)
        ));
    }
}
