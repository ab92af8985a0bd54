//! What the limits and projections of the surplus-production and age-hazards models mean, on stocks
//! simple enough to follow by hand.

use crate::common::{Desk, EXACT, Row, assert_says, assert_within, find, number, parse};

const QUICK: &str = "--chains 2 --draws 500 --warmup 200 --out out";

/// The projections, and the warnings.
fn project(desk: &Desk, settings: &[&str]) -> (Vec<Row>, String) {
    let flags: String = settings.iter().map(|setting| format!(" --set {setting}")).collect();
    let output = desk.succeed(&format!("project m.toml --format csv {QUICK}{flags}"), &[]);
    let warnings = output.stderr.lines().filter(|line| line.starts_with("warning"));
    (parse(&output.stdout), warnings.collect::<Vec<_>>().join("\n"))
}

/// 1,000 whales in 2000 that never breed or die, but for 100 killed in 2001.
fn whales() -> Desk {
    let desk = Desk::new();
    desk.write("s.csv", "year,estimate,cv\n2000,1000,0.001");
    desk.write("c.csv", "year,catch\n2001,80");
    desk.write(
        "m.toml",
        "model = 'surplus-production'\nyears = [2000, 2001]\nsurveys = 's.csv'\ncatches = 'c.csv'
        pbr = { r_max = 0.04, recovery_factor = 1 }
        [priors]\nn_initial = 'lognormal(6.9, 1)'\nk = 1e9\nr_max = 0\ntheta = 1\nprocess_sd = 0
        struck_and_lost = 0.25",
    );
    desk
}

#[test]
fn each_whale_catch_shows_once() {
    for (years, left) in [("1", 850.0), ("3", 750.0)] {
        let years = format!("projection.years={years}");
        let (rows, warnings) = project(&whales(), &[&years, "projection.catches=[40]"]);
        // The survey's CV is 0.001.
        assert_within(number(&rows[0], "final_mean"), left, 0.001);
        assert_eq!(number(&rows[0], "p_catch_not_taken"), 0.0);
        assert_eq!(number(&rows[0], "mean_catch_taken"), 40.0);
        assert!(!warnings.contains("in full"), "{warnings}");
    }
}

#[test]
fn a_catch_larger_than_the_whales_is_reported() {
    let (rows, warnings) = project(&whales(), &["projection.catches=[10,100,5000]"]);
    for row in &rows[1..] {
        assert_eq!(number(row, "p_catch_not_taken"), 1.0);
        assert_eq!(number(row, "final_q97.5"), 0.0);
        // The survey's CV is 0.001.
        assert_within(number(row, "mean_catch_taken"), 900.0 / 1.25 / 10.0, 0.001);
    }
    assert_says(&warnings, "catch of 100 or more cannot always be taken in full");
}

#[test]
fn the_whales_limits_have_intervals() {
    let desk = whales();
    desk.edit("s.csv", "2000,1000,0.001", "2001,1000,0.2");
    project(&desk, &["priors.r_max=0.1"]);
    let advice = &desk.csv("out/advice.csv")[0];
    for end in ["q2.5", "q97.5"] {
        let of = |name: &str| number(advice, &format!("{name}_{end}"));
        assert_within(of("pbr"), 0.02 * of("abundance"), EXACT);
        assert_within(of("landed_pbr"), of("pbr") / 1.25, EXACT);
        // The limit is a whole number of animals, and crowding slows growth a little.
        assert_within(of("catch_at_risk"), 0.1 * of("abundance") / 1.25, 0.002);
    }
    // As above.
    assert_within(number(advice, "catch_at_risk"), 0.1 * number(advice, "n_min") / 1.25, 0.003);
    assert_eq!(advice["limited_by"], "risk");
}

#[test]
fn a_bold_limit_is_cut_to_the_whales_that_there_are() {
    let desk = whales();
    desk.edit("s.csv", "2000,1000,0.001", "2001,1000,0.5");
    let bold = ["priors.r_max=0.1", "projection.risk=0.9", "projection.years=50"];
    let (_, warnings) = project(&desk, &bold);
    let advice = &desk.csv("out/advice.csv")[0];
    assert_eq!(advice["limited_by"], "animals");
    // The most that a limit may allow.
    assert!(number(advice, "p_catch_not_taken") <= 0.2);
    assert_says(&warnings, "was cut");
}

#[test]
fn whales_that_have_died_out_do_not_recover() {
    let desk = whales();
    desk.edit("s.csv", "0.001", "0.3").edit("c.csv", "2001,80", "2001,800");
    let (rows, warnings) = project(&desk, &["priors.r_max=0.1", "projection.catches=[0]"]);
    // The catch kills 1,000, which is more than a stock of under 909 grows to.
    // The error of a share of 1,000 correlated draws is about 0.02.
    assert!((number(&rows[0], "p_decline") - 0.37).abs() < 0.07, "{rows:?}");
    assert_eq!(number(&rows[0], "final_q2.5"), 0.0);
    assert_says(&warnings, "the stock dies out by 2001");
}

#[test]
fn limits_need_a_survey_and_an_old_one_is_named() {
    let desk = whales();
    desk.edit("m.toml", "catches = 'c.csv'", "");
    assert_says(&project(&desk, &["years=[2000,2009]"]).1, "the last survey was in 2000");
    assert!(!project(&desk, &["years=[2000,2008]"]).1.contains("the last survey"));
    let (rows, warnings) = project(desk.edit("m.toml", "surveys = 's.csv'", ""), &[]);
    for column in ["pbr", "landed_pbr", "catch_at_risk"] {
        assert_eq!(rows[0][column], "");
    }
    assert_says(&warnings, "every limit is withheld");
}

#[test]
fn the_sum_of_regions_takes_every_catch_and_keeps_their_shared_error() {
    let desk = Desk::new();
    let rows: String = (2001..=2008)
        .map(|year| format!("North,{year},1000,0.11\nSouth,{year},3000,0.11\n"))
        .collect();
    desk.write("abundance.csv", format!("region,year,abundance,cv\n{rows}"));
    desk.write(
        "m.toml",
        "pbr = { r_max = 0.12, recovery_factor = 1 }
        [[survey]]\nyears = [2001, 2008]\neach_year = true\nabundance = 'abundance.csv'
        haulout = { p = 0.8, cv = 0.1 }
        [model]\nprojection = { years = 4, catches = [50] }
        priors = { r_max = 0, theta = 1, k = 5000, process_sd = 0 }",
    );
    let output = desk.succeed("project m.toml --format csv", &[]);
    let rows = parse(&output.stdout);
    let of = |region, column| number(find(&rows, &[("region", region)]), column);
    assert_eq!(of("total", "catch"), 100.0);
    // The error of the median is about 0.3%, and a catch left out would add 5%.
    assert_within(of("total", "final_q50"), 4000.0 - 400.0, 0.02);
    assert_within(
        of("total", "final_mean"),
        of("North", "final_mean") + of("South", "final_mean"),
        EXACT,
    );
    // Independent errors would make it a fifth narrower.
    assert_within(of("total", "final_q97.5") - of("total", "final_q2.5"), 3.92 * 400.0, 0.1);
    assert_eq!(find(&rows, &[("region", "total")])["pbr"], "");
    assert_says(&output.stderr, "from each of the 2 regions");
}

/// Seals that die only of hunting, and have a pup for every four animals. With their pups they are
/// 1,000 in 2000 and 1,250 in 2001, when 100 young and 100 older ones are killed.
fn seals() -> Desk {
    let desk = Desk::new();
    desk.write("s.csv", "year,estimate,cv\n2000,1000,0.001");
    desk.write("r.csv", "year,young,older\n2000,0,0\n2001,100,50");
    desk.write("a.csv", "age,share\n1,1\n2,1");
    desk.write(
        "m.toml",
        "model = 'age-hazards'\nyears = [2000, 2001]\ntotal_surveys = 's.csv'\nstarting_ages = 'a.csv'
        pbr = { r_max = 0.12, recovery_factor = 1 }
        options = { survey_variance = 'cv' }
        [biology]\noldest_age = 2\nfirst_breeding_age = 1\nfull_breeding_age = 1\nprime_age = 0
        female_share = 0.5\nnewborn_survival = 1\nlog_hazard_offset = 0\nabundance_unit = 1000
        [removals]\nfile = 'r.csv'\ncv = 0.001
        source = [{ name = 'hunt', young = 'young', older = 'older', recovered_older = 0.5 }]
        [priors]\nn_start = 'lognormal(0, 3)'\nbeta1 = 0\nbeta2 = 0\nphi_f = 0\nsigma_f = 0
        alpha0 = -15\nalpha1 = 0\nalpha2 = 0\nphi_s = 0\nsigma_s = 0
        gamma_h0_mean = -1\ngamma_ha_mean = -2\nsigma_h = 3
        [projection]\nyears = 1\nolder_shares = [0.5]",
    );
    desk
}

#[test]
fn each_seal_catch_shows_once() {
    let in_2002 = (1250.0 - 200.0) * 1.25;
    // Of 100 landed, 50 are young and 50 are older ones, for which 100 are killed.
    let a_year_on = |total: f64| (total - 150.0) * 1.25;
    for (years, left) in [(1, a_year_on(in_2002)), (2, a_year_on(a_year_on(in_2002)))] {
        let setting = format!("projection.years={years}");
        let (rows, _) = project(&seals(), &[&setting, "projection.catches=[100]"]);
        // The survey's CV is 0.001.
        assert_within(number(&rows[0], "final_mean"), left, 0.001);
        assert_eq!(number(&rows[0], "final_year"), f64::from(2002 + years));
        assert_eq!(number(&rows[0], "p_catch_not_taken"), 0.0);
        assert_eq!(number(&rows[0], "mean_catch_taken"), 100.0);
    }
}

#[test]
fn a_catch_of_more_young_than_are_born_is_reported_and_is_no_limit() {
    let desk = seals();
    let (rows, warnings) = project(&desk, &["projection.catches=[800]"]);
    let pups = 1050.0 / 4.0;
    assert_eq!(number(&rows[0], "p_catch_not_taken"), 1.0);
    // The survey's CV is 0.001.
    assert_within(number(&rows[0], "mean_catch_taken"), pups + 400.0, 0.001);
    assert_says(&warnings, "catch of 800 or more cannot always be taken in full");

    let limits = desk.csv("out/advice.csv");
    let n70 = find(&limits, &[("level", "N70")]);
    // The CVs of the survey and of the removals are 0.001, and the limit is a whole number.
    assert_within(number(n70, "catch"), (1312.5 - 0.7 * 1250.0 / 1.25) / 1.5, 0.003);
    assert_eq!(n70["limited_by"], "level");
    let n30 = find(&limits, &[("level", "N30")]);
    // As above.
    assert_within(number(n30, "catch"), 2.0 * pups, 0.003);
    assert_eq!(n30["limited_by"], "animals");
    assert_says(&warnings, "catch limits for N50, N30 were cut");
}

#[test]
fn seal_levels_have_intervals() {
    let desk = seals();
    desk.edit("s.csv", "0.001", "0.1").edit("r.csv", "100,50", "0,0");
    project(&desk, &[]);
    let levels = desk.csv("out/reference-levels.csv");
    let of = |level, column| number(find(&levels, &[("level", level)]), column);
    // The ratio of two tail quantiles of 1,000 draws has an error of about 2%.
    assert_within(of("n_max", "q97.5") / of("n_max", "q2.5"), (0.392f64).exp(), 0.06);
    for column in ["value", "q2.5", "q97.5"] {
        assert_within(of("n70", column), 0.7 * of("n_max", column), EXACT);
    }
    assert_within(of("pbr", "q97.5"), 0.06 * of("n_max", "q97.5"), EXACT);
}

/// The peak is in a year that is known less well than the last, after a kill of doubtful size.
#[test]
fn a_limit_says_when_its_level_is_in_doubt() {
    let desk = seals();
    desk.edit("s.csv", "2000,1000,0.001", "2001,1000,0.001");
    desk.edit("r.csv", "2000,0,0\n2001,100,50", "2000,0,250\n2001,0,0");
    let (_, warnings) = project(&desk, &["removals.cv=0.2", "projection.older_shares=[1]"]);
    let limit = &desk.csv("out/advice.csv")[0];
    // Well short of the 0.8 that was asked for, by more than the error of the draws.
    assert!((0.45..0.65).contains(&number(limit, "p_above_true_level")), "{limit:?}");
    assert_says(&warnings, "less safe than stated");
    assert_says(&warnings, "the levels rest on the abundance of 2000, before the first survey");
}

#[test]
fn a_carrying_capacity_that_is_not_there_is_withheld() {
    let desk = seals();
    let capacity = |phi_f: &str| {
        let settings = ["priors.alpha0=-2.5", "priors.theta_f=1", &format!("priors.phi_f={phi_f}")];
        let (_, warnings) = project(&desk, &settings);
        (desk.csv("out/reference-levels.csv").pop().unwrap(), warnings)
    };
    for (phi_f, reason) in [("0", "no density dependence"), ("1e-9", "still growing")] {
        let (row, warnings) = capacity(phi_f);
        assert_eq!(row["value"], "");
        assert_says(&warnings, reason);
    }
    // Births replace deaths where (1 + fecundity / 2) × survival is 1.
    let pups_per_animal = (-2.5f64).exp().exp() - 1.0;
    let animals = 1000.0 * (0.5 / pups_per_animal - 1.0).ln();
    // The stock is followed for a finite time, and only nears its capacity.
    assert_within(number(&capacity("1").0, "value"), animals * (1.0 + pups_per_animal), 0.005);
}

#[test]
fn levels_that_the_data_do_not_fix_are_withheld() {
    let desk = seals();
    desk.edit("s.csv", "0.001", "1").edit("r.csv", "100,50", "0,0");
    let (rows, warnings) = project(&desk, &[]);
    assert_eq!(rows[0]["p_above_n70"], "");
    assert_eq!(find(&desk.csv("out/reference-levels.csv"), &[("level", "n70")])["value"], "");
    assert_eq!(desk.csv("out/advice.csv")[0]["catch"], "");
    assert_says(&warnings, "within a factor of ten");
}

#[test]
fn a_climate_that_comes_in_runs_is_named() {
    let desk = seals();
    let warnings = |years: i32, turn: f64| {
        let row = |year| format!("{year},{}\n", (f64::from(year) * turn).sin());
        desk.write(
            "c.csv",
            format!("year,index\n{}", (2002 - years..2002).map(row).collect::<String>()),
        );
        let environment = "environment=[{name='all',years=[1900,2001]}]";
        project(&desk, &["climate='c.csv'", "priors.delta_f=0.1", "priors.delta_s=0", environment])
            .1
    };
    assert_says(&warnings(40, 0.3), "come in runs");
    assert_says(&warnings(5, 2.0), "fewer than 10 observed years");
    assert!(!warnings(40, 2.0).contains("understated"));
}
