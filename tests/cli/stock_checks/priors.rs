//! Priors in the wrong unit, and priors that the data disagree with.

use super::{assert_lacks, doubts};
use crate::common::{Desk, assert_says, shared, warnings};

#[test]
fn a_median_that_overflows_is_refused_with_its_logarithm() {
    let words = ["exp(10000)", "write 9.21"];
    for (example, name) in [("narwhal", "k"), ("harp-seal", "n_start"), ("beluga", "n_initial")] {
        let line = format!("fit model.toml --set priors.{name}=lognormal(10000,0.5)");
        Desk::with_example(example).refuses(&line, &words);
    }
}

#[test]
fn slips_are_named_with_what_to_write() {
    let slips = [
        ("narwhal", "r_max=lognormal(0.04,0.5)", "write -3.219"),
        ("narwhal", "r_max=lognormal(0.04,0.5)[0,0.2]", "median of 1.04"),
        ("narwhal", "r_max=uniform(1,7)", "such as 0.04"),
        ("narwhal", "r_max=4", "percentage"),
        ("narwhal", "r_max=normal(0.04,10000)", "write 0.01"),
        ("narwhal", "r_max=gamma(4,0.01)", "write 100"),
        ("narwhal", "struck_and_lost=28", "such as 0.28"),
        ("narwhal", "theta=lognormal(2.39,0.2)", "write 0.8713"),
        ("narwhal", "n_initial=lognormal(500,0.3)", "write 6.215"),
        ("narwhal", "k=lognormal(9.9,25)", "write 0.2"),
        ("narwhal", "k=normal(20000,4e-8)", "write 5000"),
        ("narwhal", "k=normal(-3,1)", "cannot take"),
        ("narwhal", "process_precision=gamma(1.5,1e5)", "write 0.00001"),
        ("narwhal", "process_precision=0.05", "1 over the square"),
        ("narwhal", "extra_survey_sd=15", "neither a percentage"),
        ("harp-seal", "beta1=normal(0,0.001)", "JAGS"),
        ("harp-seal", "theta_f=gamma(5,0.25)[0.001,5]", "write 4"),
        ("harp-seal", "n_start=normal(2256000,155000)", "unit, which is 1000000"),
        ("beluga", "psi_1=8", "such as 0.08"),
        ("beluga", "sigma_h=lognormal(1.5,0.2)", "write 0.4055"),
    ];
    for (example, prior, words) in slips {
        let told =
            doubts(&Desk::with_example(example), &format!("model.toml --set priors.{prior}"));
        assert_says(&told, words);
    }
}

#[test]
fn sound_and_vague_priors_pass() {
    let desk = Desk::with_example("narwhal");
    let priors = [
        "r_max=lognormal(-3.219,0.5)",
        "r_max=uniform(0,2)",
        "r_max=normal(0,1000)[0,0.2]",
        "r_max=lognormal(0.8,0.4) --set priors.theta=0.2",
        "process_precision=gamma(0.001,0.001)",
        "extra_survey_sd=half-cauchy(2.5)",
    ];
    for prior in priors {
        assert_eq!(doubts(&desk, &format!("model.toml --set priors.{prior}")), "");
    }
    assert_lacks(&doubts(&Desk::with_example("harp-seal"), "model.toml"), "prior");
    assert_eq!(doubts(&Desk::with_example("beluga"), "model.toml"), "");
}

#[test]
fn a_whale_stock_is_set_beside_its_surveys() {
    let desk = Desk::with_example("beluga");
    desk.write("s.csv", "year,estimate,cv\n1975,1500,0.2\n2010,1800,0.2\n");
    desk.write("c.csv", "year,catch\n1900,700\n1970,40000\n");
    let told = |keys: &str| doubts(&desk, &format!("model.toml --set surveys.aerial=s.csv {keys}"));
    assert_eq!(told(""), "");
    assert_says(&told("--set priors.n_initial=13.287"), "far from the 1,500");
    let as_capacity = "--set priors.n_initial=600 --set constraints.at_capacity_sd=0.001";
    assert_says(&told(as_capacity), "is the carrying capacity");
    assert_says(&told("--set catches=c.csv"), "the kill of 1970 is more");
}

#[test]
fn a_kill_of_seals_is_set_beside_the_surveys() {
    let desk = Desk::with_example("harp-seal");
    let line = "model.toml --set pup_surveys.multiplier=0.07";
    assert_says(&doubts(&desk, line), "check the units of the catches");
}

#[test]
fn a_prior_that_holds_a_posterior_back_is_named() {
    let desk = Desk::new();
    desk.write("s.csv", "year,estimate,cv\n2000,1000,0.1\n2001,1000,0.1\n");
    let fixed = "k = 1000\nr_max = 0\ntheta = 1\nprocess_sd = 0";
    let model = "model = 'surplus-production'\nyears = [2000, 2001]\nsurveys = 's.csv'";
    desk.write("m.toml", format!("{model}\n[priors]\n{fixed}"));
    let told = |prior: &str| {
        let line = format!("fit m.toml --chains 2 --warmup 300 --set priors.n_initial={prior}");
        warnings(&desk.succeed(&line, &[]))
    };
    assert_says(&told("uniform(100,900)"), "pressed against its prior's bound of 900");
    assert_says(&told("uniform(1100,5000)"), "bound of 1100");
    assert_says(&told("lognormal(6,0.2)"), "far in the tail");
    assert_says(&told("lognormal(7.8,0.2)"), "far in the tail");
    for vague in ["uniform(100,1e6)", "lognormal(13,2)", "gamma(1.5,1e-6)"] {
        assert_lacks(&told(vague), "its prior");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn lognormals_in_plain_units_are_caught_in_a_real_file() {
    let desk = Desk::new();
    let check = |name: &str| {
        let model = shared(&format!("cases/stocks/lognormal-prior-in-plain-units/{name}.toml"));
        desk.run_with("check {}", &[&model], &[])
    };
    assert_says(&check("k").stdout, "write 9.21");
    assert_says(&warnings(&check("r")), "write -3.219");
    assert_lacks(&warnings(&check("r-meant")), "r_max");
}
