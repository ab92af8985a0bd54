//! Where each key of a document came from, once `extends` or a change has rewritten its text.

use std::ops::Range;
use std::path::PathBuf;

use littoral_messages::{Error, say};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::parse::line_at;

/// A key or an item of a list, and where a text has it.
pub(super) struct Entry {
    /// From the outermost section inwards.
    pub names: Vec<String>,
    pub key: Range<usize>,
    value: Range<usize>,
}

/// Every entry of a text, each section before what it holds.
pub(super) fn entries(text: &str) -> Vec<Entry> {
    fn add(names: Vec<String>, key: Range<usize>, value: &Spanned<DeValue>, all: &mut Vec<Entry>) {
        let within = |name: String| [&names[..], &[name]].concat();
        all.push(Entry { names: names.clone(), key, value: value.span() });
        match value.get_ref() {
            DeValue::Table(section) => section.iter().for_each(|(key, value)| {
                add(within(key.get_ref().to_string()), key.span(), value, all);
            }),
            DeValue::Array(items) => items.iter().enumerate().for_each(|(index, item)| {
                add(within(index.to_string()), item.span(), item, all);
            }),
            _ => {}
        }
    }
    let mut all = Vec::new();
    for (key, value) in DeTable::parse(text).iter().flat_map(|table| table.get_ref()) {
        add(vec![key.get_ref().to_string()], key.span(), value, &mut all);
    }
    all
}

#[derive(Clone, Debug, Default)]
pub(super) struct Origins {
    /// Each path with its text: the document's own, and then those that it extends.
    pub files: Vec<(PathBuf, String)>,
    /// The dotted keys that have been changed since.
    pub changed: Vec<String>,
    /// The section, from the outermost inwards, whose keys have gone over the others.
    pub overlaid: Vec<String>,
}

impl Origins {
    /// Places an error in a `span` of the document's `text` where the user wrote that part.
    pub fn locate(&self, error: Error, text: &str, span: Range<usize>) -> Error {
        let Some((path, _)) = self.files.first() else { return error };
        if self.files.len() == 1 && self.changed.is_empty() && self.overlaid.is_empty() {
            return error.at_line(line_at(text, span.start)).at(path.display());
        }
        let holds = |own: &Range<usize>| own.start <= span.start && span.end <= own.end;
        let around = entries(text).into_iter().filter(|own| holds(&own.key) || holds(&own.value));
        let innermost = around.max_by_key(|own| own.names.len()).filter(|_| !span.is_empty());
        let Some(Entry { names, .. }) = innermost else { return error.at(path.display()) };
        let change =
            self.changed.iter().rfind(|key| key.split('.').zip(&names).all(|(a, b)| a == b));
        let is_replaced = change.is_some_and(|key| key.split('.').count() <= names.len());
        let place_of = |names: &[String]| {
            self.files.iter().filter(|_| !is_replaced).find_map(|(path, text)| {
                let entry = entries(text).into_iter().find(|own| own.names == names)?;
                Some((path, line_at(text, entry.key.start)))
            })
        };
        let written = place_of(&[&self.overlaid[..], &names].concat()).or_else(|| place_of(&names));
        match (written, change) {
            (Some((path, line)), _) => error.at_line(line).at(path.display()),
            (None, Some(key)) => error.within(say!(key_as_set, key)).at(path.display()),
            (None, None) => error.at(path.display()),
        }
    }
}
