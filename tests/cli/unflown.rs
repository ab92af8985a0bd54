//! Shore and sites that a survey missed. The data are made up.

use crate::common::{Desk, EXACT, assert_says, assert_within, find, lookup, number, warnings};

const EFFORT: &str = "region,subregion,year,shoreline_km,excluded_km,covered_km";
const PBR: &str = "[pbr]\nr_max = 0.12\nrecovery_factor = 1";

/// Half the shore is flown. Sites that held 100, 200 and 100 give 120, 180 and 60; one that held
/// 200 is missed; and a new one has 20.
fn half_flown() -> Desk {
    let desk = Desk::new();
    let earlier = "A,Bay,2001,900\nA,Bay,2010,50\nA,Bay,2012,100\nA,Bay,2014,150\nB,Bay,2014,200\nC,Bay,2014,100\nD,Bay,2014,200";
    let now = "A,Bay,2019,120\nB,Bay,2019,180\nC,Bay,2019,60\nE,Bay,2019,20";
    desk.write("counts.csv", format!("site,subregion,date,count\n{earlier}\n{now}\n"));
    desk.write("effort.csv", format!("{EFFORT}\nCoast,Bay,2019,100,0,50\n"));
    let survey =
        "[[survey]]\nyears = [2019, 2019]\neffort = 'effort.csv'\nhaulout = { factor = 1, cv = 0 }";
    desk.write("p.toml", format!("[counts]\nfile = 'counts.csv'\n{survey}\n{PBR}"));
    desk
}

/// The abundance and its variance.
fn estimate(desk: &Desk, flags: &str) -> (f64, f64) {
    let row = &desk.table(&format!("abundance p.toml {flags}"), &[])[0];
    let abundance = number(row, "n_corrected");
    (abundance, (abundance * number(row, "cv")).powi(2))
}

#[test]
fn history_gives_the_example_worked_by_hand() {
    let (abundance, variance) = estimate(&half_flown(), "--set counts.unflown=history");
    assert_within(abundance, 580.0, EXACT);
    assert_within(variance, 5650.0, EXACT);
}

#[test]
fn density_has_the_error_of_its_sites_unless_uncertainty_is_partial() {
    let desk = half_flown();
    let (abundance, variance) = estimate(&desk, "");
    assert_within(abundance, 760.0, EXACT);
    assert_within(variance, 2.0 * 2.0 * (14_400.0 + 32_400.0 + 3600.0 + 400.0), EXACT);
    assert_eq!(estimate(&desk, "--set uncertainty=partial"), (760.0, 0.0));
    desk.succeed("run p.toml --set uncertainty=partial", &[]);
    assert_says(&desk.read("out/report.html"), "They leave out the errors of unflown shore");
}

#[test]
fn density_warns_of_bias_on_the_reports_first_screen() {
    let desk = half_flown();
    // The sites visited held 400 of 600, on half of the shore.
    assert_says(&warnings(&desk.succeed("run p.toml", &[])), "Likely excess: Coast 2019 (33%)");
    let report = desk.read("out/report.html");
    assert_says(report.split("<table").next().unwrap(), "biased high");
    desk.edit("counts.csv", "D,Bay,2014,200", "D,Bay,2014,400");
    assert_eq!(warnings(&desk.succeed("run p.toml", &[])), "");
}

#[test]
fn absent_sites_get_a_warning_unless_zeros_or_blanks_are_listed() {
    let line = "abundance p.toml --set counts.unflown=history";
    assert_says(&warnings(&half_flown().succeed(line, &[])), "no count is zero");
    for row in ["F,Bay,2019,0", "D,Bay,2019,NA"] {
        let desk = half_flown();
        desk.edit("counts.csv", "E,Bay", &format!("{row}\nE,Bay"));
        assert_eq!(warnings(&desk.succeed(line, &[])), "");
    }
}

#[test]
fn a_rebuilt_coverage_brings_its_error_and_the_budget_names_it() {
    let desk = half_flown();
    let (_, measured) = estimate(&desk, "");
    let effort =
        format!("{EFFORT},covered_cv,covered_cv_shared\nCoast,Bay,2019,100,0,50,0.5,0.3\n");
    let (_, rebuilt) = estimate(desk.write("effort.csv", effort), "--out out");
    assert_within(rebuilt - measured, (0.5 * 760.0f64).powi(2), EXACT);
    let budget = desk.csv("out/error-budget.csv");
    for (source, variance) in [
        ("unflown shore", measured),
        ("rebuilt coverage", (0.4 * 760.0f64).powi(2)),
        ("bias of rebuilt coverage", (0.3 * 760.0f64).powi(2)),
    ] {
        assert_within(
            lookup(&budget, ("source", source), "share_of_variance"),
            variance / rebuilt,
            EXACT,
        );
    }
    // Under history, only the new site is scaled up by the shore.
    assert_within(estimate(&desk, "--set counts.unflown=history").1, 5650.0 + 400.0, EXACT);
    desk.edit("effort.csv", "0.5,0.3", "0.2,0.3")
        .refuses("run p.toml", &["row 2", "exceeds `covered_cv`"]);
}

#[test]
fn a_subregion_not_flown_is_not_taken_as_exact() {
    let desk = half_flown();
    let (_, alone) = estimate(&desk, "");
    let rows = "Coast,Bay,2019,100,0,50,\nCoast,Cape,2019,100,0,0,3";
    desk.write("effort.csv", format!("{EFFORT},assigned_seals_per_km\n{rows}\n"));
    assert_within(estimate(&desk, "").1 - alone, 300.0 * 300.0, EXACT);

    desk.edit("effort.csv", "0,0,3", "0,0,").edit("counts.csv", "E,Bay", "Z,Cape,2014,70\nE,Bay");
    let (abundance, variance) = estimate(&desk, "--set counts.unflown=history");
    assert_within(abundance, 650.0, EXACT);
    assert_within(variance, 5650.0 + 2.0 * 70.0 * 70.0, EXACT);
}

#[test]
fn history_needs_site_names() {
    let line = "run p.toml --set counts.unflown=history";
    half_flown()
        .edit("counts.csv", "site,", "note,")
        .refuses(line, &["counts.csv", "no site names"]);
    half_flown().edit("counts.csv", "\nB,", "\nNA,").refuses(line, &["row 6", "`history`"]);
    half_flown()
        .refuses(&format!("{line} --set counts.columns.site=subregion"), &["no site names"]);
}

/// An island split down the middle, whose south and east coasts were flown.
fn island(counts: &str) -> Desk {
    let feature = |name: &str, [west, south, east, north]: [f64; 4]| {
        let ring = [[west, south], [east, south], [east, north], [west, north], [west, south]];
        serde_json::json!({"type": "Feature", "properties": {"subregion": name},
            "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    let layer = |features: Vec<_>| {
        serde_json::json!({"type": "FeatureCollection", "features": features}).to_string()
    };
    let desk = Desk::new();
    desk.write("land.geojson", layer(vec![feature("", [-125.06, 49.0, -125.0, 49.04])]));
    let halves = [("West", -125.1, -125.03), ("East", -125.03, -124.96)];
    desk.write(
        "areas.geojson",
        layer(halves.map(|(name, w, e)| feature(name, [w, 48.97, e, 49.07])).into()),
    );
    desk.write("flight.csv", "time,latitude,longitude\n2019-08-10T18:00:00Z,48.999,-125.062\n2019-08-10T18:01:40Z,48.999,-124.998\n2019-08-10T18:03:20Z,49.041,-124.998\n");
    desk.write("counts.csv", format!("site,subregion,date,longitude,latitude,count\nC,East,2019-08-10,-125.0,49.03,50\n{counts}"));
    let geography = "[geography]\nshoreline = 'land.geojson'\nareas = 'areas.geojson'";
    let survey =
        "[[survey]]\nyears = [2019, 2019]\ntracks = 'flight.csv'\nhaulout = { factor = 1, cv = 0 }";
    desk.write(
        "p.toml",
        format!("{geography}\n[counts]\nfile = 'counts.csv'\nunflown = 'history'\n{survey}\n{PBR}"),
    );
    desk
}

#[test]
fn an_unlisted_site_is_empty_if_the_tracks_saw_it_and_missed_if_not() {
    let earlier = "A,West,2015-08-10,-125.05,49.0,100\nB,West,2015-08-10,-125.04,49.0,100\nN,West,2015-08-10,-125.05,49.04,60\n";
    let west = |now: &str| {
        let rows = island(&format!("{earlier}{now}")).table("abundance p.toml", &[]);
        lookup(&rows, ("region", "West"), "n_corrected")
    };
    let counted = "A,West,2019-08-10,-125.05,49.0,100\n";
    // B was in view, so the sites seen fell by half, and so does N.
    assert_within(west(counted), 130.0, EXACT);
    assert_within(west(&format!("{counted}B,West,2019-08-10,-125.04,49.0,NA\n")), 260.0, EXACT);
}

#[test]
fn doubtful_sites_are_named() {
    let west = "A,West,2019-08-10,-125.05,49.0,100\n";
    for (row, words) in [
        (
            "B,West,2019-08-10,-125.0,49.02,200",
            "outside their subregions, so their animals may be given to the wrong one: B (West)",
        ),
        ("B,West,2019-08-10,-124.0,49.02,200", "B (West)"),
        ("N-014,West,2019-08-12,-125.05,49.0,90", "give it one name. Check: A = N-014"),
    ] {
        let desk = island(&format!("{west}{row}\n"));
        for command in ["abundance", "check"] {
            assert_says(&warnings(&desk.succeed(&format!("{command} p.toml"), &[])), words);
        }
    }
    let renamed =
        island("Old,West,2015-08-10,-125.05,49.04,60\nNew,West,2019-08-10,-125.05,49.04,60\n");
    assert_says(&warnings(&renamed.succeed("abundance p.toml", &[])), "Old = New");
}

/// Four sites of about 100 in every year, two of which were not visited in 2016 and 2017.
fn site_counts(header: &str) -> Desk {
    let desk = Desk::new();
    let mut table = format!("{header}\n");
    for year in 2010..=2017 {
        for site in 0..4 {
            let count = 100 + (2 * year + site) % 5;
            let count = if year > 2015 && site > 1 { String::new() } else { count.to_string() };
            table += &format!("S{site},Bay,{year},{count}\n");
        }
    }
    let survey = "[[survey]]\nyears = [2010, 2017]\neach_year = true\neffort = 'sites'\nhaulout = { factor = 1.5, cv = 0.05 }";
    desk.write("counts.csv", table);
    desk.write(
        "p.toml",
        format!("[counts]\nfile = 'counts.csv'\n{survey}\n[trend]\ngrowth = [[2010, 2017]]\n{PBR}"),
    );
    desk
}

#[test]
fn site_counts_need_no_effort_and_no_day() {
    for header in
        ["site,subregion,date,count", "site,region,year,count", "Site,Région,Année,Nombre"]
    {
        let desk = site_counts(header);
        let rows = desk.table("run p.toml", &[]);
        let last = find(&rows, &[("year", "2017"), ("region", "Bay")]);
        // The counts vary by 2% about 102.
        assert_within(number(last, "n_corrected"), 612.0, 0.02);
        assert_within(number(last, "weight"), 0.5, 0.02);
        assert_eq!(last["unsurveyed_km"], "");
        let growth = &desk.csv("out/trend-growth.csv")[0];
        // The counts have no trend, and taking the missed sites as empty would give about -0.1.
        assert!(number(growth, "yearly_rate").abs() < 0.005, "{growth:?}");
    }
}

#[test]
fn a_stand_in_effort_table_warns_that_known_sites_are_absent() {
    let desk = site_counts("site,subregion,date,count");
    let rows: String = (2010..=2019).map(|year| format!("Bay,Bay,{year},1,0,1\n")).collect();
    desk.write("effort.csv", format!("{EFFORT}\n{rows}"));
    desk.edit("p.toml", "'sites'", "'effort.csv'").edit(
        "p.toml",
        "years = [2010, 2017]",
        "years = [2010, 2019]",
    );
    let said = warnings(&desk.succeed("abundance p.toml", &[]));
    assert_says(&said, "sites counted before are absent");
    assert_says(
        &said,
        "no counts at all, and were left out; if no animal was seen, add counts of 0: 2018, 2019",
    );
}

#[test]
fn sites_that_join_a_series_late_are_not_taken_for_growth_in_silence() {
    let desk = site_counts("site,subregion,date,count");
    desk.edit("counts.csv", "S0,Bay,2014", "Late,Bay,2014,400\nS0,Bay,2014");
    assert_says(
        &warnings(&desk.succeed("abundance p.toml", &[])),
        "Share at such sites: Bay 2014 (50%)",
    );
}

#[test]
fn a_year_will_not_do_where_the_day_matters() {
    let desk = site_counts("site,subregion,date,count");
    desk.refuses(
        "run p.toml --set pups={peak_day=208,sd_days=16,unborn=0.25}",
        &["row 2", "only a year", "[pups]"],
    );
    desk.edit("p.toml", "each_year", "season_starts = '07-01'\neach_year");
    desk.refuses("run p.toml", &["row 2", "only a year", "season"]);
}

#[test]
fn two_small_sites_do_not_speak_for_a_missed_colony_in_silence() {
    for (a, b) in [(0, 0), (6, 3)] {
        let desk = site_counts("site,subregion,date,count");
        let earlier = (2010..2017)
            .map(|year| format!("Big,Bay,{year},5000\nA,Bay,{year},2\nB,Bay,{year},1\n"));
        let earlier: String = earlier.collect();
        desk.write(
            "counts.csv",
            format!("site,subregion,date,count\n{earlier}A,Bay,2017,{a}\nB,Bay,2017,{b}\n"),
        );
        let output = desk.succeed("run p.toml", &[]);
        assert_says(&warnings(&output), "Share at the sites visited: Bay 2017 (0.1%)");
        // That year has next to no weight in the trend.
        assert_within(
            lookup(&desk.csv("out/pbr.csv"), ("region", "total"), "abundance"),
            7504.0,
            0.02,
        );
    }
}

#[test]
fn a_series_that_mixes_sites_and_shore_gets_a_warning() {
    let desk = half_flown();
    let by_sites =
        "[[survey]]\nyears = [2014, 2014]\neffort = 'sites'\nhaulout = { factor = 1, cv = 0 }";
    desk.edit("p.toml", "[pbr]", &format!("{by_sites}\n[pbr]"));
    assert_says(
        &warnings(&desk.succeed("abundance p.toml", &[])),
        "same kind of effort. Check: Coast",
    );
}
