use std::collections::HashMap;

use crate::names::skeleton;

/// How much a note matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// Something was assumed or left out, as the method intends.
    Note,
    /// The result may be wrong unless the user checks.
    Warning,
}

/// One thing that the user should know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// How much it matters.
    pub level: Level,
    /// What it says.
    pub text: String,
}

/// Notes in the order they were made, each text once, and what one reader must know of another's work.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    notes: Vec<Note>,
    /// The first spelling met of each name, under its folded form.
    spellings: HashMap<String, String>,
    /// The same, under its form without accents or punctuation.
    skeletons: HashMap<String, String>,
    /// The first spelling met of each shared error's name, under its letters and digits.
    error_names: HashMap<String, String>,
    /// Problems that the user has already been told of.
    known_problems: Vec<String>,
}

impl Notes {
    /// Records something assumed or left out.
    pub fn note(&mut self, text: impl Into<String>) {
        self.push(Note { level: Level::Note, text: text.into() });
    }

    /// Records something that the user should check.
    pub fn warn(&mut self, text: impl Into<String>) {
        self.push(Note { level: Level::Warning, text: text.into() });
    }

    /// Takes over the notes of another piece of work.
    pub fn append(&mut self, other: Notes) {
        other.notes.into_iter().for_each(|note| self.push(note));
    }

    /// Takes over the notes of another piece of work, saying what they are about.
    pub fn append_about(&mut self, subject: &str, other: Notes) {
        for Note { level, text } in other.notes {
            self.push(Note { level, text: format!("{subject}: {text}") });
        }
    }

    /// The first spelling met of a name. Any other that differs only in case, spacing or
    /// Unicode form is noted, and gives that first one. One that differs in accents or punctuation
    /// is another name, with a warning.
    pub fn spelling(&mut self, name: &str) -> String {
        let key = crate::folded(name);
        let Some(first) = self.spellings.get(&key).cloned() else {
            self.spellings.insert(key, name.to_owned());
            if let Some(other) = self.skeletons.insert(skeleton(name), name.to_owned()) {
                self.warn(format!(
                    "`{other}` and `{name}` differ only in accents or punctuation, and were kept apart; \
                     spell them alike if they are one"
                ));
            }
            return name.to_owned();
        };
        if first != name {
            self.note(format!("`{name}` was taken to be `{first}`"));
        }
        first
    }

    /// The first spelling met of a shared error's name. Case and punctuation do not count, since
    /// R and spreadsheets change them in headings, and one error taken for two would partly cancel.
    pub fn error_name(&mut self, name: &str) -> String {
        let letters: String = crate::unaccented(name).filter(|c| c.is_alphanumeric()).collect();
        let key = if letters.is_empty() { name.to_owned() } else { letters };
        let first = self.error_names.entry(key).or_insert_with(|| name.to_owned()).clone();
        if first != name {
            self.note(format!("`{name}` was taken to be `{first}`"));
        }
        first
    }

    /// Asks readers to pass over the row that an error was about, so that they find the next problem.
    pub fn look_past(&mut self, error: &crate::Error) {
        self.known_problems.push(error.problem());
    }

    /// The rows of a file that are to be passed over.
    pub fn rows_looked_past(&self, file: &str) -> Vec<u32> {
        let row = |problem: &String| {
            problem
                .split_once(&format!("{file}, row "))?
                .1
                .split(|c: char| !c.is_ascii_digit())
                .next()?
                .parse()
                .ok()
        };
        self.known_problems.iter().filter_map(row).collect()
    }

    /// Every note, oldest first.
    pub fn iter(&self) -> impl Iterator<Item = &Note> {
        self.notes.iter()
    }

    /// Whether any note contains these words.
    pub fn mention(&self, words: &str) -> bool {
        self.iter().any(|note| note.text.contains(words))
    }

    fn push(&mut self, note: Note) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}
