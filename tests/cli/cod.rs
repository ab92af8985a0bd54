//! The catch-at-age model.

use crate::common::{
    Desk, EXACT, assert_says, assert_within, find, lookup, number, read_csv, reference, shared,
};

#[test]
#[ignore = "needs ../shared"]
fn six_fits_match_tmb() {
    let desk = Desk::new();
    let models = read_csv(shared("reference/cod_fits.csv"));
    let [parameters, series] =
        ["parameters", "series"].map(|name| read_csv(shared(&format!("reference/cod_{name}.csv"))));
    let file = |model: &str| format!("cod-{}.toml", model.to_lowercase());
    for expected in &models {
        let model = &expected["model"];
        let fit = desk.on_reference("fit {} --out out", &file(model));
        let checks = desk.csv("out/checks.csv");
        let of = |name: &str, column: &str| lookup(&fit, ("parameter", name), column);
        // With no search involved, only the reference's six decimals limit this.
        assert!(
            (lookup(&checks, ("check", "joint_nll_at_start"), "value") - 21_616.566951).abs()
                < 1e-5
        );
        // Two optimisers stop at slightly different places; AIC doubles the gap.
        assert!((of("nll", "estimate") - number(expected, "nll")).abs() < 0.01, "{model}");
        assert!((of("aic", "estimate") - number(expected, "aic")).abs() < 0.02, "{model}");
        for row in parameters.iter().filter(|row| row["model"] == *model) {
            // A twentieth of a standard error changes no conclusion.
            assert!(
                (of(&row["parameter"], "estimate") - number(row, "estimate")).abs()
                    < 0.05 * number(row, "se"),
                "{row:?}"
            );
            // Standard errors come from a Hessian by finite differences.
            assert_within(of(&row["parameter"], "se"), number(row, "se"), 0.02);
        }
        for row in series.iter().filter(|row| row["model"] == *model) {
            let at = |name: &str, column: &str| of(&format!("{name}[{}]", row["year"]), column);
            // As for the parameters, in the units of each series.
            ["ssb", "recruits", "mean_m", "mean_f"]
                .iter()
                .for_each(|name| assert_within(at(name, "estimate"), number(row, name), 0.005));
            assert_within(at("ssb", "se") / at("ssb", "estimate"), number(row, "ssb_log_se"), 0.02);
        }
    }
    let paths: Vec<_> =
        models.iter().map(|row| reference(&file(&row["model"]))).chain([shared("")]).collect();
    let table = desk.table(
        "compare {} {} {} {} {} {} --data-dir {}",
        &paths.iter().map(String::as_str).collect::<Vec<_>>(),
    );
    for (row, model) in table.iter().zip(["M26", "M20", "M14", "M13", "M11", "M12"]) {
        assert!(row["model"].ends_with(&file(model)), "{table:?}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_sentinel_and_juvenile_surveys_fit_from_age_0() {
    let desk = Desk::new();
    desk.on_reference("fit {} --out out", "cod-all-surveys.toml");
    let residuals = desk.csv("out/residuals.csv");
    for source in ["sentinel", "juvenile"] {
        let own: Vec<_> = residuals
            .iter()
            .filter(|row| row["source"] == source)
            .map(|row| number(row, "residual"))
            .collect();
        assert!(own.len() > 50);
        // Over 50 standard residuals have a mean whose error is under 0.15.
        assert!((own.iter().sum::<f64>() / own.len() as f64).abs() < 0.2);
    }
}

/// The example was simulated by a separate program, with tags and a predator.
#[test]
fn the_simulated_stock_is_recovered() {
    let desk = Desk::with_example("cod");
    let output = desk.succeed("run model.toml --retrospective 2 --restarts 2", &[]);
    assert_says(&output.stderr, "2 of 2 restarts reached the same optimum");
    let fit = desk.csv("out/fit.csv");
    let truth = desk.csv("simulated-truth.csv");
    for row in &truth {
        let own = find(&fit, &[("parameter", &row["parameter"])]);
        // Three standard errors, since some sixty values are tried.
        assert!(
            (number(own, "estimate") - number(row, "value")).abs() < 3.0 * number(own, "se"),
            "{own:?}, not {row:?}"
        );
    }
    let of = |name: &str| lookup(&fit, ("parameter", name), "estimate");
    assert_within(
        ["baseline", "prey", "predation"].map(|cause| of(&format!("m_{cause}[2010]"))).iter().sum(),
        of("mean_m[2010]"),
        EXACT,
    );
    let peeled = desk.csv("out/retrospective.csv");
    let error = |year: &str| {
        number(find(&peeled, &[("last_year", year), ("series", "ssb"), ("year", year)]), "estimate")
            / of(&format!("ssb[{year}]"))
            - 1.0
    };
    assert!(error("2018") != 0.0);
    // Tables carry ten significant digits.
    assert!(
        (lookup(&desk.csv("out/mohns-rho.csv"), ("series", "ssb"), "rho")
            - (error("2018") + error("2019")) / 2.0)
            .abs()
            < 1e-8
    );
    assert!(
        desk.csv("out/projections.csv")
            .iter()
            .map(|row| number(row, "final_q50"))
            .rev()
            .is_sorted()
    );
    assert_says(&desk.succeed("project model.toml", &[]).stderr, "reused the fit");
}

#[test]
fn simulation_covers_the_truth() {
    let rows = Desk::with_example("cod").table("simulate model.toml --replicates 4", &[]);
    let coverage: Vec<_> = rows
        .iter()
        .filter(|row| !row["parameter"].contains('['))
        .map(|row| number(row, "coverage"))
        .collect();
    // It should be 0.95. The parameters of one replicate share their errors, so this is loose.
    assert!(coverage.iter().sum::<f64>() > 0.85 * coverage.len() as f64, "{rows:?}");
}

#[test]
fn aic_prefers_the_true_model_and_refuses_other_data() {
    let desk = Desk::with_example("cod");
    desk.write("no-prey.toml", "extends = 'model.toml'\ncovariates = false")
        .write("no-tags.toml", "extends = 'model.toml'\ntags = false");
    let table = desk.table("compare no-prey.toml model.toml --out out", &[]);
    assert_eq!(table[0]["model"], "model.toml");
    // The usual threshold for a difference that matters.
    assert!(number(&table[1], "delta_aic") > 2.0);
    assert_says(&desk.read("out/comparison.html"), "no-prey.toml");
    desk.refuses("compare model.toml no-tags.toml", &["no-tags.toml", "different data"]);
}

#[test]
fn a_parameter_that_the_data_cannot_identify_is_named() {
    let desk = Desk::with_example("cod");
    desk.write(
        "twice.toml",
        "extends = 'model.toml'\n[covariates.again]\nof = 'prey'\ngroups = [2]",
    );
    let output = desk.run_with("run twice.toml", &[], &[]);
    assert_eq!(output.status, Some(1), "{}", output.stderr);
    assert!(
        output.stderr.lines().next().unwrap().contains("cannot identify beta_again"),
        "{}",
        output.stderr
    );
    assert_says(&desk.read("out/report.html"), "Do not use");
    assert!(!desk.path("out/projections.csv").exists());
}

#[test]
fn bad_input_is_explained() {
    let cases: [(&str, &str, &str, &[&str]); 7] = [
        (
            "simulated-biology.csv",
            "1995,4,",
            "1895,4,",
            &["simulated-biology.csv", "age 4 in 1995"],
        ),
        (
            "model.toml",
            "ages = [0, 8]",
            "ages = [0, 10]",
            &["simulated-biology.csv", "`8+`, which pools ages"],
        ),
        (
            "simulated-landings.csv",
            ",1,1.2\n1992",
            ",1.3,1.2\n1992",
            &["simulated-landings.csv", "row 2", "above the upper"],
        ),
        (
            "simulated-survey.csv",
            "1991,1,",
            "1991,1,-",
            &["simulated-survey.csv", "row 3", "negative"],
        ),
        (
            "simulated-returns.csv",
            "1991a,1991",
            "1991c,1991",
            &["simulated-returns.csv", "no releases"],
        ),
        ("model.toml", "of = \"prey\"", "of = \"pray\"", &["pray", "prey"]),
        (
            "model.toml",
            "[projection]",
            "[fixed]\nlog_n = 1\n[projection]",
            &["[fixed]", "log_n", "log_m"],
        ),
    ];
    for (file, from, to, words) in cases {
        Desk::with_example("cod").edit(file, from, to).refuses("fit model.toml", words);
    }
}
