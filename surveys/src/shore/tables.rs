//! Tables of shore and tracks. Scripts rely on them: columns may be added, but never renamed or removed.

use littoral_gis::{Coast, Track};
use littoral_tables::{Sheet, cells};

use crate::Effort;

/// The table `coverage`, which can be read again as effort.
pub fn coverage_table<'a>(effort: impl IntoIterator<Item = &'a Effort>) -> Sheet {
    let measured = "year region subregion shoreline_km:3 excluded_km:3 covered_km:3 covered_share:3 \
                    kind";
    let effort: Vec<_> = effort.into_iter().collect();
    // A coverage that was measured has no error.
    let any_rebuilt = effort.iter().any(|e| e.covered_cv.is_some());
    let errors = if any_rebuilt { "covered_cv:3 covered_cv_shared:3" } else { "" };
    Sheet::of(&format!("{measured} {errors}")).with_rows(effort.into_iter().map(|e| {
        let mut row = cells![e.year, &e.region, &e.subregion, e.shoreline_km, e.excluded_km];
        row.extend(cells![e.covered_km, e.covered_share(), e.kind.to_string()]);
        if any_rebuilt {
            row.extend(cells![e.covered_cv, e.covered_cv_shared]);
        }
        row
    }))
}

/// The table `tracks`: what was kept of each.
pub fn tracks_table<'a>(tracks: impl IntoIterator<Item = &'a Track>) -> Sheet {
    let columns = "file fixes dropped first_time last_time length_km:3";
    Sheet::of(columns).with_rows(tracks.into_iter().map(|track| {
        let (first, last) =
            track.times.map(|(first, last)| (first.to_string(), last.to_string())).unzip();
        cells![&track.name, track.fixes, track.dropped.total(), first, last, track.length_km()]
    }))
}

/// The table `shoreline`: its length in each subregion, and that of another in the same areas.
pub fn shoreline_table(coast: &Coast, compared: Option<&Coast>) -> Sheet {
    let compared = compared.map(Coast::shoreline_km);
    let columns = [("subregion", 0), ("shoreline_km", 3), ("compared_km", 3), ("ratio", 3)];
    let mut sheet = Sheet::new(&columns[..if compared.is_some() { 4 } else { 2 }]);
    for (index, (area, km)) in coast.areas().all().iter().zip(coast.shoreline_km()).enumerate() {
        let mut row = cells![&area.subregion, km];
        row.extend(compared.iter().flat_map(|other| cells![other[index], other[index] / km]));
        sheet.push(row);
    }
    sheet
}
