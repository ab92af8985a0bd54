use std::path::PathBuf;

use littoral_messages::{Result, require};
use littoral_tables::{Sheet, cells};

use crate::job::Job;
use crate::project::Document;
use crate::stocks::ModelFile;

#[derive(clap::Args)]
pub struct Args {
    /// The model file; each parameter is fixed in its [priors], or given in its [values]
    model: PathBuf,
    /// The abundance that sets the density [default: the model's first]
    #[arg(long, value_name = "N")]
    abundance: Option<f64>,
    /// Conditions, such as a covariate; the manual lists each model's
    #[arg(long, value_name = "NAME=NUMBER", value_delimiter = ',', value_parser = condition)]
    at: Vec<(String, f64)>,
}

fn condition(text: &str) -> std::result::Result<(String, f64), &'static str> {
    let (name, value) = super::flags::pair(text)?;
    Ok((name, value.parse().map_err(|_| "write a number after =")?))
}

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    require(
        args.abundance.is_none_or(|animals| animals > 0.0 && animals.is_finite()),
        "--abundance must be above 0",
    )?;
    let file = ModelFile::new(Document::read(&args.model, job)?, job)?;
    let rates = file.stock.vital_rates(
        &file.common.values,
        args.abundance,
        &args.at.iter().cloned().collect(),
    );
    let rows = rates
        .map_err(|error| error.at(args.model.display()))?
        .into_iter()
        .map(|rate| cells![rate.quantity, rate.stage, rate.value]);
    let sheet = Sheet::new(&[("quantity", 0), ("stage", 0), ("value", 6)]).with_rows(rows);
    job.save_table("rates", &sheet);
    Ok(sheet)
}
