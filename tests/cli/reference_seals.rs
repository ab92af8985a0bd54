//! The harbour seal assessment against independent programs, on real tags, tides and counts.

use rand::{RngExt, SeedableRng};
use rand_distr::{Beta, Distribution};

use crate::common::{Desk, assert_says, assert_within, find, number, parse, read_csv, shared};

fn tags(numbers: &[u32]) -> Vec<String> {
    numbers.iter().map(|number| shared(&format!("field/tags/{number}-Histos.csv"))).collect()
}

#[test]
#[ignore = "needs ../shared"]
fn real_tags_match_to_the_printed_digits_and_two_on_one_seal_are_one() {
    let desk = Desk::new();
    let files = tags(&[164_834, 164_825, 143_961, 143_987, 143_990]);
    let files: Vec<_> = files.iter().map(String::as_str).collect();
    let ours = &desk.table("haulout --min-animals 2 --tags {} {} {} {}", &files)[0];
    for (column, expected) in &read_csv(shared("reference/haulout_alaska_tags.csv"))[0] {
        // Half of the reference's last digit.
        assert!(
            (number(ours, column) - expected.parse::<f64>().unwrap()).abs() <= 5e-7,
            "{column}"
        );
    }
    let both = desk.succeed("haulout --min-animals 2 --format csv --tags {} {} {} {} {}", &files);
    assert_says(&both.stderr, "143961, 143990 are on one animal");
    assert_eq!(parse(&both.stdout).len(), 1, "no hour has three animals");
}

#[test]
#[ignore = "needs ../shared"]
fn simulated_seals_are_recovered_against_the_real_tides() {
    let path = shared("field/tides/7795-01-JAN-2000_slev.csv");
    let p = 0.78;
    let rho = 0.1;
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let mut tags = String::from("animal,time,percent_dry\n");
    let summer = |line: &&str| line.starts_with("200") && ("05".."10").contains(&&line[5..7]);
    for line in std::fs::read_to_string(&path).unwrap().lines().filter(summer) {
        let (time, level) = line.trim_end_matches(',').split_once(',').unwrap();
        // Summer mornings in Vancouver are 15:00 to 19:00 UTC.
        let survey_like = ("15".."19").contains(&&time[11..13])
            && (0.0..=1.65).contains(&level.parse::<f64>().unwrap());
        let share = if survey_like {
            Beta::new(p * (1.0 / rho - 1.0), (1.0 - p) * (1.0 / rho - 1.0))
                .unwrap()
                .sample(&mut random)
        } else {
            0.2
        };
        for seal in 0..random.random_range(2..12) {
            tags += &format!("{seal},{time},{}\n", if random.random_bool(share) { 98 } else { 3 });
        }
    }
    let desk = Desk::new();
    desk.write("tags.csv", tags);
    let row = &desk.table("haulout --tags tags.csv --tides {} --tide-range 0:1.65 --hours 8:12 --time-zone America/Vancouver", &[&path])[0];
    println!("{row:?}");
    // Three standard errors, which must themselves be small for that to mean something.
    assert!((number(row, "p_mean") - p).abs() < 3.0 * number(row, "p_se"));
    assert!(number(row, "p_se") < 0.006);
    // A quarter of its value: it is a variance, from hours with few animals.
    assert!((number(row, "rho") - rho).abs() < 0.025);
}

#[test]
#[ignore = "needs ../shared"]
fn a_noaa_download_uses_observed_levels_where_it_has_them() {
    let desk = Desk::new();
    desk.write(
        "tags.csv",
        "animal,time,percent_dry\nA,2024-09-01T09:00Z,0\nA,2024-09-01T10:00Z,100\n",
    );
    let line = "haulout --tags tags.csv --skip-hours 0 --min-animals 1 --time-zone America/Anchorage --out out --tides {}";
    desk.succeed(line, &[&shared("field/tides/CO-OPS_9455500_met.csv")]);
    assert_says(
        &desk.read("out/haulout-hours.csv"),
        "1,5.049,predicted,1,0,true\n2024-09-01T10:00:00Z,2,5.518,observed",
    );
}

#[test]
#[ignore = "needs ../shared"]
fn splines_match_mgcv() {
    let line = "trend {} --uncertainty partial --k SOG=5 WCVI=4 QCS=3 DP=1 CMC=3 NMC=3 HG=4";
    let ours = Desk::new().table(line, &[&shared("published/harbour-seal/trend_input.csv")]);
    let expected = read_csv(shared("reference/harbour_seal_gam_mgcv.csv"));
    assert_eq!(expected.len(), 7 * 55);
    for row in expected {
        let own = find(&ours, &[("region", &row["region"]), ("year", &row["year"])]);
        // The two searches for the smoothness stop at slightly different places.
        assert_within(number(own, "abundance"), number(&row, "abundance"), 0.001);
        assert_within(number(own, "se_log"), number(&row, "se_log"), 0.001);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_theta_logistic_finds_the_true_optimum_from_any_start() {
    let desk = Desk::new();
    let all = std::fs::read_to_string(shared("published/harbour-seal/trend_input.csv")).unwrap();
    desk.write(
        "sog.csv",
        all.lines().filter(|line| line.starts_with(['r', 'S'])).collect::<Vec<_>>().join("\n"),
    );
    for start in ["", "--start 2080,40000,0.13,5", "--start 10,1000000,0.9,26"] {
        assert_says(
            &desk
                .succeed(
                    &format!("trend sog.csv --model theta-logistic --from 1965 --out out {start}"),
                    &[],
                )
                .stderr,
            "theta",
        );
        let fit = desk.csv("out/trend-parameters.csv");
        // Half of the reference's last digit.
        assert!((number(&fit[4], "estimate") - 0.330).abs() < 0.0005);
        // The likelihood is nearly flat in θ.
        assert!((7.0..10.0).contains(&number(&fit[3], "estimate")));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_strait_of_georgia_series_matches() {
    let desk = Desk::with_example("bc-harbour-seal");
    let counts = "Harbour_seal_counts_haulout_locs_BCcoast.csv";
    desk.write(counts, std::fs::read(shared(&format!("field/harbour-seal/{counts}"))).unwrap());
    let expected = read_csv(shared("reference/harbour_seal_georgia_series.csv"));
    assert_eq!(expected.len(), 19);
    for project in ["full-series.toml", "georgia.toml"] {
        let ours = desk.table("run {}", &[project]);
        for (row, column) in expected.iter().flat_map(|row| [(row, "n"), (row, "n_corrected")]) {
            // A tenth of a percent allows for the reference's rounding.
            assert_within(
                number(
                    find(&ours, &[("year", &row["year"]), ("region", "Strait of Georgia")]),
                    column,
                ),
                number(row, column),
                0.001,
            );
        }
    }
    assert_eq!(desk.csv("out/subregion-trend-parameters.csv").len(), 7 * 5);
}
