use std::path::Path;

use littoral_messages::{Notes, Result};
use littoral_tables::keys::Document;

use super::options::Options;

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
