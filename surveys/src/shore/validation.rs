//! Rebuilt coverage beside that of GPS tracks of the same surveys.

use std::collections::{BTreeSet, HashSet};

use littoral_gis::{Coast, Coord, Route, Track};
use littoral_messages::numbers::{decimal, fixed};
use littoral_messages::{Message, Notes, Result, note, say, texts};

use littoral_page::{Figure, Page};
use littoral_tables::{Sheet, cells};

use super::coverage_error::{Pair, RouteBasis, Routing};
use super::kinds::{KindTest, Lengths};
use crate::warnings::warn_of;
use crate::{Agreement, CoverageKind, Effort};

/// Subregions whose effort is known both from GPS and from a reconstruction.
#[derive(Clone, Default)]
pub struct Validation {
    pub pairs: Vec<Pair>,
}

/// The agreement of one set of surveys, in kilometres and in covered share.
struct Summary {
    /// With `None`, it is of every survey.
    kind: Option<CoverageKind>,
    km: Agreement,
    share: Agreement,
}

impl Summary {
    fn surveys(&self) -> Message {
        self.kind.map_or(say!(all_surveys), Message::from)
    }
}

impl Validation {
    /// The subregions that have both a route of their own and some GPS coverage.
    pub fn of(gps: &[Effort], rebuilt: &[Effort], routes: &[&Route]) -> Self {
        let is_routed = |row: &&Effort| routes.iter().any(|own| own.subregion == row.subregion);
        let pair = |own: &Effort| {
            let same =
                gps.iter().find(|row| row.subregion == own.subregion && row.covered_km > 0.0)?;
            let basis = RouteBasis::of(&own.subregion, routes.iter().copied());
            Some(Pair { gps: same.clone(), rebuilt: own.clone(), basis })
        };
        Self { pairs: rebuilt.iter().filter(is_routed).filter_map(pair).collect() }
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
            pair.basis.method != Routing::CheapestPath && subregions.contains(&pair.gps.subregion)
        };
        let circular: Vec<_> = self.pairs.extract_if(.., is_circular).collect();
        let circular =
            circular.iter().map(|Pair { gps, .. }| format!("{} {}", gps.subregion, gps.year));
        warn_of(circular, notes, |names| say!(circular_validation, names));
        Ok(self)
    }

    fn summaries(&self) -> Vec<Summary> {
        let summary = |kind: Option<CoverageKind>| {
            let chosen =
                self.pairs.iter().filter(|pair| kind.is_none_or(|kind| pair.gps.kind == kind));
            let agreement = |measure: fn(&Effort) -> f64| {
                let pairs = chosen.clone().map(|pair| (measure(&pair.gps), measure(&pair.rebuilt)));
                Agreement::of(&pairs.collect::<Vec<_>>())
            };
            let km = agreement(|e| e.covered_km)?;
            let share = agreement(|e| e.covered_share().unwrap_or(0.0))?;
            Some(Summary { kind, km, share })
        };
        [None, Some(CoverageKind::Broad)].into_iter().filter_map(summary).collect()
    }

    /// The agreement as notes, for when there is no report.
    pub fn summarise(&self, notes: &mut Notes) {
        for summary in self.summaries() {
            let Summary { km, share, .. } = summary;
            let sign = if km.bias.is_sign_positive() { "+" } else { "" };
            note!(
                notes,
                against_gps,
                surveys = summary.surveys(),
                pairs = km.pairs,
                r_squared = km.r_squared.map_or(say!(r_squared_undefined), |value| fixed(value, 3)),
                bias_km = Message::joined(texts![sign, fixed(km.bias, 1)], ""),
                error_km = fixed(km.mean_error, 1),
                error_share = fixed(share.mean_error, 3)
            );
        }
    }

    pub fn attach_tables(&self, page: &mut Page) {
        if self.pairs.is_empty() {
            return;
        }
        let columns = "year subregion kind gps_km:1 reconstructed_km:1 gps_share:3 \
                       reconstructed_share:3 method sites sites_followed effective_sites:1";
        let pairs = self.pairs.iter().map(|Pair { gps, rebuilt: own, basis }| {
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
        page.attach("validation", Sheet::of(columns).with_rows(pairs));
        let columns = "surveys pairs r_squared:3 bias_km:1 mean_error_km:1 bias_share:3 \
                       mean_error_share:3";
        let rows = self.summaries().into_iter().map(|Summary { kind, km, share }| {
            let kind = kind.map_or("all".to_owned(), |kind| kind.to_string());
            let Agreement { pairs, r_squared, bias, mean_error, .. } = km;
            cells![kind, pairs, r_squared, bias, mean_error, share.bias, share.mean_error]
        });
        page.attach("validation-summary", Sheet::of(columns).with_rows(rows));
        page.attach("validation-test", self.by_kind().table());
    }

    fn by_kind(&self) -> KindTest {
        KindTest::new(self.pairs.iter().map(|Pair { gps, rebuilt, .. }| Lengths {
            gps_km: gps.covered_km,
            rebuilt_km: rebuilt.covered_km,
            is_broad: gps.kind == CoverageKind::Broad,
        }))
    }

    pub fn figure(&self) -> Figure {
        self.by_kind().figure()
    }

    pub fn show(&self, page: &mut Page) {
        if self.pairs.is_empty() {
            return;
        }
        page.heading(say!(heading_validation));
        page.text(say!(validation_explained));
        page.text(say!(validation_gives_errors));
        let headings = texts![
            say!(column_surveys),
            say!(column_pairs),
            "r²",
            say!(column_bias_km),
            say!(column_error_km),
            say!(column_bias_share),
            say!(column_error_share)
        ];
        let rows = self.summaries().into_iter().map(|summary| {
            let Summary { km, share, .. } = summary;
            texts![
                summary.surveys(),
                km.pairs,
                km.r_squared.map(|value| decimal(value, 3)),
                decimal(km.bias, 1),
                decimal(km.mean_error, 1),
                decimal(share.bias, 3),
                decimal(share.mean_error, 3)
            ]
        });
        page.table(headings, rows);
        self.by_kind().finding().into_iter().for_each(|finding| page.text(finding));
        page.figure("validation", self.figure());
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
    let at_once = |a: &Track, b: &Track| {
        let both = a.times.zip(b.times);
        both.is_some_and(|((a_from, a_to), (b_from, b_to))| a_from <= b_to && b_from <= a_to)
    };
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
