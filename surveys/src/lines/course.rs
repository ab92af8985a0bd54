//! A line as it was travelled.

use littoral_gis::{Coord, length_m};

/// Points in the order travelled, with the distance to each and, if it is known, its time.
#[derive(Clone, Debug, Default)]
pub(super) struct Course {
    /// The file that it came from.
    pub track: String,
    pub year: Option<i16>,
    pub points: Vec<Coord>,
    pub along_m: Vec<f64>,
    /// Since 1970, and never falling. Empty if the times are unknown.
    pub seconds: Vec<f64>,
}

/// A stretch that was searched without a break, on one transect.
#[derive(Clone, Debug)]
pub(super) struct Stint {
    pub transect: String,
    pub course: Course,
}

/// A place on a course: a share of the way from one of its points to the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub step: usize,
    pub share: f64,
}

impl Spot {
    /// Where values that never fall reach `value`, or the nearer end.
    fn among(values: &[f64], value: f64) -> Self {
        let step = values.partition_point(|own| *own <= value).clamp(1, values.len() - 1) - 1;
        let span = values[step + 1] - values[step];
        let share = if span > 0.0 { ((value - values[step]) / span).clamp(0.0, 1.0) } else { 1.0 };
        Self { step, share }
    }

    pub fn of(self, values: &[f64]) -> f64 {
        values[self.step] + self.share * (values[self.step + 1] - values[self.step])
    }
}

impl Course {
    /// Gives `None` for fewer than two points.
    pub fn new(
        track: &str,
        year: Option<i16>,
        points: Vec<Coord>,
        seconds: Vec<f64>,
    ) -> Option<Self> {
        let mut along_m = vec![0.0];
        for (index, step) in points.windows(2).enumerate() {
            along_m.push(along_m[index] + length_m(step));
        }
        (points.len() > 1).then(|| Self { track: track.to_owned(), year, points, along_m, seconds })
    }

    pub fn length_m(&self) -> f64 {
        self.along_m.last().copied().unwrap_or(0.0)
    }

    /// Its first and last times.
    pub fn span(&self) -> Option<(f64, f64)> {
        self.seconds.first().copied().zip(self.seconds.last().copied())
    }

    pub fn is_under_way(&self, second: f64) -> bool {
        self.span().is_some_and(|(first, last)| (first..=last).contains(&second))
    }

    /// It must have times.
    pub fn at_second(&self, second: f64) -> Spot {
        Spot::among(&self.seconds, second)
    }

    pub fn at_metre(&self, along_m: f64) -> Spot {
        Spot::among(&self.along_m, along_m)
    }

    pub fn position(&self, Spot { step, share }: Spot) -> Coord {
        let start = self.points[step];
        let end = self.points[step + 1];
        let east = (end.x - start.x + 180.0).rem_euclid(360.0) - 180.0;
        Coord { x: start.x + share * east, y: start.y + share * (end.y - start.y) }
    }

    /// The course through some of its own spots, of which there must be two or more.
    pub fn through(&self, spots: &[Spot]) -> Self {
        let start_m = spots[0].of(&self.along_m);
        let timed = spots.iter().filter(|_| !self.seconds.is_empty());
        Self {
            track: self.track.clone(),
            year: self.year,
            points: spots.iter().map(|spot| self.position(*spot)).collect(),
            along_m: spots.iter().map(|spot| spot.of(&self.along_m) - start_m).collect(),
            seconds: timed.map(|spot| spot.of(&self.seconds)).collect(),
        }
    }

    /// Adds a course that begins where this one ends.
    pub fn extend(&mut self, next: &Self) {
        let start_m = self.length_m();
        self.points.extend(&next.points[1..]);
        self.along_m.extend(next.along_m[1..].iter().map(|along_m| start_m + along_m));
        self.seconds.extend(next.seconds.iter().skip(1));
    }

    pub fn between(&self, from: Spot, to: Spot) -> Self {
        let inner = (from.step + 1..=to.step).map(|step| Spot { step, share: 0.0 });
        self.through(&[from].into_iter().chain(inner).chain([to]).collect::<Vec<_>>())
    }
}
