use std::path::PathBuf;

use littoral_gis::years_flown;
use littoral_messages::{Progress, Result};
use littoral_tables::Sheet;

use super::spatial::{AreaArgs, TrackArgs};
use crate::job::Job;
use crate::project::geography::{SWATH_M, check_tracks_reach, effort_of, load_tracks, save_shore};
use crate::sheets;

#[derive(clap::Args)]
pub struct Args {
    /// Shoreline, as lines or land polygons
    #[arg(long, value_name = "FILE")]
    shoreline: PathBuf,
    #[command(flatten)]
    areas: AreaArgs,
    /// Track files, or folders of them
    #[arg(long, value_name = "FILE_OR_DIR", required = true, num_args = 1..)]
    tracks: Vec<PathBuf>,
    /// Distance seen to either side of the track
    #[arg(long, value_name = "METRES", default_value_t = SWATH_M)]
    swath: f64,
    #[command(flatten)]
    cleaning: TrackArgs,
}

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    let layers = args.areas.layers()?;
    let coast = layers.load(&args.shoreline, job)?;
    let tracks = load_tracks(&args.tracks, &args.cleaning.options(&layers.options)?, job)?;
    check_tracks_reach(&coast, &tracks, args.swath, &mut job.notes)?;
    let years = years_flown(&tracks, args.cleaning.year, &mut job.notes)?;

    job.bar.begin("Measuring coverage", years.len());
    let (mut effort, mut shore) = (Vec::new(), Vec::new());
    for year in years {
        let legs = tracks.iter().flat_map(|track| &track.legs).filter(|leg| leg.year == Some(year));
        let coverage = coast.coverage(legs.map(|leg| &leg.points[..]), args.swath)?;
        effort.extend(effort_of(&coverage, year)?);
        if job.saves() {
            shore.push((year, coverage.lines()));
        }
        job.bar.step();
    }
    if effort.iter().all(|row| row.covered_km == 0.0) {
        job.notes.warn(format!("no track passes within {} m of any accessible shore", args.swath));
    }
    save_shore(shore.iter().map(|(year, lines)| (*year, &lines[..])), job)?;
    let sheet = sheets::coverage(&effort);
    job.save_table("coverage", &sheet);
    job.save_table("tracks", &sheets::tracks(&tracks));
    Ok(sheet)
}
