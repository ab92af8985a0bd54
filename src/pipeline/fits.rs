//! The one path of every model, from its data to its fit, its advice and its report.

use littoral_messages::{Notes, Progress, Result, ensure, note, say};
use littoral_models::{Fitted, Found, ModelFile, SavedFit, Verdict, restarts};
use littoral_page::Page;
use littoral_report::fit as report;
use littoral_tables::Sheet;

use crate::{Options, Project, Results};

/// An earlier fit's advice must not be left to pass for that of one which failed.
const ADVICE_FILES: [&str; 7] = [
    "advice.csv",
    "reference-levels.csv",
    "projections.csv",
    "projections.svg",
    "risk.svg",
    "projected-series.csv",
    "unhunted.svg",
];

/// One model, and how the caller wants it run.
pub(super) struct Fitting<'a> {
    pub model: &'a ModelFile,
    pub options: &'a Options,
    pub progress: &'a dyn Progress,
}

impl Project {
    pub(super) fn fitting<'a>(
        &'a self,
        model: &'a ModelFile,
        bar: &'a dyn Progress,
    ) -> Fitting<'a> {
        Fitting { model, options: &self.options, progress: bar }
    }
}

impl Fitting<'_> {
    /// The results of a fresh fit, whose main table is the parameters.
    pub fn parameters(&self, notes: &mut Notes) -> Result<Results> {
        let refits = self.options.retrospective > 0 || self.options.restarts > 0;
        ensure!(!refits || self.model.stock.engine().settings().is_none(), refits_need_laplace)?;
        let mut results = Results::default();
        let fit = self.fit(None, &mut results, notes)?;
        if self.options.report || refits {
            self.report(&fit, &mut results, notes)?;
        }
        results.table = report::summary(&fit);
        results.fit = Some(fit);
        Ok(results)
    }

    /// The advice, from a saved fit if there is one. The main table is the projections.
    pub fn projections(&self, notes: &mut Notes) -> Result<Results> {
        let mut results = Results::default();
        let fit = match self.model.stock.needs_fit() {
            true => self.saved_or_new_fit(&mut results, notes)?,
            false => Fitted::Fixed,
        };
        results.table = self.report(&fit, &mut results, notes)?;
        results.fit = Some(fit);
        Ok(results)
    }

    /// Fits it afresh, or from what was `saved`, and adds the fit's file and any failure.
    pub fn fit(
        &self,
        saved: Option<Found>,
        results: &mut Results,
        notes: &mut Notes,
    ) -> Result<Fitted> {
        let Self { model, options, progress } = *self;
        let settings = model.settings(&options.sampler, options.seed())?;
        // Saved draws stay as they are, but a saved optimum is searched from again.
        let is_new = !matches!(saved, Some(Found::Sampled { .. }));
        let fit = model.fit(settings, saved, progress, notes)?;
        results.inputs.extend(model.document.inputs());
        results.failures.extend(model.failure(&fit));
        if is_new && options.report {
            results.page.attach_file(&model.fit_file(), model.to_saved(&fit)?);
        }
        Ok(fit)
    }

    /// The fit that was saved, unless its inputs have changed or the options ask for another.
    pub fn saved_or_new_fit(&self, results: &mut Results, notes: &mut Notes) -> Result<Fitted> {
        let Self { model, options, .. } = *self;
        let path = options.saved_fits.as_ref().map(|folder| folder.join(model.fit_file()));
        let Some(path) = path.filter(|path| path.exists()) else {
            return self.fit(None, results, notes);
        };
        let saved = model.reusable(SavedFit::read(&path)?, &options.sampler, options.seed);
        match saved {
            Some(_) => note!(notes, fit_reused, path),
            None => note!(notes, fit_not_reused, path),
        }
        self.fit(saved, results, notes)
    }

    /// Draws that were reused go on with their own seed.
    fn seed(&self, fit: &Fitted) -> u64 {
        fit.sampled().map_or(self.options.seed(), |fit| fit.posterior.settings.seed)
    }

    /// Adds the advice, and gives the table of projections, which is empty if it is withheld.
    pub fn advise(&self, fit: &Fitted, results: &mut Results, notes: &mut Notes) -> Result<Sheet> {
        if fit.verdict() == Verdict::Failed && !self.options.advise_anyway {
            results.withdrawn = &ADVICE_FILES;
            return Ok(Sheet::of(""));
        }
        self.progress.begin(&say!(projecting).to_string(), 1);
        let advice = self.model.stock.advise(fit, self.seed(fit), self.progress, notes)?;
        results.page.append(advice.page);
        results.page.attach("projections", advice.projections.clone());
        Ok(advice.projections)
    }

    /// Adds the fitted stock, its parameters and its checks.
    pub fn describe(&self, fit: &Fitted, page: &mut Page, notes: &mut Notes) -> Result<()> {
        self.progress.begin(&say!(writing_report).to_string(), 1);
        page.append(self.model.stock.describe(fit, self.seed(fit), notes)?);
        page.append(report::checks(fit, self.model.stock.as_ref())?);
        Ok(())
    }

    /// The checks that fit it again, which only a Laplace fit is quick enough for.
    fn refit(&self, fit: &Fitted, notes: &mut Notes) -> Result<Page> {
        let Options { retrospective: years, restarts: count, .. } = *self.options;
        let stock = &self.model.stock;
        let mut page = Page::default();
        let Ok(optimum) = fit.laplace() else { return Ok(page) };
        if years > 0 {
            page.append(stock.retrospective(fit, years, self.progress, notes)?);
        }
        if count > 0 {
            let engine = stock.engine();
            let found =
                restarts(engine.as_ref(), optimum, count, self.seed(fit), self.progress, notes);
            page.append(report::restarts(&found));
        }
        Ok(page)
    }

    /// Gives the table of projections, and adds the model's own report if one is wanted.
    pub fn report(&self, fit: &Fitted, results: &mut Results, notes: &mut Notes) -> Result<Sheet> {
        let ModelFile { document, common, .. } = self.model;
        let refits = self.refit(fit, notes)?;
        results.inputs.extend(document.inputs());
        report::verdict(fit, &mut results.page);
        common.description.iter().for_each(|description| results.page.text(description));
        let projections = self.advise(fit, results, notes)?;
        if self.options.report {
            self.describe(fit, &mut results.page, notes)?;
            results.page.append(refits);
            let title = common.title.clone().unwrap_or_else(|| document.stem()).into();
            results.close_report("report.html", title, &document.text, self.seed(fit), notes)?;
        }
        Ok(projections)
    }
}
