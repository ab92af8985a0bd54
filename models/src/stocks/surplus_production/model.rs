//! One stock, or several regions that are fitted together.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::RangeInclusive;

use littoral_messages::{Message, Result, ensure, say};

use super::Population;
use super::equations::{History, INDICES};
use crate::stocks::surveys::shared_errors;
use crate::{Context, Model, Real};

/// Each population's dynamics and yearly abundances, in one draw.
#[derive(Clone, Debug)]
pub struct State<R> {
    pub(super) populations: Vec<History<R>>,
}

/// The model.
#[derive(Clone, Debug)]
pub struct SurplusProduction {
    populations: Vec<Population>,
}

impl SurplusProduction {
    /// One stock, or several regions with the same last year and different names.
    pub fn new(populations: Vec<Population>) -> Result<Self> {
        let names: BTreeSet<_> = populations.iter().map(Population::name).collect();
        let ends: BTreeSet<_> = populations.iter().map(|own| *own.years().end()).collect();
        ensure!(names.len() == populations.len() && ends.len() == 1, surplus_bad_populations)?;
        Ok(Self { populations })
    }

    /// Its populations.
    pub fn populations(&self) -> &[Population] {
        &self.populations
    }

    pub(super) fn is_plain(&self) -> bool {
        self.populations.iter().all(Population::is_plain)
    }

    /// Names each population's reference points, and its yearly ratios to them.
    pub(super) fn status<R: Real>(
        &self,
        state: &State<R>,
        mut report: impl FnMut(&dyn Display, R),
    ) {
        for (population, history) in self.populations.iter().zip(&state.populations) {
            population.status(history, &mut report);
        }
    }

    /// The years that all of its populations have.
    pub fn years(&self) -> RangeInclusive<i16> {
        let starts = self.populations.iter().map(|population| *population.years().start());
        let first = starts.fold(i16::MIN, i16::max);
        first..=*self.populations[0].years().end()
    }
}

impl Model for SurplusProduction {
    type State<R> = State<R>;

    fn run<R: Real>(&self, context: &mut Context<R>) -> State<R> {
        let surveys = self.populations.iter().flat_map(|population| population.data.observations());
        let shared_errors = shared_errors(surveys, context);
        let runs: Vec<_> =
            self.populations.iter().map(|own| own.run(context, &shared_errors)).collect();
        for year in self.years().filter(|_| runs.len() > 1) {
            let back = (self.years().end() - year) as usize;
            let total = R::sum(runs.iter().map(|run| run.path[run.path.len() - 1 - back]));
            context.report(format_args!("n[{year}]"), total);
        }
        let state = State { populations: runs };
        if !self.is_plain() {
            self.status(&state, |name, value| {
                context.report(name, value);
            });
        }
        state
    }

    fn tuned_to(&self, data: &[Vec<f64>]) -> Option<Self> {
        let mut tuned = self.clone();
        let own = tuned.populations.iter_mut().flat_map(|own| own.data.observations_mut());
        for (observation, simulated) in own.zip(data) {
            observation.estimate = *simulated.first()?;
        }
        Some(tuned)
    }

    fn source_name(&self, source: &str) -> Message {
        if source == INDICES { say!(surplus_indices) } else { say!(surplus_surveys) }
    }
}
