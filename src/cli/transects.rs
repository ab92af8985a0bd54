use std::path::PathBuf;

use littoral::{Result, Results};
use littoral_surveys::strata::{EncounterVariance, Units};
use littoral_surveys::transects::{
    Adjustment, Covariate, Edge, GroupVariance, Independence, Key, Observers, Order, TransectKeys,
    Truncation,
};

use super::effort::LineArgs;
use super::strata::{self, AvailabilityArgs, SurveyArgs, parsed};
use super::terminal::Terminal;

#[derive(clap::Args)]
pub struct Args {
    /// Sightings: a flat file of R's Distance, or stratum, area, transect, effort, distance and size
    table: PathBuf,
    /// Each transect's effort, if the sightings lack it
    #[arg(long, value_name = "FILE")]
    transects: Option<PathBuf>,
    /// Each object's transect, if the sightings lack it
    #[arg(long, value_name = "FILE")]
    objects: Option<PathBuf>,
    /// The units of columns whose headings state none [default: km,km,km2]
    #[arg(long, value_name = "DISTANCE,EFFORT,AREA", value_parser = parsed::<Units>)]
    units: Option<Units>,
    /// The distances to keep; W may be a share to drop, as in 5% [default: all, with a warning]
    #[arg(long, value_name = "W|L:W", value_parser = parsed::<Truncation>, allow_hyphen_values = true)]
    truncate: Option<Truncation>,
    /// Take detection as certain at L, the edge of a blind strip, and not on the line
    #[arg(long)]
    blind_strip: bool,
    /// Only one side of the line was watched
    #[arg(long)]
    one_side: bool,
    /// The edges of bins of distance
    #[arg(long, value_name = "E,E,…", value_delimiter = ',', value_parser = parsed::<Edge>)]
    bins: Vec<Edge>,
    /// The detection function: hn, hr, uniform, or auto to choose by AIC [default: auto]
    #[arg(long, value_parser = parsed::<Key>)]
    key: Option<Key>,
    /// Its adjustment terms: none, cos, poly or herm [default: none]
    #[arg(long, value_name = "SERIES", value_parser = parsed::<Adjustment>)]
    adjust: Option<Adjustment>,
    /// The orders of those terms [default: chosen by AIC]
    #[arg(long, value_name = "N,N,…", value_delimiter = ',', value_parser = parsed::<Order>)]
    orders: Vec<Order>,
    /// Columns that its scale depends on, each A, factor(A), log(A) or A:B
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = parsed::<Covariate>)]
    covariates: Vec<Covariate>,
    /// How two observers worked: independent or trial
    #[arg(long, value_name = "SETUP", value_parser = parsed::<Observers>)]
    observers: Option<Observers>,
    /// Columns that each observer's chance depends on, beside distance
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = parsed::<Covariate>)]
    recapture: Vec<Covariate>,
    /// Where the two are independent: point (on the line) or full [default: point]
    #[arg(long, value_name = "WHERE", value_parser = parsed::<Independence>)]
    independence: Option<Independence>,
    /// The variance among transects: R2, or S2 or O2 for evenly spaced lines [default: R2]
    #[arg(long, value_name = "ESTIMATOR", value_parser = parsed::<EncounterVariance>)]
    variance: Option<EncounterVariance>,
    /// How group size enters it: innes or counts [default: innes]
    #[arg(long, value_name = "FORM", value_parser = parsed::<GroupVariance>)]
    group_variance: Option<GroupVariance>,
    /// Take errors and intervals from this many resamples of the transects
    #[arg(long, value_name = "N")]
    bootstrap: Option<u32>,
    #[command(flatten)]
    survey: SurveyArgs,
    #[command(flatten)]
    availability: AvailabilityArgs,
    #[command(flatten)]
    flights: LineArgs,
}

pub fn run(args: Args, terminal: &mut Terminal) -> Result<Results> {
    let mut keys = TransectKeys::default();
    keys.transects = args.transects;
    keys.objects = args.objects;
    keys.units = args.units;
    keys.truncate = args.truncate;
    keys.blind_strip = args.blind_strip;
    keys.one_side = args.one_side;
    keys.bins = args.bins;
    keys.key = args.key;
    keys.adjust = args.adjust;
    keys.orders = args.orders;
    keys.covariates = args.covariates;
    keys.observers = args.observers;
    keys.recapture = args.recapture;
    keys.independence = args.independence;
    keys.variance = args.variance;
    keys.group_variance = args.group_variance;
    keys.bootstrap = args.bootstrap;
    keys.flights = args.flights.keys();
    let survey = args.survey.keys(args.table, args.availability.keys());
    strata::run(terminal, |seed, reading| keys.analyse(&survey, seed, reading))
}
