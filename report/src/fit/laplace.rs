//! The parameters and checks of a Laplace fit.

use littoral_messages::numbers::{decimal, significant};
use littoral_messages::{say, say_each, texts};
use littoral_models::{LaplaceFit, Stock};
use littoral_page::Page;
use littoral_tables::{Sheet, cells};

use super::residuals;

pub fn checks(fit: &LaplaceFit, stock: &dyn Stock, page: &mut Page) {
    page.heading(say!(parameters));
    let estimates = fit.parameters.iter();
    let rows = estimates.map(|own| texts![&own.name, decimal(own.value, 3), significant(own.se)]);
    page.table(say_each![parameter, estimate, standard_error], rows);

    page.heading(say!(checks));
    let [nll, aic] = [fit.nll, fit.aic()].map(|own| decimal(own, 2));
    let parameters = fit.parameters.len();
    page.text(say!(likelihood, parameters, nll, aic, diagnosis = fit.message()));
    residuals::show(fit, stock, page);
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
