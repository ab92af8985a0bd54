//! The report's sections on the levels, the scenarios and the fitted stock.

use littoral_messages::numbers::{animals, percent, range, whole};
use littoral_messages::{Message, Notes, say, say_each};

use littoral_page::{Figure, Page, Panel, Spans};

use super::advice::{Findings, Future, Level};
use super::future::Outcome;
use super::inputs::Inputs;
use super::model::VITAL_RATES;
use super::outlook::Outlook;
use super::plots::rate_titles;
use super::scenarios::YearEffects;
use crate::stocks::figures::{projected, spans, with_surveys};
use crate::{Band, Fit};

/// Nothing, for a figure that is taken as exact.
fn interval(band: &Band) -> Message {
    if !band.high.is_finite() {
        Message::joined([whole(band.low), "∞".into()], "–")
    } else if band.low < band.high {
        range((band.low, band.high))
    } else {
        Message::NONE
    }
}

fn above(outcome: &Outcome, level: usize) -> Message {
    outcome.above.get(level).copied().map(percent).unwrap_or_default()
}

pub fn advice(page: &mut Page, outlook: &Outlook, findings: &Findings, notes: &Notes) {
    let year = *outlook.model.inputs().years().end();
    page.heading(say!(advice));
    headline(page, findings, year);
    if findings.futures.iter().any(|future| future.disagree) {
        page.alert(say!(stages_both_ways_shown));
    }
    page.point_to_warnings(notes);
    levels(page, findings);

    page.heading(say!(stages_scenarios));
    let runs = whole(outlook.simulation.runs as f64);
    let years = outlook.simulation.years;
    page.text(if findings.futures.iter().all(|future| future.scenario.catch == 0.0) {
        say!(stages_runs_unhunted, runs, years)
    } else {
        say!(stages_runs, runs, years)
    });
    page.text(match findings.year_effects {
        YearEffects::Normal => say!(stages_effects_new),
        YearEffects::None => say!(stages_effects_none),
        _ => say!(stages_effects_repeated),
    });
    abundances(page, findings);
    risks(page, findings, outlook.simulation.trend);
    rivals(page, findings);
    let median = |level: &Level| Some((level.label.clone(), level.band?.median));
    let medians: Vec<_> = findings.levels.iter().filter_map(median).collect();
    let panels = findings.futures.iter().map(|Future { scenario, outcome, .. }| {
        let spans = projected(&outcome.projection.years, year);
        let title = say!(stages_scenario_named, name = &scenario.name);
        Panel::yearly(say!(animals)).titled(title).ribbon(&spans).levels(&medians, &spans)
    });
    page.figure("projections", Figure::chart(say!(stages_projections_caption), panels));
}

fn headline(page: &mut Page, findings: &Findings, year: i16) {
    let detail = if findings.fitted && findings.now.low < findings.now.high {
        say!(interval_of, ends = interval(&findings.now))
    } else {
        say!(stages_not_fitted)
    };
    let mut figures = vec![[say!(abundance_in, year), whole(findings.now.median), detail]];
    figures.extend(findings.share_of_k.zip(findings.k).map(|(share, k)| {
        let detail = if k.low == k.high {
            say!(stages_taken_as, k = whole(k.median))
        } else {
            say!(interval_of, ends = Message::joined([share.low, share.high].map(percent), "–"))
        };
        [say!(stages_share_of_capacity), percent(share.median), detail]
    }));
    figures.extend(findings.pbr.zip(findings.n_min).map(|(pbr, n_min)| {
        [say!(pbr), animals(pbr), say!(from_minimum_population, n_min = whole(n_min))]
    }));
    page.headline(figures);
}

fn levels(page: &mut Page, findings: &Findings) {
    let row = |name, level: &Level| match &level.band {
        Some(band) => [name, whole(band.median), interval(band)],
        None => [name, say!(stages_not_estimable), Message::NONE],
    };
    let capacities =
        findings.capacities.iter().map(|own| row(say!(stages_capacity, name = &own.label), own));
    let meanings = say_each![stages_mnpl_in_full, stages_prl_in_full, stages_lrl_in_full];
    let levels = meanings.into_iter().zip(&findings.levels).map(|(name, own)| row(name, own));
    page.table(say_each![level, animals, interval], capacities.chain(levels));
    page.text(say!(stages_capacity_of_good_years));
    if findings.k.is_some_and(|k| k.low != k.high) {
        page.text(say!(stages_own_levels));
    }
}

fn abundances(page: &mut Page, findings: &Findings) {
    let rows = findings.futures.iter().map(|Future { scenario, outcome, change, .. }| {
        let last = outcome.projection.last();
        let if_hunted = |text| if scenario.catch > 0.0 { text } else { Message::NONE };
        [
            (&scenario.name).into(),
            scenario.description.as_ref().into(),
            if_hunted(animals(scenario.catch)),
            if_hunted(percent(outcome.catch_not_taken)),
            whole(last.mean),
            interval(&last),
            change.map(percent).unwrap_or_default(),
            whole(outcome.minimum_mean),
        ]
    });
    let headings = say_each![
        stages_scenario,
        stages_description,
        stages_yearly_catch,
        stages_risk_not_taken,
        stages_final_mean,
        interval,
        change,
        stages_lowest_mean
    ];
    page.table(headings, rows);
}

fn risks(page: &mut Page, findings: &Findings, trend: f64) {
    let rows = findings.futures.iter().map(|Future { scenario, outcome, .. }| {
        [
            (&scenario.name).into(),
            above(outcome, 0),
            above(outcome, 1),
            above(outcome, 2),
            percent(outcome.quasi_extinct),
            percent(outcome.rate_mean),
            percent(outcome.rising),
            percent(outcome.falling),
        ]
    });
    let trend = percent(trend);
    let headings = [
        say!(stages_scenario),
        say!(stages_above_mnpl),
        say!(stages_above_prl),
        say!(stages_above_lrl),
        say!(stages_quasi_extinct),
        say!(stages_yearly_change),
        say!(stages_rises_over, trend),
        say!(stages_falls_over, trend),
    ];
    page.table(headings, rows);
}

/// Each scenario whose risks depend on how year effects are drawn, both ways.
fn rivals(page: &mut Page, findings: &Findings) {
    let disputed: Vec<_> = findings.futures.iter().filter(|future| future.disagree).collect();
    let Some(rival_effects) = findings.rival_year_effects.filter(|_| !disputed.is_empty()) else {
        return;
    };
    page.subheading(say!(stages_other_effects));
    page.text(say!(stages_which_effects));
    let rows = disputed.iter().flat_map(|Future { scenario, outcome, rival, .. }| {
        let rival = rival.iter().map(move |rival| (rival_effects, rival));
        [(findings.year_effects, outcome)].into_iter().chain(rival).map(|(effects, outcome)| {
            let last = outcome.projection.last();
            [
                (&scenario.name).into(),
                effects.to_string().into(),
                whole(last.mean),
                interval(&last),
                percent(outcome.projection.p_decline),
                above(outcome, 0),
                above(outcome, 2),
                percent(outcome.quasi_extinct),
            ]
        })
    });
    let headings = say_each![
        stages_scenario,
        stages_year_effects,
        stages_final_mean,
        interval,
        stages_ends_smaller,
        stages_above_mnpl,
        stages_above_lrl,
        stages_quasi_extinct
    ];
    page.table(headings, rows);
}

pub fn stock(page: &mut Page, inputs: &Inputs, fit: &Fit) {
    let series = |name: &str| spans(fit, inputs.years(), |year| format!("{name}[{year}]"));
    page.heading(say!(fitted_stock));
    let surveys: Vec<_> = inputs.surveys().values().flatten().cloned().collect();
    let all = series("n");
    let first_survey = surveys.iter().map(|survey| survey.year).min().unwrap_or(i16::MIN);
    let from = first_survey.min(*inputs.modern_years().start() - 1);
    let recent: Spans = all.iter().copied().filter(|(year, _)| *year >= from).collect();
    let shown = if recent.len() < all.len() { vec![all, recent] } else { vec![all] };
    let panel = |spans| with_surveys(Panel::yearly(say!(animals)).ribbon(spans), &surveys);
    let panels = shown.iter().map(panel);
    page.figure("trajectory", Figure::chart(say!(stages_trajectory_caption), panels));
    let [_, titles @ ..] = rate_titles();
    let panel = |(name, title)| Panel::yearly("").titled(title).ribbon(&series(name));
    let panels = VITAL_RATES.into_iter().zip(titles).map(panel);
    page.figure("vital-rates", Figure::chart(say!(stages_rates_caption), panels));
}
