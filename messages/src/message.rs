//! Something to say, which is worded only once its language is known.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fluent_bundle::{FluentArgs, FluentValue};

use crate::language::{Catalogue, Language};

/// A key with its arguments, a number, or words to be shown as they are. It displays in English.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message(pub(crate) Part);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Part {
    #[default]
    Nothing,
    Verbatim(String),
    Integer(i64),
    /// As English writes it: `1,234.5`.
    Number(String),
    Keyed(Arc<Keyed>),
    Joined(Vec<Message>),
}

#[derive(Clone)]
pub(crate) struct Keyed {
    catalogue: &'static Catalogue,
    pub key: &'static str,
    attribute: Option<&'static str>,
    pub arguments: Vec<(&'static str, Message)>,
}

impl Keyed {
    fn word(&self, language: Language) -> Option<String> {
        let argument = |(name, value): &(&'static str, Message)| match value.0 {
            Part::Integer(count) => (*name, FluentValue::from(count)),
            _ => (*name, value.in_language(language).into()),
        };
        let arguments: FluentArgs = self.arguments.iter().map(argument).collect();
        self.catalogue.word(language, self.key, self.attribute, &arguments)
    }
}

impl PartialEq for Keyed {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.catalogue, other.catalogue)
            && (self.key, self.attribute) == (other.key, other.attribute)
            && self.arguments == other.arguments
    }
}

impl Eq for Keyed {}

impl fmt::Debug for Keyed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {:?}", self.key, self.arguments)
    }
}

impl Message {
    /// No words at all: an empty cell, or no label.
    pub const NONE: Self = Self(Part::Nothing);

    #[doc(hidden)]
    pub fn keyed(
        catalogue: &'static Catalogue,
        key: &'static str,
        arguments: Vec<(&'static str, Self)>,
    ) -> Self {
        Self(Part::Keyed(Arc::new(Keyed { catalogue, key, attribute: None, arguments })))
    }

    /// Parts one after another, with a `separator` that is the same in every language.
    pub fn joined(parts: impl IntoIterator<Item = impl Into<Self>>, separator: &str) -> Self {
        let parts = parts.into_iter().flat_map(|part| [separator.into(), part.into()]);
        Self(Part::Joined(parts.skip(1).collect()))
    }

    /// Its key in the catalogue, by which a program can tell one kind of message from another.
    pub fn key(&self) -> Option<&'static str> {
        if let Part::Keyed(keyed) = &self.0 { Some(keyed.key) } else { None }
    }

    /// One of its arguments.
    pub fn argument(&self, name: &str) -> Option<&Self> {
        let Part::Keyed(keyed) = &self.0 else { return None };
        keyed.arguments.iter().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    /// Whether it has no words.
    pub fn is_empty(&self) -> bool {
        match &self.0 {
            Part::Joined(parts) => parts.iter().all(Self::is_empty),
            part => *part == Part::Nothing,
        }
    }

    /// Its words.
    pub fn in_language(&self, language: Language) -> String {
        match &self.0 {
            Part::Nothing => String::new(),
            Part::Integer(number) => number.to_string(),
            Part::Number(digits) if language == Language::Fr => {
                digits.replace(',', "\u{202f}").replace('.', ",")
            }
            Part::Verbatim(text) | Part::Number(text) => text.clone(),
            Part::Keyed(keyed) => keyed.word(language).unwrap_or_else(|| keyed.key.to_owned()),
            Part::Joined(parts) => parts.iter().map(|part| part.in_language(language)).collect(),
        }
    }

    /// Its key's `.remedy`, if it has one.
    pub(crate) fn remedy(&self) -> Option<Self> {
        let Part::Keyed(keyed) = &self.0 else { return None };
        let remedy = Keyed { attribute: Some("remedy"), ..Keyed::clone(keyed) };
        remedy.word(Language::En).map(|_| Self(Part::Keyed(Arc::new(remedy))))
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.in_language(Language::En))
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(if text.is_empty() { Part::Nothing } else { Part::Verbatim(text) })
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&Path> for Message {
    fn from(path: &Path) -> Self {
        path.display().to_string().into()
    }
}

impl From<PathBuf> for Message {
    fn from(path: PathBuf) -> Self {
        path.as_path().into()
    }
}

/// With as many decimals as it has.
impl From<f64> for Message {
    fn from(value: f64) -> Self {
        Self(Part::Number(value.to_string()))
    }
}

impl<T: Into<Self>> From<Option<T>> for Message {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::NONE, Into::into)
    }
}

impl<T: Clone + Into<Self>> From<&T> for Message {
    fn from(value: &T) -> Self {
        value.clone().into()
    }
}

macro_rules! from_integers {
    ($($kind:ty),*) => {$(
        impl From<$kind> for Message {
            fn from(value: $kind) -> Self {
                // Fluent holds numbers as `f64`, which would round a long one.
                i32::try_from(value)
                    .map_or_else(|_| value.to_string().into(), |n| Self(Part::Integer(n.into())))
            }
        }
    )*};
}

from_integers!(u8, u16, u32, u64, usize, i8, i16, i32, i64);
