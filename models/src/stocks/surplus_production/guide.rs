//! Where the observations put each year's process error, so that the sampler can move it about there.
//!
//! Sampled as they stand, process errors are hard to move when the observations are precise; sampled
//! as yearly stocks, when the errors are small. A backward information filter, on the equations made
//! linear about the observations, gives variables that are nearly independent in both cases. It
//! changes no posterior, however poor the approximation.

use super::dynamics::Dynamics;
use crate::Real;

/// What one observation says of a year's stock.
pub struct Sign<R> {
    /// Years after the first.
    pub place: usize,
    pub log_n: R,
    pub variance: R,
    /// Its weight in the path that the equations are made linear about.
    pub weight: f64,
}

/// What a year's observations and all later ones say of the log of its stock before the catch.
#[derive(Clone, Copy)]
struct Evidence<R> {
    about: R,
    precision: R,
    /// The precision times the distance from `about` to the likeliest value.
    pull: R,
    /// The share of a process error's variance that is left.
    left: R,
}

pub struct Guide<R> {
    /// For each year after the first, up to the last that was observed.
    years: Vec<Evidence<R>>,
    dynamics: Dynamics<R>,
}

/// The log of a year's growth factor, kept finite.
fn log_growth<R: Real>(r_max: R, crowding: R) -> R {
    (r_max * crowding.complement() + 1.0).floored(0.02).ln()
}

/// The observations of each year, joined by straight lines.
fn rough_path<R: Real>(log_first: R, signs: &[Vec<&Sign<R>>]) -> Vec<R> {
    let mut path = vec![log_first];
    for (place, own) in signs.iter().enumerate().skip(1).filter(|(_, own)| !own.is_empty()) {
        let total: f64 = own.iter().map(|sign| sign.weight).sum();
        let here = R::sum(own.iter().map(|sign| sign.log_n * (sign.weight / total)));
        let before = path[path.len() - 1];
        let gap = place + 1 - path.len();
        path.extend((1..gap).map(|step| before + (here - before) * (step as f64 / gap as f64)));
        path.push(here);
    }
    path
}

impl<R: Real> Guide<R> {
    pub fn new(dynamics: Dynamics<R>, first: R, catches: &[f64], signs: &[Sign<R>]) -> Self {
        let mut by_year = vec![Vec::new(); catches.len() + 1];
        signs.iter().for_each(|sign| by_year[sign.place].push(sign));
        let path = rough_path(first.ln(), &by_year);
        let Dynamics { k, r_max, theta, process_sd, .. } = dynamics;
        let mut years = Vec::new();
        let mut precision = R::from(0.0);
        let mut pull = R::from(0.0);
        for place in (1..path.len()).rev() {
            for sign in &by_year[place] {
                precision = precision + R::from(1.0) / sign.variance;
                pull = pull + (sign.log_n - path[place]) / sign.variance;
            }
            let before_catch = dynamics.removals(catches[place - 1]) * (-path[place]).exp() + 1.0;
            let about = path[place] + before_catch.ln();
            precision = precision * before_catch * before_catch;
            pull = pull * before_catch;
            let left = R::from(1.0) / (process_sd * process_sd * precision + 1.0);
            years.push(Evidence { about, precision, pull, left });

            let crowding = ((path[place - 1] - k.ln()) * theta).exp();
            let growth = log_growth(r_max, crowding);
            // A slope below zero is of a stock far over capacity, where the line is no guide.
            let slope = (r_max * theta * crowding * (-growth).exp()).complement().floored(0.05);
            let gap = path[place - 1] + growth - about;
            pull = slope * left * (pull - precision * gap);
            precision = slope * slope * left * precision;
        }
        years.reverse();
        Self { years, dynamics }
    }

    /// The mean and standard deviation of the standard process error that follows the stock `n`.
    pub fn shock_after(&self, place: usize, n: R) -> (R, R) {
        let Some(&Evidence { about, precision, pull, left }) = self.years.get(place) else {
            return (0.0.into(), 1.0.into());
        };
        let Dynamics { r_max, process_sd, .. } = self.dynamics;
        let gap = n.ln() + log_growth(r_max, self.dynamics.crowding(n)) - about;
        (process_sd * left * (pull - precision * gap), left.sqrt())
    }
}
