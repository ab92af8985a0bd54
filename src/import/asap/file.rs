//! What an ASAP 3 file says, in its own order.

use std::ops::RangeInclusive;

use littoral_messages::{Result, error, say};

use super::selectivity::Selectivity;
use super::words::{Rows, Words};
use crate::import::age_stock::ByAge;

const MOST_YEARS: usize = 500;
const MOST_AGES: usize = 60;
/// Of fleets, indices, selectivity blocks or matrices of weights.
const MOST_PARTS: usize = 200;
const TEST_VALUE: f64 = -23456.0;
/// Far beyond any real value, and safe to multiply.
const ANY: RangeInclusive<f64> = -1e30..=1e30;
const AMOUNT: RangeInclusive<f64> = 0.0..=1e30;

/// Landings or discards.
#[derive(Default)]
pub(super) struct Removals {
    /// Each age's share in any unit, and then the total weight.
    pub rows: Rows,
    /// Which matrix of weights, from 0.
    pub weights: usize,
    pub sample_sizes: Vec<f64>,
    pub cvs: Vec<f64>,
    pub lambda: f64,
}

pub(super) struct Fleet {
    pub name: String,
    pub ages: RangeInclusive<usize>,
    /// Each year's selectivity block, from 1.
    pub blocks: Vec<usize>,
    pub landed: Removals,
    pub discarded: Removals,
    /// Whether some fish are released, and some of them die.
    pub kills_released: bool,
}

pub(super) struct Index {
    pub name: String,
    pub is_used: bool,
    pub is_biomass: bool,
    pub has_ages: bool,
    pub ages_are_biomass: bool,
    pub weights: usize,
    pub month: f64,
    pub ages: RangeInclusive<usize>,
    pub selectivity: Selectivity,
    /// Year, total, CV, each age's share, and sample size.
    pub rows: Rows,
    pub lambda: f64,
    pub has_q_prior: bool,
}

#[derive(Default)]
pub(super) struct File {
    pub first_year: i16,
    pub years: usize,
    pub ages: usize,
    pub mortality: Rows,
    pub has_fecundity: bool,
    pub spawning_time: f64,
    pub maturity: Rows,
    pub weights: Vec<Rows>,
    pub spawning_weights: usize,
    pub january_weights: usize,
    pub mean_ages: [u16; 2],
    pub is_mean_weighted: bool,
    pub blocks: Vec<Selectivity>,
    pub fleets: Vec<Fleet>,
    pub indices: Vec<Index>,
    pub is_q_fixed: bool,
    pub q_varies: bool,
    pub has_recruitment_curve: bool,
    pub has_penalties: bool,
    pub has_projection: bool,
}

/// The names under a closing comment. The editor writes each as `#$name`.
fn names_under(text: &str, heading: &str) -> Vec<String> {
    let mut lines = text.lines().map(str::trim);
    lines.find(|line| line.starts_with('#') && line.to_lowercase().contains(heading));
    let names = lines
        .map_while(|line| line.strip_prefix("#$").or((!line.starts_with('#')).then_some(line)));
    names.take(MOST_PARTS).map(|name| name.trim().to_owned()).collect()
}

/// A lambda divides the variance of a logarithm. `None` where ASAP gives a total next to no weight.
pub(super) fn weighted_cv(cv: f64, lambda: f64) -> Option<f64> {
    let weighted = ((cv * cv).ln_1p() / lambda).exp_m1().sqrt();
    (cv > 0.0 && weighted.is_normal()).then_some(weighted)
}

fn named(names: &[String], index: usize, kind: &str) -> String {
    let name = names.get(index).filter(|name| !name.is_empty());
    name.cloned().unwrap_or_else(|| format!("{kind} {}", index + 1))
}

impl File {
    pub fn parse(text: &str) -> Result<Self> {
        let words = &mut Words::new(text);
        let ending = text.rsplit_once("-23456").map_or("", |(_, ending)| ending);
        let mut file = Self::default();
        words.part = say!(import_asap_sizes);
        file.years = words.whole(1..=MOST_YEARS)?;
        file.first_year = words.whole(1000..=9000)? as i16;
        file.ages = words.whole(1..=MOST_AGES)?;
        let fleets = words.whole(1..=MOST_PARTS)?;
        let blocks = words.whole(1..=MOST_PARTS)?;
        let indices = words.whole(0..=MOST_PARTS)?;
        file.read_biology(words)?;
        file.read_fleets(words, fleets, blocks, &names_under(ending, "fleet names"))?;
        file.read_indices(words, indices, &names_under(ending, "survey names"))?;
        file.read_controls(words)?;
        words.part = say!(import_asap_ending);
        match words.number()? {
            TEST_VALUE => Ok(file),
            value => Err(words.locate(error!(import_asap_test_value, value))),
        }
    }

    fn read_biology(&mut self, words: &mut Words) -> Result<()> {
        words.part = say!(import_asap_mortality);
        self.mortality = words.rows(self.years, self.ages, AMOUNT)?;
        words.part = say!(import_asap_spawning);
        self.has_fecundity = words.whole(0..=1)? == 1;
        self.spawning_time = words.within(0.0..=1.0)?;
        words.part = say!(import_asap_maturity);
        let allowed = if self.has_fecundity { AMOUNT } else { 0.0..=1.0 };
        self.maturity = words.rows(self.years, self.ages, allowed)?;
        words.part = say!(import_asap_weights);
        let matrices = words.whole(1..=MOST_PARTS)?;
        self.weights = words.each(matrices, |words| words.rows(self.years, self.ages, ANY))?;
        Ok(())
    }

    fn curves(&self, words: &mut Words, forms: Vec<usize>) -> Result<Vec<Selectivity>> {
        let curve = |form| Ok(Selectivity { form, rows: words.rows(self.ages + 6, 4, ANY)? });
        forms.into_iter().map(curve).collect()
    }

    fn age_ranges(&self, words: &mut Words, count: usize) -> Result<Vec<RangeInclusive<usize>>> {
        let starts = words.wholes(count, 1..=self.ages)?;
        starts.into_iter().map(|start| Ok(start..=words.whole(start..=self.ages)?)).collect()
    }

    fn read_fleets(
        &mut self,
        words: &mut Words,
        count: usize,
        blocks: usize,
        names: &[String],
    ) -> Result<()> {
        let pointers = words.wholes(2 * count + 4, 1..=self.weights.len())?;
        self.spawning_weights = pointers[2 * count + 2] - 1;
        self.january_weights = pointers[2 * count + 3] - 1;
        words.part = say!(import_asap_selectivity);
        let assigned = words.each(count, |words| words.wholes(self.years, 1..=blocks))?;
        let forms = words.wholes(blocks, 1..=3)?;
        self.blocks = self.curves(words, forms)?;
        let ages = self.age_ranges(words, count)?;
        words.part = say!(import_asap_mean_ages);
        let youngest = words.whole(1..=self.ages)?;
        self.mean_ages = [youngest as u16, words.whole(youngest..=self.ages)? as u16];
        self.is_mean_weighted = words.whole(1..=3)? > 1;
        words.skip(1)?;
        words.part = say!(import_asap_catches);
        let release_mortality = words.numbers(count)?;
        let landed = words.each(count, |words| words.rows(self.years, self.ages + 1, ANY))?;
        let discarded = words.each(count, |words| words.rows(self.years, self.ages + 1, ANY))?;
        for (at, (landed, discarded)) in landed.into_iter().zip(discarded).enumerate() {
            let released = words.rows(self.years, self.ages, -1e30..=1.0)?;
            let removals = |rows, weights| Removals { rows, weights, ..Removals::default() };
            self.fleets.push(Fleet {
                name: named(names, at, "fleet"),
                ages: ages[at].clone(),
                blocks: assigned[at].clone(),
                landed: removals(landed, pointers[2 * at] - 1),
                discarded: removals(discarded, pointers[2 * at + 1] - 1),
                kills_released: release_mortality[at] > 0.0
                    && released.iter().flatten().any(|share| *share > 0.0),
            });
        }
        Ok(())
    }

    fn read_indices(&mut self, words: &mut Words, count: usize, names: &[String]) -> Result<()> {
        words.part = say!(import_asap_indices);
        let units = words.wholes(count, 0..=2)?;
        let age_units = words.wholes(count, 0..=2)?;
        let pointers = words.wholes(count, 1..=self.weights.len())?;
        let months = words.each(count, |words| words.within(-1.0..=13.0))?;
        let links = words.numbers(count)?;
        let forms = words.wholes(count, 0..=3)?;
        let ages = self.age_ranges(words, count)?;
        let has_ages = words.wholes(count, 0..=1)?;
        let is_used = words.wholes(count, 0..=1)?;
        for (at, own) in self.curves(words, forms)?.into_iter().enumerate() {
            let fleet = (links[at] as usize).checked_sub(1).and_then(|at| self.fleets.get(at));
            let linked = fleet.and_then(|fleet| self.blocks.get(fleet.blocks.last()? - 1));
            self.indices.push(Index {
                name: named(names, at, "index"),
                is_used: is_used[at] == 1,
                is_biomass: units[at] == 1,
                has_ages: has_ages[at] == 1,
                ages_are_biomass: age_units[at] == 1,
                weights: pointers[at] - 1,
                month: months[at],
                ages: ages[at].clone(),
                selectivity: linked.cloned().unwrap_or(own),
                rows: words.rows(self.years, self.ages + 4, ANY)?,
                lambda: 1.0,
                has_q_prior: false,
            });
        }
        Ok(())
    }

    fn read_controls(&mut self, words: &mut Words) -> Result<()> {
        let fleets = self.fleets.len();
        let indices = self.indices.len();
        words.part = say!(import_asap_controls);
        // Phases: of F, its deviations, recruitment and the first numbers; then those that matter.
        words.skip(4)?;
        self.is_q_fixed = words.number()? <= 0.0;
        self.q_varies = words.number()? > 0.0;
        words.skip(1)?;
        let is_steepness_free = words.number()? > 0.0;
        words.skip(self.years)?;
        for index in &mut self.indices {
            index.lambda = words.number()?;
        }
        self.read_catch_errors(words)?;
        // Lambdas and CVs of the first F, its deviations and the first numbers.
        for count in [fleets, fleets, 1] {
            self.has_penalties |= words.numbers(count)?.iter().any(|lambda| *lambda > 0.0);
            words.skip(count)?;
        }
        let is_recruitment_held = words.number()? > 0.0;
        for index in &mut self.indices {
            index.has_q_prior = words.number()? > 0.0;
        }
        // The other lambdas and CVs, and starting values up to the steepness.
        words.skip(3 * indices + 4 + 1 + self.ages + fleets + indices + 2)?;
        let steepness = words.number()?;
        self.has_recruitment_curve = is_recruitment_held && (is_steepness_free || steepness < 0.99);
        words.skip(2)?;
        words.part = say!(import_asap_ending);
        self.has_projection = words.number()? == 1.0;
        words.skip(fleets)?;
        let final_year = words.whole(0..=9999)?;
        words.skip(5 * (final_year + 1).saturating_sub(self.first_year as usize + self.years))?;
        // Settings of MCMC and of exports.
        words.skip(9)
    }

    /// Each is given for the landings and then for the discards.
    fn read_catch_errors(&mut self, words: &mut Words) -> Result<()> {
        let fleets = self.fleets.len();
        let lambdas = words.rows(2, fleets, ANY)?;
        let cvs = words.each(2, |words| words.rows(self.years, fleets, ANY))?;
        let sizes = words.each(2, |words| words.rows(self.years, fleets, ANY))?;
        for (at, fleet) in self.fleets.iter_mut().enumerate() {
            for (part, removals) in
                [&mut fleet.landed, &mut fleet.discarded].into_iter().enumerate()
            {
                removals.lambda = lambdas[part][at];
                removals.cvs = cvs[part].iter().map(|row| row[at]).collect();
                removals.sample_sizes = sizes[part].iter().map(|row| row[at]).collect();
            }
        }
        Ok(())
    }

    pub fn by_age(&self, rows: &Rows) -> ByAge {
        let mut values = ByAge::new();
        for (row, own) in rows.iter().enumerate() {
            values.extend((1..).map(|age| (self.year(row), age)).zip(own.iter().copied()));
        }
        values
    }

    pub fn year(&self, row: usize) -> i16 {
        self.first_year + row as i16
    }
}
