//! XML read as a stream, in any encoding, and refused if it is cut short.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use littoral_messages::{Error, Notes, Result, error, say};
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::files::{bytes_of, wrong_file};

const DEEPEST: usize = 256;

/// What a format makes of the elements as they pass. Names come without their namespace prefix.
pub(crate) trait Visitor {
    fn open(&mut self, name: &str, tag: &BytesStart) -> Result<()>;
    /// `text` is what stood between the last tag and this one.
    fn close(&mut self, name: &str, text: &str) -> Result<()>;

    /// May read whole elements straight from the bytes that follow a tag, and say how many it took.
    fn shortcut(&mut self, _upcoming: &[u8]) -> usize {
        0
    }

    /// The file is not Unicode and names no encoding, so it is about to be read as Windows-1252.
    fn encoding_guessed(&mut self) {}
}

pub(crate) fn visit<V: Visitor>(path: &Path, visitor: impl Fn() -> V) -> Result<V> {
    let unreadable = |error| Error::unreadable("", &error).within(say!(the_file));
    let mut source = BufReader::with_capacity(1 << 16, File::open(path).map_err(unreadable)?);
    let is_utf16 = source.fill_buf().map_err(unreadable)?.iter().take(4).any(|&byte| byte == 0);
    if !is_utf16 && let Some(done) = stream(source, visitor())? {
        return Ok(done);
    }
    let bytes = bytes_of(path, say!(the_file))?;
    let mut visitor = visitor();
    let text = match declared_encoding(&bytes) {
        Some(encoding) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes)
            .ok_or_else(|| wrong_file(say!(not_text)))?,
        None => {
            if !is_utf16 {
                visitor.encoding_guessed();
            }
            littoral_tables::decode("", &bytes, &mut Notes::default())
                .map_err(|error| error.within(say!(its_text)))?
        }
    };
    stream(text.as_bytes(), visitor)?.ok_or_else(|| wrong_file(say!(not_text)))
}

/// The code page that the XML declaration names, if it is not Unicode.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    (encoding.output_encoding() != UTF_8).then_some(encoding)
}

/// Gives `None` if the text is not UTF-8.
fn stream<V: Visitor>(source: impl BufRead, mut visitor: V) -> Result<Option<V>> {
    let mut reader = Reader::from_reader(source);
    let mut buffer = Vec::new();
    let mut text = String::new();
    let mut depth = 0;
    let mut started = false;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(_)) if depth == DEEPEST => {
                return Err(wrong_file(say!(xml_too_deep, levels = DEEPEST)));
            }
            Ok(Event::Start(tag)) => {
                depth += 1;
                started = true;
                visitor.open(local(tag.name().into_inner()), &tag)?;
                text.clear();
            }
            Ok(Event::End(tag)) => {
                depth -= 1;
                visitor.close(local(tag.name().into_inner()), &text)?;
                text.clear();
                let mut rest = reader.stream();
                let taken = visitor.shortcut(rest.fill_buf().unwrap_or_default());
                rest.consume(taken);
            }
            Ok(Event::Empty(tag)) => {
                started = true;
                visitor.open(local(tag.name().into_inner()), &tag)?;
                visitor.close(local(tag.name().into_inner()), "")?;
            }
            Ok(Event::Text(part)) => text.push_str(&part),
            Ok(Event::CData(part)) => text.push_str(&part),
            Ok(Event::GeneralRef(name)) => {
                let written = format!("&{};", &*name);
                text.push_str(unescape(&written).as_deref().unwrap_or(&written));
            }
            Ok(Event::Eof) if depth == 0 && started => return Ok(Some(visitor)),
            Ok(Event::Eof) => return Err(error!(xml_truncated)),
            Ok(_) => {}
            Err(quick_xml::Error::Encoding(_)) => return Ok(None),
            Err(error) => {
                let byte = reader.error_position();
                return Err(error!(xml_damaged, byte, cause = error.to_string()));
            }
        }
    }
}

fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

/// The value of a tag's attribute, with its character references resolved.
pub(crate) fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found = attributes
        .with_checks(false)
        .map_while(|own| own.ok())
        .find(|own| local(own.key.into_inner()) == name)?;
    Some(unescape(&found.value).map_or_else(|_| found.value.to_string(), String::from))
}
