//! A report as a list of blocks, and its rendering.

use littoral_messages::{Error, Result};
use littoral_tables::{Cell, Heading, Sheet};
use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment, Value};
use serde::Serialize;

use super::language::{is_french, say};
use super::svg::Figure;
use crate::job::Job;

#[derive(Serialize)]
pub struct Page {
    title: String,
    lang: &'static str,
    blocks: Vec<Block>,
    #[serde(skip)]
    figures: Vec<(String, String)>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Block {
    Heading { text: String, id: String },
    Subheading { text: String },
    Text { text: String },
    Alert { text: String },
    Doubts { text: String, items: Vec<String> },
    Headline { figures: Vec<[String; 3]> },
    List { items: Vec<String> },
    Table { headings: Vec<String>, numeric: Vec<bool>, rows: Vec<Vec<String>>, has_total: bool },
    Figure { svg: String, caption: String },
    Code { text: String },
}

impl Page {
    pub fn new(title: String) -> Self {
        Self {
            title,
            lang: if is_french() { "fr" } else { "en" },
            blocks: Vec::new(),
            figures: Vec::new(),
        }
    }

    pub fn heading(&mut self, text: &str) {
        self.blocks
            .push(Block::Heading { text: say(text), id: text.to_lowercase().replace(' ', "-") });
    }

    pub fn subheading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Subheading { text: say(&text.into()) });
    }

    pub fn text(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text { text: say(&text.into()) });
    }

    /// The user's own words.
    pub fn quote(&mut self, text: &str) {
        self.blocks.push(Block::Text { text: text.into() });
    }

    pub fn alert(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Alert { text: say(&text.into()) });
    }

    /// An alert over a list.
    pub fn doubts(&mut self, text: impl Into<String>, items: &[String]) {
        let items = items.iter().map(|item| say(item)).collect();
        self.blocks.push(Block::Doubts { text: say(&text.into()), items });
    }

    pub fn warning(&mut self, text: &str) {
        self.blocks.push(Block::Alert { text: format!("{} {}", say("Warning:"), say(text)) });
    }

    /// Large figures, each a label, a value and a detail.
    pub fn headline(&mut self, figures: Vec<[String; 3]>) {
        self.blocks.push(Block::Headline {
            figures: figures.into_iter().map(|figure| figure.map(|text| say(&text))).collect(),
        });
    }

    pub fn list(&mut self, items: Vec<String>) {
        self.blocks.push(Block::List { items: items.iter().map(|item| say(item)).collect() });
    }

    pub fn code(&mut self, text: &str) {
        self.blocks.push(Block::Code { text: text.into() });
    }

    /// A table, without any column that is empty throughout.
    pub fn table<const N: usize>(
        &mut self,
        headings: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) {
        let rows: Vec<_> = rows.into_iter().collect();
        let filled: Vec<_> =
            (0..N).filter(|&column| rows.iter().any(|row| !row[column].is_empty())).collect();
        let is_number = |&column: &usize| {
            column > 0 && rows.iter().all(|row| !row[column].contains(char::is_alphabetic))
        };
        self.blocks.push(Block::Table {
            headings: filled.iter().map(|&column| say(headings[column])).collect(),
            numeric: filled.iter().map(is_number).collect(),
            rows: rows
                .iter()
                .map(|row| filled.iter().map(|&column| say(&row[column])).collect())
                .collect(),
            has_total: rows.last().is_some_and(|row| row[0] == TOTAL),
        });
    }

    /// A table of results as it stands, under its own column names.
    pub fn sheet(&mut self, sheet: &Sheet) {
        let text = |(cell, heading): (&Cell, &Heading)| match cell {
            Cell::Text(text) => say(text),
            Cell::Integer(number) => number.to_string(),
            Cell::Number(number) => super::numbers::decimal(*number, heading.decimals),
            _ => String::new(),
        };
        self.blocks.push(Block::Table {
            headings: sheet.headings().iter().map(|heading| say(&heading.name)).collect(),
            numeric: (0..sheet.headings().len()).map(|column| !sheet.is_text(column)).collect(),
            rows: sheet
                .rows()
                .iter()
                .map(|row| row.iter().zip(sheet.headings()).map(text).collect())
                .collect(),
            has_total: false,
        });
    }

    /// Shows a figure, which is also saved as `name.svg`.
    pub fn figure(&mut self, name: &str, figure: Figure) {
        self.figures.push((format!("{name}.svg"), figure.svg.clone()));
        self.blocks.push(Block::Figure { svg: figure.svg, caption: figure.description });
    }

    pub fn save(self, job: &mut Job) -> Result<()> {
        self.save_as("report.html", job)
    }

    pub fn save_as(self, name: &str, job: &mut Job) -> Result<()> {
        let mut environment = Environment::new();
        environment.set_auto_escape_callback(|_| AutoEscape::Html);
        let html = environment
            .render_str(include_str!("page.html"), Value::from(Serde(&self)))
            .map_err(|error| {
                Error::new(
                    format!("the report could not be made: {error}"),
                    "report it as a fault in littoral",
                )
            })?;
        job.save(name, || html);
        for (name, svg) in self.figures {
            job.save(&name, || svg);
        }
        Ok(())
    }
}

/// The label of a table's last row when it sums the others.
pub const TOTAL: &str = "Whole stock";
