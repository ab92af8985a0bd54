//! The chance of counting a group, from a detection function, two observers, or both.
//!
//! Slopes are on the two observers' coefficients, and then on the detection function's parameters.

use std::collections::BTreeMap;

use super::choice::Fitted;
use super::distances::Local;
use super::recapture::{Logistic, across};
use super::sample::Sample;

/// A value with its slopes on every parameter.
#[derive(Clone, Debug)]
pub(in crate::transects) struct Chance {
    pub value: f64,
    pub slopes: Vec<f64>,
}

#[derive(Clone)]
pub(in crate::transects) struct Detector {
    /// The two observers' model, with its coefficients.
    pub(super) recapture: Option<(Logistic, Vec<f64>)>,
    /// There is none under full independence.
    pub function: Option<Fitted>,
}

impl Detector {
    /// The chance of counting a group like this one, at one scaled distance or summed over a span.
    fn chance(&mut self, sample: &Sample, group: usize, [from, to]: [f64; 2]) -> Chance {
        let is_point = from == to;
        let of_two = self.recapture.as_mut().zip(sample.histories.as_ref());
        let (by_observers, mut slopes) = match of_two {
            None => (1.0, Vec::new()),
            Some(((model, coefficients), histories)) if self.function.is_some() => {
                histories.counted(model, coefficients, group, [(0.0, 1.0)])
            }
            Some(((model, coefficients), histories)) if is_point => {
                histories.counted(model, coefficients, group, [(from, 1.0)])
            }
            Some(((model, coefficients), histories)) => {
                histories.counted(model, coefficients, group, across([from, to]))
            }
        };
        let Some(Fitted { curve, parameters, .. }) = &mut self.function else {
            return Chance { value: by_observers, slopes };
        };
        let design = &sample.distances.design;
        let local = Local::new(curve, &design.patterns[design.pattern_of[group]], parameters);
        let by_distance = match is_point {
            true => curve.at(&local.unknowns, from).clone(),
            false => curve.integral(&local.unknowns, [from, to]),
        };
        slopes.iter_mut().for_each(|slope| *slope *= by_distance.value);
        slopes.extend(local.gradient(&by_distance).iter().map(|slope| slope * by_observers));
        Chance { value: by_observers * by_distance.value, slopes }
    }

    /// The integral of one group's chance over a span of scaled distances.
    pub fn over(&mut self, sample: &Sample, group: usize, [from, to]: [f64; 2]) -> f64 {
        if to > from { self.chance(sample, group, [from, to]).value } else { 0.0 }
    }

    /// One group's chance at a scaled distance.
    pub fn at(&mut self, sample: &Sample, group: usize, x: f64) -> f64 {
        self.chance(sample, group, [x, x]).value
    }

    /// The same for every group that is counted, with like groups worked out once.
    pub fn of_each(&mut self, sample: &Sample, span: [f64; 2]) -> Vec<Chance> {
        let mut known = BTreeMap::new();
        let chances = (0..sample.counted().len()).map(|group| {
            let of_two = sample.histories.as_ref().map(|own| own.patterns_of(group));
            let pattern = (sample.distances.design.pattern_of[group], of_two);
            known.entry(pattern).or_insert_with(|| self.chance(sample, group, span)).clone()
        });
        chances.collect()
    }

    /// Each counted group's chance, wherever it was between the truncations.
    pub fn chances(&mut self, sample: &Sample) -> Vec<Chance> {
        let [from, to] = sample.window().span();
        let mut chances = self.of_each(sample, [from, to]);
        for chance in &mut chances {
            chance.value /= to - from;
            chance.slopes.iter_mut().for_each(|slope| *slope /= to - from);
        }
        chances
    }

    /// The first observer's chance of seeing each counted group, were it on the line.
    pub fn first_on_the_line(&self, sample: &Sample) -> Option<Vec<Chance>> {
        let ((_, coefficients), histories) =
            self.recapture.as_ref().zip(sample.histories.as_ref())?;
        let others = self.function.as_ref().map_or(0, |own| own.parameters.len());
        let chances = (0..sample.counted().len()).map(|group| {
            let (value, mut slopes) = histories.seen_by_first(coefficients, group, 0.0);
            slopes.resize(coefficients.len() + others, 0.0);
            Chance { value, slopes }
        });
        Some(chances.collect())
    }
}
