use littoral_messages::numbers::{decimal, percent, range, whole};
use littoral_messages::{Message, say, say_each, texts};
use littoral_models::Assessment;
use littoral_page::symbols::{BLUE, INK, Symbol};
use littoral_page::{Figure, Page, Panel, name_of};
use littoral_surveys::method::{is_whole, latest_subregions};
use littoral_surveys::{Basis, Estimate};

use crate::amounts::{amount, span};

pub(super) fn basis(basis: Basis) -> Message {
    match basis {
        Basis::Counted => say!(basis_counted),
        Basis::Neighbours => say!(basis_neighbours),
        Basis::History => say!(basis_history),
        _ => say!(basis_assigned),
    }
}

fn density(estimate: &Estimate) -> Option<Message> {
    estimate.density_per_km().map(|value| decimal(value, 2))
}

/// Each region at each survey, and each subregion at its latest.
pub fn abundance(assessment: &Assessment, page: &mut Page) {
    let measure = assessment.measure;
    page.heading(say!(abundance));
    let latest: Vec<_> = assessment.advice.regions.iter().map(|row| &row.estimate).collect();
    let rows = || (0..).map(f64::from).zip(&latest);
    let names = latest.iter().map(|own| format!("{}, {}", own.name, own.year).into());
    let ends = rows().map(|(y, own)| <[f64; 2]>::from(own.interval()).map(|end| (end, y)));
    let dots = rows().map(|(y, own)| (own.abundance, y));
    let panel = Panel::with_rows(measure.into(), names)
        .dots(Symbol::Dot(BLUE), say!(corrected_abundance), dots)
        .segments(Symbol::Line(INK, 4), say!(interval), ends);
    page.figure("abundance", Figure::chart(say!(abundance_caption), [panel]));

    let estimates = assessment.results.iter().flat_map(|survey| {
        let has_total = latest.len() > 1 && is_whole(survey, &assessment.results);
        survey.regions.iter().chain(has_total.then_some(&survey.total))
    });
    let common = |own: &Estimate| {
        let abundance = amount(own.abundance, measure);
        texts![
            name_of(&own.name),
            own.year,
            abundance,
            span(own.interval(), measure),
            decimal(own.cv(), 3)
        ]
    };
    if !assessment.has_haulouts {
        let headings = [say!(region), say!(year), measure.into(), say!(interval), say!(cv)];
        return page.table(headings, estimates.map(common));
    }
    let rows = estimates.map(|own| {
        let [name, year, abundance, interval, cv] = common(own);
        texts![name, year, abundance, interval, cv, own.covered_share().map(percent), density(own)]
    });
    let headings = say_each![region, year, abundance, interval, cv, shore_covered, animals_per_km];
    page.table(headings, rows);
    subregions(assessment, page);
}

fn subregions(assessment: &Assessment, page: &mut Page) {
    let subregions = latest_subregions(&assessment.results);
    if subregions.is_empty() {
        return;
    }
    page.subheading(say!(latest_subregions));
    let rows = subregions.iter().map(|part| {
        let own = &part.estimate;
        let on_shore = Some(&part.effort).filter(|effort| effort.shoreline_km > 0.0);
        texts![
            &own.name,
            own.year,
            on_shore.map(|effort| decimal(effort.shoreline_km, 1)),
            on_shore.map(|effort| decimal(effort.excluded_km, 1)),
            own.covered_share().map(percent),
            on_shore.map(|effort| effort.kind),
            basis(part.basis),
            whole(own.abundance),
            range(own.interval()),
            density(own),
        ]
    });
    let headings = [
        say!(subregion),
        say!(year),
        say!(shore_km),
        say!(no_fly_km),
        say!(covered),
        say!(kind),
        say!(density_from),
        say!(abundance),
        say!(interval),
        say!(animals_per_km),
    ];
    page.table(headings, rows);
}

/// The stock with one assumption changed at a time, if any is.
pub fn sensitivity(assessment: &Assessment, page: &mut Page) {
    if assessment.variants.is_empty() {
        return;
    }
    page.heading(say!(sensitivity));
    page.text(say!(sensitivity_meaning));
    let own = assessment.latest_total(None);
    let rows = assessment.variants.iter().map(|variant| {
        let changed = assessment.latest_total(Some(variant));
        let change = texts![(changed > own).then_some("+"), percent(changed / own - 1.0)];
        texts![&variant.change.assumption, whole(changed), Message::joined(change, "")]
    });
    let first = texts![say!(as_assessed), whole(own), ""];
    page.table(say_each![assumption, abundance, change], [first].into_iter().chain(rows));
}
