use std::fmt::{self, Display};

/// The result of anything that can meet bad input.
pub type Result<T> = std::result::Result<T, Error>;

/// Where a problem lies, what it is, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    place: String,
    cause: String,
    remedy: String,
}

impl Error {
    /// An error with no place yet.
    pub fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { place: String::new(), cause: cause.into(), remedy: remedy.into() }
    }

    /// A file that could not be opened or read.
    pub fn unreadable(file: impl Display, cause: &std::io::Error) -> Self {
        Self::new(format!("cannot be read: {cause}"), "check the path and its permissions").at(file)
    }

    /// Adds an enclosing place: first the row, then its file.
    #[must_use]
    pub fn at(mut self, place: impl Display) -> Self {
        self.place = match self.place.as_str() {
            "" => place.to_string(),
            inner => format!("{place}, {inner}"),
        };
        self
    }

    /// The place and the cause.
    pub fn problem(&self) -> String {
        match self.place.as_str() {
            "" => self.cause.clone(),
            place => format!("{place}: {}", self.cause),
        }
    }

    /// What the user can do.
    pub fn remedy(&self) -> &str {
        &self.remedy
    }
}

/// An error that states the rule, unless it holds.
pub fn require(holds: bool, rule: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::new(rule, "correct it")) }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.problem(), self.remedy)
    }
}

impl std::error::Error for Error {}
