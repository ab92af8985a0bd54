//! What is given for every year and age: weights, maturity and the time of spawning.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_messages::{Error, Result, ensure, list, note, say, warn};

use super::cells::Scope;
use super::frame::{BeforeSpawning, Frame};
use super::grid::{Cell, Grid};
use super::plus_group::PlusGroup;
use super::reader::Reader;
use super::spec::{Share, Spec, TableFile};

const ANY_POSITIVE: RangeInclusive<f64> = f64::MIN_POSITIVE..=f64::MAX;

/// A table with a value for each of the model's years and ages, and perhaps for later ones.
pub(super) struct Schedule {
    known: BTreeMap<(i16, u16), f64>,
    /// The age that stands for the older rows too, if there are any.
    pooled_from: Option<u16>,
}

/// What a [`Schedule`] holds.
pub(super) struct Values<'a> {
    pub column: &'a str,
    pub allowed: RangeInclusive<f64>,
    /// Later years take this one's where they have none.
    pub needed_until: i16,
}

impl<'a> Values<'a> {
    pub fn positive(column: &'a str, frame: &Frame) -> Self {
        Self { column, allowed: ANY_POSITIVE, needed_until: *frame.years.end() }
    }

    fn shares(column: &'a str, frame: &Frame) -> Self {
        Self { allowed: 0.0..=1.0, ..Self::positive(column, frame) }
    }
}

impl Schedule {
    pub fn read(
        file: &TableFile,
        values: Values,
        frame: &Frame,
        reader: &mut Reader,
    ) -> Result<Self> {
        let Values { column, allowed, needed_until } = values;
        let (youngest, oldest) = frame.ages.clone().into_inner();
        let years = *frame.years.start()..=frame.years.end() + 1;
        let ages = youngest..=reader.plus_age.map_or(oldest + 1, |_| u16::MAX);
        let (table, cells) = match reader.by_age_alone(file, column, ages.clone())? {
            Some((table, values)) => {
                let of_year =
                    |year| values.iter().map(move |(&age, &value)| Cell { year, age, value });
                (table, years.flat_map(of_year).collect())
            }
            None => {
                let table = reader.table(file, &["year", "age", column], &[])?;
                let rows: Vec<_> = table.rows().collect();
                let cells = reader.cells_within(
                    &table,
                    &rows,
                    column,
                    Scope { years, ages, repeats: false },
                )?;
                (table, cells)
            }
        };
        // Files give a weight of zero to old ages of which none were caught.
        let is_given = |cell: &Cell| cell.age <= oldest || cell.value > 0.0;
        let mut known: BTreeMap<_, _> = (cells.into_iter().filter(is_given))
            .map(|cell| ((cell.year, cell.age), cell.value))
            .collect();
        for (year, age) in frame.cells().filter(|(year, _)| *year > needed_until) {
            if let Some(&before) = known.get(&(year - 1, age)) {
                known.entry((year, age)).or_insert(before);
            }
        }
        let missing = frame.cells().filter(|cell| !known.contains_key(cell));
        let cells = list(missing.map(|(year, age)| say!(cohorts_age_in_year, age, year)));
        let in_table = |error: Error| error.at(table.name());
        ensure!(cells.is_empty(), cohorts_cells_missing, column, cells).map_err(in_table)?;
        for ((year, age), number) in &known {
            let is_allowed = allowed.contains(number);
            let is_percent = *allowed.end() == 1.0 && (2.0..=100.0).contains(number);
            ensure!(is_allowed || !is_percent, units_percent, column, age, year, number)
                .map_err(in_table)?;
            ensure!(is_allowed, cohorts_cell_outside, column, age, year, number)
                .map_err(in_table)?;
        }
        let differs = |(&(year, age), value): (&(i16, u16), &f64)| {
            age > oldest && known.get(&(year, oldest)).is_some_and(|own| own != value)
        };
        // A row that is written `8+` is the group's own already.
        let age_column = table.column("age")?;
        let is_group =
            |age: &str| age.strip_suffix('+').is_some_and(|age| age.trim().parse() == Ok(oldest));
        let has_own_row = table.rows().any(|row| is_group(row.cell(age_column)));
        let pooled_from = reader.plus_age.filter(|_| !has_own_row && known.iter().any(differs));
        match pooled_from {
            Some(age) if !reader.plus_group.has_ages() => {
                warn!(reader.notes, cohorts_plus_takes_youngest, file = table.name(), age);
            }
            Some(age) => note!(reader.notes, cohorts_plus_is_mean, file = table.name(), age),
            None => {}
        }
        Ok(Self { known, pooled_from })
    }

    /// Beyond a year's oldest row, it is that row's.
    fn at(&self, year: i16, age: u16) -> f64 {
        let mut younger = self.known.range((year, 0)..=(year, age));
        younger.next_back().map_or(f64::NAN, |(_, value)| *value)
    }

    /// The same fish's a year later. Beyond the table, that is the next age's in the same year, or
    /// else its own.
    fn later(&self, year: i16, age: u16) -> f64 {
        let choices = [year + 1, year].map(|year| (year, age.saturating_add(1)));
        choices.iter().find_map(|cell| self.known.get(cell)).copied().unwrap_or(self.at(year, age))
    }

    pub fn grid(&self, frame: &Frame, plus: &PlusGroup) -> Grid<f64> {
        pooled(frame, plus, self.pooled_from, |year, age| self.at(year, age))
    }
}

fn pooled(
    frame: &Frame,
    plus: &PlusGroup,
    from: Option<u16>,
    value: impl Fn(i16, u16) -> f64,
) -> Grid<f64> {
    frame.grid(|year, age| {
        let mean = (from == Some(age)).then(|| plus.mean(year, |age| value(year, age)));
        mean.flatten().unwrap_or_else(|| value(year, age))
    })
}

impl BeforeSpawning {
    pub fn read(spec: &Spec, frame: &Frame, reader: &mut Reader) -> Result<Self> {
        let is_twice = spec.spawning_time.is_some() && spec.before_spawning.is_some();
        ensure!(!is_twice, cohorts_spawning_twice)?;
        let time = Share::Constant(spec.spawning_time.unwrap_or(0.0));
        let keys = spec.before_spawning.as_ref();
        let mut read = |share: Option<&Share>| match share.unwrap_or(&time) {
            Share::Constant(share) => ensure!((0.0..=1.0).contains(share), cohorts_spawning_time)
                .map(|()| frame.grid(|_, _| *share)),
            Share::Table(file) => {
                let schedule =
                    Schedule::read(file, Values::shares("proportion", frame), frame, reader)?;
                Ok(schedule.grid(frame, &reader.plus_group))
            }
        };
        let fishing = read(keys.map(|keys| &keys.fishing))?;
        Ok(Self { fishing, natural: read(keys.map(|keys| &keys.natural))? })
    }
}

/// A fish's weights.
pub(super) struct Weights {
    /// At the start of the year, and of the same fish at its end.
    pub start: Grid<f64>,
    pub later: Grid<f64>,
    pub catch: Grid<f64>,
    /// At the start of the year and at spawning, each times the share that is mature.
    pub mature: Grid<f64>,
    pub spawning: Grid<f64>,
}

impl Weights {
    /// Catch weights are not needed after the year of the `last_catch`.
    pub fn read(spec: &Spec, frame: &Frame, last_catch: i16, reader: &mut Reader) -> Result<Self> {
        let weight = || Values::positive("weight", frame);
        let stock = Schedule::read(&spec.weights, weight(), frame, reader)?;
        let maturity =
            Schedule::read(&spec.maturity, Values::shares("maturity", frame), frame, reader)?;
        let mut optional = |file: &Option<TableFile>, values| {
            file.as_ref().map(|file| Schedule::read(file, values, frame, reader)).transpose()
        };
        let caught =
            optional(&spec.catch_weights, Values { needed_until: last_catch, ..weight() })?;
        let at_spawning = optional(&spec.spawning_weights, weight())?;
        // A curve could not take its recruits from spawners that they are among.
        let has_curve = spec.recruitment.form.follows_spawners();
        let any_mature_at_0 =
            frame.cells().any(|(year, age)| age == 0 && maturity.at(year, age) > 0.0);
        if has_curve && any_mature_at_0 {
            warn!(reader.notes, cohorts_age_0_immature);
        }
        let plus = &reader.plus_group;
        let mature = |weights: &Schedule| {
            pooled(frame, plus, weights.pooled_from.or(maturity.pooled_from), |year, age| {
                if age == 0 && has_curve {
                    0.0
                } else {
                    weights.at(year, age) * maturity.at(year, age)
                }
            })
        };
        let start = stock.grid(frame, plus);
        let later = pooled(frame, plus, stock.pooled_from, |year, age| stock.later(year, age));
        let midway = |year, age| (frame.at(&start, year, age) * frame.at(&later, year, age)).sqrt();
        let catch = caught.map_or_else(|| frame.grid(midway), |own| own.grid(frame, plus));
        let spawning = mature(at_spawning.as_ref().unwrap_or(&stock));
        let any_mature = |year: &Vec<f64>| year.iter().any(|weight| *weight > 0.0);
        ensure!(spawning.iter().all(any_mature), cohorts_none_mature)?;
        Ok(Self { mature: mature(&stock), start, later, catch, spawning })
    }
}
