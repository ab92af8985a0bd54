//! Births, deaths and growing up: the equations of one year, numbered as in Tinker et al.

use std::ops::Mul;

use super::stages::{Biology, Blocks};
use crate::Real;

/// Natural mortality in one age class (eq. 11).
#[derive(Clone, Copy, Debug)]
pub(super) struct AgeEffect<R> {
    /// At no density.
    pub baseline_log_hazard: R,
    /// The share of crowding that it feels: all of it for calves, and less with age.
    pub crowding_weight: R,
    /// Its share of the hazard of old age, which is in the baseline already.
    pub old_age_weight: R,
}

/// The parameters of births and deaths. What varies only with age is worked out once.
#[derive(Clone, Debug)]
pub(super) struct Process<R> {
    pub by_class: Vec<AgeEffect<R>>,
    pub male_ratio: R,
    pub log_dystocia: R,
    pub phi: R,
    pub theta: R,
    pub alpha: R,
    pub eta: R,
    pub rho: R,
    /// For each covariate.
    pub betas: Vec<R>,
}

/// One year's effects on log hazards, or their standard deviations.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Effects<R> {
    /// Epsilon D, which acts like density on the young and on conception.
    pub young: R,
    /// Epsilon A.
    pub baseline: R,
    /// Epsilon Z.
    pub dystocia: R,
}

/// What presses on a stock in one year, on the scale of log hazards.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pressures<R> {
    pub density: R,
    /// The covariates' effect on the young.
    pub environment: R,
    pub young: R,
    pub baseline: R,
    pub dystocia: R,
    /// Not on the log scale.
    pub harvest: R,
    /// Multiplies the chance of conceiving.
    pub conception: f64,
}

impl<R: Real> Pressures<R> {
    pub fn of_density(density: R) -> Self {
        let zero = R::from(0.0);
        Self {
            density,
            environment: zero,
            young: zero,
            baseline: zero,
            dystocia: zero,
            harvest: zero,
            conception: 1.0,
        }
    }

    pub fn with_effects(self, Effects { young, baseline, dystocia }: Effects<R>) -> Self {
        Self {
            young: self.young + young,
            baseline: self.baseline + baseline,
            dystocia: self.dystocia + dystocia,
            ..self
        }
    }
}

/// One year's rates.
pub(super) struct Rates<'a, R> {
    pub biology: &'a Biology,
    /// By stage, from all causes.
    pub hazards: Vec<R>,
    pub survival: Vec<R>,
    pub dystocia: R,
    /// Before each class's fertility.
    pub conception: R,
    pub newborn_survival: R,
}

pub(super) struct AgeWeights<R> {
    /// From 1 for calves down to 0 (eq. 2).
    pub early_life: R,
    /// From near 0 up to 1 (eq. 3).
    pub old_age: R,
}

pub(super) fn age_weights<R: Real>(
    biology: &Biology,
    delta: Option<R>,
    omega: R,
) -> Vec<AgeWeights<R>> {
    let youngest = biology.classes[0].middle;
    let oldest = biology.classes[biology.classes.len() - 1].middle;
    // With no `delta`, the limit as it goes to zero. Each power is over the youngest's, since a
    // heavy-tailed `delta` can be large enough for them to overflow.
    let early = |age: f64| {
        let falling = |delta: R, ratio: f64| (delta * -ratio.ln()).exp();
        delta.map_or((oldest / age).ln().into(), |delta| {
            falling(delta, age / youngest) - falling(delta, oldest / youngest)
        })
    };
    let weights = |age: f64| AgeWeights {
        early_life: early(age) / early(youngest),
        old_age: ((omega + 1.0) * (age / oldest).ln()).exp(),
    };
    biology.classes.iter().map(|class| weights(class.middle)).collect()
}

impl<R: Real> Process<R> {
    /// `modern` goes from 0 to 1 as the lasting rise in mortality comes in.
    pub fn pressures(
        &self,
        biology: &Biology,
        animals: R,
        modern: f64,
        covariates: impl IntoIterator<Item = f64>,
    ) -> Pressures<R> {
        let density = animals * ((self.theta * modern).exp() * self.phi / biology.abundance_unit);
        Pressures {
            environment: self.environment(covariates),
            baseline: self.alpha * modern,
            dystocia: self.alpha * modern,
            ..Pressures::of_density(density)
        }
    }

    /// The covariates' effect on the young. They are plain data, unless each lane has its own.
    pub fn environment<X>(&self, covariates: impl IntoIterator<Item = X>) -> R
    where
        R: Mul<X, Output = R>,
    {
        R::sum(self.betas.iter().zip(covariates).map(|(&beta, x)| beta * x))
    }

    pub fn rates<'a>(&self, biology: &'a Biology, on: Pressures<R>) -> Rates<'a, R> {
        let (juveniles, adults) = biology.split();
        let on_young = on.density + on.environment + on.young;
        let stages = juveniles.len() + 4 * adults.len();
        // Eq. 12.
        let dystocia = (self.log_dystocia + self.rho * on.density + on.dystocia).exp();
        let mut hazards = Vec::with_capacity(stages);
        let mut survival = Vec::with_capacity(stages);
        // Eq. 11.
        hazards.extend(self.by_class.iter().map(|age| {
            (age.baseline_log_hazard + on.baseline + age.crowding_weight * on_young).exp()
        }));
        hazards.resize(stages, 0.0.into());
        for (index, class) in biology.classes.iter().enumerate() {
            let baseline = hazards[index];
            // Eq. 4 and 6.
            let hunted = on.harvest * class.harvest.unwrap_or(1.0);
            hazards[index] = baseline + hunted;
            if index >= juveniles.len() {
                let [pregnant, nursing, male] = [1, 2, 3].map(|block| index + block * adults.len());
                hazards[pregnant] = hazards[index] + dystocia;
                hazards[nursing] = hazards[index];
                hazards[male] = baseline * self.male_ratio + hunted;
            }
        }
        survival.extend(hazards[..biology.classes.len()].iter().map(|&hazard| (-hazard).exp()));
        let females = juveniles.len()..biology.classes.len();
        let safe_birth = (-dystocia).exp();
        females.clone().for_each(|index| survival.push(survival[index] * safe_birth));
        survival.extend_from_within(females);
        survival.extend(hazards[stages - adults.len()..].iter().map(|&hazard| (-hazard).exp()));
        Rates {
            // Eq. 13.
            conception: (-(self.eta + self.rho * (on.density + on.young)).exp()).exp()
                * on.conception,
            newborn_survival: (hazards[0] * -biology.newborn_years).exp(),
            biology,
            hazards,
            survival,
            dystocia,
        }
    }
}

/// `1 + x + … + x^(terms - 1)`, by doubling.
fn geometric<R: Real>(x: R, terms: u16) -> R {
    let mut sum = R::from(1.0);
    let mut power = x;
    for bit in (0..terms.ilog2()).rev() {
        sum = sum * (power + 1.0);
        power = power * power;
        if terms >> bit & 1 == 1 {
            sum = sum + power;
            power = power * x;
        }
    }
    sum
}

/// One stage's survivors.
#[derive(Clone, Copy)]
struct Survivors<R> {
    staying: R,
    leaving: R,
}

impl<R: Real> Rates<'_, R> {
    /// Of each stage's animals, the share that survive and move up a class, in a stock that grows at
    /// this rate (eq. 8).
    pub fn moving_up(&self, growth: R) -> Vec<R> {
        let mut moving = Vec::with_capacity(self.survival.len());
        let (juveniles, adults) = self.biology.split();
        for (block, classes) in [juveniles, adults, adults, adults, adults].into_iter().enumerate()
        {
            if block == 3 {
                // Females with a calf have the survival of available ones.
                moving.extend_from_within(juveniles.len()..juveniles.len() + adults.len());
                continue;
            }
            for class in classes {
                let survival = self.survival[moving.len()];
                let leaving = |years| survival / geometric(growth / survival, years);
                moving.push(class.years().map_or(0.0.into(), leaving));
            }
        }
        moving
    }

    /// Next year's available, pregnant and nursing females, from this year's survivors of one adult class.
    #[inline]
    pub fn breed(&self, fertility: Option<f64>, [available, pregnant, nursing]: [R; 3]) -> [R; 3] {
        let conceived = available * (self.conception * fertility.unwrap_or(0.0));
        let calved = pregnant * self.newborn_survival;
        [available - conceived + (pregnant - calved) + nursing, conceived, calved]
    }

    pub fn recruits(&self, matured: R) -> [R; 4] {
        let females = self.biology.female_share;
        [matured * females, 0.0.into(), 0.0.into(), matured * (1.0 - females)]
    }

    /// The stock a year later (eq. 9). `growth` is its recent rate, which sets the ages within each
    /// class.
    pub fn advance(&self, animals: &[R], growth: R) -> Vec<R> {
        let (juveniles, adults) = self.biology.split();
        let moving = self.moving_up(growth);
        let mut next = vec![R::from(0.0); animals.len()];
        let mut arriving = R::from(0.0);
        let split = |stage: usize| Survivors {
            staying: animals[stage] * (self.survival[stage] - moving[stage]),
            leaving: animals[stage] * moving[stage],
        };
        for (stage, next) in next.iter_mut().enumerate().take(juveniles.len()) {
            let Survivors { staying, leaving } = split(stage);
            *next = staying + arriving;
            arriving = leaving;
        }
        let mut arriving = self.recruits(arriving);
        for (index, class) in adults.iter().enumerate() {
            let stage = |block: usize| juveniles.len() + block * adults.len() + index;
            let available = split(stage(0));
            let pregnant = split(stage(1));
            let nursing = split(stage(2));
            let males = split(stage(3));
            let stay =
                self.breed(class.fertility, [available.staying, pregnant.staying, nursing.staying]);
            let leave =
                self.breed(class.fertility, [available.leaving, pregnant.leaving, nursing.leaving]);
            for (block, &own) in stay.iter().enumerate() {
                next[stage(block)] = own + arriving[block];
            }
            next[stage(3)] = males.staying + arriving[3];
            arriving = [leave[0], leave[1], leave[2], males.leaving];
        }
        next[0] = self.births(animals) * self.newborn_survival;
        next
    }

    /// Calf survival, that of the youngest adult females, and the chance of conceiving.
    pub fn vital(&self) -> [R; 3] {
        [self.survival[0], self.biology.blocks(&self.survival).available[0], self.conception]
    }

    /// Calves born to mothers that survive.
    pub fn births(&self, animals: &[R]) -> R {
        let [pregnant, survival] =
            [animals, &self.survival].map(|stages| self.biology.blocks(stages).pregnant);
        R::sum(pregnant.iter().zip(survival).map(|(&n, &survival)| n * survival))
    }
}

/// A year's deaths, as the data see them.
pub(super) struct Deaths<R> {
    pub by_stage: Vec<R>,
    pub newborns: R,
    pub dystocia: R,
    pub adult_females: R,
    /// Multiplied by the harvest hazard, it gives the catch.
    pub exposure_to_hunt: R,
}

impl<R: Real> Rates<'_, R> {
    pub fn deaths(&self, animals: &[R]) -> Deaths<R> {
        let by_stage: Vec<_> =
            animals.iter().zip(&self.survival).map(|(&n, &survival)| n - n * survival).collect();
        let at_risk: Vec<_> =
            by_stage.iter().zip(&self.hazards).map(|(&deaths, &hazard)| deaths / hazard).collect();
        let exposed = at_risk.iter().zip(self.biology.stages());
        let exposed = exposed.map(|(&years, class)| years * class.harvest.unwrap_or(1.0));
        let pregnant = self.biology.blocks(&at_risk).pregnant;
        Deaths {
            newborns: self.births(animals) * self.newborn_survival.complement(),
            dystocia: R::sum(pregnant.iter().copied()) * self.dystocia,
            adult_females: self.biology.adult_females(&by_stage),
            exposure_to_hunt: R::sum(exposed),
            by_stage,
        }
    }
}

impl<R: Real> Deaths<R> {
    /// Carcasses by class, of females and then of males. `found` is a calf's relative chance of
    /// being found, and `released` the share of dystocia deaths whose calf can be.
    pub fn carcasses(&self, biology: &Biology, found: R, released: f64) -> Vec<R> {
        let Blocks { juveniles, available, pregnant, nursing, males } =
            biology.blocks(&self.by_stage);
        let calves = (juveniles[0] + self.newborns + self.dystocia * released) * found;
        let young = [calves].into_iter().chain(juveniles[1..].iter().copied());
        let young = |share: f64| young.clone().map(move |deaths| deaths * share);
        let females = available.iter().zip(pregnant).zip(nursing).map(|((&a, &p), &c)| a + p + c);
        let males = young(1.0 - biology.female_share).chain(males.iter().copied());
        young(biology.female_share).chain(females).chain(males).collect()
    }
}
