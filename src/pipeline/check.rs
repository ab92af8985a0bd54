//! Every input problem at once: each that is found is set aside, and the reading starts again.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Message, Notes, Progress, Result};
use littoral_models::{Prior, SurveyProject};
use littoral_tables::keys::Document;

use crate::project::{KEYS, Project};

const MOST_PROBLEMS: usize = 100;
/// The faults of a row that refers to one in another file.
const ORPHANS: [&str; 2] = ["has_no_effort", "cohorts_has_no_releases"];
/// The keys of model files that may name a survey project.
const SURVEY_SECTIONS: [&str; 4] = ["surveys", "pup_surveys", "total_surveys", "indices"];
const FILE_TYPES: [&str; 16] = [
    "csv", "tsv", "txt", "xlsx", "ods", "parquet", "shp", "zip", "geojson", "json", "gpkg", "gdb",
    "gpx", "kml", "kmz", "nmea",
];

/// What is wrong with a project's inputs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Problems {
    /// Each with its place, its kind and its remedy.
    pub found: Vec<Error>,
    /// Whether one of them hides what is read after it.
    pub may_hide_more: bool,
}

impl Project {
    /// Reads all that a run would, and fits no population model. The notes are those of the last
    /// reading, which got furthest.
    pub fn check(&self, progress: &dyn Progress, notes: &mut Notes) -> Problems {
        let mut problems = Problems::default();
        let mut known = notes.clone();
        problems.add_evident(&self.document, &[]);
        for path in survey_projects(&self.document) {
            // One that cannot be opened is reported when the model is read.
            let Ok(document) = Document::read(&path, &mut known) else { continue };
            if !document.is_model() {
                problems.add_evident(&document, &KEYS);
            }
            let read = |document, notes: &mut _| SurveyProject::read(document, notes).map(drop);
            problems.add_found_by(read, document, &mut known, notes);
        }
        let read = |document: Document, notes: &mut _| {
            let has_model = document.table.contains_key("model");
            let project = Self { document, options: self.options.clone() };
            match has_model {
                true => {
                    project.model(progress, notes)?;
                    // Their notes would mostly repeat the base's.
                    project.variant_models(&mut Notes::default()).map(drop)
                }
                false => project.assessed(progress, notes).map(drop),
            }
        };
        problems.add_found_by(read, self.document.clone(), &mut known, notes);
        problems
    }
}

impl Problems {
    fn add_evident(&mut self, document: &Document, passed_over: &[&str]) {
        for (key, value) in &document.table {
            if !passed_over.contains(&key.as_str()) {
                on_its_face(key, value, false, document, &mut self.found);
            }
        }
    }

    /// `known` keeps the rows to be passed over, and `notes` gets those of the last reading.
    fn add_found_by(
        &mut self,
        read: impl Fn(Document, &mut Notes) -> Result<()>,
        mut document: Document,
        known: &mut Notes,
        notes: &mut Notes,
    ) {
        loop {
            notes.clone_from(known);
            let Err(error) = read(document.clone(), notes) else { return };
            let repaired = without_unknown_key(&document, &error);
            let is_new = !self.found.iter().any(|earlier| follows_from(&error, earlier));
            let can_go_on = repaired.is_some() || error.row().is_some();
            let is_stuck = !(is_new && can_go_on && self.found.len() < MOST_PROBLEMS);
            document.text = repaired.unwrap_or(document.text);
            known.look_past(&error);
            self.found.extend(is_new.then_some(error));
            if is_stuck {
                self.may_hide_more = true;
                return;
            }
        }
    }
}

/// Those that a model file names in place of tables.
fn survey_projects(document: &Document) -> BTreeSet<PathBuf> {
    let is_section = |key: &str| document.is_model() && SURVEY_SECTIONS.contains(&key);
    let sections = document.table.iter().filter(|(key, _)| is_section(key));
    let mut values: Vec<_> = sections.map(|(_, value)| value).collect();
    let mut paths = BTreeSet::new();
    while let Some(value) = values.pop() {
        values.extend(value.as_table().into_iter().flat_map(toml::Table::values));
        let path = value.as_str().map(Path::new).filter(|path| SurveyProject::is_named_by(path));
        paths.extend(path.map(|path| document.files.resolve(path)));
    }
    paths
}

/// Whether an error is an earlier one again, or comes only of passing over that one's row.
fn follows_from(error: &Error, earlier: &Error) -> bool {
    if error.cause() == earlier.cause() && error.places().ends_with(earlier.places()) {
        return true;
    }
    let Some((file, _)) = earlier.row() else { return false };
    let file = Message::from(file);
    let fault = error.cause().argument("fault").unwrap_or(error.cause());
    let is_orphan = fault.key().is_some_and(|key| ORPHANS.contains(&key));
    // The file now has a gap, or rows of another have nothing to refer to.
    error.places().last() == Some(&file) || (is_orphan && !error.places().contains(&file))
}

/// Missing files and malformed priors, which need nothing else to have been read.
fn on_its_face(
    key: &str,
    value: &toml::Value,
    in_priors: bool,
    document: &Document,
    found: &mut Vec<Error>,
) {
    match value {
        toml::Value::Table(section) if key != "columns" => {
            for (own, value) in section {
                on_its_face(own, value, key == "priors", document, found);
            }
        }
        toml::Value::Array(items) => {
            items.iter().for_each(|value| on_its_face(key, value, false, document, found));
        }
        toml::Value::String(text) if in_priors => {
            let error = text.parse::<Prior>().err().map(|error| error.within(format!("`{key}`")));
            found.extend(error.map(document.at("[priors]")));
        }
        toml::Value::String(text) if !["title", "description"].contains(&key) => {
            let file = document.files.resolve(Path::new(text.split('#').next().unwrap_or(text)));
            let ending = file.extension().unwrap_or_default();
            let is_file = FILE_TYPES.iter().any(|known| ending.eq_ignore_ascii_case(known));
            if is_file && !document.files.resolve(Path::new(text)).exists() {
                let cause = file.metadata().err();
                found.extend(cause.map(|cause| Error::unreadable(file.display(), &cause)));
            }
        }
        _ => {}
    }
}

/// Blanks the line of an unknown key, so that later lines keep their numbers.
fn without_unknown_key(document: &Document, error: &Error) -> Option<String> {
    let line = document.line_of_unknown_key(error)?;
    let mut lines: Vec<_> = document.text.lines().collect();
    let blanked = std::mem::take(lines.get_mut(line.checked_sub(1)?)?);
    let text = lines.join("\n");
    (!blanked.starts_with('[') && text.parse::<toml::Table>().is_ok()).then_some(text)
}
