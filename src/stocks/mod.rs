//! Model files, and the wiring from one to its fit, its advice and its report.

pub mod ages;
mod cautions;
pub mod cohorts;
mod fitting;
pub mod keys;
pub mod link;
mod saved;
pub mod sheets;
pub mod stages;
pub mod study;
pub mod surplus;

use std::collections::BTreeMap;

use littoral_messages::{Error, Notes, Progress, Result};
use littoral_models::{Fit, Model, Posterior, Replicate, Settings, VitalRate};
use littoral_tables::Sheet;

use crate::job::Job;
use crate::project::{Assessment, Document, Project};
use crate::report::page::Page;
pub use fitting::FitArgs;
use keys::{Common, Kind};
use saved::Basis;

/// What the commands need of a [`Model`], in a form that can be boxed.
pub trait Engine: Sync {
    fn defaults(&self) -> Settings;
    fn sample(&self, settings: &Settings, progress: &dyn Progress) -> Result<Posterior>;
    fn fit(&self, posterior: Posterior, notes: &mut Notes) -> Result<Fit>;
    fn first_log_density(&self, posterior: &Posterior) -> Result<f64>;
    fn replicate(
        &self,
        truth: &BTreeMap<String, f64>,
        settings: &Settings,
        index: usize,
    ) -> Result<Replicate>;
}

impl<M: Model> Engine for M {
    fn defaults(&self) -> Settings {
        self.settings()
    }

    fn sample(&self, settings: &Settings, progress: &dyn Progress) -> Result<Posterior> {
        littoral_models::sample(self, settings, progress)
    }

    fn fit(&self, posterior: Posterior, notes: &mut Notes) -> Result<Fit> {
        Fit::new(self, posterior, notes)
    }

    fn first_log_density(&self, posterior: &Posterior) -> Result<f64> {
        posterior.first_log_density(self)
    }

    fn replicate(
        &self,
        truth: &BTreeMap<String, f64>,
        settings: &Settings,
        index: usize,
    ) -> Result<Replicate> {
        littoral_models::replicate(self, truth, settings, index)
    }
}

/// A sampled model with its own advice and plots.
pub trait Stock {
    fn engine(&self) -> &dyn Engine;
    /// Adds the advice to a report, queues its tables, and gives the table of projections.
    fn advise(&self, fit: &Fit, page: &mut Page, job: &mut Job) -> Result<Sheet>;
    /// Adds the fitted stock, beside its data, to a report.
    fn describe(&self, fit: &Fit, page: &mut Page, job: &mut Job) -> Result<()>;

    /// False if there is nothing to estimate, and it can be projected as it stands.
    fn needs_fit(&self) -> bool {
        true
    }

    /// Both of the above, for a model that needs no fit.
    fn advise_unfitted(&self, _: &mut Page, _: &mut Job) -> Result<Sheet> {
        Err(Error::new("this model has to be fitted first", "run `fit`"))
    }

    fn vital_rates(
        &self,
        _values: &Numbers,
        _animals: Option<f64>,
        _conditions: &Numbers,
    ) -> Result<Vec<VitalRate>> {
        Err(Error::new(
            "this model has no ages or stages",
            "use `rates` on an age-hazards or a stage-hazards model",
        ))
    }
}

pub type Numbers = BTreeMap<String, f64>;

/// A sampled model's file, or a survey project's `[model]`, with its data read.
pub struct ModelFile {
    pub basis: Basis,
    pub common: Common,
    pub stock: Box<dyn Stock>,
}

impl ModelFile {
    pub fn new(document: Document, job: &mut Job) -> Result<Self> {
        let (basis, (common, stock)) = Basis::reading(document, job, read)?;
        Ok(Self { basis, common, stock })
    }

    /// The model of a survey project's results.
    pub fn linked(assessment: &Assessment, job: &mut Job) -> Result<Self> {
        let (common, stock) = link::model(assessment, job)?;
        Ok(Self {
            basis: Basis::of(assessment.project.document.clone(), job),
            common,
            stock: Box::new(stock),
        })
    }
}

fn read(document: &Document, job: &mut Job) -> Result<(Common, Box<dyn Stock>)> {
    if !document.table.contains_key("model") {
        let remedy = "add a line such as model = \"surplus-production\", or a [model] section to a survey project";
        return Err(Error::new("names no model", remedy).at(document.path.display()));
    }
    if !document.is_model() {
        let (common, stock) =
            link::model(&Assessment::new(&Project::new(document.clone())?, job)?, job)?;
        return Ok((common, Box::new(stock)));
    }
    let common: Common = document.keys(&[])?;
    let stock: Box<dyn Stock> = match common.model {
        Kind::SurplusProduction => Box::new(surplus::Surplus::read(document, job)?),
        Kind::AgeHazards => Box::new(ages::Ages::read(document, job)?),
        Kind::StageHazards => Box::new(stages::Stages::read(document, job)?),
        Kind::CatchAtAge => {
            return Err(Error::new(
                "is not a sampled model, as this command needs",
                "use `fit`, `project`, `simulate`, or `compare` with others of its kind",
            )
            .at(document.path.display()));
        }
    };
    Ok((common, stock))
}
