//! A model beside the variants that its file names.

use crate::common::{
    Desk, EXACT, assert_says, assert_within, find, lookup, number, parse, warnings,
};

const SHORT: &str = "--chains 2 --draws 400 --warmup 400";

#[test]
fn the_narwhals_variants_are_the_fits_of_those_keys() {
    let desk = Desk::with_example("narwhal");
    let rows = desk.table(&format!("variants model.toml {SHORT} --out out"), &[]);
    let of = |quantity, variant| find(&rows, &[("quantity", quantity), ("variant", variant)]);
    let by_hand =
        desk.table(&format!("fit model.toml {SHORT} --set priors.theta=1 --out apart"), &[]);
    for quantity in ["k", "n[2019]"] {
        let expected = find(&by_hand, &[("parameter", quantity)]);
        assert_eq!(of(quantity, "logistic")["estimate"], expected["q50"]);
        assert_eq!(of(quantity, "logistic")["q2.5"], expected["q2.5"]);
    }
    assert_eq!(of("pbr", "logistic")["estimate"], desk.csv("apart/advice.csv")[0]["pbr"]);
    let risk = lookup(&desk.csv("apart/projections.csv"), ("catch", "93"), "p_decline");
    assert_within(number(of("p_decline[3]", "logistic"), "estimate"), risk, EXACT);
    assert_eq!(rows.iter().filter(|row| row["quantity"] == "elpd_loo").count(), 4);
    assert_eq!(number(of("theta", "logistic"), "q97.5"), 1.0);
    assert_says(&desk.read("out/variants.html"), "The usual growth rate of whales");

    let one = desk.succeed("project model.toml --variant logistic --format csv", &[]);
    assert_says(&one.stderr, "model.logistic.fit.json");
    assert_eq!(parse(&one.stdout), desk.csv("apart/projections.csv"));
}

#[test]
fn a_new_variant_leaves_saved_fits_alone_and_other_data_have_no_score() {
    let desk = Desk::with_example("narwhal");
    let text = desk.read("model.toml");
    let (plain, _) = text.split_once("[variants.").unwrap();
    desk.write("model.toml", plain).succeed(&format!("fit model.toml {SHORT} --out out"), &[]);
    let saved = desk.read("out/model.fit.json");
    desk.write(
        "model.toml",
        format!("{plain}[variants]\nlate = {{ surveys.leave_out = [1982] }}\nsame = {{}}"),
    );
    let output =
        desk.succeed(&format!("variants model.toml {SHORT} --out out --format csv --lang fr"), &[]);
    assert_eq!(desk.read("out/model.fit.json"), saved);
    assert_says(&output.stderr, "variant `late` is fitted to other data");
    assert_says(&warnings(&output), "variant `same` changes no key");
    let rows = parse(&output.stdout);
    let scored: Vec<_> = rows
        .iter()
        .filter(|row| row["quantity"] == "elpd_loo")
        .map(|row| &row["variant"])
        .collect();
    assert_eq!(scored, ["base", "same"]);
    assert_says(&desk.read("out/variants.html"), "Estimations et avis");
}

#[test]
fn a_variant_that_fails_gives_no_advice() {
    let desk = Desk::with_example("narwhal");
    desk.edit("model.toml", "priors.theta = 1", "sampler = { warmup = 0, step_size = 50 }");
    let output = desk.run_with("variants model.toml --chains 2 --draws 300 --format csv", &[], &[]);
    assert_eq!(output.status, Some(1));
    let rows = parse(&output.stdout);
    let failed: Vec<_> = rows.iter().filter(|row| row["variant"] == "logistic").collect();
    assert_eq!(failed[0]["verdict"], "failed");
    assert!(failed.iter().all(|row| row["quantity"] != "pbr"));
    find(&rows, &[("quantity", "pbr"), ("variant", "base")]);
}

#[test]
fn a_model_with_nothing_to_fit_has_variants_too() {
    let desk = Desk::with_example("beluga");
    desk.write(
        "m.toml",
        "extends = 'model.toml'\nprojection.runs = 20\nvariants.bold.pbr.recovery_factor = 0.5",
    );
    let rows = desk.table("variants m.toml", &[]);
    let pbr =
        |variant| number(find(&rows, &[("quantity", "pbr"), ("variant", variant)]), "estimate");
    assert_within(pbr("bold"), 5.0 * pbr("base"), EXACT);
}

#[test]
fn bad_variants_are_explained_before_any_fit() {
    let cases: [(&str, &str, &[&str]); 4] = [
        ("priors.theta = 1", "prior.theta = 1", &["variant `logistic`", "priors"]),
        ("[variants.logistic]", "[variants.base]", &["cannot be called `base`"]),
        ("[variants.logistic]", "[variants.Fixed-Growth]", &["cannot be called"]),
        ("[variants.logistic]", "[variants]", &["a section for each variant"]),
    ];
    for (from, to, words) in cases {
        let desk = Desk::with_example("narwhal");
        desk.edit("model.toml", from, to).refuses("variants model.toml", words);
        let checked = desk.run_with("check model.toml", &[], &[]);
        assert_says(&(checked.stdout + &checked.stderr), words[0]);
    }
    Desk::with_example("narwhal").refuses("fit model.toml --variant logistc", &["`logistic`"]);
    Desk::with_example("beluga").refuses("variants model.toml", &["[variants.low]"]);
}
