//! The catalogues, and what they promise.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use littoral::{Language, Notes, Options, Project};

use crate::common::{Desk, assert_says, root};

const CRATES: [&str; 9] =
    ["", "gis", "inference", "messages", "models", "page", "report", "surveys", "tables"];

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

fn text_under(folder: &Path) -> String {
    files_under(folder).iter().map(|file| std::fs::read_to_string(file).unwrap()).collect()
}

fn word_at(text: &str) -> &str {
    text.split(|c: char| !(c.is_alphanumeric() || c == '_')).next().unwrap()
}

/// The arguments of each key and each remedy, read without the parser that the build uses.
fn keys(name: &str, language: &str) -> BTreeMap<String, BTreeSet<String>> {
    let text = text_under(&root().join(name).join("catalogue").join(language));
    let mut keys = BTreeMap::<_, BTreeSet<_>>::new();
    let mut key = String::new();
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        if line.starts_with(char::is_alphabetic) {
            key = word_at(line).to_owned();
        } else if line.trim().starts_with(".remedy") {
            key += ".remedy";
        }
        let arguments = line.split('$').skip(1).map(|rest| word_at(rest).to_owned());
        keys.entry(key.clone()).or_default().extend(arguments);
    }
    keys.remove("");
    keys
}

#[test]
fn every_key_is_in_both_languages_with_the_same_arguments() {
    for name in CRATES {
        let english = keys(name, "en");
        assert!(!english.is_empty(), "{name}");
        assert_eq!(english, keys(name, "fr"), "{name}");
    }
}

#[test]
fn every_key_is_used() {
    for name in CRATES {
        let source = text_under(&root().join(name).join("src"));
        let words: BTreeSet<_> =
            source.split(|c: char| !(c.is_alphanumeric() || c == '_')).collect();
        let unused = keys(name, "en").into_keys().filter(|key| !words.contains(word_at(key)));
        assert_eq!(unused.collect::<Vec<_>>(), [""; 0], "{name}");
    }
}

#[test]
fn no_crate_speaks_outside_its_catalogue() {
    let untranslated =
        ["Error::new(", "require(", "notes.note(", "notes.warn(", " counted(", " listed("];
    for name in CRATES.iter().filter(|name| **name != "messages") {
        for file in files_under(&root().join(name).join("src")) {
            let text = std::fs::read_to_string(&file).unwrap();
            let code = text.split("#[cfg(test)]").next().unwrap().lines();
            let code = code.filter(|line| !line.trim().starts_with("//"));
            let found: Vec<_> = code
                .filter(|line| {
                    untranslated.iter().any(|call| line.contains(call) && line.contains('"'))
                })
                .collect();
            assert_eq!(found, [""; 0], "{}", file.display());
        }
    }
}

#[test]
fn users_words_are_never_translated() {
    for names in [["Areas 3 to 5", "12.1"], ["Catch", "Whole stock"], ["survey 2019", "54%"]] {
        let desk = Desk::with_example("barkley-sound");
        for file in ["areas.geojson", "project.toml"] {
            desk.edit(file, "West Sound", names[0]).edit(file, "East Sound", names[1]);
        }
        desk.succeed("run project.toml --lang fr", &[]);
        for name in names {
            assert_says(&desk.read("out/report.html"), &format!("<tr><td>{name}</td>"));
            assert_says(&desk.read("out/error-budget.svg"), &format!(">{name}</text>"));
        }
    }
}

#[test]
fn like_messages_are_said_once_with_a_count() {
    let desk = Desk::new();
    let rows = ["A", "B", "C", "D", "E"].map(|region| {
        let surveys = (2000..2006).map(|year| format!("{region},{year},{},1\n", year % 7 + 100));
        surveys.collect::<String>()
    });
    desk.write("series.csv", format!("region,year,abundance,weight\n{}", rows.concat()));
    let sentence = "it runs on to 2020, though the last survey was in 2005";

    let once = desk.run_with("trend series.csv --through 2020", &[], &[]).stderr;
    assert_eq!(once.matches(sentence).count(), 1, "{once}");
    assert_says(&once, "(and 4 more like it: trend of B | trend of C | trend of D | trend of E)");
    let each = desk.run_with("trend series.csv --through 2020 --all-notes", &[], &[]).stderr;
    assert_eq!(each.matches(sentence).count(), 5, "{each}");
}

#[test]
fn a_failed_fit_is_not_said_twice() {
    let desk = Desk::with_example("narwhal");
    let output =
        desk.run_with("fit model.toml --chains 2 --draws 20 --warmup 20 --max-depth 2", &[], &[]);
    assert_eq!(output.status, Some(1));
    assert_eq!(output.stderr.matches("largest R-hat").count(), 1, "{}", output.stderr);
}

#[test]
fn check_gives_each_problem_its_kind_its_place_and_its_french() {
    let desk = Desk::with_example("barkley-sound");
    let counts = desk.read("simulated-counts.csv");
    let mut lines: Vec<_> = counts.lines().map(str::to_owned).collect();
    let column = lines[0].split(',').position(|heading| heading == "count").unwrap();
    for row in [3, 7] {
        let mut cells: Vec<_> = lines[row - 1].split(',').collect();
        cells[column] = "-4";
        lines[row - 1] = cells.join(",");
    }
    desk.write("simulated-counts.csv", lines.join("\n"));
    desk.write("project.toml", format!("titel = \"x\"\n{}", desk.read("project.toml")));

    let mut notes = Notes::default();
    let project =
        Project::open(desk.path("project.toml"), &Options::default(), &mut notes).unwrap();
    let problems = project.check(&(), &mut notes);
    assert!(!problems.may_hide_more);
    let [key, first, second] = &problems.found[..] else { panic!("{problems:#?}") };
    assert_eq!(key.cause().key(), Some("unknown_key"));
    assert_eq!(key.line().unwrap().1, 1);
    assert_eq!(first.row().unwrap().1, 3);
    assert_eq!(second.row().unwrap().1, 7);
    assert_says(&key.message().in_language(Language::Fr), "ligne 1\u{a0}: clé inconnue `titel`");
}
