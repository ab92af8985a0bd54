//! What is known of the dead: landings, their ages, and what predators eat.

use std::ops::RangeInclusive;

use littoral_messages::{Error, Result, ensure, error, list, note, say, warn};

use super::catch_numbers::CatchNumbers;
use super::cells::{Logit, pooled};
use super::cohorts::{State, weighed};
use super::fishing::{Fishing, fished_ages};
use super::frame::{Frame, Known};
use super::grid::{Cell, Grid, Groups};
use super::mortality::Predation;
use super::parameters::{LOG_CATCH_MULTIPLIER, LOG_SD, Parameters};
use super::plus_group::PlusGroup;
use super::reader::Reader;
use super::samples::Samples;
use super::spec::{Composition, Consumption, Errors, Spans, Spec};
use crate::stocks::priors::Parameter;
use crate::{Context, Datum, Distribution, Real};

#[derive(Clone, Copy, Debug)]
pub(super) struct Landings {
    pub year: i16,
    /// The lower and the upper.
    pub bounds: [f64; 2],
}

#[derive(Clone, Debug)]
pub(super) struct Catches {
    pub landings: Vec<Landings>,
    log_sd: f64,
    logits: Vec<Logit>,
    pub numbers: Option<CatchNumbers>,
    /// Every row of `[catch_at_age]` in use, with the plus group summed.
    pub at_age: Vec<Cell>,
    sd_groups: Groups,
    /// The years of each multiplier.
    multipliers: Vec<RangeInclusive<i16>>,
}

impl Landings {
    fn read(spec: &Spec, reader: &mut Reader) -> Result<Vec<Self>> {
        let years = reader.years.clone();
        let mut landings = Vec::new();
        if let Some(keys) = &spec.landings {
            let multiplier = keys.multiplier.unwrap_or(1.0);
            ensure!(keys.log_sd > 0.0 && multiplier > 0.0, cohorts_landings_keys)?;
            let limits = ["lower", "upper"];
            let mut has_bounds = false;
            for row in reader.yearly(&keys.table, "landings", limits, years.clone(), false)? {
                has_bounds |= row.others.iter().any(Option::is_some);
                let [lower, upper] = row.others.map(|factor| factor.unwrap_or(1.0));
                row.require(lower <= 10.0 && upper <= 100.0, say!(cohorts_bounds_are_multipliers))?;
                let bounds = [lower, upper].map(|factor| factor * row.amount * multiplier);
                if bounds[0] > bounds[1] {
                    return Err(error!(cohorts_bounds_order).at(row.place));
                }
                row.require(bounds[0] > 0.0, say!(cohorts_landings_zero))?;
                landings.push(Landings { year: row.year, bounds });
            }
            if !has_bounds {
                note!(reader.notes, cohorts_fully_reported);
            }
            let is_unknown = |year: &i16| landings.iter().all(|known| known.year != *year);
            let unknown: Vec<_> = years.clone().filter(is_unknown).collect();
            if !unknown.is_empty() {
                warn!(reader.notes, cohorts_landings_missing, years = list(unknown));
            }
        }
        Ok(landings)
    }
}

/// The years of each multiplier. Some `recorded` years must be left to set the scale.
fn multipliers(
    keys: &Composition,
    frame: &Frame,
    recorded: &[i16],
) -> Result<Vec<RangeInclusive<i16>>> {
    let spans = match &keys.multiplier_years {
        Some(Spans::One(span)) => std::slice::from_ref(span),
        Some(Spans::Several(spans)) => spans,
        None => {
            return ensure!(!keys.one_multiplier, cohorts_multiplier_no_years).map(|()| Vec::new());
        }
    };
    let spans: Vec<_> = spans.iter().map(|span| span.ends[0]..=span.ends[1]).collect();
    let years: Vec<_> = spans.iter().flat_map(Clone::clone).take(frame.years.len() + 1).collect();
    let are_sound = years.is_sorted_by(|a, b| a < b) && spans.iter().all(|span| !span.is_empty());
    ensure!(are_sound, cohorts_multiplier_order)?;
    if let Some(year) = years.iter().find(|year| !recorded.contains(year)) {
        return Err(error!(cohorts_multiplier_no_catch, year));
    }
    ensure!(recorded.iter().any(|year| !years.contains(year)), cohorts_multiplier_all_years)?;
    Ok(if keys.one_multiplier {
        spans
    } else {
        years.into_iter().map(|year| year..=year).collect()
    })
}

fn multiplier_of(years: &RangeInclusive<i16>) -> Parameter {
    let (first, last) = years.clone().into_inner();
    LOG_CATCH_MULTIPLIER.of(&if first == last {
        first.to_string()
    } else {
        format!("{first}_{last}")
    })
}

impl Catches {
    /// The multiplier of the last catch, if it has one.
    pub fn last_multiplier(&self) -> Option<Parameter> {
        let last = self.years().into_iter().max()?;
        self.multipliers.iter().find(|years| years.contains(&last)).map(multiplier_of)
    }

    /// The catches say which ages are fished, and what a plus group is made of.
    pub fn read(spec: &Spec, frame: &Frame, reader: &mut Reader) -> Result<(Self, Fishing)> {
        let fishing_from = |youngest| {
            Fishing::new(&spec.fishing, frame, youngest).map_err(|error| error.at("[fishing]"))
        };
        let mut fishing = fishing_from(*frame.ages.start())?;
        let landings = Landings::read(spec, reader)?;
        let mut catches = Self {
            landings,
            log_sd: spec.landings.as_ref().map_or(0.0, |keys| keys.log_sd),
            logits: Vec::new(),
            numbers: None,
            at_age: Vec::new(),
            sd_groups: Groups::covering("sd_groups", None, fishing.groups.members())?,
            multipliers: Vec::new(),
        };
        let Some(keys) = &spec.catch_at_age else { return Ok((catches, fishing)) };
        let oldest = *frame.ages.end();
        let ages = fished_ages(&spec.fishing, frame, *frame.ages.start());
        let cells = reader.amounts_in(&keys.table, "catch", frame.years.clone(), ages)?;
        reader.plus_group = PlusGroup::new(&cells, reader.plus_age);
        catches.at_age = pooled(cells, oldest);
        let in_section = |error: Error| error.at("[catch_at_age]");
        let age = catches.at_age.iter().map(|cell| cell.age).max().unwrap_or(oldest);
        let samples = Samples::read(keys.errors, keys.totals.as_ref(), &catches.at_age, reader)
            .map_err(in_section)?;
        ensure!(
            samples.is_none() || keys.sd_groups.is_none(),
            cohorts_not_for_samples,
            key = "sd_groups"
        )
        .map_err(in_section)?;
        if keys.errors.is_some_and(|errors| errors != Errors::Ratios) {
            let caught = catches.at_age.iter().filter(|cell| cell.value > 0.0);
            fishing = fishing_from(caught.map(|cell| cell.age).min().unwrap_or(oldest))?;
            let fished = catches.at_age.iter().filter(|cell| fishing.rows.of(cell.age).is_some());
            let (numbers, closed_years) = match samples {
                Some(samples) => (CatchNumbers::Sampled(samples.clone()), samples.zero_years),
                None => CatchNumbers::lognormal(fished.copied(), reader.notes),
            };
            fishing.closed_years = closed_years;
            ensure!(age == oldest, cohorts_catches_end_early, age, oldest).map_err(in_section)?;
            numbers.check(&fishing, frame, reader.notes).map_err(in_section)?;
            catches.numbers = Some(numbers);
            if !catches.landings.is_empty() {
                warn!(reader.notes, cohorts_catch_twice);
            }
        } else {
            catches.logits = reader.logits_of(&catches.at_age, oldest, &keys.table);
            if age < oldest {
                warn!(reader.notes, cohorts_catches_end_early, age, oldest);
            }
        }
        // The first group may start at an age that is never caught.
        let starts = keys.sd_groups.as_deref();
        let fished = fishing.groups.members();
        let first = starts.and_then(<[u16]>::first).filter(|first| frame.ages.contains(first));
        let youngest = *first.unwrap_or(fished.start()).min(fished.start());
        catches.sd_groups = Groups::covering("sd_groups", starts, youngest..=oldest)?;
        catches.multipliers = multipliers(keys, frame, &catches.years()).map_err(in_section)?;
        Ok((catches, fishing))
    }

    /// Those with an amount that sets the scale.
    pub fn years(&self) -> Vec<i16> {
        let numbers = self.numbers.iter().flat_map(CatchNumbers::years);
        self.landings.iter().map(|own| own.year).chain(numbers).collect()
    }

    /// A guess at the log of the youngest age's numbers: enough to give the early catches at a
    /// moderate rate of fishing.
    pub fn log_size(&self, frame: &Frame, from_age: u16, weights: &Grid<f64>) -> f64 {
        let alive = |age| if age < from_age { 0.0 } else { (-0.6 * frame.index(age) as f64).exp() };
        let per_recruit = 0.15 * weighed(frame.ages.clone().map(alive), &weights[0]);
        let mean_yield = self.numbers.as_ref().map(|numbers| numbers.mean_yield(frame, weights));
        let first = self.landings.iter().min_by_key(|landings| landings.year);
        let catch = first.map(|first| first.bounds[0]).or(mean_yield);
        catch.map_or(10.0, |catch| (catch / per_recruit).ln())
    }

    /// Each year's true catch over its reported one, where that is estimated.
    fn multipliers<R: Real>(
        &self,
        known: &Known,
        parameters: &mut Parameters<R>,
    ) -> Vec<Option<R>> {
        let mut multipliers = vec![None; known.frame.years.len()];
        for years in self.multipliers.iter().filter(|years| known.sees_catch(*years.start())) {
            let (first, last) = years.clone().into_inner();
            let multiplier = parameters.get(&multiplier_of(years), 0.0).exp();
            multipliers[known.frame.column(first)..=known.frame.column(last)]
                .fill(Some(multiplier));
        }
        multipliers
    }

    /// Gives each year's catch, by weight.
    pub fn observe<R: Real>(
        &self,
        known: &Known,
        state: &State<R>,
        parameters: &mut Parameters<R>,
    ) -> Vec<R> {
        let frame = &known.frame;
        let caught: Grid<R> =
            state.f.iter().enumerate().map(|(column, f)| state.deaths(column, f)).collect();
        let weigh = |(fish, weights): (&Vec<R>, &Vec<f64>)| weighed(fish.iter().copied(), weights);
        let yields: Vec<_> = caught.iter().zip(&known.catch_weights).map(weigh).collect();
        let multipliers = self.multipliers(known, parameters);
        let reported =
            |year, amount: R| multipliers[frame.column(year)].map_or(amount, |own| amount / own);
        if let Some(numbers) = &self.numbers {
            let expected = frame.grid(|year, age| reported(year, frame.at(&caught, year, age)));
            numbers.observe(known, &expected, &self.sd_groups, parameters);
        }
        for &Landings { year, bounds } in &self.landings {
            let amount = reported(year, yields[frame.column(year)]);
            known.observe_bounds("landings", year, bounds, amount, self.log_sd, parameters.context);
        }
        if !self.logits.is_empty() {
            let sds = parameters.sds(self.sd_groups.names(&LOG_SD.of("composition")), 0.5);
            let amounts = |year| caught[frame.column(year)].clone();
            let sd = |age| sds[self.sd_groups.of(age).unwrap_or(0)];
            known.observe_logits("catch at age", &self.logits, amounts, sd, parameters.context);
        }
        yields
    }
}

impl Known {
    /// Continuation-ratio logits (Regular et al., eq. 2.10 and 2.11).
    /// `amounts` gives a year's expected amounts, from the youngest age to the oldest in the sample.
    pub(super) fn observe_logits<R: Real>(
        &self,
        source: &str,
        logits: &[Logit],
        amounts: impl Fn(i16) -> Vec<R>,
        sd: impl Fn(u16) -> R,
        context: &mut Context<R>,
    ) {
        let by_year = logits.chunk_by(|a, b| a.year == b.year);
        for same_year in by_year.filter(|same| self.sees(same[0].year)) {
            let amounts = amounts(same_year[0].year);
            let mut older = vec![R::from(0.0); amounts.len()];
            for index in (1..amounts.len()).rev() {
                older[index - 1] = older[index] + amounts[index];
            }
            for &Logit { year, age, value } in same_year {
                let index = self.frame.index(age);
                let mean = amounts[index].ln() - older[index].ln();
                context.observe(
                    Datum::new(source, year, &[value]).in_group(&format!("age {age}")),
                    Distribution::Normal { mean, sd: sd(age) },
                );
            }
        }
    }

    fn observe_bounds<R: Real>(
        &self,
        source: &str,
        year: i16,
        bounds: [f64; 2],
        amount: R,
        sd: f64,
        context: &mut Context<R>,
    ) {
        let log_mean = amount.ln();
        let sd = R::from(sd);
        let ratio = bounds[1] / bounds[0];
        if self.sees(year) && ratio > 1.0 {
            let between = Distribution::Between { log_mean, sd, ratio };
            context.observe(Datum::new(source, year, &bounds), between);
        } else if self.sees(year) {
            let exact = Distribution::LogIndex { log_mean, sd, limit: 0.0 };
            context.observe(Datum::new(source, year, &bounds[..1]), exact);
        }
    }
}

/// What predators eat, between its bounds (Regular et al., eq. 2.8 and 2.9), and its ages.
pub(super) fn observe_predation<R: Real>(
    own: &Predation,
    known: &Known,
    state: &State<R>,
    parameters: &mut Parameters<R>,
) {
    let frame = &known.frame;
    let Consumption { through_age, time, bounds, log_sd, .. } = own.keys;
    let rates = &state.natural.predation;
    let eaten = |year: i16| {
        let column = frame.column(year);
        state.deaths(column, &rates[column][..=frame.index(through_age)])
    };
    for &(year, given) in &own.eaten {
        let amount = weighed(eaten(year), &known.weights_at(frame.column(year), time));
        let bounds = bounds.map(|factor| factor * given);
        known.observe_bounds("consumption", year, bounds, amount, log_sd, parameters.context);
    }
    if !own.diet.is_empty() {
        let sd = parameters.sd("diet", 0.5);
        known.observe_logits("diet", &own.diet, eaten, |_| sd, parameters.context);
    }
}
