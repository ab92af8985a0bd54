use littoral_messages::numbers::whole;
use littoral_messages::{Level, Notes, say, texts};
use littoral_page::{Block, Page};
use littoral_tables::keys::Hashed;

/// The end of every report: its warnings and notes, and what it was made from.
pub fn provenance(notes: &Notes, seed: u64, inputs: Vec<Hashed>, project_text: &str) -> Page {
    let mut page = Page::default();
    page.heading(say!(warnings_and_notes));
    let (warnings, others): (Vec<_>, Vec<_>) =
        notes.gathered().partition(|note| note.level == Level::Warning);
    if warnings.is_empty() {
        page.text(say!(no_warnings));
    }
    warnings.iter().for_each(|warning| page.alert(say!(warning, text = warning.message())));
    page.list(others.iter().map(|note| note.message()));

    page.heading(say!(provenance));
    page.text(say!(made_by, version = env!("CARGO_PKG_VERSION"), seed));
    let row = |file: Hashed| texts![file.path, whole(file.bytes as f64), file.sha256];
    page.table(texts![say!(file), say!(bytes), "SHA-256"], inputs.into_iter().map(row));
    if !project_text.is_empty() {
        page.subheading(say!(project_file));
        page.blocks.push(Block::Code(project_text.into()));
    }
    page
}
