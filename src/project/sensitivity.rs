//! Estimating a project's surveys, as they stand and under changed assumptions.

use littoral_messages::{Error, Notes, Result};
use littoral_surveys::{GivenAbundance, Haulout, Method, SurveyEstimate, estimate};

use super::given::Given;
use super::surveys::Surveys;
use super::trends::Trends;

/// One assumption changed.
#[derive(Clone, Copy)]
pub enum Change {
    Nothing,
    /// The density on shore that was not flown is multiplied by this.
    Density(f64),
    /// Every survey takes this correction.
    Haulout(Haulout),
}

pub struct Variant {
    pub change: Change,
    /// Row for row with the project's own results.
    pub results: Vec<SurveyEstimate>,
    pub trends: Option<Trends>,
}

impl Surveys {
    /// Whether every survey says enough for this change to be made.
    pub(super) fn allow(&self, change: Change) -> bool {
        match change {
            Change::Nothing => true,
            Change::Density(_) => {
                self.given.iter().flat_map(|given| &given.rows).all(|row| row.n.is_some())
            }
            Change::Haulout(_) => self.given.iter().all(|given| given.haulout.is_some()),
        }
    }

    /// Every survey's result, in order of time.
    pub(super) fn estimate(
        &self,
        method: &mut Method,
        change: Change,
        notes: &mut Notes,
    ) -> Result<Vec<SurveyEstimate>> {
        let mut surveys: Vec<_> = self.fieldwork.iter().map(|work| work.survey.clone()).collect();
        match change {
            Change::Nothing => {}
            Change::Density(ratio) => method.unsurveyed_density_ratio = ratio,
            Change::Haulout(other) => surveys.iter_mut().for_each(|survey| survey.haulout = other),
        }
        let counted = estimate(&surveys, method, notes);
        method.unsurveyed_density_ratio = 1.0;
        let mut results: Vec<_> =
            surveys.iter().map(|survey| *survey.years.end()).zip(counted?).collect();
        for given in &self.given {
            let regions = given.rows.iter().map(|row| {
                changed(row, given, change)
                    .estimate_with_study(given.haulout, given.study.as_deref())
            });
            let result = SurveyEstimate::from_regions(regions.collect::<Result<_>>()?)?;
            if result.regions.windows(2).any(|pair| pair[0].name == pair[1].name) {
                notes.note(format!(
                    "survey {}: a region has several years, and its latest is in the total",
                    given.years
                ));
            }
            results.push((given.years.last, result));
        }
        results.sort_by_key(|(year, _)| *year);

        let mut seen = std::collections::BTreeSet::new();
        if let Some(twice) = results
            .iter()
            .flat_map(|(_, result)| &result.regions)
            .find(|e| !seen.insert((&e.name, e.year)))
        {
            let cause = format!("two surveys both estimate {} in {}", twice.name, twice.year);
            return Err(Error::new(
                cause,
                "keep them apart with `years` or `only`, or join two seasons of one year into one",
            ));
        }
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }
}

fn changed(row: &GivenAbundance, given: &Given, change: Change) -> GivenAbundance {
    let mut row = row.clone();
    row.abundance = match (change, row.n, given.haulout) {
        (Change::Density(ratio), Some(n), _) => n + ratio * (row.abundance - n),
        (Change::Haulout(other), _, Some(own)) => row.abundance * own.p / other.p,
        _ => row.abundance,
    };
    row
}
