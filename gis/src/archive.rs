//! Zip archives, unpacked to a temporary folder within fixed limits.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Result, error, say};
use tempfile::TempDir;

const MOST_BYTES: u64 = 1 << 30;
const MOST_ENTRIES: usize = 10_000;

/// An archive's files, which last as long as this does.
pub(crate) struct Unpacked {
    folder: TempDir,
    /// Relative to the folder, in order of name.
    pub entries: Vec<PathBuf>,
    pub bytes: u64,
}

impl Unpacked {
    /// `already` is what enclosing archives have unpacked to, which counts against the limit.
    pub fn new(path: &Path, already: u64) -> Result<Self> {
        fn damaged(error: impl std::fmt::Display) -> Error {
            error!(archive_damaged, cause = error.to_string())
        }
        let too_big = || error!(archive_too_large, gib = MOST_BYTES >> 30, files = MOST_ENTRIES);
        let file = BufReader::new(File::open(path).map_err(damaged)?);
        let mut archive = zip::ZipArchive::new(file).map_err(damaged)?;
        let allowed = MOST_BYTES.saturating_sub(already);
        let declared = archive.decompressed_size().unwrap_or(0);
        if archive.len() > MOST_ENTRIES || declared > u128::from(allowed) {
            return Err(too_big());
        }
        let mut unpacked =
            Self { folder: tempfile::tempdir().map_err(damaged)?, entries: Vec::new(), bytes: 0 };
        for index in 0..archive.len() {
            let entry = archive.by_index(index).map_err(damaged)?;
            let escapes = || error!(archive_damaged, cause = say!(name_leaves_archive));
            let name = entry.enclosed_name().ok_or_else(escapes)?;
            if entry.is_dir() || name.starts_with("__MACOSX") {
                continue;
            }
            let target = unpacked.path(&name);
            target.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(damaged)?;
            // The sizes that an archive declares may be false.
            let mut limited = entry.take(allowed - unpacked.bytes + 1);
            let mut file = File::create(target).map_err(damaged)?;
            unpacked.bytes += std::io::copy(&mut limited, &mut file).map_err(damaged)?;
            if unpacked.bytes > allowed {
                return Err(too_big());
            }
            unpacked.entries.push(name);
        }
        unpacked.entries.sort();
        Ok(unpacked)
    }

    pub fn path(&self, entry: &Path) -> PathBuf {
        self.folder.path().join(entry)
    }
}
