//! Finding the fixes of several vehicles in one line, where nothing else tells them apart.

use super::TrackOptions;
use super::recording::Fix;
use super::steps::Steps;

/// A receiver at rest wanders by less than this.
pub(super) const SHORTEST_STEP_M: f64 = 200.0;
/// The cosine of a turn of 100°.
const SHARP_TURN: f64 = -0.17;
/// A zigzag is two sharp turns in every three, over this many fixes.
const TURNS_JUDGED: usize = 12;
const MOST_VEHICLES: usize = 32;

/// Whether timed fixes turn back on themselves at nearly every step, as no aircraft does.
pub(super) fn is_zigzag(fixes: &[Fix], steps: &Steps) -> bool {
    let is_sharp = |&at: &usize| {
        let before = steps.places[at] - steps.places[at - 1];
        let after = steps.places[at + 1] - steps.places[at];
        let squares = [before.dot(before), after.dot(after)];
        squares.iter().all(|&square| square > SHORTEST_STEP_M * SHORTEST_STEP_M)
            && before.dot(after) < SHARP_TURN * (squares[0] * squares[1]).sqrt()
            && fixes[at].time.is_some()
            && !steps.is_pause(at - 1, at)
            && !steps.is_pause(at, at + 1)
    };
    let turns = fixes.len().saturating_sub(2);
    let sharp: Vec<_> = (1..=turns).filter(is_sharp).collect();
    let judged = turns.min(TURNS_JUDGED);
    let needed = (judged * 2).div_ceil(3).max(4);
    sharp.windows(needed).any(|run| run[needed - 1] - run[0] < judged)
}

/// Each vehicle's fixes, if they are so far apart that no one vehicle could have been at both.
pub(super) fn parted(fixes: &[Fix], options: &TrackOptions) -> Option<Vec<Vec<Fix>>> {
    let steps = Steps::exact(fixes, options);
    let mut vehicles: Vec<Vec<usize>> = Vec::new();
    for fix in 0..fixes.len() {
        let last = |own: &[usize]| own[own.len() - 1];
        let in_reach = vehicles.iter_mut().filter(|own| !steps.too_fast(last(own), fix));
        let away_m = |own: &[usize]| steps.length_m(last(own), fix);
        match in_reach.min_by(|a, b| away_m(a).total_cmp(&away_m(b))) {
            Some(own) => own.push(fix),
            None => vehicles.push(vec![fix]),
        }
        if vehicles.len() > MOST_VEHICLES {
            return None;
        }
    }
    let vehicles: Vec<Vec<_>> =
        vehicles.iter().map(|own| own.iter().map(|&fix| fixes[fix]).collect()).collect();
    // Scattered false fixes zigzag too, but make no second line.
    let are_lines = vehicles.iter().filter(|own| own.len() > 2).count() > 1;
    let are_clean = vehicles.iter().all(|own| !is_zigzag(own, &Steps::exact(own, options)));
    (are_lines && are_clean).then_some(vehicles)
}
