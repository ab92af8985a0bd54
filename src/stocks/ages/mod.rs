//! `model = "age-hazards"`: its reference levels and its advice.

pub mod keys;

use littoral_messages::{Error, Result, suggestion};
use littoral_models::age_hazards::{AgeHazards, Environment, Harvest};
use littoral_models::{Band, Fit, PbrRule, Projection, VitalRate};
use littoral_tables::{Cell, Sheet, cells};

use super::keys::{COMMON, pbr_rule};
use super::{Engine, Numbers, Stock, sheets};
use crate::job::Job;
use crate::project::Document;
use crate::report::ages as report;
use crate::report::page::Page;
use keys::{EnvironmentKeys, Keys, ProjectionKeys};

pub struct Ages {
    pub model: AgeHazards,
    rule: Option<PbrRule>,
    environments: Vec<(String, Environment)>,
    /// Which of them projections use.
    projected: usize,
    harvests: Vec<(f64, Harvest)>,
    pub projection: ProjectionKeys,
}

pub struct Scenario {
    pub catch: f64,
    pub older_share: f64,
    pub projection: Projection,
    /// The chance of staying above each level.
    pub above: Vec<f64>,
}

pub struct Advice<'a> {
    pub now: Band,
    pub pbr: Option<f64>,
    /// The largest posterior mean abundance, and its year.
    pub n_max: (f64, i16),
    /// Each with its name, such as `N70`.
    pub levels: Vec<(String, f64)>,
    pub capacities: Vec<(&'a str, Band)>,
    pub environment: &'a str,
    /// Each level's index, a share of older animals, and the largest catch.
    pub limits: Vec<(usize, f64, Option<f64>)>,
    pub scenarios: Vec<Scenario>,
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
            environments,
            projected,
            harvests,
            projection: keys.projection,
        })
    }

    fn advice(&self, fit: &Fit) -> Result<Advice<'_>> {
        let (outlook, keys) = (self.model.outlook(&fit.posterior)?, &self.projection);
        let fitted = outlook.fitted();
        let means = fitted.iter().map(|band| band.mean).zip(self.model.inputs().years());
        let (now, n_max) = (
            fitted[fitted.len() - 1],
            means.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default(),
        );
        let levels: Vec<_> = keys.levels.iter().map(|share| share * n_max.0).collect();
        let (environment, future) = (
            &self.environments[self.projected].0,
            outlook.future(&self.environments[self.projected].1, keys.years),
        );
        let (mut limits, mut scenarios) = (Vec::new(), Vec::new());
        for &(older_share, harvest) in &self.harvests {
            limits.extend(levels.iter().enumerate().map(|(index, level)| {
                (index, older_share, future.largest_catch(harvest, *level, keys.probability))
            }));
            for &catch in &keys.catches {
                let (projection, above) = future.project(harvest, catch, &levels);
                scenarios.push(Scenario { catch, older_share, projection, above });
            }
        }
        limits.sort_by_key(|limit| limit.0);
        Ok(Advice {
            pbr: self.rule.map(|rule| rule.removals(now.n_min)),
            levels: keys
                .levels
                .iter()
                .map(|share| format!("N{}", (share * 1000.0).round() / 10.0))
                .zip(levels)
                .collect(),
            capacities: self
                .environments
                .iter()
                .map(|(name, environment)| (name.as_str(), outlook.carrying_capacity(environment)))
                .collect(),
            now,
            n_max,
            environment,
            limits,
            scenarios,
        })
    }
}

impl Stock for Ages {
    fn engine(&self) -> &dyn Engine {
        &self.model
    }

    fn advise(&self, fit: &Fit, page: &mut Page, job: &mut Job) -> Result<Sheet> {
        let advice = self.advice(fit)?;
        let mut levels = sheets::Levels::default();
        levels.point("n_min", advice.now.n_min);
        advice.pbr.iter().for_each(|pbr| levels.point("pbr", *pbr));
        levels.point("n_max", advice.n_max.0);
        advice.levels.iter().for_each(|(name, level)| levels.point(&name.to_lowercase(), *level));
        advice
            .capacities
            .iter()
            .for_each(|(name, band)| levels.band(&format!("k[{name}]"), band.mean, band));
        levels.save(job);

        let limits = advice.limits.iter().map(|&(level, share, catch)| {
            cells![
                &advice.levels[level].0,
                advice.levels[level].1,
                self.projection.probability,
                share,
                catch
            ]
        });
        let columns =
            [("level", 0), ("abundance", 0), ("probability", 2), ("older_share", 2), ("catch", 0)];
        job.save_table("advice", &Sheet::new(&columns).with_rows(limits));

        let names: Vec<_> = advice
            .levels
            .iter()
            .map(|(name, _)| format!("p_above_{}", name.to_lowercase()))
            .collect();
        let columns: Vec<_> = [("older_share", 2), ("n_min", 0), ("pbr", 0)]
            .into_iter()
            .chain(names.iter().map(|name| (name.as_str(), 3)))
            .collect();
        let rows = advice.scenarios.iter().enumerate().map(|(index, scenario)| {
            let own = cells![scenario.older_share, advice.now.n_min, advice.pbr]
                .into_iter()
                .chain(scenario.above.iter().copied().map(Cell::from));
            sheets::projection_row(
                &(index + 1).to_string(),
                scenario.catch,
                &scenario.projection,
                own.collect(),
            )
        });
        report::advice(page, self, &advice, &job.notes)?;
        Ok(sheets::projections(&columns).with_rows(rows))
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
