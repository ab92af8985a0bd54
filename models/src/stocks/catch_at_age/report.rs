//! The report's sections on the advice, the fitted stock and the retrospective runs.

use std::ops::RangeInclusive;

use littoral_messages::numbers::{decimal, percent, range, significant, whole};
use littoral_messages::{Message, Notes, say};
use littoral_page::symbols::INK;
use littoral_page::{Figure, Page, Panel, Spans};

use super::advice::Findings;
use super::retrospective::{Retrospective, SERIES};
use crate::LaplaceFit;
use crate::stocks::figures::projected;

/// Of the [`SERIES`].
fn titles() -> [Message; 4] {
    [say!(cohorts_ssb), say!(cohorts_recruits), say!(cohorts_mean_f), say!(cohorts_mean_m)]
}

/// A series with its 95% interval, which is lognormal if the series must be `positive`.
fn spans(fit: &LaplaceFit, name: &str, years: RangeInclusive<i16>, positive: bool) -> Spans {
    let span = |year| {
        let own = fit.estimate(&format!("{name}[{year}]"))?;
        let end = |z: f64| {
            if positive {
                own.value * (z * own.se / own.value).exp()
            } else {
                own.value + z * own.se
            }
        };
        Some((year, [end(-1.96), own.value, end(1.96)]))
    };
    years.filter_map(span).collect()
}

/// Of [`Findings::levels`].
fn level_names() -> [Message; 5] {
    [
        say!(cohorts_f_msy),
        say!(cohorts_ssb_msy),
        say!(cohorts_msy),
        say!(cohorts_limit),
        say!(cohorts_upper),
    ]
}

fn headline(page: &mut Page, findings: &Findings, fit: &LaplaceFit) {
    for (year, [low, ssb, high]) in spans(fit, "ssb", findings.year..=findings.year, true) {
        let mut figures = vec![[
            say!(cohorts_ssb_in, year),
            whole(ssb),
            say!(interval_of, ends = range((low, high))),
        ]];
        match findings.points[0].as_ref().zip(findings.p_above_limit) {
            Some((limit, chance)) => figures.extend([
                [
                    say!(cohorts_share_of_limit),
                    percent(ssb / limit.value),
                    say!(cohorts_which_is, limit = whole(limit.value)),
                ],
                [
                    say!(cohorts_chance_above_limit),
                    percent(chance),
                    limit.band.map_or(say!(cohorts_limit_exact), |band| {
                        say!(cohorts_limit_interval, ends = range((band.low, band.high)))
                    }),
                ],
            ]),
            None => figures.push([say!(cohorts_limit), "—".into(), say!(withheld)]),
        }
        page.headline(figures);
    }
}

pub fn advice(page: &mut Page, findings: &Findings, fit: &LaplaceFit, notes: &Notes) {
    page.heading(say!(advice));
    headline(page, findings, fit);
    page.point_to_warnings(notes);
    let rows = level_names().into_iter().zip(findings.levels()).map(|(name, level)| {
        let band = level.and_then(|level| level.band);
        [
            name,
            level.map_or("—".into(), |level| significant(level.value)),
            band.map_or(Message::NONE, |band| {
                Message::joined([band.low, band.high].map(significant), "–")
            }),
        ]
    });
    page.table([say!(level), say!(estimate), say!(interval)], rows);
    page.text(say!(cohorts_msy_years, years = findings.long_run));
    projections(page, findings);
}

fn projections(page: &mut Page, findings: &Findings) {
    page.heading(say!(projections));
    let rows = findings.scenarios.iter().map(|scenario| {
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
            say!(cohorts_catch),
            say!(risk_of_decline),
            say!(cohorts_final_ssb),
            say!(interval),
            say!(cohorts_above_limit),
            say!(cohorts_above_upper),
            say!(cohorts_falls_short),
        ],
        rows,
    );
    page.text(say!(cohorts_first_catch, year = findings.year + 1, like = findings.recent));
    page.text(say!(cohorts_normal_approximation));
    page.text(if findings.rates_are_like_recent {
        say!(cohorts_rates_like)
    } else {
        say!(cohorts_rates_onward)
    });
    let points: Vec<_> = level_names()
        .into_iter()
        .skip(3)
        .zip(&findings.points)
        .filter_map(|(name, point)| Some((name, point.as_ref()?.value)))
        .collect();
    let panels = findings.scenarios.iter().map(|scenario| {
        let spans = projected(&scenario.projection.years, findings.year);
        Panel::yearly(say!(cohorts_ssb))
            .titled(say!(cohorts_catch_of, catch = whole(scenario.catch)))
            .ribbon(&spans)
            .levels(&points, &spans)
    });
    page.figure("projections", Figure::chart(say!(cohorts_projections_caption), panels));
}

pub fn stock(page: &mut Page, years: RangeInclusive<i16>, fit: &LaplaceFit) {
    page.heading(say!(fitted_stock));
    let panel = |name: &str, title: Message, positive| {
        Panel::yearly("").titled(title).ribbon(&spans(fit, name, years.clone(), positive))
    };
    let panels: Vec<_> =
        SERIES.iter().zip(titles()).map(|(name, title)| panel(name, title, true)).collect();
    page.figure("trajectory", Figure::chart(say!(cohorts_trajectory_caption), panels));
    let suffix = format!("[{}]", years.start());
    let causes = fit
        .derived
        .iter()
        .filter_map(|estimate| estimate.name.strip_suffix(&suffix)?.strip_prefix("m_"));
    let panels: Vec<_> =
        causes.map(|cause| panel(&format!("m_{cause}"), cause_label(cause), false)).collect();
    page.figure("mortality", Figure::chart(say!(cohorts_causes_caption), panels));
}

/// Any other cause is one of the user's covariates.
fn cause_label(cause: &str) -> Message {
    match cause {
        "baseline" => say!(cohorts_baseline),
        "unexplained" => say!(cohorts_unexplained),
        "predation" => say!(cohorts_predation),
        _ => cause.into(),
    }
}

pub fn retrospective(page: &mut Page, fit: &LaplaceFit, runs: &Retrospective) {
    let Some(last) = runs.peels.first().map(|peel| peel.last_year) else { return };
    let panels = SERIES.iter().zip(titles()).zip(runs.rho).map(|((name, title), rho)| {
        let full = Panel::yearly("")
            .titled(say!(cohorts_with_rho, title, rho = decimal(rho, 2)))
            .ribbon(&spans(fit, name, last - 20..=last + 30, true));
        runs.peels.iter().fold(full, |panel, peel| {
            let own = spans(&peel.fit, name, last - 20..=peel.last_year, true);
            panel.middle(INK, say!(cohorts_peeled), &own)
        })
    });
    page.figure("retrospective", Figure::chart(say!(cohorts_retrospective_caption), panels));
}

/// Any other source is one of the user's surveys.
pub fn data_label(source: &str, group: &str) -> Message {
    match source {
        "series" if !group.is_empty() => group.into(),
        "landings" => say!(cohorts_data_landings),
        "catch at age" => say!(cohorts_data_catch_at_age),
        "consumption" => say!(cohorts_data_consumption),
        "diet" => say!(cohorts_data_diet),
        "tag returns" => say!(cohorts_data_tag_returns),
        "inshore biomass" => say!(cohorts_data_inshore_biomass),
        "inshore ages" => say!(cohorts_data_inshore_ages),
        _ => source.into(),
    }
}
