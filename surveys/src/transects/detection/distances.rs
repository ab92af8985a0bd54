//! The likelihood of the distances, under one detection function.
//!
//! Its parameters are those of the [`Curve`], with one for each regressor in place of the log scale.

use littoral_inference::smooth::{Objective, Slopes};

use super::curve::Curve;
use crate::transects::covariates::Design;
use crate::transects::window::Window;

/// The hazard rate's shape is kept from 1, as in mrds, to 20, where it is all but a step.
pub(super) const STEEPEST: f64 = 20.0;
/// The places after 0 at which a function with terms must not have risen.
const CHECKS: usize = 10;

/// The sightings that a detection function is fitted to.
pub(in crate::transects) struct Distances {
    pub window: Window,
    pub scaled: Vec<f64>,
    /// The bin of each, if they are binned.
    pub bins: Vec<Option<usize>>,
    pub design: Design,
}

/// One curve on those sightings.
pub(super) struct Likelihood<'a> {
    pub data: &'a Distances,
    pub curve: &'a mut Curve,
    /// How often each sighting counts.
    pub weights: &'a [f64],
}

/// A curve's unknowns for one pattern of covariates, and how they depend on the parameters.
pub(super) struct Local {
    pub unknowns: Vec<f64>,
    links: Vec<(usize, usize, f64)>,
    parameters: usize,
}

impl Local {
    pub fn new(curve: &Curve, pattern: &[f64], parameters: &[f64]) -> Self {
        let shapes = usize::from(curve.shape.has_shape());
        let scales = if curve.shape.has_scale() { pattern.len() } else { 0 };
        let link = |index: usize| match index.checked_sub(shapes) {
            None => (0, index, 1.0),
            Some(regressor) if regressor < scales => (shapes, index, pattern[regressor]),
            Some(_) => (index - scales.saturating_sub(1), index, 1.0),
        };
        let links: Vec<_> = (0..parameters.len()).map(link).collect();
        let mut unknowns = vec![0.0; parameters.len() - scales.saturating_sub(1)];
        for &(unknown, parameter, weight) in &links {
            unknowns[unknown] += weight * parameters[parameter];
        }
        Self { unknowns, links, parameters: parameters.len() }
    }

    /// The slopes on the parameters, from those on the unknowns.
    pub fn gradient(&self, of: &Slopes) -> Vec<f64> {
        let mut gradient = vec![0.0; self.parameters];
        for &(unknown, parameter, weight) in &self.links {
            gradient[parameter] += weight * of.gradient[unknown];
        }
        gradient
    }
}

impl Distances {
    pub(super) fn locals(&self, curve: &Curve, parameters: &[f64]) -> Vec<Local> {
        self.design.patterns.iter().map(|pattern| Local::new(curve, pattern, parameters)).collect()
    }

    /// The summed outer products of the sightings' scores, whose inverse is the covariance.
    pub(super) fn information(&self, curve: &mut Curve, parameters: &[f64]) -> Vec<f64> {
        let size = parameters.len();
        let locals = self.locals(curve, parameters);
        let wholes: Vec<_> =
            locals.iter().map(|own| curve.integral(&own.unknowns, self.window.span())).collect();
        let mut information = vec![0.0; size * size];
        for (sighting, &pattern) in self.design.pattern_of.iter().enumerate() {
            let local = &locals[pattern];
            let mut own = Slopes::zero(local.unknowns.len());
            own.add_ln(&wholes[pattern], -1.0);
            match self.bins[sighting] {
                Some(bin) => {
                    own.add_ln(&curve.integral(&local.unknowns, self.window.span_of(bin)), 1.0)
                }
                None => own.add_ln(curve.at(&local.unknowns, self.scaled[sighting]), 1.0),
            }
            let score = local.gradient(&own);
            for (at, entry) in information.iter_mut().enumerate() {
                *entry += score[at / size] * score[at % size];
            }
        }
        information
    }
}

impl Objective for Likelihood<'_> {
    fn at(&mut self, parameters: &[f64]) -> Slopes {
        let Distances { window, scaled, bins, design } = self.data;
        let locals = self.data.locals(self.curve, parameters);
        let mut parts: Vec<_> = locals.iter().map(|own| Slopes::zero(own.unknowns.len())).collect();
        // Each pattern's sightings in each bin, and then in all.
        let width = window.bins() + 1;
        let mut counts = vec![0.0; locals.len() * width];
        for (sighting, &weight) in self.weights.iter().enumerate().filter(|(_, own)| **own > 0.0) {
            let pattern = design.pattern_of[sighting];
            counts[pattern * width + window.bins()] += weight;
            match bins[sighting] {
                Some(bin) => counts[pattern * width + bin] += weight,
                None => parts[pattern]
                    .add_ln(self.curve.at(&locals[pattern].unknowns, scaled[sighting]), weight),
            }
        }
        let mut total = Slopes::zero(parameters.len());
        for ((local, part), counts) in locals.iter().zip(&mut parts).zip(counts.chunks(width)) {
            for (bin, &count) in counts.iter().enumerate().filter(|(_, own)| **own > 0.0) {
                let (span, times) = match bin < window.bins() {
                    true => (window.span_of(bin), count),
                    false => (window.span(), -count),
                };
                part.add_ln(&self.curve.integral(&local.unknowns, span), times);
            }
            total.add_linked(part, &local.links, -1.0);
        }
        total
    }

    /// The shape's two bounds, if it has one, and then those of any terms.
    fn constraints(&mut self, parameters: &[f64]) -> Vec<Slopes> {
        let mut constraints = Vec::new();
        if self.curve.shape.has_shape() {
            for (bound, sign) in [(0.0, 1.0), (STEEPEST.ln(), -1.0)] {
                let mut own = Slopes::zero(parameters.len());
                own.value = sign * (parameters[0] - bound);
                own.gradient[0] = sign;
                constraints.push(own);
            }
        }
        // With terms there are no covariates, so the parameters are the curve's own unknowns.
        if !self.curve.shape.orders.is_empty() {
            let mut nearer = self.curve.at(parameters, 0.0).clone();
            for check in 1..=CHECKS {
                let further = self.curve.at(parameters, (check as f64 / CHECKS as f64).powf(1.5));
                nearer.add(further, -1.0);
                constraints.push(std::mem::replace(&mut nearer, further.clone()));
            }
            constraints.push(nearer);
        }
        constraints
    }
}
