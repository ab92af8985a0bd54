//! A stock, or one region of it: its data and priors, checked against each other.

use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::ops::RangeInclusive;

use littoral_messages::{Notes, Result};
use littoral_surveys::method::Measure;

use super::beliefs::{Beliefs, Given, Size, Start};
use super::data::{CatchTiming, Data};
use super::scale;
use crate::{AbundanceSurvey, Prior, Priors};

/// The floor under abundance rounds off over this share of the smallest likely stock.
const FLOOR_SHARE: f64 = 0.002;
/// With this many years observed, the data say much about each year's process error.
const MANY_YEARS: usize = 8;

/// The variables that the sampler moves. Each gives the same posterior.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    /// The parameters and process errors as they stand.
    Direct,
    /// Each process error, about what the observations of that year and later ones make of it.
    Guided,
    /// The stock of this year in place of its capacity, so that no step lets the catches empty it.
    Anchored(i16),
}

/// The data and priors of a stock, or of one region of it.
#[derive(Clone, Debug)]
pub struct Population {
    name: String,
    pub(super) data: Data,
    pub(super) beliefs: Beliefs,
    pub(super) route: Route,
    pub(super) floor_width: f64,
}

impl Population {
    /// `catches` has the landed catch of each year after the first, or is empty if there is none.
    /// The name, which may be empty, tells regions' parameters apart.
    pub fn new(
        name: &str,
        years: RangeInclusive<i16>,
        surveys: Vec<AbundanceSurvey>,
        catches: Vec<f64>,
        priors: &Priors,
        notes: &mut Notes,
    ) -> Result<Self> {
        let timing = CatchTiming::BeforeSurvey;
        let measure = Some(Measure::Animals);
        let data = Data { years, surveys, indices: Vec::new(), catches, timing, measure };
        Self::of(name, data, &Given { priors: priors.clone(), ..Given::default() }, notes)
    }

    pub(super) fn of(name: &str, data: Data, given: &Given, notes: &mut Notes) -> Result<Self> {
        let data = data.checked(notes)?;
        let beliefs = Beliefs::new(given, &data, notes)?;
        scale::check(&data, &beliefs, notes)?;
        let (Size::Capacity(size) | Size::AbundanceIn(_, size)) = beliefs.size;
        let likely = match beliefs.start {
            Start::Abundance(prior) => prior.quantile(0.5),
            Start::Depletion(_) => {
                let catch = Some(data.largest_catch()).filter(|catch| *catch > 0.0);
                catch.unwrap_or(f64::INFINITY).min(size.quantile(0.5))
            }
        };
        let smallest = data.surveys.iter().map(|survey| survey.estimate).fold(likely, f64::min);
        let floor_width = FLOOR_SHARE * smallest;
        let mut population =
            Self { name: name.to_owned(), data, beliefs, route: Route::Direct, floor_width };
        population.route = population.best_route();
        Ok(population)
    }

    fn best_route(&self) -> Route {
        let observed: BTreeSet<_> = self.data.observations().map(|own| own.year).collect();
        let is_rich = observed.len() >= MANY_YEARS && self.beliefs.has_process_error();
        match (self.beliefs.size, self.beliefs.start, observed.last()) {
            (Size::AbundanceIn(year, _), ..) => Route::Anchored(year),
            _ if is_rich => Route::Guided,
            (Size::Capacity(k), Start::Depletion(_), Some(&last)) if k.fixed_value().is_none() => {
                match self.beliefs.has_process_error() {
                    true if self.may_overshoot(0.975) => Route::Guided,
                    // With no guide to turn to, the anchor is kept unless most of the prior overshoots.
                    false if self.may_overshoot(0.5) => Route::Direct,
                    _ => Route::Anchored(last),
                }
            }
            _ => Route::Direct,
        }
    }

    /// Whether this prior allows a first stock so large that it collapses, and later data rule that out.
    pub(super) fn may_start_near_collapse(&self, prior: &Prior) -> bool {
        let (lowest_r_max, _) = self.beliefs.r_max.bounds();
        let grows = lowest_r_max >= 0.0 && self.can_grow();
        let is_seen_later = self.data.observations().any(|own| own.year > *self.years().start());
        prior.bounds() == (0.0, f64::INFINITY) && grows && is_seen_later
    }

    /// Whether, at this quantile of its priors, the stock swings past its capacity. A later size
    /// may then come from more than one capacity, and cannot stand in for it.
    fn may_overshoot(&self, quantile: f64) -> bool {
        self.beliefs.r_max.quantile(quantile) * self.beliefs.theta.quantile(quantile) >= 1.0
    }

    /// The observations that tell of the stock's size. Beside surveys, an index of unknown `q` does
    /// so only if it comes within `gap` years of another that does.
    pub(super) fn sizing_observations(&self, gap: u16) -> Vec<&AbundanceSurvey> {
        if self.data.surveys.is_empty() {
            return self.data.observations().filter(|_| self.has_scale()).collect();
        }
        let mut linked: Vec<_> = self.data.surveys.iter().collect();
        let mut others: Vec<_> = self.data.indices.iter().zip(&self.beliefs.indices).collect();
        loop {
            let is_near = |value: &AbundanceSurvey| {
                linked.iter().any(|own| own.year.abs_diff(value.year) <= gap)
            };
            let next = others.iter().position(|(index, priors)| {
                priors.is_q_known || index.values.len() > 1 && index.values.iter().any(is_near)
            });
            let Some(next) = next else { return linked };
            let (index, _) = others.swap_remove(next);
            linked.extend(&index.values);
        }
    }

    /// Whether only a narrow ridge of first stocks leads through the catches to the surveys.
    pub(super) fn starts_before_bottleneck(&self) -> bool {
        matches!(self.beliefs.start, Start::Abundance(_)) && self.data.was_depleted_unseen()
    }

    /// Whether it is the model of CSAS Research Document 2022/019: absolute surveys alone, each
    /// after its year's catch, and a prior on the first year's stock.
    pub(super) fn is_plain(&self) -> bool {
        self.data.indices.is_empty()
            && self.data.timing == CatchTiming::BeforeSurvey
            && matches!(self.beliefs.start, Start::Abundance(_))
    }

    fn has_scale(&self) -> bool {
        scale::has_scale(&self.data, &self.beliefs)
    }

    /// A stock that cannot has no sustainable yield.
    pub(super) fn can_grow(&self) -> bool {
        let (_, highest) = self.beliefs.r_max.bounds();
        highest > 0.0
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What a table calls it.
    pub(super) fn region(&self) -> &str {
        if self.name.is_empty() { "total" } else { &self.name }
    }

    /// Its years.
    pub fn years(&self) -> RangeInclusive<i16> {
        self.data.years.clone()
    }

    /// Its surveys.
    pub fn surveys(&self) -> &[AbundanceSurvey] {
        &self.data.surveys
    }

    /// What a fit calls one of its parameters or, with a year, a point of one of its series.
    pub fn label<'a>(&'a self, symbol: &'a str, year: Option<i16>) -> impl Display {
        fmt::from_fn(move |f| match (self.name.as_str(), year) {
            ("", None) => f.write_str(symbol),
            ("", Some(year)) => write!(f, "{symbol}[{year}]"),
            (name, None) => write!(f, "{symbol}[{name}]"),
            (name, Some(year)) => write!(f, "{symbol}[{name},{year}]"),
        })
    }
}
