//! Checks that refit the model: retrospective runs, restarts, and simulation.

use littoral_messages::{Error, Notes, Result, require, suggestion};
use littoral_models::{LaplaceFit, Verdict};
use littoral_tables::{Sheet, cells};

use super::Cohorts;
use crate::job::Job;
use crate::stocks::Numbers;

pub const PEELED: [&str; 4] = ["ssb", "recruits", "mean_f", "mean_m"];
/// The standard deviation by which restarts scatter each parameter.
const SCATTER: f64 = 0.3;

#[derive(Default)]
pub struct Peels {
    /// Each that converged, with its last year of data.
    pub fits: Vec<(i16, LaplaceFit)>,
    /// Mohn's rho of each series: the mean relative error of a peel's last year.
    pub rho: Vec<f64>,
}

impl Cohorts {
    pub(super) fn retrospective(
        &self,
        full: &LaplaceFit,
        years: u8,
        job: &mut Job,
    ) -> Result<Peels> {
        if years == 0 {
            return Ok(Peels::default());
        }
        require(
            2 * usize::from(years) < self.model.years().len(),
            "--retrospective must be under half of the model's years",
        )?;
        let runs = job.each("Retrospective runs", years.into(), |index| {
            LaplaceFit::new(
                &self.model.peeled(index as u8 + 1),
                &full.values,
                &(),
                &mut Notes::default(),
            )
        });
        let mut fits = Vec::new();
        for (last, run) in self.model.years().rev().skip(1).zip(runs) {
            match run {
                Ok(fit) if fit.verdict() != Verdict::Failed => fits.push((last, fit)),
                run => job.notes.warn(format!(
                    "the retrospective run to {last} is left out: {}",
                    run.map_or_else(|error| error.problem(), |fit| fit.to_string())
                )),
            }
        }
        let value = |fit: &LaplaceFit, name: &str, year: i16| {
            fit.estimate(&format!("{name}[{year}]")).map_or(f64::NAN, |estimate| estimate.value)
        };
        let rho = PEELED.map(|name| {
            fits.iter()
                .map(|(last, fit)| value(fit, name, *last) / value(full, name, *last) - 1.0)
                .sum::<f64>()
                / fits.len() as f64
        });
        let mut series =
            Sheet::new(&[("last_year", 0), ("series", 0), ("year", 0), ("estimate", 4)]);
        for ((last, fit), name) in fits.iter().flat_map(|peel| PEELED.map(|name| (peel, name))) {
            (*self.model.years().start()..=*last)
                .for_each(|year| series.push(cells![*last, name, year, value(fit, name, year)]));
        }
        job.save_table("retrospective", &series);
        job.save_table(
            "mohns-rho",
            &Sheet::new(&[("series", 0), ("rho", 3)])
                .with_rows(PEELED.iter().zip(rho).map(|(name, rho)| cells![*name, rho])),
        );
        if fits.is_empty() {
            job.notes.warn("no retrospective run converged, so there is no Mohn's rho");
            return Ok(Peels::default());
        }
        job.notes.note(format!(
            "Mohn's rho: {}",
            PEELED
                .iter()
                .zip(rho)
                .map(|(name, rho)| format!("{name} {rho:.3}"))
                .collect::<Vec<_>>()
                .join(", ")
        ));
        Ok(Peels { fits, rho: rho.into() })
    }

    /// Each restart's lowest negative log likelihood, if it found any.
    pub(super) fn restarts(&self, fit: &LaplaceFit, count: u8, job: &mut Job) -> Vec<Option<f64>> {
        if count == 0 {
            return Vec::new();
        }
        let (model, seed) = (&self.model, job.seed());
        let found = job.each("Restarts", count.into(), |index| {
            LaplaceFit::restart(model, SCATTER, seed, index).ok()
        });
        let same = found.iter().flatten().filter(|nll| (*nll - fit.nll).abs() < 0.01).count();
        job.notes.note(format!("{same} of {count} restarts reached the same optimum"));
        if let Some(lower) =
            found.iter().flatten().copied().filter(|nll| *nll < fit.nll - 0.01).reduce(f64::min)
        {
            job.notes.warn(format!("a restart reached a negative log likelihood of {lower:.2}, below the fit's {:.2}: the optimum may be local", fit.nll));
        }
        job.save_table(
            "restarts",
            &Sheet::new(&[("restart", 0), ("nll", 4)])
                .with_rows((1usize..).zip(&found).map(|(number, nll)| cells![number, *nll])),
        );
        found
    }

    /// The truth is the fit, with any `[values]` over it. Latent series keep their fitted states,
    /// since a random walk would soon leave anything that was seen. Other effects are drawn anew.
    pub fn truth(&self, job: &mut Job) -> Result<Numbers> {
        let fit = self.fit(&Numbers::new(), job)?;
        let mut truth = fit.values.clone();
        truth.retain(|name, _| !name.contains('[') || name.starts_with("log_state["));
        for (name, value) in &self.common.values {
            let unknown = || {
                Error::new(
                    format!("`{name}` is not an estimated parameter"),
                    suggestion(name, fit.parameters.iter().map(|known| known.name.as_str())),
                )
                .at("[values]")
            };
            *truth.get_mut(name).ok_or_else(unknown)? = *value;
        }
        Ok(truth)
    }
}
