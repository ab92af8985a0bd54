//! An age-hazards model's reference levels, limits and projections, and their tables.

use littoral_messages::{Notes, Result, listed};
use littoral_models::{Band, CatchLimit, Fit, Projection, Taken};
use littoral_tables::{Cell, Sheet, cells};

use super::Ages;
use crate::job::Job;
use crate::stocks::cautions::{NOTABLE_CHANCE, surveys_support_limits, warn_of_short_catches};
use crate::stocks::sheets;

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

/// Whatever the data cannot support is `None`.
pub struct Advice<'a> {
    pub now: Band,
    pub pbr: Option<f64>,
    /// What the rule would allow at each end of the abundance's interval.
    pub pbr_interval: Option<(f64, f64)>,
    pub peak: Option<Peak>,
    pub levels: Vec<Level>,
    pub capacities: Vec<(&'a str, Option<Band>)>,
    pub environment: &'a str,
    pub limits: Vec<Limit>,
    pub scenarios: Vec<Scenario>,
}

impl Ages {
    /// The year in which the last projected catch shows.
    pub fn final_year(&self) -> i16 {
        self.model.inputs().years().end() + self.projection.years as i16 + 1
    }

    fn peak(&self, fit: &Fit, fitted: &[Band], notes: &mut Notes) -> Option<Peak> {
        let inputs = self.model.inputs();
        let (year, &total) =
            inputs.years().zip(fitted).max_by(|a, b| a.1.mean.total_cmp(&b.1.mean))?;
        if total.is_vague() {
            notes.warn(
                "the levels and their catch limits are withheld, since the data do not fix the \
                 largest abundance to within a factor of ten",
            );
            return None;
        }
        let first_survey = inputs.surveys().map(|survey| survey.year).min()?;
        if year < first_survey {
            notes.warn(format!(
                "the levels rest on the abundance of {year}, before the first survey, in {first_survey}"
            ));
        }
        let draws = |year: i16| Some(&fit.quantity(&format!("total[{year}]"))?.draws);
        let pairs = draws(*inputs.years().end())?.iter().zip(draws(year)?);
        Some(Peak { year, total, share_now: Band::of(pairs.map(|(now, then)| now / then)) })
    }

    pub(super) fn advice(&self, fit: &Fit, notes: &mut Notes) -> Result<Advice<'_>> {
        let keys = &self.projection;
        let inputs = self.model.inputs();
        let outlook = self.model.outlook(&fit.posterior)?;
        let fitted = outlook.fitted();
        let now = fitted[fitted.len() - 1];
        let is_surveyed = surveys_support_limits(
            inputs.surveys(),
            *inputs.years().end(),
            self.stale_after,
            notes,
        );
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
        for &(older_share, harvest) in &self.harvests {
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
                let (projection, above) = future.project(harvest, catch, &abundances);
                let taken = future.taken(harvest, catch);
                scenarios.push(Scenario { catch, older_share, projection, taken, above });
            }
        }
        limits.sort_by_key(|limit| limit.level);
        warn_of_limits(&limits, &levels, keys.probability, notes);
        warn_of_short_catches(scenarios.iter().map(|own| (own.catch, own.taken)), notes);

        let capacities = self.environments.iter().map(|(name, environment)| {
            let mut own = Notes::default();
            let capacity =
                is_surveyed.then(|| outlook.supported_capacity(environment, &mut own)).flatten();
            notes.append_about(name, own);
            (name.as_str(), capacity)
        });
        Ok(Advice {
            now,
            pbr: rule.map(|rule| rule.removals(now.n_min)),
            pbr_interval: rule.map(|rule| (rule.removals(now.low), rule.removals(now.high))),
            peak,
            levels,
            capacities: capacities.collect(),
            environment: environment_name,
            limits,
            scenarios,
        })
    }

    /// Queues `reference-levels.csv`.
    pub(super) fn save_levels(&self, advice: &Advice, job: &mut Job) {
        let peak = advice.peak.map(|peak| peak.total);
        let mut table = sheets::Levels::default();
        table.point("n_min", advice.now.n_min);
        if self.rule.is_some() {
            table.between("pbr", advice.pbr, advice.pbr_interval);
        }
        table.scaled("n_max", peak, 1.0);
        for level in &advice.levels {
            table.scaled(&level.name.to_lowercase(), peak, level.share);
        }
        for (name, capacity) in &advice.capacities {
            table.scaled(&format!("k[{name}]"), *capacity, 1.0);
        }
        table.save(job);
    }

    /// Queues `advice.csv`.
    pub(super) fn save_limits(&self, advice: &Advice, job: &mut Job) {
        let columns = [
            ("level", 0),
            ("abundance", 0),
            ("probability", 2),
            ("older_share", 2),
            ("catch", 0),
            ("catch_q2.5", 0),
            ("catch_q97.5", 0),
            ("p_catch_not_taken", 3),
            ("limited_by", 0),
            ("p_above_true_level", 3),
        ];
        let row = |limit: &Limit| {
            let level = &advice.levels[limit.level];
            let first = cells![
                &level.name,
                advice.peak.map(|peak| level.share * peak.total.mean),
                self.projection.probability,
                limit.older_share,
                limit.found.map(|found| found.catch)
            ];
            [first, sheets::limit_cells(limit.found, "level"), cells![limit.p_above_true_level]]
                .concat()
        };
        job.save_table("advice", &Sheet::new(&columns).with_rows(advice.limits.iter().map(row)));
    }

    pub(super) fn projections(&self, advice: &Advice) -> Sheet {
        let name = |level: &Level| format!("p_above_{}", level.name.to_lowercase());
        let names: Vec<_> = advice.levels.iter().map(name).collect();
        let columns: Vec<_> = [("older_share", 2), ("n_min", 0), ("pbr", 0)]
            .into_iter()
            .chain(names.iter().map(|name| (name.as_str(), 3)))
            .chain(sheets::TAKEN)
            .chain([("final_year", 0)])
            .collect();
        let rows = (1usize..).zip(&advice.scenarios).map(|(number, scenario)| {
            let above =
                (0..names.len()).map(|level| Cell::from(scenario.above.get(level).copied()));
            let own = [
                cells![scenario.older_share, advice.now.n_min, advice.pbr],
                above.collect(),
                sheets::taken_cells(scenario.taken),
                cells![self.final_year()],
            ];
            let number = number.to_string();
            sheets::projection_row(&number, scenario.catch, &scenario.projection, own.concat())
        });
        sheets::projections(&columns).with_rows(rows)
    }
}

fn warn_of_limits(limits: &[Limit], levels: &[Level], probability: f64, notes: &mut Notes) {
    let levels_where = |applies: &dyn Fn(&Limit) -> bool| {
        let found = limits.iter().filter(|limit| applies(limit));
        let mut names: Vec<_> = found.map(|limit| &levels[limit.level].name).collect();
        names.dedup();
        (!names.is_empty()).then(|| listed(names))
    };
    if let Some(names) = levels_where(&|limit| limit.found.is_some_and(|found| found.is_cut)) {
        notes.warn(format!(
            "catch limits for {names} were cut to the most that there are usually the animals for; \
             such a catch takes nearly all of the young or the older animals in a poor year"
        ));
    }
    let is_less_sure = |chance: f64| chance < probability - NOTABLE_CHANCE;
    if let Some(names) = levels_where(&|limit| limit.p_above_true_level.is_some_and(is_less_sure)) {
        notes.warn(format!(
            "catch limits for {names} are less safe than stated once the error of the level itself \
             is counted; see `p_above_true_level` in advice.csv"
        ));
    }
}
