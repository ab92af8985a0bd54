//! The share of the stock that is inshore, out of an offshore survey's reach.

use super::cohorts::{State, weighed};
use super::grid::Groups;
use super::parameters::Parameters;
use super::spec::{self};
use super::tables::{Logit, Reader};
use super::{CatchAtAge, Frame, check_time};
use crate::{Datum, Distribution, Real};
use littoral_messages::{Result, require};
use std::ops::RangeInclusive;

#[derive(Clone, Debug)]
pub(super) struct Inshore {
    keys: spec::Inshore,
    years: RangeInclusive<i16>,
    groups: Groups,
    /// Each year, its biomass and its time of year.
    biomass: Vec<(i16, f64, f64)>,
    logits: Vec<Logit>,
}

impl Inshore {
    pub fn read(keys: &spec::Inshore, frame: &Frame, reader: &mut Reader) -> Result<Self> {
        check_time(keys.time)?;
        require(
            keys.log_sd > 0.0 && !keys.groups.is_empty(),
            "needs a `log_sd` above 0, and some `groups`",
        )?;
        let (years, groups, mut biomass) = (
            frame.years_within(keys.years)?,
            Groups::new("groups", &keys.groups, frame.ages.clone())?,
            Vec::new(),
        );
        for row in keys
            .biomass
            .as_ref()
            .map(|file| reader.yearly(file, "biomass", ["time"], years.clone(), true))
            .transpose()?
            .unwrap_or_default()
        {
            let time = row.others[0].unwrap_or(keys.time);
            row.require(
                row.amount > 0.0 && time <= 1.0,
                "the biomass must be above 0, and the time at most 1",
            )?;
            biomass.push((row.year, row.amount, time));
        }
        let logits = keys
            .ages
            .as_ref()
            .map(|file| reader.logits(file, "count", years.clone(), groups.members()))
            .transpose()?
            .unwrap_or_default();
        Ok(Self { keys: keys.clone(), years, groups, biomass, logits })
    }

    /// Gives the logit of the share inshore, for a year and age that has one.
    pub fn observe<R: Real>(
        &self,
        model: &CatchAtAge,
        state: &State<R>,
        parameters: &mut Parameters<R>,
    ) -> impl Fn(i16, u16) -> Option<R> + use<'_, R> {
        let (frame, rows) = (&model.frame, self.groups.len());
        let means = parameters.each(self.groups.names("logit_inshore"), -0.5);
        let field = parameters.field("inshore", rows, 0.3, [1.0, 1.0]).draw(
            "logit_inshore",
            &means,
            self.years.clone(),
            parameters.context,
        );
        let logit = move |year: i16, age: u16| {
            self.groups
                .of(age)
                .filter(|_| self.years.contains(&year))
                .map(|row| means[row] + field[(year - self.years.start()) as usize][row])
        };
        let inshore = |year: i16, time: f64| -> Vec<R> {
            let of_age = |age| {
                logit(year, age).map_or(0.0.into(), |logit| {
                    logit.logistic()
                        * state.log_alive(frame.column(year), frame.index(age), time).exp()
                })
            };
            frame.ages.clone().map(of_age).collect()
        };
        for &(year, seen, time) in self.biomass.iter().filter(|seen| model.sees(seen.0)) {
            let log_mean =
                weighed(inshore(year, time), &model.weights_at(frame.column(year), time)).ln();
            parameters.context.observe(
                Datum::new("inshore biomass", year, &[seen]),
                Distribution::LogIndex { log_mean, sd: self.keys.log_sd.into(), limit: 0.0 },
            );
        }
        if !self.logits.is_empty() {
            let sd = parameters.sd("inshore_ages", 0.5);
            model.observe_logits(
                "inshore ages",
                &self.logits,
                |year| inshore(year, self.keys.time),
                |_| sd,
                parameters.context,
            );
        }
        logit
    }
}
