//! What the report of every model has, after its advice.

mod laplace;
mod residuals;
mod sampled;
mod tables;

use littoral_messages::{Result, say};
use littoral_models::{Fitted, Stock, Verdict};
use littoral_page::Page;
use littoral_tables::Sheet;

pub use laplace::restarts;

/// A failed fit says so before anything else.
pub fn verdict(fit: &Fitted, page: &mut Page) {
    if fit.verdict() == Verdict::Failed {
        page.alert(say!(do_not_use, diagnosis = fit.diagnosis()));
    }
}

/// Its parameters and derived quantities.
pub fn summary(fit: &Fitted) -> Sheet {
    match fit {
        Fitted::Sampled(fit) => tables::posterior(fit),
        Fitted::Laplace(fit) => tables::optimum(fit),
        _ => Sheet::of(""),
    }
}

/// Its parameters and its checks, with their tables.
pub fn checks(fit: &Fitted, stock: &dyn Stock) -> Result<Page> {
    let mut page = Page::default();
    match fit {
        Fitted::Sampled(own) => {
            tables::attach_sampled(own, &mut page)?;
            sampled::parameters(own, &mut page);
            sampled::mixing(own, &mut page);
            sampled::predictions(own, stock, &mut page);
        }
        Fitted::Laplace(own) => {
            tables::attach_laplace(own, stock.engine().signature(fit)?, &mut page);
            laplace::checks(own, stock, &mut page);
        }
        _ => {}
    }
    Ok(page)
}
