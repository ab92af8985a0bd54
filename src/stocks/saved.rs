//! The saved fit: `NAME.fit.json`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Result};
use littoral_models::{Posterior, YearlySeries};
use serde::{Deserialize, Serialize};

use crate::hashes::{self, Hashed};
use crate::job::Job;
use crate::project::Document;

/// Raise it, and read the older form too, whenever a field changes its meaning.
const FORMAT_VERSION: u64 = 1;
/// Keys that can change without changing the fit.
const NOT_FITTED: [&str; 8] =
    ["title", "description", "pbr", "projection", "scenario", "environment", "reference", "values"];

#[derive(Serialize, Deserialize)]
pub struct SavedFit {
    format_version: u64,
    littoral_version: String,
    /// The model file's keys, and then each data file.
    inputs: Vec<Hashed>,
    failed: bool,
    /// The mean, or the estimate, of each parameter and series: what another model may read.
    estimates: BTreeMap<String, f64>,
    pub result: Found,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Found {
    Sampled {
        posterior: Posterior,
        /// It changes if the equations do, as when a later release corrects them.
        first_log_density: f64,
    },
    /// Every parameter and effect.
    Optimum(BTreeMap<String, f64>),
}

/// What a fit rests on.
pub struct Basis {
    pub document: Document,
    data: BTreeSet<PathBuf>,
}

impl Basis {
    /// Reads a model, noting its files. Another model's files are no part of this one's fit.
    pub fn reading<T>(
        document: Document,
        job: &mut Job,
        read: impl FnOnce(&Document, &mut Job) -> Result<T>,
    ) -> Result<(Self, T)> {
        let others = std::mem::take(&mut job.inputs);
        let model = read(&document, job);
        let basis = Self::of(document, job);
        job.inputs.extend(others);
        Ok((basis, model?))
    }

    /// It rests on all that has been read so far.
    pub fn of(document: Document, job: &Job) -> Self {
        Self {
            data: job.inputs.iter().filter(|path| **path != document.path).cloned().collect(),
            document,
        }
    }

    fn name(&self) -> String {
        format!("{}.fit.json", self.document.stem())
    }

    fn hashes(&self) -> Result<Vec<Hashed>> {
        let mut keys = self.document.table.clone();
        keys.retain(|key, _| !NOT_FITTED.contains(&key));
        if let Some(section) = keys.get_mut("model").and_then(toml::Value::as_table_mut) {
            section.retain(|key, _| !NOT_FITTED.contains(&key));
        }
        let path = self.document.path.display();
        let own = hashes::of(path.to_string(), keys.to_string().as_bytes())
            .map_err(|error| Error::unreadable(&path, &error))?;
        Ok([vec![own], hashes::of_files(&self.data)?].concat())
    }

    /// The same for any two runs on the same keys and data.
    pub fn fingerprint(&self) -> Result<BTreeSet<String>> {
        Ok(self.hashes()?.into_iter().map(|file| file.sha256).collect())
    }

    pub fn save<'a>(
        &self,
        result: Found,
        failed: bool,
        estimates: impl Iterator<Item = (&'a String, f64)>,
        job: &mut Job,
    ) -> Result<()> {
        let estimates = estimates
            .filter(|(_, value)| value.is_finite())
            .map(|(name, value)| (name.clone(), value))
            .collect();
        let saved = SavedFit {
            format_version: FORMAT_VERSION,
            littoral_version: env!("CARGO_PKG_VERSION").into(),
            inputs: self.hashes()?,
            failed,
            estimates,
            result,
        };
        let json = serde_json::to_vec(&saved).map_err(|error| {
            Error::new(format!("the fit could not be saved: {error}"), "fit it again")
        })?;
        job.save(&self.name(), || json);
        Ok(())
    }

    /// What `accept` makes of the fit in the output folder, if there is one of these data. Files may have moved.
    pub fn saved<T>(
        &self,
        job: &mut Job,
        accept: impl FnOnce(Found) -> Option<T>,
    ) -> Result<Option<T>> {
        let path = job.args.out.as_deref().unwrap_or(Path::new("out")).join(self.name());
        if !path.exists() {
            return Ok(None);
        }
        let (saved, contents) = (SavedFit::read(&path)?, |files: &[Hashed]| {
            files.iter().map(|file| file.sha256.clone()).collect::<BTreeSet<_>>()
        });
        let accepted = (contents(&saved.inputs) == self.fingerprint()?)
            .then(|| accept(saved.result))
            .flatten();
        job.notes.note(match accepted {
            Some(_) => format!("reused the fit saved in {}", path.display()),
            None => format!(
                "{} has other inputs or settings, so the model was fitted again",
                path.display()
            ),
        });
        Ok(accepted)
    }
}

impl SavedFit {
    pub fn read(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            format_version: u64,
        }
        let bytes = littoral_tables::read_bytes(path, path.display())?;
        let damaged = |error| {
            Error::new(
                format!("is not a whole saved fit: {error}"),
                "remove it, or run `fit` again",
            )
            .at(path.display())
        };
        let Header { format_version } = serde_json::from_slice(&bytes).map_err(damaged)?;
        if format_version > FORMAT_VERSION {
            let cause = format!(
                "has format version {format_version}, and this release reads up to {FORMAT_VERSION}"
            );
            return Err(
                Error::new(cause, "use a later littoral, or another --out").at(path.display())
            );
        }
        serde_json::from_slice(&bytes).map_err(damaged)
    }

    /// One of its series, for another model to use.
    pub fn series(path: &Path, quantity: &str) -> Result<YearlySeries> {
        let saved = Self::read(path)?;
        let year_of = |name: &str| {
            name.strip_prefix(quantity)?.strip_prefix('[')?.strip_suffix(']')?.parse().ok()
        };
        let values: Vec<_> = saved
            .estimates
            .iter()
            .filter_map(|(name, value)| Some((year_of(name)?, *value)))
            .collect();
        let error = match (saved.failed, values.is_empty()) {
            (true, _) => Error::new("is a fit that failed", "fit that model until it converges"),
            (_, true) => Error::new(
                format!("has no series `{quantity}`"),
                "give a `quantity` such as \"total\" or \"n\"",
            ),
            _ => return Ok(YearlySeries::new(&path.display().to_string(), values)),
        };
        Err(error.at(path.display()))
    }
}
