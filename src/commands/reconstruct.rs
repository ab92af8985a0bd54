use std::collections::BTreeSet;
use std::path::PathBuf;

use littoral_gis::{Land, read_sites, reconstruct};
use littoral_messages::{Progress, Result};
use littoral_tables::Sheet;

use super::flags::{columns, pair};
use super::spatial::{AreaArgs, TrackArgs};
use crate::job::Job;
use crate::project::geography::{SWATH_M, effort_of, load_layer, load_tracks, save_shore};
use crate::project::routes::{RouteKeys, Validation, check_subregions, save_routes};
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
    let (order_like, tracks) = (load(&args.order_like)?, load(&args.tracks)?);
    let gps = if args.tracks.is_empty() { &order_like } else { &tracks };
    let routes = reconstruct(
        &land,
        &sites,
        &order_like,
        &args.route.options(args.swath)?,
        &job.bar,
        &mut job.notes,
    )?;

    let years: BTreeSet<_> = routes.iter().map(|route| route.year).collect();
    job.bar.begin("Measuring coverage", years.len());
    let (mut effort, mut shore, mut validation) = (Vec::new(), Vec::new(), Validation::default());
    for year in years {
        let own: Vec<_> = routes.iter().filter(|route| route.year == year).collect();
        let coverage = coast.coverage(own.iter().map(|route| &route.points[..]), args.swath)?;
        let rebuilt = effort_of(&coverage, year)?;
        let legs = gps.iter().flat_map(|track| &track.legs).filter(|leg| leg.year == Some(year));
        if legs.clone().next().is_some() {
            let flown = coast.coverage(legs.map(|leg| &leg.points[..]), args.swath)?;
            validation.add(&effort_of(&flown, year)?, &rebuilt, &own);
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
    } else if !args.tracks.is_empty() {
        job.notes.warn("nothing was validated: no subregion has both sites and tracks in one year");
    }
    save_routes(&routes.iter().collect::<Vec<_>>(), job)?;
    save_shore(shore.iter().map(|(year, lines)| (*year, &lines[..])), job)?;
    let sheet = sheets::coverage(&effort);
    job.save_table("coverage", &sheet);
    Ok(sheet)
}
