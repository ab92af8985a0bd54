//! What a model says, and the ways in which that can be heard.

mod moved;

use std::collections::BTreeMap;
use std::fmt::Display;

use littoral_messages::{Error, Message};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

pub use self::moved::{Ceiled, Unsettled};
use super::distribution::normal_log_density;
use super::{Distribution, Prior, Real, Settings, random_stream};

/// Equations written once, over any [`Real`].
///
/// ```
/// use littoral_messages::Notes;
/// use littoral_inference::{Context, Datum, Distribution, Fit, Model, Prior, Real, sample};
///
/// struct Weighing(Prior);
///
/// impl Model for Weighing {
///     type State<R> = ();
///
///     fn run<R: Real>(&self, context: &mut Context<R>) {
///         let mean = context.parameter("kg", &self.0);
///         let datum = Datum::new("scales", 2024, &[12.0]);
///         context.observe(datum, Distribution::Normal { mean, sd: 1.0.into() });
///     }
/// }
///
/// let model = Weighing("normal(10, 1)".parse()?);
/// let fit = Fit::new(&model, sample(&model, &model.settings(), &())?, &mut Notes::default())?;
/// assert!((fit.quantities[0].summary.mean - 11.0).abs() < 0.1);
/// # Ok::<(), littoral_messages::Error>(())
/// ```
pub trait Model: Sync {
    /// What a run leaves behind, such as the last year, which a projection starts from.
    type State<R>;

    /// Asks for each unknown, works out the equations, and states each observation. Every run
    /// must do so in the same order.
    fn run<R: Real>(&self, context: &mut Context<R>) -> Self::State<R>;

    /// The sampler's settings, unless the user says otherwise.
    fn settings(&self) -> Settings {
        Settings::default()
    }

    /// Values, by name, near which chains should start. Other parameters start from their priors.
    fn start(&self) -> BTreeMap<String, f64> {
        BTreeMap::new()
    }

    /// The same model, tuned to simulated `data` in place of its own observations, where those
    /// shape the sampler's variables. Its posterior must be the same.
    fn tuned_to(&self, _data: &[Vec<f64>]) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }

    /// What a message calls the observations of a [source](Datum::source).
    fn source_name(&self, source: &str) -> Message {
        source.into()
    }
}

/// One observation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Datum<'a> {
    /// The kind of data, such as `weights`.
    pub source: &'a str,
    /// What tells it from others of its source and year, such as a place or a class.
    pub group: &'a str,
    /// The year.
    pub year: i16,
    /// The number observed, or the counts of a composition.
    pub values: &'a [f64],
    /// Whether it counts in leave-one-out comparisons.
    pub compared: bool,
}

impl<'a> Datum<'a> {
    /// An observation with no group, that counts in comparisons.
    #[inline]
    pub fn new(source: &'a str, year: i16, values: &'a [f64]) -> Self {
        Self { source, group: "", year, values, compared: true }
    }

    /// The same, in a group.
    #[inline]
    pub fn in_group(self, group: &'a str) -> Self {
        Self { group, ..self }
    }

    /// The same, left out of comparisons.
    #[inline]
    pub fn not_compared(self) -> Self {
        Self { compared: false, ..self }
    }
}

/// A [`Datum`] that has been kept.
#[derive(Clone, Debug)]
pub(super) struct Observed {
    pub source: String,
    pub group: String,
    pub year: i16,
    pub values: Vec<f64>,
    pub compared: bool,
}

/// What stays the same from run to run.
#[derive(Clone, Default)]
pub(super) struct Layout {
    /// A parameter has a prior, and a yearly effect has none.
    pub unknowns: Vec<(String, Option<Prior>)>,
    pub solved: Vec<String>,
    pub reported: Vec<String>,
    pub observed: Vec<Observed>,
}

impl Layout {
    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.unknowns.iter().map(|(name, _)| name)
    }

    /// How many numbers a fit keeps for each draw.
    pub fn quantities(&self) -> usize {
        self.unknowns.len() + self.reported.len() + self.observed.len()
    }

    pub fn data(&self) -> Vec<Vec<f64>> {
        self.observed.iter().map(|observed| observed.values.clone()).collect()
    }

    /// Each observation's source, group and year, beside its values in `data`.
    pub fn labelled(&self, data: Vec<Vec<f64>>) -> Vec<(String, String, i16, Vec<f64>)> {
        let pairs = self.observed.iter().cloned().zip(data);
        pairs.map(|(datum, values)| (datum.source, datum.group, datum.year, values)).collect()
    }
}

/// Where a run's unknowns come from.
pub(super) enum Origin<'a, R> {
    /// Unbounded inputs, for the sampler.
    Free(&'a mut dyn FnMut() -> R),
    /// A draw that was made before.
    Values(std::slice::Iter<'a, f64>),
    /// Their distributions, except for those given. Given values are shaken by `jitter` on the
    /// unbounded scale, and yearly effects have `spread` times their proper standard deviation.
    Drawn { random: &'a mut ChaCha8Rng, given: &'a BTreeMap<String, f64>, jitter: f64, spread: f64 },
}

/// What one run gave.
pub(super) struct Trace<R> {
    pub unknowns: Vec<R>,
    /// The same on the sampler's scale.
    pub position: Vec<f64>,
    /// The unknowns' log densities, when they are [`Origin::Free`].
    pub log_priors: Vec<R>,
    /// Saved fits are known by a density in the variables of their first format. This is what that
    /// has more than the sampler's has now.
    pub to_saved_density: f64,
    pub reported: Vec<R>,
    pub expected: Vec<Distribution<R>>,
    pub relays: Vec<R>,
    /// Why these values make no sense, if they do not.
    pub implausible: Option<Error>,
    pub layout: Option<Layout>,
}

impl Trace<f64> {
    /// A simulated value of every observation.
    pub fn simulate(&self, random: &mut ChaCha8Rng) -> Vec<Vec<f64>> {
        self.expected.iter().map(|distribution| distribution.draw(random)).collect()
    }
}

/// What a [`Model`] speaks to.
pub struct Context<'a, R> {
    origin: Origin<'a, R>,
    trace: Trace<R>,
}

/// Runs a model once. Names are kept only `with_layout`, since they cost more than the equations.
pub(super) fn run<M: Model, R: Real>(
    model: &M,
    origin: Origin<R>,
    with_layout: bool,
) -> (Trace<R>, M::State<R>) {
    let trace = Trace {
        unknowns: Vec::new(),
        position: Vec::new(),
        log_priors: Vec::new(),
        to_saved_density: 0.0,
        reported: Vec::new(),
        expected: Vec::new(),
        relays: Vec::new(),
        implausible: None,
        layout: with_layout.then(Layout::default),
    };
    let mut context = Context { origin, trace };
    let state = model.run(&mut context);
    (context.trace, state)
}

/// Runs a model on plain numbers, from a position on the sampler's scale.
pub(super) fn run_at(model: &impl Model, position: &[f64]) -> Trace<f64> {
    let mut values = position.iter().copied();
    run(model, Origin::Free(&mut || values.next().unwrap_or(f64::NAN)), false).0
}

/// Runs a model at a draw that was made before.
pub(super) fn rerun<M: Model>(model: &M, draw: &[f64]) -> (Trace<f64>, M::State<f64>) {
    run(model, Origin::Values(draw.iter()), false)
}

/// Runs a model at values given by name, drawing the others from their distributions.
pub(super) fn run_drawn(
    model: &impl Model,
    given: &BTreeMap<String, f64>,
    random: &mut ChaCha8Rng,
) -> Trace<f64> {
    run(model, Origin::Drawn { random, given, jitter: 0.0, spread: 1.0 }, false).0
}

/// Runs a model at values given by name. Any other effect is at its mean, and any other parameter
/// is drawn from the stream of this name.
pub(super) fn run_given<M: Model>(
    model: &M,
    given: &BTreeMap<String, f64>,
    stream: &str,
) -> (Trace<f64>, M::State<f64>) {
    let random = &mut random_stream(0, stream, 0);
    run(model, Origin::Drawn { random, given, jitter: 0.0, spread: 0.0 }, false)
}

pub(super) fn layout_of(model: &impl Model) -> Layout {
    run(model, Origin::Free(&mut || 0.0), true).0.layout.unwrap_or_default()
}

/// The names of a model's unknowns, and of what it reports.
pub fn names_of(model: &impl Model) -> (Vec<String>, Vec<String>) {
    let layout = layout_of(model);
    (layout.names().cloned().collect(), layout.reported)
}

/// Each of a model's observations: its source, group, year and values.
pub fn observations(model: &impl Model) -> Vec<(String, String, i16, Vec<f64>)> {
    let layout = layout_of(model);
    layout.labelled(layout.data())
}

impl<R: Real> Context<'_, R> {
    /// A parameter, which is estimated unless its prior is a fixed value.
    pub fn parameter(&mut self, name: impl Display, prior: &Prior) -> R {
        self.stretched(name, prior, 0.0, 1.0.into())
    }

    /// The same, where the data fix its distance from `pivot` better than they fix the parameter,
    /// once that distance is divided by `stretch`. The posterior is unchanged, but its ridge is
    /// straighter for the sampler.
    pub fn parameter_about(
        &mut self,
        name: impl Display,
        prior: &Prior,
        pivot: f64,
        stretch: R,
    ) -> R {
        let offset = Some(prior.free(pivot)).filter(|free| free.is_finite()).unwrap_or(0.0);
        self.stretched(name, prior, offset, stretch)
    }

    fn stretched(&mut self, name: impl Display, prior: &Prior, offset: f64, stretch: R) -> R {
        let value = match (prior.fixed_value(), &mut self.origin) {
            (Some(value), _) => return self.report(name, value.into()),
            (None, Origin::Free(input)) => {
                let (value, log_density) = prior.bound(input() * stretch + offset);
                self.trace.log_priors.push(log_density + stretch.ln());
                value
            }
            (None, Origin::Values(values)) => values.next().copied().unwrap_or(f64::NAN).into(),
            (None, Origin::Drawn { random, given, jitter, .. }) => match given
                .get(&name.to_string())
            {
                Some(&value) if *jitter == 0.0 => value.into(),
                Some(&value) => {
                    let free = Some(prior.free(value))
                        .filter(|free| free.is_finite())
                        .unwrap_or_else(|| prior.free(prior.quantile(0.5)));
                    prior.bound(free + *jitter * random.sample::<f64, _>(StandardNormal)).0.into()
                }
                None => prior.draw(random).into(),
            },
        };
        self.trace.position.push((prior.free(value.known()) - offset) / stretch.known());
        self.unknown(name, Some(*prior), value)
    }

    /// A normal effect, such as one year's. Where the data say little about each, ask for a
    /// standard normal and scale it afterwards, which the sampler finds easier.
    pub fn effect(&mut self, name: impl Display, mean: R, sd: R) -> R {
        let value = self.take_effect(name, mean, sd);
        if matches!(self.origin, Origin::Free(_)) {
            self.trace.log_priors.push(normal_log_density(value, mean, sd));
        }
        value
    }

    /// An effect with no density of its own, such as the first state of a random walk.
    pub fn free_effect(&mut self, name: impl Display, start: f64) -> R {
        self.take_effect(name, start.into(), 0.0.into())
    }

    fn take_effect(&mut self, name: impl Display, mean: R, sd: R) -> R {
        let value = match &mut self.origin {
            Origin::Free(input) => input(),
            Origin::Values(values) => values.next().copied().unwrap_or(f64::NAN).into(),
            Origin::Drawn { random, given, jitter, spread } => match given.get(&name.to_string()) {
                Some(&value) => sd * (*jitter * random.sample::<f64, _>(StandardNormal)) + value,
                None => mean + sd * (*spread * random.sample::<f64, _>(StandardNormal)),
            },
        };
        self.trace.position.push(value.known());
        self.unknown(name, None, value)
    }

    fn unknown(&mut self, name: impl Display, prior: Option<Prior>, value: R) -> R {
        if let Some(layout) = &mut self.trace.layout {
            layout.unknowns.push((name.to_string(), prior));
        }
        self.trace.unknowns.push(value);
        value
    }

    /// States how an observation arose.
    pub fn observe(&mut self, datum: Datum, distribution: Distribution<R>) {
        if let Some(layout) = &mut self.trace.layout {
            let Datum { source, group, year, values, compared } = datum;
            let source = source.into();
            let group = group.into();
            layout.observed.push(Observed { source, group, year, values: values.into(), compared });
        }
        self.trace.expected.push(distribution);
    }

    /// Adds to the negative log density, as a prior on no one parameter would. Simulations ignore it.
    pub fn penalise(&mut self, penalty: R) {
        self.trace.log_priors.push(-penalty);
    }

    /// Keeps a derived quantity for each draw, and returns it.
    pub fn report(&mut self, name: impl Display, value: R) -> R {
        if let Some(layout) = &mut self.trace.layout {
            layout.reported.push(name.to_string());
        }
        self.trace.reported.push(value);
        value
    }

    /// Marks a log quantity through which all earlier years act on later ones, such as a running total.
    /// A Laplace fit then keeps its Hessian banded.
    pub fn relay(&mut self, value: R) {
        self.trace.relays.push(value);
    }

    /// Says that values which make this zero or less are no place to start a chain, or to
    /// simulate from. It does not change the density. If no values pass, `why` is the error.
    pub fn expect_positive(&mut self, value: R, why: impl FnOnce() -> Error) {
        if value.known() <= 0.0 && self.trace.implausible.is_none() {
            self.trace.implausible = Some(why());
        }
    }
}
