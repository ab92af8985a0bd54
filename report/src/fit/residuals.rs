//! Each source of data beside a Laplace fit, and its residuals.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::numbers::decimal;
use littoral_messages::{Message, say, unaccented};
use littoral_models::{LaplaceFit, Residual, Stock};
use littoral_page::symbols::{BLUE, INK, ORANGE, SKY, Symbol, VERMILION};
use littoral_page::{Figure, Page, Panel};

struct Source<'a> {
    label: Message,
    data: Vec<&'a Residual>,
    /// Whether they are counts in samples, whose totals are fitted apart.
    is_sampled: bool,
}

const TOTAL: &str = "total";

/// A plus group is at its youngest age.
pub fn age_of(datum: &Residual) -> Option<i16> {
    datum.group.strip_prefix("age ")?.trim_end_matches('+').parse().ok()
}

pub fn show(fit: &LaplaceFit, stock: &dyn Stock, page: &mut Page) {
    let mut sources = BTreeMap::new();
    for datum in &fit.residuals {
        let group = if datum.source == "series" { datum.group.as_str() } else { "" };
        let name = if group.is_empty() { &datum.source } else { group };
        let is_total = datum.source != "series" && datum.group == TOTAL;
        let empty = || {
            let label = stock.data_label(&datum.source, group);
            let label = if is_total { say!(total_of_source, source = label) } else { label };
            let has_total = |other: &Residual| other.source == datum.source && other.group == TOTAL;
            let is_sampled = !is_total && fit.residuals.iter().any(has_total);
            Source { label, data: Vec::new(), is_sampled }
        };
        sources.entry((name, is_total)).or_insert_with(empty).data.push(datum);
    }
    let panels = sources.values().map(|own| own.fitted().titled(&own.label));
    page.figure("fits", Figure::chart(say!(fits_caption), panels));

    let (aged, ageless): (Vec<_>, Vec<_>) =
        sources.iter().partition(|(_, own)| own.data.iter().any(|datum| age_of(datum).is_some()));
    if !aged.is_empty() {
        let panels = aged.iter().map(|(_, own)| own.bubbles());
        page.figure("residuals", Figure::chart(say!(residuals_caption), panels).abreast(1));
    }
    if !ageless.is_empty() {
        let name = if aged.is_empty() { "residuals" } else { "yearly-residuals" };
        let panels = ageless.iter().map(|(_, own)| own.yearly_residuals());
        page.figure(name, Figure::chart(say!(yearly_residuals_caption), panels));
    }
    let mut files = BTreeSet::new();
    for ((name, _), source) in aged {
        let safe = unaccented(name).map(|c| if c.is_ascii_alphanumeric() { c } else { '-' });
        let mut file: String = "fits-".chars().chain(safe.take(60)).collect();
        while !files.insert(file.clone()) {
            file.push('_');
        }
        page.subheading(say!(source_by_age, source = &source.label));
        page.figure(&file, source.fitted_by_age());
    }
}

impl Source<'_> {
    /// Logits may be negative, and are on a log scale already.
    fn has_logits(&self) -> bool {
        self.data.iter().any(|datum| datum.observed[0] < 0.0)
    }

    fn scale(&self) -> fn(f64) -> f64 {
        if self.has_logits() || self.is_sampled { |value| value } else { f64::ln }
    }

    fn bubbles(&self) -> Panel {
        let bubble = |datum: &&Residual| {
            let (_, residual) = datum.fitted?;
            Some(((f64::from(datum.year), f64::from(age_of(datum)?)), residual))
        };
        let all = || self.data.iter().filter_map(bubble);
        let of_sign = |sign: f64| all().filter(move |(_, residual)| residual * sign > 0.0);
        let largest = decimal(all().map(|(_, residual)| residual.abs()).fold(0.0, f64::max), 1);
        Panel::yearly_grid(say!(age))
            .titled(say!(with_largest_residual, source = &self.label, largest))
            .bubbles(Symbol::Dot(BLUE), say!(above_fit), of_sign(1.0))
            .bubbles(Symbol::Ring(VERMILION), say!(below_fit), of_sign(-1.0))
    }

    fn yearly_residuals(&self) -> Panel {
        let years = || self.data.iter().map(|datum| f64::from(datum.year));
        let ends = [years().reduce(f64::min), years().reduce(f64::max)];
        let residuals = years()
            .zip(&self.data)
            .filter_map(|(year, datum)| datum.fitted.map(|(_, residual)| (year, residual)));
        Panel::yearly(say!(residual))
            .titled(&self.label)
            .line(Symbol::Dashes(INK, 3), "", ends.into_iter().flatten().map(|year| (year, 0.0)))
            .dots(Symbol::Dot(ORANGE), "", residuals)
    }

    fn fitted_by_age(&self) -> Figure {
        let scale = self.scale();
        let mut ages = BTreeMap::<_, Vec<&Residual>>::new();
        for datum in &self.data {
            ages.entry(age_of(datum)).or_default().push(datum);
        }
        let panel = |mut data: Vec<&Residual>| {
            data.sort_by_key(|datum| datum.year);
            let fitted = data.iter().filter_map(|datum| {
                datum.fitted.map(|(fitted, _)| (f64::from(datum.year), scale(fitted)))
            });
            let seen = data.iter().map(|datum| (f64::from(datum.year), scale(datum.observed[0])));
            Panel::yearly("")
                .close_up()
                .titled(say!(panel_of_age, age = data[0].group.trim_start_matches("age ")))
                .line(Symbol::Line(BLUE, 5), say!(fitted), fitted)
                .dots(Symbol::Dot(ORANGE), say!(observed), seen)
        };
        let caption = match self.has_logits() {
            true => say!(logits_by_age_caption, source = &self.label),
            false if self.is_sampled => say!(counts_by_age_caption, source = &self.label),
            false => say!(fits_by_age_caption, source = &self.label),
        };
        Figure::chart(caption, ages.into_values().map(panel)).abreast(3)
    }

    fn fitted(&self) -> Panel {
        let data = &self.data;
        let pairs = || data.iter().filter_map(|datum| datum.fitted.map(|(fit, _)| (datum, fit)));
        if data.iter().any(|datum| !datum.group.is_empty() && datum.group != data[0].group) {
            let scale = self.scale();
            let points =
                || pairs().map(|(datum, fitted)| (scale(fitted), scale(datum.observed[0])));
            let low = points().map(|(x, _)| x).fold(f64::MAX, f64::min);
            let high = points().map(|(x, _)| x).fold(f64::MIN, f64::max);
            let label = if self.is_sampled { say!(fitted) } else { say!(fitted_log) };
            return Panel::new(label, say!(observed))
                .close_up()
                .dots(Symbol::Dot(ORANGE), say!(observed), points())
                .line(Symbol::Line(BLUE, 6), say!(fitted), [(low, low), (high, high)]);
        }
        let (bounded, exact): (Vec<&Residual>, Vec<_>) =
            data.iter().partition(|own| own.observed.len() > 1);
        let bounds = bounded.iter().map(|own| (own.year, [own.observed[0], 0.0, own.observed[1]]));
        let line = pairs().map(|(datum, fitted)| (f64::from(datum.year), fitted));
        let dots = exact.iter().map(|datum| (f64::from(datum.year), datum.observed[0]));
        Panel::yearly("")
            .whiskers(Symbol::Line(SKY, 10), say!(bounds), &bounds.collect())
            .line(Symbol::Line(BLUE, 6), say!(fitted), line)
            .dots(Symbol::Dot(ORANGE), say!(observed), dots)
    }
}
