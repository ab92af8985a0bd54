//! Natural mortality: its baseline, its covariates, what is unexplained, and what predators eat.
//! The equation numbers are those of Regular et al.

use littoral_messages::{Error, Result, ensure, say, warn};

use super::cells::Logit;
use super::frame::{Frame, Known, check_time};
use super::grid::{Field, FieldEnd, Grid, Groups};
use super::parameters::{BETA, LOG_M, LOG_PREDATION, Parameters, WEIGHT_EXPONENT};
use super::reader::{Reader, sections};
use super::schedules::{Schedule, Values};
use super::series::{Slope, Walk, Walked};
use super::spec::{Consumption, Ratio, Spec};
use crate::Real;

/// A higher natural mortality is a percentage, or another column.
const MOST_GIVEN: f64 = 10.0;

#[derive(Clone, Debug)]
pub(super) struct Predation {
    pub keys: Consumption,
    pub eaten: Vec<(i16, f64)>,
    pub diet: Vec<Logit>,
}

#[derive(Clone, Debug)]
pub(super) struct NaturalMortality {
    /// The baseline, if it is data.
    pub given: Option<Grid<f64>>,
    allometric: bool,
    periods: Groups,
    pub field_groups: Groups,
    walks: Vec<Walk>,
    pub slopes: Vec<Slope>,
    pub predation: Option<Predation>,
}

/// The rates once one more cause is multiplied in.
#[derive(Clone, Debug)]
pub(super) struct Step<R> {
    pub cause: String,
    pub rates: Grid<R>,
}

/// The rates of each year and age, and what moves them.
#[derive(Clone, Debug)]
pub(super) struct Natural<R> {
    /// The first is the baseline. The last is all but predation.
    pub steps: Vec<Step<R>>,
    pub predation: Grid<R>,
    pub unexplained_end: Option<FieldEnd<R>>,
    pub predation_end: Option<FieldEnd<R>>,
    pub series: Vec<Walked<R>>,
    /// Each covariate's slope in each of its groups.
    pub betas: Vec<Vec<R>>,
}

impl<R> Natural<R> {
    /// All but predation.
    pub fn other_causes(&self) -> &Grid<R> {
        &self.steps[self.steps.len() - 1].rates
    }
}

impl Predation {
    fn read(keys: &Consumption, frame: &Frame, reader: &mut Reader) -> Result<Self> {
        let [lower, upper] = keys.bounds;
        ensure!(0.0 < lower && lower < upper && keys.log_sd > 0.0, cohorts_consumption_bounds)?;
        let in_years = keys.field_from.is_none_or(|year| frame.years.contains(&year));
        ensure!(frame.ages.contains(&keys.through_age) && in_years, cohorts_consumption_within)?;
        check_time(keys.time)?;
        let rows = reader.yearly(&keys.table, "consumption", [], frame.years.clone(), false)?;
        rows.iter()
            .try_for_each(|row| row.require(row.amount > 0.0, say!(cohorts_consumption_zero)))?;
        let ages = *frame.ages.start()..=keys.through_age;
        let read = |file| reader.logits(file, "count", frame.years.clone(), ages);
        let diet = keys.diet.as_ref().map(read).transpose()?.unwrap_or_default();
        let eaten = rows.iter().map(|row| (row.year, row.amount)).collect();
        Ok(Self { keys: keys.clone(), eaten, diet })
    }

    /// Eq. 2.5, and eq. 2.7 for the years before there are diets.
    fn rates<R: Real>(
        &self,
        frame: &Frame,
        parameters: &mut Parameters<R>,
    ) -> (Grid<R>, FieldEnd<R>) {
        let rows = frame.index(self.keys.through_age) + 1;
        let from = self.keys.field_from.unwrap_or(*frame.years.start());
        let mean = parameters.get(LOG_PREDATION, -3.0);
        let field = parameters.field("predation", rows, 0.3, [1.0, 1.0]);
        // Before there are diets, every age has the same series, as variable as one row of the field.
        let sd = field.sd / (field.phi_age * field.phi_age).complement().sqrt();
        let shared = Field { sd, phi_age: 0.0.into(), ..field };
        let (first, last) = frame.years.clone().into_inner();
        let context = &mut *parameters.context;
        let early = shared.draw("log_early_predation", &[mean], first..=from - 1, context);
        let later = field.draw(LOG_PREDATION.name(), &vec![mean; rows], from..=last, context);
        let of_year = |own: Vec<R>| {
            let rate = |age: usize| (mean + own[age.min(own.len() - 1)]).exp();
            let of_age = |age| if age < rows { rate(age) } else { 0.0.into() };
            (0..frame.ages.len()).map(of_age).collect()
        };
        let end = FieldEnd { field, last: later[later.len() - 1].clone() };
        (early.into_iter().chain(later).map(of_year).collect(), end)
    }
}

impl NaturalMortality {
    pub fn read(spec: &Spec, frame: &Frame, reader: &mut Reader) -> Result<Self> {
        let walks = sections("series", &spec.series, |name, keys| Walk::read(name, keys, reader))?;
        let slope = |name: &str, keys: &Ratio| Slope::new(name, keys, &walks, frame);
        let field_groups = &spec.mortality.field_groups;
        let periods = frame.periods(&spec.mortality.shifts)?;
        let field_groups = Groups::new("field_groups", field_groups, frame.ages.clone())?;
        let slopes = sections("covariates", &spec.covariates, slope)?;
        let predation = spec.consumption.as_ref().map(|keys| Predation::read(keys, frame, reader));
        let predation = predation.transpose().map_err(|error| error.at("[consumption]"))?;
        for slope in slopes.iter().filter(|slope| Self::feels_units(slope, &periods, spec, frame)) {
            warn!(reader.notes, cohorts_not_centred, name = &slope.name);
        }
        let allometric = spec.mortality.allometric;
        let given = spec.mortality.table.as_ref().map(|file| {
            ensure!(!allometric && spec.mortality.shifts.is_empty(), cohorts_mortality_twice)?;
            let values = Values {
                allowed: f64::MIN_POSITIVE..=MOST_GIVEN,
                ..Values::positive("mortality", frame)
            };
            let file = &reader.with_heading(file, "mortality", &["m", "nm", "natural_mortality"]);
            Ok(Schedule::read(file, values, frame, reader)?.grid(frame, &reader.plus_group))
        });
        let given = given.transpose().map_err(|error: Error| error.at("[mortality]"))?;
        Ok(Self { given, allometric, periods, field_groups, walks, slopes, predation })
    }

    /// Other units add a constant to a covariate. A baseline takes that up only if it is free, and
    /// covers just the ages and years that the slope does.
    fn feels_units(slope: &Slope, periods: &Groups, spec: &Spec, frame: &Frame) -> bool {
        let has_all_ages = slope.groups.len() == 1 && slope.groups.members() == frame.ages;
        let from = i32::from(slope.from);
        let starts_a_period = periods.spans().any(|(first, _)| first == from);
        let mut baselines = periods.spans().zip(periods.period_names(LOG_M));
        let is_free = spec.mortality.table.is_none()
            && baselines
                .all(|((first, _), name)| first < from || !spec.fixed.contains_key(name.name()));
        slope.centre.is_none() && !(has_all_ages && starts_a_period && is_free)
    }

    fn log_baseline<R: Real>(&self, known: &Known, parameters: &mut Parameters<R>) -> Grid<R> {
        let frame = &known.frame;
        if let Some(given) = &self.given {
            return frame.grid(|year, age| frame.at(given, year, age).ln().into());
        }
        let levels = parameters.each(self.periods.period_names(LOG_M), 0.3f64.ln());
        let exponent =
            if self.allometric { parameters.get(WEIGHT_EXPONENT, 0.0) } else { 0.0.into() };
        frame.grid(|year, age| {
            levels[self.periods.of(year).unwrap_or(0)]
                + exponent * frame.at(&known.weights, year, age).ln()
        })
    }

    /// Eq. 2.1 and 2.12, on the log scale.
    pub fn run<R: Real>(&self, known: &Known, parameters: &mut Parameters<R>) -> Natural<R> {
        let frame = &known.frame;
        let zero = R::from(0.0);
        let mut log_m = self.log_baseline(known, parameters);
        let mut steps = Vec::new();
        let mut add = |name: &str, term: &dyn Fn(i16, u16) -> R| {
            log_m = frame.grid(|year, age| frame.at(&log_m, year, age) + term(year, age));
            let rates = log_m.iter().map(|year| year.iter().map(|log| log.exp()).collect());
            steps.push(Step { cause: name.to_owned(), rates: rates.collect() });
        };
        add("baseline", &|_, _| zero);
        let betas = |slope: &Slope| parameters.each(slope.groups.names(&BETA.of(&slope.name)), 0.0);
        let betas: Vec<_> = self.slopes.iter().map(betas).collect();
        let rows = self.field_groups.len();
        let unexplained = (rows > 0).then(|| {
            let field = parameters.field("m", rows, 0.3, [1.5, 1.0]);
            (field, field.draw("delta", &vec![zero; rows], frame.years.clone(), parameters.context))
        });
        let series: Vec<_> = self.walks.iter().map(|walk| walk.run(known, parameters)).collect();
        for (slope, betas) in self.slopes.iter().zip(&betas) {
            add(&slope.name, &|year, age| {
                let group = slope.groups.of(age).filter(|_| year >= slope.from);
                group.map_or(zero, |own| betas[own] * slope.covariate(&series, frame.column(year)))
            });
        }
        if let Some((_, delta)) = &unexplained {
            add("unexplained", &|year, age| {
                self.field_groups.of(age).map_or(zero, |row| delta[frame.column(year)][row])
            });
        }
        let (predation, predation_end) =
            self.predation.as_ref().map(|predation| predation.rates(frame, parameters)).unzip();
        let predation = predation.unwrap_or_else(|| frame.grid(|_, _| zero));
        let unexplained_end =
            unexplained.and_then(|(field, mut delta)| Some(FieldEnd { field, last: delta.pop()? }));
        Natural { steps, predation, unexplained_end, predation_end, series, betas }
    }
}
