//! Imported stocks beside SAM's and wham's own results.

use super::{estimate, holds};
use crate::common::{Desk, Row, assert_says, number, read_csv, shared, warnings};

/// The median over years of our distance from the peer, as a share.
fn median_gap(fit: &[Row], peer: &[Row], ours: &str, theirs: &str) -> f64 {
    let gap = |row: &Row| {
        (estimate(fit, &format!("{ours}[{}]", row["year"]))[0] / number(row, theirs) - 1.0).abs()
    };
    let mut gaps: Vec<_> = peer.iter().map(gap).collect();
    gaps.sort_by(f64::total_cmp);
    println!("{ours}: {:.4}", gaps[gaps.len() / 2]);
    gaps[gaps.len() / 2]
}

#[test]
#[ignore = "needs the reference folder"]
fn north_sea_cod_agrees_with_sam() {
    let desk = Desk::new();
    desk.succeed("import {} cod", &[&shared("field/stocks/nscod")]);
    let sam = read_csv(shared("field/stocks/nscod/reference.csv"));
    let line = "fit cod/project.toml --set catch_at_age.multiplier_years=[1993,2005] --set fishing.mean_ages=[2,4]";
    let fit = desk.table(line, &[]);
    assert!(median_gap(&fit, &sam, "ssb", "ssb") < 0.1);
    assert!(median_gap(&fit, &sam, "f_bar", "fbar") < 0.1);
    let is_held =
        |row: &&Row| holds(estimate(&fit, &format!("ssb[{}]", row["year"])), number(row, "ssb"));
    assert!(sam.iter().filter(is_held).count() * 10 >= sam.len() * 9);

    // With the groups of SAM's own fit, little but its second variance of F differs.
    let mut line = format!("{line} --set fishing.tied=[] --set catch_at_age.sd_groups=[1,2,3]");
    for (survey, ages) in [("IBTS_Q1_gam", "1,2,3,4,5"), ("IBTS_Q3_gam", "1,2,3,4")] {
        line += &format!(
            " --set surveys.{survey}.sd_groups=[1,2] --set surveys.{survey}.q_groups=[{ages}]"
        );
    }
    let fit = desk.table(&line, &[]);
    assert!(median_gap(&fit, &sam, "ssb", "ssb") < 0.02);
    assert!(median_gap(&fit, &sam, "f_bar", "fbar") < 0.02);
}

#[test]
#[ignore = "needs the reference folder"]
fn yellowtail_agrees_with_wham() {
    let desk = Desk::new();
    desk.succeed("import {} flounder", &[&shared("field/stocks/snema-yellowtail/ex1_SNEMAYT.dat")]);
    let wham = read_csv(shared("field/stocks/snema-yellowtail/reference.csv"));
    let output = desk.succeed("fit flounder/project.toml --out out", &[]);
    assert_says(&warnings(&output), "times as much as their CVs say");
    assert!(median_gap(&desk.csv("out/fit.csv"), &wham, "ssb", "ssb") < 0.1);

    // The ages that m1 holds at full selectivity.
    let line = "fit flounder/project.toml --set fishing.tied=[[4,5]] --set surveys.NEFSC_Fall.q_groups=[1,2,5,6]";
    let fit = desk.table(line, &[]);
    assert!(median_gap(&fit, &wham, "ssb", "ssb") < 0.02);
    assert!(median_gap(&fit, &wham, "f_bar", "fbar") < 0.05);
}
