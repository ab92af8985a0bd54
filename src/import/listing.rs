//! What became of each input.

use std::collections::BTreeSet;
use std::path::PathBuf;

use littoral_messages::{Level, Message, Notes, say};
use littoral_tables::{Sheet, cells};

pub(super) struct Listing<'a> {
    pub notes: &'a mut Notes,
    pub table: Sheet,
    /// The files that were read.
    pub inputs: BTreeSet<PathBuf>,
    /// The rows that may change the answer.
    pub doubts: Vec<Message>,
}

impl<'a> Listing<'a> {
    pub fn new(notes: &'a mut Notes) -> Self {
        let table = Sheet::of("input used_as note");
        Self { notes, table, inputs: BTreeSet::new(), doubts: Vec::new() }
    }

    /// `used_as` is a key of the project, or empty for what was not carried over.
    pub fn add(&mut self, input: impl Into<Message>, used_as: &str, note: Message) {
        self.table.push(cells![input.into().to_string(), used_as, note.to_string()]);
    }

    /// The same, with a warning.
    pub fn doubt(&mut self, input: impl Into<Message>, used_as: &str, note: Message) {
        let input = input.into();
        let doubt = say!(import_about, input = &input, note = &note);
        self.notes.tell(Level::Warning, doubt.clone());
        self.doubts.push(doubt);
        self.add(input, used_as, note);
    }
}
