//! Model files, and the wiring from one to its fit, its advice and its report.

pub mod ages;
mod fitting;
pub mod keys;
pub mod link;
mod saved;
pub mod sheets;
pub mod stages;
pub mod surplus;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Notes, Progress, Result};
use littoral_models::{Fit, Model, Posterior, Replicate, Settings, VitalRate};
use littoral_tables::Sheet;

use crate::job::Job;
use crate::project::{Assessment, Document, Project};
use crate::report::page::Page;
pub use fitting::FitArgs;
use keys::{Common, Kind};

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

    fn vital_rates(&self, _values: &Numbers, _animals: Option<f64>, _conditions: &Numbers) -> Result<Vec<VitalRate>> {
        Err(Error::new("this model has no ages or stages", "use `rates` on an age-hazards or a stage-hazards model"))
    }
}

pub type Numbers = BTreeMap<String, f64>;

/// A model file, or a survey project's `[model]`, with its data read.
pub struct ModelFile {
    pub document: Document,
    pub common: Common,
    pub stock: Box<dyn Stock>,
    /// The data that the fit rests on.
    inputs: BTreeSet<PathBuf>,
}

impl ModelFile {
    pub fn read(path: &Path, job: &mut Job) -> Result<Self> {
        Self::apart(Document::read(path, job)?, job)
    }

    /// The file under each of one key's values, which are separated by commas.
    pub fn variants<'a>(path: &Path, (key, values): &'a (String, String), job: &mut Job) -> Result<Vec<(&'a str, Self)>> {
        let document = Document::read(path, job)?;
        values.split(',').map(|value| Ok((value, Self::apart(document.variant(key, value)?, job)?))).collect()
    }

    /// Another model's files are no part of this one's fit.
    fn apart(document: Document, job: &mut Job) -> Result<Self> {
        let others = std::mem::take(&mut job.inputs);
        let file = Self::new(document, job);
        job.inputs.extend(others);
        file
    }

    pub fn new(document: Document, job: &mut Job) -> Result<Self> {
        if !document.is_model() {
            if !document.table.contains_key("model") {
                let remedy = "add a line such as model = \"surplus-production\", or a [model] section to a survey project";
                return Err(Error::new("names no model", remedy).at(document.path.display()));
            }
            let project = Project::new(document)?;
            return Self::linked(&Assessment::new(&project, job)?, job);
        }
        let common: Common = document.keys(&[])?;
        let stock: Box<dyn Stock> = match common.model {
            Kind::AgeHazards => Box::new(ages::Ages::read(&document, job)?),
            Kind::StageHazards => Box::new(stages::Stages::read(&document, job)?),
            Kind::SurplusProduction => Box::new(surplus::Surplus::read(&document, job)?),
        };
        Ok(Self::of(document, common, stock, job))
    }

    /// The model of a survey project's results.
    pub fn linked(assessment: &Assessment, job: &mut Job) -> Result<Self> {
        let (common, stock) = link::model(assessment, job)?;
        Ok(Self::of(assessment.project.document.clone(), common, Box::new(stock), job))
    }

    fn of(document: Document, common: Common, stock: Box<dyn Stock>, job: &Job) -> Self {
        let inputs = job.inputs.iter().filter(|path| **path != document.path).cloned().collect();
        Self { document, common, stock, inputs }
    }
}
