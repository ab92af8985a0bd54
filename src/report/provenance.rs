//! The end of every report: its settings, its warnings, and what it was made from.

use std::io::Read;
use std::path::Path;

use littoral_messages::{Error, Level, Notes, Result, counted};
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::numbers::whole;
use super::page::Page;
use crate::job::Job;

fn texts(notes: &Notes, level: Level) -> Vec<String> {
    notes.iter().filter(|note| note.level == level).map(|note| note.text.clone()).collect()
}

/// Tells the reader of the advice that there are warnings further down.
pub fn point_to_warnings(page: &mut Page, notes: &Notes) {
    let count = texts(notes, Level::Warning).len();
    if count > 0 {
        page.alert(format!(
            "Read the {} under “Warnings and notes” before using this advice.",
            counted(count, "warning", "warnings")
        ));
    }
}

pub fn append(page: &mut Page, project_text: &str, job: &Job) -> Result<()> {
    page.heading("Warnings and notes");
    let warnings = texts(&job.notes, Level::Warning);
    if warnings.is_empty() {
        page.text("There were no warnings.");
    }
    warnings.into_iter().for_each(|warning| page.alert(format!("Warning: {warning}")));
    page.list(texts(&job.notes, Level::Note));

    page.heading("Provenance");
    page.text(format!(
        "Made by littoral {} with seed {}, from these files.",
        env!("CARGO_PKG_VERSION"),
        job.args.seed
    ));
    let rows = job.inputs.par_iter().map(|path| {
        let (bytes, hash) =
            sha256(path).map_err(|error| Error::unreadable(path.display(), &error))?;
        Ok([path.display().to_string(), whole(bytes as f64), hash])
    });
    page.table(["File", "Bytes", "SHA-256"], rows.collect::<Result<Vec<_>>>()?);
    page.subheading("The project file");
    page.code(project_text);
    Ok(())
}

fn sha256(path: &Path) -> std::io::Result<(usize, String)> {
    let (mut file, mut hasher) = (std::fs::File::open(path)?, Sha256::new());
    let (mut buffer, mut length) = (vec![0; 1 << 16], 0);
    loop {
        match file.read(&mut buffer)? {
            0 => {
                return Ok((
                    length,
                    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect(),
                ));
            }
            read => {
                hasher.update(&buffer[..read]);
                length += read;
            }
        }
    }
}
