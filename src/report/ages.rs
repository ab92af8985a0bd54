//! An age-hazards model's advice and fitted stock.

use std::collections::BTreeSet;

use littoral_messages::{Notes, Result};
use littoral_models::age_hazards::Inputs;
use littoral_models::{Band, Fit};

use super::chart::{Panel, chart};
use super::numbers::{percent, range, whole};
use super::page::Page;
use super::provenance::point_to_warnings;
use super::series::{projected, spans};
use super::svg::{BLUE, GREEN, INK, ORANGE, SKY, Symbol, VERMILION};
use crate::stocks::ages::{Advice, Ages};

pub fn advice(page: &mut Page, stock: &Ages, advice: &Advice, notes: &Notes) -> Result<()> {
    let (year, ahead, now) =
        (*stock.model.inputs().years().end(), stock.projection.years, advice.now);
    page.heading("Advice");
    let mut figures = vec![
        [
            format!("Abundance in {year}"),
            whole(now.mean),
            format!("95% interval {}", range((now.low, now.high))),
        ],
        [
            "Share of the largest abundance".into(),
            percent(now.mean / advice.n_max.0),
            format!("{} in {}", whole(advice.n_max.0), advice.n_max.1),
        ],
    ];
    figures.extend(advice.pbr.map(|pbr| {
        ["PBR".into(), whole(pbr), format!("from a minimum population of {}", whole(now.n_min))]
    }));
    page.headline(figures);
    point_to_warnings(page, notes);
    page.text(format!(
        "Each limit is the largest yearly landed catch that keeps the stock above its level for {ahead} years, with a probability of {}, in an environment like “{}”. A dash means that even no catch does not.",
        percent(stock.projection.probability), advice.environment
    ));
    let row = |&(level, share, catch): &(usize, f64, Option<f64>)| {
        let (name, level) = &advice.levels[level];
        [
            name.clone(),
            whole(*level),
            percent(share),
            catch.map_or("—".into(), |catch| whole(catch.floor())),
        ]
    };
    page.table(
        ["Level", "Abundance", "Share of the catch aged 1 and up", "Catch limit"],
        advice.limits.iter().map(row),
    );
    page.subheading("Carrying capacity");
    let row = |(name, band): &(&str, Band)| {
        [name.to_string(), whole(band.mean), range((band.low, band.high))]
    };
    page.table(["Environment", "Mean", "95% interval"], advice.capacities.iter().map(row));

    page.heading("Projections");
    let rows = advice.scenarios.iter().map(|scenario| {
        let last = scenario.projection.last();
        let above = advice
            .levels
            .iter()
            .zip(&scenario.above)
            .map(|((name, _), chance)| format!("{name} {}", percent(*chance)));
        [
            whole(scenario.catch),
            percent(scenario.older_share),
            percent(scenario.projection.p_decline),
            whole(last.median),
            range((last.low, last.high)),
            above.collect::<Vec<_>>().join(", "),
        ]
    });
    page.table(
        [
            "Landed catch",
            "Aged 1 and up",
            "Risk of decline",
            &format!("Median in {}", year + ahead as i16),
            "95% interval",
            "Chance of staying above",
        ],
        rows,
    );
    let panels = advice.scenarios.iter().map(|scenario| {
        let (spans, title) = (
            projected(&scenario.projection.years, year),
            format!(
                "{} landed, {} aged 1 and up",
                whole(scenario.catch),
                percent(scenario.older_share)
            ),
        );
        Panel::new("Year", "Animals").titled(&title).ribbon(&spans).levels(&advice.levels, &spans)
    });
    page.figure(
        "projections",
        chart(
            "Projected abundance, with pups, against the reference levels.",
            &panels.collect::<Vec<_>>(),
        )?,
    );
    Ok(())
}

pub fn stock(page: &mut Page, inputs: &Inputs, fit: &Fit) -> Result<()> {
    let series = |name: &str| spans(fit, inputs.years(), |year| format!("{name}[{year}]"));
    page.heading("The fitted stock");
    let total =
        Panel::new("Year", "Animals").ribbon(&series("total")).surveys(&inputs.total_surveys);
    page.figure("trajectory", chart("Total abundance, with pups.", &[total])?);
    let pups = Panel::new("Year", "Pups").ribbon(&series("pups")).surveys(&inputs.pup_surveys);
    page.figure("pups", chart("Pup production, with the surveys.", &[pups])?);

    let full_age = inputs.biology().full_breeding_age;
    let mature: Vec<_> =
        inputs.pregnancies().iter().filter(|sample| sample.age >= full_age).collect();
    let observed =
        mature.iter().map(|sample| sample.year).collect::<BTreeSet<_>>().into_iter().map(|year| {
            let (pregnant, examined) = mature
                .iter()
                .filter(|s| s.year == year)
                .fold((0.0, 0.0), |sums, s| (sums.0 + s.pregnant, sums.1 + s.examined));
            (f64::from(year), pregnant / examined)
        });
    let fecundity = Panel::new("Year", "Share pregnant").ribbon(&series("fecundity")).dots(
        Symbol::Dot(ORANGE),
        "Females examined",
        observed,
    );
    page.figure(
        "fecundity",
        chart(&format!("Fecundity at ages {full_age} and up."), &[fecundity])?,
    );

    let (mut deaths, mut below) =
        (Panel::new("Year", "Share of pups"), vec![0.0; inputs.years().len()]);
    for (cause, label, colour) in [
        ("natural", "Natural causes", BLUE),
        ("ice", "Poor ice", GREEN),
        ("hunted", "Hunting and bycatch", VERMILION),
    ] {
        let stacked = inputs.years().zip(&mut below).map(|(year, below)| {
            let from = *below;
            *below += fit
                .quantity(&format!("young_deaths_{cause}[{year}]"))
                .map_or(0.0, |deaths| deaths.summary.mean);
            (f64::from(year), from, *below)
        });
        deaths = deaths.band(Symbol::Fill(colour, 0.8), label, stacked);
    }
    page.figure(
        "first-year-deaths",
        chart("The share of pups that die in their first year, by cause.", &[deaths])?,
    );
    Ok(())
}

pub fn hindcast(page: &mut Page, first_year: i16, fitted: &[Band], rerun: &[Band]) -> Result<()> {
    let inside = fitted
        .iter()
        .zip(rerun)
        .filter(|(fitted, rerun)| (rerun.low..=rerun.high).contains(&fitted.mean))
        .count();
    let years = || (first_year..).map(f64::from);
    let panel = Panel::new("Year", "Animals")
        .band(
            Symbol::Fill(SKY, 0.4),
            "95% of reruns",
            years().zip(rerun).map(|(year, band)| (year, band.low, band.high)),
        )
        .line(
            Symbol::Line(INK, 6),
            "Fitted mean",
            years().zip(fitted).map(|(year, band)| (year, band.mean)),
        );
    let caption = format!(
        "The hindcast reruns the past with new year effects. The fitted mean is inside its band in {inside} of {} years.",
        fitted.len()
    );
    page.figure("hindcast", chart(&caption, &[panel])?);
    Ok(())
}
