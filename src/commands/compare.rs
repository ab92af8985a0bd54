use std::collections::BTreeSet;
use std::path::PathBuf;

use littoral_messages::{Error, Result};
use littoral_tables::{Sheet, cells};

use crate::job::Job;
use crate::stocks::ModelFile;
use crate::stocks::keys::Sampler;

#[derive(clap::Args)]
pub struct Args {
    /// Model files, fitted to the same data
    #[arg(required = true)]
    models: Vec<PathBuf>,
    /// Compare each file under each of these values of one key
    #[arg(long, value_name = "KEY=A,B,…", value_parser = super::flags::pair)]
    vary: Option<(String, String)>,
    #[command(flatten)]
    sampler: Sampler,
}

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    let mut files = Vec::new();
    for path in &args.models {
        match &args.vary {
            Some(vary) => files.extend(ModelFile::variants(path, vary, job)?.into_iter().map(|(_, file)| file)),
            None => files.push(ModelFile::read(path, job)?),
        }
    }
    if job.saves()
        && files.iter().map(|file| file.document.stem()).collect::<BTreeSet<_>>().len()
            < files.len()
    {
        return Err(Error::new(
            "two of the files share a name, so their saved fits would too",
            "rename one",
        ));
    }
    let (mut fits, mut first_data) = (Vec::new(), None);
    for file in &files {
        let name = file.document.name();
        let fit = job.about(&name, |job| file.saved_or_new_fit(&args.sampler, job))?;
        let compared = fit.predictions.into_iter().filter(|datum| datum.log_likelihood.is_some());
        let data: Vec<_> =
            compared.map(|datum| (datum.source, datum.group, datum.year, datum.observed)).collect();
        if *first_data.get_or_insert_with(|| data.clone()) != data {
            let cause = format!("is fitted to different data from {}", args.models[0].display());
            return Err(Error::new(
                cause,
                "compare only models of the same observations, in the same order",
            )
            .at(name));
        }
        let loo = fit.loo.ok_or_else(|| {
            Error::new("has no observations to compare by", "add surveys").at(&name)
        })?;
        if loo.unreliable() > 0 {
            job.notes.warn(format!(
                "{name}: Pareto k is above 0.7 for {} of {} observations, so its elpd is rough",
                loo.unreliable(),
                data.len()
            ));
        }
        fits.push((name, loo, fit.convergence.verdict));
    }
    fits.sort_by(|a, b| b.1.elpd.total_cmp(&a.1.elpd));
    let columns = [
        ("model", 0),
        ("elpd_loo", 2),
        ("se", 2),
        ("p_loo", 2),
        ("elpd_diff", 2),
        ("se_diff", 2),
        ("high_pareto_k", 0),
        ("verdict", 0),
    ];
    let sheet = Sheet::new(&columns).with_rows(fits.iter().map(|(name, loo, verdict)| {
        let (difference, se) = loo.difference_from(&fits[0].1);
        cells![
            name,
            loo.elpd,
            loo.se,
            loo.p_loo,
            difference,
            se,
            loo.unreliable(),
            verdict.to_string()
        ]
    }));
    job.save_table("comparison", &sheet);
    Ok(sheet)
}
