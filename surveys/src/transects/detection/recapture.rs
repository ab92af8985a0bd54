//! Two observers: what each one saw of the other's sightings.

use littoral_inference::Real;
use littoral_inference::smooth::{Formula, Minimum, Objective, Recorded, Slopes, minimise};

use super::quadrature::nodes;
use crate::transects::covariates::Design;
use crate::transects::keys::Observers;

/// Each is smooth enough for one rule, unless the logistic curve is all but a step.
const PANELS: usize = 4;

/// The log chance of a history, given that the group is known of. Its unknowns are the observers'
/// logits, and its data whether each saw it.
struct History(Observers);

impl Formula for History {
    fn value<R: Real>(&self, logits: &[R], seen: &[R]) -> R {
        let of = |observer: usize| logits[observer] * seen[observer] - logits[observer].softplus();
        match self.0 {
            Observers::Trial => of(0),
            Observers::Independent => of(0) + of(1) - Counted(self.0).value(logits, &[]).ln(),
        }
    }
}

/// The chance that a group is counted: by either observer, or in a trial by the first.
struct Counted(Observers);

impl Formula for Counted {
    fn value<R: Real>(&self, logits: &[R], _: &[R]) -> R {
        let first = logits[0].logistic();
        match self.0 {
            Observers::Trial => first,
            Observers::Independent => first + (-logits[0]).logistic() * logits[1].logistic(),
        }
    }
}

/// Every group that either observer saw. Its design has a row for each observer in turn.
pub(in crate::transects) struct Histories {
    pub setup: Observers,
    pub scaled: Vec<f64>,
    pub seen: Vec<[bool; 2]>,
    pub design: Design,
}

/// The logistic model, compiled.
#[derive(Clone)]
pub(super) struct Logistic {
    history: Recorded,
    counted: Recorded,
}

impl Logistic {
    pub fn new(setup: Observers) -> Self {
        Self {
            history: Recorded::new(&History(setup), 2, 2),
            counted: Recorded::new(&Counted(setup), 2, 0),
        }
    }
}

impl Histories {
    /// Whether a group tells of the chance of being seen.
    pub fn is_informative(&self, group: usize) -> bool {
        let [_, second] = self.seen[group];
        second || self.setup == Observers::Independent
    }

    /// The patterns of a group's two rows. Groups with the same have the same chances.
    pub fn patterns_of(&self, group: usize) -> [usize; 2] {
        [0, 1].map(|observer| self.design.pattern_of[2 * group + observer])
    }

    /// How the observers' logits at a distance depend on the coefficients.
    fn links(&self, group: usize, x: f64) -> Vec<(usize, usize, f64)> {
        let mut links = Vec::with_capacity(2 * self.design.regressors.len());
        for (observer, pattern) in self.patterns_of(group).into_iter().enumerate() {
            let values = self.design.regressors.iter().zip(&self.design.patterns[pattern]);
            let weights =
                values.map(|(own, value)| if own.by_distance { value * x } else { *value });
            links.extend(weights.enumerate().map(|(index, weight)| (observer, index, weight)));
        }
        links
    }

    /// The first observer's chance of seeing a group at a distance, with its slopes.
    pub(super) fn seen_by_first(
        &self,
        coefficients: &[f64],
        group: usize,
        x: f64,
    ) -> (f64, Vec<f64>) {
        let links = self.links(group, x);
        let [logit, _] = logits(&links, coefficients);
        let chance = logit.logistic();
        let slopes =
            links[..coefficients.len()].iter().map(|(.., weight)| weight * chance * (1.0 - chance));
        (chance, slopes.collect())
    }

    /// The weighted sum, over some distances, of a group's chance of being counted, with its slopes.
    pub(super) fn counted(
        &self,
        model: &mut Logistic,
        coefficients: &[f64],
        group: usize,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> (f64, Vec<f64>) {
        let mut sum = 0.0;
        let mut gradient = vec![0.0; coefficients.len()];
        for (x, weight) in points {
            let links = self.links(group, x);
            let chance = model.counted.at(&logits(&links, coefficients), &[]);
            sum += weight * chance.value;
            for (observer, index, link) in links {
                gradient[index] += weight * link * chance.gradient[observer];
            }
        }
        (sum, gradient)
    }

    pub(super) fn fit(
        &self,
        model: &mut Logistic,
        weights: &[f64],
        start: &[f64],
    ) -> Option<Minimum> {
        minimise(&mut Likelihood { data: self, model, weights }, start).filter(|own| own.converged)
    }
}

/// The points and weights that integrate over a span.
pub(super) fn across([from, to]: [f64; 2]) -> impl Iterator<Item = (f64, f64)> {
    let cut = move |part: usize| from + (to - from) * part as f64 / PANELS as f64;
    (0..PANELS).flat_map(move |part| nodes([cut(part), cut(part + 1)]))
}

fn logits(links: &[(usize, usize, f64)], coefficients: &[f64]) -> [f64; 2] {
    let mut logits = [0.0; 2];
    links
        .iter()
        .for_each(|&(observer, index, weight)| logits[observer] += weight * coefficients[index]);
    logits
}

struct Likelihood<'a> {
    data: &'a Histories,
    model: &'a mut Logistic,
    weights: &'a [f64],
}

impl Objective for Likelihood<'_> {
    fn at(&mut self, coefficients: &[f64]) -> Slopes {
        let mut total = Slopes::zero(coefficients.len());
        for (group, &weight) in self.weights.iter().enumerate() {
            if weight > 0.0 && self.data.is_informative(group) {
                let links = self.data.links(group, self.data.scaled[group]);
                let seen = self.data.seen[group].map(f64::from);
                total.add_linked(
                    self.model.history.at(&logits(&links, coefficients), &seen),
                    &links,
                    -weight,
                );
            }
        }
        total
    }
}
