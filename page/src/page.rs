use littoral_messages::{Level, Message, Notes, say};
use littoral_tables::Sheet;

use crate::figure::Figure;

/// A report or a part of one, with the files that are written beside it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Page {
    /// What it shows, in order.
    pub blocks: Vec<Block>,
    /// Each under its file's name.
    pub attachments: Vec<(String, Attachment)>,
}

/// One piece of a [`Page`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Block {
    /// Begins a section.
    Heading(Message),
    /// Begins a part of a section.
    Subheading(Message),
    /// A paragraph.
    Text(Message),
    /// A paragraph that must not be missed.
    Alert(Message),
    /// An alert over a list.
    Doubts(Message, Vec<Message>),
    /// Large figures, each a label, a value and a detail.
    Headline(Vec<[Message; 3]>),
    /// A list.
    List(Vec<Message>),
    /// Headings, and then rows. A column that is empty throughout is not shown.
    Table(Vec<Message>, Vec<Vec<Message>>),
    /// The same, which on a screen scrolls in a box of its own.
    LongTable(Vec<Message>, Vec<Vec<Message>>),
    /// A figure, with the name of the file that it is also saved in.
    Figure(String, Figure),
    /// Text whose lines are kept.
    Code(String),
}

/// A file beside a report.
#[derive(Clone, Debug)]
pub enum Attachment {
    /// Written as CSV.
    Table(Sheet),
    /// Written as SVG.
    Figure(Figure),
    /// Written as it is.
    Bytes(Vec<u8>),
}

/// The label of a table's last row when it sums the others.
pub fn whole_stock() -> Message {
    say!(whole_stock)
}

/// A region's name, or [`whole_stock`] for the one that tables call `total`.
pub fn name_of(region: &str) -> Message {
    if region == "total" { whole_stock() } else { region.into() }
}

impl Page {
    /// Adds another after it.
    pub fn append(&mut self, other: Self) {
        self.blocks.extend(other.blocks);
        self.attachments.extend(other.attachments);
    }

    /// Begins a section.
    pub fn heading(&mut self, text: impl Into<Message>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    /// Begins a part of a section.
    pub fn subheading(&mut self, text: impl Into<Message>) {
        self.blocks.push(Block::Subheading(text.into()));
    }

    /// Adds a paragraph.
    pub fn text(&mut self, text: impl Into<Message>) {
        self.blocks.push(Block::Text(text.into()));
    }

    /// Adds a paragraph that must not be missed.
    pub fn alert(&mut self, text: impl Into<Message>) {
        self.blocks.push(Block::Alert(text.into()));
    }

    /// Puts the warnings beside the advice. Those of the last stages come first, being nearest to it.
    pub fn point_to_warnings(&mut self, notes: &Notes) {
        const MOST_SHOWN: usize = 8;
        let warnings: Vec<_> =
            notes.gathered().filter(|note| note.level == Level::Warning).collect();
        if !warnings.is_empty() {
            let shown = warnings.iter().rev().take(MOST_SHOWN).map(|warning| warning.message());
            let pointer = say!(read_the_warnings, count = warnings.len());
            self.blocks.push(Block::Doubts(pointer, shown.collect()));
        }
    }

    /// Adds large figures, each a label, a value and a detail.
    pub fn headline(&mut self, figures: impl IntoIterator<Item = [Message; 3]>) {
        self.blocks.push(Block::Headline(figures.into_iter().collect()));
    }

    /// Adds a list.
    pub fn list(&mut self, items: impl IntoIterator<Item = Message>) {
        self.blocks.push(Block::List(items.into_iter().collect()));
    }

    /// Adds a table.
    pub fn table<const N: usize>(
        &mut self,
        headings: [Message; N],
        rows: impl IntoIterator<Item = [Message; N]>,
    ) {
        self.blocks.push(Block::Table(headings.into(), rows.into_iter().map(Vec::from).collect()));
    }

    /// Adds a table that is too long to be read whole.
    pub fn long_table(
        &mut self,
        headings: Vec<Message>,
        rows: impl IntoIterator<Item = Vec<Message>>,
    ) {
        self.blocks.push(Block::LongTable(headings, rows.into_iter().collect()));
    }

    /// Shows a figure, which is also saved as `name.svg`.
    pub fn figure(&mut self, name: &str, figure: Figure) {
        self.blocks.push(Block::Figure(format!("{name}.svg"), figure));
    }

    /// Saves a table as `name.csv`. Scripts rely on it: add columns, but never rename or remove one.
    pub fn attach(&mut self, name: &str, sheet: Sheet) {
        self.attachments.push((format!("{name}.csv"), Attachment::Table(sheet)));
    }

    /// Saves a figure as `name.svg`, without showing it.
    pub fn attach_figure(&mut self, name: &str, figure: Figure) {
        self.attachments.push((format!("{name}.svg"), Attachment::Figure(figure)));
    }

    /// Saves any other file, under its whole name.
    pub fn attach_file(&mut self, file_name: &str, contents: impl Into<Vec<u8>>) {
        self.attachments.push((file_name.to_owned(), Attachment::Bytes(contents.into())));
    }

    /// The table that is saved as `name.csv`.
    pub fn attached(&self, name: &str) -> Option<&Sheet> {
        self.attachments.iter().find_map(|(file, attachment)| match attachment {
            Attachment::Table(sheet) if file.strip_suffix(".csv") == Some(name) => Some(sheet),
            _ => None,
        })
    }
}
