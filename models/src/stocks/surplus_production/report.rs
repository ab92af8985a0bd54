//! The report's sections: the advice, the projections and the fitted trajectory.

use littoral_messages::numbers::{animals, percent, short, significant, whole};
use littoral_messages::{Message, Notes, say, texts};
use littoral_page::symbols::{BLUE, INK, ORANGE, Symbol};
use littoral_page::{Figure, Page, Panel, name_of};
use littoral_surveys::method::Measure;

use super::SurplusProduction;
use super::advice::{Findings, Part, Scenario, three_digits_down};
use super::data::is_counted;
use crate::stocks::figures::{projected, spans, taken_texts, with_surveys};
use crate::{Band, CatchLimit, Fit};

fn name(part: &Part) -> Message {
    part.region.map_or_else(|| say!(surplus_sum), name_of)
}

/// How amounts of the stock are named and written.
#[derive(Clone, Copy)]
pub struct Amounts(pub Option<Measure>);

impl Amounts {
    pub fn axis(self) -> Message {
        let Self(measure) = self;
        measure.map_or_else(|| say!(surplus_in_catch_units), Message::from)
    }

    fn are_counts(self) -> bool {
        let Self(measure) = self;
        is_counted(measure)
    }

    fn in_year(self, year: i16) -> Message {
        if self.are_counts() { say!(abundance_in, year) } else { say!(surplus_stock_in, year) }
    }

    fn text(self, amount: f64) -> Message {
        if self.are_counts() { whole(amount) } else { significant(amount) }
    }

    fn catch(self, amount: f64) -> Message {
        if self.are_counts() { animals(amount) } else { significant(amount) }
    }

    fn ends(self, band: Band) -> Message {
        Message::joined([self.text(band.low), self.text(band.high)], "–")
    }

    /// Rounded down.
    fn limit(self, limit: Option<CatchLimit>) -> Message {
        match limit.map(|limit| limit.catch) {
            None => "—".into(),
            Some(catch) if self.are_counts() || catch >= 100.0 => whole(catch.floor()),
            Some(catch) => significant(three_digits_down(catch)),
        }
    }
}

pub fn advice(findings: &Findings, measure: Option<Measure>, notes: &Notes) -> Page {
    let amounts = Amounts(measure);
    let mut page = Page::default();
    match &findings.parts[..] {
        [only] if only.limits.survey_pbr.is_none() => {
            page.heading(say!(advice));
            page.headline(headline(only, findings, amounts));
            page.point_to_warnings(notes);
        }
        _ => page.heading(say!(surplus_model_advice)),
    }
    limits(&mut page, findings, amounts);
    intervals(&mut page, findings, amounts);
    reference_points(&mut page, findings, amounts);
    projections(&mut page, findings, amounts);
    page
}

fn headline(
    Part { now, limits, .. }: &Part,
    findings: &Findings,
    amounts: Amounts,
) -> Vec<[Message; 3]> {
    let interval = |band| say!(interval_of, ends = amounts.ends(band));
    let mut figures =
        vec![[amounts.in_year(findings.year), amounts.text(now.median), interval(*now)]];
    if let Some(msy) = limits.msy.filter(|_| !amounts.are_counts()) {
        let status = msy.stock_over_b_msy;
        figures.push([say!(surplus_over_b_msy), significant(status.median), interval(status)]);
        figures.push([
            say!(surplus_msy),
            amounts.text(msy.removals.median),
            interval(msy.removals),
        ]);
    }
    if let Some((pbr, landed)) = limits.pbr.zip(limits.landed_pbr) {
        let detail = say!(surplus_landed_after_losses, landed = animals(landed.animals));
        figures.push([say!(pbr), animals(pbr.animals), detail]);
    }
    if limits.is_surveyed {
        figures.push([
            say!(surplus_landed_at_risk, risk = percent(findings.risk)),
            amounts.limit(limits.at_risk),
            say!(surplus_of_decline, years = findings.years_ahead),
        ]);
    }
    figures
}

fn limits(page: &mut Page, findings: &Findings, amounts: Amounts) {
    let headings = [
        say!(surplus_stock),
        amounts.in_year(findings.year),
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
            amounts.text(now.median),
            (amounts.are_counts() || limits.pbr.is_some()).then(|| amounts.text(now.n_min)),
            limits.recovery_factor.map(short),
            limits.pbr.map(|pbr| animals(pbr.animals)),
            limits.survey_pbr.map(animals),
            limits.landed_pbr.map(|pbr| animals(pbr.animals)),
            limits.is_surveyed.then(|| amounts.limit(limits.at_risk))
        ]
    };
    page.table(headings, findings.parts.iter().map(row));
    let risk = say!(surplus_risk_explained, years = findings.years_ahead);
    let has_n_min =
        amounts.are_counts() || findings.parts.iter().any(|own| own.limits.pbr.is_some());
    page.text(if has_n_min { say!(surplus_limits_explained, risk) } else { risk });
}

fn intervals(page: &mut Page, findings: &Findings, amounts: Amounts) {
    let headings = [
        say!(surplus_stock),
        amounts.in_year(findings.year),
        say!(surplus_model_pbr),
        say!(surplus_landed_pbr),
        say!(surplus_catch_at_risk, risk = percent(findings.risk)),
    ];
    let ends = |(low, high)| Message::joined([amounts.catch(low), amounts.catch(high)], "–");
    let row = |part @ Part { now, limits, .. }: &Part| {
        texts![
            name(part),
            amounts.ends(*now),
            limits.pbr.map(|pbr| ends(pbr.interval)),
            limits.landed_pbr.map(|pbr| ends(pbr.interval)),
            limits.at_risk.map(|limit| ends((limit.low, limit.high)))
        ]
    };
    page.subheading(say!(surplus_intervals));
    page.table(headings, findings.parts.iter().map(row));
    page.text(say!(limits_interval));
}

fn reference_points(page: &mut Page, findings: &Findings, amounts: Amounts) {
    let Findings { year, ref parts, .. } = *findings;
    let mut rows = Vec::new();
    for part in parts {
        let Some(msy) = part.limits.msy else { continue };
        let levels = [
            (say!(surplus_msy), msy.removals),
            (say!(surplus_b_msy), msy.stock),
            (say!(surplus_f_msy), msy.rate),
            (say!(surplus_over_b_msy_in, year), msy.stock_over_b_msy),
            (say!(surplus_catch_at_f_msy), msy.catch_at_f_msy),
        ];
        rows.extend(levels.map(|(level, band)| {
            let ends = Message::joined([significant(band.low), significant(band.high)], "–");
            texts![(parts.len() > 1).then(|| name(part)), level, significant(band.median), ends]
        }));
    }
    if !rows.is_empty() {
        page.subheading(say!(surplus_reference_points));
        page.table([say!(region), say!(level), say!(median), say!(interval)], rows);
        page.text(say!(surplus_msy_explained, unit = amounts.axis()));
    }
}

fn projections(page: &mut Page, findings: &Findings, amounts: Amounts) {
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
        say!(surplus_chance_above_b_msy),
    ];
    let row = |(part, scenario): (&Part, &Scenario)| {
        let last = scenario.projection.last();
        let [p_short, mean_catch] = taken_texts(scenario.taken, any_short);
        texts![
            (parts.len() > 1).then(|| name(part)),
            amounts.catch(scenario.catch),
            percent(scenario.projection.p_decline),
            amounts.text(last.median),
            amounts.ends(last),
            p_short,
            mean_catch,
            scenario.p_above_b_msy.map(percent)
        ]
    };
    page.heading(say!(projections));
    page.table(headings, scenarios().map(row));

    let curves = parts.iter().filter_map(|part| risk_curve(part, risk));
    page.figure("risk", Figure::chart(say!(surplus_risk_caption, years = years_ahead), curves));
    let futures = scenarios().map(|(part, scenario)| {
        Panel::yearly(amounts.axis())
            .titled(say!(surplus_scenario, name = name(part), catch = amounts.text(scenario.catch)))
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

pub fn trajectories(model: &SurplusProduction, measure: Option<Measure>, fit: &Fit) -> Page {
    let amounts = Amounts(measure);
    let mut panels = Vec::new();
    for population in model.populations() {
        let fitted =
            spans(fit, population.years(), |year| population.label("n", Some(year)).to_string());
        let panel = Panel::yearly(amounts.axis()).titled(population.name()).ribbon(&fitted);
        let surveys = population.surveys();
        panels.push(if surveys.is_empty() { panel } else { with_surveys(panel, surveys) });
    }
    if panels.len() > 1 {
        let sum = spans(fit, model.years(), |year| format!("n[{year}]"));
        panels.push(Panel::yearly(amounts.axis()).titled(say!(surplus_sum)).ribbon(&sum));
    }
    let mut page = Page::default();
    page.heading(if amounts.are_counts() { say!(surplus_fitted) } else { say!(fitted_stock) });
    let is_surveyed = model.populations().iter().any(|own| !own.surveys().is_empty());
    let caption =
        if is_surveyed { say!(surplus_trajectory_caption) } else { say!(surplus_stock_caption) };
    page.figure("trajectory", Figure::chart(caption, panels));
    page
}
