//! Priors that were probably written in another unit, or for another program.

use littoral_messages::numbers::{fixed, percent, scientific, significant};
use littoral_messages::{Message, Notes, Result, error, say, warn};

use crate::Prior;

/// A prior is doubted if it has less than this share of its weight where it should.
const LITTLE: f64 = 0.1;
/// No stock is larger, even when counted in fish.
const LARGEST: f64 = 1e13;
/// As a standard deviation this all but fixes a parameter, and as a precision it is vague.
const VAGUE_PRECISION: f64 = 1e-3;
/// A lognormal with this log standard deviation spans seven powers of ten.
const WIDEST_LOG_SD: f64 = 4.0;

/// What sort of number a parameter is.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// A rate or a share, which is seldom above this.
    Rate(f64),
    /// A standard deviation, which is seldom above this but often has a vague prior.
    Spread(f64),
    /// One over the variance of a logarithm.
    Precision,
    /// Any value may be meant, but a lognormal's median above this is more likely a slip.
    Other(f64),
}

impl Kind {
    /// `theta` is the median of the surplus-production model's shape, if it has one.
    fn of(name: &str, theta: Option<f64>) -> Self {
        match name {
            // With a small shape, only the product of the two is a rate that a stock shows.
            "r_max" => Self::Rate(1.0 / theta.unwrap_or(1.0).clamp(1e-6, 1.0)),
            "struck_and_lost" | "psi_1" | "psi_2" => Self::Rate(1.0),
            "initial_depletion" => Self::Rate(1.2),
            "process_sd" | "extra_survey_sd" => Self::Spread(1.0),
            "process_precision" | "survey_precision" => Self::Precision,
            "theta" | "theta_f" | "theta_s" => Self::Other(7.0),
            "grey_age" | "grey_scale" => Self::Other(100.0),
            _ if name.starts_with("extra_sd_") => Self::Spread(1.0),
            _ if name.starts_with("sigma_") => Self::Spread(3.0),
            _ => Self::Other(LARGEST),
        }
    }

    fn most(self) -> f64 {
        match self {
            Self::Rate(most) | Self::Spread(most) | Self::Other(most) => most,
            Self::Precision => LARGEST,
        }
    }
}

/// To three digits, at any size.
pub(super) fn size(value: f64) -> Message {
    let is_plain = value == 0.0 || (1e-4..1e12).contains(&value.abs());
    if is_plain { significant(value) } else { scientific(value, 1) }
}

/// A number as it is typed in a model file, in any language.
fn typed(value: f64) -> String {
    format!("{value:.3e}").parse().unwrap_or(value).to_string()
}

/// Refuses a lognormal whose median no number can hold.
pub(super) fn check_median(prior: &Prior) -> Result<()> {
    match prior.as_lognormal() {
        Some((given, _)) if !given.exp().is_normal() => {
            let error = error!(prior_overflows, given);
            Err(if given > 0.0 { error.with_remedy(take_the_log(given)) } else { error })
        }
        _ => Ok(()),
    }
}

fn take_the_log(given: f64) -> Message {
    say!(prior_take_the_log, given, log = typed(given.ln()))
}

/// Says if a prior is implausible, and gives whether it did.
pub(super) fn warn_of_slip(
    name: &str,
    prior: &Prior,
    theta: Option<f64>,
    notes: &mut Notes,
) -> bool {
    let kind = Kind::of(name, theta);
    let slip = plain_units(prior, kind)
        .or_else(|| precision_for_sd(name, prior, kind))
        .or_else(|| scale_for_rate(prior, kind))
        .or_else(|| out_of_range(prior, kind));
    slip.map(|slip| warn!(notes, prior_slip, name, slip)).is_some()
}

/// The same, for a prior of which little is left once it is `cut` to what the equations allow.
pub(super) fn warn_if_mostly_cut(
    name: &str,
    given: &Prior,
    cut: &Prior,
    notes: &mut Notes,
) -> bool {
    let kept = cut.mass() / given.mass();
    if kept < LITTLE {
        warn!(notes, prior_mostly_cut, name, lost = percent(1.0 - kept), prior = cut);
    }
    kept < LITTLE
}

fn plain_units(prior: &Prior, kind: Kind) -> Option<Message> {
    let (given, _) = prior.as_lognormal().filter(|(given, _)| given.exp() > kind.most())?;
    Some(say!(prior_in_plain_units, median = size(given.exp()), remedy = take_the_log(given)))
}

fn precision_for_sd(name: &str, prior: &Prior, kind: Kind) -> Option<Message> {
    let of_log = prior.as_lognormal().map(|(_, sd)| sd);
    let of_log = of_log.filter(|sd| !(VAGUE_PRECISION < *sd && *sd <= WIDEST_LOG_SD));
    let is_odd = |&(mean, sd): &(f64, f64)| match kind {
        Kind::Rate(most) | Kind::Spread(most) if sd > 10.0 * most => true,
        // These are small by nature.
        _ if ["alpha2", "nu", "eta"].contains(&name) || name.starts_with("q_") => false,
        _ => sd <= VAGUE_PRECISION && (mean == 0.0 || mean.abs() > 1e5 * sd),
    };
    let given = of_log.or(prior.as_normal().filter(is_odd).map(|(_, sd)| sd))?;
    let (low, high) = prior.bounds();
    // Between its own bounds, a very wide prior is only a way of writing a uniform one.
    if given > 1.0 && (high - low).is_finite() {
        return None;
    }
    let sd = typed(given.sqrt().recip());
    Some(match of_log {
        Some(_) => say!(prior_odd_log_sd, given, sd),
        None => say!(prior_odd_sd, given, sd),
    })
}

fn scale_for_rate(prior: &Prior, kind: Kind) -> Option<Message> {
    let (shape, given) = prior.as_gamma()?;
    let (low, high) = prior.bounds();
    let is_plausible = |mean: f64| match kind {
        Kind::Rate(most) => mean <= most,
        Kind::Spread(most) => mean <= 3.0 * most,
        Kind::Precision => mean >= 1.0,
        Kind::Other(most) => mean <= 2.0 * most && (low..=high).contains(&mean),
    };
    let mean = shape / given;
    let is_slip = !is_plausible(mean) && is_plausible(shape * given);
    is_slip.then(|| say!(prior_scale_for_rate, mean = size(mean), given, rate = typed(1.0 / given)))
}

fn out_of_range(prior: &Prior, kind: Kind) -> Option<Message> {
    let median = prior.quantile(0.5);
    // A quantile is found by a search, so one that is at the limit may come out just above it.
    let is_above = |most: f64| median > most * (1.0 + 1e-9);
    let is_seldom_below =
        |most| prior.fixed_value().is_some() || prior.probability(0.0, most) < LITTLE;
    match kind {
        Kind::Rate(most) if is_above(most) => {
            Some(say!(prior_percentage, median = size(median), share = typed(median / 100.0)))
        }
        Kind::Spread(most) if is_above(most) && is_seldom_below(most) => {
            Some(say!(prior_large_spread, median = size(median)))
        }
        // A gamma of a small shape is the usual vague prior, though its median is next to zero.
        Kind::Precision if median < 1.0 && prior.as_gamma().is_none() => {
            let sd = fixed(median.sqrt().recip(), 1);
            Some(say!(prior_small_precision, median = size(median), sd))
        }
        _ => None,
    }
}
