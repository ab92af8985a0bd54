//! Each page of `docs/tutorials`, followed as it is written.

use std::process::Command;

use crate::common::{Desk, root};

/// Each fenced block's info string and contents.
fn blocks(page: &str) -> Vec<(&str, String)> {
    let mut blocks = Vec::new();
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        if let Some(info) = line.strip_prefix("```") {
            let inside = lines.by_ref().take_while(|line| !line.starts_with("```"));
            blocks.push((info.trim(), inside.flat_map(|line| [line, "\n"]).collect()));
        }
    }
    blocks
}

fn file_name(info: &str) -> Option<&str> {
    let rest = info.strip_prefix("csv title=\"").or(info.strip_prefix("toml title=\""))?;
    rest.strip_suffix('"')
}

fn follow(name: &str, page: &str) {
    let desk = Desk::new();
    let mut commands = 0;
    for (info, contents) in blocks(page) {
        if let Some(file) = file_name(info) {
            std::fs::create_dir_all(desk.path(file).parent().unwrap()).unwrap();
            desk.write(file, &contents);
        } else if info == "sh" {
            let joined = contents.replace("\\\n", " ");
            for arguments in joined.lines().filter_map(|line| line.strip_prefix("littoral ")) {
                // A shell reads the quotation marks and comments, as the user's would.
                let script = format!("set -o pipefail; \"$0\" {arguments}");
                let program = env!("CARGO_BIN_EXE_littoral");
                let output = desk.output_of(Command::new("bash").args(["-c", &script, program]));
                assert_eq!(output.status, Some(0), "{name}: {arguments}\n{}", output.stderr);
                commands += 1;
            }
        }
    }
    assert!(commands > 0, "{name} has no command");
}

/// `LITTORAL_TUTORIAL=age-hazards` follows that page alone.
#[test]
fn every_tutorial_runs() {
    let only = std::env::var("LITTORAL_TUTORIAL").ok();
    let mut pages = 0;
    for entry in std::fs::read_dir(root().join("docs/tutorials")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_string_lossy();
        let Some(name) = name.strip_suffix(".md") else { continue };
        if only.as_ref().is_none_or(|only| only == name) {
            follow(name, &std::fs::read_to_string(&path).unwrap());
            pages += 1;
        }
    }
    assert!(pages > 0, "there is no tutorial");
}
