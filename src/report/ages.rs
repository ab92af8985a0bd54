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
use super::surplus::{LIMITS_INTERVAL, taken_texts};
use super::svg::{BLUE, GREEN, INK, ORANGE, SKY, Symbol, VERMILION};
use crate::stocks::ages::Ages;
use crate::stocks::ages::advice::{Advice, Limit};

pub fn advice(page: &mut Page, stock: &Ages, advice: &Advice, notes: &Notes) -> Result<()> {
    let year = *stock.model.inputs().years().end();
    let now = advice.now;
    page.heading("Advice");
    let mut figures = vec![[
        format!("Abundance in {year}"),
        whole(now.mean),
        format!("95% interval {}", range((now.low, now.high))),
    ]];
    figures.extend(advice.peak.map(|peak| {
        let largest = whole(peak.total.mean);
        let low = percent(peak.share_now.low);
        let high = percent(peak.share_now.high);
        let detail = if peak.year == year {
            format!("{largest} in {year}")
        } else {
            format!("95% interval {low}–{high}, of {largest} in {}", peak.year)
        };
        ["Share of the largest abundance".into(), percent(now.mean / peak.total.mean), detail]
    }));
    figures.extend(advice.pbr.map(|pbr| {
        ["PBR".into(), whole(pbr), format!("from a minimum population of {}", whole(now.n_min))]
    }));
    page.headline(figures);
    point_to_warnings(page, notes);
    if let Some(peak) = advice.peak {
        limits(page, stock, advice, peak.total);
    }
    page.subheading("Carrying capacity");
    let row = |(name, band): &(&str, Option<Band>)| match band {
        Some(band) => [name.to_string(), whole(band.mean), range((band.low, band.high))],
        None => [name.to_string(), "Withheld".into(), String::new()],
    };
    page.table(["Environment", "Mean", "95% interval"], advice.capacities.iter().map(row));
    projections(page, stock, advice)
}

fn limits(page: &mut Page, stock: &Ages, advice: &Advice, peak: Band) {
    page.text(format!(
        "Each limit is the largest yearly landed catch that keeps the stock above its level for {} years, with a probability of {}, in an environment like “{}”. A dash means that even no catch does not.",
        stock.projection.years, percent(stock.projection.probability), advice.environment
    ));
    let row = |limit: &Limit| {
        let level = &advice.levels[limit.level];
        let interval = range((level.share * peak.low, level.share * peak.high));
        let set_by = |is_cut| if is_cut { "Too few animals" } else { "The level" };
        [
            level.name.clone(),
            format!("{} ({interval})", whole(level.share * peak.mean)),
            percent(limit.older_share),
            limit.found.map_or("—".to_owned(), |found| {
                format!("{} ({})", whole(found.catch.floor()), range((found.low, found.high)))
            }),
            limit.found.map(|found| percent(found.p_short)).unwrap_or_default(),
            limit.found.map_or("", |found| set_by(found.is_cut)).to_owned(),
        ]
    };
    page.table(
        [
            "Level",
            "Abundance",
            "Share of the catch aged 1 and up",
            "Catch limit",
            "Chance that the catch falls short",
            "Limit set by",
        ],
        advice.limits.iter().map(row),
    );
    page.text("Brackets hold 95% intervals.");
    page.text(LIMITS_INTERVAL);
}

fn projections(page: &mut Page, stock: &Ages, advice: &Advice) -> Result<()> {
    let year = *stock.model.inputs().years().end();
    let final_year = stock.final_year();
    let levels: Vec<_> = advice
        .levels
        .iter()
        .filter_map(|level| Some((level.name.clone(), level.share * advice.peak?.total.mean)))
        .collect();
    let any_short = advice.scenarios.iter().any(|scenario| scenario.taken.p_short > 0.0);
    page.heading("Projections");
    page.text(format!(
        "Catches are taken from {} to {}. The stock is counted before each year's hunt, so the last shows in {final_year}. A decline is from the abundance of {year}.",
        year + 1,
        final_year - 1
    ));
    let rows = advice.scenarios.iter().map(|scenario| {
        let last = scenario.projection.last();
        let above = levels
            .iter()
            .zip(&scenario.above)
            .map(|((name, _), chance)| format!("{name} {}", percent(*chance)));
        let [p_short, mean_catch] = taken_texts(scenario.taken, any_short);
        [
            whole(scenario.catch),
            percent(scenario.older_share),
            percent(scenario.projection.p_decline),
            whole(last.median),
            range((last.low, last.high)),
            above.collect::<Vec<_>>().join(", "),
            p_short,
            mean_catch,
        ]
    });
    page.table(
        [
            "Landed catch",
            "Aged 1 and up",
            "Risk of decline",
            &format!("Median in {final_year}"),
            "95% interval",
            "Chance of staying above",
            "Chance that the catch falls short",
            "Mean catch landed",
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
        Panel::new("Year", "Animals").titled(&title).ribbon(&spans).levels(&levels, &spans)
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
