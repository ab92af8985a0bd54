use std::fmt::Display;

use crate::message::Message;
use crate::say;

/// A count with its English noun: `1 fix`, `2 fixes`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Items joined by commas. A long list ends by saying how many more there are.
pub fn list(items: impl IntoIterator<Item = impl Into<Message>>) -> Message {
    const MOST: usize = 12;
    let mut items = items.into_iter();
    let shown = Message::joined(items.by_ref().take(MOST), ", ");
    match items.count() {
        0 => shown,
        more => say!(and_more, items = shown, more),
    }
}

/// A [`list`] in English.
pub fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    list(items.into_iter().map(|item| item.to_string())).to_string()
}

/// The `place` of a record, which is kept as text: `counts.csv, row 3`.
pub fn place(text: &str) -> Message {
    Message::joined(places_in(text), ", ")
}

pub(crate) fn places_in(text: &str) -> Vec<Message> {
    let (file, last) = text.rsplit_once(", ").unwrap_or(("", text));
    match last.strip_prefix("row ").and_then(|number| number.parse::<u32>().ok()) {
        Some(number) if file.is_empty() => vec![say!(row, number)],
        Some(number) => vec![file.into(), say!(row, number)],
        None => vec![text.into()],
    }
}

/// The known name that `given` is most likely a misspelling of, if any is close.
pub fn nearest<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let given = given.to_lowercase();
    known
        .into_iter()
        .map(|name| (strsim::jaro_winkler(&given, &name.to_lowercase()), name))
        .filter(|(likeness, _)| *likeness > 0.75)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name)
}

/// A remedy for an unknown name: the nearest known one, or else all of them.
pub fn suggest<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> Message {
    let known: Vec<_> = known.into_iter().collect();
    match nearest(given, known.iter().copied()) {
        Some(name) => say!(did_you_mean, name),
        None => say!(use_one_of, names = list(known)),
    }
}

/// What [`suggest`] gives, in English.
pub fn suggestion<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    suggest(given, known).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_close_names() {
        assert_eq!(suggestion("r_mx", ["r_max", "title"]), "did you mean `r_max`?");
        assert_eq!(suggestion("zzz", ["r_max", "title"]), "use one of: r_max, title.");
    }

    #[test]
    fn long_lists_say_what_they_omit() {
        assert!(listed(1..=15).ends_with("12 and 3 more"));
    }
}
