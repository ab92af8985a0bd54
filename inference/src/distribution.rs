//! The distributions of observations and of yearly effects.

use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

use crate::Real;
use crate::autodiff::HALF_LN_TWO_PI;

/// A distribution whose parameters come from a model's equations.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Distribution<R> {
    /// Normal.
    Normal {
        /// The mean.
        mean: R,
        /// The standard deviation.
        sd: R,
    },
    /// Lognormal.
    LogNormal {
        /// The median, whose logarithm is the mean of the logarithm.
        median: R,
        /// The standard deviation of the logarithm.
        log_sd: R,
    },
    /// A positive index whose logarithm is normal. The density is that of the logarithm.
    LogIndex {
        /// The mean of the logarithm.
        log_mean: R,
        /// Its standard deviation.
        sd: R,
        /// An index of zero is one that fell below this.
        limit: f64,
    },
    /// Two bounds, between which an amount with lognormal error is known to lie.
    Between {
        /// The logarithm of the amount.
        log_mean: R,
        /// The standard deviation of its logarithm.
        sd: R,
        /// The upper bound over the lower.
        ratio: f64,
    },
    /// A count with variance `mean + mean² / size`.
    NegativeBinomial {
        /// The mean.
        mean: R,
        /// The size.
        size: R,
    },
    /// Gamma.
    Gamma {
        /// The mean.
        mean: R,
        /// The variance.
        variance: R,
    },
    /// Successes in independent trials.
    Binomial {
        /// The number of trials.
        trials: f64,
        /// The chance of success in each.
        chance: R,
    },
    /// Successes in trials whose chance is itself drawn from a beta distribution.
    BetaBinomial {
        /// The number of trials.
        trials: f64,
        /// The mean chance.
        chance: R,
        /// The sum of the beta's two shapes.
        precision: R,
    },
    /// A share.
    Beta {
        /// The mean.
        mean: R,
        /// The sum of the two shapes.
        precision: R,
    },
    /// A count.
    Poisson {
        /// The mean.
        mean: R,
    },
    /// Counts in classes.
    Multinomial {
        /// The sum of the counts.
        total: f64,
        /// The expected shares, in any unit.
        weights: Vec<R>,
    },
    /// Counts in classes whose shares are themselves drawn from a Dirichlet distribution.
    DirichletMultinomial {
        /// The sum of the counts.
        total: f64,
        /// The expected shares, in any unit.
        weights: Vec<R>,
        /// The sum of the Dirichlet's shapes.
        precision: R,
    },
}

#[inline]
fn ln_factorial(n: f64) -> f64 {
    Real::ln_gamma(n + 1.0)
}

/// The log of the number of ways to deal out these counts.
fn ln_arrangements(counts: &[f64]) -> f64 {
    ln_factorial(counts.iter().sum()) - counts.iter().copied().map(ln_factorial).sum::<f64>()
}

fn multinomial<R: Real>(counts: &[f64], shares: impl IntoIterator<Item = R>) -> R {
    let seen = shares.into_iter().zip(counts).filter(|(_, count)| **count > 0.0);
    R::sum(seen.map(|(share, &count)| share.ln() * count)) + ln_arrangements(counts)
}

fn dirichlet_multinomial<R: Real>(
    counts: &[f64],
    shapes: impl IntoIterator<Item = R>,
    precision: R,
) -> R {
    let ln_rising = |(shape, count): (R, &f64)| (shape + *count).ln_gamma() - shape.ln_gamma();
    let seen = shapes.into_iter().zip(counts).filter(|(_, count)| **count > 0.0);
    R::sum(seen.map(ln_rising)) - ln_rising((precision, &counts.iter().sum()))
        + ln_arrangements(counts)
}

/// Scaled to add up to `total`.
fn scaled<R: Real>(weights: &[R], total: R) -> impl Iterator<Item = R> {
    let scale = total / R::sum(weights.iter().copied());
    weights.iter().map(move |&weight| weight * scale)
}

pub(super) fn normal_log_density<R: Real>(x: R, mean: R, sd: R) -> R {
    let z = (x - mean) / sd;
    z * z * -0.5 - sd.ln() - HALF_LN_TWO_PI
}

impl<R: Real> Distribution<R> {
    /// The log density of an observation, with every constant. NaN if there is none.
    pub fn log_density(&self, observed: &[f64]) -> R {
        let x = observed.first().copied().unwrap_or(f64::NAN);
        match *self {
            Self::Normal { mean, sd } => normal_log_density(x.into(), mean, sd),
            Self::LogNormal { median, log_sd } => {
                normal_log_density(x.ln().into(), median.ln(), log_sd) - x.ln()
            }
            Self::LogIndex { log_mean, sd, limit } if x == 0.0 => {
                ((-log_mean + limit.ln()) / sd).ln_phi()
            }
            Self::LogIndex { log_mean, sd, .. } => normal_log_density(x.ln().into(), log_mean, sd),
            Self::Between { log_mean, sd, ratio } => {
                // Φ(b) - Φ(a) is Φ(b) Φ(-a) - Φ(a) Φ(-b), which loses no digits in either tail.
                let [a, b] = [x, x * ratio].map(|bound| (-log_mean + bound.ln()) / sd);
                let inside = b.ln_phi() + (-a).ln_phi();
                inside + (a.ln_phi() + (-b).ln_phi() - inside).exp().complement().ln()
            }
            Self::NegativeBinomial { mean, size } => {
                let ways = (size + x).ln_gamma() - size.ln_gamma() - ln_factorial(x);
                ways + size * size.ln() + mean.ln() * x - (size + x) * (size + mean).ln()
            }
            Self::Gamma { mean, variance } => {
                let shape = mean / variance * mean;
                let rate = mean / variance;
                shape * (rate * x).ln() - shape.ln_gamma() - rate * x - x.ln()
            }
            Self::Beta { mean, precision } => {
                let a = mean * precision;
                let b = mean.complement() * precision;
                (a - 1.0) * x.ln() + (b - 1.0) * (-x).ln_1p() + precision.ln_gamma()
                    - a.ln_gamma()
                    - b.ln_gamma()
            }
            Self::Poisson { mean } if x == 0.0 => -mean,
            Self::Poisson { mean } => mean.ln() * x - mean - ln_factorial(x),
            Self::Multinomial { ref weights, .. } => {
                multinomial(observed, scaled(weights, 1.0.into()))
            }
            Self::Binomial { trials, chance } => {
                multinomial(&[x, trials - x], [chance, chance.complement()])
            }
            Self::BetaBinomial { trials, chance, precision } => dirichlet_multinomial(
                &[x, trials - x],
                [chance * precision, chance.complement() * precision],
                precision,
            ),
            Self::DirichletMultinomial { ref weights, precision, .. } => {
                dirichlet_multinomial(observed, scaled(weights, precision), precision)
            }
        }
    }
}

/// A gamma variate with a rate of 1, or zero if the shape is not positive.
pub fn draw_gamma(shape: f64, random: &mut impl Rng) -> f64 {
    rand_distr::Gamma::new(shape, 1.0).map_or(0.0, |gamma| random.sample(gamma))
}

fn draw_counts(total: f64, weights: &[f64], random: &mut impl Rng) -> Vec<f64> {
    let mut left = total as u64;
    let deal = |class: usize| {
        let chance = weights[class] / weights[class..].iter().sum::<f64>();
        let count =
            rand_distr::Binomial::new(left, chance).map_or(0, |binomial| random.sample(binomial));
        left -= count;
        count as f64
    };
    (0..weights.len()).map(deal).collect()
}

fn draw_clumped_counts(
    total: f64,
    weights: &[f64],
    precision: f64,
    random: &mut impl Rng,
) -> Vec<f64> {
    let draw = |shape| draw_gamma(shape, random).max(f64::MIN_POSITIVE);
    let shares: Vec<_> = scaled(weights, precision).map(draw).collect();
    draw_counts(total, &shares, random)
}

impl Distribution<f64> {
    /// A simulated observation.
    pub(super) fn draw(&self, random: &mut impl Rng) -> Vec<f64> {
        let mut normal = || random.sample::<f64, _>(StandardNormal);
        vec![match *self {
            Self::Normal { mean, sd } => mean + sd * normal(),
            Self::LogNormal { median, log_sd } => median * (log_sd * normal()).exp(),
            Self::LogIndex { log_mean, sd, limit } => Some((log_mean + sd * normal()).exp())
                .filter(|index| *index >= limit)
                .unwrap_or(0.0),
            Self::Between { log_mean, sd, ratio } => {
                let lower = (log_mean + sd * normal()).exp() / ratio.powf(random.random());
                return vec![lower, lower * ratio];
            }
            Self::NegativeBinomial { mean, size } => {
                return Self::Poisson { mean: draw_gamma(size, random) * mean / size }.draw(random);
            }
            Self::Gamma { mean, variance } => {
                draw_gamma(mean * mean / variance, random) * variance / mean
            }
            Self::Beta { mean, precision } => {
                let [a, b] = [mean, 1.0 - mean].map(|share| draw_gamma(share * precision, random));
                (a / (a + b)).clamp(1e-12, 1.0 - 1e-12)
            }
            Self::Poisson { mean } => {
                rand_distr::Poisson::new(mean).map_or(0.0, |poisson| random.sample(poisson))
            }
            Self::Multinomial { total, ref weights } => return draw_counts(total, weights, random),
            Self::Binomial { trials, chance } => {
                draw_counts(trials, &[chance, 1.0 - chance], random)[0]
            }
            Self::BetaBinomial { trials, chance, precision } => {
                draw_clumped_counts(trials, &[chance, 1.0 - chance], precision, random)[0]
            }
            Self::DirichletMultinomial { total, ref weights, precision } => {
                return draw_clumped_counts(total, weights, precision, random);
            }
        }]
    }

    /// The fitted value and the standardised residual, where one number has them.
    pub(super) fn residual(&self, observed: &[f64]) -> Option<(f64, f64)> {
        let x = observed[0];
        Some(match *self {
            Self::Normal { mean, sd } => (mean, (x - mean) / sd),
            Self::LogNormal { median, log_sd } => (median, (x / median).ln() / log_sd),
            // A zero counts only by how far the fit is above the limit.
            Self::LogIndex { log_mean, sd, limit } if x == 0.0 => {
                (log_mean.exp(), (limit.ln() - log_mean).min(0.0) / sd)
            }
            Self::LogIndex { log_mean, sd, .. } => (log_mean.exp(), (x.ln() - log_mean) / sd),
            Self::Between { log_mean, sd, ratio } => (
                log_mean.exp(),
                (x.ln() + ratio.ln() / 2.0 - log_mean) / sd.hypot(ratio.ln() / 12f64.sqrt()),
            ),
            Self::NegativeBinomial { mean, size } => {
                (mean, (x - mean) / (mean + mean * mean / size).sqrt())
            }
            // By deviance, since a count of one where few are expected has a huge Pearson residual.
            Self::Poisson { mean } => {
                let gain = if x > 0.0 { x * (x / mean).ln() } else { 0.0 };
                (mean, (2.0 * (gain - x + mean)).max(0.0).sqrt().copysign(x - mean))
            }
            _ => return None,
        })
    }

    /// The sum of an observation's squared Pearson residuals. A lognormal's is on the log scale.
    pub(super) fn discrepancy(&self, observed: &[f64]) -> f64 {
        let of_count = |count: f64, trials: f64, chance: f64, precision: f64| {
            let variance =
                trials * chance * (1.0 - chance) * (1.0 + (trials - 1.0) / (precision + 1.0));
            (count - trials * chance).powi(2) / variance.max(f64::MIN_POSITIVE)
        };
        let of_counts = |total, weights, precision| {
            let classes = scaled(weights, 1.0).zip(observed);
            classes.map(|(share, &count)| of_count(count, total, share, precision)).sum()
        };
        let x = observed[0];
        match *self {
            Self::Normal { mean, sd } => ((x - mean) / sd).powi(2),
            Self::LogNormal { median, log_sd } => ((x / median).ln() / log_sd).powi(2),
            Self::LogIndex { .. } | Self::Between { .. } | Self::NegativeBinomial { .. } => {
                self.residual(observed).map_or(0.0, |(_, residual)| residual * residual)
            }
            Self::Gamma { mean, variance } => (x - mean).powi(2) / variance,
            Self::Binomial { trials, chance } => of_count(x, trials, chance, f64::INFINITY),
            Self::BetaBinomial { trials, chance, precision } => {
                of_count(x, trials, chance, precision)
            }
            Self::Beta { mean, precision } => {
                (x - mean).powi(2) * (precision + 1.0) / (mean * (1.0 - mean))
            }
            Self::Poisson { mean } => (x - mean).powi(2) / mean,
            Self::Multinomial { total, ref weights } => of_counts(total, weights, f64::INFINITY),
            Self::DirichletMultinomial { total, ref weights, precision } => {
                of_counts(total, weights, precision)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A density and its simulator agree if the expected score is zero; so must the variance.
    #[test]
    fn draws_follow_their_densities_and_variances() {
        type Family = fn(f64) -> Distribution<f64>;
        let families: [(Family, f64); 12] = [
            (|x| Distribution::LogIndex { log_mean: x, sd: x, limit: 0.1 }, 1.0),
            (|x| Distribution::Between { log_mean: x, sd: x, ratio: 2.0 }, 1.0),
            (|x| Distribution::NegativeBinomial { mean: 20.0 * x, size: 10.0 * x }, 1.0),
            (|x| Distribution::Beta { mean: x, precision: 30.0 * x }, 1.0),
            (|x| Distribution::Poisson { mean: 5.0 * x }, 1.0),
            (|x| Distribution::Multinomial { total: 20.0, weights: vec![x, 1.0, 2.0] }, 3.0),
            (|x| Distribution::Normal { mean: x, sd: 2.0 * x }, 1.0),
            (|x| Distribution::LogNormal { median: x, log_sd: x }, 1.0),
            (|x| Distribution::Gamma { mean: x, variance: 0.02 }, 1.0),
            (|x| Distribution::Binomial { trials: 9.0, chance: x }, 1.0),
            (|x| Distribution::BetaBinomial { trials: 9.0, chance: x, precision: 10.0 * x }, 1.0),
            (
                |x| Distribution::DirichletMultinomial {
                    total: 20.0,
                    weights: vec![x, 1.0, 2.0],
                    precision: 20.0 * x,
                },
                3.0,
            ),
        ];
        let random = &mut crate::random_stream(1, "test", 0);
        for (family, cells) in families {
            let draws: Vec<_> = (0..20_000).map(|_| family(0.3).draw(random)).collect();
            let mean = |term: &dyn Fn(&[f64]) -> f64| {
                draws.iter().map(|draw| term(draw)).sum::<f64>() / 20_000.0
            };
            let score =
                |x: &[f64]| (family(0.3001).log_density(x) - family(0.2999).log_density(x)) / 2e-4;
            let standard_error = (mean(&|x| score(x).powi(2)) / 20_000.0).sqrt();
            let variance_ratio = mean(&|x| family(0.3).discrepancy(x)) / cells;
            assert!(mean(&score).abs() < 4.0 * standard_error, "{:?}", family(0.3));
            // 5% is several standard errors for a mean of 20,000 squares.
            assert!((variance_ratio - 1.0).abs() < 0.05, "{:?}", family(0.3));
        }
    }
}
