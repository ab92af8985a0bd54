//! Many futures, worked on in batches of as many as a number has lanes.

use std::ops::Range;

use rayon::prelude::*;

use crate::inference::{Lanewise, Mask};

/// A result for each of `count` futures, in their order. `work` gives those of one batch.
pub(super) fn in_batches<R: Lanewise, T: Send>(
    count: usize,
    work: &(dyn Fn(Range<usize>) -> Vec<T> + Sync),
) -> Vec<T> {
    let batch = |index: usize| work(index * R::LANES..count.min((index + 1) * R::LANES));
    let batches: Vec<_> = (0..count.div_ceil(R::LANES)).into_par_iter().map(batch).collect();
    batches.into_iter().flatten().collect()
}

/// The values of a batch's futures, without those of its spare lanes.
pub(super) fn each_value<R: Lanewise>(value: R, futures: usize) -> Vec<f64> {
    (0..futures).map(|lane| value.lane(lane)).collect()
}

/// Each future's own series, from that of its batch.
pub(super) fn each_series<R: Lanewise>(series: &[R], futures: usize) -> Vec<Vec<f64>> {
    (0..futures).map(|lane| series.iter().map(|value| value.lane(lane)).collect()).collect()
}

/// The futures in which something holds in every year. It stops once there are none.
pub(super) fn always(years: impl Iterator<Item = Mask>) -> Mask {
    let mut holds = Mask::ALL;
    for year in years {
        holds = holds & year;
        if holds == Mask::NONE {
            break;
        }
    }
    holds
}

/// Lanes differ from plain numbers only by the rounding of `exp` and `ln`, which years add up.
#[cfg(test)]
#[track_caller]
pub(super) fn assert_alike(wide: &[f64], plain: &[f64]) {
    assert_eq!(wide.len(), plain.len());
    for (wide, plain) in wide.iter().zip(plain) {
        let is_alike = wide == plain || (wide - plain).abs() < 1e-10 * plain.abs().max(1.0);
        assert!(is_alike, "{wide}, not {plain}");
    }
}
