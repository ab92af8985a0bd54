use std::ops::RangeInclusive;

use littoral_messages::say;
use littoral_models::{Curve, Observation, RegionTrend, Trends, Variant};
use littoral_page::symbols::{BLUE, INK, Symbol, VERMILION};
use littoral_page::{Figure, Panel, Point, whole_stock};
use littoral_surveys::method::Measure;
use littoral_tables::keys::Years;

/// The part of a curve within some years.
fn stretch(curve: &Curve, years: &RangeInclusive<i16>) -> Vec<Point> {
    let points = curve.points.iter().filter(|point| years.contains(&point.year));
    points.map(|point| (f64::from(point.year), point.abundance)).collect()
}

fn dots(series: &[Observation], weighted: bool) -> impl Iterator<Item = Point> {
    let chosen = series.iter().filter(move |own| (own.weight > 0.0) == weighted);
    chosen.map(|own| (f64::from(own.year), own.abundance))
}

/// A panel for each curve, with its surveys and its curves under other assumptions.
pub fn figure(trends: &Trends, variants: &[Variant]) -> Figure {
    figure_of(trends, variants, Measure::Animals)
}

pub(super) fn figure_of(trends: &Trends, variants: &[Variant], measure: Measure) -> Figure {
    let panels = trends.curves().enumerate().map(|(index, (name, curve, surveyed))| {
        let region = trends.regions.get(index);
        // A band far from any data can be so wide that it would flatten everything else.
        let observed = region.iter().flat_map(|own| &own.observations).map(|own| own.abundance);
        let ceiling =
            2.0 * curve.points.iter().map(|own| own.abundance).chain(observed).fold(0.0, f64::max);
        let band = curve.points.iter().map(|point| {
            let (low, high) = point.interval();
            (f64::from(point.year), low, high.min(ceiling))
        });
        let mut panel = Panel::yearly(measure)
            .titled(if region.is_some() { name.into() } else { whole_stock() })
            .band(Symbol::Fill(BLUE, 0.2), say!(band), band);
        for Variant { change, trends, .. } in variants {
            let mut curves = trends.iter().flat_map(Trends::curves);
            if let Some((_, other, _)) = curves.find(|(own, ..)| *own == name) {
                let line = stretch(other, &(i16::MIN..=i16::MAX));
                panel = panel.line(change.symbol, &change.legend, line);
            }
        }
        panel = panel.line(Symbol::Line(BLUE, 6), say!(trend), stretch(curve, &surveyed));
        for Years { first, last } in curve.outside(&surveyed) {
            let line = stretch(curve, &(first - 1..=last + 1));
            panel = panel.line(Symbol::Dashes(BLUE, 6), say!(extrapolated), line);
        }
        let Some(RegionTrend { observations, anchors, .. }) = region else { return panel };
        panel
            .dots(Symbol::Dot(INK), say!(survey), dots(observations, true))
            .dots(Symbol::Ring(VERMILION), say!(not_fitted), dots(observations, false))
            .dots(Symbol::Ring(INK), say!(anchor), dots(anchors, true))
    });
    Figure::chart(say!(trend_caption), panels)
}
