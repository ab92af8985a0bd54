//! Names as people vary them.

use unicode_normalization::UnicodeNormalization;

/// Soft hyphens, and marks and spaces of no width, which come along with pasted text.
const INVISIBLE: [char; 6] = ['\u{ad}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{feff}'];

/// What two spellings of one name have in common: they may differ in case, spacing and Unicode
/// form. A space between two digits still counts.
pub fn folded(name: &str) -> String {
    let mut folded = String::new();
    let visible = name.nfkc().filter(|c| !INVISIBLE.contains(c));
    for word in visible.flat_map(char::to_lowercase).collect::<String>().split_whitespace() {
        if folded.ends_with(|c: char| c.is_ascii_digit())
            && word.starts_with(|c: char| c.is_ascii_digit())
        {
            folded.push(' ');
        }
        folded.push_str(word);
    }
    folded
}

/// What is left of a name without its accents and punctuation as well. Two names that share this
/// may be one, or may not.
pub(crate) fn skeleton(name: &str) -> String {
    let is_punctuation =
        |c| matches!(c, '-' | '‐' | '–' | '—' | '_' | '.' | ',' | '\'' | '’' | '`');
    folded(&unaccented(name).collect::<String>().replace(is_punctuation, " "))
}

/// The letters of a word, in lower case and without their accents.
pub fn unaccented(word: &str) -> impl Iterator<Item = char> {
    word.nfd()
        .filter(|c| !unicode_normalization::char::is_combining_mark(*c))
        .flat_map(char::to_lowercase)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_case_spacing_and_form_are_ignored() {
        assert_eq!(folded("Île  Verte"), folded("I\u{302}LEVERTE"));
        assert_ne!(folded("Île Verte"), folded("Ile Verte"));
        assert_ne!(folded("A1 1"), folded("A 11"));
        assert_eq!(folded("Baie\u{200b}"), folded("Baie"));
    }

    #[test]
    fn a_skeleton_keeps_numbers_apart() {
        assert_eq!(skeleton("L’Île-Verte"), skeleton("l'ile verte"));
        assert_ne!(skeleton("1-11"), skeleton("11-1"));
    }
}
