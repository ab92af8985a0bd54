//! The fitted stock by year and age, as tables and figures.

use littoral_messages::numbers::{decimal, significant};
use littoral_messages::{Message, say};
use littoral_page::symbols::{BLUE, Colour, SEQUENCE, Symbol};
use littoral_page::{Figure, Page, Panel};
use littoral_tables::keys::Years;
use littoral_tables::{Sheet, cells};

use super::cohorts::State;
use super::frame::Known;
use super::grid::{Grid, means};

/// More ages than this do not fit across a printed page.
const AGES_ACROSS: usize = 10;

pub(super) struct AtAge<'a> {
    known: &'a Known,
    state: &'a State<f64>,
    numbers: Grid<f64>,
    /// Each age's fishing mortality over the year's highest.
    selectivity: Grid<f64>,
}

/// One of `count` colours, from light to dark.
fn shade(index: usize, count: usize) -> Colour {
    if count == 1 {
        return BLUE;
    }
    let last = SEQUENCE.len() - 1;
    let place = (index * last) as f64 / count.saturating_sub(1) as f64;
    let [from, to] = [place.floor(), place.ceil()].map(|step| {
        let Colour(red, green, blue) = SEQUENCE[(step as usize).min(last)];
        [red, green, blue].map(f64::from)
    });
    let mixed = |part: usize| (from[part] + (to[part] - from[part]) * place.fract()) as u8;
    Colour(mixed(0), mixed(1), mixed(2))
}

fn over_highest(rates: &[f64]) -> Vec<f64> {
    let highest = rates.iter().copied().fold(0.0, f64::max);
    rates.iter().map(|rate| rate / highest).collect()
}

impl<'a> AtAge<'a> {
    pub fn new(known: &'a Known, state: &'a State<f64>) -> Self {
        let frame = &known.frame;
        let numbers = frame.grid(|year, age| frame.at(&state.log_n, year, age).exp());
        let selectivity = state.f.iter().map(|rates| over_highest(rates)).collect();
        Self { known, state, numbers, selectivity }
    }

    /// Such as `6+`.
    fn age_name(&self, age: u16) -> String {
        let is_plus = self.known.plus_group && age == *self.known.frame.ages.end();
        format!("{age}{}", if is_plus { "+" } else { "" })
    }

    pub fn sheet(&self) -> Sheet {
        let frame = &self.known.frame;
        let mut sheet = Sheet::of("year age numbers:1 f:4 m:4 selectivity:4 catch:1 weight:4");
        for (column, year) in frame.years.clone().enumerate() {
            let caught = self.state.deaths(column, &self.state.f[column]);
            for (age, catch) in frame.ages.clone().zip(caught) {
                let at = |grid: &Grid<f64>| frame.at(grid, year, age);
                let stock = cells![year, usize::from(age), at(&self.numbers)];
                let rates = cells![at(&self.state.f), at(&self.state.m), at(&self.selectivity)];
                sheet.push([stock, rates, cells![catch, at(&self.known.weights)]].concat());
            }
        }
        sheet
    }

    pub fn show(&self, page: &mut Page) {
        let rate = |rate| decimal(rate, 3);
        page.heading(say!(at_age));
        page.figure("numbers-at-age", self.year_classes());
        let panels = [
            self.by_year(&self.state.f).titled(say!(at_age_f)),
            self.by_year(&self.state.m).titled(say!(at_age_m)),
        ];
        page.figure("mortality-at-age", Figure::chart(say!(at_age_rates_caption), panels));
        page.figure("selectivity", self.selectivity());
        page.text(say!(at_age_tables));
        self.table(page, say!(at_age_numbers), &self.numbers, significant);
        self.table(page, say!(at_age_f), &self.state.f, rate);
        self.table(page, say!(at_age_m), &self.state.m, rate);
    }

    /// The latest year comes first, and years that are all alike share one row.
    fn table(&self, page: &mut Page, title: Message, grid: &Grid<f64>, show: fn(f64) -> Message) {
        let frame = &self.known.frame;
        let (first, last) = frame.years.clone().into_inner();
        let rows: Vec<(Message, _)> = match grid.iter().all(|own| *own == grid[0]) {
            true => vec![(Years { first, last }.into(), &grid[0])],
            false => frame.years.clone().map(Message::from).zip(grid).rev().collect(),
        };
        page.subheading(title);
        let ages: Vec<_> = frame.ages.clone().collect();
        for ages in ages.chunks(ages.len().div_ceil(ages.len().div_ceil(AGES_ACROSS))) {
            let names = ages.iter().map(|age| say!(at_age_age, age = self.age_name(*age)));
            let rows = rows.iter().map(|(year, values)| {
                let values = ages.iter().map(|age| show(values[frame.index(*age)]));
                [year.clone()].into_iter().chain(values).collect()
            });
            page.long_table([say!(at_age_year)].into_iter().chain(names).collect(), rows);
        }
    }

    /// Against each age's own mean, so that a year class can be followed to old age.
    fn year_classes(&self) -> Figure {
        let frame = &self.known.frame;
        let usual = means(&self.numbers, &(0..=self.numbers.len() - 1));
        let bubbles = frame.grid(|year, age| {
            let area = frame.at(&self.numbers, year, age) / usual[frame.index(age)];
            ((f64::from(year), f64::from(age)), area)
        });
        let panel = Panel::yearly_grid(say!(at_age_axis)).titled(say!(at_age_numbers));
        let panel = panel.bubbles(Symbol::Fill(BLUE, 0.6), "", bubbles.concat());
        Figure::chart(say!(at_age_numbers_caption), [panel])
    }

    fn by_year(&self, grid: &Grid<f64>) -> Panel {
        let frame = &self.known.frame;
        frame.ages.clone().fold(Panel::yearly(""), |panel, age| {
            let points =
                frame.years.clone().map(|year| (f64::from(year), frame.at(grid, year, age)));
            let symbol = Symbol::Line(shade(frame.index(age), frame.ages.len()), 4);
            panel.line(symbol, say!(at_age_age, age = self.age_name(age)), points)
        })
    }

    /// In a few periods, of which the first may be shorter.
    fn selectivity(&self) -> Figure {
        let frame = &self.known.frame;
        let years: Vec<_> = frame.years.clone().collect();
        let first = &self.selectivity[0];
        let is_alike = |own: &Vec<f64>| own.iter().zip(first).all(|(a, b)| (a - b).abs() < 1e-6);
        let count = if self.selectivity.iter().all(is_alike) { 1 } else { SEQUENCE.len() };
        let periods: Vec<_> = years.rchunks(years.len().div_ceil(count)).rev().collect();
        let mut panel = Panel::new(say!(at_age_axis), say!(at_age_selectivity)).counting();
        for (index, period) in periods.iter().enumerate() {
            let own = Years { first: period[0], last: period[period.len() - 1] };
            let columns = frame.column(own.first)..=frame.column(own.last);
            let shares = over_highest(&means(&self.selectivity, &columns));
            let symbol = Symbol::Line(shade(index, periods.len()), 6);
            panel = panel.line(symbol, own, frame.ages.clone().map(f64::from).zip(shares));
        }
        Figure::chart(say!(at_age_selectivity_caption), [panel])
    }
}
