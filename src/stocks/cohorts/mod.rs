//! `model = "catch-at-age"`: fitted by maximum likelihood, with its own tables and advice.

mod advice;
pub mod checks;

use std::path::{Path, PathBuf};

use littoral_messages::{Error, Result, require};
use littoral_models::catch_at_age::{CatchAtAge, Files};
use littoral_models::{LaplaceFit, Marginal, Verdict, YearlySeries};
use littoral_tables::{Cell, Sheet, cells};
use serde::Deserialize;

use super::keys::{COMMON, Common};
use super::saved::{Basis, Found, SavedFit};
use super::{FitArgs, Numbers, sheets};
use crate::job::Job;
use crate::project::Document;
use crate::report::page::Page;
use crate::report::{cohorts as report, provenance};
pub use advice::Advice;

#[derive(Deserialize, schemars::JsonSchema)]
pub struct AdviceKeys {
    #[serde(default)]
    reference: advice::Reference,
    #[serde(default)]
    projection: advice::ProjectionKeys,
}

pub struct Cohorts {
    pub basis: Basis,
    pub common: Common,
    pub model: CatchAtAge,
    keys: AdviceKeys,
}

struct Beside<'a>(&'a Document, &'a mut Job);

impl Files for Beside<'_> {
    fn locate(&mut self, file: &Path) -> PathBuf {
        self.0.input(file, self.1)
    }

    fn fitted(&mut self, file: &Path, quantity: &str) -> Result<YearlySeries> {
        SavedFit::series(&self.locate(file), quantity)
    }
}

impl Cohorts {
    pub fn new(document: Document, job: &mut Job) -> Result<Self> {
        require(
            !document.table.contains_key("sampler"),
            "this model is not sampled, so it has no [sampler]",
        )
        .map_err(document.at("[sampler]"))?;
        let (common, keys): (Common, AdviceKeys) = (document.keys(&[])?, document.keys(&[])?);
        let (basis, model) = Basis::reading(document, job, |document, job| {
            let (spec, mut notes) = (
                document.keys(&[&COMMON[..], &["reference", "projection"]].concat())?,
                Default::default(),
            );
            let model = CatchAtAge::read(&spec, &mut Beside(document, job), &mut notes);
            job.notes.append(notes);
            model
                .and_then(|model| keys.check(&model).map(|()| model))
                .map_err(|error| error.at(document.path.display()))
        })?;
        Ok(Self { basis, common, model, keys })
    }

    fn fit(&self, start: &Numbers, job: &mut Job) -> Result<LaplaceFit> {
        let name = self.basis.document.name();
        let fit = LaplaceFit::new(&self.model, start, &job.bar, &mut job.notes)
            .map_err(|error| error.at(&name))?;
        let failed = fit.verdict() == Verdict::Failed;
        if failed {
            job.failures.push(Error::new(fit.to_string(), "put what cannot be estimated in [fixed], simplify the model, or try other [start] values").at(name));
        }
        if !failed {
            self.model.warn_of_unseen_ages(&fit, &mut job.notes);
        }
        let estimates = fit
            .parameters
            .iter()
            .chain(&fit.derived)
            .map(|estimate| (&estimate.name, estimate.value));
        self.basis.save(Found::Optimum(fit.values.clone()), failed, estimates, job)?;
        Ok(fit)
    }

    /// A saved optimum is only checked, and its standard errors worked out again.
    pub fn saved_or_new_fit(&self, job: &mut Job) -> Result<LaplaceFit> {
        let saved = self.basis.saved(job, |found| {
            if let Found::Optimum(values) = found { Some(values) } else { None }
        })?;
        self.fit(&saved.unwrap_or_default(), job)
    }

    pub fn fit_and_report(&self, args: &FitArgs, job: &mut Job) -> Result<Sheet> {
        let fit = self.fit(&Numbers::new(), job)?;
        if job.saves() || args.retrospective > 0 || args.restarts > 0 {
            self.report(&fit, args, job)?;
        }
        Ok(summary(&fit))
    }

    pub fn project(&self, args: &FitArgs, job: &mut Job) -> Result<Sheet> {
        self.report(&self.saved_or_new_fit(job)?, args, job)
    }

    /// Gives the table of projections, and with `--out` writes everything.
    fn report(&self, fit: &LaplaceFit, args: &FitArgs, job: &mut Job) -> Result<Sheet> {
        let (document, failed) = (&self.basis.document, fit.verdict() == Verdict::Failed);
        let (peels, restarts) = (
            self.retrospective(fit, args.retrospective, job)?,
            self.restarts(fit, args.restarts, job),
        );
        let mut page = Page::new(self.common.title.clone().unwrap_or_else(|| document.stem()));
        if failed {
            page.alert(format!("Do not use the model's results: {fit}."));
        }
        self.common.description.iter().for_each(|description| page.quote(description));
        let projections = if failed && !args.advise_anyway {
            sheets::withhold_advice(job)
        } else {
            self.advise(fit, &mut page, job)?
        };
        if job.saves() {
            job.save_table("fit", &summary(fit));
            job.save_table("residuals", &residuals(fit));
            job.save_table("checks", &self.checks(fit)?);
            report::stock(&mut page, self.model.years(), fit)?;
            report::checks(&mut page, fit, &peels, &restarts)?;
            provenance::append(&mut page, &document.text, job)?;
            page.save(job)?;
        }
        Ok(projections)
    }

    fn checks(&self, fit: &LaplaceFit) -> Result<Sheet> {
        Ok(Sheet::new(&[("check", 0), ("value", 6)]).with_rows([
            cells!["verdict", fit.verdict().to_string()],
            cells!["largest_gradient", fit.largest_gradient.0],
            cells!["positive_definite", fit.positive_definite.to_string()],
            cells!["parameters", fit.parameters.len()],
            cells!["random_effects", fit.values.len() - fit.parameters.len()],
            cells!["gradients", fit.gradients],
            cells!["joint_nll_at_start", format!("{:.7}", Marginal::new(&self.model)?.joint())],
        ]))
    }
}

fn summary(fit: &LaplaceFit) -> Sheet {
    let rows = fit
        .parameters
        .iter()
        .chain(&fit.derived)
        .map(|estimate| cells![&estimate.name, estimate.value, estimate.se]);
    Sheet::new(&[("parameter", 0), ("estimate", 4), ("se", 4)]).with_rows(
        rows.chain([cells!["nll", fit.nll, Cell::Empty], cells!["aic", fit.aic(), Cell::Empty]]),
    )
}

fn residuals(fit: &LaplaceFit) -> Sheet {
    let columns = [
        ("source", 0),
        ("group", 0),
        ("year", 0),
        ("observed", 4),
        ("observed_upper", 4),
        ("fitted", 4),
        ("residual", 3),
    ];
    Sheet::new(&columns).with_rows(fit.residuals.iter().map(|datum| {
        let (fitted, residual) = datum.fitted.unzip();
        cells![
            &datum.source,
            &datum.group,
            datum.year,
            datum.observed[0],
            datum.observed.get(1).copied(),
            fitted,
            residual
        ]
    }))
}
