//! The age-hazards model.

use crate::common::{
    Desk, EXACT, assert_within, find, lookup, number, parse, read_csv, reference, shared,
};

#[test]
#[ignore = "needs ../shared"]
fn the_full_fit_matches_the_paper() {
    let desk = Desk::new();
    let fit = desk.on_reference("fit {} --out out", "harp-seal.toml");
    let of = |name: &str, column: &str| lookup(&fit, ("parameter", name), column);
    let checks = desk.csv("out/checks.csv");
    let check = |name| lookup(&checks, ("check", name), "value");
    assert_eq!(find(&checks, &[("check", "verdict")])["value"], "converged");
    for (name, mean, low, high) in
        [("total[2019]", 4_667e3, 3_712e3, 5_679e3), ("pups[2019]", 776e3, 558e3, 1_011e3)]
    {
        // Both fits have Monte Carlo error, which is larger in the tails.
        assert_within(of(name, "mean"), mean, 0.03);
        assert_within(of(name, "q2.5"), low, 0.06);
        assert_within(of(name, "q97.5"), high, 0.06);
    }
    for row in read_csv(shared("published/harp-seal/table03_parameter_posterior.csv")) {
        let name = row["parameter"].replace("n0_millions", "n0_backcast");
        let distance = (of(&name, "mean") - number(&row, "mean")).abs() / number(&row, "sd");
        // In posterior SDs: the Monte Carlo error of two fits, and the paper's rounding, which is
        // coarse for `alpha2`.
        assert!(
            distance < if name == "alpha2" { 0.5 } else { 0.3 },
            "{name} is {distance} SD away"
        );
    }
    // The paper's figures, within the Monte Carlo error of two fits.
    assert!((check("elpd_loo") + 545.8).abs() < 3.0);
    assert!((check("predictive_p[pup surveys]") - 0.134).abs() < 0.05);
    assert!((check("predictive_p[pregnancies]") - 0.265).abs() < 0.05);
    for row in &desk.csv("out/hindcast.csv") {
        let interval = number(row, "q2.5")..number(row, "q97.5");
        assert!(interval.contains(&number(row, "fitted_mean")), "{row:?}");
    }

    // The paper's reading of its Figures 11 and 14.
    let series = desk.csv("out/series.csv");
    let yearly = |quantity, year: i32| {
        number(find(&series, &[("quantity", quantity), ("year", &year.to_string())]), "mean")
    };
    let deviation = |year: &i32| yearly("fecundity_deviation", *year);
    assert_eq!((1951..=2019).min_by(|a, b| deviation(a).total_cmp(&deviation(b))), Some(2011));
    let hunt_less_natural =
        |year| yearly("young_deaths_hunted", year) - yearly("young_deaths_natural", year);
    assert!((1951..=1983).map(hunt_less_natural).sum::<f64>() > 0.0);
    assert!((1996..=2019).map(hunt_less_natural).sum::<f64>() < 0.0);

    let capacities = |flags: &str, expected: [f64; 2]| {
        let quick = "--set projection.levels=[0.5] --set projection.older_shares=[0.1]";
        desk.on_reference(&format!("project {{}} --out out {quick} {flags}"), "harp-seal.toml");
        for (name, expected) in ["k[before 2000]", "k[since 2000]"].into_iter().zip(expected) {
            let k = find(&desk.csv("out/reference-levels.csv"), &[("level", name)]).clone();
            // About a tenth of the width of its interval.
            assert!((number(&k, "value") - expected).abs() < 0.2e6, "{k:?}");
            assert!(number(&k, "q97.5") - number(&k, "q2.5") > 1.5e6, "{k:?}");
        }
    };
    capacities(
        "--set projection.simulation.climate_times_density=true --set projection.simulation.residual_hunting=true",
        [7.57e6, 6.89e6],
    );
    capacities("", [7.46e6, 7.14e6]);
    let advice = &desk.csv("out/advice.csv")[0];
    println!("{advice:?}");
    let limit = &advice["catch"];
    let at_limit = desk.on_reference(&format!("project {{}} --set projection.levels=[0.5] --set projection.older_shares=[0.1] --set projection.catches=[{limit}]"), "harp-seal.toml");
    // The same draws are used, so only the search's last step is left.
    assert!((number(&at_limit[0], "p_above_n50") - 0.8).abs() < 0.003);

    // The cod model reads its seals from this fit.
    let cod = std::fs::read_to_string(reference("cod-m26-own-seals.toml")).unwrap();
    let saved = desk.path("out/harp-seal.fit.json").display().to_string();
    desk.write(
        "cod.toml",
        cod.replace("cod-m26.toml", &reference("cod-m26.toml"))
            .replace("../harp-seal-fit/harp-seal.fit.json", &saved),
    );
    let refit = desk.table("fit cod.toml --data-dir {}", &[&shared("")]);
    assert!(lookup(&refit, ("parameter", "beta_seal_ages_2_3"), "estimate") > 0.0);
    // It differs from the fit to the published seals by ten times what an optimiser leaves.
    assert!((lookup(&refit, ("parameter", "nll"), "estimate") - 722.2122).abs() > 0.1);
}

/// A stock with other ages and years, started from stable ages, with totals as `abundance` writes them.
pub fn other_stock() -> Desk {
    let desk = Desk::new();
    let yearly = |header: &str, row: &dyn Fn(i32) -> String| {
        format!("{header}\n{}", (1991..=2015).map(row).collect::<String>())
    };
    desk.write("pups.csv", yearly("year,estimate,cv", &|year| format!("{year},9000,0.1\n")));
    desk.write(
        "totals.csv",
        yearly("year,region,n_corrected,cv", &|year| {
            format!("{year},North,20000,0.3\n{year},total,50000,0.1\n")
        }),
    );
    desk.write(
        "pregnancies.csv",
        yearly("year,age,examined,pregnant", &|year| {
            (3..=6).map(|age| format!("{year},{age},30,15\n")).collect()
        }),
    );
    desk.write(
        "ages.csv",
        yearly("year,age,count", &|year| {
            (1..=15).map(|age| format!("{year},{age},15\n")).collect()
        }),
    );
    desk.write("removals.csv", yearly("year,young,older", &|year| format!("{year},1000,500\n")));
    desk.write(
        "climate.csv",
        yearly("year,index", &|year| format!("{year},{}\n", (f64::from(year) * 1.3).sin())),
    );
    desk.write("model.toml", std::fs::read(reference("other-seal.toml")).unwrap());
    desk
}

#[test]
fn parameters_are_recovered_on_a_stock_with_other_ages_and_years() {
    let desk = other_stock();
    let rows = desk.table("simulate model.toml --replicates 2 --chains 2 --out out", &[]);
    let parameters: Vec<_> = rows.iter().filter(|row| !row["parameter"].contains('[')).collect();
    let coverage =
        parameters.iter().map(|row| number(row, "coverage")).sum::<f64>() / parameters.len() as f64;
    println!("{coverage} of {}", parameters.len());
    // It should be 0.95, over some thirty intervals, whose share has an error of 0.04.
    assert!(coverage > 0.85, "{parameters:?}");
    for row in desk.csv("out/simulated-fits.csv") {
        assert_ne!(row["verdict"], "failed");
    }
    let last = find(&rows, &[("parameter", "total[2015]")]);
    // No worse than the CV of a single survey.
    assert!(number(last, "rmse") < 0.1 * number(last, "truth"));
}

#[test]
fn rates_hold_together() {
    let rates = other_stock().table("rates model.toml --abundance 40000 --at climate=1", &[]);
    let of = |quantity: &str, age: usize| {
        number(find(&rates, &[("quantity", quantity), ("stage", &age.to_string())]), "value")
    };
    assert_within(of("fecundity", 6), 1.0 / (1.0 + (0.4f64 + 0.3 - 2.0).exp()), EXACT);
    assert_within(
        of("stable_share", 4) * lookup(&rates, ("quantity", "growth_rate"), "value"),
        of("stable_share", 3) * of("survival", 3),
        EXACT,
    );
}

#[test]
fn the_example_runs_from_the_published_tables() {
    let desk = Desk::with_example("harp-seal");
    let flags = "--chains 2 --draws 100 --warmup 200 --max-depth 6 --advise-anyway --set projection.older_shares=[0.1]";
    let fit =
        parse(&desk.run_with(&format!("run model.toml --format csv {flags}"), &[], &[]).stdout);
    // So short a run can show only that the scale is right.
    assert_within(lookup(&fit, ("parameter", "pups[2017]"), "mean"), 746_500.0, 0.3);
    for figure in
        ["trajectory", "pups", "fecundity", "first-year-deaths", "hindcast", "projections"]
    {
        assert!(desk.read("out/report.html").contains(&desk.read(&format!("out/{figure}.svg"))));
    }
}

#[test]
fn bad_input_is_explained() {
    let cases: [(&str, &str, &str, &[&str]); 6] = [
        (
            "pregnancies.csv",
            "1992,4,30,15",
            "1992,4,30,31",
            &["pregnancies.csv", "row 7", "more pregnant"],
        ),
        ("ages.csv", "1991,15,", "1991,16,", &["ages.csv", "row 16", "outside the range of ages"]),
        ("climate.csv", "1995,", "1895,", &["climate.csv", "1995", "missing_years"]),
        (
            "removals.csv",
            "1994,1000",
            "1994,1000000",
            &["removals.csv", "1994", "any plausible stock"],
        ),
        ("model.toml", "delta_f = \"", "delta_g = \"", &["delta_"]),
        ("model.toml", "recovered_older = 0.5", "recovered_older = 50", &["hunt", "from 0 to 1"]),
    ];
    for (file, from, to, words) in cases {
        other_stock().edit(file, from, to).refuses("fit model.toml", words);
    }
}
