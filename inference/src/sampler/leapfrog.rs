//! A stride along a trajectory, made in shorter steps where the density is sharper than usual.
//!
//! The rule is that of Bou-Rabee, Carpenter, Kleppe and Liu (2025): the steps are halved until they
//! keep the energy, and the stride counts only if the way back would have been halved as often.

use super::lockstep::Lane;
use super::vectors::{add_scaled, dot};

/// The most that the energy may range over in a stride, before its steps are halved.
const ENERGY_TOLERANCE: f64 = 3.0;

#[derive(Clone)]
pub(super) struct Point {
    pub position: Vec<f64>,
    pub momentum: Vec<f64>,
    pub gradient: Vec<f64>,
    pub log_density: f64,
    /// Not a number where the density or its gradient is not.
    pub energy: f64,
}

impl Point {
    pub fn at(position: Vec<f64>) -> Self {
        let zeros = vec![0.0; position.len()];
        Self { position, momentum: zeros.clone(), gradient: zeros, log_density: 0.0, energy: 0.0 }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.position.copy_from_slice(&other.position);
        self.momentum.copy_from_slice(&other.momentum);
        self.gradient.copy_from_slice(&other.gradient);
        self.log_density = other.log_density;
        self.energy = other.energy;
    }

    pub fn measure_energy(&mut self) {
        let energy = 0.5 * dot(&self.momentum, &self.momentum) - self.log_density;
        self.energy = if energy.is_finite() { energy } else { f64::NAN };
    }
}

/// Some steps, which are halved together or not at all.
#[derive(Clone, Copy)]
pub(super) struct Stride {
    /// Negative for a stride back in time.
    pub step_size: f64,
    pub steps: u32,
}

impl Stride {
    pub fn length(self) -> f64 {
        self.step_size.abs() * f64::from(self.steps)
    }

    fn halved(self, times: u8) -> Self {
        Self { step_size: self.step_size / f64::from(1 << times), steps: self.steps << times }
    }

    fn backwards(self) -> Self {
        Self { step_size: -self.step_size, ..self }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Outcome {
    /// In this many steps.
    Taken(u32),
    /// The way back would be another, so the trajectory must end before it.
    OneWay,
    Diverged,
}

/// Follows one trajectory, and keeps count.
pub(super) struct Leapfrog<'a> {
    lane: Lane<'a>,
    /// With none, every step is taken as it falls.
    most_halvings: u8,
    pub gradients: u64,
    /// The energy that whole steps are judged against. What a halved stride costs is not their fault.
    reference: f64,
    whole_steps: f64,
    accepted: f64,
}

impl<'a> Leapfrog<'a> {
    pub fn new(lane: Lane<'a>, most_halvings: u8, energy: f64) -> Self {
        Self {
            lane,
            most_halvings,
            gradients: 0,
            reference: energy,
            whole_steps: 0.0,
            accepted: 0.0,
        }
    }

    /// The mean chance that the whole steps so far would have been accepted.
    pub fn acceptance(&self) -> f64 {
        self.accepted / self.whole_steps
    }

    /// Moves `point` by a stride, unless its energy strays first. It says whether it got there.
    async fn advance(&mut self, point: &mut Point, stride: Stride, is_whole: bool) -> bool {
        let tolerance = if self.most_halvings > 0 { ENERGY_TOLERANCE } else { f64::INFINITY };
        let mut lowest = point.energy;
        let mut highest = point.energy;
        for _ in 0..stride.steps {
            add_scaled(&mut point.momentum, stride.step_size / 2.0, &point.gradient);
            add_scaled(&mut point.position, stride.step_size, &point.momentum);
            point.log_density = self.lane.ask(&point.position, &mut point.gradient).await;
            add_scaled(&mut point.momentum, stride.step_size / 2.0, &point.gradient);
            point.measure_energy();
            self.gradients += 1;
            self.whole_steps += f64::from(is_whole);
            if point.energy.is_nan() {
                return false;
            }
            if is_whole {
                self.accepted += (self.reference - point.energy).min(0.0).exp();
            }
            lowest = lowest.min(point.energy);
            highest = highest.max(point.energy);
            if highest - lowest > tolerance {
                return false;
            }
        }
        true
    }

    /// Moves `point` as far as a stride goes, in its own steps or in shorter ones.
    pub async fn take(&mut self, stride: Stride, point: &mut Point, spare: &mut Point) -> Outcome {
        spare.copy_from(point);
        let mut halvings = 0;
        while !self.advance(point, stride.halved(halvings), halvings == 0).await {
            if halvings == self.most_halvings {
                return Outcome::Diverged;
            }
            halvings += 1;
            point.copy_from(spare);
        }
        if halvings > 0 {
            self.reference += point.energy - spare.energy;
        }
        for fewer in 0..halvings {
            spare.copy_from(point);
            if self.advance(spare, stride.halved(fewer).backwards(), false).await {
                return Outcome::OneWay;
            }
        }
        Outcome::Taken(stride.steps << halvings)
    }
}
