//! Saying like notes once, with a count.

use crate::message::{Message, Part};
use crate::note::{Level, Note};
use crate::say;

/// Up to this many like notes are each said in full.
const MOST_IN_FULL: usize = 3;
/// A note names this many of those like it. A warning names them all.
const MOST_NAMED: usize = 12;

/// A note's keys, which make it like another, and the values between them.
#[derive(Default)]
struct Outline<'a> {
    keys: Vec<&'static str>,
    values: Vec<&'a Message>,
}

impl<'a> Outline<'a> {
    fn of(note: &'a Note) -> Self {
        let mut outline = Self::default();
        outline.add(&note.said);
        outline
    }

    fn add(&mut self, message: &'a Message) {
        match &message.0 {
            Part::Keyed(keyed) if !["and_more", "percent", "row"].contains(&keyed.key) => {
                self.keys.push(keyed.key);
                keyed.arguments.iter().for_each(|(_, argument)| self.add(argument));
            }
            _ => self.values.push(message),
        }
    }
}

/// Each kind of note, where its first one was.
pub(crate) fn gather(notes: &[Note]) -> Vec<Note> {
    let outlines: Vec<_> = notes.iter().map(Outline::of).collect();
    let mut gathered = Vec::new();
    let mut is_said = vec![false; notes.len()];
    for (index, note) in notes.iter().enumerate() {
        if is_said[index] {
            continue;
        }
        let keys = &outlines[index].keys;
        let is_like =
            |other: &usize| notes[*other].level == note.level && outlines[*other].keys == *keys;
        let like: Vec<_> = (index + 1..notes.len()).filter(is_like).collect();
        if keys.is_empty() || like.len() < MOST_IN_FULL {
            gathered.push(note.clone());
            continue;
        }
        like.iter().for_each(|other| is_said[*other] = true);
        let first = &outlines[index].values;
        let varies = |place: &usize| {
            like.iter().any(|other| outlines[*other].values.get(*place) != first.get(*place))
        };
        let varying: Vec<_> = (0..first.len()).filter(varies).collect();
        let briefly = |other: &usize| {
            let values = varying.iter().filter_map(|place| outlines[*other].values.get(*place));
            Note::worded(&notes[*other].subjects, Message::joined(values, " … "))
        };
        let named =
            if note.level == Level::Warning { like.len() } else { like.len().min(MOST_NAMED) };
        let mut others = Message::joined(like[..named].iter().map(briefly), " | ");
        if named < like.len() {
            others = say!(and_more, items = others, more = like.len() - named);
        }
        let said = say!(like_notes, first = &note.said, more = like.len(), others);
        gathered.push(Note::new(note.level, note.subjects.clone(), said));
    }
    gathered
}

#[cfg(test)]
mod tests {
    use crate::{Notes, note, warn};

    fn said(notes: &Notes) -> Vec<String> {
        notes.gathered().map(|note| note.text).collect()
    }

    #[test]
    fn four_like_notes_are_said_once_and_keep_what_differs() {
        let mut notes = Notes::default();
        for name in ["a", "b", "c"] {
            note!(notes, name_taken_for, name, first = "A");
        }
        warn!(notes, name_taken_for, name = "e", first = "A");
        assert_eq!(said(&notes).len(), 4);
        notes.about("2019", |notes| note!(notes, name_taken_for, name = "d", first = "A"));
        let folded = "`a` was taken to be `A` (and 3 more like it: b | c | 2019: d)";
        assert_eq!(said(&notes), [folded, "`e` was taken to be `A`"]);
    }

    #[test]
    fn a_warning_names_all_that_are_like_it() {
        let mut notes = Notes::default();
        for name in 0..40 {
            note!(notes, name_taken_for, name, first = "A");
            warn!(notes, name_taken_for, name, first = "A");
        }
        let said = said(&notes);
        assert!(said[0].ends_with("| 12 and 27 more)"), "{}", said[0]);
        assert!(said[1].ends_with("| 38 | 39)"), "{}", said[1]);
    }
}
