//! Unknowns that the sampler moves through other variables, which the data fix more simply. None
//! of these changes the posterior.

use std::fmt::Display;

use littoral_messages::error;
use rand::RngExt;
use rand_distr::StandardNormal;

use super::{Context, Origin};
use crate::autodiff::HALF_LN_TWO_PI;
use crate::distribution::normal_log_density;
use crate::{Prior, Real};

/// A term of a sum rounds off to its bounds over about this much.
const ROUNDING: f64 = 0.3;

/// A normal effect that has its place among the unknowns, and awaits [`Context::settle`].
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Unsettled<R> {
    place: usize,
    mean: R,
    sd: R,
}

/// A parameter that has its place among the unknowns, and awaits [`Context::settle_below`].
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Ceiled {
    place: usize,
    prior: Prior,
}

impl<R: Real> Context<'_, R> {
    /// A parameter that the sampler moves through another variable, which the data fix more simply.
    /// `value_at` gives its value there, and the size of its derivative; `position_of` is the
    /// inverse. The posterior is unchanged. Chains start with that variable near zero.
    pub fn parameter_by(
        &mut self,
        name: impl Display,
        prior: &Prior,
        value_at: impl FnOnce(R) -> (R, R),
        position_of: impl FnOnce(R) -> R,
    ) -> R {
        let position = match (prior.fixed_value(), &mut self.origin) {
            (Some(_), _) => return self.parameter(name, prior),
            (None, Origin::Free(input)) => input(),
            (None, Origin::Drawn { random, jitter, .. }) if *jitter > 0.0 => {
                (3.0 * *jitter * random.sample::<f64, _>(StandardNormal)).into()
            }
            (None, _) => {
                let value = self.parameter(name, prior);
                self.move_to(position_of(value));
                return value;
            }
        };
        let (value, slope) = value_at(position);
        self.trace.log_priors.extend(rooms(prior, value).map(R::wall));
        self.trace.log_priors.push(prior.log_density(value) + slope.ln());
        self.trace.position.push(position.known());
        self.unknown(name, Some(*prior), value)
    }

    /// A parameter whose term, `(x / unit)^power`, is added to others, where the data fix their sum
    /// to within about a half. The sampler moves the term itself, less `offset`, since that ridge
    /// is then straight.
    #[doc(hidden)]
    pub fn parameter_in_sum(
        &mut self,
        name: impl Display,
        prior: &Prior,
        unit: f64,
        power: Option<R>,
        offset: R,
    ) -> R {
        let (low, high) = prior.bounds();
        if prior.fixed_value().is_some() || !low.is_finite() {
            return self.parameter(name, prior);
        }
        let term_of = |x: R| power.map_or(x / unit, |power| (x / unit).powf(power)) / ROUNDING;
        let least = if low == 0.0 { 0.0.into() } else { term_of(low.into()) };
        let span = high.is_finite().then(|| term_of(high.into()) - least);

        let Origin::Free(input) = &mut self.origin else {
            let value = self.parameter(name, prior);
            let ln_short_of_one = |x: R| (-(-x.known()).exp_m1()).ln();
            let above = term_of(value) - least;
            let below = span.map_or(0.0, |span| ln_short_of_one(span - above));
            self.move_to(above + (ln_short_of_one(above) - below) - offset / ROUNDING);
            return value;
        };
        let own = input();
        let position = own + offset / ROUNDING;
        let beyond = span.map_or(0.0.into(), |span| (position - span).softplus());
        let term = (least + position.softplus() - beyond) * ROUNDING;
        let narrowing = span.map_or(0.0.into(), |span| (-span).exp().complement().ln());
        let mut log_slope = narrowing - (-position).softplus() - beyond;
        let mut value = term * unit;
        if let Some(power) = power {
            value = term.powf(R::from(1.0) / power) * unit;
            log_slope = log_slope + (value / (term * power)).ln();
        }
        let log_density = prior.log_density(value) + log_slope;
        let (_, plain) = prior.bound(prior.free(value.known()));
        let stretch = power.map_or(1.0, |power| 1.0 / power.known());
        self.add_prior(log_density, plain + stretch.ln());
        self.trace.position.push(own.known());
        self.unknown(name, Some(*prior), value)
    }

    /// A standard normal effect that the data put near `centre`, give or take `stretch`. The
    /// sampler moves it in those units, and chains start there. The posterior is unchanged.
    pub fn effect_about(&mut self, name: impl Display, centre: R, stretch: R) -> R {
        let position = match &mut self.origin {
            Origin::Free(input) => input(),
            Origin::Drawn { random, jitter, spread, .. } if *jitter > 0.0 => {
                (*spread * random.sample::<f64, _>(StandardNormal)).into()
            }
            _ => {
                let value = self.take_effect(name, 0.0.into(), 1.0.into());
                self.move_to((value - centre) / stretch);
                return value;
            }
        };
        let value = centre + stretch * position;
        self.trace.log_priors.push(value * value * -0.5 + stretch.ln());
        self.trace.position.push(position.known());
        self.unknown(name, None, value)
    }

    /// The same, for an effect that fits have been saved with as a plain one.
    #[doc(hidden)]
    pub fn plain_effect_about(&mut self, name: impl Display, centre: R, stretch: R) -> R {
        self.trace.to_saved_density -= HALF_LN_TWO_PI + stretch.known().ln();
        self.effect_about(name, centre, stretch)
    }

    /// A normal effect that the data tie to something that the equations have yet to reach.
    #[doc(hidden)]
    pub fn unsettled_effect(&mut self, name: impl Display, mean: R, sd: R) -> Unsettled<R> {
        self.take_effect(name, mean, sd);
        Unsettled { place: self.trace.unknowns.len() - 1, mean, sd }
    }

    /// Its value. The sampler moves its distance from `centre`, which must not depend on it.
    #[doc(hidden)]
    pub fn settle(&mut self, Unsettled { place, mean, sd }: Unsettled<R>, centre: R) -> R {
        let value = &mut self.trace.unknowns[place];
        if matches!(self.origin, Origin::Free(_)) {
            *value = *value + centre;
            self.trace.log_priors.push(normal_log_density(*value, mean, sd));
        } else {
            self.trace.position[place] -= centre.known();
        }
        *value
    }

    /// A parameter from zero to infinity, with a ceiling that the equations have yet to reach.
    #[doc(hidden)]
    pub fn unsettled_parameter(&mut self, name: impl Display, prior: &Prior) -> Ceiled {
        if let Origin::Free(input) = &mut self.origin {
            let position = input();
            self.trace.position.push(position.known());
            self.unknown(name, Some(*prior), position);
        } else {
            self.parameter(name, prior);
        }
        Ceiled { place: self.trace.unknowns.len() - 1, prior: *prior }
    }

    /// Its value, where the density falls off a cliff at the ceiling. The sampler's variable slows
    /// to a crawl there, which makes the cliff a slope, but can still go beyond it.
    #[doc(hidden)]
    pub fn settle_below(&mut self, Ceiled { place, prior }: Ceiled, log_ceiling: R) -> R {
        /// The slope that is left beyond the ceiling.
        const CRAWL: f64 = 0.003;
        fn slope<R: Real>(beyond: R) -> R {
            (-beyond / ROUNDING).logistic() * (1.0 - CRAWL) + CRAWL
        }
        fn slowed<R: Real>(beyond: R) -> R {
            beyond * CRAWL - (-beyond / ROUNDING).softplus() * (ROUNDING * (1.0 - CRAWL))
        }
        let own = self.trace.unknowns[place];
        if !matches!(self.origin, Origin::Free(_)) {
            let wanted = (own.ln() - log_ceiling).known();
            // The curve is concave and below its line, so Newton's steps rise to the root.

            let step = |beyond: f64, _| beyond + (wanted - slowed(beyond)) / slope(beyond);
            self.trace.position[place] = log_ceiling.known() + (0..20).fold(wanted, step);
            return own;
        }
        let beyond = own - log_ceiling;
        let (value, log_density) = prior.bound(log_ceiling + slowed(beyond));

        self.add_prior(log_density + slope(beyond).ln(), log_density.known());
        self.trace.unknowns[place] = value;
        value
    }

    /// A parameter that is solved for from other unknowns, in place of being sampled, and keeps
    /// its prior. `slope` is the size of its derivative in the unknown that stands in for it.
    pub fn solved(&mut self, name: &str, prior: &Prior, value: R, slope: R) -> R {
        let value = match &self.origin {
            Origin::Drawn { given, jitter: 0.0, .. } => {
                given.get(name).map_or(value, |&given| given.into())
            }
            _ => value,
        };
        self.trace.layout.iter_mut().for_each(|layout| layout.solved.push(name.to_owned()));
        for room in rooms(prior, value) {
            self.expect_positive(room, || error!(no_solution, name));
            self.trace.log_priors.push(room.wall());
        }
        self.trace.log_priors.push(prior.log_density(value) + slope.ln());
        self.report(name, value)
    }

    /// Corrects the position of the last unknown.
    fn move_to(&mut self, position: R) {
        self.trace.position.pop();
        self.trace.position.push(position.known());
    }

    /// A variable's log density, and the one that saved fits are known by.
    fn add_prior(&mut self, log_density: R, as_saved: f64) {
        self.trace.log_priors.push(log_density);
        self.trace.to_saved_density += as_saved - log_density.known();
    }
}

/// How far a value is inside each of its prior's bounds.
fn rooms<R: Real>(prior: &Prior, value: R) -> impl Iterator<Item = R> + use<R> {
    let (low, high) = prior.bounds();
    let rooms = [(low, value - low), (high, -value + high)];
    rooms.into_iter().filter(|(bound, _)| bound.is_finite()).map(|(_, room)| room)
}
