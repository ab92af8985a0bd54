//! A stock model that `littoral` does not have, added from outside it, fitted and reported.
//!
//! `cargo run --example own-stock` writes `out/report.html`. The surveys are simulated: they
//! scatter about 3% growth from 1,000 animals. Its words are plain text, and so stay English in a
//! French report; a crate of its own would embed both languages with
//! `littoral_messages::catalogue!`.

use std::path::PathBuf;

use littoral::messages::numbers::whole;
use littoral::messages::texts;
use littoral::models::{
    AbundanceSurvey, Advice, Band, COMMON_KEYS, Context, Datum, Distribution, Engine, Fitted,
    Model, Prior, Real, Stock, StockKind, log_sd, read_surveys, sampled,
};
use littoral::page::symbols::{ORANGE, Symbol};
use littoral::page::{Figure, Page, Panel};
use littoral::tables::keys::Document;
use littoral::tables::{Columns, Sheet, cells};
use littoral::{Error, Language, Notes, Options, Progress, Project, Result, Results};

#[derive(serde::Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
struct Keys {
    surveys: PathBuf,
    n_first: String,
    growth: String,
    catches: Vec<f64>,
}

struct SteadyGrowth {
    surveys: Vec<AbundanceSurvey>,
    first_year: i16,
    last_year: i16,
    n_first: Prior,
    growth: Prior,
    catches: Vec<f64>,
}

fn read(document: &mut Document, notes: &mut Notes) -> Result<Box<dyn Stock>> {
    let keys: Keys = document.keys(&COMMON_KEYS)?;
    let path = document.files.input(&keys.surveys);
    let surveys = read_surveys(&path, &Columns::default(), None, notes)?;
    let years = || surveys.iter().map(|survey| survey.year);
    let ends = years().min().zip(years().max());
    let (first_year, last_year) = ends.ok_or_else(|| Error::new("has no survey", "add one"))?;
    let n_first = keys.n_first.parse()?;
    let growth = keys.growth.parse()?;
    Ok(Box::new(SteadyGrowth {
        surveys,
        first_year,
        last_year,
        n_first,
        growth,
        catches: keys.catches,
    }))
}

impl Model for SteadyGrowth {
    /// The stock a year after the last survey, before any catch.
    type State<R> = R;

    fn run<R: Real>(&self, context: &mut Context<R>) -> R {
        let n_first = context.parameter("n_first", &self.n_first);
        let growth = context.parameter("growth", &self.growth);
        let n = |year: i16| n_first * (growth * f64::from(year - self.first_year)).exp();
        for survey in &self.surveys {
            let log_estimate = [survey.estimate.ln()];
            let expected =
                Distribution::Normal { mean: n(survey.year).ln(), sd: log_sd(survey.cv).into() };
            context.observe(Datum::new("log surveys", survey.year, &log_estimate), expected);
        }
        n(self.last_year + 1)
    }
}

impl Stock for SteadyGrowth {
    fn engine(&self) -> Box<dyn Engine + '_> {
        sampled(self)
    }

    fn advise(&self, fit: &Fitted, _: u64, _: &dyn Progress, _: &mut Notes) -> Result<Advice> {
        let next_year = fit.sampled()?.posterior.states(self)?;
        let left = |catch: f64| Band::of(next_year.iter().map(|n| (n - catch).max(0.0))).median;
        let mut page = Page::default();
        page.heading("Advice");
        let rows = self.catches.iter().map(|&catch| [whole(catch), whole(left(catch))]);
        page.table(texts!["Catch", "Animals left next year"], rows);
        let rows = self.catches.iter().map(|&catch| cells![catch, left(catch)]);
        Ok(Advice::new(Sheet::of("catch final_q50").with_rows(rows), page))
    }

    fn describe(&self, _: &Fitted, _: u64, _: &mut Notes) -> Result<Page> {
        let points = self.surveys.iter().map(|survey| (f64::from(survey.year), survey.estimate));
        let panel = Panel::yearly("Animals").dots(Symbol::Dot(ORANGE), "Survey", points);
        let mut page = Page::default();
        page.figure("surveys", Figure::chart("The simulated surveys.".into(), [panel]));
        Ok(page)
    }
}

fn assess(notes: &mut Notes) -> Result<Results> {
    let mut options = Options::default();
    options.stock_kinds.push(StockKind::new::<Keys>("steady-growth", read));
    Project::open("examples/own-stock/model.toml", &options, notes)?.run(&(), notes)
}

fn main() -> Result<()> {
    let mut notes = Notes::default();
    let results = assess(&mut notes)?;
    print!("{}", results.table.to_text());
    results.save("out", Language::En, &mut notes)
}

#[test]
fn the_toy_stock_is_fitted_and_reported() -> Result<()> {
    let results = assess(&mut Notes::default())?;
    assert_eq!(results.failures, []);
    let growth = results.fit.as_ref().unwrap().sampled()?.quantity("growth").unwrap().summary;
    // Least squares through the logs gives 0.0304 with a standard error of 0.0105, which the
    // prior shrinks by 1%. The margin is four Monte Carlo errors.
    assert!((growth.mean - 0.0301).abs() < 0.0015, "{}", growth.mean);
    let files = results.files(Language::Fr)?;
    let report = String::from_utf8_lossy(&files["report.html"]);
    assert!(report.contains("Animals left next year"));
    assert!(report.contains("Paramètres"));
    assert!(files.contains_key("model.fit.json"));
    assert!(files.contains_key("projections.csv"));
    Ok(())
}
