//! Project files, and the wiring from one to its results.

mod advice;
mod assessment;
mod file;
mod flights;
pub mod geography;
pub mod haulout;
pub mod keys;
pub mod readers;
pub mod routes;
mod scope;
pub mod sensitivity;
mod surveys;
pub mod trends;

use std::path::{Path, PathBuf};

use littoral_messages::{Error, Result};
use littoral_models::{PbrRule, n_min};
use littoral_surveys::{Estimate, Method, Pups, Repeats};

pub use advice::Limit;
pub use assessment::{Assessment, regions};
pub use file::ProjectFile;
pub use flights::EffortSource;
pub use surveys::Fieldwork;

use crate::job::Job;

/// A project file, and where its paths start from.
pub struct Project {
    pub file: ProjectFile,
    pub path: PathBuf,
    /// The file as written, for the report.
    pub text: String,
    data_dir: PathBuf,
}

impl Project {
    pub fn read(path: &Path, job: &mut Job) -> Result<Self> {
        let text = littoral_tables::read_text(job.reads(path), &mut job.notes)?;
        let file: ProjectFile = keys::parse(&text).map_err(|error| error.at(path.display()))?;
        let beside = path.parent().unwrap_or(Path::new("")).to_owned();
        let project = Self {
            file,
            path: path.to_owned(),
            text,
            data_dir: job.args.data_dir.clone().unwrap_or(beside),
        };
        for name in project.file.regions.keys().map(String::as_str).chain(["total"]).rev() {
            project.rule(name)?;
        }
        Ok(project)
    }

    pub fn title(&self) -> String {
        self.file
            .title
            .clone()
            .unwrap_or_else(|| self.path.file_stem().unwrap_or_default().to_string_lossy().into())
    }

    fn resolve(&self, path: &Path) -> PathBuf {
        self.data_dir.join(path)
    }

    /// Places an error in a section of this file.
    fn at(&self, section: &str) -> impl Fn(Error) -> Error {
        move |error| error.at(section).at(self.path.display())
    }

    fn rule(&self, region: &str) -> Result<PbrRule> {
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
