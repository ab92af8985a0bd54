//! Distances from angles of sight.

/// The Earth's mean radius.
const RADIUS_M: f64 = 6_371_000.0;

/// The ground distance to what is seen at an angle below the horizontal. It is `None` for a line of
/// sight that passes above the horizon.
pub(super) fn ground_distance_m(below_degrees: f64, height_m: f64) -> Option<f64> {
    let angle = below_degrees.to_radians();
    let cosine = (1.0 + height_m / RADIUS_M) * angle.cos();
    (angle > 0.0 && cosine <= 1.0).then(|| (RADIUS_M * (angle - cosine.acos())).max(0.0))
}

/// How far below the horizontal the horizon lies.
pub(super) fn horizon_degrees(height_m: f64) -> f64 {
    (RADIUS_M / (RADIUS_M + height_m)).acos().to_degrees()
}

/// Whether angles below the horizontal seem to have been measured from the vertical. That turns
/// each distance into its reciprocal, so most fall under the aircraft, or a few very far off.
pub(super) fn look_reversed(below_degrees: &[f64]) -> bool {
    let mut sorted = below_degrees.to_vec();
    sorted.sort_by(f64::total_cmp);
    let count = sorted.len();
    if count < 5 {
        return false;
    }
    let median = sorted[count / 2];
    let reach = |degrees: f64| degrees.clamp(0.5, 89.5).to_radians().tan().recip();
    let tail = reach(sorted[count / 20]) / reach(median);
    let reversed_tail = reach(median) / reach(sorted[count - 1 - count / 20]);
    median > 75.0 || count >= 20 && tail > 6.0 && tail > 2.0 * reversed_tail
}
