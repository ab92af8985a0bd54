//! What each correction added to the counts.

use littoral_messages::numbers::whole;
use littoral_messages::{Message, say, texts};
use littoral_page::symbols::{BLUE, GREEN, ORANGE, SKY, Symbol};
use littoral_page::{Figure, Page, Panel, name_of};

use crate::haulout::project::surveys::Surveys;
use crate::method::regions;
use crate::{Estimate, SurveyEstimate, Tally, Unflown};

pub fn corrections(surveys: &Surveys, results: &[SurveyEstimate], page: &mut Page) {
    let latest = Estimate::latest(regions(results));
    let counted: Vec<_> = latest.iter().copied().filter(|own| own.tally.is_some()).collect();
    if counted.is_empty() {
        return;
    }
    page.heading(say!(heading_corrections));
    page.text(say!(corrections_explained));
    let sites_only = surveys.fieldwork.iter().all(|work| work.survey.by_sites);
    if surveys.fieldwork.iter().any(|work| work.survey.by_sites) {
        page.text(say!(missed_sites_explained));
    }
    match surveys.method.unflown {
        _ if sites_only => {}
        Unflown::History => page.text(say!(unflown_by_history)),
        Unflown::Density => page.text(say!(unflown_by_density)),
    }
    let unseen = if sites_only { say!(step_sites_missed) } else { say!(step_unflown) };
    let labels = [say!(step_counted), say!(step_pups), say!(step_at_sea), unseen];

    let mut panel =
        Panel::with_rows(say!(axis_animals), counted.iter().map(|own| (&own.name).into()));
    for (step, (label, colour)) in labels.iter().zip([BLUE, ORANGE, SKY, GREEN]).enumerate() {
        let bars = counted.iter().enumerate().map(|(row, estimate)| {
            let at = steps(estimate);
            [(at[step], row as f64 - 0.3), (at[step + 1], row as f64 + 0.3)]
        });
        panel = panel.boxes(Symbol::Fill(colour, 1.0), label, bars);
    }
    page.figure("corrections", Figure::chart(say!(caption_corrections), [panel]));

    let total = Estimate::sum("total", counted.iter().copied());
    let rows = counted.iter().copied().chain((counted.len() == latest.len()).then_some(&total));
    let [count, pups, at_sea, unseen] = labels;
    page.table(
        [say!(column_region), count, pups, at_sea, unseen, say!(column_abundance)],
        rows.map(|estimate| {
            let at = steps(estimate);
            let added =
                |step: usize| Message::joined(texts!["+", whole(at[step] - at[step - 1])], "");
            [name_of(&estimate.name), whole(at[1]), added(2), added(3), added(4), whole(at[4])]
        }),
    );
}

/// The running total, from nothing to the abundance.
fn steps(estimate: &Estimate) -> [f64; 5] {
    let Tally { count, with_pups, n, .. } = estimate.tally.clone().unwrap_or_default();
    [0.0, count, with_pups, n, estimate.abundance]
}
