//! `fit` and `project`.

use std::path::PathBuf;

use littoral_messages::Result;
use littoral_tables::Sheet;

use crate::job::Job;
use crate::stocks::{FitArgs, ModelFile, sheets};

#[derive(clap::Args)]
pub struct Args {
    /// The model file, or a survey project with a [model] section
    model: PathBuf,
    #[command(flatten)]
    fit: FitArgs,
}

pub fn fit(args: &Args, job: &mut Job) -> Result<Sheet> {
    fit_file(&ModelFile::read(&args.model, job)?, &args.fit, job)
}

pub fn fit_file(file: &ModelFile, args: &FitArgs, job: &mut Job) -> Result<Sheet> {
    let fit = file.fit(&args.sampler, job)?;
    if job.saves() {
        file.report(Some(&fit), args, job)?;
    }
    Ok(sheets::summary(&fit))
}

pub fn project(args: &Args, job: &mut Job) -> Result<Sheet> {
    let file = ModelFile::read(&args.model, job)?;
    let fit = file.stock.needs_fit().then(|| file.saved_or_new_fit(&args.fit.sampler, job)).transpose()?;
    file.report(fit.as_ref(), &args.fit, job)
}
