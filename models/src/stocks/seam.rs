//! What a stock model gives the rest of the program.

use std::collections::BTreeMap;

use littoral_messages::{Message, Notes, Progress, Result, error};
use littoral_page::Page;
use littoral_tables::Sheet;
use littoral_tables::keys::Document;
use schemars::{JsonSchema, Schema, SchemaGenerator};

use crate::{Engine, Fitted, VitalRate};

/// Numbers by name.
pub type Numbers = BTreeMap<String, f64>;

/// One kind of model that a file can name.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct StockKind {
    /// What follows `model =`.
    pub name: &'static str,
    /// Reads its keys and data. It should pass over [`COMMON_KEYS`](crate::COMMON_KEYS).
    pub read: fn(&mut Document, &mut Notes) -> Result<Box<dyn Stock>>,
    /// The JSON Schema of its keys, for editors.
    pub schema: fn(&mut SchemaGenerator) -> Schema,
}

impl StockKind {
    /// A kind whose file has these `Keys`.
    pub const fn new<Keys: JsonSchema>(
        name: &'static str,
        read: fn(&mut Document, &mut Notes) -> Result<Box<dyn Stock>>,
    ) -> Self {
        Self { name, read, schema: Keys::json_schema }
    }
}

/// What a model advises.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Advice {
    /// The main table of `project`, which is also saved as `projections.csv`.
    pub projections: Sheet,
    /// The first sections of the report, with any other tables attached.
    pub page: Page,
}

impl Advice {
    /// From its two parts.
    pub fn new(projections: Sheet, page: Page) -> Self {
        Self { projections, page }
    }
}

/// A model with its data read. Nothing here opens a path or prints.
///
/// The program does all that holds for any model: fitting, saving, restarts, comparison,
/// simulation, and the report's verdict, parameters and checks, with their tables.
pub trait Stock: Sync {
    /// Its equations and how they are fitted: [`sampled`](crate::sampled) or
    /// [`laplace`](crate::laplace).
    fn engine(&self) -> Box<dyn Engine + '_>;

    /// Its limits and projections.
    fn advise(
        &self,
        fit: &Fitted,
        seed: u64,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Advice>;

    /// The fitted stock beside its data, which comes between the advice and the parameters.
    fn describe(&self, fit: &Fitted, seed: u64, notes: &mut Notes) -> Result<Page>;

    /// False if there is nothing to estimate. It is then advised and described as [`Fitted::Fixed`].
    fn needs_fit(&self) -> bool {
        true
    }

    /// Warns of what is doubtful in a fit that did not fail.
    fn review(&self, _fit: &Fitted, _notes: &mut Notes) {}

    /// What would let a failed fit converge, if the model knows better than the general advice.
    fn remedy(&self, _fit: &Fitted) -> Option<Message> {
        None
    }

    /// Refits without each of the last `years`, at least one, and shows how the estimates move.
    fn retrospective(
        &self,
        _fit: &Fitted,
        _years: u8,
        _progress: &dyn Progress,
        _notes: &mut Notes,
    ) -> Result<Page> {
        Err(error!(no_retrospective))
    }

    /// The rates of each age or stage, at these parameters, this abundance and these conditions.
    fn vital_rates(
        &self,
        _values: &Numbers,
        _animals: Option<f64>,
        _conditions: &Numbers,
    ) -> Result<Vec<VitalRate>> {
        Err(error!(no_vital_rates))
    }

    /// What a report calls the observations of a `source` and `group`; the group may be empty.
    /// A Laplace fit asks with no group, except for the source `series`.
    fn data_label(&self, source: &str, group: &str) -> Message {
        format!("{source} {group}").trim().into()
    }

    /// Whether a yearly effect keeps its fitted value when data are simulated from a Laplace fit.
    fn keeps_in_simulation(&self, _effect: &str) -> bool {
        false
    }
}
