//! A project or model file's text, and where its paths start from.

use std::path::{Path, PathBuf};

use littoral_messages::{Error, Result};
use serde::de::DeserializeOwned;

use super::keys;
use crate::job::Job;

#[derive(Clone)]
pub struct Document {
    pub path: PathBuf,
    /// The file as written, for the report.
    pub text: String,
    pub table: toml::Table,
    pub data_dir: PathBuf,
}

impl Document {
    pub fn read(path: &Path, job: &mut Job) -> Result<Self> {
        let text = littoral_tables::read_text(job.reads(path), &mut job.notes)?;
        let table = keys::parse(&text).map_err(|error| error.at(path.display()))?;
        let beside = path.parent().unwrap_or(Path::new("")).to_owned();
        Ok(Self {
            path: path.to_owned(),
            text,
            table,
            data_dir: job.args.data_dir.clone().unwrap_or(beside),
        })
    }

    /// A model file names its model. A survey project has a `[model]` section, if anything.
    pub fn is_model(&self) -> bool {
        self.table.get("model").is_some_and(|model| !model.is_table())
    }

    /// Its keys, apart from those that are read `elsewhere`.
    pub fn keys<T: DeserializeOwned>(&self, elsewhere: &[&str]) -> Result<T> {
        keys::parse_without(&self.text, elsewhere).map_err(|error| error.at(self.path.display()))
    }

    pub fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into()
    }

    pub fn resolve(&self, path: &Path) -> PathBuf {
        self.data_dir.join(path)
    }

    /// Resolves a path, and records it as an input.
    pub fn input(&self, path: &Path, job: &mut Job) -> PathBuf {
        job.reads(&self.resolve(path)).to_owned()
    }

    /// Places an error in a section of this file.
    pub fn at(&self, section: &str) -> impl Fn(Error) -> Error {
        move |error| error.at(section).at(self.path.display())
    }
}
