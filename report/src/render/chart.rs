//! Charts of one or more panels. `plotters` lays out the axes; marks are drawn in the same
//! symbols as their legend.

use std::fmt::Write;

use littoral_messages::numbers::{round_down, short};
use littoral_messages::{Language, Message};
use littoral_page::symbols::Symbol;
use littoral_page::{Mark, Panel, Point, Shape};
use plotters::coord::Shift;
use plotters::prelude::*;

use super::names::write_names;
use super::svg::{Body, FONT_SIZE, WIDTH, escape, paint, text_width};

/// The radius of a bubble whose area is 1, and the largest area that is drawn to scale.
const BUBBLE_RADIUS: f64 = 15.0;
const LARGEST_BUBBLE: f64 = 25.0;

/// Draws the axes, and returns the marks as SVG.
fn draw_panel(
    panel: &Panel,
    area: &DrawingArea<SVGBackend, Shift>,
    language: Language,
) -> Option<String> {
    let word = |text: &Message| text.in_language(language);
    let rows: Vec<_> = panel.rows.iter().map(word).collect();
    let by_row = !rows.is_empty();
    let x_range = axis_range(panel.points().map(|point| point.0), by_row);
    let y_range = if by_row {
        rows.len() as f64 - 0.4..-0.6
    } else if panel.whole_y {
        let (low, high) = whole_span(panel);
        low - 0.6..high + 0.6
    } else {
        axis_range(panel.points().map(|p| p.1), !panel.close_up)
    };
    let y_count = (y_range.end - y_range.start).ceil();
    let y_room = match rows.iter().map(|row| text_width(row)).max() {
        Some(widest) => (widest + 30).min(WIDTH * 2 / 5),
        None => {
            let largest = y_range.end.abs().max(y_range.start.abs()).max(1e-6);
            text_width(&word(&short(round_down(largest)))) + 120
        }
    };
    let top = if panel.title.is_empty() { 25 } else { 75 };
    let mut builder = ChartBuilder::on(area);
    builder.margin_top(top).margin_left(12).margin_right(50);
    builder.x_label_area_size(115).y_label_area_size(y_room);
    let mut chart = builder.build_cartesian_2d(x_range.clone(), y_range).ok()?;
    // `plotters` takes a font's size to be 1.24 times its SVG size.
    let font = ("sans-serif", f64::from(FONT_SIZE) * 1.24);
    let x_text = |x: &f64| match panel.whole_x {
        true if x.fract().abs() > 1e-6 => String::new(),
        true => format!("{x:.0}"),
        false => word(&short(*x)),
    };
    let y_text = |y: &f64| match panel.whole_y && y.fract().abs() > 1e-6 {
        true => String::new(),
        false => word(&short(*y)),
    };
    let y_labels = match panel.whole_y {
        true => (y_count as usize).clamp(2, 16),
        false if by_row => 0,
        false => 6,
    };
    let mut mesh = chart.configure_mesh();
    mesh.label_style(font).axis_desc_style(font).max_light_lines(0).set_all_tick_mark_size(12);
    mesh.bold_line_style(RGBColor(228, 228, 228).stroke_width(2)).axis_style(BLACK.stroke_width(2));
    mesh.x_labels(area.dim_in_pixel().0 as usize / 400 + 4).y_labels(y_labels);
    mesh.x_desc(word(&panel.x_label)).y_desc(word(&panel.y_label)).x_label_formatter(&x_text);
    mesh.y_label_formatter(&y_text).draw().ok()?;

    let place = |point: &Point| chart.backend_coord(point);
    let (left, _) = place(&(x_range.start, 0.0));
    let title_y = area.get_base_pixel().1 + 52;
    let title = escape(&word(&panel.title));
    let mut svg = format!(r#"<text x="{left}" y="{title_y}" font-weight="bold">{title}</text>"#);
    for (index, row) in rows.iter().enumerate() {
        let y = place(&(0.0, index as f64)).1 + 12;
        write!(svg, r#"<text x="{}" y="{y}" text-anchor="end">{}</text>"#, left - 16, escape(row))
            .ok()?;
    }
    for Mark { symbol, shape, areas, names, .. } in &panel.marks {
        let drawable = |point: &&Point| point.0.is_finite() && point.1.is_finite();
        write!(svg, "<g {}>", paint(*symbol)).ok()?;
        match shape {
            Shape::Dots(points) => {
                let usual = if points.len() > 200 {
                    6.0
                } else if area.dim_in_pixel().0 < 1000 {
                    7.0
                } else {
                    11.0
                };
                for (index, point) in points.iter().enumerate().filter(|(_, own)| drawable(own)) {
                    let (x, y) = place(point);
                    let of_area =
                        |area: &f64| BUBBLE_RADIUS * area.abs().min(LARGEST_BUBBLE).sqrt();
                    let radius = areas.get(index).map_or(usual, of_area).round();
                    write!(svg, r#"<circle cx="{x}" cy="{y}" r="{radius}"/>"#).ok()?;
                }
            }
            Shape::Paths(paths) => {
                svg.push_str(r#"<path d=""#);
                let steps = paths.iter().flat_map(|path| path.iter().filter(drawable).enumerate());
                for (index, point) in steps {
                    let (x, y) = place(point);
                    write!(svg, "{}{x} {y}", if index == 0 { 'M' } else { ' ' }).ok()?;
                }
                svg.push_str(r#""/>"#);
            }
        }
        svg.push_str("</g>");
        if let Shape::Dots(points) = shape {
            let named = points.iter().zip(names).filter(|(point, _)| drawable(point));
            let named: Vec<_> = named.map(|(point, name)| (place(point), word(name))).collect();
            svg += &write_names(&named, chart.plotting_area().get_pixel_range());
        }
    }
    Some(svg)
}

/// The lowest and highest y.
fn whole_span(panel: &Panel) -> (f64, f64) {
    let values = || panel.points().map(|(_, y)| *y);
    values().reduce(f64::min).zip(values().reduce(f64::max)).unwrap_or_default()
}

/// A range a little wider than the values. Amounts are shown from zero unless it is far off.
fn axis_range(values: impl Iterator<Item = f64>, prefer_zero: bool) -> std::ops::Range<f64> {
    let (low, high) =
        values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    if low > high {
        return 0.0..1.0;
    }
    let low = if prefer_zero { low.min(0.0) } else { low };
    let margin = if high > low { 0.04 * (high - low) } else { 1.0 };
    (if low == 0.0 { 0.0 } else { low - margin })..high + margin
}

/// Lays panels out over one legend.
pub fn draw(panels: &[Panel], abreast: usize, language: Language) -> Option<Body> {
    let columns = panels.len().clamp(1, abreast.max(1));
    let rows = panels.len().div_ceil(columns).max(1);
    let panel_height = match panels {
        [only] if !only.rows.is_empty() => {
            160 + only.rows.len() * if only.rows.len() > 15 { 42 } else { 70 }
        }
        _ if panels.iter().any(|panel| panel.whole_y) => {
            let steps =
                panels.iter().map(whole_span).map(|(low, high)| high - low).fold(0.0, f64::max);
            (280.0 + 55.0 * steps).clamp(420.0, 1400.0) as usize
        }
        [_] => 1000,
        _ if columns > 2 => 480,
        _ => 680,
    };
    let height = rows * panel_height;
    let mut axes = String::new();
    let marks: Option<String> = {
        let root =
            SVGBackend::with_string(&mut axes, (WIDTH as u32, height as u32)).into_drawing_area();
        let areas = panels.iter().zip(root.split_evenly((rows, columns)));
        areas.map(|(panel, area)| draw_panel(panel, &area, language)).collect()
    };
    let (axes, _) = axes.split_once('>')?.1.rsplit_once("</svg>")?;
    let mut legend: Vec<(Symbol, Message)> = Vec::new();
    for Mark { symbol, label, shape, .. } in panels.iter().flat_map(|panel| &panel.marks) {
        let drawn = match shape {
            Shape::Paths(paths) => paths.iter().any(|path| !path.is_empty()),
            Shape::Dots(points) => !points.is_empty(),
        };
        if drawn && !label.is_empty() && legend.iter().all(|(_, other)| other != label) {
            legend.push((*symbol, label.clone()));
        }
    }
    Some(Body { svg: format!("{axes}{}", marks?), height: height as i32, legend })
}
