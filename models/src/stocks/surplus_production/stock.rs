//! The model as the program sees it.

use littoral_messages::{Message, Notes, Progress, Result, say};
use littoral_page::Page;
use littoral_tables::keys::Document;

use super::advice::{Rule, Surplus};
use super::keys::Keys;
use super::{SurplusProduction, report, tables};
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
        sampled(&self.model)
    }

    fn advise(&self, fit: &Fitted, _: u64, _: &dyn Progress, notes: &mut Notes) -> Result<Advice> {
        let findings = self.findings(&fit.sampled()?.posterior, notes)?;
        let mut page = report::advice(&findings, self.measure, notes);
        page.attach("advice", tables::limits(&findings));
        Ok(Advice::new(tables::projections(&findings), page))
    }

    fn describe(&self, fit: &Fitted, _: u64, _: &mut Notes) -> Result<Page> {
        Ok(report::trajectories(&self.model, self.measure, fit.sampled()?))
    }

    fn data_label(&self, _: &str, region: &str) -> Message {
        if region.is_empty() { say!(surplus_surveys) } else { say!(surplus_surveys_of, region) }
    }
}
