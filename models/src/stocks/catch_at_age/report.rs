//! The advice and the fitted stock, as a report's sections and as tables.

use std::ops::RangeInclusive;

use littoral_messages::numbers::{percent, range, significant, whole};
use littoral_messages::{Message, Notes, say, say_each};
use littoral_page::{Figure, Page, Panel, Spans};
use littoral_tables::{Sheet, cells};

use super::advice::Findings;
use super::level::Level;
use super::outlook::Scenario;
use crate::LaplaceFit;
use crate::stocks::figures::projected;
use crate::stocks::sheets::{self, Levels};

/// The yearly series that sum up a stock.
pub const SERIES: [&str; 4] = ["ssb", "recruits", "mean_f", "mean_m"];

/// Of the [`SERIES`].
pub fn titles() -> [Message; 4] {
    say_each![cohorts_ssb, cohorts_recruits, cohorts_mean_f, cohorts_mean_m]
}

/// A series with its 95% interval, which is lognormal if the series must be `positive`.
pub fn spans(fit: &LaplaceFit, name: &str, years: RangeInclusive<i16>, positive: bool) -> Spans {
    let span = |year| {
        let own = fit.estimate(&format!("{name}[{year}]"))?;
        let lognormal = |z: f64| own.value * (z * own.se / own.value).exp();
        let end = |z: f64| if positive { lognormal(z) } else { own.value + z * own.se };
        Some((year, [end(-1.96), own.value, end(1.96)]))
    };
    years.filter_map(span).collect()
}

/// Of [`Findings::levels`].
fn level_names() -> [Message; 5] {
    say_each![cohorts_f_msy, cohorts_ssb_msy, cohorts_msy, cohorts_limit, cohorts_upper]
}

fn headline(page: &mut Page, findings: &Findings, fit: &LaplaceFit) {
    for (year, [low, ssb, high]) in spans(fit, "ssb", findings.year..=findings.year, true) {
        let interval = say!(interval_of, ends = range((low, high)));
        let mut figures = vec![[say!(cohorts_ssb_in, year), whole(ssb), interval]];
        if let Some((limit, chance)) = findings.points[0].as_ref().zip(findings.p_above_limit) {
            let size = say!(cohorts_which_is, limit = whole(limit.value));
            figures.push([say!(cohorts_share_of_limit), percent(ssb / limit.value), size]);
            let error = limit.band.map_or(say!(cohorts_limit_exact), |band| {
                say!(cohorts_limit_interval, ends = range((band.low, band.high)))
            });
            figures.push([say!(cohorts_chance_above_limit), percent(chance), error]);
        } else {
            figures.push([say!(cohorts_limit), "—".into(), say!(withheld)]);
        }

        for (year, ends) in spans(fit, "f_bar", year..=year, true) {
            let [low, f_bar, high] = ends.map(significant);
            let interval = say!(interval_of, ends = Message::joined([low, high], "–"));
            figures.push([say!(summary_f_bar_in, year), f_bar, interval]);
        }
        page.headline(figures);
    }
}

pub fn advice(page: &mut Page, findings: &Findings, fit: &LaplaceFit, notes: &Notes) {
    page.heading(say!(advice));
    headline(page, findings, fit);
    page.point_to_warnings(notes);
    let levels = findings.levels();
    let has_msy = levels[..3].iter().any(Option::is_some);
    // Where a model has no MSY at all, the warnings say so.
    let shown = level_names().into_iter().zip(levels).filter(|(_, own)| has_msy || own.is_some());
    let rows = shown.map(|(name, level)| {
        let value = level.map_or("—".into(), |level| significant(level.value));
        let ends = level.and_then(|level| level.band).map(|band| [band.low, band.high]);
        [name, value, ends.map(|ends| Message::joined(ends.map(significant), "–")).into()]
    });
    if levels.iter().any(Option::is_some) {
        page.table(say_each![level, estimate, interval], rows);
    }
    if has_msy {
        page.text(say!(cohorts_msy_years, years = findings.long_run));
    }
    projections(page, findings);
}

fn projections(page: &mut Page, findings: &Findings) {
    page.heading(say!(projections));
    let rows = findings.scenarios.iter().map(|scenario| {
        let last = scenario.projection.last();
        let above = |index: usize| scenario.p_above[index].map(percent).into();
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
    let headings = say_each![
        cohorts_catch,
        risk_of_decline,
        cohorts_final_ssb,
        interval,
        cohorts_above_limit,
        cohorts_above_upper,
        cohorts_falls_short
    ];
    page.table(headings, rows);
    page.text(say!(cohorts_first_catch, year = findings.year + 1, like = findings.recent));
    page.text(say!(cohorts_normal_approximation));
    page.text(if findings.rates_are_like_recent {
        say!(cohorts_rates_like)
    } else {
        say!(cohorts_rates_onward)
    });
    let [.., limit, upper] = level_names();
    let named = [limit, upper].into_iter().zip(&findings.points);
    let points: Vec<_> =
        named.filter_map(|(name, own)| Some((name, own.as_ref()?.value))).collect();
    let panels = findings.scenarios.iter().map(|scenario| {
        let spans = projected(&scenario.projection.years, findings.year);
        let title = say!(cohorts_catch_of, catch = whole(scenario.catch));
        Panel::yearly(say!(cohorts_ssb)).titled(title).ribbon(&spans).levels(&points, &spans)
    });
    page.figure("projections", Figure::chart(say!(cohorts_projections_caption), panels));
}

/// A level that is withheld is an empty cell.
pub fn level_sheet(findings: &Findings) -> Levels {
    let mut table = Levels::default();
    for (name, level) in ["f_msy", "b_msy", "msy", "limit", "upper"].iter().zip(findings.levels()) {
        match level {
            Some(Level { value, band: Some(band), .. }) => table.band(name, *value, band),
            _ => table.point(name, level.map_or(f64::NAN, |level| level.value)),
        }
    }
    table
}

pub fn projection_sheet(findings: &Findings) -> Sheet {
    let columns = format!("p_above_limit:3 p_above_upper:3 {}", sheets::TAKEN);
    let row = |(number, scenario): (usize, &Scenario)| {
        let Scenario { catch, projection, p_above, p_not_taken, mean_taken, .. } = scenario;
        let own = cells![p_above[0], p_above[1], *p_not_taken, *mean_taken];
        sheets::projection_row(&number.to_string(), *catch, projection, own)
    };
    sheets::projections(&columns).with_rows((1..).zip(&findings.scenarios).map(row))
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
