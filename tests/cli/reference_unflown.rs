//! The error of unflown shore against an independent program, on real counts.

use std::process::Command;

use crate::common::{Desk, find, lookup, number, parse, read_csv, shared, warnings};

/// To a tenth of a percent, or to the reference's rounding where that is more.
#[track_caller]
fn assert_agrees(value: f64, expected: f64, rounding: f64) {
    assert!(
        (value - expected).abs() <= (0.001 * expected).max(rounding),
        "{value} is not {expected}"
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_coast_in_2015_to_2019_matches_under_each_estimator() {
    let expected = read_csv(shared("reference/unflown_2015_2019.csv"));
    assert_eq!(expected.len(), 24);
    for (estimator, setting) in [
        ("history", "counts.unflown=history"),
        ("sites", "counts.unflown=density"),
        ("today", "uncertainty=partial"),
    ] {
        let ours = Desk::new()
            .table(&format!("run {{}} --set {setting}"), &[&shared("projects/bc-2015-2019.toml")]);
        for row in expected.iter().filter(|row| row["estimator"] == estimator) {
            for column in ["n", "n_corrected", "cv", "n_min"] {
                assert_agrees(
                    lookup(&ours, ("region", &row["region"]), column),
                    number(row, column),
                    0.00005,
                );
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_strait_of_georgia_without_howe_sound_matches() {
    let desk = Desk::with_example("bc-harbour-seal");
    let counts = "Harbour_seal_counts_haulout_locs_BCcoast.csv";
    desk.write(counts, std::fs::read(shared(&format!("field/harbour-seal/{counts}"))).unwrap());
    let subregions = "'Southern Gulf', 'Boundary Bay', 'Fraser River', 'Gulf Islands', 'Northwest Gulf', 'Northeast Gulf'";
    desk.edit("georgia.toml", "\"Strait of Georgia\"]", &format!("{subregions}]"));
    let expected = read_csv(shared("reference/unflown_georgia.csv"));
    assert_eq!(expected.len(), 7);
    for (column, unflown) in [("today", "density"), ("history", "history")] {
        let ours =
            desk.table(&format!("abundance georgia.toml --set counts.unflown={unflown}"), &[]);
        for row in &expected {
            assert_agrees(
                lookup(&ours, ("year", &row["year"]), "n_corrected"),
                number(row, column),
                0.5,
            );
        }
    }
}

/// A small part of `bench/run.py unflown`.
#[test]
#[ignore = "needs ../shared and Python"]
fn with_half_the_shore_hidden_intervals_cover_and_bias_is_warned_of() {
    let desk = Desk::new();
    let python = std::env::var("LITTORAL_PYTHON").unwrap_or("python3".into());
    let tool = shared("tools/unflown_inputs.py");
    let made = desk.output_of(Command::new(python).args([
        "-B",
        &tool,
        ".",
        "--shares",
        "0.5",
        "--replicates",
        "12",
    ]));
    assert_eq!(made.status, Some(0), "{}", made.stderr);
    let expected = desk.csv("expected.csv");
    for (design, unflown, estimator) in [
        ("random", "history", "history"),
        ("favoured", "history", "history"),
        ("random", "density", "sites"),
        ("favoured", "density", "sites"),
    ] {
        let rows: Vec<_> = expected
            .iter()
            .filter(|row| row["design"] == design && row["estimator"] == estimator)
            .collect();
        let mut covered = 0.0;
        let mut warned = 0.0;
        for regions in rows.chunk_by(|a, b| a["folder"] == b["folder"]) {
            let line = format!(
                "abundance {}/effort.toml --format csv --set counts.unflown={unflown}",
                regions[0]["folder"]
            );
            let output = desk.succeed(&line, &[]);
            let ours = parse(&output.stdout);
            for region in regions {
                let own = find(&ours, &[("region", &region["region"])]);
                assert_agrees(number(own, "n_min"), number(region, "n_min"), 0.05);
                covered += f64::from(
                    (number(own, "low")..=number(own, "high")).contains(&number(region, "n_full")),
                );
                let names_it =
                    |line: &str| line.contains("biased high") && line.contains(&region["region"]);
                warned += f64::from(warnings(&output).lines().any(names_it));
            }
        }
        let covered = covered / rows.len() as f64;
        let warned = warned / rows.len() as f64;
        // A dozen replicates are few, so each bound is well short of what the full study finds.
        match (design, unflown) {
            ("favoured", "density") => assert!(warned >= 0.7, "{warned}"),
            _ => {
                assert!(covered >= 0.9, "{design} {unflown}: {covered}");
                assert!(warned <= 0.2, "{design} {unflown}: {warned}");
            }
        }
    }
}

/// The intervals need only meet those of agTrend, which also corrects for the change
/// from oblique to vertical photographs in 2004.
#[test]
#[ignore = "needs ../shared"]
fn steller_sea_lion_counts_are_read_as_they_are() {
    let desk = Desk::new();
    let counts = shared("field/stocks/steller-wdps/wdpsNonpups.csv");
    let survey = "[[survey]]\nyears = [2003, 2016]\neach_year = true\neffort = 'sites'\nhaulout = { factor = 1, cv = 0 }";
    desk.write("p.toml", format!("[counts]\nfile = '{counts}'\n{survey}\n[trend]\nfrom = 2003\ngrowth = [[2003, 2016]]\n[pbr]\nr_max = 0.12\nrecovery_factor = 0.1"));
    desk.succeed("run p.toml", &[]);
    let ours = desk.csv("out/trend-growth.csv");
    let theirs = read_csv(shared("field/stocks/steller-wdps/reference.csv"));
    for row in theirs.iter().filter(|row| row["region"] != "total") {
        let own = find(&ours, &[("region", &row["region"])]);
        assert!(100.0 * number(own, "low") <= number(row, "hpd95_high"), "{own:?}");
        assert!(100.0 * number(own, "high") >= number(row, "hpd95_low"), "{own:?}");
    }
}
