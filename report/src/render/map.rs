//! Maps, thinned to what the eye can see so that a whole coast stays small.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Write;

use littoral_gis::{Coord, LocalPlane};
use littoral_messages::numbers::{round_down, short};
use littoral_messages::{Language, Message};
use littoral_page::symbols::Symbol;
use littoral_page::{Map, MapMark};

use super::svg::{Body, WIDTH, escape, paint, text_width};

const MARGIN: f64 = 70.0;
const TALLEST: f64 = 2300.0;
/// Path text allowed for one layer. Past it the layer is drawn more coarsely.
const LAYER_BYTES: usize = 300_000;

pub fn draw(map: &Map, language: Language) -> Body {
    let mut canvas =
        Canvas::showing(map.frame.iter().flat_map(|lines| lines.iter()).flatten().copied());
    for mark in &map.marks {
        match mark {
            MapMark::Lines(symbol, label, lines) => canvas.lines(*symbol, label, lines),
            MapMark::Circles(symbol, label, circles) => canvas.circles(*symbol, label, circles),
            MapMark::Key(symbol, label) => canvas.key(*symbol, label),
            MapMark::Name(name, positions) => canvas.name(name, positions.iter().copied()),
            _ => {}
        }
    }
    canvas.finish(language)
}

struct Canvas {
    plane: LocalPlane,
    /// The metres east and north at the top left corner.
    origin: [f64; 2],
    units_per_m: f64,
    height: i32,
    body: String,
    legend: Vec<(Symbol, Message)>,
    labels: Vec<[i32; 3]>,
}

impl Canvas {
    fn showing(positions: impl Iterator<Item = Coord> + Clone) -> Self {
        let plane = LocalPlane::around(positions.clone());
        let mut low = [f64::MAX; 2];
        let mut high = [f64::MIN; 2];
        for point in positions.map(|position| plane.project(position)) {
            low = [low[0].min(point[0]), low[1].min(point[1])];
            high = [high[0].max(point[0]), high[1].max(point[1])];
        }
        let [wide_m, tall_m] = [0, 1].map(|axis| (high[axis] - low[axis]).max(2000.0));
        let units_per_m = ((f64::from(WIDTH) - 2.0 * MARGIN) / wide_m).min(TALLEST / tall_m);
        let height = (tall_m * units_per_m + 3.0 * MARGIN).max(600.0);
        let origin = [
            (low[0] + high[0] - f64::from(WIDTH) / units_per_m) / 2.0,
            (low[1] + high[1] + (height - MARGIN) / units_per_m) / 2.0,
        ];
        let height = height as i32;
        Self {
            plane,
            origin,
            units_per_m,
            height,
            body: String::new(),
            legend: vec![],
            labels: vec![],
        }
    }

    fn place(&self, position: Coord) -> [i32; 2] {
        let [east, north] = self.plane.project(position);
        [east - self.origin[0], self.origin[1] - north]
            .map(|metres| (metres * self.units_per_m).round().clamp(-1e8, 1e8) as i32)
    }

    /// Adds to the legend without drawing.
    fn key(&mut self, symbol: Symbol, label: &Message) {
        if !label.is_empty() {
            self.legend.push((symbol, label.to_owned()));
        }
    }

    /// Draws lines, and adds them to the legend if any is in view.
    fn lines(&mut self, symbol: Symbol, label: &Message, lines: &[Vec<Coord>]) {
        let place = |line: &Vec<Coord>| line.iter().map(|position| self.place(*position)).collect();
        let placed: Vec<Vec<_>> = lines.iter().map(place).collect();
        let mut attempts = (1..8).map(|power| self.path(&placed, 1 << power));
        let small_enough = attempts.find(|path| path.len() <= LAYER_BYTES);
        let path = small_enough.unwrap_or_else(|| self.path(&placed, 256));
        if !path.is_empty() {
            let ends = if matches!(symbol, Symbol::Line(..)) { "round" } else { "butt" };
            let paint = paint(symbol);
            let _ = write!(self.body, r#"<path {paint} stroke-linecap="{ends}" d="{path}"/>"#);
            self.key(symbol, label);
        }
    }

    /// Relative moves of at least `step` units, leaving out what is beyond the frame.
    fn path(&self, lines: &[Vec<[i32; 2]>], step: i32) -> String {
        let sides = |[x, y]: [i32; 2]| [x < 0, x > WIDTH, y < 0, y > self.height];
        let hidden = |a, b| sides(a).into_iter().zip(sides(b)).any(|(a, b)| a && b);
        let mut specks = HashSet::new();
        let mut path = String::new();
        let parts = lines.iter().flat_map(|line| line.chunk_by(|a, b| !hidden(*a, *b)));
        for part in parts.filter(|part| part.len() > 1) {
            let mut pen = part[0];
            let far = |from: [i32; 2], to: [i32; 2]| {
                (to[0] - from[0]).abs().max((to[1] - from[1]).abs()) >= step
            };
            // Thousands of islets can fall on one spot, and need drawing only once.
            let is_speck = !part.iter().any(|point| far(pen, *point));
            if is_speck && !specks.insert(pen.map(|value| value / step)) {
                continue;
            }
            let _ = write!(path, "M{} {}l", pen[0], pen[1]);
            for (index, &point) in part.iter().enumerate().skip(1) {
                if far(pen, point) || index + 1 == part.len() {
                    for change in [point[0] - pen[0], point[1] - pen[1]] {
                        let _ = write!(path, "{}{change}", if change < 0 { "" } else { " " });
                    }
                    pen = point;
                }
            }
        }
        path
    }

    /// Draws circles, each with its radius.
    fn circles(&mut self, symbol: Symbol, label: &Message, circles: &[(Coord, f64)]) {
        let largest_first = |&(at, radius): &(Coord, f64)| (-radius.round() as i32, self.place(at));
        let drawn: BTreeSet<_> = circles.iter().map(largest_first).collect();
        if !drawn.is_empty() {
            let _ = write!(self.body, "<g {}>", paint(symbol));
            for (radius, [x, y]) in drawn {
                let _ = write!(self.body, r#"<circle cx="{x}" cy="{y}" r="{}"/>"#, -radius);
            }
            self.body.push_str("</g>");
            self.key(symbol, label);
        }
    }

    /// Names the middle of some positions, moving down to clear earlier names.
    fn name(&mut self, text: &str, positions: impl Iterator<Item = Coord>) {
        let add = |sum: [i64; 3], [x, y]: [i32; 2]| {
            [sum[0] + i64::from(x), sum[1] + i64::from(y), sum[2] + 1]
        };
        let [x, y, count] = positions.map(|position| self.place(position)).fold([0; 3], add);
        if count == 0 {
            return;
        }
        let half = (text_width(text) / 2).min(WIDTH / 2);
        let x = ((x / count) as i32).clamp(half, WIDTH - half);
        let mut y = (y / count) as i32;
        let is_beside = |other: &&[i32; 3]| (other[0] - x).abs() < other[2] + half;
        while self.labels.iter().filter(is_beside).any(|other| (other[1] - y).abs() < 44) {
            y += 15;
        }
        self.labels.push([x, y, half]);
        let style = r##"text-anchor="middle" font-weight="bold" stroke="#fff" stroke-width="9" paint-order="stroke""##;
        let _ = write!(self.body, r#"<text x="{x}" y="{y}" {style}>{}</text>"#, escape(text));
    }

    fn finish(self, language: Language) -> Body {
        let bar_km = round_down(f64::from(WIDTH) / 5.0 / self.units_per_m / 1000.0);
        let bar = (bar_km * 1000.0 * self.units_per_m).round();
        let Self { height, body, legend, .. } = self;
        let svg = format!(
            r##"<svg width="{WIDTH}" height="{height}">{body}</svg><g fill="none" stroke="#222" stroke-width="4"><rect x="1" y="1" width="{}" height="{height}" stroke-width="2"/><path d="M40 {}v16h{bar}v-16M{} 150v-80m-14 26 14-26 14 26"/></g><text x="{}" y="{}">{} km</text><text x="{}" y="56" text-anchor="middle">N</text>"##,
            WIDTH - 2,
            height - 50,
            WIDTH - 60,
            bar + 56.0,
            height - 30,
            short(bar_km).in_language(language),
            WIDTH - 60,
        );
        Body { svg, height: height + 4, legend }
    }
}
