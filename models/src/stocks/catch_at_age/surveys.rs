//! What is seen of the living: indices by age, totals, and the share that is inshore.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use littoral_messages::{Result, ensure, error};

use super::cohorts::State;
use super::frame::{Frame, Known, check_time};
use super::grid::{Cell, Grid, Groups};
use super::indices::Index;
use super::inshore::Inshore;
use super::parameters::{LOG_AVAIL, LOG_Q, LOG_SD, Parameters, SHARED_ERROR};
use super::reader::{HasPlus, Reader, Sampled, Scope, sections};
use super::spec::{self, Spec};
use crate::stocks::priors::Parameter;

use crate::{Datum, Distribution, Prior, Real};

#[derive(Clone, Debug)]
struct Survey {
    name: String,
    keys: spec::Survey,
    cells: Vec<Cell>,
    /// The age that is set against all older fish too.
    plus_age: Option<u16>,
    q_groups: Groups,
    sd_groups: Groups,
    availability: Option<(RangeInclusive<i16>, Groups)>,
}

#[derive(Clone, Debug)]
pub(super) struct Surveys {
    by_age: Vec<Survey>,
    totals: Vec<Index>,
    inshore: Option<Inshore>,
    /// That of an error which totals share.
    standard_normal: Prior,
}

impl Survey {
    fn read(name: &str, keys: &spec::Survey, frame: &Frame, reader: &mut Reader) -> Result<Self> {
        check_time(keys.time)?;
        let ages = frame.ages_within(keys.ages, "ages")?;
        let scope = Scope { years: frame.years.clone(), ages: ages.clone(), repeats: keys.repeats };
        let has_plus = match (keys.plus_group, keys.ages) {
            (false, _) => HasPlus::AsWritten,
            (true, Some(_)) => HasPlus::LastAge,
            (true, None) => HasPlus::OldestRow,
        };
        let Sampled { cells, plus_age } = reader.indices(&keys.table, scope, has_plus)?;
        // Groups need not start before the table does.
        let youngest = cells.iter().map(|cell| cell.age).min().unwrap_or(*ages.start());
        let groups = |key, starts: Option<&[u16]>| {
            let first = starts
                .and_then(<[u16]>::first)
                .filter(|first| (*ages.start()..=youngest).contains(first));
            Groups::covering(key, starts, *first.unwrap_or(ages.start())..=*ages.end())
        };
        let has_limit = keys.detection_limit.is_some_and(|limit| limit > 0.0 && limit.is_finite());
        if let Some(zero) = cells.iter().find(|cell| cell.value == 0.0 && !has_limit) {
            return Err(error!(cohorts_index_zero, age = zero.age, year = zero.year));
        }
        let availability = keys.availability.as_ref().map(|own| {
            let years = frame.years_within(own.years)?;
            Groups::new("groups", &own.groups, ages.clone()).map(|groups| (years, groups))
        });
        let q_starts = keys.q_groups.clone().unwrap_or_else(|| ages.clone().collect());
        Ok(Self {
            q_groups: groups("q_groups", Some(&q_starts))?,
            sd_groups: groups("sd_groups", keys.sd_groups.as_deref())?,
            availability: availability.transpose()?,
            name: name.to_owned(),
            keys: keys.clone(),
            cells,
            plus_age,
        })
    }

    /// A group with no rows has nothing to estimate. It keeps its name only if that is fixed.
    fn needs<R>(
        &self,
        groups: &Groups,
        group: usize,
        name: &Parameter,
        parameters: &Parameters<R>,
    ) -> bool {
        self.cells.iter().any(|cell| groups.of(cell.age) == Some(group))
            || parameters.fixed.contains_key(name.name())
    }

    /// The log of the fish that a row counts.
    fn log_alive<R: Real>(&self, frame: &Frame, state: &State<R>, year: i16, age: u16) -> R {
        let alive = |age| state.log_alive(frame.column(year), frame.index(age), self.keys.time);
        match self.plus_age == Some(age) && age < *frame.ages.end() {
            true => R::sum((age..=*frame.ages.end()).map(|age| alive(age).exp())).ln(),
            false => alive(age),
        }
    }

    fn observe<R: Real>(
        &self,
        known: &Known,
        state: &State<R>,
        offshore: &dyn Fn(i16, u16) -> R,
        parameters: &mut Parameters<R>,
    ) {
        let frame = &known.frame;
        let keys = &self.keys;
        let name = &self.name;
        let zero = R::from(0.0);
        // One that is called just `survey` is left out of most names.
        let own = |stem: &Parameter| if name == "survey" { stem.clone() } else { stem.of(name) };
        let infix = if name == "survey" { String::new() } else { format!("_{name}") };
        let log_ratio = |cell: &Cell| {
            cell.value.ln() - known.log_size + 0.6 * frame.index(cell.age) as f64 + 1.0
        };
        let mut log_q = Vec::new();
        for (group, parameter) in self.q_groups.names(&own(LOG_Q)).iter().enumerate() {
            let is_seen =
                |cell: &&Cell| cell.value > 0.0 && self.q_groups.of(cell.age) == Some(group);
            let ratios: Vec<_> = self.cells.iter().filter(is_seen).map(log_ratio).collect();
            let start = ratios.iter().sum::<f64>() / ratios.len().max(1) as f64;
            let is_needed = self.needs(&self.q_groups, group, parameter, parameters);
            log_q.push(if is_needed { parameters.get(parameter, start) } else { zero });
        }
        let names = self.availability.as_ref().map(|(_, groups)| groups.names(&own(LOG_AVAIL)));
        let available = parameters.each(names.unwrap_or_default(), -1.0);
        let mut sds = Vec::new();
        for (group, parameter) in self.sd_groups.names(&LOG_SD.of(name)).into_iter().enumerate() {
            let is_needed = self.needs(&self.sd_groups, group, &parameter, parameters);
            sds.extend(if is_needed { parameters.sds(vec![parameter], 0.4) } else { vec![zero] });
        }
        let first = self.cells.iter().map(|cell| cell.year).fold(i16::MAX, i16::min);
        let last = self.cells.iter().map(|cell| cell.year).fold(i16::MIN, i16::max);
        let year_effects: Option<Vec<_>> = keys.year_effects.then(|| {
            let sd = parameters.sd(&format!("{name}_year"), 0.3);
            let effect =
                |year| parameters.context.effect(format!("year_effect[{name},{year}]"), zero, sd);
            (first..=last).map(effect).collect()
        });
        let youngest = *self.q_groups.members().start();
        let rows = self.q_groups.members().len();
        let field: Option<Grid<R>> = keys.q_field.then(|| {
            let field = parameters.field(&format!("q{infix}"), rows, 0.2, [1.5, 1.5]);
            let means = vec![zero; rows];
            field.draw(format!("q_field{infix}"), &means, first..=last, parameters.context)
        });
        for &Cell { year, age, value } in self.cells.iter().filter(|cell| known.sees(cell.year)) {
            let since = (year - first) as usize;
            let away = self.availability.as_ref().filter(|(years, _)| years.contains(&year));
            let away = away.and_then(|(_, groups)| groups.of(age));
            let log_mean = log_q[self.q_groups.of(age).unwrap_or(0)]
                + away.map_or(zero, |group| available[group])
                + year_effects.as_ref().map_or(zero, |effects| effects[since])
                + field.as_ref().map_or(zero, |field| field[since][usize::from(age - youngest)])
                + if keys.offshore { offshore(year, age) } else { zero }
                + self.log_alive(frame, state, year, age);
            let sd = sds[self.sd_groups.of(age).unwrap_or(0)];
            let limit = keys.detection_limit.unwrap_or(0.0);
            parameters.context.observe(
                Datum::new(name, year, &[value]).in_group(&format!("age {age}")),
                Distribution::LogIndex { log_mean, sd, limit },
            );
        }
    }
}

impl Surveys {
    pub fn read(spec: &Spec, frame: &Frame, reader: &mut Reader) -> Result<Self> {
        let any_offshore = spec.surveys.values().any(|survey| survey.offshore);
        ensure!(spec.inshore.is_some() || !any_offshore, cohorts_offshore)?;
        let is_shared = spec.indices.keys().any(|name| spec.surveys.contains_key(name));
        ensure!(!is_shared, cohorts_name_shared)?;
        let survey = |name: &str, keys: &_| Survey::read(name, keys, frame, reader);
        let by_age = sections("surveys", &spec.surveys, survey)?;
        let index = |name: &str, keys: &_| Index::read(name, keys, frame, reader);
        let totals = sections("indices", &spec.indices, index)?;
        let inshore = spec.inshore.as_ref().map(|keys| Inshore::read(keys, frame, reader));
        let inshore = inshore.transpose().map_err(|error| error.at("[inshore]"))?;
        Ok(Self { by_age, totals, inshore, standard_normal: "normal(0, 1)".parse()? })
    }

    /// Whether any survey by age has found fish of this one.
    pub fn have_seen(&self, age: u16) -> bool {
        self.by_age.iter().any(|survey| {
            let row = survey.plus_age.map_or(age, |plus| plus.min(age));
            survey.cells.iter().any(|cell| cell.age == row && cell.value > 0.0)
        })
    }

    pub fn is_empty(&self) -> bool {
        self.by_age.is_empty() && self.totals.is_empty() && self.inshore.is_none()
    }

    /// Each named error of the totals, in standard deviations. They are penalised parameters,
    /// since an effect that many years share would leave the Hessian no band.
    fn shared_errors<R: Real>(&self, parameters: &mut Parameters<R>) -> BTreeMap<&str, R> {
        let surveys = self.totals.iter().flat_map(|index| &index.seen);
        let names: BTreeSet<_> =
            surveys.flat_map(|survey| &survey.shared).map(|(name, _)| name.as_str()).collect();
        let error = |name| (name, parameters.under(&SHARED_ERROR.of(name), self.standard_normal));
        names.into_iter().map(error).collect()
    }

    pub fn observe<R: Real>(
        &self,
        known: &Known,
        state: &State<R>,
        parameters: &mut Parameters<R>,
    ) {
        let inshore =
            self.inshore.as_ref().map(|inshore| inshore.observe(known, state, parameters));
        let log_offshore = |year, age| {
            let logit = inshore.as_ref().and_then(|logit| logit(year, age));
            logit.map_or(0.0.into(), |logit: R| -logit.softplus())
        };
        for survey in &self.by_age {
            survey.observe(known, state, &log_offshore, parameters);
        }
        let shared_errors = self.shared_errors(parameters);
        for index in &self.totals {
            index.observe(known, state, &shared_errors, parameters);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::path::{Path, PathBuf};

    use littoral_messages::Notes;

    use super::super::{CatchAtAge, Files};
    use super::*;
    use crate::{LaplaceFit, YearlySeries, log_sd};

    struct Example;

    impl Files for Example {
        fn locate(&mut self, file: &Path) -> PathBuf {
            Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/cod").join(file)
        }

        fn fitted(&mut self, _: &Path, _: &str) -> Result<YearlySeries> {
            unreachable!("the example reads no other fit")
        }
    }

    /// An error common to all years is one of catchability, however many years there are.
    #[test]
    fn an_error_that_totals_share_does_not_average_away() {
        let text = std::fs::read_to_string(Example.locate(Path::new("model.toml"))).unwrap();
        let mut keys: toml::Table = text.parse().unwrap();
        keys.retain(|key, _| !["title", "description", "model", "projection"].contains(&key));
        let notes = &mut Notes::default();
        let mut model = CatchAtAge::read(&keys.try_into().unwrap(), &mut Example, notes).unwrap();
        let alone = LaplaceFit::new(&model, &BTreeMap::new(), &(), notes).unwrap();
        for survey in &mut model.surveys.totals[0].seen {
            survey.shared.push(("echo".into(), 0.3));
        }
        let shared = LaplaceFit::new(&model, &alone.values, &(), notes).unwrap();
        let se = |fit: &LaplaceFit| fit.estimate("log_q_acoustic").unwrap().se;
        // Both Hessians come from differences of gradients.
        assert!((se(&shared) - se(&alone).hypot(log_sd(0.3))).abs() < 1e-4);
    }
}
