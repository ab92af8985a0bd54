//! The files that a result rests on, and hashes that say exactly what they held.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Result};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// Where paths start from, and the files that have been read: each is hashed in reports, and is
/// never overwritten.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Files {
    /// The folder that paths start from.
    pub folder: PathBuf,
    /// The files that have been read.
    pub read: BTreeSet<PathBuf>,
}

impl Files {
    /// A path as the user wrote it, from the working folder.
    pub fn resolve(&self, path: &Path) -> PathBuf {
        self.folder.join(path)
    }

    /// Resolves a path, and records its file as read.
    pub fn input(&mut self, path: &Path) -> PathBuf {
        let path = self.resolve(path);
        self.read.insert(crate::address::file_of(&path));
        path
    }
}

/// A file's size and SHA-256.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Hashed {
    /// Its path, as it was read.
    pub path: String,
    /// Its size.
    pub bytes: usize,
    /// In hexadecimal.
    pub sha256: String,
}

impl Hashed {
    /// Hashes files, in order.
    pub fn files(paths: &BTreeSet<PathBuf>) -> Result<Vec<Self>> {
        let hash = |path: &PathBuf| {
            let file = std::fs::File::open(path);
            Self::of(path, file.map_err(|error| Error::unreadable(path.display(), &error))?)
        };
        paths.par_iter().map(hash).collect()
    }

    /// Hashes what stands for a file.
    pub fn of(path: &Path, mut source: impl Read) -> Result<Self> {
        let unreadable = |error| Error::unreadable(path.display(), &error);
        let mut hasher = Sha256::new();
        let mut buffer = vec![0; 1 << 16];
        let mut bytes = 0;
        while let read @ 1.. = source.read(&mut buffer).map_err(unreadable)? {
            hasher.update(&buffer[..read]);
            bytes += read;
        }
        let sha256 = hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
        Ok(Self { path: path.display().to_string(), bytes, sha256 })
    }
}
