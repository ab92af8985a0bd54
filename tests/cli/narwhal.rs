//! Fitting, projecting, comparing and simulating, on the narwhal example.

use crate::common::{Desk, assert_says, assert_within, find, number, parse, root, shared};

const QUICK: &str = "--draws 200 --warmup 200";

fn assert_published(desk: &Desk, model: &str) {
    let fit = desk.table("fit {} --out out", &[model]);
    let published = [
        ("n[2019]", "q50", 14_377.0),
        ("n[2019]", "q2.5", 10_265.0),
        ("n[2019]", "q97.5", 20_370.0),
        ("k", "q50", 16_779.0),
        ("theta", "q50", 2.94),
        ("struck_and_lost", "q50", 0.245),
    ];
    for (name, column, value) in published {
        // The Monte Carlo error of two fits.
        assert_within(number(find(&fit, &[("parameter", name)]), column), value, 0.03);
    }
    let checks = desk.csv("out/checks.csv");
    assert_eq!(find(&checks, &[("check", "verdict")])["value"], "converged");
    let projections = desk.table("project {}", &[model]);
    // Three animals are 2%, for the Monte Carlo error of two fits.
    assert!((number(&projections[0], "pbr") - 188.0).abs() < 3.0);
    assert!((number(&projections[0], "landed_pbr") - 151.0).abs() < 3.0);
    // The paper's catches on either side of a risk of 0.2.
    assert!((54.0..93.0).contains(&number(&projections[0], "catch_at_risk")));
    for (row, risk) in projections[1..].iter().zip([0.07, 0.47, 0.61, 0.81, 0.91]) {
        // The error of a share of 4,000 draws is under 0.01, here and in the paper.
        assert!((number(row, "p_decline") - risk).abs() < 0.03, "{row:?}");
    }
}

#[test]
fn the_example_matches_the_paper() {
    let desk = Desk::with_example("narwhal");
    assert_published(&desk, "model.toml");
    for figure in ["trajectory", "priors", "traces", "predictive-checks", "projections", "risk"] {
        assert!(desk.read("out/report.html").contains(&desk.read(&format!("out/{figure}.svg"))));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_reference_project_matches_the_paper() {
    assert_published(&Desk::new(), &shared("projects/narwhal.toml"));
}

#[test]
fn draws_depend_on_the_seed_and_not_on_the_threads() {
    let desk = Desk::with_example("narwhal");
    let draws = |flags: &str| {
        desk.succeed(&format!("fit model.toml {QUICK} --out out {flags}"), &[]);
        desk.read("out/draws.csv")
    };
    assert!(draws("--threads 1") == draws("--threads 2"));
    assert!(draws("--threads 2") != draws("--seed 2"));
}

#[test]
fn a_saved_fit_is_reused_until_its_inputs_change() {
    let desk = Desk::with_example("narwhal");
    desk.succeed(&format!("run model.toml {QUICK} --seed 7"), &[]);
    let reused = |flags: &str| {
        desk.succeed(&format!("project model.toml {flags}"), &[]).stderr.contains("reused the fit")
    };
    assert_eq!(desk.table("project model.toml", &[]), desk.csv("out/projections.csv"));
    desk.edit("model.toml", "risk = 0.2", "risk = 0.3");
    assert!(reused(""));
    assert!(!reused("--draws 300"));
    assert!(!reused("--seed 8"));
    for (file, from, to) in [("model.toml", "30000", "30001"), ("surveys.csv", "7440", "7441")] {
        desk.edit(file, from, to);
        assert!(!reused(QUICK));
        desk.edit(file, to, from);
    }
    desk.edit("out/model.fit.json", "\"format_version\":1", "\"format_version\":99");
    assert_says(&desk.run_with("project model.toml", &[], &[]).stderr, "format version 99");
    desk.write("out/model.fit.json", "{\"format");
    assert_says(&desk.run_with("project model.toml", &[], &[]).stderr, "not a whole saved fit");
}

#[test]
fn a_failed_fit_says_so_first_and_gives_no_advice() {
    let desk = Desk::with_example("narwhal");
    desk.succeed(&format!("run model.toml {QUICK}"), &[]);
    let output = desk.run_with("fit model.toml --warmup 0 --step-size 50 --out out", &[], &[]);
    assert_eq!(output.status, Some(1));
    assert!(output.stderr.lines().next().unwrap().contains("FAILED"), "{}", output.stderr);
    assert_says(&desk.read("out/report.html"), "Do not use");
    assert!(!desk.read("out/report.html").contains("PBR"));
    assert!(!desk.path("out/advice.csv").exists());
    assert!(!desk.path("out/risk.svg").exists());
    let withheld = desk.run_with("project model.toml", &[], &[]);
    assert_eq!(withheld.status, Some(1));
    assert_eq!(withheld.stdout.as_str(), "");
    let insisted = desk.run_with("project model.toml --advise-anyway", &[], &[]);
    assert_eq!(insisted.status, Some(1));
    assert_says(&insisted.stdout, "p_decline");
}

#[test]
fn the_papers_variants_compare_and_other_data_do_not() {
    let desk = Desk::with_example("narwhal");
    let variant = |name: &str, from: &str, to: &str| {
        desk.write(name, desk.read("model.toml")).edit(name, from, to)
    };
    variant("theta.toml", "\"uniform(1, 5)\"", "1");
    variant("r.toml", "\"uniform(0.01, 0.07)\"", "0.04");
    variant("precision.toml", "# survey_precision", "survey_precision");
    let rows = desk.table("compare model.toml theta.toml r.toml precision.toml", &[]);
    assert_eq!(rows.len(), 4);
    assert_eq!(number(&rows[0], "elpd_diff"), 0.0);
    for row in &rows {
        let difference = number(row, "elpd_loo") - number(&rows[0], "elpd_loo");
        // Tables carry ten significant digits.
        assert!((difference - number(row, "elpd_diff")).abs() < 1e-6, "{row:?}");
    }
    variant("other.toml", "\"adjusted_estimate\"", "\"estimate\"");
    desk.refuses(
        &format!("compare model.toml other.toml {QUICK}"),
        &["other.toml", "different data"],
    );
}

#[test]
fn a_cv_and_a_standard_error_give_one_log_sd() {
    let desk = Desk::new();
    desk.write("m.toml", "model = 'surplus-production'\nyears = [2000, 2001]\nsurveys = 's.csv'\n[priors]\nn_initial = 'lognormal(6.9078, 100)'\nk = 1e6\nr_max = 0\ntheta = 1\nprocess_sd = 0");
    let fit = |table: &str| desk.write("s.csv", table).table("fit m.toml --draws 20000", &[]);
    let by_cv = fit("year,estimate,cv\n2000,1000,0.5");
    assert_eq!(by_cv, fit("year,estimate,se\n2000,1000,500"));
    // The tails of 80,000 draws are known to 0.5%. Taking the CV as the log SD would add 6%.
    assert_within(
        (number(&by_cv[0], "q97.5") / number(&by_cv[0], "q2.5")).ln() / 3.92,
        0.4724,
        0.02,
    );
}

#[test]
fn bad_input_is_explained() {
    let cases: [(&str, &str, &str, &[&str]); 9] = [
        (
            "model.toml",
            "beta(3.5, 10)",
            "beta(3.5)",
            &["struck_and_lost", "malformed", "first shape, second shape"],
        ),
        ("model.toml", "uniform(1, 5)", "normal(1, -5)", &["theta", "standard deviation"]),
        ("model.toml", "theta =", "thetta =", &["thetta", "theta"]),
        ("model.toml", "title", "titel", &["line 1", "title"]),
        ("model.toml", "[1951,", "[1990,", &["surveys.csv", "row 2", "1982", "outside"]),
        (
            "model.toml",
            "missing_years",
            "# missing_years",
            &["catches.csv", "2019", "missing_years"],
        ),
        ("surveys.csv", "0.52", "0", &["surveys.csv", "row 2", "CV"]),
        ("catches.csv", "1952,0", "1952,90000", &["no prior draw survives", "1952"]),
        ("catches.csv", "1952,0", "1952,-3", &["1952", "zero or more"]),
    ];
    for (file, from, to, words) in cases {
        Desk::with_example("narwhal").edit(file, from, to).refuses("fit model.toml", words);
    }
}

#[test]
fn simulation_finds_a_given_truth() {
    let desk = Desk::with_example("narwhal");
    desk.edit("model.toml", "[pbr]", "[values]\nk = 20000\n[pbr]");
    let rows = desk.table(&format!("simulate model.toml --replicates 4 {QUICK} --out out"), &[]);
    assert_eq!(number(find(&rows, &[("parameter", "k")]), "truth"), 20_000.0);
    // Four replicates can show only a gross fault; the calibration below is the real test.
    assert!(number(find(&rows, &[("parameter", "n[2019]")]), "coverage") >= 0.75);
    assert_eq!(desk.csv("out/simulated-data.csv").len(), 16);
}

#[test]
#[ignore = "needs ../shared"]
fn simulation_based_calibration_gives_uniform_ranks() {
    let rows = Desk::new().table(
        "simulate {} --replicates 300 --chains 1 --warmup 400",
        &[&shared("projects/narwhal.toml")],
    );
    for name in
        ["n_initial", "k", "r_max", "theta", "struck_and_lost", "process_precision", "n[2019]"]
    {
        let row = find(&rows, &[("parameter", name)]);
        println!("{row:?}");
        // A level of 5% over the seven tests.
        assert!(number(row, "rank_p") > 0.05 / 7.0, "{row:?}");
        // Four standard errors below 0.95, with 300 replicates.
        assert!(number(row, "coverage") > 0.9, "{row:?}");
    }
}

#[test]
#[ignore = "needs ../shared, and R's posterior and loo"]
fn diagnostics_equal_those_of_r() {
    let desk = Desk::new();
    // With an even number of draws, two would tie for nearest the median, and rounding would rank them.
    desk.succeed("fit {} --out out --chains 3 --draws 501", &[&shared("projects/narwhal.toml")]);
    let script = root().join("tests/reference/diagnostics.R");
    let output =
        std::process::Command::new("Rscript").arg(script).arg(desk.path("out")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let theirs = parse(&String::from_utf8(output.stdout).unwrap());
    let ours = desk.csv("out/diagnostics.csv");
    assert_eq!(theirs.len(), ours.len());
    // R reads the draws to ten digits, which now and then ties two of them. So every quantity is
    // compared on those same numbers, and what the program saved may differ for only a few.
    let draws = desk.csv("out/draws.csv");
    let mut unlike = Vec::new();
    for (saved, r) in ours.iter().zip(&theirs) {
        let rounded: Vec<_> = draws.iter().map(|row| number(row, &r["variable"])).collect();
        // The harvest rate of a year with no catch never moves, and neither program judges it.
        if r["rhat"] == "NA" {
            assert!(rounded.iter().all(|value| *value == 0.0));
            assert_eq!(saved["rhat"].as_str(), "");
            continue;
        }
        let chains: Vec<_> = rounded.chunks(501).map(<[f64]>::to_vec).collect();
        let own = littoral_models::Summary::of_chains(&chains).unwrap();
        let values = [own.rhat, own.ess_bulk, own.ess_tail, own.mcse_mean];
        for (column, value) in ["rhat", "ess_bulk", "ess_tail", "mcse_mean"].into_iter().zip(values)
        {
            // The same formulas on the same numbers, summed in another order.
            assert_within(value, number(r, column), 1e-6);
            if (number(saved, column) / value - 1.0).abs() > 1e-6 {
                unlike.push((&r["variable"], column));
            }
        }
    }
    assert!(unlike.len() * 20 < ours.len(), "{unlike:?}");
    let theirs = desk.csv("out/loo.csv");
    let ours = desk.csv("out/predictions.csv");
    assert_eq!(theirs.len(), ours.len());
    for (a, b) in ours.iter().zip(&theirs) {
        // R starts from draws that were saved to ten digits.
        assert_within(number(a, "elpd"), number(b, "elpd"), 1e-6);
        // A shape may be near zero, where the rounding of the saved draws is no small share of it.
        assert!((number(a, "pareto_k") - number(b, "pareto_k")).abs() < 1e-6);
    }
}

#[cfg(feature = "polars")]
#[test]
fn parquet_is_written_and_read() {
    use littoral_tables::{Columns, Sheet, Table, cells};
    let desk = Desk::with_example("narwhal");
    let from_csv = desk.table(&format!("fit model.toml {QUICK} --out out"), &[]);
    let draws = Table::read(
        &desk.path("out/draws.parquet"),
        &["k"],
        &Columns::default(),
        &mut Default::default(),
    )
    .unwrap();
    let first = draws.rows().next().unwrap().number(draws.column("k").unwrap()).unwrap();
    // The CSV carries ten significant digits.
    assert_within(first, number(&desk.csv("out/draws.csv")[0], "k"), 1e-9);
    let rows = desk.csv("surveys.csv").into_iter().map(|row| {
        cells![number(&row, "year") as i16, number(&row, "adjusted_estimate"), number(&row, "cv")]
    });
    let sheet = Sheet::new(&[("year", 0), ("adjusted_estimate", 0), ("cv", 2)]).with_rows(rows);
    assert_eq!(sheet.to_data_frame().unwrap().shape(), (4, 3));
    desk.write("surveys.parquet", sheet.to_parquet().unwrap()).edit(
        "model.toml",
        "surveys.csv",
        "surveys.parquet",
    );
    assert_eq!(desk.table(&format!("fit model.toml {QUICK}"), &[]), from_csv);
}

#[cfg(not(feature = "polars"))]
#[test]
fn parquet_names_its_feature() {
    Desk::with_example("narwhal")
        .write("surveys.csv", b"PAR1\0\0\0\0PAR1")
        .refuses("fit model.toml", &["polars"]);
}
