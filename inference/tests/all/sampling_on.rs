//! Sampling until a fit converges, and what is said when it does not.

use littoral_inference::{Cause, Context, Fit, Model, Prior, Real, Settings, Verdict, sample};
use littoral_messages::Notes;

use crate::known_targets::prior;

/// Two narrow modes, at 1 and -1, that are this many log units above the gap between them.
struct Wells(Prior, f64);

impl Model for Wells {
    type State<R> = ();

    fn run<R: Real>(&self, context: &mut Context<R>) {
        let x = context.parameter("x", &self.0);
        let off = x * x - 1.0;
        context.penalise(off * off * self.1);
    }
}

fn fit(depth: f64, change: impl FnOnce(&mut Settings)) -> Fit {
    let model = Wells(prior("normal(0, 3)"), depth);
    let mut settings = Settings::default();
    change(&mut settings);
    Fit::new(&model, sample(&model, &settings, &()).unwrap(), &mut Notes::default()).unwrap()
}

fn cause(fit: &Fit) -> Option<Cause> {
    fit.convergence.cause.as_ref().map(|(cause, _)| *cause)
}

#[test]
fn going_on_gives_the_draws_of_a_longer_run() {
    let grown = fit(1.0, |own| (own.draws, own.max_draws) = (40, Some(8000)));
    let draws = grown.posterior.settings.draws;
    assert_eq!(grown.convergence.verdict, Verdict::Converged);
    assert!((100..8000).contains(&draws), "{draws}");
    let asked = fit(1.0, |own| own.draws = draws);
    for (grown, asked) in grown.posterior.chains.iter().zip(&asked.posterior.chains) {
        assert!(grown == asked);
    }
}

#[test]
fn a_number_of_draws_is_exact_and_a_budget_is_kept() {
    for (max_draws, draws) in [(None, 100), (Some(130), 130)] {
        let short = fit(1.0, |own| (own.draws, own.max_draws) = (100, max_draws));
        assert_eq!(short.convergence.draws, 4 * draws);
        assert_eq!(cause(&short), Some(Cause::Draws));
    }
}

#[test]
fn chains_that_cannot_meet_stop_early_and_say_so() {
    let apart = fit(200.0, |own| (own.chains, own.max_draws) = (12, Some(8000)));
    assert_eq!(apart.convergence.verdict, Verdict::Failed);
    assert_eq!(cause(&apart), Some(Cause::ChainsApart));
    assert!(apart.posterior.settings.draws < 8000);
}

#[test]
fn a_normals_energy_is_renewed_in_every_draw() {
    // For a normal it is 1 in many dimensions, and a little more in one.
    let energy = fit(0.0, |_| ()).convergence.energy.unwrap();
    assert!((0.8..1.3).contains(&energy), "{energy}");
}
