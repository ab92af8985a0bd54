//! The report's sections: the advice, the projections and the fitted stock.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use littoral_messages::numbers::{percent, range, whole};
use littoral_messages::{Message, Notes, say, texts};
use littoral_page::symbols::{BLUE, GREEN, INK, ORANGE, SKY, Symbol, VERMILION};
use littoral_page::{Figure, Page, Panel, Point};

use super::Inputs;
use super::advice::{Findings, Level, Limit, Scenario};
use crate::stocks::figures::{abundance_in, projected, spans, taken_texts, with_surveys};
use crate::{Band, Fit};

pub fn advice(findings: &Findings, notes: &Notes) -> Page {
    let mut page = Page::default();
    page.heading(say!(advice));
    page.headline(headline(findings));
    page.point_to_warnings(notes);
    if let Some(peak) = findings.peak {
        limits(&mut page, findings, peak.total);
    }
    page.subheading(say!(ages_capacity));
    let row = |&(name, band): &(&str, Option<Band>)| match band {
        Some(band) => texts![name, whole(band.mean), range((band.low, band.high))],
        None => texts![name, say!(withheld), ""],
    };
    let headings = [say!(ages_environment), say!(mean), say!(interval)];
    page.table(headings, findings.capacities.iter().map(row));
    unhunted(&mut page, findings);
    projections(&mut page, findings);
    page
}

fn unhunted(page: &mut Page, findings: &Findings) {
    let panels = findings.unhunted.iter().map(|own| {
        let spans = projected(&own.years, findings.year + 1);
        let panel = Panel::yearly(say!(animals)).titled(own.environment).ribbon(&spans);
        panel.levels(&[(say!(ages_capacity), own.capacity)], &spans)
    });
    if !findings.unhunted.is_empty() {
        page.figure("unhunted", Figure::chart(say!(ages_unhunted_caption), panels));
    }
}

fn headline(findings: &Findings) -> Vec<[Message; 3]> {
    let now = findings.now;
    let mut figures = vec![abundance_in(findings.year, now.mean, now)];
    if let Some(peak) = findings.peak {
        let largest = whole(peak.total.mean);
        let low = percent(peak.share_now.low);
        let high = percent(peak.share_now.high);
        let detail = if peak.year == findings.year {
            say!(ages_peak, largest, year = peak.year)
        } else {
            say!(ages_peak_interval, low, high, largest, year = peak.year)
        };
        figures.push([say!(ages_share_of_peak), percent(now.mean / peak.total.mean), detail]);
    }
    if let Some(pbr) = findings.pbr {
        let detail = say!(from_minimum_population, n_min = whole(now.n_min));
        figures.push([say!(pbr), whole(pbr), detail]);
    }
    figures
}

fn with_interval(value: f64, low: f64, high: f64) -> Message {
    Message::joined(texts![whole(value), " (", range((low, high)), ")"], "")
}

fn limits(page: &mut Page, findings: &Findings, peak: Band) {
    let Findings { years_of_catch: years, environment, .. } = *findings;
    let probability = percent(findings.probability);
    page.text(say!(ages_limits_explained, years, probability, environment));
    let headings = [
        say!(level),
        say!(abundance),
        say!(ages_older_share),
        say!(ages_catch_limit),
        say!(chance_of_falling_short),
        say!(ages_set_by),
    ];
    let set_by = |is_cut| if is_cut { say!(ages_by_animals) } else { say!(ages_by_level) };
    let row = |&Limit { level, older_share, found, .. }: &Limit| {
        let level = &findings.levels[level];
        texts![
            &level.name,
            with_interval(level.share * peak.mean, level.share * peak.low, level.share * peak.high),
            percent(older_share),
            found.map_or("—".into(), |own| with_interval(own.catch.floor(), own.low, own.high)),
            found.map(|own| percent(own.p_short)),
            found.map(|own| set_by(own.is_cut))
        ]
    };
    page.table(headings, findings.limits.iter().map(row));
    page.text(say!(ages_brackets));
    page.text(say!(limits_interval));
}

fn projections(page: &mut Page, findings: &Findings) {
    let year = findings.year;
    let final_year = findings.final_year();
    let abundance =
        |level: &Level| Some(((&level.name).into(), level.share * findings.peak?.total.mean));
    let levels: Vec<(Message, f64)> = findings.levels.iter().filter_map(abundance).collect();
    let any_short = findings.scenarios.iter().any(|scenario| scenario.taken.p_short > 0.0);
    page.heading(say!(projections));
    let last = final_year - 1;
    page.text(say!(ages_projection_years, first = year + 1, last, final_year, year));
    let headings = [
        say!(landed_catch),
        say!(ages_one_and_up),
        say!(risk_of_decline),
        say!(median_in, year = final_year),
        say!(interval),
        say!(ages_staying_above),
        say!(chance_of_falling_short),
        say!(mean_catch_landed),
    ];
    let row = |scenario: &Scenario| {
        let last = scenario.projection.last();
        let chances = levels.iter().zip(&scenario.above);
        let above = chances.map(|((name, _), p)| Message::joined(texts![name, percent(*p)], " "));
        let [p_short, mean_catch] = taken_texts(scenario.taken, any_short);
        [
            whole(scenario.catch),
            percent(scenario.older_share),
            percent(scenario.projection.p_decline),
            whole(last.median),
            range((last.low, last.high)),
            Message::joined(above, ", "),
            p_short,
            mean_catch,
        ]
    };
    page.table(headings, findings.scenarios.iter().map(row));
    let panels = findings.scenarios.iter().map(|scenario| {
        let spans = projected(&scenario.projection.years, year);
        let share = percent(scenario.older_share);
        let title = say!(ages_scenario, catch = whole(scenario.catch), share);
        Panel::yearly(say!(animals)).titled(title).ribbon(&spans).levels(&levels, &spans)
    });
    page.figure("projections", Figure::chart(say!(ages_projections_caption), panels));
}

pub fn stock(inputs: &Inputs, fit: &Fit) -> Page {
    let fitted = |name: &str, label: Message| {
        Panel::yearly(label).ribbon(&spans(fit, inputs.years(), |year| format!("{name}[{year}]")))
    };
    let mut page = Page::default();
    page.heading(say!(fitted_stock));
    let total = with_surveys(fitted("total", say!(animals)), &inputs.total_surveys);
    page.figure("trajectory", Figure::chart(say!(ages_total_caption), [total]));
    let pups = with_surveys(fitted("pups", say!(ages_pups)), &inputs.pup_surveys);
    page.figure("pups", Figure::chart(say!(ages_pups_caption), [pups]));
    let age = inputs.biology().full_breeding_age;
    let fecundity = fitted("fecundity", say!(ages_share_pregnant));
    let fecundity =
        fecundity.dots(Symbol::Dot(ORANGE), say!(ages_examined), shares_pregnant(inputs, age));
    page.figure("fecundity", Figure::chart(say!(ages_fecundity_caption, age), [fecundity]));
    let deaths = first_year_deaths(inputs.years(), fit);
    page.figure("first-year-deaths", Figure::chart(say!(ages_deaths_caption), [deaths]));
    page
}

/// In each year with a sample of females this old or older.
fn shares_pregnant(inputs: &Inputs, age: usize) -> Vec<Point> {
    let mature = || inputs.pregnancies().iter().filter(|sample| sample.age >= age);
    let share = |year: i16| {
        let samples = || mature().filter(|sample| sample.year == year);
        let pregnant: f64 = samples().map(|sample| sample.pregnant).sum();
        let examined: f64 = samples().map(|sample| sample.examined).sum();
        (f64::from(year), pregnant / examined)
    };
    mature().map(|sample| sample.year).collect::<BTreeSet<_>>().into_iter().map(share).collect()
}

fn first_year_deaths(years: RangeInclusive<i16>, fit: &Fit) -> Panel {
    let mut panel = Panel::yearly(say!(ages_share_of_pups));
    let mut below = vec![0.0; years.len()];
    for (cause, label, colour) in [
        ("natural", say!(ages_natural_causes), BLUE),
        ("ice", say!(ages_poor_ice), GREEN),
        ("hunted", say!(ages_hunting), VERMILION),
    ] {
        let stacked = years.clone().zip(&mut below).map(|(year, below)| {
            let from = *below;
            let deaths = fit.quantity(&format!("young_deaths_{cause}[{year}]"));
            *below += deaths.map_or(0.0, |deaths| deaths.summary.mean);
            (f64::from(year), from, *below)
        });
        panel = panel.band(Symbol::Fill(colour, 0.8), label, stacked);
    }
    panel
}

pub fn hindcast(years: RangeInclusive<i16>, fitted: &[Band], rerun: &[Band]) -> Figure {
    let is_inside =
        |(fitted, rerun): &(&Band, &Band)| (rerun.low..=rerun.high).contains(&fitted.mean);
    let inside = fitted.iter().zip(rerun).filter(is_inside).count();
    let years = years.map(f64::from);
    let ends = years.clone().zip(rerun).map(|(year, band)| (year, band.low, band.high));
    let means = years.zip(fitted).map(|(year, band)| (year, band.mean));
    let panel = Panel::yearly(say!(animals))
        .band(Symbol::Fill(SKY, 0.4), say!(ages_reruns), ends)
        .line(Symbol::Line(INK, 6), say!(ages_fitted_mean), means);
    Figure::chart(say!(ages_hindcast_caption, inside, years = fitted.len()), [panel])
}
