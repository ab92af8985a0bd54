//! Recognising a log that needs no cleaning, which takes a fraction of the time that cleaning does.

use super::TrackOptions;
use super::recording::Fix;
use super::steps::in_seconds;
use super::zigzag::SHORTEST_STEP_M;

/// More than a degree of latitude anywhere, or of longitude at the equator.
const MOST_M_PER_DEGREE: f64 = 111_800.0;

/// The fixes between pauses, if each is later than the last, and every other step is too short to
/// be impossible or part of a zigzag.
pub(super) fn legs<'a>(fixes: &'a [Fix], options: &TrackOptions) -> Option<Vec<&'a [Fix]>> {
    let mut legs = Vec::new();
    let mut first = 0;
    let mut last_s = in_seconds(fixes.first()?.time?);
    for (index, [from, to]) in fixes.array_windows().enumerate() {
        let now_s = in_seconds(to.time?);
        let elapsed_s = now_s - std::mem::replace(&mut last_s, now_s);
        if elapsed_s > options.max_gap_s {
            legs.push(&fixes[first..=index]);
            first = index + 1;
            continue;
        }
        // The way along a parallel and then a meridian, with a series that exceeds the cosine.
        let square = from.position.y.to_radians().powi(2);
        let cosine = 1.0 - square * (0.5 - square * (1.0 / 24.0));
        let step = to.position - from.position;
        let most_m = (step.x.abs() * cosine + step.y.abs()) * MOST_M_PER_DEGREE;
        let is_short = most_m < SHORTEST_STEP_M
            && most_m + 0.001 < options.max_speed_m_per_s * elapsed_s.max(1.0);
        if elapsed_s <= 0.0 || !is_short {
            return None;
        }
    }
    legs.push(&fixes[first..]);
    Some(legs)
}
