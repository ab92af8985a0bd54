use std::path::PathBuf;

use littoral::{Result, Results};
use littoral_surveys::trawl::{CatchUnit, Catchability, MissingSwept, SpreadOf, TrawlKeys};

use super::strata::{self, SurveyArgs, parsed};
use super::terminal::Terminal;

#[derive(clap::Args)]
pub struct Args {
    /// The tows: stratum, catch, and swept_km2 or tow_length_m and spread_m; also year, tow and age
    sets: PathBuf,
    /// The net's spread on every tow, in place of a column
    #[arg(long, value_name = "METRES")]
    spread: Option<f64>,
    /// Where spreads were measured, for the report
    #[arg(long, value_name = "wings|doors", value_parser = parsed::<SpreadOf>)]
    spread_of: Option<SpreadOf>,
    /// The unit of catches; a weight gives estimates in tonnes [default: they keep the catch's unit]
    #[arg(long, value_name = "kg|g|lb|t|number", value_parser = parsed::<CatchUnit>)]
    catch_unit: Option<CatchUnit>,
    /// The share of what lies in the swept area that is caught [default: estimates are an index]
    #[arg(long, value_name = "VALUE:CV[:DF]", value_parser = parsed::<Catchability>)]
    catchability: Option<Catchability>,
    /// Lessen each variance by the share of the stratum that was swept
    #[arg(long)]
    finite_correction: bool,
    /// Leave out tows with no swept area, or give them their year's mean [default: refuse them]
    #[arg(long, value_name = "drop|mean", value_parser = parsed::<MissingSwept>)]
    missing_swept: Option<MissingSwept>,
    #[command(flatten)]
    survey: SurveyArgs,
}

pub fn run(args: Args, terminal: &mut Terminal) -> Result<Results> {
    let mut keys = TrawlKeys::default();
    keys.spread = args.spread;
    keys.spread_of = args.spread_of;
    keys.catch_unit = args.catch_unit;
    keys.catchability = args.catchability;
    keys.finite_correction = args.finite_correction;
    keys.missing_swept = args.missing_swept;
    let survey = args.survey.keys(args.sets, None);
    strata::run(terminal, |_, reading| keys.analyse(&survey, reading))
}
