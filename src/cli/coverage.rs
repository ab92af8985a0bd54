use std::path::PathBuf;

use littoral::Results;
use littoral_messages::Result;
use littoral_page::Page;
use littoral_surveys::shore::{Measured, SWATH_M, coverage_table, tracks_table};
use littoral_tables::keys::Files;

use super::spatial::{AreaArgs, TrackArgs};
use super::terminal::Terminal;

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

pub fn run(args: &Args, terminal: &mut Terminal) -> Result<Results> {
    let mut files = Files::default();
    let reading = &mut terminal.reading(&mut files);
    let layers = args.areas.layers()?;
    let coast = layers.read(&args.shoreline, reading)?;
    let tracks = reading.tracks(&args.tracks, &args.cleaning.options(&layers.options)?)?;
    let Terminal { notes, bar, .. } = terminal;
    let measured = Measured::new(&coast, &tracks, args.cleaning.year, args.swath, notes, bar)?;

    let table = coverage_table(&measured.effort);
    let mut page = Page::default();
    if terminal.saves() {
        page.attach("coverage", table.clone());
        page.attach("tracks", tracks_table(&tracks));
        measured.attach(&mut page)?;
    }
    Ok(Results::new(table, page, files.read))
}
