//! Reference levels, catch limits and projections.

use littoral_messages::{Notes, Result, list, warn};

use super::keys::ProjectionKeys;
use super::{AgeHazards, Environment, Harvest};
use crate::inference::Wide;
use crate::stocks::cautions::{NOTABLE_CHANCE, surveys_support_limits, warn_of_short_catches};
use crate::{Band, CatchLimit, Fit, PbrRule, Projection, Taken};

/// A model, with what is asked of it.
pub struct Ages {
    pub model: AgeHazards,
    pub rule: Option<PbrRule>,
    pub stale_after: u16,
    pub environments: Vec<(String, Environment)>,
    /// Which of them projections use.
    pub projected: usize,
    pub harvests: Vec<Harvest>,
    pub projection: ProjectionKeys,
}

pub struct Scenario {
    pub catch: f64,
    pub older_share: f64,
    pub projection: Projection,
    pub taken: Taken,
    /// The chance of staying above each level; none if the levels are withheld.
    pub above: Vec<f64>,
}

/// The year of the largest posterior mean abundance, of which the levels are shares.
#[derive(Clone, Copy)]
pub struct Peak {
    pub year: i16,
    pub total: Band,
    /// The last year's abundance over that year's, draw by draw.
    pub share_now: Band,
}

pub struct Level {
    /// Such as `N70`.
    pub name: String,
    pub share: f64,
}

pub struct Limit {
    /// Its place among the levels.
    pub level: usize,
    pub older_share: f64,
    pub found: Option<CatchLimit>,
    /// At the limit, the chance of staying above the true level, and not only its estimate.
    pub p_above_true_level: Option<f64>,
}

pub struct Unhunted<'a> {
    pub environment: &'a str,
    pub capacity: f64,
    pub years: Vec<Band>,
}

/// Whatever the data cannot support is `None`.
pub struct Findings<'a> {
    /// The last fitted year.
    pub year: i16,
    pub years_of_catch: u16,
    /// That with which a limit keeps the stock above its level.
    pub probability: f64,
    pub now: Band,
    pub pbr: Option<f64>,
    /// What the rule would allow at each end of the abundance's interval.
    pub pbr_interval: Option<(f64, f64)>,
    pub peak: Option<Peak>,
    pub levels: Vec<Level>,
    pub capacities: Vec<(&'a str, Option<Band>)>,
    /// The years ahead with no hunt, in each environment that has a capacity.
    pub unhunted: Vec<Unhunted<'a>>,
    pub environment: &'a str,
    pub limits: Vec<Limit>,
    pub scenarios: Vec<Scenario>,
}

impl Findings<'_> {
    /// The year in which the last projected catch shows.
    pub fn final_year(&self) -> i16 {
        self.year + self.years_of_catch as i16 + 1
    }
}

impl Ages {
    fn peak(&self, fit: &Fit, fitted: &[Band], notes: &mut Notes) -> Option<Peak> {
        let inputs = self.model.inputs();
        let (year, &total) =
            inputs.years().zip(fitted).max_by(|a, b| a.1.mean.total_cmp(&b.1.mean))?;
        if total.is_vague() {
            warn!(notes, ages_peak_vague);
            return None;
        }
        let first_survey = inputs.surveys().map(|survey| survey.year).min()?;
        if year < first_survey {
            warn!(notes, ages_peak_unsurveyed, year, first_survey);
        }
        let draws = |year: i16| Some(&fit.quantity(&format!("total[{year}]"))?.draws);
        let pairs = draws(*inputs.years().end())?.iter().zip(draws(year)?);
        Some(Peak { year, total, share_now: Band::of(pairs.map(|(now, then)| now / then)) })
    }

    pub fn findings(&self, fit: &Fit, notes: &mut Notes) -> Result<Findings<'_>> {
        let keys = &self.projection;
        let inputs = self.model.inputs();
        let outlook = self.model.outlook(&fit.posterior)?;
        let fitted = outlook.fitted();
        let now = fitted[fitted.len() - 1];
        let year = *inputs.years().end();
        let is_surveyed = surveys_support_limits(inputs.surveys(), year, self.stale_after, notes);
        let rule = self.rule.filter(|_| is_surveyed);
        let peak = is_surveyed.then(|| self.peak(fit, &fitted, notes)).flatten();
        let level =
            |&share: &f64| Level { name: format!("N{}", (share * 1000.0).round() / 10.0), share };
        let levels: Vec<_> = keys.levels.iter().map(level).collect();
        let abundances: Vec<_> =
            levels.iter().filter_map(|level| Some(level.share * peak?.total.mean)).collect();

        let (environment_name, environment) = &self.environments[self.projected];
        self.model.check_environment(environment, notes);
        let future = outlook.future(environment, keys.years);
        let mut limits = Vec::new();
        let mut scenarios = Vec::new();
        for &harvest in &self.harvests {
            let older_share = harvest.older_share;
            let found = match peak {
                Some(_) => future.limits(harvest, &abundances, keys.probability),
                None => vec![None; levels.len()],
            };
            for (level, found) in found.into_iter().enumerate() {
                let p_above_true_level = found.zip(peak).map(|(found, peak)| {
                    let year = (peak.year - inputs.years().start()) as usize;
                    future.p_above_share(harvest, found.catch, levels[level].share, year)
                });
                limits.push(Limit { level, older_share, found, p_above_true_level });
            }
            for &catch in &keys.catches {
                let courses = future.courses::<Wide>(harvest, catch);
                let (projection, above) = courses.projection(&abundances);
                let taken = courses.taken();
                scenarios.push(Scenario { catch, older_share, projection, taken, above });
            }
        }
        limits.sort_by_key(|limit| limit.level);
        warn_of_limits(&limits, &levels, keys.probability, notes);
        warn_of_short_catches(scenarios.iter().map(|own| (own.catch, own.taken)), notes);

        let capacities = self.environments.iter().map(|(name, environment)| {
            let capacity = |notes: &mut Notes| outlook.supported_capacity(environment, notes);
            (name.as_str(), is_surveyed.then(|| notes.about(name, capacity)).flatten())
        });
        let capacities: Vec<_> = capacities.collect();
        let unhunted = capacities.iter().zip(&self.environments).filter_map(
            |(&(name, capacity), (_, own))| {
                Some(Unhunted {
                    environment: name,
                    capacity: capacity?.mean,
                    years: outlook.unhunted(own),
                })
            },
        );
        Ok(Findings {
            year,
            years_of_catch: keys.years,
            probability: keys.probability,
            now,
            pbr: rule.map(|rule| rule.removals(now.n_min)),
            pbr_interval: rule.map(|rule| (rule.removals(now.low), rule.removals(now.high))),
            peak,
            levels,
            unhunted: unhunted.collect(),
            capacities,
            environment: environment_name,
            limits,
            scenarios,
        })
    }
}

fn warn_of_limits(limits: &[Limit], levels: &[Level], probability: f64, notes: &mut Notes) {
    let levels_where = |applies: &dyn Fn(&Limit) -> bool| {
        let found = limits.iter().filter(|limit| applies(limit));
        let mut names: Vec<_> = found.map(|limit| &levels[limit.level].name).collect();
        names.dedup();
        (!names.is_empty()).then(|| list(names))
    };
    if let Some(levels) = levels_where(&|limit| limit.found.is_some_and(|found| found.is_cut)) {
        warn!(notes, ages_limits_cut, levels);
    }
    let is_less_sure = |chance: f64| chance < probability - NOTABLE_CHANCE;
    if let Some(levels) = levels_where(&|limit| limit.p_above_true_level.is_some_and(is_less_sure))
    {
        warn!(notes, ages_limits_less_safe, levels);
    }
}
