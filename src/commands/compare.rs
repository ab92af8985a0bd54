use std::collections::BTreeSet;
use std::path::PathBuf;

use littoral_messages::{Error, Result};
use littoral_tables::{Sheet, cells};

use crate::job::Job;
use crate::project::Document;
use crate::stocks::ModelFile;
use crate::stocks::cohorts::Cohorts;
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
    let mut documents = Vec::new();
    for path in &args.models {
        let document = Document::read(path, job)?;
        documents.extend(
            args.vary
                .as_ref()
                .map_or_else(|| Ok(vec![document.clone()]), |vary| document.variants(vary))?,
        );
    }
    if job.saves()
        && documents.iter().map(Document::stem).collect::<BTreeSet<_>>().len() < documents.len()
    {
        return Err(Error::new(
            "two of the files share a name, so their saved fits would too",
            "rename one",
        ));
    }
    let sheet = if documents.iter().all(Document::is_laplace) {
        args.sampler.refuse_any()?;
        by_aic(documents, job)?
    } else {
        by_loo(documents, &args.sampler, job)?
    };
    job.save_table("comparison", &sheet);
    crate::report::comparison::write(&sheet, job)?;
    Ok(sheet)
}

/// Each observation's source, group, year and values.
type Data = Vec<(String, String, i16, Vec<f64>)>;

fn check_same(first: &mut Option<(String, Data)>, name: &str, data: Data) -> Result<()> {
    let (first_name, first_data) = first.get_or_insert_with(|| (name.to_owned(), data.clone()));
    if *first_data == data {
        return Ok(());
    }
    Err(Error::new(
        format!("is fitted to different data from {first_name}"),
        "compare only models of the same observations, in the same order",
    )
    .at(name))
}

fn by_loo(documents: Vec<Document>, flags: &Sampler, job: &mut Job) -> Result<Sheet> {
    let files = documents
        .into_iter()
        .map(|document| ModelFile::new(document, job))
        .collect::<Result<Vec<_>>>()?;
    let (mut fits, mut first) = (Vec::new(), None);
    for file in &files {
        let name = file.basis.document.name();
        let fit = job.about(&name, |job| file.saved_or_new_fit(flags, job))?;
        let compared = fit.predictions.into_iter().filter(|datum| datum.log_likelihood.is_some());
        check_same(
            &mut first,
            &name,
            compared.map(|datum| (datum.source, datum.group, datum.year, datum.observed)).collect(),
        )?;
        let loo = fit.loo.ok_or_else(|| {
            Error::new("has no observations to compare by", "add surveys").at(&name)
        })?;
        if loo.unreliable() > 0 {
            job.notes.warn(format!(
                "{name}: Pareto k is above 0.7 for {} of {} observations, so its elpd is rough",
                loo.unreliable(),
                loo.pointwise.len()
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
    Ok(Sheet::new(&columns).with_rows(fits.iter().map(|(name, loo, verdict)| {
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
    })))
}

fn by_aic(documents: Vec<Document>, job: &mut Job) -> Result<Sheet> {
    let files = documents
        .into_iter()
        .map(|document| Cohorts::new(document, job))
        .collect::<Result<Vec<_>>>()?;
    let mut first = None;
    files.iter().try_for_each(|file| {
        check_same(
            &mut first,
            &file.basis.document.name(),
            littoral_models::observations(&file.model),
        )
    })?;
    let mut fits = Vec::new();
    for file in &files {
        let name = file.basis.document.name();
        fits.push((job.about(&name, |job| file.saved_or_new_fit(job))?, name));
    }
    // A failed fit's likelihood means nothing, so it goes last and has no AIC.
    fits.sort_by(|a, b| a.0.verdict().cmp(&b.0.verdict()).then(a.0.aic().total_cmp(&b.0.aic())));
    let columns =
        [("model", 0), ("parameters", 0), ("nll", 4), ("aic", 2), ("delta_aic", 2), ("verdict", 0)];
    Ok(Sheet::new(&columns).with_rows(fits.iter().map(|(fit, name)| {
        let aic = Some(fit.aic()).filter(|_| fit.verdict() != littoral_models::Verdict::Failed);
        cells![
            name,
            fit.parameters.len(),
            fit.nll,
            aic,
            aic.map(|aic| aic - fits[0].0.aic()),
            fit.verdict().to_string()
        ]
    })))
}
