//! A simulated seal of five ages, with a hunt, and surveys of pups and totals that share one error.

use littoral_messages::Notes;
use littoral_models::AbundanceSurvey;
use littoral_models::age_hazards::{AgeHazards, Harvest, Inputs, Simulation, SurveyVariance};
use littoral_tables::Columns;
use rand::RngExt;
use rand_distr::Gamma;

use super::{CONTROL, Claims, Random, falls_short, fit, priors, study};

const BIOLOGY: &str = "oldest_age = 5\nfirst_breeding_age = 3\nfull_breeding_age = 3\nprime_age = 0
female_share = 0.5\nnewborn_survival = 1\nlog_hazard_offset = -5\nabundance_unit = 10000";
const REMOVALS: &str = "file = ''\ncv = 0.1
source = [{ name = 'hunt', young = 'young', older = 'older', recovered_older = 0.5 }]";
const PRIORS: [(&str, &str); 15] = [
    ("n_start", "lognormal(0, 0.3)"),
    ("beta1", "normal(1.5, 0.3)"),
    ("beta2", "0"),
    ("phi_f", "0"),
    ("sigma_f", "uniform(0.2, 0.8)"),
    ("alpha0", "normal(2.3, 0.2)"),
    ("alpha1", "0"),
    ("alpha2", "0"),
    ("phi_s", "uniform(0.5, 1.5)"),
    ("theta_s", "1"),
    ("zeta", "5"),
    ("sigma_s", "0.4"),
    ("gamma_h0_mean", "3.5"),
    ("gamma_ha_mean", "1.5"),
    ("sigma_h", "0.3"),
];
const OWN_CV: f64 = 0.15;
const SHARED_CV: f64 = 0.15;
const YEARS_AHEAD: u16 = 3;
const OLDER_SHARE: f64 = 0.3;
const RECOVERED: [f64; 2] = [1.0, 0.5];
/// What other hunts kill in each year ahead.
const OTHERS: [f64; 2] = [30.0, 50.0];

#[derive(Clone, Copy)]
struct Stock {
    animals: [f64; 5],
    beta1: f64,
    alpha0: f64,
    phi_s: f64,
}

/// A year's effects on fecundity and on the young.
type Shocks = [f64; 2];

/// The deaths from hunting among groups that each have a size and a natural hazard.
fn killed(groups: &[(f64, f64)], hunting: f64) -> f64 {
    let of_group = |&(n, natural): &(f64, f64)| {
        n * (1.0 - (-natural - hunting).exp()) * hunting / (natural + hunting)
    };
    groups.iter().map(of_group).sum()
}

/// By bisection, up to a hazard that leaves next to none alive.
fn hazard_for(wanted: f64, groups: &[(f64, f64)]) -> f64 {
    let mut bounds = [0.0, 20.0];
    for _ in 0..50 {
        let middle = (bounds[0] + bounds[1]) / 2.0;
        bounds[usize::from(killed(groups, middle) > wanted)] = middle;
    }
    bounds[0]
}

impl Stock {
    fn pups(&self, [shock, _]: Shocks) -> f64 {
        0.5 * self.animals[2..].iter().sum::<f64>() / (1.0 + (-self.beta1 - shock).exp())
    }

    fn total(&self, shocks: Shocks) -> f64 {
        self.animals.iter().sum::<f64>() + self.pups(shocks)
    }

    /// `hunt` gives the hazard of group 0, the young, and of group 1. Gives what each lost to it.
    fn live_a_year(
        &mut self,
        shocks: Shocks,
        hunt: impl Fn(usize, &[(f64, f64)]) -> f64,
    ) -> [f64; 2] {
        let crowding = self.phi_s * self.animals.iter().sum::<f64>() / 10_000.0;
        let natural = |extra: f64| (self.alpha0 - 5.0 + extra).exp();
        let young = [(self.pups(shocks), natural(crowding + shocks[1]))];
        let older: [_; 5] = std::array::from_fn(|index| {
            (self.animals[index], natural(crowding / (index as f64 + 1.5).powi(5)))
        });
        let hazards = [hunt(0, &young), hunt(1, &older)];
        let left = |(n, natural): (f64, f64), hunting: f64| n * (-natural - hunting).exp();
        let [one, two, three, four, five] = older.map(|group| left(group, hazards[1]));
        self.animals = [left(young[0], hazards[0]), one, two, three, four + five];
        [killed(&young, hazards[0]), killed(&older, hazards[1])]
    }
}

/// The stock after the last fitted year's hunt, and the years that are to come.
struct Truth {
    stock: Stock,
    first_total: f64,
    last_fitted_total: f64,
    years: Vec<Shocks>,
}

impl Truth {
    /// The total before each of `hunts` catches and in the years after them, and the landings.
    fn future(&self, catch: f64, hunts: u16) -> (Vec<f64>, Vec<f64>) {
        let shares = [1.0 - OLDER_SHARE, OLDER_SHARE];
        let mut stock = self.stock;
        let mut totals = Vec::new();
        let mut landings = Vec::new();
        for (year, &shocks) in (0..).zip(&self.years) {
            totals.push(stock.total(shocks));
            let catch = if year < hunts { catch } else { 0.0 };
            let wanted =
                [0, 1].map(|group| catch * shares[group] / RECOVERED[group] + OTHERS[group]);
            let kill = stock.live_a_year(shocks, |group, sizes| hazard_for(wanted[group], sizes));
            let landed = |group: usize| catch * shares[group] * kill[group] / wanted[group];
            landings.extend((year < hunts).then(|| landed(0) + landed(1)));
        }
        (totals, landings)
    }

    fn stays_above(&self, level: f64, catch: f64) -> bool {
        self.future(catch, YEARS_AHEAD).0.iter().all(|total| *total > level)
    }

    fn runs_short(&self, catch: f64) -> bool {
        falls_short(catch, &self.future(catch, YEARS_AHEAD).1)
    }
}

fn table(text: &str) -> tempfile::TempPath {
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    std::fs::write(&path, text).unwrap();
    path
}

fn simulate(random: &mut Random) -> (AgeHazards, Truth) {
    let n_start = 10_000.0 * random.normal(0.0, 0.3).exp();
    let mut stock = Stock {
        animals: [0.15, 0.12, 0.1, 0.08, 0.55].map(|share| share * n_start),
        beta1: random.normal(1.5, 0.3),
        alpha0: random.normal(2.3, 0.2),
        phi_s: random.uniform(0.5, 1.5),
    };
    let sigma_f = random.uniform(0.2, 0.8);
    let shocks = |random: &mut Random| [random.normal(0.0, sigma_f), random.normal(0.0, 0.4)];
    let bias = random.lognormal(SHARED_CV);
    let mut inputs = Inputs::new(2001..=2006, toml::from_str(BIOLOGY).unwrap()).unwrap();
    inputs.options.survey_variance = SurveyVariance::Cv;
    let mut removals = String::from("year,young,older\n");
    let mut totals = Vec::new();
    for year in inputs.years() {
        let shocks = shocks(random);
        let mut survey = |animals: f64| {
            let error = random.0.sample(Gamma::new(OWN_CV.powi(-2), OWN_CV.powi(2)).unwrap());
            let mut survey = AbundanceSurvey::new(year, animals * bias * error, OWN_CV);
            survey.shared = vec![("correction".into(), SHARED_CV)];
            survey
        };
        totals.push(stock.total(shocks));
        inputs.pup_surveys.push(survey(stock.pups(shocks)));
        inputs.total_surveys.push(survey(stock.total(shocks)));
        let hazards = [3.5, 1.5].map(|mean| (random.normal(mean, 0.3) - 5.0).exp());
        let kill = stock.live_a_year(shocks, |group, _| hazards[group]);
        let [young, older] =
            [0, 1].map(|group| kill[group] * RECOVERED[group] * random.normal(1.0, 0.1));
        removals += &format!("{year},{young},{older}\n");
    }
    let notes = &mut Notes::default();
    let ages = table("age,share\n1,15\n2,12\n3,10\n4,8\n5,55");
    inputs.read_starting_ages(&ages, &Columns::default(), notes).unwrap();
    inputs.read_removals(&table(&removals), &toml::from_str(REMOVALS).unwrap(), notes).unwrap();
    let priors = priors(&PRIORS);
    let years = (0..=YEARS_AHEAD).map(|_| shocks(random)).collect();
    let truth = Truth { stock, first_total: totals[0], last_fitted_total: totals[5], years };
    (AgeHazards::new(inputs, &priors, notes).unwrap(), truth)
}

fn replicate(seed: u64, random: &mut Random) -> Claims {
    let (model, truth) = simulate(random);
    let outlook = model.outlook(&fit(&model, seed)).unwrap();
    let environment = model.environment(2001..=2006, Simulation::default()).unwrap();
    let future = outlook.future(&environment, YEARS_AHEAD);
    let harvest = Harvest::new(OLDER_SHARE, RECOVERED, OTHERS);
    let now = *outlook.fitted().last().unwrap();
    let mut claims = Claims::default();
    claims.chance("n_min is above the stock", 0.2, now.n_min > truth.last_fitted_total);

    let catch = 0.11 * now.mean;
    let level = 0.9 * now.mean;
    let (projection, above) = future.project(harvest, catch, &[level]);
    let last = |catch, hunts| *truth.future(catch, hunts).0.last().unwrap();
    let declines = last(catch, YEARS_AHEAD) < truth.last_fitted_total;
    claims.forecast("decline", projection.p_decline, declines);
    claims.forecast("stays above a level", above[0], truth.stays_above(level, catch));
    let above_own = future.p_above_share(harvest, catch, 1.15, 0);
    let is_above_own = truth.stays_above(1.15 * truth.first_total, catch);
    claims.forecast("stays above a true level", above_own, is_above_own);
    claims.interval("the final stock", projection.last(), last(catch, YEARS_AHEAD));
    let spared_declines = last(catch, YEARS_AHEAD - 1) < truth.last_fitted_total;
    claims.chance(CONTROL, projection.p_decline, spared_declines);

    let large = 0.23 * now.mean;
    claims.taken(large, future.taken(harvest, large), &truth.future(large, YEARS_AHEAD).1);

    let levels = [0.7 * now.mean, 0.1 * now.mean];
    let [by_level, by_animals] = future.limits(harvest, &levels, 0.8)[..] else { unreachable!() };
    if let Some(limit) = by_level {
        let is_safe = |catch| truth.stays_above(levels[0], catch);
        if !limit.is_cut {
            claims.chance("falls below the level at its limit", 0.2, !is_safe(limit.catch));
        }
        claims.limit_interval(limit, |catch| is_safe(catch) && !truth.runs_short(catch));
    }
    let limit = by_animals.unwrap();
    assert!(limit.is_cut);
    claims.chance("a cut limit falls short", 0.2, truth.runs_short(limit.catch));
    claims
}

#[test]
#[ignore = "a long simulation study"]
fn stated_risks_come_true() {
    study(150, replicate);
}
