//! `model = "surplus-production"`: its keys and its advice.

use littoral_messages::{Result, require};
use littoral_models::surplus_production::{Outlook, Population, SurplusProduction};
use littoral_models::{Band, Fit, PbrRule, Projection};
use littoral_tables::{Sheet, cells};
use serde::Deserialize;

use super::keys::{COMMON, PriorKeys, SurveyFile, YearlyFile, check_projection, pbr_rule};
use super::{Engine, Stock, sheets};
use crate::job::Job;
use crate::project::Document;
use crate::project::file::Pbr;
use crate::project::keys::{PathOr, Years};
use crate::report::page::Page;
use crate::report::surplus as report;

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Keys {
    years: Years,
    surveys: Option<PathOr<SurveyFile>>,
    catches: Option<PathOr<YearlyFile>>,
    priors: PriorKeys,
    pbr: Option<Pbr>,
    #[serde(default)]
    projection: ProjectionKeys,
}

#[derive(Clone, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct ProjectionKeys {
    pub years: u16,
    catches: Vec<f64>,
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
        require(self.risk > 0.0 && self.risk < 1.0, "`risk` must be between 0 and 1")?;
        Ok(self)
    }
}

pub struct Surplus {
    pub model: SurplusProduction,
    /// For each population: its rule, and the PBR from its latest survey alone, in a survey project.
    pub rules: Vec<(Option<PbrRule>, Option<f64>)>,
    pub projection: ProjectionKeys,
}

/// One population's advice.
pub struct Advice<'a> {
    pub region: &'a str,
    pub outlook: Outlook,
    pub now: Band,
    pub rule: Option<PbrRule>,
    pub pbr: Option<f64>,
    pub survey_pbr: Option<f64>,
    pub landed_pbr: Option<f64>,
    pub catch_at_risk: Option<f64>,
    /// Each with its landed catch.
    pub projections: Vec<(f64, Projection)>,
}

impl Surplus {
    pub fn read(document: &Document, job: &mut Job) -> Result<Self> {
        let keys: Keys = document.keys(&COMMON)?;
        let priors = keys.priors.parse().map_err(document.at("[priors]"))?;
        let surveys = keys.surveys.map(|PathOr(file)| file.read(document, job)).transpose()?;
        if surveys.is_none() {
            job.notes.warn("there are no surveys, so the results come from the priors alone");
        }
        let catches = keys.catches.map(|PathOr(file)| {
            file.read("catch", keys.years.first + 1..=keys.years.last, document, job)
        });
        let catches = catches.transpose()?.unwrap_or_default();
        let population = Population::new(
            "",
            keys.years.range(),
            surveys.unwrap_or_default(),
            catches,
            &priors,
            &mut job.notes,
        );
        Ok(Self {
            model: SurplusProduction::new(vec![
                population.map_err(|error| error.at(document.path.display()))?,
            ])?,
            rules: vec![(pbr_rule(keys.pbr, document)?, None)],
            projection: keys.projection.checked().map_err(document.at("[projection]"))?,
        })
    }

    fn advice(&self, fit: &Fit) -> Result<Vec<Advice<'_>>> {
        let outlooks = self.model.outlooks(&fit.posterior, self.projection.years)?;
        let each = outlooks.into_iter().zip(self.model.populations()).zip(&self.rules);
        let advice = each.map(|((outlook, population), &(rule, survey_pbr))| {
            let now = outlook.abundance();
            let pbr = rule.map(|rule| rule.removals(now.n_min));
            let landed_pbr = pbr.map(|pbr| outlook.landed(pbr));
            let catches = match &self.projection.catches[..] {
                [] => [0.0].into_iter().chain(landed_pbr.map(f64::floor)).collect(),
                given => given.to_vec(),
            };
            Advice {
                region: Some(population.name()).filter(|name| !name.is_empty()).unwrap_or("total"),
                catch_at_risk: outlook.catch_at_risk(self.projection.risk),
                projections: catches
                    .into_iter()
                    .map(|catch| (catch, outlook.project(catch)))
                    .collect(),
                outlook,
                now,
                rule,
                pbr,
                survey_pbr,
                landed_pbr,
            }
        });
        Ok(advice.collect())
    }
}

impl Stock for Surplus {
    fn engine(&self) -> &dyn Engine {
        &self.model
    }

    fn advise(&self, fit: &Fit, page: &mut Page, job: &mut Job) -> Result<Sheet> {
        let advice = self.advice(fit)?;
        let limits =
            [("n_min", 0), ("pbr", 1), ("landed_pbr", 1), ("risk", 2), ("catch_at_risk", 1)];
        let mut table = Sheet::new(
            &[&[("region", 0), ("year", 0), ("abundance", 0)], &limits[..], &[("survey_pbr", 1)]]
                .concat(),
        );
        let mut projections = sheets::projections(&[&limits[..], &[("region", 0)]].concat());
        for row in &advice {
            let limits = cells![
                row.now.n_min,
                row.pbr,
                row.landed_pbr,
                self.projection.risk,
                row.catch_at_risk
            ];
            table.push(
                [
                    cells![row.region, *self.model.years().end(), row.now.median],
                    limits.clone(),
                    cells![row.survey_pbr],
                ]
                .concat(),
            );
            for (index, (catch, projection)) in row.projections.iter().enumerate() {
                projections.push(sheets::projection_row(
                    &(index + 1).to_string(),
                    *catch,
                    projection,
                    [limits.clone(), cells![row.region]].concat(),
                ));
            }
        }
        job.save_table("advice", &table);
        report::advice(page, self, &advice, &job.notes)?;
        Ok(projections)
    }

    fn describe(&self, fit: &Fit, page: &mut Page, _: &mut Job) -> Result<()> {
        report::trajectories(page, &self.model, fit)
    }
}
