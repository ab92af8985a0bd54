use littoral_models::{RegionTrend, TrendFit, Trends, n_min};
use littoral_page::Page;
use littoral_tables::keys::Years;
use littoral_tables::{Cell, Sheet, cells};

/// Each curve in each year.
pub fn curves(trends: &Trends) -> Sheet {
    let mut sheet = Sheet::of("region year abundance:1 se_log:4 low:1 high:1 n_min:1 extrapolated");
    let mut shared = Vec::new();
    for (name, curve, surveyed) in trends.curves() {
        for own in &curve.points {
            let (low, high) = own.interval();
            let n_min = n_min(own.abundance, own.cv()).ok();
            let outside = (!surveyed.contains(&own.year)).to_string();
            let point = cells![name, own.year, own.abundance, own.se_log];
            sheet.push([point, cells![low, high, n_min, outside]].concat());
            shared.push(curve.shared_cvs(own.year));
        }
    }
    sheet.with_shared_errors(&shared)
}

/// Attaches every table, under names that start with `name`.
pub fn attach(trends: &Trends, name: &str, page: &mut Page) {
    page.attach(name, curves(trends));
    page.attach(&format!("{name}-parameters"), parameters(trends));
    page.attach(&format!("{name}-peaks"), peaks(trends));
    if !trends.periods.is_empty() {
        page.attach(&format!("{name}-growth"), growth(trends));
    }
}

fn parameters(trends: &Trends) -> Sheet {
    let mut sheet = Sheet::of("region parameter estimate:4 se:4 low:4 high:4 identified");
    for RegionTrend { name: region, fit, .. } in &trends.regions {
        let plain =
            |name: &str, value: f64| [cells![region, name, value], vec![Cell::Empty; 4]].concat();
        if let TrendFit::Gam(fit) = fit {
            let rows = [plain("k", fit.k as f64), plain("edf", fit.edf), plain("scale", fit.scale)];
            sheet = sheet.with_rows(rows);
        } else if let TrendFit::ThetaLogistic(fit) = fit {
            for &(name, estimate, se) in &fit.parameters {
                let (low, high) = if name == "theta" { fit.theta_interval } else { (None, None) };
                let identified = (!fit.not_identified.contains(&name)).to_string();
                sheet.push(cells![region, name, estimate, se, low, high, identified]);
            }
            sheet.push(plain("weighted_sum_of_squares", fit.sum_of_squares));
        }
    }
    sheet
}

fn peaks(trends: &Trends) -> Sheet {
    let rows = trends.curves().map(|(region, curve, surveyed)| {
        let peak = curve.peak();
        let outside = peak.map(|peak| (!surveyed.contains(&peak.year)).to_string());
        cells![region, peak.map(|peak| peak.year), peak.map(|peak| peak.abundance), outside]
    });
    Sheet::of("region year abundance:1 extrapolated").with_rows(rows)
}

fn growth(trends: &Trends) -> Sheet {
    let mut sheet = Sheet::of("region from to yearly_rate:4 low:4 high:4 extrapolated");
    for (region, curve, surveyed) in trends.curves() {
        for &Years { first, last } in &trends.periods {
            let rate = curve.growth_rate(first, last).ok();
            let (low, high) = curve.growth_interval(first, last).unzip();
            let outside = !(surveyed.contains(&first) && surveyed.contains(&last));
            sheet.push(cells![region, first, last, rate, low, high, outside.to_string()]);
        }
    }
    sheet
}
