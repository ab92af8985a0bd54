//! Reference points and catch projections.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, ensure, warn};
use littoral_tables::keys::Years;
use serde::Deserialize;

use super::level::Level;
use super::model::CatchAtAge;
use super::outlook::Scenario;
use super::reference::MsyLevels;
use super::units;
use crate::LaplaceFit;
use crate::stocks::keys::check_projection;

#[derive(Deserialize, schemars::JsonSchema)]
pub struct AdviceKeys {
    #[serde(default)]
    reference: Reference,
    #[serde(default)]
    projection: ProjectionKeys,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct Reference {
    /// The years whose rates and weights stand for the long run.
    years: Option<Years>,
    /// Shares of the spawning biomass at MSY.
    limit: f64,
    upper: f64,
    /// Spawning biomasses, in place of those shares.
    limit_biomass: Option<f64>,
    upper_biomass: Option<f64>,
}

impl Default for Reference {
    fn default() -> Self {
        Self { years: None, limit: 0.4, upper: 0.8, limit_biomass: None, upper_biomass: None }
    }
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct ProjectionKeys {
    years: u16,
    catches: Vec<f64>,
    /// The years whose rates and weights stand for the near future.
    like: Option<Years>,
}

impl Default for ProjectionKeys {
    fn default() -> Self {
        Self { years: 3, catches: vec![0.0], like: None }
    }
}

impl Reference {
    /// The limit and the upper point, where there are such.
    fn points(&self, b_msy: Option<&Level>, notes: &mut Notes) -> [Option<Level>; 2] {
        let point = |given: Option<f64>, share: f64| {
            let of_msy = || b_msy.filter(|_| share > 0.0).map(|ssb| ssb.times(share));
            given.map(Level::given).or_else(of_msy)
        };
        let points = [point(self.limit_biomass, self.limit), point(self.upper_biomass, self.upper)];
        if !points.iter().flatten().map(|point| point.value).is_sorted() {
            warn!(notes, cohorts_limit_above_upper);
        }
        points
    }

    /// A limit in kilotonnes would make any stock in tonnes look safe.
    fn check_units(&self, fit: &LaplaceFit, notes: &mut Notes) {
        let fitted = || fit.derived.iter().filter(|own| own.name.starts_with("ssb["));
        let keys = [("limit_biomass", self.limit_biomass), ("upper_biomass", self.upper_biomass)];
        for (key, given) in keys {
            let Some(given) = given else { continue };
            let is_tiny = fitted().all(|ssb| ssb.value > 10.0 * given);
            if is_tiny || fitted().all(|ssb| given > 10.0 * ssb.value) {
                warn!(notes, cohorts_check_unit, key);
            }
        }
    }
}

pub struct Findings {
    pub year: i16,
    pub long_run: Years,
    /// The years that the projections are like, and whether their rates are too.
    pub recent: Years,
    pub rates_are_like_recent: bool,
    pub msy: MsyLevels,
    /// The limit and the upper point.
    pub points: [Option<Level>; 2],
    /// The chance that the stock of the last year is above the limit.
    pub p_above_limit: Option<f64>,
    pub scenarios: Vec<Scenario>,
}

impl Findings {
    /// The fishing rate, spawning biomass and catch at MSY, and then the limit and the upper point.
    pub fn levels(&self) -> [Option<&Level>; 5] {
        let [limit, upper] = &self.points;
        [&self.msy.f, &self.msy.ssb, &self.msy.catch, limit, upper].map(Option::as_ref)
    }
}

/// A catch that falls short more often than this gets a warning.
const RARELY_SHORT: f64 = 0.025;

/// So does one that leaves fewer spawners than were ever seen this often, if recruits ignore them.
const OFTEN_UNCHARTED: f64 = 0.05;

impl AdviceKeys {
    pub fn check(&self, model: &CatchAtAge) -> Result<()> {
        check_projection(self.projection.years, &self.projection.catches)?;
        let Reference { years, limit, upper, limit_biomass, upper_biomass } = self.reference;
        ensure!([0.0, limit, upper, 2.0].is_sorted(), cohorts_limit_shares)?;
        let given: Vec<_> = limit_biomass.into_iter().chain(upper_biomass).collect();
        let all_positive = given.iter().all(|biomass| *biomass > 0.0 && biomass.is_finite());
        ensure!(given.is_sorted() && all_positive, cohorts_limit_biomasses)?;
        let within =
            |own: &Years| [own.first, own.last].iter().all(|end| model.years().contains(end));
        ensure!(years.iter().chain(&self.projection.like).all(within), cohorts_advice_years)
    }

    /// Before a fit, only the yearly catches by weight show the scale.
    pub fn check_units(&self, yields: &[f64], notes: &mut Notes) {
        let Reference { limit_biomass, upper_biomass, .. } = self.reference;
        for (key, given) in [("limit_biomass", limit_biomass), ("upper_biomass", upper_biomass)] {
            given.into_iter().for_each(|given| units::check_level(key, given, yields, notes));
        }
        units::check_projected(&self.projection.catches, yields, notes);
    }

    pub fn answer(
        &self,
        model: &CatchAtAge,
        fit: &LaplaceFit,
        seed: u64,
        notes: &mut Notes,
    ) -> Result<Findings> {
        let Self { reference, projection } = self;
        let (first, last) = model.years().into_inner();
        let long_run = reference.years.unwrap_or(Years { first, last });
        let ends = |years: Years| [years.first, years.last];
        let outlook = model.forecast(fit, ends(long_run), projection.like.map(ends), seed)?;
        model.remark_on_what_is_exact(notes);
        let multiplier = model.catches.last_multiplier().and_then(|name| fit.estimate(name.name()));
        if let Some(log) = multiplier {
            warn!(notes, cohorts_projects_true_catch, times = fixed(log.value.exp(), 2));
        }
        let has_curve = model.known.recruitment.follows_spawners();
        if !has_curve && reference.limit_biomass.is_none() {
            warn!(notes, cohorts_no_curve_no_msy);
        }
        let msy = if has_curve { outlook.msy_levels(notes) } else { MsyLevels::default() };
        reference.check_units(fit, notes);
        let points = reference.points(msy.ssb.as_ref(), notes);
        let scenario = |&catch: &f64| outlook.scenario(catch, projection.years, &points);
        let scenarios: Vec<_> = projection.catches.iter().map(scenario).collect();
        let often_short = scenarios.iter().filter(|scenario| scenario.p_not_taken > RARELY_SHORT);
        if let Some(smallest) = often_short.min_by(|a, b| a.catch.total_cmp(&b.catch)) {
            let percent = fixed(100.0 * smallest.p_not_taken, 0);
            warn!(notes, cohorts_often_short, catch = smallest.catch, percent);
        }
        let uncharted =
            scenarios.iter().filter(|own| !has_curve && own.p_below_record > OFTEN_UNCHARTED);
        if let Some(smallest) = uncharted.min_by(|a, b| a.catch.total_cmp(&b.catch)) {
            let percent = fixed(100.0 * smallest.p_below_record, 0);
            warn!(notes, cohorts_recruits_hold_up, catch = smallest.catch, percent);
        }
        Ok(Findings {
            year: last,
            long_run,
            recent: Years { first: *outlook.recent.start(), last: *outlook.recent.end() },
            rates_are_like_recent: projection.like.is_some(),
            p_above_limit: points[0].as_ref().map(|limit| outlook.p_above(limit)),
            msy,
            points,
            scenarios,
        })
    }
}
