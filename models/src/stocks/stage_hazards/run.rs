//! Runs of the stock through the years ahead, each with its own draw and its own random years.

use std::ops::Range;

use littoral_messages::Result;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::inputs::Inputs;
use super::model::State;
use super::outlook::{Outlook, mean_covariates};
use super::process::{AgeEffect, Effects, Process};
use super::scenarios::{PastYear, Plan, YearEffects};
use crate::inference::{Lanewise, Mask, random_stream};
use crate::stocks::batches::{each_series, in_batches};

/// A draw's first animals, and their recent growth.
struct Start {
    animals: Vec<f64>,
    growth: f64,
}

/// What one run meets in one year.
struct Year<'a> {
    covariates: &'a [f64],
    effects: Effects<f64>,
}

/// How one run ended.
pub(super) struct Ending {
    pub draw: usize,
    pub animals: f64,
    pub quasi_extinct: bool,
    pub catch_taken: bool,
}

impl<R: Lanewise> Process<R> {
    /// Some draws, each in a lane.
    pub fn gather(draws: &[&Process<f64>]) -> Self {
        let of = |value: &dyn Fn(&Process<f64>) -> f64| R::gather(draws, |own| value(own));
        let of_class = |class: usize| AgeEffect {
            baseline_log_hazard: of(&|own| own.by_class[class].baseline_log_hazard),
            crowding_weight: of(&|own| own.by_class[class].crowding_weight),
            old_age_weight: of(&|own| own.by_class[class].old_age_weight),
        };
        Self {
            by_class: (0..draws[0].by_class.len()).map(of_class).collect(),
            male_ratio: of(&|own| own.male_ratio),
            log_dystocia: of(&|own| own.log_dystocia),
            phi: of(&|own| own.phi),
            theta: of(&|own| own.theta),
            alpha: of(&|own| own.alpha),
            eta: of(&|own| own.eta),
            rho: of(&|own| own.rho),
            betas: R::gather_list(draws, |own| &own.betas),
        }
    }
}

impl Outlook<'_> {
    /// Each run's path and ending. A path has the last fitted year's abundance, and then that at the
    /// census after each year's deaths.
    pub(super) fn runs<R: Lanewise>(
        &self,
        plan: &Plan,
        year_effects: YearEffects,
    ) -> Result<(Vec<Vec<f64>>, Vec<Ending>)> {
        let starts =
            self.states.par_iter().map(|state| self.start(state)).collect::<Result<Vec<_>>>()?;
        let batch = |runs| self.batch::<R>(plan, year_effects, &starts, runs);
        Ok(in_batches::<R, _>(self.simulation.runs, &batch).into_iter().unzip())
    }

    fn start(&self, state: &State<f64>) -> Result<Start> {
        let biology = &self.model.inputs.biology;
        let State { process, totals, last, .. } = state;
        let Some(animals) = self.simulation.start else {
            let growth = totals[totals.len() - 1] / totals[totals.len() - 2];
            return Ok(Start { animals: last.clone(), growth });
        };
        let on = process.pressures(biology, animals, 1.0, mean_covariates(&self.like));
        let stable = process.rates(biology, on).checked_stable()?;
        let animals = stable.shares.into_iter().map(|share| share * animals).collect();
        Ok(Start { animals, growth: 1.0 })
    }

    fn draw_year(
        &self,
        year_effects: YearEffects,
        draw: usize,
        random: &mut ChaCha8Rng,
    ) -> Year<'_> {
        let State { effects: past_effects, sds, .. } = &self.states[draw];
        let any_year =
            |random: &mut ChaCha8Rng| &self.like[random.random_range(0..self.like.len())];
        let PastYear { index, covariates } = any_year(random);
        let mut effect = |of: fn(Effects<f64>) -> f64| match year_effects {
            YearEffects::Resample => of(past_effects[*index]),
            YearEffects::ResampleApart => of(past_effects[any_year(random).index]),
            YearEffects::Normal => of(*sds) * random.sample::<f64, _>(StandardNormal),
            YearEffects::None => 0.0,
        };
        let effects = Effects {
            young: effect(|all| all.young),
            baseline: effect(|all| all.baseline),
            dystocia: effect(|all| all.dystocia),
        };
        Year { covariates, effects }
    }

    /// Some of the runs, each in a lane.
    fn batch<R: Lanewise>(
        &self,
        plan: &Plan,
        year_effects: YearEffects,
        starts: &[Start],
        runs: Range<usize>,
    ) -> Vec<(Vec<f64>, Ending)> {
        let Inputs { biology, options, .. } = &self.model.inputs;
        let draw_of = |run: usize| run * self.states.len() / self.simulation.runs;
        let draws: Vec<_> = runs.clone().map(draw_of).collect();
        let mut randoms: Vec<_> =
            runs.map(|run| random_stream(self.seed, "projection", run)).collect();
        let processes: Vec<_> = draws.iter().map(|&draw| &self.states[draw].process).collect();
        let process = Process::<R>::gather(&processes);
        let starts: Vec<_> = draws.iter().map(|&draw| &starts[draw]).collect();
        let shift = Effects {
            young: plan.shift.young.into(),
            baseline: plan.shift.baseline.into(),
            dystocia: plan.shift.dystocia.into(),
        };
        let mut animals = R::gather_list(&starts, |start| &start.animals);
        let mut growth = R::gather(&starts, |start| start.growth);
        let mut total = R::sum(animals.iter().copied());
        let mut path = vec![total];
        let mut catch_taken = Mask::ALL;
        for year in 1..=self.simulation.years {
            let each = draws.iter().zip(&mut randoms);
            let met: Vec<_> =
                each.map(|(&draw, random)| self.draw_year(year_effects, draw, random)).collect();
            let effects = Effects {
                young: R::gather(&met, |own| own.effects.young),
                baseline: R::gather(&met, |own| own.effects.baseline),
                dystocia: R::gather(&met, |own| own.effects.dystocia),
            };
            let drawn = R::gather_list(&met, |own| own.covariates);
            let on = process.pressures(biology, total, 1.0, []);
            let mut on = on.with_effects(effects).with_effects(shift);
            on.environment = process.environment(self.covariates_in(year, &drawn, &plan.rises));
            on.conception = plan.conception;
            let (harvest, taken) = process.harvest_for(biology, on, &animals, plan.catch);
            on.harvest = harvest;
            catch_taken = catch_taken & taken;
            let recent_growth = if options.realised_growth { growth } else { 1.0.into() };
            animals = process.rates(biology, on).advance(&animals, recent_growth);
            let next = R::sum(animals.iter().copied());
            growth = R::select(next.above(0.0.into()), next / total, 1.0.into());
            total = next;
            path.push(total);
        }
        let females = biology.adult_females(&animals);
        let ending = |(lane, &draw): (usize, &usize)| Ending {
            draw,
            animals: total.lane(lane),
            quasi_extinct: females.lane(lane) <= self.simulation.quasi_extinction,
            catch_taken: catch_taken.has(lane),
        };
        let endings = draws.iter().enumerate().map(ending);
        each_series(&path, draws.len()).into_iter().zip(endings).collect()
    }

    /// The covariates of a future year. With a lag, the first follow years that have been seen.
    fn covariates_in<R: Lanewise>(
        &self,
        year: u16,
        drawn: &[R],
        rises: &[f64],
    ) -> impl Iterator<Item = R> {
        let inputs = &self.model.inputs;
        let elapsed = year.saturating_sub(inputs.options.covariate_lag.into());
        let progress = f64::from(elapsed) / f64::from(self.simulation.years);
        inputs.covariates.iter().zip(drawn).zip(rises).map(move |((covariate, &drawn), rise)| {
            let seen = covariate.ahead.get(usize::from(year) - 1).copied().flatten();
            let seen = seen.filter(|_| !self.simulation.covariates.contains_key(&covariate.name));
            seen.map_or(drawn + rise * progress, R::from)
        })
    }
}

#[cfg(test)]
mod tests {
    use littoral_messages::Notes;

    use super::super::{Scenario, Simulation, StageHazards};
    use super::*;
    use crate::inference::Wide;
    use crate::stocks::batches::assert_alike;

    const BIOLOGY: &str = "female_share = 0.5\nnewborn_years = 0.25\nlog_hazard_offset = 0
        abundance_unit = 1000\nclasses = [{ from = 0, to = 0, middle = 0.5, harvest = 0.5 },
        { from = 1, to = 3, middle = 2 }, { from = 4, to = 9, middle = 6, fertility = 1 },
        { from = 10, middle = 15, fertility = 0.8 }]";
    const PRIORS: &str = "n_initial=2000 n_start=1000 gamma_0=-3.2 gamma_1=1.5 gamma_2=0.2 \
        gamma_3=0.1 gamma_z=-4.5 delta=1 omega=0 phi=0.6 theta=0.1 alpha=0.1 eta=-1 rho=0.5 \
        sigma_d=0 sigma_a=0 sigma_z=0";

    fn keys<T: serde::de::DeserializeOwned>(text: &str) -> T {
        toml::from_str(text).unwrap()
    }

    fn model() -> StageHazards {
        let history = keys("modern_from = 2000\nxi = 0.5\nonset = 6");
        let inputs = Inputs::new(2000..=2010, keys(BIOLOGY), history, keys(""), keys("")).unwrap();
        let pairs = PRIORS.split(' ').filter_map(|pair| pair.split_once('='));
        let priors = pairs.map(|(name, value)| (name.to_owned(), value.parse().unwrap())).collect();
        StageHazards::new(inputs, &priors, &mut Notes::default()).unwrap()
    }

    fn scattered(state: &State<f64>, random: &mut ChaCha8Rng) -> State<f64> {
        let mut state = state.clone();
        let mut any = || random.random_range(0.0..1.0);
        let mut effects = || Effects { young: any(), baseline: any(), dystocia: any() };
        state.sds = effects();
        state.effects = (0..=10).map(|_| effects()).collect();
        let Process { by_class, male_ratio, log_dystocia, phi, theta, alpha, eta, rho, .. } =
            &mut state.process;
        let hazards = by_class.iter_mut().map(|age| &mut age.baseline_log_hazard);
        let values = hazards.chain([male_ratio, log_dystocia, phi, theta, alpha, eta, rho]);
        values.for_each(|value| *value *= 0.7 + 0.6 * any());
        state
    }

    #[test]
    fn lanes_project_as_plain_numbers_do() {
        let random = &mut random_stream(1, "test", 0);
        let model = model();
        let simulation = Simulation { years: 20, runs: 37, ..Simulation::default() };
        let mut outlook = model.outlook(None, &simulation, 1).unwrap();
        outlook.states = (0..19).map(|_| scattered(&outlook.states[0], random)).collect();
        // This draw hardly ever conceives, and so has no capacity.
        outlook.states[3].process.eta = 3.0;
        let plain = outlook.capacity::<f64>(1.0, &[]).draws;
        assert!(plain.contains(&0.0) && plain.iter().any(|capacity| *capacity > 0.0));
        assert_alike(&outlook.capacity::<Wide>(1.0, &[]).draws, &plain);
        for (catch, year_effects, runs_taken) in [
            (0.0, YearEffects::Resample, 37..=37),
            (40.0, YearEffects::Normal, 1..=36),
            (1e5, YearEffects::ResampleApart, 0..=0),
        ] {
            let plan = model.plan(&Scenario { catch, ..Scenario::default() }).unwrap();
            let (wide, wide_endings) = outlook.runs::<Wide>(&plan, year_effects).unwrap();
            let (plain, endings) = outlook.runs::<f64>(&plan, year_effects).unwrap();
            assert_alike(&wide.concat(), &plain.concat());
            let how = |end: &Ending| (end.draw, end.quasi_extinct, end.catch_taken);
            assert!(wide_endings.iter().map(how).eq(endings.iter().map(how)));
            assert!(runs_taken.contains(&endings.iter().filter(|end| end.catch_taken).count()));
        }
    }
}
