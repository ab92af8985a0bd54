//! The tables of a survey project.

use littoral_messages::Result;
use littoral_models::{Assessment, Limit};
use littoral_page::Page;
use littoral_surveys::method::regions;
use littoral_surveys::{Estimate, Source, Uncertainty};
use littoral_tables::{Cell, Sheet, cells};

use super::abundance::basis;
use crate::trend;

const ESTIMATE: &str =
    "count:1 n:1 unsurveyed_km:1 n_corrected:1 cv:4 low:1 high:1 n_min:1 recovery_factor:2 pbr:1";

fn estimate_cells(estimate: &Estimate, limit: Limit) -> Vec<Cell> {
    let tally = estimate.tally.as_ref();
    let (low, high) = estimate.interval();
    let unsurveyed_km = tally.filter(|own| own.accessible_km > 0.0).map(|own| own.unsurveyed_km());
    let seen = cells![tally.map(|own| own.count), tally.map(|own| own.n), unsurveyed_km];
    let corrected = cells![estimate.abundance, estimate.cv(), low, high];
    [seen, corrected, cells![limit.n_min, limit.recovery_factor, limit.pbr]].concat()
}

fn with_errors<'a>(sheet: Sheet, estimates: impl IntoIterator<Item = &'a Estimate>) -> Sheet {
    sheet.with_shared_errors(&estimates.into_iter().map(Estimate::shared_cvs).collect::<Vec<_>>())
}

/// Attaches every table that does not belong to one survey method.
pub fn attach(assessment: &Assessment, page: &mut Page) -> Result<()> {
    page.attach("abundance", abundance(assessment)?);
    page.attach("series", series(assessment));
    page.attach("pbr", advice(assessment));
    page.attach("error-budget", error_budget(assessment.estimates()));
    if let Some(trends) = &assessment.trends {
        page.attach("trend-error-budget", error_budget([&assessment.advice.stock.estimate]));
        trend::attach(trends, "trend", page);
    }
    if let Some(trends) = &assessment.subregion_trends {
        trend::attach(trends, "subregion-trend", page);
    }
    if !assessment.variants.is_empty() {
        page.attach("sensitivity", sensitivity(assessment));
    }
    if assessment.results.iter().any(|survey| !survey.subregions.is_empty()) {
        page.attach("subregions", subregions(assessment)?);
    }
    Ok(())
}

/// With `weight` and the shared errors, it carries all that a trend or a model needs.
pub fn abundance(assessment: &Assessment) -> Result<Sheet> {
    // Under partial uncertainty, a trend of this table stays unweighted.
    let weighted = assessment.uncertainty == Uncertainty::Full;
    let mut sheet =
        Sheet::of(&format!("year region {ESTIMATE} {}", if weighted { "weight:3" } else { "" }));
    for own in assessment.estimates() {
        let mut row = cells![own.year, &own.name];
        row.extend(estimate_cells(own, assessment.rules.limit(&own.name, own)?));
        row.extend(weighted.then(|| Cell::from(own.trend_weight())));
        sheet.push(row);
    }
    Ok(with_errors(sheet, assessment.estimates()))
}

/// The same by subregion.
pub fn subregions(assessment: &Assessment) -> Result<Sheet> {
    let columns =
        format!("year region subregion {ESTIMATE} density_per_km:2 covered_share:3 basis");
    let mut sheet = Sheet::of(&columns);
    let mut estimates = Vec::new();
    for survey in &assessment.results {
        let parts = survey.subregions.iter();
        let parts = parts.map(|part| (&part.effort.region, &part.estimate, Some(part.basis)));
        // Regions that were given ready-made have no subregions to stand for them.
        let whole = survey.regions.iter().filter(|_| survey.subregions.is_empty());
        let whole = whole.chain([&survey.total]).map(|own| (&own.name, own, None));
        for (region, own, from) in parts.chain(whole) {
            estimates.push(own);
            let mut row = cells![own.year, region, from.map(|_| &own.name)];
            row.extend(estimate_cells(own, assessment.rules.limit(region, own)?));
            let from = from.map(|from| basis(from).to_string());
            row.extend(cells![own.density_per_km(), own.covered_share(), from]);
            sheet.push(row);
        }
    }
    Ok(with_errors(sheet, estimates))
}

fn error_budget<'a>(estimates: impl IntoIterator<Item = &'a Estimate>) -> Sheet {
    let mut sheet = Sheet::of("year region source share_of_variance:3 cv:4 shared");
    for own in estimates {
        for (source, share) in own.budget() {
            let is_shared = matches!(source, Source::Shared(_)).to_string();
            let cv = own.cv() * share.sqrt();
            sheet.push(cells![own.year, &own.name, source.to_string(), share, cv, is_shared]);
        }
    }
    sheet
}

fn advice(assessment: &Assessment) -> Sheet {
    let columns = "region year abundance:1 cv:4 n_min:1 status recovery_factor:2 pbr:1 \
        proportional_pbr:1 low:1 high:1 first_year last_year";
    let rows = || assessment.advice.regions.iter().chain([&assessment.advice.stock]);
    let sheet = Sheet::of(columns).with_rows(rows().map(|row| {
        let own = &row.estimate;
        let (low, high) = row.interval;
        let stock = cells![&own.name, own.year, own.abundance, own.cv(), row.limit.n_min];
        let rule = cells![row.status.clone(), row.limit.recovery_factor, row.limit.pbr];
        let rest = cells![row.proportional_pbr, low, high, row.surveyed.first, row.surveyed.last];
        [stock, rule, rest].concat()
    }));
    with_errors(sheet, rows().map(|row| &row.estimate))
}

/// What `trend` reads.
fn series(assessment: &Assessment) -> Sheet {
    let rows = regions(&assessment.results);
    let rows =
        rows.map(|own| cells![&own.name, own.year, own.abundance, own.cv(), own.trend_weight()]);
    let sheet = Sheet::of("region year abundance:1 cv:4 weight:3").with_rows(rows);
    with_errors(sheet, regions(&assessment.results))
}

fn sensitivity(assessment: &Assessment) -> Sheet {
    let names = assessment.variants.iter().map(|own| format!(" {}:1", own.change.column));
    let mut sheet = Sheet::of(&format!("year region n_corrected:1{}", names.collect::<String>()));
    for (index, survey) in assessment.results.iter().enumerate() {
        for (place, own) in survey.regions.iter().chain([&survey.total]).enumerate() {
            let changed = assessment.variants.iter().map(|variant| &variant.results[index]);
            let changed = changed.map(|other| other.regions.get(place).unwrap_or(&other.total));
            let mut row = cells![own.year, &own.name, own.abundance];
            row.extend(changed.map(|other| Cell::from(other.abundance)));
            sheet.push(row);
        }
    }
    sheet
}
