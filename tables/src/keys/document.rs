//! A project or model file's text, and where its paths start from.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Message, Notes, Result, error, suggest};
use serde::de::DeserializeOwned;
use toml::de::DeTable;

use super::files::Files;
use super::mistakes::{escaped_path, invisible_in};
use super::origins::{Origins, entries};
use super::parse::{line_at, parse};

/// The section of a model file whose own sections each change some of its keys.
const VARIANTS: &str = "variants";

/// A project or model file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// Where it is.
    pub path: PathBuf,
    /// The file as written, for the report.
    pub text: String,
    /// Its keys.
    pub table: toml::Table,
    /// Itself, and any file that it `extends`.
    pub sources: BTreeSet<PathBuf>,
    /// The data files that it names.
    pub files: Files,
    /// What tells it from others made from the same file.
    variant: String,
    origins: Origins,
}

impl Document {
    /// Reads a file, over any that it `extends`. Its paths start from its own folder.
    pub fn read(path: &Path, notes: &mut Notes) -> Result<Self> {
        let mut sources = Files::default();
        let mut origins = Origins::default();
        let (text, table) = merged(path, &mut origins, &mut sources, notes)?;
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        Ok(Self {
            path: path.to_owned(),
            text: if text.is_empty() { table.to_string() } else { text },
            table,
            sources: sources.read,
            files: Files { folder, read: BTreeSet::new() },
            variant: String::new(),
            origins,
        })
    }

    /// With one key changed. The key is dotted, and the value is TOML or plain text. As
    /// under `extends`, `false` takes away anything but another truth value.
    pub fn with(mut self, key: &str, value: &str) -> Result<Self> {
        let mut names: Vec<_> = key.split('.').collect();
        let last = names.pop().unwrap_or_default();
        let mut section = &mut self.table;
        for name in names {
            let entry = section.entry(name).or_insert(toml::Table::new().into());
            section = entry.as_table_mut().ok_or_else(|| error!(not_a_section, key, name))?;
        }
        put(section, last.to_owned(), value.parse().unwrap_or_else(|_| value.into()));
        self.origins.changed.push(key.to_owned());
        refuse_odd_values(&self.table)?;
        self.text = self.table.to_string();
        Ok(self)
    }

    /// The same, under a name of its own, so that its fit is saved apart.
    pub fn variant(&self, key: &str, value: &str) -> Result<Self> {
        let last_key = key.rsplit('.').next().unwrap_or(key);
        let variant = format!("{}.{}={}", self.variant, safe(last_key), safe(value));
        Self { variant, ..self.clone() }.with(key, value)
    }

    /// A variant for each of one key's values, which are separated by commas.
    pub fn variants(&self, key: &str, values: &str) -> Result<Vec<Self>> {
        values.split(',').map(|value| self.variant(key, value)).collect()
    }

    /// Each `[variants.NAME]` of a model file, with its name. Its keys go over the file's, as those
    /// of a file that `extends` it would.
    pub fn named_variants(&self) -> Result<Vec<(String, Self)>> {
        let mut base = self.table.clone();
        let Some(sections) = base.remove(VARIANTS).filter(|_| self.is_model()) else {
            return Ok(Vec::new());
        };
        let misshapen = || self.in_file()(error!(variants_not_sections));
        let variant = |(name, changes): (&String, &toml::Value)| {
            let mut table = base.clone();
            overlay(&mut table, changes.as_table().ok_or_else(misshapen)?.clone());
            let variant = format!("{}.{}", self.variant, safe(name));
            let overlaid = vec![VARIANTS.to_owned(), name.clone()];
            let origins = Origins { overlaid, ..self.origins.clone() };
            Ok((
                name.clone(),
                Self { text: table.to_string(), table, variant, origins, ..self.clone() },
            ))
        };
        sections.as_table().ok_or_else(misshapen)?.iter().map(variant).collect()
    }

    /// Its path, and what tells it from other variants.
    pub fn name(&self) -> String {
        let name = format!("{} {}", self.path.display(), self.variant.trim_start_matches('.'));
        name.trim_end().to_owned()
    }

    /// A model file names its model. A survey project has a `[model]` section, if anything.
    pub fn is_model(&self) -> bool {
        self.table.get("model").is_some_and(|model| !model.is_table())
    }

    /// Its keys, apart from the top-level ones that are read `elsewhere`.
    pub fn keys<T: DeserializeOwned>(&self, elsewhere: &[&str]) -> Result<T> {
        self.some_keys(elsewhere, |_| {})
    }

    /// The same, of what `choose` leaves. Errors still give the file's own lines.
    pub fn some_keys<T: DeserializeOwned>(
        &self,
        elsewhere: &[&str],
        choose: impl FnOnce(&mut DeTable),
    ) -> Result<T> {
        let variants = self.is_model().then_some(VARIANTS);
        let elsewhere: Vec<_> = elsewhere.iter().copied().chain(variants).collect();
        parse(&self.text, &elsewhere, choose, |error, span| self.locate(error, span))
    }

    fn locate(&self, error: Error, span: Option<Range<usize>>) -> Error {
        match span {
            Some(span) => self.origins.locate(error, &self.text, span),
            None => self.in_file()(error),
        }
    }

    /// The line of [`text`](Self::text), from 1, with the unknown key that an error is about.
    pub fn line_of_unknown_key(&self, error: &Error) -> Option<usize> {
        let cause = error.cause();
        let key = cause.argument("key").filter(|_| cause.key() == Some("unknown_key"))?.to_string();
        let mut named =
            entries(&self.text).into_iter().filter(|own| own.names.last() == Some(&key));
        let placed =
            |span: &Range<usize>| self.locate(Error::of(cause.clone()), Some(span.clone()));
        let entry = named.find(|own| placed(&own.key).places() == error.places())?;
        Some(line_at(&self.text, entry.key.start))
    }

    /// The error for a top-level key whose value is `word`, and none of those `known`.
    pub fn unknown_value(&self, key: &str, word: &str, known: &[&str]) -> Error {
        let table = DeTable::parse(&self.text).ok();
        let span = table.and_then(|table| Some(table.get_ref().get(key)?.span()));
        let error = error!(unknown_value, word).with_remedy(suggest(word, known.iter().copied()));
        let error = invisible_in(word).unwrap_or(error);
        self.locate(error, span)
    }

    /// Refuses a top-level key that is none of those `known`, where several readers share them.
    pub fn refuse_unknown_keys(&self, known: &[&str]) -> Result<()> {
        let Ok(table) = DeTable::parse(&self.text) else { return Ok(()) };
        let unknown = table.get_ref().keys().find(|key| !known.contains(&key.get_ref().as_ref()));
        let Some(unknown) = unknown else { return Ok(()) };
        let key: &str = unknown.get_ref();
        let error = error!(unknown_key, key).with_remedy(suggest(key, known.iter().copied()));
        Err(self.locate(error, Some(unknown.span())))
    }

    /// What its saved fit is named after.
    pub fn stem(&self) -> String {
        format!("{}{}", self.path.file_stem().unwrap_or_default().to_string_lossy(), self.variant)
    }

    /// Every file that has been read for it.
    pub fn inputs(&self) -> BTreeSet<PathBuf> {
        &self.sources | &self.files.read
    }

    /// Places an error in this file. It does not borrow the document.
    pub fn in_file(&self) -> impl Fn(Error) -> Error + use<> {
        let path = self.path.clone();
        move |error| error.at(path.display())
    }

    /// Places an error in a section of this file.
    pub fn at<S: Into<Message>>(&self, section: S) -> impl Fn(Error) -> Error + use<S> {
        let section = section.into();
        let in_file = self.in_file();
        move |error| in_file(error.within(&section))
    }
}

/// Text that can be part of a file's name.
fn safe(text: &str) -> String {
    text.replace(|c: char| !(c.is_alphanumeric() || "._-".contains(c)), "_")
}

/// A file's keys over those of any file that it `extends`. Its text is then left empty.
fn merged(
    path: &Path,
    origins: &mut Origins,
    sources: &mut Files,
    notes: &mut Notes,
) -> Result<(String, toml::Table)> {
    let in_file = |error: Error| error.at(path.display());
    let text = crate::text::read_text(&sources.input(path), notes)?;
    // Old Macs end lines with a bare carriage return, which TOML does not allow.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let at_line = |error: Error, span: Option<Range<usize>>| match span {
        Some(span) => error.at_line(line_at(&text, span.start)),
        None => error,
    };
    let mut table: toml::Table = parse(&text, &[], |_| {}, at_line).map_err(in_file)?;
    let depth = origins.files.len();
    origins.files.push((path.to_owned(), text.clone()));
    refuse_odd_values(&table).map_err(in_file)?;
    let Some(base) = table.remove("extends") else { return Ok((text, table)) };
    let base = base.as_str().filter(|_| depth < 16).ok_or_else(|| in_file(error!(bad_extends)))?;
    let (_, mut keys) = merged(&path.with_file_name(base), origins, sources, notes)?;
    overlay(&mut keys, table);
    Ok((String::new(), keys))
}

/// TOML allows `nan`, which slips through any check that is written as a refusal, and escapes
/// in what was meant for a path.
fn refuse_odd_values(table: &toml::Table) -> Result<()> {
    fn check(key: &str, value: &toml::Value) -> Result<()> {
        match value {
            toml::Value::Table(section) => refuse_odd_values(section),
            toml::Value::Array(items) => items.iter().try_for_each(|item| check(key, item)),
            toml::Value::Float(number) if number.is_nan() => Err(error!(key_is_nan, key)),
            toml::Value::String(text) if !["title", "description"].contains(&key) => {
                escaped_path(text).map_or(Ok(()), Err)
            }
            _ => Ok(()),
        }
    }
    table.iter().try_for_each(|(key, value)| check(key, value))
}

fn overlay(base: &mut toml::Table, changes: toml::Table) {
    for (key, value) in changes {
        match (base.get_mut(&key), value) {
            (Some(toml::Value::Table(section)), toml::Value::Table(changes)) => {
                overlay(section, changes)
            }
            (_, value) => put(base, key, value),
        }
    }
}

/// `false` takes away anything but another truth value.
fn put(section: &mut toml::Table, key: String, value: toml::Value) {
    if value.as_bool() == Some(false) && section.get(&key).is_some_and(|own| !own.is_bool()) {
        section.remove(&key);
    } else {
        section.insert(key, value);
    }
}
