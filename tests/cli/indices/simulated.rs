//! Against stocks whose truth is known.

use super::{QUICK, SCHAEFER, catch, draws, fishery, median, stock};
use crate::common::{Desk, EXACT, assert_says, assert_within, find, lookup, number, warnings};

#[test]
fn an_index_and_catches_give_the_stock_its_status_and_advice() {
    let desk = fishery(SCHAEFER);
    let output = desk.succeed(&format!("fit m.toml {QUICK} --out out"), &[]);
    let fit = desk.csv("out/fit.csv");
    let (_, last) = stock()[20];
    let truths = [
        ("k", 1000.0),
        ("q_cpue", 0.01),
        ("msy", 100.0),
        ("b_msy", 500.0),
        ("f_msy", 0.2),
        ("n[2020]", last),
    ];
    for (name, truth) in truths {
        let row = find(&fit, &[("parameter", name)]);
        assert!((number(row, "q2.5")..number(row, "q97.5")).contains(&truth), "{row:?}");
    }
    for name in ["k = \"", "q_cpue = \"", "extra_sd_cpue = \""] {
        assert_says(&output.stderr, name);
    }
    for words in ["animal", "survey", "struck"] {
        assert!(!warnings(&output).contains(words), "{}", output.stderr);
    }
    let names = ["k", "r_max", "n[2010]", "n[2011]", "n_over_b_msy[2010]", "f_over_f_msy[2010]"];
    for [k, r_max, n, next, stock, harvest] in draws(&desk, names) {
        assert_within(next, n + r_max * n * (1.0 - n / k) - catch(2010), EXACT);
        assert_within(stock, n / (k / 2.0), EXACT);
        assert_within(harvest, catch(2010) / n / (r_max / 2.0), EXACT);
    }
    let kobe = desk.csv("out/kobe.csv");
    assert_eq!(kobe.len(), 20);
    assert_eq!(lookup(&kobe, ("year", "2000"), "p_neither"), 1.0);
    assert_eq!(lookup(&kobe, ("year", "2011"), "p_overfishing"), 1.0);
    assert_eq!(desk.csv("out/index-fits.csv").len(), 20);
    let curve = desk.csv("out/production.csv");
    assert_within(number(&curve[20], "production"), median(&fit, "msy"), 0.02);
    for words in ["Kobe plot", "Stock in 2020", "Fit to the indices"] {
        assert_says(&desk.read("out/report.html"), words);
    }

    let projected = desk.succeed("project m.toml --format csv", &[]);
    assert_eq!(projected.stdout, desk.read("out/projections.csv"));
    let scenarios = desk.csv("out/projections.csv");
    assert_eq!(number(&scenarios[0], "p_above_b_msy"), 1.0);
    assert_eq!(number(&scenarios[1], "catch"), catch(2019));
    assert_within(number(&scenarios[2], "catch"), median(&fit, "msy"), 0.01);
    assert!(number(&scenarios[0], "catch_at_risk") > 0.0);
}

#[test]
fn the_timing_of_the_catch_only_moves_it_by_a_year() {
    let desk = fishery(SCHAEFER);
    let after =
        desk.edit("data.csv", "2019,60,", "2019,,").table(&format!("fit m.toml {QUICK}"), &[]);
    let moved: String =
        (2000..2019).map(|year| format!("{},{}\n", year + 1, catch(year))).collect();
    desk.write("moved.csv", format!("year,catch\n{moved}"));
    desk.edit("m.toml", "after-survey'\ncatches = 'data", "before-survey'\ncatches = 'moved");
    let before = desk.table(&format!("fit m.toml {QUICK}"), &[]);
    assert_eq!(median(&after, "n[2019]"), median(&before, "n[2019]"));
    assert_eq!(median(&after, "f_over_f_msy[2010]"), median(&before, "f_over_f_msy[2011]"));
}

/// Truths are drawn from the priors, so the right share is 95% exactly.
#[test]
fn intervals_cover_the_truth() {
    let priors = "theta = 1\nr_max = 'lognormal(-1, 0.3)'\nk = 'lognormal(7.2, 0.3)'\ninitial_depletion = 0.9";
    for process in ["", "process_sd = 0"] {
        let desk = fishery(&format!("{priors}\n{process}"));
        let study =
            desk.table("simulate m.toml --replicates 20 --chains 1 --warmup 150 --draws 200", &[]);
        for name in ["k", "q_cpue", "extra_sd_cpue", "msy", "n_over_b_msy[2019]"] {
            // Five misses in twenty happen once in 400.
            assert!(lookup(&study, ("parameter", name), "coverage") >= 0.8, "{name} {process}");
        }
    }
}

/// The two are sampled through different variables.
#[test]
fn an_index_of_known_catchability_is_a_survey() {
    let priors = "theta = 1\nr_max = 'lognormal(-1, 0.2)'\nk = 'lognormal(7, 0.2)'
n_initial = 'lognormal(7, 0.2)'\nprocess_sd = 'lognormal(-3, 0.3)'";
    let row = |&(year, n): &(i32, f64)| {
        format!("{year},{:.0},0.15\n", n * (1.0 + 0.2 * f64::from(year).sin()))
    };
    let rows: String = stock()[..20].iter().map(row).collect();
    let desk = fishery(priors);
    desk.write("s.csv", format!("year,estimate,cv\n{rows}"));
    desk.edit("m.toml", "catch_timing = 'after-survey'", "").edit(
        "m.toml",
        "file = 'data.csv'",
        "file = 's.csv'",
    );
    let index =
        desk.table("fit m.toml --chains 2 --set priors.q_cpue=1 --set priors.extra_sd_cpue=0", &[]);
    let survey =
        desk.edit("m.toml", "[indices.cpue]", "[surveys]").table("fit m.toml --chains 2", &[]);
    for name in ["k", "process_sd", "n[2010]", "n[2019]"] {
        let [ours, direct] = [&index, &survey].map(|fit| find(fit, &[("parameter", name)]));
        // Each is four standard errors of the difference, at an ESS of 1,000.
        assert!(
            (number(ours, "mean") - number(direct, "mean")).abs() < 0.18 * number(direct, "sd"),
            "{name}"
        );
        assert_within(number(ours, "sd"), number(direct, "sd"), 0.13);
    }
}

/// An index that says nothing, so that each posterior is its prior.
fn unseen(size: &str) -> Desk {
    let desk = fishery(&format!("{SCHAEFER}\nextra_sd_cpue = 1000\n{size}"));
    desk.succeed("fit m.toml --chains 2 --warmup 300 --out out", &[]);
    desk
}

#[test]
fn a_prior_on_a_recent_abundance_is_kept_and_met() {
    let desk = unseen("n_at = { year = 2015, prior = 'uniform(100, 2100)' }");
    let fit = desk.csv("out/fit.csv");
    // Four standard errors, at an ESS of 1,000.
    assert_within(lookup(&fit, ("parameter", "n[2015]"), "mean"), 1100.0, 0.07);
    assert_within(median(&fit, "r_max"), (-1f64).exp(), 0.08);
    for [k, r_max, wanted] in draws(&desk, ["k", "r_max", "n_at"]) {
        let reached = (2000..2015).fold(k, |n, year| n + r_max * n * (1.0 - n / k) - catch(year));
        assert_within(reached, wanted, 1e-4);
    }
}

#[test]
fn a_prior_on_capacity_is_kept_though_the_sampler_moves_a_later_stock() {
    let priors =
        [("k = 'uniform(2000, 6000)'", 4000.0, 1155.0), ("k = 'gamma(25, 0.005)'", 5000.0, 1000.0)];
    for (prior, mean, sd) in priors {
        let fit = unseen(prior).csv("out/fit.csv");
        // Four standard errors, at an ESS of 1,000.
        assert_within(lookup(&fit, ("parameter", "k"), "mean"), mean, 0.04);
        assert_within(lookup(&fit, ("parameter", "k"), "sd"), sd, 0.09);
    }
}

#[test]
fn an_error_that_an_index_shares_is_not_averaged_away() {
    let fixed = "r_max = 0\ntheta = 1\nk = 1e6\nprocess_sd = 0\nn_initial = 'lognormal(7, 2)'";
    let desk = fishery(&format!("{fixed}\nq_cpue = 0.01\nextra_sd_cpue = 0"));
    let rows: String = (2000..2020).map(|year| format!("{year},10,2.1,0.2\n")).collect();
    desk.write("data.csv", format!("year,index,se,cv_shared[gear]\n{rows}"));
    let fit =
        desk.edit("m.toml", "catches = 'data.csv'", "").table(&format!("fit m.toml {QUICK}"), &[]);
    // Averaged away, it would be under a quarter of this.
    assert_within(lookup(&fit, ("parameter", "n[2019]"), "sd"), 205.0, 0.2);
}

#[test]
fn a_survey_project_gives_an_index() {
    let desk = Desk::with_example("trawl-survey");
    desk.edit("project.toml", "catchability = ", "# ");
    let catches: String = (2015..2025).map(|year| format!("{year},500\n")).collect();
    desk.write("c.csv", format!("year,catch\n{catches}"));
    let keys = "model = 'surplus-production'\nyears = [2015, 2024]\ncatches = 'c.csv'\nindices.trawl = 'project.toml'";
    let output = desk.write("m.toml", keys).succeed(&format!("fit m.toml {QUICK} --out out"), &[]);
    assert_eq!(desk.csv("out/index-fits.csv").len(), 10);
    assert!(!output.stderr.contains("gives only an index"), "{}", output.stderr);
    for words in
        ["`r_max`, `theta`", "initial_depletion = \"", "process_sd = \"", "hardly fix the size"]
    {
        assert_says(&output.stderr, words);
    }
}

#[test]
fn each_region_of_a_project_takes_its_own_indices() {
    let desk = Desk::new();
    desk.write("a.csv", "region,year,abundance,cv\nNorth,2005,1000,0.1\nSouth,2005,3000,0.1\n");
    let rows: String =
        (2001..=2008).map(|year| format!("South,{year},{},0.1\n", year - 1990)).collect();
    desk.write("i.csv", format!("region,year,index,cv\n{rows}"));
    let keys =
        "[[survey]]\nyears = [2005, 2005]\nabundance = 'a.csv'\nhaulout = { p = 0.8, cv = 0.05 }
[pbr]\nr_max = 0.12\nrecovery_factor = 1
[model]\nindices.counts = { file = 'i.csv', region = 'South' }
[model.priors]\ntheta = 1\nprocess_sd = 0\nextra_sd_counts = 0\nk = 'lognormal(8, 1)'
[model.regions.North]\ninitial_depletion = 1\nn_at = { year = 2005, prior = 'uniform(100, 5000)' }";
    let fit = desk.write("p.toml", keys).table(&format!("fit p.toml {QUICK}"), &[]);
    assert_within(median(&fit, "q_counts[South]"), 15.0 / 3000.0, 0.1);
    assert_within(median(&fit, "k[North]"), 1000.0, 0.1);
    desk.edit("p.toml", ", region = 'South'", "")
        .refuses("fit p.toml", &["counts", "North", "`region`"]);
}
