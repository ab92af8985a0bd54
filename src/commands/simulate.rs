use std::path::PathBuf;

use littoral_messages::Result;
use littoral_models::LaplaceFit;
use littoral_tables::Sheet;

use crate::job::Job;
use crate::project::Document;
use crate::stocks::ModelFile;
use crate::stocks::cohorts::Cohorts;
use crate::stocks::keys::Sampler;
use crate::stocks::study::{Design, Shard};

#[derive(clap::Args)]
pub struct Args {
    /// The model file; its `values` are the truth, and the rest are drawn from the priors
    model: PathBuf,
    /// Data sets to simulate and fit
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    replicates: u32,
    /// Do only the Ith of N parts, from 1, and save it for `merge`
    #[arg(long, value_name = "I/N", value_parser = part, requires = "out")]
    shard: Option<(usize, usize)>,
    #[command(flatten)]
    sampler: Sampler,
}

#[derive(clap::Args)]
pub struct MergeArgs {
    /// Every shard's file, or the folders that hold them
    #[arg(required = true)]
    shards: Vec<PathBuf>,
}

fn part(text: &str) -> std::result::Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    numbers
        .filter(|(i, n)| (1..=*n).contains(i) && *n <= 100_000)
        .ok_or("write it as 3/10, counting from 1")
}

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    let (document, part, replicates, seed) = (
        Document::read(&args.model, job)?,
        args.shard.unwrap_or((1, 1)),
        args.replicates as usize,
        job.seed(),
    );
    let shard = if document.is_laplace() {
        args.sampler.refuse_any()?;
        let file = Cohorts::new(document, job)?;
        let (model, truth) = (&file.model, file.truth(job)?);
        let design = Design::new(
            file.basis.fingerprint()?,
            file.common.values.clone(),
            None,
            seed,
            replicates,
            part.1,
        );
        Shard::run(design, part.0, job, |index| LaplaceFit::replicate(model, &truth, seed, index))
    } else {
        let file = ModelFile::new(document, job)?;
        let (engine, settings, truth) =
            (file.stock.engine(), file.settings(&args.sampler, job), &file.common.values);
        let design = Design::new(
            file.basis.fingerprint()?,
            truth.clone(),
            Some(settings),
            seed,
            replicates,
            part.1,
        );
        Shard::run(design, part.0, job, |index| engine.replicate(truth, &settings, index))
    };
    let shard = shard.map_err(|error| error.at(args.model.display()))?;
    if args.shard.is_some() { shard.save(job) } else { Shard::merge(vec![shard], job) }
}

pub fn merge(args: &MergeArgs, job: &mut Job) -> Result<Sheet> {
    Shard::merge(Shard::read_all(&args.shards, job)?, job)
}
