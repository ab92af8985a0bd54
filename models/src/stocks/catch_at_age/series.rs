//! Series of prey or predators, and their slopes on natural mortality.

use super::grid::Groups;
use super::parameters::Parameters;
use super::spec::{Ratio, Series};
use super::tables::Reader;
use super::{CatchAtAge, Frame};
use crate::{Datum, Distribution, Real};
use littoral_messages::{Error, Result, require, suggestion};
use std::collections::BTreeMap;

/// A random walk on the log scale, with one state for each of the model's years.
#[derive(Clone, Debug)]
pub(super) struct Walk {
    name: String,
    lead: i16,
    /// Each year, its value, and the standard deviation of its log.
    seen: Vec<(i16, f64, f64)>,
}

impl Walk {
    pub fn read(name: &str, keys: &Series, reader: &mut Reader) -> Result<Self> {
        let (lead, mut seen) = (i16::from(keys.lead), BTreeMap::new());
        let years = reader.years.start() + lead..=reader.years.end() + lead;
        match (&keys.table, &keys.fit, &keys.quantity) {
            (Some(table), None, None) => {
                for row in
                    reader.yearly(table, "value", ["lower", "upper", "cv"], years, keys.sum_rows)?
                {
                    let [lower, upper, cv] = row.others;
                    seen.entry(row.year)
                        .or_insert((
                            0.0,
                            lower
                                .zip(upper)
                                .map(|(lower, upper)| (upper / lower).ln() / 3.92)
                                .or(cv.map(crate::log_sd)),
                        ))
                        .0 += row.amount;
                }
            }
            (None, Some(fit), Some(quantity)) => seen.extend(
                reader
                    .files
                    .fitted(fit, quantity)?
                    .within(years)
                    .map(|(year, mean)| (year, (mean, None))),
            ),
            _ => {
                return Err(Error::new(
                    "has no one source",
                    "give `table`, or else `fit` and `quantity`",
                ));
            }
        }
        let scaled = |(year, (value, own_sd)): (i16, (f64, Option<f64>))| {
            let (value, sd) = (
                value
                    * keys.multiplier.as_ref().map_or(Ok(1.0), |multiplier| multiplier.of(year))?,
                own_sd.or(keys.log_sd).unwrap_or(f64::NAN),
            );
            let usable = [value, sd].iter().all(|number| *number > 0.0 && number.is_finite());
            usable.then_some((year, value, sd)).ok_or_else(|| {
                Error::new(
                    format!("the value of {year} or its error is not above 0"),
                    "correct it, or give `log_sd` for years with no limits",
                )
            })
        };
        require(seen.len() >= 2, "needs values in two or more of the model's years")?;
        Ok(Self {
            name: name.to_owned(),
            lead,
            seen: seen.into_iter().map(scaled).collect::<Result<_>>()?,
        })
    }

    pub fn run<R: Real>(&self, model: &CatchAtAge, parameters: &mut Parameters<R>) -> Vec<R> {
        let (sd, mut states) =
            (parameters.sd(&format!("walk_{}", self.name), 0.5), Vec::<R>::new());
        let typical =
            self.seen.iter().map(|seen| seen.1.ln()).sum::<f64>() / self.seen.len() as f64;
        for year in model.frame.years.clone().map(|year| year + self.lead) {
            let (name, context) =
                (format!("log_state[{},{year}]", self.name), &mut *parameters.context);
            let state = match states.last() {
                Some(&last) => context.effect(name, last, sd),
                None => context.free_effect(name, typical),
            };
            for &(_, value, sd) in
                self.seen.iter().filter(|seen| seen.0 == year && model.sees(year - self.lead))
            {
                context.observe(
                    Datum { group: &self.name, ..Datum::new("series", year, &[value]) },
                    Distribution::LogIndex { log_mean: state, sd: sd.into(), limit: 0.0 },
                );
            }
            states.push(state);
        }
        states
    }
}

#[derive(Clone, Debug)]
pub(super) struct Slope {
    pub name: String,
    pub of: usize,
    pub over: Option<(usize, usize)>,
    pub from: i16,
    pub groups: Groups,
}

impl Slope {
    pub fn new(name: &str, keys: &Ratio, walks: &[Walk], frame: &Frame) -> Result<Self> {
        let names = || walks.iter().map(|walk| walk.name.as_str());
        let find = |wanted: &String| {
            names().position(|name| name == wanted).ok_or_else(|| {
                Error::new(format!("there is no series `{wanted}`"), suggestion(wanted, names()))
            })
        };
        let (youngest, earliest) =
            (*frame.ages.start(), frame.years.start() + i16::from(keys.over_lag));
        let groups = Groups::new(
            "groups",
            keys.groups.as_deref().unwrap_or(&[youngest]),
            youngest..=keys.through_age.unwrap_or(u16::MAX).min(*frame.ages.end()),
        )?;
        require(
            keys.from.is_none_or(|from| from >= earliest),
            "`from` must be at least `over_lag` years after the first year",
        )?;
        let over =
            keys.over.as_ref().map(find).transpose()?.map(|walk| (walk, keys.over_lag.into()));
        Ok(Self {
            name: name.to_owned(),
            of: find(&keys.of)?,
            over,
            from: keys.from.unwrap_or(earliest),
            groups,
        })
    }
}
