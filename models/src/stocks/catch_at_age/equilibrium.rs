//! What a rate of fishing catches, and the rate that would catch most in the long run.

use super::cohorts::weighed;
use super::recruitment::Recruitment;
use crate::stocks::hazards::Fate;

/// No more than this is tried for the most heavily fished age.
pub(super) const MOST_F: f64 = 5.0;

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
    /// The spawning biomass that each fish alive on 1 January will give.
    pub fn spawning_per_fish(&self, f: f64) -> Vec<f64> {
        let of_age = |(age, weight): (usize, &f64)| {
            let fishing = f * self.selectivity[age] * self.fishing_before[age];
            weight * (-fishing - self.m[age] * self.natural_before[age]).exp()
        };
        self.spawning_weights.iter().enumerate().map(of_age).collect()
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
        let mut low = 0.0;
        let mut high = MOST_F;
        for _ in 0..30 {
            let middle = (low + high) / 2.0;
            if self.catch(numbers, middle) < catch { low = middle } else { high = middle }
        }
        (low, catch)
    }

    fn equilibrium(&self, f: f64, curve: &Recruitment<f64>) -> Msy {
        let z = self.z(f);
        let live = |alive: &mut f64, z: &f64| Some(std::mem::replace(alive, *alive * (-z).exp()));
        let mut per_recruit: Vec<_> = z.iter().scan(1.0, live).collect();
        if self.plus_group {
            per_recruit[z.len() - 1] /= 1.0 - (-z[z.len() - 1]).exp();
        }
        let spawners = weighed(per_recruit.iter().copied(), &self.spawning_per_fish(f));
        let ssb = curve.steady_ssb(spawners);
        Msy { f, ssb, catch: self.catch(&per_recruit, f) * ssb / spawners }
    }

    pub fn msy(&self, curve: &Recruitment<f64>) -> Msy {
        // Each pass looks closer, around the best of the last.
        let mut best = Msy::default();
        let mut reach = MOST_F;
        for _ in 0..6 {
            let centre = best.f;
            let rates = (-20..=20).map(|step| centre + reach * f64::from(step) / 20.0);
            let tried = rates.map(|f| self.equilibrium(f.clamp(0.0, MOST_F), curve));
            best =
                tried.fold(best, |best, other| if other.catch > best.catch { other } else { best });
            reach /= 10.0;
        }
        best
    }
}
