use super::{assert_refused, at, desk};
use crate::common::{Desk, EXACT, assert_says, assert_within, find, number, shared, warnings};

const FILE: &str = "simulated-asap.dat";

/// One row of numbers under a comment.
fn row(desk: &Desk, comment: &str, index: usize) -> Vec<f64> {
    let text = desk.read(FILE);
    let line = text.lines().skip_while(|line| *line != comment).nth(1 + index).unwrap();
    line.split(' ').map(|word| word.parse().unwrap()).collect()
}

#[test]
fn fleets_and_discards_are_added_and_the_project_fits() {
    let desk = desk();
    let import = desk.succeed("import simulated-asap.dat stock", &[]);
    assert_says(&warnings(&import), "Spring trawl: its logistic curve");
    assert_says(&import.stdout, "is switched off");
    let parts =
        [row(&desk, "# Landings", 0), row(&desk, "# Landings", 20), row(&desk, "# Discards", 20)];
    let [first, second, discards] = parts.map(|part| part[4]);
    let total = first + second + discards;
    let totals = desk.csv("stock/catch-totals.csv");
    assert_within(number(&totals[0], "total"), total, EXACT);
    let sd = (0.1 * first).hypot(0.1 * second).hypot(0.2 * discards);
    assert_within(number(&totals[0], "cv"), sd / total, EXACT);
    assert_within(number(&totals[0], "sample_size"), 1.0 / (0.45 / 50.0 + 0.01 / 20.0), 1e-3);
    let weights = desk.csv("stock/catch-weights.csv");
    assert_within(at(&weights, "2001", "3", "weight"), 0.9 * 1.2 + 0.1 * 0.6, 1e-3);
    let years: Vec<_> = desk.csv("stock/totals-Spring_trawl.csv");
    assert!(years.iter().all(|row| row["year"] != "2006"));
    let project = desk.read("stock/project.toml");
    for line in ["spawning_time = 0.25", "mean_ages = [3, 4]", "of = \"biomass\"", "ages = [1, 1]"]
    {
        assert_says(&project, line);
    }
    desk.succeed("fit stock/project.toml", &[]);
}

#[test]
fn ages_that_the_file_holds_alike_stay_alike() {
    let desk = desk();
    desk.edit(FILE, "# Forms\n2 2", "# Forms\n1 1").edit(
        FILE,
        "-1 -1 -1\n2 2 2",
        "-1 -1 -1\n1 2 2",
    );
    desk.edit(FILE, "1 1 0 1\n1 1 0 1\n1.5", "1 -1 0 1\n1 -1 0 1\n1.5");
    assert_eq!(warnings(&desk.succeed("import simulated-asap.dat stock", &[])), "");
    assert_says(&desk.read("stock/project.toml"), "\ntied = [[3, 4]]");
    assert_says(&desk.read("stock/project.toml"), "\nq_groups = [1, 2, 3]");
    desk.succeed("check stock/project.toml", &[]);
}

/// Changes each row of numbers under a comment, given its index.
fn change(desk: &Desk, comment: &str, change: impl Fn(usize, &mut [&str])) {
    let text = desk.read(FILE);
    let (above, below) = text.split_once(&format!("{comment}\n")).unwrap();
    let (rows, below) = below.split_once('#').unwrap();
    let rows = rows.lines().enumerate().map(|(index, line)| {
        let mut words: Vec<_> = line.split(' ').collect();
        change(index, &mut words);
        words.join(" ") + "\n"
    });
    desk.write(FILE, format!("{above}{comment}\n{}#{below}", String::from_iter(rows)));
}

#[test]
fn unaged_first_years_are_left_out_and_zero_catches_are_closed() {
    let desk = desk();
    for comment in ["# Landings", "# Discards"] {
        change(&desk, comment, |index, row| match index % 20 {
            ..3 => row[..4].fill("0"),
            19 => row.fill("0"),
            _ => {}
        });
    }
    change(&desk, "# Index data", |index, row| {
        if index < 3 {
            row[1..].fill("-999");
        }
    });
    let told = warnings(&desk.succeed("import simulated-asap.dat stock", &[]));
    assert_says(&told, "starts in 2004 and not 2001");
    assert_says(&told, "zero in 2020");
    assert_eq!(find(&desk.csv("stock/catch-totals.csv"), &[("year", "2020")])["total"], "0");
    desk.succeed("check stock/project.toml", &[]);
}

#[test]
fn a_negative_age_is_no_zero() {
    let desk = desk();
    change(&desk, "# Index data", |index, row| {
        if index == 1 {
            row[3] = "-999";
        }
    });
    change(&desk, "# Landings", |index, row| {
        if index == 2 {
            row[0] = "-999";
        }
    });
    let told = warnings(&desk.succeed("import simulated-asap.dat stock", &[]));
    assert_says(&told, "in 2002, which was left blank");
    assert_says(&told, "in 2003, so its total was used without its ages");
    assert!(!desk.read("stock/survey-Spring_trawl.csv").contains("2002,1,"));
    assert!(!desk.read("stock/catch-at-age.csv").contains("2003,1,0\n"));
    desk.succeed("check stock/project.toml", &[]);
}

#[test]
fn selectivities_and_lambdas_that_are_not_kept_are_warnings() {
    let fixed = ("1 1 0 1\n1 1 0 1\n1.5", "1 -1 0 1\n0.5 -1 0 1\n1.5");
    for (edits, words) in [
        (&[("ages\n1 1\n4 4", "ages\n1 1\n3 3")][..], "no catch is over age 3"),
        (&[("# Forms\n2 2", "# Forms\n3 2")], "blocks: its double logistic"),
        (&[("-1\n2 2 2", "-1\n3 2 2")], "trawl: its double logistic"),
        (&[("# Forms\n2 2", "# Forms\n1 1"), fixed], "blocks: the selectivities that"),
        (&[("-1\n2 2 2", "-1\n1 2 2"), fixed], "trawl: the selectivities that"),
        (&[("discards\n1 1 1", "discards\n1 0 1")], "a lambda of zero"),
    ] {
        let desk = desk();
        for (from, to) in edits {
            desk.edit(FILE, from, to);
        }
        assert_says(&warnings(&desk.succeed("import simulated-asap.dat stock", &[])), words);
        desk.succeed("check stock/project.toml", &[]);
    }
}

#[test]
fn numbers_are_known_by_their_order_alone() {
    let desk = desk();
    let text = desk.read(FILE);
    let lines: Vec<_> = text.lines().filter(|line| !line.starts_with('#')).collect();
    desk.write("bare.dat", lines.join("\t"));
    desk.succeed("import simulated-asap.dat stock", &[]);
    desk.succeed("import bare.dat bare", &[]);
    assert_eq!(desk.read("bare/survey-index_1.csv"), desk.read("stock/survey-Spring_trawl.csv"));
}

#[test]
fn options_that_the_model_lacks_are_refused() {
    assert_refused(FILE, "option\n0", "option\n1", &["fecundity option 1", "set the option to 0"]);
    assert_refused(FILE, "2 1 -1 1 -2", "2 1 3 1 -2", &["catchability drift"]);
    assert_refused(FILE, "2 1 -1 1 -2", "2 -1 -1 1 -2", &["holds catchability"]);
}

#[test]
fn a_file_of_the_wrong_length_is_refused() {
    assert_refused(FILE, "0.4 0.3 0.2 0.2\n", "", &["line", "cannot stand here"]);
    assert_refused(FILE, "# Test value", "1", &["-23456 belongs"]);
    assert_refused(FILE, "20 2001", "999 2001", &["line 4", "dimensions"]);
    let desk = desk();
    desk.write(FILE, desk.read(FILE).split("# Index data").next().unwrap());
    desk.refuses("import simulated-asap.dat stock", &["ends early, in its indices"]);
}

#[test]
#[ignore = "needs ../shared"]
fn yellowtail_is_read_whole() {
    let desk = Desk::new();
    let listed = desk.table("import {} stock", &[&shared("field/stocks/snema-yellowtail")]);
    assert_eq!(find(&listed, &[("input", "NEFSC_Fall")])["used_as"], "surveys.NEFSC_Fall");
    assert_says(&desk.read("stock/project.toml"), "form = \"separable\"");
    desk.succeed("check stock/project.toml", &[]);
}
