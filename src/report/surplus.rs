//! A surplus-production model's advice and trajectory.

use littoral_messages::{Notes, Result};
use littoral_models::surplus_production::SurplusProduction;
use littoral_models::{Band, CatchLimit, Fit, Taken};

use super::chart::{Panel, chart};
use super::numbers::{animals, percent, range, short, whole};
use super::page::{Page, TOTAL};
use super::provenance::point_to_warnings;
use super::series::{projected, spans};
use super::svg::{BLUE, INK, ORANGE, Symbol};
use crate::stocks::surplus::{Advice, Allowed, Scenario, Sum, Surplus};

const SUM: &str = "Sum of these regions";
pub(super) const LIMITS_INTERVAL: &str = "A limit's interval is for what it would be if the stock and its future were known. The limit already allows for that doubt, and the upper end is no safe catch.";

fn name_of(advice: &Advice) -> String {
    if advice.region == "total" { TOTAL.to_owned() } else { advice.region.to_owned() }
}

/// Rounded down.
fn limit_text(limit: Option<CatchLimit>) -> String {
    limit.map_or("—".to_owned(), |limit| whole(limit.catch.floor()))
}

/// The chance of falling short and the mean catch, left empty if no scenario can fall short.
pub(super) fn taken_texts(taken: Taken, any_short: bool) -> [String; 2] {
    if any_short { [percent(taken.p_short), animals(taken.mean_catch)] } else { Default::default() }
}

fn headline(only: &Advice, stock: &Surplus) -> Vec<[String; 3]> {
    let year = *stock.model.years().end();
    let mut figures = vec![[
        format!("Abundance in {year}"),
        whole(only.now.median),
        format!("95% interval {}", range((only.now.low, only.now.high))),
    ]];
    figures.extend(only.pbr.zip(only.landed_pbr).map(|(pbr, landed)| {
        [
            "PBR".into(),
            animals(pbr.animals),
            format!("{} landed, after those struck and lost", animals(landed.animals)),
        ]
    }));
    figures.extend(only.is_surveyed.then(|| {
        [
            format!("Landed catch at a risk of {}", percent(stock.projection.risk)),
            limit_text(only.at_risk),
            format!("of a decline in {} years", stock.projection.years),
        ]
    }));
    figures
}

pub fn advice(
    page: &mut Page,
    stock: &Surplus,
    advice: &[Advice],
    sum: Option<&Sum>,
    notes: &Notes,
) -> Result<()> {
    let year = *stock.model.years().end();
    let ahead = stock.projection.years;
    let risk = percent(stock.projection.risk);
    match advice {
        [only] if only.survey_pbr.is_none() => {
            page.heading("Advice");
            page.headline(headline(only, stock));
            point_to_warnings(page, notes);
        }
        _ => page.heading("Advice from the model"),
    }
    let shown =
        |allowed: Option<Allowed>| allowed.map(|own| animals(own.animals)).unwrap_or_default();
    let row = |row: &Advice| {
        let factor = row.rule.map(|rule| short(rule.recovery_factor)).unwrap_or_default();
        [
            name_of(row),
            whole(row.now.median),
            whole(row.now.n_min),
            factor,
            shown(row.pbr),
            row.survey_pbr.map(animals).unwrap_or_default(),
            shown(row.landed_pbr),
            if row.is_surveyed { limit_text(row.at_risk) } else { String::new() },
        ]
    };
    let sum_row = sum.map(|Sum { now, .. }| {
        let mut row: [String; 8] = Default::default();
        row[0] = SUM.to_owned();
        row[1] = whole(now.median);
        row[2] = whole(now.n_min);
        row
    });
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
    page.table(headings, advice.iter().map(row).chain(sum_row));
    page.text(format!(
        "The minimum population is the 20th percentile of the posterior. The risk of a landed catch is the chance that the stock is smaller after {ahead} years of it. A dash means that the risk is higher even with no catch."
    ));
    intervals(page, stock, advice, sum);
    projections(page, stock, advice, sum)
}

fn intervals(page: &mut Page, stock: &Surplus, advice: &[Advice], sum: Option<&Sum>) {
    let shown = |ends: Option<(f64, f64)>| {
        ends.map(|(low, high)| format!("{}–{}", animals(low), animals(high))).unwrap_or_default()
    };
    let row = |name: String, now: Band, own: Option<&Advice>| {
        [
            name,
            range((now.low, now.high)),
            shown(own.and_then(|own| own.pbr).map(|pbr| pbr.interval)),
            shown(own.and_then(|own| own.landed_pbr).map(|pbr| pbr.interval)),
            shown(own.and_then(|own| own.at_risk).map(|limit| (limit.low, limit.high))),
        ]
    };
    let regions = advice.iter().map(|own| row(name_of(own), own.now, Some(own)));
    page.subheading("Their 95% intervals");
    page.table(
        [
            "Stock",
            &format!("Abundance in {}", stock.model.years().end()),
            "PBR from the model",
            "PBR as landed catch",
            &format!("Catch at {} risk", percent(stock.projection.risk)),
        ],
        regions.chain(sum.map(|sum| row(SUM.to_owned(), sum.now, None))),
    );
    page.text(LIMITS_INTERVAL);
}

fn projections(
    page: &mut Page,
    stock: &Surplus,
    advice: &[Advice],
    sum: Option<&Sum>,
) -> Result<()> {
    let year = *stock.model.years().end();
    let ahead = stock.projection.years;
    let regions = advice.iter().map(|row| (name_of(row), &row.scenarios));
    let scenarios: Vec<(String, &Scenario)> = regions
        .chain(sum.map(|sum| (SUM.to_owned(), &sum.scenarios)))
        .flat_map(|(name, own)| own.iter().map(move |scenario| (name.clone(), scenario)))
        .collect();
    let any_short = scenarios.iter().any(|(_, scenario)| scenario.taken.p_short > 0.0);
    page.heading("Projections");
    let rows = scenarios.iter().map(|(name, scenario)| {
        let last = scenario.projection.last();
        let [p_short, mean_catch] = taken_texts(scenario.taken, any_short);
        [
            if advice.len() > 1 { name.clone() } else { String::new() },
            animals(scenario.catch),
            percent(scenario.projection.p_decline),
            whole(last.median),
            range((last.low, last.high)),
            p_short,
            mean_catch,
        ]
    });
    page.table(
        [
            "Region",
            "Landed catch",
            "Risk of decline",
            &format!("Median in {}", year + ahead as i16),
            "95% interval",
            "Chance that the catch falls short",
            "Mean catch landed",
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
    let futures = scenarios.iter().map(|(name, scenario)| {
        Panel::new("Year", "Animals")
            .titled(&format!("{name}: {} landed", whole(scenario.catch)))
            .ribbon(&projected(&scenario.projection.years, year))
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
    let asked = advice.scenarios.iter().map(|own| (own.catch, own.projection.p_decline));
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
        panels.push(panel(SUM).ribbon(&spans(fit, model.years(), |year| format!("n[{year}]"))));
    }
    page.figure(
        "trajectory",
        chart("Abundance from the surplus-production model, with the surveys.", &panels)?,
    );
    Ok(())
}
