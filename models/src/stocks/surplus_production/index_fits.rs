//! Each index beside its fit, with the residuals: two figures, and `index-fits.csv`.

use littoral_messages::say;
use littoral_page::symbols::{BLUE, INK, ORANGE, Symbol};
use littoral_page::{Figure, Page, Panel, Spans};
use littoral_tables::{Sheet, cells};

use super::{State, SurplusProduction};
use crate::Band;

/// One year of an index.
struct Point {
    year: i16,
    observed: f64,
    fitted: Band,
    /// The median of all of its own error, estimated and known.
    log_sd: f64,
}

impl Point {
    fn residual(&self) -> f64 {
        (self.observed / self.fitted.median).ln()
    }
}

pub fn page(model: &SurplusProduction, states: &[State<f64>]) -> Page {
    let mut sheet = Sheet::of(
        "index year observed:3 fitted:3 q2.5:3 q97.5:3 log_sd:3 residual:3 standardised:2 region",
    );
    let mut fits = Vec::new();
    let mut residuals = Vec::new();
    for (place, population) in model.populations().iter().enumerate() {
        for (number, index) in population.data.indices.iter().enumerate() {
            let points = index.values.iter().enumerate().map(|(row, value)| {
                let draws = || states.iter().map(|own| own.populations[place].indices[number][row]);
                let fitted = Band::of(draws().map(|own| own.median));
                let log_sd = Band::of(draws().map(|own| own.log_sd)).median;
                Point { year: value.year, observed: value.estimate, fitted, log_sd }
            });
            let mut points: Vec<_> = points.collect();
            points.sort_by_key(|point| point.year);
            for point @ &Point { year, observed, fitted, log_sd } in &points {
                let Band { low, median, high, .. } = fitted;
                let residual = point.residual();
                sheet.push(cells![
                    &index.name,
                    year,
                    observed,
                    median,
                    low,
                    high,
                    log_sd,
                    residual,
                    residual / log_sd,
                    population.region()
                ]);
            }
            fits.push(fit_panel(&points).titled(index.name.as_str()));
            residuals.push(residual_panel(&points).titled(index.name.as_str()));
        }
    }
    let mut page = Page::default();
    if !fits.is_empty() {
        page.subheading(say!(surplus_index_fits));
        page.figure("index-fits", Figure::chart(say!(surplus_index_fits_caption), fits));
        page.figure("index-residuals", Figure::chart(say!(surplus_residuals_caption), residuals));
        page.attach("index-fits", sheet);
    }
    page
}

fn fit_panel(points: &[Point]) -> Panel {
    let fitted = |own: &Point| (own.year, [own.fitted.low, own.fitted.median, own.fitted.high]);
    let error =
        |own: &Point| (own.year, [-1.96, 0.0, 1.96].map(|z| own.observed * (z * own.log_sd).exp()));
    let errors: Spans = points.iter().map(error).collect();
    let observed = points.iter().map(|own| (f64::from(own.year), own.observed));
    Panel::yearly(say!(surplus_index))
        .ribbon(&points.iter().map(fitted).collect())
        .whiskers(Symbol::Line(INK, 2), "", &errors)
        .dots(Symbol::Dot(ORANGE), say!(observed), observed)
}

fn residual_panel(points: &[Point]) -> Panel {
    let tips = || points.iter().map(|own| (f64::from(own.year), own.residual()));
    Panel::yearly(say!(surplus_residual))
        .close_up()
        .line(Symbol::Dashes(INK, 2), "", tips().map(|(year, _)| (year, 0.0)))
        .segments(Symbol::Line(BLUE, 3), "", tips().map(|(year, tip)| [(year, 0.0), (year, tip)]))
        .dots(Symbol::Dot(BLUE), "", tips())
}
