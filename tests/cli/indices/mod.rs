//! The surplus-production model on relative indices, from capacity, and through a recent abundance.

mod doubts;
mod mistakes;
mod published;
mod simulated;

use crate::common::{Desk, Row, lookup, read_csv};

const QUICK: &str = "--chains 2 --warmup 300 --draws 300";

fn median(fit: &[Row], name: &str) -> f64 {
    lookup(fit, ("parameter", name), "q50")
}

/// Every draw of a quantity, from the fit in `out`.
fn draws<const N: usize>(desk: &Desk, names: [&str; N]) -> Vec<[f64; N]> {
    let rows = read_csv(desk.path("out/draws.csv"));
    rows.iter().map(|row| names.map(|name| row[name].parse().unwrap())).collect()
}

fn catch(year: i32) -> f64 {
    f64::from(if year < 2012 { 40 + 12 * (year - 2000) } else { 60 })
}

/// A Schaefer stock with `r_max` 0.4 and `k` 1,000, at the start of each year from 2000 to 2020.
fn stock() -> Vec<(i32, f64)> {
    let next =
        |&(year, n): &(i32, f64)| Some((year + 1, n + 0.4 * n * (1.0 - n / 1000.0) - catch(year)));
    std::iter::successors(Some((2000, 1000.0)), next).take(21).collect()
}

/// That stock, with its catches and an index whose catchability is 0.01, in one table.
fn fishery(priors: &str) -> Desk {
    let row = |&(year, n): &(i32, f64)| {
        let error = 0.05 * f64::from(year * year).sin();
        format!("{year},{},{:.4}\n", catch(year), 0.01 * n * error.exp())
    };
    let rows: String = stock()[..20].iter().map(row).collect();
    let keys = "model = 'surplus-production'\nyears = [2000, 2019]\ncatch_timing = 'after-survey'
catches = 'data.csv'\n[indices.cpue]\nfile = 'data.csv'";
    let desk = Desk::new();
    desk.write("data.csv", format!("year,catch,index\n{rows}"));
    desk.write("m.toml", format!("{keys}\n[priors]\n{priors}\n"));
    desk
}

const SCHAEFER: &str =
    "theta = 1\ninitial_depletion = 1\nr_max = 'lognormal(-1, 0.5)'\nprocess_sd = 0";
