//! Work that fits many times: comparison, selection, sensitivity and simulation.

use std::collections::BTreeSet;
use std::path::PathBuf;

use littoral_messages::{Notes, Progress, Result, ensure, error, say};
use littoral_models::{Comparison, Decision, Design, ModelFile, Quantity, Selection, Shard, Slope};
use littoral_report::study;
use littoral_tables::keys::Files;
use littoral_tables::{Sheet, cells};

use super::fits::Fitting;
use crate::{Project, Results};

/// Ranks models of the same data, reusing any saved fits. The first one's options say whether
/// there is a report.
pub fn compare(
    projects: &[Project],
    progress: &dyn Progress,
    notes: &mut Notes,
) -> Result<Results> {
    let options = &projects.first().ok_or_else(|| error!(nothing_to_compare))?.options;
    let stems: BTreeSet<_> = projects.iter().map(|own| own.document.stem()).collect();
    ensure!(!options.report || stems.len() == projects.len(), names_shared)?;
    let models = projects.iter().map(|own| own.model(progress, notes));
    let mut models: Vec<_> = models.collect::<Result<_>>()?;
    if models.iter().any(|model| model.stock.engine().settings().is_some()) {
        models = models.into_iter().map(ModelFile::sampled_only).collect::<Result<_>>()?;
    }
    let mut comparison = Comparison::default();
    for model in &models {
        comparison.admit(&model.document.name(), model.stock.engine().as_ref())?;
    }
    let mut results = Results::default();
    for (model, Project { options, .. }) in models.iter().zip(projects) {
        let name = model.document.name();
        let fitting = Fitting { model, options, progress };
        let fit = notes.about(&name, |notes| fitting.saved_or_new_fit(&mut results, notes))?;
        comparison.add(name, fit, notes)?;
    }
    let (table, verdicts) = comparison.ranked();
    if options.report {
        let (title, page) = study::comparison(&table, &verdicts, &results.failures);
        results.page.append(page);
        results.page.attach("comparison", table.clone());
        results.close_report("comparison.html", title, "", options.seed(), notes)?;
    }
    results.table = table;
    Ok(results)
}

/// Joins the shards of a simulation study, from their files or the folders that hold them.
pub fn merge(paths: &[PathBuf], notes: &mut Notes) -> Result<Results> {
    let mut found = BTreeSet::new();
    for path in paths {
        let Ok(entries) = std::fs::read_dir(path) else {
            found.insert(path.clone());
            continue;
        };
        let files = entries.flatten().map(|entry| entry.path());
        found.extend(files.filter(|file| file.to_string_lossy().ends_with(Shard::SUFFIX)));
    }
    let mut files = Files::default();
    let read = |file: &PathBuf| {
        let bytes = littoral_tables::read_bytes(&files.input(file), file.display())?;
        Shard::parse(&bytes).map_err(|error| error.at(file.display()))
    };
    let replicates = Shard::merge(found.iter().map(read).collect::<Result<_>>()?, notes)?;
    let mut results = Results::default();
    results.table = study::simulation(&replicates, &mut results.page);
    results.inputs = files.read;
    Ok(results)
}

impl Project {
    /// Simulates its model's data, refits it, and sees how well the truth is found. With a `shard`
    /// of I and N, does only the Ith of N parts, for [`merge`].
    pub fn simulate(
        &self,
        replicates: usize,
        shard: Option<(usize, usize)>,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Results> {
        let options = &self.options;
        let model = &self.model(progress, notes)?;
        let settings = model.settings(&options.sampler, options.seed())?;
        let mut results = Results::default();
        results.inputs = model.document.inputs();
        // A model with no priors to draw from takes its own fit for the truth.
        let fitting = Fitting { model, options, progress };
        let fit = settings.is_none().then(|| fitting.fit(None, &mut results, notes)).transpose()?;
        let truth = model.truth(fit.as_ref())?;
        let (number, shards) = shard.unwrap_or((1, 1));
        let design = Design {
            littoral_version: env!("CARGO_PKG_VERSION").into(),
            inputs: model.fingerprint(),
            values: model.common.values.clone(),
            settings,
            seed: options.seed(),
            replicates,
            shards,
        };
        let part = Shard::run(design, number, model.stock.engine().as_ref(), &truth, progress);
        let part = part.map_err(self.document.in_file())?;
        if shard.is_some() {
            let (name, contents) = part.to_file()?;
            results.page.attach_file(&name, contents);
            let rows = part.verdicts().map(|(number, verdict)| cells![number, verdict.to_string()]);
            results.table = Sheet::of("replicate verdict").with_rows(rows);
        } else {
            results.table = study::simulation(&Shard::merge(vec![part], notes)?, &mut results.page);
        }
        Ok(results)
    }

    /// Refits its model under each of the `values` of one key, and pools the fits.
    pub fn sensitivity(
        &self,
        key: &str,
        values: &[&str],
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Results> {
        let variants =
            values.iter().map(|value| Ok((self.variant(key, value)?, format!("{key}={value}"))));
        let mut results = Results::default();
        let mut fits = Vec::new();
        for (variant, name) in variants.collect::<Result<Vec<_>>>()? {
            let model = &variant.model(progress, notes)?.sampled_only()?;
            let fitting = Fitting { model, options: &self.options, progress };
            let fit = notes.about(&name, |notes| fitting.saved_or_new_fit(&mut results, notes))?;
            fits.push((fit, name));
        }
        let runs = fits.iter().map(|(fit, name)| Ok((name.clone(), fit.sampled()?)));
        results.table = study::sensitivity(&runs.collect::<Result<Vec<_>>>()?);
        results.page.attach("sensitivity", results.table.clone());
        Ok(results)
    }

    /// Drops its model's weakest slope and refits, until none may be zero.
    pub fn select(
        &self,
        rule: &Selection,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Results> {
        ensure!(rule.interval > 0.0 && rule.interval < 1.0, interval_not_a_share)?;
        let mut project = self.clone();
        let mut results = Results::default();
        results.table = Sheet::of("step parameter mean:3 sd:3 low:3 high:3 decision");
        for step in 1usize.. {
            let model = &project.model(progress, notes)?.sampled_only()?;
            let fitting = Fitting { model, options: &self.options, progress };
            let fit = notes
                .about(say!(step, step), |notes| fitting.saved_or_new_fit(&mut results, notes))?;
            let slopes = rule.judge(fit.sampled()?);
            ensure!(step > 1 || slopes.len() >= rule.among.len().max(1), lacks_a_slope)
                .map_err(self.document.in_file())?;
            for Slope { quantity, interval: [low, high], decision, .. } in &slopes {
                let Quantity { name, summary, .. } = quantity;
                let decision = match decision {
                    Decision::Kept => "kept",
                    Decision::Dropped => "dropped",
                    Decision::FitFailed => "fit failed",
                };
                let row = cells![step, name, summary.mean, summary.sd, *low, *high, decision];
                results.table.push(row);
            }
            let Some(dropped) = slopes.iter().find(|slope| slope.decision == Decision::Dropped)
            else {
                if self.options.report {
                    fitting.report(&fit, &mut results, notes)?;
                }
                results.fit = Some(fit);
                break;
            };
            project = project.variant(&format!("priors.{}", dropped.quantity.name), "0")?;
        }
        results.page.attach("selection", results.table.clone());
        Ok(results)
    }
}
