use std::fmt::{self, Display};
use std::sync::OnceLock;

use crate::message::{Message, Part};
use crate::say;
use crate::wording::places_in;

/// The result of anything that can meet bad input.
pub type Result<T> = std::result::Result<T, Error>;

/// Where a problem lies, what it is, and what to do about it.
#[derive(Clone, Debug)]
pub struct Error(Box<Problem>);

#[derive(Clone, Debug)]
struct Problem {
    /// The outermost first.
    places: Vec<Message>,
    cause: Message,
    /// In place of the cause's own.
    remedy: Option<Message>,
    english_remedy: OnceLock<String>,
}

impl Error {
    /// An error in words of the caller's own, which are never translated.
    pub fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::of(cause.into().into()).with_remedy(remedy.into().into())
    }

    /// An error with no place yet. [`error!`](crate::error!) is the short way to make one.
    pub fn of(cause: Message) -> Self {
        let english_remedy = OnceLock::new();
        Self(Box::new(Problem { places: Vec::new(), cause, remedy: None, english_remedy }))
    }

    /// A file that could not be opened or read.
    pub fn unreadable(file: impl Display, cause: &std::io::Error) -> Self {
        Self::of(say!(unreadable, cause = cause.to_string())).at(file)
    }

    /// With a remedy that several causes share, or that depends on the case.
    #[must_use]
    pub fn with_remedy(mut self, remedy: Message) -> Self {
        self.0.remedy = Some(remedy);
        self.0.english_remedy.take();
        self
    }

    /// Adds an enclosing file, or the `place` of a record that was read from one.
    #[must_use]
    pub fn at(mut self, place: impl Display) -> Self {
        self.0.places.splice(..0, places_in(&place.to_string()));
        self
    }

    /// Adds any other enclosing place, such as a key, a feature or a region.
    #[must_use]
    pub fn within(mut self, place: impl Into<Message>) -> Self {
        self.0.places.insert(0, place.into());
        self
    }

    /// Adds the row of a table, before its file.
    #[must_use]
    pub fn at_row(self, number: impl Into<Message>) -> Self {
        self.within(say!(row, number = number.into()))
    }

    /// Adds the line of a text, before its file.
    #[must_use]
    pub fn at_line(self, number: impl Into<Message>) -> Self {
        self.within(say!(line, number = number.into()))
    }

    /// What is wrong, without its place. Its [key](Message::key) is the kind of error.
    pub fn cause(&self) -> &Message {
        &self.0.cause
    }

    /// Where it lies, from the outermost place inwards.
    pub fn places(&self) -> &[Message] {
        &self.0.places
    }

    /// The file and the row, if it is about one.
    pub fn row(&self) -> Option<(&str, u32)> {
        self.numbered("row")
    }

    /// The file and the line, if it is about one.
    pub fn line(&self) -> Option<(&str, u32)> {
        self.numbered("line")
    }

    fn numbered(&self, kind: &str) -> Option<(&str, u32)> {
        let pair = self.0.places.windows(2).find(|pair| pair[1].key() == Some(kind))?;
        match (&pair[0].0, &pair[1].argument("number")?.0) {
            (Part::Verbatim(file), Part::Integer(number)) => Some((file, *number as u32)),
            _ => None,
        }
    }

    /// The place and the cause.
    pub fn message(&self) -> Message {
        let places = self.0.places.iter().filter(|place| !place.is_empty());
        match Message::joined(places, ", ") {
            subject if subject.is_empty() => self.0.cause.clone(),
            subject => say!(about, subject, message = &self.0.cause),
        }
    }

    /// What the user can do.
    pub fn remedy_message(&self) -> Message {
        let remedy = self.0.remedy.clone().or_else(|| self.0.cause.remedy());
        remedy.unwrap_or_else(|| say!(correct_it))
    }

    /// The place and the cause, in English.
    pub fn problem(&self) -> String {
        self.message().to_string()
    }

    /// What the user can do, in English.
    pub fn remedy(&self) -> &str {
        self.0.english_remedy.get_or_init(|| self.remedy_message().to_string())
    }
}

/// An error that states the rule in the caller's own words, unless it holds.
pub fn require(holds: bool, rule: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::of(rule.into())) }
}

/// The problem and its remedy.
impl From<Error> for Message {
    fn from(error: Error) -> Self {
        say!(with_remedy, problem = error.message(), remedy = error.remedy_message())
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.problem() == other.problem() && self.remedy() == other.remedy()
    }
}

impl Eq for Error {}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Message::from(self))
    }
}

impl std::error::Error for Error {}
