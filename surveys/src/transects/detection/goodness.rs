//! How well a model fits the distances.

use std::f64::consts::PI;

use statrs::distribution::{ChiSquared, ContinuousCDF};

use super::fit::Model;
use super::sample::Sample;

pub(in crate::transects) enum Goodness {
    /// Of exact distances. `shares` is the fitted share of groups nearer than each, in order.
    CramerVonMises { statistic: f64, p_value: f64, shares: Vec<f64> },
    /// Of bins. There is no p-value where the parameters use up the degrees of freedom.
    ChiSquare {
        statistic: f64,
        df: Option<usize>,
        p_value: Option<f64>,
        expected: Vec<f64>,
        observed: Vec<f64>,
    },
}

impl Goodness {
    pub fn of(model: &Model, sample: &Sample) -> Option<Self> {
        let window = sample.window();
        let detector = &mut model.detector.clone();
        let wholes = detector.of_each(sample, window.span());
        if wholes.is_empty() {
            return None;
        }
        if window.bins() == 0 {
            let [from, _] = window.span();
            let each = sample.distances.scaled.iter().zip(&wholes).enumerate();
            let mut shares: Vec<_> = each
                .map(|(group, (&x, whole))| detector.over(sample, group, [from, x]) / whole.value)
                .collect();
            shares.sort_by(f64::total_cmp);
            let count = shares.len() as f64;
            let gaps = shares
                .iter()
                .enumerate()
                .map(|(rank, share)| (share - (rank as f64 + 0.5) / count).powi(2));
            let statistic = 1.0 / (12.0 * count) + gaps.sum::<f64>();
            return Some(Self::CramerVonMises {
                statistic,
                p_value: beyond_cramer_von_mises(statistic),
                shares,
            });
        }
        let expected = (0..window.bins()).map(|bin| {
            let parts = detector.of_each(sample, window.span_of(bin));
            parts.iter().zip(&wholes).map(|(part, whole)| part.value / whole.value).sum()
        });
        let expected: Vec<f64> = expected.collect();
        let mut observed = vec![0.0; window.bins()];
        sample.distances.bins.iter().flatten().for_each(|&bin| observed[bin] += 1.0);
        let cells = observed.iter().zip(&expected).filter(|(seen, due)| seen != due);
        let statistic = cells.map(|(seen, due)| (seen - due).powi(2) / due).sum();
        let fitted = model
            .detector
            .function
            .as_ref()
            .map_or(model.parameter_count(), |own| own.parameters.len());
        let df = window.bins().checked_sub(1 + fitted).filter(|df| *df > 0);
        let law = df.and_then(|df| ChiSquared::new(df as f64).ok());
        let p_value = law.map(|law| if statistic < f64::MAX { law.sf(statistic) } else { 0.0 });
        Some(Self::ChiSquare { statistic, df, p_value, expected, observed })
    }

    pub fn p_value(&self) -> Option<f64> {
        match self {
            Self::CramerVonMises { p_value, .. } => Some(*p_value),
            Self::ChiSquare { p_value, .. } => *p_value,
        }
    }
}

/// The large-sample chance of a larger statistic (Anderson and Darling 1952, eq. 4.35).
fn beyond_cramer_von_mises(statistic: f64) -> f64 {
    // From here it is under 1e-14, which the series cannot show.
    if statistic > 6.0 {
        return 0.0;
    }
    let mut coefficient = 1.0;
    let mut sum = 0.0;
    for index in (0..30).map(f64::from) {
        let y = (4.0 * index + 1.0).powi(2) / (16.0 * statistic);
        sum += coefficient * (4.0 * index + 1.0).sqrt() * (-y).exp() * bessel_k_quarter(y);
        coefficient *= (index + 0.5) / (index + 1.0);
    }
    (1.0 - sum / (PI * statistic.sqrt())).clamp(0.0, 1.0)
}

/// By the trapezium rule, which converges geometrically on this integral.
fn bessel_k_quarter(y: f64) -> f64 {
    const STEP: f64 = 0.05;
    let integrand = |t: f64| (-y * t.cosh()).exp() * (t / 4.0).cosh();
    let rest =
        (1..240).map(|step| integrand(f64::from(step) * STEP)).take_while(|own| *own > 1e-30);
    STEP * (integrand(0.0) / 2.0 + rest.sum::<f64>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn p_values_match_anderson_and_darlings_table() {
        for (statistic, p_value) in
            [(0.11888, 0.5), (0.34730, 0.1), (0.46136, 0.05), (1.16786, 0.001)]
        {
            assert!(
                (beyond_cramer_von_mises(statistic) / p_value - 1.0).abs() < 1e-4,
                "{statistic}"
            );
        }
    }
}
