//! Other programs' stocks, and tables by year and age. The stocks in tests/files are simulated.

mod asap;
mod jabba;
mod sam;
mod wide;

use crate::common::{Desk, Row, assert_says, find, number};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.copy_in("tests/files/stocks");
    desk
}

#[track_caller]
fn at(rows: &[Row], year: &str, age: &str, column: &str) -> f64 {
    number(find(rows, &[("year", year), ("age", age)]), column)
}

/// One edit to a file must make the import fail with these words, and write nothing.
#[track_caller]
fn assert_refused(file: &str, from: &str, to: &str, words: &[&str]) {
    let desk = desk();
    desk.write(file, desk.read(file).replacen(from, to, 1));
    desk.refuses(&format!("import {} stock", file.split('/').next().unwrap()), words);
    assert!(!desk.path("stock").exists());
}

#[test]
fn no_file_is_replaced() {
    let desk = desk();
    std::fs::create_dir(desk.path("stock")).unwrap();
    desk.write("stock/maturity.csv", "mine");
    desk.refuses("import simulated-sam stock", &["maturity.csv", "is there already"]);
    assert_eq!(desk.read("stock/maturity.csv"), "mine");
    assert!(!desk.path("stock/project.toml").exists());
}

#[test]
fn anything_else_is_refused() {
    let desk = desk();
    desk.write("notes.txt", "no stock").refuses("import notes.txt stock", &["no SAM folder"]);
    desk.refuses("import nowhere stock", &["nowhere"]);
}

#[test]
fn comments_are_in_the_language_and_names_stay_text() {
    let desk = desk();
    desk.edit("simulated-sam/survey.dat", "Spring trawl", "../Relevé \"x\"]\u{1b} = 1");
    desk.succeed("import simulated-sam stock --lang fr", &[]);
    let project = desk.read("stock/project.toml");
    assert_says(&project, "Les chemins partent");
    assert_says(&project, "[surveys.\"Relevé_x_1\"]\n# ../Relevé \"x\"] = 1\n");
    assert!(desk.path("stock/survey-Relevé_x_1.csv").exists());
    desk.succeed("check stock/project.toml", &[]);
}
