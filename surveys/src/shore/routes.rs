//! The settings of a reconstruction, and the checks on its sites.

use std::collections::BTreeSet;

use littoral_gis::{Coast, FlightPlan, Route, RouteOptions, Site, Track};
use littoral_messages::{Notes, Result, error, say, suggest, warn};
use serde::Deserialize;

use super::measured::check_tracks_reach;
use crate::Effort;
use crate::warnings::warn_of;

/// How far outside its subregion a site may be, since boundaries often follow the water's edge.
pub const STRAY_M: f64 = 2000.0;

/// The keys of `[reconstruction]`.
#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct RouteKeys {
    /// The side of a grid cell, in metres.
    pub cell: f64,
    /// How far the land is shrunk, in metres.
    pub shrink: f64,
    /// How many metres off the shore the aircraft prefers to fly. The default is 0.6 of the swath.
    pub standoff: Option<f64>,
    /// The cost of flying over open water, where following the shore costs 1.
    pub water_weight: f64,
    /// The cost of flying over land.
    pub land_weight: f64,
    /// The widest neck of land that may be crossed, in metres.
    pub neck: f64,
    /// Fly round an island that holds a site, if its shore is no longer than this.
    pub island_km: f64,
}

impl Default for RouteKeys {
    fn default() -> Self {
        let RouteOptions { cell_m: cell, shrink_m: shrink, neck_m: neck, .. } =
            RouteOptions::default();
        let RouteOptions { water_weight, land_weight, island_km, .. } = RouteOptions::default();
        Self { cell, shrink, standoff: None, water_weight, land_weight, neck, island_km }
    }
}

impl RouteKeys {
    pub(crate) fn standoff_m(&self, swath_m: f64) -> f64 {
        self.standoff.unwrap_or((0.6 * swath_m).min(2000.0))
    }

    /// Refuses a route that would not see the shore with this swath.
    pub fn options(&self, swath_m: f64) -> Result<RouteOptions> {
        let mut options = RouteOptions::default();
        let standoff_m = self.standoff_m(swath_m);
        if standoff_m + self.cell > swath_m {
            return Err(error!(route_out_of_view, standoff_m, cell_m = self.cell, swath_m));
        }
        options.standoff_m = standoff_m;
        options.cell_m = self.cell;
        options.shrink_m = self.shrink;
        options.neck_m = self.neck;
        options.water_weight = self.water_weight;
        options.land_weight = self.land_weight;
        options.island_km = self.island_km;
        Ok(options)
    }
}

/// Refuses an unknown subregion, and warns of sites that are well outside their own.
pub fn check_subregions(sites: &[Site], coast: &Coast, notes: &mut Notes) -> Result<()> {
    let known = || coast.areas().all().iter().map(|area| area.subregion.as_str());
    if let Some(site) = sites.iter().find(|site| !known().any(|name| name == site.subregion)) {
        let error = error!(site_in_unknown_area, name = &site.subregion);
        return Err(error.with_remedy(suggest(&site.subregion, known())).at(&site.place));
    }
    let strays: BTreeSet<_> = (sites.iter())
        .filter(|site| site.anchor.is_none())
        .filter(|site| !coast.areas().is_near(&site.subregion, site.position, STRAY_M))
        .map(|site| format!("{} ({})", site.name, site.subregion))
        .collect();
    warn_of(strays, notes, |sites| say!(stray_route_sites, sites));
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
        .map_err(|error| error.within(say!(flight_to_follow)))?;
    let plan = FlightPlan::new(tracks, known, coast.areas(), swath_m)?;
    warn!(notes, followed_needs_zeros);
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
