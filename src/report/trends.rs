//! Trend panels, and the tables that go with them.

use littoral_messages::Result;
use littoral_models::{Curve, Observation};

use super::chart::{Panel, Point, chart};
use super::numbers::{decimal, percent, range, whole};
use super::page::{Page, TOTAL};
use super::svg::{BLUE, Figure, GREEN, INK, Symbol, VERMILION};
use crate::project::sensitivity::{Change, Variant};
use crate::project::trends::{Fitted, RegionTrend, Trends};

/// The stock's last value, peak and growth, in a sentence.
pub fn summary(trends: &Trends, wording: fn(&str) -> String) -> String {
    let (total, mut parts) = (&trends.total, Vec::new());
    parts.extend(total.points.last().map(|last| {
        format!(
            "The trend gives {} in {} (95% interval {})",
            whole(last.abundance),
            last.year,
            range(last.interval())
        )
    }));
    parts.extend(
        total
            .peak()
            .map(|peak| format!("it is highest in {}, at {}", peak.year, whole(peak.abundance))),
    );
    for period in &trends.periods {
        parts.extend(
            total
                .growth_rate(period.first, period.last)
                .map(|rate| format!("over {period} it changes by {} a year", percent(rate))),
        );
    }
    parts.iter().map(|part| wording(part)).collect::<Vec<_>>().join(&wording("; "))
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
    for (index, (name, curve)) in trends.curves().enumerate() {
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
            Some((variant.change, variant.trends.as_ref()?.curves().nth(index)?.1))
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
        panel = panel.line(Symbol::Line(BLUE, 6), "Trend", line(curve));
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
            "Basis size",
            "Effective parameters",
        ],
        trends.curves().enumerate().filter_map(|(index, (name, curve))| {
            let (last, peak, region) =
                (curve.points.last()?, curve.peak(), trends.regions.get(index));
            let rates = trends.periods.iter().filter_map(|p| {
                Some(format!("{} in {p}", percent(curve.growth_rate(p.first, p.last).ok()?)))
            });
            let (k, edf) = match region.map(|region| &region.fit) {
                Some(Fitted::Gam(fit)) => (fit.k.to_string(), decimal(fit.edf, 2)),
                _ => Default::default(),
            };
            let (peak_year, peak) =
                peak.map(|peak| (peak.year.to_string(), whole(peak.abundance))).unwrap_or_default();
            let name = if region.is_some() { name } else { TOTAL };
            Some([
                name.into(),
                whole(last.abundance),
                range(last.interval()),
                peak_year,
                peak,
                rates.collect::<Vec<_>>().join("; "),
                k,
                edf,
            ])
        }),
    );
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
