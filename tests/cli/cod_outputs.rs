//! The catch-at-age model's tables and figures by year and age.

use crate::common::{
    Desk, EXACT, assert_says, assert_within, find, lookup, number, shared, warnings,
};

#[test]
fn tables_by_age_agree_with_the_fit_and_with_each_other() {
    let desk = Desk::with_example("cod");
    let fit = desk.table("fit model.toml --out out", &[]);
    let fitted = |name: &str| lookup(&fit, ("parameter", name), "estimate");
    let at_age = desk.csv("out/at-age.csv");
    assert!(desk.read("out/at-age.csv").starts_with("year,age,numbers,f,m,"));
    assert_eq!(at_age.len(), 30 * 9);
    let at = |year, age, column| number(find(&at_age, &[("year", year), ("age", age)]), column);
    let survival = (-at("2000", "4", "f") - at("2000", "4", "m")).exp();
    assert_within(at("2001", "5", "numbers"), at("2000", "4", "numbers") * survival, EXACT);
    assert_within(at("2000", "0", "numbers"), fitted("recruits[2000]"), EXACT);
    let biology = desk.csv("simulated-biology.csv");
    let mature =
        at_age.iter().filter(|row| row["year"] == "2020" && row["age"] != "0").map(|row| {
            let age = if row["age"] == "8" { "8+" } else { &row["age"] };
            let maturity = number(find(&biology, &[("year", "2020"), ("age", age)]), "maturity");
            number(row, "numbers") * number(row, "weight") * maturity
        });
    assert_within(mature.sum(), fitted("ssb[2020]"), EXACT);

    let classes = desk.csv("out/stock-recruit.csv");
    let of_class = |column| lookup(&classes, ("year_class", "2005"), column);
    let ssb = fitted("ssb[2005]");
    assert_within(of_class("ssb"), ssb, EXACT);
    let curve = fitted("log_alpha").exp() * ssb / (1.0 + fitted("log_beta").exp() * ssb);
    assert_within(of_class("expected_recruits"), curve, 10.0 * EXACT);
    let summary = desk.csv("out/stock-summary.csv");
    assert_within(lookup(&summary, ("year", "2005"), "ssb"), ssb, EXACT);

    let residuals = desk.csv("out/residuals.csv");
    let residual = find(&residuals, &[("source", "survey"), ("year", "2000"), ("age", "3")]);
    assert_eq!(residual["year_class"], "1997");
    assert_says(&desk.read("out/stock-recruit.svg"), ">2020</text>");
    for name in ["numbers-at-age", "mortality-at-age", "selectivity", "residuals", "fits-survey"] {
        assert_says(&desk.read("out/report.html"), &desk.read(&format!("out/{name}.svg")));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn an_oldest_age_that_seems_spared_is_doubted_until_it_is_tied() {
    let desk = Desk::new();
    let model = shared("cases/stocks/catch-larger-than-stock/model.toml");
    let told = |keys: &str| warnings(&desk.succeed(&format!("fit {{}} {keys}"), &[&model]));
    assert_says(&told(""), "`tied = [[5, 6]]`");
    assert!(!told("--set fishing.tied=[[5,6]]").contains("no survey by age sees"));
}

#[test]
#[ignore = "needs ../shared"]
fn a_plain_stocks_report_has_no_empty_parts() {
    let desk = Desk::new();
    desk.succeed("import {} cod", &[&shared("field/stocks/nscod")]);
    desk.succeed("run cod/project.toml", &[]);
    let report = desk.read("out/report.html");
    for words in ["Fishing mortality (Fbar) in", "Recruits at age 1", "Age 6+"] {
        assert_says(&report, words);
    }
    for words in ["by cause", "Mean natural mortality", "MSY takes", ">—</td>"] {
        assert!(!report.contains(words), "{words}");
    }
}
