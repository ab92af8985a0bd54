//! Tagging experiments, which tell fishing from natural mortality.

use std::collections::BTreeMap;

use littoral_messages::{Error, Result, require, suggestion};

use super::cohorts::State;
use super::grid::Groups;
use super::parameters::Parameters;
use super::tables::Reader;
use super::{CatchAtAge, Frame, spec};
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
        require(
            [keys.loss, keys.tagging_mortality].iter().all(|rate| (0.0..10.0).contains(rate)),
            "`loss` and `tagging_mortality` must be from 0 to 10",
        )?;
        let (table, mut experiments) = (
            reader.table(&keys.releases, &["experiment", "year", "age", "released"], &["time"])?,
            BTreeMap::new(),
        );
        let [name, year, age, released] = [
            table.column("experiment")?,
            table.column("year")?,
            table.column("age")?,
            table.column("released")?,
        ];
        for row in table.rows() {
            let (year, years_old) =
                (year_within(&row, year, &frame.years)?, whole_count(&row, age)? as u16);
            let time = table.optional_column("time")?.map_or(Ok(0.0), |time| row.amount(time))?;
            let experiment =
                experiments.entry(reader.notes.spelling(row.text(name)?)).or_insert(Experiment {
                    year,
                    time,
                    released: vec![0.0; frame.ages.len()],
                    returns: BTreeMap::new(),
                });
            require(
                (experiment.year, experiment.time) == (year, time) && time < 1.0,
                "an experiment has one year, and one `time` under 1",
            )
            .map_err(|error| error.at(row.place()))?;
            fished.of(years_old).ok_or_else(|| {
                row.error(
                    age,
                    "is outside the ages that are fished",
                    "remove those fish and their returns",
                )
            })?;
            experiment.released[frame.index(years_old)] += row.amount(released)?;
        }
        let (table, mut unused) =
            (reader.table(&keys.returns, &["experiment", "year", "returns"], &[])?, 0);
        let ([name, year_column, returns], names) = (
            [table.column("experiment")?, table.column("year")?, table.column("returns")?],
            experiments.keys().cloned().collect::<Vec<_>>(),
        );
        for row in table.rows() {
            let (year, given) = (row.year(year_column)?, &reader.notes.spelling(row.text(name)?));
            let experiment = experiments.get_mut(given).ok_or_else(|| {
                row.error(
                    name,
                    "has no releases",
                    &suggestion(given, names.iter().map(String::as_str)),
                )
            })?;
            let at_liberty = usize::try_from(year - experiment.year)
                .map_err(|_| row.error(year_column, "is before the release", "correct it"))?;
            let any_left = experiment.released.iter().enumerate().any(|(age, fish)| {
                *fish > 0.0 && (plus_group || age + at_liberty < frame.ages.len())
            });
            if !(any_left && frame.years.contains(&year)) {
                unused += 1;
                continue;
            }
            let rate = keys.reporting_rate.of(year)?;
            require(rate > 0.0 && rate <= 1.0, "`reporting_rate` must be above 0, and at most 1")?;
            if experiment.returns.insert(year, (whole_count(&row, returns)?, rate)).is_some() {
                return Err(row.error(
                    year_column,
                    "is there twice in its experiment",
                    "give one row for each",
                ));
            }
        }
        reader.remark_unused(&table, unused);
        if let Some((name, _)) =
            experiments.iter().find(|(_, experiment)| experiment.returns.is_empty())
        {
            return Err(Error::new(
                format!("has no row for the experiment `{name}`"),
                "give each year's returns, zeros too",
            )
            .at(table.name()));
        }
        Ok(Self {
            experiments,
            loss: keys.loss,
            tagging_mortality: keys.tagging_mortality,
            periods: frame.periods(&keys.shifts)?,
        })
    }

    pub fn observe<R: Real>(
        &self,
        model: &CatchAtAge,
        state: &State<R>,
        parameters: &mut Parameters<R>,
    ) {
        let (sds, sizes) = (
            parameters.sds(self.periods.period_names("log_sd_tag_f"), 0.5),
            parameters.sds(self.periods.period_names("log_tag_size"), 10.0),
        );
        for (name, experiment) in &self.experiments {
            let period = self.periods.of(experiment.year).unwrap_or(0);
            // Fish that have just been tagged have not yet mixed, so they are fished at a rate of their own.
            let local = parameters
                .context
                .effect(format_args!("tag_f[{name}]"), 0.0.into(), sds[period])
                .exp();
            let mut tagged: Vec<_> =
                experiment.released.iter().map(|&fish| R::from(fish)).collect();
            for year in (experiment.year
                ..=experiment.returns.keys().next_back().copied().unwrap_or(experiment.year))
                .filter(|year| model.sees(*year))
            {
                let (column, first) = (model.frame.column(year), year == experiment.year);
                let (left, handling) = if first {
                    (1.0 - experiment.time, self.tagging_mortality)
                } else {
                    (1.0, 0.0)
                };
                let fishing = |age: usize| {
                    state.f[column][age] * if first { local * left } else { 1.0.into() }
                };
                let fates: Vec<_> = tagged
                    .iter()
                    .enumerate()
                    .map(|(age, &fish)| {
                        Fate::of(
                            fish,
                            fishing(age) + state.m[column][age] * left + (self.loss + handling),
                        )
                    })
                    .collect();
                if let Some(&(returned, rate)) = experiment.returns.get(&year) {
                    let mean = R::sum(
                        fates
                            .iter()
                            .enumerate()
                            .map(|(age, fate)| fate.years_at_risk * fishing(age)),
                    ) * rate;
                    parameters.context.observe(
                        Datum { group: name, ..Datum::new("tag returns", year, &[returned]) },
                        Distribution::NegativeBinomial { mean, size: sizes[period] },
                    );
                }
                tagged = [0.0.into()]
                    .into_iter()
                    .chain(fates.iter().map(|fate| fate.survivors))
                    .collect();
                if let (Some(oldest), Some(last), true) =
                    (tagged.pop(), tagged.last_mut(), model.plus_group)
                {
                    *last = *last + oldest;
                }
            }
        }
    }
}
