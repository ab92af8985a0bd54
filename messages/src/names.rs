//! Names as people vary them.

use unicode_normalization::UnicodeNormalization;

/// What two spellings of one name have in common: they may differ in case, spacing and Unicode
/// form. A space between two digits still counts.
pub fn folded(name: &str) -> String {
    let mut folded = String::new();
    for word in name.nfkc().flat_map(char::to_lowercase).collect::<String>().split_whitespace() {
        if folded.ends_with(|c: char| c.is_ascii_digit())
            && word.starts_with(|c: char| c.is_ascii_digit())
        {
            folded.push(' ');
        }
        folded.push_str(word);
    }
    folded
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
    }
}
