//! Learning a chart's bends from draws and their gradients. They are added one at a time, each where
//! it brings the draws nearer to a normal by more than chance would.

mod candidates;
mod change;
mod misfit;

use self::candidates::candidates;
use self::change::{changes, make};
use self::misfit::Misfit;
use super::chart::Chart;
use super::vectors::Table;

/// A bend must lower the divergence by this much, and by this many standard errors.
const LEAST_FALL: f64 = 0.03;
const STANDARD_ERRORS: f64 = 3.0;
/// One is enough for a fall of this share, which may rest on the few draws in a tail.
const LARGE_SHARE: f64 = 0.03;
const ROUNDS: usize = 4;
const TRIED_IN_A_ROUND: usize = 300;
/// Their pairs are screened, so more parameters than this would take longer than sampling does.
const MOST_PARAMETERS: usize = 100;

/// Adds bends to a chart. The draws and their gradients are left straightened by all of its bends.
pub(super) fn straighten(
    chart: &mut Chart,
    draws: &mut Table,
    gradients: &mut Table,
    is_parameter: &[bool],
) {
    for bend in &chart.bends {
        make(&changes(bend, draws, gradients), draws, gradients);
    }
    let parameters: Vec<_> = (0..is_parameter.len()).filter(|&index| is_parameter[index]).collect();
    if !(1..=MOST_PARAMETERS).contains(&parameters.len()) {
        return;
    }
    let Some(mut misfit) = Misfit::new(&chart.axes, draws, gradients) else { return };
    for _ in 0..ROUNDS {
        let before = chart.bends.len();
        let large = LARGE_SHARE * misfit.divergence();
        for candidate in
            candidates(&misfit, &parameters, LEAST_FALL).into_iter().take(TRIED_IN_A_ROUND)
        {
            let bend = candidate.sized(&misfit);
            let (fall, error) = misfit.fall(&bend);
            let errors = if fall > large { 1.0 } else { STANDARD_ERRORS };
            if fall > LEAST_FALL && fall > errors * error {
                misfit.take(&bend);
                chart.bends.push(bend);
            }
        }
        if chart.bends.len() == before {
            return;
        }
    }
}
