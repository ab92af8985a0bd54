//! Reference points and catch projections.

use littoral_messages::{Progress, Result, require};
use littoral_models::catch_at_age::{CatchAtAge, Msy};
use littoral_models::{Band, LaplaceFit, Projection};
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
}

impl Default for Reference {
    fn default() -> Self {
        Self { years: None, limit: 0.4, upper: 0.8 }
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
        let within = |years: &Years| {
            model.years().contains(&years.first) && model.years().contains(&years.last)
        };
        require(
            self.reference.years.iter().chain(&self.projection.like).all(within),
            "the years of [reference], and those that a projection is `like`, must be the model's",
        )
    }
}

pub struct Advice {
    pub year: i16,
    pub long_run: Years,
    pub recent: Years,
    /// The fishing rate, spawning biomass and catch at MSY, each with its spread.
    pub msy: [(f64, Band); 3],
    pub levels: Vec<(String, f64)>,
    /// Each catch, its projection, and its chance of ending above each level.
    pub scenarios: Vec<(f64, Projection, Vec<f64>)>,
}

impl Cohorts {
    pub(super) fn advise(&self, fit: &LaplaceFit, page: &mut Page, job: &mut Job) -> Result<Sheet> {
        job.bar.begin("Projecting", 1);
        let (AdviceKeys { reference, projection }, (first, last)) =
            (&self.keys, self.model.years().into_inner());
        let (long_run, recent) = (
            reference.years.unwrap_or(Years { first, last }),
            projection.like.unwrap_or(Years { first: first.max(last - 2), last }),
        );
        let outlook = |years: Years| self.model.outlook(fit, [years.first, years.last], job.seed());
        let ((best, draws), future) = (outlook(long_run)?.msy(), outlook(recent)?);
        if best.ssb == 0.0 {
            job.notes.warn(format!("at the natural mortality of {long_run} the stock cannot replace itself, so it has no MSY and its reference points are zero"));
        }
        let doubtful =
            draws.iter().filter(|msy| msy.ssb == 0.0).count() as f64 / draws.len() as f64;
        if best.ssb > 0.0 && doubtful > 0.025 {
            job.notes.warn(format!("MSY and its reference points are poorly known: in {:.0}% of draws the stock cannot replace itself", 100.0 * doubtful));
        }
        let levels = [reference.limit, reference.upper].map(|share| share * best.ssb);
        let parts: [fn(&Msy) -> f64; 3] = [|msy| msy.f, |msy| msy.ssb, |msy| msy.catch];
        let scenario = |&catch: &f64| {
            let (projected, above) = future.project(catch, projection.years, &levels);
            (catch, projected, above)
        };
        let advice = Advice {
            msy: parts.map(|part| (part(&best), Band::of(draws.iter().map(part)))),
            levels: ["Limit reference point", "Upper reference point"]
                .map(String::from)
                .into_iter()
                .zip(levels)
                .collect(),
            scenarios: projection.catches.iter().map(scenario).collect(),
            year: last,
            long_run,
            recent,
        };
        let mut table = sheets::Levels::default();
        ["f_msy", "b_msy", "msy"]
            .iter()
            .zip(&advice.msy)
            .for_each(|(name, (value, band))| table.band(name, *value, band));
        ["limit", "upper"].iter().zip(levels).for_each(|(name, level)| table.point(name, level));
        table.save(job);
        crate::report::cohorts::advice(page, &advice, fit, &job.notes)?;
        let rows = advice.scenarios.iter().enumerate().map(|(index, (catch, projected, above))| {
            sheets::projection_row(
                &(index + 1).to_string(),
                *catch,
                projected,
                cells![above[0], above[1]],
            )
        });
        let projections =
            sheets::projections(&[("p_above_limit", 3), ("p_above_upper", 3)]).with_rows(rows);
        job.save_table("projections", &projections);
        Ok(projections)
    }
}
