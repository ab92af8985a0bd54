//! The saved fit: `NAME.fit.json`.

use std::path::Path;

use littoral_messages::{Error, Result};
use littoral_models::Posterior;
use serde::{Deserialize, Serialize};

use super::ModelFile;
use crate::hashes::{self, Hashed};
use crate::job::Job;

/// Raise it, and read the older form too, whenever a field changes its meaning.
const FORMAT_VERSION: u64 = 1;
/// Keys that can change without changing the fit.
const NOT_FITTED: [&str; 8] = ["reference", "environment", "title", "description", "pbr", "projection", "scenario", "values"];

#[derive(Serialize, Deserialize)]
pub struct SavedFit {
    format_version: u64,
    littoral_version: String,
    /// The model file's keys, and then each data file.
    inputs: Vec<Hashed>,
    /// It changes if the equations do, as when a later release corrects them.
    first_log_density: f64,
    pub posterior: Posterior,
}

impl ModelFile {
    pub(super) fn saved_name(&self) -> String {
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
        Ok([vec![own], hashes::of_files(&self.inputs)?].concat())
    }
}

impl SavedFit {
    pub fn save(file: &ModelFile, posterior: &Posterior, job: &mut Job) -> Result<()> {
        let saved = Self {
            format_version: FORMAT_VERSION,
            littoral_version: env!("CARGO_PKG_VERSION").into(),
            inputs: file.hashes()?,
            first_log_density: file.stock.engine().first_log_density(posterior)?,
            posterior: posterior.clone(),
        };
        let json = serde_json::to_vec(&saved).map_err(|error| {
            Error::new(format!("the fit could not be saved: {error}"), "fit it again")
        })?;
        job.save(&file.saved_name(), || json);
        Ok(())
    }

    pub fn read(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            format_version: u64,
        }
        let bytes =
            std::fs::read(path).map_err(|error| Error::unreadable(path.display(), &error))?;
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

    /// Whether it is a fit of this model to these data. Files may have moved.
    pub fn is_of(&self, file: &ModelFile) -> Result<bool> {
        let contents = |files: &[Hashed]| {
            files.iter().map(|file| file.sha256.clone()).collect::<std::collections::BTreeSet<_>>()
        };
        let density = file.stock.engine().first_log_density(&self.posterior);
        let same_equations = density.is_ok_and(|now| (now - self.first_log_density).abs() < 1e-6);
        Ok(same_equations && contents(&self.inputs) == contents(&file.hashes()?))
    }
}
