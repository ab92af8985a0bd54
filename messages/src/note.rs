use crate::message::Message;
use crate::say;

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
    /// What it says, in English.
    pub text: String,
    /// What it is about, such as a survey, from the outermost inwards.
    pub subjects: Vec<Message>,
    /// What is said of that.
    pub said: Message,
}

impl Note {
    pub(crate) fn new(level: Level, subjects: Vec<Message>, said: Message) -> Self {
        Self { level, text: Self::worded(&subjects, said.clone()).to_string(), subjects, said }
    }

    pub(crate) fn worded(subjects: &[Message], said: Message) -> Message {
        let about = |message: Message, subject: &Message| match message.is_empty() {
            true => subject.clone(),
            false => say!(about, subject, message),
        };
        subjects.iter().rev().fold(said, about)
    }

    /// All that it says, in any language.
    pub fn message(&self) -> Message {
        Self::worded(&self.subjects, self.said.clone())
    }
}
