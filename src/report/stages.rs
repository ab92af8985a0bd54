//! A stage-hazards model's reference levels, scenarios and fitted stock.

use littoral_messages::{Notes, Result};
use littoral_models::stage_hazards::{Inputs, Outcome, Outlook, YearEffects};
use littoral_models::{Band, Fit};

use super::chart::{Panel, chart};
use super::numbers::{animals, percent, range, whole};
use super::page::Page;
use super::provenance::point_to_warnings;
use super::series::{Spans, projected, spans};
use super::svg::{BLUE, Symbol, VERMILION};
use crate::stocks::stages::Stages;
use crate::stocks::stages::advice::{Advice, Future};

/// Nothing, for a figure that is taken as exact.
fn interval(band: &Band) -> String {
    if !band.high.is_finite() {
        format!("{}–∞", whole(band.low))
    } else if band.low < band.high {
        range((band.low, band.high))
    } else {
        String::new()
    }
}

fn above(outcome: &Outcome, level: usize) -> String {
    outcome.above.get(level).copied().map(percent).unwrap_or_default()
}

pub fn advice(page: &mut Page, stock: &Stages, advice: &Advice, notes: &Notes) -> Result<()> {
    let year = *stock.model.inputs().years().end();
    page.heading("Advice");
    headline(page, advice, year);
    if advice.futures.iter().any(|future| future.disagree) {
        page.alert("The outlook depends on how future year effects are drawn. Both ways are shown under “Scenarios”.");
    }
    point_to_warnings(page, notes);
    levels(page, advice);

    page.heading("Scenarios");
    let runs = whole(stock.simulation.runs as f64);
    let years = stock.simulation.years;
    page.text(if advice.futures.iter().all(|future| future.scenario.catch == 0.0) {
        format!("Each has {runs} runs of {years} years, with no hunt.")
    } else {
        format!("Each has {runs} runs of {years} years.")
    });
    page.text(meaning(advice.year_effects));
    abundances(page, advice);
    risks(page, advice, stock.simulation.trend);
    rivals(page, advice);
    let medians: Vec<_> = advice
        .levels
        .iter()
        .filter_map(|(name, band)| Some((name.to_string(), band.as_ref()?.median)))
        .collect();
    let panels = advice.futures.iter().map(|Future { scenario, outcome, .. }| {
        let spans = projected(&outcome.projection.years, year);
        Panel::new("Year", "Animals")
            .titled(&format!("Scenario {}", scenario.name))
            .ribbon(&spans)
            .levels(&medians, &spans)
    });
    page.figure(
        "projections",
        chart("Projected abundance against the reference levels.", &panels.collect::<Vec<_>>())?,
    );
    Ok(())
}

fn headline(page: &mut Page, advice: &Advice, year: i16) {
    let detail = if advice.fitted && advice.now.low < advice.now.high {
        format!("95% interval {}", interval(&advice.now))
    } else {
        "given, and not fitted".into()
    };
    let mut figures = vec![[format!("Abundance in {year}"), whole(advice.now.median), detail]];
    figures.extend(advice.share_of_k.zip(advice.k).map(|(share, k)| {
        let detail = if k.low == k.high {
            format!("which is taken as {}", whole(k.median))
        } else {
            format!("95% interval {}–{}", percent(share.low), percent(share.high))
        };
        ["Share of carrying capacity".into(), percent(share.median), detail]
    }));
    figures.extend(advice.pbr.zip(advice.n_min).map(|(pbr, n_min)| {
        ["PBR".into(), animals(pbr), format!("from a minimum population of {}", whole(n_min))]
    }));
    page.headline(figures);
}

fn levels(page: &mut Page, advice: &Advice) {
    let capacities =
        advice.capacities.iter().map(|(name, band)| (format!("Carrying capacity, {name}"), band));
    let meanings = [
        "Maximum net productivity level",
        "Precautionary reference level",
        "Limit reference level",
    ];
    let levels = advice
        .levels
        .iter()
        .zip(meanings)
        .map(|((name, band), meaning)| (format!("{meaning} ({name})"), band));
    let rows = capacities.chain(levels).map(|(name, band)| match band {
        Some(band) => [name, whole(band.median), interval(band)],
        None => [name, "Not estimable".into(), String::new()],
    });
    page.table(["Level", "Animals", "95% interval"], rows);
    page.text("Current carrying capacity leaves out the year effects, and the part of the rise in mortality that does not depend on density. The projections have both, so it is the capacity of good years.");
    if advice.k.is_some_and(|k| k.low != k.high) {
        page.text("Each run is set against the levels of its own draw.");
    }
}

fn meaning(year_effects: YearEffects) -> &'static str {
    match year_effects {
        YearEffects::Normal => {
            "Future year effects are new, and vary as those of all modern years did."
        }
        YearEffects::None => "There are no future year effects.",
        _ => "Future year effects repeat those of the past years that the future is like.",
    }
}

fn abundances(page: &mut Page, advice: &Advice) {
    let rows = advice.futures.iter().map(|Future { scenario, outcome, change, .. }| {
        let last = outcome.projection.last();
        let if_hunted = |text| if scenario.catch > 0.0 { text } else { String::new() };
        [
            scenario.name.clone(),
            scenario.description.clone().unwrap_or_default(),
            if_hunted(animals(scenario.catch)),
            if_hunted(percent(outcome.catch_not_taken)),
            whole(last.mean),
            interval(&last),
            change.map(percent).unwrap_or_default(),
            whole(outcome.minimum_mean),
        ]
    });
    page.table(
        [
            "Scenario",
            "Description",
            "Yearly catch",
            "Risk that it cannot be taken",
            "Mean final abundance",
            "95% interval",
            "Change",
            "Mean lowest abundance",
        ],
        rows,
    );
}

fn risks(page: &mut Page, advice: &Advice, trend: f64) {
    let rows = advice.futures.iter().map(|Future { scenario, outcome, .. }| {
        [
            scenario.name.clone(),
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
    page.table(
        [
            "Scenario",
            "Ends above MNPL",
            "Above PRL",
            "Above LRL",
            "Quasi-extinct",
            "Mean yearly change",
            &format!("Rises over {trend}"),
            &format!("Falls over {trend}"),
        ],
        rows,
    );
}

/// Each scenario whose risks depend on how year effects are drawn, both ways.
fn rivals(page: &mut Page, advice: &Advice) {
    let disputed: Vec<_> = advice.futures.iter().filter(|future| future.disagree).collect();
    let Some(rival_effects) = advice.rival_year_effects.filter(|_| !disputed.is_empty()) else {
        return;
    };
    page.subheading("With other year effects");
    page.text("New year effects (normal) suit a stock whose good and bad years come by chance. Repeated ones (resample) suit a stock whose recent years mark a lasting change. The fit cannot tell which this is.");
    let rows = disputed.iter().flat_map(|Future { scenario, outcome, rival, .. }| {
        let rival = rival.iter().map(move |rival| (rival_effects, rival));
        [(advice.year_effects, outcome)].into_iter().chain(rival).map(|(effects, outcome)| {
            let last = outcome.projection.last();
            [
                scenario.name.clone(),
                effects.to_string(),
                whole(last.mean),
                interval(&last),
                percent(outcome.projection.p_decline),
                above(outcome, 0),
                above(outcome, 2),
                percent(outcome.quasi_extinct),
            ]
        })
    });
    page.table(
        [
            "Scenario",
            "Year effects",
            "Mean final abundance",
            "95% interval",
            "Ends smaller",
            "Ends above MNPL",
            "Above LRL",
            "Quasi-extinct",
        ],
        rows,
    );
}

pub fn stock(page: &mut Page, inputs: &Inputs, fit: &Fit) -> Result<()> {
    let series = |name: &str| spans(fit, inputs.years(), |year| format!("{name}[{year}]"));
    page.heading("The fitted stock");
    let surveys: Vec<_> = inputs.surveys().values().flatten().cloned().collect();
    let (all, first_survey) =
        (series("n"), surveys.iter().map(|survey| survey.year).min().unwrap_or(i16::MIN));
    let recent: Spans = all
        .iter()
        .copied()
        .filter(|(year, _)| *year >= first_survey.min(*inputs.modern_years().start() - 1))
        .collect();
    let shown = if recent.len() < all.len() { vec![all, recent] } else { vec![all] };
    let panels: Vec<_> = shown
        .iter()
        .map(|spans| Panel::new("Year", "Animals").ribbon(spans).surveys(&surveys))
        .collect();
    page.figure("trajectory", chart("Abundance, with the surveys. The fit to every other source is under “Checks of the fit”.", &panels)?);
    let rates =
        [("calf_survival", RATES[1]), ("adult_survival", RATES[2]), ("conception", RATES[3])];
    page.figure(
        "vital-rates",
        chart(
            "Vital rates in each year.",
            &rates.map(|(name, title)| Panel::new("Year", "").titled(title).ribbon(&series(name))),
        )?,
    );
    Ok(())
}

const RATES: [&str; 4] =
    ["Growth rate", "Calf survival", "Survival of young adult females", "Chance of conceiving"];

pub fn against_density(page: &mut Page, outlook: &Outlook) -> Result<()> {
    page.heading("Vital rates against density");
    let mut panels = RATES.map(|title| Panel::new("Animals", "").titled(title).close_up());
    let largest_seen = || outlook.past().iter().map(|band| band.median).fold(0.0, f64::max);
    let most = 1.1 * outlook.capacity_before().level(1.0).map_or_else(largest_seen, |k| k.median);
    for (now, label, colour) in
        [(false, "Before the rise in mortality", BLUE), (true, "Now", VERMILION)]
    {
        let points: Vec<_> = (0..=20)
            .map(|step| most * f64::from(step) / 20.0)
            .map(|animals| (animals, outlook.at_density(animals, now)))
            .collect();
        for (rate, panel) in panels.iter_mut().enumerate() {
            *panel = std::mem::take(panel)
                .band(
                    Symbol::Fill(colour, 0.2),
                    "",
                    points
                        .iter()
                        .map(|(animals, bands)| (*animals, bands[rate].low, bands[rate].high)),
                )
                .line(
                    if now { Symbol::Dashes(colour, 6) } else { Symbol::Line(colour, 6) },
                    label,
                    points.iter().map(|(animals, bands)| (*animals, bands[rate].median)),
                );
        }
    }
    page.figure(
        "density",
        chart(
            "Vital rates at a fixed abundance, with no year effects. Bands are 95% intervals.",
            &panels,
        )?,
    );
    Ok(())
}
