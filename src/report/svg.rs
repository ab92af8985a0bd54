//! What maps and charts share: colours, text, legends and the outer document.

use std::fmt::Write;

/// Figures are drawn this many units wide, fine enough for whole-number coordinates.
use super::language::say;

pub const WIDTH: i32 = 2400;
pub const FONT_SIZE: i32 = 36;

#[derive(Clone, Copy, PartialEq)]
pub struct Colour(pub u8, pub u8, pub u8);

// Okabe and Ito's palette, which readers with any colour vision can tell apart.
pub const BLUE: Colour = Colour(0, 114, 178);
pub const VERMILION: Colour = Colour(213, 94, 0);
pub const SKY: Colour = Colour(86, 180, 233);
pub const ORANGE: Colour = Colour(230, 159, 0);
pub const GREEN: Colour = Colour(0, 158, 115);
pub const INK: Colour = Colour(34, 34, 34);
pub const PALE: Colour = Colour(205, 205, 205);
/// Viridis, light to dark, so that order survives in grey.
pub const SEQUENCE: [Colour; 5] = [
    Colour(214, 200, 20),
    Colour(94, 201, 98),
    Colour(33, 145, 140),
    Colour(59, 82, 139),
    Colour(68, 1, 84),
];

impl std::fmt::Display for Colour {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0, self.1, self.2)
    }
}

/// How something is drawn, on a figure and in its legend.
#[derive(Clone, Copy)]
pub enum Symbol {
    Line(Colour, u32),
    Dashes(Colour, u32),
    Dot(Colour),
    Ring(Colour),
    Fill(Colour, f64),
}

impl Symbol {
    /// Its SVG presentation attributes.
    pub fn paint(self) -> String {
        match self {
            Self::Line(colour, width) => {
                format!(r#"fill="none" stroke="{colour}" stroke-width="{width}""#)
            }
            Self::Dashes(colour, width) => {
                format!(r#"{} stroke-dasharray="16 12""#, Self::Line(colour, width).paint())
            }
            Self::Dot(colour) => format!(r##"fill="{colour}" stroke="#222" stroke-width="1.5""##),
            Self::Ring(colour) => {
                format!(r##"fill="#fff" fill-opacity="0.6" stroke="{colour}" stroke-width="3""##)
            }
            Self::Fill(colour, opacity) => format!(r#"fill="{colour}" fill-opacity="{opacity}""#),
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
pub struct Figure {
    pub description: String,
    pub svg: String,
}

impl Figure {
    pub fn new(description: &str, body: &str, height: i32, legend: &[(Symbol, String)]) -> Self {
        let (mut keys, mut x, mut y) = (String::new(), 20, height + 45);
        let description = &say(description);
        for (symbol, label) in legend {
            let label = &say(label);
            let width = 110 + text_width(label);
            if x > 20 && x + width > WIDTH {
                (x, y) = (20, y + 55);
            }
            let shape = match symbol {
                Symbol::Line(..) | Symbol::Dashes(..) => format!(r#"path d="M{x} {y}h64""#),
                Symbol::Dot(_) | Symbol::Ring(_) => {
                    format!(r#"circle cx="{}" cy="{y}" r="12""#, x + 46)
                }
                Symbol::Fill(..) => format!(r#"path d="M{x} {}h64v30h-64z""#, y - 15),
            };
            let _ = write!(
                keys,
                r#"<{shape} {}/><text x="{}" y="{}">{}</text>"#,
                symbol.paint(),
                x + 76,
                y + 12,
                escape(label)
            );
            x += width;
        }
        let (height, title) =
            (if legend.is_empty() { height } else { y + 40 }, escape(description));
        let svg = format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{title}" font-family="sans-serif" font-size="{FONT_SIZE}" stroke-linejoin="round"><desc>{title}</desc><rect width="{WIDTH}" height="{height}" fill="#fff"/>{body}{keys}</svg>"##
        );
        Self { description: description.to_owned(), svg }
    }
}
