//! The tables of a sampled fit. Columns may be added, but never renamed or removed.

use littoral_messages::Result;
use littoral_models::{Band, CatchLimit, Fit, Projection, Role, Taken};
use littoral_tables::{Cell, Sheet, cells};

use crate::job::Job;

/// Parameters and derived quantities. Yearly effects are in the diagnostics.
pub fn summary(fit: &Fit) -> Sheet {
    let columns = [
        ("parameter", 0),
        ("mean", 4),
        ("sd", 4),
        ("q2.5", 4),
        ("q50", 4),
        ("q97.5", 4),
        ("ess_bulk", 0),
        ("rhat", 3),
    ];
    Sheet::new(&columns).with_rows(
        fit.quantities.iter().filter(|quantity| quantity.role != Role::Effect).map(|quantity| {
            let s = quantity.summary;
            cells![&quantity.name, s.mean, s.sd, s.low, s.median, s.high, s.ess_bulk, s.rhat]
        }),
    )
}

fn diagnostics(fit: &Fit) -> Sheet {
    let columns = [
        ("parameter", 0),
        ("mean", 4),
        ("sd", 4),
        ("rhat", 3),
        ("ess_bulk", 0),
        ("ess_tail", 0),
        ("mcse_mean", 4),
        ("geweke_z", 2),
        ("bgr", 3),
    ];
    Sheet::new(&columns).with_rows(fit.quantities.iter().map(|quantity| {
        let s = quantity.summary;
        cells![
            &quantity.name,
            s.mean,
            s.sd,
            s.rhat,
            s.ess_bulk,
            s.ess_tail,
            s.mcse_mean,
            s.geweke_z,
            s.bgr
        ]
    }))
}

/// A row for each draw, numbered as R's `posterior` does.
fn by_draw(fit: &Fit, columns: &[(String, &[f64])]) -> Sheet {
    let names = [".chain", ".iteration", ".draw"]
        .into_iter()
        .chain(columns.iter().map(|column| column.0.as_str()));
    let each = fit.posterior.settings.draws;
    Sheet::new(&names.map(|name| (name, 4)).collect::<Vec<_>>()).with_rows(
        (0..fit.convergence.draws).map(|draw| {
            let values = columns.iter().map(|column| column.1[draw].into());
            cells![draw / each + 1, draw % each + 1, draw + 1].into_iter().chain(values).collect()
        }),
    )
}

fn predictions(fit: &Fit) -> Sheet {
    let columns = [
        ("source", 0),
        ("group", 0),
        ("year", 0),
        ("cell", 0),
        ("observed", 4),
        ("q2.5", 4),
        ("q50", 4),
        ("q97.5", 4),
        ("elpd", 3),
        ("pareto_k", 2),
    ];
    let mut sheet = Sheet::new(&columns);
    let mut compared = fit
        .loo
        .iter()
        .flat_map(|loo| loo.pointwise.iter().copied().zip(loo.pareto_k.iter().copied()));
    for datum in &fit.predictions {
        let mut loo = datum.log_likelihood.as_ref().and_then(|_| compared.next());
        for (cell, (&observed, &[low, median, high])) in
            datum.observed.iter().zip(&datum.simulated).enumerate()
        {
            let (elpd, pareto_k) = loo.take().unzip();
            sheet.push(cells![
                &datum.source,
                &datum.group,
                datum.year,
                cell + 1,
                observed,
                low,
                median,
                high,
                elpd,
                pareto_k
            ]);
        }
    }
    sheet
}

fn checks(fit: &Fit) -> Sheet {
    let c = &fit.convergence;
    let mut rows = vec![
        cells!["verdict", c.verdict.to_string()],
        cells!["largest_rhat", c.rhat.0],
        cells!["smallest_ess_bulk", c.ess_bulk.0],
        cells!["divergent", c.divergent],
        cells!["draws", c.draws],
        cells![
            "gradients",
            fit.posterior.chains.iter().map(|chain| chain.gradients as usize).sum::<usize>()
        ],
    ];
    if let Some(loo) = &fit.loo {
        rows.extend([
            cells!["elpd_loo", loo.elpd],
            cells!["se_elpd_loo", loo.se],
            cells!["p_loo", loo.p_loo],
            cells!["pareto_k_above_0.7", loo.unreliable()],
        ]);
    }
    rows.extend(
        fit.predictive_p.iter().map(|(source, p)| cells![format!("predictive_p[{source}]"), *p]),
    );
    Sheet::new(&[("check", 0), ("value", 3)]).with_rows(rows)
}

pub(super) fn save(fit: &Fit, job: &mut Job) -> Result<()> {
    job.save_table("fit", &summary(fit));
    job.save_table("diagnostics", &diagnostics(fit));
    job.save_table("checks", &checks(fit));
    job.save_table("predictions", &predictions(fit));
    let compared = fit.predictions.iter().filter_map(|datum| datum.log_likelihood.as_deref());
    let columns: Vec<_> =
        (1..).zip(compared).map(|(n, draws)| (format!("log_lik[{n}]"), draws)).collect();
    job.save_table("log-likelihood", &by_draw(fit, &columns));
    let draws = by_draw(
        fit,
        &fit.quantities.iter().map(|q| (q.name.clone(), &q.draws[..])).collect::<Vec<_>>(),
    );
    job.save_table("draws", &draws);
    #[cfg(feature = "polars")]
    draws.to_parquet().map(|bytes| job.save("draws.parquet", || bytes))?;
    Ok(())
}

/// The columns of every model's projections, and then its own.
pub fn projections(own: &[(&str, usize)]) -> Sheet {
    let columns = [
        ("scenario", 0),
        ("catch", 1),
        ("p_decline", 3),
        ("final_mean", 0),
        ("final_q2.5", 0),
        ("final_q50", 0),
        ("final_q97.5", 0),
    ];
    Sheet::new(&[&columns, own].concat())
}

pub fn projection_row(
    scenario: &str,
    catch: f64,
    projection: &Projection,
    own: Vec<Cell>,
) -> Vec<Cell> {
    let last = projection.last();
    [
        cells![scenario, catch, projection.p_decline, last.mean, last.low, last.median, last.high],
        own,
    ]
    .concat()
}

/// The columns that say how much of a projected catch can be taken.
pub const TAKEN: [(&str, usize); 2] = [("p_catch_not_taken", 3), ("mean_catch_taken", 1)];

pub fn taken_cells(taken: Taken) -> Vec<Cell> {
    cells![taken.p_short, taken.mean_catch]
}

/// A limit's interval, its chance of falling short, and what sets it: its `goal`, or the animals.
pub fn limit_cells(limit: Option<CatchLimit>, goal: &str) -> Vec<Cell> {
    cells![
        limit.map(|limit| limit.low),
        limit.map(|limit| limit.high),
        limit.map(|limit| limit.p_short),
        limit.map(|limit| if limit.is_cut { "animals" } else { goal })
    ]
}

/// `reference-levels.csv`.
#[derive(Default)]
pub struct Levels(Vec<Vec<Cell>>);

impl Levels {
    pub fn point(&mut self, name: &str, value: f64) {
        self.0.push(cells![name, value, Cell::Empty, Cell::Empty]);
    }

    pub fn band(&mut self, name: &str, value: f64, band: &Band) {
        self.0.push(cells![name, value, band.low, band.high]);
    }

    /// A band's mean and interval times `factor`, or an empty row if the band is withheld.
    pub fn scaled(&mut self, name: &str, band: Option<Band>, factor: f64) {
        let scaled = |part: fn(Band) -> f64| band.map(|band| part(band) * factor);
        self.0.push(cells![
            name,
            scaled(|band| band.mean),
            scaled(|band| band.low),
            scaled(|band| band.high)
        ]);
    }

    pub fn between(&mut self, name: &str, value: Option<f64>, ends: Option<(f64, f64)>) {
        let (low, high) = ends.unzip();
        self.0.push(cells![name, value, low, high]);
    }

    pub fn save(self, job: &mut Job) {
        job.save_table(
            "reference-levels",
            &Sheet::new(&[("level", 0), ("value", 1), ("q2.5", 1), ("q97.5", 1)]).with_rows(self.0),
        );
    }
}

/// An earlier fit's advice must not be left to pass for that of one which failed.
pub fn withhold_advice(job: &mut Job) -> Sheet {
    job.withdraw(&[
        "advice.csv",
        "reference-levels.csv",
        "projections.csv",
        "projections.svg",
        "risk.svg",
    ]);
    Sheet::new(&[])
}
