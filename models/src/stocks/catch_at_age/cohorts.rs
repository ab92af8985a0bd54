//! Numbers at age, from recruitment and the rates of death.

use super::CatchAtAge;
use super::grid::{FieldEnd, Grid};
use super::mortality::Natural;
use super::parameters::Parameters;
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
        let fates = self.log_n[column]
            .iter()
            .zip(&self.z[column])
            .map(|(log_n, &z)| log_n.exp() * ((-z).exp().complement() / z));
        fates.zip(rates).map(|(years_at_risk, &rate)| years_at_risk * rate).collect()
    }
}

/// Next year's log numbers, from the second age.
pub(super) fn survivors<R: Real>(log_n: &[R], z: &[R], plus_group: bool) -> Vec<R> {
    let mut next: Vec<_> = log_n.iter().zip(z).map(|(&log_n, &z)| log_n - z).collect();
    if let (Some(oldest), Some(last), true) = (next.pop(), next.last_mut(), plus_group) {
        *last = *last + (oldest - *last).softplus();
    }
    next
}

pub(super) fn weighed<R: Real>(numbers: impl IntoIterator<Item = R>, weights: &[f64]) -> R {
    R::sum(numbers.into_iter().zip(weights).map(|(n, &weight)| n * weight))
}

impl CatchAtAge {
    pub(super) fn cohorts<R: Real>(
        &self,
        (f, fishing_end): (Grid<R>, FieldEnd<R>),
        natural: Natural<R>,
        parameters: &mut Parameters<R>,
    ) -> State<R> {
        let (frame, lag) = (&self.frame, usize::from(*self.frame.ages.start()));
        let m = frame.grid(|year, age| {
            natural.other_causes()[frame.column(year)][frame.index(age)]
                + natural.predation[frame.column(year)][frame.index(age)]
        });
        let z = frame.grid(|year, age| {
            f[frame.column(year)][frame.index(age)] + m[frame.column(year)][frame.index(age)]
        });
        let first = |age: u16, parameters: &mut Parameters<R>| {
            parameters.get(
                &format!("log_n_first_age_{age}"),
                self.log_size - 0.6 * frame.index(age) as f64,
            )
        };
        // Fish of age 0 come from the same year's spawners, so even the first year has its recruits.
        let youngest = (lag > 0).then(|| first(*frame.ages.start(), parameters));
        let mut older: Vec<_> =
            frame.ages.clone().skip(1).map(|age| first(age, parameters)).collect();
        let early = frame.years.clone().take(lag).enumerate().skip(1).map(|(column, year)| {
            if column == 1 { "log_r_second".into() } else { format!("log_r_{year}") }
        });
        let early: Vec<_> = youngest
            .into_iter()
            .chain(parameters.each(early.collect(), self.log_size - 1.0))
            .collect();
        let log_ssb = weighed(
            (0..).map(|index| (self.log_size - 0.6 * f64::from(index)).exp()),
            &self.spawning_weights[0],
        )
        .max(1e-9)
        .ln();
        let recruitment = Recruitment {
            log_alpha: parameters.get("log_alpha", self.log_size - log_ssb + 0.5),
            log_beta: parameters.get("log_beta", -log_ssb),
            sd: parameters.sd("r", 0.3),
        };
        let (mut log_n, mut ssb) = (Grid::<R>::new(), Vec::new());
        for (column, year) in frame.years.clone().enumerate() {
            let from_older =
                weighed(older.iter().map(|log| log.exp()), &self.spawning_weights[column][1..]);
            let recruits = early.get(column).copied().unwrap_or_else(|| {
                let spawners = if lag == 0 { from_older } else { ssb[column - lag] };
                parameters.context.effect(
                    format_args!("log_r[{year}]"),
                    recruitment.log_mean(spawners),
                    recruitment.sd,
                )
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
