//! Refits without the last years of data, and Mohn's rho.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Progress, Result, ensure, note, say, warn};

use super::model::CatchAtAge;

use crate::{LaplaceFit, Verdict};

/// The yearly series that sum up a stock.
pub(super) const SERIES: [&str; 4] = ["ssb", "recruits", "mean_f", "mean_m"];

/// A fit without the last years of data.
#[non_exhaustive]
pub struct Peel {
    /// The last year that it saw.
    pub last_year: i16,
    /// What it found.
    pub fit: LaplaceFit,
}

/// How the estimates move as years of data are taken away.
#[non_exhaustive]
pub struct Retrospective {
    /// Those that converged, the latest first.
    pub peels: Vec<Peel>,
    /// Mohn's rho of `ssb`, `recruits`, `mean_f` and `mean_m`: the mean relative error of a peel's
    /// last year. It is not a number if no peel converged.
    pub rho: [f64; 4],
}

pub(super) fn value_in(fit: &LaplaceFit, name: &str, year: i16) -> f64 {
    fit.estimate(&format!("{name}[{year}]")).map_or(f64::NAN, |estimate| estimate.value)
}

impl CatchAtAge {
    /// Refits without each of the last `years`, starting from the `full` fit.
    pub fn retrospective(
        &self,
        full: &LaplaceFit,
        years: u8,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Retrospective> {
        ensure!(2 * usize::from(years) < self.years().len(), cohorts_too_many_peels)?;
        let runs = progress.each(say!(cohorts_retrospective_runs), years.into(), |index| {
            LaplaceFit::new(&self.peeled(index as u8 + 1), &full.values, &(), &mut Notes::default())
        });
        let mut peels = Vec::new();
        for (last_year, run) in self.years().rev().skip(1).zip(runs) {
            match run {
                Ok(fit) if fit.verdict() != Verdict::Failed => peels.push(Peel { last_year, fit }),
                Ok(fit) => warn!(notes, cohorts_peel_left_out, last_year, why = fit.message()),
                Err(error) => warn!(notes, cohorts_peel_left_out, last_year, why = error.message()),
            }
        }
        let rho = SERIES.map(|name| {
            let error = |Peel { last_year, fit }: &Peel| {
                value_in(fit, name, *last_year) / value_in(full, name, *last_year) - 1.0
            };
            peels.iter().map(error).sum::<f64>() / peels.len() as f64
        });
        if peels.is_empty() {
            warn!(notes, cohorts_no_rho);
        } else {
            let [ssb, recruits, mean_f, mean_m] = rho.map(|rho| fixed(rho, 3));
            note!(notes, cohorts_rho, ssb, recruits, mean_f, mean_m);
        }
        Ok(Retrospective { peels, rho })
    }
}
