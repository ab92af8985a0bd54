//! What a rate of fishing catches, and the rate that would catch most in the long run.

use super::cohorts::weighed;
use super::recruitment::Recruitment;
use crate::stocks::hazards::Fate;

/// No more than this is tried for the most heavily fished age.
pub(super) const MOST_F: f64 = 5.0;
/// The rate that takes a catch is found as a whole number of these.
const F_STEP: f64 = MOST_F / (1 << 30) as f64;

/// The equilibrium with the largest yield. It is all zero for a stock that cannot replace itself.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Msy {
    /// The rate of fishing of the most heavily fished age.
    pub f: f64,
    /// Spawning biomass.
    pub ssb: f64,
    /// The yield.
    pub catch: f64,
}

/// Each age's rate of fishing, as a share of the heaviest.
pub(super) fn selectivity(log_f: &[f64]) -> Vec<f64> {
    let heaviest = log_f.iter().copied().fold(f64::MIN, f64::max);
    log_f.iter().map(|log| (log - heaviest).exp()).collect()
}

/// A stock's rates and weights by age.
#[derive(Clone, Debug)]
pub(super) struct Regime {
    pub selectivity: Vec<f64>,
    pub m: Vec<f64>,
    pub spawning_weights: Vec<f64>,
    pub catch_weights: Vec<f64>,
    pub plus_group: bool,
    /// The shares of each age's fishing and natural mortality that come before spawning.
    pub fishing_before: Vec<f64>,
    pub natural_before: Vec<f64>,
}

impl Regime {
    /// The spawning biomass that a fish alive on 1 January will give.
    fn spawning_at(&self, age: usize, f: f64) -> f64 {
        let fishing = f * self.selectivity[age] * self.fishing_before[age];
        self.spawning_weights[age] * (-fishing - self.m[age] * self.natural_before[age]).exp()
    }

    /// The same at every age.
    pub fn spawning_per_fish(&self, f: f64) -> Vec<f64> {
        (0..self.m.len()).map(|age| self.spawning_at(age, f)).collect()
    }

    pub fn z(&self, f: f64) -> Vec<f64> {
        self.m.iter().zip(&self.selectivity).map(|(m, selectivity)| m + f * selectivity).collect()
    }

    fn catch(&self, numbers: &[f64], f: f64) -> f64 {
        let ages = numbers.iter().zip(&self.m).zip(&self.selectivity);
        let caught =
            ages.map(|((&n, m), share)| Fate::of(n, m + f * share).years_at_risk * f * share);
        weighed(caught, &self.catch_weights)
    }

    /// The rate that takes a catch, and what it takes, which is less if the fish are not there.
    pub fn fish_for(&self, catch: f64, numbers: &[f64]) -> (f64, f64) {
        let most = self.catch(numbers, MOST_F);
        if most < catch {
            return (MOST_F, most);
        }
        if catch <= 0.0 {
            return (0.0, catch);
        }
        // Secant steps from below, where the catch is nearly straight in the rate. Should they be
        // slow, halving ends the search.
        let (mut low, mut high) = (0.0, MOST_F);
        let (mut last_f, mut last_taken) = (0.0, 0.0);
        let mut guess = MOST_F * catch / most / 4.0;
        let mut secants_left = 12;
        while high - low > F_STEP {
            let wanted =
                if secants_left > 0 && guess.is_finite() { guess } else { (low + high) / 2.0 };
            let f = ((wanted / F_STEP).floor() * F_STEP).clamp(low + F_STEP, high - F_STEP);
            let taken = self.catch(numbers, f);
            if taken < catch {
                low = f
            } else {
                high = f
            }
            guess = f + (catch - taken) * (f - last_f) / (taken - last_taken);
            (last_f, last_taken) = (f, taken);
            secants_left -= 1;
        }
        (low, catch)
    }

    fn equilibrium(&self, f: f64, curve: &Recruitment<f64>) -> Msy {
        // Of one recruit.
        let mut alive = 1.0;
        let mut spawners = 0.0;
        let mut caught = 0.0;
        for age in 0..self.m.len() {
            let z = self.m[age] + f * self.selectivity[age];
            let survival = (-z).exp();
            if self.plus_group && age + 1 == self.m.len() {
                alive /= 1.0 - survival;
            }
            let years_at_risk = (alive - alive * survival) / z;
            spawners += alive * self.spawning_at(age, f);
            caught += years_at_risk * f * self.selectivity[age] * self.catch_weights[age];
            alive *= survival;
        }
        let ssb = curve.steady_ssb(spawners);
        Msy { f, ssb, catch: caught * ssb / spawners }
    }

    pub fn msy(&self, curve: &Recruitment<f64>) -> Msy {
        /// The yield may have several peaks, but not so close that later passes would see two.
        const WHOLE_PASSES: usize = 2;
        // Each pass looks closer, on both sides of the best of the last.
        let mut best = Msy::default();
        let mut reach = MOST_F;
        for pass in 0..6 {
            let centre = best.f;
            for side in [-1, 1] {
                for step in 1..=20 {
                    let f = centre + reach * f64::from(side * step) / 20.0;
                    let other = self.equilibrium(f.clamp(0.0, MOST_F), curve);
                    if other.catch > best.catch {
                        best = other;
                    } else if pass >= WHOLE_PASSES || !(0.0..=MOST_F).contains(&f) {
                        break;
                    }
                }
            }
            reach /= 10.0;
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::super::spec::RecruitmentForm;
    use super::*;
    use crate::inference::random_stream;

    const AGES: usize = 6;

    fn regime(index: usize) -> Regime {
        let mut random = random_stream(1, "regime", index);
        let mut by_age =
            |most: f64| (0..AGES).map(|_| most * random.random::<f64>()).collect::<Vec<_>>();
        Regime {
            selectivity: selectivity(&by_age(6.0)),
            m: by_age(1.0),
            spawning_weights: by_age(3.0),
            catch_weights: by_age(3.0),
            plus_group: index.is_multiple_of(2),
            fishing_before: by_age(1.0),
            natural_before: by_age(1.0),
        }
    }

    #[test]
    fn the_rate_for_a_catch_is_the_one_that_halving_finds() {
        let numbers = [9e3, 2e3, 4e3, 70.0, 300.0, 1.0];
        for regime in (0..100).map(regime) {
            for share in [0.0, 1e-12, 0.01, 0.2, 0.6, 0.99, 1.0] {
                let catch = share * regime.catch(&numbers, MOST_F);
                let halved = (1..=30).fold(0.0, |low, halving| {
                    let middle = low + MOST_F / f64::from(1 << halving);
                    if regime.catch(&numbers, middle) < catch { middle } else { low }
                });
                assert_eq!(regime.fish_for(catch, &numbers), (halved, catch));
            }
        }
    }

    #[test]
    fn the_largest_yield_is_the_one_that_whole_passes_find() {
        let forms = [RecruitmentForm::BevertonHolt, RecruitmentForm::Ricker];
        for (index, form) in (0..300).zip(forms.into_iter().cycle().flat_map(|own| [own; 2])) {
            let regime = regime(index);
            let log_alpha = index as f64 / 50.0 - 2.0;
            let curve = Recruitment { form, log_alpha, log_beta: -8.0, sd: 0.0 };
            let searched = (0..6).fold(Msy::default(), |best, pass| {
                let step = MOST_F / 20.0 / 10f64.powi(pass);
                let rates = (-20..=20).map(|steps| best.f + step * f64::from(steps));
                let tried = rates.map(|f| regime.equilibrium(f.clamp(0.0, MOST_F), &curve));
                tried.fold(best, |best, other| if other.catch > best.catch { other } else { best })
            });
            // Only the rounding of the steps.
            assert!((regime.msy(&curve).f - searched.f).abs() < 1e-12, "{index}");
        }
    }
}
