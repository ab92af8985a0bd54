//! Reconstructed routes: their settings, their effort and their files.

use std::collections::BTreeSet;

use littoral_gis::{
    Coast, Coord, FlightPlan, LineFeature, OrderedBy, Route, RouteOptions, Site, Track, length_m,
    lines_to_gpx,
};
use littoral_messages::{Error, Notes, Result, suggestion};
use littoral_surveys::Effort;
use littoral_tables::{Sheet, cells};
use serde::Deserialize;

use super::coverage_error::Method;
use super::geography::{check_tracks_reach, save_lines};
pub use super::validation::Validation;
use crate::job::Job;

/// The settings of a reconstruction, as flags and as the keys of `[reconstruction]`.
#[derive(clap::Args, Deserialize, schemars::JsonSchema)]
#[command(next_help_heading = "Route options")]
#[serde(default, deny_unknown_fields)]
pub struct RouteKeys {
    /// The side of a grid cell
    #[arg(long, value_name = "METRES", default_value_t = Self::default().cell)]
    pub cell: f64,
    /// How far the land is shrunk
    #[arg(long, value_name = "METRES", default_value_t = Self::default().shrink)]
    pub shrink: f64,
    /// How far off the shore the aircraft prefers to fly [default: 0.6 of the swath]
    #[arg(long, value_name = "METRES")]
    pub standoff: Option<f64>,
    /// The cost of flying over open water, where following the shore costs 1
    #[arg(long, value_name = "COST", default_value_t = Self::default().water_weight)]
    pub water_weight: f64,
    /// The cost of flying over land
    #[arg(long, value_name = "COST", default_value_t = Self::default().land_weight)]
    pub land_weight: f64,
    /// The widest neck of land that may be crossed
    #[arg(long, value_name = "METRES", default_value_t = Self::default().neck)]
    pub neck: f64,
    /// Fly round an island that holds a site, if its shore is no longer than this
    #[arg(long, value_name = "KM", default_value_t = Self::default().island_km)]
    pub island_km: f64,
}

impl Default for RouteKeys {
    fn default() -> Self {
        let RouteOptions { cell_m, shrink_m, water_weight, land_weight, neck_m, island_km, .. } =
            RouteOptions::default();
        Self {
            cell: cell_m,
            shrink: shrink_m,
            standoff: None,
            water_weight,
            land_weight,
            neck: neck_m,
            island_km,
        }
    }
}

impl RouteKeys {
    pub fn standoff_m(&self, swath_m: f64) -> f64 {
        self.standoff.unwrap_or((0.6 * swath_m).min(2000.0))
    }

    pub fn options(&self, swath_m: f64) -> Result<RouteOptions> {
        let mut options = RouteOptions::default();
        options.standoff_m = self.standoff_m(swath_m);
        if options.standoff_m + self.cell > swath_m {
            let cause = format!(
                "a route {} m off the shore, on {} m cells, would not see it with a swath of {swath_m} m",
                options.standoff_m, self.cell
            );
            return Err(Error::new(cause, "reduce the stand-off or the cell size"));
        }
        (options.cell_m, options.shrink_m, options.neck_m) = (self.cell, self.shrink, self.neck);
        (options.water_weight, options.land_weight, options.island_km) =
            (self.water_weight, self.land_weight, self.island_km);
        Ok(options)
    }
}

/// Refuses an unknown subregion, and warns of sites that are well outside their own.
pub fn check_subregions(sites: &[Site], coast: &Coast, job: &mut Job) -> Result<()> {
    const STRAY_M: f64 = 2000.0;
    let known = || coast.areas().all().iter().map(|area| area.subregion.as_str());
    if let Some(site) = sites.iter().find(|site| !known().any(|name| name == site.subregion)) {
        let cause = format!("`{}` is an unknown subregion: no area has that name", site.subregion);
        return Err(Error::new(cause, suggestion(&site.subregion, known())).at(&site.place));
    }
    let strays: BTreeSet<_> = (sites.iter())
        .filter(|site| site.anchor.is_none())
        .filter(|site| !coast.areas().is_near(&site.subregion, site.position, STRAY_M))
        .map(|site| format!("{} ({})", site.name, site.subregion))
        .collect();
    if !strays.is_empty() {
        job.notes.warn(format!(
            "these sites are over 2 km outside their subregions, so routes to them may cover shore that was not flown: {}",
            littoral_messages::listed(strays)
        ));
    }
    Ok(())
}

/// Refuses a flight to follow that misses the areas or the sites.
pub fn flight_plan(
    tracks: &[Track],
    known: &[Site],
    coast: &Coast,
    swath_m: f64,
    notes: &mut Notes,
) -> Result<FlightPlan> {
    check_tracks_reach(coast, tracks, swath_m, notes)
        .map_err(|error| error.at("the flight to follow"))?;
    let plan = FlightPlan::new(tracks, known, coast.areas(), swath_m)?;
    notes.warn(
        "a followed route leaves out the stretch of each known site that has no count that year. If crews \
         passed such sites and recorded nothing, coverage is too low and abundance too high: give them a count of 0",
    );
    Ok(plan)
}

/// A route that strays over a boundary is no evidence that the neighbour was searched.
pub fn clear_unvisited(effort: &mut [Effort], routes: &[&Route]) -> Result<()> {
    for row in effort {
        if routes.iter().all(|route| route.subregion != row.subregion) {
            let Effort { region, subregion, year, shoreline_km, excluded_km, .. } = &*row;
            *row = Effort::new(region, subregion, *year, *shoreline_km, *excluded_km, 0.0)?;
        }
    }
    Ok(())
}

/// One unbroken line of a route.
struct Part<'a> {
    route: &'a Route,
    /// Its place among its route's lines, from 1.
    number: usize,
    points: &'a [Coord],
}

impl<'a> Part<'a> {
    fn feature(&self) -> LineFeature<'a> {
        let order = match self.route.ordered_by {
            OrderedBy::Given => "given",
            OrderedBy::Tracks => "tracks",
            OrderedBy::Followed => "followed",
            _ => "nearest",
        };
        let is_stretch = self.number <= self.route.stretches.len();
        let fields = vec![
            ("year", self.route.year.into()),
            ("subregion", (&self.route.subregion).into()),
            ("source", "reconstructed".into()),
            ("order", order.into()),
            ("length_km", (length_m(self.points) / 1000.0).into()),
            ("part", self.number.into()),
            ("method", Method::of(is_stretch).name().into()),
        ];
        (fields, self.points)
    }

    fn name(&self) -> String {
        let Route { subregion, year, .. } = self.route;
        match self.route.lines().count() {
            1 => format!("{subregion} {year} (reconstructed)"),
            parts => format!("{subregion} {year} (reconstructed, {} of {parts})", self.number),
        }
    }
}

pub fn save_routes(routes: &[&Route], job: &mut Job) -> Result<()> {
    let parts: Vec<_> = (routes.iter().copied())
        .flat_map(|route| {
            (1..).zip(route.lines()).map(move |(number, points)| Part { route, number, points })
        })
        .collect();
    let features: Vec<_> = parts.iter().map(Part::feature).collect();
    job.save("routes.gpx", || lines_to_gpx(parts.iter().map(|part| (part.name(), part.points))));
    let columns = [
        ("year", 0),
        ("subregion", 0),
        ("site", 0),
        ("longitude", 5),
        ("latitude", 5),
        ("order", 0),
        ("moved_m", 0),
        ("reached", 0),
        ("method", 0),
    ];
    let stops =
        routes.iter().flat_map(|route| (1usize..).zip(&route.stops)).map(|(order, stop)| {
            let (site, reached) = (&stop.site, stop.reached);
            cells![
                site.year,
                &site.subregion,
                &site.name,
                site.position.x,
                site.position.y,
                reached.then_some(order),
                stop.moved_m,
                reached.to_string(),
                Method::of(stop.followed).name()
            ]
        });
    job.save_table("route-sites", &Sheet::new(&columns).with_rows(stops));
    save_lines("routes", &features, job)
}
