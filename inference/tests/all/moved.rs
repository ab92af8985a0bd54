//! Moving an unknown through another variable leaves its distribution as it was.

use littoral_inference::{Context, Fit, Model, Prior, Real, Settings};

use crate::known_targets::{assert_mean, fit, prior};

/// With no data, each keeps its prior only if every Jacobian is right.
struct Priors {
    is_moved: bool,
    power: Prior,
    terms: [Prior; 4],
    ceiled: Prior,
}

impl Model for Priors {
    type State<R> = ();

    fn run<R: Real>(&self, context: &mut Context<R>) {
        let power = context.parameter("power", &self.power);
        if !self.is_moved {
            for (index, prior) in self.terms.iter().enumerate() {
                match index {
                    0 | 1 => context.parameter_about(index, prior, 2.0, R::from(1.0) / power),
                    _ => context.parameter(index, prior),
                };
            }
            context.parameter("ceiled", &self.ceiled);
            context.effect("late", power, 2.0.into());
            context.effect("guided", 0.0.into(), 1.0.into());
            return;
        }
        for (index, prior) in self.terms.iter().enumerate() {
            context.parameter_in_sum(index, prior, 2.0, (index < 2).then_some(power), power * 0.2);
        }
        let ceiled = context.unsettled_parameter("ceiled", &self.ceiled);
        let late = context.unsettled_effect("late", power, 2.0.into());
        let guided = context.plain_effect_about("guided", power * 0.3, power);
        context.settle(late, guided * 0.5);
        context.settle_below(ceiled, power * 0.2 + 2.0);
    }
}

fn model(is_moved: bool) -> Priors {
    let terms = ["uniform(1, 4)", "gamma(3, 2)", "uniform(-1, 0)", "half-normal(2)"].map(prior);
    Priors {
        is_moved,
        power: prior("uniform(0.6, 1.4)"),
        terms,
        ceiled: prior("lognormal(0, 0.5)"),
    }
}

fn moved_fit() -> Fit {
    let mut settings = Settings::default();
    settings.draws = 3000;
    fit(&model(true), settings)
}

#[test]
fn each_keeps_its_prior() {
    let fit = moved_fit();
    let half_normal = 2.0 * (2.0 / std::f64::consts::PI).sqrt();
    let terms = [("0", 2.5), ("1", 1.5), ("2", -0.5), ("3", half_normal)];
    let others = [("power", 1.0), ("ceiled", 0.125f64.exp()), ("late", 1.0), ("guided", 0.0)];
    terms.into_iter().chain(others).for_each(|(name, mean)| assert_mean(&fit, name, mean));
}

#[test]
fn a_draw_is_known_by_the_same_density_however_it_is_moved() {
    let mut posterior = moved_fit().posterior;
    for _ in 0..50 {
        let [moved, plain] =
            [true, false].map(|own| posterior.first_log_density(&model(own)).unwrap());
        assert!((moved - plain).abs() < 1e-9, "{moved} and {plain}");
        posterior.chains[0].draws.rotate_left(37);
    }
}
