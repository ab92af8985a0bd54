//! Which source makes each region's CV, and so what would narrow it.

use littoral_messages::Result;
use littoral_surveys::{COVERAGE_BIAS, Estimate, Source};

use super::name_of;
use crate::project::Assessment;
use crate::report::chart::{Panel, chart};
use crate::report::language::say;
use crate::report::numbers::{decimal, percent};
use crate::report::page::Page;
use crate::report::svg::{BLUE, Colour, GREEN, INK, ORANGE, PALE, SKY, Symbol, VERMILION};

const PURPLE: Colour = Colour(204, 121, 167);
const YELLOW: Colour = Colour(240, 228, 66);
const COLOURS: [Colour; 9] = [BLUE, ORANGE, GREEN, SKY, VERMILION, PURPLE, YELLOW, INK, PALE];

fn label(source: &Source) -> String {
    match source {
        Source::Shared(name) if name != COVERAGE_BIAS => format!("Shared by surveys: {name}"),
        _ => source.to_string(),
    }
}

fn remedy(source: &Source) -> &'static str {
    match source {
        Source::Behaviour => "Fly it more than once",
        Source::UnflownShore => "Fly more of the shore",
        Source::MissedSites => "Visit the sites that were missed",
        Source::UnflownSubregions => "Survey every subregion",
        Source::Coverage => "Record GPS tracks",
        Source::Shared(name) if name == COVERAGE_BIAS => "Record GPS tracks",
        Source::Proportion => "Tag more animals",
        Source::Shared(_) => "A better correction, not more flying",
        Source::Trend => "Survey more often",
        _ => "A more precise survey",
    }
}

pub fn section(page: &mut Page, assessment: &Assessment) -> Result<()> {
    let advice = &assessment.advice;
    let has_own_stock = advice.regions.len() > 1 || assessment.trends.is_some();
    let rows = advice.regions.iter().chain(has_own_stock.then_some(&advice.stock));
    let budgets: Vec<(&Estimate, _)> =
        rows.map(|row| (&row.estimate, row.estimate.budget())).collect();
    let mut sources: Vec<_> =
        budgets.iter().flat_map(|(_, parts)| parts).map(|part| &part.0).collect();
    sources.sort();
    sources.dedup();

    page.heading("Error budget");
    let names = budgets
        .iter()
        .map(|(own, _)| if own.name == "total" { say(&name_of(own)) } else { own.name.clone() });
    let mut panel = Panel::with_rows("CV", names);
    let mut drawn_to = vec![0.0; budgets.len()];
    for (source, colour) in sources.iter().zip(COLOURS.into_iter().cycle()) {
        let mut bars = Vec::new();
        for (row, (estimate, parts)) in budgets.iter().enumerate() {
            if let Some((_, share)) = parts.iter().find(|part| part.0 == **source) {
                let from = drawn_to[row];
                drawn_to[row] += share * estimate.cv();
                bars.push([(from, row as f64 - 0.3), (drawn_to[row], row as f64 + 0.3)]);
            }
        }
        panel = panel.boxes(Symbol::Fill(colour, 1.0), &label(source), bars);
    }
    page.figure(
        "error-budget",
        chart(
            "Each bar is the CV behind a PBR, divided by each source's share of the variance.",
            &[panel],
        )?,
    );
    page.table(
        [
            "Region",
            "CV",
            "Largest source",
            "Share of variance",
            "CV without it",
            "What would narrow it",
        ],
        budgets.iter().filter_map(|(estimate, parts)| {
            let (source, share) = parts.first()?;
            let without = estimate.cv() * (1.0 - share).max(0.0).sqrt();
            Some([
                name_of(estimate),
                decimal(estimate.cv(), 3),
                label(source),
                percent(*share),
                decimal(without, 3),
                remedy(source).into(),
            ])
        }),
    );
    page.text("No interval holds an error for the pup correction or for counting, nor any bias from a wrong assumption.");
    Ok(())
}
