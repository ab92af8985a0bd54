//! A section names its table by `file` and `columns`, or by the older `table`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use littoral_messages::{Result, ensure};
use littoral_tables::keys::FromPath;

use super::spec::{Composition, Mortality, Spec, TableFile};

impl FromPath for Composition {
    fn from_path(file: PathBuf) -> Self {
        Self { file: Some(TableFile { file, ..TableFile::default() }), ..Self::default() }
    }
}

impl FromPath for Mortality {
    fn from_path(file: PathBuf) -> Self {
        Self { file: Some(TableFile { file, ..TableFile::default() }), ..Self::default() }
    }
}

/// A section's table, if it has one. `file` outranks `table`, which a file that it extends may give.
fn table_of(
    table: Option<&TableFile>,
    file: &Option<TableFile>,
    columns: &BTreeMap<String, String>,
) -> Option<TableFile> {
    let mut own = file.as_ref().or(table).filter(|own| !own.file.as_os_str().is_empty())?.clone();
    own.columns.extend(columns.clone());
    Some(own)
}

impl Spec {
    /// The same, with every section's table in its `table`.
    pub(super) fn with_tables(&self) -> Result<Self> {
        let mut spec = self.clone();
        let settle = |section: String, table: &mut TableFile, file: &_, columns: &_| {
            let found = table_of(Some(table), file, columns);
            ensure!(found.is_some(), cohorts_no_file).map_err(|error| error.at(section))?;
            *table = found.unwrap_or_default();
            Ok::<(), littoral_messages::Error>(())
        };
        if let Some(own) = &mut spec.landings {
            settle("[landings]".into(), &mut own.table, &own.file, &own.columns)?;
        }
        if let Some(own) = &mut spec.catch_at_age {
            settle("[catch_at_age]".into(), &mut own.table, &own.file, &own.columns)?;
        }
        if let Some(own) = &mut spec.consumption {
            settle("[consumption]".into(), &mut own.table, &own.file, &own.columns)?;
        }
        for (name, own) in &mut spec.surveys {
            settle(format!("[surveys.{name}]"), &mut own.table, &own.file, &own.columns)?;
        }
        for (name, own) in &mut spec.indices {
            settle(format!("[indices.{name}]"), &mut own.table, &own.file, &own.columns)?;
        }
        for own in spec.series.values_mut() {
            own.table = table_of(own.table.as_ref(), &own.file, &own.columns);
        }
        let own = &mut spec.mortality;
        own.table = table_of(own.table.as_ref(), &own.file, &own.columns);
        Ok(spec)
    }
}
