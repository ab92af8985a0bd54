//! Numbers at age, from recruitment and the rates of death.

use super::frame::Known;
use super::grid::{FieldEnd, Grid};
use super::mortality::Natural;
use super::parameters::{LOG_N, LOG_N_FIRST, LOG_R, LOG_R_EARLY, LOG_SD, Parameters};
use super::recruitment::Recruitment;
use crate::Real;

/// The stock in every year.
#[derive(Clone, Debug)]
pub struct State<R> {
    pub(super) recruitment: Recruitment<R>,
    /// That of the process error in each age's log numbers, from the second. Empty with none.
    pub(super) survival_sds: Vec<R>,
    pub(super) log_n: Grid<R>,
    pub(super) f: Grid<R>,
    pub(super) fishing_end: FieldEnd<R>,
    /// With predation.
    pub(super) m: Grid<R>,
    pub(super) natural: Natural<R>,
    pub(super) z: Grid<R>,
    pub(super) ssb: Vec<R>,
}

impl<R: Real> State<R> {
    /// The log of the fish alive at a time of year.
    pub(super) fn log_alive(&self, column: usize, age: usize, time: f64) -> R {
        self.log_n[column][age] - self.z[column][age] * time
    }

    /// The deaths of each age from a cause with these rates.
    pub(super) fn deaths(&self, column: usize, rates: &[R]) -> Vec<R> {
        let ages = self.log_n[column].iter().zip(&self.z[column]);
        let at_risk = ages.map(|(log_n, &z)| log_n.exp() * ((-z).exp().complement() / z));
        at_risk.zip(rates).map(|(years, &rate)| years * rate).collect()
    }
}

/// Next year's log numbers, from the second age.
pub(super) fn survivors<R: Real>(log_n: &[R], z: &[R], plus_group: bool) -> Vec<R> {
    let mut next: Vec<_> = log_n.iter().zip(z).map(|(&log_n, &z)| log_n - z).collect();
    let oldest = next.pop().filter(|_| plus_group);
    if let Some((oldest, last)) = oldest.zip(next.last_mut()) {
        *last = *last + (oldest - *last).softplus();
    }
    next
}

pub(super) fn weighed<R: Real>(numbers: impl IntoIterator<Item = R>, weights: &[f64]) -> R {
    R::sum(numbers.into_iter().zip(weights).map(|(n, &weight)| n * weight))
}

impl Known {
    /// The first year's log numbers from the second age, and the log recruits of the years that
    /// have nothing to follow.
    fn founders<R: Real>(&self, parameters: &mut Parameters<R>) -> (Vec<R>, Vec<R>) {
        let frame = &self.frame;
        // Fish of age 0 come from the same year's spawners, so even the first year has its recruits.
        let years = if self.recruitment.follows_spawners() { *frame.ages.start() } else { 1 };
        let mut first = |age: u16| {
            let start = self.log_size - 0.6 * frame.index(age) as f64;
            parameters.get(&LOG_N_FIRST.of(&format!("age_{age}")), start)
        };
        let youngest = (years > 0).then(|| first(*frame.ages.start()));
        let older = frame.ages.clone().skip(1).map(first).collect();
        let early =
            frame.years.clone().take(years.into()).enumerate().skip(1).map(|(column, year)| {
                if column == 1 {
                    LOG_R_EARLY.of("second")
                } else {
                    LOG_R_EARLY.of(&year.to_string())
                }
            });
        let early = parameters.each(early.collect(), self.log_size - 1.0);
        (older, youngest.into_iter().chain(early).collect())
    }

    fn survival_sds<R: Real>(&self, parameters: &mut Parameters<R>) -> Vec<R> {
        let Some(groups) = &self.survival_groups else { return Vec::new() };
        let sds = parameters.sds(groups.names(&LOG_SD.of("survival")), 0.2);
        groups.members().filter_map(|age| groups.of(age)).map(|group| sds[group]).collect()
    }

    pub(super) fn cohorts<R: Real>(
        &self,
        (f, fishing_end): (Grid<R>, FieldEnd<R>),
        natural: Natural<R>,
        parameters: &mut Parameters<R>,
    ) -> State<R> {
        let frame = &self.frame;
        let lag = usize::from(*self.frame.ages.start());
        // Regular et al., eq. 2.4.
        let m = frame.grid(|year, age| {
            frame.at(natural.other_causes(), year, age) + frame.at(&natural.predation, year, age)
        });
        let z = frame.grid(|year, age| frame.at(&f, year, age) + frame.at(&m, year, age));
        let (mut older, early) = self.founders(parameters);
        let guessed = (0..).map(|index| (self.log_size - 0.6 * f64::from(index)).exp());
        let log_ssb = weighed(guessed, &self.spawning_weights[0]).max(1e-9).ln();
        let recruitment = Recruitment::new(self, log_ssb, parameters);
        let survival_sds = self.survival_sds(parameters);
        let spawns_later = self.before_spawning.has_deaths();
        let mut log_n = Grid::<R>::new();
        let mut ssb = Vec::new();
        for (column, year) in frame.years.clone().enumerate() {
            let errors = frame.ages.clone().skip(1).zip(&survival_sds).filter(|_| column > 0);
            for (log, (age, &sd)) in older.iter_mut().zip(errors) {
                *log = parameters.context.effect(format_args!("{LOG_N}[{age},{year}]"), *log, sd);
            }
            let at_spawning = |index: usize, log: R| match spawns_later {
                true => (log
                    - f[column][index] * self.before_spawning.fishing[column][index]
                    - m[column][index] * self.before_spawning.natural[column][index])
                    .exp(),
                false => log.exp(),
            };
            let spawning = (1..).zip(&older).map(|(index, &log)| at_spawning(index, log));
            let from_older = weighed(spawning, &self.spawning_weights[column][1..]);
            let recruits = early.get(column).copied().unwrap_or_else(|| {
                // Only a curve reads the spawners, and it waits until there are some.
                let spawned = column.checked_sub(lag).and_then(|column| ssb.get(column));
                let log_last = log_n.last().map_or(0.0.into(), |last| last[0]);
                let mean = recruitment.log_mean(spawned.copied().unwrap_or(from_older), log_last);
                parameters.context.effect(format_args!("{LOG_R}[{year}]"), mean, recruitment.sd)
            });
            ssb.push(from_older + at_spawning(0, recruits) * self.spawning_weights[column][0]);
            log_n.push([vec![recruits], older].concat());
            older = survivors(&log_n[column], &z[column], self.plus_group);
            if self.plus_group && survival_sds.is_empty() {
                parameters.context.relay(older[older.len() - 1]);
            }
        }
        State { recruitment, survival_sds, log_n, f, fishing_end, m, natural, z, ssb }
    }
}
