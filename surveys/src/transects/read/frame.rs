//! The strata and transects of a survey, gathered row by row.

use std::collections::BTreeMap;

use littoral_messages::numbers::short;
use littoral_messages::{Notes, Result, ensure, error, folded, list, say, suggest, warn};
use littoral_tables::Row;

use super::layout::{Label, Layout};
use crate::lines::FlownTransect;
use crate::strata::{Calendar, StrataTable, Stratum, natural};
use crate::transects::records::{Block, Line};

/// The stratum of a table that names none.
const ONE_STRATUM: &str = "survey";
/// Half of the way round the Earth.
const LONGEST_KM: f64 = 20_000.0;

#[derive(Default)]
pub(super) struct Frame {
    pub blocks: Vec<Block>,
    pub lines: Vec<Line>,
    /// What the user has given to put each line in order.
    orders: Vec<Option<f64>>,
    /// The lines of each name, in any year and stratum.
    by_name: BTreeMap<String, Vec<usize>>,
    /// The first year met of each line that a table gives, to find one that two years share.
    years: Vec<Option<i16>>,
}

/// Tables repeat a value on every row, and some programs round it differently as they do.
fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-6 * a.max(b)
}

impl Frame {
    fn block(&mut self, year: Option<i16>, name: &str) -> usize {
        self.blocks.iter().rposition(|own| own.year == year && own.name == name).unwrap_or_else(
            || {
                self.blocks.push(Block {
                    year,
                    name: name.to_owned(),
                    region: None,
                    area_km2: None,
                    lines: Vec::new(),
                });
                self.blocks.len() - 1
            },
        )
    }

    fn known_line(&self, block: usize, name: &str) -> Option<usize> {
        self.by_name
            .get(&folded(name))?
            .iter()
            .copied()
            .find(|&line| self.lines[line].block == block)
    }

    fn add_line(&mut self, line: Line, year: Option<i16>, order: Option<f64>) -> usize {
        let index = self.lines.len();
        self.blocks[line.block].lines.push(index);
        self.by_name.entry(folded(&line.name)).or_default().push(index);
        self.lines.push(line);
        self.orders.push(order);
        self.years.push(year);
        index
    }

    /// Takes in a row that gives its transect's effort, and gives that transect. A row with no
    /// transect and no effort stands for a stratum that was not surveyed.
    pub fn add_row(
        &mut self,
        row: &Row,
        layout: &Layout,
        year: Option<i16>,
        calendar: &Calendar,
        notes: &mut Notes,
    ) -> Result<Option<usize>> {
        let Label { stratum, transect } = layout.label(row, notes)?;
        let name = stratum.as_deref().unwrap_or(ONE_STRATUM);
        let block = self.block(calendar.apart(year), name);
        if let Some((column, km2)) = layout.area {
            let area_km2 =
                row.optional_amount(column)?.map(|area| Stratum::check_area(name, area * km2));
            let area_km2 = area_km2.transpose().map_err(|error| row.locate(error))?;
            match (self.blocks[block].area_km2, area_km2) {
                (Some(known), Some(own)) if !agree(known, own) => {
                    return Err(row.refuse(
                        column,
                        say!(transects_two_areas, name, area = short(known / km2)),
                    ));
                }
                (known, own) => self.blocks[block].area_km2 = known.or(own),
            }
        }
        if let Some(column) = layout.region {
            let region = notes.spelling(row.text(column)?);
            if *self.blocks[block].region.get_or_insert_with(|| region.clone()) != region {
                return Err(row.refuse(column, say!(transects_two_regions, name)));
            }
        }
        let (Some((column, km)), Some(of_transect)) = (layout.effort, layout.transect) else {
            return Ok(None);
        };
        let Some(name) = transect else {
            let has_effort = row.optional_amount(column)?.is_some_and(|effort| effort > 0.0);
            return if has_effort {
                Err(row.refuse(of_transect, say!(transects_unnamed)))
            } else {
                Ok(None)
            };
        };
        let effort_km = row.amount(column)? * km;
        if effort_km == 0.0 || effort_km > LONGEST_KM {
            let fault = if effort_km == 0.0 {
                say!(transects_no_effort, name)
            } else {
                say!(transects_too_long)
            };
            return Err(row.refuse(column, fault));
        }
        let Some(line) = self.known_line(block, &name) else {
            let order = layout.order.map(|column| row.number(column)).transpose()?;
            return Ok(Some(self.add_line(Line { block, name, effort_km }, year, order)));
        };
        let known = self.lines[line].effort_km;
        if !agree(known, effort_km) {
            return Err(
                row.refuse(column, say!(transects_two_lengths, name, effort = short(known / km)))
            );
        }
        Ok(Some(line))
    }

    /// Takes in a row of a table of transects, where each must stand once.
    pub fn add_listed(
        &mut self,
        row: &Row,
        layout: &Layout,
        year: Option<i16>,
        calendar: &Calendar,
        notes: &mut Notes,
    ) -> Result<()> {
        let count = self.lines.len();
        match self.add_row(row, layout, year, calendar, notes)? {
            Some(line) if line < count && self.years[line] != year => {
                Err(row.locate(error!(transects_in_two_years, name = &self.lines[line].name)))
            }
            Some(line) if line < count => {
                warn!(
                    notes,
                    transects_listed_twice,
                    row = littoral_messages::place(&row.place()),
                    name = &self.lines[line].name
                );
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Takes in a transect that was measured. Where years are pooled, their effort is added.
    pub fn add_flown(
        &mut self,
        transect: &FlownTransect,
        stratum: &str,
        calendar: &Calendar,
    ) -> usize {
        let block = self.block(calendar.apart(transect.year), stratum);
        let line = self.known_line(block, &transect.name).unwrap_or_else(|| {
            self.add_line(
                Line { block, name: transect.name.clone(), effort_km: 0.0 },
                transect.year,
                None,
            )
        });
        self.lines[line].effort_km += transect.effort_km;
        line
    }

    /// The line that a sighting names.
    pub fn find(&self, year: Option<i16>, Label { stratum, transect }: &Label) -> Result<usize> {
        let name = transect.as_ref().ok_or_else(|| error!(transects_sighting_unplaced))?;
        let named = self.by_name.get(&folded(name)).map_or(&[][..], Vec::as_slice);
        let is_there = |line: &usize| {
            let block = &self.blocks[self.lines[*line].block];
            block.year == year
                && stratum
                    .as_ref()
                    .is_none_or(|own| *own == block.name || block.name == ONE_STRATUM)
        };
        match named.iter().copied().filter(is_there).collect::<Vec<_>>()[..] {
            [line] => Ok(line),
            [] if named.is_empty() => {
                let known = self.lines.iter().map(|line| line.name.as_str());
                Err(error!(transects_on_no_line, name)
                    .with_remedy(say!(transects_add_line, hint = suggest(name, known))))
            }
            [] => Err(error!(transects_line_elsewhere, name)),
            _ => Err(error!(transects_line_in_several, name)),
        }
    }

    /// Gives the strata the areas of their own table, and adds those that have no transects.
    pub fn take_areas(&mut self, strata: &StrataTable, last_year: Option<i16>) -> Result<()> {
        let in_file = |error: littoral_messages::Error| error.at(&strata.name);
        if strata.all.is_empty() {
            return Ok(());
        }
        for block in &mut self.blocks {
            let year = block.year.or(last_year);
            let mut all = strata.of_year(year);
            let only = all.next().filter(|_| block.name == ONE_STRATUM && all.next().is_none());
            let name = &block.name;
            let stratum = strata.find(name, year).or(only).ok_or_else(|| {
                let hint = suggest(name, strata.of_year(year).map(|own| own.name.as_str()));
                in_file(error!(transects_stratum_unlisted, name, hint))
            })?;
            // A flat file may have rounded it.
            if let Some(own) = block
                .area_km2
                .filter(|own| *own > 0.0 && (own / stratum.area_km2 - 1.0).abs() > 0.005)
            {
                return Err(in_file(error!(
                    transects_areas_differ,
                    name,
                    own = short(own),
                    listed = short(stratum.area_km2)
                )));
            }
            block.name.clone_from(&stratum.name);
            block.area_km2 = Some(stratum.area_km2);
            block.region = stratum.region.clone().or(block.region.take());
        }
        let years: std::collections::BTreeSet<_> =
            self.blocks.iter().map(|block| block.year).collect();
        for year in years {
            for stratum in strata.of_year(year.or(last_year)) {
                let block = self.block(year, &stratum.name);
                self.blocks[block].area_km2 = Some(stratum.area_km2);
            }
        }
        Ok(())
    }

    /// Puts the strata and their transects in order, and says whether the transects already were.
    pub fn finish(&mut self) -> Result<bool> {
        let mut was_ordered = true;
        for block in &mut self.blocks {
            block.area_km2 = block.area_km2.filter(|area| *area > 0.0);
            let listed = block.lines.clone();
            block.lines.sort_by(|&a, &b| match self.orders[a].zip(self.orders[b]) {
                Some((a, b)) => a.total_cmp(&b),
                None => natural(&self.lines[a].name, &self.lines[b].name),
            });
            was_ordered &= listed == block.lines || listed.iter().rev().eq(&block.lines);
        }
        self.blocks.sort_by(|a, b| a.year.cmp(&b.year).then_with(|| natural(&a.name, &b.name)));
        for (index, block) in self.blocks.iter().enumerate() {
            block.lines.iter().for_each(|&line| self.lines[line].block = index);
        }
        let surveyed = || self.blocks.iter().filter(|block| !block.lines.is_empty());
        let lacking: Vec<_> =
            surveyed().filter(|own| own.area_km2.is_none()).map(|own| &own.name).collect();
        ensure!(
            lacking.is_empty() || lacking.len() == surveyed().count(),
            transects_some_areas,
            strata = list(lacking)
        )?;
        Ok(was_ordered || self.orders.iter().any(Option::is_some))
    }
}
