use std::path::{Path, PathBuf};

use littoral_messages::{Notes, Result};
use littoral_models::{STOCK_KINDS, Sampler, StockKind};
use littoral_surveys::METHODS;
use littoral_surveys::method::SurveyMethod;
use littoral_tables::keys::Document;

/// A survey project or a model file. Its data are read when it is run.
#[derive(Clone)]
pub struct Project {
    pub(crate) document: Document,
    pub(crate) options: Options,
}

impl Project {
    /// Reads its TOML, with the changes that the options make.
    pub fn open(path: impl AsRef<Path>, options: &Options, notes: &mut Notes) -> Result<Self> {
        let mut document = Document::read(path.as_ref(), notes)?;
        if let Some(folder) = &options.data_dir {
            document.files.folder.clone_from(folder);
        }
        for (key, value) in &options.set {
            document = document.with(key, value)?;
        }
        Ok(Self { document, options: options.clone() })
    }

    /// The same with one key changed, under a name of its own, so that its fit is saved apart.
    pub fn variant(&self, key: &str, value: &str) -> Result<Self> {
        Ok(Self { document: self.document.variant(key, value)?, options: self.options.clone() })
    }
}

/// How a project is opened and run. Start from the default, and change what you need.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// Where the files that a project names are, if not beside it.
    pub data_dir: Option<PathBuf>,
    /// Dotted keys to change, each with its value as TOML or plain text.
    pub set: Vec<(String, String)>,
    /// The seed of anything random. With none it is 1, or that of a fit that is reused.
    pub seed: Option<u64>,
    /// Settings of the sampler, in place of the file's.
    pub sampler: Sampler,
    /// Whether to give advice from a fit that failed.
    pub advise_anyway: bool,
    /// For a Laplace fit: also refit without each of this many last years.
    pub retrospective: u8,
    /// For a Laplace fit: also refit from this many scattered starts.
    pub restarts: u8,
    /// Whether the results hold the report and every table, which take time. They do by default.
    pub report: bool,
    /// A folder whose saved fits may be reused, if their inputs have not changed.
    pub saved_fits: Option<PathBuf>,
    /// The models that a file can name. `examples/own_stock.rs` adds one.
    pub stock_kinds: Vec<StockKind>,
    /// The methods that a survey can name.
    pub survey_methods: Vec<&'static dyn SurveyMethod>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            data_dir: None,
            set: Vec::new(),
            seed: None,
            sampler: Sampler::default(),
            advise_anyway: false,
            retrospective: 0,
            restarts: 0,
            report: true,
            saved_fits: None,
            stock_kinds: STOCK_KINDS.to_vec(),
            survey_methods: METHODS.to_vec(),
        }
    }
}

impl Options {
    /// The seed in force.
    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or(1)
    }
}
