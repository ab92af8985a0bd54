//! The parameters and checks of a sampled fit.

use std::collections::BTreeMap;

use littoral_messages::numbers::{decimal, significant, whole};
use littoral_messages::{say, say_each, texts};
use littoral_models::{Fit, Prediction, Prior, Quantity, Role, Stock, quantile};
use littoral_page::symbols::{BLUE, GREEN, INK, ORANGE, SKY, Symbol, VERMILION};
use littoral_page::{Figure, Page, Panel};

/// More panels than this are left to the tables.
const MOST_PANELS: usize = 40;
const TRACED: usize = 6;

fn estimated(fit: &Fit) -> impl Iterator<Item = (&Quantity, Prior)> {
    fit.quantities.iter().filter_map(|quantity| {
        if let Role::Parameter(prior) = quantity.role { Some((quantity, prior)) } else { None }
    })
}

pub fn parameters(fit: &Fit, page: &mut Page) {
    page.heading(say!(parameters));
    let row = |(quantity, prior): (&Quantity, Prior)| {
        let s = quantity.summary;
        let [mean, low, median, high] = [s.mean, s.low, s.median, s.high].map(significant);
        let ess = whole(s.ess_bulk);
        texts![&quantity.name, prior, mean, low, median, high, ess, decimal(s.rhat, 3)]
    };
    let headings = say_each![parameter, prior, mean, lower_point, median, upper_point, ess, rhat];
    page.table(headings, estimated(fit).map(row));
    let panels = estimated(fit).take(MOST_PANELS).map(against_prior);
    page.figure("priors", Figure::chart(say!(priors_caption), panels));
}

fn against_prior((quantity, prior): (&Quantity, Prior)) -> Panel {
    const BINS: usize = 30;
    let mut sorted = quantity.draws.clone();
    sorted.sort_unstable_by(f64::total_cmp);
    let [low, high] = [0.002, 0.99].map(|share| quantile(&sorted, share));
    let margin = 0.25 * (high - low);
    let (least, most) = prior.bounds();
    let low = (low - margin).max(least);
    let high = (high + margin).min(most);
    let edge = |edge: usize| low + (high - low) * edge as f64 / BINS as f64;
    let bins = || (0..BINS).map(|bin| [edge(bin), edge(bin + 1)]);
    let below = |x: f64| sorted.partition_point(|draw| *draw < x) as f64 / sorted.len() as f64;
    let bars = bins().map(|[from, to]| [(from, 0.0), (to, below(to) - below(from))]);
    let curve = bins().map(|[from, to]| ((from + to) / 2.0, prior.probability(from, to)));
    Panel::new("", say!(share))
        .titled(&quantity.name)
        .boxes(Symbol::Fill(SKY, 0.8), say!(posterior), bars)
        .line(Symbol::Dashes(INK, 5), say!(prior), curve)
}

pub fn mixing(fit: &Fit, page: &mut Page) {
    page.heading(say!(checks));
    let settings = fit.posterior.settings;
    let [draws, warmup] = [settings.draws, settings.warmup].map(|count| whole(count as f64));
    let diagnosis = &fit.convergence;
    page.text(say!(chains_run, chains = settings.chains, draws, warmup, diagnosis));
    let mut slowest: Vec<_> = estimated(fit).map(|(quantity, _)| quantity).collect();
    slowest.sort_by(|a, b| a.summary.ess_bulk.total_cmp(&b.summary.ess_bulk));
    slowest.truncate(TRACED);
    let row = |quantity: &&Quantity| {
        let s = quantity.summary;
        let [bulk, tail] = [s.ess_bulk, s.ess_tail].map(whole);
        let error = significant(s.mcse_mean);
        texts![&quantity.name, bulk, tail, error, decimal(s.geweke_z, 2), decimal(s.bgr, 3)]
    };
    let headings = say_each![parameter, ess_bulk, ess_tail, mcse, geweke, bgr];
    page.table(headings, slowest.iter().map(row));
    let traces = slowest.iter().map(|quantity| trace(quantity, settings.draws));
    page.figure("traces", Figure::chart(say!(traces_caption), traces));
}

fn trace(quantity: &Quantity, draws: usize) -> Panel {
    let colours = [BLUE, ORANGE, GREEN, VERMILION].into_iter().cycle();
    let mut panel = Panel::new(say!(draw), "").counting().close_up().titled(&quantity.name);
    for ((number, chain), colour) in (1..).zip(quantity.draws.chunks(draws)).zip(colours) {
        let thinned = chain.iter().enumerate().step_by(draws.div_ceil(250));
        let points = thinned.map(|(draw, value)| (draw as f64, *value));
        panel = panel.line(Symbol::Line(colour, 2), say!(chain, number), points);
    }
    panel
}

pub fn predictions(fit: &Fit, stock: &dyn Stock, page: &mut Page) {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for datum in fit.predictions.iter().filter(|datum| datum.source != "constraints") {
        groups.entry((&datum.source, &datum.group)).or_default().push(datum);
    }
    if groups.is_empty() {
        return;
    }
    page.subheading(say!(predictive_checks));
    page.text(say!(p_value_meaning));
    let rows =
        fit.predictive_p.iter().map(|(source, p)| [stock.data_label(source, ""), decimal(*p, 3)]);
    page.table([say!(data), say!(p_value)], rows);
    let shown = groups.iter().take(MOST_PANELS);
    let panels = shown
        .map(|((source, group), data)| predictive(data).titled(stock.data_label(source, group)));
    page.figure("predictive-checks", Figure::chart(say!(predictive_caption), panels));
    if let Some(loo) = &fit.loo {
        let [elpd, se, parameters] = [loo.elpd, loo.se, loo.p_loo].map(|own| decimal(own, 1));
        let count = loo.pointwise.len();
        page.text(say!(loo, elpd, se, parameters, high = loo.unreliable(), count));
    }
}

fn predictive(data: &[&Prediction]) -> Panel {
    if data.iter().any(|datum| datum.observed.len() > 1) {
        let pairs = data.iter().flat_map(|datum| datum.simulated.iter().zip(&datum.observed));
        let points = pairs.map(|([_, median, _], observed)| (*median, *observed));
        return Panel::new(say!(median_simulated), say!(observed))
            .dots(Symbol::Dot(ORANGE), say!(observed), points)
            .one_to_one(Symbol::Dashes(INK, 3));
    }
    let simulated = data.iter().map(|datum| (datum.year, datum.simulated[0])).collect();
    let observed = data.iter().map(|datum| (f64::from(datum.year), datum.observed[0]));
    let panel =
        Panel::yearly("").whiskers(Symbol::Line(SKY, 10), say!(simulated_values), &simulated);
    panel.dots(Symbol::Dot(ORANGE), say!(observed), observed)
}
