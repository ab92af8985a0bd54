//! Which line a sighting was made from, and where along it.

use std::collections::{BTreeMap, BTreeSet};

use littoral_gis::{Coord, Foot, LineIndex, length_m};
use littoral_messages::numbers::fixed;
use littoral_messages::{Result, ensure, error, folded, list};

use super::clock::Stamp;
use super::course::Course;
use super::flights::{described, in_utc, is_named};
use super::flown::{Flown, Part};

/// Nothing is seen from further off.
pub(super) const SIGHT_M: f64 = 20_000.0;
/// How far a position may be from where it should be, and still be on its line.
pub(super) const ASTRAY_M: f64 = 1000.0;
/// A timed sighting is measured from this much of the track before and after it.
const ABEAM_M: f64 = 3000.0;
/// A position may be this far past the end of its line, by rounding.
const PAST_END_M: f64 = 50.0;

/// What a row says of where it was.
pub(super) struct Clues<'a> {
    pub stamp: Stamp,
    pub track: Option<&'a str>,
    pub transect: Option<&'a str>,
    pub stratum: Option<&'a str>,
    pub position: Option<Coord>,
}

pub(super) enum Whereabouts {
    OffEffort,
    /// Over land, or in no stratum.
    Outside,
    On(OnLine),
}

pub(super) struct OnLine {
    pub transect: usize,
    /// Where the observers were, if the time tells.
    pub observers: Option<Coord>,
    /// How far its position is to the side. `None` if it has none within sight.
    pub across_m: Option<f64>,
}

pub(super) struct Finder<'a> {
    flown: &'a Flown,
    index: LineIndex,
    /// The stints under each folded name.
    named: BTreeMap<String, Vec<usize>>,
}

impl<'a> Finder<'a> {
    pub fn new(flown: &'a Flown) -> Self {
        let stints = &flown.searched.stints;
        let mut named = BTreeMap::<_, Vec<_>>::new();
        for (number, stint) in stints.iter().enumerate() {
            named.entry(name_key(&stint.transect)).or_default().push(number);
        }
        Self {
            flown,
            named,
            index: LineIndex::new(stints.iter().map(|own| &own.course.points[..])),
        }
    }

    pub fn find(&self, clues: &Clues) -> Result<Whereabouts> {
        // Lines that were only numbered here owe nothing to the crew's own numbers.
        let transect =
            clues.transect.filter(|_| self.flown.searched.is_named || clues.position.is_none());
        match (clues.stamp.second, transect, clues.position) {
            (Some(second), ..) => self.by_time(second, clues),
            (None, _, Some(position)) => self.by_position(position, transect, clues.stamp.year),
            (None, Some(name), None) => self.by_name(name, clues),
            (None, None, None) if self.flown.flights.span().is_some() => Err(error!(lines_no_clue)),
            (None, None, None) => Err(error!(lines_no_clue_untimed)),
        }
    }

    fn course(&self, stint: usize) -> &Course {
        &self.flown.searched.stints[stint].course
    }

    fn stints_named(&self, transect: &str) -> Result<&[usize]> {
        let stints = self.named.get(&name_key(transect)).map(Vec::as_slice);
        stints.ok_or_else(|| {
            let names: BTreeSet<_> = self.flown.transects.iter().map(|own| &own.name).collect();
            error!(lines_unknown_transect, transect, transects = list(names))
        })
    }

    fn is_of_year(&self, stint: usize, year: Option<i16>) -> bool {
        self.course(stint).year.zip(year).is_none_or(|(own, year)| own == year)
    }

    /// A sighting at the very edge of the water belongs to it.
    fn on(
        &self,
        stint: usize,
        along_m: f64,
        observers: Option<Coord>,
        across_m: Option<f64>,
    ) -> Whereabouts {
        let parts = &self.flown.parts[stint];
        let at = |along_m: f64| {
            let part = parts.iter().find(|part| along_m <= part.end_m).or(parts.last());
            part.and_then(|Part { transect, .. }| *transect)
        };
        match [0.0, -1.0, 1.0].into_iter().find_map(|shift_m| at(along_m + shift_m)) {
            Some(transect) => Whereabouts::On(OnLine { transect, observers, across_m }),
            None => Whereabouts::Outside,
        }
    }

    fn by_time(&self, second: f64, clues: &Clues) -> Result<Whereabouts> {
        let flights = &self.flown.flights;
        if !flights.is_airborne(second) {
            let tracks = described(flights.span().unwrap_or_default());
            return Err(error!(lines_time_on_no_track, time = in_utc(second), tracks));
        }
        let track = self.track_at(second, clues)?;
        let is_own = |stint: &usize| {
            let course = self.course(*stint);
            course.is_under_way(second) && track.is_none_or(|track| track == course.track)
        };
        let under_way: Vec<_> = (0..self.flown.searched.stints.len()).filter(is_own).collect();
        let named = clues.transect.and_then(|name| self.named.get(&name_key(name)));
        let is_named = |stint: &&usize| named.is_some_and(|stints| stints.contains(stint));
        let Some(&stint) = under_way.iter().find(is_named).or(under_way.first()) else {
            return Ok(Whereabouts::OffEffort);
        };
        let course = self.course(stint);
        let spot = course.at_second(second);
        let along_m = spot.of(&course.along_m);
        let observers = course.position(spot);
        let is_in_sight = |position: &Coord| length_m(&[observers, *position]) <= SIGHT_M;
        let across_m = clues.position.filter(is_in_sight).and_then(|position| {
            let near = course
                .between(course.at_metre(along_m - ABEAM_M), course.at_metre(along_m + ABEAM_M));
            LineIndex::new([&near.points[..]])
                .near(position, SIGHT_M)
                .first()
                .map(|foot| foot.across_m)
        });
        Ok(self.on(stint, along_m, Some(observers), across_m))
    }

    /// The track that a sighting was made from, if several were under way.
    fn track_at(&self, second: f64, clues: &Clues) -> Result<Option<&str>> {
        let courses = self.flown.flights.courses.iter();
        let all: Vec<_> = courses.clone().filter(|course| course.is_under_way(second)).collect();
        if let Some(cell) = clues.track {
            let own = all.iter().copied().chain(courses).find(|own| is_named(&own.track, cell));
            if let Some(course) = own {
                return Ok(Some(&course.track));
            }
        }
        let [first, ref others @ ..] = all[..] else { return Ok(None) };
        let observers = |course: &Course| course.position(course.at_second(second));
        // Files of one aircraft may overlap at their ends.
        let is_apart = |own: &&&Course| length_m(&[observers(first), observers(own)]) > 100.0;
        let Some(other) = others.iter().find(is_apart) else { return Ok(None) };
        let named = clues.transect.and_then(|name| self.named.get(&name_key(name)));
        let mut named = named.into_iter().flatten().map(|&stint| self.course(stint));
        let by_name = named.clone().find(|own| own.is_under_way(second));
        let by_name =
            by_name.or_else(|| named.find(|own| all.iter().any(|one| one.track == own.track)));
        let by_position = clues.position.and_then(|position| {
            let away_m = |own: &Course| length_m(&[observers(own), position]);
            all.iter().copied().min_by(|a, b| away_m(a).total_cmp(&away_m(b)))
        });
        match by_name.or(by_position) {
            Some(course) => Ok(Some(&course.track)),
            None => Err(error!(lines_which_track, first = &first.track, second = &other.track)),
        }
    }

    fn by_position(
        &self,
        position: Coord,
        name: Option<&str>,
        year: Option<i16>,
    ) -> Result<Whereabouts> {
        let named = name.map(|name| self.stints_named(name)).transpose()?;
        let mut feet = self.index.near(position, SIGHT_M);
        feet.retain(|foot| self.is_of_year(foot.line, year));
        feet.retain(|foot| named.is_none_or(|stints| stints.contains(&foot.line)));
        let km = fixed(SIGHT_M / 1000.0, 0);
        let Some(nearest) = feet.first() else {
            return Err(match name {
                Some(transect) => error!(lines_far_from_own, transect, km),
                None => error!(lines_far_from_all, km),
            });
        };
        let years: BTreeSet<_> =
            feet.iter().filter_map(|foot| self.course(foot.line).year).collect();
        ensure!(years.len() < 2, lines_which_year)?;
        // Outside a bend, a position is a little past the ends of both lines that meet there.
        let is_abeam = |foot: &&Foot| {
            foot.beyond_m <= PAST_END_M.max(0.25 * foot.across_m)
                && foot.distance_m() <= 1.25 * nearest.distance_m() + PAST_END_M
        };
        // A named line may have been sighted from ahead of its end, but not from far along.
        let is_near_end = name.is_some() && nearest.beyond_m <= nearest.across_m.max(ASTRAY_M);
        Ok(match feet.iter().find(is_abeam).or(is_near_end.then_some(nearest)) {
            Some(foot) => self.on(foot.line, foot.along_m, None, Some(foot.across_m)),
            None => Whereabouts::OffEffort,
        })
    }

    fn by_name(&self, name: &str, clues: &Clues) -> Result<Whereabouts> {
        let year = clues.stamp.year;
        let stints = self.stints_named(name)?.iter();
        let stints: Vec<_> = stints.filter(|&&stint| self.is_of_year(stint, year)).collect();
        ensure!(
            !stints.is_empty(),
            lines_not_that_year,
            transect = name,
            year = year.unwrap_or(0)
        )?;
        let parts = stints.iter().flat_map(|&&stint| &self.flown.parts[stint]);
        let mut found: BTreeSet<_> = parts.filter_map(|part| part.transect).collect();
        let transects = &self.flown.transects;
        let stratum_of = |number: &usize| &self.flown.stratum_names[transects[*number].stratum];
        if let Some(stratum) = clues.stratum.filter(|_| !found.is_empty()) {
            found.retain(|number| name_key(stratum_of(number)) == name_key(stratum));
            ensure!(!found.is_empty(), lines_not_that_stratum, transect = name, stratum)?;
        }
        let years: BTreeSet<_> = found.iter().map(|&number| transects[number].year).collect();
        ensure!(years.len() < 2, lines_which_year)?;
        let strata = list(found.iter().map(stratum_of));
        ensure!(found.len() < 2, lines_which_stratum, transect = name, strata)?;
        let on = |&transect: &usize| {
            Whereabouts::On(OnLine { transect, observers: None, across_m: None })
        };
        Ok(found.first().map_or(Whereabouts::Outside, on))
    }
}

/// A spreadsheet makes `7` of `07`.
pub(super) fn name_key(name: &str) -> String {
    name.parse::<u64>().map_or_else(|_| folded(name), |number| number.to_string())
}
