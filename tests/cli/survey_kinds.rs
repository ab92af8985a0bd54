//! The test of broad against spot surveys.

use std::process::Command;

use crate::common::{Desk, EXACT, assert_says, assert_within, number, shared};

/// Made-up lengths. The last subregion has no route.
fn tables() -> Desk {
    let desk = Desk::new();
    desk.write(
        "gps.csv",
        "year,subregion,covered_km,kind\n2010,A,100,broad\n2010,B,200,broad\n2010,C,300,broad\n\
         2011,A,100,spot\n2011,B,200,partial\n2011,C,300,spot\n2011,D,50,spot\n",
    );
    desk.write(
        "rebuilt.csv",
        "year,subregion,covered_km\n2010,A,101\n2010,B,198\n2010,C,301\n2011,A,81\n2011,B,178\n2011,C,281\n",
    );
    desk
}

#[test]
fn parallel_lines_give_the_test_worked_by_hand() {
    let desk = tables();
    let output = desk.succeed("validate gps.csv rebuilt.csv --out out", &[]);
    assert_says(&output.stderr, "1 measured only by GPS");
    let row = &desk.csv("out/validation-test.csv")[0];
    assert_within(number(row, "difference_km"), 20.0, EXACT);
    // The residuals are 1, -2 and 1 twice, so their variance is 12 / 3.
    assert_within(number(row, "f"), 400.0 / (4.0 * 2.0 / 3.0), EXACT);
    assert_eq!(number(row, "df"), 3.0);
}

#[test]
fn bad_tables_are_explained() {
    let line = "validate gps.csv rebuilt.csv";
    tables().refuses(&format!("{line} --years 2010:2010"), &["3 surveys", "both kinds"]);
    tables().edit("gps.csv", "partial", "some").refuses(line, &["gps.csv", "row 6", "some"]);
    tables().edit("rebuilt.csv", "2011,B", "2011,A").refuses(line, &["rebuilt.csv", "twice"]);
    tables().edit("rebuilt.csv", "198", "-198").refuses(line, &["rebuilt.csv", "row 3"]);
}

#[test]
#[ignore = "needs ../shared and R"]
fn the_published_tables_give_what_r_does() {
    let desk = Desk::new();
    let gps = shared("published/harbour-seal/table05_gps_coverage.csv");
    let rebuilt = shared("published/harbour-seal/table06_reconstructed_coverage.csv");
    let row = &desk.table("validate {} {} --columns kind=coverage_type", &[&gps, &rebuilt])[0];
    desk.write(
        "test.R",
        "files <- commandArgs(TRUE)
         d <- na.omit(merge(read.csv(files[1]), read.csv(files[2]), by = c('year', 'subregion')))
         d$broad <- d$coverage_type.x == 'broad'
         level <- summary(lm(covered_km.y ~ covered_km.x + broad, d))$coefficients[3, ]
         slopes <- anova(lm(covered_km.y ~ covered_km.x * broad, d))[3, ]
         r2 <- function(d) cor(d$covered_km.x, d$covered_km.y)^2
         cat(format(c(nrow(d), r2(d), r2(d[d$broad, ]), level[1:2], level[3]^2, level[4],
                      slopes$F, slopes$Pr), digits = 12))",
    );
    let from_r = desk.output_of(Command::new("Rscript").args(["test.R", &gps, &rebuilt]));
    let expected: Vec<f64> =
        from_r.stdout.split_whitespace().map(|own| own.parse().unwrap()).collect();
    let columns = [
        "pairs",
        "r_squared",
        "r_squared_broad",
        "difference_km",
        "se_km",
        "f",
        "p",
        "f_slopes",
        "p_slopes",
    ];
    assert_eq!(expected.len(), columns.len(), "{}", from_r.stderr);
    for (column, expected) in columns.into_iter().zip(expected) {
        assert_within(number(row, column), expected, EXACT);
    }
    // The paper finds an effect too, with a p of 0.012, on a subset that it does not list.
    assert!(number(row, "p") < 0.05);
}
