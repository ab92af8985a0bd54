//! What maps and charts share: paint, text, legends and the outer document.

use std::fmt::Write;

use littoral_messages::{Language, Message};
use littoral_page::symbols::{Colour, Symbol};

/// Figures are drawn this many units wide, fine enough for whole-number coordinates.
pub const WIDTH: i32 = 2400;
pub const FONT_SIZE: i32 = 36;

/// A figure without its legend.
pub struct Body {
    pub svg: String,
    pub height: i32,
    pub legend: Vec<(Symbol, Message)>,
}

/// A symbol's presentation attributes.
pub fn paint(symbol: Symbol) -> String {
    let hex = |Colour(red, green, blue)| format!("#{red:02x}{green:02x}{blue:02x}");
    match symbol {
        Symbol::Line(colour, width) => {
            format!(r#"fill="none" stroke="{}" stroke-width="{width}""#, hex(colour))
        }
        Symbol::Dashes(colour, width) => {
            format!(r#"{} stroke-dasharray="16 12""#, paint(Symbol::Line(colour, width)))
        }
        Symbol::Dot(colour) => {
            format!(r##"fill="{}" stroke="#222" stroke-width="1.5""##, hex(colour))
        }
        Symbol::Ring(colour) => {
            format!(r##"fill="#fff" fill-opacity="0.6" stroke="{}" stroke-width="3""##, hex(colour))
        }
        Symbol::Fill(colour, opacity) => {
            format!(r#"fill="{}" fill-opacity="{opacity}""#, hex(colour))
        }
    }
}

pub fn escape(text: &str) -> String {
    let text = text.replace(char::is_control, " ").replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A generous guess, since the reader's font is unknown.
pub fn text_width(text: &str) -> i32 {
    text.chars().count() as i32 * FONT_SIZE * 57 / 100
}

/// A finished figure, with a legend under it and a description for those who cannot see it.
pub fn document(body: &Body, description: &Message, language: Language) -> String {
    let mut keys = String::new();
    let mut x = 20;
    let mut y = body.height + 45;
    for (symbol, label) in &body.legend {
        let label = label.in_language(language);
        let width = 110 + text_width(&label);
        if x > 20 && x + width > WIDTH {
            x = 20;
            y += 55;
        }
        let shape = match symbol {
            Symbol::Line(..) | Symbol::Dashes(..) => format!(r#"path d="M{x} {y}h64""#),
            Symbol::Dot(_) | Symbol::Ring(_) => {
                format!(r#"circle cx="{}" cy="{y}" r="12""#, x + 46)
            }
            Symbol::Fill(..) => format!(r#"path d="M{x} {}h64v30h-64z""#, y - 15),
        };
        let text = format!(r#"<text x="{}" y="{}">{}</text>"#, x + 76, y + 12, escape(&label));
        let _ = write!(keys, "<{shape} {}/>{text}", paint(*symbol));
        x += width;
    }
    let height = if body.legend.is_empty() { body.height } else { y + 40 };
    let title = escape(&description.in_language(language));
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{title}" font-family="sans-serif" font-size="{FONT_SIZE}" stroke-linejoin="round"><desc>{title}</desc><rect width="{WIDTH}" height="{height}" fill="#fff"/>{}{keys}</svg>"##,
        body.svg
    )
}
