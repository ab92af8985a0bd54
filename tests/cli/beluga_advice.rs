//! What the stage-hazards model says, and withholds, when its advice is in doubt.

use crate::common::{Desk, EXACT, Output, assert_says, assert_within, find, lookup, number, parse};

const SHORT: &str = "--chains 2 --warmup 300 --draws 600";

/// The example over a few years, with its own capacity and abundance, one scenario, and these keys.
fn stock(keys: &str) -> Desk {
    let desk = Desk::with_example("beluga");
    let example = desk.read("model.toml");
    let (without_advice, _) = example.split_once("[reference]").unwrap();
    desk.write("model.toml", without_advice);
    desk.write("m.toml", format!("extends = 'model.toml'\nyears = [2008, 2020]\n{keys}"));
    desk
}

fn project(desk: &Desk, flags: &str) -> Output {
    let future = "--set projection.years=30 --set projection.runs=600";
    desk.succeed(&format!("project m.toml --out out --format csv {future} {flags}"), &[])
}

#[test]
fn repeats_with_equal_cvs_count_equally_and_their_disagreement_is_told() {
    let desk = stock("surveys.aerial = 's.csv'\n[priors]\nn_start = 'lognormal(7.5, 1)'");
    desk.write("s.csv", "year,estimate,cv\n2010,1000,0.2\n2010,2000,0.2\n2010,3000,0.2");
    let output = desk.succeed(&format!("fit m.toml --format csv {SHORT}"), &[]);
    // The error of a median of 1,200 draws is about 0.5%. Weights by SE would give under 1,400.
    assert_within(lookup(&parse(&output.stdout), ("parameter", "n[2010]"), "q50"), 1850.0, 0.02);
    assert_says(&output.stderr, "2.8 times as widely");
}

/// The stock grows faster than its usual rates allow, so its fitted years were all lucky.
#[test]
fn year_effects_are_new_by_default_and_a_rival_outlook_is_shown() {
    let priors = "[priors]\nn_start = 'lognormal(7.5, 1)'\ngamma_0 = 4.2\ngamma_1 = 5.1";
    let desk = stock(&format!("surveys.aerial = 's.csv'\n{priors}"));
    let row = |year: i32| format!("{year},{:.0},0.02\n", 1500.0 * 1.03f64.powi(year - 2008));
    desk.write(
        "s.csv",
        format!("year,estimate,cv\n{}", (2008..=2020).map(row).collect::<String>()),
    );
    let output = project(&desk, SHORT);
    let default = &parse(&output.stdout)[0];
    assert_eq!(default["year_effects"], "normal");
    assert!(number(default, "p_decline") > number(default, "other_p_decline") + 0.2);
    assert_says(&output.stderr, "`resample` moves a risk");
    assert_says(&desk.read("out/report.html"), "With other year effects");

    let resampled = &parse(&project(&desk, "--set projection.year_effects=resample").stdout)[0];
    assert_eq!(resampled["final_mean"], default["other_final_mean"]);
    assert_eq!(resampled["other_p_decline"], default["p_decline"]);

    project(&desk, "--lang fr");
    let report = desk.read("out/report.html");
    assert_says(&report, "déplace un risque");
    assert!(!report.contains("outlook"));
}

/// After long enough each draw is at its own capacity, however uncertain that is.
#[test]
fn each_run_is_set_against_its_own_level() {
    let steady = "n_initial = 3000\nalpha = 0\nsigma_a = 0\nsigma_d = 0\nsigma_z = 0";
    let desk = stock(&format!("[priors]\nn_start = 5000\nphi = 'lognormal(-2.7, 0.5)'\n{steady}"));
    let rows = parse(&project(&desk, &format!("{SHORT} --set projection.years=300")).stdout);
    assert_eq!(number(&rows[0], "p_above_mnpl"), 1.0);
    let levels = desk.csv("out/reference-levels.csv");
    let of = |level, column| lookup(&levels, ("level", level), column);
    assert!(number(&rows[0], "final_q2.5") < of("mnpl", "value"));
    assert_within(of("lrl", "q2.5"), 0.24 * of("k[current]", "q2.5"), EXACT);
    assert_within(of("lrl", "q97.5"), 0.24 * of("k[current]", "q97.5"), EXACT);
    desk.refuses(
        &format!("project m.toml {SHORT} --set priors.n_initial=40000"),
        &["no stable stages"],
    );
}

#[test]
fn a_stock_that_cannot_replace_itself_has_no_levels_to_be_above() {
    let desk = stock("[priors]\nn_start = 2000\ngamma_0 = 4.6");
    let output = project(&desk, "");
    assert_says(&output.stderr, "cannot replace itself");
    for column in ["p_above_mnpl", "p_above_prl", "p_above_lrl"] {
        assert_eq!(parse(&output.stdout)[0][column], "");
    }
    for level in ["k[historical]", "k[current]", "mnpl", "prl", "lrl"] {
        assert_eq!(find(&desk.csv("out/reference-levels.csv"), &[("level", level)])["value"], "");
    }
    assert!(!desk.read("out/report.html").contains("Share of carrying capacity"));
    // A capacity that the user gives still stands.
    let given = parse(&project(&desk, "--set reference.k=6000").stdout);
    // The stock is in decline, so few runs can end above it.
    assert!(number(&given[0], "p_above_lrl") < 0.1);
}

#[test]
fn a_future_catch_that_cannot_be_taken_is_reported() {
    let scenario = |catch: u32| format!("[[scenario]]\nname = '{catch}'\ncatch = {catch}\n");
    let desk = stock(&format!("priors.n_start = 2000\n{}", [0, 300, 5000].map(scenario).concat()));
    let one_year = parse(&project(&desk, "--set projection.years=1").stdout);
    let taken = number(&one_year[0], "final_mean") - number(&one_year[1], "final_mean");
    // Some of those caught would have died in the year, or given birth.
    assert_within(taken, 300.0, 0.1);
    assert_eq!(number(&one_year[1], "p_catch_not_taken"), 0.0);
    assert_eq!(number(&one_year[2], "p_catch_not_taken"), 1.0);

    let output = project(&desk, "--set projection.years=200");
    assert_says(&output.stderr, "these scenarios: `300`, `5000`");
    assert_eq!(number(&parse(&output.stdout)[1], "p_quasi_extinction"), 1.0);
    assert!(number(&parse(&output.stdout)[2], "r_mean_percent") < 0.0);
    desk.edit("m.toml", "catch = 300", "catch = -3")
        .refuses("project m.toml", &["scenario `300`", "`catch`"]);
}

#[test]
fn a_past_catch_that_the_stock_does_not_give_is_reported() {
    let hunt = "catches = 'c.csv'\nhistory.hunt_through = 2020";
    let desk = stock(&format!("{hunt}\n[priors]\nn_start = 2000\nsigma_h = 0"));
    desk.write("c.csv", "year,catch\n2012,35\n2020,35");
    let modest = project(&desk, SHORT).stderr;
    assert!(!modest.contains("gives only"));
    assert_says(&modest, "no scenario has a `catch`");
    desk.write("c.csv", "year,catch\n2012,35\n2020,5000");
    let line = format!("project m.toml --out out --set projection.runs=10 {SHORT}");
    assert_says(&desk.run_with(&line, &[], &[]).stderr, "of the 5000 animals caught in 2020");
}

#[test]
fn a_capacity_that_only_repeats_a_fixed_value_is_pointed_out() {
    let desk = stock("constraints.at_capacity_sd = 0.001\npriors.phi = 'half-cauchy(0.1)'");
    let warns = |flags: &str| {
        desk.succeed(&format!("check m.toml {flags}"), &[]).stderr.contains("only repeats")
    };
    assert!(warns(""));
    assert!(!warns("--set priors.n_initial=lognormal(9.3,0.3)"));
}
