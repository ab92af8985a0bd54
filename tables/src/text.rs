//! Bytes to text.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use littoral_messages::{Error, Notes, Result, error, note};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Anything else is read as
/// Windows-1252, which includes Latin-1, with a note.
pub fn decode<'a>(name: &str, bytes: &'a [u8], notes: &mut Notes) -> Result<Cow<'a, str>> {
    let marked = Encoding::for_bom(bytes).or(match bytes {
        [1..=127, 0, _, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, 0, _, ..] => Some((UTF_16BE, 0)),
        _ => None,
    });
    if let Some((encoding, mark_length)) = marked {
        return decode_as(name, &bytes[mark_length..], encoding);
    }
    Ok(std::str::from_utf8(bytes).map(Cow::Borrowed).unwrap_or_else(|_| {
        note!(notes, not_utf8, name);
        let (text, _) = WINDOWS_1252.decode_without_bom_handling(bytes);
        text
    }))
}

pub(crate) fn decode_as<'a>(
    name: &str,
    bytes: &'a [u8],
    encoding: &'static Encoding,
) -> Result<Cow<'a, str>> {
    encoding
        .decode_without_bom_handling_and_without_replacement(bytes)
        .ok_or_else(|| error!(damaged_text, encoding = encoding.name()).at(name))
}

/// The limit for any file that is read whole.
pub(crate) const MOST_BYTES: u64 = 1 << 30;

/// Reads a whole file, unless it is over 1 GiB. Messages call it `name`.
pub fn read_bytes(path: &Path, name: impl std::fmt::Display) -> Result<Vec<u8>> {
    let unreadable = |error| Error::unreadable(&name, &error);
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::new();
    let stated = file.metadata().map_err(unreadable)?.len();
    // A pipe or a device states no length.
    if stated <= MOST_BYTES
        && bytes.try_reserve_exact(stated as usize).is_ok()
        && file.take(MOST_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64
            <= MOST_BYTES
    {
        return Ok(bytes);
    }
    Err(error!(file_too_large).at(name))
}

/// Reads a text file through [`decode`].
pub fn read_text(path: &Path, notes: &mut Notes) -> Result<String> {
    let bytes = read_bytes(path, path.display())?;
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
