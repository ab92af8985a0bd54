//! The inference layer on posteriors that are known exactly.

use littoral_inference::{
    Context, Datum, Distribution, Fit, Metric, Model, Prior, Real, Settings, Verdict,
    gradient_error, sample,
};
use littoral_messages::Notes;

pub fn fit(model: &impl Model, settings: Settings) -> Fit {
    // Central differences over 1e-5 keep some eight digits.
    assert!(gradient_error(model, 1).unwrap() < 1e-6);
    Fit::new(model, sample(model, &settings, &()).unwrap(), &mut Notes::default()).unwrap()
}

/// Chance passes four Monte Carlo standard errors once in 16,000 times.
#[track_caller]
pub fn assert_mean(fit: &Fit, name: &str, expected: f64) {
    let summary = fit.quantity(name).unwrap().summary;
    assert!(
        (summary.mean - expected).abs() < 4.0 * summary.mcse_mean,
        "{name}: {summary:?}, not {expected}"
    );
}

pub fn prior(text: &str) -> Prior {
    text.parse().unwrap()
}

struct Correlated;

impl Model for Correlated {
    type State<R> = ();

    fn run<R: Real>(&self, context: &mut Context<R>) {
        let x = context.effect("x", 0.0.into(), 1.0.into());
        let y = context.effect("y", x * 95.0, (100.0 * (1.0 - 0.95f64.powi(2)).sqrt()).into());
        context.report("xx", x * x);
        context.report("xy", x * y);
        context.report("yy", y * y);
    }
}

#[test]
fn a_correlated_normal_under_each_metric() {
    for metric in [Metric::Diagonal, Metric::Dense, Metric::Curved] {
        let mut settings = Settings::default();
        settings.metric = metric;
        let fit = fit(&Correlated, settings);
        for (name, expected) in [("x", 0.0), ("y", 0.0), ("xx", 1.0), ("xy", 95.0), ("yy", 1e4)] {
            assert_mean(&fit, name, expected);
        }
    }
}

/// A gamma prior on the precision of normal errors.
struct Conjugate(Prior);

impl Model for Conjugate {
    type State<R> = ();

    fn run<R: Real>(&self, context: &mut Context<R>) {
        let precision = context.parameter("precision", &self.0);
        context.report("square", precision * precision);
        for x in [1.0, -2.0, 0.5, 1.5] {
            let sd = R::from(1.0) / precision.sqrt();
            context.observe(
                Datum::new("errors", 2000, &[x]),
                Distribution::Normal { mean: 0.0.into(), sd },
            );
        }
    }
}

#[test]
fn a_conjugate_pair() {
    let fit = fit(&Conjugate(prior("gamma(2, 3)")), Settings::default());
    let shape = 2.0 + 4.0 / 2.0;
    let rate = 3.0 + 7.5 / 2.0;
    assert_mean(&fit, "precision", shape / rate);
    assert_mean(&fit, "square", shape * (shape + 1.0) / rate / rate);
}

/// Rubin's (1981) coaching effects, each with its standard error.
const SCHOOLS: [(f64, f64); 8] = [
    (28.0, 15.0),
    (8.0, 10.0),
    (-3.0, 16.0),
    (7.0, 11.0),
    (-1.0, 9.0),
    (1.0, 11.0),
    (18.0, 10.0),
    (12.0, 18.0),
];

struct Schools([Prior; 2]);

impl Model for Schools {
    type State<R> = ();

    fn run<R: Real>(&self, context: &mut Context<R>) {
        let mu = context.parameter("mu", &self.0[0]);
        let tau = context.parameter("tau", &self.0[1]);
        for (school, (effect, se)) in SCHOOLS.into_iter().enumerate() {
            let mean = mu + tau * context.effect(school, 0.0.into(), 1.0.into());
            context.observe(
                Datum::new("effects", 1981, &[effect]),
                Distribution::Normal { mean, sd: se.into() },
            );
        }
    }
}

#[test]
fn eight_schools_match_quadrature() {
    let mut sums = [0.0; 3];
    for (mu, tau) in (-300..400)
        .flat_map(|i| (0..1000).map(move |j| (f64::from(i) * 0.1, (f64::from(j) + 0.5) * 0.1)))
    {
        let normal = |x: f64, variance: f64| (-x * x / variance / 2.0).exp() / variance.sqrt();
        let likelihood: f64 =
            SCHOOLS.iter().map(|(y, se)| normal(y - mu, se * se + tau * tau)).product();
        let weight = likelihood * normal(mu, 25.0) / (25.0 + tau * tau);
        sums = [sums[0] + weight, sums[1] + weight * mu, sums[2] + weight * tau];
    }
    let fit = fit(&Schools([prior("normal(0, 5)"), prior("half-cauchy(5)")]), Settings::default());
    assert_mean(&fit, "mu", sums[1] / sums[0]);
    assert_mean(&fit, "tau", sums[2] / sums[0]);
}

struct NoData(Prior);

impl Model for NoData {
    type State<R> = ();

    fn run<R: Real>(&self, context: &mut Context<R>) {
        let x = context.parameter("x", &self.0);
        context.report("x_squared", x * x);
    }
}

/// A wrong or missing Jacobian would move these.
#[test]
fn with_no_data_each_prior_is_recovered() {
    let root = (2.0 / std::f64::consts::PI).sqrt();
    let means = [
        ("uniform(2, 10)", 6.0),
        ("beta(3.5, 10)", 3.5 / 13.5),
        ("gamma(1.5, 1e-5)", 1.5e5),
        ("exponential(4)", 0.25),
        ("lognormal(1, 0.5)", 1.125f64.exp()),
        ("half-normal(2)", 2.0 * root),
        ("normal(3, 2)[, 3]", 3.0 - 2.0 * root),
        ("cauchy(0, 1)[0, 1]", 2.0 * 2f64.ln() / std::f64::consts::PI),
    ];
    for (text, mean) in means {
        assert_mean(&fit(&NoData(prior(text)), Settings::default()), "x", mean);
    }
}

#[test]
fn a_normal_takes_a_standard_deviation() {
    let fit = fit(&NoData(prior("normal(0, 0.1)")), Settings::default());
    let summary = fit.quantities[0].summary;
    // A tenth of the limit: some three Monte Carlo errors of a 2.5% point.
    assert!((summary.low + 0.196).abs() < 0.02, "{summary:?}");
    assert!((summary.high - 0.196).abs() < 0.02, "{summary:?}");
}

#[test]
fn chains_stuck_apart_fail() {
    let model = NoData(prior("uniform(0, 6000)"));
    let mut settings = Settings::default();
    settings.chains = 2;
    let moving = sample(&model, &settings, &()).unwrap();
    for wobble in [0.0, 1e-3] {
        let mut stuck = moving.clone();
        for (chain, level) in stuck.chains.iter_mut().zip([1000.0, 5000.0]) {
            chain.draws.iter_mut().for_each(|draw| draw[0] = level + wobble * draw[0]);
        }
        assert_eq!(
            Fit::new(&model, stuck, &mut Notes::default()).unwrap().convergence.verdict,
            Verdict::Failed
        );
    }
}
