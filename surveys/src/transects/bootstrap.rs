//! Resampling transects within strata, and fitting everything again.

use std::ops::Range;

use littoral_inference::{quantile, random_stream};
use littoral_messages::{Notes, Progress, Result, ensure, note, say, warn};
use rand::RngExt;
use rand_distr::{Distribution, Poisson, StandardNormal};
use rayon::prelude::*;

use super::abundance::Expansion;
use super::detection::{Detection, Sample};
use crate::estimate::t_quantile;
use crate::strata::Multipliers;

/// With more failures than this share, those that remain are not a fair sample.
const MOST_FAILED: f64 = 0.2;
const FEW_FAILED: f64 = 0.01;

/// Each replicate's estimate of each block.
pub(super) struct Replicates(pub Vec<Vec<f64>>);

/// What the replicates say of one estimate.
#[derive(Clone, Copy)]
pub(super) struct Spread {
    pub se: f64,
    pub low: f64,
    pub high: f64,
}

pub(super) struct Bootstrap<'a> {
    pub expansion: &'a Expansion<'a>,
    pub sample: &'a Sample<'a>,
    pub detection: &'a Detection,
    pub multipliers: &'a Multipliers,
}

impl Bootstrap<'_> {
    pub fn run(
        &self,
        count: u32,
        seed: u64,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Replicates> {
        progress.begin(&say!(transects_resampling).to_string(), count as usize);
        let replicate = |number: u32| {
            progress.step();
            self.replicate(seed, number)
        };
        let all: Vec<_> = (0..count).into_par_iter().filter_map(replicate).collect();
        let failed = count as usize - all.len();
        let share = failed as f64 / f64::from(count);
        ensure!(share <= MOST_FAILED, transects_bootstrap_failed, failed, count)?;
        if share > FEW_FAILED {
            warn!(notes, transects_replicates_failed, failed, count);
        } else if failed > 0 {
            note!(notes, transects_replicates_failed, failed, count);
        }
        Ok(Replicates(all))
    }

    fn replicate(&self, seed: u64, number: u32) -> Option<Vec<f64>> {
        let random = &mut random_stream(seed, "bootstrap", number as usize);
        let records = self.expansion.records;
        let mut draws = vec![0.0; records.lines.len()];
        for block in &records.blocks {
            // Drawing as many as there are would shrink the variance (Rao and Wu 1988).
            let count = block.lines.len();
            for _ in 1..count {
                draws[block.lines[random.random_range(0..count)]] +=
                    count as f64 / (count - 1) as f64;
            }
            if let [only] = block.lines[..] {
                draws[only] = 1.0;
            }
        }
        let at_random = Poisson::new(1.0).ok()?;
        let weights = self.sample.groups.iter().map(|group| match group.line {
            Some(line) if records.blocks[records.lines[line].block].lines.len() > 1 => draws[line],
            _ => at_random.sample(random),
        });
        let weights: Vec<f64> = weights.collect();
        let chances = self.detection.refit(self.sample, &weights)?;
        let mut sums = vec![0.0; records.blocks.len()];
        for ((group, chance), weight) in self.sample.counted().iter().zip(chances).zip(weights) {
            if let Some(line) = group.line.filter(|_| weight > 0.0) {
                sums[records.lines[line].block] += weight * group.size / chance.value;
            }
        }
        let divisors = self.multipliers.iter().map(|own| {
            let z: f64 = StandardNormal.sample(random);
            own.value * (z * own.cv.powi(2).ln_1p().sqrt()).exp()
        });
        let divisor: f64 = divisors.product();
        for (sum, block) in
            sums.iter_mut().zip(&records.blocks).filter(|(_, own)| !own.lines.is_empty())
        {
            let effort_km: f64 =
                block.lines.iter().map(|&line| draws[line] * records.lines[line].effort_km).sum();
            *sum *=
                self.expansion.extent_km2(block) / (self.expansion.width_km * effort_km * divisor);
        }
        sums.iter().all(|sum| sum.is_finite()).then_some(sums)
    }
}

impl Replicates {
    /// Of the sum of some blocks. Percentiles take the variance as known, so they are stretched
    /// about the median, on the log scale, as Student's t on `df` is wider than the normal.
    pub fn spread(&self, blocks: Range<usize>, df: f64) -> Spread {
        let Self(all) = self;
        let mut sums: Vec<f64> = all.iter().map(|own| own[blocks.clone()].iter().sum()).collect();
        sums.sort_by(f64::total_cmp);
        let count = sums.len() as f64;
        let mean = sums.iter().sum::<f64>() / count;
        let squares: f64 = sums.iter().map(|sum| (sum - mean).powi(2)).sum();
        let median = quantile(&sums, 0.5);
        let stretch = t_quantile(df) / t_quantile(f64::INFINITY);
        // A new draw falls below the j-th of B with chance j / (B + 1).
        let ranked = |share: f64| (((count + 1.0) * share - 1.0) / (count - 1.0)).clamp(0.0, 1.0);
        let limit = |share| match quantile(&sums, ranked(share)) {
            own if median > 0.0 => median * (own / median).powf(stretch),
            own => own,
        };
        Spread { se: (squares / (count - 1.0)).sqrt(), low: limit(0.025), high: limit(0.975) }
    }
}
