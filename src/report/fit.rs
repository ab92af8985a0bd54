//! The parts of a report that every sampled fit has.

use std::collections::BTreeMap;

use littoral_messages::Result;
use littoral_models::{Fit, Prediction, Prior, Quantity, Role, Verdict, quantile};

use super::chart::{Panel, chart};
use super::numbers::{decimal, significant, whole};
use super::page::Page;
use super::svg::{BLUE, GREEN, INK, ORANGE, SKY, Symbol, VERMILION};

/// More panels than this are left to the tables.
const MOST_PANELS: usize = 40;
const TRACED: usize = 6;

/// A failed fit says so before anything else.
pub fn verdict(page: &mut Page, fit: &Fit) {
    if fit.convergence.verdict == Verdict::Failed {
        page.alert(format!("Do not use the model's results: {}.", fit.convergence));
    }
}

fn estimated(fit: &Fit) -> impl Iterator<Item = (&Quantity, Prior)> {
    fit.quantities.iter().filter_map(|quantity| {
        if let Role::Parameter(prior) = quantity.role { Some((quantity, prior)) } else { None }
    })
}

pub fn parameters(page: &mut Page, fit: &Fit) -> Result<()> {
    page.heading("Parameters");
    let row = |(quantity, prior): (&Quantity, Prior)| {
        let s = quantity.summary;
        let [mean, low, median, high] = [s.mean, s.low, s.median, s.high].map(significant);
        [
            quantity.name.clone(),
            prior.to_string(),
            mean,
            low,
            median,
            high,
            whole(s.ess_bulk),
            decimal(s.rhat, 3),
        ]
    };
    page.table(
        ["Parameter", "Prior", "Mean", "2.5%", "Median", "97.5%", "ESS", "R-hat"],
        estimated(fit).map(row),
    );
    let panels: Vec<_> = estimated(fit)
        .take(MOST_PANELS)
        .map(|(quantity, prior)| against_prior(quantity, prior))
        .collect();
    page.figure(
        "priors",
        chart("Prior and posterior. Where the two agree, the data have said little.", &panels)?,
    );
    Ok(())
}

fn against_prior(quantity: &Quantity, prior: Prior) -> Panel {
    const BINS: usize = 30;
    let mut sorted = quantity.draws.clone();
    sorted.sort_unstable_by(f64::total_cmp);
    let (low, high) = (quantile(&sorted, 0.002), quantile(&sorted, 0.99));
    let margin = 0.25 * (high - low);
    let (low, high) = ((low - margin).max(prior.bounds().0), (high + margin).min(prior.bounds().1));
    let bins = || {
        (0..BINS)
            .map(|bin| [bin, bin + 1].map(|edge| low + (high - low) * edge as f64 / BINS as f64))
    };
    let below = |x: f64| sorted.partition_point(|draw| *draw < x) as f64 / sorted.len() as f64;
    Panel::new("", "Share")
        .titled(&quantity.name)
        .boxes(
            Symbol::Fill(SKY, 0.8),
            "Posterior",
            bins().map(|[from, to]| [(from, 0.0), (to, below(to) - below(from))]),
        )
        .line(
            Symbol::Dashes(INK, 5),
            "Prior",
            bins().map(|[from, to]| ((from + to) / 2.0, prior.probability(from, to))),
        )
}

pub fn checks(page: &mut Page, fit: &Fit) -> Result<()> {
    page.heading("Checks of the fit");
    let s = fit.posterior.settings;
    page.text(format!(
        "{} chains of {} draws, each after {} of warm-up: {}.",
        s.chains,
        whole(s.draws as f64),
        whole(s.warmup as f64),
        fit.convergence
    ));
    let mut slowest: Vec<_> = estimated(fit).map(|(quantity, _)| quantity).collect();
    slowest.sort_by(|a, b| a.summary.ess_bulk.total_cmp(&b.summary.ess_bulk));
    slowest.truncate(TRACED);
    let row = |quantity: &&Quantity| {
        let s = quantity.summary;
        [
            quantity.name.clone(),
            whole(s.ess_bulk),
            whole(s.ess_tail),
            significant(s.mcse_mean),
            decimal(s.geweke_z, 2),
            decimal(s.bgr, 3),
        ]
    };
    page.table(
        [
            "Parameter",
            "Bulk ESS",
            "Tail ESS",
            "Monte Carlo error",
            "Geweke z",
            "Brooks-Gelman-Rubin",
        ],
        slowest.iter().map(row),
    );
    let traces: Vec<_> = slowest.iter().map(|quantity| trace(quantity, s.draws)).collect();
    page.figure(
        "traces",
        chart(
            "Traces of the parameters that mixed most slowly. The chains should overlap.",
            &traces,
        )?,
    );

    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    fit.predictions
        .iter()
        .filter(|datum| datum.source != "constraints")
        .for_each(|datum| groups.entry((&datum.source, &datum.group)).or_default().push(datum));
    if groups.is_empty() {
        return Ok(());
    }
    page.subheading("Posterior predictive checks");
    page.text("A p-value is the share of simulated data sets that fit worse than the real one. Under 0.05, the model misses something.");
    page.table(
        ["Data", "p-value"],
        fit.predictive_p.iter().map(|(source, p)| [source.clone(), decimal(*p, 3)]),
    );
    let panels: Vec<_> = groups
        .iter()
        .take(MOST_PANELS)
        .map(|((source, group), data)| predictive(data).titled(format!("{source} {group}").trim()))
        .collect();
    page.figure(
        "predictive-checks",
        chart("Each observation beside what the fitted model simulates for it.", &panels)?,
    );
    if let Some(loo) = &fit.loo {
        page.text(format!(
            "Leave-one-out cross-validation gives an elpd of {} (standard error {}) and {} effective parameters. Pareto k is above 0.7 for {} of {} observations.",
            decimal(loo.elpd, 1), decimal(loo.se, 1), decimal(loo.p_loo, 1), loo.unreliable(), loo.pointwise.len()
        ));
    }
    Ok(())
}

fn trace(quantity: &Quantity, draws: usize) -> Panel {
    let chains = quantity
        .draws
        .chunks(draws)
        .zip([BLUE, ORANGE, GREEN, VERMILION].into_iter().cycle())
        .enumerate();
    chains.fold(
        Panel::new("Draw", "").counting().close_up().titled(&quantity.name),
        |panel, (index, (chain, colour))| {
            let points = chain
                .iter()
                .enumerate()
                .step_by(draws.div_ceil(250))
                .map(|(draw, value)| (draw as f64, *value));
            panel.line(Symbol::Line(colour, 2), &format!("Chain {}", index + 1), points)
        },
    )
}

fn predictive(data: &[&Prediction]) -> Panel {
    if data.iter().any(|datum| datum.observed.len() > 1) {
        let pairs = data
            .iter()
            .flat_map(|datum| datum.simulated.iter().zip(&datum.observed))
            .map(|(simulated, observed)| (simulated[1], *observed));
        return Panel::new("Median simulated", "Observed")
            .dots(Symbol::Dot(ORANGE), "Observed", pairs)
            .one_to_one(Symbol::Dashes(INK, 3));
    }
    Panel::new("Year", "")
        .whiskers(
            Symbol::Line(SKY, 10),
            "95% of simulated values",
            &data.iter().map(|datum| (datum.year, datum.simulated[0])).collect(),
        )
        .dots(
            Symbol::Dot(ORANGE),
            "Observed",
            data.iter().map(|datum| (f64::from(datum.year), datum.observed[0])),
        )
}
