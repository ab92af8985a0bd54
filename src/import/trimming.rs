//! Years and ages of which the data tell too little for the model to fit.

use std::ops::RangeInclusive;

use littoral_messages::{Result, ensure, say};

use super::age_stock::{AgeStock, Settings, Spawning, age_range, ages_seen};
use super::listing::Listing;

impl Settings {
    /// Joins any other ties that share an age with these.
    fn tie(&mut self, ages: RangeInclusive<u16>) {
        let (mut first, mut last) = ages.clone().into_inner();
        let overlaps =
            |own: &mut RangeInclusive<u16>| own.start() <= ages.end() && ages.start() <= own.end();
        for own in self.tied.extract_if(.., overlaps) {
            first = first.min(*own.start());
            last = last.max(*own.end());
        }
        self.tied.push(first..=last);
    }
}

impl AgeStock {
    fn keep_cells(&mut self, is_kept: impl Fn(&(i16, u16)) -> bool) {
        let mut tables = vec![
            &mut self.weights,
            &mut self.catch_weights,
            &mut self.maturity,
            &mut self.mortality,
            &mut self.catches,
        ];
        tables.extend(&mut self.spawning_weights);
        if let Spawning::After { fishing, natural } = &mut self.spawning {
            tables.extend([fishing, natural]);
        }
        for survey in &mut self.surveys {
            tables.push(&mut survey.indices);
            tables.extend(survey.totals.as_mut().and_then(|totals| totals.weights.as_mut()));
        }
        tables.into_iter().for_each(|table| table.retain(|cell, _| is_kept(cell)));
    }

    /// Totals alone cannot tell the first year's numbers at age.
    pub fn start_with_ages(&mut self, listing: &mut Listing) -> Result<()> {
        let aged = self.surveys.iter().map(|survey| &survey.indices).chain([&self.catches]);
        let firsts = aged.filter_map(|values| values.keys().next()).map(|(year, _)| *year);
        let (given, last) = self.frame.years.clone().into_inner();
        let Some(first) = firsts.min().filter(|first| *first > given) else { return Ok(()) };
        listing.doubt("years", "years", say!(import_late_ages, first, given));
        self.frame.years = first..=last;
        self.keep_cells(|(year, _)| *year >= first);
        let surveyed = self.surveys.iter_mut().filter_map(|survey| survey.totals.as_mut());
        for rows in surveyed.map(|totals| &mut totals.rows).chain(&mut self.catch_totals) {
            rows.retain(|row| row.year >= first);
        }
        self.indices.iter_mut().for_each(|index| index.rows.retain(|row| row.year >= first));
        for index in self.indices.extract_if(.., |index| index.rows.len() < 2) {
            listing.doubt(&index.given_name, "", say!(import_too_short));
        }
        ensure!(!self.surveys.is_empty() || !self.indices.is_empty(), import_no_survey)?;
        self.frame.check()
    }

    /// The model fishes every age from the first that is caught, and must see its oldest.
    pub fn settle_oldest_ages(&mut self, listing: &mut Listing) {
        let Some(caught) = age_range(&self.catches) else { return };
        let surveyed = self.surveys.iter().flat_map(|survey| ages_seen(&survey.indices));
        let indexed = self.indices.iter().filter_map(|index| index.ages).map(|[first, _]| first);
        let seen = surveyed.chain(indexed).fold(*caught.end(), u16::max);
        if self.plus_group && seen < *self.frame.ages.end() && seen > *caught.start() {
            listing.doubt("ages", "ages", say!(import_lower_plus_group, age = seen));
            self.end_at(seen);
        }
        let age = *caught.end();
        let oldest = *self.frame.ages.end();
        if age < oldest {
            listing.doubt("ages", "fishing.tied", say!(import_old_uncaught, age));
            self.settings.tie(age..=oldest);
            let years: Vec<_> = self.catches.keys().map(|(year, _)| *year).collect();
            self.catches.extend(years.into_iter().map(|year| ((year, oldest), 0.0)));
        }
    }

    fn end_at(&mut self, oldest: u16) {
        self.frame.ages = *self.frame.ages.start()..=oldest;
        self.keep_cells(|(_, age)| *age <= oldest);
        let settings = &mut self.settings;
        let ties_oldest = settings.tied.iter().any(|ages| *ages.end() > oldest);
        settings.tied.iter_mut().for_each(|ages| *ages = *ages.start()..=oldest.min(*ages.end()));
        settings.tied.retain(|ages| ages.len() > 1);
        if ties_oldest {
            settings.tie(oldest - 1..=oldest);
        }
        let spans = self.indices.iter_mut().flat_map(|index| &mut index.ages);
        for ages in spans.chain(&mut settings.mean_ages) {
            *ages = ages.map(|age| age.min(oldest));
        }
    }
}
