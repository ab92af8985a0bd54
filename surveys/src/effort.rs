//! How much of each subregion's shore was flown.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::Path;
use std::str::FromStr;

use littoral_messages::{Error, Notes, Result};
use littoral_tables::{Columns, Table};

/// Whether a survey took in most of a subregion, or only chosen places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CoverageKind {
    /// 70% of the accessible shore or more.
    Broad,
    /// Between the two.
    Partial,
    /// 33% or less.
    Spot,
}

impl fmt::Display for CoverageKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Broad => "broad",
            Self::Partial => "partial",
            Self::Spot => "spot",
        })
    }
}

impl FromStr for CoverageKind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut kinds = [Self::Broad, Self::Partial, Self::Spot].into_iter();
        kinds.find(|kind| text.eq_ignore_ascii_case(&kind.to_string())).ok_or_else(|| {
            Error::new(
                format!("`{text}` is not a kind of coverage"),
                "use `broad`, `partial` or `spot`",
            )
        })
    }
}

/// One subregion's shore in one year.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Effort {
    /// The region.
    pub region: String,
    /// The subregion.
    pub subregion: String,
    /// The year flown.
    pub year: i16,
    /// All of its shoreline.
    pub shoreline_km: f64,
    /// Shoreline in no-fly zones, taken to hold no animals.
    pub excluded_km: f64,
    /// Shoreline seen.
    pub covered_km: f64,
    /// Animals per km to assume if it was not flown.
    pub assigned_per_km: Option<f64>,
    /// A label. It follows the covered share unless changed, and alters no estimate.
    pub kind: CoverageKind,
    /// The CV of `covered_km`, if it was rebuilt and not measured.
    pub covered_cv: Option<f64>,
    /// The part of `covered_cv` that every rebuilt coverage shares: the method's unknown bias.
    pub covered_cv_shared: Option<f64>,
}

impl Effort {
    /// Checks that the lengths fit one another.
    pub fn new(
        region: &str,
        subregion: &str,
        year: i16,
        shoreline_km: f64,
        excluded_km: f64,
        covered_km: f64,
    ) -> Result<Self> {
        // Tables are rounded, so a fully covered shore may overshoot by a little.
        let fits = excluded_km >= 0.0
            && covered_km >= 0.0
            && excluded_km + covered_km <= shoreline_km * (1.0 + 1e-5);
        if !(fits && shoreline_km.is_finite()) {
            return Err(Error::new(
                format!(
                    "`{subregion}` has {covered_km} km covered and {excluded_km} km excluded, of {shoreline_km} km of shoreline"
                ),
                "covered and excluded shore cannot be negative, or add up to more than the whole",
            ));
        }
        let (region, subregion, kind) = (region.into(), subregion.into(), CoverageKind::Partial);
        let mut effort = Self {
            region,
            subregion,
            year,
            shoreline_km,
            excluded_km,
            covered_km,
            assigned_per_km: None,
            kind,
            covered_cv: None,
            covered_cv_shared: None,
        };
        effort.covered_km = covered_km.min(effort.accessible_km());
        match effort.covered_share().unwrap_or(0.0) {
            share if share >= 0.70 => effort.kind = CoverageKind::Broad,
            share if share <= 0.33 => effort.kind = CoverageKind::Spot,
            _ => {}
        }
        Ok(effort)
    }

    /// Shoreline outside no-fly zones.
    pub fn accessible_km(&self) -> f64 {
        (self.shoreline_km - self.excluded_km).max(0.0)
    }

    /// The share of accessible shore that was seen, if there is any.
    pub fn covered_share(&self) -> Option<f64> {
        (self.accessible_km() > 0.0).then(|| self.covered_km / self.accessible_km())
    }
}

/// Reads `region, subregion, year, shoreline_km, excluded_km, covered_km`, and
/// `assigned_seals_per_km`, `kind`, `covered_cv` and `covered_cv_shared` if they are there.
pub fn read_effort(path: &Path, columns: &Columns, notes: &mut Notes) -> Result<Vec<Effort>> {
    const NAMES: [&str; 10] = [
        "region",
        "subregion",
        "year",
        "shoreline_km",
        "excluded_km",
        "covered_km",
        "assigned_seals_per_km",
        "kind",
        "covered_cv",
        "covered_cv_shared",
    ];
    columns.check(&NAMES)?;
    let table = Table::read(path, &NAMES[..6], columns, notes)?;
    let (region, subregion, year) =
        (table.column("region")?, table.column("subregion")?, table.column("year")?);
    let (shoreline, excluded) = (table.column("shoreline_km")?, table.column("excluded_km")?);
    let covered = table.column("covered_km")?;
    let (assigned, kind) =
        (table.optional_column("assigned_seals_per_km")?, table.optional_column("kind")?);
    let covered_cv = table.optional_column("covered_cv")?;
    let shared_cv = table.optional_column("covered_cv_shared")?;

    let (mut rows, mut regions, mut seen) = (Vec::new(), HashMap::new(), HashSet::new());
    for row in table.rows() {
        let (name, parent, flown) = (
            &notes.spelling(row.text(subregion)?),
            &notes.spelling(row.text(region)?),
            row.year(year)?,
        );
        if !seen.insert((name.clone(), flown)) {
            return Err(row.error(
                subregion,
                &format!("already has a row for {flown}"),
                "keep one row a year",
            ));
        }
        let first_region = &*regions.entry(name.clone()).or_insert(parent.clone());
        if first_region != parent {
            let fault = format!("differs from `{first_region}`, given earlier for `{name}`");
            return Err(row.error(region, &fault, "give each subregion one region"));
        }
        let locate = |error: Error| error.at(row.place());
        let (whole, closed, seen_km) =
            (row.amount(shoreline)?, row.amount(excluded)?, row.amount(covered)?);
        let mut effort =
            Effort::new(parent, name, flown, whole, closed, seen_km).map_err(locate)?;
        effort.assigned_per_km = assigned.map_or(Ok(None), |column| row.optional_amount(column))?;
        if let Some(column) = kind.filter(|&column| !row.is_missing(column)) {
            effort.kind = row.cell(column).parse().map_err(locate)?;
        }
        effort.covered_cv = covered_cv.map_or(Ok(None), |column| row.optional_amount(column))?;
        effort.covered_cv_shared =
            shared_cv.map_or(Ok(None), |column| row.optional_amount(column))?;
        if let Some(column) = covered_cv.filter(|_| effort.covered_cv > Some(2.0)) {
            return Err(row.error(
                column,
                "looks like a percentage",
                "give a fraction, such as 0.15",
            ));
        }
        let whole_cv = effort.covered_cv.unwrap_or(0.0);
        if let Some(column) = shared_cv.filter(|_| effort.covered_cv_shared > Some(whole_cv)) {
            let remedy = "`covered_cv` is the whole error, shared part included: raise it, or lower the part";
            return Err(row.error(column, "exceeds `covered_cv`", remedy));
        }
        rows.push(effort);
    }
    Ok(rows)
}
