//! The model as the program sees it.

use littoral_messages::{Message, Notes, Progress, Result, say};
use littoral_page::Page;
use littoral_tables::keys::Document;

use super::advice::{Rule, Surplus};
use super::engine::WithStatus;
use super::equations::INDICES;
use super::keys::Keys;
use super::{Population, SurplusProduction, index_fits, report, status, tables};
use crate::stocks::keys::pbr_rule;
use crate::{Advice, COMMON_KEYS, Engine, Fitted, Pbr, Stock, StockKind, sampled};

pub const KIND: StockKind = StockKind::new::<Keys>("surplus-production", read);

fn read(document: &mut Document, notes: &mut Notes) -> Result<Box<dyn Stock>> {
    let keys: Keys = document.keys(&COMMON_KEYS)?;
    let (population, measure) = keys.population(document, notes)?;
    Ok(Box::new(Surplus {
        measure,
        model: SurplusProduction::new(vec![population])?,
        rules: vec![pbr_rule(keys.pbr, document)?.map(|pbr| Rule { pbr, survey_pbr: None })],
        stale_after: Pbr::stale_after(keys.pbr),
        projection: keys.projection.checked().map_err(document.at("[projection]"))?,
    }))
}

impl Stock for Surplus {
    fn engine(&self) -> Box<dyn Engine + '_> {
        let model = &self.model;
        if model.is_plain() { Box::new(WithStatus { model }) } else { sampled(model) }
    }

    fn advise(&self, fit: &Fitted, _: u64, _: &dyn Progress, notes: &mut Notes) -> Result<Advice> {
        let findings = self.findings(&fit.sampled()?.posterior, notes)?;
        let mut page = report::advice(&findings, self.measure, notes);
        page.attach("advice", tables::limits(&findings));
        page.attach("reference-levels", tables::levels(&findings));
        Ok(Advice::new(tables::projections(&findings), page))
    }

    fn describe(&self, fit: &Fitted, _: u64, _: &mut Notes) -> Result<Page> {
        let fit = fit.sampled()?;
        let states = fit.posterior.states(&self.model)?;
        let mut page = report::trajectories(&self.model, self.measure, fit);
        page.append(index_fits::page(&self.model, &states));
        page.append(status::page(&self.model, self.measure, fit, &states));
        Ok(page)
    }

    fn remedy(&self, _: &Fitted) -> Option<Message> {
        let mut populations = self.model.populations().iter();
        populations.any(Population::starts_before_bottleneck).then(|| say!(surplus_try_n_at))
    }

    fn data_label(&self, source: &str, group: &str) -> Message {
        match (source, group) {
            (INDICES, "") => say!(surplus_indices),
            (INDICES, name) => say!(surplus_index_named, name),
            (_, "") => say!(surplus_surveys),
            (_, region) => say!(surplus_surveys_of, region),
        }
    }
}
