//! Names beside a chart's points.

use std::ops::Range;

use super::svg::{FONT_SIZE, escape, text_width};

const SIZE: i32 = 28;
/// From a point's centre to its name.
const GAP: i32 = 14;

type Rectangle = (Range<i32>, Range<i32>);

fn overlap((a_x, a_y): &Rectangle, (b_x, b_y): &Rectangle) -> bool {
    let meet = |a: &Range<i32>, b: &Range<i32>| a.start < b.end && b.start < a.end;
    meet(a_x, b_x) && meet(a_y, b_y)
}

/// Writes each on the first side of its point that is free and within the axes, if any is.
pub fn write_names(named: &[((i32, i32), String)], (across, down): Rectangle) -> String {
    let dot = |((x, y), _): &((i32, i32), String)| (x - 10..x + 10, y - 10..y + 10);
    let mut taken: Vec<Rectangle> = named.iter().map(dot).collect();
    let mut svg = String::new();
    for ((x, y), name) in named {
        let width = text_width(name) * SIZE / FONT_SIZE + 8;
        let corners = [
            (x + GAP, y - SIZE / 2),
            (x - GAP - width, y - SIZE / 2),
            (x - width / 2, y - GAP - SIZE),
            (x - width / 2, y + GAP),
        ];
        let is_free = |own @ (x, y): &Rectangle| {
            let is_inside = [across.start, x.start, x.end, across.end].is_sorted()
                && [down.start, y.start, y.end, down.end].is_sorted();
            is_inside && !taken.iter().any(|other| overlap(own, other))
        };
        let places = corners.map(|(left, top)| (left..left + width, top..top + SIZE));
        if let Some((x, y)) = places.into_iter().find(is_free) {
            let left = x.start;
            let base = y.end - 4;
            let name = escape(name);
            svg += &format!(r#"<text x="{left}" y="{base}" font-size="{SIZE}">{name}</text>"#);
            taken.push((x, y));
        }
    }
    svg
}
