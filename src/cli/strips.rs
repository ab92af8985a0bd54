use std::path::PathBuf;

use littoral::{Result, Results};
use littoral_surveys::strata::EncounterVariance;
use littoral_surveys::strips::{BirthKeys, Day, Overlap, RowKind, Sensor, Stage, StripKeys};

use super::flags::pair;
use super::strata::{self, AvailabilityArgs, SurveyArgs, parsed};
use super::terminal::Terminal;

#[derive(clap::Args)]
pub struct Args {
    /// transect, count, length_km, area_km2[, block] in their order on the ground, or a row for each photograph
    table: PathBuf,
    /// The distance from one transect to the next; or give a spacing_m column, or --strata
    #[arg(long, value_name = "METRES")]
    spacing: Option<f64>,
    /// The whole width of a visual strip, both sides together
    #[arg(long, value_name = "METRES")]
    width: Option<f64>,
    /// What the rows are: transects, segments or photographs [default: transects, or photographs with a camera]
    #[arg(long, value_name = "KIND", value_parser = parsed::<RowKind>)]
    rows: Option<RowKind>,
    /// A blank count means that none was seen
    #[arg(long)]
    blank_is_zero: bool,
    /// With --strata and no spacing: R2, S2 or O2 [default: R2]
    #[arg(long, value_name = "KIND", value_parser = parsed::<EncounterVariance>)]
    variance: Option<EncounterVariance>,
    /// The counts are of pups, as --stages implies
    #[arg(long)]
    pups: bool,
    #[command(flatten)]
    photographs: PhotographArgs,
    #[command(flatten)]
    births: BirthArgs,
    #[command(flatten)]
    survey: SurveyArgs,
    #[command(flatten)]
    availability: AvailabilityArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Photographs")]
struct PhotographArgs {
    /// The camera's focal length
    #[arg(long, value_name = "MM")]
    focal_length: Option<f64>,
    /// Its sensor's sides in millimetres, across the track and along it
    #[arg(long, value_name = "ACROSSxALONG", value_parser = parsed::<Sensor>)]
    sensor: Option<Sensor>,
    /// Its height above the surface, for photographs with no height_m or height_ft
    #[arg(long, value_name = "METRES")]
    height: Option<f64>,
    /// An animal on two frames was counted on each, or once [default: each]
    #[arg(long, value_name = "each|once", value_parser = parsed::<Overlap>)]
    overlap: Option<Overlap>,
    /// Correct each reader's counts, from the columns reader and agreed
    #[arg(long)]
    correct_readers: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Birth timing")]
struct BirthArgs {
    /// Staging counts: day or date, and a column for each stage
    #[arg(long, value_name = "FILE", requires_all = ["stage", "stage_shape", "survey_day"])]
    stages: Option<PathBuf>,
    /// Each stage's columns and mean length, youngest first, as in Newborn+Yellow=2.4,Thin=4.42
    #[arg(long, value_name = "HEADINGS=DAYS", value_delimiter = ',', value_parser = parsed::<Stage>, requires = "stages")]
    stage: Vec<Stage>,
    /// The gamma shape of every stage's length
    #[arg(long, value_name = "SHAPE", requires = "stages")]
    stage_shape: Option<f64>,
    /// When the strips were flown, written as the staging's days are
    #[arg(long, value_name = "DAY|DATE", value_parser = parsed::<Day>, requires = "stages")]
    survey_day: Option<Day>,
    /// Your heading for the day in the staging counts
    #[arg(long, value_name = "day=HEADING", value_parser = pair, requires = "stages")]
    stages_columns: Vec<(String, String)>,
}

impl BirthArgs {
    fn keys(self) -> Option<BirthKeys> {
        let mut keys = BirthKeys::default();
        keys.file = self.stages?;
        keys.columns = self.stages_columns.into_iter().collect();
        keys.stages = self.stage;
        keys.shape = self.stage_shape?;
        keys.day = self.survey_day;
        Some(keys)
    }
}

pub fn run(args: Args, terminal: &mut Terminal) -> Result<Results> {
    let mut keys = StripKeys::default();
    keys.spacing = args.spacing;
    keys.width = args.width;
    keys.rows = args.rows;
    keys.blank_is_zero = args.blank_is_zero;
    keys.variance = args.variance;
    keys.pups = args.pups;
    keys.focal_length = args.photographs.focal_length;
    keys.sensor = args.photographs.sensor;
    keys.height = args.photographs.height;
    keys.overlap = args.photographs.overlap;
    keys.correct_readers = args.photographs.correct_readers;
    keys.births = args.births.keys();
    let survey = args.survey.keys(args.table, args.availability.keys());
    strata::run(terminal, |_, reading| keys.analyse(&survey, reading))
}
