//! Whether routes are rebuilt as well for broad surveys as for partial and spot ones.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

use littoral_messages::numbers::decimal;
use littoral_messages::{Message, Notes, Result, error, list, note, say};
use littoral_page::symbols::{BLUE, INK, Symbol, VERMILION};
use littoral_page::{Figure, Panel};
use littoral_tables::{Columns, Sheet, Table, cells};
use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use crate::{Agreement, CoverageKind};

/// The shore that one survey of a subregion covered.
#[derive(Clone, Copy)]
pub(super) struct Lengths {
    pub gps_km: f64,
    pub rebuilt_km: f64,
    pub is_broad: bool,
}

/// The means of some lengths, and their sums of squares and products about those means. GPS is x.
struct Moments {
    count: f64,
    x: f64,
    y: f64,
    xx: f64,
    xy: f64,
    yy: f64,
}

impl Moments {
    fn of(pairs: &[(f64, f64)]) -> Self {
        let count = pairs.len() as f64;
        let sum =
            |term: &dyn Fn(f64, f64) -> f64| pairs.iter().map(|&(x, y)| term(x, y)).sum::<f64>();
        let mean_x = sum(&|x, _| x) / count;
        let mean_y = sum(&|_, y| y) / count;
        Self {
            count,
            x: mean_x,
            y: mean_y,
            xx: sum(&|x, _| (x - mean_x).powi(2)),
            xy: sum(&|x, y| (x - mean_x) * (y - mean_y)),
            yy: sum(&|_, y| (y - mean_y).powi(2)),
        }
    }
}

/// An F test of one term.
#[derive(Clone, Copy)]
struct Test {
    f: f64,
    residual_df: f64,
    p: f64,
}

impl Test {
    fn of(f: f64, residual_df: f64) -> Option<Self> {
        let distribution = FisherSnedecor::new(1.0, residual_df).ok()?;
        (f.is_finite() && f >= 0.0).then(|| Self { f, residual_df, p: distribution.sf(f) })
    }
}

/// The analysis of covariance.
struct Effect {
    /// What is rebuilt of a broad survey, less that of another with the same length by GPS.
    difference_km: f64,
    se_km: f64,
    level: Test,
    slopes: Option<Test>,
}

/// Rebuilt coverage against that of GPS tracks, and a test of whether the kind of survey matters.
pub struct KindTest {
    lengths: Vec<Lengths>,
}

/// The kilometres covered in each year and subregion, and the kind of survey if it is wanted.
type Covered = BTreeMap<(i16, String), (f64, Option<CoverageKind>)>;

fn read_covered(
    path: &Path,
    columns: &Columns,
    has_kinds: bool,
    notes: &mut Notes,
) -> Result<Covered> {
    let names = ["year", "subregion", "covered_km", "kind"];
    columns.check(&names)?;
    let table = Table::read(path, &names[..if has_kinds { 4 } else { 3 }], columns, notes)?;
    let year = table.column("year")?;
    let subregion = table.column("subregion")?;
    let covered = table.column("covered_km")?;
    let kind = has_kinds.then(|| table.column("kind")).transpose()?;
    let mut found = Covered::new();
    let mut unflown = 0usize;
    for row in table.rows() {
        let Some(km) = row.optional_amount(covered)?.filter(|km| *km > 0.0) else {
            unflown += 1;
            continue;
        };
        let parsed = |column| row.text(column)?.parse().map_err(|error| row.locate(error));
        let key = (row.year(year)?, notes.spelling(row.text(subregion)?));
        if found.insert(key, (km, kind.map(parsed).transpose()?)).is_some() {
            return Err(row.refuse(subregion, say!(kinds_twice)));
        }
    }
    if unflown > 0 {
        note!(notes, kinds_unflown, file = table.name(), rows = unflown);
    }
    Ok(found)
}

impl KindTest {
    pub(super) fn new(lengths: impl IntoIterator<Item = Lengths>) -> Self {
        Self { lengths: lengths.into_iter().collect() }
    }

    /// Pairs two tables of `year, subregion, covered_km`, within some `years`. The first also has
    /// each survey's `kind`.
    pub fn read(
        gps: &Path,
        rebuilt: &Path,
        columns: &Columns,
        years: Option<RangeInclusive<i16>>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let mut measured = read_covered(gps, columns, true, notes)?;
        let mut routes = read_covered(rebuilt, columns, false, notes)?;
        for table in [&mut measured, &mut routes] {
            table.retain(|(year, _), _| years.as_ref().is_none_or(|years| years.contains(year)));
        }
        let test = Self::new(measured.iter().filter_map(|(key, &(gps_km, kind))| {
            let &(rebuilt_km, _) = routes.get(key)?;
            Some(Lengths { gps_km, rebuilt_km, is_broad: kind == Some(CoverageKind::Broad) })
        }));
        let pairs = test.lengths.len();
        if test.effect().is_none() {
            let error = error!(kinds_too_few, pairs, broad = test.pairs(true).len());
            return Err(error.at(list([gps, rebuilt].map(|path| path.display().to_string()))));
        }
        if pairs < measured.len().max(routes.len()) {
            let gps_only = measured.len() - pairs;
            note!(notes, kinds_unpaired, gps_only, rebuilt_only = routes.len() - pairs);
        }
        Ok(test)
    }

    fn pairs(&self, is_broad: bool) -> Vec<(f64, f64)> {
        let chosen = self.lengths.iter().filter(|own| own.is_broad == is_broad);
        chosen.map(|own| (own.gps_km, own.rebuilt_km)).collect()
    }

    /// `None` with too few pairs of either kind, or no scatter.
    fn effect(&self) -> Option<Effect> {
        let [broad, other] = [true, false].map(|is_broad| Moments::of(&self.pairs(is_broad)));
        let count = broad.count + other.count;
        let xx = broad.xx + other.xx;
        let yy = broad.yy + other.yy;
        let slope = (broad.xy + other.xy) / xx;
        let residual = Some(yy - slope * slope * xx).filter(|squares| *squares > 1e-12 * yy)?;
        let apart = broad.x - other.x;
        let difference_km = broad.y - other.y - slope * apart;
        let leverage = broad.count.recip() + other.count.recip() + apart * apart / xx;
        let se_km = (residual / (count - 3.0) * leverage).sqrt();
        let level = Test::of((difference_km / se_km).powi(2), count - 3.0)?;
        let own_slopes = yy - broad.xy.powi(2) / broad.xx - other.xy.powi(2) / other.xx;
        let slopes = Test::of((residual - own_slopes) / own_slopes * (count - 4.0), count - 4.0);
        Some(Effect { difference_km, se_km, level, slopes })
    }

    /// The table `validation-test`. A test that cannot be made is left empty.
    pub fn table(&self) -> Sheet {
        let columns = "pairs broad_pairs r_squared:3 r_squared_broad:3 difference_km:1 se_km:1 \
                       f:2 df p:4 f_slopes:2 p_slopes:4";
        let broad = self.pairs(true);
        let all = [broad.clone(), self.pairs(false)].concat();
        let r_squared = |pairs: &[(f64, f64)]| Agreement::of(pairs)?.r_squared;
        let effect = self.effect();
        let effect = effect.as_ref();
        let slopes = effect.and_then(|own| own.slopes);
        Sheet::of(columns).with_rows([cells![
            all.len(),
            broad.len(),
            r_squared(&all),
            r_squared(&broad),
            effect.map(|own| own.difference_km),
            effect.map(|own| own.se_km),
            effect.map(|own| own.level.f),
            effect.map(|own| own.level.residual_df),
            effect.map(|own| own.level.p),
            slopes.map(|own| own.f),
            slopes.map(|own| own.p)
        ]])
    }

    /// The test in words, if it can be made.
    pub(super) fn finding(&self) -> Option<Message> {
        let Effect { difference_km, se_km, level, .. } = self.effect()?;
        let [difference, se] = [difference_km, se_km].map(|km| decimal(km, 1));
        let df = decimal(level.residual_df, 0);
        Some(say!(
            kinds_finding,
            difference,
            se,
            df,
            f = decimal(level.f, 2),
            p = decimal(level.p, 3)
        ))
    }

    /// Rebuilt coverage against that of GPS, by kind of survey.
    pub fn figure(&self) -> Figure {
        let panel = Panel::new(say!(axis_gps_km), say!(axis_rebuilt_km))
            .dots(Symbol::Dot(BLUE), say!(legend_broad), self.pairs(true))
            .dots(Symbol::Ring(VERMILION), say!(legend_not_broad), self.pairs(false))
            .one_to_one(Symbol::Dashes(INK, 3));
        Figure::chart(say!(caption_validation), [panel])
    }
}
