//! What each site held in earlier surveys, and the estimate for missed sites that follows.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::{Count, Method, Survey};

/// A site's history is the mean of this many of its latest visits.
const VISITS: usize = 3;
/// Counts are skewed and neighbours are missed together, so the variance of simple random sampling
/// is too small. Twice it covers 95% when shore is hidden from real surveys (docs/uncertainty.md).
pub(crate) const INFLATION: f64 = 2.0;

struct Visit<'a> {
    date: Date,
    /// `None` where the site was in view and empty.
    count: Option<&'a Count>,
    /// The survey that it belongs to, whose proportion ashore corrects it.
    survey: Option<&'a Survey>,
}

/// Every visit to every site, by subregion and site, oldest first.
pub(crate) struct History<'a>(BTreeMap<&'a str, BTreeMap<&'a str, Vec<Visit<'a>>>>);

impl<'a> History<'a> {
    pub fn new(surveys: &'a [Survey], method: &'a Method) -> Self {
        let mut history = Self(BTreeMap::new());
        for survey in surveys {
            for count in survey.used_counts() {
                let visit = Visit { date: count.date, count: Some(count), survey: Some(survey) };
                history.add(&count.subregion, &count.site, visit);
            }
            for (subregion, site) in &survey.seen_empty {
                let visit = Visit { date: survey.last_day(), count: None, survey: Some(survey) };
                history.add(subregion, site, visit);
            }
        }
        for count in &method.other_counts {
            let visit = Visit { date: count.date, count: Some(count), survey: None };
            history.add(&count.subregion, &count.site, visit);
        }
        for visits in history.0.values_mut().flat_map(BTreeMap::values_mut) {
            visits.sort_by_key(|visit| visit.date);
        }
        history
    }

    fn add(&mut self, subregion: &'a str, site: &'a str, visit: Visit<'a>) {
        self.0.entry(subregion).or_default().entry(site).or_default().push(visit);
    }

    /// The known sites of a subregion, each with its mean corrected count before a survey.
    pub fn before(
        &self,
        survey: &Survey,
        subregion: &str,
        pup_factor: impl Fn(&Count) -> f64,
    ) -> BTreeMap<&'a str, f64> {
        let corrected = |visit: &Visit| {
            let ashore = visit.survey.unwrap_or(survey).haulout.p;
            visit.count.map_or(0.0, |count| count.animals * pup_factor(count) / ashore)
        };
        let first_day = survey.first_day();
        let known = |(site, visits): (&&'a str, &Vec<Visit>)| {
            let earlier = visits.partition_point(|visit| visit.date < first_day);
            let latest = &visits[earlier.saturating_sub(VISITS)..earlier];
            let sum: f64 = latest.iter().map(corrected).sum();
            (sum > 0.0).then(|| (*site, sum / latest.len() as f64))
        };
        self.0.get(subregion).into_iter().flatten().filter_map(known).collect()
    }
}

/// A known site that was visited.
struct Revisit {
    /// Its corrected count.
    n: f64,
    /// Its mean corrected count before.
    history: f64,
}

/// A subregion's sites in one survey, set against their history.
#[derive(Default)]
pub(crate) struct Sites {
    revisited: Vec<Revisit>,
    /// The corrected count at each site with no history.
    new: Vec<f64>,
    /// The summed history of the known sites that were not visited.
    pub missed_history: f64,
}

/// A subregion's abundance, with the parts that were not seen.
pub(crate) struct Expanded {
    pub abundance: f64,
    /// The variance that comes of not having seen it all.
    pub variance: f64,
    /// The animals that were scaled up by the length of shore, and so rest on its accuracy.
    pub scaled_by_shore: f64,
}

impl Sites {
    pub fn new(visited: &BTreeMap<&str, f64>, known: &BTreeMap<&str, f64>) -> Self {
        let mut sites = Self::default();
        for (site, &n) in visited {
            match known.get(site) {
                Some(&history) => sites.revisited.push(Revisit { n, history }),
                None => sites.new.push(n),
            }
        }
        let missed = known.iter().filter(|(site, _)| !visited.contains_key(*site));
        sites.missed_history = missed.map(|(_, history)| history).sum();
        sites
    }

    /// The summed history of the known sites that were visited.
    pub fn visited_history(&self) -> f64 {
        self.revisited.iter().map(|site| site.history).sum()
    }

    /// Missed sites change as the revisited ones did, and new sites are scaled up by `expansion`,
    /// the accessible shore over the covered shore. With no history, every site is new, and this
    /// is eq. 7 of CSAS Research Document 2025/069.
    pub fn expand(&self, expansion: f64) -> Expanded {
        let revisits = self.revisited.len() as f64;
        let visited_history = self.visited_history();
        let at_known: f64 = self.revisited.iter().map(|site| site.n).sum();
        let change = if revisits > 0.0 { at_known / visited_history } else { 1.0 };
        // The variance of a ratio estimator, or all that was missed if one site cannot show it.
        let known_variance = if revisits > 1.0 {
            let missed_ratio = self.missed_history / visited_history;
            let residual = |site: &Revisit| site.n - change * site.history;
            let squares: f64 = self.revisited.iter().map(|site| residual(site).powi(2)).sum();
            missed_ratio * (1.0 + missed_ratio) * squares * revisits / (revisits - 1.0)
        } else {
            self.missed_history.powi(2)
        };
        let new_squares: f64 = self.new.iter().map(|n| n * n).sum();
        let new_variance = expansion * (expansion - 1.0) * new_squares;
        let scaled_by_shore = expansion * self.new.iter().sum::<f64>();
        Expanded {
            abundance: at_known + change * self.missed_history + scaled_by_shore,
            variance: INFLATION * (known_variance + new_variance),
            scaled_by_shore,
        }
    }
}
