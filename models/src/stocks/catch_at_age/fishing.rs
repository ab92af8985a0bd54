//! The rate of fishing at each age, and how it moves from year to year.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use littoral_messages::{Result, ensure};

use super::frame::{Frame, Known};
use super::grid::{Field, FieldEnd, Grid, Groups};
use super::parameters::{LOG_F, LOG_SELECTIVITY, Parameters};
use super::spec::{self, FishingForm};
use crate::Real;

/// Where a walk starts its search.
const FIRST_LOG_F: f64 = -1.5;
/// What is left of fishing in a closed year. It takes nothing, and keeps the selectivity that
/// projections go on from.
const CLOSED: f64 = 1e-9;

#[derive(Clone, Debug)]
pub(super) struct Fishing {
    pub form: FishingForm,
    /// The ages that share a mean. Younger ones are not fished.
    pub groups: Groups,
    /// The ages that have one rate.
    pub rows: Groups,
    /// Those of `f_bar`.
    pub mean_ages: Option<RangeInclusive<u16>>,
    pub closed_years: BTreeSet<i16>,
}

/// The ages that are fished. With no `groups`, they start at the `youngest`.
pub(super) fn fished_ages(
    keys: &spec::Fishing,
    frame: &Frame,
    youngest: u16,
) -> RangeInclusive<u16> {
    let first = keys.groups.as_ref().and_then(|groups| groups.first());
    first.copied().unwrap_or(youngest)..=*frame.ages.end()
}

impl Fishing {
    pub fn new(keys: &spec::Fishing, frame: &Frame, youngest: u16) -> Result<Self> {
        let tied = keys.tied.iter().map(|ages| frame.ages_within(Some(ages.ends), "tied"));
        let tied = tied.collect::<Result<Vec<_>>>()?;
        let follows = |age: &u16| tied.iter().any(|own| own.contains(age) && age != own.start());
        let ages = fished_ages(keys, frame, youngest);
        let leaders: Vec<_> =
            ages.clone().filter(|age| age == ages.start() || !follows(age)).collect();
        let starts = keys.groups.as_ref().unwrap_or(&leaders);
        let groups = Groups::new("groups", starts, frame.ages.clone())?;
        ensure!(groups.len() > 0, cohorts_none_fished)?;
        ensure!(starts.iter().all(|age| leaders.contains(age)), cohorts_tied_across_groups)?;
        let is_walk = keys.form == FishingForm::RandomWalk;
        ensure!(!is_walk || starts.len() == 1 || *starts == leaders, cohorts_walk_has_no_means)?;
        let rows = match keys.form {
            FishingForm::Separable => groups.clone(),
            _ => Groups::new("tied", &leaders, frame.ages.clone())?,
        };
        let mean_ages = keys.mean_ages.map(|ages| frame.ages_within(Some(ages.ends), "mean_ages"));
        let mean_ages = mean_ages.transpose()?;
        let are_fished = mean_ages.as_ref().is_none_or(|own| ages.contains(own.start()));
        ensure!(are_fished, cohorts_mean_ages_unfished)?;
        Ok(Self { form: keys.form, groups, rows, mean_ages, closed_years: BTreeSet::new() })
    }

    /// The row of the field or walk that moves an age.
    pub fn moved_by(&self, age: u16) -> Option<usize> {
        self.rows.of(age).map(|row| if self.form == FishingForm::Separable { 0 } else { row })
    }

    /// The plain mean of one year's rates over `mean_ages`.
    pub fn f_bar<R: Real>(&self, frame: &Frame, rates: &[R]) -> Option<R> {
        let ages = self.mean_ages.clone()?;
        Some(R::sum(ages.clone().map(|age| rates[frame.index(age)])) / ages.len() as f64)
    }

    pub fn run<R: Real>(
        &self,
        known: &Known,
        parameters: &mut Parameters<R>,
    ) -> (Grid<R>, FieldEnd<R>) {
        let (log_f, end) = match self.form {
            FishingForm::Autoregressive => self.about_means(known, parameters),
            FishingForm::RandomWalk => walk(&known.frame, self.rows.len(), parameters),
            FishingForm::Separable => self.separable(known, parameters),
        };
        let frame = &known.frame;
        let f = frame.grid(|year, age| {
            let rate =
                self.rows.of(age).map_or(0.0.into(), |row| log_f[frame.column(year)][row].exp());
            if self.closed_years.contains(&year) { rate * CLOSED } else { rate }
        });
        (f, end)
    }

    /// A field about each group's mean (Regular et al., eq. 2.6).
    fn about_means<R: Real>(
        &self,
        known: &Known,
        parameters: &mut Parameters<R>,
    ) -> (Grid<R>, FieldEnd<R>) {
        let level = |(first, last): (i32, i32)| {
            let ages =
                if first == last { format!("age_{first}") } else { format!("age_{first}_{last}") };
            let years_young = (i32::from(known.mean_from_age) - first).max(0);
            parameters.get(&LOG_F.of(&ages), -2.0 - 1.5 * f64::from(years_young))
        };
        let levels: Vec<_> = self.groups.spans().map(level).collect();
        let groups = self.rows.spans().filter_map(|(first, _)| self.groups.of(first));
        let means: Vec<_> = groups.map(|group| levels[group]).collect();
        let field = parameters.field("f", means.len(), 0.2, [3.0, 2.0]);
        let years = known.frame.years.clone();
        let departures = field.draw(LOG_F.name(), &means, years, parameters.context);
        let with_means =
            |year: &Vec<R>| year.iter().zip(&means).map(|(&own, &mean)| own + mean).collect();
        let last = departures[departures.len() - 1].clone();
        (departures.iter().map(with_means).collect(), FieldEnd { field, last })
    }

    /// One walk, times a selectivity for each group. That is 1 at the middle of `mean_ages`.
    fn separable<R: Real>(
        &self,
        known: &Known,
        parameters: &mut Parameters<R>,
    ) -> (Grid<R>, FieldEnd<R>) {
        let ages = self.mean_ages.clone().unwrap_or_else(|| self.groups.members());
        let standard = self.groups.of(ages.start().midpoint(*ages.end()));
        let names = self.groups.names(LOG_SELECTIVITY).into_iter().enumerate();
        let selectivity = |(group, name)| match Some(group) == standard {
            true => 0.0.into(),
            false => parameters.get(&name, if Some(group) < standard { -1.0 } else { 0.0 }),
        };
        let log_selectivity: Vec<R> = names.map(selectivity).collect();
        let (levels, end) = walk(&known.frame, 1, parameters);
        let by_group = |year: &Vec<R>| log_selectivity.iter().map(|&own| own + year[0]).collect();
        (levels.iter().map(by_group).collect(), end)
    }
}

/// Random walks of log rates whose steps are correlated between neighbouring rows (Nielsen and
/// Berg 2014).
fn walk<R: Real>(
    frame: &Frame,
    rows: usize,
    parameters: &mut Parameters<R>,
) -> (Grid<R>, FieldEnd<R>) {
    let step_sd = parameters.sd("f", 0.2);
    let phi_age = if rows > 1 { parameters.correlation("f", "age", 1.0) } else { 0.0.into() };
    // What a row adds to the step of the one before.
    let sd = step_sd * (phi_age * phi_age).complement().sqrt();
    let mut log_f = Grid::<R>::new();
    for year in frame.years.clone() {
        let mut own = Vec::<R>::new();
        for row in 0..rows {
            let name = format_args!("{}[{},{year}]", LOG_F.name(), row + 1);
            own.push(match (log_f.last(), row.checked_sub(1)) {
                (None, _) => parameters.context.free_effect(name, FIRST_LOG_F),
                (Some(before), None) => parameters.context.effect(name, before[row], step_sd),
                (Some(before), Some(younger)) => {
                    let mean = before[row] + phi_age * (own[younger] - before[younger]);
                    parameters.context.effect(name, mean, sd)
                }
            });
        }
        log_f.push(own);
    }
    let field = Field { sd, phi_age, phi_year: 1.0.into() };
    (log_f, FieldEnd { field, last: vec![0.0.into(); rows] })
}
