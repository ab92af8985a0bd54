//! The command that measures the effort on transects.

use std::path::PathBuf;

use littoral::{Result, Results};
use littoral_gis::Strata;
use littoral_surveys::lines::{AnglesFrom, DistanceFrom, LineEffort, LineKeys};
use littoral_tables::keys::PathOr;

use super::flags::pair;
use super::spatial::LayerArgs;
use super::terminal::Terminal;

#[derive(clap::Args)]
pub struct Args {
    /// Polygons of the strata
    #[arg(long, value_name = "FILE")]
    strata: PathBuf,
    /// The field that names each stratum [default: stratum, Region.Label, name or the like]
    #[arg(long, value_name = "FIELD")]
    stratum_field: Option<String>,
    /// Polygons of land, which is neither area nor effort
    #[arg(long, value_name = "FILE")]
    land: Option<PathBuf>,
    /// Sightings to place on their lines; --out then writes distances.csv
    #[arg(long, value_name = "FILE")]
    sightings: Option<PathBuf>,
    /// Keep the years apart, in a last column
    #[arg(long)]
    each_year: bool,
    /// Headings of the sightings, the log or the tracks, as in angle=Clino,height_ft=Alt
    #[arg(long, value_name = "NAME=HEADING", value_delimiter = ',', value_parser = pair)]
    columns: Vec<(String, String)>,
    #[command(flatten)]
    layers: LayerArgs,
    #[command(flatten)]
    lines: LineArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Line and track options")]
pub struct LineArgs {
    /// Track files, or folders of them
    #[arg(long, value_name = "FILE_OR_DIR", num_args = 1..)]
    tracks: Vec<PathBuf>,
    /// Tables of time, effort (on or off) and perhaps transect and track
    #[arg(long, value_name = "FILE", num_args = 1..)]
    log: Vec<PathBuf>,
    /// Lines: the effort itself or, beside --tracks, the plan that names the transects
    #[arg(long, value_name = "FILE")]
    lines: Option<PathBuf>,
    /// The field that names each line [default: transect, Sample.Label, line, name or the like]
    #[arg(long, value_name = "FIELD")]
    transect_field: Option<String>,
    /// How far a track may stray from its planned line [default: 500]
    #[arg(long, value_name = "METRES")]
    corridor: Option<f64>,
    /// What gives a sighting's distance [default: the first of these that its table has]
    #[arg(long, value_name = "WHAT", value_parser = ["distance", "angle", "position"])]
    distance_from: Option<String>,
    /// What the sightings' angles are measured from [default: horizontal]
    #[arg(long, value_name = "WHAT", value_parser = ["horizontal", "vertical"])]
    angles_from: Option<String>,
    /// The height of sightings that give none, with its unit, as in 600ft or 183m
    #[arg(long)]
    height: Option<String>,
    /// Never join fixes further apart in time than this [default: 120]
    #[arg(long, value_name = "SECONDS")]
    max_gap: Option<f64>,
    /// Drop fixes that could only be reached faster than this [default: 250]
    #[arg(long, value_name = "M_PER_S")]
    max_speed: Option<f64>,
    /// Zone of times that name none: a name such as America/Vancouver, or an offset [default: UTC]
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true)]
    time_zone: Option<String>,
    /// The same for the log and the sightings alone [default: --time-zone]
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true)]
    log_time_zone: Option<String>,
    /// Whether dates such as 03/04/2019 have the day or the month first
    #[arg(long, value_name = "ORDER", value_parser = ["dmy", "mdy"])]
    date_order: Option<String>,
    /// The log's headings, as in effort=Status,transect=Leg
    #[arg(long, value_name = "NAME=HEADING", value_delimiter = ',', value_parser = pair)]
    log_columns: Vec<(String, String)>,
    /// The tracks' columns by heading or number, as in latitude=2,longitude=3,time=1
    #[arg(long, value_name = "NAME=COLUMN", value_delimiter = ',', value_parser = pair)]
    track_columns: Vec<(String, String)>,
}

impl LineArgs {
    pub fn keys(&self) -> LineKeys {
        let paths = |paths: &Vec<PathBuf>| (!paths.is_empty()).then(|| PathOr(paths.clone()));
        let mut keys = LineKeys::default();
        keys.tracks = paths(&self.tracks);
        keys.log = paths(&self.log);
        keys.lines.clone_from(&self.lines);
        keys.transect_field.clone_from(&self.transect_field);
        keys.corridor = self.corridor;
        keys.distance_from = self.distance_from.as_deref().map(|word| match word {
            "distance" => DistanceFrom::Distance,
            "angle" => DistanceFrom::Angle,
            _ => DistanceFrom::Position,
        });
        keys.angles_from = self.angles_from.as_deref().map(|word| match word {
            "vertical" => AnglesFrom::Vertical,
            _ => AnglesFrom::Horizontal,
        });
        keys.height.clone_from(&self.height);
        keys.max_gap = self.max_gap;
        keys.max_speed = self.max_speed;
        keys.time_zone.clone_from(&self.time_zone);
        keys.log_time_zone.clone_from(&self.log_time_zone);
        keys.date_order.clone_from(&self.date_order);
        keys.log_columns = self.log_columns.iter().cloned().collect();
        keys.track_columns = self.track_columns.iter().cloned().collect();
        keys
    }
}

pub fn run(args: &Args, terminal: &mut Terminal) -> Result<Results> {
    let reading = &mut terminal.reading();
    let layers = args.layers.options()?;
    let polygons = reading.layer(&args.strata, &layers)?;
    let land = args.land.as_ref().map(|path| reading.layer(path, &layers)).transpose()?;
    let strata = Strata::new(polygons, args.stratum_field.as_deref(), land, reading.notes)?;
    let keys = args.lines.keys();
    let columns = args.columns.iter().cloned().collect();
    let sightings = args.sightings.as_deref();
    let effort =
        LineEffort::read(&keys, strata, &layers, sightings, &columns, args.each_year, reading)?;
    terminal.results("effort", effort.table(), |page| effort.attach(page))
}
