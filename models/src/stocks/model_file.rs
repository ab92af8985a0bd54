//! A stock with the file that describes it: the one path from any model to its fit.

use std::collections::BTreeSet;

use littoral_messages::{Error, Notes, Progress, Result, ensure, error, say, suggest};
use littoral_tables::keys::{Document, Hashed};

use super::prior_conflicts::warn_of_held_parameters;
use super::{Common, Numbers, Stock, StockKind};
use crate::{Fitted, Found, Sampler, SavedFit, Settings, Verdict};

/// Keys that can change without changing the fit.
const NOT_FITTED: [&str; 9] = [
    "title",
    "description",
    "pbr",
    "projection",
    "scenario",
    "environment",
    "reference",
    "values",
    "variants",
];

/// Unless a number of draws is asked for, a chain may grow to this many times the model's own.
const BUDGET: usize = 8;

/// A model file, or a survey project's `[model]`, with its data read.
#[non_exhaustive]
pub struct ModelFile {
    /// The file.
    pub document: Document,
    /// The keys that every model has.
    pub common: Common,
    /// The model.
    pub stock: Box<dyn Stock>,
    /// Of the keys that bear on the fit, and then of each data file.
    hashes: Vec<Hashed>,
}

impl ModelFile {
    /// Reads a model of one of these `kinds`, and its data.
    pub fn read(mut document: Document, kinds: &[StockKind], notes: &mut Notes) -> Result<Self> {
        #[derive(serde::Deserialize)]
        struct Named {
            model: String,
        }
        let Named { model } = document.keys(&[])?;
        let Some(kind) = kinds.iter().find(|kind| kind.name == model) else {
            let names: Vec<_> = kinds.iter().map(|kind| kind.name).collect();
            return Err(document.unknown_value("model", &model, &names));
        };
        let common = document.keys(&[])?;
        let stock = (kind.read)(&mut document, notes)?;
        let is_sampled = stock.engine().settings().is_some();
        ensure!(is_sampled || !document.table.contains_key("sampler"), has_no_sampler)
            .map_err(document.at("[sampler]"))?;
        Self::new(document, common, stock)
    }

    /// From a stock that has been read. Its fit rests on every data file of the document.
    pub fn new(document: Document, common: Common, stock: Box<dyn Stock>) -> Result<Self> {
        let mut keys = document.table.clone();
        keys.retain(|key, _| !NOT_FITTED.contains(&key));
        if let Some(section) = keys.get_mut("model").and_then(toml::Value::as_table_mut) {
            section.retain(|key, _| !NOT_FITTED.contains(&key));
        }
        let mut data = document.files.read.clone();
        data.remove(&document.path);
        let mut hashes = vec![Hashed::of(&document.path, keys.to_string().as_bytes())?];
        hashes.extend(Hashed::files(&data)?);
        Ok(Self { document, common, stock, hashes })
    }

    /// The same for any two runs on the same keys and data.
    pub fn fingerprint(&self) -> BTreeSet<String> {
        self.hashes.iter().map(|file| file.sha256.clone()).collect()
    }

    /// The sampler's settings, from the model, its file and then `changes`, if it is sampled.
    pub fn settings(&self, changes: &Sampler, seed: u64) -> Result<Option<Settings>> {
        let Some(mut defaults) = self.stock.engine().settings() else {
            return ensure!(*changes == Sampler::default(), takes_no_sampler_options)
                .map(|()| None);
        };
        defaults.max_draws = defaults.max_draws.or(Some(BUDGET * defaults.draws));
        let mut settings = changes.over(self.common.sampler.over(defaults));
        settings.seed = seed;
        Ok(Some(settings))
    }

    /// Refuses a model that is not sampled.
    pub fn sampled_only(self) -> Result<Self> {
        let is_sampled = self.stock.engine().settings().is_some();
        ensure!(is_sampled, not_sampled).map_err(self.document.in_file()).map(|()| self)
    }

    /// What a saved fit found, unless its inputs have changed or another fit is asked for.
    pub fn reusable(&self, saved: SavedFit, changes: &Sampler, seed: Option<u64>) -> Option<Found> {
        let is_as_asked = |found: &Found| match found {
            Found::Sampled { posterior, .. } => {
                let own = posterior.settings;
                let mut asked = changes.over(own);
                // Only a budget that is asked for need be the same.
                asked.max_draws = changes.max_draws.or(own.max_draws);
                asked == own && seed.is_none_or(|seed| seed == own.seed)
            }
            Found::Optimum(_) => true,
        };
        let found = saved.found_from(&self.fingerprint())?;
        (is_as_asked(&found) && self.stock.engine().accepts(&found)).then_some(found)
    }

    /// Fits it afresh, or from what was `saved`. A fit that fails is still returned.
    pub fn fit(
        &self,
        settings: Option<Settings>,
        saved: Option<Found>,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Fitted> {
        let name = self.document.name();
        ensure!(self.stock.needs_fit(), nothing_to_fit).map_err(|error| error.at(&name))?;
        let engine = self.stock.engine();
        let place =
            if settings.is_some() { self.document.path.display().to_string() } else { name };
        let fit = engine.fit(settings, saved, progress, notes).map_err(|error| error.at(place))?;
        if fit.verdict() != Verdict::Failed {
            fit.sampled().into_iter().for_each(|fit| warn_of_held_parameters(fit, notes));
            self.stock.review(&fit, notes);
        }
        Ok(fit)
    }

    /// Why a fit of it failed, if it did.
    pub fn failure(&self, fit: &Fitted) -> Option<Error> {
        let cause = fit.sampled().ok().and_then(|fit| fit.convergence.cause.clone());
        let remedy = match (cause, self.stock.remedy(fit)) {
            (Some((cause, remedy)), own) => {
                own.filter(|_| !cause.is_of_settings()).unwrap_or(remedy)
            }
            (None, own) => own.unwrap_or_else(|| say!(fix_or_simplify)),
        };
        let error = Error::of(fit.diagnosis()).with_remedy(remedy).at(self.document.name());
        (fit.verdict() == Verdict::Failed).then_some(error)
    }

    /// The name of the file that its fit is saved in.
    pub fn fit_file(&self) -> String {
        format!("{}.fit.json", self.document.stem())
    }

    /// The contents of that file.
    pub fn to_saved(&self, fit: &Fitted) -> Result<Vec<u8>> {
        SavedFit::write(fit, self.hashes.clone(), || self.stock.engine().signature(fit))
    }

    /// What to simulate from: the file's `[values]`, over a Laplace `fit` if there is one. Its
    /// yearly effects are drawn anew, apart from those that the stock keeps.
    pub fn truth(&self, fit: Option<&Fitted>) -> Result<Numbers> {
        let Some(fit) = fit else { return Ok(self.common.values.clone()) };
        let fit = fit.laplace()?;
        let mut truth = fit.values.clone();
        truth.retain(|name, _| !name.contains('[') || self.stock.keeps_in_simulation(name));
        for (name, value) in &self.common.values {
            let known = fit.parameters.iter().map(|known| known.name.as_str());
            let unknown = || error!(not_estimated, name).with_remedy(suggest(name, known));
            *truth.get_mut(name).ok_or_else(|| unknown().within("[values]"))? = *value;
        }
        Ok(truth)
    }
}
