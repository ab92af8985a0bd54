//! A catch-at-age model's advice, stock and checks.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_messages::{Notes, Result};
use littoral_models::{LaplaceFit, Residual};

use super::chart::{Panel, chart};
use super::numbers::{decimal, percent, range, significant, whole};
use super::page::Page;
use super::provenance::point_to_warnings;
use super::series::{Spans, projected};
use super::svg::{BLUE, INK, ORANGE, SKY, Symbol, VERMILION};
use crate::stocks::cohorts::Advice;
use crate::stocks::cohorts::checks::{PEELED, Peels};

const TITLES: [&str; 4] =
    ["Spawning biomass", "Recruits", "Mean fishing mortality", "Mean natural mortality"];

/// A series with its 95% interval, which is lognormal if the series must be `positive`.
fn spans(fit: &LaplaceFit, name: &str, years: RangeInclusive<i16>, positive: bool) -> Spans {
    let span = |year| {
        let own = fit.estimate(&format!("{name}[{year}]"))?;
        Some((
            year,
            [-1.96, 0.0, 1.96].map(|z| {
                if z == 0.0 {
                    own.value
                } else if positive {
                    own.value * (z * own.se / own.value).exp()
                } else {
                    own.value + z * own.se
                }
            }),
        ))
    };
    years.filter_map(span).collect()
}

const LEVELS: [&str; 5] = [
    "Fishing mortality at MSY, most fished age",
    "Spawning biomass at MSY",
    "Maximum sustainable yield (MSY)",
    "Limit reference point",
    "Upper reference point",
];

fn headline(page: &mut Page, advice: &Advice, fit: &LaplaceFit) {
    for (year, [low, ssb, high]) in spans(fit, "ssb", advice.year..=advice.year, true) {
        let mut figures = vec![[
            format!("Spawning biomass in {year}"),
            whole(ssb),
            format!("95% interval {}", range((low, high))),
        ]];
        match advice.points[0].as_ref().zip(advice.p_above_limit) {
            Some((limit, chance)) => figures.extend([
                [
                    "Share of the limit reference point".into(),
                    percent(ssb / limit.value),
                    format!("which is {}", whole(limit.value)),
                ],
                [
                    "Chance of being above the limit".into(),
                    percent(chance),
                    limit.band.map_or("The limit is taken as exact".into(), |band| {
                        format!("The limit's 95% interval is {}", range((band.low, band.high)))
                    }),
                ],
            ]),
            None => figures.push([LEVELS[3].into(), "—".into(), "Withheld".into()]),
        }
        page.headline(figures);
    }
}

pub fn advice(page: &mut Page, advice: &Advice, fit: &LaplaceFit, notes: &Notes) -> Result<()> {
    page.heading("Advice");
    headline(page, advice, fit);
    point_to_warnings(page, notes);
    let rows = LEVELS.iter().zip(advice.levels()).map(|(name, level)| {
        let band = level.and_then(|level| level.band);
        [
            name.to_string(),
            level.map_or("—".into(), |level| significant(level.value)),
            band.map_or(String::new(), |band| {
                format!("{}–{}", significant(band.low), significant(band.high))
            }),
        ]
    });
    page.table(["Level", "Estimate", "95% interval"], rows);
    page.text(format!(
        "MSY takes natural mortality, selectivity, weights and maturity as in {}.",
        advice.long_run
    ));
    projections(page, advice)
}

fn projections(page: &mut Page, advice: &Advice) -> Result<()> {
    page.heading("Projections");
    let rows = advice.scenarios.iter().map(|scenario| {
        let last = scenario.projection.last();
        let above = |index: usize| scenario.p_above[index].map_or("—".into(), percent);
        [
            whole(scenario.catch),
            percent(scenario.projection.p_decline),
            whole(last.median),
            range((last.low, last.high)),
            above(0),
            above(1),
            percent(scenario.p_not_taken),
        ]
    });
    page.table(
        [
            "Catch",
            "Risk of decline",
            "Final spawning biomass",
            "95% interval",
            "Ends above the limit",
            "Above the upper point",
            "Catch falls short",
        ],
        rows,
    );
    page.text(format!(
        "The first catch is in {}. Weights and maturity are as in {}.",
        advice.year + 1,
        advice.recent
    ));
    page.text("These intervals rest on a normal approximation. On simulated stocks, those of a projected stock held the truth about nine times in ten, so they are somewhat too narrow.");
    page.text(if advice.rates_are_like_recent {
        "Selectivity and natural mortality start from their means over those years, and vary as the fitted model says."
    } else {
        "Selectivity and natural mortality go on from the last fitted year, and vary as the fitted model says."
    });
    let points: Vec<_> = LEVELS[3..]
        .iter()
        .zip(&advice.points)
        .filter_map(|(name, point)| Some((name.to_string(), point.as_ref()?.value)))
        .collect();
    let panels = advice.scenarios.iter().map(|scenario| {
        let spans = projected(&scenario.projection.years, advice.year);
        Panel::new("Year", TITLES[0])
            .titled(&format!("Catch of {}", whole(scenario.catch)))
            .ribbon(&spans)
            .levels(&points, &spans)
    });
    page.figure(
        "projections",
        chart(
            "Projected spawning biomass under each constant catch.",
            &panels.collect::<Vec<_>>(),
        )?,
    );
    Ok(())
}

pub fn stock(page: &mut Page, years: RangeInclusive<i16>, fit: &LaplaceFit) -> Result<()> {
    page.heading("The fitted stock");
    let panel = |name: &str, title: &str, positive| {
        Panel::new("Year", "").titled(title).ribbon(&spans(fit, name, years.clone(), positive))
    };
    let panels: Vec<_> =
        PEELED.iter().zip(TITLES).map(|(name, title)| panel(name, title, true)).collect();
    page.figure(
        "trajectory",
        chart(
            "The stock. Mortality is the mean over the older ages, weighted by their numbers.",
            &panels,
        )?,
    );
    let suffix = format!("[{}]", years.start());
    let causes = fit
        .derived
        .iter()
        .filter_map(|estimate| estimate.name.strip_suffix(&suffix)?.strip_prefix("m_"));
    let panels: Vec<_> = causes.map(|cause| panel(&format!("m_{cause}"), cause, false)).collect();
    page.figure("mortality", chart("Natural mortality by cause. Each panel is what its cause adds to, or takes from, those before it.", &panels)?);
    page.heading("Parameters");
    page.table(
        ["Parameter", "Estimate", "Standard error"],
        fit.parameters
            .iter()
            .map(|own| [own.name.clone(), decimal(own.value, 3), significant(own.se)]),
    );
    Ok(())
}

fn age_of(datum: &Residual) -> Option<f64> {
    datum.group.strip_prefix("age ")?.parse().ok()
}

/// Squares whose area is the size of the residual, or dots by year for data with no ages.
fn residuals(data: &[&Residual]) -> Panel {
    let points = || {
        data.iter()
            .filter_map(|datum| Some((f64::from(datum.year), age_of(datum), datum.fitted?.1)))
    };
    if data.iter().all(|datum| age_of(datum).is_none()) {
        return Panel::new("Year", "Residual").dots(
            Symbol::Dot(ORANGE),
            "",
            points().map(|(year, _, residual)| (year, residual)),
        );
    }
    let squares = |sign: f64| {
        points().filter(move |point| point.2 * sign > 0.0).map(|(year, age, residual)| {
            [-1.0, 1.0]
                .map(|side| side * 0.28 * residual.abs().sqrt())
                .map(|shift| (year + shift, age.unwrap_or(0.0) + shift))
        })
    };
    Panel::new("Year", "Age")
        .close_up()
        .boxes(Symbol::Fill(BLUE, 0.8), "Above the fit", squares(1.0))
        .boxes(Symbol::Fill(VERMILION, 0.8), "Below the fit", squares(-1.0))
}

fn fitted(data: &[&Residual]) -> Panel {
    let pairs = || data.iter().filter_map(|datum| Some((datum, datum.fitted?.0)));
    if data.iter().any(|datum| !datum.group.is_empty() && datum.group != data[0].group) {
        // Logits may be negative, and are on a log scale already.
        let scale = |value: f64| {
            if data.iter().any(|datum| datum.observed[0] < 0.0) { value } else { value.ln() }
        };
        let points: Vec<_> =
            pairs().map(|(datum, fitted)| (scale(fitted), scale(datum.observed[0]))).collect();
        let (low, high) = points
            .iter()
            .fold((f64::MAX, f64::MIN), |(low, high), point| (low.min(point.0), high.max(point.0)));
        return Panel::new("Fitted, log scale", "Observed")
            .close_up()
            .dots(Symbol::Dot(ORANGE), "Observed", points)
            .line(Symbol::Line(BLUE, 6), "Fitted", [(low, low), (high, high)]);
    }
    let (bounded, exact): (Vec<&Residual>, Vec<_>) =
        data.iter().partition(|datum| datum.observed.len() > 1);
    Panel::new("Year", "")
        .whiskers(
            Symbol::Line(SKY, 10),
            "Bounds",
            &bounded
                .iter()
                .map(|datum| (datum.year, [datum.observed[0], 0.0, datum.observed[1]]))
                .collect(),
        )
        .line(
            Symbol::Line(BLUE, 6),
            "Fitted",
            pairs().map(|(datum, fitted)| (f64::from(datum.year), fitted)),
        )
        .dots(
            Symbol::Dot(ORANGE),
            "Observed",
            exact.iter().map(|datum| (f64::from(datum.year), datum.observed[0])),
        )
}

pub fn checks(
    page: &mut Page,
    fit: &LaplaceFit,
    peels: &Peels,
    restarts: &[Option<f64>],
) -> Result<()> {
    page.heading("Checks of the fit");
    page.text(format!(
        "With {} parameters, the negative log likelihood is {} and AIC is {}: {fit}.",
        fit.parameters.len(),
        decimal(fit.nll, 2),
        decimal(fit.aic(), 2)
    ));
    let mut sources: BTreeMap<_, Vec<_>> = BTreeMap::new();
    fit.residuals.iter().for_each(|datum| {
        sources
            .entry(if datum.source == "series" { &datum.group } else { &datum.source })
            .or_default()
            .push(datum)
    });
    let panels = |panel: fn(&[&Residual]) -> Panel| {
        sources.iter().map(|(source, data)| panel(data).titled(source)).collect::<Vec<_>>()
    };
    page.figure("fits", chart("Each source of data beside its fit.", &panels(fitted))?);
    page.figure(
        "residuals",
        chart(
            "Residuals by year and age, in standard deviations. The area of a square is its size.",
            &panels(residuals),
        )?,
    );
    if !peels.fits.is_empty() {
        let panels = PEELED.iter().zip(TITLES).zip(&peels.rho).map(|((name, title), rho)| {
            let last = peels.fits[0].0;
            let full = Panel::new("Year", "")
                .titled(&format!("{title}: rho {}", decimal(*rho, 2)))
                .ribbon(&spans(fit, name, last - 20..=last + 30, true));
            peels.fits.iter().fold(full, |panel, (own_last, peel)| {
                panel.middle(
                    INK,
                    "Without the last years",
                    &spans(peel, name, last - 20..=*own_last, true),
                )
            })
        });
        page.figure(
            "retrospective",
            chart(
                "Retrospective runs. Mohn's rho is the mean relative error of their last years.",
                &panels.collect::<Vec<_>>(),
            )?,
        );
    }
    if !restarts.is_empty() {
        let row = |(index, nll): (usize, &Option<f64>)| {
            [(index + 1).to_string(), nll.map_or("—".into(), |nll| decimal(nll, 3))]
        };
        page.table(["Restart", "Negative log likelihood"], restarts.iter().enumerate().map(row));
    }
    Ok(())
}
