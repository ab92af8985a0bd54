//! Posteriors with necks, ridges and cliffs, whose tails are known exactly.

use littoral_inference::{
    Cause, Context, Fit, Metric, Model, Prior, Real, Settings, Verdict, sample,
};
use littoral_messages::Notes;
use statrs::distribution::{ContinuousCDF, Normal};

use crate::known_targets::{assert_mean, prior};

fn long_fit(model: &impl Model, metric: Metric) -> Fit {
    let mut settings = Settings::default();
    settings.draws = 20_000;
    settings.metric = metric;
    Fit::new(model, sample(model, &settings, &()).unwrap(), &mut Notes::default()).unwrap()
}

/// An interval that is too narrow shows as too few draws beyond the true 2.5% and 97.5% points.
#[track_caller]
fn assert_tails(fit: &Fit, name: &str, [low, high]: [f64; 2]) {
    let quantity = fit.quantity(name).unwrap();
    let error = (0.025 * 0.975 / quantity.summary.ess_tail).sqrt();
    let below = quantity.draws.iter().filter(|draw| **draw < low).count();
    let above = quantity.draws.iter().filter(|draw| **draw > high).count();
    assert!(error < 0.006, "{:?}", quantity.summary);
    for count in [below, above] {
        let share = count as f64 / quantity.draws.len() as f64;
        assert!((share - 0.025).abs() < 4.0 * error, "{name}: {share}");
    }
    assert_eq!(fit.convergence.divergent, 0);
}

/// Neal's (2003), in which a fixed step never enters the neck.
struct Funnel(Prior);

impl Model for Funnel {
    type State<R> = ();

    fn run<R: Real>(&self, context: &mut Context<R>) {
        let log_variance = context.parameter("log_variance", &self.0);
        for index in 0..5 {
            context.effect(index, 0.0.into(), (log_variance / 2.0).exp());
        }
    }
}

#[test]
fn the_neck_of_a_funnel_gets_its_share() {
    for metric in [Metric::Diagonal, Metric::Curved] {
        let fit = long_fit(&Funnel(prior("normal(0, 2)")), metric);
        assert_tails(&fit, "log_variance", [-3.92, 3.92]);
        assert_mean(&fit, "log_variance", 0.0);
    }
}

/// `y` is within a tenth of the square of a standard normal `x`.
struct Ridge([Prior; 2]);

impl Model for Ridge {
    type State<R> = ();

    fn run<R: Real>(&self, context: &mut Context<R>) {
        let x = context.parameter("x", &self.0[0]);
        let y = context.parameter("y", &self.0[1]);
        let across = context.report("across", (y - x * x) / 0.1);
        context.penalise(across * across * 0.5);
    }
}

fn ridge() -> Ridge {
    Ridge([prior("normal(0, 1)"), Prior::flat(1.0)])
}

#[test]
fn a_curved_ridge_is_followed_to_its_ends() {
    for metric in [Metric::Dense, Metric::Curved] {
        let fit = long_fit(&ridge(), metric);
        assert_tails(&fit, "x", [-1.96, 1.96]);
        assert_tails(&fit, "across", [-1.96, 1.96]);
        assert_mean(&fit, "y", 1.0);
    }
}

/// One seed's gain is anything from none to tenfold, so it takes the median of nine.
#[test]
fn bends_save_gradients_on_a_curved_ridge() {
    let [dense, curved] = [Metric::Dense, Metric::Curved].map(|metric| {
        let mut rates = [1, 2, 3, 4, 5, 6, 7, 8, 9].map(|seed| {
            let mut settings = Settings::default();
            settings.metric = metric;
            settings.seed = seed;
            let posterior = sample(&ridge(), &settings, &()).unwrap();
            let gradients: u64 = posterior.chains.iter().map(|chain| chain.gradients).sum();
            let fit = Fit::new(&ridge(), posterior, &mut Notes::default()).unwrap();
            fit.convergence.ess_bulk.0 / gradients as f64
        });
        rates.sort_by(f64::total_cmp);
        rates[4]
    });
    assert!(curved > 2.0 * dense, "{curved} and {dense} effective draws a gradient");
}

/// A standard normal that falls away within a hundredth of zero, or else ends there.
struct Cliff {
    prior: Prior,
    is_sheer: bool,
}

impl Model for Cliff {
    type State<R> = ();

    fn run<R: Real>(&self, context: &mut Context<R>) {
        let x = context.parameter("x", &self.prior);
        context.parameter("other", &self.prior);
        context.expect_positive(x, || "".parse::<Prior>().unwrap_err());
        context.penalise(if self.is_sheer { x.wall() } else { (x * -300.0).softplus() });
    }
}

#[test]
fn a_cliff_is_met_with_shorter_steps() {
    let fit = long_fit(&Cliff { prior: prior("normal(0, 1)"), is_sheer: false }, Metric::Curved);
    let points = [0.5125, 0.9875].map(|share| Normal::standard().inverse_cdf(share));
    assert_tails(&fit, "x", points);
    assert_eq!(fit.convergence.verdict, Verdict::Converged);
}

#[test]
fn an_edge_that_no_step_can_follow_is_named_and_ends_the_sampling() {
    let model = Cliff { prior: prior("normal(0, 1)"), is_sheer: true };
    let mut settings = Settings::default();
    settings.draws = 300;
    settings.max_draws = Some(100_000);
    let posterior = sample(&model, &settings, &()).unwrap();
    let convergence = Fit::new(&model, posterior, &mut Notes::default()).unwrap().convergence;
    assert_eq!(convergence.verdict, Verdict::Failed);
    assert_eq!(convergence.draws, 1200);
    let (cause, remedy) = convergence.cause.unwrap();
    assert_eq!(cause, Cause::Edge);
    assert!(remedy.to_string().contains("low `x`"), "{remedy}");
}
