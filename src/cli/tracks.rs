use std::path::PathBuf;

use littoral::Results;
use littoral_messages::Result;
use littoral_page::Page;
use littoral_surveys::shore::{attach_tracks, tracks_table};
use littoral_tables::keys::Files;

use super::spatial::{LayerArgs, TrackArgs};
use super::terminal::Terminal;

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

pub fn run(args: &Args, terminal: &mut Terminal) -> Result<Results> {
    let mut files = Files::default();
    let cleaning = args.cleaning.options(&args.layers.options()?)?;
    let tracks = terminal.reading(&mut files).tracks(&args.tracks, &cleaning)?;
    let table = tracks_table(&tracks);
    let mut page = Page::default();
    if terminal.saves() {
        page.attach("tracks", table.clone());
        attach_tracks(&tracks, &mut page)?;
    }
    Ok(Results::new(table, page, files.read))
}
