//! The tables of a fit.

use littoral_messages::Result;
use littoral_models::{Fit, LaplaceFit, Role};
use littoral_page::Page;
use littoral_tables::{Cell, Sheet, cells};

use super::residuals::age_of;

/// Yearly effects are in the diagnostics.
pub fn posterior(fit: &Fit) -> Sheet {
    let rows = fit.quantities.iter().filter(|own| own.role != Role::Effect).map(|own| {
        let s = own.summary;
        cells![&own.name, s.mean, s.sd, s.low, s.median, s.high, s.ess_bulk, s.rhat]
    });
    Sheet::of("parameter mean:4 sd:4 q2.5:4 q50:4 q97.5:4 ess_bulk rhat:3").with_rows(rows)
}

pub fn optimum(fit: &LaplaceFit) -> Sheet {
    let estimates = fit.parameters.iter().chain(&fit.derived);
    Sheet::of("parameter estimate:4 se:4")
        .with_rows(estimates.map(|own| cells![&own.name, own.value, own.se]))
        .with_rows([cells!["nll", fit.nll, Cell::Empty], cells!["aic", fit.aic(), Cell::Empty]])
}

fn diagnostics(fit: &Fit) -> Sheet {
    let columns = "parameter mean:4 sd:4 rhat:3 ess_bulk ess_tail mcse_mean:4 geweke_z:2 bgr:3";
    Sheet::of(columns).with_rows(fit.quantities.iter().map(|own| {
        let s = own.summary;
        let mixing = cells![s.rhat, s.ess_bulk, s.ess_tail, s.mcse_mean, s.geweke_z, s.bgr];
        [cells![&own.name, s.mean, s.sd], mixing].concat()
    }))
}

/// A row for each draw, numbered as R's `posterior` does.
fn by_draw(fit: &Fit, columns: &[(String, &[f64])]) -> Sheet {
    let names = columns.iter().map(|(name, _)| name.as_str());
    let names = [".chain", ".iteration", ".draw"].into_iter().chain(names);
    let each = fit.posterior.settings.draws;
    let rows = (0..fit.convergence.draws).map(|draw| {
        let values = columns.iter().map(|(_, draws)| draws[draw].into());
        cells![draw / each + 1, draw % each + 1, draw + 1].into_iter().chain(values).collect()
    });
    Sheet::new(&names.map(|name| (name, 4)).collect::<Vec<_>>()).with_rows(rows)
}

fn predictions(fit: &Fit) -> Sheet {
    let mut sheet =
        Sheet::of("source group year cell observed:4 q2.5:4 q50:4 q97.5:4 elpd:3 pareto_k:2");
    let mut compared = fit.loo.iter().flat_map(|loo| loo.pointwise.iter().zip(&loo.pareto_k));
    for datum in &fit.predictions {
        let mut loo = datum.log_likelihood.as_ref().and_then(|_| compared.next());
        let values = datum.observed.iter().zip(&datum.simulated);
        for (cell, (&observed, &[low, median, high])) in (1usize..).zip(values) {
            let (elpd, pareto_k) = loo.take().map(|(elpd, k)| (*elpd, *k)).unzip();
            let place = cells![&datum.source, &datum.group, datum.year, cell];
            sheet.push([place, cells![observed, low, median, high, elpd, pareto_k]].concat());
        }
    }
    sheet
}

fn sampled_checks(fit: &Fit) -> Sheet {
    let convergence = &fit.convergence;
    let gradients: usize = fit.posterior.chains.iter().map(|chain| chain.gradients as usize).sum();
    let loo = fit.loo.iter().flat_map(|loo| {
        [
            cells!["elpd_loo", loo.elpd],
            cells!["se_elpd_loo", loo.se],
            cells!["p_loo", loo.p_loo],
            cells!["pareto_k_above_0.7", loo.unreliable()],
        ]
    });
    let p =
        fit.predictive_p.iter().map(|(source, p)| cells![format!("predictive_p[{source}]"), *p]);
    let rows = [
        cells!["verdict", convergence.verdict.to_string()],
        cells!["largest_rhat", convergence.rhat.0],
        cells!["smallest_ess_bulk", convergence.ess_bulk.0],
        cells!["divergent", convergence.divergent],
        cells!["draws", convergence.draws],
        cells!["gradients", gradients],
    ];
    let trajectories = [
        cells!["at_max_depth", convergence.at_max_depth],
        cells!["lowest_e_bfmi", convergence.energy],
    ];
    Sheet::of("check value:3").with_rows(rows).with_rows(loo).with_rows(p).with_rows(trajectories)
}

pub fn attach_sampled(fit: &Fit, page: &mut Page) -> Result<()> {
    page.attach("fit", posterior(fit));
    page.attach("diagnostics", diagnostics(fit));
    page.attach("checks", sampled_checks(fit));
    page.attach("predictions", predictions(fit));
    let compared = fit.predictions.iter().filter_map(|datum| datum.log_likelihood.as_deref());
    let columns: Vec<_> =
        (1..).zip(compared).map(|(n, own)| (format!("log_lik[{n}]"), own)).collect();
    // These two are large, and far smaller as text than as cells.
    page.attach_file("log-likelihood.csv", by_draw(fit, &columns).to_csv());
    let columns: Vec<_> =
        fit.quantities.iter().map(|own| (own.name.clone(), &own.draws[..])).collect();
    let draws = by_draw(fit, &columns);
    page.attach_file("draws.csv", draws.to_csv());
    #[cfg(feature = "polars")]
    page.attach_file("draws.parquet", draws.to_parquet()?);
    Ok(())
}

pub fn attach_laplace(fit: &LaplaceFit, joint_nll_at_start: f64, page: &mut Page) {
    page.attach("fit", optimum(fit));
    let residuals = fit.residuals.iter().map(|own| {
        let (fitted, residual) = own.fitted.unzip();
        let upper = own.observed.get(1).copied();
        let age = age_of(own);
        let year_class = age.map(|age| own.year.saturating_sub(age));
        let place = cells![&own.source, &own.group, own.year];
        [place, cells![own.observed[0], upper, fitted, residual, age, year_class]].concat()
    });
    let columns =
        "source group year observed:4 observed_upper:4 fitted:4 residual:3 age year_class";
    page.attach("residuals", Sheet::of(columns).with_rows(residuals));
    let checks = [
        cells!["verdict", fit.verdict().to_string()],
        cells!["largest_gradient", fit.largest_gradient.0],
        cells!["positive_definite", fit.positive_definite.to_string()],
        cells!["parameters", fit.parameters.len()],
        cells!["random_effects", fit.values.len() - fit.parameters.len()],
        cells!["gradients", fit.gradients],
        cells!["joint_nll_at_start", format!("{joint_nll_at_start:.7}")],
    ];
    page.attach("checks", Sheet::of("check value:6").with_rows(checks));
}
