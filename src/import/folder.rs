//! Looking through a folder.

use std::path::{Path, PathBuf};

use littoral_messages::{Error, Result, ensure};

const MOST_FILES: usize = 10_000;

/// The files of a folder that are not hidden, in order.
pub(super) fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder);
    let entries = entries.map_err(|cause| Error::unreadable(folder.display(), &cause))?;
    let mut paths: Vec<_> = entries.flatten().take(MOST_FILES + 1).map(|own| own.path()).collect();
    ensure!(paths.len() <= MOST_FILES, import_many_files, most = MOST_FILES)
        .map_err(|error| error.at(folder.display()))?;
    paths.retain(|path| path.is_file() && !name_of(path).starts_with(['.', '~']));
    paths.sort();
    Ok(paths)
}

/// A folder itself, or the one that a file is in.
pub(super) fn folder_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    if path.is_dir() { path } else { parent.unwrap_or(Path::new(".")) }
}

pub(super) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

/// In lower case.
pub(super) fn stem_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(super) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|one| own.eq_ignore_ascii_case(one)))
}

/// The name of the stock that a folder holds.
pub(super) fn title_of(folder: &Path) -> String {
    let whole = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    let is_general = |name: &String| ["data", "boot", "bootstrap"].contains(&name.as_str());
    whole.ancestors().map(name_of).find(|name| !is_general(name)).unwrap_or_default()
}

/// The start of a file, as text. It is empty if the file cannot be read.
pub(super) fn head_of(path: &Path) -> String {
    use std::io::Read;

    let mut bytes = Vec::new();
    let _ = std::fs::File::open(path).and_then(|file| file.take(16 << 10).read_to_end(&mut bytes));
    let text = littoral_tables::decode("", &bytes, &mut Default::default());
    text.map(Into::into).unwrap_or_default()
}

/// A whole file, if it is no larger than any of these formats' could be.
pub(super) fn text_of(path: &Path, notes: &mut littoral_messages::Notes) -> Result<String> {
    let is_small = path.metadata().map_or(true, |own| own.len() <= 16 << 20);
    ensure!(is_small, import_too_large).map_err(|error| error.at(path.display()))?;
    let text = littoral_tables::read_text(path, notes)?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
