//! Numbers at age, from recruitment and the rates of death.

use super::frame::Known;
use super::grid::{FieldEnd, Grid};
use super::mortality::Natural;
use super::parameters::{LOG_ALPHA, LOG_BETA, LOG_F, LOG_N_FIRST, LOG_R, LOG_R_EARLY, Parameters};
use crate::Real;

/// Beverton and Holt's curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Recruitment<R> {
    pub log_alpha: R,
    pub log_beta: R,
    pub sd: R,
}

impl<R: Real> Recruitment<R> {
    pub fn log_mean(&self, ssb: R) -> R {
        self.log_alpha + ssb.ln() - (self.log_beta.exp() * ssb + 1.0).ln()
    }
}

/// The stock in every year.
#[derive(Clone, Debug)]
pub struct State<R> {
    pub(super) recruitment: Recruitment<R>,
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
    /// The rates of fishing: a field about each group's mean.
    pub(super) fn fishing<R: Real>(
        &self,
        parameters: &mut Parameters<R>,
    ) -> (Grid<R>, FieldEnd<R>) {
        let frame = &self.frame;
        let ages = self.fished.members();
        let level = |(first, last): (i32, i32)| {
            let ages =
                if first == last { format!("age_{first}") } else { format!("age_{first}_{last}") };
            let years_young = (i32::from(self.mean_from_age) - first).max(0);
            parameters.get(&LOG_F.of(&ages), -2.0 - 1.5 * f64::from(years_young))
        };
        let levels: Vec<_> = self.fished.spans().map(level).collect();
        let means: Vec<_> =
            ages.clone().filter_map(|age| self.fished.of(age)).map(|group| levels[group]).collect();
        let field = parameters.field("f", means.len(), 0.2, [3.0, 2.0]);
        let departures = field.draw(LOG_F.name(), &means, frame.years.clone(), parameters.context);
        let f = frame.grid(|year, age| {
            let row = age.checked_sub(*ages.start()).map(usize::from);
            row.map_or(0.0.into(), |row| (departures[frame.column(year)][row] + means[row]).exp())
        });
        (f, FieldEnd { field, last: departures[departures.len() - 1].clone() })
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
        let first = |age: u16, parameters: &mut Parameters<R>| {
            let start = self.log_size - 0.6 * frame.index(age) as f64;
            parameters.get(&LOG_N_FIRST.of(&format!("age_{age}")), start)
        };
        // Fish of age 0 come from the same year's spawners, so even the first year has its recruits.
        let youngest = (lag > 0).then(|| first(*frame.ages.start(), parameters));
        let mut older: Vec<_> =
            frame.ages.clone().skip(1).map(|age| first(age, parameters)).collect();
        let early = frame.years.clone().take(lag).enumerate().skip(1).map(|(column, year)| {
            if column == 1 { LOG_R_EARLY.of("second") } else { LOG_R_EARLY.of(&year.to_string()) }
        });
        let early = parameters.each(early.collect(), self.log_size - 1.0);
        let early: Vec<_> = youngest.into_iter().chain(early).collect();
        let guessed = (0..).map(|index| (self.log_size - 0.6 * f64::from(index)).exp());
        let log_ssb = weighed(guessed, &self.spawning_weights[0]).max(1e-9).ln();
        let recruitment = Recruitment {
            log_alpha: parameters.get(LOG_ALPHA, self.log_size - log_ssb + 0.5),
            log_beta: parameters.get(LOG_BETA, -log_ssb),
            sd: parameters.sd("r", 0.3),
        };
        let mut log_n = Grid::<R>::new();
        let mut ssb = Vec::new();
        for (column, year) in frame.years.clone().enumerate() {
            let from_older =
                weighed(older.iter().map(|log| log.exp()), &self.spawning_weights[column][1..]);
            let recruits = early.get(column).copied().unwrap_or_else(|| {
                let spawners = if lag == 0 { from_older } else { ssb[column - lag] };
                let mean = recruitment.log_mean(spawners);
                parameters.context.effect(format_args!("{LOG_R}[{year}]"), mean, recruitment.sd)
            });
            ssb.push(from_older + recruits.exp() * self.spawning_weights[column][0]);
            log_n.push([vec![recruits], older].concat());
            older = survivors(&log_n[column], &z[column], self.plus_group);
            if self.plus_group {
                parameters.context.relay(older[older.len() - 1]);
            }
        }
        State { recruitment, log_n, f, fishing_end, m, natural, z, ssb }
    }
}
