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
        let (mut text, table) = Self::merged(path, 0, job)?;
        if text.is_empty() {
            text = table.to_string();
        }
        let beside = path.parent().unwrap_or(Path::new("")).to_owned();
        let data_dir = job.args.data_dir.clone().unwrap_or(beside);
        let document =
            Self { path: path.to_owned(), text, table, data_dir, variant: String::new() };
        job.args.set.iter().try_fold(document, |document, (key, value)| document.with(key, value))
    }

    /// A file's keys over those of any file that it `extends`. Its text is then left empty.
    fn merged(path: &Path, depth: usize, job: &mut Job) -> Result<(String, toml::Table)> {
        // Old Macs end lines with a bare carriage return, which TOML does not allow.
        let text = littoral_tables::read_text(job.reads(path), &mut job.notes)?
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        let mut table: toml::Table =
            keys::parse(&text).map_err(|error| error.at(path.display()))?;
        refuse_nan(&table).map_err(|error| error.at(path.display()))?;
        let Some(base) = table.remove("extends") else { return Ok((text, table)) };
        let refused = || {
            Error::new("`extends` is not a path, or leads round in a circle", "name one other file")
                .at(path.display())
        };
        let (_, mut merged) = Self::merged(
            &path.with_file_name(base.as_str().filter(|_| depth < 16).ok_or_else(refused)?),
            depth + 1,
            job,
        )?;
        overlay(&mut merged, table);
        Ok((String::new(), merged))
    }

    /// With one key changed. The key is dotted, and the value is TOML or plain text.
    pub fn with(mut self, key: &str, value: &str) -> Result<Self> {
        let mut names: Vec<_> = key.split('.').collect();
        let (last, mut section) = (names.pop().unwrap_or_default(), &mut self.table);
        for name in names {
            let entry = section.entry(name).or_insert(toml::Table::new().into());
            section = entry.as_table_mut().ok_or_else(|| {
                Error::new(
                    format!("`{key}` cannot be set, since `{name}` is not a section"),
                    "edit the file",
                )
            })?;
        }
        section.insert(last.to_owned(), value.parse().unwrap_or_else(|_| value.into()));
        refuse_nan(&self.table)?;
        self.text = self.table.to_string();
        Ok(self)
    }

    /// The same, under a name of its own, so that its fit is saved apart.
    pub fn variant(&self, key: &str, value: &str) -> Result<Self> {
        let safe =
            |text: &str| text.replace(|c: char| !(c.is_alphanumeric() || "._-".contains(c)), "_");
        let variant = format!(
            "{}.{}={}",
            self.variant,
            safe(key.rsplit('.').next().unwrap_or(key)),
            safe(value)
        );
        Self { variant, ..self.clone() }.with(key, value)
    }

    /// A variant for each of one key's values, which are separated by commas.
    pub fn variants(&self, (key, values): &(String, String)) -> Result<Vec<Self>> {
        values.split(',').map(|value| self.variant(key, value)).collect()
    }

    pub fn name(&self) -> String {
        format!("{} {}", self.path.display(), self.variant.trim_start_matches('.'))
            .trim_end()
            .to_owned()
    }

    /// A model file names its model. A survey project has a `[model]` section, if anything.
    pub fn is_model(&self) -> bool {
        self.table.get("model").is_some_and(|model| !model.is_table())
    }

    /// Whether its model is fitted by maximum likelihood, and not sampled.
    pub fn is_laplace(&self) -> bool {
        self.table.get("model").and_then(toml::Value::as_str) == Some("catch-at-age")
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

/// TOML allows `nan`, which slips through any check that is written as a refusal.
fn refuse_nan(table: &toml::Table) -> Result<()> {
    fn check(key: &str, value: &toml::Value) -> Result<()> {
        match value {
            toml::Value::Table(section) => refuse_nan(section),
            toml::Value::Array(items) => items.iter().try_for_each(|item| check(key, item)),
            toml::Value::Float(number) if number.is_nan() => {
                Err(Error::new(format!("`{key}` is `nan`"), "give a number"))
            }
            _ => Ok(()),
        }
    }
    table.iter().try_for_each(|(key, value)| check(key, value))
}

fn overlay(base: &mut toml::Table, changes: toml::Table) {
    for (key, value) in changes {
        match (base.get_mut(&key), value) {
            (Some(toml::Value::Table(section)), toml::Value::Table(changes)) => {
                overlay(section, changes)
            }
            // `false` takes away anything but another truth value.
            (Some(own), toml::Value::Boolean(false)) if !own.is_bool() => drop(base.remove(&key)),
            (_, value) => drop(base.insert(key, value)),
        }
    }
}
