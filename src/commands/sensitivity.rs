use std::path::PathBuf;

use littoral_messages::Result;
use littoral_models::{Band, Role};
use littoral_tables::{Sheet, cells};

use crate::job::Job;
use crate::project::Document;
use crate::stocks::ModelFile;
use crate::stocks::keys::Sampler;

#[derive(clap::Args)]
pub struct Args {
    /// The model file
    model: PathBuf,
    /// The key, and its values
    #[arg(long, value_name = "KEY=A,B,…", value_parser = super::flags::pair)]
    vary: (String, String),
    #[command(flatten)]
    sampler: Sampler,
}

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    let mut fits = Vec::new();
    for (document, value) in Document::read(&args.model, job)?
        .variants(&args.vary)?
        .into_iter()
        .zip(args.vary.1.split(','))
    {
        let (file, name) = (ModelFile::new(document, job)?, format!("{}={value}", args.vary.0));
        fits.push((job.about(&name, |job| file.saved_or_new_fit(&args.sampler, job))?, name));
    }
    let mut sheet = Sheet::new(&[
        ("parameter", 0),
        ("run", 0),
        ("mean", 4),
        ("q2.5", 4),
        ("q50", 4),
        ("q97.5", 4),
    ]);
    for quantity in fits
        .iter()
        .take(1)
        .flat_map(|(first, _)| &first.quantities)
        .filter(|quantity| quantity.role != Role::Effect)
    {
        let each: Vec<_> = fits
            .iter()
            .filter_map(|(fit, run)| {
                Some((run.as_str(), fit.quantity(&quantity.name)?.draws.clone()))
            })
            .collect();
        let pooled = ("pooled", each.iter().flat_map(|(_, draws)| draws.clone()).collect());
        for (run, draws) in each.into_iter().chain([pooled]) {
            let band = Band::of(draws);
            sheet.push(cells![&quantity.name, run, band.mean, band.low, band.median, band.high]);
        }
    }
    job.save_table("sensitivity", &sheet);
    Ok(sheet)
}
