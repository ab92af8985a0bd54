//! `model = "stage-hazards"`: its reference levels and its scenarios.

pub mod keys;

use littoral_messages::{Progress, Result, require};
use littoral_models::stage_hazards::{Outcome, Outlook, Scenario, Simulation, StageHazards};
use littoral_models::{Band, Fit, PbrRule, VitalRate};
use littoral_tables::{Cell, Sheet, cells};

use super::keys::{COMMON, pbr_rule};
use super::{Engine, Numbers, Stock, sheets};
use crate::job::Job;
use crate::project::Document;
use crate::report::page::Page;
use crate::report::stages as report;
use keys::{Keys, Reference};

pub struct Stages {
    pub model: StageHazards,
    rule: Option<PbrRule>,
    reference: Reference,
    pub simulation: Simulation,
    scenarios: Vec<Scenario>,
}

pub struct Advice<'a> {
    /// With no fit, there is no uncertainty in it.
    pub fitted: bool,
    pub now: Band,
    pub n_min: Option<f64>,
    pub pbr: Option<f64>,
    /// Historical, current, and then current under other periods.
    pub capacities: Vec<(String, Band)>,
    /// The carrying capacity that the levels are shares of.
    pub k: f64,
    pub levels: Vec<(String, f64)>,
    /// Each with its change in mean final abundance from the first.
    pub outcomes: Vec<(&'a Scenario, Outcome, f64)>,
}

impl Stages {
    pub fn read(document: &Document, job: &mut Job) -> Result<Self> {
        let mut keys: Keys = document.keys(&COMMON)?;
        let (inputs, priors) =
            (keys.inputs(document, job)?, keys.priors.parse().map_err(document.at("[priors]"))?);
        if keys.scenario.is_empty() {
            keys.scenario.push(Scenario::default());
            keys.scenario[0].name = "base".into();
        }
        let checked = StageHazards::new(inputs, &priors, &mut job.notes).and_then(|model| {
            require(keys.scenario.len() <= 100, "there may be at most 100 scenarios")?;
            keys.reference
                .check()
                .and(model.check(&keys.projection, &keys.scenario))
                .map(|()| model)
        });
        let model = checked.map_err(|error| error.at(document.path.display()))?;
        Ok(Self {
            model,
            rule: pbr_rule(keys.pbr, document)?,
            reference: keys.reference,
            simulation: keys.projection,
            scenarios: keys.scenario,
        })
    }

    fn outlook(&self, fit: Option<&Fit>, job: &Job) -> Result<Outlook<'_>> {
        self.model.outlook(fit.map(|fit| &fit.posterior), &self.simulation, job.seed())
    }

    fn advice(&self, outlook: &Outlook, fitted: bool, job: &Job) -> Result<Advice<'_>> {
        let reference = &self.reference;
        let mut capacities = vec![
            ("historical".into(), outlook.historical_capacity()),
            ("current".into(), outlook.current_capacity(None)?),
        ];
        for period in &reference.periods {
            capacities.push((period.to_string(), outlook.current_capacity(Some(period.range()))?));
        }
        let k = reference.k.unwrap_or(capacities[1].1.median);
        let levels = [reference.mnpl, reference.prl, reference.lrl].map(|share| share * k);
        job.bar.begin("Projecting", self.scenarios.len());
        let outcomes = self
            .scenarios
            .iter()
            .map(|scenario| outlook.project(scenario, &levels).inspect(|_| job.bar.step()))
            .collect::<Result<Vec<_>>>()?;
        // The runs may not use every draw, and the PBR must not depend on how many there are.
        let now = outlook
            .past()
            .pop()
            .filter(|_| self.simulation.start.is_none())
            .unwrap_or(outcomes[0].projection.years[0]);
        let base = outcomes[0].projection.last().mean;
        let n_min =
            reference.n_min.or((fitted && self.simulation.start.is_none()).then_some(now.n_min));
        let outcomes = self.scenarios.iter().zip(outcomes).map(|(scenario, outcome)| {
            let change = outcome.projection.last().mean / base - 1.0;
            (scenario, outcome, change)
        });
        Ok(Advice {
            pbr: self.rule.zip(n_min).map(|(rule, n_min)| rule.removals(n_min)),
            levels: ["MNPL", "PRL", "LRL"].map(String::from).into_iter().zip(levels).collect(),
            outcomes: outcomes.collect(),
            fitted,
            now,
            n_min,
            capacities,
            k,
        })
    }

    fn present(
        &self,
        outlook: &Outlook,
        fitted: bool,
        page: &mut Page,
        job: &mut Job,
    ) -> Result<Sheet> {
        let advice = self.advice(outlook, fitted, job)?;
        let mut levels = sheets::Levels::default();
        advice
            .capacities
            .iter()
            .for_each(|(name, band)| levels.band(&format!("k[{name}]"), band.median, band));
        advice.levels.iter().for_each(|(name, level)| levels.point(&name.to_lowercase(), *level));
        advice.n_min.iter().for_each(|n_min| levels.point("n_min", *n_min));
        advice.pbr.iter().for_each(|pbr| levels.point("pbr", *pbr));
        levels.save(job);
        report::advice(page, self, &advice, &job.notes)?;

        let columns = [
            ("minimum_mean", 0),
            ("change_percent", 1),
            ("p_above_mnpl", 4),
            ("p_above_prl", 4),
            ("p_above_lrl", 4),
            ("p_quasi_extinction", 4),
            ("r_mean_percent", 3),
            ("p_r_rising", 4),
            ("p_r_falling", 4),
            ("n_min", 0),
            ("pbr", 1),
        ];
        Ok(sheets::projections(&columns).with_rows(advice.outcomes.iter().map(
            |(scenario, o, change)| {
                let (above, rest) = (
                    o.above.iter().copied().map(Cell::from).collect(),
                    cells![
                        o.quasi_extinct,
                        100.0 * o.rate_mean,
                        o.rising,
                        o.falling,
                        advice.n_min,
                        advice.pbr
                    ],
                );
                sheets::projection_row(
                    &scenario.name,
                    0.0,
                    &o.projection,
                    [cells![o.minimum_mean, 100.0 * change], above, rest].concat(),
                )
            },
        )))
    }
}

impl Stock for Stages {
    fn engine(&self) -> &dyn Engine {
        &self.model
    }

    fn advise(&self, fit: &Fit, page: &mut Page, job: &mut Job) -> Result<Sheet> {
        self.present(&self.outlook(Some(fit), job)?, true, page, job)
    }

    fn describe(&self, fit: &Fit, page: &mut Page, job: &mut Job) -> Result<()> {
        report::stock(page, self.model.inputs(), fit)?;
        report::against_density(page, &self.outlook(Some(fit), job)?)
    }

    fn needs_fit(&self) -> bool {
        self.model.needs_fit()
    }

    fn advise_unfitted(&self, page: &mut Page, job: &mut Job) -> Result<Sheet> {
        job.notes.warn("nothing was fitted: these results are at fixed parameter values, and leave out their uncertainty");
        let outlook = self.outlook(None, job)?;
        if self.simulation.start.is_none() {
            let rows = self
                .model
                .inputs()
                .years()
                .zip(outlook.past())
                .map(|(year, band)| cells![year, band.mean]);
            job.save_table(
                "trajectory",
                &Sheet::new(&[("year", 0), ("abundance", 1)]).with_rows(rows),
            );
        }
        let projections = self.present(&outlook, false, page, job)?;
        report::against_density(page, &outlook).map(|()| projections)
    }

    fn vital_rates(
        &self,
        values: &Numbers,
        animals: Option<f64>,
        conditions: &Numbers,
    ) -> Result<Vec<VitalRate>> {
        self.model.vital_rates(values, animals, conditions)
    }
}
