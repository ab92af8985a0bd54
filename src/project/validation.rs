//! Rebuilt coverage beside that of GPS tracks of the same surveys.

use std::collections::{BTreeSet, HashSet};

use littoral_gis::{Coast, Coord, Route, Track};
use littoral_messages::{Notes, Result, listed};
use littoral_surveys::{Agreement, CoverageKind, Effort};
use littoral_tables::{Sheet, cells};

use super::coverage_error::{Basis, Method, Pair};
use crate::job::Job;

/// Subregions whose effort is known both from GPS and from a reconstruction.
#[derive(Clone, Default)]
pub struct Validation(pub Vec<Pair>);

/// The agreement of one set of surveys, in kilometres and in covered share.
pub struct Summary {
    pub surveys: &'static str,
    pub km: Agreement,
    pub share: Agreement,
}

impl Validation {
    /// The subregions that have both a route of their own and some GPS coverage.
    pub fn of(gps: &[Effort], rebuilt: &[Effort], routes: &[&Route]) -> Self {
        let routed = rebuilt
            .iter()
            .filter(|row| routes.iter().any(|route| route.subregion == row.subregion));
        let pair = |own: &Effort| {
            let same =
                gps.iter().find(|row| row.subregion == own.subregion && row.covered_km > 0.0)?;
            let basis = Basis::of(&own.subregion, routes.iter().copied());
            Some(Pair { gps: same.clone(), rebuilt: own.clone(), basis })
        };
        Self(routed.filter_map(pair).collect())
    }

    /// Leaves out the routes that followed the very `gps` tracks that they are set against.
    pub fn independent(
        mut self,
        followed: &[Track],
        gps: &[&Track],
        coast: &Coast,
        swath_m: f64,
        notes: &mut Notes,
    ) -> Result<Self> {
        let subregions = followed_themselves(followed, gps, coast, swath_m)?;
        let is_circular = |pair: &mut Pair| {
            pair.basis.method != Method::CheapestPath && subregions.contains(&pair.gps.subregion)
        };
        let circular: Vec<_> = (self.0.extract_if(.., is_circular))
            .map(|pair| format!("{} {}", pair.gps.subregion, pair.gps.year))
            .collect();
        if !circular.is_empty() {
            notes.warn(format!(
                "a flight cannot validate a route that followed it, so these were not validated: {}",
                listed(circular)
            ));
        }
        Ok(self)
    }

    pub fn summaries(&self) -> Vec<Summary> {
        let summary = |(surveys, kind): (&'static str, Option<CoverageKind>)| {
            let agreement = |measure: fn(&Effort) -> f64| {
                let chosen =
                    self.0.iter().filter(|pair| kind.is_none_or(|kind| pair.gps.kind == kind));
                Agreement::of(
                    &chosen
                        .map(|pair| (measure(&pair.gps), measure(&pair.rebuilt)))
                        .collect::<Vec<_>>(),
                )
            };
            Some(Summary {
                surveys,
                km: agreement(|e| e.covered_km)?,
                share: agreement(|e| e.covered_share().unwrap_or(0.0))?,
            })
        };
        [("all", None), ("broad", Some(CoverageKind::Broad))]
            .into_iter()
            .filter_map(summary)
            .collect()
    }

    pub fn save(&self, job: &mut Job) {
        let columns = [
            ("year", 0),
            ("subregion", 0),
            ("kind", 0),
            ("gps_km", 1),
            ("reconstructed_km", 1),
            ("gps_share", 3),
            ("reconstructed_share", 3),
            ("method", 0),
            ("sites", 0),
            ("sites_followed", 0),
            ("effective_sites", 1),
        ];
        let pairs = self.0.iter().map(|Pair { gps, rebuilt: own, basis }| {
            cells![
                gps.year,
                &gps.subregion,
                gps.kind.to_string(),
                gps.covered_km,
                own.covered_km,
                gps.covered_share(),
                own.covered_share(),
                basis.method.name(),
                basis.sites,
                basis.sites_followed,
                basis.effective_sites
            ]
        });
        job.save_table("validation", &Sheet::new(&columns).with_rows(pairs));
        let columns = [
            ("surveys", 0),
            ("pairs", 0),
            ("r_squared", 3),
            ("bias_km", 1),
            ("mean_error_km", 1),
            ("bias_share", 3),
            ("mean_error_share", 3),
        ];
        let rows = self.summaries().into_iter().map(|Summary { surveys, km, share }| {
            cells![
                surveys,
                km.pairs,
                km.r_squared,
                km.bias,
                km.mean_error,
                share.bias,
                share.mean_error
            ]
        });
        job.save_table("validation-summary", &Sheet::new(&columns).with_rows(rows));
    }
}

/// The subregions in which `followed` holds a flight that is also among `gps`, under any name.
fn followed_themselves(
    followed: &[Track],
    gps: &[&Track],
    coast: &Coast,
    swath_m: f64,
) -> Result<BTreeSet<String>> {
    if followed.is_empty() {
        return Ok(BTreeSet::new());
    }
    // To about a metre, so that a copy in another format, which may have lost its times, is found.
    let rounded = |fix: &Coord| [fix.x, fix.y].map(|degrees| (degrees * 1e5).round() as i32);
    let legs = gps.iter().flat_map(|track| &track.legs);
    let fixes: HashSet<_> = legs.flat_map(|leg| &leg.points).map(rounded).collect();
    let at_once =
        |a: &Track, b: &Track| a.times.zip(b.times).is_some_and(|(a, b)| a.0 <= b.1 && b.0 <= a.1);
    let same = followed.iter().flat_map(|track| {
        let same_time = gps.iter().any(|other| at_once(track, other));
        let fixes = &fixes;
        track.legs.iter().filter(move |leg| {
            let shared = leg.points.iter().filter(|fix| fixes.contains(&rounded(fix))).count();
            same_time || 2 * shared > leg.points.len()
        })
    });
    let coverage = coast.coverage(same.map(|leg| &leg.points[..]), swath_m)?;
    let covered = coverage.subregions().into_iter().filter(|row| row.covered_km > 0.0);
    Ok(covered.map(|row| row.subregion).collect())
}
