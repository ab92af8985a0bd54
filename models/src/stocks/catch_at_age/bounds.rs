//! Errors that the fit shows to be misjudged, and parameters that ran to a bound.

use std::collections::BTreeMap;

use littoral_messages::numbers::fixed;
use littoral_messages::{Message, Notes, list, say, warn};

use super::model::CatchAtAge;
use super::parameters::{LEAST_SD, LOG_ALPHA, LOG_BETA, LOG_SD};
use super::report::data_label;
use super::samples::TOTAL;
use crate::LaplaceFit;

/// Residuals with this many times their stated spread are beyond chance and rounding.
const TOO_SCATTERED: f64 = 1.3;

impl CatchAtAge {
    /// An error that is estimated as nothing is in no interval.
    pub(super) fn warn_of_bounds(&self, fit: &LaplaceFit, notes: &mut Notes) {
        // Its penalty holds it within a few times the least, where the data alone would not.
        let at_wall = fit.parameters.iter().filter(|own| {
            own.name.starts_with(LOG_SD.name()) && own.value < (4.0 * LEAST_SD).ln() && own.se > 0.5
        });
        let names = list(at_wall.map(|own| &own.name));
        if self.has_walls && !names.is_empty() {
            warn!(notes, cohorts_sd_at_bound, names);
        }
    }

    /// Stated CVs and sample sizes are taken at their word, so the fit must bear them out.
    pub(super) fn warn_of_scatter(&self, fit: &LaplaceFit, notes: &mut Notes) {
        let is_sampled = |source: &str| {
            fit.residuals.iter().any(|own| own.source == source && own.group == TOTAL)
        };
        let mut squares = BTreeMap::<_, Vec<f64>>::new();
        for own in &fit.residuals {
            let of_source = squares.entry((own.source.as_str(), own.group == TOTAL)).or_default();
            of_source.extend(own.fitted.map(|(_, residual)| residual * residual));
        }
        for ((source, is_total), squares) in
            squares.into_iter().filter(|((source, _), _)| is_sampled(source))
        {
            let count = squares.len() as f64;
            let spread = (squares.iter().sum::<f64>() / count).sqrt();
            // Few residuals must be further out: by three of their standard errors.
            if spread > TOO_SCATTERED.max(1.0 + 3.0 / (2.0 * count).sqrt()) {
                let source = data_label(source, "");
                let times = fixed(spread, 1);
                match is_total {
                    true => warn!(notes, cohorts_totals_scatter, source, times),
                    false => warn!(notes, cohorts_ages_scatter, source, times),
                }
            }
        }
    }

    /// What would let a failed fit converge, if its cause is known.
    pub(super) fn remedy(&self, fit: &LaplaceFit) -> Option<Message> {
        let is_of_curve =
            |name: &String| [LOG_ALPHA, LOG_BETA].iter().any(|own| own.name() == name);
        let names = &fit.unidentified;
        (!names.is_empty() && names.iter().all(is_of_curve)).then(|| say!(cohorts_no_curve))
    }
}
