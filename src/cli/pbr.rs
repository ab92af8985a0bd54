use littoral::Results;
use littoral_messages::{Result, warn};
use littoral_models::{PbrRule, n_min};
use littoral_tables::{Sheet, cells};

use super::terminal::Terminal;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// The estimated number of animals
    #[arg(long, value_name = "N")]
    abundance: f64,
    /// Its coefficient of variation, as a fraction
    #[arg(long)]
    cv: f64,
    /// The largest yearly rate of increase: usually 0.12 for seals, 0.04 for whales
    #[arg(long, value_name = "R")]
    r_max: f64,
    /// From 0.1 to 1
    #[arg(long, value_name = "F")]
    recovery_factor: f64,
}

pub fn run(args: &Args, terminal: &mut Terminal) -> Result<Results> {
    let rule = PbrRule::new(args.r_max, args.recovery_factor)?;
    let n_min = n_min(args.abundance, args.cv)?;
    if args.cv > 1.0 {
        warn!(terminal.notes, cv_may_be_percent, cv = args.cv, percent = args.cv * 100.0);
    }
    let table = Sheet::of("n_min:1 pbr:1").with_rows([cells![n_min, rule.removals(n_min)]]);
    Ok(Results::of_table("pbr", table))
}
