//! What a survey method is given, and what it gives.

use std::collections::BTreeMap;

use littoral_gis::GeoPackage;
use littoral_messages::{Message, Notes, Progress, Result};
use littoral_page::Page;
use littoral_page::symbols::Symbol;
use littoral_tables::keys::Document;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::de::DeValue;

use super::measure::{AgeIndex, Measure};
use crate::{SurveyEstimate, Uncertainty};

/// One way from effort and observations to estimates.
pub trait SurveyMethod: Sync {
    /// The value of `method` that chooses it in a `[[survey]]`.
    fn name(&self) -> &'static str;

    /// The top-level keys that it reads, `survey` among them. Methods may have some in common.
    fn keys(&self) -> &'static [&'static str];

    /// The schema of an object with those keys.
    fn schema(&self, generator: &mut SchemaGenerator) -> Schema;

    /// Checks its keys without opening a file, and gives the places that they name.
    fn place_names(&self, document: &Document, part: &Part) -> Result<Vec<String>>;

    /// Reads every file that its keys name.
    fn read(
        &self,
        document: &mut Document,
        part: &Part,
        seed: u64,
        notes: &mut Notes,
        progress: &dyn Progress,
    ) -> Result<Box<dyn Surveyed>>;
}

/// A project's surveys of one method, once they are read. It opens no file.
///
/// Wherever it takes `results`, they are those of the whole project, in order of time.
pub trait Surveyed {
    /// Each survey's result, as it stands or under a change. Another method's change does nothing.
    fn estimate(&self, change: Option<&Change>, notes: &mut Notes) -> Result<Vec<Dated>>;

    /// What its estimates are amounts of.
    fn measure(&self) -> Measure {
        Measure::Animals
    }

    /// Its estimates by year and age, if it has any.
    fn by_age(&self) -> Vec<AgeIndex> {
        Vec::new()
    }

    /// The changes of assumption that the project asks to see.
    fn changes(&self, _notes: &mut Notes) -> Result<Vec<Change>> {
        Ok(Vec::new())
    }

    /// Says what was found by checks that no estimate rests on.
    fn review(&self, _notes: &mut Notes) -> Result<()> {
        Ok(())
    }

    /// Attaches its own tables and files, and adds its map layers to those of `maps.gpkg`.
    fn attach(
        &self,
        results: &[SurveyEstimate],
        page: &mut Page,
        maps: &mut GeoPackage,
    ) -> Result<()>;

    /// Adds what it has to show at one place in the report.
    fn show(&self, slot: Slot, results: &[SurveyEstimate], page: &mut Page) -> Result<()>;
}

/// A survey's result, with the year that puts it in order among the others.
#[derive(Clone, Debug)]
pub struct Dated {
    /// The survey's last year.
    pub year: i16,
    /// Its estimates.
    pub result: SurveyEstimate,
}

/// One assumption changed, to see how much it matters.
#[derive(Clone)]
pub struct Change {
    /// Its column in the table of sensitivity, by which its method knows it.
    pub column: &'static str,
    /// What is assumed.
    pub assumption: Message,
    /// The name of its line on a chart of trends.
    pub legend: Message,
    /// How that line is drawn.
    pub symbol: Symbol,
}

/// The places in a report that methods fill, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Slot {
    /// Where the surveys went, before the abundances.
    Maps,
    /// The steps from observations to abundance.
    Corrections,
    /// The studies behind those steps, and checks on them.
    Studies,
    /// The values in force, at the end.
    Settings,
}

/// The keys of one of `[regions]`.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Region {
    /// Its own recovery factor, in place of the stock's.
    pub recovery_factor: Option<f64>,
    /// The day of the year on which its births peak.
    pub peak_day: Option<f64>,
    /// Words on its state, for the advice.
    pub status: Option<String>,
}

/// The part of a project file that falls to one method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// Which errors the intervals hold.
    pub uncertainty: Uncertainty,
    /// The regions that have keys of their own.
    pub regions: BTreeMap<String, Region>,
    /// Which of the `[[survey]]` sections are the method's, counting from 1.
    pub numbers: Vec<usize>,
    pub(super) own_keys: &'static [&'static str],
}

impl Part {
    /// The method's top-level keys, with only its own surveys under `survey`.
    pub fn keys<T: DeserializeOwned>(&self, document: &Document) -> Result<T> {
        document.some_keys(&[], |table| {
            let all = std::mem::take(table).into_iter();
            table.extend(all.filter(|(key, _)| self.own_keys.contains(&key.get_ref().as_ref())));
            if let Some(DeValue::Array(surveys)) = table.get_mut("survey").map(|all| all.get_mut())
            {
                let own = (1..).zip(&*surveys).filter(|(number, _)| self.numbers.contains(number));
                *surveys = own.map(|(_, survey)| survey.clone()).collect();
            }
        })
    }
}
