//! The parts of the model, read and run together.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use littoral_messages::{Notes, Result, ensure, error, suggest, warn};

use super::catch_numbers::CatchNumbers;
use super::catches::{Catches, observe_predation};
use super::cohorts::{State, weighed};
use super::fishing::Fishing;
use super::frame::{BeforeSpawning, Frame, Known};
use super::grid::{Grid, Groups};
use super::mortality::{NaturalMortality, Step};
use super::parameters::{LOG_F, LOG_R, LOG_STATE, Parameters};
use super::plus_group::PlusGroup;
use super::reader::{Files, Reader};
use super::schedules::Weights;
use super::spec::{FishingForm, RecruitmentForm, Spec};
use super::surveys::Surveys;
use super::tags::Tags;
use crate::stocks::check_years;
use crate::{Context, Model, Real};

/// The model.
#[derive(Clone, Debug)]
pub struct CatchAtAge {
    pub(super) known: Known,
    pub(super) mortality: NaturalMortality,
    pub(super) fishing: Fishing,
    pub(super) catches: Catches,
    pub(super) surveys: Surveys,
    pub(super) tags: Option<Tags>,
    start: BTreeMap<String, f64>,
    pub(super) fixed: BTreeMap<String, f64>,
    /// The paper's own form has none, and fails where a spread or correlation runs to its bound.
    pub(super) has_walls: bool,
}

/// Fixing any of these sets the size of the stock.
const SCALE_PARAMETERS: [&str; 5] = ["log_q", "log_n_first", "log_r", "log_mean_r", "log_beta"];

/// Surveys and age samples give only ratios, which fit a stock of any size.
fn check_scale(spec: &Spec, catches: &Catches) -> Result<()> {
    let is_fixed = |name: &String| SCALE_PARAMETERS.iter().any(|stem| name.starts_with(stem));
    let has_scale = !catches.years().is_empty()
        || spec.consumption.is_some()
        || spec.inshore.as_ref().is_some_and(|inshore| inshore.biomass.is_some())
        || spec.fixed.keys().any(is_fixed);
    ensure!(has_scale, cohorts_no_scale)
}

fn survival_groups(spec: &Spec, frame: &Frame) -> Result<Option<Groups>> {
    let keys = &spec.numbers;
    ensure!(keys.process_error || keys.sd_groups.is_none(), cohorts_no_process_error)?;
    let ages = frame.ages.start() + 1..=*frame.ages.end();
    keys.process_error
        .then(|| Groups::covering("sd_groups", keys.sd_groups.as_deref(), ages))
        .transpose()
}

/// Starting values may be given for all of these effects at once.
const STARTED_EFFECTS: [&str; 2] = [LOG_R, LOG_STATE];

impl CatchAtAge {
    /// Reads the tables that a description names, and checks both.
    pub fn read(spec: &Spec, files: &mut dyn Files, notes: &mut Notes) -> Result<Self> {
        let spec = &spec.with_tables()?;
        let frame =
            Frame { years: spec.years[0]..=spec.years[1], ages: spec.ages[0]..=spec.ages[1] };
        check_years(&frame.years)?;
        let has_ages = (2..=60).contains(&frame.ages.len()) && spec.ages[1] < 1000;
        ensure!(has_ages && usize::from(spec.ages[0]) + 2 < frame.years.len(), cohorts_age_count)?;
        let plus_age = spec.plus_group.then_some(*frame.ages.end());
        let plus_group = PlusGroup::default();
        let reader = &mut Reader {
            files,
            notes,
            years: frame.years.clone(),
            oldest_age: spec.ages[1],
            plus_age,
            plus_group,
        };
        let (catches, fishing) = Catches::read(spec, &frame, reader)?;
        let fished = &fishing.groups;
        let youngest = fishing.mean_ages.clone().unwrap_or_else(|| fished.members());
        let mean_from_age = spec.mean_from_age.unwrap_or(*youngest.start());
        ensure!(frame.ages.contains(&mean_from_age), cohorts_none_fished)?;
        let last_year = spec.years[1];
        let last_catch = catches.years().into_iter().max().unwrap_or(last_year);
        let weights = Weights::read(spec, &frame, last_catch, reader)?;
        let before_spawning = BeforeSpawning::read(spec, &frame, reader)?;
        let survival_groups =
            survival_groups(spec, &frame).map_err(|error| error.at("[numbers]"))?;
        let mortality = NaturalMortality::read(spec, &frame, reader)?;
        let surveys = Surveys::read(spec, &frame, reader)?;
        let tags = |keys| Tags::read(keys, &frame, fished, spec.plus_group, reader);
        let tags = spec.tags.as_ref().map(tags).transpose().map_err(|error| error.at("[tags]"))?;
        check_scale(spec, &catches)?;
        let fits_numbers = catches.numbers.is_some();
        if fits_numbers && surveys.is_empty() && tags.is_none() {
            warn!(reader.notes, cohorts_no_survey);
        }
        let has_walls = fits_numbers
            || survival_groups.is_some()
            || fishing.form != FishingForm::default()
            || spec.recruitment.form != RecruitmentForm::default()
            || mortality.given.is_some()
            || surveys.any_sampled();
        let known = Known {
            plus_group: spec.plus_group,
            mean_from_age,
            last_seen: last_year,
            years_without_catch: 0,
            log_size: catches.log_size(&frame, mean_from_age, &weights.catch),
            weights: weights.start,
            later_weights: weights.later,
            catch_weights: weights.catch,
            spawning_weights: weights.spawning,
            mature_weights: weights.mature,
            before_spawning,
            recruitment: spec.recruitment.form,
            survival_groups,
            frame,
        };
        let start = spec.start.clone();
        let fixed = spec.fixed.clone();
        let mut model =
            Self { known, mortality, fishing, catches, surveys, tags, start, fixed, has_walls };
        let names = model.check_names()?;
        for name in names.into_iter().filter(|name| name.contains('[')) {
            let start = name.split('[').next().and_then(|stem| spec.start.get(stem));
            model.start.extend(start.map(|value| (name, *value)));
        }
        Ok(model)
    }

    /// Refuses starting and fixed values for nothing, and gives the name of every unknown.
    fn check_names(&self) -> Result<Vec<String>> {
        let (unknowns, reported) = crate::inference::names_of(self);
        let all = || unknowns.iter().chain(&reported).map(String::as_str);
        let mut seen = BTreeSet::new();
        if let Some(name) = all().find(|name| !seen.insert(*name)).filter(|_| self.has_walls) {
            return Err(error!(cohorts_name_twice, name));
        }
        let plain = || all().filter(|name| !name.contains('['));
        for (section, values, also) in
            [("[start]", &self.start, &STARTED_EFFECTS[..]), ("[fixed]", &self.fixed, &[])]
        {
            for (name, value) in values {
                let is_known = plain().chain(also.iter().copied()).any(|known| known == name);
                ensure!(is_known && value.is_finite(), cohorts_no_parameter, name)
                    .map_err(|error| error.with_remedy(suggest(name, plain())).at(section))?;
            }
        }
        Ok(unknowns)
    }

    /// The model's years.
    pub fn years(&self) -> RangeInclusive<i16> {
        self.known.frame.years.clone()
    }

    /// The same model without the observations of its last years.
    pub fn peeled(&self, years: u8) -> Self {
        let mut peeled = self.clone();
        peeled.known.last_seen = self.years().end() - i16::from(years);
        let caught = self.catches.numbers.iter().flat_map(CatchNumbers::years);
        let last_catch = caught.chain(self.fishing.closed_years.iter().copied()).max();
        peeled.known.years_without_catch = last_catch.map_or(0, |year| self.years().end() - year);
        peeled
    }

    /// Whether an effect is part of a random walk, which would soon leave anything that was seen.
    pub(super) fn is_walk(&self, effect: &str) -> bool {
        match effect.split('[').next() {
            Some(LOG_STATE) => true,
            Some(LOG_R) => self.known.recruitment == RecruitmentForm::RandomWalk,
            Some(stem) => stem == LOG_F.name() && self.fishing.form != FishingForm::Autoregressive,
            None => false,
        }
    }
}

impl Model for CatchAtAge {
    type State<R> = State<R>;

    fn run<R: Real>(&self, context: &mut Context<R>) -> State<R> {
        let known = &self.known;
        let frame = &known.frame;
        let parameters = &mut Parameters {
            context,
            start: &self.start,
            fixed: &self.fixed,
            has_walls: self.has_walls,
        };
        let fishing = self.fishing.run(known, parameters);
        let state = known.cohorts(fishing, self.mortality.run(known, parameters), parameters);
        let natural = &state.natural;
        let yields = self.catches.observe(known, &state, parameters);
        if let Some(predation) = &self.mortality.predation {
            observe_predation(predation, known, &state, parameters);
        }
        self.surveys.observe(known, &state, parameters);
        self.tags.iter().for_each(|tags| tags.observe(known, &state, parameters));

        let mut report = |name: &str, value: &dyn Fn(usize) -> R| {
            for year in frame.years.clone() {
                context.report(format_args!("{name}[{year}]"), value(frame.column(year)));
            }
        };
        let mean =
            |rates: &Grid<R>, column: usize| known.mean_rate(&state.log_n[column], &rates[column]);
        report("ssb", &|column| state.ssb[column]);
        report("recruits", &|column| state.log_n[column][0].exp());
        report("catch", &|column| yields[column]);
        report("mean_f", &|column| mean(&state.f, column));
        report("mean_m", &|column| mean(&state.m, column));
        for (index, Step { cause, rates }) in natural.steps.iter().enumerate() {
            let earlier = natural.steps[..index].last();
            let before = |column| earlier.map_or(0.0.into(), |step| mean(&step.rates, column));
            report(&format!("m_{cause}"), &|column| mean(rates, column) - before(column));
        }
        if self.mortality.predation.is_some() {
            report("m_predation", &|column| mean(&natural.predation, column));
        }
        let f_bar: Option<Vec<_>> = state.f.iter().map(|f| self.fishing.f_bar(frame, f)).collect();
        if let Some(f_bar) = f_bar {
            report("f_bar", &|column| f_bar[column]);
            let numbers = |column: usize| state.log_n[column].iter().map(|log| log.exp());
            report("biomass", &|column| weighed(numbers(column), &known.weights[column]));
        }
        state
    }

    fn start(&self) -> BTreeMap<String, f64> {
        // Recruits that followed their own curve from a poor start could dwindle to nothing.
        let recruits = |year| (format!("{LOG_R}[{year}]"), self.known.log_size - 1.0);
        self.years().map(recruits).chain(self.start.clone()).collect()
    }
}
