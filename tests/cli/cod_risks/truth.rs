//! A simulated stock, its data and its futures. It shares no code with the model.

use std::array::from_fn;
use std::fmt::Write;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::common::Desk;

/// From 1, and the last is a plus group.
const AGES: usize = 5;
type ByAge = [f64; AGES];

const WEIGHT: ByAge = [0.3, 0.9, 1.7, 2.6, 3.6];
const MATURITY: ByAge = [0.0, 0.2, 0.7, 1.0, 1.0];
const MEAN_F: ByAge = [0.05, 0.2, 0.35, 0.35, 0.35];
const ALPHA: f64 = 1.5;
const BETA: f64 = 1e-4;
const PREY_SLOPE: f64 = -0.6;
pub const YEARS_AHEAD: usize = 5;

/// The survey's catchability is known, as in the reference fits.
const MODEL: &str = "model = 'catch-at-age'
years = [1991, 2020]
ages = [1, 5]
plus_group = true
weights = 'biology.csv'
catch_weights = 'biology.csv'
maturity = 'biology.csv'
fishing = { groups = [1, 2, 3] }
mortality = { field_groups = [1] }
series.prey = { table = 'prey.csv', log_sd = 0.1 }
covariates.prey = { of = 'prey', centre = true }
landings = { table = 'landings.csv', log_sd = 0.05 }
catch_at_age = { table = 'ages.csv' }
surveys.survey = { table = 'ages.csv', time = 0.5, q_groups = [1] }
fixed = { log_q = 0 }
";

fn normal(random: &mut ChaCha8Rng) -> f64 {
    random.sample(StandardNormal)
}

fn noisy(value: f64, log_sd: f64, random: &mut ChaCha8Rng) -> f64 {
    value * (log_sd * normal(random)).exp()
}

fn biomass(fish: &ByAge) -> f64 {
    (0..AGES).map(|age| fish[age] * WEIGHT[age]).sum()
}

fn spawners(fish: &ByAge) -> f64 {
    biomass(&from_fn(|age| fish[age] * MATURITY[age]))
}

/// Baranov's equation.
fn caught(fish: &ByAge, f: &ByAge, m: f64) -> ByAge {
    from_fn(|age| fish[age] * f[age] / (f[age] + m) * (1.0 - (-f[age] - m).exp()))
}

/// The same shape, with this rate at the most fished age.
fn scaled(f: &ByAge, heaviest: f64) -> ByAge {
    f.map(|own| own * heaviest / f.iter().copied().fold(0.0, f64::max))
}

/// The stock on 1 January, and the states of that year's rates.
#[derive(Clone)]
pub struct Stock {
    fish: ByAge,
    f_field: ByAge,
    m_field: f64,
    log_prey: f64,
}

impl Stock {
    fn m(&self) -> f64 {
        0.25 * (self.m_field + PREY_SLOPE * self.log_prey).exp()
    }

    fn f(&self) -> ByAge {
        from_fn(|age| MEAN_F[age] * self.f_field[age].exp())
    }

    fn move_fields(&mut self, random: &mut ChaCha8Rng) {
        self.m_field = 0.6 * self.m_field + 0.3 * normal(random);
        let mut shock = 0.0;
        for (age, own) in self.f_field.iter_mut().enumerate() {
            shock = 0.8 * shock + if age == 0 { 0.25 } else { 0.15 } * normal(random);
            *own = 0.8 * *own + shock;
        }
    }

    fn pass_year(&mut self, f: &ByAge, random: &mut ChaCha8Rng) {
        let ssb = spawners(&self.fish);
        let left: ByAge = from_fn(|age| self.fish[age] * (-f[age] - self.m()).exp());
        let recruits = noisy(ALPHA * ssb / (1.0 + BETA * ssb), 0.3, random);
        self.fish = [recruits, left[0], left[1], left[2], left[3] + left[4]];
        self.move_fields(random);
        self.log_prey += 0.12 * normal(random);
    }

    /// The spawning biomass after the last catch, and whether any of them fell short.
    pub fn future(&self, catch: f64, random: &mut ChaCha8Rng) -> (f64, bool) {
        let mut stock = self.clone();
        let mut fell_short = false;
        for _ in 0..YEARS_AHEAD {
            let shape = scaled(&stock.f(), 1.0);
            let landed =
                |f: f64| biomass(&caught(&stock.fish, &shape.map(|own| own * f), stock.m()));
            let mut f = 0.0;
            for halving in 1..=16 {
                let tried = f + 5.0 / 2f64.powi(halving);
                if landed(tried) <= catch {
                    f = tried;
                }
            }
            fell_short |= landed(5.0) < catch;
            stock.pass_year(&shape.map(|own| own * f), random);
        }
        (spawners(&stock.fish), fell_short)
    }
}

/// The spawning biomass with the largest yield, by following one cohort through a long life.
fn b_msy(shape: &ByAge, m: f64) -> f64 {
    let equilibrium = |step: i32| {
        let f = scaled(shape, 0.002 * f64::from(step));
        let mut life = [0.0; AGES];
        let mut alive = 1.0;
        for age in (0..200).map(|age: usize| age.min(AGES - 1)) {
            life[age] += alive;
            alive *= (-f[age] - m).exp();
        }
        let ssb = ((ALPHA * spawners(&life) - 1.0) / BETA).max(0.0);
        (biomass(&caught(&life, &f, m)) * ssb / spawners(&life), ssb)
    };
    (1..1000).map(equilibrium).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1
}

pub struct Truth {
    /// At the start of the year after the data.
    pub stock: Stock,
    pub last_ssb: f64,
    pub b_msy: f64,
    /// As reported, over the last five years.
    pub recent_landings: f64,
}

/// Writes a model and 30 years of its data.
pub fn simulate(desk: &Desk, random: &mut ChaCha8Rng) -> Truth {
    let fish = [12e3, 9e3, 7e3, 5e3, 12e3];
    let mut stock = Stock { fish, f_field: [0.0; AGES], m_field: 0.0, log_prey: 0.0 };
    (0..50).for_each(|_| stock.move_fields(random));
    let mut biology = String::from("year,age,weight,maturity\n");
    let mut ages = String::from("year,age,catch,index\n");
    let mut landings = String::from("year,landings\n");
    let mut prey = String::from("year,value\n");
    let mut total_f = [0.0; AGES];
    let mut total_m = 0.0;
    let mut last_ssb = 0.0;
    let mut recent_landings = 0.0;
    for year in 1991..=2020 {
        let f = stock.f();
        let catch = caught(&stock.fish, &f, stock.m());
        let mut seen = catch;
        for age in (0..AGES - 1).rev() {
            let older = |amounts: &ByAge| amounts[age + 1..].iter().sum::<f64>();
            seen[age] = older(&seen) * noisy(catch[age] / older(&catch), 0.15, random);
        }
        for age in 0..AGES {
            let index = noisy(stock.fish[age] * (-0.5 * (f[age] + stock.m())).exp(), 0.15, random);
            writeln!(ages, "{year},{},{},{index}", age + 1, seen[age]).unwrap();
            writeln!(biology, "{year},{},{},{}", age + 1, WEIGHT[age], MATURITY[age]).unwrap();
            total_f[age] += f[age];
        }
        let landed = noisy(biomass(&catch), 0.05, random);
        writeln!(landings, "{year},{landed}").unwrap();
        writeln!(prey, "{year},{}", noisy(stock.log_prey.exp(), 0.1, random)).unwrap();
        recent_landings += if year > 2015 { landed / 5.0 } else { 0.0 };
        total_m += stock.m();
        last_ssb = spawners(&stock.fish);
        stock.pass_year(&f, random);
    }
    desk.write("model.toml", MODEL).write("biology.csv", biology).write("ages.csv", ages);
    desk.write("landings.csv", landings).write("prey.csv", prey);
    Truth { stock, last_ssb, b_msy: b_msy(&total_f, total_m / 30.0), recent_landings }
}
