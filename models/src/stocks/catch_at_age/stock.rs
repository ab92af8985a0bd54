//! `model = "catch-at-age"`, as the rest of the program sees it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use littoral_messages::{Message, Notes, Progress, Result};
use littoral_page::Page;
use littoral_tables::keys::{self, Document};
use schemars::{JsonSchema, Schema, SchemaGenerator};

use super::advice::AdviceKeys;
use super::model::CatchAtAge;

use super::reader::Files;
use super::report;
use super::spec::Spec;
use crate::YearlySeries;
use crate::fits::{Engine, Fitted, SavedFit, laplace};
use crate::stocks::keys::COMMON_KEYS;
use crate::stocks::seam::{Advice, Stock, StockKind};

pub const KIND: StockKind = StockKind { name: "catch-at-age", read, schema };

/// The keys of [`AdviceKeys`], which a [`Spec`] leaves out.
const ADVICE_KEYS: [&str; 2] = ["reference", "projection"];

struct Cohorts {
    model: CatchAtAge,
    keys: AdviceKeys,
}

impl Files for keys::Files {
    fn locate(&mut self, file: &Path) -> PathBuf {
        self.input(file)
    }

    fn record(&mut self, paths: &BTreeSet<PathBuf>) {
        self.read.extend(paths.iter().cloned());
    }

    fn fitted(&mut self, file: &Path, quantity: &str) -> Result<YearlySeries> {
        let path = self.input(file);
        let name = path.display().to_string();
        let values = SavedFit::read(&path)?.series(quantity).map_err(|error| error.at(&name))?;
        Ok(YearlySeries::new(&name, values))
    }
}

fn read(document: &mut Document, notes: &mut Notes) -> Result<Box<dyn Stock>> {
    let keys: AdviceKeys = document.keys(&[])?;
    let spec = document.keys(&[&COMMON_KEYS[..], &ADVICE_KEYS].concat())?;
    let model = CatchAtAge::read(&spec, &mut document.files, notes).map_err(document.in_file())?;
    keys.check(&model).map_err(document.in_file())?;
    keys.check_units(&model.check_units(&spec, notes), notes);
    Ok(Box::new(Cohorts { model, keys }))
}

fn schema(generator: &mut SchemaGenerator) -> Schema {
    let mut schema = Spec::json_schema(generator);
    let advice = AdviceKeys::json_schema(generator).to_value();
    for key in ADVICE_KEYS {
        schema.ensure_object()["properties"][key] = advice["properties"][key].clone();
    }
    schema
}

impl Stock for Cohorts {
    fn engine(&self) -> Box<dyn Engine + '_> {
        laplace(&self.model)
    }

    fn advise(
        &self,
        fit: &Fitted,
        seed: u64,
        _: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Advice> {
        let fit = fit.laplace()?;
        let findings = self.keys.answer(&self.model, fit, seed, notes)?;
        let mut page = Page::default();
        report::level_sheet(&findings).attach_to(&mut page);
        report::advice(&mut page, &findings, fit, notes);
        Ok(Advice::new(report::projection_sheet(&findings), page))
    }

    fn describe(&self, fit: &Fitted, _: u64, _: &mut Notes) -> Result<Page> {
        let mut page = Page::default();
        self.model.describe(&mut page, fit.laplace()?);
        Ok(page)
    }

    fn review(&self, fit: &Fitted, notes: &mut Notes) {
        if let Fitted::Laplace(fit) = fit {
            self.model.warn_of_unseen_ages(fit, notes);
            self.model.warn_of_bounds(fit, notes);
            self.model.warn_of_scatter(fit, notes);
        }
    }

    fn remedy(&self, fit: &Fitted) -> Option<Message> {
        self.model.remedy(fit.laplace().ok()?)
    }

    fn retrospective(
        &self,
        fit: &Fitted,
        years: u8,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Page> {
        self.model.retrospective(fit.laplace()?, years, progress, notes)
    }

    fn data_label(&self, source: &str, group: &str) -> Message {
        report::data_label(source, group)
    }

    fn keeps_in_simulation(&self, effect: &str) -> bool {
        self.model.is_walk(effect)
    }
}
