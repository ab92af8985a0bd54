//! The model as the program sees it.

use littoral_messages::{Message, Notes, Progress, Result, say};
use littoral_page::Page;
use littoral_tables::keys::Document;

use super::advice::Ages;
use super::keys::{EnvironmentKeys, Keys};
use super::{AgeHazards, plots, report, tables};
use crate::stocks::keys::pbr_rule;
use crate::{
    Advice, COMMON_KEYS, Engine, Fitted, Model, Numbers, Pbr, Stock, StockKind, VitalRate, sampled,
};

pub const KIND: StockKind = StockKind::new::<Keys>("age-hazards", read);

fn read(document: &mut Document, notes: &mut Notes) -> Result<Box<dyn Stock>> {
    let mut keys: Keys = document.keys(&COMMON_KEYS)?;
    let inputs = keys.inputs(document, notes)?;
    let priors = keys.priors.parse().map_err(document.at("[priors]"))?;
    let in_projection = document.at("[projection]");
    let harvests = keys.projection.harvests(&inputs, notes).map_err(&in_projection)?;
    let model = AgeHazards::new(inputs, &priors, notes).map_err(document.in_file())?;
    if keys.environment.is_empty() {
        keys.environment.push(EnvironmentKeys { name: keys.years.to_string(), years: keys.years });
    }
    let projected = keys.projection.environment_among(&keys.environment).map_err(in_projection)?;
    let mut environments = Vec::new();
    for EnvironmentKeys { name, years } in keys.environment {
        let environment = model.environment(years.range(), keys.projection.simulation);
        environments.push((name, environment.map_err(document.at("[[environment]]"))?));
    }
    Ok(Box::new(Ages {
        model,
        rule: pbr_rule(keys.pbr, document)?,
        stale_after: Pbr::stale_after(keys.pbr),
        environments,
        projected,
        harvests,
        projection: keys.projection,
    }))
}

impl Stock for Ages {
    fn engine(&self) -> Box<dyn Engine + '_> {
        sampled(&self.model)
    }

    fn advise(&self, fit: &Fitted, _: u64, _: &dyn Progress, notes: &mut Notes) -> Result<Advice> {
        let findings = self.findings(fit.sampled()?, notes)?;
        let mut page = report::advice(&findings, notes);
        tables::levels(&findings, self.rule.is_some()).attach_to(&mut page);
        page.attach("advice", tables::limits(&findings));
        page.attach("projected-series", tables::projected_series(&findings));
        Ok(Advice::new(tables::projections(&findings), page))
    }

    fn describe(&self, fit: &Fitted, _: u64, _: &mut Notes) -> Result<Page> {
        let fit = fit.sampled()?;
        let inputs = self.model.inputs();
        let outlook = self.model.outlook(&fit.posterior)?;
        let fitted = outlook.fitted();
        let rerun = outlook.hindcast();
        let mut page = report::stock(inputs, fit);
        page.figure("hindcast", report::hindcast(inputs.years(), &fitted, &rerun));
        page.attach("hindcast", tables::hindcast(inputs.years(), &fitted, &rerun));
        let series = outlook.series();
        let sizes: Vec<_> = series.medians("older", "").into_iter().map(|(_, size)| size).collect();
        let responses = outlook.responses(&sizes);
        plots::years(&mut page, inputs, &series);
        plots::responses(&mut page, inputs, &responses);
        page.attach("series", series.yearly_sheet());
        page.attach("curves", responses.sheet());
        Ok(page)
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
        match group.strip_prefix("age ") {
            Some(age) => say!(ages_pregnancies_at, age),
            None => self.model.source_name(source),
        }
    }
}
