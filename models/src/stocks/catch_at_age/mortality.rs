//! Natural mortality: its baseline, its covariates, what is unexplained, and what predators eat.

use littoral_messages::{Result, require};

use super::grid::{Field, Grid, Groups};
use super::parameters::Parameters;
use super::series::{Slope, Walk};
use super::spec::{Consumption, Spec};
use super::tables::{Logit, Reader};
use super::{CatchAtAge, Frame};
use crate::Real;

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
