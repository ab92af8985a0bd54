//! The tables of fitted trends.

use littoral_tables::{Sheet, cells};

use super::keys::Years;
use super::trends::{Fitted, RegionTrend, Trends};
use crate::job::Job;

impl Trends {
    pub fn sheet(&self) -> Sheet {
        let mut sheet = Sheet::new(&[
            ("region", 0),
            ("year", 0),
            ("abundance", 1),
            ("se_log", 4),
            ("low", 1),
            ("high", 1),
            ("n_min", 1),
            ("extrapolated", 0),
        ]);
        let mut shared = Vec::new();
        for (name, curve, surveyed) in self.curves() {
            for point in &curve.points {
                let (low, high) = point.interval();
                let n_min = littoral_models::n_min(point.abundance, point.cv()).ok();
                let outside = !surveyed.contains(&point.year);
                sheet.push(cells![
                    name,
                    point.year,
                    point.abundance,
                    point.se_log,
                    low,
                    high,
                    n_min,
                    outside.to_string()
                ]);
                shared.push(curve.shared_cvs(point.year));
            }
        }
        sheet.with_shared_errors(&shared)
    }

    pub fn parameters(&self) -> Sheet {
        let mut sheet = Sheet::new(&[
            ("region", 0),
            ("parameter", 0),
            ("estimate", 4),
            ("se", 4),
            ("low", 4),
            ("high", 4),
            ("identified", 0),
        ]);
        for RegionTrend { name: region, fit, .. } in &self.regions {
            let plain = |name: &str, value: f64| {
                cells![region, name, value, None::<f64>, None::<f64>, None::<f64>, None::<&str>]
            };
            sheet = match fit {
                Fitted::Gam(fit) => sheet.with_rows([
                    plain("k", fit.k as f64),
                    plain("edf", fit.edf),
                    plain("scale", fit.scale),
                ]),
                Fitted::ThetaLogistic(fit) => {
                    let rows = fit.parameters.iter().map(|&(name, estimate, se)| {
                        let (low, high) =
                            if name == "theta" { fit.theta_interval } else { (None, None) };
                        cells![
                            region,
                            name,
                            estimate,
                            se,
                            low,
                            high,
                            (!fit.not_identified.contains(&name)).to_string()
                        ]
                    });
                    sheet.with_rows(
                        rows.chain([plain("weighted_sum_of_squares", fit.sum_of_squares)]),
                    )
                }
            };
        }
        sheet
    }

    pub fn save(&self, name: &str, job: &mut Job) {
        job.save_table(name, &self.sheet());
        job.save_table(&format!("{name}-parameters"), &self.parameters());
        job.save_table(&format!("{name}-peaks"), &self.peaks());
        if !self.periods.is_empty() {
            job.save_table(&format!("{name}-growth"), &self.growth());
        }
    }

    fn peaks(&self) -> Sheet {
        let rows = self.curves().map(|(region, curve, surveyed)| {
            let peak = curve.peak();
            let outside = peak.map(|peak| (!surveyed.contains(&peak.year)).to_string());
            cells![region, peak.map(|p| p.year), peak.map(|p| p.abundance), outside]
        });
        Sheet::new(&[("region", 0), ("year", 0), ("abundance", 1), ("extrapolated", 0)])
            .with_rows(rows)
    }

    fn growth(&self) -> Sheet {
        let mut sheet = Sheet::new(&[
            ("region", 0),
            ("from", 0),
            ("to", 0),
            ("yearly_rate", 4),
            ("low", 4),
            ("high", 4),
            ("extrapolated", 0),
        ]);
        for (region, curve, surveyed) in self.curves() {
            for &Years { first, last } in &self.periods {
                let rate = curve.growth_rate(first, last).ok();
                let (low, high) = curve.growth_interval(first, last).unzip();
                let outside = !(surveyed.contains(&first) && surveyed.contains(&last));
                sheet.push(cells![region, first, last, rate, low, high, outside.to_string()]);
            }
        }
        sheet
    }
}
