//! Project files, and the wiring from one to its results.

mod advice;
mod assessment;
pub mod coverage_error;
mod cycles;
mod document;
pub mod file;
mod flights;
pub mod geography;
mod given;
pub mod haulout;
pub mod keys;
mod period;
pub mod readers;
mod rebuild;
pub mod routes;
mod scope;
pub mod sensitivity;
mod sites;
mod studies;
mod surveys;
mod trend_sheets;
pub mod trends;
mod validation;

use std::path::{Path, PathBuf};

use littoral_messages::{Error, Result};
use littoral_models::{PbrRule, n_min};
use littoral_surveys::{Estimate, Method, Pups, Repeats, Uncertainty, Unflown};

pub use advice::Limit;
pub use assessment::{Assessment, regions};
pub use document::Document;
pub use file::ProjectFile;
pub use flights::EffortSource;
pub use surveys::Fieldwork;

/// A survey project.
pub struct Project {
    pub file: ProjectFile,
    pub document: Document,
}

impl Project {
    pub fn new(document: Document) -> Result<Self> {
        if document.is_model() {
            return Err(Error::new(
                "is a model file, with no counts to correct",
                "use `fit` or `run`",
            )
            .at(document.path.display()));
        }
        let mut file: ProjectFile = document.keys(&[])?;
        for (number, survey) in (1..).zip(&mut file.survey) {
            survey.settle_period().map_err(document.at(&format!("[[survey]] number {number}")))?;
        }
        let project = Self { file, document };
        for name in project.file.regions.keys().map(String::as_str).chain(["total"]).rev() {
            project.rule(name)?;
        }
        Ok(project)
    }

    pub fn title(&self) -> String {
        self.file.title.clone().unwrap_or_else(|| self.document.stem())
    }

    fn resolve(&self, path: &Path) -> PathBuf {
        self.document.resolve(path)
    }

    fn at(&self, section: &str) -> impl Fn(Error) -> Error {
        self.document.at(section)
    }

    pub fn rule(&self, region: &str) -> Result<PbrRule> {
        let pbr = &self.file.pbr;
        match self.file.regions.get(region).and_then(|own| own.recovery_factor) {
            Some(factor) => {
                PbrRule::new(pbr.r_max, factor).map_err(self.at(&format!("[regions] {region}")))
            }
            None => PbrRule::new(pbr.r_max, pbr.recovery_factor).map_err(self.at("[pbr]")),
        }
    }

    /// The PBR of an estimate under a region's recovery factor, or the stock's if it has none.
    pub fn limit(&self, region: &str, estimate: &Estimate) -> Result<Limit> {
        let (rule, n_min) = (self.rule(region)?, n_min(estimate.abundance, estimate.cv())?);
        Ok(Limit { n_min, recovery_factor: rule.recovery_factor, pbr: rule.removals(n_min) })
    }

    fn method(&self) -> Result<Method> {
        let mut method = Method::default();
        if self.file.counts.as_ref().is_some_and(|counts| counts.repeats == file::Repeats::Sum) {
            method.repeats = Repeats::Sum;
        }
        if self.file.uncertainty == file::Uncertainty::Full {
            method.uncertainty = Uncertainty::Full;
        }
        if self.follows_history() {
            method.unflown = Unflown::History;
        }
        let season =
            self.file.pups.as_ref().map(|pups| Pups::new(pups.peak_day, pups.sd_days, pups.unborn));
        method.pups = season.transpose().map_err(self.at("[pups]"))?;
        for (name, region) in &self.file.regions {
            let Some(peak_day) = region.peak_day else { continue };
            let own = match method.pups {
                Some(pups) => Pups::new(peak_day, pups.sd_days, pups.unborn),
                None => {
                    Err(Error::new("has a `peak_day`, but there is no [pups] section", "add one"))
                }
            };
            method
                .pups_by_region
                .insert(name.clone(), own.map_err(self.at(&format!("[regions] {name}")))?);
        }
        Ok(method)
    }
}
