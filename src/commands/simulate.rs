use std::path::PathBuf;

use littoral_messages::{Progress, Result};
use littoral_models::{Replicate, Verdict, recover};
use littoral_tables::{Sheet, cells};
use rayon::prelude::*;

use crate::job::Job;
use crate::stocks::ModelFile;
use crate::stocks::keys::Sampler;

#[derive(clap::Args)]
pub struct Args {
    /// The model file; its [values] gives true values, and the rest are drawn from the priors
    model: PathBuf,
    /// Data sets to simulate and fit
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    replicates: u32,
    #[command(flatten)]
    sampler: Sampler,
}

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    let file = ModelFile::read(&args.model, job)?;
    let (engine, truth, settings, bar) =
        (file.stock.engine(), &file.common.values, file.settings(&args.sampler, job), &job.bar);
    bar.begin("Simulating and fitting", args.replicates as usize);
    let one = |index| engine.replicate(truth, &settings, index).inspect(|_| bar.step());
    let replicates: Vec<_> =
        (0..args.replicates as usize).into_par_iter().with_max_len(1).map(one).collect();
    let replicates = replicates
        .into_iter()
        .collect::<Result<Vec<_>>>()
        .map_err(|error| error.at(args.model.display()))?;
    Ok(summarise(&replicates, job))
}

fn summarise(replicates: &[Replicate], job: &mut Job) -> Sheet {
    job.notes.note("these results are from simulated data");
    let failed = replicates
        .iter()
        .filter(|replicate| replicate.convergence.verdict == Verdict::Failed)
        .count();
    if failed > 0 {
        job.notes.warn(format!(
            "{failed} of {} fits failed, and are counted with the rest",
            replicates.len()
        ));
    }
    let mut data = Sheet::new(&[
        ("replicate", 0),
        ("source", 0),
        ("group", 0),
        ("year", 0),
        ("cell", 0),
        ("simulated", 4),
    ]);
    let columns = [
        ("replicate", 0),
        ("parameter", 0),
        ("truth", 4),
        ("mean", 4),
        ("q2.5", 4),
        ("q97.5", 4),
        ("rank", 0),
        ("rhat", 3),
        ("verdict", 0),
    ];
    let mut estimates = Sheet::new(&columns);
    for (number, replicate) in (1usize..).zip(replicates) {
        for (source, group, year, values) in &replicate.data {
            (1usize..).zip(values).for_each(|(cell, value)| {
                data.push(cells![number, source, group, *year, cell, *value])
            });
        }
        for (name, truth, s, rank) in &replicate.estimates {
            estimates.push(cells![
                number,
                name,
                *truth,
                s.mean,
                s.low,
                s.high,
                *rank,
                s.rhat,
                replicate.convergence.verdict.to_string()
            ]);
        }
    }
    let columns = [
        ("parameter", 0),
        ("truth", 4),
        ("estimate", 4),
        ("rmse", 4),
        ("coverage", 3),
        ("rank_p", 3),
    ];
    let rows = recover(replicates)
        .into_iter()
        .map(|r| cells![&r.name, r.truth, r.estimate, r.rmse, r.coverage, r.rank_p]);
    let recovery = Sheet::new(&columns).with_rows(rows);
    job.save_table("simulated-data", &data);
    job.save_table("simulated-fits", &estimates);
    job.save_table("recovery", &recovery);
    recovery
}
