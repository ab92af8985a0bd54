//! The cost of one gradient of a toy model with classes, by our recorded graph and by a tape
//! that is rebuilt on every call (the `reverse` crate). Run with `cargo bench -p littoral-inference`.
#![allow(missing_docs, reason = "a benchmark has no API")]

use std::hint::black_box;
use std::time::Instant;

use littoral_inference::{Context, Datum, Density, Distribution, Model, Real};
use reverse::{Gradient, Tape};

/// The same text for both number types. It gives each year's log total.
macro_rules! log_totals {
    ($x:expr, $ages:expr) => {{
        let (base, effects) = $x.split_at($ages);
        let mut classes: Vec<_> = base.iter().map(|&x| (x * 0.1).exp()).collect();
        let mut totals = Vec::new();
        for &effect in effects {
            let total = classes[1..].iter().fold(classes[0], |sum, &n| sum + n);
            let crowding = total * 0.01 + effect;
            for age in (1..$ages).rev() {
                classes[age] = classes[age - 1]
                    * (((base[age] + crowding * (1.0 / age as f64) + -3.0).exp() + 0.02) * -1.0)
                        .exp();
            }
            classes[0] = total * 0.08;
            totals.push(total.ln());
        }
        totals
    }};
}

struct Toy {
    years: usize,
    ages: usize,
}

impl Model for Toy {
    type State<R> = ();

    fn run<R: Real>(&self, context: &mut Context<R>) {
        let x: Vec<_> = (0..self.ages + self.years)
            .map(|i| context.effect(i, 0.0.into(), 1.0.into()))
            .collect();
        for mean in log_totals!(x, self.ages) {
            context.observe(
                Datum::new("totals", 2000, &[0.0]),
                Distribution::Normal { mean, sd: 1.0.into() },
            );
        }
    }
}

fn taped(x: &[f64], ages: usize) -> Vec<f64> {
    let tape = Tape::new();
    let x = tape.add_vars(x);
    let terms = log_totals!(x, ages).into_iter().chain(x.iter().copied());
    terms.map(|z| z * z * -0.5).sum::<reverse::Var>().grad().wrt(&x)
}

fn microseconds(mut work: impl FnMut()) -> f64 {
    let start = Instant::now();
    (0..1000).for_each(|_| work());
    start.elapsed().as_secs_f64() * 1e3
}

fn main() {
    for (years, ages) in [(69, 36), (138, 36), (138, 72)] {
        let x = vec![0.1; years + ages];
        let mut density = Density::new(&Toy { years, ages });
        assert!(density.at(&x).1.iter().zip(taped(&x, ages)).all(|(a, b)| (a - b).abs() < 1e-8));
        let ours = microseconds(|| _ = black_box(density.at(black_box(&x)).0));
        let tape = microseconds(|| drop(black_box(taped(black_box(&x), ages))));
        println!(
            "gradient, {years} years by {ages} ages: littoral {ours:.0} µs; reverse {tape:.0} µs; ratio {:.1}",
            tape / ours
        );
    }
}
