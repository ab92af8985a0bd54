use super::{assert_refused, at, desk};
use crate::common::{Desk, EXACT, assert_says, assert_within, find, shared, warnings};

fn tables(desk: &Desk, folder: &str) -> Vec<String> {
    let names = ["catch-at-age", "weights", "maturity", "mortality", "survey-Spring_trawl"];
    names.map(|name| desk.read(&format!("{folder}/{name}.csv"))).into()
}

#[test]
fn a_folder_fits_as_it_stands() {
    let desk = desk();
    assert_eq!(warnings(&desk.succeed("import simulated-sam stock", &[])), "");
    let project = desk.read("stock/project.toml");
    for line in ["years = [2001, 2021]", "tied = [[3, 4]]", "q_groups = [1, 2, 3]", "time = 0.25"] {
        assert_says(&project, line);
    }
    assert_says(&project, "fishing = 0.1, natural = \"m-before-spawning.csv\"");
    assert_says(&project, "of = \"ssb\"");
    assert_eq!(at(&desk.csv("stock/m-before-spawning.csv"), "2011", "3", "proportion"), 0.21);
    assert_eq!(at(&desk.csv("stock/weights.csv"), "2021", "3", "weight"), 1.2);
    let surveys = desk.read("simulated-sam/survey.dat");
    let given: f64 = surveys.lines().nth(6).unwrap().split(' ').nth(1).unwrap().parse().unwrap();
    let index = at(&desk.csv("stock/survey-Spring_trawl.csv"), "2001", "1", "index");
    assert_within(index, given / 2.0, EXACT);
    desk.succeed("fit stock/project.toml", &[]);
}

#[test]
fn files_as_people_keep_them_give_the_same_tables() {
    let desk = desk();
    desk.succeed("import simulated-sam plain", &[]);
    std::fs::create_dir(desk.path("ices")).unwrap();
    let copy = |from: &str, to: &str, change: &dyn Fn(String) -> String| {
        desk.write(&format!("ices/{to}"), change(desk.read(&format!("simulated-sam/{from}.dat"))));
    };
    let wrapped = |line: &str| match line.match_indices(' ').nth(2) {
        Some((at, _)) if !line.starts_with("Sim") => format!("{}\n {}\n", &line[..at], &line[at..]),
        _ => format!("{line}\n"),
    };
    copy("cn", "CANUM.TXT", &|text| text.lines().map(wrapped).collect());
    copy("cw", "cod_weca.txt", &|text| text.replace(' ', ",").replace('\n', ",,\r\n"));
    copy("sw", "West.dat", &|text| {
        text.replace("2001 2020", "01 20 years") + "\nFrom the survey\n"
    });
    copy("nm", "natmor.dat", &|text| text.replace(' ', "\t").replace("0.2\n", "0.2 # M\n\n"));
    copy("mo", "b.dat", &|text| format!("# A comment\n{text}\x1a"));
    copy("survey", "cod.tun", &|text| text.replace("Spring", "#Spring").replace('\n', "\r"));
    desk.write(
        "ices/index.txt",
        "Cod\n1\ncanum.txt\ncod_weca.txt\nwest.dat\nnatmor.dat\nb.dat\ncod.tun\n",
    );
    let import = desk.succeed("import ices/index.txt other", &[]);
    assert_eq!(tables(&desk, "other"), tables(&desk, "plain"));
    assert_says(&warnings(&import), "pf.dat: is not there");
}

#[test]
fn a_configuration_is_carried_over_and_what_the_model_lacks_is_a_warning() {
    let desk = desk();
    std::fs::create_dir_all(desk.path("cod/conf")).unwrap();
    std::fs::rename(desk.path("simulated-sam"), desk.path("cod/data")).unwrap();
    desk.write("cod/conf/model.cfg", desk.read("simulated-model.cfg"));
    assert_says(&warnings(&desk.succeed("import cod stock", &[])), "$obsCorStruct");
    let project = desk.read("stock/project.toml");
    for line in [
        "form = \"ricker\"",
        "sd_groups = [2, 3]",
        "tied = [[2, 4]]",
        "mean_ages = [2, 3]",
        "\nmultiplier_years = [[2005, 2006], [2009, 2009]]",
        "q_groups = [1, 2]",
        "sd_groups = [1, 3]",
        "of = \"biomass\"",
    ] {
        assert_says(&project, line);
    }
    desk.succeed("check stock/project.toml", &[]);
    desk.edit("cod/conf/model.cfg", "0 1 2 2", "0 1 2");
    desk.refuses("import cod/data other", &["model.cfg", "keyVarLogN"]);
}

#[test]
fn gaps_and_ages_that_are_not_caught_are_listed() {
    let desk = desk();
    let catches = desk.read("simulated-sam/cn.dat").replace("\n1 4\n", "\n2 4\n");
    let without_youngest = |(number, line): (usize, &str)| match number {
        ..5 => format!("{line}\n"),
        7 => "-1 0 NA\n".to_owned(),
        _ => format!("{}\n", line.split_once(' ').unwrap().1),
    };
    desk.write(
        "simulated-sam/cn.dat",
        String::from_iter(catches.lines().enumerate().map(without_youngest)),
    );
    desk.edit("simulated-sam/sw.dat", "0.2 0.6", "0 0.6");
    let listed = desk.succeed("import simulated-sam stock", &[]).stdout;
    assert_says(&listed, "3 values are zero or missing");
    assert_says(&listed, "is zero for age 1 in 2001");
    assert_says(&desk.read("stock/project.toml"), "ages = [1, 4]\nplus_group");
    desk.succeed("check stock/project.toml", &[]);
}

/// Changes each line of a file, given its index.
fn change(desk: &Desk, name: &str, change: impl Fn(usize, &str) -> String) {
    let file = format!("simulated-sam/{name}.dat");
    let text = desk.read(&file);
    let lines = text.lines().enumerate().map(|(index, line)| change(index, line) + "\n");
    desk.write(&file, String::from_iter(lines));
}

#[test]
fn a_closed_fishery_keeps_its_last_years() {
    let desk = desk();
    change(&desk, "cn", |index, line| {
        match index {
            10 => "0 -1 0 0",
            22.. => "0 0 0 0",
            _ => line,
        }
        .into()
    });
    assert_says(&warnings(&desk.succeed("import simulated-sam stock", &[])), "taken as closed");
    assert_says(&desk.read("stock/project.toml"), "years = [2001, 2021]");
    assert_eq!(at(&desk.csv("stock/catch-at-age.csv"), "2020", "4", "catch"), 0.0);
    assert!(!desk.read("stock/catch-at-age.csv").contains("\n2006,"));
    desk.succeed("fit stock/project.toml", &[]);
}

#[test]
fn a_column_of_years_is_no_effort() {
    let desk = desk();
    desk.succeed("import simulated-sam plain", &[]);
    change(&desk, "survey", |index, line| match index {
        6..27 => format!("{} {line}", 1995 + index),
        _ => line.into(),
    });
    assert_eq!(warnings(&desk.succeed("import simulated-sam stock", &[])), "");
    assert_eq!(tables(&desk, "stock"), tables(&desk, "plain"));
    change(&desk, "survey", |_, line| line.replacen(" 2 ", " ", 1));
    desk.refuses("import simulated-sam other", &["line 7", "where its effort belongs"]);
}

#[test]
fn other_files_and_unfished_ages_are_told_of_and_idle_options_are_not() {
    let desk = desk();
    desk.write("simulated-sam/tag.dat", "ReleaseY r\n2001 3\n").write("simulated-sam/x.dat", "x");
    let idle = "$seasonTimes\n0 1\n$isFishingSeason\n1\n$seasonFirstYear\n-Inf\n";
    let fishing = "$keyLogFsta\n0 1 2 -1\n-1 -1 -1 -1\n-1 -1 -1 -1\n";
    desk.write("simulated-sam/model.cfg", format!("{idle}{fishing}"));
    let import = desk.succeed("import simulated-sam stock", &[]);
    assert_says(&import.stdout, "x.dat");
    assert_says(&warnings(&import), "tag.dat: was not read");
    assert_says(&warnings(&import), "but the model fishes them");
    assert!(!warnings(&import).contains("eason"));
}

#[test]
fn a_taken_name_a_row_of_zeros_and_an_unseen_age_still_fit() {
    let desk = desk();
    let unseen = |line: &str| format!("{} 0", line.rsplit_once(' ').unwrap().0);
    change(&desk, "cn", |index, line| if index < 5 { line.into() } else { unseen(line) });
    change(&desk, "survey", |index, line| match index {
        2 => "catch".into(),
        6..27 => unseen(line),
        _ => line.into(),
    });
    let rows = "0 0.4 0.9 1\n".repeat(20);
    desk.write(
        "simulated-sam/mo.dat",
        format!("Simulated\n1 6\n2001 2021\n1 4\n1\n{rows}0 0 0 0\n"),
    );
    assert_says(&warnings(&desk.succeed("import simulated-sam stock", &[])), "over age 3");
    for line in ["\nages = [1, 3]\nplus_group", "\ntied = [[2, 3]]", "[surveys.catch_2]"] {
        assert_says(&desk.read("stock/project.toml"), line);
    }
    assert_eq!(at(&desk.csv("stock/maturity.csv"), "2021", "3", "maturity"), 0.9);
    desk.succeed("fit stock/project.toml", &[]);
}

#[test]
fn a_size_that_disagrees_with_the_header_is_refused() {
    let file = "simulated-sam/cn.dat";
    assert_refused(file, "2001 2020", "2001 2021", &["cn.dat", "20 rows", "call for 21"]);
    assert_refused(file, "2001 2020", "2001 2019", &["cn.dat", "20 rows", "call for 19"]);
    assert_refused(file, "\n1 4\n", "\n1 5\n", &["cn.dat, line 6", "4 values", "for 5"]);
    assert_refused(file, "\n1 4\n", "\n1 3\n", &["cn.dat, line 6", "4 values", "for 3"]);
    assert_refused(file, "\n1 4\n", "\n1 900\n", &["line 4", "from 0 to 200"]);
    assert_refused(file, "\n1\n", "\n4\n", &["line 5", "format code is 4"]);
    assert_refused(file, "2001 2020", "", &["cn.dat"]);
    assert_refused("simulated-sam/survey.dat", "2011 2020", "2011 2021", &["Eggs", "10 rows"]);
    assert_refused("simulated-sam/survey.dat", "1 1 0 0\n", "1 1 0\n", &["Eggs", "four numbers"]);
}

#[test]
fn bad_values_are_refused() {
    let file = "simulated-sam/nm.dat";
    assert_refused(file, "0.4 0.3 0.2 0.2", "-1 -1 -1 -1", &["nm.dat", "age 1 in 2001"]);
    assert_refused(file, "2001 2021", "2002 2022", &["nm.dat", "age 1 in 2001"]);
    assert_refused(file, "0.4 0.3", "0,4 0,3", &["nm.dat, line 6", "`0,4`"]);
    assert_refused(file, "0.4", "O.4", &["nm.dat, line 6", "`O.4`"]);
    assert_refused("simulated-sam/mo.dat", "0.4", "40", &["mo.dat", "percentages"]);
}

#[test]
#[ignore = "needs ../shared"]
fn north_sea_cod_is_read_whole() {
    let desk = Desk::new();
    let import = desk.succeed("import {} cod --format csv", &[&shared("field/stocks/nscod")]);
    assert_eq!(warnings(&import), "");
    assert_eq!(find(&crate::common::parse(&import.stdout), &[("input", "lf.dat")])["used_as"], "");
    assert_eq!(desk.csv("cod/catch-at-age.csv").len(), 52 * 6);
    assert_says(&desk.read("cod/project.toml"), "mean_ages = [2, 4]");
    desk.succeed("check cod/project.toml", &[]);
}
