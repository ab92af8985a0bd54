//! The error of a rebuilt coverage.
//!
//! The error is `ln(true km / rebuilt km)`. Its usual size follows from what the route was rebuilt
//! from, and includes the method's bias: 95% of errors are within 1.96 times it. Validation flights
//! then say how many times larger or smaller it is on the user's coast. The constants were fitted to
//! simulated flights, and `bench/routes.py` checks them on others.

use std::collections::BTreeSet;

use littoral_gis::Route;
use littoral_messages::numbers::fixed;
use littoral_messages::{Message, Notes, note, say, warn};

use crate::Effort;
use crate::warnings::warn_of;

/// The simulated flights count as this many validation flights, so that one or two real ones that
/// agree by luck cannot make the error small.
const SIMULATED_PAIRS: f64 = 4.0;
/// However many sites there are, no two flights see quite the same shore.
const LEAST_ERROR: f64 = 0.05;
/// An interval of 360 times either way says all that a wider one could, and keeps the CV finite.
const GREATEST_ERROR: f64 = 3.0;
/// A coverage with a greater CV than this is named in a warning.
const DOUBTFUL_CV: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Routing {
    Followed,
    /// Followed with no other year's sites to say which stretches were left out.
    FollowedWhole,
    CheapestPath,
}

impl Routing {
    pub fn of(followed: bool) -> Self {
        if followed { Self::Followed } else { Self::CheapestPath }
    }

    /// What the tables call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Followed => "followed",
            Self::FollowedWhole => "followed whole",
            Self::CheapestPath => "cheapest path",
        }
    }

    fn in_words(self) -> Message {
        match self {
            Self::Followed => say!(by_following),
            Self::FollowedWhole => say!(by_following_whole),
            Self::CheapestPath => say!(by_cheapest_paths),
        }
    }

    /// The bias that must be allowed for, as a share of the usual error.
    fn usual_bias(self) -> f64 {
        match self {
            Self::Followed => 0.25,
            Self::FollowedWhole => 0.8,
            Self::CheapestPath => 0.9,
        }
    }
}

/// What one subregion's coverage was rebuilt from.
#[derive(Clone, Copy, Debug)]
pub struct RouteBasis {
    pub method: Routing,
    pub sites: usize,
    /// How many of those the followed flight passes.
    pub sites_followed: usize,
    /// See [`Route::effective_sites`].
    pub effective_sites: Option<f64>,
}

impl RouteBasis {
    pub fn of<'a>(subregion: &str, routes: impl IntoIterator<Item = &'a Route>) -> Self {
        let own: Vec<_> = routes.into_iter().filter(|route| route.subregion == subregion).collect();
        let stops = || {
            let stops = own.iter().flat_map(|route| &route.stops);
            stops.filter(|stop| stop.site.anchor.is_none())
        };
        let all: BTreeSet<_> = stops().map(|stop| &stop.site.name).collect();
        let followed: BTreeSet<_> =
            stops().filter(|stop| stop.followed).map(|stop| &stop.site.name).collect();
        let method = if own.iter().any(|route| route.kept_whole) {
            Routing::FollowedWhole
        } else {
            Routing::of(own.iter().any(|route| route.effective_sites.is_some()))
        };
        Self {
            method,
            sites: all.len(),
            sites_followed: followed.len(),
            effective_sites: own.iter().filter_map(|route| route.effective_sites).reduce(f64::max),
        }
    }

    /// The error on simulated flights, for a route that covers this share of the shore.
    fn usual_error(&self, share: f64) -> f64 {
        let sites = self.effective_sites.unwrap_or(1.0).max(0.5);
        let followed = match self.method {
            Routing::CheapestPath => return cheapest_path_error(share),
            Routing::FollowedWhole => 1.5 / sites.sqrt(),
            // Each gap between sites may be wrongly kept or left out, and with few sites, all may.
            Routing::Followed => (0.42 * ((1.0 - share) / sites).sqrt()).hypot(0.8 / sites),
        };
        followed.hypot(self.detour_error(share)).hypot(LEAST_ERROR)
    }

    /// The part of that error that comes from reaching sites by cheapest paths.
    fn detour_error(&self, share: f64) -> f64 {
        let away_share = 1.0 - self.sites_followed as f64 / self.sites.max(1) as f64;
        away_share * cheapest_path_error(share)
    }
}

/// Cheapest paths miss shore, and the less they cover the more there is to miss.
fn cheapest_path_error(share: f64) -> f64 {
    (0.43 * share.ln()).hypot(0.08)
}

/// A subregion whose effort is known both from GPS and from a reconstruction.
#[derive(Clone)]
pub struct Pair {
    pub gps: Effort,
    pub rebuilt: Effort,
    pub basis: RouteBasis,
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
    fn new(method: Routing, scores: &[f64]) -> Self {
        if scores.is_empty() {
            return Self { whole: 1.0, shared: method.usual_bias() };
        }
        let pairs = scores.len() as f64;
        let weight = SIMULATED_PAIRS + pairs;
        let squares: f64 = scores.iter().map(|score| score * score).sum();
        // The simulated flights may widen what was measured, but never narrow it.
        let mean_square = ((SIMULATED_PAIRS + squares) / weight).max(squares / pairs);
        // The next error follows Student's t on `weight` degrees of freedom. This is its variance.
        let variance = mean_square * weight / (weight - 2.0);
        let mean = scores.iter().sum::<f64>() / pairs;
        let pooled = (SIMULATED_PAIRS * method.usual_bias().powi(2) + pairs * mean * mean) / weight;
        let bias_squared = pooled.max(mean * mean);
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
    rows: impl IntoIterator<Item = (&'a mut Effort, RouteBasis)>,
    validation: &[Pair],
    notes: &mut Notes,
) {
    let mut rows: Vec<_> = rows.into_iter().filter(|(row, _)| row.covered_km > 0.0).collect();
    for method in [Routing::Followed, Routing::FollowedWhole, Routing::CheapestPath] {
        let pairs = validation.iter().filter(|pair| pair.basis.method == method);
        let scores: Vec<_> = pairs.filter_map(Pair::score).collect();
        let scale = Scale::new(method, &scores);
        let mut cvs = Vec::new();
        for (row, basis) in rows.iter_mut().filter(|(_, basis)| basis.method == method) {
            let share = row.covered_share().unwrap_or(1.0);
            let usual = basis.usual_error(share);
            let mut shared = scale.shared / scale.whole;
            if method != Routing::CheapestPath {
                let detours = basis.detour_error(share) / usual;
                shared = shared.max(Routing::CheapestPath.usual_bias() * detours);
            }
            let cv = cv_of((scale.whole * usual).min(GREATEST_ERROR));
            row.covered_cv = Some(cv);
            row.covered_cv_shared = Some(cv * shared);
            cvs.push(cv);
        }
        cvs.sort_by(f64::total_cmp);
        let Some(median) = cvs.get(cvs.len() / 2) else { continue };
        let cv = fixed(*median, 2);
        let way = method.in_words();
        if scores.is_empty() {
            warn!(notes, rebuilt_error_simulated, way, cv);
        } else {
            note!(notes, rebuilt_error_measured, way, cv, pairs = scores.len());
        }
    }
    let doubtful = rows.iter().filter(|(row, _)| row.covered_cv > Some(DOUBTFUL_CV));
    let doubtful = doubtful.map(|(row, _)| format!("{} {}", row.subregion, row.year));
    warn_of(doubtful, notes, |names| say!(rebuilt_doubtful, cv = DOUBTFUL_CV, names));
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_distr::{Distribution, Normal};

    use super::*;

    /// How often the interval from some validation pairs holds the next error.
    fn coverage(pairs: usize, bias: f64, spread: f64) -> f64 {
        // The standard error of a share near 0.95 is then 0.0035.
        const TRIALS: usize = 4000;
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let errors = Normal::new(bias, spread).unwrap();
        let holds = |_: &usize| {
            let scores: Vec<_> = (0..pairs).map(|_| errors.sample(&mut rng)).collect();
            let scale = Scale::new(Routing::Followed, &scores);
            assert!(scale.shared <= scale.whole);
            errors.sample(&mut rng).abs() <= 1.96 * scale.whole
        };
        (0..TRIALS).filter(holds).count() as f64 / TRIALS as f64
    }

    #[test]
    fn few_pairs_do_not_make_the_interval_too_narrow() {
        for pairs in [1, 2, 4, 8, 30] {
            let share = coverage(pairs, 0.0, 1.0);
            // Three standard errors below 0.95; with few pairs the interval is meant to be wide.
            assert!((0.94..=0.99).contains(&share), "{pairs} pairs: {share}");
        }
    }

    #[test]
    fn pairs_find_a_coast_that_is_worse_or_better_than_the_simulated_one() {
        // The simulated flights pull the scale a little towards their own, so 0.95 is not quite met.
        assert!(coverage(8, 0.0, 2.0) >= 0.91);
        assert!(coverage(8, 2.0, 1.0) >= 0.94);
        assert!((0.93..=0.98).contains(&coverage(100, 0.0, 0.5)));
    }

    #[test]
    fn a_steady_bias_is_shared_and_scatter_is_not() {
        let steady = Scale::new(Routing::Followed, &[2.0; 40]);
        let scattered = Scale::new(Routing::Followed, &[2.0, -2.0].repeat(20));
        // With 40 pairs, the simulated flights and the doubt about the mean keep a small part.
        assert!(steady.shared > 0.95 * steady.whole);
        assert!(scattered.shared < 0.2 * scattered.whole);
    }
}
