//! A surplus-production model's advice and trajectory.

use littoral_messages::{Notes, Result};
use littoral_models::Fit;
use littoral_models::surplus_production::SurplusProduction;

use super::chart::{Panel, chart};
use super::numbers::{animals, percent, range, short, whole};
use super::page::{Page, TOTAL};
use super::provenance::point_to_warnings;
use super::series::{projected, spans};
use super::svg::{BLUE, INK, ORANGE, Symbol};
use crate::stocks::surplus::{Advice, Surplus};

fn name_of(advice: &Advice) -> String {
    if advice.region == "total" { TOTAL.to_owned() } else { advice.region.to_owned() }
}

pub fn advice(page: &mut Page, stock: &Surplus, advice: &[Advice], notes: &Notes) -> Result<()> {
    let (year, ahead, risk) =
        (*stock.model.years().end(), stock.projection.years, percent(stock.projection.risk));
    let shown = |value: Option<f64>| value.map(animals).unwrap_or_default();
    let at_risk =
        |row: &Advice| row.catch_at_risk.map_or("—".to_owned(), |catch| whole(catch.floor()));
    match advice {
        [only] if only.survey_pbr.is_none() => {
            page.heading("Advice");
            let mut figures = vec![[
                format!("Abundance in {year}"),
                whole(only.now.median),
                format!("95% interval {}", range((only.now.low, only.now.high))),
            ]];
            figures.extend(only.pbr.map(|pbr| {
                [
                    "PBR".into(),
                    animals(pbr),
                    format!("{} landed, after those struck and lost", shown(only.landed_pbr)),
                ]
            }));
            figures.push([
                format!("Landed catch at a risk of {risk}"),
                at_risk(only),
                format!("of a decline in {ahead} years"),
            ]);
            page.headline(figures);
            point_to_warnings(page, notes);
        }
        _ => page.heading("Advice from the model"),
    }
    let row = |row: &Advice| {
        let factor = row.rule.map(|rule| short(rule.recovery_factor)).unwrap_or_default();
        [
            name_of(row),
            whole(row.now.median),
            whole(row.now.n_min),
            factor,
            shown(row.pbr),
            shown(row.survey_pbr),
            shown(row.landed_pbr),
            at_risk(row),
        ]
    };
    let headings = [
        "Stock",
        &format!("Abundance in {year}"),
        "Minimum population",
        "Recovery factor",
        "PBR from the model",
        "PBR from surveys",
        "PBR as landed catch",
        &format!("Catch at {risk} risk"),
    ];
    page.table(headings, advice.iter().map(row));
    page.text(format!(
        "The minimum population is the 20th percentile of the posterior. The risk of a landed catch is the chance that the stock is smaller after {ahead} years of it. A dash means that the risk is higher even with no catch."
    ));

    page.heading("Projections");
    let several = advice.len() > 1;
    let rows = advice.iter().flat_map(|row| {
        row.projections.iter().map(move |(catch, projection)| {
            let (last, region) =
                (projection.last(), if several { name_of(row) } else { String::new() });
            [
                region,
                animals(*catch),
                percent(projection.p_decline),
                whole(last.median),
                range((last.low, last.high)),
            ]
        })
    });
    page.table(
        [
            "Region",
            "Landed catch",
            "Risk of decline",
            &format!("Median in {}", year + ahead as i16),
            "95% interval",
        ],
        rows,
    );
    let curves: Vec<_> = advice
        .iter()
        .map(|row| risk_curve(row, stock.projection.risk).titled(&name_of(row)))
        .collect();
    page.figure(
        "risk",
        chart(
            &format!("The risk of a decline in {ahead} years, against the landed catch."),
            &curves,
        )?,
    );
    let futures = advice.iter().flat_map(|row| {
        row.projections.iter().map(move |(catch, projection)| {
            Panel::new("Year", "Animals")
                .titled(&format!("{}: {} landed", name_of(row), whole(*catch)))
                .ribbon(&projected(&projection.years, year))
        })
    });
    page.figure(
        "projections",
        chart(
            "Projected abundance under each constant landed catch.",
            &futures.collect::<Vec<_>>(),
        )?,
    );
    Ok(())
}

fn risk_curve(advice: &Advice, accepted: f64) -> Panel {
    let asked = advice.projections.iter().map(|(catch, projection)| (*catch, projection.p_decline));
    let most = asked
        .clone()
        .fold(advice.outlook.catch_at_risk(0.95).unwrap_or(0.0), |most, point| most.max(point.0))
        .max(1.0);
    let curve = (0..=40)
        .map(|step| most * f64::from(step) / 40.0)
        .map(|catch| (catch, advice.outlook.risk(catch)));
    Panel::new("Landed catch", "Risk")
        .line(Symbol::Line(BLUE, 6), "Risk of decline", curve)
        .line(Symbol::Dashes(INK, 3), "Accepted risk", [(0.0, accepted), (most, accepted)])
        .dots(Symbol::Dot(ORANGE), "Projected catches", asked)
}

pub fn trajectories(page: &mut Page, model: &SurplusProduction, fit: &Fit) -> Result<()> {
    page.heading("Fitted abundance");
    let panel = |title: &str| Panel::new("Year", "Animals").titled(title);
    let mut panels = Vec::new();
    for population in model.populations() {
        let fitted = spans(fit, population.years(), |year| population.label("n", Some(year)));
        panels.push(panel(population.name()).ribbon(&fitted).surveys(population.surveys()));
    }
    if panels.len() > 1 {
        panels.push(
            panel("Sum of these regions")
                .ribbon(&spans(fit, model.years(), |year| format!("n[{year}]"))),
        );
    }
    page.figure(
        "trajectory",
        chart("Abundance from the surplus-production model, with the surveys.", &panels)?,
    );
    Ok(())
}
