//! The report's sections: the advice, the projections and the fitted trajectory.

use littoral_messages::numbers::{animals, percent, range, short, whole};
use littoral_messages::{Message, Notes, say, texts};
use littoral_page::symbols::{BLUE, INK, ORANGE, Symbol};
use littoral_page::{Figure, Page, Panel, name_of};
use littoral_surveys::method::Measure;

use super::SurplusProduction;
use super::advice::{Findings, Part, Scenario};
use crate::stocks::figures::{abundance_in, projected, spans, taken_texts, with_surveys};
use crate::{CatchLimit, Fit};

fn name(part: &Part) -> Message {
    part.region.map_or_else(|| say!(surplus_sum), name_of)
}

/// Rounded down.
fn limit_text(limit: Option<CatchLimit>) -> Message {
    limit.map_or("—".into(), |limit| whole(limit.catch.floor()))
}

pub fn advice(findings: &Findings, measure: Measure, notes: &Notes) -> Page {
    let mut page = Page::default();
    match &findings.parts[..] {
        [only] if only.limits.survey_pbr.is_none() => {
            page.heading(say!(advice));
            page.headline(headline(only, findings));
            page.point_to_warnings(notes);
        }
        _ => page.heading(say!(surplus_model_advice)),
    }
    limits(&mut page, findings);
    intervals(&mut page, findings);
    projections(&mut page, findings, measure);
    page
}

fn headline(Part { now, limits, .. }: &Part, findings: &Findings) -> Vec<[Message; 3]> {
    let mut figures = vec![abundance_in(findings.year, now.median, *now)];
    if let Some((pbr, landed)) = limits.pbr.zip(limits.landed_pbr) {
        let detail = say!(surplus_landed_after_losses, landed = animals(landed.animals));
        figures.push([say!(pbr), animals(pbr.animals), detail]);
    }
    if limits.is_surveyed {
        figures.push([
            say!(surplus_landed_at_risk, risk = percent(findings.risk)),
            limit_text(limits.at_risk),
            say!(surplus_of_decline, years = findings.years_ahead),
        ]);
    }
    figures
}

fn limits(page: &mut Page, findings: &Findings) {
    let headings = [
        say!(surplus_stock),
        say!(abundance_in, year = findings.year),
        say!(minimum_population),
        say!(recovery_factor),
        say!(surplus_model_pbr),
        say!(surplus_survey_pbr),
        say!(surplus_landed_pbr),
        say!(surplus_catch_at_risk, risk = percent(findings.risk)),
    ];
    let row = |part @ Part { now, limits, .. }: &Part| {
        texts![
            name(part),
            whole(now.median),
            whole(now.n_min),
            limits.recovery_factor.map(short),
            limits.pbr.map(|pbr| animals(pbr.animals)),
            limits.survey_pbr.map(animals),
            limits.landed_pbr.map(|pbr| animals(pbr.animals)),
            limits.is_surveyed.then(|| limit_text(limits.at_risk))
        ]
    };
    page.table(headings, findings.parts.iter().map(row));
    page.text(say!(surplus_limits_explained, years = findings.years_ahead));
}

fn intervals(page: &mut Page, findings: &Findings) {
    let headings = [
        say!(surplus_stock),
        say!(abundance_in, year = findings.year),
        say!(surplus_model_pbr),
        say!(surplus_landed_pbr),
        say!(surplus_catch_at_risk, risk = percent(findings.risk)),
    ];
    let ends = |(low, high)| Message::joined([animals(low), animals(high)], "–");
    let row = |part @ Part { now, limits, .. }: &Part| {
        texts![
            name(part),
            range((now.low, now.high)),
            limits.pbr.map(|pbr| ends(pbr.interval)),
            limits.landed_pbr.map(|pbr| ends(pbr.interval)),
            limits.at_risk.map(|limit| ends((limit.low, limit.high)))
        ]
    };
    page.subheading(say!(surplus_intervals));
    page.table(headings, findings.parts.iter().map(row));
    page.text(say!(limits_interval));
}

fn projections(page: &mut Page, findings: &Findings, measure: Measure) {
    let Findings { year, years_ahead, risk, ref parts } = *findings;
    let scenarios =
        || parts.iter().flat_map(|part| part.scenarios.iter().map(move |own| (part, own)));
    let any_short = scenarios().any(|(_, scenario)| scenario.taken.p_short > 0.0);
    let headings = [
        say!(region),
        say!(landed_catch),
        say!(risk_of_decline),
        say!(median_in, year = year + years_ahead as i16),
        say!(interval),
        say!(chance_of_falling_short),
        say!(mean_catch_landed),
    ];
    let row = |(part, scenario): (&Part, &Scenario)| {
        let last = scenario.projection.last();
        let [p_short, mean_catch] = taken_texts(scenario.taken, any_short);
        texts![
            (parts.len() > 1).then(|| name(part)),
            animals(scenario.catch),
            percent(scenario.projection.p_decline),
            whole(last.median),
            range((last.low, last.high)),
            p_short,
            mean_catch
        ]
    };
    page.heading(say!(projections));
    page.table(headings, scenarios().map(row));

    let curves = parts.iter().filter_map(|part| risk_curve(part, risk));
    page.figure("risk", Figure::chart(say!(surplus_risk_caption, years = years_ahead), curves));
    let futures = scenarios().map(|(part, scenario)| {
        Panel::yearly(measure)
            .titled(say!(surplus_scenario, name = name(part), catch = whole(scenario.catch)))
            .ribbon(&projected(&scenario.projection.years, year))
    });
    page.figure("projections", Figure::chart(say!(surplus_projections_caption), futures));
}

fn risk_curve(part: &Part, accepted: f64) -> Option<Panel> {
    let curve = &part.limits.risk_curve;
    let &(most, _) = curve.last()?;
    let asked = part.scenarios.iter().map(|own| (own.catch, own.projection.p_decline));
    let level = [(0.0, accepted), (most, accepted)];
    let panel = Panel::new(say!(landed_catch), say!(surplus_risk))
        .line(Symbol::Line(BLUE, 6), say!(risk_of_decline), curve.iter().copied())
        .line(Symbol::Dashes(INK, 3), say!(surplus_accepted_risk), level)
        .dots(Symbol::Dot(ORANGE), say!(surplus_projected_catches), asked);
    Some(panel.titled(name(part)))
}

pub fn trajectories(model: &SurplusProduction, measure: Measure, fit: &Fit) -> Page {
    let mut panels = Vec::new();
    for population in model.populations() {
        let fitted =
            spans(fit, population.years(), |year| population.label("n", Some(year)).to_string());
        let panel = Panel::yearly(measure).titled(population.name()).ribbon(&fitted);
        panels.push(with_surveys(panel, population.surveys()));
    }
    if panels.len() > 1 {
        let sum = spans(fit, model.years(), |year| format!("n[{year}]"));
        panels.push(Panel::yearly(measure).titled(say!(surplus_sum)).ribbon(&sum));
    }
    let mut page = Page::default();
    page.heading(say!(surplus_fitted));
    page.figure("trajectory", Figure::chart(say!(surplus_trajectory_caption), panels));
    page
}
