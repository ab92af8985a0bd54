//! The effort of a survey flown without GPS, rebuilt from its sites.

use std::collections::BTreeSet;

use littoral_gis::{Coast, Land, Site, read_sites, reconstruct};
use littoral_messages::{Error, Result};
use littoral_surveys::{Count, Effort};

use super::flights::{EffortSource, Flights};
use super::geography::effort_of;
use super::keys::PathOr;
use super::routes::check_subregions;
use super::{Project, file};
use crate::job::Job;

impl Project {
    /// Rebuilds routes through the sites counted. They give the effort, unless there are tracks,
    /// against which they are then validated.
    pub(super) fn rebuild(
        &self,
        survey: &file::Survey,
        counts: &[Count],
        (coast, land): (&Coast, &Land),
        flights: &mut Flights,
        job: &mut Job,
    ) -> Result<()> {
        let (mut sites, mut seen) = (Vec::new(), BTreeSet::new());
        let used = counts.iter().filter(|count| !survey.leave_out.contains(&count.subregion));
        for count in
            used.filter(|count| seen.insert((count.date.year(), &count.subregion, &count.site)))
        {
            let unplaced = || {
                Error::new(
                    "has no position, which reconstruction needs",
                    "give `longitude` and `latitude`",
                )
                .at(&count.place)
            };
            let mut site = Site::new(
                count.date.year(),
                &count.subregion,
                &count.site,
                count.position.ok_or_else(unplaced)?.into(),
            );
            site.place.clone_from(&count.place);
            sites.push(site);
        }
        if let Some(PathOr(table)) = &survey.anchors {
            let mut anchors = read_sites(
                job.reads(&self.resolve(&table.file)),
                &table.columns.clone().into(),
                &mut job.notes,
            )?;
            anchors.iter_mut().for_each(|site| {
                site.anchor = site.anchor.or(Some(littoral_gis::Anchor::Waypoint))
            });
            check_subregions(&anchors, coast, job)?;
            anchors.retain(|anchor| {
                sites
                    .iter()
                    .any(|site| (site.year, &site.subregion) == (anchor.year, &anchor.subregion))
            });
            sites.extend(anchors);
        }
        check_subregions(&sites, coast, job)?;
        let order_like = survey
            .order_like
            .as_ref()
            .map(|paths| self.load_tracks(paths, survey.period.years.last, job))
            .transpose()?;
        let order_like = order_like.as_ref().unwrap_or(&flights.tracks);
        let mut notes = Default::default();
        flights.routes = reconstruct(
            land,
            &sites,
            order_like,
            &self.file.reconstruction.options(self.swath_m())?,
            &job.bar,
            &mut notes,
        )?;
        job.notes.append_about(&format!("survey {}", survey.period), notes);

        let year = sites.iter().map(|site| site.year).max().unwrap_or(survey.period.years.last);
        let lines: Vec<_> = flights.routes.iter().map(|route| route.points.clone()).collect();
        let mut effort =
            effort_of(&coast.coverage(lines.iter().map(Vec::as_slice), self.swath_m())?, year)?;
        if flights.source == EffortSource::Tracks {
            flights.validation.add(
                &flights.effort,
                &effort,
                &flights.routes.iter().collect::<Vec<_>>(),
            );
            return Ok(());
        }
        // A route that strays over a boundary is no evidence that the neighbour was searched.
        for row in
            effort.iter_mut().filter(|row| sites.iter().all(|site| site.subregion != row.subregion))
        {
            *row = Effort::new(
                &row.region,
                &row.subregion,
                year,
                row.shoreline_km,
                row.excluded_km,
                0.0,
            )?;
        }
        if survey.anchors.is_none() {
            job.notes.warn(
                "reconstructed routes go only where there are sites. If crews also searched shore that held none, \
                 coverage is too low and abundance too high, perhaps twice over: trace such shore with `anchors`",
            );
        }
        (flights.effort, flights.lines) = (effort, lines);
        Ok(())
    }
}
