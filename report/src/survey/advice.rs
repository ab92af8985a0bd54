use littoral_messages::numbers::{animals, decimal, range, short, whole};
use littoral_messages::{Notes, say, texts};
use littoral_models::Assessment;
use littoral_page::{Page, name_of};
use littoral_surveys::Uncertainty;

/// The limits, and whatever should make a reader doubt them.
pub fn advice(assessment: &Assessment, notes: &Notes, page: &mut Page) {
    let advice = &assessment.advice;
    let stock = &advice.stock;
    let has_trend = assessment.trends.is_some();
    page.heading(say!(advice));
    let abundance = match has_trend {
        true => say!(abundance_from_trend, year = stock.estimate.year),
        false => say!(abundance_in, years = stock.surveyed),
    };
    let factor = short(stock.limit.recovery_factor);
    let interval = say!(interval_of, ends = range(stock.interval));
    page.headline([
        [say!(stock_pbr), animals(stock.limit.pbr), say!(at_recovery_factor, factor)],
        [say!(regional_sum), animals(advice.regional_sum()), say!(own_factors)],
        [abundance, whole(stock.estimate.abundance), interval],
    ]);
    if advice.is_overallocated() {
        page.alert(say!(overallocated));
    }
    if assessment.uncertainty == Uncertainty::Partial {
        page.alert(say!(uncertainty_is_partial));
    }
    page.point_to_warnings(notes);
    let basis = if has_trend { say!(sum_of_trends) } else { say!(sum_of_surveys) };
    page.text(say!(pbr_meaning, r_max = short(assessment.rules.stock.r_max), basis));
    let rows = advice.regions.iter().chain([stock]).map(|row| {
        texts![
            name_of(&row.estimate.name),
            if has_trend { row.estimate.year.to_string() } else { row.surveyed.to_string() },
            whole(row.estimate.abundance),
            decimal(row.estimate.cv(), 3),
            whole(row.limit.n_min),
            &row.status,
            short(row.limit.recovery_factor),
            animals(row.limit.pbr),
            animals(row.proportional_pbr),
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
