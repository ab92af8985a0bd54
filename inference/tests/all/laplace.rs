//! The Laplace approximation against a Kalman filter and finite differences.

use std::collections::BTreeMap;

use littoral_inference::{
    Context, Datum, Distribution, LaplaceFit, Marginal, Model, Prior, Real, Verdict,
};
use littoral_messages::Notes;

const SEEN: [f64; 12] = [3.0, 5.0, 4.0, 8.0, 9.0, 6.0, 7.0, 2.0, 1.0, 3.0, 0.0, 4.0];

/// A first-order autoregression, seen with normal error or as counts.
struct Series {
    counts: bool,
    twin_means: bool,
}

impl Model for Series {
    type State<R> = ();

    fn run<R: Real>(&self, context: &mut Context<R>) {
        let [mut mean, log_sd] = [("mean", 1.0), ("log_sd", -0.5)]
            .map(|(name, start)| context.parameter(name, &Prior::flat(start)));
        if self.twin_means {
            mean = mean + context.parameter("twin", &Prior::flat(0.0));
        }
        let mut state = R::from(0.0);
        for (year, seen) in (0..).zip(SEEN) {
            state = context.effect(year, state * 0.6, log_sd.exp());
            let distribution = if self.counts {
                Distribution::Poisson { mean: (mean + state).exp() }
            } else {
                Distribution::Normal { mean: mean + state, sd: 1.0.into() }
            };
            context.observe(Datum::new("series", year, &[seen]), distribution);
        }
        context.report("last", state);
    }
}

/// The exact negative log likelihood, and the last state's mean and variance.
fn kalman(mean: f64, log_sd: f64) -> [f64; 3] {
    SEEN.iter().fold([0.0; 3], |[nll, state, variance], seen| {
        let state = 0.6 * state;
        let variance = 0.36 * variance + (2.0 * log_sd).exp();
        let surprise = seen - mean - state;
        let total = variance + 1.0;
        [
            nll + 0.5 * (surprise * surprise / total + (std::f64::consts::TAU * total).ln()),
            state + variance / total * surprise,
            variance / total,
        ]
    })
}

fn fit(model: &Series) -> LaplaceFit {
    LaplaceFit::new(model, &BTreeMap::new(), &(), &mut Notes::default()).unwrap()
}

#[test]
fn it_is_exact_on_a_linear_gaussian_model() {
    let model = Series { counts: false, twin_means: false };
    let mut marginal = Marginal::new(&model).unwrap();
    for [mean, log_sd] in [[0.0, 0.0], [4.0, 1.0], [-2.0, -1.5]] {
        // Only rounding separates them.
        assert!((marginal.at(&[mean, log_sd]).unwrap().0 - kalman(mean, log_sd)[0]).abs() < 1e-10);
    }
    let fit = fit(&model);
    assert_eq!(fit.verdict(), Verdict::Converged);
    let at = |a: f64, b: f64| {
        kalman(fit.parameters[0].value + 1e-3 * a, fit.parameters[1].value + 1e-3 * b)
    };
    let bend = |a: f64, b: f64| (at(a, b)[0] + at(-a, -b)[0] - 2.0 * at(0.0, 0.0)[0]) / 1e-6;
    let aa = bend(1.0, 0.0);
    let bb = bend(0.0, 1.0);
    let ab = (bend(1.0, 1.0) - bend(1.0, -1.0)) / 4.0;
    let variance =
        |a: f64, b: f64| (a * a * bb - 2.0 * a * b * ab + b * b * aa) / (aa * bb - ab * ab);
    let slope = |a: f64, b: f64| (at(a, b)[1] - at(-a, -b)[1]) / 2e-3;
    // The reference curvature is from differences over 1e-3, good to about five digits.
    assert!((fit.parameters[0].se / variance(1.0, 0.0).sqrt() - 1.0).abs() < 1e-4);
    assert!(
        (fit.derived[0].se / (at(0.0, 0.0)[2] + variance(slope(1.0, 0.0), slope(0.0, 1.0))).sqrt()
            - 1.0)
            .abs()
            < 1e-4
    );
}

#[test]
fn its_gradient_matches_finite_differences_on_counts() {
    let mut marginal = Marginal::new(&Series { counts: true, twin_means: false }).unwrap();
    let gradient = marginal.at(&[0.7, -0.2]).unwrap().1;
    let mut slope = |a: f64, b: f64| {
        (marginal.at(&[0.7 + a, -0.2 + b]).unwrap().0
            - marginal.at(&[0.7 - a, -0.2 - b]).unwrap().0)
            / 2e-4
    };
    // The mode is found to 1e-8, which a difference over 2e-4 magnifies.
    assert!((slope(1e-4, 0.0) - gradient[0]).abs() < 1e-4);
    assert!((slope(0.0, 1e-4) - gradient[1]).abs() < 1e-4);
}

#[test]
fn parameters_that_cannot_be_told_apart_are_named() {
    let fit = fit(&Series { counts: true, twin_means: true });
    assert_eq!(fit.verdict(), Verdict::Failed);
    assert_eq!(fit.unidentified, ["mean", "twin"]);
}
