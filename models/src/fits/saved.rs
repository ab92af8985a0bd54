//! The saved fit: `NAME.fit.json`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use littoral_messages::{Result, ensure, error};
use littoral_tables::keys::Hashed;
use serde::{Deserialize, Serialize};

use super::fitted::Fitted;
use crate::inference::{Posterior, Role, Verdict};

/// Raise it, and read the older form too, whenever a field changes its meaning.
const FORMAT_VERSION: u64 = 1;

/// A fit as it is stored, with the hashes of what it was made from.
#[derive(Serialize, Deserialize)]
pub struct SavedFit {
    format_version: u64,
    littoral_version: String,
    /// The model file's keys, and then each data file.
    inputs: Vec<Hashed>,
    failed: bool,
    /// The mean, or the estimate, of each parameter and series: what another model may read.
    estimates: BTreeMap<String, f64>,
    result: Found,
}

/// What the sampler or the optimiser found, from which the rest of a fit is worked out.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Found {
    /// By sampling.
    Sampled {
        /// The draws.
        posterior: Posterior,
        /// It changes if the equations do, as when a later release corrects them.
        first_log_density: f64,
    },
    /// Every parameter and effect.
    Optimum(BTreeMap<String, f64>),
}

impl SavedFit {
    /// The file's contents. `signature` is asked only of a sampled fit.
    pub(crate) fn write(
        fit: &Fitted,
        inputs: Vec<Hashed>,
        signature: impl FnOnce() -> Result<f64>,
    ) -> Result<Vec<u8>> {
        let mut estimates = BTreeMap::new();
        let result = if let Fitted::Sampled(fit) = fit {
            let kept = fit.quantities.iter().filter(|quantity| quantity.role != Role::Effect);
            estimates.extend(kept.map(|own| (own.name.clone(), own.summary.mean)));
            Found::Sampled { posterior: fit.posterior.clone(), first_log_density: signature()? }
        } else {
            let fit = fit.laplace()?;
            let kept = fit.parameters.iter().chain(&fit.derived);
            estimates.extend(kept.map(|own| (own.name.clone(), own.value)));
            Found::Optimum(fit.values.clone())
        };
        estimates.retain(|_, value| value.is_finite());
        let saved = Self {
            format_version: FORMAT_VERSION,
            littoral_version: env!("CARGO_PKG_VERSION").into(),
            inputs,
            failed: fit.verdict() == Verdict::Failed,
            estimates,
            result,
        };
        serde_json::to_vec(&saved).map_err(|cause| error!(fit_not_saved, cause = cause.to_string()))
    }

    /// Reads one of any released format.
    pub fn read(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            format_version: u64,
        }
        let bytes = littoral_tables::read_bytes(path, path.display())?;
        let damaged = |cause: serde_json::Error| {
            error!(saved_fit_damaged, cause = cause.to_string()).at(path.display())
        };
        let Header { format_version: version } = serde_json::from_slice(&bytes).map_err(damaged)?;
        ensure!(version <= FORMAT_VERSION, saved_fit_too_new, version, most = FORMAT_VERSION)
            .map_err(|error| error.at(path.display()))?;
        serde_json::from_slice(&bytes).map_err(damaged)
    }

    /// What was found, if it was from inputs with these hashes. Their files may have moved.
    pub(crate) fn found_from(self, hashes: &BTreeSet<String>) -> Option<Found> {
        let own: BTreeSet<_> = self.inputs.into_iter().map(|file| file.sha256).collect();
        (own == *hashes).then_some(self.result)
    }

    /// One of its series, by year, for another model to use.
    pub(crate) fn series(&self, quantity: &str) -> Result<Vec<(i16, f64)>> {
        let year_of = |name: &str| {
            name.strip_prefix(quantity)?.strip_prefix('[')?.strip_suffix(']')?.parse().ok()
        };
        let values: Vec<_> =
            self.estimates.iter().filter_map(|(name, own)| Some((year_of(name)?, *own))).collect();
        ensure!(!self.failed, saved_fit_failed)?;
        ensure!(!values.is_empty(), saved_fit_lacks_series, quantity).map(|()| values)
    }
}
