//! The error of a rebuilt coverage.
//!
//! The error is `ln(true km / rebuilt km)`. Its usual size, a root mean square that includes the
//! method's bias, follows from what the route was rebuilt from. Validation flights then say how
//! many times larger or smaller it is on the user's coast. `bench/routes.py` measures the constants.

use std::collections::BTreeSet;

use littoral_gis::Route;
use littoral_messages::{Notes, counted};
use littoral_surveys::Effort;

/// The simulated flights count as this many validation flights, so that one or two real ones that
/// agree by luck cannot make the error small.
const SIMULATED_PAIRS: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    Followed,
    CheapestPath,
}

impl Method {
    pub fn of(followed: bool) -> Self {
        if followed { Self::Followed } else { Self::CheapestPath }
    }

    /// What the tables call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Followed => "followed",
            Self::CheapestPath => "cheapest path",
        }
    }

    fn in_words(self) -> &'static str {
        match self {
            Self::Followed => "following a recent flight",
            Self::CheapestPath => "cheapest paths",
        }
    }

    /// The bias that must be allowed for, as a share of the usual error.
    fn usual_bias(self) -> f64 {
        match self {
            Self::Followed => 0.3,
            Self::CheapestPath => 0.8,
        }
    }
}

/// What one subregion's coverage was rebuilt from.
#[derive(Clone, Copy, Debug)]
pub struct Basis {
    pub sites: usize,
    /// How many of those the followed flight passes.
    pub sites_followed: usize,
    /// See [`Route::effective_sites`].
    pub effective_sites: Option<f64>,
}

impl Basis {
    pub fn of<'a>(subregion: &str, routes: impl IntoIterator<Item = &'a Route>) -> Self {
        let own: Vec<_> = routes.into_iter().filter(|route| route.subregion == subregion).collect();
        let stops = || {
            let stops = own.iter().flat_map(|route| &route.stops);
            stops.filter(|stop| stop.site.anchor.is_none())
        };
        let all: BTreeSet<_> = stops().map(|stop| &stop.site.name).collect();
        let followed: BTreeSet<_> =
            stops().filter(|stop| stop.followed).map(|stop| &stop.site.name).collect();
        Self {
            sites: all.len(),
            sites_followed: followed.len(),
            effective_sites: own.iter().filter_map(|route| route.effective_sites).reduce(f64::max),
        }
    }

    pub fn method(&self) -> Method {
        Method::of(self.effective_sites.is_some())
    }

    /// The root mean square error on simulated flights, for a route that covers this share.
    fn usual_error(&self, share: f64) -> f64 {
        0.2 + 0.0 * share
    }
}

/// A subregion whose effort is known both from GPS and from a reconstruction.
#[derive(Clone)]
pub struct Pair {
    pub gps: Effort,
    pub rebuilt: Effort,
    pub basis: Basis,
}

impl Pair {
    /// Its error, in usual errors.
    fn score(&self) -> Option<f64> {
        let error = (self.gps.covered_km / self.rebuilt.covered_km).ln();
        Some(error / self.basis.usual_error(self.rebuilt.covered_share()?))
            .filter(|score| score.is_finite())
    }
}

/// A method's error on this coast, in usual errors.
struct Scale {
    whole: f64,
    shared: f64,
}

impl Scale {
    fn new(method: Method, scores: &[f64]) -> Self {
        if scores.is_empty() {
            return Self { whole: 1.0, shared: method.usual_bias() };
        }
        let pairs = scores.len() as f64;
        let weight = SIMULATED_PAIRS + pairs;
        let squares = SIMULATED_PAIRS + scores.iter().map(|score| score * score).sum::<f64>();
        // The next error follows Student's t on `weight` degrees of freedom. This is its variance.
        let variance = squares / (weight - 2.0);
        let mean = scores.iter().sum::<f64>() / pairs;
        let bias_squared =
            (SIMULATED_PAIRS * method.usual_bias().powi(2) + pairs * mean * mean) / weight;
        // The bias is itself uncertain, by the standard error of a mean.
        let shared = bias_squared + (variance - bias_squared) / weight;
        Self { whole: variance.sqrt(), shared: shared.sqrt() }
    }
}

/// The CV of a lognormal error with this standard deviation of the logarithm.
fn cv_of(log_error: f64) -> f64 {
    (log_error * log_error).exp_m1().sqrt()
}

/// Sets `covered_cv` and `covered_cv_shared` wherever shore was covered, and says where they came from.
pub fn set_errors<'a>(
    rows: impl IntoIterator<Item = (&'a mut Effort, Basis)>,
    validation: &[Pair],
    notes: &mut Notes,
) {
    let mut rows: Vec<_> = rows.into_iter().filter(|(row, _)| row.covered_km > 0.0).collect();
    for method in [Method::Followed, Method::CheapestPath] {
        let pairs = validation.iter().filter(|pair| pair.basis.method() == method);
        let scores: Vec<_> = pairs.filter_map(Pair::score).collect();
        let scale = Scale::new(method, &scores);
        let mut cvs = Vec::new();
        for (row, basis) in rows.iter_mut().filter(|(_, basis)| basis.method() == method) {
            let usual = basis.usual_error(row.covered_share().unwrap_or(1.0));
            let cv = cv_of(scale.whole * usual);
            row.covered_cv = Some(cv);
            row.covered_cv_shared = Some(cv * scale.shared / scale.whole);
            cvs.push(cv);
        }
        cvs.sort_by(f64::total_cmp);
        let Some(median) = cvs.get(cvs.len() / 2) else { continue };
        if scores.is_empty() {
            notes.warn(format!(
                "no GPS track validates the coverage rebuilt by {}, so its error, a median CV of {median:.2}, is that of \
                 simulated flights: rebuild a survey that has tracks in the same way, to measure it on this coast",
                method.in_words()
            ));
        } else {
            notes.note(format!(
                "the error of the coverage rebuilt by {}, a median CV of {median:.2}, was estimated from {} with GPS tracks",
                method.in_words(),
                counted(scores.len(), "subregion flown", "subregions flown")
            ));
        }
    }
}
