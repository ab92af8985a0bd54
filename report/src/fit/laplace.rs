//! The parameters and checks of a Laplace fit.

use std::collections::BTreeMap;

use littoral_messages::numbers::{decimal, significant};
use littoral_messages::{Message, say, say_each, texts};
use littoral_models::{LaplaceFit, Residual, Stock};
use littoral_page::symbols::{BLUE, ORANGE, SKY, Symbol, VERMILION};
use littoral_page::{Figure, Page, Panel};
use littoral_tables::{Sheet, cells};

pub fn checks(fit: &LaplaceFit, stock: &dyn Stock, page: &mut Page) {
    page.heading(say!(parameters));
    let estimates = fit.parameters.iter();
    let rows = estimates.map(|own| texts![&own.name, decimal(own.value, 3), significant(own.se)]);
    page.table(say_each![parameter, estimate, standard_error], rows);

    page.heading(say!(checks));
    let [nll, aic] = [fit.nll, fit.aic()].map(|own| decimal(own, 2));
    let parameters = fit.parameters.len();
    page.text(say!(likelihood, parameters, nll, aic, diagnosis = fit.message()));
    let mut sources: BTreeMap<_, (Message, Vec<_>)> = BTreeMap::new();
    for datum in &fit.residuals {
        let group = if datum.source == "series" { datum.group.as_str() } else { "" };
        let name = if group.is_empty() { &datum.source } else { group };
        let labelled = || (stock.data_label(&datum.source, group), Vec::new());
        sources.entry(name).or_insert_with(labelled).1.push(datum);
    }
    let panels = |panel: fn(&[&Residual]) -> Panel| {
        sources.values().map(move |(label, data)| panel(data).titled(label))
    };
    page.figure("fits", Figure::chart(say!(fits_caption), panels(fitted)));
    page.figure("residuals", Figure::chart(say!(residuals_caption), panels(residuals)));
}

/// The negative log likelihood that each restart reached.
pub fn restarts(found: &[Option<f64>]) -> Page {
    let mut page = Page::default();
    let numbered = || (1usize..).zip(found);
    let rows = numbered().map(|(n, nll)| [n.into(), nll.map_or("—".into(), |nll| decimal(nll, 3))]);
    page.table([say!(restart), say!(nll)], rows);
    let rows = numbered().map(|(number, nll)| cells![number, *nll]);
    page.attach("restarts", Sheet::of("restart nll:4").with_rows(rows));
    page
}

fn age_of(datum: &Residual) -> Option<f64> {
    datum.group.strip_prefix("age ")?.parse().ok()
}

/// Squares whose area is the size of the residual, or dots by year for data with no ages.
fn residuals(data: &[&Residual]) -> Panel {
    let points =
        || data.iter().filter_map(|own| Some((f64::from(own.year), age_of(own), own.fitted?.1)));
    if data.iter().all(|datum| age_of(datum).is_none()) {
        let dots = points().map(|(year, _, residual)| (year, residual));
        return Panel::yearly(say!(residual)).dots(Symbol::Dot(ORANGE), "", dots);
    }
    let squares = |sign: f64| {
        points().filter(move |(.., residual)| residual * sign > 0.0).map(|(year, age, residual)| {
            let shifts = [-1.0, 1.0].map(|side| side * 0.28 * residual.abs().sqrt());
            shifts.map(|shift| (year + shift, age.unwrap_or(0.0) + shift))
        })
    };
    Panel::yearly(say!(age))
        .close_up()
        .boxes(Symbol::Fill(BLUE, 0.8), say!(above_fit), squares(1.0))
        .boxes(Symbol::Fill(VERMILION, 0.8), say!(below_fit), squares(-1.0))
}

fn fitted(data: &[&Residual]) -> Panel {
    let pairs = || data.iter().filter_map(|datum| Some((datum, datum.fitted?.0)));
    if data.iter().any(|datum| !datum.group.is_empty() && datum.group != data[0].group) {
        // Logits may be negative, and are on a log scale already.
        let are_logits = data.iter().any(|datum| datum.observed[0] < 0.0);
        let scale = |value: f64| if are_logits { value } else { value.ln() };
        let points = || pairs().map(|(datum, fitted)| (scale(fitted), scale(datum.observed[0])));
        let low = points().map(|(x, _)| x).fold(f64::MAX, f64::min);
        let high = points().map(|(x, _)| x).fold(f64::MIN, f64::max);
        return Panel::new(say!(fitted_log), say!(observed))
            .close_up()
            .dots(Symbol::Dot(ORANGE), say!(observed), points())
            .line(Symbol::Line(BLUE, 6), say!(fitted), [(low, low), (high, high)]);
    }
    let (bounded, exact): (Vec<&Residual>, Vec<_>) =
        data.iter().partition(|own| own.observed.len() > 1);
    let bounds = bounded.iter().map(|own| (own.year, [own.observed[0], 0.0, own.observed[1]]));
    let line = pairs().map(|(datum, fitted)| (f64::from(datum.year), fitted));
    let dots = exact.iter().map(|datum| (f64::from(datum.year), datum.observed[0]));
    Panel::yearly("")
        .whiskers(Symbol::Line(SKY, 10), say!(bounds), &bounds.collect())
        .line(Symbol::Line(BLUE, 6), say!(fitted), line)
        .dots(Symbol::Dot(ORANGE), say!(observed), dots)
}
