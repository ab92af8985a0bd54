//! Writing a commented project and its tables.

use std::collections::BTreeSet;
use std::fmt::Display;

use littoral_messages::{Language, Message, say};
use littoral_page::Page;
use littoral_tables::Sheet;

const COMMENT_WIDTH: usize = 100;
const LONGEST_NAME: usize = 40;

pub(super) struct Draft {
    language: Language,
    text: String,
    page: Page,
}

/// Names for sections, parameters and files, from users' own.
#[derive(Default)]
pub(super) struct Names(BTreeSet<String>);

impl Names {
    /// Without those that the catch-at-age model gives to its own errors and sources.
    pub fn for_ages() -> Self {
        Self(["catch", "f", "r", "m", "survival", "composition", "survey"].map(Into::into).into())
    }

    /// Its letters and digits, unlike any other's even where case is ignored.
    pub fn of(&mut self, given: &str) -> String {
        let words = given.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let joined = words.collect::<Vec<_>>().join("_");
        let stem: String = joined.chars().take(LONGEST_NAME).collect();
        let stem = if stem.is_empty() { "index" } else { stem.trim_end_matches('_') };
        let mut name = stem.to_owned();
        let mut number = 1usize;
        while !self.0.insert(name.to_lowercase()) {
            number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }
}

/// A section's heading, without its brackets.
pub(super) fn section_of(table: &str, name: &str) -> String {
    format!("{table}.{}", key_of(name))
}

/// One of the [`Names`], as a key.
pub(super) fn key_of(name: &str) -> String {
    if name.is_ascii() { name.to_owned() } else { quoted(name) }
}

pub(super) fn quoted(text: &str) -> String {
    toml::Value::from(text.replace(char::is_control, " ")).to_string()
}

pub(super) fn array(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

/// Without the dust of arithmetic.
pub(super) fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

impl Draft {
    pub fn new(language: Language) -> Self {
        let text = "#:schema littoral.schema.json\n".to_owned();
        let mut draft = Self { language, text, page: Page::default() };
        draft.comment(say!(import_comment_head));
        draft.blank();
        draft
    }

    pub fn blank(&mut self) {
        self.text.push('\n');
    }

    /// No words of a user's can end it.
    pub fn comment(&mut self, words: Message) {
        let words = words.in_language(self.language).replace(char::is_control, " ");
        let mut line = String::from("#");
        for word in words.split(' ').filter(|word| !word.is_empty()) {
            if line.len() > 1 && line.chars().count() + word.chars().count() >= COMMENT_WIDTH {
                self.text += &format!("{line}\n");
                line.truncate(1);
            }
            line += &format!(" {word}");
        }
        self.text += &format!("{line}\n");
    }

    pub fn section(&mut self, name: &str) {
        self.text += &format!("\n[{name}]\n");
    }

    pub fn key(&mut self, key: &str, value: impl Display) {
        self.text += &format!("{key} = {value}\n");
    }

    pub fn explained(&mut self, key: &str, value: impl Display, why: Message) {
        let why = why.in_language(self.language);
        self.text += &format!("{key} = {value} # {why}\n");
    }

    /// A line for the user to switch on.
    pub fn suggest(&mut self, key: &str, value: impl Display, why: Message) {
        self.explained(&format!("# {key}"), value, why);
    }

    /// Adds a table, and gives its path as a value.
    pub fn table(&mut self, name: &str, sheet: Sheet) -> String {
        self.page.attach(name, sheet);
        quoted(&format!("{name}.csv"))
    }

    /// The project ends with its doubts, so that they outlast the terminal.
    pub fn finish(mut self, doubts: &[Message]) -> Page {
        if !doubts.is_empty() {
            self.blank();
            self.comment(say!(import_comment_doubts));
        }
        for doubt in doubts {
            self.comment(Message::joined(["-".into(), doubt.clone()], " "));
        }
        self.page.attach_file("project.toml", self.text);
        self.page
    }
}
