//! Parameters that ran to a bound, and what to do about them.

use littoral_messages::{Message, Notes, list, say, warn};

use super::model::CatchAtAge;
use super::parameters::{LEAST_SD, LOG_ALPHA, LOG_BETA, LOG_SD};
use crate::LaplaceFit;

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

    /// What would let a failed fit converge, if its cause is known.
    pub(super) fn remedy(&self, fit: &LaplaceFit) -> Option<Message> {
        let is_of_curve =
            |name: &String| [LOG_ALPHA, LOG_BETA].iter().any(|own| own.name() == name);
        let names = &fit.unidentified;
        (!names.is_empty() && names.iter().all(is_of_curve)).then(|| say!(cohorts_no_curve))
    }
}
