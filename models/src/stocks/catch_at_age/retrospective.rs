//! Refits without the last years of data, and Mohn's rho.

use littoral_messages::numbers::{decimal, fixed};
use littoral_messages::{Notes, Progress, Result, ensure, note, say, warn};
use littoral_page::symbols::INK;
use littoral_page::{Figure, Page, Panel};
use littoral_tables::{Sheet, cells};

use super::model::CatchAtAge;
use super::report::{SERIES, spans, titles};
use crate::{LaplaceFit, Verdict};

/// A fit without the last years of data.
struct Peel {
    /// The last year that it saw.
    last_year: i16,
    fit: LaplaceFit,
}

fn value_in(fit: &LaplaceFit, name: &str, year: i16) -> f64 {
    fit.estimate(&format!("{name}[{year}]")).map_or(f64::NAN, |estimate| estimate.value)
}

impl CatchAtAge {
    /// Refits without each of the last `years`, starting from the `full` fit.
    pub(super) fn retrospective(
        &self,
        full: &LaplaceFit,
        years: u8,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Page> {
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
        // Mohn's rho is the mean relative error of a peel's last year.
        let rho_of = |name: &str| {
            let error = |Peel { last_year, fit }: &Peel| {
                value_in(fit, name, *last_year) / value_in(full, name, *last_year) - 1.0
            };
            peels.iter().map(error).sum::<f64>() / peels.len() as f64
        };
        let rho = SERIES.map(rho_of);
        let f_bar = self.fishing.mean_ages.as_ref().map(|_| "f_bar");
        let names: Vec<_> = SERIES.into_iter().chain(f_bar).collect();
        let mut page = Page::default();
        page.attach("retrospective", estimates(&peels, &names, *self.years().start()));
        let rows = names.iter().map(|&name| cells![name, rho_of(name)]);
        page.attach("mohns-rho", Sheet::of("series rho:3").with_rows(rows));
        if peels.is_empty() {
            warn!(notes, cohorts_no_rho);
        } else {
            let [ssb, recruits, mean_f, mean_m] = rho.map(|rho| fixed(rho, 3));
            note!(notes, cohorts_rho, ssb, recruits, mean_f, mean_m);
            if let Some(name) = f_bar {
                note!(notes, cohorts_rho_f_bar, rho = fixed(rho_of(name), 3));
            }
            page.figure("retrospective", chart(full, &peels, rho));
        }
        Ok(page)
    }
}

fn estimates(peels: &[Peel], names: &[&str], first_year: i16) -> Sheet {
    let mut sheet = Sheet::of("last_year series year estimate:4");
    for Peel { last_year, fit } in peels {
        for &name in names {
            for year in first_year..=*last_year {
                sheet.push(cells![*last_year, name, year, value_in(fit, name, year)]);
            }
        }
    }
    sheet
}

/// There must be a peel, and the latest comes first.
fn chart(full: &LaplaceFit, peels: &[Peel], rho: [f64; 4]) -> Figure {
    let last = peels[0].last_year;
    let panels = SERIES.iter().zip(titles()).zip(rho).map(|((name, title), rho)| {
        let panel = Panel::yearly("")
            .titled(say!(cohorts_with_rho, title, rho = decimal(rho, 2)))
            .ribbon(&spans(full, name, last - 20..=last + 30, true));
        peels.iter().fold(panel, |panel, peel| {
            let own = spans(&peel.fit, name, last - 20..=peel.last_year, true);
            panel.middle(INK, say!(cohorts_peeled), &own)
        })
    });
    Figure::chart(say!(cohorts_retrospective_caption), panels)
}
