//! Series of prey or predators, and their slopes on natural mortality.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_messages::{Result, ensure, error, suggest, warn};

use super::frame::{Frame, Known};
use super::grid::Groups;
use super::parameters::{LOG_STATE, Parameters};
use super::reader::{Reader, YearlyRow};
use super::spec::{Ratio, Series};
use crate::{Datum, Distribution, Real};

/// A random walk on the log scale, with one state for each of the model's years
/// (Regular et al., eq. 2.2 and 2.3).
#[derive(Clone, Debug)]
pub(super) struct Walk {
    name: String,
    lead: i16,
    seen: Vec<Reading<f64>>,
}

/// A walk's log in each year, and the standard deviation of its steps.
#[derive(Clone, Debug)]
pub(super) struct Walked<R> {
    pub states: Vec<R>,
    pub sd: R,
}

/// A year's value. A table may leave its error unknown.
#[derive(Clone, Copy, Debug)]
struct Reading<Sd> {
    year: i16,
    value: f64,
    log_sd: Sd,
}

fn reading_of(row: YearlyRow<3>) -> Reading<Option<f64>> {
    let [lower, upper, cv] = row.others;
    let from_limits = lower.zip(upper).map(|(lower, upper)| (upper / lower).ln() / 3.92);
    Reading { year: row.year, value: row.amount, log_sd: from_limits.or(cv.map(crate::log_sd)) }
}

impl Walk {
    pub fn read(name: &str, keys: &Series, reader: &mut Reader) -> Result<Self> {
        let lead = i16::from(keys.lead);
        let years = reader.years.start() + lead..=reader.years.end() + lead;
        let readings: Vec<_> = match (&keys.table, &keys.fit, &keys.quantity) {
            (Some(table), None, None) => {
                let errors = ["lower", "upper", "cv"];
                let rows = reader.yearly(table, "value", errors, years, keys.sum_rows)?;
                rows.into_iter().map(reading_of).collect()
            }
            (None, Some(fit), Some(quantity)) => {
                let means = reader.files.fitted(fit, quantity)?;
                warn!(reader.notes, cohorts_series_from_fit, name);
                let reading = |(year, value)| Reading { year, value, log_sd: None };
                means.within(years).map(reading).collect()
            }
            _ => return Err(error!(cohorts_series_source)),
        };
        let mut by_year: BTreeMap<i16, Vec<(f64, f64)>> = BTreeMap::new();
        for Reading { year, value, log_sd } in readings {
            // A row of zero adds nothing to a sum, and so needs no error.
            let rows = by_year.entry(year).or_default();
            let log_sd = log_sd.or(keys.log_sd).unwrap_or(f64::NAN);
            rows.extend((value != 0.0).then_some((value, log_sd)));
        }
        let summed = |(year, rows): (i16, Vec<(f64, f64)>)| {
            let total: f64 = rows.iter().map(|(value, _)| value).sum();
            // The rows of a year come from one survey, so they are taken to err together.
            let sd: f64 = rows.iter().map(|(value, sd)| value / total * sd).sum();
            let value = total * keys.multiplier.as_ref().map_or(Ok(1.0), |own| own.of(year))?;
            let usable = [value, sd].iter().all(|number| *number > 0.0 && number.is_finite());
            ensure!(usable, cohorts_series_zero, year)?;
            Ok(Reading { year, value, log_sd: sd })
        };
        ensure!(by_year.len() >= 2, cohorts_series_short)?;
        let seen = by_year.into_iter().map(summed).collect::<Result<_>>()?;
        Ok(Self { name: name.to_owned(), lead, seen })
    }

    /// The mean log of what was seen for some of the model's years, or of all if nothing was.
    fn mean_log(&self, years: RangeInclusive<i16>) -> f64 {
        let is_within = |year: i16| years.contains(&(year - self.lead));
        let has_any = self.seen.iter().any(|seen| is_within(seen.year));
        let used = self.seen.iter().filter(|seen| !has_any || is_within(seen.year));
        used.clone().map(|seen| seen.value.ln()).sum::<f64>() / used.count() as f64
    }

    pub fn run<R: Real>(&self, known: &Known, parameters: &mut Parameters<R>) -> Walked<R> {
        let sd = parameters.sd(&format!("walk_{}", self.name), 0.5);
        let mut states = Vec::<R>::new();
        let typical = self.mean_log(known.frame.years.clone());
        for year in known.frame.years.clone().map(|year| year + self.lead) {
            let name = format!("{LOG_STATE}[{},{year}]", self.name);
            let context = &mut *parameters.context;
            let state = match states.last() {
                Some(&last) => context.effect(name, last, sd),
                None => context.free_effect(name, typical),
            };
            let is_seen = |seen: &&Reading<f64>| seen.year == year && known.sees(year - self.lead);
            if let Some(&Reading { value, log_sd, .. }) = self.seen.iter().find(is_seen) {
                context.observe(
                    Datum::new("series", year, &[value]).in_group(&self.name),
                    Distribution::LogIndex { log_mean: state, sd: log_sd.into(), limit: 0.0 },
                );
            }
            states.push(state);
        }
        Walked { states, sd }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Slope {
    pub name: String,
    of: usize,
    /// The series that divides it, and how many years earlier.
    over: Option<(usize, usize)>,
    /// What is taken from its log, if it is centred.
    pub centre: Option<f64>,
    pub from: i16,
    pub groups: Groups,
}

impl Slope {
    pub fn new(name: &str, keys: &Ratio, walks: &[Walk], frame: &Frame) -> Result<Self> {
        let names = || walks.iter().map(|walk| walk.name.as_str());
        let find = |wanted: &String| {
            names().position(|name| name == wanted).ok_or_else(|| {
                error!(cohorts_no_series, name = wanted).with_remedy(suggest(wanted, names()))
            })
        };
        let youngest = *frame.ages.start();
        let earliest = frame.years.start() + i16::from(keys.over_lag);
        let ages = youngest..=keys.through_age.unwrap_or(u16::MAX).min(*frame.ages.end());
        let groups = Groups::new("groups", keys.groups.as_deref().unwrap_or(&[youngest]), ages)?;
        let from = keys.from.unwrap_or(earliest);
        ensure!(from >= earliest, cohorts_covariate_from)?;
        ensure!(from <= *frame.years.end(), cohorts_covariate_years)?;
        let over =
            keys.over.as_ref().map(find).transpose()?.map(|walk| (walk, keys.over_lag.into()));
        let of = find(&keys.of)?;
        // The mean of the data, since that of the states would tie every year to every other.
        let centre = keys.centre.then(|| {
            let last = *frame.years.end();
            let lag = i16::from(keys.over_lag);
            walks[of].mean_log(from..=last)
                - over.map_or(0.0, |(walk, _)| walks[walk].mean_log(from - lag..=last - lag))
        });
        Ok(Self { name: name.to_owned(), of, over, centre, from, groups })
    }

    /// Its value in the year of a column.
    pub fn covariate<R: Real>(&self, series: &[Walked<R>], column: usize) -> R {
        let log_ratio = series[self.of].states[column]
            - self.over.map_or(0.0.into(), |(walk, lag)| series[walk].states[column - lag]);
        self.centre.map_or(log_ratio, |centre| log_ratio - centre)
    }
}
