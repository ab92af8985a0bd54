//! A state-space catch-at-age model of a fish, with prey and predators in its natural mortality
//! (Regular, Kumar, Varkey, Koen-Alonso and Stenson 2025).

mod advice;
mod catches;
mod cohorts;
mod doubts;
mod draws;
mod equilibrium;
mod future;
mod grid;
mod inshore;
mod mortality;
mod parameters;
mod reference;
mod series;
pub mod spec;
mod surveys;
mod tables;
mod tags;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_messages::{Error, Notes, Result, require, suggestion};

use super::check_years;
use crate::{Context, Model, Real};
pub use advice::{Outlook, Scenario};
use catches::Catches;
pub use cohorts::State;
use cohorts::weighed;
pub use equilibrium::Msy;
use grid::{FieldEnd, Grid, Groups};
use mortality::NaturalMortality;
use parameters::Parameters;
pub use reference::{Level, MsyLevels};
use spec::Spec;
use surveys::Surveys;
pub use tables::Files;
use tables::Reader;
use tags::Tags;

/// The model's years and ages.
#[derive(Clone, Debug)]
struct Frame {
    years: RangeInclusive<i16>,
    ages: RangeInclusive<u16>,
}

impl Frame {
    fn column(&self, year: i16) -> usize {
        (year - self.years.start()) as usize
    }

    fn index(&self, age: u16) -> usize {
        usize::from(age - self.ages.start())
    }

    fn grid<T>(&self, value: impl Fn(i16, u16) -> T) -> Grid<T> {
        self.years
            .clone()
            .map(|year| self.ages.clone().map(|age| value(year, age)).collect())
            .collect()
    }

    fn periods(&self, shifts: &[i16]) -> Result<Groups> {
        Groups::new("shifts", &[&[*self.years.start()], shifts].concat(), self.years.clone())
    }

    fn ages_within(&self, ages: Option<[u16; 2]>) -> Result<RangeInclusive<u16>> {
        let [first, last] = ages.unwrap_or(self.ages.clone().into_inner().into());
        require(
            [*self.ages.start(), first, last, *self.ages.end()].is_sorted(),
            "`ages` must be [first, last], within the model's",
        )
        .map(|()| first..=last)
    }

    fn years_within(&self, [first, last]: [i16; 2]) -> Result<RangeInclusive<i16>> {
        require(
            [*self.years.start(), first, last, *self.years.end()].is_sorted(),
            "`years` must be [first, last], within the model's",
        )
        .map(|()| first..=last)
    }
}

fn check_time(time: f64) -> Result<()> {
    require((0.0..=1.0).contains(&time), "`time` must be a part of the year, from 0 to 1")
}

/// The model.
#[derive(Clone, Debug)]
pub struct CatchAtAge {
    frame: Frame,
    plus_group: bool,
    mean_from_age: u16,
    /// Later observations are passed over, in a retrospective run.
    last_seen: i16,
    /// At the start of the year, and of the same fish at its end.
    weights: Grid<f64>,
    later_weights: Grid<f64>,
    catch_weights: Grid<f64>,
    spawning_weights: Grid<f64>,
    /// A guess at the log of the youngest age's numbers, for starting values.
    log_size: f64,
    fished: Groups,
    mortality: NaturalMortality,
    catches: Catches,
    surveys: Surveys,
    tags: Option<Tags>,
    start: BTreeMap<String, f64>,
    fixed: BTreeMap<String, f64>,
}

/// Starting values may be given for all of these effects at once.
const STARTED_EFFECTS: [&str; 2] = ["log_r", "log_state"];

impl CatchAtAge {
    /// Reads the tables that a description names, and checks both.
    pub fn read(spec: &Spec, files: &mut dyn Files, notes: &mut Notes) -> Result<Self> {
        let frame =
            Frame { years: spec.years[0]..=spec.years[1], ages: spec.ages[0]..=spec.ages[1] };
        check_years(&frame.years)?;
        require(
            (2..=60).contains(&frame.ages.len())
                && spec.ages[1] < 1000
                && usize::from(spec.ages[0]) + 2 < frame.years.len(),
            "there must be 2 to 60 ages, and more years than the youngest age",
        )?;
        let plus_age = spec.plus_group.then_some(*frame.ages.end());
        let reader = &mut Reader { files, notes, years: frame.years.clone(), plus_age };
        let any_weight = f64::MIN_POSITIVE..=f64::MAX;
        let [weights, later_weights] =
            reader.grids(&spec.weights, "weight", frame.ages.clone(), any_weight.clone())?;
        let [maturity, _] =
            reader.grids(&spec.maturity, "maturity", frame.ages.clone(), 0.0..=1.0)?;
        let of = |grid: &Grid<f64>, year: i16, age: u16| grid[frame.column(year)][frame.index(age)];
        let spawning_weights = frame.grid(|year, age| {
            if age == 0 { 0.0 } else { of(&weights, year, age) * of(&maturity, year, age) }
        });
        require(
            spawning_weights.iter().all(|year| year.iter().any(|weight| *weight > 0.0)),
            "some fish must be mature in every year",
        )?;
        let given = spec
            .catch_weights
            .as_ref()
            .map(|file| reader.grids(file, "weight", frame.ages.clone(), any_weight))
            .transpose()?;
        let catch_weights = given.map_or_else(
            || {
                frame.grid(|year, age| {
                    (of(&weights, year, age) * of(&later_weights, year, age)).sqrt()
                })
            },
            |[given, _]| given,
        );

        let fished = Groups::new(
            "groups",
            &spec.fishing.groups.clone().unwrap_or_else(|| frame.ages.clone().collect()),
            frame.ages.clone(),
        )
        .map_err(|error| error.at("[fishing]"))?;
        let mean_from_age = spec.mean_from_age.unwrap_or(*fished.members().start());
        require(
            fished.len() > 0 && frame.ages.contains(&mean_from_age),
            "some ages must be fished, and `mean_from_age` must be one of the model's",
        )?;
        let catches = Catches::read(spec, &fished, reader)?;
        // The size of a stock that would give the early landings at a moderate rate of fishing.
        let per_recruit = 0.15
            * weighed(
                frame.ages.clone().map(|age| {
                    if age < mean_from_age { 0.0 } else { (-0.6 * frame.index(age) as f64).exp() }
                }),
                &catch_weights[0],
            );
        let mut model = Self {
            log_size: catches
                .landings
                .iter()
                .min_by_key(|known| known.0)
                .map_or(10.0, |(_, bounds)| (bounds[0] / per_recruit).ln()),
            mortality: NaturalMortality::read(spec, &frame, reader)?,
            surveys: Surveys::read(spec, &frame, reader)?,
            tags: spec
                .tags
                .as_ref()
                .map(|keys| Tags::read(keys, &frame, &fished, spec.plus_group, reader))
                .transpose()
                .map_err(|error| error.at("[tags]"))?,
            plus_group: spec.plus_group,
            last_seen: spec.years[1],
            start: spec.start.clone(),
            fixed: spec.fixed.clone(),
            frame,
            mean_from_age,
            weights,
            later_weights,
            catch_weights,
            spawning_weights,
            fished,
            catches,
        };
        let names = model.check_names()?;
        for name in names.into_iter().filter(|name| name.contains('[')) {
            model.start.extend(
                name.split('[')
                    .next()
                    .and_then(|stem| spec.start.get(stem))
                    .map(|value| (name.clone(), *value)),
            );
        }
        Ok(model)
    }

    /// Refuses starting and fixed values for nothing, and gives the name of every unknown.
    fn check_names(&self) -> Result<Vec<String>> {
        let (unknowns, reported) = crate::inference::names_of(self);
        let plain = || {
            unknowns.iter().chain(&reported).map(String::as_str).filter(|name| !name.contains('['))
        };
        for (section, values, also) in
            [("[start]", &self.start, &STARTED_EFFECTS[..]), ("[fixed]", &self.fixed, &[])]
        {
            if let Some((name, _)) = values.iter().find(|(name, value)| {
                !(plain().chain(also.iter().copied()).any(|known| known == *name)
                    && value.is_finite())
            }) {
                return Err(Error::new(
                    format!("`{name}` is no parameter of this model, or is not a number"),
                    suggestion(name, plain()),
                )
                .at(section));
            }
        }
        Ok(unknowns)
    }

    /// The model's years.
    pub fn years(&self) -> RangeInclusive<i16> {
        self.frame.years.clone()
    }

    /// The same model without the observations of its last years.
    pub fn peeled(&self, years: u8) -> Self {
        Self { last_seen: self.frame.years.end() - i16::from(years), ..self.clone() }
    }

    fn sees(&self, year: i16) -> bool {
        year <= self.last_seen
    }

    fn weights_at(&self, column: usize, time: f64) -> Vec<f64> {
        self.weights[column]
            .iter()
            .zip(&self.later_weights[column])
            .map(|(start, end)| start * (end / start).powf(time))
            .collect()
    }

    fn fishing<R: Real>(&self, parameters: &mut Parameters<R>) -> (Grid<R>, FieldEnd<R>) {
        let (frame, ages) = (&self.frame, self.fished.members());
        let level = |(first, last): (i32, i32)| {
            let name = if first == last {
                format!("log_f_age_{first}")
            } else {
                format!("log_f_age_{first}_{last}")
            };
            parameters
                .get(&name, -2.0 - 1.5 * f64::from((i32::from(self.mean_from_age) - first).max(0)))
        };
        let levels: Vec<_> = self.fished.spans().map(level).collect();
        let means: Vec<_> =
            ages.clone().filter_map(|age| self.fished.of(age)).map(|group| levels[group]).collect();
        let field = parameters.field("f", means.len(), 0.2, [3.0, 2.0]);
        let departures = field.draw("log_f", &means, frame.years.clone(), parameters.context);
        let f = frame.grid(|year, age| {
            age.checked_sub(*ages.start())
                .map(usize::from)
                .map_or(0.0.into(), |row| (departures[frame.column(year)][row] + means[row]).exp())
        });
        (f, FieldEnd { field, last: departures[departures.len() - 1].clone() })
    }

    /// A rate's mean over the older ages, weighted by their numbers.
    fn mean_rate<R: Real>(&self, log_n: &[R], rates: &[R]) -> R {
        let numbers =
            || log_n.iter().map(|log| log.exp()).skip(self.frame.index(self.mean_from_age));
        R::sum(
            numbers()
                .zip(&rates[self.frame.index(self.mean_from_age)..])
                .map(|(n, &rate)| n * rate),
        ) / R::sum(numbers())
    }
}

impl Model for CatchAtAge {
    type State<R> = State<R>;

    fn run<R: Real>(&self, context: &mut Context<R>) -> State<R> {
        let (frame, parameters) =
            (&self.frame, &mut Parameters { context, start: &self.start, fixed: &self.fixed });
        let fishing = self.fishing(parameters);
        let state = self.cohorts(fishing, self.mortality.run(self, parameters), parameters);
        let natural = &state.natural;
        let yields = self.observe_catches(&state, parameters);
        self.observe_predation(&state, &natural.predation, parameters);
        self.surveys.observe(self, &state, parameters);
        self.tags.iter().for_each(|tags| tags.observe(self, &state, parameters));

        let mut report = |name: &str, value: &dyn Fn(usize) -> R| {
            frame.years.clone().for_each(|year| {
                _ = context.report(format_args!("{name}[{year}]"), value(frame.column(year)))
            })
        };
        let mean =
            |rates: &Grid<R>, column: usize| self.mean_rate(&state.log_n[column], &rates[column]);
        report("ssb", &|column| state.ssb[column]);
        report("recruits", &|column| state.log_n[column][0].exp());
        report("catch", &|column| yields[column]);
        report("mean_f", &|column| mean(&state.f, column));
        report("mean_m", &|column| mean(&state.m, column));
        for (index, (cause, rates)) in natural.steps.iter().enumerate() {
            let before = |column| {
                index
                    .checked_sub(1)
                    .map_or(0.0.into(), |before| mean(&natural.steps[before].1, column))
            };
            report(&format!("m_{cause}"), &|column| mean(rates, column) - before(column));
        }
        if self.mortality.predation.is_some() {
            report("m_predation", &|column| mean(&natural.predation, column));
        }
        state
    }

    fn start(&self) -> BTreeMap<String, f64> {
        // Recruits that followed their own curve from a poor start could dwindle to nothing.
        let mut start: BTreeMap<_, _> =
            self.years().map(|year| (format!("log_r[{year}]"), self.log_size - 1.0)).collect();
        start.extend(self.start.clone());
        start
    }
}
