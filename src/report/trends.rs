//! Trend panels, and the tables that go with them.

use std::ops::RangeInclusive;

use littoral_messages::{Result, listed};
use littoral_models::{Curve, Observation};

use super::chart::{Panel, Point, chart};
use super::numbers::{decimal, percent, range, whole};
use super::page::{Page, TOTAL};
use super::svg::{BLUE, Figure, GREEN, INK, Symbol, VERMILION};
use crate::project::keys::Years;
use crate::project::sensitivity::{Change, Variant};
use crate::project::trends::{Fitted, RegionTrend, Trends, outside};

/// The stock's last value, peak and growth, in a sentence.
pub fn summary(trends: &Trends, wording: fn(&str) -> String) -> String {
    let total = &trends.total;
    let surveyed = trends.surveyed();
    let mut parts = Vec::new();
    let mut add = |text: String, years: &[i16]| {
        let within = years.iter().all(|year| surveyed.contains(year));
        parts.push(if within {
            wording(&text)
        } else {
            format!("{} {}", wording(&text), wording("[extrapolated]"))
        });
    };
    if let Some(last) = total.points.last() {
        let (animals, interval) = (whole(last.abundance), range(last.interval()));
        add(
            format!("The trend gives {animals} in {} (95% interval {interval})", last.year),
            &[last.year],
        );
    }
    if let Some(peak) = total.peak() {
        add(format!("it is highest in {}, at {}", peak.year, whole(peak.abundance)), &[peak.year]);
    }
    for period in &trends.periods {
        if let Some(rate) = growth(total, *period) {
            add(format!("over {period} it changes by {rate} a year"), &[period.first, period.last]);
        }
    }
    if !trends.unfitted.is_empty() {
        add(
            format!("it lacks the regions that could not be fitted: {}", listed(&trends.unfitted)),
            &[],
        );
    }
    parts.join(&wording("; "))
}

/// A yearly rate, with its 95% interval if it has one.
fn growth(curve: &Curve, Years { first, last }: Years) -> Option<String> {
    let rate = percent(curve.growth_rate(first, last).ok()?);
    Some(match curve.growth_interval(first, last) {
        Some((low, high)) => format!("{rate} ({}, {})", percent(low), percent(high)),
        None => rate,
    })
}

/// The part of a curve within some years.
fn stretch(curve: &Curve, years: &RangeInclusive<i16>) -> Vec<Point> {
    let points = curve.points.iter().filter(|point| years.contains(&point.year));
    points.map(|point| (f64::from(point.year), point.abundance)).collect()
}

fn line(curve: &Curve) -> Vec<Point> {
    curve.points.iter().map(|point| (f64::from(point.year), point.abundance)).collect()
}

pub fn figure(trends: &Trends, variants: &[Variant]) -> Result<Figure> {
    let points = |series: &[Observation], weighted: bool| {
        series
            .iter()
            .filter(|o| (o.weight > 0.0) == weighted)
            .map(|o| (f64::from(o.year), o.abundance))
            .collect::<Vec<_>>()
    };
    let mut panels = Vec::new();
    for (index, (name, curve, surveyed)) in trends.curves().enumerate() {
        let region = trends.regions.get(index);
        // A band far from any data can be so wide that it would flatten everything else.
        let observed = region.iter().flat_map(|region| &region.observations).map(|o| o.abundance);
        let ceiling = 2.0
            * curve.points.iter().map(|point| point.abundance).chain(observed).fold(0.0, f64::max);
        let band = curve.points.iter().map(|point| {
            (f64::from(point.year), point.interval().0, point.interval().1.min(ceiling))
        });
        let mut panel = Panel::new("Year", "Animals")
            .titled(if region.is_some() { name } else { TOTAL })
            .band(Symbol::Fill(BLUE, 0.2), "95% band", band);
        for (change, other) in variants.iter().filter_map(|variant| {
            Some((
                variant.change,
                variant.trends.as_ref()?.curves().find(|other| other.0 == name)?.1,
            ))
        }) {
            panel = match change {
                Change::Density(ratio) => panel.line(
                    Symbol::Dashes(VERMILION, 3),
                    &format!("Unflown density ±{}", percent((ratio - 1.0).abs())),
                    line(other),
                ),
                _ => panel.line(Symbol::Line(GREEN, 3), "Other haul-out factor", line(other)),
            };
        }
        panel = panel.line(Symbol::Line(BLUE, 6), "Trend", stretch(curve, &surveyed));
        for Years { first, last } in outside(curve, &surveyed) {
            panel = panel.line(
                Symbol::Dashes(BLUE, 6),
                "Extrapolated",
                stretch(curve, &(first - 1..=last + 1)),
            );
        }
        if let Some(RegionTrend { observations, anchors, .. }) = region {
            panel = (panel.dots(Symbol::Dot(INK), "Survey", points(observations, true)))
                .dots(
                    Symbol::Ring(VERMILION),
                    "Not flown, so not fitted",
                    points(observations, false),
                )
                .dots(Symbol::Ring(INK), "Anchor", points(anchors, true));
        }
        panels.push(panel);
    }
    chart(
        "Abundance and its trend. Each panel has its own scale, and a band is cut off at twice the highest value.",
        &panels,
    )
}

pub fn section(page: &mut Page, trends: &Trends, variants: &[Variant]) -> Result<()> {
    page.heading("Trends");
    page.text(format!(
        "{}. Each survey is weighted by the share of the shore that it covered.",
        summary(trends, super::language::say)
    ));
    page.figure("trend", figure(trends, variants)?);
    page.table(
        [
            "Region",
            "Latest value",
            "95% interval",
            "Peak year",
            "Peak",
            "Yearly change",
            "Extrapolated",
            "Basis size",
            "Effective parameters",
        ],
        trends.curves().enumerate().filter_map(|(index, (name, curve, surveyed))| {
            let (last, peak, region) =
                (curve.points.last()?, curve.peak(), trends.regions.get(index));
            let mark = |years: &[i16]| {
                if years.iter().all(|year| surveyed.contains(year)) { "" } else { "†" }
            };
            let rates = trends.periods.iter().filter_map(|p| {
                let rate = super::language::say(&format!("{} in {p}", growth(curve, *p)?));
                Some(format!("{rate}{}", mark(&[p.first, p.last])))
            });
            let (k, edf) = match region.map(|region| &region.fit) {
                Some(Fitted::Gam(fit)) => (fit.k.to_string(), decimal(fit.edf, 2)),
                _ => Default::default(),
            };
            let (peak_year, peak) = peak
                .map(|peak| (format!("{}{}", peak.year, mark(&[peak.year])), whole(peak.abundance)))
                .unwrap_or_default();
            let name = if region.is_some() { name } else { TOTAL };
            Some([
                name.into(),
                format!("{}{}", whole(last.abundance), mark(&[last.year])),
                range(last.interval()),
                peak_year,
                peak,
                rates.collect::<Vec<_>>().join("; "),
                listed(outside(curve, &surveyed)),
                k,
                edf,
            ])
        }),
    );
    if !outside(&trends.total, &trends.surveyed()).is_empty() {
        page.text("A value marked † rests on years outside a region's surveys, and so on the shape of its curve.");
    }
    theta_logistic_table(page, trends);
    Ok(())
}

pub fn subregions(page: &mut Page, trends: &Trends) -> Result<()> {
    page.subheading("Theta-logistic curves for subregions");
    page.figure("subregion-trend", figure(trends, &[])?);
    theta_logistic_table(page, trends);
    Ok(())
}

fn theta_logistic_table(page: &mut Page, trends: &Trends) {
    let row = |region: &RegionTrend| {
        let Fitted::ThetaLogistic(fit) = &region.fit else { return None };
        let shown = |index: usize, decimals| match fit.parameters[index] {
            (_, estimate, se) if se > 100.0 * estimate => {
                format!("{} (no bound)", decimal(estimate, decimals))
            }
            (_, estimate, se) => {
                format!("{} ({})", decimal(estimate, decimals), decimal(se, decimals))
            }
        };
        let end = |theta: Option<f64>| theta.map_or("open".into(), |theta| decimal(theta, 1));
        let profile = format!("{} to {}", end(fit.theta_interval.0), end(fit.theta_interval.1));
        Some([
            region.name.clone(),
            shown(0, 0),
            shown(1, 0),
            shown(2, 3),
            shown(3, 1),
            profile,
            decimal(fit.sum_of_squares, 3),
            fit.not_identified.join(", "),
        ])
    };
    let rows: Vec<_> = trends.regions.iter().filter_map(row).collect();
    if !rows.is_empty() {
        page.table(
            [
                "Area",
                "First year (SE)",
                "K (SE)",
                "Growth rate (SE)",
                "θ (SE)",
                "95% profile for θ",
                "Sum of squares",
                "Not identified",
            ],
            rows,
        );
    }
}
