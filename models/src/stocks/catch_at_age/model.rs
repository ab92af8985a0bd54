//! The parts of the model, read and run together.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_messages::{Notes, Result, ensure, suggest};

use super::catches::{Catches, observe_predation};
use super::cohorts::{State, weighed};
use super::frame::{Frame, Known};
use super::grid::{Grid, Groups};
use super::mortality::{NaturalMortality, Step};
use super::parameters::{LOG_R, LOG_STATE, Parameters};
use super::reader::{Files, Reader};
use super::spec::Spec;
use super::surveys::Surveys;
use super::tags::Tags;
use crate::stocks::check_years;
use crate::{Context, Model, Real};

/// The model.
#[derive(Clone, Debug)]
pub struct CatchAtAge {
    pub(super) known: Known,
    pub(super) mortality: NaturalMortality,
    catches: Catches,
    pub(super) surveys: Surveys,
    pub(super) tags: Option<Tags>,
    start: BTreeMap<String, f64>,
    pub(super) fixed: BTreeMap<String, f64>,
}

/// Starting values may be given for all of these effects at once.
const STARTED_EFFECTS: [&str; 2] = [LOG_R, LOG_STATE];

impl CatchAtAge {
    /// Reads the tables that a description names, and checks both.
    pub fn read(spec: &Spec, files: &mut dyn Files, notes: &mut Notes) -> Result<Self> {
        let frame =
            Frame { years: spec.years[0]..=spec.years[1], ages: spec.ages[0]..=spec.ages[1] };
        check_years(&frame.years)?;
        let has_ages = (2..=60).contains(&frame.ages.len()) && spec.ages[1] < 1000;
        ensure!(has_ages && usize::from(spec.ages[0]) + 2 < frame.years.len(), cohorts_age_count)?;
        let plus_age = spec.plus_group.then_some(*frame.ages.end());
        let reader = &mut Reader { files, notes, years: frame.years.clone(), plus_age };
        let any_weight = f64::MIN_POSITIVE..=f64::MAX;
        let [weights, later_weights] =
            reader.grids(&spec.weights, "weight", frame.ages.clone(), any_weight.clone())?;
        let [maturity, _] =
            reader.grids(&spec.maturity, "maturity", frame.ages.clone(), 0.0..=1.0)?;
        let mature_weight =
            |year, age| frame.at(&weights, year, age) * frame.at(&maturity, year, age);
        let spawning_weights =
            frame.grid(|year, age| if age == 0 { 0.0 } else { mature_weight(year, age) });
        let any_mature = |year: &Vec<f64>| year.iter().any(|weight| *weight > 0.0);
        ensure!(spawning_weights.iter().all(any_mature), cohorts_none_mature)?;
        let catch_weights = match &spec.catch_weights {
            Some(file) => {
                reader.grids(file, "weight", frame.ages.clone(), any_weight).map(|[own, _]| own)?
            }
            None => frame.grid(|year, age| {
                (frame.at(&weights, year, age) * frame.at(&later_weights, year, age)).sqrt()
            }),
        };

        let starts = spec.fishing.groups.clone().unwrap_or_else(|| frame.ages.clone().collect());
        let fished = Groups::new("groups", &starts, frame.ages.clone())
            .map_err(|error| error.at("[fishing]"))?;
        let mean_from_age = spec.mean_from_age.unwrap_or(*fished.members().start());
        ensure!(fished.len() > 0 && frame.ages.contains(&mean_from_age), cohorts_none_fished)?;
        let catches = Catches::read(spec, &fished, reader)?;
        // The size of a stock that would give the early landings at a moderate rate of fishing.
        let alive =
            |age| if age < mean_from_age { 0.0 } else { (-0.6 * frame.index(age) as f64).exp() };
        let per_recruit = 0.15 * weighed(frame.ages.clone().map(alive), &catch_weights[0]);
        let first_landings = catches.landings.iter().min_by_key(|landings| landings.year);
        let log_size = first_landings.map_or(10.0, |first| (first.bounds[0] / per_recruit).ln());
        let mortality = NaturalMortality::read(spec, &frame, reader)?;
        let surveys = Surveys::read(spec, &frame, reader)?;
        let tags = |keys| Tags::read(keys, &frame, &fished, spec.plus_group, reader);
        let mut model = Self {
            mortality,
            surveys,
            tags: spec.tags.as_ref().map(tags).transpose().map_err(|error| error.at("[tags]"))?,
            start: spec.start.clone(),
            fixed: spec.fixed.clone(),
            catches,
            known: Known {
                frame,
                plus_group: spec.plus_group,
                mean_from_age,
                last_seen: spec.years[1],
                weights,
                later_weights,
                catch_weights,
                spawning_weights,
                log_size,
                fished,
            },
        };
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
        peeled
    }
}

impl Model for CatchAtAge {
    type State<R> = State<R>;

    fn run<R: Real>(&self, context: &mut Context<R>) -> State<R> {
        let known = &self.known;
        let frame = &known.frame;
        let parameters = &mut Parameters { context, start: &self.start, fixed: &self.fixed };
        let fishing = known.fishing(parameters);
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
        state
    }

    fn start(&self) -> BTreeMap<String, f64> {
        // Recruits that followed their own curve from a poor start could dwindle to nothing.
        let recruits = |year| (format!("{LOG_R}[{year}]"), self.known.log_size - 1.0);
        self.years().map(recruits).chain(self.start.clone()).collect()
    }
}
