//! A Shapefile's attribute table, as text.
//!
//! The `dbase` crate's iterator passes over deleted rows, which would pair every later shape
//! with the wrong name, and it stops at a bad value in a field that nobody asked for.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use littoral_messages::{Notes, Result, error, note, say};

use crate::files::broken_layer;

/// Field names and values of one row, or `None` for a deleted row.
pub(super) type Attributes = Option<Vec<(String, String)>>;

pub(super) fn parse(
    bytes: &[u8],
    code_page: Option<&str>,
    name: &str,
    notes: &mut Notes,
) -> Result<Vec<Attributes>> {
    let damaged = || broken_layer(say!(dbf_damaged));
    let number = |range: std::ops::Range<usize>| {
        let little_endian = bytes.get(range).ok_or_else(damaged)?;
        Ok(little_endian.iter().rev().fold(0, |sum, &byte| sum * 256 + usize::from(byte)))
    };
    let row_count = number(4..8)?;
    let header_length = number(8..10)?;
    let row_length = number(10..12)?;
    let descriptors = bytes.get(32..header_length).ok_or_else(damaged)?;
    let rows =
        bytes.get(header_length..header_length + row_count * row_length).ok_or_else(damaged)?;

    let encoding = match code_page {
        Some(label) => encoding_named(label)?,
        None if std::str::from_utf8(rows).is_ok() => UTF_8,
        None => {
            note!(notes, no_cpg, name);
            WINDOWS_1252
        }
    };
    let text = |bytes: &[u8]| {
        let end = bytes.iter().position(|&byte| byte == 0).unwrap_or(bytes.len());
        let (text, _) = encoding.decode_without_bom_handling(&bytes[..end]);
        text.trim().to_owned()
    };

    // The first byte of a row marks deletion.
    let mut end = 1;
    let mut fields = Vec::new();
    for descriptor in descriptors.chunks_exact(32).take_while(|descriptor| descriptor[0] != b'\r') {
        let start = end;
        end += usize::from(descriptor[16]);
        fields.push((text(&descriptor[..11]), matches!(descriptor[11], b'N' | b'F'), start..end));
    }
    if end > row_length {
        return Err(damaged());
    }
    let attributes = |row: &[u8]| {
        let field = |(name, numeric, span): &(String, bool, std::ops::Range<usize>)| {
            let value = text(&row[span.clone()]);
            (name.clone(), if *numeric { plain_number(&value) } else { value })
        };
        (row[0] != b'*').then(|| fields.iter().map(field).collect())
    };
    Ok(rows.chunks_exact(row_length).map(attributes).collect())
}

/// Area 7 stored as `7.000000` must still match the `7` of a count table.
fn plain_number(value: &str) -> String {
    match value.parse::<f64>() {
        Ok(number) if value.contains('.') => number.to_string(),
        _ => value.trim_matches('*').to_owned(),
    }
}

fn encoding_named(label: &str) -> Result<&'static Encoding> {
    let label = label.trim().trim_start_matches("ANSI").trim();
    let spellings = match label {
        "65001" => vec!["utf-8".to_owned()],
        "932" => vec!["shift_jis".to_owned()],
        "936" => vec!["gbk".to_owned()],
        "950" => vec!["big5".to_owned()],
        _ => ["", "windows-", "iso", "cp"].map(|prefix| format!("{prefix}{label}")).into(),
    };
    let known = spellings.iter().find_map(|spelling| Encoding::for_label(spelling.as_bytes()));
    known.ok_or_else(|| error!(unknown_cpg, label))
}
