//! Priors as model files write them, and the change of variable that frees each from its bounds.

use std::fmt;
use std::str::FromStr;

use littoral_messages::numbers::fixed;
use littoral_messages::{Error, Message, Result, ensure, error, say, suggest};
use rand::{Rng, RngExt};
use statrs::function::{beta::beta_reg, erf::erfc, gamma::gamma_lr};

use crate::Real;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    Fixed,
    Flat,
    Uniform,
    Normal,
    LogNormal,
    Beta,
    Gamma,
    Cauchy,
}

const NAMES: &str =
    "uniform normal half-normal lognormal beta gamma exponential cauchy half-cauchy";

/// How the distribution of this name is written, or else the name that was meant.
fn how_to_write(name: &str) -> Message {
    let numbers = match name {
        "uniform" => return say!(write_uniform),
        "normal" => say!(mean_and_sd),
        "half-normal" => say!(sd),
        "lognormal" => say!(log_mean_and_sd),
        "beta" => say!(two_shapes),
        "gamma" => say!(shape_and_rate),
        "exponential" => say!(rate),
        "cauchy" => say!(location_and_scale),
        "half-cauchy" => say!(scale),
        _ => return suggest(name, NAMES.split(' ')),
    };
    say!(write_prior, name, numbers)
}

/// What is believed about a parameter before the data, or its fixed value.
///
/// A normal takes a standard deviation, never a precision or a variance, and a gamma takes a
/// shape and a rate. Bounds in square brackets cut a distribution.
///
/// ```
/// use littoral_inference::Prior;
///
/// let cut: Prior = "normal(4, 2)[0, 10]".parse()?;
/// assert_eq!(cut.bounds(), (0.0, 10.0));
/// assert_eq!("0.04".parse::<Prior>()?.fixed_value(), Some(0.04));
/// # Ok::<(), littoral_messages::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prior {
    family: Family,
    a: f64,
    b: f64,
    low: f64,
    high: f64,
    /// Whether the sampler moves it by adding, and not by multiplying, away from its lower bound.
    additive: bool,
}

impl FromStr for Prior {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Some(value) = text.trim().parse().ok().filter(|value: &f64| value.is_finite()) {
            return Ok(Self::fixed(value));
        }
        let malformed = || error!(prior_malformed, text);
        let parts =
            text.split_once('(').and_then(|(name, rest)| Some((name, rest.split_once(')')?)));
        let (name, (numbers, bounds)) = parts.ok_or_else(malformed)?;
        let name = name.trim().to_lowercase().replace('_', "-");
        let numbers: Vec<f64> =
            numbers.split(',').map(|number| number.trim().parse().unwrap_or(f64::NAN)).collect();
        let all = (f64::NEG_INFINITY, f64::INFINITY);
        let positive = (0.0, f64::INFINITY);
        let (family, a, b, (low, high)) = match (name.as_str(), &numbers[..]) {
            ("uniform", &[a, b]) if a < b => (Family::Uniform, a, b, (a, b)),
            ("normal", &[a, b]) if b > 0.0 => (Family::Normal, a, b, all),
            ("half-normal", &[b]) if b > 0.0 => (Family::Normal, 0.0, b, positive),
            ("lognormal", &[a, b]) if b > 0.0 => (Family::LogNormal, a, b, positive),
            ("beta", &[a, b]) if a > 0.0 && b > 0.0 => (Family::Beta, a, b, (0.0, 1.0)),
            ("gamma", &[a, b]) if a > 0.0 && b > 0.0 => (Family::Gamma, a, b, positive),
            ("exponential", &[b]) if b > 0.0 => (Family::Gamma, 1.0, b, positive),
            ("cauchy", &[a, b]) if b > 0.0 => (Family::Cauchy, a, b, all),
            ("half-cauchy", &[b]) if b > 0.0 => (Family::Cauchy, 0.0, b, positive),
            _ => (Family::Fixed, f64::NAN, f64::NAN, all),
        };
        if !(a + b).is_finite() {
            return Err(malformed().with_remedy(how_to_write(&name)));
        }
        let prior = Self { family, a, b, low, high, additive: false };
        if bounds.trim().is_empty() {
            return Ok(prior);
        }
        let end = |text: &str, open: f64| match text.trim() {
            "" => Some(open),
            number => number.parse().ok().filter(|x: &f64| !x.is_nan()),
        };
        let opened = bounds.trim().strip_prefix('[');
        let inner = opened.and_then(|rest| rest.strip_suffix(']')?.split_once(','));
        let ends =
            inner.and_then(|(low, high)| end(low, f64::NEG_INFINITY).zip(end(high, f64::INFINITY)));
        let (low, high) = ends.ok_or_else(|| malformed().with_remedy(say!(write_bounds)))?;
        prior.within(low, high)
    }
}

impl From<Prior> for Message {
    fn from(prior: Prior) -> Self {
        let Prior { family, a, b, low, high, .. } = prior;
        let mut words = match family {
            Family::Fixed => return say!(prior_fixed, value = a),
            Family::Flat => return say!(prior_flat),
            Family::Uniform => return say!(prior_uniform, low, high),
            Family::Normal => say!(prior_normal, a, b),
            Family::LogNormal => say!(prior_lognormal, a = fixed(a, 4), b),
            Family::Beta => say!(prior_beta, a, b),
            Family::Gamma => say!(prior_gamma, a, b),
            Family::Cauchy => say!(prior_cauchy, a, b),
        };
        if prior.cumulative(low) > 0.0 && low.is_finite() {
            words = say!(prior_above, prior = words, low);
        }
        if prior.cumulative(high) < 1.0 && high.is_finite() {
            words = say!(prior_below, prior = words, high);
        }
        words
    }
}

impl fmt::Display for Prior {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Message::from(self))
    }
}

impl Prior {
    /// A parameter that is not estimated.
    pub fn fixed(value: f64) -> Self {
        Self { family: Family::Fixed, a: value, b: 0.0, low: value, high: value, additive: false }
    }

    /// No belief at all, as in maximum likelihood: only a value to start from.
    pub fn flat(start: f64) -> Self {
        Self {
            family: Family::Flat,
            low: f64::NEG_INFINITY,
            high: f64::INFINITY,
            ..Self::fixed(start)
        }
    }

    /// For a positive parameter whose sum with others is what the data fix. That ridge is straight
    /// on the parameter's own scale, and bent on the log scale.
    pub fn additive(self) -> Self {
        Self { additive: true, ..self }
    }

    /// The value, if it is fixed.
    #[inline]
    pub fn fixed_value(&self) -> Option<f64> {
        (self.family == Family::Fixed).then_some(self.a)
    }

    /// The mean and standard deviation, if it is a normal, before any cut.
    pub fn as_normal(&self) -> Option<(f64, f64)> {
        (self.family == Family::Normal).then_some((self.a, self.b))
    }

    /// The same of the logarithm, if it is a lognormal.
    pub fn as_lognormal(&self) -> Option<(f64, f64)> {
        (self.family == Family::LogNormal).then_some((self.a, self.b))
    }

    /// The shape and the rate, if it is a gamma.
    pub fn as_gamma(&self) -> Option<(f64, f64)> {
        (self.family == Family::Gamma).then_some((self.a, self.b))
    }

    /// The lowest and highest values that it allows.
    #[inline]
    pub fn bounds(&self) -> (f64, f64) {
        (self.low, self.high)
    }

    /// The same prior, cut to a range. It is an error if that leaves almost nothing of it.
    pub fn within(self, low: f64, high: f64) -> Result<Self> {
        let cut = Self { low: self.low.max(low), high: self.high.min(high), ..self };
        let remains = if self.family == Family::Fixed {
            cut.low <= cut.high
        } else {
            cut.low < cut.high && cut.mass() > 1e-6
        };
        ensure!(remains, prior_without_weight, prior = self, low, high)?;
        Ok(cut)
    }

    /// The share of the uncut distribution that is within the bounds.
    pub fn mass(&self) -> f64 {
        self.cumulative(self.high) - self.cumulative(self.low)
    }

    fn cumulative(&self, x: f64) -> f64 {
        let Self { a, b, .. } = *self;
        let normal = |x: f64| 0.5 * erfc((a - x) / b / std::f64::consts::SQRT_2);
        match self.family {
            Family::Fixed | Family::Flat => f64::from(x >= a),
            Family::Uniform => ((x - a) / (b - a)).clamp(0.0, 1.0),
            Family::Normal => normal(x),
            Family::LogNormal => normal(x.max(0.0).ln()),
            Family::Beta => beta_reg(a, b, x.clamp(0.0, 1.0)),
            Family::Gamma if b * x <= 0.0 || b * x == f64::INFINITY => f64::from(x > 0.0),
            Family::Gamma => gamma_lr(a, b * x),
            Family::Cauchy => 0.5 + ((x - a) / b).atan() / std::f64::consts::PI,
        }
    }

    /// The chance of a value between these two.
    pub fn probability(&self, from: f64, to: f64) -> f64 {
        let [from, to] = [from, to].map(|x| self.cumulative(x.clamp(self.low, self.high)));
        (to - from) / self.mass()
    }

    /// The value that this share of the prior lies below.
    pub fn quantile(&self, share: f64) -> f64 {
        if matches!(self.family, Family::Fixed | Family::Flat) {
            return self.a;
        }
        // Bisecting on asinh reaches any scale in a fixed number of steps.
        let wanted = self.cumulative(self.low) + share * self.mass();
        let mut below = self.low.asinh().max(-50.0);
        let mut above = self.high.asinh().min(50.0);
        for _ in 0..64 {
            let middle = (below + above) / 2.0;
            if self.cumulative(middle.sinh()) < wanted { below = middle } else { above = middle }
        }
        ((below + above) / 2.0).sinh()
    }

    pub(super) fn draw(&self, random: &mut impl Rng) -> f64 {
        self.quantile(random.random_range(1e-9..1.0 - 1e-9))
    }

    /// The value for any real number, and the log density of that number: the prior's own, up to a
    /// constant, with the Jacobian of the change of variable.
    pub(super) fn bound<R: Real>(&self, free: R) -> (R, R) {
        let Self { low, high, .. } = *self;
        let (x, log_jacobian) = match (low.is_finite(), high.is_finite()) {
            (true, true) => (free.logistic() * (high - low) + low, free - free.softplus() * 2.0),
            (true, false) if self.additive => (free.softplus() + low, free - free.softplus()),
            (true, false) => (free.exp() + low, free),
            (false, true) => (-free.exp() + high, free),
            (false, false) => (free, R::from(0.0)),
        };
        (x, self.log_density(x) + log_jacobian)
    }

    /// Up to a constant, for a value within the bounds.
    pub(super) fn log_density<R: Real>(&self, x: R) -> R {
        let Self { a, b, .. } = *self;
        let square = |x: R| (x - a) * (x - a) * b.powi(-2);
        match self.family {
            Family::Fixed | Family::Flat | Family::Uniform => R::from(0.0),
            Family::Normal => square(x) * -0.5,
            Family::LogNormal => square(x.ln()) * -0.5 - x.ln(),
            Family::Beta => x.ln() * (a - 1.0) + x.complement().ln() * (b - 1.0),
            Family::Gamma => x.ln() * (a - 1.0) - x * b,
            Family::Cauchy => -(square(x) + 1.0).ln(),
        }
    }

    /// The inverse of [`bound`](Self::bound).
    #[inline]
    pub(super) fn free(&self, x: f64) -> f64 {
        match (self.low.is_finite(), self.high.is_finite()) {
            (true, true) => ((x - self.low) / (self.high - x)).ln(),
            (true, false) if self.additive => x - self.low + (-(self.low - x).exp_m1()).ln(),
            (true, false) => (x - self.low).ln(),
            (false, true) => (self.high - x).ln(),
            (false, false) => x,
        }
    }
}
