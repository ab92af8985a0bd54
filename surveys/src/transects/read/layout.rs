//! The columns of a table that say where a row was, and how much effort and area go with that.

use littoral_messages::{Notes, Result, folded, note, warn};
use littoral_tables::{Column, Row};

use crate::strata::{AreaUnit, Headings, LengthUnit, STRATUM, TRANSECT, Units};

pub(super) const OBJECT: &[&str] = &["object"];
pub(super) const DISTANCE: &[&str] = &["distance"];
/// What the user may give a heading for, beside the columns of every method.
pub(super) const ROLES: [&str; 10] = [
    "transect",
    "effort",
    "order",
    "distance",
    "distbegin",
    "distend",
    "size",
    "object",
    "observer",
    "detected",
];

pub(super) struct Layout {
    pub year: Option<Column>,
    pub stratum: Option<Column>,
    pub region: Option<Column>,
    pub transect: Option<Column>,
    pub order: Option<Column>,
    /// Each with its size in km² or km.
    pub area: Option<(Column, f64)>,
    pub effort: Option<(Column, f64)>,
    /// Whether the unit of either had to be assumed.
    pub is_assumed: bool,
}

/// A row's stratum and transect, as far as its table names them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Label {
    pub stratum: Option<String>,
    pub transect: Option<String>,
}

impl Layout {
    pub fn of(headings: &Headings, units: Option<Units>) -> Result<Self> {
        let area = headings.measure::<AreaUnit>(&["area", "superficie"])?;
        let area_unit =
            area.map(|own| headings.settle(own, units.map(|units| units.area))).transpose()?;
        let effort = headings.measure::<LengthUnit>(&["effort", "length"])?;
        // `length` may be an animal's, so it stands for effort only where there are no distances.
        let has_sightings = headings.measure::<LengthUnit>(DISTANCE)?.is_some();
        let effort = if has_sightings { headings.measure(&["effort"])? } else { effort };
        let effort_unit =
            effort.map(|own| headings.settle(own, units.map(|units| units.effort))).transpose()?;
        let stratum = headings.find(STRATUM)?;
        let region = headings.find(&["region"])?;
        Ok(Self {
            year: headings.find(&["year"])?,
            stratum: stratum.or(region),
            region: region.filter(|own| stratum.is_some_and(|stratum| stratum != *own)),
            transect: headings.find(TRANSECT)?,
            order: headings
                .columns()
                .given("order")
                .map(|_| headings.needed(&["order"]))
                .transpose()?,
            area: area
                .map(|(column, _)| (column, area_unit.flatten().unwrap_or(AreaUnit::KM2).km2)),
            effort: effort
                .map(|(column, _)| (column, effort_unit.flatten().unwrap_or(LengthUnit::KM).km)),
            is_assumed: area_unit == Some(None) || effort_unit == Some(None),
        })
    }

    /// Whether a column names whole transects, and not some of their sightings.
    pub fn is_of_lines(&self, column: Column) -> bool {
        [self.year, self.stratum, self.region, self.transect].contains(&Some(column))
    }

    /// Says where a column that went unread may hold the strata, or whole lines.
    pub fn tell_of_unread(&self, headings: &Headings, notes: &mut Notes) {
        let file = headings.table.name();
        let whole = headings.find(&["Transect.Label", "transect_label"]).ok().flatten();
        if let Some((own, whole)) = self.transect.zip(whole)
            && headings.table.rows().any(|row| row.cell(own) != row.cell(whole))
        {
            warn!(
                notes,
                transects_segments,
                file,
                own = headings.heading(own),
                heading = headings.heading(whole)
            );
        }
        let is_like = |heading: &&str| {
            ["strat", "block", "bloc", "zone", "region"]
                .iter()
                .any(|own| folded(heading).starts_with(own))
        };
        match headings.table.headings().map(|(_, heading)| heading).find(is_like) {
            _ if self.stratum.is_some() => {}
            Some(heading) => warn!(notes, transects_stratum_unread, file, heading),
            None => note!(notes, transects_one_stratum, file),
        }
    }

    pub fn label(&self, row: &Row, notes: &mut Notes) -> Result<Label> {
        let stratum = self.stratum.map(|column| row.text(column)).transpose()?;
        let transect = self
            .transect
            .map(|column| row.cell(column))
            .filter(|name| !name.is_empty() && *name != "NA");
        Ok(Label {
            stratum: stratum.map(|name| notes.spelling(name)),
            transect: transect.map(str::to_owned),
        })
    }
}
