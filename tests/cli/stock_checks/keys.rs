//! Keys that are changed for one run, or come from another file.

use super::assert_lacks;
use crate::common::{Desk, assert_says, shared};

fn problems(desk: &Desk, line: &str) -> String {
    let output = desk.run_with(&format!("check {line}"), &[], &[]);
    assert_eq!(output.status, Some(1), "{}", output.stderr);
    output.stdout
}

#[test]
fn a_bad_value_that_was_set_is_not_blamed_on_the_file() {
    let desk = Desk::with_example("narwhal");
    for (setting, key) in [("pbr.r_max=fast", "pbr.r_max"), ("pbrr.r_max=1", "pbrr.r_max")] {
        let told = problems(&desk, &format!("model.toml --set {setting}"));
        assert_says(&told, &format!("`{key}` as set for this run"));
        assert_lacks(&told, ", line ");
    }
}

#[test]
fn a_mistake_keeps_its_file_and_line_under_changes() {
    let desk = Desk::with_example("narwhal");
    desk.edit("model.toml", "risk = ", "rsik = ").edit("model.toml", "missing_years", "mising");
    desk.write("more.toml", "extends = 'model.toml'\n\n[pbr]\nstale = 3\n");
    let line = desk.read("model.toml").lines().position(|line| line.starts_with("rsik")).unwrap();
    let place = format!("model.toml, line {}: unknown key `rsik`", line + 1);
    assert_says(&problems(&desk, "model.toml --set projection.years=5"), &place);
    let told = problems(&desk, "more.toml");
    assert_says(&told, &place);
    assert_says(&told, "more.toml, line 4: unknown key `stale`");
}

#[test]
fn false_takes_a_section_away() {
    let desk = Desk::with_example("narwhal");
    assert_says(&desk.succeed("check model.toml", &[]).stderr, "catches.csv");
    assert_lacks(&desk.succeed("check model.toml --set catches=false", &[]).stderr, "catches.csv");
}

#[test]
#[ignore = "needs ../shared"]
fn landings_with_equal_bounds_are_not_said_to_have_none() {
    let model = shared("cases/stocks/false-note-on-landings-bounds/model.toml");
    let desk = Desk::new();
    assert_lacks(&desk.succeed("check {}", &[&model]).stderr, "have no `lower`");
    let told = desk.run_with("check {} --set landings=false", &[&model], &[]).stdout;
    assert_lacks(&told, "line 3");
}
