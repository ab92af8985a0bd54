//! Files as people really save them give the result of the clean file.

use crate::common::{Desk, Row, assert_says, root};

const COUNTS: &str = "site,subregion,date,count,longitude,latitude\nA,Île Verte,2019-08-15,1250,-123.5,49.25\nB,Île Verte,2019-08-03,12.5,-123.25,49.5\n";

fn project() -> Desk {
    let desk = Desk::new();
    desk.write(
        "effort.csv",
        "region,subregion,year,shoreline_km,excluded_km,covered_km\nNord,Île Verte,2019,100,0,80\n",
    );
    let survey = "[[survey]]\nyears = [2019, 2019]\neffort = 'effort.csv'\nhaulout = { p = 0.8, se = 0.02, rho = 0.02 }";
    desk.write("p.toml", format!("title = 'Relevé'\n[counts]\nfile = 'counts.csv'\n{survey}\n[pups]\npeak_day = 208\nsd_days = 16\nunborn = 0.25\n[pbr]\nr_max = 0.12\nrecovery_factor = 1\n"));
    desk.write("counts.csv", COUNTS);
    desk
}

/// The advice, and the map that the positions are drawn on.
fn result(desk: &Desk) -> (Vec<Row>, String) {
    (desk.table("run p.toml", &[]), desk.read("out/density-map.svg"))
}

fn utf16(text: &str) -> Vec<u8> {
    [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

#[test]
fn text_tables() {
    let french = "Relevé de 2019\r\n\r\nÉchouerie;Sous-région;DATE;Dénombrement;Longitude;Latitude\r\n;;aaaa-mm-jj;(phoques);°;°\r\n\
        A;Île Verte;15/08/2019;1\u{a0}250;123°30'O;49°15'N\r\nB;Île Verte;03/08/2019;12,5;-123,25;49 30 00\r\nTotal;;;1 262,5;;\r\nSource : MPO\r\n";
    let variants = [
        french.into(),
        latin1(french),
        utf16(&french.replace(';', "\t")),
        COUNTS
            .replace("1250", "\"1,250.0\"")
            .replace("2019-08-15", "\"Aug 15th, 2019\"")
            .replace("2019-08-03", "3 août 2019")
            .replace('\n', "\r")
            .into_bytes(),
        COUNTS.replace("A,Île Verte", "A,I\u{302}LE  VERTE").into_bytes(),
    ];
    let clean = result(&project());
    for (index, bytes) in variants.into_iter().enumerate() {
        let desk = project();
        desk.edit("p.toml", "[pbr]", "[geography]\nonly = ['Île Verte']\n[pbr]")
            .write("counts.csv", bytes);
        assert!(result(&desk) == clean, "variant {index}");
    }
    assert_says(
        &project().edit("counts.csv", "Île", "île").succeed("abundance p.toml", &[]).stderr,
        "was taken to be",
    );
}

#[test]
fn workbooks() {
    let clean = result(&project());
    for name in ["counts.xlsx", "counts.ods"] {
        let desk = project();
        desk.write(name, std::fs::read(root().join("tests/workbooks").join(name)).unwrap());
        desk.edit("p.toml", "counts.csv", name)
            .refuses("run p.toml", &[name, "several sheets", "#"]);
        desk.edit("p.toml", name, &format!("{name}#Phoque"))
            .refuses("run p.toml", &["did you mean `Phoques`"]);
        assert!(result(desk.edit("p.toml", "#Phoque", "#Phoques")) == clean, "{name}");
    }
}

#[test]
fn project_files() {
    let text = project().read("p.toml");
    let clean = result(&project());
    for bytes in [
        utf16(&text),
        latin1(&text.replace('\n', "\r\n")),
        format!("\u{feff}{}", text.replace('\n', "\r")).into_bytes(),
    ] {
        assert!(result(project().write("p.toml", bytes)) == clean);
    }
}

#[test]
fn what_is_ambiguous_is_refused() {
    project()
        .edit("counts.csv", "2019-08-15", "03/04/2019")
        .refuses("run p.toml", &["row 2", "ambiguous", "date_order"]);
    project().edit("counts.csv", "1250", "\"1,250\"").refuses(
        "run p.toml",
        &["row 2", "decimal mark or a thousands separator", "#decimal=point"],
    );
    project().edit("counts.csv", "1250", "12 50").refuses("run p.toml", &["row 2", "not a number"]);
    project()
        .edit("counts.csv", "49.25", "49 75 N")
        .refuses("run p.toml", &["row 2", "not a coordinate"]);
}

#[test]
fn a_setting_after_the_file_settles_it() {
    let whole = || {
        let desk = project();
        desk.edit("counts.csv", ",12.5,", ",12,");
        desk
    };
    let clean = result(&whole());
    for (cell, mark) in [("\"1,250\"", "point"), ("1.250", "comma")] {
        let desk = whole();
        desk.edit("counts.csv", "1250", cell).edit(
            "p.toml",
            "counts.csv",
            &format!("counts.csv#decimal={mark}"),
        );
        assert!(result(&desk) == clean, "{mark}");
    }
    whole()
        .edit("p.toml", "counts.csv", "counts.csv#decimal=dot")
        .refuses("run p.toml", &["`dot`", "#decimal=point"]);

    // Windows-1250 has Ř where 1252 has Ø.
    let desk = Desk::new();
    desk.write(
        "t.csv",
        latin1("region,year,abundance\nØ,2000,10\nØ,2005,21\nØ,2010,30\nØ,2015,52\n"),
    );
    assert_eq!(desk.table("trend t.csv#encoding=windows-1250 --k 1", &[])[0]["region"], "Ř");
    desk.refuses("trend t.csv#encoding=utf-8", &["should be UTF-8"]);
    desk.refuses("trend t.csv#encoding=czech", &["no known encoding"]);
}

#[test]
fn a_decimal_mark_is_inferred_aloud_and_only_from_numbers_that_agree() {
    let desk = project();
    let counts = "site\tsubregion\tdate\tcount\ttide\nA\tÎle Verte\t2019-08-15\t1,250\t0,5\n";
    let told = desk.write("counts.csv", counts).succeed("abundance p.toml", &[]).stderr;
    assert_says(&told, "`1,250` was read as 1.25");
    desk.write("counts.csv", format!("{counts}B\tÎle Verte\t2019-08-15\t3\t0.5\n"))
        .refuses("abundance p.toml", &["row 2", "#decimal="]);
}

#[test]
fn an_animal_spelt_two_ways_is_one_animal() {
    let desk = Desk::with_example("barkley-sound");
    let line = "haulout --tags simulated-tags.csv";
    let text = desk.read("simulated-tags.csv");
    let clean = desk.table(line, &[]);
    let later: Vec<_> = text.lines().skip(1).step_by(2).collect();
    desk.write("simulated-tags.csv", format!("{text}{}\n", later.join("\n").to_uppercase()));
    assert_eq!(desk.table(line, &[]), clean);
    assert_says(&desk.succeed(line, &[]).stderr, "was taken to be");
}

#[test]
fn a_model_is_not_fitted_to_an_empty_column() {
    let desk = Desk::with_example("narwhal");
    desk.write("catches.csv", "year,landed_catch\n,-\n1960,\n1961,NA\n").refuses(
        "fit model.toml --set catches.missing_years=zero",
        &["`landed_catch` has no value"],
    );
    Desk::with_example("narwhal")
        .write("surveys.csv", "year,adjusted_estimate,cv\n1982,,0.5\n")
        .refuses("fit model.toml", &["`adjusted_estimate` has no value"]);
    Desk::with_example("cod")
        .write("simulated-inshore.csv", "year,biomass\n2010,\n")
        .refuses("fit model.toml", &["`biomass` has no value"]);
}

#[test]
fn no_key_may_be_nan() {
    project().refuses("run p.toml --set pups.sd_days=nan", &["`sd_days` is `nan`"]);
    project().edit("p.toml", "0.12", "nan").refuses("run p.toml", &["p.toml", "`r_max` is `nan`"]);
}

/// With 1 GB of memory and 20 seconds of processor time.
#[cfg(target_os = "linux")]
#[test]
fn inputs_past_the_limits_are_refused_quickly() {
    let desk = project();
    for name in ["huge.csv", "huge.geojson", "huge.shp"] {
        std::fs::File::create(desk.path(name)).unwrap().set_len(3 << 30).unwrap();
    }
    desk.write("deep.gpx", format!("<gpx>{}", "<a>".repeat(1_000_000))).write(
        "deep.geojson",
        format!("{{\"type\":\"Feature\",\"properties\":{{\"a\":{}", "[".repeat(1_000_000)),
    );
    desk.write("deep.shp", "").write("deep.prj", "PROJCS[".repeat(1_000_000));
    desk.write("deep.toml", format!("a = {}", "[".repeat(1_000_000)));
    let mut workbook = zip::ZipWriter::new(std::fs::File::create(desk.path("wide.ods")).unwrap());
    let sheet = r#"<table:table table:name="A"><table:table-row table:number-rows-repeated="900000">
        <table:table-cell table:number-columns-repeated="100" office:value-type="string" office:string-value="a"/>
        </table:table-row></table:table>"#;
    let parts = [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", sheet),
    ];
    for (name, text) in parts {
        workbook.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut workbook, text.as_bytes()).unwrap();
    }
    workbook.finish().unwrap();
    let [narwhal, coast] = ["narwhal/model.toml", "barkley-sound/series.toml"]
        .map(|name| root().join("examples").join(name).display().to_string());
    let cases = [
        ("trend huge.csv".to_owned(), "limit"),
        ("trend wide.ods".into(), "limit"),
        ("tracks deep.shp".into(), "limit"),
        ("tracks huge.geojson".into(), "limit"),
        ("tracks huge.shp".into(), "limit"),
        ("tracks deep.gpx".into(), "limit"),
        ("tracks deep.geojson".into(), "limit"),
        ("run deep.toml".into(), "recurs"),
        (format!("fit {narwhal} --draws 4000000000"), "at most"),
        (format!("fit {narwhal} --set years=[1951,9999]"), "500 years"),
        (format!("run {coast} --set reconstruction.cell=0.01"), "cell"),
    ];
    for (line, word) in cases {
        let output = desk.under_limits("ulimit -v 1000000 -t 20", &format!("{line} --threads 2"));
        assert_eq!(output.status, Some(1), "{line}: {}", output.stderr);
        assert!(output.stderr.contains(word), "{line}: {}", output.stderr);
    }
}
