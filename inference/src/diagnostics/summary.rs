//! One quantity's distribution and diagnostics. R-hat and effective sizes follow Vehtari and
//! others (2021), as R's `posterior` package computes them.

use statrs::distribution::{ContinuousCDF, Normal};

use crate::Prior;

/// What kind of thing a [`Quantity`] is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Role {
    /// An estimated parameter, with its prior.
    Parameter(Prior),
    /// A yearly or other effect.
    Effect,
    /// A fixed parameter, or a result of the equations.
    Derived,
}

/// Something with a value in every draw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Quantity {
    /// Its name, such as `k` or `n[2019]`.
    pub name: String,
    /// Its kind.
    pub role: Role,
    /// One chain after another.
    pub draws: Vec<f64>,
    /// Its distribution and its diagnostics.
    pub summary: Summary,
}

/// The summary of one quantity's draws. A diagnostic is NaN if the draws never vary.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The mean.
    pub mean: f64,
    /// The standard deviation.
    pub sd: f64,
    /// The 2.5% point.
    pub low: f64,
    /// The median.
    pub median: f64,
    /// The 97.5% point.
    pub high: f64,
    /// The larger of the rank-normalised split R-hats of the draws and of their spread.
    pub rhat: f64,
    /// The effective number of draws for the centre of the distribution.
    pub ess_bulk: f64,
    /// The same for its 5% and 95% points.
    pub ess_tail: f64,
    /// The Monte Carlo standard error of the mean.
    pub mcse_mean: f64,
    /// Geweke's (1992) z, of the first tenth of a chain against its last half, in the worst chain.
    pub geweke_z: f64,
    /// Brooks and Gelman's (1998) ratio: the pooled 80% interval's width over the chains' mean width.
    pub bgr: f64,
}

/// A quantile of sorted values, interpolated as R does by default. NaN if there are none.
pub fn quantile(sorted: &[f64], share: f64) -> f64 {
    let at = share.clamp(0.0, 1.0) * sorted.len().saturating_sub(1) as f64;
    match (sorted.get(at as usize), sorted.get(at as usize + 1)) {
        (Some(below), Some(above)) if at.fract() > 0.0 => below + at.fract() * (above - below),
        (below, _) => below.copied().unwrap_or(f64::NAN),
    }
}

/// With eight running totals, which lets it vectorise.
fn total(values: &[f64], of: impl Fn(f64) -> f64) -> f64 {
    let (eights, rest) = values.as_chunks::<8>();
    let totals = eights.iter().fold([0.0; 8], |totals: [f64; 8], values| {
        std::array::from_fn(|i| totals[i] + of(values[i]))
    });
    totals.iter().sum::<f64>() + rest.iter().map(|&value| of(value)).sum::<f64>()
}

pub(super) fn mean(values: &[f64]) -> f64 {
    total(values, |value| value) / values.len() as f64
}

/// The sample variance.
pub(super) fn variance(values: &[f64]) -> f64 {
    let centre = mean(values);
    total(values, |value| (value - centre).powi(2)) / (values.len() as f64 - 1.0)
}

/// A draw, and its place.
type Ranked = (f64, usize);

impl Summary {
    /// Summarises equally long chains of four draws or more. `None` if they are not.
    pub fn of_chains(chains: &[Vec<f64>]) -> Option<Self> {
        let length = chains.first()?.len();
        let is_usable = length >= 4 && chains.iter().all(|chain| chain.len() == length);
        is_usable.then(|| Summariser::new(chains.len(), length).summary(&chains.concat()))
    }
}

/// Summarises draws that are one chain after another. It works out the normal scores of the ranks
/// once, since they cost more than the rest.
#[doc(hidden)]
pub struct Summariser {
    chains: usize,
    length: usize,
    scores: Vec<f64>,
}

/// Draws in order. Whole numbers sort much faster, so it sorts the leading bits of each beside its
/// place, which leaves little to put right.
fn ranked(draws: &[f64]) -> Vec<Ranked> {
    let places = (draws.len() as u64).next_power_of_two() - 1;
    let key = |(draw, place): (&f64, u64)| {
        let bits = draw.to_bits();
        (if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }) & !places | place
    };
    let mut keys: Vec<_> = draws.iter().zip(0..).map(key).collect();
    keys.sort_unstable();
    let with_draw = |key: &u64| (draws[(key & places) as usize], (key & places) as usize);
    let mut ranked: Vec<_> = keys.iter().map(with_draw).collect();
    ranked.sort_by(|a: &Ranked, b| a.0.total_cmp(&b.0));
    ranked
}

impl Summariser {
    /// For this many chains, each of four draws or more.
    pub fn new(chains: usize, length: usize) -> Self {
        let count = 2 * chains * (length / 2);
        // Blom's (1958) offsets of 3/8 and 1/4 turn a rank into a share.
        let score = |twice_index: usize| {
            Normal::standard()
                .inverse_cdf((twice_index as f64 / 2.0 + 0.625) / (count as f64 + 0.25))
        };
        Self { chains, length, scores: (0..2 * count - 1).map(score).collect() }
    }

    /// R-hat and the bulk ESS alone.
    pub(crate) fn mixing(&self, draws: &[f64]) -> [f64; 2] {
        self.mixing_of(ranked(draws))
    }

    fn mixing_of(&self, mut ranked: Vec<Ranked>) -> [f64; 2] {
        let length = self.length;
        let half = length / 2;
        let middle = [ranked[(ranked.len() - 1) / 2], ranked[ranked.len() / 2]];
        let median = quantile(&middle.map(|(value, _)| value), 0.5);
        if length % 2 == 1 {
            // Splitting a chain drops its middle draw.
            ranked.retain(|(_, place)| place % length != half);
            ranked.iter_mut().for_each(|(_, place)| *place -= (*place + half) / length);
        }
        let bulk = normal_scores(&ranked, &self.scores);
        let below = ranked.partition_point(|(value, _)| *value < median);
        ranked[..below].reverse();
        ranked.iter_mut().for_each(|(value, _)| *value = (*value - median).abs());
        // A stable sort has only to merge the two sides of the median.
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let folded = normal_scores(&ranked, &self.scores);
        [rhat(&bulk, half).max(rhat(&folded, half)), effective_size(&bulk, half)]
    }

    /// The whole summary.
    pub fn summary(&self, draws: &[f64]) -> Summary {
        let Self { chains, length, .. } = *self;
        let half = length / 2;
        // Sorting is most of the work, so every other order is taken from this one.
        let ranked = ranked(draws);
        let in_order: Vec<_> = ranked.iter().map(|(value, _)| *value).collect();
        let mut by_chain: Vec<_> = (0..chains).map(|_| Vec::with_capacity(length)).collect();
        for &(value, place) in &ranked {
            by_chain[(place as u32 / length as u32) as usize].push(value);
        }
        let [low, tail_low, median, tail_high, high] =
            [0.025, 0.05, 0.5, 0.95, 0.975].map(|share| quantile(&in_order, share));
        let halves = draws.chunks(length).flat_map(|own| [&own[..half], &own[length - half..]]);
        let split = halves.collect::<Vec<_>>().concat();
        let tail = |point: f64| {
            effective_size(&split.iter().map(|&x| f64::from(x <= point)).collect::<Vec<_>>(), half)
        };
        let width = |sorted: &[f64]| quantile(sorted, 0.9) - quantile(sorted, 0.1);
        let sd =
            if in_order[0] == in_order[draws.len() - 1] { 0.0 } else { variance(draws).sqrt() };
        let gewekes = draws.chunks(length).map(geweke);
        let [rhat, ess_bulk] = self.mixing_of(ranked);
        Summary {
            mean: if sd == 0.0 { median } else { mean(draws) },
            sd,
            low,
            median,
            high,
            rhat,
            ess_bulk,
            ess_tail: tail(tail_low).min(tail(tail_high)),
            mcse_mean: sd / effective_size(&split, half).sqrt(),
            geweke_z: gewekes.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(f64::NAN),
            bgr: width(&in_order) * chains as f64
                / by_chain.iter().map(|chain| width(chain)).sum::<f64>(),
        }
    }
}

/// The normal score at each place, from draws in order. Ties share the score of their mean rank.
fn normal_scores(ranked: &[Ranked], scores: &[f64]) -> Vec<f64> {
    let mut result = vec![0.0; ranked.len()];
    let mut first = 0;
    for ties in ranked.chunk_by(|a, b| a.0 == b.0) {
        ties.iter().for_each(|(_, index)| result[*index] = scores[2 * first + ties.len() - 1]);
        first += ties.len();
    }
    result
}

fn is_constant(values: &[f64]) -> bool {
    values.iter().all(|value| *value == values[0])
}

/// The potential scale reduction of Gelman and Rubin (1992), for chains of this length.
fn rhat(draws: &[f64], length: usize) -> f64 {
    if is_constant(draws) {
        return f64::NAN;
    }
    let (means, variances): (Vec<_>, Vec<_>) =
        draws.chunks(length).map(|chain| (mean(chain), variance(chain))).unzip();
    (variance(&means) / mean(&variances) + 1.0 - 1.0 / length as f64).sqrt()
}

/// By Geyer's (1992) initial monotone sequence of autocorrelations.
fn effective_size(draws: &[f64], length: usize) -> f64 {
    if length < 3 || is_constant(draws) {
        return f64::NAN;
    }
    let means: Vec<_> = draws.chunks(length).map(mean).collect();
    let mut centred = draws.to_vec();
    for (own, mean) in centred.chunks_mut(length).zip(&means) {
        own.iter_mut().for_each(|x| *x -= mean);
    }
    let covariance = |lag: usize| {
        centred.chunks(length).map(|chain| dot(chain, &chain[lag..])).sum::<f64>()
            / draws.len() as f64
    };
    let n = length as f64;
    let total = draws.len() as f64;
    let own = covariance(0);
    let pooled = own + if means.len() > 1 { variance(&means) } else { 0.0 };
    let correlation = |lag| 1.0 - (own * n / (n - 1.0) - covariance(lag)) / pooled;

    let mut lag = 0;
    let mut pair = [1.0, correlation(1)];
    let mut sum = 0.0;
    let mut ceiling = f64::INFINITY;
    while lag + 5 < length && pair[0] + pair[1] > 0.0 {
        ceiling = ceiling.min(pair[0] + pair[1]);
        sum += ceiling;
        lag += 2;
        pair = [correlation(lag), correlation(lag + 1)];
    }
    let last = if pair[0] > 0.0 || pair[0] + pair[1] >= 0.0 { pair[0] } else { 0.0 };
    total / (2.0 * if lag == 0 { 1.0 } else { sum } - 1.0 + last).max(1.0 / total.log10())
}

/// With eight running totals, which lets it vectorise.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a, a_rest) = a[..b.len()].as_chunks::<8>();
    let (b, b_rest) = b.as_chunks::<8>();
    let totals = a.iter().zip(b).fold([0.0; 8], |totals: [f64; 8], (a, b)| {
        std::array::from_fn(|i| totals[i] + a[i] * b[i])
    });
    totals.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

fn geweke(chain: &[f64]) -> f64 {
    let early = &chain[..chain.len() / 10];
    let late = &chain[chain.len() / 2..];
    let error_squared = |part: &[f64]| variance(part) / effective_size(part, part.len());
    (mean(early) - mean(late)) / (error_squared(early) + error_squared(late)).sqrt()
}
