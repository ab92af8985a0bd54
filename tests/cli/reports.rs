//! Reports in both languages, and in a browser.

use crate::common::{Desk, assert_says};

const TAG: &str = "<img src=x onerror=alert(1)>";
const FORMULA: &str = "=HYPERLINK(1)";

/// A report of each kind. Short fits are enough to fill one.
fn reports(lang: &str) -> Vec<Desk> {
    let short = "--chains 2 --draws 50 --warmup 100 --max-depth 5 --advise-anyway";
    let runs = [
        ("barkley-sound", "series.toml".to_owned()),
        ("bc-harbour-seal", format!("project.toml {short}")),
        ("narwhal", format!("model.toml {short}")),
        ("harp-seal", format!("model.toml {short} --set projection.older_shares=[0.1]")),
        ("beluga", "model.toml --set projection.runs=100".into()),
        ("cod", "model.toml".into()),
    ];
    let run = |(example, line): (&str, String)| {
        let desk = Desk::with_example(example);
        desk.run_with(&format!("run {line} --lang {lang}"), &[], &[]);
        desk
    };
    let sample = |kind: &str| {
        let desk = Desk::new();
        desk.succeed(&format!("init {kind} ."), &[]);
        let sampler = if kind == "line-transect" { short } else { "" };
        desk.run_with(&format!("run project.toml {sampler} --lang {lang}"), &[], &[]);
        desk
    };
    runs.map(run).into_iter().chain(["line-transect", "strip", "trawl"].map(sample)).collect()
}

fn with_odd_names() -> Desk {
    let desk = Desk::with_example("barkley-sound");
    for file in ["areas.geojson", "project.toml"] {
        desk.edit(file, "West Sound", TAG).edit(file, "East Sound", FORMULA);
    }
    desk.succeed("run project.toml", &[]);
    desk
}

#[test]
fn french_reports_hold_no_english_but_the_users_own() {
    for desk in reports("fr") {
        let html = desk.read("out/report.html");
        assert_says(&html, "<html lang=\"fr\">");
        assert_says(&html, "Avertissements et notes");
        assert!(html.contains('\u{202f}'));
        let ours = html.split_once("<main>").unwrap().1.split_once("<pre>").unwrap();
        let own_words = ours.1.replace("&quot;", "").replace("&#x27;", "'");
        let pieces = ours
            .0
            .split('<')
            .filter_map(|piece| Some(piece.split_once('>')?.1.replace("&#x27;", "'")));
        let english = |text: &String| {
            [" the ", " and ", " is ", " were ", " was ", " of ", " with ", " by "]
                .iter()
                .any(|word| text.contains(word))
        };
        let names = |text: &String| text.replace("Strait of Georgia", "");
        let left: Vec<_> = pieces
            .filter(|text| english(&names(text)) && !own_words.contains(text.as_str()))
            .collect();
        assert!(left.is_empty(), "{left:#?}");
    }
}

#[test]
fn odd_names_stay_text() {
    let desk = with_odd_names();
    for file in ["out/report.html", "out/abundance.svg"] {
        assert_says(&desk.read(file), "&lt;img src=x");
        assert!(!desk.read(file).contains("<img"));
    }
    assert!(desk.read("out/pbr.csv").contains(&format!("\n'{FORMULA},")));
    assert!(!desk.read("out/pbr.csv").contains("\n="));
}

/// Opens the report at a phone's width, and with its print styles at a page's.
const PROBE: &str = r#"<iframe width=360 src="out/report.html"></iframe><iframe width=700 src="printed.html"></iframe><script>
onload = () => {
  const faults = [];
  for (const [index, frame] of [...document.querySelectorAll("iframe")].entries()) {
    const page = frame.contentDocument, wide = box => box.scrollWidth > box.clientWidth + 1;
    if (!page.querySelector("h2") || wide(page.documentElement)) faults.push(`page ${index} overflows`);
    if (index == 1) for (const table of page.querySelectorAll(".table")) if (wide(table)) faults.push(`cut off: ${table.innerText.slice(0, 60)}`);
    if (frame.contentWindow.performance.getEntriesByType("resource").length) faults.push("a request was made");
    if (page.querySelector("img, script")) faults.push("a name became an element");
    for (const svg of page.querySelectorAll("figure > svg")) if (!svg.ariaLabel) faults.push("a figure has no text");
  }
  document.body.textContent = `faults: [${faults}]`;
};</script>"#;

#[test]
#[ignore = "needs Chromium, which .ci/run installs"]
fn reports_are_clean_in_a_browser() {
    for desk in reports("en").into_iter().chain(reports("fr")).chain([with_odd_names()]) {
        desk.write("probe.html", PROBE).write(
            "printed.html",
            desk.read("out/report.html").replace("@media print", "@media all"),
        );
        let flags = [
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--allow-file-access-from-files",
            "--enable-logging=stderr",
            "--dump-dom",
        ];
        let profile = format!("--user-data-dir={}", desk.path("profile").display());
        let page = format!("file://{}", desk.path("probe.html").display());
        let output = desk
            .output_of(std::process::Command::new("chromium").args(flags).args([profile, page]));
        assert!(output.stdout.contains("faults: []"), "{}\n{}", output.stdout, output.stderr);
        assert!(!output.stderr.contains(":CONSOLE"), "{}\n{}", output.stdout, output.stderr);
    }
}
