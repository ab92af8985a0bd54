//! Quantities along one axis, such as the year or density, with their spread over a fit's draws.

use littoral_messages::{Message, say};
use littoral_page::Panel;
use littoral_page::symbols::{BLUE, Colour, INK, ORANGE, SKY, Symbol};
use littoral_tables::{Sheet, cells};
use rayon::prelude::*;

use crate::Band;

/// One draw's quantities, by name. Every draw has the same ones, in the same order.
pub type Values = Vec<(&'static str, f64)>;

/// What the data show of a quantity.
#[derive(Clone, Copy)]
pub struct Seen {
    value: f64,
    interval: Option<(f64, f64)>,
}

impl Seen {
    pub fn value(value: f64) -> Self {
        Self { value, interval: None }
    }

    /// A share, with Wilson's 95% interval, unless none were looked at.
    pub fn share(some: f64, of: f64) -> Option<Self> {
        const Z: f64 = 1.959964;
        let centre = (some + Z * Z / 2.0) / (of + Z * Z);
        let half = Z * (some * (of - some) / of + Z * Z / 4.0).sqrt() / (of + Z * Z);
        let interval = Some(((centre - half).max(0.0), (centre + half).min(1.0)));
        (of > 0.0).then_some(Self { value: some / of, interval })
    }
}

struct Point {
    x: f64,
    band: Option<Band>,
    seen: Option<Seen>,
}

struct Curve {
    quantity: &'static str,
    group: String,
    points: Vec<Point>,
}

/// Curves that share an axis.
#[derive(Default)]
pub struct Curves {
    against: String,
    /// The abundance that they are held at.
    abundance: Option<f64>,
    curves: Vec<Curve>,
}

/// Evenly spaced values, with both ends.
pub fn grid(from: f64, to: f64) -> impl Iterator<Item = f64> {
    const STEPS: u8 = 20;
    (0..=STEPS).map(move |step| from + (to - from) * f64::from(step) / f64::from(STEPS))
}

/// The least and the greatest.
pub fn extremes(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let widen = |(least, most): (f64, f64), value| (least.min(value), most.max(value));
    values.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

impl Curves {
    pub fn against(axis: &str, abundance: Option<f64>) -> Self {
        Self { against: axis.to_owned(), abundance, curves: Vec::new() }
    }

    fn points(&self, quantity: &str, group: &str) -> &[Point] {
        let found = self.curves.iter().find(|own| own.quantity == quantity && own.group == group);
        found.map_or(&[], |curve| &curve.points)
    }

    fn point(&mut self, quantity: &'static str, group: &str, x: f64) -> &mut Point {
        let is_it = |own: &Curve| own.quantity == quantity && own.group == group;
        let curve = self.curves.iter().position(is_it).unwrap_or_else(|| {
            self.curves.push(Curve { quantity, group: group.to_owned(), points: Vec::new() });
            self.curves.len() - 1
        });
        let points = &mut self.curves[curve].points;
        let place = points.partition_point(|point| point.x < x);
        if points.get(place).is_none_or(|point| point.x != x) {
            points.insert(place, Point { x, band: None, seen: None });
        }
        &mut points[place]
    }

    pub fn add_band(&mut self, quantity: &'static str, group: &str, x: f64, band: Band) {
        self.point(quantity, group, x).band = Some(band);
    }

    /// Adds a point to the curve of each quantity. One that any draw lacks is left empty, since
    /// leaving those draws out would flatter the stock.
    pub fn add(&mut self, group: &str, x: f64, draws: &[Values]) {
        let Some(first) = draws.first() else { return };
        let band = |column: usize| {
            let values = draws.iter().map(|draw| draw[column]).map(|(_, value)| value);
            values.clone().all(f64::is_finite).then(|| Band::of(values))
        };
        let bands: Vec<_> = (0..first.len()).into_par_iter().map(band).collect();
        for (&(quantity, _), band) in first.iter().zip(bands) {
            self.point(quantity, group, x).band = band;
        }
    }

    pub fn observe(&mut self, quantity: &'static str, group: &str, year: i16, seen: Option<Seen>) {
        if seen.is_some() {
            self.point(quantity, group, year.into()).seen = seen;
        }
    }

    fn is_ever_nonzero(&self, quantity: &str) -> bool {
        self.bands(quantity, "").iter().any(|(_, band)| band.low != 0.0 || band.high != 0.0)
    }

    pub fn bands(&self, quantity: &str, group: &str) -> Vec<(f64, Band)> {
        let points = self.points(quantity, group).iter();
        points.filter_map(|point| Some((point.x, point.band?))).collect()
    }

    pub fn medians(&self, quantity: &str, group: &str) -> Vec<(f64, f64)> {
        self.bands(quantity, group).into_iter().map(|(x, band)| (x, band.median)).collect()
    }

    pub fn observed(&self, quantity: &str, group: &str) -> Vec<(f64, f64)> {
        let points = self.points(quantity, group).iter();
        points.filter_map(|point| Some((point.x, point.seen?.value))).collect()
    }

    fn ends(&self, quantity: &str, group: &str) -> impl Iterator<Item = (f64, f64, f64)> {
        self.bands(quantity, group).into_iter().map(|(x, band)| (x, band.low, band.high))
    }

    /// One curve in its band, with what was seen of it.
    pub fn draw(&self, panel: Panel, quantity: &str, group: &str) -> Panel {
        let whiskers = self.points(quantity, group).iter().filter_map(|point| {
            let (low, high) = point.seen?.interval?;
            Some([(point.x, low), (point.x, high)])
        });
        panel
            .band(Symbol::Fill(SKY, 0.4), say!(interval), self.ends(quantity, group))
            .line(Symbol::Line(BLUE, 6), say!(median), self.medians(quantity, group))
            .segments(Symbol::Line(INK, 3), "", whiskers)
            .dots(Symbol::Dot(ORANGE), say!(observed), self.observed(quantity, group))
    }

    /// One of several curves on a panel.
    pub fn overlay(&self, panel: Panel, quantity: &str, group: &str, style: &Style) -> Panel {
        let Style { colour, is_dashed, ref label } = *style;
        let line = if is_dashed { Symbol::Dashes(colour, 6) } else { Symbol::Line(colour, 6) };
        let shaded = panel.band(Symbol::Fill(colour, 0.2), "", self.ends(quantity, group));
        shaded.line(line, label, self.medians(quantity, group))
    }

    /// A titled panel for each of these yearly quantities, unless it is absent or always zero.
    pub fn yearly_panels<const N: usize>(&self, titles: [(&str, Message); N]) -> Vec<Panel> {
        let present = titles.into_iter().filter(|(quantity, _)| self.is_ever_nonzero(quantity));
        let panel = |(name, title)| self.draw(Panel::yearly("").titled(title).close_up(), name, "");
        present.map(panel).collect()
    }

    fn rows(&self) -> impl Iterator<Item = (&Curve, &Point)> {
        self.curves.iter().flat_map(|curve| curve.points.iter().map(move |point| (curve, point)))
    }

    /// Curves by year, as a table.
    pub fn yearly_sheet(&self) -> Sheet {
        let columns =
            format!("quantity group year {BAND} observed:4 observed_low:4 observed_high:4");
        Sheet::of(&columns).with_rows(self.rows().map(|(curve, Point { x, band, seen })| {
            let (low, high) = seen.and_then(|seen| seen.interval).unzip();
            let place = cells![curve.quantity, &curve.group, *x as i16];
            [place, band_cells(*band), cells![seen.map(|seen| seen.value), low, high]].concat()
        }))
    }

    /// Projected curves by year, of which nothing can have been seen.
    pub fn projected_sheet(&self) -> Sheet {
        let rows = self.rows().map(|(curve, Point { x, band, .. })| {
            [cells![curve.quantity, &curve.group, *x as i16], band_cells(*band)].concat()
        });
        Sheet::of(&format!("quantity scenario year {BAND}")).with_rows(rows)
    }

    /// Adds a band for each year from the first.
    pub fn add_years(&mut self, quantity: &'static str, group: &str, first: i16, bands: &[Band]) {
        for (ahead, band) in bands.iter().enumerate() {
            self.add_band(quantity, group, f64::from(first) + ahead as f64, *band);
        }
    }
}

/// What tells a curve from the others on its panel.
pub struct Style {
    pub colour: Colour,
    pub is_dashed: bool,
    pub label: Message,
}

/// The columns of a band.
pub const BAND: &str = "mean:4 q2.5:4 q50:4 q97.5:4";

pub fn band_cells(band: Option<Band>) -> Vec<littoral_tables::Cell> {
    let values = band.map_or([f64::NAN; 4], |own| [own.mean, own.low, own.median, own.high]);
    values.map(Into::into).into()
}

/// Curves along any axes, as one table.
pub fn sheet<'a>(all: impl IntoIterator<Item = &'a Curves>) -> Sheet {
    let rows = all.into_iter().flat_map(|curves| {
        curves.rows().map(move |(curve, Point { x, band, .. })| {
            let place = cells![curve.quantity, &curve.group, &curves.against, *x, curves.abundance];
            [place, band_cells(*band)].concat()
        })
    });
    Sheet::of(&format!("quantity group against x:4 abundance {BAND}")).with_rows(rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_has_the_interval_of_r() {
        // `prop.test(15, 30, correct = FALSE)` and `prop.test(0, 4, correct = FALSE)`.
        for (some, of, expected) in
            [(15.0, 30.0, [0.331541, 0.668459]), (0.0, 4.0, [0.0, 0.489891])]
        {
            let (low, high) = Seen::share(some, of).unwrap().interval.unwrap();
            assert!((low - expected[0]).abs() < 1e-6, "{low}");
            assert!((high - expected[1]).abs() < 1e-6, "{high}");
        }
    }
}
