//! Rows and cells that look like data, and would give a wrong number if they were read as such.

use crate::common::{Desk, assert_says, assert_within, lookup, number, parse};

const COUNTS: &str =
    "site,subregion,date,count\nÎle A,Baie,2021-01-13,1200\nB,Baie,2021-01-13,800\n";
const EFFORT: &str =
    "region,subregion,year,shoreline_km,excluded_km,covered_km\nNord,Baie,2021,100,0,100\n";

fn project(counts: &str) -> Desk {
    let desk = Desk::new();
    let survey =
        "years = [2021, 2021]\neffort = 'effort.csv'\nhaulout = { p = 0.8, se = 0.02, rho = 0.02 }";
    desk.write("p.toml", format!("[counts]\nfile = 'counts.csv'\n[[survey]]\n{survey}\n[pbr]\nr_max = 0.12\nrecovery_factor = 1\n"));
    desk.write("effort.csv", EFFORT).write("counts.csv", counts);
    desk
}

/// The animals counted, and all that was said.
fn counted(desk: &Desk) -> (f64, String) {
    let output = desk.succeed("abundance p.toml --format csv", &[]);
    (lookup(&parse(&output.stdout), ("region", "total"), "count"), output.stderr)
}

/// A workbook whose first row is `site, subregion, date, count`, with these cells of count.
fn workbook(counts: &[&str]) -> Vec<u8> {
    let text = |words: &[&str]| -> String {
        words.iter().map(|word| format!("<c t='inlineStr'><is><t>{word}</t></is></c>")).collect()
    };
    let mut rows = format!("<row>{}</row>", text(&["site", "subregion", "date", "count"]));
    for (site, count) in counts.iter().enumerate() {
        rows +=
            &format!("<row>{}{count}</row>", text(&[&format!("S{site}"), "Baie", "2021-01-13"]));
    }
    let relation = |kind: &str, target: &str| {
        format!(
            "<Relationships><Relationship Id='r1' Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}' Target='{target}'/></Relationships>"
        )
    };
    let parts = [
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml")),
        (
            "xl/workbook.xml",
            "<workbook><sheets><sheet name='A' r:id='r1'/></sheets></workbook>".into(),
        ),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/a.xml")),
        ("xl/worksheets/a.xml", format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ];
    let mut book = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in parts {
        book.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut book, text.as_bytes()).unwrap();
    }
    book.finish().unwrap().into_inner()
}

#[test]
fn a_total_with_every_cell_filled_is_not_a_site() {
    for label in ["Total", "Sous-total", "TOTAL GÉNÉRAL", "Baie Total", "Total Baie", "All sites"]
    {
        let (count, told) = counted(&project(&format!("{COUNTS}{label},Baie,2021-01-13,2000\n")));
        assert_eq!(count, 2000.0, "{label}: {count}, {told}");
        assert!(told.contains("were skipped: 4"), "{label}: {count}, {told}");
    }
    let desk = project(&format!("{COUNTS}site,subregion,date,count\nC,Baie,2021-01-13,5\n"));
    desk.write("effort.csv", format!("{EFFORT}Total,Total,2021,100,0,100\n"));
    assert_eq!(counted(&desk).0, 2005.0);
}

#[test]
fn a_site_that_is_named_like_a_total_is_kept() {
    for (name, warned) in [("Somme", true), ("Total Rock", true), ("Baie de Somme", false)] {
        let (count, told) = counted(&project(&format!("{COUNTS}{name},Baie,2021-01-13,50\n")));
        assert_eq!(count, 2050.0, "{name}");
        assert_eq!(told.contains("if they are totals"), warned, "{name}");
    }
}

#[test]
fn a_total_is_not_a_region() {
    let table = |label: &str| -> String {
        let rows = (0..4).map(|i| {
            let year = 2000 + 5 * i;
            let north = 1000 + 90 * i * i;
            format!("North,{year},{north}\nSouth,{year},2000\n{label},{year},{}\n", north + 2000)
        });
        format!("region,year,abundance\n{}", rows.collect::<String>())
    };
    let trend = |label| Desk::new().write("t.csv", table(label)).succeed("trend t.csv --k 1", &[]);
    for label in ["Grand total", "Total général", "All regions"] {
        assert_eq!(trend(label).stdout, trend("total").stdout, "{label}");
    }
    assert_says(&trend("Coast").stderr, "`Coast` is the sum of the other regions");
}

#[test]
fn names_that_nearly_match_get_a_warning() {
    let again = |name: &str| counted(&project(&format!("{COUNTS}{name},Baie,2021-01-14,1200\n")));
    assert_eq!(again("Île A\u{200b}").0, 2000.0);
    for name in ["Ile A", "Île-A"] {
        assert!(again(name).1.contains(&format!("`Île A` and `{name}` differ only")), "{name}");
    }
}

#[test]
fn a_point_that_may_stand_between_thousands_is_not_guessed() {
    let counts = COUNTS.replace("1200", "1.200");
    project(&counts).refuses("run p.toml", &["row 2", "#decimal="]);
    // Decimals in another column say nothing of how the counts were typed.
    project(&counts.replace("count\n", "count,tide\n").replace("00\n", "00,0.5\n"))
        .refuses("run p.toml", &["row 2", "#decimal="]);
    assert_eq!(
        counted(project(&counts).edit("p.toml", "counts.csv", "counts.csv#decimal=comma")).0,
        2000.0
    );
    assert_eq!(counted(&project(&counts.replace("800", "800.5"))).0, 801.7);
    project(COUNTS)
        .write("effort.csv", format!("{EFFORT}Nord,Cap,2021,1.200,0,0\nNord,Anse,2021,640,0,0\n"))
        .refuses("run p.toml", &["`shoreline_km` is `1.200`"]);

    let desk = project("");
    desk.write("counts.csv", workbook(&["<c><v>4.407</v></c>", "<c><v>800</v></c>"]));
    assert_eq!(counted(&desk).0, 804.407);
    desk.write("counts.csv", workbook(&["<c t='str'><v>4.407</v></c>", "<c><v>800</v></c>"]))
        .refuses("run p.toml", &["row 2", "#decimal="]);
}

#[test]
fn a_formula_needs_its_value() {
    let desk = project("");
    let cells = ["<c><f>1000+200</f><v>1200</v></c>", "<c t='str'><f>A9</f><v></v></c>"];
    assert_eq!(counted(desk.write("counts.csv", workbook(&cells))).0, 1200.0);
    desk.write("counts.csv", workbook(&["<c><v>800</v></c>", "<c><f>1000+200</f><v/></c>"]))
        .refuses("run p.toml", &["row 3", "formula", "save it again"]);
}

#[test]
fn a_unit_that_changes_the_numbers_is_not_passed_over() {
    project(&COUNTS.replace("count\n", "count\n,,,('000)\n"))
        .refuses("run p.toml", &["row 2", "`count`", "'000"]);
    project(COUNTS)
        .edit("effort.csv", "covered_km\n", "covered_km\n,,,km,km,(miles)\n")
        .refuses("run p.toml", &["row 2", "`covered_km`", "miles"]);
    let told = counted(&project(&format!("Seals in thousands\n{COUNTS}"))).1;
    assert_says(&told, "its title says `Seals in thousands`");
}

#[test]
fn a_column_in_both_languages_gets_a_warning() {
    let desk = project("site,subregion,date,dénombrement,count\nA,Baie,2021-01-13,1200,1\n");
    assert_says(&counted(&desk).1, "only the English column is read");
    desk.edit("p.toml", "[[survey]]", "columns = { count = 'dénombrement' }\n[[survey]]");
    let (count, told) = counted(&desk);
    assert_eq!(count, 1200.0, "{told}");
    assert!(!told.contains("English"), "{told}");
}

#[test]
fn rows_pasted_twice_are_not_further_evidence() {
    let doubled = |example: &str, file: &str| {
        let desk = Desk::with_example(example);
        let text = desk.read(file);
        desk.write(file, format!("{text}{}\n", text.lines().nth(1).unwrap()));
        desk
    };
    doubled("narwhal", "surveys.csv").refuses("fit model.toml", &["row 6", "count twice"]);
    let told = doubled("cod", "simulated-inshore.csv").succeed("check model.toml", &[]).stderr;
    assert_says(&told, "repeats an earlier one");
}

#[test]
fn a_date_alone_among_times_is_midnight() {
    let desk = Desk::new();
    let log = "time,latitude,longitude\n2021-01-01 23:59:30,50,10\n2021-01-02 00:00:00,50.01,10\n2021-01-02 00:00:30,50.02,10\n";
    let tracks = |text: &str| desk.write("log.csv", text).table("tracks log.csv", &[]);
    let clean = tracks(log);
    assert_eq!(tracks(&log.replace(" 00:00:00", "")), clean);
    assert_eq!(
        tracks(&format!(
            "{}Source: the pilot\n",
            log.replace("longitude\n", "longitude\n,deg,deg\n")
        )),
        clean
    );
    let at_noon = log.replace("01 23:59", "02 11:59").replace(" 00:00:30", " 12:00:30");
    assert_eq!(tracks(&at_noon.replace(" 00:00:00", ""))[0]["length_km"], clean[0]["length_km"]);

    let desk = Desk::with_example("barkley-sound");
    let line = "haulout --tags simulated-tags.csv";
    let clean = desk.table(line, &[]);
    assert_eq!(desk.edit("simulated-tags.csv", "T00:00Z", "").table(line, &[]), clean);
}

#[test]
fn tides_are_read_as_other_tables_are() {
    let desk = Desk::new();
    let hours =
        || (0..72).map(|hour| (hour, format!("2021-01-{:02}T{:02}:00Z", 1 + hour / 24, hour % 24)));
    let tags = hours().flat_map(|(hour, time)| {
        (1..=4)
            .map(move |seal| format!("S{seal},{time},{}\n", 100 * i32::from(hour * seal % 7 < 4)))
    });
    desk.write("tags.csv", format!("animal,time,percent_dry\n{}", tags.collect::<String>()));
    let haulout = |head: &str, per_metre: i32, foot: &str| {
        let rows: String =
            hours().map(|(hour, time)| format!("{time},{}\n", hour % 3 * per_metre)).collect();
        desk.write("tides.csv", format!("{head}\n{rows}{foot}"))
            .table("haulout --tags tags.csv --tides tides.csv --tide-range 0:1.5", &[])
    };
    let clean = haulout("time,level_m", 1, "");
    assert_eq!(clean[0]["events"], "32");
    assert_eq!(haulout("Heure,Niveau d'eau (m)", 1, "Source : SHOM"), clean);
    assert_eq!(haulout("time,level\n,cm", 100, ""), clean);
}

#[test]
fn check_does_not_call_a_bad_row_a_gap() {
    let desk = Desk::with_example("narwhal");
    let rows: String = (1951..=2019).map(|year| format!("{year},100\n")).collect();
    desk.write(
        "catches.csv",
        format!("year,landed_catch\n{}", rows.replace("1960,100", "1960,lots")),
    )
    .edit("model.toml", "missing_years =", "# missing_years =");
    let problems = desk.run_with("check model.toml", &[], &[]).stdout;
    assert_says(&problems, "`lots`");
    assert!(!problems.contains("gap"), "{problems}");
}

#[test]
fn check_does_not_blame_counts_for_a_bad_row_of_effort() {
    let desk = project(COUNTS);
    desk.write(
        "effort.csv",
        format!("{}Nord,Cap,2021,50,0,0\n", EFFORT.replace(",100\n", ",lots\n")),
    );
    let problems = desk.run_with("check p.toml", &[], &[]).stdout;
    assert_says(&problems, "`lots`");
    assert!(!problems.contains("counts.csv"), "{problems}");
}

#[test]
fn three_decimals_are_read_where_the_table_shows_that_they_are() {
    let desk = project(COUNTS);
    desk.write("effort.csv", format!("{EFFORT}Nord,Cap,2021,29.556,29.556,0\nNord,Anse,2021,154.835,154.835,0\nNord,Pointe,2021,120,120,0\n"));
    assert_eq!(counted(&desk).0, 2000.0);
    desk.write("t.csv", "region,year,abundance,cv\nA,2000,500.123,0.123\nA,2005,500.123,0.123\nA,2010,500.123,0.123\n");
    // Rounding in the fit. A point read between thousands would give 500,123.
    assert_within(number(&desk.table("trend t.csv --k 1", &[])[0], "abundance"), 500.123, 1e-6);
}
