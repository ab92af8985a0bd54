//! The main jobs on one project.

use littoral_messages::{Notes, Progress, Result, ensure, say};
use littoral_models::{Fitted, Numbers};
use littoral_page::Page;
use littoral_report::{fit, survey, trend};
use littoral_surveys::method::Slot;
use littoral_tables::{Sheet, cells};

use super::fits::Fitting;
use super::reading::Assessed;
use crate::{Project, Results};

impl Project {
    /// Does every stage, and makes the report. The main table is the abundances of a survey
    /// project, and the parameters of a model, or its projections if it has nothing to fit.
    pub fn run(&self, progress: &dyn Progress, notes: &mut Notes) -> Result<Results> {
        if self.document.is_model() {
            let model = &self.model(progress, notes)?;
            let fitting = self.fitting(model, progress);
            return if model.stock.needs_fit() {
                fitting.parameters(notes)
            } else {
                fitting.projections(notes)
            };
        }
        let mut assessed = self.assessed(progress, notes)?;
        // This fit rests on the files that the project extends, too.
        assessed.document.files.read = assessed.document.inputs();
        let model = assessed.keys.model.as_ref().map(|_| assessed.model(notes)).transpose()?;
        let fitting = model.as_ref().map(|model| self.fitting(model, progress));
        let mut results = self.tables(&assessed)?;
        let fit = fitting.as_ref().map(|own| own.fit(None, &mut results, notes)).transpose()?;
        if self.options.report {
            progress.begin(&say!(writing_report).to_string(), 1);
            self.survey_report(&assessed, fitting.as_ref().zip(fit.as_ref()), &mut results, notes)?;
        }
        results.assessment = Some(assessed.assessment);
        results.fit = fit;
        Ok(results)
    }

    /// Corrects a survey project's counts, and gives its abundances, trends and PBRs, with no
    /// model and no report.
    pub fn abundance(&self, progress: &dyn Progress, notes: &mut Notes) -> Result<Results> {
        let assessed = self.assessed(progress, notes)?;
        let mut results = self.tables(&assessed)?;
        results.assessment = Some(assessed.assessment);
        Ok(results)
    }

    /// Fits its model afresh. The main table is the parameters.
    pub fn fit(&self, progress: &dyn Progress, notes: &mut Notes) -> Result<Results> {
        self.fitting(&self.model(progress, notes)?, progress).parameters(notes)
    }

    /// Gives its model's advice, from a saved fit if there is one. The main table is the projections.
    pub fn project(&self, progress: &dyn Progress, notes: &mut Notes) -> Result<Results> {
        self.fitting(&self.model(progress, notes)?, progress).projections(notes)
    }

    /// Its model's vital rates at the file's values, this abundance and these conditions.
    pub fn rates(
        &self,
        animals: Option<f64>,
        conditions: &Numbers,
        notes: &mut Notes,
    ) -> Result<Results> {
        ensure!(animals.is_none_or(|own| own > 0.0 && own.is_finite()), abundance_not_positive)?;
        let model = self.model(&(), notes)?.sampled_only()?;
        let rates = model.stock.vital_rates(&model.common.values, animals, conditions);
        let rates = rates.map_err(self.document.in_file())?.into_iter();
        let rows = rates.map(|rate| cells![rate.quantity, rate.stage, rate.value]);
        let table = Sheet::of("quantity stage value:6").with_rows(rows);
        let mut results = Results::of_table("rates", table);
        results.inputs = model.document.inputs();
        Ok(results)
    }

    fn tables(&self, assessed: &Assessed) -> Result<Results> {
        let Assessed { document, surveys, assessment, .. } = assessed;
        let mut page = Page::default();
        if self.options.report {
            survey::tables::attach(assessment, &mut page)?;
            page.append(surveys.attachments(&assessment.results)?);
        }
        Ok(Results::new(survey::tables::abundance(assessment)?, page, document.inputs()))
    }

    fn survey_report(
        &self,
        assessed: &Assessed,
        model: Option<(&Fitting, &Fitted)>,
        results: &mut Results,
        notes: &mut Notes,
    ) -> Result<()> {
        let Assessed { document, keys, surveys, assessment } = assessed;
        let of_methods = |slot| surveys.section(slot, &assessment.results);
        model.iter().for_each(|(_, own)| fit::verdict(own, &mut results.page));
        keys.description.iter().for_each(|description| results.page.text(description));
        survey::advice(assessment, notes, &mut results.page);
        if let Some((fitting, fit)) = model {
            fitting.advise(fit, results, notes)?;
        }
        let page = &mut results.page;
        page.append(of_methods(Slot::Maps)?);
        survey::abundance(assessment, page);
        survey::budget(assessment, page);
        page.append(of_methods(Slot::Corrections)?);
        survey::sensitivity(assessment, page);
        trend::of_project(assessment, page);
        assessment.subregion_trends.iter().for_each(|own| trend::subregions(own, page));
        if let Some((fitting, fit)) = model {
            fitting.describe(fit, page, notes)?;
        }
        page.append(of_methods(Slot::Studies)?);
        page.append(of_methods(Slot::Settings)?);
        let title = keys.title.clone().unwrap_or_else(|| document.stem()).into();
        results.close_report("report.html", title, &document.text, self.options.seed(), notes)
    }
}
