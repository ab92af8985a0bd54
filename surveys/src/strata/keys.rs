//! The keys that every survey of strata has. docs/strata.md describes each.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use littoral_gis::LayerOptions;
use littoral_messages::{Notes, Result, ensure, error, folded, list, note, suggest, warn};
use littoral_tables::keys::Years;
use littoral_tables::{Column, Columns, Row};
use serde::Deserialize;

use super::availability::AvailabilityKeys;
use super::headings::{Headings, UNIT_NAMES};
use super::multiplier::Multiplier;
use super::written;
use crate::shore::layer_options;

/// The keys of a `[[survey]]` that line transects, strips and trawls all have.
#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct SurveyKeys {
    /// The sightings, counts or tows.
    #[serde(alias = "file", alias = "sightings", alias = "sets")]
    pub table: PathBuf,
    /// The user's headings, in any of the survey's tables.
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    /// A table of the strata's areas, or their polygons.
    pub strata: Option<PathBuf>,
    /// The field that names each polygon.
    pub stratum_field: Option<String>,
    /// Polygons of land, which is taken out of the strata.
    pub land: Option<PathBuf>,
    /// The coordinate system of layers that name none.
    pub crs: Option<String>,
    /// The layers to take from files that hold several.
    #[serde(default)]
    pub layer: Vec<String>,
    /// The survey's year.
    pub year: Option<i16>,
    /// Its first and last years. Rows of other years are left out.
    pub years: Option<Years>,
    /// Whether each year has an estimate of its own.
    #[serde(default)]
    pub each_year: bool,
    /// The one to keep, of a `species` column.
    pub species: Option<String>,
    /// Rows to leave out, each as `HEADING=VALUE`.
    #[serde(default)]
    pub leave_out: Vec<String>,
    /// Corrections that divide the estimate, each as `NAME=VALUE:CV[:DF]`.
    #[serde(default, alias = "multipliers", deserialize_with = "written::each")]
    #[schemars(with = "serde_json::Value")]
    pub multiplier: Vec<Multiplier>,
    /// The share of animals that can be seen, from their dives.
    pub availability: Option<AvailabilityKeys>,
    /// One region for all of its strata.
    pub region: Option<String>,
    /// The strata of each region.
    #[serde(default)]
    pub regions: BTreeMap<String, Vec<String>>,
}

impl SurveyKeys {
    /// Its keys, and the one that chooses the method.
    pub(crate) const NAMES: &[&str] = &[
        "method",
        "table",
        "file",
        "sightings",
        "sets",
        "columns",
        "strata",
        "stratum_field",
        "land",
        "crs",
        "layer",
        "year",
        "years",
        "each_year",
        "species",
        "leave_out",
        "multiplier",
        "multipliers",
        "availability",
        "region",
        "regions",
    ];

    /// The user's headings. Each must be for one of the method's `roles` or of those that all
    /// methods have, with or without a unit.
    pub(crate) fn columns(&self, roles: &[&str]) -> Result<Columns> {
        let common = ["stratum", "area", "region", "year", "species", "longitude", "latitude"];
        let known = || roles.iter().chain(&common).copied();
        for name in self.columns.keys() {
            let split = name.rsplit_once('_');
            let stem = split.filter(|(_, unit)| UNIT_NAMES.split(' ').any(|own| own == *unit));
            if !known().any(|role| role == name || stem.is_some_and(|(stem, _)| stem == role)) {
                return Err(error!(strata_unknown_role, name).with_remedy(suggest(name, known())));
            }
        }
        Ok(self.columns.clone().into())
    }

    /// Refuses a heading of the user's that none of the survey's tables has, since another column
    /// might be read in its place.
    pub(crate) fn check_columns<'a>(
        &self,
        tables: impl IntoIterator<Item = &'a Headings>,
    ) -> Result<()> {
        let tables: Vec<_> = tables.into_iter().collect();
        let is_found = |name: &str| tables.iter().any(|own| own.columns().given(name).is_some());
        let Some((name, heading)) = self.columns.iter().find(|(name, _)| !is_found(name)) else {
            return Ok(());
        };
        let present = tables.iter().flat_map(|own| own.table.headings().map(|(_, own)| own));
        Err(error!(strata_heading_nowhere, name, heading).with_remedy(suggest(heading, present)))
    }

    pub(crate) fn layer_options(&self) -> Result<LayerOptions> {
        layer_options(self.crs.as_deref(), &self.layer)
    }

    /// The rows of the main table, without those that the user leaves out.
    pub(crate) fn rows<'a>(&self, of: &'a Headings, notes: &mut Notes) -> Result<Vec<Row<'a>>> {
        let mut rows: Vec<_> = of.table.rows().collect();
        for rule in &self.leave_out {
            let (heading, value) =
                rule.split_once('=').ok_or_else(|| error!(strata_not_a_rule, rule))?;
            let column = of.table.column(heading.trim())?;
            let before = rows.len();
            rows.retain(|row| folded(row.cell(column)) != folded(value.trim()));
            let file = of.table.name();
            match before - rows.len() {
                0 => warn!(notes, strata_rule_unused, file, rule),
                rows => note!(notes, strata_rows_left_out, file, rule, rows),
            }
        }
        ensure!(!rows.is_empty(), strata_no_row_left).map_err(|error| error.at(of.table.name()))?;
        Ok(rows)
    }

    /// Those of the rules for leaving rows out that a table has a column for.
    pub(crate) fn rules(&self, of: &Headings) -> Vec<(Column, String)> {
        let rules = self.leave_out.iter().filter_map(|rule| {
            let (heading, value) = rule.split_once('=')?;
            Some((of.table.column(heading.trim()).ok()?, folded(value.trim())))
        });
        rules.collect()
    }

    /// A test for the rows of the species that is wanted. It warns where several are pooled.
    pub(crate) fn species_test(
        &self,
        of: &Headings,
        notes: &mut Notes,
    ) -> Result<impl Fn(&Row) -> bool + use<>> {
        let headings = ["species", "espèce"];
        let column =
            if self.species.is_some() { Some(of.needed(&headings)?) } else { of.find(&headings)? };
        let named = of
            .table
            .rows()
            .filter_map(|row| Some(row.cell(column.filter(|own| !row.is_missing(*own))?)));
        let names: BTreeSet<_> = named.collect();
        let kinds: BTreeSet<_> = names.iter().map(|name| folded(name)).collect();
        let file = of.table.name();
        match &self.species {
            None if kinds.len() > 1 => {
                warn!(notes, strata_species_pooled, file, names = list(&names))
            }
            Some(name) if !kinds.contains(&folded(name)) => {
                let error = error!(strata_species_absent, name).with_remedy(suggest(name, names));
                return Err(error.at(file));
            }
            Some(name) if kinds.len() > 1 => note!(notes, strata_species_kept, file, name),
            _ => {}
        }
        let wanted = column.zip(self.species.as_deref().map(folded));
        Ok(move |row: &Row| {
            wanted.as_ref().is_none_or(|(column, name)| folded(row.cell(*column)) == *name)
        })
    }
}
