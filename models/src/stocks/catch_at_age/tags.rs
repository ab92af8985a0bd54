//! Tagging experiments, which tell fishing from natural mortality.

use std::collections::BTreeMap;

use littoral_messages::{Result, ensure, error, say, suggest};

use super::cohorts::State;
use super::frame::{Frame, Known};
use super::grid::Groups;
use super::parameters::{LOG_SD, LOG_TAG_SIZE, Parameters};
use super::reader::Reader;
use super::spec;
use crate::stocks::hazards::Fate;
use crate::stocks::rows::{whole_count, year_within};
use crate::{Datum, Distribution, Real};

#[derive(Clone, Debug)]
struct Experiment {
    year: i16,
    /// The part of the year that had gone.
    time: f64,
    /// By age.
    released: Vec<f64>,
    /// Each year's tags returned, and its reporting rate.
    returns: BTreeMap<i16, (f64, f64)>,
}

#[derive(Clone, Debug)]
pub(super) struct Tags {
    experiments: BTreeMap<String, Experiment>,
    loss: f64,
    tagging_mortality: f64,
    periods: Groups,
}

impl Tags {
    pub fn read(
        keys: &spec::Tags,
        frame: &Frame,
        fished: &Groups,
        plus_group: bool,
        reader: &mut Reader,
    ) -> Result<Self> {
        let spec::Tags { loss, tagging_mortality, .. } = *keys;
        let rates = [loss, tagging_mortality];
        ensure!(rates.iter().all(|rate| (0.0..10.0).contains(rate)), cohorts_tag_rates)?;
        let table =
            reader.table(&keys.releases, &["experiment", "year", "age", "released"], &["time"])?;
        let mut experiments = BTreeMap::new();
        let name = table.column("experiment")?;
        let year = table.column("year")?;
        let age = table.column("age")?;
        let released = table.column("released")?;
        for row in table.rows() {
            let year = year_within(&row, year, &frame.years)?;
            let years_old = whole_count(&row, age)? as u16;
            let time = table.optional_column("time")?.map_or(Ok(0.0), |time| row.amount(time))?;
            let by_age = vec![0.0; frame.ages.len()];
            let first = Experiment { year, time, released: by_age, returns: BTreeMap::new() };
            let entry = experiments.entry(reader.notes.spelling(row.text(name)?));
            let experiment = entry.or_insert(first);
            let is_same = experiment.year == year && experiment.time == time;
            ensure!(is_same && time < 1.0, cohorts_one_release)
                .map_err(|error| row.locate(error))?;
            fished.of(years_old).ok_or_else(|| row.refuse(age, say!(cohorts_age_not_fished)))?;
            experiment.released[frame.index(years_old)] += row.amount(released)?;
        }
        let table = reader.table(&keys.returns, &["experiment", "year", "returns"], &[])?;
        let mut unused = 0;
        let name = table.column("experiment")?;
        let year_column = table.column("year")?;
        let returns = table.column("returns")?;
        let names = experiments.keys().cloned().collect::<Vec<_>>();
        for row in table.rows() {
            let year = row.year(year_column)?;
            let given = &reader.notes.spelling(row.text(name)?);
            let experiment = experiments.get_mut(given).ok_or_else(|| {
                let remedy = suggest(given, names.iter().map(String::as_str));
                row.refuse(name, say!(cohorts_has_no_releases)).with_remedy(remedy)
            })?;
            let at_liberty = usize::try_from(year - experiment.year)
                .map_err(|_| row.refuse(year_column, say!(cohorts_before_release)))?;
            let any_left = experiment.released.iter().enumerate().any(|(age, fish)| {
                *fish > 0.0 && (plus_group || age + at_liberty < frame.ages.len())
            });
            if !(any_left && frame.years.contains(&year)) {
                unused += 1;
                continue;
            }
            let rate = keys.reporting_rate.of(year)?;
            ensure!(rate > 0.0 && rate <= 1.0, cohorts_reporting_rate)?;
            if experiment.returns.insert(year, (whole_count(&row, returns)?, rate)).is_some() {
                return Err(row.refuse(year_column, say!(cohorts_returns_twice)));
            }
        }
        reader.remark_unused(&table, unused);
        if let Some((name, _)) = experiments.iter().find(|(_, own)| own.returns.is_empty()) {
            return Err(error!(cohorts_no_returns, name).at(table.name()));
        }
        Ok(Self { experiments, loss, tagging_mortality, periods: frame.periods(&keys.shifts)? })
    }

    pub fn observe<R: Real>(
        &self,
        known: &Known,
        state: &State<R>,
        parameters: &mut Parameters<R>,
    ) {
        let sds = parameters.sds(self.periods.period_names(&LOG_SD.of("tag_f")), 0.5);
        let sizes = parameters.sds(self.periods.period_names(LOG_TAG_SIZE), 10.0);
        for (name, experiment) in &self.experiments {
            let period = self.periods.of(experiment.year).unwrap_or(0);
            // Fish that have just been tagged have not yet mixed, so they are fished at a rate of their own.
            let context = &mut *parameters.context;
            let local =
                context.effect(format_args!("tag_f[{name}]"), 0.0.into(), sds[period]).exp();
            let mut tagged: Vec<_> =
                experiment.released.iter().map(|&fish| R::from(fish)).collect();
            let last_year = experiment.returns.keys().copied().fold(experiment.year, i16::max);
            for year in (experiment.year..=last_year).filter(|year| known.sees(*year)) {
                let column = known.frame.column(year);
                let first = year == experiment.year;
                let left = if first { 1.0 - experiment.time } else { 1.0 };
                let handling = if first { self.tagging_mortality } else { 0.0 };
                let fishing = |age: usize| {
                    state.f[column][age] * if first { local * left } else { 1.0.into() }
                };
                let z = |age: usize| {
                    fishing(age) + state.m[column][age] * left + (self.loss + handling)
                };
                let fates: Vec<_> =
                    (0..tagged.len()).map(|age| Fate::of(tagged[age], z(age))).collect();
                if let Some(&(returned, rate)) = experiment.returns.get(&year) {
                    let caught =
                        (0..fates.len()).map(|age| fates[age].years_at_risk * fishing(age));
                    let mean = R::sum(caught) * rate;
                    context.observe(
                        Datum::new("tag returns", year, &[returned]).in_group(name),
                        Distribution::NegativeBinomial { mean, size: sizes[period] },
                    );
                }
                tagged = vec![0.0.into()];
                tagged.extend(fates.iter().map(|fate| fate.survivors));
                let oldest = tagged.pop().filter(|_| known.plus_group);
                if let Some((oldest, last)) = oldest.zip(tagged.last_mut()) {
                    *last = *last + oldest;
                }
            }
        }
    }
}
