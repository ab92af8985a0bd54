//! Tables and layers that mean something other than a model would take them to.

use crate::common::{Desk, assert_says, lookup};

/// The cod example with each row of its oldest age, 8, rewritten.
fn cod_with(file: &str, rewrite: impl Fn(&str, f64) -> String) -> Desk {
    let desk = Desk::with_example("cod");
    let row = |line: &str| match line.split(',').collect::<Vec<_>>()[..] {
        [year, "8", amount] => rewrite(year, amount.parse().unwrap()),
        _ => format!("{line}\n"),
    };
    let text: String = desk.read(file).lines().map(row).collect();
    assert_ne!(text, desk.read(file));
    desk.write(file, text);
    desk
}

#[test]
fn a_survey_of_older_fish_is_added_to_the_plus_group() {
    let nll =
        |desk: Desk| lookup(&desk.table("fit model.toml", &[]), ("parameter", "nll"), "estimate");
    let split = |year: &str, index: f64| format!("{year},8,{0}\n{year},9+,{0}\n", index / 2.0);
    assert_eq!(nll(cod_with("simulated-survey.csv", split)), nll(Desk::with_example("cod")));
}

#[test]
fn a_plus_sign_may_not_pool_what_the_model_keeps_apart() {
    let plus = |year: &str, index: f64| format!("{year},8+,{index}\n");
    cod_with("simulated-survey.csv", plus)
        .refuses("fit model.toml --set plus_group=false", &["`8+`", "keeps apart"]);
    Desk::with_example("harp-seal")
        .write("ages.csv", "year,age,count\n2000,0,9\n2000,6,5\n2000,25+,3\n")
        .refuses(
            "fit model.toml --set ages.file=ages.csv --set ages.youngest=5",
            &["row 4", "keeps apart"],
        );
}

#[test]
fn bounds_on_landings_are_multipliers_under_either_heading() {
    let desk = Desk::with_example("cod");
    let told = |desk: &Desk| desk.succeed("check model.toml", &[]).stderr;
    assert!(
        !told(desk.edit("simulated-landings.csv", "lower,upper", "low,high"))
            .contains("fully reported")
    );
    assert_says(&told(desk.edit("simulated-landings.csv", "low,high", "a,b")), "fully reported");
    desk.write("simulated-landings.csv", "year,landings,lower,upper\n2000,500,450,700\n")
        .refuses("fit model.toml", &["row 2", "multipliers"]);
}

#[test]
fn carcasses_keep_their_tally_and_their_sex() {
    let desk = Desk::with_example("beluga");
    let model = "extends = 'model.toml'\nyears = [2010, 2022]\n[priors]\npsi_1 = 'beta(1, 1)'\n[[carcasses]]\nfile = 'c.csv'\n";
    desk.write("m.toml", model).write("c.csv", "year,age,sex,number\n2015,3,F,12\n");
    desk.refuses("fit m.toml", &["`number` may be one"]);
    desk.write("c.csv", "year,age,sex\n2015,60+,F\n2015,3,M\n");
    assert_says(&desk.succeed("check m.toml", &[]).stderr, "taken as one carcass");
    desk.write("m.toml", format!("{model}leave_out = [2016]"));
    assert_says(&desk.succeed("check m.toml", &[]).stderr, "no row of 2016");
    desk.write("m.toml", format!("{model}sex = 'female'"))
        .refuses("fit m.toml", &["row 3", "`female`"]);
}

#[test]
fn numbers_that_are_plainly_something_else_are_refused() {
    let narwhal = || Desk::with_example("narwhal");
    narwhal()
        .write("surveys.csv", "year,adjusted_estimate,se\n2011,12000,0.26\n")
        .refuses("fit model.toml", &["row 2", "looks like a CV"]);
    narwhal()
        .write("catches.csv", "year,landed_catch\n1951,-99.99\n")
        .refuses("fit model.toml", &["row 2", "code for no value"]);
    let told = narwhal().succeed("check model.toml --set surveys.leave_out=[1983]", &[]).stderr;
    assert_says(&told, "no row of 1983");
}

#[test]
fn a_hash_starts_a_comment_only_where_there_is_no_fix() {
    let log = "label,time,lat,lon\n#1,2021-01-01 10:00:00,50,10\n# turning\n#2,2021-01-01 10:00:30,50.01,10\n";
    let desk = Desk::new();
    assert_eq!(desk.write("log.csv", log).table("tracks log.csv", &[])[0]["fixes"], "2");
    assert_says(&desk.succeed("tracks log.csv", &[]).stderr, "were skipped: 1");
}

#[test]
fn a_region_field_may_have_its_accent() {
    let desk = Desk::with_example("barkley-sound");
    let line = "coverage --shoreline land.shp --areas areas.geojson --tracks tracks";
    let clean = desk.table(line, &[]);
    assert_eq!(desk.edit("areas.geojson", "\"region\"", "\"Région\"").table(line, &[]), clean);
    let told = desk.edit("areas.geojson", "Région", "zone").succeed(line, &[]).stderr;
    assert_says(&told, "each subregion is its own region");
}

#[test]
fn a_site_far_from_its_subregion_gets_a_warning() {
    let desk = Desk::with_example("barkley-sound");
    let line = "reconstruct --land land.shp --areas areas.geojson --sites sites.csv";
    let told = |subregion: &str| {
        let sites = format!(
            "year,subregion,site,longitude,latitude,anchor\n1990,{subregion},A,-125.35,48.87,FAUX\n1990,{subregion},B,-125.33,48.88,\n"
        );
        desk.write("sites.csv", sites)
            .succeed(line, &[])
            .stderr
            .contains("outside their subregions")
    };
    assert!(!told("Broken Group"));
    assert!(told("Ucluelet"));
}

#[test]
fn a_french_report_labels_every_warning_in_french() {
    let desk = Desk::with_example("barkley-sound");
    let counts = desk.read("simulated-counts.csv");
    desk.write("simulated-counts.csv", format!("En milliers\n{counts}"))
        .succeed("run project.toml --lang fr", &[]);
    let page = desk.read("out/report.html");
    assert_says(&page, "son titre dit");
    assert!(!page.contains("Warning:"));
}
