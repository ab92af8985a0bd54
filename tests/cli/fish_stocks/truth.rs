//! A simulated stock like SAM's, by equations that share no code with the model.

use std::fmt::Write;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::common::Desk;

pub const FIRST_YEAR: usize = 1981;
/// It has surveys and no catch.
pub const LAST_YEAR: usize = 2020;
/// The true catch of 2001 to 2003, over the reported one.
pub const MULTIPLIER: f64 = 1.6;
const WEIGHTS: [f64; 5] = [0.3, 0.9, 1.8, 3.0, 4.5];
const MATURITY: [f64; 5] = [0.0, 0.3, 0.8, 1.0, 1.0];
const M: [f64; 5] = [0.7, 0.4, 0.25, 0.2, 0.2];
const SPAWNING_TIME: f64 = 0.4;

const MODEL: &str = r#"title = "A simulated stock"
model = "catch-at-age"
years = [1981, 2020]
ages = [1, 5]
plus_group = true
weights = "weights.csv"
maturity = "maturity.csv"
catch_weights = "catch-weights.csv"
mortality = "mortality.csv"
spawning_time = 0.4
recruitment.form = "mean"
numbers.process_error = true
[fishing]
form = "random-walk"
tied = [[4, 5]]
mean_ages = [2, 4]
[catch_at_age]
file = "catch.csv"
errors = "lognormal"
multiplier_years = [2001, 2003]
one_multiplier = true
[surveys.spring]
file = "spring.csv"
time = 0.2
[indices.echo]
file = "echo.csv"
time = 0
of = "biomass"
"#;

/// A stock on 1 January, with the year's rates of fishing.
#[derive(Clone)]
pub struct Stock {
    numbers: [f64; 5],
    f: [f64; 5],
}

fn normal(random: &mut ChaCha8Rng) -> f64 {
    random.sample(StandardNormal)
}

impl Stock {
    fn alive(&self, age: usize, time: f64) -> f64 {
        self.numbers[age] * (-(self.f[age] + M[age]) * time).exp()
    }

    pub fn ssb(&self) -> f64 {
        (0..5).map(|age| self.alive(age, SPAWNING_TIME) * WEIGHTS[age] * MATURITY[age]).sum()
    }

    pub fn f_bar(&self) -> f64 {
        self.f[1..4].iter().sum::<f64>() / 3.0
    }

    fn caught(&self, age: usize) -> f64 {
        (self.numbers[age] - self.alive(age, 1.0)) * self.f[age] / (self.f[age] + M[age])
    }

    pub fn catch(&self) -> f64 {
        (0..5).map(|age| self.caught(age) * WEIGHTS[age]).sum()
    }

    fn next(&self, random: &mut ChaCha8Rng) -> Self {
        let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(|age| self.alive(age, 1.0));
        let [a, b, c, d] = [a, b, c, d + e].map(|alive| alive * (0.12 * normal(random)).exp());
        let mut f = self.f;
        let mut step = normal(random);
        for rate in &mut f[..4] {
            *rate *= (0.1 * step).exp();
            step = 0.8 * step + 0.6 * normal(random);
        }
        f[4] = f[3];
        Self { numbers: [5e4 * (0.5 * normal(random)).exp(), a, b, c, d], f }
    }

    /// Its spawning biomass after some years of a catch, which goes on until that spawning.
    pub fn future(&self, catch: f64, years: usize, random: &mut ChaCha8Rng) -> f64 {
        let mut stock = self.clone();
        for _ in 0..=years {
            stock = stock.next(random);
            let shape = stock.f;
            for _ in 0..if catch > 0.0 { 40 } else { 0 } {
                let heaviest = stock.f.iter().copied().fold(0.0, f64::max);
                let factor = (catch / stock.catch()).min(5.0 / heaviest);
                stock.f = stock.f.map(|rate| rate * factor);
            }
            if catch == 0.0 {
                stock.f = shape.map(|_| 1e-12);
            }
        }
        stock.ssb()
    }
}

/// Writes its tables and `model.toml`, and gives the stock in every year.
pub fn simulate(desk: &Desk, seed: u64) -> Vec<Stock> {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut stock = Stock { numbers: [5e4, 2e4, 9e3, 4e3, 3e3], f: [0.08, 0.3, 0.45, 0.5, 0.5] };
    let mut stocks = Vec::new();
    let mut catch = String::from("year,age,catch\n");
    let mut spring = String::from("year,age,index\n");
    let mut echo = String::from("year,index\n");
    for year in FIRST_YEAR..=LAST_YEAR {
        let hidden = if (2001..=2003).contains(&year) { MULTIPLIER } else { 1.0 };
        for age in (0..5).filter(|_| year < LAST_YEAR) {
            let seen = stock.caught(age) / hidden * (0.15 * normal(random)).exp();
            writeln!(catch, "{year},{},{seen}", age + 1).unwrap();
        }
        let alive = |ages: &[usize]| ages.iter().map(|age| stock.alive(*age, 0.2)).sum::<f64>();
        for (age, fish) in [("1", 0.3 * alive(&[0])), ("2", alive(&[1])), ("3+", alive(&[2, 3, 4]))]
        {
            writeln!(spring, "{year},{age},{}", 0.01 * fish * (0.25 * normal(random)).exp())
                .unwrap();
        }
        let biomass: f64 = stock.numbers.iter().zip(WEIGHTS).map(|(fish, kg)| fish * kg).sum();
        writeln!(echo, "{year},{}", 0.002 * biomass * (0.2 * normal(random)).exp()).unwrap();
        stocks.push(stock.clone());
        stock = stock.next(random);
    }
    for (file, column, values, last) in [
        ("weights", "weight", WEIGHTS, LAST_YEAR),
        ("catch-weights", "weight", WEIGHTS, LAST_YEAR - 1),
        ("maturity", "maturity", MATURITY, LAST_YEAR),
        ("mortality", "mortality", M, LAST_YEAR),
    ] {
        let mut table = format!("year,age,{column}\n");
        for year in FIRST_YEAR..=last {
            (1..)
                .zip(values)
                .for_each(|(age, value)| writeln!(table, "{year},{age},{value}").unwrap());
        }
        desk.write(&format!("{file}.csv"), table);
    }
    desk.write("catch.csv", catch).write("spring.csv", spring).write("echo.csv", echo);
    desk.write("model.toml", MODEL);
    stocks
}
