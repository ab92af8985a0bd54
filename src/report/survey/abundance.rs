//! Regional abundance, and what each correction added to it.

use littoral_messages::Result;
use littoral_surveys::{Estimate, Tally};

use super::name_of;
use crate::project::sensitivity::Change;
use crate::project::{Assessment, regions};
use crate::report::chart::{Panel, chart};
use crate::report::numbers::{decimal, percent, range, whole};
use crate::report::page::Page;
use crate::report::svg::{BLUE, GREEN, INK, ORANGE, SKY, Symbol};
use crate::sheets;

pub fn section(page: &mut Page, assessment: &Assessment) -> Result<()> {
    page.heading("Abundance");
    let latest: Vec<_> = assessment.advice.regions.iter().map(|row| &row.estimate).collect();
    let rows = || latest.iter().enumerate().map(|(row, estimate)| (row as f64, estimate));
    let panel =
        Panel::with_rows("Animals", latest.iter().map(|e| format!("{}, {}", e.name, e.year)))
            .dots(Symbol::Dot(BLUE), "Corrected abundance", rows().map(|(y, e)| (e.abundance, y)))
            .segments(
                Symbol::Line(INK, 4),
                "95% interval",
                rows().map(|(y, e)| [(e.interval().0, y), (e.interval().1, y)]),
            );
    page.figure(
        "abundance",
        chart("Abundance in each region at its latest survey, with 95% intervals.", &[panel])?,
    );

    let density =
        |e: &Estimate| e.density_per_km().map(|value| decimal(value, 2)).unwrap_or_default();
    let share = |e: &Estimate| e.covered_share().map(percent).unwrap_or_default();
    let estimates = assessment.results.iter().flat_map(|survey| {
        survey
            .regions
            .iter()
            .chain((latest.len() > 1 && assessment.is_whole(survey)).then_some(&survey.total))
    });
    page.table(
        ["Region", "Year", "Abundance", "95% interval", "CV", "Shore covered", "Animals per km"],
        estimates.map(|e| {
            [
                name_of(e),
                e.year.to_string(),
                whole(e.abundance),
                range(e.interval()),
                decimal(e.cv(), 3),
                share(e),
                density(e),
            ]
        }),
    );
    let subregions = assessment.latest_subregions();
    if !subregions.is_empty() {
        page.subheading("Subregions at their latest survey");
        page.table(
            [
                "Subregion",
                "Year",
                "Shore (km)",
                "No-fly (km)",
                "Covered",
                "Kind",
                "Density from",
                "Abundance",
                "95% interval",
                "Animals per km",
            ],
            subregions.iter().map(|part| {
                let (effort, e) = (&part.effort, &part.estimate);
                let on_shore = |text| if effort.shoreline_km > 0.0 { text } else { String::new() };
                [
                    e.name.clone(),
                    e.year.to_string(),
                    on_shore(decimal(effort.shoreline_km, 1)),
                    on_shore(decimal(effort.excluded_km, 1)),
                    share(e),
                    on_shore(effort.kind.to_string()),
                    sheets::basis(part.basis).into(),
                    whole(e.abundance),
                    range(e.interval()),
                    density(e),
                ]
            }),
        );
    }
    Ok(())
}

pub fn corrections(page: &mut Page, assessment: &Assessment) -> Result<()> {
    let latest = assessment.advice.regions.iter().map(|row| &row.estimate);
    let counted: Vec<_> = latest.filter(|estimate| estimate.tally.is_some()).collect();
    if counted.is_empty() {
        return Ok(());
    }
    page.heading("Corrections");
    page.text("Each count is raised for pups not yet born, then for animals that were at sea.");
    let fieldwork = || assessment.surveys.fieldwork.iter();
    let sites_only = fieldwork().all(|work| work.survey.by_sites);
    if fieldwork().any(|work| work.survey.by_sites) {
        page.text("Where the sites are the effort, each that was missed follows its last three visits, changed as much as the sites visited have changed.");
    }
    match assessment.project.follows_history() {
        _ if sites_only => {}
        true => page.text("Each known site that was missed follows its last three visits, changed as much as the sites visited have changed. New sites are scaled up for the shore not flown."),
        false => page.text("Shore that was not flown is given the density of the rest of its subregion."),
    }
    let unseen = if sites_only { "Sites missed" } else { "Shore not flown" };
    let steps = |estimate: &Estimate| {
        let Tally { count, with_pups, n, .. } = estimate.tally.clone().unwrap_or_default();
        [0.0, count, with_pups, n, estimate.abundance]
    };
    let mut panel =
        Panel::with_rows("Animals", counted.iter().map(|estimate| estimate.name.clone()));
    let parts = [("Counted", BLUE), ("Unborn pups", ORANGE), ("At sea", SKY), (unseen, GREEN)];
    for (step, (label, colour)) in parts.into_iter().enumerate() {
        let bars = counted.iter().enumerate().map(|(row, estimate)| {
            [
                (steps(estimate)[step], row as f64 - 0.3),
                (steps(estimate)[step + 1], row as f64 + 0.3),
            ]
        });
        panel = panel.boxes(Symbol::Fill(colour, 1.0), label, bars);
    }
    page.figure(
        "corrections",
        chart(
            "From count to abundance in each region, left to right in the legend's order.",
            &[panel],
        )?,
    );

    let total = Estimate::sum("total", counted.iter().copied());
    let rows = counted
        .iter()
        .copied()
        .chain((counted.len() == assessment.advice.regions.len()).then_some(&total));
    page.table(
        ["Region", "Counted", "Unborn pups", "At sea", unseen, "Abundance"],
        rows.map(|estimate| {
            let at = steps(estimate);
            let added = |step: usize| format!("+{}", whole(at[step] - at[step - 1]));
            [name_of(estimate), whole(at[1]), added(2), added(3), added(4), whole(at[4])]
        }),
    );
    Ok(())
}

pub fn sensitivity(page: &mut Page, assessment: &Assessment) {
    if assessment.variants.is_empty() {
        return;
    }
    page.heading("Sensitivity");
    page.text("The sum of each region's latest survey, with one assumption changed at a time.");
    let total = |results| Estimate::sum("total", Estimate::latest(regions(results))).abundance;
    let own = total(&assessment.results);
    let rows = assessment.variants.iter().map(|variant| {
        let assumption = match variant.change {
            Change::Haulout(other) => {
                format!("Proportion ashore {} in every survey", decimal(other.p, 3))
            }
            Change::Density(ratio) => {
                format!("Shore not flown at {} of the density assumed", percent(ratio))
            }
            Change::Nothing => String::new(),
        };
        let changed = total(&variant.results);
        [
            assumption,
            whole(changed),
            format!("{}{}", if changed > own { "+" } else { "" }, percent(changed / own - 1.0)),
        ]
    });
    page.table(
        ["Assumption", "Abundance", "Change"],
        [["As assessed".into(), whole(own), String::new()]].into_iter().chain(rows),
    );
}
