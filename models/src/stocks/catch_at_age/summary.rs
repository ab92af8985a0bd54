//! The yearly series that sum up a fitted stock.

use std::ops::RangeInclusive;

use littoral_messages::numbers::significant;
use littoral_messages::{Message, say};
use littoral_page::{Figure, Page, Panel, Spans};
use littoral_tables::{Cell, Sheet};

use super::at_age::AtAge;
use super::model::CatchAtAge;
use super::parameters::LOG_M;
use super::report::spans;
use super::year_classes;
use crate::LaplaceFit;

struct Series {
    name: &'static str,
    title: Message,
    spans: Spans,
}

impl Series {
    fn at(&self, year: i16) -> Option<[f64; 3]> {
        self.spans.iter().find(|(own, _)| *own == year).map(|(_, span)| *span)
    }
}

impl CatchAtAge {
    /// The fitted stock: its yearly series, its recruits, and its ages.
    pub(super) fn describe(&self, page: &mut Page, fit: &LaplaceFit) {
        let state = fit.state(self);
        show(page, self.years(), self.fishing.mean_ages.clone(), fit);
        year_classes::show(page, &self.known.frame, &state, fit);
        let at_age = AtAge::new(&self.known, &state);
        page.attach("at-age", at_age.sheet());
        at_age.show(page);
    }
}

fn show(
    page: &mut Page,
    years: RangeInclusive<i16>,
    mean_ages: Option<RangeInclusive<u16>>,
    fit: &LaplaceFit,
) {
    let f_bar = mean_ages
        .as_ref()
        .map(|ages| say!(summary_f_bar, youngest = ages.start(), oldest = ages.end()));
    let all = [
        ("ssb", say!(cohorts_ssb)),
        ("recruits", say!(cohorts_recruits)),
        ("f_bar", f_bar.into()),
        ("catch", say!(summary_catch)),
        ("biomass", say!(summary_biomass)),
        ("mean_f", say!(cohorts_mean_f)),
        ("mean_m", say!(cohorts_mean_m)),
    ];
    let all = all.map(|(name, title)| Series {
        name,
        title,
        spans: spans(fit, name, years.clone(), true),
    });
    page.attach("stock-summary", sheet(&all, years.clone()));

    let causes = causes(years.clone(), fit);
    let has_causes = causes.len() > 1;
    let is_m = |name: &str| name == LOG_M.name() || name.starts_with(LOG_M.of("").name());
    let is_m_fitted = fit.parameters.iter().any(|own| is_m(&own.name));
    let shows_means = has_causes || is_m_fitted || mean_ages.is_none();
    let is_shown = |own: &&Series| match own.name {
        "mean_m" => has_causes || is_m_fitted,
        "mean_f" => shows_means,
        _ => !own.spans.is_empty(),
    };
    let shown: Vec<_> = all.iter().filter(is_shown).collect();
    let panels = shown.iter().map(|own| Panel::yearly("").titled(&own.title).ribbon(&own.spans));
    let caption = if shows_means { say!(summary_means_caption) } else { say!(summary_caption) };
    page.heading(say!(fitted_stock));
    page.figure("trajectory", Figure::chart(caption, panels));
    let fishing = if mean_ages.is_some() { "f_bar" } else { "mean_f" };
    let is_listed = |own: &&Series| ["ssb", "recruits", fishing, "catch"].contains(&own.name);
    table(page, &all.iter().filter(is_listed).collect::<Vec<_>>(), years);
    let figure = Figure::chart(say!(cohorts_causes_caption), causes);
    if has_causes {
        page.figure("mortality", figure)
    } else {
        page.attach_figure("mortality", figure)
    }
}

fn sheet(all: &[Series], years: RangeInclusive<i16>) -> Sheet {
    let columns =
        all.iter().map(|Series { name, .. }| format!(" {name}:4 {name}_q2.5:4 {name}_q97.5:4"));
    let row = |year: i16| {
        let spans = all.iter().map(|own| own.at(year).unwrap_or([f64::NAN; 3]));
        let cells = spans.flat_map(|[low, estimate, high]| [estimate, low, high].map(Cell::from));
        [year.into()].into_iter().chain(cells).collect()
    };
    Sheet::of(&format!("year{}", columns.collect::<String>())).with_rows(years.map(row))
}

fn table(page: &mut Page, series: &[&Series], years: RangeInclusive<i16>) {
    let cell = |span: [f64; 3]| match span.map(significant) {
        [low, estimate, _] if low.is_empty() => estimate,
        [low, estimate, high] => say!(summary_with_interval, estimate, low, high),
    };
    let row = |year: i16| {
        let cells = series.iter().map(|own| own.at(year).map(cell).into());
        [year.into()].into_iter().chain(cells).collect()
    };
    let titles = series.iter().map(|own| own.title.clone());
    page.long_table([say!(at_age_year)].into_iter().chain(titles).collect(), years.rev().map(row));
}

/// A panel for each cause of natural mortality.
fn causes(years: RangeInclusive<i16>, fit: &LaplaceFit) -> Vec<Panel> {
    let suffix = format!("[{}]", years.start());
    let of_first_year = fit.derived.iter().filter_map(|own| own.name.strip_suffix(&suffix));
    let panel = |name: &str| {
        let title = cause_label(name.strip_prefix("m_")?);
        Some(Panel::yearly("").titled(title).ribbon(&spans(fit, name, years.clone(), false)))
    };
    of_first_year.filter_map(panel).collect()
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
