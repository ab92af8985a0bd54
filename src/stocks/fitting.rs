//! Fitting a model file, or reusing its saved fit, and all that follows from the fit.

use littoral_messages::{Error, Progress, Result};
use littoral_models::{Fit, Posterior, Role, Settings, Verdict};
use littoral_tables::Sheet;

use super::keys::Sampler;
use super::saved::Found;
use super::{ModelFile, sheets};
use crate::job::Job;
use crate::report::page::Page;
use crate::report::{fit as report, provenance};

#[derive(clap::Args)]
pub struct FitArgs {
    /// Give advice even from a fit that failed; the exit status is still 1
    #[arg(long)]
    pub advise_anyway: bool,
    /// For a catch-at-age model: also refit without each of this many last years
    #[arg(long, value_name = "YEARS", default_value_t = 0, value_parser = clap::value_parser!(u8).range(..=30))]
    pub retrospective: u8,
    /// For a catch-at-age model: also refit from this many scattered starts
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub restarts: u8,
    #[command(flatten)]
    pub sampler: Sampler,
}

impl ModelFile {
    pub fn settings(&self, flags: &Sampler, job: &Job) -> Settings {
        let mut settings = flags.over(self.common.sampler.over(self.stock.engine().defaults()));
        settings.seed = job.seed();
        settings
    }

    /// Samples afresh.
    pub fn fit(&self, flags: &Sampler, job: &mut Job) -> Result<Fit> {
        if !self.stock.needs_fit() {
            return Err(Error::new(
                "has no data and fixes every parameter, so there is nothing to fit",
                "use `project` or `rates`",
            )
            .at(self.basis.document.name()));
        }
        let posterior = self.stock.engine().sample(&self.settings(flags, job), &job.bar);
        let posterior = posterior.map_err(|error| error.at(self.basis.document.path.display()))?;
        let fit = self.judge(posterior, job)?;
        if job.saves() {
            let result = Found::Sampled {
                posterior: fit.posterior.clone(),
                first_log_density: self.stock.engine().first_log_density(&fit.posterior)?,
            };
            let means = fit
                .quantities
                .iter()
                .filter(|quantity| quantity.role != Role::Effect)
                .map(|quantity| (&quantity.name, quantity.summary.mean));
            self.basis.save(result, fit.convergence.verdict == Verdict::Failed, means, job)?;
        }
        Ok(fit)
    }

    /// The fit saved in the output folder, unless its inputs have changed or a flag asks for another.
    pub fn saved_or_new_fit(&self, flags: &Sampler, job: &mut Job) -> Result<Fit> {
        let seed = job.args.seed;
        let saved = self.basis.saved(job, |found| {
            let Found::Sampled { posterior, first_log_density } = found else { return None };
            let as_asked = flags.over(posterior.settings) == posterior.settings
                && seed.is_none_or(|seed| seed == posterior.settings.seed);
            let same_equations = self
                .stock
                .engine()
                .first_log_density(&posterior)
                .is_ok_and(|now| (now - first_log_density).abs() < 1e-6);
            (as_asked && same_equations).then_some(posterior)
        })?;
        match saved {
            Some(posterior) => self.judge(posterior, job),
            None => self.fit(flags, job),
        }
    }

    fn judge(&self, posterior: Posterior, job: &mut Job) -> Result<Fit> {
        job.bar.begin("Checking the fit", 1);
        let fit = self.stock.engine().fit(posterior, &mut job.notes)?;
        if fit.convergence.verdict == Verdict::Failed {
            let remedy = "try a longer --warmup, more --draws or a higher --target-accept, and check the priors against the data";
            job.failures.push(
                Error::new(fit.convergence.to_string(), remedy).at(self.basis.document.name()),
            );
        }
        Ok(fit)
    }

    /// The advice, unless the fit failed. Gives the table of projections, which is then empty.
    pub fn advise(
        &self,
        fit: &Fit,
        args: &FitArgs,
        page: &mut Page,
        job: &mut Job,
    ) -> Result<Sheet> {
        if fit.convergence.verdict == Verdict::Failed && !args.advise_anyway {
            return Ok(sheets::withhold_advice(job));
        }
        job.bar.begin("Projecting", 1);
        let projections = self.stock.advise(fit, page, job)?;
        job.save_table("projections", &projections);
        Ok(projections)
    }

    /// The fitted stock, its parameters and the checks, with their tables.
    pub fn describe(&self, fit: &Fit, page: &mut Page, job: &mut Job) -> Result<()> {
        job.bar.begin("Writing the report", 1);
        sheets::save(fit, job)?;
        self.stock.describe(fit, page, job)?;
        report::parameters(page, fit)?;
        report::checks(page, fit)
    }

    /// Gives the table of projections, and with `--out` writes everything.
    pub fn report(&self, fit: Option<&Fit>, args: &FitArgs, job: &mut Job) -> Result<Sheet> {
        let mut page =
            Page::new(self.common.title.clone().unwrap_or_else(|| self.basis.document.stem()));
        if let Some(fit) = fit {
            job.args.seed = Some(fit.posterior.settings.seed);
            report::verdict(&mut page, fit);
        }
        self.common.description.iter().for_each(|description| page.quote(description));
        let projections = match fit {
            Some(fit) => self.advise(fit, args, &mut page, job)?,
            None => self
                .stock
                .advise_unfitted(&mut page, job)
                .inspect(|sheet| job.save_table("projections", sheet))?,
        };
        if job.saves() {
            fit.map(|fit| self.describe(fit, &mut page, job)).transpose()?;
            provenance::append(&mut page, &self.basis.document.text, job)?;
            page.save(job)?;
        }
        Ok(projections)
    }
}
