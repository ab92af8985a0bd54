//! Rows gathered into transects, and transects into blocks, in their order on the ground.

use std::collections::{BTreeMap, BTreeSet};

use littoral_gis::Coord;
use littoral_messages::numbers::{significant, whole};
use littoral_messages::{Notes, Result, ensure, error, folded, say, warn};

use super::frames::Frames;
use super::keys::{RowKind, StripKeys};
use super::layout::{Axes, mean, median};
use super::records::Record;
use crate::strata::natural;
use crate::warnings::warn_of;

/// A strip narrower or wider than these is a mistaken unit.
const WIDTHS_KM: std::ops::RangeInclusive<f64> = 0.001..=50.0;
/// By how much two figures for a width may differ, since areas are rounded.
const WIDTH_SLACK: f64 = 0.05;
/// By how much the usual distance between transects may differ from the spacing.
const SPACING_SLACK: f64 = 0.05;
/// Beyond these shares of the spacing, a transect is missing or doubled.
const NEIGHBOURS: std::ops::RangeInclusive<f64> = 0.4..=1.6;

pub(super) struct Line<'a> {
    pub name: String,
    pub records: Vec<Record<'a>>,
    /// A visual strip that is scaled by its spacing needs none.
    pub length_km: Option<f64>,
    /// Its area over its length.
    pub width_km: f64,
    /// The centres of its photographs, in order.
    pub path: Vec<Coord>,
}

/// Transects at one spacing, or in one stratum.
pub(super) struct Block<'a> {
    pub year: Option<i16>,
    /// There is none if the table has no blocks.
    pub name: Option<String>,
    pub spacing_km: Option<f64>,
    pub lines: Vec<Line<'a>>,
}

/// Groups in the order of their first members.
fn grouped<T, K: Ord>(items: Vec<T>, key: impl Fn(&T) -> K) -> Vec<Vec<T>> {
    let mut places = BTreeMap::new();
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        let place = *places.entry(key(&item)).or_insert(groups.len());
        match groups.get_mut(place) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
    }
    groups
}

/// The value that some rows repeat, or the first row that has another.
fn repeated<'a, 'b>(
    records: &'b [Record<'a>],
    value: impl Fn(&Record) -> Option<f64>,
) -> std::result::Result<Option<f64>, &'b Record<'a>> {
    let Some(first) = records.iter().find_map(&value) else { return Ok(None) };
    let differs = |own: &&Record| value(own).is_some_and(|own| (own / first - 1.0).abs() > 1e-6);
    records.iter().find(differs).map_or(Ok(Some(first)), Err)
}

impl<'a> Line<'a> {
    fn new(records: Vec<Record<'a>>, kind: RowKind, frames: &mut Frames) -> Result<Self> {
        let row = records[0].row;
        let name = records[0].transect.clone();
        if let (RowKind::Transects, Some(again)) = (kind, records.get(1)) {
            return Err(again.row.locate(error!(strips_transect_twice, name)));
        }
        let (length_km, width_km, path) = if kind == RowKind::Photographs {
            let given_km = repeated(&records, |own| own.length_km)
                .map_err(|other| other.row.locate(error!(strips_two_lengths, name)))?;
            let own =
                frames.measure(&name, &records, given_km).map_err(|error| row.locate(error))?;
            (Some(own.length_km), own.area_km2 / own.length_km, own.path)
        } else {
            let length_km = records.iter().map(|own| own.length_km).sum();
            (length_km, Self::width_km(&records, length_km)?, Vec::new())
        };
        let width = significant(width_km * 1000.0);
        // Frames far apart make a narrow strip, and that is no mistake.
        let is_sparse = kind == RowKind::Photographs && (1e-6..1.0).contains(&width_km);
        ensure!(is_sparse || WIDTHS_KM.contains(&width_km), strips_width_impossible, name, width)
            .map_err(|error| row.locate(error))?;
        Ok(Self { name, records, length_km, width_km, path })
    }

    /// Of a whole transect or of its segments.
    fn width_km(records: &[Record], length_km: Option<f64>) -> Result<f64> {
        let Some(length_km) = length_km else {
            let width_km = repeated(records, |own| own.width_km).unwrap_or(None);
            return width_km.ok_or_else(|| records[0].row.locate(error!(strips_no_width)));
        };
        let mut area_km2 = 0.0;
        for own in records {
            let by_width = own.width_km.zip(own.length_km).map(|(width, length)| width * length);
            if let Some((by_width, given)) = by_width.zip(own.area_km2) {
                let is_alike = (given / by_width - 1.0).abs() <= WIDTH_SLACK;
                ensure!(is_alike, strips_area_differs, given, by_width = significant(by_width))
                    .map_err(|error| own.row.locate(error))?;
            }
            let known = own.area_km2.or(by_width);
            area_km2 += known.ok_or_else(|| own.row.locate(error!(strips_no_width)))?;
        }
        Ok(area_km2 / length_km)
    }

    fn repeats_a_part(&self) -> bool {
        let mut names = BTreeSet::new();
        !self.records.iter().filter_map(|own| own.part).all(|own| names.insert(folded(own)))
    }

    /// As it was read.
    pub fn count(&self) -> f64 {
        self.records.iter().map(|own| own.count).sum()
    }

    pub fn area_km2(&self) -> Option<f64> {
        self.length_km.map(|km| km * self.width_km)
    }
}

impl<'a> Block<'a> {
    /// In order of year and then of name.
    pub fn all(
        records: Vec<Record<'a>>,
        keys: &StripKeys,
        file: &str,
        notes: &mut Notes,
    ) -> Result<Vec<Self>> {
        let mut frames = Frames::new(keys.overlap);
        let mut blocks = Vec::new();
        for records in grouped(records, |own| (own.year, own.block.clone())) {
            let Record { row, year, block: name, .. } = records[0].clone();
            let is_total =
                name.as_ref().is_some_and(|name| name.split('/').any(|own| folded(own) == "total"));
            ensure!(!is_total, strips_block_named_total).map_err(|error| row.locate(error))?;
            let own_km = repeated(&records, |own| own.spacing_km)
                .map_err(|other| other.row.locate(error!(strips_two_spacings)))?;
            let given_km = keys.spacing.map(|metres| metres / 1000.0);
            if let Some((own_km, given_km)) = own_km.zip(given_km)
                && (own_km / given_km - 1.0).abs() > 1e-3
            {
                warn!(notes, strips_spacing_overruled, file, spacing = whole(own_km * 1000.0));
            }
            let lines = grouped(records, |own| own.transect.clone()).into_iter();
            let lines = lines.map(|records| Line::new(records, keys.row_kind(), &mut frames));
            let lines = lines.collect::<Result<_>>()?;
            blocks.push(Self { year, name, spacing_km: own_km.or(given_km), lines });
        }
        frames.warn(file, notes);
        if keys.row_kind() == RowKind::Segments {
            let lines = blocks.iter().flat_map(|block| &block.lines);
            let names = lines.filter(|line| line.repeats_a_part()).map(|line| &line.name);
            warn_of(names, notes, |lines| say!(strips_segments_repeated, file, lines));
        }
        blocks.sort_by(|a, b| a.year.cmp(&b.year).then(natural(a.label(), b.label())));
        Ok(blocks)
    }

    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or("all")
    }

    /// What messages about it begin with. It may be nothing.
    pub fn subject(&self) -> String {
        let parts = self.name.iter().cloned().chain(self.year.map(|year| year.to_string()));
        parts.collect::<Vec<_>>().join(" ")
    }

    /// Sorts transects that have positions, and otherwise trusts the file.
    pub fn put_in_order(&mut self, order_matters: bool, notes: &mut Notes) {
        if self.lines.iter().any(|line| line.path.len() < 2) {
            let steps = || self.lines.windows(2).map(|pair| natural(&pair[0].name, &pair[1].name));
            let is_sorted = steps().all(|step| step.is_lt()) || steps().all(|step| step.is_gt());
            let is_numbered = |line: &Line| line.name.contains(|c: char| c.is_ascii_digit());
            if order_matters && !is_sorted && self.lines.iter().all(is_numbered) {
                warn!(notes, strips_out_of_order);
            }
            return;
        }
        let axes = Axes::of(&self.lines.iter().map(|line| &line.path[..]).collect::<Vec<_>>());
        let offset = |line: Line<'a>| (mean(line.path.iter().map(|at| axes.across_km(*at))), line);
        let mut placed: Vec<_> = self.lines.drain(..).map(offset).collect();
        placed.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        if let [(_, first), .., (_, last)] = &placed[..]
            && natural(&first.name, &last.name).is_gt()
        {
            placed.reverse();
        }
        let offsets_km: Vec<_>;
        (offsets_km, self.lines) = placed.into_iter().unzip();
        if let Some(spacing_km) = self.spacing_km {
            self.check_spacing(spacing_km, &offsets_km, &axes, notes);
        }
    }

    fn check_spacing(&self, spacing_km: f64, offsets_km: &[f64], axes: &Axes, notes: &mut Notes) {
        let steps_km: Vec<_> =
            offsets_km.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
        let Some(usual_km) = median(&steps_km) else { return };
        let mean_km = mean(steps_km.iter().copied());
        let differs = |km: f64| (km / spacing_km - 1.0).abs() > SPACING_SLACK;
        if differs(usual_km) && differs(mean_km) {
            let measured = whole(usual_km * 1000.0);
            warn!(notes, strips_spacing_differs, measured, spacing = whole(spacing_km * 1000.0));
            return;
        }
        let uneven = self.lines.windows(2).zip(steps_km);
        let uneven = uneven.filter(|(_, km)| !NEIGHBOURS.contains(&(km / spacing_km)));
        let uneven = uneven.map(|(pair, km)| {
            let metres = whole(km * 1000.0);
            say!(strips_item_apart, first = &pair[0].name, second = &pair[1].name, metres)
        });
        warn_of(uneven, notes, |pairs| say!(strips_spacing_uneven, pairs));
        let strays = self.lines.iter().zip(offsets_km).filter(|(line, offset_km)| {
            line.path.iter().any(|at| (axes.across_km(*at) - *offset_km).abs() > spacing_km)
        });
        warn_of(strays.map(|(line, _)| &line.name), notes, |lines| say!(strips_strays, lines));
    }
}
