use super::{assert_refused, desk};
use crate::common::{Desk, EXACT, assert_says, assert_within, number, shared, warnings};

const CATCHES: &str = "simulated-jabba/catchSimulated.csv";
const INDICES: &str = "simulated-jabba/cpueSimulated.csv";
const ERRORS: &str = "simulated-jabba/seSimulated.csv";

#[test]
fn fleets_are_summed_and_errors_become_cvs() {
    let desk = desk();
    let said = warnings(&desk.succeed("import simulated-jabba stock", &[]));
    assert_says(&said, "set `r_max`");
    assert_eq!(said.lines().count(), 1);
    assert_eq!(number(&desk.csv("stock/catches.csv")[0], "catch"), 400.0);
    let trawl = desk.csv("stock/index-Trawl.csv");
    assert_eq!(trawl[0]["year"], "2009");
    assert_within(number(&trawl[0], "cv"), 0.0225f64.exp_m1().sqrt(), EXACT);
    desk.succeed("check stock/project.toml", &[]);
}

#[test]
fn one_table_picks_its_fellows_and_errors_are_optional() {
    let desk = desk();
    desk.write("simulated-jabba/Other_CPUE.csv", "\"\",Year,Net\n1,2001,2\n2,2002,NA\n3,2003,1\n");
    desk.refuses("import simulated-jabba stock", &["Other_CPUE.csv, cpueSimulated.csv"]);
    desk.succeed("import simulated-jabba/Other_CPUE.csv stock", &[]);
    assert_eq!(desk.read("stock/index-Net.csv"), "year,index\n2001,2\n2003,1\n");
    desk.succeed("check stock/project.toml", &[]);
}

#[test]
fn a_missing_error_is_a_warning() {
    let desk = desk();
    desk.edit(ERRORS, "2003,0.1", "2003,NA");
    assert_says(&warnings(&desk.succeed("import simulated-jabba stock", &[])), "no error for 2003");
}

#[test]
fn totals_and_other_columns_are_not_added_to_the_catch() {
    for (header, cells) in [
        ("A,B,Catch", "300,100,400"),
        ("Total (t),A,B", "400,300,50"),
        ("A,B,AB total,C", "200,100,300,100"),
        ("A,B,AB,C,Grand Total", "200,100,300,100,400"),
        ("Catch,CV,TAC", "400,0.1,900"),
    ] {
        let desk = desk();
        let rows = (2001..=2020).map(|year| format!("{year},{cells}\n"));
        desk.write(CATCHES, format!("Year,{header}\n{}", String::from_iter(rows)));
        assert_says(
            &warnings(&desk.succeed("import simulated-jabba stock", &[])),
            "catchSimulated",
        );
        assert_eq!(number(&desk.csv("stock/catches.csv")[0], "catch"), 400.0, "{header}");
    }
    assert_refused(CATCHES, "Trawl,Line", "Total kept,Total discards", &["head the whole catch"]);
}

#[test]
fn errors_bounds_and_row_numbers_are_no_indices() {
    let desk = desk();
    let rows = "1,2001,2,0.1,1,5\n2,2002,3,0.1,2,4\n3,2003,1,0.1,0.5,6\n";
    desk.write("simulated-jabba/net_cpue.csv", format!("...1,Year,Net,SE,lower,Upper Bay\n{rows}"));
    let listed = desk.table("import simulated-jabba/net_cpue.csv stock", &[]);
    let used = listed.iter().filter_map(|row| row["used_as"].strip_prefix("indices."));
    assert_eq!(Vec::from_iter(used), ["Net", "Upper_Bay"]);
    assert_within(
        number(&desk.csv("stock/index-Net.csv")[0], "cv"),
        0.01f64.exp_m1().sqrt(),
        EXACT,
    );
    assert_refused(INDICES, "Line fleet", "SE", &["`SE`", "follows no index"]);
}

#[test]
fn bad_tables_are_refused() {
    assert_refused(INDICES, ",NA", ",0", &["row 2", "`Trawl` is `0`", "not above zero"]);
    assert_refused(INDICES, ",NA", ",-999", &["row 2", "not above zero"]);
    assert_refused(INDICES, "2002", "2001", &["row 3", "twice"]);
    assert_refused(CATCHES, "2001,280,120", "2000,280,120", &["no catch for 2001"]);
    assert_refused(ERRORS, "0.15", "15", &["row 10", "too large"]);
    assert_refused(ERRORS, "Line fleet,Trawl", "Trawl,Net", &["neither by name nor in order"]);
}

#[test]
#[ignore = "needs ../shared"]
fn swordfish_is_read_whole() {
    let desk = Desk::new();
    let listed = desk.table("import {} stock", &[&shared("field/stocks/swordfish-sa")]);
    assert_eq!(listed.iter().filter(|row| row["used_as"].starts_with("indices.")).count(), 8);
    desk.succeed("check stock/project.toml", &[]);
}
