//! Reconstructed routes: their effort, their files, and how they compare with GPS tracks.

use std::collections::BTreeSet;

use littoral_gis::{
    Coast, LineFeature, OrderedBy, Route, RouteOptions, Site, length_m, lines_to_gpx,
};
use littoral_messages::{Error, Result, suggestion};
use littoral_surveys::{Agreement, CoverageKind, Effort};
use littoral_tables::{Sheet, cells};
use serde::Deserialize;

use super::geography::save_lines;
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

pub fn save_routes(routes: &[&Route], job: &mut Job) -> Result<()> {
    let features: Vec<LineFeature> = (routes.iter())
        .map(|route| {
            let order = match route.ordered_by {
                OrderedBy::Given => "given",
                OrderedBy::Tracks => "tracks",
                _ => "nearest",
            };
            let fields = vec![
                ("year", route.year.into()),
                ("subregion", (&route.subregion).into()),
                ("source", "reconstructed".into()),
                ("order", order.into()),
                ("length_km", (length_m(&route.points) / 1000.0).into()),
            ];
            (fields, &route.points[..])
        })
        .collect();
    let name = |route: &Route| format!("{} {} (reconstructed)", route.subregion, route.year);
    job.save("routes.gpx", || {
        lines_to_gpx(routes.iter().map(|route| (name(route), &route.points[..])))
    });
    let columns = [
        ("year", 0),
        ("subregion", 0),
        ("site", 0),
        ("longitude", 5),
        ("latitude", 5),
        ("order", 0),
        ("moved_m", 0),
        ("reached", 0),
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
                reached.to_string()
            ]
        });
    job.save_table("route-sites", &Sheet::new(&columns).with_rows(stops));
    save_lines("routes", &features, job)
}

/// Subregions whose effort is known both from GPS and from a reconstruction, in that order.
#[derive(Clone, Default)]
pub struct Validation(pub Vec<(Effort, Effort)>);

/// The agreement of one set of surveys, in kilometres and in covered share.
pub struct Summary {
    pub surveys: &'static str,
    pub km: Agreement,
    pub share: Agreement,
}

impl Validation {
    /// Adds the subregions that have both a route of their own and some GPS coverage.
    pub fn add(&mut self, gps: &[Effort], rebuilt: &[Effort], routes: &[&Route]) {
        for own in
            rebuilt.iter().filter(|row| routes.iter().any(|route| route.subregion == row.subregion))
        {
            let same =
                gps.iter().find(|row| row.subregion == own.subregion && row.covered_km > 0.0);
            self.0.extend(same.map(|gps| (gps.clone(), own.clone())));
        }
    }

    pub fn summaries(&self) -> Vec<Summary> {
        let summary = |(surveys, kind): (&'static str, Option<CoverageKind>)| {
            let agreement = |measure: fn(&Effort) -> f64| {
                let chosen =
                    self.0.iter().filter(|(gps, _)| kind.is_none_or(|kind| gps.kind == kind));
                Agreement::of(
                    &chosen.map(|(gps, own)| (measure(gps), measure(own))).collect::<Vec<_>>(),
                )
            };
            Some(Summary {
                surveys,
                km: agreement(|e| e.covered_km)?,
                share: agreement(|e| e.covered_share().unwrap_or(0.0))?,
            })
        };
        [("all", None), ("broad", Some(CoverageKind::Broad))]
            .into_iter()
            .filter_map(summary)
            .collect()
    }

    pub fn save(&self, job: &mut Job) {
        let columns = [
            ("year", 0),
            ("subregion", 0),
            ("kind", 0),
            ("gps_km", 1),
            ("reconstructed_km", 1),
            ("gps_share", 3),
            ("reconstructed_share", 3),
        ];
        let pairs = self.0.iter().map(|(gps, own)| {
            cells![
                gps.year,
                &gps.subregion,
                gps.kind.to_string(),
                gps.covered_km,
                own.covered_km,
                gps.covered_share(),
                own.covered_share()
            ]
        });
        job.save_table("validation", &Sheet::new(&columns).with_rows(pairs));
        let columns = [
            ("surveys", 0),
            ("pairs", 0),
            ("r_squared", 3),
            ("bias_km", 1),
            ("mean_error_km", 1),
            ("bias_share", 3),
            ("mean_error_share", 3),
        ];
        let rows = self.summaries().into_iter().map(|Summary { surveys, km, share }| {
            cells![
                surveys,
                km.pairs,
                km.r_squared,
                km.bias,
                km.mean_error,
                share.bias,
                share.mean_error
            ]
        });
        job.save_table("validation-summary", &Sheet::new(&columns).with_rows(rows));
    }
}
