//! Reference points and catch projections.

use littoral_messages::{Notes, Progress, Result, require};
use littoral_models::LaplaceFit;
use littoral_models::catch_at_age::{CatchAtAge, Level, MsyLevels, Scenario};
use littoral_tables::{Sheet, cells};
use serde::Deserialize;

use super::{AdviceKeys, Cohorts};
use crate::job::Job;
use crate::project::keys::Years;
use crate::report::page::Page;
use crate::stocks::keys::check_projection;
use crate::stocks::sheets;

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

impl AdviceKeys {
    pub(super) fn check(&self, model: &CatchAtAge) -> Result<()> {
        check_projection(self.projection.years, &self.projection.catches)?;
        require(
            [0.0, self.reference.limit, self.reference.upper, 2.0].is_sorted(),
            "`limit` and `upper` must be shares of the biomass at MSY, in that order",
        )?;
        let given: Vec<_> = [self.reference.limit_biomass, self.reference.upper_biomass]
            .into_iter()
            .flatten()
            .collect();
        require(
            given.is_sorted() && given.iter().all(|biomass| *biomass > 0.0 && biomass.is_finite()),
            "`limit_biomass` and `upper_biomass` must be above 0, and in that order",
        )?;
        let within = |years: &Years| {
            model.years().contains(&years.first) && model.years().contains(&years.last)
        };
        require(
            self.reference.years.iter().chain(&self.projection.like).all(within),
            "the years of [reference], and those that a projection is `like`, must be the model's",
        )
    }
}

impl Reference {
    /// The limit and the upper point, where there are such.
    fn points(&self, b_msy: Option<&Level>, notes: &mut Notes) -> [Option<Level>; 2] {
        let point = |given: Option<f64>, share: f64| {
            given
                .map(Level::given)
                .or_else(|| b_msy.filter(|_| share > 0.0).map(|ssb| ssb.times(share)))
        };
        let points = [point(self.limit_biomass, self.limit), point(self.upper_biomass, self.upper)];
        if !points.iter().flatten().map(|point| point.value).is_sorted() {
            notes.warn("the limit reference point is above the upper one: give both `limit_biomass` and `upper_biomass`");
        }
        points
    }

    /// A limit in kilotonnes would make any stock in tonnes look safe.
    fn check_units(&self, fit: &LaplaceFit, notes: &mut Notes) {
        let fitted = || fit.derived.iter().filter(|own| own.name.starts_with("ssb["));
        for (key, given) in
            [("limit_biomass", self.limit_biomass), ("upper_biomass", self.upper_biomass)]
        {
            let Some(given) = given else { continue };
            if fitted().all(|ssb| ssb.value > 10.0 * given)
                || fitted().all(|ssb| given > 10.0 * ssb.value)
            {
                notes.warn(format!("`{key}` differs more than tenfold from every fitted spawning biomass: check its unit"));
            }
        }
    }
}

pub struct Advice {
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

impl Advice {
    /// The fishing rate, spawning biomass and catch at MSY, and then the limit and the upper point.
    pub fn levels(&self) -> [Option<&Level>; 5] {
        let [limit, upper] = &self.points;
        [&self.msy.f, &self.msy.ssb, &self.msy.catch, limit, upper].map(Option::as_ref)
    }

    fn save_levels(&self, job: &mut Job) {
        let mut table = sheets::Levels::default();
        for (name, level) in ["f_msy", "b_msy", "msy", "limit", "upper"].iter().zip(self.levels()) {
            match level {
                Some(Level { value, band: Some(band), .. }) => table.band(name, *value, band),
                _ => table.point(name, level.map_or(f64::NAN, |level| level.value)),
            }
        }
        table.save(job);
    }

    fn projections(&self) -> Sheet {
        let columns = [
            ("p_above_limit", 3),
            ("p_above_upper", 3),
            ("p_catch_not_taken", 3),
            ("mean_catch_taken", 1),
        ];
        let row = |(number, scenario): (usize, &Scenario)| {
            let own = cells![
                scenario.p_above[0],
                scenario.p_above[1],
                scenario.p_not_taken,
                scenario.mean_taken
            ];
            sheets::projection_row(&number.to_string(), scenario.catch, &scenario.projection, own)
        };
        sheets::projections(&columns).with_rows((1..).zip(&self.scenarios).map(row))
    }
}

/// A catch that falls short more often than this gets a warning.
const RARELY_SHORT: f64 = 0.025;

impl Cohorts {
    pub(super) fn advise(&self, fit: &LaplaceFit, page: &mut Page, job: &mut Job) -> Result<Sheet> {
        job.bar.begin("Projecting", 1);
        let AdviceKeys { reference, projection } = &self.keys;
        let (first, last) = self.model.years().into_inner();
        let long_run = reference.years.unwrap_or(Years { first, last });
        let ends = |years: Years| [years.first, years.last];
        let outlook =
            self.model.forecast(fit, ends(long_run), projection.like.map(ends), job.seed())?;
        self.model.remark_on_what_is_exact(&mut job.notes);
        let msy = outlook.msy_levels(&mut job.notes);
        reference.check_units(fit, &mut job.notes);
        let points = reference.points(msy.ssb.as_ref(), &mut job.notes);
        let scenario = |&catch: &f64| outlook.scenario(catch, projection.years, &points);
        let scenarios: Vec<_> = projection.catches.iter().map(scenario).collect();
        let often_short = scenarios.iter().filter(|scenario| scenario.p_not_taken > RARELY_SHORT);
        if let Some(smallest) = often_short.min_by(|a, b| a.catch.total_cmp(&b.catch)) {
            job.notes.warn(format!(
                "a catch of {} cannot be taken every year in {:.0}% of draws, nor can any larger one: their projections are of what is there to take, which `mean_catch_taken` gives",
                smallest.catch,
                100.0 * smallest.p_not_taken
            ));
        }
        let recent = outlook.like();
        let advice = Advice {
            year: last,
            long_run,
            recent: Years { first: *recent.start(), last: *recent.end() },
            rates_are_like_recent: projection.like.is_some(),
            p_above_limit: points[0].as_ref().map(|limit| outlook.p_above(limit)),
            msy,
            points,
            scenarios,
        };
        advice.save_levels(job);
        crate::report::cohorts::advice(page, &advice, fit, &job.notes)?;
        let projections = advice.projections();
        job.save_table("projections", &projections);
        Ok(projections)
    }
}
