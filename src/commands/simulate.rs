use std::path::PathBuf;

use littoral_messages::Result;
use littoral_models::{Replicate, Verdict, recover};
use littoral_tables::{Sheet, cells};

use crate::job::Job;
use crate::project::Document;
use crate::stocks::keys::Sampler;
use crate::stocks::{ModelFile, sheets};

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
    let document = Document::read(&args.model, job)?;
    if document.is_laplace() {
        return crate::stocks::cohorts::Cohorts::new(document, job)?
            .simulate(args.replicates as usize, job);
    }
    let file = ModelFile::new(document, job)?;
    let (engine, settings, truth) =
        (file.stock.engine(), file.settings(&args.sampler, job), &file.common.values);
    let replicates = job.each("Simulating and fitting", args.replicates as usize, |index| {
        engine.replicate(truth, &settings, index)
    });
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
    let mut data = sheets::simulated_data();
    let columns = [
        ("replicate", 0),
        ("parameter", 0),
        ("truth", 4),
        ("mean", 4),
        ("q2.5", 4),
        ("q97.5", 4),
        ("rank", 0),
        ("rhat", 3),
        ("ess_bulk", 0),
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
                s.ess_bulk,
                replicate.convergence.verdict.to_string()
            ]);
        }
    }

    let rows = recover(replicates)
        .into_iter()
        .map(|r| cells![&r.name, r.truth, r.estimate, r.rmse, r.coverage, r.rank_p]);
    let recovery = sheets::recovery().with_rows(rows);
    job.save_table("simulated-data", &data);
    job.save_table("simulated-fits", &estimates);
    job.save_table("recovery", &recovery);
    recovery
}
