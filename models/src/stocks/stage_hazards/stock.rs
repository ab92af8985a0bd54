//! `model = "stage-hazards"`, as the rest of the program sees it.

use littoral_messages::{Message, Notes, Progress, Result, ensure, warn};
use littoral_page::Page;
use littoral_tables::keys::Document;

use super::advice::Request;
use super::keys::Keys;
use super::model::StageHazards;
use super::observe::data_label;
use super::outlook::Outlook;
use super::scenarios::{Scenario, Simulation};
use super::series::carcass_sheet;
use super::{plots, report, sheets};
use crate::fits::{Engine, Fitted, sampled};
use crate::stocks::cautions::warn_if_stale;
use crate::stocks::hazards::VitalRate;
use crate::stocks::keys::{COMMON_KEYS, Pbr, pbr_rule};
use crate::stocks::seam::{Advice, Numbers, Stock, StockKind};

pub const KIND: StockKind = StockKind::new::<Keys>("stage-hazards", read);

struct Stages {
    model: StageHazards,
    simulation: Simulation,
    request: Request,
    stale_after: u16,
}

fn read(document: &mut Document, notes: &mut Notes) -> Result<Box<dyn Stock>> {
    let mut keys: Keys = document.keys(&COMMON_KEYS)?;
    let inputs = keys.inputs(document, notes)?;
    let priors = keys.priors.parse().map_err(document.at("[priors]"))?;
    if keys.scenario.is_empty() {
        keys.scenario.push(Scenario { name: "base".into(), ..Scenario::default() });
    }
    let in_file = &document.in_file();
    let model = StageHazards::new(inputs, &priors, notes).map_err(in_file)?;
    ensure!(keys.scenario.len() <= 100, stages_too_many_scenarios).map_err(in_file)?;
    keys.reference.check().map_err(in_file)?;
    model.check(&keys.projection, &keys.scenario).map_err(in_file)?;
    let rule = pbr_rule(keys.pbr, document)?;
    Ok(Box::new(Stages {
        model,
        simulation: keys.projection,
        request: Request { reference: keys.reference, rule, scenarios: keys.scenario },
        stale_after: Pbr::stale_after(keys.pbr),
    }))
}

impl Stages {
    fn outlook(&self, fit: &Fitted, seed: u64) -> Result<Outlook<'_>> {
        let posterior = match fit {
            Fitted::Fixed => None,
            _ => Some(&fit.sampled()?.posterior),
        };
        self.model.outlook(posterior, &self.simulation, seed)
    }
}

impl Stock for Stages {
    fn engine(&self) -> Box<dyn Engine + '_> {
        sampled(&self.model)
    }

    fn advise(
        &self,
        fit: &Fitted,
        seed: u64,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Advice> {
        if matches!(fit, Fitted::Fixed) {
            warn!(notes, stages_nothing_fitted);
        }
        let outlook = self.outlook(fit, seed)?;
        let inputs = self.model.inputs();
        if let Some(last) = inputs.surveys().values().flatten().map(|survey| survey.year).max() {
            warn_if_stale(last, *inputs.years().end(), self.stale_after, notes);
        }
        let findings = self.request.answer(&outlook, progress, notes)?;
        let mut page = Page::default();
        if !outlook.fitted && self.simulation.start.is_none() {
            page.attach("trajectory", sheets::trajectory(&outlook));
        }
        sheets::levels(&findings).attach_to(&mut page);
        page.attach("projected-series", sheets::projected_series(&findings, *inputs.years().end()));
        report::advice(&mut page, &outlook, &findings, notes);
        Ok(Advice::new(sheets::projections(&findings), page))
    }

    fn describe(&self, fit: &Fitted, seed: u64, notes: &mut Notes) -> Result<Page> {
        let mut page = Page::default();
        let outlook = self.outlook(fit, seed)?;
        if let Fitted::Sampled(fit) = fit {
            report::stock(&mut page, self.model.inputs(), fit);
            // A catch that cannot be taken may be why a fit failed, and then no advice says so.
            outlook.warn_of_untaken_catches(notes);
            let biology = &self.model.inputs().biology;
            let past = outlook.replay();
            plots::years(&mut page, biology, &past);
            page.attach("series", past.series.yearly_sheet());
            if !past.carcasses.is_empty() {
                page.attach("carcass-ages", carcass_sheet(biology, &past.carcasses));
            }
        }
        let responses = outlook.responses();
        plots::responses(&mut page, &responses);
        page.attach("curves", responses.sheet());
        Ok(page)
    }

    fn needs_fit(&self) -> bool {
        self.model.needs_fit()
    }

    fn vital_rates(
        &self,
        values: &Numbers,
        animals: Option<f64>,
        conditions: &Numbers,
    ) -> Result<Vec<VitalRate>> {
        self.model.vital_rates(values, animals, conditions)
    }

    fn data_label(&self, source: &str, group: &str) -> Message {
        data_label(source, group)
    }
}
