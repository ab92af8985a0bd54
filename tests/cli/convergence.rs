//! Fits end converged at their defaults, and those that do not are told why, with a remedy that works.

use crate::common::{Desk, assert_says, find, lookup, shared};

fn check(desk: &Desk, name: &str) -> f64 {
    lookup(&desk.csv("out/checks.csv"), ("check", name), "value")
}

fn verdict(desk: &Desk) -> String {
    find(&desk.csv("out/checks.csv"), &[("check", "verdict")])["value"].clone()
}

/// Runs a fit that must not converge, and gives the number that its remedy puts after a flag.
fn advised(desk: &Desk, flags: &str, flag: &str) -> String {
    let output = desk.run_with(&format!("fit model.toml --out out {flags}"), &[], &[]);
    assert_ne!(verdict(desk), "converged");
    assert_eq!(output.status, Some((verdict(desk) == "failed").into()));
    let (_, rest) = output.stderr.split_once(&format!("{flag} ")).expect(&output.stderr);
    format!("{flag} {}", rest.split(|c: char| !c.is_ascii_digit()).next().unwrap())
}

#[track_caller]
fn assert_converges(desk: &Desk, flags: &str) {
    let told = desk.succeed(&format!("fit model.toml --out out {flags}"), &[]).stderr;
    assert_says(&told, "the fit converged");
}

#[test]
fn trajectories_that_are_cut_off_are_counted_and_a_greater_depth_cures_them() {
    let desk = Desk::with_example("narwhal");
    let flags = "--target-accept 0.999 --chains 2";
    let deeper =
        advised(&desk, &format!("{flags} --warmup 300 --draws 400 --max-depth 5"), "--max-depth");
    assert!(check(&desk, "at_max_depth") > 400.0);
    assert_converges(&desk, &format!("{flags} {deeper}"));
    assert_eq!(check(&desk, "at_max_depth"), 0.0);
    assert!(check(&desk, "lowest_e_bfmi") > 0.5);
}

#[test]
fn given_draws_are_exact_and_their_remedies_work() {
    let desk = Desk::with_example("narwhal");
    let more = advised(&desk, "--draws 200", "--draws");
    assert_eq!(check(&desk, "draws"), 800.0);
    assert_converges(&desk, &more);
    let longer = advised(&desk, "--warmup 5 --draws 100", "--warmup");
    assert_converges(&desk, &longer);
    advised(&desk, "--set sampler.draws=100", "--draws");
    assert_eq!(check(&desk, "draws"), 400.0);
}

#[test]
fn a_budget_is_kept_and_a_greater_one_converges() {
    let desk = Desk::with_example("narwhal");
    advised(&desk, "--draws 100 --max-draws 120", "--max-draws");
    assert_eq!(check(&desk, "draws"), 480.0);
    let grown = |threads: u8| {
        assert_converges(
            &desk,
            &format!("--chains 5 --draws 100 --max-draws 5000 --threads {threads}"),
        );
        desk.read("out/draws.csv")
    };
    assert!(grown(1) == grown(2));
    assert!((1000.0..25_000.0).contains(&check(&desk, "draws")));
    for flags in ["", "--chains 5 --max-draws 5000"] {
        assert_says(
            &desk.succeed(&format!("project model.toml {flags}"), &[]).stderr,
            "reused the fit",
        );
    }
    desk.refuses("fit model.toml --max-draws 500", &["max_draws", "1000"]);
}

#[test]
#[ignore = "needs ../shared"]
fn the_lobster_with_an_absolute_index_converges() {
    let desk = Desk::new();
    let fit =
        desk.table("fit {} --out out", &[&shared("cases/stocks/lobster-diverges/lobster-q.toml")]);
    assert_eq!(verdict(&desk), "converged");
    for (name, likeliest) in [("k", 142_356.0), ("r_max", 0.049)] {
        let [low, high] = ["q2.5", "q97.5"].map(|end| lookup(&fit, ("parameter", name), end));
        assert!((low..high).contains(&likeliest), "{name}");
    }
}
