//! What is known of the dead: landings, their ages, and what predators eat.

use littoral_messages::{Error, Result, require};

use super::CatchAtAge;
use super::cohorts::{State, weighed};
use super::grid::{Grid, Groups};
use super::parameters::Parameters;
use super::spec::Spec;
use super::tables::{Logit, Reader};
use crate::{Context, Datum, Distribution, Real};

#[derive(Clone, Debug)]
pub(super) struct Catches {
    /// Each year's lower and upper bound.
    pub landings: Vec<(i16, [f64; 2])>,
    log_sd: f64,
    logits: Vec<Logit>,
    sd_groups: Groups,
}

impl Catches {
    pub fn read(spec: &Spec, fished: &Groups, reader: &mut Reader) -> Result<Self> {
        let (years, mut landings) = (reader.years.clone(), Vec::new());
        if let Some(keys) = &spec.landings {
            require(
                keys.log_sd > 0.0 && keys.multiplier.is_none_or(|multiplier| multiplier > 0.0),
                "the `log_sd` and `multiplier` of landings must be above 0",
            )?;
            for row in
                reader.yearly(&keys.table, "landings", ["lower", "upper"], years.clone(), false)?
            {
                row.require(
                    row.others[0].is_none_or(|factor| factor <= 10.0) && row.others[1].is_none_or(|factor| factor <= 100.0),
                    "`lower` and `upper` are multipliers of the landings, such as 1 and 1.5, and not amounts",
                )?;
                let bounds = row.others.map(|factor| {
                    factor.unwrap_or(1.0) * row.amount * keys.multiplier.unwrap_or(1.0)
                });
                if bounds[0] > bounds[1] {
                    return Err(Error::new(
                        "the lower bound on landings is above the upper",
                        "correct `lower` or `upper`",
                    )
                    .at(row.place));
                }
                row.require(bounds[0] > 0.0, "landings and their lower bound must be above 0; give a small amount for a closed year")?;
                landings.push((row.year, bounds));
            }
            if landings.iter().all(|(_, [lower, upper])| lower == upper) {
                reader.notes.note("the landings have no `lower` and `upper`, so they were taken as fully reported");
            }
            let unknown: Vec<_> = years
                .clone()
                .filter(|year| landings.iter().all(|known| known.0 != *year))
                .collect();
            if !unknown.is_empty() {
                reader.notes.warn(format!(
                    "there are no landings for {}, so they are estimated, and not taken as zero",
                    littoral_messages::listed(unknown)
                ));
            }
        }
        let keys = spec.catch_at_age.as_ref();
        Ok(Self {
            log_sd: spec.landings.as_ref().map_or(0.0, |keys| keys.log_sd),
            logits: keys
                .map(|keys| reader.logits(&keys.table, "catch", years, fished.members()))
                .transpose()?
                .unwrap_or_default(),
            sd_groups: Groups::covering(
                "sd_groups",
                keys.and_then(|keys| keys.sd_groups.as_deref()),
                fished.members(),
            )?,
            landings,
        })
    }
}

impl CatchAtAge {
    /// `amounts` gives a year's expected amounts, from the youngest age to the oldest in the sample.
    pub(super) fn observe_logits<R: Real>(
        &self,
        source: &str,
        logits: &[Logit],
        amounts: impl Fn(i16) -> Vec<R>,
        sd: impl Fn(u16) -> R,
        context: &mut Context<R>,
    ) {
        for same_year in logits.chunk_by(|a, b| a.0 == b.0).filter(|same| self.sees(same[0].0)) {
            let amounts = amounts(same_year[0].0);
            let mut older = vec![R::from(0.0); amounts.len()];
            (1..amounts.len())
                .rev()
                .for_each(|index| older[index - 1] = older[index] + amounts[index]);
            for &(year, age, logit) in same_year {
                let (index, group) = (self.frame.index(age), format!("age {age}"));
                let distribution = Distribution::Normal {
                    mean: amounts[index].ln() - older[index].ln(),
                    sd: sd(age),
                };
                context.observe(
                    Datum { group: &group, ..Datum::new(source, year, &[logit]) },
                    distribution,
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
        let (log_mean, sd, ratio) = (amount.ln(), R::from(sd), bounds[1] / bounds[0]);
        match self.sees(year) {
            true if ratio > 1.0 => context.observe(
                Datum::new(source, year, &bounds),
                Distribution::Between { log_mean, sd, ratio },
            ),
            true => context.observe(
                Datum::new(source, year, &bounds[..1]),
                Distribution::LogIndex { log_mean, sd, limit: 0.0 },
            ),
            false => {}
        }
    }

    /// Gives each year's catch, by weight.
    pub(super) fn observe_catches<R: Real>(
        &self,
        state: &State<R>,
        parameters: &mut Parameters<R>,
    ) -> Vec<R> {
        let (own, frame) = (&self.catches, &self.frame);
        let caught: Grid<R> =
            state.f.iter().enumerate().map(|(column, f)| state.deaths(column, f)).collect();
        let yields: Vec<_> = caught
            .iter()
            .zip(&self.catch_weights)
            .map(|(caught, weights)| weighed(caught.iter().copied(), weights))
            .collect();
        for &(year, bounds) in &own.landings {
            self.observe_bounds(
                "landings",
                year,
                bounds,
                yields[frame.column(year)],
                own.log_sd,
                parameters.context,
            );
        }
        if !own.logits.is_empty() {
            let sds = parameters.sds(own.sd_groups.names("log_sd_composition"), 0.5);
            self.observe_logits(
                "catch at age",
                &own.logits,
                |year| caught[frame.column(year)].clone(),
                |age| sds[own.sd_groups.of(age).unwrap_or(0)],
                parameters.context,
            );
        }
        yields
    }

    pub(super) fn observe_predation<R: Real>(
        &self,
        state: &State<R>,
        rates: &Grid<R>,
        parameters: &mut Parameters<R>,
    ) {
        let (Some(own), frame) = (&self.mortality.predation, &self.frame) else { return };
        let eaten = |year: i16| {
            state.deaths(
                frame.column(year),
                &rates[frame.column(year)][..=frame.index(own.keys.through_age)],
            )
        };
        for &(year, given) in &own.eaten {
            let amount = weighed(eaten(year), &self.weights_at(frame.column(year), own.keys.time));
            self.observe_bounds(
                "consumption",
                year,
                own.keys.bounds.map(|factor| factor * given),
                amount,
                own.keys.log_sd,
                parameters.context,
            );
        }
        if !own.diet.is_empty() {
            let sd = parameters.sd("diet", 0.5);
            self.observe_logits("diet", &own.diet, eaten, |_| sd, parameters.context);
        }
    }
}
