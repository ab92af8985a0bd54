//! Reading TOML, with errors that give the line and the nearest known key.

use std::fmt;
use std::marker::PhantomData;
use std::path::PathBuf;

use littoral_messages::{Error, Result, nearest, suggestion};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer, StrDeserializer};
use serde::de::{self, DeserializeOwned, MapAccess, SeqAccess};
use serde::{Deserialize, Deserializer};

pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    parse_without(text, &[])
}

/// Passes over top-level keys that are read elsewhere.
pub fn parse_without<T: DeserializeOwned>(text: &str, elsewhere: &[&str]) -> Result<T> {
    let parsed = toml::de::DeTable::parse(text).and_then(|mut table| {
        elsewhere.iter().for_each(|key| drop(table.get_mut().remove(*key)));
        T::deserialize(toml::de::Deserializer::from(table))
    });
    parsed.map_err(|error| {
        let message = error.message().trim();
        // serde quotes the unknown name first, and then each that it expected.
        let mut quoted = message.split('`').skip(1).step_by(2);
        let explained = match (message.split(" `").next(), quoted.next()) {
            (Some("unknown field"), Some(key)) => {
                let near = nearest(key, elsewhere.iter().copied()).filter(|near| *near != key);
                Error::new(format!("unknown key `{key}`"), suggestion(key, quoted.chain(near)))
            }
            (Some("unknown variant"), Some(word)) => {
                Error::new(format!("unknown value `{word}`"), suggestion(word, quoted))
            }
            (Some("missing field"), Some(key)) => {
                Error::new(format!("`{key}` is missing"), "add it")
            }
            _ => Error::new(message, "correct it; write a path with / or in 'single quotes'"),
        };
        match error.span().and_then(|span| text.get(..span.start)) {
            Some(before) => explained.at(format!("line {}", before.matches('\n').count() + 1)),
            None => explained,
        }
    })
}

/// A value with a short form, one path, and a long one, a list or a table. Unlike serde's
/// untagged enums, it keeps the long form's own error messages.
#[derive(Clone, PartialEq)]
pub struct PathOr<T>(pub T);

impl<'de, T: Deserialize<'de> + FromPath> Deserialize<'de> for PathOr<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(Forms(PhantomData)).map(Self)
    }
}

impl<T: JsonSchema> JsonSchema for PathOr<T> {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        format!("Path_or_{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [{ "type": "string" }, generator.subschema_for::<T>()] })
    }
}

pub trait FromPath {
    fn from_path(path: PathBuf) -> Self;
}

impl FromPath for Vec<PathBuf> {
    fn from_path(path: PathBuf) -> Self {
        vec![path]
    }
}

struct Forms<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de> + FromPath> de::Visitor<'de> for Forms<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a path in quotation marks")
    }

    fn visit_str<E: de::Error>(self, path: &str) -> std::result::Result<T, E> {
        PathBuf::deserialize(StrDeserializer::new(path)).map(T::from_path)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> std::result::Result<T, A::Error> {
        T::deserialize(SeqAccessDeserializer::new(list))
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> std::result::Result<T, A::Error> {
        T::deserialize(MapAccessDeserializer::new(table))
    }
}

/// A first and a last year. A plain array would let a third be ignored.
#[derive(Clone, Copy, Debug, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "Vec<i16>")]
pub struct Years {
    pub first: i16,
    pub last: i16,
}

impl TryFrom<Vec<i16>> for Years {
    type Error = &'static str;

    fn try_from(years: Vec<i16>) -> std::result::Result<Self, Self::Error> {
        match years[..] {
            [first, last] if 1000 <= first && first <= last && last <= 9999 => {
                Ok(Self { first, last })
            }
            _ => Err(
                "years must be [first, last], in that order, as in [2015, 2019] or [2019, 2019]",
            ),
        }
    }
}

impl Years {
    pub fn single(year: i16) -> Self {
        Self { first: year, last: year }
    }

    pub fn range(self) -> std::ops::RangeInclusive<i16> {
        self.first..=self.last
    }
}

impl fmt::Display for Years {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.first == self.last {
            write!(f, "{}", self.first)
        } else {
            write!(f, "{}–{}", self.first, self.last)
        }
    }
}
