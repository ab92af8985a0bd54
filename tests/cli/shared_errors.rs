//! Errors that surveys share, through sums, trends, tables and models. The data are made up.

use crate::common::{Desk, assert_says, assert_within, find, lookup, number, warnings};

/// Tables carry ten significant digits.
const EXACT: f64 = 1e-7;
const PBR: &str = "[pbr]\nr_max = 0.12\nrecovery_factor = 1";
const PRIORS: &str = "n_initial = 'lognormal(9.7, 1)'\nk = 'lognormal(9.7, 1)'\nr_max = 0.12\ntheta = 1\nprocess_sd = 0.02\nextra_survey_sd = 0.02";

/// Ten steady counts under one correction, whose CV is 0.4.
fn steady(sections: &str) -> Desk {
    let counts = [8030, 7960, 8010, 8050, 7970, 7980, 8040, 7950, 8020, 7990];
    let rows: String =
        (2010..).zip(counts).map(|(year, n)| format!("Rock,R,{year},{n}\n")).collect();
    let survey = "[[survey]]\nyears = [2010, 2019]\neach_year = true\neffort = 'sites'\nhaulout = { name = 'tags, 2008', p = 0.5, cv = 0.4 }";
    let desk = Desk::new();
    desk.write("counts.csv", format!("site,subregion,date,count\n{rows}"));
    desk.write("p.toml", format!("[counts]\nfile = 'counts.csv'\n{survey}\n{PBR}\n{sections}"));
    desk
}

#[test]
fn a_trend_keeps_the_error_that_its_surveys_share() {
    let desk = steady("[trend]\nk = 3");
    desk.succeed("run p.toml", &[]);
    let advice = desk.csv("out/pbr.csv");
    let stock = find(&advice, &[("region", "total")]);
    assert!(number(stock, "cv") >= 0.4);
    // Worked by hand, to the nearest animal.
    assert_within(number(stock, "pbr"), 693.0, 0.002);
    for table in ["series", "abundance"] {
        let trend = desk.table(&format!("trend out/{table}.csv --k 3"), &[]);
        assert_within(lookup(&trend, ("year", "2019"), "n_min"), number(stock, "n_min"), EXACT);
    }
    desk.succeed("run p.toml --set uncertainty=partial", &[]);
    // Also to the nearest animal.
    assert_within(lookup(&desk.csv("out/pbr.csv"), ("region", "total"), "pbr"), 957.0, 0.001);
}

#[test]
fn a_model_gives_the_same_advice_from_a_table_as_from_its_project() {
    let desk = steady(&format!("[model.priors]\n{PRIORS}"));
    let pbr = |file: &str| number(&desk.table(&format!("project {file}"), &[])[0], "pbr");
    let linked = pbr("p.toml");
    // A 20th percentile of 4,000 draws with a CV of 0.35 has an error of 1 to 2%.
    assert_within(linked, 747.0, 0.05);
    desk.succeed("abundance p.toml --out tables", &[]);
    let model = "model = 'surplus-production'\nyears = [2010, 2019]\n[surveys]\nfile = 'tables/abundance.csv'";
    desk.write("m.toml", format!("{model}\n[priors]\n{PRIORS}\n{PBR}"));
    // The two fits use the same random numbers, but their chains part.
    assert_within(pbr("m.toml"), linked, 0.02);

    // As the first release wrote it, with no shared column.
    let rows = desk.csv("tables/series.csv").into_iter();
    let rows: String =
        rows.map(|row| format!("{},{},0.4\n", row["year"], row["abundance"])).collect();
    desk.write("tables/abundance.csv", format!("year,n_corrected,cv\n{rows}"));
    assert_says(&warnings(&desk.succeed("check m.toml", &[])), "which part of each CV is shared");
    // As above.
    assert_within(pbr("m.toml --set surveys.shared.tags=0.4"), linked, 0.02);
    desk.refuses(
        "fit m.toml --set surveys.shared.tags=0.5",
        &["row 2", "`tags`", "exceeds its whole CV"],
    );
}

/// Two regions of 1,000, each surveyed once, under these corrections.
fn two_studies(north: &str, south: &str, south_year: i16) -> Desk {
    let desk = Desk::new();
    desk.write(
        "counts.csv",
        format!("site,subregion,date,count\nA,North,2000,500\nB,South,{south_year},500\n"),
    );
    let survey = |name, haulout| {
        format!(
            "[[survey]]\nyears = [2000, 2020]\nonly = ['{name}']\neffort = 'sites'\nhaulout = {{ {haulout} }}"
        )
    };
    desk.write(
        "p.toml",
        format!(
            "[counts]\nfile = 'counts.csv'\n{}\n{}\n{PBR}",
            survey("North", north),
            survey("South", south)
        ),
    );
    desk
}

#[test]
fn names_and_not_values_say_which_studies_are_one() {
    let apart = 0.2 / 2f64.sqrt();
    for (north, south, cv, words) in [
        ("name = 'a', p = 0.5, cv = 0.2", "name = 'b', p = 0.5, cv = 0.2", apart, ""),
        ("name = 'a', p = 0.5, cv = 0.2", "name = 'a', factor = 2.001, cv = 0.2", 0.2, ""),
        ("p = 0.5, cv = 0.2", "p = 0.5, cv = 0.2", 0.2, "taken to share one study"),
        ("p = 0.5, cv = 0.2", "factor = 2.001, cv = 0.2", apart, "nearly the same `haulout`"),
    ] {
        let desk = two_studies(north, south, 2000);
        assert_says(&desk.succeed("run p.toml", &[]).stderr, words);
        // The second factor is 2.001 and not 2.
        assert_within(lookup(&desk.csv("out/pbr.csv"), ("region", "total"), "cv"), cv, 1e-6);
    }
    let desk = two_studies("name = 'a', p = 0.5, cv = 0.2", "name = 'a', p = 0.6, cv = 0.2", 2000);
    desk.refuses("run p.toml", &["p.toml", "`a`", "two different values"]);
}

#[test]
fn a_project_that_enters_at_a_table_gives_the_same_advice() {
    let desk = Desk::with_example("barkley-sound");
    let output = desk.succeed("abundance series.toml --out first", &[]);
    assert_says(&warnings(&output), "the trend averages out the error of unflown shore");
    let own = desk.read("series.toml");
    let survey =
        "[[survey]]\nyears = [1988, 2024]\neach_year = true\nabundance = 'first/abundance.csv'";
    desk.write("again.toml", format!("{survey}\n{}", &own[own.find("[trend]").unwrap()..]));
    desk.succeed("abundance again.toml --out second", &[]);
    let first = desk.csv("first/pbr.csv");
    let second = desk.csv("second/pbr.csv");
    assert_eq!(first.len(), second.len());
    for (first, second) in first.iter().zip(&second) {
        // The search for the smoothness stops within 1e-4.
        assert_within(number(second, "pbr"), number(first, "pbr"), 1e-5);
        assert_within(number(second, "high"), number(first, "high"), 1e-5);
    }
}

#[test]
fn shared_parts_cannot_exceed_the_whole() {
    let desk = Desk::new();
    desk.write("t.csv", "region,year,abundance,cv,cv_shared[a],cv_shared[b]\nR,2010,100,0.25,0.2,0.2\nR,2011,110,0.3,0.2,0.2\n");
    desk.refuses("trend t.csv", &["t.csv, row 2", "`a`, `b`", "exceeds its whole CV"]);
}

#[test]
fn an_old_survey_is_named_beside_the_advice() {
    let desk = two_studies("p = 0.5, cv = 0.2", "p = 0.5, cv = 0.2", 2020);
    let words = "North was last surveyed in 2000, 20 years before 2020";
    assert_says(&warnings(&desk.succeed("run p.toml", &[])), words);
    let report = desk.read("out/report.html");
    assert_says(report.split("<table").next().unwrap(), words);
    assert_says(&report, "Abundance in 2000–2020");
    assert_eq!(lookup(&desk.csv("out/pbr.csv"), ("region", "total"), "first_year"), 2000.0);
    assert_eq!(warnings(&desk.succeed("run p.toml --set pbr.stale_after=20", &[])), "");
}

/// Two regions from two tables, each with a CV of 0.3, of which 0.2 is under these headings.
fn stock_cv(headings: [&str; 2], haulout: &str) -> f64 {
    let desk = Desk::new();
    let mut project = String::new();
    for (region, heading) in ["North", "South"].into_iter().zip(headings) {
        desk.write(
            &format!("{region}.csv"),
            format!("region,year,abundance,cv,{heading}\n{region},2019,1000,0.3,0.2\n"),
        );
        project +=
            &format!("[[survey]]\nyears = [2019, 2019]\nabundance = '{region}.csv'\n{haulout}\n");
    }
    desk.write("p.toml", project + PBR).succeed("abundance p.toml --out out", &[]);
    lookup(&desk.csv("out/pbr.csv"), ("region", "total"), "cv")
}

#[test]
fn an_error_stays_one_however_other_programs_respell_its_heading() {
    let first = "cv_shared[tags 2019]";
    let one_shared = (0.04f64 + 0.05 / 2.0).sqrt();
    for second in [first, "cv_shared.tags.2019.", "CV shared[Tags 2019]", "cv_shared_tags_2019"] {
        assert_within(stock_cv([first, second], ""), one_shared, EXACT);
    }
    for same in
        ["haulout = { name = 'Tags-2019', p = 0.5, cv = 0.201 }", "haulout = { p = 0.5, cv = 0.2 }"]
    {
        assert_within(stock_cv([first; 2], same), one_shared, EXACT);
    }
    let another = "haulout = { name = 'dives', p = 0.5, cv = 0.2 }";
    assert_within(stock_cv([first; 2], another), (0.08f64 + 0.01 / 2.0).sqrt(), EXACT);
}
