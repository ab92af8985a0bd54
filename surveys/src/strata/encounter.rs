//! The variance of a rate among samples of unequal size (Fewster et al. 2009).

use std::str::FromStr;

use littoral_messages::{Error, Result, error, suggest};

/// How the variance among transects is estimated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EncounterVariance {
    /// For lines placed at random.
    #[default]
    R2,
    /// For evenly spaced lines, taken in pairs.
    S2,
    /// For evenly spaced lines, each against the next.
    O2,
}

impl FromStr for EncounterVariance {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        match word.to_ascii_uppercase().as_str() {
            "R2" => Ok(Self::R2),
            "S2" => Ok(Self::S2),
            "O2" => Ok(Self::O2),
            _ => {
                Err(error!(strata_unknown_word, word)
                    .with_remedy(suggest(word, ["R2", "S2", "O2"])))
            }
        }
    }
}

impl EncounterVariance {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::R2 => "R2",
            Self::S2 => "S2",
            Self::O2 => "O2",
        }
    }

    /// The variance of all counts over all effort, and its degrees of freedom, from each sample's
    /// effort and count in their order on the ground. One sample gives none.
    pub(crate) fn of(self, samples: &[(f64, f64)]) -> Option<(f64, f64)> {
        let count = samples.len();
        if count < 2 {
            return None;
        }
        let k = count as f64;
        let effort: f64 = samples.iter().map(|(effort, _)| effort).sum();
        let (squares, df) = match self {
            Self::R2 => (scatter(samples), k - 1.0),
            Self::S2 => {
                let (pairs, last) = samples.split_at(count - 2 - count % 2);
                (pairs.chunks(2).chain([last]).map(scatter).sum(), k - (count / 2) as f64)
            }
            Self::O2 => {
                let steps = samples.iter().zip(&samples[1..]).map(|((a, in_a), (b, in_b))| {
                    (a * b / (a + b) * (in_a / a - in_b / b)).powi(2)
                });
                (2.0 * k / (k - 1.0) * steps.sum::<f64>(), k - 1.0)
            }
        };
        Some((squares / (effort * effort), df))
    }
}

/// The variance of the summed counts, given the effort.
fn scatter(samples: &[(f64, f64)]) -> f64 {
    let k = samples.len() as f64;
    let effort: f64 = samples.iter().map(|(effort, _)| effort).sum();
    let rate = samples.iter().map(|(_, count)| count).sum::<f64>() / effort;
    k / (k - 1.0)
        * samples.iter().map(|(effort, count)| (count - rate * effort).powi(2)).sum::<f64>()
}
