//! Maximum sustainable yield, and projections of a constant catch.

use littoral_messages::Result;
use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::CatchAtAge;
use super::cohorts::{State, survivors, weighed};
use super::grid::Grid;
use crate::inference::random_stream;
use crate::stocks::hazards::Fate;
use crate::stocks::projection::share;
use crate::{LaplaceFit, Projection};

const DRAWS: usize = 1000;
/// No more than this is tried for the most heavily fished age.
const MOST_F: f64 = 5.0;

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

/// A stock's rates and weights by age, averaged over some years.
#[derive(Clone, Debug)]
struct Regime {
    state: State<f64>,
    selectivity: Vec<f64>,
    m: Vec<f64>,
    spawning_weights: Vec<f64>,
    catch_weights: Vec<f64>,
    plus_group: bool,
}

impl Regime {
    fn new(
        model: &CatchAtAge,
        state: State<f64>,
        columns: &std::ops::RangeInclusive<usize>,
    ) -> Self {
        let mean = |grid: &Grid<f64>| -> Vec<f64> {
            (0..grid[0].len())
                .map(|age| {
                    grid[columns.clone()].iter().map(|year| year[age]).sum::<f64>()
                        / columns.clone().count() as f64
                })
                .collect()
        };
        let f = mean(&state.f);
        let selectivity = f.iter().map(|own| own / f.iter().copied().fold(0.0, f64::max)).collect();
        Self {
            selectivity,
            m: mean(&state.m),
            spawning_weights: mean(&model.spawning_weights),
            catch_weights: mean(&model.catch_weights),
            plus_group: model.plus_group,
            state,
        }
    }

    fn z(&self, f: f64) -> Vec<f64> {
        self.m.iter().zip(&self.selectivity).map(|(m, selectivity)| m + f * selectivity).collect()
    }

    fn catch(&self, numbers: &[f64], f: f64) -> f64 {
        let caught = numbers
            .iter()
            .zip(self.z(f))
            .zip(&self.selectivity)
            .map(|((&n, z), selectivity)| Fate::of(n, z).years_at_risk * f * selectivity);
        weighed(caught, &self.catch_weights)
    }

    fn equilibrium(&self, f: f64) -> Msy {
        let z = self.z(f);
        let mut per_recruit: Vec<_> = z
            .iter()
            .scan(1.0, |alive: &mut f64, z| Some(std::mem::replace(alive, *alive * (-z).exp())))
            .collect();
        if self.plus_group {
            per_recruit[z.len() - 1] /= 1.0 - (-z[z.len() - 1]).exp();
        }
        let (spawners, curve) =
            (weighed(per_recruit.iter().copied(), &self.spawning_weights), self.state.recruitment);
        let ssb = ((curve.log_alpha.exp() * spawners - 1.0) / curve.log_beta.exp()).max(0.0);
        Msy { f, ssb, catch: self.catch(&per_recruit, f) * ssb / spawners }
    }

    fn msy(&self) -> Msy {
        // Each pass looks closer, around the best of the last.
        let (best, _) = (0..6).fold((Msy::default(), MOST_F), |(best, reach): (Msy, f64), _| {
            let tried = (-20..=20).map(|step| {
                self.equilibrium((best.f + reach * f64::from(step) / 20.0).clamp(0.0, MOST_F))
            });
            (
                tried.fold(best, |best, other| if other.catch > best.catch { other } else { best }),
                reach / 10.0,
            )
        });
        best
    }

    /// Spawning biomass in the last fitted year, and in each year after a catch. `shocks` is one longer.
    fn path(&self, catch: f64, lag: usize, shocks: &[f64]) -> Vec<f64> {
        let (state, last) = (&self.state, self.state.ssb.len() - 1);
        let (mut ssb, mut older) =
            (state.ssb.clone(), survivors(&state.log_n[last], &state.z[last], self.plus_group));
        for shock in shocks {
            let from_older =
                weighed(older.iter().map(|log| log.exp()), &self.spawning_weights[1..]);
            let recruits = state.recruitment.log_mean(if lag == 0 {
                from_older.max(f64::MIN_POSITIVE)
            } else {
                ssb[ssb.len() - lag]
            }) + state.recruitment.sd * shock;
            ssb.push(
                (from_older + recruits.exp() * self.spawning_weights[0]).max(f64::MIN_POSITIVE),
            );
            let log_n = [vec![recruits], older].concat();
            let numbers: Vec<_> = log_n.iter().map(|log| log.exp()).collect();
            let (f, _) = (0..24).fold((0.0, MOST_F), |(low, high), _| {
                let middle = (low + high) / 2.0;
                if self.catch(&numbers, middle) < catch { (middle, high) } else { (low, middle) }
            });
            older = survivors(&log_n, &self.z(f), self.plus_group);
        }
        ssb.split_off(last)
    }
}

/// A fitted stock, at its estimates and in draws from their normal approximation.
#[derive(Clone, Debug)]
pub struct Outlook {
    best: Regime,
    draws: Vec<Regime>,
    lag: usize,
    seed: u64,
}

impl CatchAtAge {
    /// Selectivity, natural mortality, weights and maturity are held at their means over `years`.
    pub fn outlook(&self, fit: &LaplaceFit, years: [i16; 2], seed: u64) -> Result<Outlook> {
        let years = self.frame.years_within(years)?;
        let columns = self.frame.column(*years.start())..=self.frame.column(*years.end());
        let draws = fit
            .states(self, DRAWS, seed)?
            .into_iter()
            .map(|state| Regime::new(self, state, &columns))
            .collect();
        Ok(Outlook {
            best: Regime::new(self, fit.state(self), &columns),
            draws,
            lag: usize::from(*self.frame.ages.start()),
            seed,
        })
    }
}

impl Outlook {
    /// At the estimates, and in each draw.
    pub fn msy(&self) -> (Msy, Vec<Msy>) {
        (self.best.msy(), self.draws.par_iter().map(Regime::msy).collect())
    }

    /// Spawning biomass, from the last fitted year until the start of the year after the last of
    /// `years` catches, and its chance of ending above each of `levels`. A catch that is not there
    /// to be taken is cut short.
    pub fn project(&self, catch: f64, years: u16, levels: &[f64]) -> (Projection, Vec<f64>) {
        let path = |(index, draw): (usize, &Regime)| {
            let mut random = random_stream(self.seed, "projection", index);
            draw.path(
                catch,
                self.lag,
                &(0..=years).map(|_| random.sample(StandardNormal)).collect::<Vec<_>>(),
            )
        };
        let paths: Vec<_> = self.draws.par_iter().enumerate().map(path).collect();
        (
            Projection::of(&paths),
            levels.iter().map(|level| share(&paths, |path| path.last() > Some(level))).collect(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::super::cohorts::Recruitment;
    use super::*;

    #[test]
    fn fishing_at_the_largest_yield_holds_the_stock_steady() {
        for plus_group in [false, true] {
            let recruitment = Recruitment { log_alpha: 0.5, log_beta: -8.0, sd: 0.0 };
            let state = State {
                recruitment,
                log_n: vec![vec![9.0; 4]],
                f: Vec::new(),
                m: Vec::new(),
                z: vec![vec![0.3; 4]],
                ssb: vec![3e4],
            };
            let regime = Regime {
                state,
                selectivity: vec![0.1, 0.6, 1.0, 1.0],
                m: vec![0.3; 4],
                spawning_weights: vec![0.0, 0.5, 2.0, 3.0],
                catch_weights: vec![0.4, 1.2, 2.4, 3.3],
                plus_group,
            };
            let msy = regime.msy();
            let settled = |catch: f64| regime.path(catch, 1, &[0.0; 3000]).pop().unwrap() / msy.ssb;
            let [under, over] = [0.9999, 1.005].map(|share| settled(share * msy.catch));
            assert!((1.0..1.05).contains(&under) && over < 0.5, "{under}, {over}");
        }
    }
}
