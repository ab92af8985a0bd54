//! Two simulated regions, whose surveys share one error.

use littoral_messages::Notes;
use littoral_models::AbundanceSurvey;
use littoral_models::surplus_production::{Outlook, Population, SurplusProduction};

use super::{CONTROL, Claims, Random, fit, priors, study};

const PRIORS: [(&str, &str); 6] = [
    ("n_initial", "uniform(600, 1400)"),
    ("k", "uniform(1500, 3000)"),
    ("r_max", "uniform(0.05, 0.2)"),
    ("theta", "2"),
    ("struck_and_lost", "uniform(0, 0.5)"),
    ("process_sd", "uniform(0.01, 0.06)"),
];
const PAST_CATCH: f64 = 25.0;
const OWN_CV: f64 = 0.1;
const SHARED_CV: f64 = 0.15;
const YEARS_AHEAD: u16 = 5;

#[derive(Clone, Copy)]
struct Stock {
    n: f64,
    k: f64,
    r_max: f64,
    struck_and_lost: f64,
}

impl Stock {
    /// Gives the landed catch.
    fn live_a_year(&mut self, error: f64, catch: f64) -> f64 {
        let grown = self.n * (1.0 + self.r_max * (1.0 - (self.n / self.k).powi(2))) * error.exp();
        let killed = grown.min(catch * (1.0 + self.struck_and_lost));
        self.n = grown - killed;
        killed / (1.0 + self.struck_and_lost)
    }
}

/// A region in its last fitted year, and the process errors that are to come.
struct Truth {
    stock: Stock,
    errors: Vec<f64>,
}

impl Truth {
    /// The final stock and the landings, if the first `spared` years have no catch.
    fn future(&self, catch: f64, spared: usize) -> (f64, Vec<f64>) {
        let mut stock = self.stock;
        let year = |(index, error): (usize, &f64)| {
            stock.live_a_year(*error, if index < spared { 0.0 } else { catch })
        };
        let landings = self.errors.iter().enumerate().map(year).collect();
        (stock.n, landings)
    }

    fn declines(&self, catch: f64) -> bool {
        self.future(catch, 0).0 < self.stock.n
    }
}

fn region(name: &str, bias: f64, random: &mut Random) -> (Population, Truth) {
    let mut stock = Stock {
        n: random.uniform(600.0, 1400.0),
        k: random.uniform(1500.0, 3000.0),
        r_max: random.uniform(0.05, 0.2),
        struck_and_lost: random.uniform(0.0, 0.5),
    };
    let process_sd = random.uniform(0.01, 0.06);
    let mut surveys = Vec::new();
    for year in 2001..=2010 {
        stock.live_a_year(random.normal(0.0, process_sd), PAST_CATCH);
        if year % 2 == 1 {
            let estimate = stock.n * bias * random.lognormal(OWN_CV);
            let mut survey = AbundanceSurvey::new(year, estimate, OWN_CV);
            survey.shared = vec![("correction".into(), SHARED_CV)];
            surveys.push(survey);
        }
    }
    let notes = &mut Notes::default();
    let population =
        Population::new(name, 2000..=2010, surveys, vec![PAST_CATCH; 10], &priors(&PRIORS), notes);
    let errors = (0..YEARS_AHEAD).map(|_| random.normal(0.0, process_sd)).collect();
    (population.unwrap(), Truth { stock, errors })
}

fn replicate(seed: u64, random: &mut Random) -> Claims {
    let bias = random.lognormal(SHARED_CV);
    let (north, truth) = region("north", bias, random);
    let (south, other_truth) = region("south", bias, random);
    let model = SurplusProduction::new(vec![north, south]).unwrap();
    let outlooks = model.outlooks(&fit(&model, seed), YEARS_AHEAD).unwrap();
    let outlook = &outlooks[0];
    let now = outlook.abundance();
    let mut claims = Claims::default();
    claims.chance("n_min is above the stock", 0.2, now.n_min > truth.stock.n);

    let catch = 0.045 * now.median;
    let projection = outlook.project(catch);
    let (last, _) = truth.future(catch, 0);
    claims.forecast("decline", projection.p_decline, truth.declines(catch));
    claims.chance(CONTROL, projection.p_decline, truth.future(catch, 1).0 < truth.stock.n);
    claims.interval("the final stock", projection.last(), last);

    let (sum, _) = Outlook::project_sum(&[(outlook, catch), (&outlooks[1], catch)]);
    let true_sum = last + other_truth.future(catch, 0).0;
    let sum_declines = true_sum < truth.stock.n + other_truth.stock.n;
    claims.forecast("decline of the sum", sum.p_decline, sum_declines);
    claims.interval("the final sum", sum.last(), true_sum);

    let large = 0.2 * now.median;
    claims.taken(large, outlook.taken(large), &truth.future(large, 0).1);

    if let Some(limit) = outlook.limit(0.2) {
        claims.chance("decline at the limit", 0.2, truth.declines(limit.catch));
        claims.limit_interval(limit, |catch| !truth.declines(catch));
    }
    claims
}

#[test]
#[ignore = "a long simulation study"]
fn stated_risks_come_true() {
    study(200, replicate);
}
