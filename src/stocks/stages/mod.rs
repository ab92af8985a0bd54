//! `model = "stage-hazards"`: its reference levels and its scenarios.

pub mod advice;
pub mod keys;
mod tables;

use littoral_messages::{Result, require};
use littoral_models::stage_hazards::{Outlook, Scenario, Simulation, StageHazards};
use littoral_models::{Fit, PbrRule, VitalRate};
use littoral_tables::{Sheet, cells};

use super::cautions::warn_if_stale;
use super::keys::{COMMON, pbr_rule};
use super::{Engine, Numbers, Stock};
use crate::job::Job;
use crate::project::Document;
use crate::project::file::Pbr;
use crate::report::page::Page;
use crate::report::stages as report;
use keys::{Keys, Reference};

pub struct Stages {
    pub model: StageHazards,
    rule: Option<PbrRule>,
    stale_after: u16,
    reference: Reference,
    pub simulation: Simulation,
    scenarios: Vec<Scenario>,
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
            stale_after: Pbr::stale_after(keys.pbr),
            reference: keys.reference,
            simulation: keys.projection,
            scenarios: keys.scenario,
        })
    }

    fn outlook(&self, fit: Option<&Fit>, job: &Job) -> Result<Outlook<'_>> {
        self.model.outlook(fit.map(|fit| &fit.posterior), &self.simulation, job.seed())
    }

    fn present(
        &self,
        outlook: &Outlook,
        fitted: bool,
        page: &mut Page,
        job: &mut Job,
    ) -> Result<Sheet> {
        let inputs = self.model.inputs();
        if let Some(last) = inputs.surveys().values().flatten().map(|survey| survey.year).max() {
            warn_if_stale(last, *inputs.years().end(), self.stale_after, &mut job.notes);
        }
        let advice = self.advice(outlook, fitted, job)?;
        tables::levels(&advice).save(job);
        report::advice(page, self, &advice, &job.notes)?;
        Ok(tables::projections(&advice))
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
        let outlook = self.outlook(Some(fit), job)?;
        // A catch that cannot be taken may be why a fit failed, and then there is no advice to say so.
        outlook.warn_of_untaken_catches(&mut job.notes);
        report::against_density(page, &outlook)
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
