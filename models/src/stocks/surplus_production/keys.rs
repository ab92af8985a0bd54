//! The keys of `model = "surplus-production"`, and the reading of the tables that they name.

use littoral_messages::{Notes, Result, ensure, warn};
use littoral_surveys::method::Measure;
use littoral_tables::keys::{Document, PathOr, Years};
use serde::Deserialize;

use super::Population;
use crate::stocks::keys::{Pbr, PriorKeys, SurveyFile, YearlyFile, check_projection};
use crate::stocks::wanted::Wanted;

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Keys {
    years: Years,
    surveys: Option<PathOr<SurveyFile>>,
    catches: Option<PathOr<YearlyFile>>,
    priors: PriorKeys,
    pub pbr: Option<Pbr>,
    #[serde(default)]
    pub projection: ProjectionKeys,
}

#[derive(Clone, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct ProjectionKeys {
    pub years: u16,
    pub catches: Vec<f64>,
    /// The accepted chance of a decline.
    pub risk: f64,
}

impl Default for ProjectionKeys {
    fn default() -> Self {
        Self { years: 10, catches: Vec::new(), risk: 0.2 }
    }
}

impl ProjectionKeys {
    pub fn checked(self) -> Result<Self> {
        check_projection(self.years, &self.catches)?;
        ensure!(self.risk > 0.0 && self.risk < 1.0, surplus_bad_risk)?;
        Ok(self)
    }
}

impl Keys {
    /// With what it is an amount of.
    pub fn population(
        &self,
        document: &mut Document,
        notes: &mut Notes,
    ) -> Result<(Population, Measure)> {
        let priors = self.priors.parse().map_err(document.at("[priors]"))?;
        let files = &mut document.files;
        let (surveys, measure) = match &self.surveys {
            Some(PathOr(file)) => file.read(Wanted::Stock, files, notes)?,
            None => {
                warn!(notes, surplus_no_surveys);
                (Vec::new(), Measure::Animals)
            }
        };
        let years = self.years.first + 1..=self.years.last;
        let catches =
            self.catches.as_ref().map(|PathOr(file)| file.read("catch", years, files, notes));
        let catches = catches.transpose()?.unwrap_or_default();
        let population = Population::new("", self.years.range(), surveys, catches, &priors, notes);
        Ok((population.map_err(document.in_file())?, measure))
    }
}
