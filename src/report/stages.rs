//! A stage-hazards model's reference levels, scenarios and fitted stock.

use littoral_messages::{Notes, Result};
use littoral_models::stage_hazards::{Inputs, Outlook};
use littoral_models::{Band, Fit};

use super::chart::{Panel, chart};
use super::numbers::{animals, percent, range, whole};
use super::page::Page;
use super::provenance::point_to_warnings;
use super::series::{Spans, projected, spans};
use super::svg::{BLUE, Symbol, VERMILION};
use crate::stocks::stages::{Advice, Stages};

pub fn advice(page: &mut Page, stock: &Stages, advice: &Advice, notes: &Notes) -> Result<()> {
    let (year, simulation) = (*stock.model.inputs().years().end(), &stock.simulation);
    let interval = |band: &Band| {
        if band.low < band.high { range((band.low, band.high)) } else { String::new() }
    };
    page.heading("Advice");
    let detail = if advice.fitted {
        format!("95% interval {}", interval(&advice.now))
    } else {
        "given, and not fitted".into()
    };
    let mut figures = vec![
        [format!("Abundance in {year}"), whole(advice.now.median), detail],
        [
            "Share of carrying capacity".into(),
            percent(advice.now.median / advice.k),
            format!("which is taken as {}", whole(advice.k)),
        ],
    ];
    figures.extend(advice.pbr.zip(advice.n_min).map(|(pbr, n_min)| {
        ["PBR".into(), animals(pbr), format!("from a minimum population of {}", whole(n_min))]
    }));
    page.headline(figures);
    point_to_warnings(page, notes);
    let capacities = advice.capacities.iter().map(|(name, band)| {
        [format!("Carrying capacity, {name}"), whole(band.median), interval(band)]
    });
    let meanings = [
        "Maximum net productivity level",
        "Precautionary reference level",
        "Limit reference level",
    ];
    let levels = advice.levels.iter().zip(meanings).map(|((name, level), meaning)| {
        [format!("{meaning} ({name})"), whole(*level), String::new()]
    });
    page.table(["Level", "Animals", "95% interval"], capacities.chain(levels));
    page.text("Current carrying capacity leaves out the year effects. They raise mean mortality, so it is that of good years.");

    page.heading("Scenarios");
    page.text(format!(
        "Each has {} runs of {} years, with no hunt.",
        whole(simulation.runs as f64),
        simulation.years
    ));
    let rows = advice.outcomes.iter().map(|(scenario, o, change)| {
        let last = o.projection.last();
        [
            scenario.name.clone(),
            scenario.description.clone().unwrap_or_default(),
            whole(last.mean),
            interval(&last),
            percent(*change),
            whole(o.minimum_mean),
        ]
    });
    page.table(
        [
            "Scenario",
            "Description",
            "Mean final abundance",
            "95% interval",
            "Change",
            "Mean lowest abundance",
        ],
        rows,
    );
    let rows = advice.outcomes.iter().map(|(scenario, o, _)| {
        let [a, b, c, extinct, rate, rising, falling] =
            [o.above[0], o.above[1], o.above[2], o.quasi_extinct, o.rate_mean, o.rising, o.falling]
                .map(percent);
        [scenario.name.clone(), a, b, c, extinct, rate, rising, falling]
    });
    let trend = percent(simulation.trend);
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
    let panels = advice.outcomes.iter().map(|(scenario, outcome, _)| {
        let spans = projected(&outcome.projection.years, year);
        Panel::new("Year", "Animals")
            .titled(&format!("Scenario {}", scenario.name))
            .ribbon(&spans)
            .levels(&advice.levels, &spans)
    });
    page.figure(
        "projections",
        chart("Projected abundance against the reference levels.", &panels.collect::<Vec<_>>())?,
    );
    Ok(())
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
    let (mut panels, most) = (
        RATES.map(|title| Panel::new("Animals", "").titled(title).close_up()),
        1.1 * outlook.historical_capacity().median,
    );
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
