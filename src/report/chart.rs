//! Charts of one or more panels. `plotters` lays out the axes; marks are drawn in the same
//! symbols as their legend.

use std::fmt::Write;

use littoral_messages::{Error, Result};
use plotters::prelude::*;

use super::language::say;
use super::numbers::short;
use super::svg::{FONT_SIZE, Figure, Symbol, WIDTH, escape, text_width};

pub type Point = (f64, f64);

enum Shape {
    /// Each list of points is a line, or an outline if the symbol is a fill.
    Paths(Vec<Vec<Point>>),
    Dots(Vec<Point>),
}

/// One set of axes.
#[derive(Default)]
pub struct Panel {
    title: String,
    x_label: String,
    y_label: String,
    /// Names for rows at y = 0, 1, 2…, drawn from the top down.
    rows: Vec<String>,
    /// Whether x is a year or a count, and so has only whole labels.
    whole_x: bool,
    /// Whether y may start away from zero.
    close_up: bool,
    marks: Vec<(Symbol, String, Shape)>,
}

impl Panel {
    pub fn new(x_label: &str, y_label: &str) -> Self {
        Self {
            x_label: say(x_label),
            y_label: say(y_label),
            whole_x: x_label == "Year",
            ..Self::default()
        }
    }

    pub fn with_rows(x_label: &str, rows: impl IntoIterator<Item = String>) -> Self {
        Self { rows: rows.into_iter().collect(), ..Self::new(x_label, "") }
    }

    fn mark(mut self, symbol: Symbol, label: &str, shape: Shape) -> Self {
        self.marks.push((symbol, label.into(), shape));
        self
    }

    pub fn counting(self) -> Self {
        Self { whole_x: true, ..self }
    }

    pub fn close_up(self) -> Self {
        Self { close_up: true, ..self }
    }

    pub fn titled(self, title: &str) -> Self {
        Self { title: say(title), ..self }
    }

    pub fn line(
        self,
        symbol: Symbol,
        label: &str,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        self.mark(symbol, label, Shape::Paths(vec![points.into_iter().collect()]))
    }

    /// The area between two lines, from each x with its low and high y.
    pub fn band(
        self,
        symbol: Symbol,
        label: &str,
        spans: impl IntoIterator<Item = (f64, f64, f64)>,
    ) -> Self {
        let spans: Vec<_> = spans.into_iter().collect();
        self.line(
            symbol,
            label,
            spans
                .iter()
                .map(|span| (span.0, span.1))
                .chain(spans.iter().rev().map(|span| (span.0, span.2))),
        )
    }

    pub fn dots(
        self,
        symbol: Symbol,
        label: &str,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        self.mark(symbol, label, Shape::Dots(points.into_iter().collect()))
    }

    pub fn segments(
        self,
        symbol: Symbol,
        label: &str,
        ends: impl IntoIterator<Item = [Point; 2]>,
    ) -> Self {
        self.mark(symbol, label, Shape::Paths(ends.into_iter().map(Vec::from).collect()))
    }

    /// The line of equality, as far as the marks so far reach.
    pub fn one_to_one(self, symbol: Symbol) -> Self {
        let end = self.points().map(|point| point.0.max(point.1)).fold(0.0, f64::max);
        self.segments(symbol, "Equal", [[(0.0, 0.0), (end, end)]])
    }

    /// Rectangles, each from two opposite corners.
    pub fn boxes(
        self,
        symbol: Symbol,
        label: &str,
        corners: impl IntoIterator<Item = [Point; 2]>,
    ) -> Self {
        let outline = |[a, b]: [Point; 2]| vec![a, (a.0, b.1), b, (b.0, a.1)];
        self.mark(symbol, label, Shape::Paths(corners.into_iter().map(outline).collect()))
    }

    fn points(&self) -> impl Iterator<Item = &Point> {
        let lists = self.marks.iter().flat_map(|(_, _, shape)| match shape {
            Shape::Paths(paths) => paths.as_slice(),
            Shape::Dots(points) => std::slice::from_ref(points),
        });
        lists.flatten().filter(|point| point.0.is_finite() && point.1.is_finite())
    }

    /// Draws the axes, and returns the marks as SVG.
    fn draw(&self, area: &DrawingArea<SVGBackend, plotters::coord::Shift>) -> Option<String> {
        let by_row = !self.rows.is_empty();
        let x_range = axis_range(self.points().map(|point| point.0), by_row);
        let y_range = if by_row {
            self.rows.len() as f64 - 0.4..-0.6
        } else {
            axis_range(self.points().map(|p| p.1), !self.close_up)
        };
        let y_room = match self.rows.iter().map(|row| text_width(row)).max() {
            Some(widest) => (widest + 30).min(WIDTH * 2 / 5),
            None => {
                text_width(&short(super::numbers::round_down(
                    y_range.end.abs().max(y_range.start.abs()).max(1e-6),
                ))) + 120
            }
        };
        let top = if self.title.is_empty() { 25 } else { 75 };
        let mut builder = ChartBuilder::on(area);
        builder
            .margin_top(top)
            .margin_left(12)
            .margin_right(50)
            .x_label_area_size(115)
            .y_label_area_size(y_room);
        let mut chart = builder.build_cartesian_2d(x_range.clone(), y_range).ok()?;
        // `plotters` takes a font's size to be 1.24 times its SVG size.
        let font = ("sans-serif", f64::from(FONT_SIZE) * 1.24);
        let x_text = |x: &f64| match self.whole_x {
            true if x.fract().abs() > 1e-6 => String::new(),
            true => format!("{x:.0}"),
            false => short(*x),
        };
        let mut mesh = chart.configure_mesh();
        mesh.label_style(font).axis_desc_style(font).max_light_lines(0).set_all_tick_mark_size(12);
        mesh.bold_line_style(RGBColor(228, 228, 228).stroke_width(2))
            .axis_style(BLACK.stroke_width(2));
        mesh.x_labels(area.dim_in_pixel().0 as usize / 400 + 4).y_labels(if by_row {
            0
        } else {
            6
        });
        mesh.x_desc(&self.x_label).y_desc(&self.y_label).x_label_formatter(&x_text);
        mesh.y_label_formatter(&|y| short(*y)).draw().ok()?;

        let place = |point: &Point| chart.backend_coord(point);
        let (left, mut svg) = (place(&(x_range.start, 0.0)).0, String::new());
        let title_y = area.get_base_pixel().1 + 52;
        write!(
            svg,
            r#"<text x="{left}" y="{title_y}" font-weight="bold">{}</text>"#,
            escape(&self.title)
        )
        .ok()?;
        for (index, row) in self.rows.iter().enumerate() {
            let y = place(&(0.0, index as f64)).1 + 12;
            write!(
                svg,
                r#"<text x="{}" y="{y}" text-anchor="end">{}</text>"#,
                left - 16,
                escape(row)
            )
            .ok()?;
        }
        for (symbol, _, shape) in &self.marks {
            let drawable = |point: &&Point| point.0.is_finite() && point.1.is_finite();
            write!(svg, "<g {}>", symbol.paint()).ok()?;
            match shape {
                Shape::Dots(points) => {
                    let radius = if points.len() > 200 { 6 } else { 11 };
                    for (x, y) in points.iter().filter(drawable).map(place) {
                        write!(svg, r#"<circle cx="{x}" cy="{y}" r="{radius}"/>"#).ok()?;
                    }
                }
                Shape::Paths(paths) => {
                    svg.push_str(r#"<path d=""#);
                    for (index, (x, y)) in paths
                        .iter()
                        .flat_map(|path| path.iter().filter(drawable).map(place).enumerate())
                    {
                        write!(svg, "{}{x} {y}", if index == 0 { 'M' } else { ' ' }).ok()?;
                    }
                    svg.push_str(r#""/>"#);
                }
            }
            svg.push_str("</g>");
        }
        Some(svg)
    }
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

/// Lays panels out two abreast, over one legend.
pub fn chart(description: &str, panels: &[Panel]) -> Result<Figure> {
    let columns = panels.len().clamp(1, 2);
    let rows = panels.len().div_ceil(columns).max(1);
    let panel_height = match panels {
        [only] if !only.rows.is_empty() => {
            160 + only.rows.len() * if only.rows.len() > 15 { 42 } else { 70 }
        }
        [_] => 1000,
        _ => 680,
    };
    let (mut axes, height) = (String::new(), rows * panel_height);
    let marks: Option<String> = {
        let root =
            SVGBackend::with_string(&mut axes, (WIDTH as u32, height as u32)).into_drawing_area();
        panels
            .iter()
            .zip(root.split_evenly((rows, columns)))
            .map(|(panel, area)| panel.draw(&area))
            .collect()
    };
    let inner = axes.split_once('>').and_then(|(_, rest)| rest.rsplit_once("</svg>"));
    let (marks, (axes, _)) = marks.zip(inner).ok_or_else(|| {
        Error::new(
            format!("this chart could not be drawn: {description}"),
            "report it as a fault in littoral",
        )
    })?;
    let mut legend: Vec<(Symbol, String)> = Vec::new();
    for (symbol, label, shape) in panels.iter().flat_map(|panel| &panel.marks) {
        let drawn = match shape {
            Shape::Paths(paths) => paths.iter().any(|path| !path.is_empty()),
            Shape::Dots(points) => !points.is_empty(),
        };
        if drawn && !label.is_empty() && legend.iter().all(|(_, other)| other != label) {
            legend.push((*symbol, label.clone()));
        }
    }
    Ok(Figure::new(description, &format!("{axes}{marks}"), height as i32, &legend))
}
