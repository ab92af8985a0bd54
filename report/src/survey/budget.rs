use littoral_messages::numbers::{decimal, percent};
use littoral_messages::{Message, say, say_each};
use littoral_models::Assessment;
use littoral_page::symbols::{BLUE, Colour, GREEN, INK, ORANGE, PALE, SKY, Symbol, VERMILION};
use littoral_page::{Figure, Page, Panel, name_of};
use littoral_surveys::{COVERAGE_BIAS, Source};

const PURPLE: Colour = Colour(204, 121, 167);
const YELLOW: Colour = Colour(240, 228, 66);
const COLOURS: [Colour; 9] = [BLUE, ORANGE, GREEN, SKY, VERMILION, PURPLE, YELLOW, INK, PALE];

fn label(source: &Source) -> Message {
    match source {
        Source::Shared(name) if name != COVERAGE_BIAS => say!(shared_by_surveys, name),
        _ => source.into(),
    }
}

fn remedy(source: &Source) -> Message {
    match source {
        Source::Behaviour => say!(fly_again),
        Source::UnflownShore => say!(fly_more_shore),
        Source::MissedSites => say!(visit_missed_sites),
        Source::UnflownSubregions => say!(survey_every_subregion),
        Source::Coverage => say!(record_tracks),
        Source::Shared(name) if name == COVERAGE_BIAS => say!(record_tracks),
        Source::Proportion => say!(tag_more),
        Source::Shared(_) => say!(better_correction),
        Source::Trend => say!(survey_more_often),
        _ => say!(more_precise_survey),
    }
}

/// Which source makes each region's CV, and so what would narrow it.
pub fn budget(assessment: &Assessment, page: &mut Page) {
    let advice = &assessment.advice;
    let has_own_stock = advice.regions.len() > 1 || assessment.trends.is_some();
    let rows = advice.regions.iter().chain(has_own_stock.then_some(&advice.stock));
    let budgets: Vec<_> = rows.map(|row| (&row.estimate, row.estimate.budget())).collect();
    let parts = budgets.iter().flat_map(|(_, parts)| parts);
    let sources: std::collections::BTreeSet<_> = parts.map(|(source, _)| source).collect();

    page.heading(say!(error_budget));
    let mut panel = Panel::with_rows(say!(cv), budgets.iter().map(|(own, _)| name_of(&own.name)));
    let mut drawn_to = vec![0.0; budgets.len()];
    for (source, colour) in sources.into_iter().zip(COLOURS.into_iter().cycle()) {
        let mut bars = Vec::new();
        for (row, (estimate, parts)) in budgets.iter().enumerate() {
            if let Some((_, share)) = parts.iter().find(|(own, _)| own == source) {
                let from = drawn_to[row];
                drawn_to[row] += share * estimate.cv();
                bars.push([(from, row as f64 - 0.3), (drawn_to[row], row as f64 + 0.3)]);
            }
        }
        panel = panel.boxes(Symbol::Fill(colour, 1.0), label(source), bars);
    }
    page.figure("error-budget", Figure::chart(say!(budget_caption), [panel]));
    let rows = budgets.iter().filter_map(|(estimate, parts)| {
        let (source, share) = parts.first()?;
        let cv = decimal(estimate.cv(), 3);
        let without = decimal(estimate.cv() * (1.0 - share).max(0.0).sqrt(), 3);
        Some([name_of(&estimate.name), cv, label(source), percent(*share), without, remedy(source)])
    });
    let headings =
        say_each![region, cv, largest_source, share_of_variance, cv_without, what_would_narrow];
    page.table(headings, rows);
    page.text(say!(errors_left_out));
}
