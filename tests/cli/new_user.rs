//! Starting, checking and sharding a project, and what survives a run that is cut short.

use std::collections::BTreeMap;

use crate::common::{Desk, assert_says, parse, reference, root, shared};

#[test]
fn each_kind_of_project_starts_ready_to_run() {
    for kind in [
        "survey",
        "strip",
        "trawl",
        "surplus-production",
        "age-hazards",
        "stage-hazards",
        "catch-at-age",
    ] {
        let desk = Desk::new();
        desk.succeed(&format!("init {kind} mine"), &[]);
        assert_says(&desk.succeed("check mine/project.toml", &[]).stderr, "no problem");
        assert_says(
            &desk.run_with(&format!("init {kind} mine"), &[], &[]).stderr,
            "is there already",
        );
        // That one takes minutes to converge, and a short run is bound to fail its checks.
        let short = kind == "age-hazards";
        let flags = if short { "--warmup 30 --draws 20 --max-depth 4" } else { "" };
        let run = desk.run_with(&format!("run mine/project.toml {flags}"), &[], &[]);
        assert_eq!(run.status, Some(short.into()), "{}", run.stderr);
        assert!(desk.read("out/report.html").contains("</table>"), "{kind}");
    }
}

#[test]
fn check_lists_every_problem() {
    let desk = Desk::with_example("narwhal");
    desk.edit("model.toml", "title", "titel").edit("model.toml", "risk =", "risque =");
    desk.edit("surveys.csv", "0.52", "high").edit("surveys.csv", "11401", "-1").edit(
        "catches.csv",
        "1960,",
        "60,",
    );
    let problems = |words: &[&str]| {
        let output = desk.run_with("check model.toml --format csv", &[], &[]);
        assert_eq!(output.status, Some(1));
        for word in words {
            assert_says(&output.stdout, word);
        }
    };
    problems(&[
        "`titel`",
        "`risque`",
        "surveys.csv, row 2",
        "surveys.csv, row 3",
        "catches.csv, row 11",
    ]);
    desk.edit("model.toml", "catches.csv", "gone.csv").edit("model.toml", "beta(", "betta(").edit(
        "model.toml",
        "(1, 5)",
        "(5, 1)",
    );
    problems(&["gone.csv", "`struck_and_lost`", "`theta`", "`titel`"]);
}

#[test]
fn every_command_has_an_example_and_completions() {
    let desk = Desk::new();
    let help = desk.succeed("--help", &[]).stdout;
    let script = desk.succeed("completions bash", &[]).stdout;
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert!(commands.len() > 20);
    for name in commands {
        assert!(
            desk.succeed(&format!("{name} --help"), &[])
                .stdout
                .contains(&format!("Example:\n  littoral {name}")),
            "{name}"
        );
        assert!(script.contains(name), "{name}");
    }
}

#[test]
#[ignore = "needs ../shared, and Python's jsonschema as $LITTORAL_PYTHON"]
fn the_schema_accepts_every_project_and_refuses_a_misspelt_one() {
    let desk = Desk::with_example("narwhal");
    desk.write("schema.json", desk.succeed("schema", &[]).stdout).edit(
        "model.toml",
        "risk =",
        "risque =",
    );
    let script = "import json, sys, tomllib, jsonschema\nschema = jsonschema.Draft7Validator(json.load(open('schema.json')))\n\
        print(len(sys.argv), [name for name in sys.argv[1:] if not schema.is_valid(tomllib.load(open(name, 'rb')))])";
    let entries = |folder: std::path::PathBuf| {
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
    };
    // That example's model is not one of the program's.
    let is_ours = |path: &std::path::PathBuf| path.is_dir() && !path.ends_with("own-stock");
    let folders = entries(root().join("examples"))
        .filter(is_ours)
        .chain([reference(""), shared("projects")].map(Into::into));
    let files: Vec<_> = folders
        .flat_map(entries)
        .filter(|path| path.extension().is_some_and(|own| own == "toml"))
        .collect();
    let python = std::env::var("LITTORAL_PYTHON").unwrap_or("python3".into());
    let output = desk.output_of(
        std::process::Command::new(python).args(["-c", script, "model.toml"]).args(&files),
    );
    assert_eq!(output.stdout, format!("{} ['model.toml']\n", files.len() + 2), "{}", output.stderr);
}

#[test]
fn shards_merge_to_the_result_of_one_run() {
    let desk = Desk::with_example("narwhal");
    let study = "simulate model.toml --replicates 5 --chains 1 --draws 100 --warmup 100";
    let whole = desk.table(&format!("{study} --out whole"), &[]);
    let shard = |flags: &str| {
        parse(&desk.succeed(&format!("{study} --out parts --format csv {flags}"), &[]).stdout).len()
    };
    assert_eq!([shard("--shard 3/3"), shard("--shard 1/3")], [1, 2]);
    desk.refuses("merge parts", &["missing", "2"]);
    shard("--shard 2/3 --seed 9");
    desk.refuses("merge parts", &["different studies"]);
    shard("--shard 2/3");
    assert_eq!(desk.table("merge parts --out parts", &[]), whole);
    for name in ["simulated-data.csv", "simulated-fits.csv"] {
        assert!(
            desk.read(&format!("whole/{name}")) == desk.read(&format!("parts/{name}")),
            "{name}"
        );
    }
}

fn files(desk: &Desk, folder: &str) -> BTreeMap<std::ffi::OsString, Vec<u8>> {
    let entries = std::fs::read_dir(desk.path(folder))
        .unwrap()
        .map(Result::unwrap)
        .filter(|entry| entry.path().is_file());
    entries.map(|entry| (entry.file_name(), std::fs::read(entry.path()).unwrap())).collect()
}

/// A limit on the size of a file fails a write as a full disk does, or else kills the program in the middle of one.
#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_or_a_kill_leaves_every_file_whole() {
    let desk = Desk::with_example("narwhal");
    let line = "run model.toml --draws 200 --warmup 200";
    desk.succeed(&format!("{line} --seed 2"), &[]);
    let newer = files(&desk, "out");
    desk.succeed(line, &[]);
    let inputs = files(&desk, "");
    let older = files(&desk, "out");
    let full = desk.under_limits("trap '' XFSZ; ulimit -f 300", &format!("{line} --seed 2"));
    assert_eq!(full.status, Some(1), "{}", full.stderr);
    assert_says(&full.stderr, "free space");
    assert_eq!(desk.under_limits("ulimit -f 300", &format!("{line} --seed 2")).status, None);
    assert!(files(&desk, "out") == older);
    for moment_ms in (0..800).step_by(40) {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_littoral"));
        let silent = std::process::Stdio::null;
        let mut run = command
            .args(line.split(' '))
            .args(["--seed", "2"])
            .current_dir(desk.path(""))
            .stdout(silent())
            .stderr(silent())
            .spawn()
            .unwrap();
        std::thread::sleep(std::time::Duration::from_millis(moment_ms));
        run.kill().and_then(|()| run.wait()).unwrap();
        let now = files(&desk, "out");
        assert_eq!(now.len(), older.len());
        for (name, bytes) in &now {
            assert!([&older[name], &newer[name]].contains(&bytes), "{name:?}");
        }
    }
    assert!(files(&desk, "") == inputs);
}
