//! The library, with no command line.

use littoral::{Language, Notes, Options, Project};

use crate::common::{Desk, assert_within, lookup, parse};

#[test]
fn the_library_gives_what_the_command_writes_and_writes_nothing() {
    let desk = Desk::with_example("barkley-sound");
    let path = desk.path("project.toml");
    let mut notes = Notes::default();
    let project = Project::open(&path, &Options::default(), &mut notes).unwrap();
    let results = project.run(&(), &mut notes).unwrap();
    assert!(!desk.path("out").exists());

    desk.succeed("run {}", &[path.to_str().unwrap()]);
    let written = parse(&desk.read("out/pbr.csv"));
    assert_eq!(results.regions().len(), 2);
    for region in results.regions() {
        // CSV has ten significant digits.
        assert_within(
            region.limit.pbr,
            lookup(&written, ("region", &region.estimate.name), "pbr"),
            1e-9,
        );
    }
    for (name, contents) in results.files(Language::En).unwrap() {
        assert!(std::fs::read(desk.path("out").join(&name)).unwrap() == contents, "{name}");
    }
}

#[test]
fn one_run_gives_its_report_in_both_languages() {
    let desk = Desk::with_example("beluga");
    let mut options = Options::default();
    options.set.push(("projection.runs".into(), "20".into()));
    let mut notes = Notes::default();
    let project = Project::open(desk.path("model.toml"), &options, &mut notes).unwrap();
    let results = project.run(&(), &mut notes).unwrap();
    let english = results.files(Language::En).unwrap();
    let french = results.files(Language::Fr).unwrap();
    assert_eq!(english["projections.csv"], french["projections.csv"]);
    assert!(String::from_utf8_lossy(&english["report.html"]).contains(">Warnings and notes<"));
    assert!(String::from_utf8_lossy(&french["report.html"]).contains(">Avertissements et notes<"));
}
