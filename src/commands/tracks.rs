use std::path::PathBuf;

use littoral_gis::LineFeature;
use littoral_messages::Result;
use littoral_tables::Sheet;

use super::spatial::{LayerArgs, TrackArgs};
use crate::job::Job;
use crate::project::geography::{load_tracks, save_lines};

#[derive(clap::Args)]
pub struct Args {
    /// Track files, or folders of them
    #[arg(value_name = "FILE_OR_DIR", required = true)]
    tracks: Vec<PathBuf>,
    #[command(flatten)]
    layers: LayerArgs,
    #[command(flatten)]
    cleaning: TrackArgs,
}

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    let tracks = load_tracks(&args.tracks, &args.cleaning.options(&args.layers.options()?)?, job)?;
    let legs = tracks.iter().flat_map(|track| track.legs.iter().map(move |leg| (track, leg)));
    let features: Vec<LineFeature> = legs
        .map(|(track, leg)| {
            (vec![("file", (&track.name).into()), ("year", leg.year.into())], &leg.points[..])
        })
        .collect();
    save_lines("tracks", &features, job)?;
    let sheet = crate::sheets::tracks(&tracks);
    job.save_table("tracks", &sheet);
    Ok(sheet)
}
