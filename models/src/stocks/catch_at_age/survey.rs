//! A survey by age.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use littoral_messages::{Result, ensure, error};

use super::cells::Scope;
use super::cohorts::State;
use super::frame::{Frame, Known, check_time};
use super::grid::{Cell, Grid, Groups};
use super::parameters::{LOG_AVAIL, LOG_Q, LOG_SD, Parameters};
use super::reader::Reader;
use super::samples::{Expected, Samples};
use super::schedules::{Schedule, Values};
use super::spec::{self, Errors, Measure};
use super::survey_rows::{HasPlus, Sampled};
use crate::stocks::priors::Parameter;
use crate::{Datum, Distribution, Real};

#[derive(Clone, Debug)]
pub(super) struct Survey {
    name: String,
    keys: spec::Survey,
    cells: Vec<Cell>,
    /// The age that is set against all older fish too.
    plus_age: Option<u16>,
    /// With these, the cells give only its ages.
    pub samples: Option<Samples>,
    weights: Option<Grid<f64>>,
    q_groups: Groups,
    sd_groups: Groups,
    availability: Option<(RangeInclusive<i16>, Groups)>,
}

/// Refuses keys that its kind of errors would ignore.
fn check_errors(keys: &spec::Survey) -> Result<()> {
    ensure!(keys.errors != Some(Errors::Ratios), cohorts_survey_errors)?;
    let first_given = |given: &[(&'static str, bool)]| {
        given.iter().find_map(|(key, is_given)| is_given.then_some(*key))
    };
    if keys.errors == Some(Errors::Multinomial) {
        ensure!(keys.of != Some(Measure::Ssb), cohorts_survey_errors)?;
        let idle = first_given(&[
            ("sd_groups", keys.sd_groups.is_some()),
            ("detection_limit", keys.detection_limit.is_some()),
            ("repeats", keys.repeats),
            ("weights", keys.weights.is_some() && keys.of != Some(Measure::Biomass)),
        ]);
        idle.map_or(Ok(()), |key| Err(error!(cohorts_not_for_samples, key)))
    } else {
        let idle = first_given(&[
            ("of", keys.of.is_some()),
            ("weights", keys.weights.is_some()),
            ("extra_sd", keys.extra_sd),
        ]);
        idle.map_or(Ok(()), |key| Err(error!(cohorts_only_for_samples, key)))
    }
}

impl Survey {
    pub fn read(
        name: &str,
        keys: &spec::Survey,
        frame: &Frame,
        reader: &mut Reader,
    ) -> Result<Self> {
        check_time(keys.time)?;
        check_errors(keys)?;
        let ages = frame.ages_within(keys.ages, "ages")?;
        let scope = Scope { years: frame.years.clone(), ages: ages.clone(), repeats: keys.repeats };
        let has_plus = match (keys.plus_group, keys.ages) {
            (false, _) => HasPlus::AsWritten,
            (true, Some(_)) => HasPlus::LastAge,
            (true, None) => HasPlus::OldestRow,
        };
        let Sampled { mut cells, plus_age } = reader.indices(&keys.table, scope, has_plus)?;
        let samples = Samples::read(keys.errors, keys.totals.as_ref(), &cells, reader)?;
        if let Some(samples) = &samples {
            if let Some(year) = samples.zero_years.first() {
                return Err(error!(cohorts_total_not_positive, year));
            }
            cells.retain(|cell| cell.value > 0.0 && samples.cells().any(|own| own.age == cell.age));
        }
        let weights = keys
            .weights
            .as_ref()
            .map(|file| Schedule::read(file, Values::positive("weight", frame), frame, reader));
        let weights = weights.transpose()?.map(|own| own.grid(frame, &reader.plus_group));
        // Groups need not start before the table does.
        let youngest = cells.iter().map(|cell| cell.age).min().unwrap_or(*ages.start());
        let groups = |key, starts: Option<&[u16]>| {
            let first = starts
                .and_then(<[u16]>::first)
                .filter(|first| (*ages.start()..=youngest).contains(first));
            Groups::covering(key, starts, *first.unwrap_or(ages.start())..=*ages.end())
        };
        let has_limit = keys.detection_limit.is_some_and(|limit| limit > 0.0 && limit.is_finite());
        if let Some(zero) = cells.iter().find(|cell| cell.value == 0.0 && !has_limit) {
            return Err(error!(cohorts_index_zero, age = zero.age, year = zero.year));
        }
        let availability = keys.availability.as_ref().map(|own| {
            let years = frame.years_within(own.years)?;
            Groups::new("groups", &own.groups, ages.clone()).map(|groups| (years, groups))
        });
        let q_starts = keys.q_groups.clone().unwrap_or_else(|| ages.clone().collect());
        Ok(Self {
            q_groups: groups("q_groups", Some(&q_starts))?,
            sd_groups: groups("sd_groups", keys.sd_groups.as_deref())?,
            availability: availability.transpose()?,
            name: name.to_owned(),
            keys: keys.clone(),
            cells,
            plus_age,
            samples,
            weights,
        })
    }

    /// Whether it has found fish of this age.
    pub fn has_seen(&self, age: u16) -> bool {
        let row = self.plus_age.map_or(age, |plus| plus.min(age));
        self.cells.iter().any(|cell| cell.age == row && cell.value > 0.0)
    }

    /// A group with no rows has nothing to estimate. It keeps its name only if that is fixed.
    fn needs<R>(
        &self,
        known: &Known,
        groups: &Groups,
        group: usize,
        name: &Parameter,
        parameters: &Parameters<R>,
    ) -> bool {
        self.cells.iter().any(|cell| groups.of(cell.age) == Some(group) && known.sees(cell.year))
            || parameters.fixed.contains_key(name.name())
    }

    /// The model's ages that a row of this one holds.
    fn ages_in(&self, frame: &Frame, age: u16) -> RangeInclusive<u16> {
        age..=if self.plus_age == Some(age) { *frame.ages.end() } else { age }
    }

    /// `log_q` is the whole log catchability of a year and age.
    fn observe_samples<R: Real>(
        &self,
        samples: &Samples,
        known: &Known,
        state: &State<R>,
        log_q: &dyn Fn(i16, u16) -> R,
        parameters: &mut Parameters<R>,
    ) {
        let frame = &known.frame;
        let time = self.keys.time;
        let ages: BTreeSet<_> = samples.cells().map(|cell| cell.age).collect();
        let total = |year| {
            let column = frame.column(year);
            let weights = match (self.keys.of, &self.weights) {
                (Some(Measure::Biomass), Some(own)) => own[column].clone(),
                (Some(Measure::Biomass), None) => known.weights_at(column, time),
                _ => vec![1.0; frame.ages.len()],
            };
            let held = ages
                .iter()
                .flat_map(|&row| self.ages_in(frame, row).map(move |age| (row, frame.index(age))));
            R::sum(held.map(|(row, age)| {
                (log_q(year, row) + state.log_alive(column, age, time)).exp() * weights[age]
            }))
        };
        let expected = Expected {
            source: &self.name,
            at_age: &|year, age| (log_q(year, age) + self.log_alive(frame, state, year, age)).exp(),
            total: &total,
            extra_sd: self.keys.extra_sd.then(|| parameters.sd(&self.name, 0.3)),
            is_seen: &|year| known.sees(year),
        };
        samples.observe(expected, parameters.context);
    }

    /// The log of the fish that a row counts.
    fn log_alive<R: Real>(&self, frame: &Frame, state: &State<R>, year: i16, age: u16) -> R {
        let alive = |age| state.log_alive(frame.column(year), frame.index(age), self.keys.time);
        let ages = self.ages_in(frame, age);
        match ages.len() > 1 {
            true => R::sum(ages.map(|age| alive(age).exp())).ln(),
            false => alive(age),
        }
    }

    pub fn observe<R: Real>(
        &self,
        known: &Known,
        state: &State<R>,
        offshore: &dyn Fn(i16, u16) -> R,
        parameters: &mut Parameters<R>,
    ) {
        // A retrospective run may end before it began.
        if !self.cells.iter().any(|cell| known.sees(cell.year)) {
            return;
        }
        let frame = &known.frame;
        let keys = &self.keys;
        let name = &self.name;
        let zero = R::from(0.0);
        // One that is called just `survey` is left out of most names.
        let own = |stem: &Parameter| if name == "survey" { stem.clone() } else { stem.of(name) };
        let infix = if name == "survey" { String::new() } else { format!("_{name}") };
        // Ages that are given as shares start from the size of their totals.
        let log_scale = self.samples.as_ref().map_or(0.0, |samples| {
            let mean_total = samples.totals.iter().map(|own| own.amount).sum::<f64>()
                / samples.totals.len() as f64;
            let years: BTreeSet<_> = self.cells.iter().map(|cell| cell.year).collect();
            (mean_total * years.len() as f64
                / self.cells.iter().map(|cell| cell.value).sum::<f64>())
            .ln()
        });
        let log_ratio = |cell: &Cell| {
            cell.value.ln() + log_scale - known.log_size + 0.6 * frame.index(cell.age) as f64 + 1.0
        };
        let mut log_q = Vec::new();
        for (group, parameter) in self.q_groups.names(&own(LOG_Q)).iter().enumerate() {
            let is_seen =
                |cell: &&Cell| cell.value > 0.0 && self.q_groups.of(cell.age) == Some(group);
            let ratios: Vec<_> = self.cells.iter().filter(is_seen).map(log_ratio).collect();
            let start = ratios.iter().sum::<f64>() / ratios.len().max(1) as f64;
            let is_needed = self.needs(known, &self.q_groups, group, parameter, parameters);
            log_q.push(if is_needed { parameters.get(parameter, start) } else { zero });
        }
        let names = self.availability.as_ref().map(|(_, groups)| groups.names(&own(LOG_AVAIL)));
        let available = parameters.each(names.unwrap_or_default(), -1.0);
        let mut sds = Vec::new();
        for (group, parameter) in self.sd_groups.names(&LOG_SD.of(name)).into_iter().enumerate() {
            let is_needed = self.samples.is_none()
                && self.needs(known, &self.sd_groups, group, &parameter, parameters);
            sds.extend(if is_needed { parameters.sds(vec![parameter], 0.4) } else { vec![zero] });
        }
        let totals =
            self.samples.iter().flat_map(|samples| &samples.totals).map(|total| total.year);
        let years = self.cells.iter().map(|cell| cell.year).chain(totals);
        let first = years.clone().fold(i16::MAX, i16::min);
        let last = years.fold(i16::MIN, i16::max);
        let year_effects: Option<Vec<_>> = keys.year_effects.then(|| {
            let sd = parameters.sd(&format!("{name}_year"), 0.3);
            let effect =
                |year| parameters.context.effect(format!("year_effect[{name},{year}]"), zero, sd);
            (first..=last).map(effect).collect()
        });
        let youngest = *self.q_groups.members().start();
        let rows = self.q_groups.members().len();
        let field: Option<Grid<R>> = keys.q_field.then(|| {
            let field = parameters.field(&format!("q{infix}"), rows, 0.2, [1.5, 1.5]);
            let means = vec![zero; rows];
            field.draw(format!("q_field{infix}"), &means, first..=last, parameters.context)
        });
        let whole_log_q = |year: i16, age: u16| {
            let since = (year - first) as usize;
            let away = self.availability.as_ref().filter(|(years, _)| years.contains(&year));
            let away = away.and_then(|(_, groups)| groups.of(age));
            log_q[self.q_groups.of(age).unwrap_or(0)]
                + away.map_or(zero, |group| available[group])
                + year_effects.as_ref().map_or(zero, |effects| effects[since])
                + field.as_ref().map_or(zero, |field| field[since][usize::from(age - youngest)])
                + if keys.offshore { offshore(year, age) } else { zero }
        };
        if let Some(samples) = &self.samples {
            return self.observe_samples(samples, known, state, &whole_log_q, parameters);
        }
        for &Cell { year, age, value } in self.cells.iter().filter(|cell| known.sees(cell.year)) {
            let log_mean = whole_log_q(year, age) + self.log_alive(frame, state, year, age);
            let sd = sds[self.sd_groups.of(age).unwrap_or(0)];
            let limit = keys.detection_limit.unwrap_or(0.0);
            parameters.context.observe(
                Datum::new(name, year, &[value]).in_group(&format!("age {age}")),
                Distribution::LogIndex { log_mean, sd, limit },
            );
        }
    }
}
