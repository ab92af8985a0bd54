use std::collections::HashMap;

use crate::error::Error;
use crate::message::Message;
use crate::names::skeleton;
use crate::note::{Level, Note};
use crate::{note, warn};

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
    /// The rows whose problems the user has already been told of.
    looked_past: Vec<(String, u32)>,
}

impl Notes {
    /// Records a message. [`note!`] and [`warn!`] are the short ways to call it.
    pub fn tell(&mut self, level: Level, said: Message) {
        self.push(Note::new(level, Vec::new(), said));
    }

    /// Records something assumed or left out, in words that are never translated.
    pub fn note(&mut self, text: impl Into<String>) {
        self.tell(Level::Note, text.into().into());
    }

    /// Records something that the user should check, in words that are never translated.
    pub fn warn(&mut self, text: impl Into<String>) {
        self.tell(Level::Warning, text.into().into());
    }

    /// Takes over the notes of another piece of work.
    pub fn append(&mut self, other: Notes) {
        other.notes.into_iter().for_each(|note| self.push(note));
    }

    /// Takes over the notes of another piece of work, naming what they are about.
    pub fn append_about(&mut self, subject: &str, other: Notes) {
        self.about(subject, |notes| *notes = other);
    }

    /// Does a piece of work with notes of its own, and says in each what that was about.
    pub fn about<T>(
        &mut self,
        subject: impl Into<Message>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let subject = subject.into();
        let mut own = Self { looked_past: self.looked_past.clone(), ..Self::default() };
        let result = work(&mut own);
        for Note { level, mut subjects, said, .. } in own.notes {
            subjects.splice(..0, (!subject.is_empty()).then(|| subject.clone()));
            self.push(Note::new(level, subjects, said));
        }
        result
    }

    /// The first spelling met of a name. Any other that differs only in case, spacing or
    /// Unicode form is noted, and gives that first one. One that differs in accents or punctuation
    /// is another name, with a warning.
    pub fn spelling(&mut self, name: &str) -> String {
        let key = crate::folded(name);
        let Some(first) = self.spellings.get(&key).cloned() else {
            self.spellings.insert(key, name.to_owned());
            if let Some(other) = self.skeletons.insert(skeleton(name), name.to_owned()) {
                warn!(self, names_kept_apart, first = other, name);
            }
            return name.to_owned();
        };
        if first != name {
            note!(self, name_taken_for, name, first);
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
            note!(self, name_taken_for, name, first);
        }
        first
    }

    /// Asks readers to pass over the row that an error was about, so that they find the next problem.
    pub fn look_past(&mut self, error: &Error) {
        self.looked_past.extend(error.row().map(|(file, row)| (file.to_owned(), row)));
    }

    /// The rows of a file that are to be passed over.
    pub fn rows_looked_past(&self, file: &str) -> Vec<u32> {
        self.looked_past.iter().filter(|(own, _)| own == file).map(|(_, row)| *row).collect()
    }

    /// Every note, oldest first.
    pub fn iter(&self) -> impl Iterator<Item = &Note> {
        self.notes.iter()
    }

    /// The notes as they should be shown, with like ones said once.
    pub fn gathered(&self) -> impl Iterator<Item = Note> {
        crate::alike::gather(&self.notes).into_iter()
    }

    /// Whether any note contains these words.
    pub fn mention(&self, words: &str) -> bool {
        self.iter().any(|note| note.text.contains(words))
    }

    fn push(&mut self, note: Note) {
        if !self.notes.iter().any(|own| own.level == note.level && own.text == note.text) {
            self.notes.push(note);
        }
    }
}
