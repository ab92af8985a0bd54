//! `fit` and `project`.

use std::path::PathBuf;

use littoral_messages::{Result, require};
use littoral_tables::Sheet;

use crate::job::Job;
use crate::project::Document;
use crate::stocks::cohorts::Cohorts;
use crate::stocks::{FitArgs, ModelFile, sheets};

#[derive(clap::Args)]
pub struct Args {
    /// The model file, or a survey project with a [model] section
    model: PathBuf,
    #[command(flatten)]
    fit: FitArgs,
}

pub fn fit(args: &Args, job: &mut Job) -> Result<Sheet> {
    fit_document(Document::read(&args.model, job)?, &args.fit, false, job)
}

/// With `or_project`, a model that has nothing to fit is projected.
pub fn fit_document(
    document: Document,
    args: &FitArgs,
    or_project: bool,
    job: &mut Job,
) -> Result<Sheet> {
    if document.is_laplace() {
        args.sampler.refuse_any()?;
        return Cohorts::new(document, job)?.fit_and_report(args, job);
    }
    require(
        args.retrospective == 0 && args.restarts == 0,
        "--retrospective and --restarts are only for a catch-at-age model",
    )?;
    let file = ModelFile::new(document, job)?;
    if or_project && !file.stock.needs_fit() {
        return file.report(None, args, job);
    }
    let fit = file.fit(&args.sampler, job)?;
    if job.saves() {
        file.report(Some(&fit), args, job)?;
    }
    Ok(sheets::summary(&fit))
}

pub fn project(args: &Args, job: &mut Job) -> Result<Sheet> {
    let document = Document::read(&args.model, job)?;
    if document.is_laplace() {
        args.fit.sampler.refuse_any()?;
        return Cohorts::new(document, job)?.project(&args.fit, job);
    }
    let file = ModelFile::new(document, job)?;
    let fit = file
        .stock
        .needs_fit()
        .then(|| file.saved_or_new_fit(&args.fit.sampler, job))
        .transpose()?;
    file.report(fit.as_ref(), &args.fit, job)
}
