//! What was written for, and by, the last release still works. See `tests/released`.

use crate::common::{Desk, assert_says, root};

fn recorded(name: &str) -> String {
    std::fs::read_to_string(root().join("tests/released").join(name)).unwrap()
}

/// An example's data, under its released project files.
fn released_example(name: &str) -> Desk {
    let desk = Desk::with_example(name);
    desk.copy_in(&format!("tests/released/projects/{name}"));
    desk
}

#[test]
fn every_command_and_flag_is_accepted() {
    let desk = Desk::new();
    for line in recorded("flags.txt").lines() {
        let (command, flags) = line.split_once(' ').unwrap();
        for flag in flags.split(' ') {
            // Most of these lines lack something else, which is a different complaint.
            let told = desk.run_with(&format!("{command} {flag}"), &[], &[]).stderr;
            for complaint in ["unrecognized subcommand", "unexpected argument", "invalid value"] {
                assert!(!told.contains(complaint), "{command} {flag}: {told}");
            }
        }
    }
}

#[test]
fn project_files_open() {
    for example in ["barkley-sound", "bc-harbour-seal", "beluga", "cod", "harp-seal", "narwhal"] {
        let desk = released_example(example);
        // The open counts may not be redistributed, so one stands in for them.
        desk.write(
            "Harbour_seal_counts_haulout_locs_BCcoast.csv",
            "SubsiteID,Subarea,Date,complex_count\nA,Howe Sound,2019-08-15,10\n",
        );
        let folder = root().join("tests/released/projects").join(example);
        for entry in std::fs::read_dir(folder).unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            if ["georgia.toml", "full-series.toml"].contains(&name.as_str()) {
                desk.refuses(&format!("abundance {name}"), &["no counts"]);
            } else if name.ends_with(".toml") {
                desk.succeed(&format!("check {name}"), &[]);
            }
        }
    }
}

#[track_caller]
fn assert_columns_lead(table: &str, released: &str, what: &str) {
    let now: Vec<_> = table.lines().next().unwrap_or_default().split(',').collect();
    let released: Vec<_> = released.split(',').collect();
    assert_eq!(now[..released.len().min(now.len())], released, "{what}");
}

/// Runs an example's part of the script. It must end as it did, and write the same files, with the
/// released columns first.
fn replay(example: &str) {
    let desk = released_example(example);
    let script = recorded("script.txt");
    let part = script.split_once(&format!("# {example}\n")).unwrap().1;
    let part = part.split("\n# ").next().unwrap();
    for (index, step) in part.split("$ ").skip(1).enumerate() {
        let (line, expected) = step.split_once('\n').unwrap();
        let output = desk.run_with(&format!("{line} --format csv --out out{index}"), &[], &[]);
        for entry in expected.lines() {
            match entry.split_once(' ').unwrap_or((entry, "")) {
                ("status", code) => {
                    assert_eq!(output.status, code.parse().ok(), "{line}: {}", output.stderr)
                }
                ("stdout", columns) => assert_columns_lead(&output.stdout, columns, line),
                (file, columns) => {
                    let path = format!("out{index}/{file}");
                    assert!(desk.path(&path).exists(), "{line}: no {file}");
                    if !columns.is_empty() {
                        assert_columns_lead(&desk.read(&path), columns, &format!("{line}: {file}"));
                    }
                }
            }
        }
    }
}

#[test]
fn survey_scripts_run() {
    replay("barkley-sound");
    replay("bc-harbour-seal");
}

#[test]
fn sampled_model_scripts_run() {
    replay("narwhal");
    replay("harp-seal");
    replay("beluga");
}

#[test]
fn catch_at_age_scripts_run() {
    replay("cod");
}

/// The files were written by the first release of the format, and must never be written again.
#[test]
fn a_saved_fit_of_each_model_is_reused() {
    let desk = Desk::with_example("cod");
    desk.copy_in("tests/saved-fits/1");
    for model in ["small", "seals", "whales", "fish"] {
        assert_says(
            &desk.succeed(&format!("project {model}.toml --out ."), &[]).stderr,
            "reused the fit",
        );
    }
}

/// The sampler now moves other variables for these. Their 20 draws are a failed fit, and are kept.
#[test]
fn a_saved_fit_outlives_a_change_in_what_is_sampled() {
    let desk = Desk::new();
    desk.copy_in("tests/saved-fits/1");
    for (model, figures) in [
        ("surveyed", "R-hat 1.223 (process_z[2006]), smallest bulk ESS 19 (r_max)"),
        ("hunted", "R-hat 1.845 (young_deaths_natural[2001]), smallest bulk ESS 2"),
    ] {
        let told = desk.run_with(&format!("project {model}.toml --out ."), &[], &[]).stderr;
        assert_says(&told, "reused the fit");
        assert_says(&told, figures);
    }
}
