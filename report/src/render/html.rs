use littoral_messages::{Language, Message, Result, error};
use littoral_page::{Block, Drawing, Figure, whole_stock};
use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment};
use serde_json::{Value, json};

use super::{chart, map, svg as frame};

/// A figure as an SVG document.
pub fn svg(figure: &Figure, language: Language) -> Result<String> {
    let body = match &figure.drawing {
        Drawing::Chart(panels) => chart::draw(panels, figure.abreast, language),
        Drawing::Map(own) => Some(map::draw(own, language)),
        _ => None,
    };
    let body = body.ok_or_else(|| error!(not_drawn, description = &figure.description))?;
    Ok(frame::document(&body, &figure.description, language))
}

/// A report, and then the file name and SVG of each of its figures.
pub fn html(
    title: &Message,
    blocks: &[Block],
    language: Language,
) -> Result<(String, Vec<(String, String)>)> {
    let word = |text: &Message| text.in_language(language);
    let words = |texts: &[Message]| texts.iter().map(word).collect::<Vec<_>>();
    let mut figures = Vec::new();
    let mut shown = Vec::new();
    for block in blocks {
        shown.push(match block {
            Block::Heading(text) => {
                // Links to a section are the same in every language.
                let id = text.to_string().to_lowercase().replace(' ', "-");
                json!({ "kind": "heading", "text": word(text), "id": id })
            }
            Block::Subheading(text) => json!({ "kind": "subheading", "text": word(text) }),
            Block::Text(text) => json!({ "kind": "text", "text": word(text) }),
            Block::Alert(text) => json!({ "kind": "alert", "text": word(text) }),
            Block::Code(text) => json!({ "kind": "code", "text": text }),
            Block::List(items) => json!({ "kind": "list", "items": words(items) }),
            Block::Doubts(text, items) => {
                json!({ "kind": "doubts", "text": word(text), "items": words(items) })
            }
            Block::Headline(figures) => {
                let figures: Vec<_> = figures.iter().map(|figure| words(figure)).collect();
                json!({ "kind": "headline", "figures": figures })
            }
            Block::Table(headings, rows) => {
                let has_total = rows.last().and_then(|row| row.first()) == Some(&whole_stock());
                table(words(headings), rows.iter().map(|row| words(row)).collect(), has_total)
            }
            Block::LongTable(headings, rows) => {
                let mut table =
                    table(words(headings), rows.iter().map(|row| words(row)).collect(), false);
                table["scrolls"] = true.into();
                table
            }
            Block::Figure(file, figure) => {
                let svg = svg(figure, language)?;
                figures.push((file.clone(), svg.clone()));
                json!({ "kind": "figure", "svg": svg, "caption": word(&figure.description) })
            }
            other => return Err(error!(not_drawn, description = format!("{other:?}"))),
        });
    }
    let page = json!({ "title": word(title), "lang": language.code(), "blocks": shown });
    let mut environment = Environment::new();
    environment.set_auto_escape_callback(|_| AutoEscape::Html);
    let html =
        environment.render_str(include_str!("page.html"), minijinja::Value::from(Serde(page)));
    Ok((html.map_err(|cause| error!(not_rendered, cause = cause.to_string()))?, figures))
}

fn table(headings: Vec<String>, rows: Vec<Vec<String>>, has_total: bool) -> Value {
    let cells = |column: usize| rows.iter().filter_map(move |row| row.get(column));
    let filled: Vec<_> =
        (0..headings.len()).filter(|&own| cells(own).any(|cell| !cell.is_empty())).collect();
    let kept = |row: &Vec<String>| -> Vec<_> {
        filled.iter().filter_map(|&own| row.get(own).cloned()).collect()
    };
    let is_number =
        |&own: &usize| own > 0 && !cells(own).any(|cell| cell.contains(char::is_alphabetic));
    json!({
    "kind": "table",
    "headings": kept(&headings),
    "numeric": filled.iter().map(is_number).collect::<Vec<_>>(),
    "rows": rows.iter().map(kept).collect::<Vec<_>>(),
    "has_total": has_total,
    })
}
