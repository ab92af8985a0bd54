use super::{assert_refused, desk};
use crate::common::{Desk, EXACT, assert_says, assert_within, number, shared, warnings};

const CATCHES: &str = "simulated-jabba/catchSimulated.csv";
const INDICES: &str = "simulated-jabba/cpueSimulated.csv";
const ERRORS: &str = "simulated-jabba/seSimulated.csv";

#[test]
fn fleets_are_summed_and_errors_become_cvs() {
    let desk = desk();
    assert_eq!(warnings(&desk.succeed("import simulated-jabba stock", &[])), "");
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
