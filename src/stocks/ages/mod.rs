//! `model = "age-hazards"`: the model that a file describes.

pub mod advice;
pub mod keys;

use littoral_messages::{Error, Result, suggestion};
use littoral_models::age_hazards::{AgeHazards, Environment, Harvest};
use littoral_models::{Fit, PbrRule, VitalRate};
use littoral_tables::{Sheet, cells};

use super::keys::{COMMON, pbr_rule};
use super::{Engine, Numbers, Stock};
use crate::job::Job;
use crate::project::Document;
use crate::project::file::Pbr;
use crate::report::ages as report;
use crate::report::page::Page;
use keys::{EnvironmentKeys, Keys, ProjectionKeys};

pub struct Ages {
    pub model: AgeHazards,
    rule: Option<PbrRule>,
    stale_after: u16,
    environments: Vec<(String, Environment)>,
    /// Which of them projections use.
    projected: usize,
    harvests: Vec<(f64, Harvest)>,
    pub projection: ProjectionKeys,
}

impl Ages {
    pub fn read(document: &Document, job: &mut Job) -> Result<Self> {
        let mut keys: Keys = document.keys(&COMMON)?;
        let (inputs, priors) =
            (keys.inputs(document, job)?, keys.priors.parse().map_err(document.at("[priors]"))?);
        let harvests =
            keys.projection.harvests(&inputs, job).map_err(document.at("[projection]"))?;
        let model = AgeHazards::new(inputs, &priors, &mut job.notes)
            .map_err(|error| error.at(document.path.display()))?;
        if keys.environment.is_empty() {
            keys.environment
                .push(EnvironmentKeys { name: keys.years.to_string(), years: keys.years });
        }
        let names = || keys.environment.iter().map(|environment| environment.name.as_str());
        let projected = keys.projection.environment.as_ref().map_or(
            Ok(keys.environment.len() - 1),
            |wanted| {
                let unknown = || {
                    Error::new(
                        format!("there is no environment `{wanted}`"),
                        suggestion(wanted, names()),
                    )
                };
                names()
                    .position(|name| name == wanted)
                    .ok_or_else(unknown)
                    .map_err(document.at("[projection]"))
            },
        )?;
        let environment = |own: &EnvironmentKeys| {
            Ok((
                own.name.clone(),
                model.environment(own.years.range(), keys.projection.simulation)?,
            ))
        };
        let environments = keys
            .environment
            .iter()
            .map(environment)
            .collect::<Result<_>>()
            .map_err(document.at("[[environment]]"))?;
        Ok(Self {
            model,
            rule: pbr_rule(keys.pbr, document)?,
            stale_after: Pbr::stale_after(keys.pbr),
            environments,
            projected,
            harvests,
            projection: keys.projection,
        })
    }
}

impl Stock for Ages {
    fn engine(&self) -> &dyn Engine {
        &self.model
    }

    fn advise(&self, fit: &Fit, page: &mut Page, job: &mut Job) -> Result<Sheet> {
        let advice = self.advice(fit, &mut job.notes)?;
        self.save_levels(&advice, job);
        self.save_limits(&advice, job);
        report::advice(page, self, &advice, &job.notes)?;
        Ok(self.projections(&advice))
    }

    fn vital_rates(
        &self,
        values: &Numbers,
        animals: Option<f64>,
        conditions: &Numbers,
    ) -> Result<Vec<VitalRate>> {
        self.model.vital_rates(values, animals, conditions)
    }

    fn describe(&self, fit: &Fit, page: &mut Page, job: &mut Job) -> Result<()> {
        let outlook = self.model.outlook(&fit.posterior)?;
        let (fitted, hindcast) = (outlook.fitted(), outlook.hindcast());
        let years = self.model.inputs().years().zip(fitted.iter().zip(&hindcast));
        let rows = years.map(|(year, (fitted, rerun))| {
            cells![year, fitted.mean, rerun.low, rerun.median, rerun.high]
        });
        job.save_table(
            "hindcast",
            &Sheet::new(&[("year", 0), ("fitted_mean", 0), ("q2.5", 0), ("q50", 0), ("q97.5", 0)])
                .with_rows(rows),
        );
        report::stock(page, self.model.inputs(), fit)?;
        report::hindcast(page, *self.model.inputs().years().start(), &fitted, &hindcast)
    }
}
