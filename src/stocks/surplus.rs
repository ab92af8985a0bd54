//! `model = "surplus-production"`: its keys and its advice.

use littoral_messages::{Notes, Result, require};
use littoral_models::surplus_production::{Outlook, Population, SurplusProduction};
use littoral_models::{Band, CatchLimit, Fit, PbrRule, Projection, Taken};
use littoral_tables::{Cell, Sheet, cells};
use serde::Deserialize;

use super::cautions::{NOTABLE_CHANCE, surveys_support_limits, warn_of_short_catches};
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
    pub stale_after: u16,
}

pub struct Scenario {
    /// Landed.
    pub catch: f64,
    pub projection: Projection,
    pub taken: Taken,
}

/// A PBR, with the interval of what its rule would allow if the stock were known.
#[derive(Clone, Copy)]
pub struct Allowed {
    pub animals: f64,
    pub interval: (f64, f64),
}

/// One population's advice.
pub struct Advice<'a> {
    pub region: &'a str,
    pub outlook: Outlook,
    pub now: Band,
    pub rule: Option<PbrRule>,
    /// Without a survey, the limits are withheld.
    pub is_surveyed: bool,
    pub pbr: Option<Allowed>,
    pub survey_pbr: Option<f64>,
    pub landed_pbr: Option<Allowed>,
    pub at_risk: Option<CatchLimit>,
    pub scenarios: Vec<Scenario>,
}

/// Several regions together. Their sum has no limits of its own.
pub struct Sum {
    pub now: Band,
    pub scenarios: Vec<Scenario>,
}

impl Sum {
    fn of(regions: &[Advice]) -> Option<Self> {
        let [_, _, ..] = regions else { return None };
        let count = regions.iter().map(|region| region.scenarios.len()).min()?;
        let scenario = |index: usize| {
            let each: Vec<_> = regions
                .iter()
                .map(|region| (&region.outlook, region.scenarios[index].catch))
                .collect();
            let (projection, taken) = Outlook::project_sum(&each);
            Scenario { catch: each.iter().map(|(_, catch)| catch).sum(), projection, taken }
        };
        let scenarios: Vec<_> = (0..count).map(scenario).collect();
        Some(Self { now: scenarios.first()?.projection.years[0], scenarios })
    }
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
            stale_after: Pbr::stale_after(keys.pbr),
            projection: keys.projection.checked().map_err(document.at("[projection]"))?,
        })
    }

    fn advice(&self, fit: &Fit, notes: &mut Notes) -> Result<Vec<Advice<'_>>> {
        let outlooks = self.model.outlooks(&fit.posterior, self.projection.years)?;
        if outlooks.len() > 1 && self.projection.catches.iter().any(|catch| *catch > 0.0) {
            notes.warn(format!(
                "each projected catch is taken in full from each of the {} regions, and is not shared among them",
                outlooks.len()
            ));
        }
        let each = outlooks.into_iter().zip(self.model.populations()).zip(&self.rules);
        let advice = each.map(|((outlook, population), &rules)| {
            let mut own = Notes::default();
            let advice = self.advice_for(population, outlook, rules, &mut own);
            match population.name() {
                "" => notes.append(own),
                name => notes.append_about(name, own),
            }
            advice
        });
        Ok(advice.collect())
    }

    fn advice_for<'a>(
        &self,
        population: &'a Population,
        outlook: Outlook,
        (rule, survey_pbr): (Option<PbrRule>, Option<f64>),
        notes: &mut Notes,
    ) -> Advice<'a> {
        let now = outlook.abundance();
        let year = *population.years().end();
        let is_surveyed =
            surveys_support_limits(population.surveys(), year, self.stale_after, notes);
        if outlook.p_emptied() >= NOTABLE_CHANCE {
            notes.warn(format!(
                "the stock dies out by {year} in {:.0}% of draws, which could not have given the recorded catches",
                100.0 * outlook.p_emptied()
            ));
        }
        let applied = rule.filter(|_| is_surveyed);
        let pbr = applied.map(|rule| Allowed {
            animals: rule.removals(now.n_min),
            interval: (rule.removals(now.low), rule.removals(now.high)),
        });
        let landed_pbr = applied.map(|rule| {
            let Band { low, high, .. } = outlook.landed_by_rule(rule);
            Allowed { animals: outlook.landed(rule.removals(now.n_min)), interval: (low, high) }
        });
        let at_risk = is_surveyed.then(|| outlook.limit(self.projection.risk)).flatten();
        if at_risk.is_some_and(|limit| limit.is_cut) {
            notes.warn(
                "the catch at risk was cut to the most that there are usually the animals for",
            );
        }
        let catches = match &self.projection.catches[..] {
            [] => [0.0].into_iter().chain(landed_pbr.map(|pbr| pbr.animals.floor())).collect(),
            given => given.to_vec(),
        };
        let scenario = |catch| Scenario {
            catch,
            projection: outlook.project(catch),
            taken: outlook.taken(catch),
        };
        let scenarios: Vec<_> = catches.into_iter().map(scenario).collect();
        warn_of_short_catches(scenarios.iter().map(|own| (own.catch, own.taken)), notes);
        Advice {
            region: Some(population.name()).filter(|name| !name.is_empty()).unwrap_or("total"),
            outlook,
            now,
            rule,
            is_surveyed,
            pbr,
            survey_pbr,
            landed_pbr,
            at_risk,
            scenarios,
        }
    }

    /// Queues `advice.csv`, and gives the projections.
    fn tables(&self, advice: &[Advice], sum: Option<&Sum>, job: &mut Job) -> Sheet {
        let stock = [("region", 0), ("year", 0), ("abundance", 0)];
        let limits =
            [("n_min", 0), ("pbr", 1), ("landed_pbr", 1), ("risk", 2), ("catch_at_risk", 1)];
        let others = [
            ("survey_pbr", 1),
            ("abundance_q2.5", 0),
            ("abundance_q97.5", 0),
            ("pbr_q2.5", 1),
            ("pbr_q97.5", 1),
            ("landed_pbr_q2.5", 1),
            ("landed_pbr_q97.5", 1),
            ("catch_at_risk_q2.5", 1),
            ("catch_at_risk_q97.5", 1),
            ("p_catch_not_taken", 3),
            ("limited_by", 0),
        ];
        let mut table = Sheet::new(&[&stock[..], &limits, &others].concat());
        let mut projections =
            sheets::projections(&[&limits[..], &[("region", 0)], &sheets::TAKEN].concat());
        let mut push = |region: &str, now: Band, own: Option<&Advice>, scenarios: &[Scenario]| {
            let pbr = own.and_then(|own| own.pbr);
            let landed_pbr = own.and_then(|own| own.landed_pbr);
            let at_risk = own.and_then(|own| own.at_risk);
            let limits = cells![
                now.n_min,
                pbr.map(|pbr| pbr.animals),
                landed_pbr.map(|pbr| pbr.animals),
                self.projection.risk,
                at_risk.map(|limit| limit.catch)
            ];
            let row = [
                cells![region, *self.model.years().end(), now.median],
                limits.clone(),
                cells![own.and_then(|own| own.survey_pbr), now.low, now.high],
                interval_cells(pbr),
                interval_cells(landed_pbr),
                sheets::limit_cells(at_risk, "risk"),
            ];
            table.push(row.concat());
            for (number, scenario) in (1usize..).zip(scenarios) {
                projections.push(sheets::projection_row(
                    &number.to_string(),
                    scenario.catch,
                    &scenario.projection,
                    [limits.clone(), cells![region], sheets::taken_cells(scenario.taken)].concat(),
                ));
            }
        };
        for own in advice {
            push(own.region, own.now, Some(own), &own.scenarios);
        }
        if let Some(sum) = sum {
            push("total", sum.now, None, &sum.scenarios);
        }
        job.save_table("advice", &table);
        projections
    }
}

fn interval_cells(allowed: Option<Allowed>) -> Vec<Cell> {
    let (low, high) = allowed.map(|allowed| allowed.interval).unzip();
    cells![low, high]
}

impl Stock for Surplus {
    fn engine(&self) -> &dyn Engine {
        &self.model
    }

    fn advise(&self, fit: &Fit, page: &mut Page, job: &mut Job) -> Result<Sheet> {
        let advice = self.advice(fit, &mut job.notes)?;
        let sum = Sum::of(&advice);
        report::advice(page, self, &advice, sum.as_ref(), &job.notes)?;
        Ok(self.tables(&advice, sum.as_ref(), job))
    }

    fn describe(&self, fit: &Fit, page: &mut Page, _: &mut Job) -> Result<()> {
        report::trajectories(page, &self.model, fit)
    }
}
