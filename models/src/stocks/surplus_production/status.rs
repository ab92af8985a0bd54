//! The stock against its MSY reference points: the Kobe plot and the production curve, with tables.

use littoral_messages::numbers::percent;
use littoral_messages::{Message, say, texts};
use littoral_page::symbols::{BLUE, GREEN, INK, ORANGE, SKY, Symbol, VERMILION};
use littoral_page::{Figure, Page, Panel, name_of};
use littoral_surveys::method::Measure;
use littoral_tables::{Sheet, cells};

use super::equations::History;
use super::report::Amounts;
use super::{Population, State, SurplusProduction};
use crate::{Band, Fit, Quantity};

/// Of the last year, on the Kobe plot.
const DRAWS_SHOWN: usize = 200;
const CURVE_POINTS: u8 = 40;

/// A year's stock over `b_msy`, and its harvest rate over `f_msy`.
struct Status<'a> {
    year: i16,
    stock: &'a Quantity,
    harvest: &'a Quantity,
}

impl Status<'_> {
    fn medians(&self) -> (f64, f64) {
        (self.stock.summary.median, self.harvest.summary.median)
    }

    fn draws(&self) -> impl Iterator<Item = (f64, f64)> {
        self.stock.draws.iter().copied().zip(self.harvest.draws.iter().copied())
    }

    /// Of being overfished, of overfishing, of both, and of neither.
    fn chances(&self) -> [f64; 4] {
        let share = |holds: fn(bool, bool) -> bool| {
            let count =
                self.draws().filter(|&(stock, harvest)| holds(stock < 1.0, harvest > 1.0)).count();
            count as f64 / self.stock.draws.len() as f64
        };
        [
            share(|low, _| low),
            share(|_, hard| hard),
            share(|low, hard| low && hard),
            share(|low, hard| !low && !hard),
        ]
    }
}

fn statuses<'a>(population: &Population, fit: &'a Fit) -> Vec<Status<'a>> {
    let status = |year| {
        let of = |symbol| fit.quantity(&population.label(symbol, Some(year)).to_string());
        Some(Status { year, stock: of("n_over_b_msy")?, harvest: of("f_over_f_msy")? })
    };
    population.years().filter_map(status).collect()
}

pub fn page(
    model: &SurplusProduction,
    measure: Option<Measure>,
    fit: &Fit,
    states: &[State<f64>],
) -> Page {
    let mut kobe = Sheet::of(
        "region year n_over_b_msy:3 n_q2.5:3 n_q97.5:3 f_over_f_msy:3 f_q2.5:3 f_q97.5:3 \
        p_overfished:3 p_overfishing:3 p_both:3 p_neither:3",
    );
    let mut production = Sheet::of("region stock:1 production:1 q2.5:1 q97.5:1");
    let mut plots = Vec::new();
    let mut curves = Vec::new();
    let mut rows = Vec::new();
    let is_one = model.populations().len() == 1;
    for (place, population) in model.populations().iter().enumerate() {
        // With no catch, there is no harvest rate to plot.
        if !population.can_grow() || population.data.largest_catch() == 0.0 {
            continue;
        }
        let region = population.region();
        let years = statuses(population, fit);
        for status in &years {
            let mut row = cells![region, status.year];
            for own in [status.stock.summary, status.harvest.summary] {
                row.extend(cells![own.median, own.low, own.high]);
            }
            row.extend(status.chances().map(Into::into));
            kobe.push(row);
        }
        if let Some(last) = years.last() {
            let [low, hard, both, neither] = last.chances().map(percent);
            rows.push(texts![
                (!is_one).then(|| name_of(region)),
                last.year,
                low,
                hard,
                both,
                neither
            ]);
            plots.push(kobe_plot(&years, last).titled(population.name()));
        }
        let draws: Vec<_> = states.iter().map(|state| &state.populations[place]).collect();
        let curve = production_curve(&draws);
        for (stock, band) in &curve {
            production.push(cells![region, *stock, band.median, band.low, band.high]);
        }
        curves.push(production_panel(population, &curve, &draws, Amounts(measure).axis()));
    }
    let mut page = Page::default();
    if !curves.is_empty() {
        page.subheading(say!(surplus_status));
        let headings = [
            say!(region),
            say!(surplus_year),
            say!(surplus_overfished),
            say!(surplus_overfishing),
            say!(surplus_both),
            say!(surplus_neither),
        ];
        page.table(headings, rows);
        page.figure("kobe", Figure::chart(say!(surplus_kobe_caption), plots));
        page.figure("production", Figure::chart(say!(surplus_production_caption), curves));
        page.attach("kobe", kobe);
        page.attach("production", production);
    }
    page
}

fn kobe_plot(years: &[Status], last: &Status) -> Panel {
    let track = || years.iter().map(Status::medians);
    // The harvest rate of a stock that is nearly gone would dwarf the rest.
    let right =
        track().map(|(stock, _)| stock).fold(last.stock.summary.high.clamp(2.0, 10.0), f64::max);
    let top = track()
        .map(|(_, harvest)| harvest)
        .fold(last.harvest.summary.high.clamp(2.0, 10.0), f64::max);
    let cloud = last.draws().step_by(last.stock.draws.len().div_ceil(DRAWS_SHOWN).max(1));
    let first = years.first().unwrap_or(last);
    Panel::new(say!(surplus_over_b_msy), say!(surplus_over_f_msy))
        .boxes(Symbol::Fill(GREEN, 0.25), "", [[(1.0, 0.0), (right, 1.0)]])
        .boxes(
            Symbol::Fill(ORANGE, 0.2),
            "",
            [[(0.0, 0.0), (1.0, 1.0)], [(1.0, 1.0), (right, top)]],
        )
        .boxes(Symbol::Fill(VERMILION, 0.35), "", [[(0.0, 1.0), (1.0, top)]])
        .dots(
            Symbol::Ring(SKY),
            say!(surplus_draws_of, year = last.year),
            cloud.filter(|&(x, y)| x <= right && y <= top),
        )
        .line(Symbol::Line(INK, 3), say!(median), track())
        .dots(Symbol::Ring(INK), first.year, [first.medians()])
        .dots(Symbol::Dot(BLUE), last.year, [last.medians()])
}

/// From no stock to the median capacity.
fn production_curve(draws: &[&History<f64>]) -> Vec<(f64, Band)> {
    let k = Band::of(draws.iter().map(|draw| draw.dynamics.k)).median;
    let point = |step: u8| {
        let stock = k * f64::from(step) / f64::from(CURVE_POINTS);
        (stock, Band::of(draws.iter().map(|draw| draw.dynamics.production(stock))))
    };
    (0..=CURVE_POINTS).map(point).collect()
}

fn production_panel(
    population: &Population,
    curve: &[(f64, Band)],
    draws: &[&History<f64>],
    axis: Message,
) -> Panel {
    let taken = population.data.catches.iter().enumerate().map(|(place, &catch)| {
        let stock = Band::of(draws.iter().map(|draw| draw.path[place])).median;
        (stock, Band::of(draws.iter().map(|draw| draw.dynamics.removals(catch))).median)
    });
    let ends = curve.iter().map(|(stock, band)| (*stock, band.low.max(0.0), band.high.max(0.0)));
    let medians = curve.iter().map(|(stock, band)| (*stock, band.median.max(0.0)));
    Panel::new(axis, say!(surplus_production))
        .titled(population.name())
        .band(Symbol::Fill(SKY, 0.4), say!(interval), ends)
        .line(Symbol::Line(BLUE, 6), say!(median), medians)
        .dots(Symbol::Dot(ORANGE), say!(surplus_removals), taken)
}
