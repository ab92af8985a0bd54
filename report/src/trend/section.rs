use littoral_messages::numbers::{decimal, percent};
use littoral_messages::{Message, list, say, texts};
use littoral_models::{Assessment, Curve, RegionTrend, TrendFit, Trends, Variant};
use littoral_page::{Page, whole_stock};
use littoral_surveys::method::Measure;
use littoral_tables::keys::Years;

use super::figure::{figure, figure_of};
use crate::amounts::{amount, span};

/// The stock's last value, peak and growth, in a sentence.
pub fn summary(trends: &Trends) -> Message {
    summary_of(trends, Measure::Animals)
}

fn summary_of(trends: &Trends, measure: Measure) -> Message {
    let total = &trends.total;
    let surveyed = trends.surveyed();
    let mut parts = Vec::new();
    let mut add = |text: Message, years: &[i16]| {
        let is_within = years.iter().all(|year| surveyed.contains(year));
        parts.push(if is_within { text } else { say!(marked_extrapolated, text) });
    };
    if let Some(last) = total.points.last() {
        let animals = amount(last.abundance, measure);
        let ends = span(last.interval(), measure);
        add(say!(trend_gives, animals, year = last.year, ends), &[last.year]);
    }
    if let Some(peak) = total.peak() {
        add(
            say!(trend_peaks, year = peak.year, animals = amount(peak.abundance, measure)),
            &[peak.year],
        );
    }
    for period in &trends.periods {
        if let Some(rate) = growth(total, *period) {
            add(say!(trend_changes, period, rate), &[period.first, period.last]);
        }
    }
    if !trends.unfitted.is_empty() {
        add(say!(trend_lacks, regions = list(&trends.unfitted)), &[]);
    }
    parts.into_iter().reduce(|first, second| say!(and_then, first, second)).unwrap_or_default()
}

/// A yearly rate, with its 95% interval if it has one.
fn growth(curve: &Curve, Years { first, last }: Years) -> Option<Message> {
    let rate = percent(curve.growth_rate(first, last).ok()?);
    Some(match curve.growth_interval(first, last) {
        Some((low, high)) => say!(rate_between, rate, low = percent(low), high = percent(high)),
        None => rate,
    })
}

/// The report's section on the regions' trends.
pub fn section(trends: &Trends, variants: &[Variant], page: &mut Page) {
    let lead = say!(trend_weighting, summary = summary(trends));
    show(trends, variants, lead, Measure::Animals, page);
}

/// The same for a survey project that has trends, in the words of its methods.
pub fn of_project(assessment: &Assessment, page: &mut Page) {
    let Some(trends) = &assessment.trends else { return };
    let summary = summary_of(trends, assessment.measure);
    let lead = match (assessment.has_haulouts, assessment.has_strata) {
        (true, false) => say!(trend_weighting, summary),
        (true, true) => say!(trend_weighting_mixed, summary),
        (false, _) => say!(trend_weighting_alike, summary),
    };
    show(trends, &assessment.variants, lead, assessment.measure, page);
}

fn show(trends: &Trends, variants: &[Variant], lead: Message, measure: Measure, page: &mut Page) {
    page.heading(say!(trends));
    page.text(lead);
    page.figure("trend", figure_of(trends, variants, measure));
    let rows = trends.curves().enumerate().filter_map(|(index, (name, curve, surveyed))| {
        let last = curve.points.last()?;
        let peak = curve.peak();
        let region = trends.regions.get(index);
        let marked = |text: Message, years: &[i16]| {
            let is_within = years.iter().all(|year| surveyed.contains(year));
            if is_within { text } else { Message::joined([text, "†".into()], "") }
        };
        let rates = trends.periods.iter().filter_map(|period| {
            let rate = say!(rate_in, rate = growth(curve, *period)?, period);
            Some(marked(rate, &[period.first, period.last]))
        });
        let gam =
            region.and_then(|own| if let TrendFit::Gam(fit) = &own.fit { Some(fit) } else { None });
        Some(texts![
            if region.is_some() { name.into() } else { whole_stock() },
            marked(amount(last.abundance, measure), &[last.year]),
            span(last.interval(), measure),
            peak.map(|peak| marked(peak.year.into(), &[peak.year])),
            peak.map(|peak| amount(peak.abundance, measure)),
            rates.reduce(|first, second| say!(and_then, first, second)),
            list(curve.outside(&surveyed)),
            gam.map(|fit| fit.k),
            gam.map(|fit| decimal(fit.edf, 2)),
        ])
    });
    let headings = [
        say!(region),
        say!(latest_value),
        say!(interval),
        say!(peak_year),
        say!(peak),
        say!(yearly_change),
        say!(extrapolated),
        say!(basis_size),
        say!(effective_parameters),
    ];
    page.table(headings, rows);
    if !trends.total.outside(&trends.surveyed()).is_empty() {
        page.text(say!(dagger_meaning));
    }
    theta_logistic_table(trends, page);
}

/// Its part on the subregions' curves.
pub fn subregions(trends: &Trends, page: &mut Page) {
    page.subheading(say!(subregion_curves));
    page.figure("subregion-trend", figure(trends, &[]));
    theta_logistic_table(trends, page);
}

fn theta_logistic_table(trends: &Trends, page: &mut Page) {
    let row = |region: &RegionTrend| {
        let TrendFit::ThetaLogistic(fit) = &region.fit else { return None };
        let shown = |index: usize, decimals| {
            let (_, value, se) = fit.parameters[index];
            let estimate = decimal(value, decimals);
            match se > 100.0 * value {
                true => say!(no_bound, estimate),
                false => say!(with_se, estimate, se = decimal(se, decimals)),
            }
        };
        let end = |theta: Option<f64>| theta.map_or(say!(open), |theta| decimal(theta, 1));
        let (low, high) = fit.theta_interval;
        Some(texts![
            &region.name,
            shown(0, 0),
            shown(1, 0),
            shown(2, 3),
            shown(3, 1),
            say!(from_to, low = end(low), high = end(high)),
            decimal(fit.sum_of_squares, 3),
            fit.not_identified.join(", "),
        ])
    };
    let rows: Vec<_> = trends.regions.iter().filter_map(row).collect();
    let headings = [
        say!(area),
        say!(first_year_se),
        say!(k_se),
        say!(growth_rate_se),
        say!(theta_se),
        say!(theta_profile),
        say!(sum_of_squares),
        say!(not_identified),
    ];
    if !rows.is_empty() {
        page.table(headings, rows);
    }
}
