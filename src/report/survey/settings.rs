//! The values in force, defaults included.

use littoral_surveys::Repeats;

use crate::project::{Assessment, EffortSource};
use crate::report::numbers::{decimal, short};
use crate::report::page::Page;

pub fn section(page: &mut Page, assessment: &Assessment) {
    if assessment.surveys.fieldwork.is_empty() {
        return;
    }
    page.heading("Settings");
    page.table(
        [
            "Survey",
            "Effort from",
            "Haul-out study",
            "Proportion ashore",
            "Standard error",
            "Correlation",
            "Its error is",
            "Complete repeats",
        ],
        assessment.surveys.fieldwork.iter().map(|work| {
            let haulout = work.survey.haulout;
            [
                match &work.survey.dates {
                    Some(days) => format!("{} to {}", days.start(), days.end()),
                    None => work.survey.label(),
                },
                match work.flights.source {
                    EffortSource::Table => "a table",
                    EffortSource::Tracks => "GPS tracks",
                    EffortSource::Reconstruction => "reconstructed routes",
                    EffortSource::Sites => "the sites visited",
                }
                .into(),
                work.survey.haulout_name.clone().unwrap_or_default(),
                decimal(haulout.p, 3),
                decimal(haulout.se, 3),
                haulout.rho.map(|rho| decimal(rho, 3)).unwrap_or_default(),
                if haulout.shared { "shared by subregions" } else { "independent" }.into(),
                work.survey.complete_repeats.to_string(),
            ]
        }),
    );
    let method = &assessment.method;
    let repeats = if method.repeats == Repeats::Sum { "the sum" } else { "the mean" };
    let mut items = vec![format!(
        "A site counted more than once in a survey takes {repeats} of its corrected counts."
    )];
    if let Some(pups) = method.pups {
        items.push(format!(
            "Births peak on day {} with a standard deviation of {} days, and add up to {} pups for each animal counted.",
            short(pups.peak_day),
            short(pups.sd_days),
            short(pups.unborn)
        ));
    }
    items.extend(method.pups_by_region.iter().map(|(region, pups)| {
        format!("In {region}, births peak on day {}.", short(pups.peak_day))
    }));
    if assessment.surveys.fieldwork.iter().any(|work| !work.flights.lines.is_empty()) {
        let (swath_m, (gap_s, speed)) =
            (assessment.project.swath_m(), assessment.project.cleaning_limits());
        items.push(format!("Shore within {} m of a track is covered.", short(swath_m)));
        items.push(format!(
            "Tracks break at pauses over {} s, and fixes faster than {} m/s are dropped.",
            short(gap_s),
            short(speed)
        ));
    }
    if assessment.surveys.fieldwork.iter().any(|work| !work.flights.routes.is_empty()) {
        let keys = &assessment.project.file.reconstruction;
        items.push(format!(
            "Routes were reconstructed on {} m cells, {} m off the shore, with the land shrunk by {} m. Open water costs {} and land {} \
             times as much as the shore. Necks up to {} m wide may be crossed, and islands up to {} km round are circled.",
            keys.cell, keys.standoff_m(assessment.project.swath_m()), keys.shrink, keys.water_weight, keys.land_weight, keys.neck, keys.island_km
        ));
    }
    page.list(items);
}
