//! What the readers of layers and tracks share. Their callers add the file to any error.

use std::path::{Path, PathBuf};

use littoral_messages::{Error, Message, Result, say};

/// A whole file. Errors call it `name`, such as "its .dbf".
pub(crate) fn bytes_of(path: &Path, name: Message) -> Result<Vec<u8>> {
    littoral_tables::read_bytes(path, "").map_err(|error| error.within(name))
}

/// An error that suggests that the user gave some other file than was meant.
pub(crate) fn wrong_file(cause: Message) -> Error {
    Error::of(cause).with_remedy(say!(right_file))
}

/// An error that only a new copy of the layer can mend.
pub(crate) fn broken_layer(cause: Message) -> Error {
    Error::of(cause).with_remedy(say!(export_again))
}

/// An error in one feature or fix, which the file can do without.
pub(crate) fn broken_record(cause: Message) -> Error {
    Error::of(cause).with_remedy(say!(repair_or_delete))
}

/// Splits `FILE#LAYER`, unless a file really has that name.
pub(crate) fn split_layer_name(path: &Path) -> (PathBuf, Option<String>) {
    match path.to_str().and_then(|text| text.rsplit_once('#')) {
        Some((file, layer)) if !path.exists() => (file.into(), Some(layer.to_owned())),
        _ => (path.to_owned(), None),
    }
}

/// A file's extension in lower case.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
