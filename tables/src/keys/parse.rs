//! Reading TOML into types, and saying what is wrong with it.

use std::collections::BTreeSet;
use std::ops::Range;

use littoral_messages::{Error, Result, error, nearest, suggest};
use serde::de::DeserializeOwned;
use toml::de::DeTable;

use super::mistakes;

/// Reads what `choose` leaves of a text, without the top-level keys that are read `elsewhere`.
pub(super) fn parse<T: DeserializeOwned>(
    text: &str,
    elsewhere: &[&str],
    choose: impl FnOnce(&mut DeTable),
    locate: impl Fn(Error, Option<Range<usize>>) -> Error,
) -> Result<T> {
    // A known mistake, or else the parser's own account.
    let located = |mistake: Option<Error>, error: &toml::de::Error| {
        locate(mistake.unwrap_or_else(|| explain(error.message().trim(), elsewhere)), error.span())
    };
    let mut table = DeTable::parse(text).map_err(|error| {
        let line = error.span().map(|span| line_at(text, span.start));
        let written = line.and_then(|line| text.lines().nth(line - 1)).unwrap_or_default();
        located(mistakes::in_syntax(written, error.message()), &error)
    })?;
    elsewhere.iter().for_each(|key| drop(table.get_mut().remove(*key)));
    choose(table.get_mut());
    T::deserialize(toml::de::Deserializer::from(table)).map_err(|error| {
        let written = error.span().and_then(|span| text.get(span)).unwrap_or_default();
        let mistake = match error.message().starts_with("unknown ") {
            true => mistakes::invisible_in(written),
            false => mistakes::in_value(written, error.message().trim()),
        };
        located(mistake, &error)
    })
}

pub(super) fn line_at(text: &str, byte: usize) -> usize {
    text.bytes().take(byte).filter(|byte| *byte == b'\n').count() + 1
}

/// serde gives only text, in which it quotes the unknown name first, and then each that it expected.
fn explain(message: &str, elsewhere: &[&str]) -> Error {
    let mut quoted = message.split('`').skip(1).step_by(2);
    match (message.split(" `").next(), quoted.next()) {
        (Some("unknown field"), Some(key)) => {
            let near = nearest(key, elsewhere.iter().copied()).filter(|near| *near != key);
            error!(unknown_key, key).with_remedy(suggest(key, quoted.chain(near)))
        }
        (Some("unknown variant"), Some(word)) => {
            error!(unknown_value, word).with_remedy(suggest(word, quoted))
        }
        (Some("missing field"), Some(key)) => error!(missing_key, key),
        _ => error!(not_toml, cause = message),
    }
}

/// Refuses a name under `key` that is not in the data, since it would have no effect.
pub fn check_names<'a, 'b>(
    key: &str,
    given: impl IntoIterator<Item = &'a String>,
    known: impl Iterator<Item = &'b str> + Clone,
) -> Result<()> {
    match given.into_iter().find(|name| !known.clone().any(|other| other == *name)) {
        None => Ok(()),
        Some(name) => Err(error!(name_not_in_data, key, name)
            .with_remedy(suggest(name, known.collect::<BTreeSet<_>>()))),
    }
}
