//! The method's part of a project file, with its keys checked.

use std::collections::BTreeMap;
use std::path::PathBuf;

use littoral_messages::{Error, Message, Result, error, say};
use littoral_tables::keys::Document;

use super::keys::{self, Keys, SurveyKeys};
use crate::method::{Part, Region};
use crate::{Method, Pups, Repeats, Uncertainty, Unflown};

pub struct Project {
    pub keys: Keys,
    pub uncertainty: Uncertainty,
    pub regions: BTreeMap<String, Region>,
    pub seed: u64,
    path: PathBuf,
}

pub fn checked_keys(document: &Document, part: &Part) -> Result<Keys> {
    let mut keys: Keys = part.keys(document)?;
    for (number, survey) in part.numbers.iter().zip(&mut keys.survey) {
        survey.settle_period().map_err(document.at(say!(survey_number, number)))?;
    }
    Ok(keys)
}

impl Project {
    pub fn new(document: &Document, part: &Part, seed: u64) -> Result<Self> {
        Ok(Self {
            keys: checked_keys(document, part)?,
            uncertainty: part.uncertainty,
            regions: part.regions.clone(),
            seed,
            path: document.path.clone(),
        })
    }

    pub fn in_file(&self) -> impl Fn(Error) -> Error {
        |error| error.at(self.path.display())
    }

    pub fn at(&self, section: impl Into<Message>) -> impl Fn(Error) -> Error {
        let section = section.into();
        move |error| self.in_file()(error.within(&section))
    }

    pub fn at_survey(&self, keys: &SurveyKeys) -> impl Fn(Error) -> Error {
        self.at(keys.period.subject())
    }

    pub fn method(&self) -> Result<Method> {
        let Keys { counts, pups, .. } = &self.keys;
        let mut method = Method { uncertainty: self.uncertainty, ..Method::default() };
        if counts.as_ref().is_some_and(|counts| counts.repeats == keys::Repeats::Sum) {
            method.repeats = Repeats::Sum;
        }
        if self.keys.follows_history() {
            method.unflown = Unflown::History;
        }
        let season = pups.as_ref().map(|pups| Pups::new(pups.peak_day, pups.sd_days, pups.unborn));
        method.pups = season.transpose().map_err(self.at("[pups]"))?;
        for (name, region) in &self.regions {
            let Some(peak_day) = region.peak_day else { continue };
            let own = match method.pups {
                Some(pups) => Pups::new(peak_day, pups.sd_days, pups.unborn),
                None => Err(error!(peak_day_without_pups)),
            };
            let own = own.map_err(self.at(format!("[regions] {name}")))?;
            method.pups_by_region.insert(name.clone(), own);
        }
        Ok(method)
    }
}
