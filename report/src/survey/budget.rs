use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::numbers::{decimal, percent};
use littoral_messages::{Message, say, say_each};
use littoral_models::Assessment;
use littoral_page::symbols::{BLUE, Colour, GREEN, INK, ORANGE, PALE, SKY, Symbol, VERMILION};
use littoral_page::{Figure, Page, Panel, name_of};
use littoral_surveys::{COVERAGE_BIAS, Estimate, Source};

const PURPLE: Colour = Colour(204, 121, 167);
const YELLOW: Colour = Colour(240, 228, 66);
const COLOURS: [Colour; 9] = [BLUE, ORANGE, GREEN, SKY, VERMILION, PURPLE, YELLOW, INK, PALE];

const BIRTH_TIMING: &str = "births";
const AVAILABILITY: &str = "availability";

/// Each survey has its own detection function, readers and birth timing, named with its years.
/// They are shown together, or a trend would have a colour for each.
fn kind(source: Source) -> Source {
    let Source::Shared(name) = &source else { return source };
    let is_dated = |own: &&str| own.starts_with(|c: char| c.is_ascii_digit());
    match name.rsplit_once(' ').filter(|(_, years)| is_dated(years)) {
        Some(("detection", _)) => Source::Detection,
        Some((BIRTH_TIMING, _)) => Source::Shared(BIRTH_TIMING.to_owned()),
        Some((stem, _)) if stem.split(' ').next() == Some("reader") => Source::Readers,
        _ => source,
    }
}

/// Each source's share of the variance, largest first.
fn shares(estimate: &Estimate, has_strata: bool) -> Vec<(Source, f64)> {
    if !has_strata {
        return estimate.budget();
    }
    let mut by_kind = BTreeMap::new();
    for (source, share) in estimate.budget() {
        *by_kind.entry(kind(source)).or_insert(0.0) += share;
    }
    let mut shares: Vec<(Source, f64)> = by_kind.into_iter().collect();
    shares.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    shares
}

fn label(source: &Source, has_strata: bool) -> Message {
    match source {
        Source::Shared(name) if has_strata && name == BIRTH_TIMING => say!(birth_timing),
        Source::Shared(name) if has_strata && name == AVAILABILITY => say!(shared_availability),
        Source::Shared(name) if name != COVERAGE_BIAS => say!(shared_by_surveys, name),
        _ => source.into(),
    }
}

fn remedy(source: &Source, has_strata: bool) -> Message {
    match source {
        Source::Behaviour => say!(fly_again),
        Source::UnflownShore => say!(fly_more_shore),
        Source::MissedSites => say!(visit_missed_sites),
        Source::UnflownSubregions => say!(survey_every_subregion),
        Source::Coverage => say!(record_tracks),
        Source::Shared(name) if name == COVERAGE_BIAS => say!(record_tracks),
        Source::Proportion => say!(tag_more),
        Source::Encounter => say!(more_transects),
        Source::Tows => say!(more_tows),
        Source::GroupSize => say!(more_groups),
        Source::Detection => say!(more_sightings),
        Source::Readers => say!(more_readings),
        Source::Shared(_) if !has_strata => say!(better_correction),
        Source::Shared(name) if name == BIRTH_TIMING => say!(more_staging),
        Source::Shared(name) if name == AVAILABILITY => say!(more_dives),
        Source::Shared(_) => say!(better_study),
        Source::Trend => say!(survey_more_often),
        _ => say!(more_precise_survey),
    }
}

/// Which source makes each region's CV, and so what would narrow it.
pub fn budget(assessment: &Assessment, page: &mut Page) {
    let Assessment { ref advice, has_strata, .. } = *assessment;
    let has_own_stock = advice.regions.len() > 1 || assessment.trends.is_some();
    let rows = advice.regions.iter().chain(has_own_stock.then_some(&advice.stock));
    let budgets: Vec<_> =
        rows.map(|row| (&row.estimate, shares(&row.estimate, has_strata))).collect();
    let parts = budgets.iter().flat_map(|(_, parts)| parts);
    let sources: BTreeSet<_> = parts.map(|(source, _)| source).collect();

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
        panel = panel.boxes(Symbol::Fill(colour, 1.0), label(source, has_strata), bars);
    }
    page.figure("error-budget", Figure::chart(say!(budget_caption), [panel]));
    let rows = budgets.iter().filter_map(|(estimate, parts)| {
        let (source, share) = parts.first()?;
        let cv = decimal(estimate.cv(), 3);
        let without = decimal(estimate.cv() * (1.0 - share).max(0.0).sqrt(), 3);
        Some([
            name_of(&estimate.name),
            cv,
            label(source, has_strata),
            percent(*share),
            without,
            remedy(source, has_strata),
        ])
    });
    let headings =
        say_each![region, cv, largest_source, share_of_variance, cv_without, what_would_narrow];
    page.table(headings, rows);
    if assessment.has_haulouts {
        page.text(say!(errors_left_out));
    }
    if has_strata {
        page.text(say!(strata_errors_left_out));
    }
}
