//! Natural mortality: its baseline, its covariates, what is unexplained, and what predators eat.

use std::collections::BTreeMap;

use littoral_messages::{Error, Result, require, suggestion};

use super::grid::{Field, Grid, Groups};
use super::parameters::Parameters;
use super::spec::{Consumption, Ratio, Series, Spec};
use super::tables::{Logit, Reader};
use super::{CatchAtAge, Frame};
use crate::{Datum, Distribution, Real};

/// A random walk on the log scale, with one state for each of the model's years.
#[derive(Clone, Debug)]
struct Walk {
    name: String,
    lead: i16,
    /// Each year, its value, and the standard deviation of its log.
    seen: Vec<(i16, f64, f64)>,
}

#[derive(Clone, Debug)]
struct Slope {
    name: String,
    of: usize,
    over: Option<(usize, usize)>,
    from: i16,
    groups: Groups,
}

#[derive(Clone, Debug)]
pub(super) struct Predation {
    pub keys: Consumption,
    pub eaten: Vec<(i16, f64)>,
    pub diet: Vec<Logit>,
}

#[derive(Clone, Debug)]
pub(super) struct NaturalMortality {
    allometric: bool,
    periods: Groups,
    field_groups: Groups,
    walks: Vec<Walk>,
    slopes: Vec<Slope>,
    pub predation: Option<Predation>,
}

/// The rates of each year and age.
pub(super) struct Natural<R> {
    /// The baseline, and then with each further cause multiplied in. The last is all but predation.
    pub steps: Vec<(String, Grid<R>)>,
    pub predation: Grid<R>,
}

impl Walk {
    fn read(name: &str, keys: &Series, reader: &mut Reader) -> Result<Self> {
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

    fn run<R: Real>(&self, model: &CatchAtAge, parameters: &mut Parameters<R>) -> Vec<R> {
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

impl Slope {
    fn new(name: &str, keys: &Ratio, walks: &[Walk], frame: &Frame) -> Result<Self> {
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

impl Predation {
    fn read(keys: &Consumption, frame: &Frame, reader: &mut Reader) -> Result<Self> {
        require(
            0.0 < keys.bounds[0] && keys.bounds[0] < keys.bounds[1] && keys.log_sd > 0.0,
            "`bounds` must rise from above 0, and `log_sd` be above 0",
        )?;
        require(
            frame.ages.contains(&keys.through_age)
                && keys.field_from.is_none_or(|year| frame.years.contains(&year)),
            "`through_age` and `field_from` must be within the model's",
        )?;
        super::check_time(keys.time)?;
        let rows = reader.yearly(&keys.table, "consumption", [], frame.years.clone(), false)?;
        rows.iter()
            .try_for_each(|row| row.require(row.amount > 0.0, "consumption must be above 0"))?;
        let diet = keys.diet.as_ref().map(|diet| {
            reader.logits(
                diet,
                "count",
                frame.years.clone(),
                *frame.ages.start()..=keys.through_age,
                false,
            )
        });
        Ok(Self {
            keys: keys.clone(),
            eaten: rows.iter().map(|row| (row.year, row.amount)).collect(),
            diet: diet.transpose()?.unwrap_or_default(),
        })
    }

    fn rates<R: Real>(&self, frame: &Frame, parameters: &mut Parameters<R>) -> Grid<R> {
        let (rows, from) = (
            frame.index(self.keys.through_age) + 1,
            self.keys.field_from.unwrap_or(*frame.years.start()),
        );
        let (mean, field) = (
            parameters.get("log_predation", -3.0),
            parameters.field("predation", rows, 0.3, [1.0, 1.0]),
        );
        // Before there are diets, every age has the same series, as variable as one row of the field.
        let shared = Field {
            sd: field.sd / (field.phi_age * field.phi_age).complement().sqrt(),
            phi_age: 0.0.into(),
            ..field
        };
        let early = shared.draw(
            "log_early_predation",
            &[mean],
            *frame.years.start()..=from - 1,
            parameters.context,
        );
        let later = field.draw(
            "log_predation",
            &vec![mean; rows],
            from..=*frame.years.end(),
            parameters.context,
        );
        let of_year = |own: Vec<R>| {
            (0..frame.ages.len())
                .map(|age| {
                    if age < rows { (mean + own[age.min(own.len() - 1)]).exp() } else { 0.0.into() }
                })
                .collect()
        };
        early.into_iter().chain(later).map(of_year).collect()
    }
}

impl NaturalMortality {
    pub fn read(spec: &Spec, frame: &Frame, reader: &mut Reader) -> Result<Self> {
        let walks = spec
            .series
            .iter()
            .map(|(name, keys)| {
                Walk::read(name, keys, reader).map_err(|error| error.at(format!("[series.{name}]")))
            })
            .collect::<Result<Vec<_>>>()?;
        let slopes = spec.covariates.iter().map(|(name, keys)| {
            Slope::new(name, keys, &walks, frame)
                .map_err(|error| error.at(format!("[covariates.{name}]")))
        });
        Ok(Self {
            allometric: spec.mortality.allometric,
            periods: frame.periods(&spec.mortality.shifts)?,
            field_groups: Groups::new(
                "field_groups",
                &spec.mortality.field_groups,
                frame.ages.clone(),
            )?,
            slopes: slopes.collect::<Result<_>>()?,
            predation: spec
                .consumption
                .as_ref()
                .map(|keys| Predation::read(keys, frame, reader))
                .transpose()
                .map_err(|error| error.at("[consumption]"))?,
            walks,
        })
    }

    pub fn run<R: Real>(&self, model: &CatchAtAge, parameters: &mut Parameters<R>) -> Natural<R> {
        let (frame, zero) = (&model.frame, R::from(0.0));
        let levels = parameters.each(self.periods.period_names("log_m"), 0.3f64.ln());
        let exponent = if self.allometric { parameters.get("weight_exponent", 0.0) } else { zero };
        let mut log_m = frame.grid(|year, age| {
            levels[self.periods.of(year).unwrap_or(0)]
                + exponent * model.weights[frame.column(year)][frame.index(age)].ln()
        });
        let mut steps = Vec::new();
        let mut add = |name: &str, term: &dyn Fn(i16, u16) -> R| {
            log_m = frame
                .grid(|year, age| log_m[frame.column(year)][frame.index(age)] + term(year, age));
            steps.push((
                name.to_owned(),
                log_m.iter().map(|year| year.iter().map(|log| log.exp()).collect()).collect(),
            ));
        };
        add("baseline", &|_, _| zero);
        let slopes: Vec<_> = self
            .slopes
            .iter()
            .map(|slope| parameters.each(slope.groups.names(&format!("beta_{}", slope.name)), 0.0))
            .collect();
        let rows = self.field_groups.len();
        let field = (rows > 0).then(|| {
            parameters.field("m", rows, 0.3, [1.5, 1.0]).draw(
                "delta",
                &vec![zero; rows],
                frame.years.clone(),
                parameters.context,
            )
        });
        let states: Vec<_> = self.walks.iter().map(|walk| walk.run(model, parameters)).collect();
        for (slope, betas) in self.slopes.iter().zip(slopes) {
            let ratio = |column: usize| {
                states[slope.of][column]
                    - slope.over.map_or(zero, |(walk, lag)| states[walk][column - lag])
            };
            add(&slope.name, &|year, age| {
                slope
                    .groups
                    .of(age)
                    .filter(|_| year >= slope.from)
                    .map_or(zero, |group| betas[group] * ratio(frame.column(year)))
            });
        }
        if let Some(field) = field {
            add("unexplained", &|year, age| {
                self.field_groups.of(age).map_or(zero, |row| field[frame.column(year)][row])
            });
        }
        Natural {
            steps,
            predation: self.predation.as_ref().map_or_else(
                || frame.grid(|_, _| zero),
                |predation| predation.rates(frame, parameters),
            ),
        }
    }
}
