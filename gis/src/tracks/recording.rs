//! What a reader found in a file. Readers only say what they see: what it means is decided later,
//! and alike for every format.

use std::collections::{BTreeSet, HashMap};

use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone};
use littoral_messages::{Result, error, unaccented};
use littoral_tables::Moment;

use super::TrackOptions;
use crate::Coord;
use crate::earth::longitude_near;

/// A position as the receiver recorded it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fix {
    pub position: Coord,
    pub time: Option<Timestamp>,
}

impl Fix {
    /// Counts are dated by the local day, so the year is that of the sun's time, not of UTC.
    pub fn year(&self) -> Option<i16> {
        let offset =
            Offset::from_seconds((longitude_near(self.position.x, 0.0) * 240.0) as i32).ok()?;
        Some(offset.to_datetime(self.time?).year())
    }
}

pub(super) fn is_on_earth(position: Coord) -> bool {
    position.y.abs() <= 90.0 && position.x.abs() <= 360.0
}

/// What a file says that some positions are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// A receiver's fixes.
    #[default]
    Track,
    /// A line with no times, which may be a flight, a plan or a drawing.
    Line,
    /// Points with times, which may be fixes or waypoints.
    Points,
    Waypoints,
    Route,
    /// Waypoints, by a name alone.
    LikelyWaypoints,
    /// A route, by a name alone.
    LikelyRoute,
}

impl Role {
    /// From the name of a folder or a layer, as GPS programs write it in several languages.
    pub fn named(name: &str) -> Option<Self> {
        const NAMES: [(Role, &str); 3] = [
            (Role::Track, "tracks trackpoints tracklog tracklogs traces"),
            (
                Role::LikelyWaypoints,
                "waypoints pointsdecheminement pointsdepassage wegpunkte veipunkter",
            ),
            (
                Role::LikelyRoute,
                "routes routepoints plan planned plannedroute plannedroutes flightplan itineraires plandevol routen ruter rutas",
            ),
        ];
        let letters: String = unaccented(name).filter(char::is_ascii_alphanumeric).collect();
        let is_among = |names: &str| names.split(' ').any(|own| own.eq_ignore_ascii_case(&letters));
        NAMES.iter().find(|(_, names)| is_among(names)).map(|(role, _)| *role)
    }

    /// The role, where a program and not a person chose the name.
    pub fn confirmed(self) -> Self {
        match self {
            Self::LikelyWaypoints => Self::Waypoints,
            Self::LikelyRoute => Self::Route,
            role => role,
        }
    }
}

/// Why a receiver does not vouch for a position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Flaw {
    Void,
    Estimated,
    Manual,
    Simulated,
}

impl Flaw {
    /// From a word for the state of a fix.
    pub fn named(word: &str) -> Option<Self> {
        const WORDS: [(Flaw, &[&str]); 4] = [
            (Flaw::Void, &["no fix", "nofix", "no_fix", "none", "v", "void", "false", "invalid"]),
            (Flaw::Estimated, &["estimated", "estimated mode", "dr", "dead reckoning"]),
            (Flaw::Manual, &["manual", "manual input", "manual input mode"]),
            (Flaw::Simulated, &["sim", "simulated", "simulation", "simulator"]),
        ];
        let is_among = |words: &[&str]| words.iter().any(|own| own.eq_ignore_ascii_case(word));
        WORDS.iter().find(|(_, words)| is_among(words)).map(|(flaw, _)| *flaw)
    }

    /// From the quality in NMEA's GGA sentence.
    pub fn of_gga_quality(digit: &str) -> Option<Self> {
        match digit.trim_start_matches('0') {
            "" => Some(Self::Void),
            "6" => Some(Self::Estimated),
            "7" => Some(Self::Manual),
            "8" => Some(Self::Simulated),
            _ => None,
        }
    }
}

/// What a file says about some fixes. Names are numbered as they are met, and 0 is no name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct About {
    pub vehicle: usize,
    pub segment: usize,
    /// Goes up at every break that the file itself makes.
    pub part: usize,
    /// The line that a field puts a point in.
    pub line: usize,
    /// Shared by the parts of one drawn shape.
    pub shape: usize,
    pub folder: usize,
    /// The year, for fixes with no date of their own.
    pub year: Option<i16>,
    pub role: Role,
}

/// Fixes that follow one another in a file, and of which it says the same.
#[derive(Debug, Default)]
pub(super) struct Recorded {
    pub fixes: Vec<Fix>,
    pub about: About,
}

impl Recorded {
    pub fn positions(&self) -> impl DoubleEndedIterator<Item = Coord> {
        self.fixes.iter().map(|fix| fix.position)
    }

    pub fn is_timed(&self) -> bool {
        self.fixes.iter().any(|fix| fix.time.is_some())
    }

    pub fn is_timed_track(&self) -> bool {
        self.about.role == Role::Track && self.is_timed()
    }

    /// Whether it is a line with no times, and may have been flown.
    pub fn is_drawn(&self) -> bool {
        matches!(self.about.role, Role::Track | Role::Line | Role::LikelyRoute) && !self.is_timed()
    }

    /// The years of its ends, and the one that the file gives it.
    pub fn years(&self) -> impl Iterator<Item = i16> + use<> {
        let first = self.fixes.iter().find_map(Fix::year);
        let last = self.fixes.iter().rev().find_map(Fix::year);
        [first, last, self.about.year].into_iter().flatten()
    }
}

/// What a reader found in a file, before cleaning.
#[derive(Debug, Default)]
pub(super) struct Recording {
    pub segments: Vec<Recorded>,
    /// Fixes with no usable position.
    pub empty: usize,
    /// Positions that the receiver estimated, was given by hand, or simulated.
    pub unmeasured: usize,
    /// Whether any time named no zone.
    pub zoneless: bool,
    /// Whether the times are of day only, on a made-up date: good for cleaning, and nothing else.
    pub undated: bool,
    /// How many waypoints were left out.
    pub waypoints: usize,
    /// How many routes were left out.
    pub routes: usize,
    /// How many points have a name of their own, as waypoints do.
    pub point_names: usize,
    /// The years of things in the file that are not fixes.
    pub other_years: BTreeSet<i16>,
    /// The year in which the file says that it was written.
    pub saved_in: Option<i16>,
    /// Whether its lines are known to have no pauses, though they have no times.
    pub continuous: bool,
    /// Whether the file only points to others.
    pub is_index: bool,
    /// What is said of the next fix.
    next: About,
    vehicles: Names,
    segment_names: Names,
    lines: Names,
    last_point_name: String,
}

#[derive(Debug, Default)]
struct Names {
    numbers: HashMap<String, usize>,
    last: String,
}

impl Names {
    /// The name's number, unless it is the same name as last time.
    fn change_to(&mut self, name: &str) -> Option<usize> {
        if name == self.last {
            return None;
        }
        name.clone_into(&mut self.last);
        let unused = self.numbers.len() + 1;
        Some(*self.numbers.entry(name.to_owned()).or_insert(unused))
    }
}

impl Recording {
    /// Breaks the track here.
    pub fn start_segment(&mut self, year: Option<i16>) {
        self.next.part += 1;
        self.next.year = year;
    }

    /// Starts a feature's lines, or else the file's points.
    pub fn start_shape(&mut self, is_line: bool) {
        self.start_segment(None);
        self.next.shape = if is_line { self.next.part } else { 0 };
    }

    /// Says which of the file's own lines the next points are in.
    pub fn in_line(&mut self, name: &str) {
        self.next.line = self.lines.change_to(name).unwrap_or(self.next.line);
    }

    pub fn in_folder(&mut self, number: usize) {
        self.next.folder = number;
    }

    /// Gives the name of the next point.
    pub fn name_point(&mut self, name: &str) {
        if !name.is_empty() && name != self.last_point_name {
            name.clone_into(&mut self.last_point_name);
            self.point_names += 1;
        }
    }

    pub fn vehicle_count(&self) -> usize {
        self.vehicles.numbers.len()
    }

    /// Says which vehicle the next fixes are from. A blank says nothing.
    pub fn of_vehicle(&mut self, name: &str) {
        if !name.is_empty() {
            self.next.vehicle = self.vehicles.change_to(name).unwrap_or(self.next.vehicle);
        }
    }

    /// Gives the label of the next fixes' segment.
    pub fn in_segment(&mut self, label: &str) {
        self.next.segment = self.segment_names.change_to(label).unwrap_or(self.next.segment);
    }

    /// Says that the next fixes are from this year.
    pub fn in_year(&mut self, year: i16) {
        self.of_year(Some(year));
    }

    pub fn of_year(&mut self, year: Option<i16>) {
        self.next.year = year;
    }

    /// Says what the next positions are.
    pub fn in_role(&mut self, role: Role) {
        self.next.role = role;
    }

    pub fn fixes(&self) -> impl Iterator<Item = &Fix> {
        self.segments.iter().flat_map(|segment| &segment.fixes)
    }

    /// Counts a fix that the receiver does not vouch for.
    pub fn reject(&mut self, flaw: Flaw) {
        match flaw {
            Flaw::Void => self.empty += 1,
            Flaw::Estimated | Flaw::Manual | Flaw::Simulated => self.unmeasured += 1,
        }
    }

    pub fn add(&mut self, position: Option<Coord>, time: Option<Timestamp>) -> Result<()> {
        let Some(position) = position.filter(|p| !p.x.is_nan() && !p.y.is_nan()) else {
            self.empty += 1;
            return Ok(());
        };
        let Coord { x, y } = position;
        if !is_on_earth(position) {
            let swapped = x.abs() <= 90.0 && y.abs() <= 360.0;
            return Err(if swapped {
                error!(fix_swapped, x, y)
            } else {
                error!(fix_off_earth, x, y)
            });
        }
        self.add_on_earth(|fixes| fixes.push(Fix { position, time }));
        Ok(())
    }

    /// Lets a reader append fixes that have passed [`is_on_earth`], and says how many it did.
    pub fn add_on_earth(&mut self, append: impl FnOnce(&mut Vec<Fix>)) -> usize {
        let mut fresh = Vec::new();
        let open = self.segments.last_mut().filter(|segment| segment.about == self.next);
        let fixes = open.map_or(&mut fresh, |segment| &mut segment.fixes);
        let before = fixes.len();
        append(fixes);
        let added = fixes.len() - before;
        if !fresh.is_empty() {
            self.segments.push(Recorded { fixes: fresh, about: self.next });
        }
        added
    }

    /// Reads a time as XML formats write it. A blank is no time.
    pub fn time(&mut self, text: &str, options: &TrackOptions) -> Result<Option<Timestamp>> {
        match text.trim() {
            "" => Ok(None),
            text => match text.parse() {
                Ok(time) => Ok(Some(time)),
                Err(_) => self.instant(Moment::parse(text, None)?, options).map(Some),
            },
        }
    }

    pub fn instant(&mut self, moment: Moment, options: &TrackOptions) -> Result<Timestamp> {
        self.zoneless |= moment.offset.is_none();
        moment
            .instant(options.time_zone.as_ref().unwrap_or(&TimeZone::UTC))
            .ok_or_else(|| error!(daylight_saving, time = moment.clock().to_string()))
    }
}
