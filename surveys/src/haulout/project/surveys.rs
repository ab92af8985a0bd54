//! Surveys that are ready to estimate.

use littoral_gis::{Coast, ShoreLine};
use littoral_messages::Result;

use super::flights::Flights;
use super::given::Given;
use super::tagging::Tagging;
use crate::shore::Validation;
use crate::{Method, Survey};

/// A survey that was counted, with where it flew.
pub struct Fieldwork {
    pub survey: Survey,
    pub flights: Flights,
}

/// All of the method's surveys, each kind in order of time.
pub struct Surveys {
    pub method: Method,
    pub coast: Option<Coast>,
    pub fieldwork: Vec<Fieldwork>,
    pub given: Vec<Given>,
    pub tagging: Vec<Tagging>,
}

impl Surveys {
    /// The surveys whose effort was measured on the coast.
    pub fn measured(&self) -> impl Iterator<Item = &Fieldwork> {
        self.fieldwork.iter().filter(|work| !work.flights.lines.is_empty())
    }

    /// The shore of such a survey's own subregions, by status.
    pub fn shore(&self, work: &Fieldwork, swath_m: f64) -> Result<Vec<ShoreLine<'_>>> {
        let Some(coast) = &self.coast else { return Ok(Vec::new()) };
        let flown = work.flights.lines.iter().map(Vec::as_slice);
        let mut lines = coast.coverage(flown, swath_m)?.lines();
        lines.retain(|line| {
            work.survey.effort.iter().any(|own| own.subregion == line.area.subregion)
        });
        Ok(lines)
    }
}

pub fn validation(fieldwork: &[Fieldwork]) -> Validation {
    let pairs = fieldwork.iter().flat_map(|work| &work.flights.validation.pairs);
    Validation { pairs: pairs.cloned().collect() }
}
