//! What is known of the dead: landings, their ages, and what predators eat.

use littoral_messages::{Result, ensure, error, list, note, say, warn};

use super::cohorts::{State, weighed};
use super::frame::Known;
use super::grid::{Grid, Groups};
use super::mortality::Predation;
use super::parameters::{LOG_SD, Parameters};
use super::reader::{Logit, Reader};
use super::spec::{Composition, Consumption, Spec};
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
    sd_groups: Groups,
}

impl Catches {
    pub fn read(spec: &Spec, fished: &Groups, reader: &mut Reader) -> Result<Self> {
        let years = reader.years.clone();
        let mut landings = Vec::new();
        if let Some(keys) = &spec.landings {
            let multiplier = keys.multiplier.unwrap_or(1.0);
            ensure!(keys.log_sd > 0.0 && multiplier > 0.0, cohorts_landings_keys)?;
            let limits = ["lower", "upper"];
            for row in reader.yearly(&keys.table, "landings", limits, years.clone(), false)? {
                let [lower, upper] = row.others.map(|factor| factor.unwrap_or(1.0));
                row.require(lower <= 10.0 && upper <= 100.0, say!(cohorts_bounds_are_multipliers))?;
                let bounds = [lower, upper].map(|factor| factor * row.amount * multiplier);
                if bounds[0] > bounds[1] {
                    return Err(error!(cohorts_bounds_order).at(row.place));
                }
                row.require(bounds[0] > 0.0, say!(cohorts_landings_zero))?;
                landings.push(Landings { year: row.year, bounds });
            }
            if landings.iter().all(|own| own.bounds[0] == own.bounds[1]) {
                note!(reader.notes, cohorts_fully_reported);
            }
            let is_unknown = |year: &i16| landings.iter().all(|known| known.year != *year);
            let unknown: Vec<_> = years.clone().filter(is_unknown).collect();
            if !unknown.is_empty() {
                warn!(reader.notes, cohorts_landings_missing, years = list(unknown));
            }
        }
        let keys = spec.catch_at_age.as_ref();
        let read =
            |keys: &Composition| reader.logits(&keys.table, "catch", years, fished.members());
        let logits = keys.map(read).transpose()?.unwrap_or_default();
        let sd_starts = keys.and_then(|keys| keys.sd_groups.as_deref());
        let sd_groups = Groups::covering("sd_groups", sd_starts, fished.members())?;
        let log_sd = spec.landings.as_ref().map_or(0.0, |keys| keys.log_sd);
        Ok(Self { landings, log_sd, logits, sd_groups })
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
        for &Landings { year, bounds } in &self.landings {
            let amount = yields[frame.column(year)];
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
