//! Hashes that say exactly what a result was made from.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::PathBuf;

use littoral_messages::{Error, Result};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

#[derive(Clone, Serialize, Deserialize)]
pub struct Hashed {
    pub path: String,
    pub bytes: usize,
    pub sha256: String,
}

pub fn of_files(paths: &BTreeSet<PathBuf>) -> Result<Vec<Hashed>> {
    let hash = |path: &PathBuf| {
        let hashed =
            std::fs::File::open(path).and_then(|file| of(path.display().to_string(), file));
        hashed.map_err(|error| Error::unreadable(path.display(), &error))
    };
    paths.par_iter().map(hash).collect()
}

pub fn of(path: String, mut source: impl Read) -> std::io::Result<Hashed> {
    let (mut hasher, mut buffer, mut bytes) = (Sha256::new(), vec![0; 1 << 16], 0);
    while let read @ 1.. = source.read(&mut buffer)? {
        hasher.update(&buffer[..read]);
        bytes += read;
    }
    let sha256 = hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
    Ok(Hashed { path, bytes, sha256 })
}
