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

/// Notes in the order they were made, each text once.
#[derive(Clone, Debug, Default)]
pub struct Notes(Vec<Note>);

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
        other.0.into_iter().for_each(|note| self.push(note));
    }

    /// Takes over the notes of another piece of work, saying what they are about.
    pub fn append_about(&mut self, subject: &str, other: Notes) {
        for Note { level, text } in other.0 {
            self.push(Note { level, text: format!("{subject}: {text}") });
        }
    }

    /// Every note, oldest first.
    pub fn iter(&self) -> impl Iterator<Item = &Note> {
        self.0.iter()
    }

    /// Whether any note contains these words.
    pub fn mention(&self, words: &str) -> bool {
        self.iter().any(|note| note.text.contains(words))
    }

    fn push(&mut self, note: Note) {
        if !self.0.contains(&note) {
            self.0.push(note);
        }
    }
}
