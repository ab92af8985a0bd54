//! Bytes to text.

use std::borrow::Cow;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use littoral_messages::{Error, Notes, Result};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Anything else is read as
/// Windows-1252, which includes Latin-1, with a note.
pub fn decode<'a>(name: &str, bytes: &'a [u8], notes: &mut Notes) -> Result<Cow<'a, str>> {
    let marked = Encoding::for_bom(bytes).or(match bytes {
        [1..=127, 0, _, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, 0, _, ..] => Some((UTF_16BE, 0)),
        _ => None,
    });
    let text = if let Some((encoding, mark_length)) = marked {
        encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark_length..])
            .ok_or_else(|| {
                let cause = format!("starts as {} but is damaged or cut short", encoding.name());
                Error::new(cause, "save it again as UTF-8").at(name)
            })?
    } else if let Ok(text) = std::str::from_utf8(bytes) {
        Cow::Borrowed(text)
    } else {
        notes.note(format!("{name} is not UTF-8, and was read as Windows-1252 (Latin-1)"));
        WINDOWS_1252.decode_without_bom_handling(bytes).0
    };
    Ok(text)
}

/// Reads a text file through [`decode`].
pub fn read_text(path: &Path, notes: &mut Notes) -> Result<String> {
    let bytes = std::fs::read(path).map_err(|e| Error::unreadable(path.display(), &e))?;
    Ok(decode(&path.display().to_string(), &bytes, notes)?.into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let utf16: Vec<u8> = "Rungé".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let marked = [&[0xFF, 0xFE], &utf16[..]].concat();
        for bytes in ["Rungé".as_bytes(), "\u{feff}Rungé".as_bytes(), b"Rung\xe9", &utf16, &marked]
        {
            assert_eq!(decode("t", bytes, &mut Notes::default()).unwrap(), "Rungé");
        }
    }
}
