//! Against R's Distance and mrds, on other people's surveys.

use std::collections::BTreeSet;

use crate::common::{Desk, Row, find, number, read_csv, shared};

/// With a parameter that the data do not fix, only the likelihood and p can be compared.
const NOT_IDENTIFIED: [&str; 3] = ["minke_hn_herm4", "etp_hr_search", "etp_hn_search_size"];
/// The references give these strata of one transect no variance, and we give them that of a count.
const SINGLE_TRANSECTS: [&str; 4] = ["F", "H", "J", "Total"];

/// Values of the references that are off by over 2%, each with its table, a cell of its row, its
/// column, and the right value.
const CORRECTED: [[&str; 4]; 3] = [
    // mrds differences the likelihood over steps of 0.001, which gives its 0.00031592 to the last
    // digit, and is a third of this coefficient. The Hessian's closed form gives this.
    ["parameters", "0.00031592163", "se", "0.00030883"],
    // The same fault, times the same ratio.
    ["double_observer", "0.0096849367", "p_se", "0.0094675"],
    // Its series is cut short. Summed in full with R's `besselK`, it gives this.
    ["detection", "minke_strip", "cvm_p", "7.446312e-07"],
];

fn reference(name: &str) -> Vec<Row> {
    let mut rows = read_csv(shared(&format!("reference/transects_{name}.csv")));
    for [_, cell, column, value] in CORRECTED.into_iter().filter(|[table, ..]| *table == name) {
        let wrong = rows.iter_mut().filter(|row| row.values().any(|own| own == cell));
        wrong.for_each(|row| drop(row.insert(column.into(), value.into())));
    }
    rows
}

fn of_model(name: &str, model: &str) -> Vec<Row> {
    reference(name).into_iter().filter(|row| row["model"] == model).collect()
}

/// One model's survey, in a folder of its own, and all that differs from the reference.
struct Trial {
    desk: Desk,
    model: String,
    line: String,
    faults: Vec<String>,
}

impl Trial {
    fn new(model: &str, flags: &str) -> Self {
        let desk = Desk::new();
        let copy = |from: &str, to: &str| {
            desk.write(to, std::fs::read(shared(&format!("field/transects/{from}"))).unwrap())
        };
        let (table, options) = match model.split('_').next().unwrap() {
            "minke" => ("minke/minke.csv", "--units nmi,nmi,nmi2"),
            "groups" => ("minke-groups/ClusterExercise.csv", "--units nmi,nmi,nmi2"),
            "ducknest" => ("ducknest/ducknest.csv", "--units m,km,km2"),
            "etp" => ("etp-dolphin/ETP_Dolphin.csv", "--units nmi,nmi,nmi2"),
            "systematic" => ("systematic/Systematic_variance_2.csv", "--units m,km,km2"),
            "sika" => ("sika-deer/sikadeer.csv", "--units cm,km,km2"),
            "gulf" => ("gulf-dolphins/distdata.csv", "--units m,m,m2"),
            "crabeater" => ("crabeater/crabbieMRDS.csv", "--units m,km,km2"),
            "pronghorn" => ("pronghorn/pronghorn.csv", "--units m,km,km2"),
            "beluga" => ("beluga-bering/sightings.csv", "--transects t.csv --strata a.csv"),
            _ => (
                "golftees/detections.csv",
                "--transects t.csv --strata a.csv --objects o.csv --units m,m,m2",
            ),
        };
        let (folder, _) = table.split_once('/').unwrap();
        copy(table, "s.csv");
        for (flag, from, to) in [
            ("--transects", "transects", "t"),
            ("--strata", "strata", "a"),
            ("--objects", "objects", "o"),
        ] {
            if options.contains(flag) {
                copy(&format!("{folder}/{from}.csv"), &format!("{to}.csv"));
            }
        }
        if folder == "pronghorn" {
            let blind = if model.ends_with("left") { 65.0 } else { 0.0 };
            let middle = |band: &str| blind + [12.5, 37.5, 75.0, 150.0]["ABCD".find(band).unwrap()];
            let rows = desk
                .csv("s.csv")
                .into_iter()
                .map(|row| format!("{},{}\n", middle(&row["Band"]), row["cluster"]));
            desk.write("s.csv", format!("distance,size\n{}", rows.collect::<String>()));
        }
        let distances = if model == "beluga_hr_left" { "--columns distance=Pdist" } else { "" };
        let line = format!("transects s.csv {options} {distances} {flags} --out out");
        Self { desk, model: model.into(), line, faults: Vec::new() }
    }

    fn of_detection(row: &Row) -> Self {
        let model = row["model"].as_str();
        let mut flags = format!("--key {}", row["key"]);
        // These were truncated at their furthest sighting, which the table has rounded.
        if !["beluga_hn", "beluga_hr", "beluga_hr_beaufort", "gulf_hr"].contains(&model) {
            flags += &format!(" --truncate {}:{}", row["left"], row["width"]);
        }
        let fixed = if row["selection"] == "fixed" { &row["orders"] } else { "" };
        let scale = row["scale"].replace(" + ", " ");
        for (flag, words) in [
            ("adjust", &*row["series"]),
            ("orders", fixed),
            ("bins", &row["bins"]),
            ("covariates", &scale),
        ] {
            if !["", "1"].contains(&words) {
                flags += &format!(" --{flag} {}", words.replace(' ', ","));
            }
        }
        Self::new(model, &flags)
    }

    /// The row of the model that was chosen.
    fn run(&self, flags: &str) -> Row {
        self.desk.succeed(&format!("{} {flags}", self.line), &[]);
        find(&self.desk.csv("out/detection.csv"), &[("chosen", "true")]).clone()
    }

    fn near(&mut self, what: &str, ours: f64, theirs: f64, allowed: f64) {
        if (ours - theirs).abs() > allowed || ours.is_nan() {
            self.faults.push(format!("{} {what}: {ours}, not {theirs}", self.model));
        }
    }

    /// Within 0.5%, or 0.05 standard errors.
    fn estimate(&mut self, what: &str, ours: f64, theirs: f64, se: f64) {
        self.near(what, ours, theirs, (0.005 * theirs.abs()).max(0.05 * se));
    }

    /// Within 2%.
    fn error(&mut self, what: &str, ours: f64, theirs: f64) {
        self.near(what, ours, theirs, 0.02 * theirs.abs());
    }

    fn likelihood_and_p(&mut self, ours: &Row, theirs: &Row) {
        self.near("n", number(ours, "sightings"), number(theirs, "n"), 0.0);
        let likelihood = number(theirs, "loglik");
        self.near(
            "log-likelihood",
            number(ours, "log_likelihood").min(likelihood),
            likelihood,
            0.005,
        );
        let se = theirs["p_se"].parse().unwrap_or(0.0);
        self.estimate("p", number(ours, "p"), number(theirs, "p"), se);
    }

    fn parameters(&mut self) {
        let ours = self.desk.csv("out/detection-parameters.csv");
        let theirs = of_model("parameters", &self.model);
        self.near("parameters", ours.len() as f64, theirs.len() as f64, 0.0);
        let letters = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        for (ours, theirs) in ours.iter().zip(&theirs) {
            let term = &theirs["term"];
            assert_eq!(letters(&ours["parameter"]), letters(term));
            self.estimate(
                term,
                number(ours, "estimate"),
                number(theirs, "estimate"),
                number(theirs, "se"),
            );
            self.error(&format!("{term} se"), number(ours, "se"), number(theirs, "se"));
        }
    }

    fn stratum(&mut self, table: &str, theirs: &Row, with_errors: bool) {
        let name = theirs["stratum"].replace("Total", "total");
        let rows = self.desk.csv(table);
        let ours = find(&rows, &[("stratum", &name)]);
        let columns = match ours["abundance"].is_empty() {
            true => ["density_per_km2", "density_low", "density_high"],
            false => ["abundance", "low", "high"],
        };
        let [value, low, high] = columns.map(|column| number(ours, column));
        let what = |column: &str| format!("{table} {name} {column}");
        self.estimate(&what("estimate"), value, number(theirs, "estimate"), 0.0);
        if with_errors {
            self.error(&what("se"), value * number(ours, "cv"), number(theirs, "se"));
            self.error(&what("low"), low, number(theirs, "low"));
            self.error(&what("high"), high, number(theirs, "high"));
        }
    }

    fn abundances(&mut self) -> usize {
        let rows = of_model("abundance", &self.model);
        let variances: BTreeSet<_> =
            rows.iter().map(|row| (&row["er_estimator"], &row["variance"])).collect();
        for (estimator, form) in variances {
            self.run(&format!("--variance {estimator} --group-variance {form}"));
            for theirs in rows
                .iter()
                .filter(|row| row["er_estimator"] == *estimator && row["variance"] == *form)
            {
                let table =
                    if theirs["unit"] == "groups" { "out/groups.csv" } else { "out/transects.csv" };
                let is_single =
                    self.model == "sika_hn" && SINGLE_TRANSECTS.contains(&&*theirs["stratum"]);
                self.stratum(table, theirs, !is_single);
            }
        }
        rows.len()
    }
}

#[test]
#[ignore = "needs the reference data"]
fn every_detection_function_and_its_abundance_match_distance() {
    let mut faults = Vec::new();
    let mut strata = 0;
    for theirs in reference("detection") {
        let mut trial = Trial::of_detection(&theirs);
        let ours = trial.run("");
        assert_eq!(ours["orders"], theirs["orders"], "{}", trial.model);
        trial.likelihood_and_p(&ours, &theirs);
        if !NOT_IDENTIFIED.contains(&&*trial.model) {
            trial.parameters();
            for column in ["p_se", "cvm", "cvm_p", "chisq", "chisq_df", "chisq_p"] {
                if !theirs[column].is_empty() {
                    trial.error(column, number(&ours, column), number(&theirs, column));
                }
            }
        }
        strata += trial.abundances();
        faults.append(&mut trial.faults);
    }
    let of_two = reference("double_observer")
        .into_iter()
        .map(|row| of_model("abundance", &row["model"]).len());
    assert_eq!(strata + of_two.sum::<usize>(), reference("abundance").len());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs the reference data"]
fn two_observers_match_mrds() {
    let mut faults = Vec::new();
    for theirs in reference("double_observer") {
        let setup = &theirs["setup"];
        let independence = &theirs["independence"];
        let recapture = theirs["recapture"].replace(" + ", ",");
        let mut flags =
            format!("--observers {setup} --independence {independence} --recapture {recapture}");
        flags += &format!(" --key hn --truncate {}", theirs["width"]);
        if !["", "1"].contains(&&*theirs["scale"]) {
            flags += &format!(" --covariates {}", theirs["scale"]);
        }
        let mut trial = Trial::new(&theirs["model"], &flags);
        let ours = trial.run("");
        trial.likelihood_and_p(&ours, &theirs);
        trial.parameters();
        let penalty = |row: &Row, column| number(row, "aic") + 2.0 * number(row, column);
        trial.near(
            "AIC's penalty",
            penalty(&ours, "log_likelihood"),
            penalty(&theirs, "loglik"),
            0.01,
        );
        let mut columns = vec![("p_se", "p_se"), ("groups_covered_se", "groups_covered_se")];
        columns.extend([("p0_first", "p0_first"), ("p0", "p0_either")]);
        // With distance alone, the chance on the line is one function of one coefficient under
        // either independence. mrds gives it two errors, and only that of point independence is
        // the delta method's.
        let twin = of_model("double_observer", &trial.model.replace("full", "point")).remove(0);
        for (column, other) in [("p0_first_se", "p0_first_se"), ("p0_se", "p0_either_se")] {
            if !twin[other].is_empty() {
                trial.error(column, number(&ours, column), number(&twin, other));
            }
        }
        for (column, other) in columns.into_iter().filter(|(_, other)| !theirs[*other].is_empty()) {
            match column.ends_with("_se") {
                true => trial.error(column, number(&ours, column), number(&theirs, other)),
                false => trial.estimate(column, number(&ours, column), number(&theirs, other), 0.0),
            }
        }
        trial.abundances();
        faults.append(&mut trial.faults);
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs the reference data"]
fn multipliers_match_dht2() {
    let mut faults = Vec::new();
    for (model, multipliers) in [
        ("sika_hn", format!("a=25:0,b=163:{}", 14.2 / 163.0)),
        ("minke_hr", "a=0.8:0.1,b=0.5:0.2".into()),
        ("beluga_hr_beaufort", "a=0.753:0.015,b=0.5:0".into()),
    ] {
        let mut trial = Trial::of_detection(&of_model("detection", model)[0]);
        trial.run(&format!("--group-variance counts --multiplier {multipliers}"));
        for theirs in of_model("multipliers", model) {
            let is_single = model == "sika_hn" && SINGLE_TRANSECTS.contains(&&*theirs["stratum"]);
            // dht2 leaves the multipliers out of the total's degrees of freedom, and so of its limits.
            let is_total = theirs["stratum"] == "Total";
            trial.stratum("out/transects.csv", &theirs, !is_single && !is_total);
            if is_total && !is_single {
                let se = number(
                    find(&trial.desk.csv("out/transects.csv"), &[("stratum", "total")]),
                    "se",
                );
                trial.error("total se", se, number(&theirs, "se"));
            }
        }
        faults.append(&mut trial.faults);
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs the reference data"]
fn a_blind_strip_equals_subtracting_it_first() {
    let theirs = &of_model("detection", "beluga_hr")[0];
    let flags = "--key hr --columns distance=Pdist --truncate 0.075:1.09596292 --blind-strip";
    let mut trial = Trial::new("beluga_hr", flags);
    let ours = trial.run("");
    trial.likelihood_and_p(&ours, theirs);
    trial.parameters();
    assert_eq!(trial.faults, [""; 0]);
}
