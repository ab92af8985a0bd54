//! How well two measurements of the same things agree.

/// A summary of pairs of a reference value and another.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Agreement {
    /// How many pairs there are.
    pub pairs: usize,
    /// The mean of the other less the reference.
    pub bias: f64,
    /// The mean size of that difference.
    pub mean_error: f64,
    /// The squared correlation, if there are three pairs and both vary.
    pub r_squared: Option<f64>,
    /// The least-squares intercept and slope of the other on the reference.
    pub line: Option<(f64, f64)>,
    /// The chance of a line this far from 1:1 if that were the true one (a joint F test).
    pub p_one_to_one: Option<f64>,
}

impl Agreement {
    /// `None` if there are no pairs.
    pub fn of(pairs: &[(f64, f64)]) -> Option<Self> {
        let n = pairs.len() as f64;
        let mean = |term: &dyn Fn(f64, f64) -> f64| {
            pairs.iter().map(|&(x, y)| term(x, y)).sum::<f64>() / n
        };
        let mean_x = mean(&|x, _| x);
        let mean_y = mean(&|_, y| y);
        let xx = mean(&|x, _| (x - mean_x).powi(2));
        let yy = mean(&|_, y| (y - mean_y).powi(2));
        let xy = mean(&|x, y| (x - mean_x) * (y - mean_y));
        let line = (pairs.len() > 2 && xx > 0.0).then(|| (mean_y - mean_x * xy / xx, xy / xx));
        let p_one_to_one = line.map(|(intercept, slope)| {
            let fitted = mean(&|x, y| (y - intercept - slope * x).powi(2));
            let forced = mean(&|x, y| (y - x).powi(2));
            // With two restrictions, the F distribution's tail has this closed form.
            if forced > 0.0 { (fitted / forced).min(1.0).powf((n - 2.0) / 2.0) } else { 1.0 }
        });
        (!pairs.is_empty()).then(|| Self {
            pairs: pairs.len(),
            bias: mean_y - mean_x,
            mean_error: mean(&|x, y| (y - x).abs()),
            r_squared: line.filter(|_| yy > 0.0).map(|_| xy * xy / (xx * yy)),
            line,
            p_one_to_one,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_lm_and_anova_in_r() {
        let agreement =
            Agreement::of(&[(1.0, 2.0), (2.0, 2.0), (3.0, 5.0), (4.0, 3.0), (5.0, 8.0)]).unwrap();
        assert_eq!(agreement.bias, 1.0);
        assert_eq!(agreement.mean_error, 1.4);
        // The first is exact but for rounding, and R prints the second to seven digits.
        assert!((agreement.r_squared.unwrap() - 0.65).abs() < 1e-9);
        assert!((agreement.p_one_to_one.unwrap() - 0.4725254).abs() < 1e-6);
    }
}
