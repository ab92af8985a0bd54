//! The commands that measure a shore and read tracks.

use std::path::PathBuf;

use littoral::{Result, Results};
use littoral_gis::Coast;
use littoral_messages::say;
use littoral_surveys::shore::{
    Measured, SWATH_M, attach_outside, attach_tracks, coverage_table, shoreline_table, tracks_table,
};

use super::spatial::{AreaArgs, LayerArgs, TrackArgs};
use super::terminal::Terminal;

#[derive(clap::Args)]
pub struct Coverage {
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

pub fn coverage(args: &Coverage, terminal: &mut Terminal) -> Result<Results> {
    let reading = &mut terminal.reading();
    let layers = args.areas.layers()?;
    let coast = layers.read(&args.shoreline, reading)?;
    let tracks = reading.tracks(&args.tracks, &args.cleaning.options(&layers.options)?)?;
    let Terminal { notes, bar, .. } = terminal;
    let measured = Measured::new(&coast, &tracks, args.cleaning.year, args.swath, notes, bar)?;

    terminal.results("coverage", coverage_table(&measured.effort), |page| {
        page.attach("tracks", tracks_table(&tracks));
        measured.attach(page)
    })
}

#[derive(clap::Args)]
pub struct Shoreline {
    /// Shoreline, as lines or land polygons
    #[arg(long, value_name = "FILE")]
    shoreline: PathBuf,
    #[command(flatten)]
    areas: AreaArgs,
    /// A second shoreline to measure in the same areas
    #[arg(long, value_name = "FILE")]
    compare: Option<PathBuf>,
}

pub fn shoreline(args: &Shoreline, terminal: &mut Terminal) -> Result<Results> {
    let layers = args.areas.layers()?;
    let mut audited = |path: &PathBuf| -> Result<Coast> {
        // With two layers, each note must say which it is about.
        let subject = (args.compare.as_ref() == Some(path)).then(|| say!(compared_layer));
        terminal.reading().about(subject.into(), |reading| {
            layers.read(path, reading).inspect(|coast| coast.warn_of_straight_edges(reading.notes))
        })
    };
    let coast = audited(&args.shoreline)?;
    let compared = args.compare.as_ref().map(audited).transpose()?;

    let table = shoreline_table(&coast, compared.as_ref());
    terminal.results("shoreline", table, |page| attach_outside(&coast, page))
}

#[derive(clap::Args)]
pub struct Tracks {
    /// Track files, or folders of them
    #[arg(value_name = "FILE_OR_DIR", required = true)]
    tracks: Vec<PathBuf>,
    #[command(flatten)]
    layers: LayerArgs,
    #[command(flatten)]
    cleaning: TrackArgs,
}

pub fn tracks(args: &Tracks, terminal: &mut Terminal) -> Result<Results> {
    let cleaning = args.cleaning.options(&args.layers.options()?)?;
    let tracks = terminal.reading().tracks(&args.tracks, &cleaning)?;
    terminal.results("tracks", tracks_table(&tracks), |page| attach_tracks(&tracks, page))
}
