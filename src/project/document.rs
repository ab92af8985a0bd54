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
    /// What tells it from others made from the same file.
    variant: String,
}

impl Document {
    pub fn read(path: &Path, job: &mut Job) -> Result<Self> {
        let text = littoral_tables::read_text(job.reads(path), &mut job.notes)?;
        let table = keys::parse(&text).map_err(|error| error.at(path.display()))?;
        let beside = path.parent().unwrap_or(Path::new("")).to_owned();
        let data_dir = job.args.data_dir.clone().unwrap_or(beside);
        let document = Self { path: path.to_owned(), text, table, data_dir, variant: String::new() };
        job.args.set.iter().try_fold(document, |document, (key, value)| document.with(key, value))
    }

    /// With one key changed. The key is dotted, and the value is TOML or plain text.
    pub fn with(mut self, key: &str, value: &str) -> Result<Self> {
        let mut names: Vec<_> = key.split('.').collect();
        let (last, mut section) = (names.pop().unwrap_or_default(), &mut self.table);
        for name in names {
            let entry = section.entry(name).or_insert(toml::Table::new().into());
            section = entry.as_table_mut().ok_or_else(|| Error::new(format!("`{key}` cannot be set, since `{name}` is not a section"), "edit the file"))?;
        }
        section.insert(last.to_owned(), value.parse().unwrap_or_else(|_| value.into()));
        self.text = self.table.to_string();
        Ok(self)
    }

    /// The same, under a name of its own, so that its fit is saved apart.
    pub fn variant(&self, key: &str, value: &str) -> Result<Self> {
        let safe = |text: &str| text.replace(|c: char| !(c.is_alphanumeric() || "._-".contains(c)), "_");
        let variant = format!("{}.{}={}", self.variant, safe(key.rsplit('.').next().unwrap_or(key)), safe(value));
        Self { variant, ..self.clone() }.with(key, value)
    }

    pub fn name(&self) -> String {
        format!("{} {}", self.path.display(), self.variant.trim_start_matches('.')).trim_end().to_owned()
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
        format!("{}{}", self.path.file_stem().unwrap_or_default().to_string_lossy(), self.variant)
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
