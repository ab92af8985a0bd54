use littoral_messages::numbers::{decimal, short};
use littoral_messages::{Notes, say, texts};
use littoral_models::Assessment;
use littoral_page::{Page, name_of};
use littoral_surveys::Uncertainty;
use littoral_surveys::method::Measure;

use crate::amounts::{amount, removal, span};

/// The limits, and whatever should make a reader doubt them.
pub fn advice(assessment: &Assessment, notes: &Notes, page: &mut Page) {
    let advice = &assessment.advice;
    let stock = &advice.stock;
    let has_trend = assessment.trends.is_some();
    let measure = assessment.measure;
    page.heading(say!(advice));
    if let Some(reason) = assessment.why_no_limit() {
        page.alert(say!(not_a_limit, reason));
    }
    let abundance = match has_trend {
        true => say!(abundance_from_trend, year = stock.estimate.year),
        false => say!(abundance_in, years = stock.surveyed),
    };
    let factor = short(stock.limit.recovery_factor);
    let interval = say!(interval_of, ends = span(stock.interval, measure));
    let unit = match measure {
        Measure::Animals => say!(at_recovery_factor, factor),
        Measure::Pups => say!(pups_at_recovery_factor, factor),
        Measure::Tonnes => say!(tonnes_at_recovery_factor, factor),
        _ => say!(index_at_recovery_factor, factor),
    };
    page.headline([
        [say!(stock_pbr), removal(stock.limit.pbr, measure), unit],
        [say!(regional_sum), removal(advice.regional_sum(), measure), say!(own_factors)],
        [abundance, amount(stock.estimate.abundance, measure), interval],
    ]);
    if advice.is_overallocated() {
        page.alert(say!(overallocated));
    }
    match assessment.uncertainty {
        Uncertainty::Partial if assessment.has_haulouts => page.alert(say!(uncertainty_is_partial)),
        Uncertainty::Partial if has_trend => page.alert(say!(trend_is_partial)),
        _ => {}
    }
    page.point_to_warnings(notes);
    let basis = if has_trend { say!(sum_of_trends) } else { say!(sum_of_surveys) };
    page.text(say!(pbr_meaning, r_max = short(assessment.rules.stock.r_max), basis));
    if measure == Measure::Tonnes {
        page.text(say!(amounts_are_tonnes));
    }
    let rows = advice.regions.iter().chain([stock]).map(|row| {
        texts![
            name_of(&row.estimate.name),
            if has_trend { row.estimate.year.to_string() } else { row.surveyed.to_string() },
            amount(row.estimate.abundance, measure),
            decimal(row.estimate.cv(), 3),
            amount(row.limit.n_min, measure),
            &row.status,
            short(row.limit.recovery_factor),
            removal(row.limit.pbr, measure),
            removal(row.proportional_pbr, measure),
        ]
    });
    let headings = [
        say!(region),
        say!(year),
        say!(abundance),
        say!(cv),
        say!(minimum_population),
        say!(status),
        say!(recovery_factor),
        say!(pbr),
        say!(proportional_split),
    ];
    page.table(headings, rows);
    if has_trend && stock.surveyed.first < stock.surveyed.last {
        page.text(say!(last_surveyed, years = stock.surveyed));
    }
}
