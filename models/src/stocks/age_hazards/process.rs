//! Births and deaths: the equations of one year.

use std::ops::Mul;

use serde::Deserialize;

use crate::Real;
use crate::stocks::hazards::Fate;

/// What is taken as known of a species.
#[derive(Clone, Copy, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Biology {
    /// The last age class, which holds all older animals too.
    pub oldest_age: usize,
    /// Younger females never pup.
    pub first_breeding_age: usize,
    /// Fecundity rises until this age.
    pub full_breeding_age: usize,
    /// The natural hazard falls until this age, and rises after it.
    pub prime_age: usize,
    /// The share of females at every age.
    pub female_share: f64,
    /// The share of newborns that live to be surveyed.
    pub newborn_survival: f64,
    /// Added to every log hazard, so that their parameters are positive.
    pub log_hazard_offset: f64,
    /// How many animals are one unit of `n_start`, and of density.
    pub abundance_unit: f64,
    /// How far the worst ice can raise its log hazard.
    #[serde(default)]
    pub ice_log_hazard_range: f64,
}

/// Density's effect, `(phi N)^theta` (eq. 1 and 4).
#[derive(Clone, Copy, Debug)]
pub(super) struct Crowding<R> {
    pub phi: R,
    pub theta: R,
}

/// Natural mortality at one age.
#[derive(Clone, Copy, Debug)]
pub(super) struct AgeEffect<R> {
    /// At no density: eq. 3, with the offset of eq. 6 and 7.
    pub baseline_log_hazard: R,
    /// The share of crowding that this age feels: all of it for pups, less with age (eq. 7).
    pub crowding_weight: R,
}

/// How one herd's pups fare in poor ice (eq. 9, which prints `psi1` for both).
#[derive(Clone, Copy, Debug)]
pub(super) struct IceCurve<R> {
    pub psi1: R,
    pub psi2: R,
}

impl<R: Real> IceCurve<R> {
    pub fn hazard<X>(&self, ice_anomaly: X, biology: &Biology) -> R
    where
        R: Mul<X, Output = R>,
    {
        let severity = (self.psi1 - self.psi2 * ice_anomaly).logistic();
        biology.hazard(severity * biology.ice_log_hazard_range)
    }
}

/// The parameters of births and natural deaths. What varies only with age is worked out once.
#[derive(Clone, Debug)]
pub(super) struct Process<R> {
    pub biology: Biology,
    pub beta1: R,
    pub beta2: R,
    pub crowding_f: Option<Crowding<R>>,
    pub delta_f: R,
    pub sigma_f: R,
    pub crowding_s: Option<Crowding<R>>,
    pub delta_s: R,
    pub sigma_s: R,
    /// For each herd.
    pub ice: Vec<IceCurve<R>>,
    /// From age 0.
    pub by_age: Vec<AgeEffect<R>>,
}

/// One year's environment. It is plain data, unless each lane meets a year of its own.
#[derive(Clone, Debug, Default)]
pub(super) struct Conditions<X = f64> {
    pub climate_f: X,
    pub climate_s: X,
    pub herds: Vec<HerdYear<X>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct HerdYear<X = f64> {
    /// Of all pups.
    pub share: X,
    pub ice_anomaly: X,
}

/// A year's unexplained effects (eq. 2 and 5).
#[derive(Clone, Copy, Debug)]
pub(super) struct Shocks<R> {
    pub fecundity: R,
    pub young: R,
}

impl<R: Real> Shocks<R> {
    pub fn none() -> Self {
        Self { fecundity: 0.0.into(), young: 0.0.into() }
    }
}

/// One year's rates, before any hunting.
pub(super) struct Rates<R> {
    /// At the full breeding age.
    pub logit_fecundity: R,
    /// From age 1.
    pub fecundity: Vec<R>,
    pub young_natural: R,
    pub young_ice: R,
    /// From age 1.
    pub natural: Vec<R>,
}

/// The hazards of hunting and bycatch, or what they kill.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Hunt<R> {
    pub young: R,
    pub older: R,
}

pub(super) struct Outcome<R> {
    pub young: Fate<R>,
    pub killed: Hunt<R>,
    /// Next year's animals, from age 1.
    pub next: Vec<R>,
}

impl Biology {
    /// Eq. 3 prints a minus before `alpha1`, but its text and its authors' code add that risk.
    pub(super) fn by_age<R: Real>(
        &self,
        [alpha0, alpha1, alpha2]: [R; 3],
        zeta: R,
    ) -> Vec<AgeEffect<R>> {
        let one = |age: usize| {
            let youth = self.prime_age.saturating_sub(age) as f64;
            let old_age = age.saturating_sub(self.prime_age) as f64;
            let crowding_weight =
                if age == 0 { 1.0.into() } else { R::from(age as f64 + 0.5).powf(-zeta) };
            let baseline_log_hazard =
                alpha0 + self.log_hazard_offset + alpha1 * youth + alpha2 * old_age.powi(2);
            AgeEffect { baseline_log_hazard, crowding_weight }
        };
        (0..=self.oldest_age).map(one).collect()
    }

    pub(super) fn hazard<R: Real>(&self, log_hazard: R) -> R {
        (log_hazard + self.log_hazard_offset).exp()
    }
}

impl<R: Real> Process<R> {
    /// `animals` leaves out pups.
    pub fn rates<X: Copy>(
        &self,
        animals: R,
        conditions: &Conditions<X>,
        shocks: Shocks<R>,
    ) -> Rates<R>
    where
        R: Mul<X, Output = R>,
    {
        let biology = &self.biology;
        let density = animals / biology.abundance_unit;
        let crowded = |crowding: Option<Crowding<R>>| {
            crowding.map_or(0.0.into(), |Crowding { phi, theta }| (phi * density).powf(theta))
        };
        // Eq. 1, without its term for age.
        let logit_fecundity =
            self.beta1 - crowded(self.crowding_f) - self.delta_f * conditions.climate_f
                + shocks.fecundity;
        let full_fecundity = logit_fecundity.logistic();
        // Eq. 4.
        let crowding = crowded(self.crowding_s);
        // Eq. 1's term for age, with `beta2` as a loss.
        let fecundity_at = |age: usize| match biology.full_breeding_age.saturating_sub(age) {
            _ if age < biology.first_breeding_age => 0.0.into(),
            0 => full_fecundity,
            short => (logit_fecundity - self.beta2 * (short * short) as f64).logistic(),
        };
        let fecundity = (1..=biology.oldest_age).map(fecundity_at).collect();
        // Eq. 6.
        let young_baseline = self.by_age[0].baseline_log_hazard;
        let young_natural =
            (young_baseline + crowding + self.delta_s * conditions.climate_s + shocks.young).exp();
        // Eq. 9 and 10.
        let young_ice = R::sum(
            self.ice
                .iter()
                .zip(&conditions.herds)
                .map(|(curve, herd)| curve.hazard(herd.ice_anomaly, biology) * herd.share),
        );
        // Eq. 7.
        let natural_at =
            |age: &AgeEffect<R>| (age.baseline_log_hazard + crowding * age.crowding_weight).exp();
        let natural = self.by_age[1..].iter().map(natural_at).collect();
        Rates { logit_fecundity, fecundity, young_natural, young_ice, natural }
    }
}

impl<R: Real> Rates<R> {
    /// Eq. 21.
    pub fn pups(&self, animals: &[R], biology: &Biology) -> R {
        let (maturing, mature) = animals.split_at(biology.full_breeding_age - 1);
        let early =
            R::sum(maturing.iter().zip(&self.fecundity).map(|(&n, &fecundity)| n * fecundity));
        (early + R::sum(mature.iter().copied()) * self.fecundity[maturing.len()])
            * (biology.female_share * biology.newborn_survival)
    }

    /// Survival (eq. 15 and 16), ageing (eq. 19) and the kill (eq. 22 to 25).
    pub fn advance(&self, animals: &[R], pups: R, hunt: Hunt<R>) -> Outcome<R> {
        let young = Fate::of(pups, self.young_natural + self.young_ice + hunt.young);
        let fate = |(&n, &natural): (&R, &R)| Fate::of(n, natural + hunt.older);
        let older: Vec<_> = animals.iter().zip(&self.natural).map(fate).collect();
        let mut next: Vec<_> = [young].iter().chain(&older).map(|fate| fate.survivors).collect();
        next[older.len() - 1] = next[older.len() - 1] + next[older.len()];
        next.pop();
        let killed = Hunt {
            young: young.years_at_risk * hunt.young,
            older: R::sum(older.iter().map(|fate| fate.years_at_risk)) * hunt.older,
        };
        Outcome { young, killed, next }
    }

    /// The growth rate that these rates would settle to, and the shares of ages 1 and up.
    ///
    /// It solves the Euler-Lotka equation by a fixed number of Newton steps, which can be recorded
    /// and differentiated. The unknown is `ln(growth - survival of the oldest)`, which has no bound.
    pub fn stable(&self, hunt: Hunt<R>, biology: &Biology) -> (R, Vec<R>) {
        let survival: Vec<_> =
            self.natural.iter().map(|&natural| (-(natural + hunt.older)).exp()).collect();
        let young = (-(self.young_natural + self.young_ice + hunt.young)).exp();
        let oldest = survival.len() - 1;
        let per_pup = |excess: R| {
            let growth = survival[oldest] + excess;
            let mut animals = vec![young / growth];
            (0..oldest).for_each(|age| animals.push(animals[age] * survival[age] / growth));
            animals[oldest] = animals[oldest] * growth / excess;
            (growth, animals)
        };
        let mut excess = survival[oldest].complement() + 0.05;
        for _ in 0..12 {
            let (growth, animals) = per_pup(excess);
            // Age a carries growth to the power -a, and the oldest class carries 1 / excess for one of those.
            let power = |index: usize| {
                if index == oldest {
                    excess / growth * index as f64 + 1.0
                } else {
                    excess / growth * (index + 1) as f64
                }
            };
            let weighted: Vec<_> =
                animals.iter().enumerate().map(|(index, &n)| n * power(index)).collect();
            let pups = self.pups(&animals, biology);
            excess = excess * (pups.ln() * pups / self.pups(&weighted, biology)).exp();
        }
        let (growth, animals) = per_pup(excess);
        let total = R::sum(animals.iter().copied());
        (growth, animals.into_iter().map(|n| n / total).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Distribution;

    fn example() -> (Biology, Rates<f64>, Hunt<f64>) {
        let biology = Biology {
            oldest_age: 36,
            first_breeding_age: 4,
            full_breeding_age: 8,
            prime_age: 10,
            female_share: 0.5,
            newborn_survival: 0.95,
            log_hazard_offset: -7.0,
            abundance_unit: 1e6,
            ice_log_hazard_range: 8.0,
        };
        let process = Process {
            biology,
            beta1: 2.7,
            beta2: 0.27,
            crowding_f: Some(Crowding { phi: 1.0, theta: 0.7 }),
            delta_f: 0.3,
            sigma_f: 0.0,
            crowding_s: Some(Crowding { phi: 2.0, theta: 0.7 }),
            delta_s: 0.6,
            sigma_s: 0.0,
            ice: [-0.2, -1.1].map(|psi1| IceCurve { psi1, psi2: 1.7 }).into(),
            by_age: biology.by_age([1.3, 0.14, 0.008], 8.0),
        };
        let gulf = HerdYear { share: 0.25, ice_anomaly: -0.5 };
        let front = HerdYear { share: 0.75, ice_anomaly: -0.2 };
        let conditions = Conditions { climate_f: 0.5, climate_s: 0.5, herds: vec![gulf, front] };
        let hunt = Hunt { young: biology.hazard(6.0), older: biology.hazard(4.0) };
        (biology, process.rates(4e6, &conditions, Shocks::none()), hunt)
    }

    #[test]
    fn rates_and_densities_match_values_worked_by_hand() {
        let (_, rates, hunt) = example();
        let outcome = rates.advance(&[1.0; 36], 1.0, hunt);
        let survey = Distribution::Gamma { mean: 8e5, variance: 89_800f64.powi(2) * 0.3f64.exp() };
        let pregnancies =
            Distribution::BetaBinomial { trials: 110.0, chance: 0.7, precision: 25.0 };
        let weights = vec![0.5, 0.3, 0.2];
        let ages = Distribution::DirichletMultinomial { total: 10.0, weights, precision: 150.0 };
        let pairs = [
            (rates.fecundity[3], 0.012021),
            (rates.fecundity[5], 0.237033),
            (rates.fecundity[7], 0.477761),
            (rates.young_natural, 1.332549),
            (rates.young_ice, 0.052460),
            (outcome.next[0], 0.173273),
            (outcome.next[1], 0.938258),
            (outcome.next[10], 0.948254),
            (outcome.next[30], 0.876453),
            ((-rates.natural[35] - hunt.older).exp(), 0.450879),
            (survey.log_density(&[746_500.0]), -12.544125),
            (pregnancies.log_density(&[80.0]), -3.331098),
            (ages.log_density(&[5.0, 3.0, 2.0]), -2.529379),
        ];
        for (ours, by_hand) in pairs {
            // They were worked to six decimals.
            assert!((ours - by_hand).abs() < 6e-7, "{ours}, not {by_hand}");
        }
    }

    #[test]
    #[ignore = "needs ../shared"]
    fn a_year_matches_values_worked_by_hand() {
        let path = "../../shared/field/harp-seal/initial_age_distribution.csv";
        let text = std::fs::read_to_string(path).unwrap();
        let share = |line: &str| line.split_once(',').unwrap().1.parse::<f64>().unwrap();
        let animals: Vec<_> = text.lines().skip(1).map(|line| 4e6 * share(line)).collect();
        let (biology, rates, hunt) = example();
        let pups = rates.pups(&animals, &biology);
        let outcome = rates.advance(&animals, pups, hunt);
        let ours = [pups, outcome.killed.young, outcome.killed.older, outcome.next.iter().sum()];
        assert_eq!(ours.map(f64::round), [551_047.0, 95_610.0, 192_584.0, 3_836_649.0]);
    }

    #[test]
    fn the_stable_shares_grow_without_changing() {
        let (biology, rates, _) = example();
        for (young, older) in [(0.0, 0.0), (0.4, 0.05), (6.0, 0.0), (0.0, 0.8)] {
            let (growth, shares) = rates.stable(Hunt { young, older }, &biology);
            let next =
                rates.advance(&shares, rates.pups(&shares, &biology), Hunt { young, older }).next;
            for (next, share) in next.iter().zip(&shares) {
                // Newton's steps have converged, so only rounding is left.
                assert!((next / share - growth).abs() < 1e-10, "{young}, {older}");
            }
        }
    }
}
