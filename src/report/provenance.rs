//! The end of every report: its settings, its warnings, and what it was made from.

use littoral_messages::{Level, Notes, Result, counted};

use super::numbers::whole;
use super::page::Page;
use crate::job::Job;

fn texts(notes: &Notes, level: Level) -> Vec<String> {
    notes.iter().filter(|note| note.level == level).map(|note| note.text.clone()).collect()
}

/// Puts the warnings beside the advice. Those of the last stages come first, being nearest to it.
pub fn point_to_warnings(page: &mut Page, notes: &Notes) {
    const MOST_SHOWN: usize = 8;
    let mut warnings = texts(notes, Level::Warning);
    let count = counted(warnings.len(), "warning", "warnings");
    warnings.reverse();
    warnings.truncate(MOST_SHOWN);
    if !warnings.is_empty() {
        page.doubts(
            format!("Read the {count} under “Warnings and notes” before using this advice."),
            &warnings,
        );
    }
}

pub fn append(page: &mut Page, project_text: &str, job: &Job) -> Result<()> {
    page.heading("Warnings and notes");
    let warnings = texts(&job.notes, Level::Warning);
    if warnings.is_empty() {
        page.text("There were no warnings.");
    }
    warnings.into_iter().for_each(|warning| page.warning(&warning));
    page.list(texts(&job.notes, Level::Note));

    page.heading("Provenance");
    page.text(format!(
        "Made by littoral {} with seed {}, from these files.",
        env!("CARGO_PKG_VERSION"),
        job.seed()
    ));
    let row = |file: crate::hashes::Hashed| [file.path, whole(file.bytes as f64), file.sha256];
    page.table(
        ["File", "Bytes", "SHA-256"],
        crate::hashes::of_files(&job.inputs)?.into_iter().map(row),
    );
    if !project_text.is_empty() {
        page.subheading("The project file");
        page.code(project_text);
    }
    Ok(())
}
