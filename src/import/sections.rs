//! A stock with catches at age, as the sections of a project.

use std::collections::BTreeSet;

use littoral_messages::say;
use littoral_tables::{Sheet, cells};

use super::age_stock::{AgeStock, ByAge, Frame, Index, Spawning, Survey, Total, ages_seen};
use super::draft::{Draft, array, quoted, rounded};

fn sheet(column: &str, values: &ByAge) -> Sheet {
    let rows = values.iter().map(|((year, age), value)| cells![*year, usize::from(*age), *value]);
    Sheet::of(&format!("year age {column}")).with_rows(rows)
}

/// Each group starts at an age that was seen, and the first at the youngest.
fn groups_among(starts: &[u16], seen: &BTreeSet<u16>) -> BTreeSet<u16> {
    starts
        .iter()
        .filter_map(|start| seen.range(start..).next())
        .chain(seen.first())
        .copied()
        .collect()
}

fn write_groups(draft: &mut Draft, starts: &[u16], seen: &BTreeSet<u16>) {
    let groups = groups_among(starts, seen);
    if groups.len() > 1 {
        draft.explained("sd_groups", array(groups), say!(import_comment_sd_groups));
    }
}

fn write_totals(draft: &mut Draft, name: &str, rows: &[Total]) {
    let rows = rows.iter().map(|row| cells![row.year, row.total, row.cv, row.sample_size]);
    let file = draft.table(name, Sheet::of("year total cv sample_size").with_rows(rows));
    draft.explained("errors", quoted("multinomial"), say!(import_comment_multinomial));
    draft.key("totals", file);
}

fn only_value(values: &ByAge) -> Option<f64> {
    let first = values.values().next().copied().unwrap_or(0.0);
    values.values().all(|value| *value == first).then_some(first)
}

impl AgeStock {
    pub fn write(&self, draft: &mut Draft) {
        let Frame { years, ages } = &self.frame;
        draft.key("title", quoted(&self.title));
        draft.key("model", quoted("catch-at-age"));
        draft.key("years", array([years.start(), years.end()]));
        draft.key("ages", array([ages.start(), ages.end()]));
        draft.explained("plus_group", self.plus_group, say!(import_comment_plus_group));
        self.write_biology(draft);
        self.write_processes(draft);
        self.write_catches(draft);
        self.surveys.iter().for_each(|survey| survey.write(draft, self));
        self.indices.iter().for_each(|index| index.write(draft));
        self.write_projection(draft);
    }

    fn write_biology(&self, draft: &mut Draft) {
        let tables = [
            ("weights", "weight", Some(&self.weights)),
            ("spawning_weights", "weight", self.spawning_weights.as_ref()),
            ("catch_weights", "weight", Some(&self.catch_weights)),
            ("maturity", "maturity", Some(&self.maturity)),
        ];
        for (key, column, values) in tables {
            let Some(values) = values else { continue };
            let file = draft.table(&key.replace('_', "-"), sheet(column, values));
            draft.key(key, file);
        }
        match &self.spawning {
            Spawning::At(time) => {
                draft.explained("spawning_time", rounded(*time), say!(import_comment_time));
            }
            Spawning::After { fishing, natural } => {
                let [fishing, natural] = [("f", fishing), ("m", natural)].map(|(name, values)| {
                    let name = format!("{name}-before-spawning");
                    let number = only_value(values).map(|value| value.to_string());
                    number.unwrap_or_else(|| draft.table(&name, sheet("proportion", values)))
                });
                let shares = format!("{{ fishing = {fishing}, natural = {natural} }}");
                draft.explained("before_spawning", shares, say!(import_comment_before_spawning));
            }
        }
        draft.section("mortality");
        let file = draft.table("mortality", sheet("mortality", &self.mortality));
        draft.key("file", file);
    }

    fn write_processes(&self, draft: &mut Draft) {
        let settings = &self.settings;
        draft.section("recruitment");
        draft.explained("form", quoted(settings.recruitment), say!(import_comment_recruitment));
        draft.section("numbers");
        match settings.process_error {
            true => draft.explained("process_error", true, say!(import_comment_process)),
            false => draft.suggest("process_error", true, say!(import_comment_process)),
        }
        write_groups(
            draft,
            &settings.process_sd_groups,
            &self.frame.ages.clone().skip(1).collect(),
        );
        draft.section("fishing");
        draft.explained("form", quoted(settings.fishing), say!(import_comment_fishing));
        let fished = self.fished_ages();
        if fished.len() < self.frame.ages.len() && self.catch_totals.is_some() {
            let leads = |age: &&u16| {
                Some(*age) == fished.first()
                    || settings.tied.iter().all(|run| !run.contains(age) || run.start() == *age)
            };
            let means = if settings.fishing == "separable" { fished.len() } else { 1 };
            draft.explained(
                "groups",
                array(fished.iter().filter(leads).take(means)),
                say!(import_comment_fished),
            );
        }
        if !settings.tied.is_empty() {
            let tied = array(settings.tied.iter().map(|ages| array([ages.start(), ages.end()])));
            draft.explained("tied", tied, say!(import_comment_tied));
        } else if fished.len() > 2 {
            let oldest = *self.frame.ages.end();
            draft.suggest("tied", array([array([oldest - 1, oldest])]), say!(import_comment_tied));
        }
        if let Some(ages) = settings.mean_ages {
            draft.explained("mean_ages", array(ages), say!(import_comment_mean_ages));
        }
    }

    fn fished_ages(&self) -> BTreeSet<u16> {
        let oldest = *self.frame.ages.end();
        ages_seen(&self.catches).into_iter().map(|age| age.min(oldest)).collect()
    }

    fn write_catches(&self, draft: &mut Draft) {
        draft.section("catch_at_age");
        let fished = self.fished_ages();
        let mut catches = self.catches.clone();
        catches.retain(|(_, age), _| fished.first().is_some_and(|youngest| age >= youngest));
        let file = draft.table("catch-at-age", sheet("catch", &catches));
        draft.key("file", file);
        if let Some(rows) = &self.catch_totals {
            return write_totals(draft, "catch-totals", rows);
        }
        draft.explained("errors", quoted("lognormal"), say!(import_comment_lognormal));
        write_groups(draft, &self.settings.catch_sd_groups, &fished);
        let why = say!(import_comment_multipliers);
        let middle = self.frame.years.start().midpoint(*self.frame.years.end());
        match &self.settings.multiplier_years[..] {
            [] => draft.suggest("multiplier_years", array([middle, middle + 1]), why),
            [years] => draft.explained("multiplier_years", array(years), why),
            spans => draft.explained("multiplier_years", array(spans.iter().map(array)), why),
        }
        if self.settings.one_multiplier {
            draft.explained("one_multiplier", true, say!(import_comment_one_multiplier));
        }
    }

    fn write_projection(&self, draft: &mut Draft) {
        let last_year =
            self.catches.iter().rfind(|(_, own)| **own > 0.0).map(|((year, _), _)| *year);
        let last = self.catches.iter().filter(|((year, _), _)| Some(*year) == last_year);
        let weighed = last.filter_map(|(cell, catch)| Some(catch * self.catch_weights.get(cell)?));
        let total = self
            .catch_totals
            .iter()
            .flatten()
            .rev()
            .find_map(|row| row.total.filter(|total| *total > 0.0));
        let catch =
            format!("{:.2e}", total.unwrap_or_else(|| weighed.sum())).parse().unwrap_or(0.0);
        draft.section("projection");
        let catches = [0.0, catch / 2.0, catch].map(toml::Value::from);
        draft.explained("catches", array(catches), say!(import_comment_catches));
    }
}

impl Survey {
    fn write(&self, draft: &mut Draft, stock: &AgeStock) {
        let oldest = *stock.frame.ages.end();
        let seen: BTreeSet<_> =
            ages_seen(&self.indices).into_iter().map(|age| age.min(oldest)).collect();
        let (Some(&first), Some(&last)) = (seen.first(), seen.last()) else { return };
        draft.section(&self.section());
        if self.given_name != self.name {
            draft.comment(self.given_name.as_str().into());
        }
        let mut indices = self.indices.clone();
        indices.retain(|(_, age), _| (first..=last).contains(age.min(&oldest)));
        let file = draft.table(&format!("survey-{}", self.name), sheet("index", &indices));
        draft.key("file", file);
        draft.explained("time", rounded(self.time), say!(import_comment_time));
        draft.key("ages", array([first, last]));
        if self.plus_group && last < oldest {
            draft.explained("plus_group", self.plus_group, say!(import_comment_plus_group));
        }
        let own = seen.len() - usize::from(stock.settings.shares_oldest_q);
        let starts = self.q_groups.clone().unwrap_or(seen.iter().copied().take(own).collect());
        let groups = groups_among(&starts, &seen);
        if groups.len() < (first..=last).len() {
            draft.explained("q_groups", array(groups), say!(import_comment_q_groups));
        } else if first < last {
            draft.suggest("q_groups", array(first..last), say!(import_comment_q_groups));
        }
        write_groups(draft, &self.sd_groups, &seen);
        let Some(totals) = &self.totals else { return };
        write_totals(draft, &format!("totals-{}", self.name), &totals.rows);
        draft.key("of", quoted(totals.of));
        if let Some(weights) = &totals.weights {
            let file = draft.table(&format!("weights-{}", self.name), sheet("weight", weights));
            draft.key("weights", file);
        }
        draft.suggest("extra_sd", true, say!(import_comment_extra_sd));
    }
}

impl Index {
    fn write(&self, draft: &mut Draft) {
        draft.section(&self.section());
        if self.given_name != self.name {
            draft.comment(self.given_name.as_str().into());
        }
        let rows = self.rows.iter();
        let has_cvs = self.rows.iter().all(|row| row.cv.is_some());
        let sheet = match has_cvs {
            true => Sheet::of("year estimate cv")
                .with_rows(rows.map(|row| cells![row.year, row.estimate, row.cv])),
            false => {
                Sheet::of("year estimate").with_rows(rows.map(|row| cells![row.year, row.estimate]))
            }
        };
        let file = draft.table(&format!("index-{}", self.name), sheet);
        draft.key("file", file);
        draft.explained("time", rounded(self.time), say!(import_comment_time));
        draft.explained("of", quoted(self.of), say!(import_comment_of));
        if has_cvs {
            draft.explained("extra_sd", true, say!(import_comment_extra_sd));
        }
        if let Some(ages) = self.ages {
            draft.key("ages", array(ages));
        }
    }
}
