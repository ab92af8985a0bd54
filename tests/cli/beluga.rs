//! The stage-hazards model.

use crate::common::{
    Desk, EXACT, Row, assert_says, assert_within, find, lookup, number, read_csv, reference, shared,
};

/// The rows of the reference checks under some conditions: each quantity and its value.
fn checks(conditions: impl Fn(&str) -> bool) -> Vec<(String, f64, String)> {
    let rows = read_csv(shared("reference/beluga_checks.csv"))
        .into_iter()
        .filter(|row| conditions(&row["conditions"]));
    let rows: Vec<_> = rows
        .map(|row| (row["quantity"].clone(), number(&row, "value"), row["conditions"].clone()))
        .collect();
    assert!(!rows.is_empty());
    rows
}

fn projection() -> Desk {
    let desk = Desk::new();
    desk.write("model.toml", std::fs::read(reference("beluga-projection.toml")).unwrap());
    desk
}

/// A quantity of the reference table, from what `rates` prints.
fn rate(rates: &[Row], name: &str) -> f64 {
    let all = |quantity: &str| {
        rates
            .iter()
            .filter(|row| row["quantity"] == quantity)
            .map(|row| number(row, "value"))
            .collect::<Vec<_>>()
    };
    match name.split_once("_stage_") {
        Some((quantity, stage)) => all(&quantity.replace("growth_probability", "moving_up"))
            [stage.parse::<usize>().unwrap() - 1],
        None if name == "share_age_0_and_1" => all("stable_share")[..2].iter().sum(),
        None if name == "share_age_1_to_7" => all("stable_share")[1..5].iter().sum(),
        None => all(&name
            .replace("lambda", "growth_rate")
            .replace("neonatal", "newborn")
            .replace("pregnancy_rate_under_40", "fecundity"))[0],
    }
}

#[test]
#[ignore = "needs ../shared"]
fn rates_match_the_reference() {
    let medians = read_csv(shared("published/beluga/table03_posterior.csv"));
    let used = medians
        .iter()
        .filter(|row| !["n_final", "nu", "psi_2"].contains(&row["parameter"].as_str()));
    let medians: String =
        used.map(|row| format!(" --set priors.{}={}", row["parameter"], row["median"])).collect();
    let mut tables = std::collections::BTreeMap::new();
    for (name, expected, conditions) in
        checks(|conditions| conditions.starts_with("N=") && !conditions.starts_with("N_"))
    {
        let rates = tables.entry(conditions.clone()).or_insert_with(|| {
            let desk = projection();
            let mut flags = String::new();
            for part in conditions.split("; ") {
                match part.split_once('=') {
                    Some(("N", animals)) => flags += &format!(" --abundance {animals}"),
                    Some(("chi", chi)) => flags += &format!(" --at chi={chi}"),
                    Some(("X", x)) => flags += &format!(" --at temperature={x}"),
                    Some(("eps_A", _)) => {
                        flags += &format!(" --at eps_a={}", 1.0239f64.powi(2) / 2.0)
                    }
                    Some(("calf age v1", age)) => {
                        _ = desk.edit(
                            "model.toml",
                            "middle = 0.1",
                            &format!("middle = {}", age.split(' ').next().unwrap()),
                        )
                    }
                    Some(("f_release", "0")) => {}
                    _ if part == "posterior medians" => flags += &medians,
                    _ => panic!("{part}"),
                }
            }
            desk.table(&format!("rates model.toml {flags}"), &[])
        });
        // The reference is rounded; a wrong term would move a rate by far more.
        assert!(
            (rate(rates, &name) - expected).abs() < 1e-5,
            "{name} at {conditions}: {}",
            rate(rates, &name)
        );
    }
    // A class's weights are what a unit of each gamma adds to its log hazard.
    let log_hazards = |flags: &str| {
        let rates = projection().table(&format!("rates model.toml --abundance 100 {flags}"), &[]);
        (1..=13)
            .map(|stage| (-rate(&rates, &format!("survival_stage_{stage}")).ln()).ln())
            .collect::<Vec<_>>()
    };
    for (parameter, flag) in
        [("delta", "--set priors.gamma_1=7.0743"), ("omega", "--set priors.gamma_2=5.8303")]
    {
        for ((raised, base), (name, expected, _)) in log_hazards(flag)
            .iter()
            .zip(log_hazards(""))
            .zip(checks(|conditions| conditions.starts_with(parameter)))
        {
            // As above, for the reference's rounding.
            assert!((raised - base - expected).abs() < 1e-5, "{name}");
        }
    }
    let warmer = log_hazards(&format!("--at temperature={}", 0.6 / 0.583))[0] - log_hazards("")[0];
    // This one is given to three decimals.
    assert!((warmer.exp() - checks(|conditions| conditions.contains("warmer"))[0].1).abs() < 1e-3);
}

#[test]
#[ignore = "needs ../shared"]
fn capacities_and_trajectories_match_the_reference() {
    let desk = projection();
    for (_, expected, conditions) in
        checks(|conditions| conditions.starts_with("chi=") && conditions.contains("X="))
    {
        let x = conditions.rsplit('=').next().unwrap();
        desk.succeed(&format!("project model.toml --out out --set projection.runs=1 --set projection.covariates.temperature={x}"), &[]);
        let level = if conditions.starts_with("chi=0") { "k[historical]" } else { "k[current]" };
        // To the nearest animal.
        assert!(
            (lookup(&desk.csv("out/reference-levels.csv"), ("level", level), "value") - expected)
                .abs()
                < 1.0,
            "{conditions}"
        );
    }
    let check = |name: &str| checks(|_| true).into_iter().find(|row| row.0 == name).unwrap().1;
    let x = check("x_giving_k_6706");
    desk.succeed(&format!("project model.toml --out out --set projection.runs=1 --set projection.covariates.temperature={x}"), &[]);
    let k = lookup(&desk.csv("out/reference-levels.csv"), ("level", "k[current]"), "value");
    // The temperature that gives it is rounded.
    assert!((k - 6706.0).abs() < 2.0, "{k}");
    let surplus = |share: f64| {
        let line = format!(
            "rates model.toml --abundance {} --at temperature=1 --set priors.alpha=0",
            share * 6832.2
        );
        share * (rate(&desk.table(&line, &[]), "lambda") - 1.0)
    };
    let peak = check("mnpl_over_k");
    assert!(surplus(peak) > surplus(peak - 0.01).max(surplus(peak + 0.01)));
    let steady = desk.table(
        "project model.toml --set projection.runs=1 --set projection.year_effects=none",
        &[],
    );
    for (row, (_, expected, _)) in
        steady.iter().zip(checks(|conditions| conditions.contains("without year effects")))
    {
        // To the nearest animal.
        assert!((number(row, "final_mean") - expected).abs() < 1.0, "{row:?}");
    }
    let varying = desk.on_reference("project {}", "beluga-projection.toml");
    for (name, expected, conditions) in
        checks(|conditions| conditions.contains("with year effects"))
    {
        // The reference used other random numbers, so each may differ by the error of two
        // simulations.
        let row = find(&varying, &[("scenario", &conditions["scenario ".len()..][..1])]);
        match name.as_str() {
            "final_n_mean" => assert_within(number(row, "final_mean"), expected, 0.025),
            "minimum_n_mean" => assert_within(number(row, "minimum_mean"), expected, 0.025),
            "change_from_base_percent" => {
                assert!((number(row, "change_percent") - expected).abs() < 2.5)
            }
            "prob_above_lrl" => assert!((number(row, "p_above_lrl") - expected).abs() < 0.025),
            _ => assert!((number(row, "r_mean_percent") - expected).abs() < 0.05),
        }
    }
    desk.edit("model.toml", "start = 1850", "")
        .succeed("project model.toml --out out --set projection.runs=1", &[]);
    for (name, expected, _) in
        checks(|conditions| conditions.starts_with("artificial")).into_iter().skip(1)
    {
        // To the nearest animal.
        assert!(
            (lookup(
                &desk.csv("out/trajectory.csv"),
                ("year", &name["abundance_".len()..]),
                "abundance"
            ) - expected)
                .abs()
                < 1.0,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_reduced_fit_converges_within_the_published_intervals() {
    let desk = Desk::new();
    let fit = desk.on_reference("fit {} --out out --set projection.runs=1000", "beluga.toml");
    assert_eq!(find(&desk.csv("out/checks.csv"), &[("check", "verdict")])["value"], "converged");
    for (name, low, high) in
        [("beta_temperature", 0.034, 0.6724), ("gamma_z", 4.848, 6.0033), ("psi_1", 0.0512, 0.1181)]
    {
        assert!((low..high).contains(&lookup(&fit, ("parameter", name), "mean")), "{name}");
    }
    let ever =
        desk.csv("out/draws.csv").iter().map(|row| number(row, "n[2022]")).collect::<Vec<_>>();
    let n_min = lookup(&desk.csv("out/reference-levels.csv"), ("level", "n_min"), "value");
    assert_eq!(ever.iter().filter(|n| **n < n_min).count() * 5, ever.len());
    let finals: Vec<_> =
        desk.csv("out/projections.csv").iter().map(|row| number(row, "final_mean")).collect();
    assert!([2, 1, 0, 3].map(|scenario| finals[scenario]).is_sorted());
    assert!([4, 6, 0, 5].map(|scenario| finals[scenario]).is_sorted());
}

#[test]
fn the_example_gives_the_published_levels_with_no_fit() {
    let desk = Desk::with_example("beluga");
    let output = desk.succeed("run model.toml --set projection.runs=200", &[]);
    assert_says(&output.stderr, "nothing was fitted");
    assert_says(&desk.read("out/report.html"), "Not a fit");
    let levels = ["pbr", "mnpl", "prl", "lrl"]
        .map(|name| lookup(&desk.csv("out/reference-levels.csv"), ("level", name), "value"));
    assert_eq!(
        [(levels[0] * 10.0).round(), levels[1].round(), levels[2].round(), levels[3].round()],
        [34.0, 4024.0, 3219.0, 1609.0]
    );
    desk.refuses("fit model.toml", &["nothing to fit"]);
}

/// Calves on photographs follow the temperature, and not the ice.
#[test]
fn selection_keeps_the_covariate_that_matters_and_sensitivity_pools() {
    let desk = Desk::with_example("beluga");
    let warmth = |year: i32| (f64::from(year) * 0.9).sin();
    let rows: String = (2001..=2022)
        .map(|year| {
            format!(
                "{year},{},{},{},2000\n",
                warmth(year),
                year % 2,
                (230.0 - 45.0 * warmth(year)).round()
            )
        })
        .collect();
    desk.write("data.csv", format!("year,warmth,ice,young,counted\n{rows}"));
    let covariate = |name: &str, column: &str| {
        format!(
            "[covariates.{name}]\nsd = false\nseries = {{ file = 'data.csv', columns = {{ value = '{column}' }} }}\n"
        )
    };
    let priors = "[priors]\nn_start = 1850\nsigma_a = 0\nsigma_z = 0\nsigma_d = 0.2\nbeta_temperature = 'normal(0, 1)'\nbeta_ice = 'normal(0, 1)'";
    let covariates =
        covariate("temperature", "warmth") + &covariate("ice", "ice").replace("sd = false", "");
    desk.write("fitted.toml", format!("extends = 'model.toml'\nyears = [2000, 2022]\nyoung = 'data.csv'\n[history]\nmodern_from = 2001\n{covariates}{priors}"));
    let steps = desk.table("select fitted.toml --draws 400 --warmup 300", &[]);
    let decisions: Vec<_> = steps
        .iter()
        .map(|row| {
            [&row["step"], &row["parameter"], &row["decision"]].map(String::as_str).join(" ")
        })
        .collect();
    assert_eq!(
        decisions,
        ["1 beta_ice dropped", "1 beta_temperature kept", "2 beta_temperature kept"]
    );
    let rows = desk
        .table("sensitivity fitted.toml --vary priors.gamma_0=3,3.4 --draws 200 --warmup 200", &[]);
    let last = |run| number(find(&rows, &[("parameter", "n[2022]"), ("run", run)]), "mean");
    assert!(last("priors.gamma_0=3") > last("priors.gamma_0=3.4"));
    assert_within(
        last("pooled"),
        (last("priors.gamma_0=3") + last("priors.gamma_0=3.4")) / 2.0,
        EXACT,
    );
}

/// A heavy-tailed prior takes the sampler there. Long before, only calves feel early life.
#[test]
fn a_huge_delta_does_not_overflow() {
    let desk = Desk::with_example("beluga");
    let [large, huge] = [50, 500].map(|delta| {
        let line = format!("rates model.toml --abundance 1850 --set priors.delta={delta}");
        rate(&desk.table(&line, &[]), "lambda")
    });
    assert_within(huge, large, EXACT);
}

#[test]
fn carcass_records_and_counts_give_one_fit() {
    let desk = Desk::with_example("beluga");
    desk.write("fitted.toml", "extends = 'model.toml'\nyears = [2010, 2022]\ncarcasses = ['c.csv']\n[priors]\npsi_1 = 'beta(1, 1)'");
    let fit = |table: &str| {
        desk.write("c.csv", table).succeed("fit fitted.toml --draws 200 --warmup 200", &[])
    };
    let records = fit("year,age,sex\n2015,0,F\n2015,17,M\n2015,23,m\n2016,70,F\n2016,,F\n2016,3,?");
    assert_eq!(
        records.stdout,
        fit("year,age,sex,count\n2015,0,female,1\n2015,16,male,2\n2016,56,female,1").stdout
    );
    assert_says(&records.stderr, "2 carcasses of unknown age or sex");
}

#[test]
fn bad_input_is_explained() {
    let edits: [(&str, &str, &[&str]); 5] = [
        ("from = 8,", "from = 9,", &["4-7", "9-11", "gap"]),
        ("from = 8,", "from = 7,", &["4-7", "7-11", "overlap"]),
        ("fertility = 0.8", "fertility = 80", &["80", "outside 0 to 1"]),
        (
            "baseline_hazard = 0.75",
            "baseline = 0.75",
            &["scenario `3`", "no known rate", "baseline_hazard"],
        ),
        ("temperature = 0.5", "salinity = 0.5", &["scenario `1`", "salinity"]),
    ];
    for (from, to, words) in edits {
        Desk::with_example("beluga")
            .edit("model.toml", from, to)
            .refuses("project model.toml", words);
    }
    let tables: [(&str, &str, &[&str]); 3] = [
        ("grey_shares", "year,share\n2000,30", &["t.csv", "row 2", "outside 0 to 1"]),
        (
            "dystocia",
            "year,deaths,examined\n2000,4,3",
            &["t.csv", "row 2", "more dystocia deaths than necropsies"],
        ),
        ("catches", "year,catch\n2000,4", &["t.csv", "2000", "outside the hunt"]),
    ];
    for (key, table, words) in tables {
        Desk::with_example("beluga")
            .write("t.csv", table)
            .refuses(&format!("fit model.toml --set {key}=t.csv"), words);
    }
}
