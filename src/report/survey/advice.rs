use littoral_messages::Notes;

use super::name_of;
use crate::project::Assessment;
use crate::project::file::Uncertainty;
use crate::report::numbers::{animals, decimal, range, short, whole};
use crate::report::page::Page;
use crate::report::provenance::point_to_warnings;

pub fn section(page: &mut Page, assessment: &Assessment, notes: &Notes) {
    let (advice, stock) = (&assessment.advice, &assessment.advice.stock);
    page.heading("Advice");
    page.headline(vec![
        [
            "Stock-wide PBR".into(),
            animals(stock.limit.pbr),
            format!("animals a year, at recovery factor {}", short(stock.limit.recovery_factor)),
        ],
        [
            "Sum of regional PBRs".into(),
            animals(advice.regional_sum()),
            "each with its own recovery factor".into(),
        ],
        [
            if assessment.trends.is_some() {
                format!("Abundance in {}, from the trend", stock.estimate.year)
            } else {
                format!("Abundance in {}", stock.surveyed)
            },
            whole(stock.estimate.abundance),
            format!("95% interval {}", range(stock.interval)),
        ],
    ]);
    if advice.regional_sum() > stock.limit.pbr * (1.0 + 1e-9) {
        page.alert("The regional PBRs add up to more than the stock-wide PBR. They cannot all be taken in full.");
    }
    if assessment.project.file.uncertainty == Uncertainty::Partial {
        page.alert("Uncertainty is partial, so intervals are too narrow and PBRs too high. They leave out the errors of unflown shore, of rebuilt coverage and of tagging few animals, and in a trend the errors that surveys share and the doubt about its scatter and smoothness.");
    }
    point_to_warnings(page, notes);
    page.text(format!(
        "Potential biological removal (PBR) is the most animals that may be removed in a year by all human causes: \
         half the largest growth rate ({}), times the recovery factor, times the minimum population. That minimum is \
         the 20th percentile of the abundance. Each region's comes from its own latest survey, and the stock's from {}. The last column \
         instead splits the stock-wide PBR in proportion to abundance.",
        short(assessment.project.file.pbr.r_max), if assessment.trends.is_some() { "the sum of their trends" } else { "the sum of those surveys" }
    ));
    let rows = advice.regions.iter().chain([stock]).map(|row| {
        [
            name_of(&row.estimate),
            if assessment.trends.is_some() {
                row.estimate.year.to_string()
            } else {
                row.surveyed.to_string()
            },
            whole(row.estimate.abundance),
            decimal(row.estimate.cv(), 3),
            whole(row.limit.n_min),
            row.status.clone().unwrap_or_default(),
            short(row.limit.recovery_factor),
            animals(row.limit.pbr),
            animals(row.proportional_pbr),
        ]
    });
    page.table(
        [
            "Region",
            "Year",
            "Abundance",
            "CV",
            "Minimum population",
            "Status",
            "Recovery factor",
            "PBR",
            "Proportional split",
        ],
        rows,
    );
    if assessment.trends.is_some() && stock.surveyed.first < stock.surveyed.last {
        page.text(format!("The regions were last surveyed in {}.", stock.surveyed));
    }
}
