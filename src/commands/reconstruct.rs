use std::collections::BTreeSet;
use std::path::PathBuf;

use littoral_gis::{Land, Route, read_known_sites, read_sites, reconstruct, reconstruct_following};
use littoral_messages::{Progress, Result};
use littoral_tables::Sheet;

use super::flags::{columns, pair};
use super::spatial::{AreaArgs, TrackArgs};
use crate::job::Job;
use crate::project::coverage_error::{Basis, set_errors};
use crate::project::geography::{SWATH_M, effort_of, load_layer, load_tracks, save_shore};
use crate::project::routes::{
    RouteKeys, Validation, check_subregions, clear_unvisited, flight_plan, save_routes,
};
use crate::{report, sheets};

#[derive(clap::Args)]
pub struct Args {
    /// Land polygons to fly round
    #[arg(long, value_name = "FILE")]
    land: PathBuf,
    /// The shoreline to measure [default: the edge of the land]
    #[arg(long, value_name = "FILE")]
    shoreline: Option<PathBuf>,
    #[command(flatten)]
    areas: AreaArgs,
    /// Visited sites: year, subregion, site, longitude, latitude, and optionally order and anchor
    #[arg(long, value_name = "FILE")]
    sites: PathBuf,
    /// Your headings for those columns, as in site=SiteID,subregion=Area
    #[arg(long, value_name = "NAME=HEADING", value_delimiter = ',', value_parser = pair)]
    site_columns: Vec<(String, String)>,
    /// Rebuild each flight from the stretches of these recent tracks whose sites it visited
    #[arg(long, value_name = "TRACK", num_args = 1..)]
    follow: Vec<PathBuf>,
    /// Take sites in the order that these tracks passed them
    #[arg(long, value_name = "TRACK", num_args = 1..)]
    order_like: Vec<PathBuf>,
    /// GPS tracks of the same surveys, to validate against [default: those of --order-like]
    #[arg(long, value_name = "TRACK", num_args = 1..)]
    tracks: Vec<PathBuf>,
    /// Distance seen to either side of the route
    #[arg(long, value_name = "METRES", default_value_t = SWATH_M)]
    swath: f64,
    #[command(flatten)]
    route: RouteKeys,
    #[command(flatten)]
    cleaning: TrackArgs,
}

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    let layers = args.areas.layers()?;
    let sites = read_sites(job.reads(&args.sites), &columns(&args.site_columns), &mut job.notes)?;
    let land = Land::from_layer(load_layer(&args.land, &layers.options, job)?, &mut job.notes)?;
    let coast = match &args.shoreline {
        Some(path) => layers.load(path, job)?,
        None => layers.divide(land.shoreline(), job)?,
    };
    check_subregions(&sites, &coast, job)?;
    let options = args.cleaning.options(&layers.options)?;
    let mut load = |paths: &[PathBuf]| {
        if paths.is_empty() { Ok(Vec::new()) } else { load_tracks(paths, &options, job) }
    };
    let followed = load(&args.follow)?;
    let order_like = load(&args.order_like)?;
    let tracks = load(&args.tracks)?;
    let gps = if args.tracks.is_empty() { &order_like } else { &tracks };
    let settings = args.route.options(args.swath)?;
    let notes = &mut job.notes;
    let routes = if args.follow.is_empty() {
        reconstruct(&land, &sites, &order_like, &settings, &job.bar, notes)?
    } else {
        let known = read_known_sites(&args.sites, &columns(&args.site_columns), notes)?;
        let plan = flight_plan(&followed, &known, &coast, args.swath, notes)?;
        reconstruct_following(&land, &sites, &plan, &order_like, &settings, &job.bar, notes)?
    };

    let years: BTreeSet<_> = routes.iter().map(|route| route.year).collect();
    job.bar.begin("Measuring coverage", years.len());
    let mut effort = Vec::new();
    let mut shore = Vec::new();
    let mut validation = Validation::default();
    let mut has_pairs = false;
    for year in years {
        let own: Vec<_> = routes.iter().filter(|route| route.year == year).collect();
        let coverage = coast.coverage(own.iter().copied().flat_map(Route::lines), args.swath)?;
        let mut rebuilt = effort_of(&coverage, year)?;
        if !args.follow.is_empty() {
            clear_unvisited(&mut rebuilt, &own)?;
        }
        let that_year: Vec<_> = gps
            .iter()
            .filter(|track| track.legs.iter().any(|leg| leg.year == Some(year)))
            .collect();
        if !that_year.is_empty() {
            let legs =
                gps.iter().flat_map(|track| &track.legs).filter(|leg| leg.year == Some(year));
            let flown = coast.coverage(legs.map(|leg| &leg.points[..]), args.swath)?;
            let pairs = Validation::of(&effort_of(&flown, year)?, &rebuilt, &own);
            has_pairs |= !pairs.0.is_empty();
            let pairs =
                pairs.independent(&followed, &that_year, &coast, args.swath, &mut job.notes)?;
            validation.0.extend(pairs.0);
        }
        if job.saves() {
            let mut lines = coverage.lines();
            lines.retain(|line| {
                rebuilt
                    .iter()
                    .any(|row| row.subregion == line.area.subregion && row.covered_km > 0.0)
            });
            shore.push((year, lines));
        }
        effort.extend(rebuilt);
        job.bar.step();
    }
    if !validation.0.is_empty() {
        report::agreement::summarise(&validation, job)?;
    } else if !args.tracks.is_empty() && !has_pairs {
        job.notes.warn("nothing was validated: no subregion has both sites and tracks in one year");
    }
    let rows = effort.iter_mut().map(|row| {
        let basis = Basis::of(&row.subregion, routes.iter().filter(|route| route.year == row.year));
        (row, basis)
    });
    set_errors(rows, &validation.0, &mut job.notes);
    save_routes(&routes.iter().collect::<Vec<_>>(), job)?;
    save_shore(shore.iter().map(|(year, lines)| (*year, &lines[..])), job)?;
    let sheet = sheets::coverage(&effort);
    job.save_table("coverage", &sheet);
    Ok(sheet)
}
