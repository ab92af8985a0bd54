//! The mean share ashore, its errors, and the correlation between animals. Equations are those
//! of CSAS Research Document 2025/069.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::hours::hour_of;
use super::{Event, HauloutStudy, Timeline};

const RESAMPLES: usize = 1000;

/// The result for one minimum number of animals.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Proportion {
    /// The fewest animals in an hour that was used.
    pub min_animals: usize,
    /// The hours used.
    pub events: usize,
    /// The mean share ashore.
    pub mean: f64,
    /// The sample variance of that share.
    pub variance: f64,
    /// The standard error of the mean, if hours were independent. They are not, so it is too small.
    pub se: f64,
    /// The standard error from resampling whole animals, if there are several.
    pub se_animals: Option<f64>,
    /// The correlation between animals, unless the data cannot show it.
    pub rho: Option<f64>,
}

impl HauloutStudy {
    /// A result for the study's own minimum number of animals, then for each higher one that
    /// leaves two survey-like hours or more.
    pub fn proportions(&self, seed: u64) -> Vec<Proportion> {
        let events: Vec<&Event> = self.events.iter().filter(|event| event.survey_like).collect();
        let resampled = self.resampled_means(&events, seed);
        let row = |min_animals: usize| {
            let used: Vec<_> = events.iter().filter(|event| event.animals >= min_animals).collect();
            // The mean over hours (eq. 4) of the share ashore (eq. 3).
            let (mean, variance) = mean_and_variance(used.iter().map(|event| event.share()))?;
            // Annex B, eq. 7, whose Σ w / N is the mean over hours of 1 / N.
            let independent = used.iter().map(|event| 1.0 / event.animals as f64).sum::<f64>()
                / used.len() as f64;
            let observed = variance / (mean * (1.0 - mean));
            let rho = (observed - independent) / (1.0 - independent);
            let means =
                resampled.iter().map(|means| means[min_animals]).filter(|mean| mean.is_finite());
            Some(Proportion {
                min_animals,
                events: used.len(),
                mean,
                variance,
                se: (variance / used.len() as f64).sqrt(),
                se_animals: mean_and_variance(means)
                    .filter(|_| self.timelines.len() > 1)
                    .map(|(_, variance)| variance.sqrt()),
                rho: rho.is_finite().then_some(rho),
            })
        };
        (self.min_animals..).map_while(row).collect()
    }

    /// For each resample, the mean share by minimum number of animals. An hour stays under the
    /// minimum that it really met, so that every resample estimates the same thing.
    fn resampled_means(&self, events: &[&Event], seed: u64) -> Vec<Vec<f64>> {
        // Present in the low half of a word and ashore in the high half, so one addition counts both.
        let hours: Vec<_> = events.iter().map(|event| hour_of(event.time)).collect();
        let packed = |timeline: &Timeline| {
            let found = timeline.hours.iter().filter_map(|(hour, ashore)| {
                Some((hours.binary_search(hour).ok()?, 1 | u32::from(*ashore) << 16))
            });
            let found: Vec<_> = found.collect();
            let (first, _) = *found.first()?;
            let (last, _) = *found.last()?;
            let mut words = vec![0u32; last - first + 1];
            found.iter().for_each(|(index, word)| words[index - first] = *word);
            Some((first, words))
        };
        let animals: Vec<_> = self.timelines.iter().filter_map(packed).collect();
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut totals = vec![0u32; events.len()];
        let resample = |_| {
            totals.fill(0);
            for _ in 0..animals.len() {
                let (first, words) = &animals[random.random_range(0..animals.len())];
                totals[*first..]
                    .iter_mut()
                    .zip(words)
                    .for_each(|(total, word)| *total = total.wrapping_add(*word));
            }
            // Both by the number of animals in the hour, and then summed over that number or more.
            let mut shares = vec![0.0; self.timelines.len() + 2];
            let mut hours = shares.clone();
            for (event, total) in events.iter().zip(&totals).filter(|(_, total)| **total > 0) {
                shares[event.animals] += f64::from(total >> 16) / f64::from(total & 0xFFFF);
                hours[event.animals] += 1.0;
            }
            for size in (1..shares.len()).rev() {
                shares[size - 1] += shares[size];
                hours[size - 1] += hours[size];
            }
            shares.iter().zip(&hours).map(|(shares, hours)| shares / hours).collect()
        };
        (0..RESAMPLES).map(resample).collect()
    }

    /// For each number of animals in an hour, the variance of the share ashore that was seen, and
    /// what independent animals would give.
    pub fn variance_by_size(&self) -> Vec<(usize, f64, f64)> {
        let used = || self.events.iter().filter(|event| event.survey_like);
        let mean = mean_and_variance(used().map(Event::share)).map_or(0.0, |(mean, _)| mean);
        let row = |size: usize| {
            let (_, variance) =
                mean_and_variance(used().filter(|event| event.animals == size).map(Event::share))?;
            Some((size, variance, mean * (1.0 - mean) / size as f64))
        };
        (self.min_animals..=self.timelines.len()).filter_map(row).collect()
    }
}

fn mean_and_variance(values: impl Iterator<Item = f64> + Clone) -> Option<(f64, f64)> {
    let n = values.clone().count() as f64;
    let mean = values.clone().sum::<f64>() / n;
    (n > 1.0).then(|| (mean, values.map(|value| (value - mean).powi(2)).sum::<f64>() / (n - 1.0)))
}
