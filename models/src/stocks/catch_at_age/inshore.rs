//! The share of the stock that is inshore, out of an offshore survey's reach.

use std::ops::RangeInclusive;

use littoral_messages::{Result, ensure, say};

use super::cells::Logit;
use super::cohorts::{State, weighed};
use super::frame::{Frame, Known, check_time};
use super::grid::Groups;
use super::parameters::{LOGIT_INSHORE, Parameters};
use super::reader::Reader;
use super::spec;
use crate::{Datum, Distribution, Real};

#[derive(Clone, Copy, Debug)]
struct Biomass {
    year: i16,
    seen: f64,
    time: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Inshore {
    keys: spec::Inshore,
    years: RangeInclusive<i16>,
    groups: Groups,
    biomass: Vec<Biomass>,
    logits: Vec<Logit>,
}

impl Inshore {
    pub fn read(keys: &spec::Inshore, frame: &Frame, reader: &mut Reader) -> Result<Self> {
        check_time(keys.time)?;
        ensure!(keys.log_sd > 0.0 && !keys.groups.is_empty(), cohorts_inshore_keys)?;
        let years = frame.years_within(keys.years)?;
        let groups = Groups::new("groups", &keys.groups, frame.ages.clone())?;
        let mut biomass = Vec::new();
        let read = |file| reader.yearly(file, "biomass", ["time"], years.clone(), true);
        for row in keys.biomass.as_ref().map(read).transpose()?.unwrap_or_default() {
            let time = row.others[0].unwrap_or(keys.time);
            row.require(row.amount > 0.0 && time <= 1.0, say!(cohorts_inshore_row))?;
            biomass.push(Biomass { year: row.year, seen: row.amount, time });
        }
        let read = |file| reader.logits(file, "count", years.clone(), groups.members());
        let logits = keys.ages.as_ref().map(read).transpose()?.unwrap_or_default();
        Ok(Self { keys: keys.clone(), years, groups, biomass, logits })
    }

    /// Gives the logit of the share inshore, for a year and age that has one.
    pub fn observe<R: Real>(
        &self,
        known: &Known,
        state: &State<R>,
        parameters: &mut Parameters<R>,
    ) -> impl Fn(i16, u16) -> Option<R> + use<'_, R> {
        let frame = &known.frame;
        let rows = self.groups.len();
        let means = parameters.each(self.groups.names(LOGIT_INSHORE), -0.5);
        let field = parameters.field("inshore", rows, 0.3, [1.0, 1.0]);
        let field =
            field.draw(LOGIT_INSHORE.name(), &means, self.years.clone(), parameters.context);
        let logit = move |year: i16, age: u16| {
            let row = self.groups.of(age).filter(|_| self.years.contains(&year))?;
            Some(means[row] + field[(year - self.years.start()) as usize][row])
        };
        let inshore = |year: i16, time: f64| -> Vec<R> {
            let alive = |age| state.log_alive(frame.column(year), frame.index(age), time).exp();
            let of_age =
                |age| logit(year, age).map_or(0.0.into(), |own| own.logistic() * alive(age));
            frame.ages.clone().map(of_age).collect()
        };
        let biomass = self.biomass.iter().filter(|seen| known.sees(seen.year));
        for &Biomass { year, seen, time } in biomass {
            let log_mean =
                weighed(inshore(year, time), &known.weights_at(frame.column(year), time)).ln();
            parameters.context.observe(
                Datum::new("inshore biomass", year, &[seen]),
                Distribution::LogIndex { log_mean, sd: self.keys.log_sd.into(), limit: 0.0 },
            );
        }
        if !self.logits.is_empty() {
            let sd = parameters.sd("inshore_ages", 0.5);
            let amounts = |year| inshore(year, self.keys.time);
            known.observe_logits("inshore ages", &self.logits, amounts, |_| sd, parameters.context);
        }
        logit
    }
}
