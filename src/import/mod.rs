//! Other programs' stocks, as projects. docs/import.md describes each format.

mod age_stock;
mod asap;
mod defaults;
mod draft;
mod folder;
mod jabba;
mod listing;
mod sam;
mod sections;
mod trimming;
mod zeros;

use std::path::Path;

use littoral_messages::{Error, Language, Notes, Result, error};

use crate::Results;
use draft::Draft;
use listing::Listing;

/// Reads a SAM folder of Lowestoft files, an ASAP 3 file or JABBA's tables.
///
/// The results' [files](Results::files) are `project.toml`, commented in the `language`, and its
/// tables. Their main table is `input, used_as, note`. Whatever was not carried over and may
/// change the answer is also a warning.
pub fn import(path: impl AsRef<Path>, language: Language, notes: &mut Notes) -> Result<Results> {
    let path = path.as_ref();
    let file = littoral_tables::file_of(path);
    file.metadata().map_err(|cause| Error::unreadable(path.display(), &cause))?;
    let mut listing = Listing::new(notes);
    let mut draft = Draft::new(language);
    if let Some(file) = asap::find(path)? {
        asap::read(&file, &mut listing)?.write(&mut draft);
    } else if let Some(files) = jabba::Files::find(path)? {
        jabba::read(&files, &mut listing)?.write(&mut draft);
    } else if let Some(files) = sam::Files::find(path)? {
        sam::read(&files, &mut listing)?.write(&mut draft);
    } else {
        return Err(error!(import_unknown).at(path.display()));
    }
    let page = draft.finish(&listing.doubts);
    Ok(Results::new(listing.table, page, listing.inputs))
}
