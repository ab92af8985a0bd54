use super::desk;
use crate::common::{Desk, assert_says, warnings};

/// A stock, and its catches as rows of a year and four ages.
fn stock() -> (Desk, Vec<Vec<String>>) {
    let desk = desk();
    desk.succeed("import simulated-sam .", &[]);
    let text = desk.read("simulated-sam/cn.dat");
    let row =
        |(year, line): (i16, &str)| format!("{year} {line}").split(' ').map(Into::into).collect();
    (desk, (2001..).zip(text.lines().skip(5)).map(row).collect())
}

fn joined(header: &str, rows: &[Vec<String>], mark: &str) -> String {
    rows.iter().fold(format!("{header}\n"), |text, row| text + &row.join(mark) + "\n")
}

#[test]
fn every_layout_gives_the_same_fit() {
    let (desk, rows) = stock();
    let fit = |file: &str| {
        desk.succeed(&format!("fit project.toml --set catch_at_age.file='{file}'"), &[]).stdout
    };
    let long = fit("catch-at-age.csv");
    assert_eq!(fit("simulated-sam/cn.dat"), long);
    for (header, mark) in [
        ("year,1,2,3,4+", ","),
        ("Catches\nAnnée;Âge 1;age2;a3;4 et plus", ";"),
        ("\"\",X1,X2,X3,X4.", ","),
        ("\tAge\t\t\t\nYear/Age\t1\t2\t3\t+gp", "\t"),
    ] {
        desk.write("wide.csv", joined(header, &rows, mark));
        assert_eq!(fit("wide.csv"), long, "{header}");
    }
    let turned = ["age", "1", "2", "Age 3", "4+"].iter().enumerate().map(|(at, label)| {
        rows.iter().fold((*label).to_owned(), |line, row| line + "," + &row[at]) + "\n"
    });
    desk.write("wide.csv", turned.collect::<String>());
    assert_eq!(fit("wide.csv"), long);
}

#[test]
fn headings_margins_and_closing_rows_of_reports_are_understood() {
    let (desk, rows) = stock();
    let check = |table: String| {
        desk.write("catch-at-age.csv", table);
        desk.run_with("check project.toml", &[], &[])
    };
    let plain = joined("year,1,2,3,4+", &rows, ",");
    let expected = check(plain.clone());
    let turned = ["Year", "1", "2", "3", "+gp"].iter().enumerate().map(|(at, label)| {
        rows.iter().fold((*label).to_owned(), |line, row| line + "," + &row[at]) + "\n"
    });
    let closing = ["TOTALNUM", "SOPCOF %"].map(|label| format!("{label}{}\n", ",100".repeat(20)));
    for table in [
        joined("Year,Age 1 (000s),2-group,3 ans,4 ans et plus", &rows, ","),
        joined("Sum of catch,Column Labels\nRow Labels,1,2,3,4+", &rows, ","),
        joined(",1,2,3,4+", &rows, ",").lines().map(|line| format!(",{line}\n")).collect(),
        plain + "Mean,1,2,3,4\n",
        turned.chain(closing).collect(),
    ] {
        let found = check(table.clone());
        assert_eq!(found.stdout, expected.stdout, "{table}");
        assert_eq!(warnings(&found), warnings(&expected), "{table}");
    }
    assert_says(&check(joined("Year,V1,V2,V3,V4", &rows, ",")).stdout, "head it as `3`");
}

#[test]
fn problems_name_the_users_row_and_column() {
    let (desk, mut rows) = stock();
    let check = |header: &str, rows: &[Vec<String>]| {
        desk.write("catch-at-age.csv", joined(header, rows, ","));
        desk.run_with("check project.toml", &[], &[])
    };
    assert_says(&check("year,0,1,2,X3.", &rows).stdout, "row 2, column `X3.`: `age` is `3+`");
    assert_says(&check("year,1,2,3,4-9", &rows).stdout, "`4-9` has numbers");
    assert_says(&check("year,1,2,3,a3", &rows).stdout, "the same age");
    assert_says(&warnings(&check("year,1,2,3,older", &rows)), "`older`");
    rows[2][3] = "-1".into();
    assert_says(&check("year,1,2,Age 3,4", &rows).stdout, "row 4: `Age 3` is `-1`");
}

#[test]
fn a_lowestoft_file_of_surveys_must_have_just_one() {
    let (desk, _) = stock();
    let check = "check project.toml --set surveys.Spring_trawl.file='simulated-sam/survey.dat'";
    assert_says(&desk.run_with(check, &[], &[]).stdout, "littoral import");
    let surveys = desk.read("simulated-sam/survey.dat");
    desk.write("simulated-sam/survey.dat", surveys.split("Eggs").next().unwrap());
    assert_says(&warnings(&desk.succeed(check, &[])), "the second line counts 2");
}

#[test]
fn the_seal_and_whale_models_read_them_too() {
    let brief = "--chains 1 --draws 20 --warmup 20 --max-depth 1 --advise-anyway";
    let whales = "extends = 'model.toml'\nyears = [2010, 2022]\ncarcasses = ['a.csv']\n[priors]\npsi_1 = 'beta(1, 1)'";
    let seals = "extends = 'model.toml'\nages = { file = 'a.csv', youngest = 1 }\npriors.tau = 10";
    for (example, model) in [("beluga", whales), ("harp-seal", seals)] {
        let desk = Desk::with_example(example);
        desk.write("own.toml", model);
        let fit = |table: &str| {
            desk.write("a.csv", table).run_with(&format!("fit own.toml {brief}"), &[], &[]).stdout
        };
        let long = fit("year,sex,age,count\n2015,F,1,4\n2015,F,9,2\n2016,M,1,3\n");
        assert_says(&long, "[2016]");
        assert_eq!(fit("year,sex,age1,age9\n2015,F,4,2\n2016,M,3,\n"), long);
    }
}
