//! The points within a distance of a segment, which form a capsule.
//!
//! A capsule is convex, so it holds a single interval of any other segment, found from two
//! quadratics.

use crate::earth::Xyz;

/// Part of a line. Each end is a vertex's index plus a share of the next segment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub from: f64,
    pub to: f64,
}

/// A segment that many points will be measured from.
#[derive(Clone, Copy)]
pub(crate) struct Axis {
    start: Xyz,
    along: Xyz,
    per_length_squared: f64,
}

impl Axis {
    pub fn new(start: Xyz, end: Xyz) -> Self {
        let along = end - start;
        let length_squared = along.dot(along);
        let per_length_squared = if length_squared > 1e-30 { length_squared.recip() } else { 0.0 };
        Self { start, along, per_length_squared }
    }

    #[inline]
    pub fn distance_squared(&self, point: Xyz) -> f64 {
        let offset = point - self.start;
        let share = (offset.dot(self.along) * self.per_length_squared).clamp(0.0, 1.0);
        let gap = offset - self.along * share;
        gap.dot(gap)
    }

    #[inline]
    pub fn is_within(&self, distance_m: f64, point: Xyz) -> bool {
        self.distance_squared(point) <= distance_m * distance_m
    }
}

/// The shares along a segment between which it is within `radius` of the capsule's axis.
pub(crate) fn within_capsule(start: Xyz, end: Xyz, [a, b]: [Xyz; 2], radius: f64) -> Option<Span> {
    let along = end - start;
    let axis = b - a;
    let length_squared = axis.dot(axis);
    let cylinder = (length_squared > 0.0).then(|| {
        let height = (start - a).dot(axis) / length_squared;
        let climb = along.dot(axis) / length_squared;
        let Span { from, to } =
            within_ball(start - a - axis * height, along - axis * climb, radius)?;
        let inside = if climb == 0.0 {
            (0.0..=1.0).contains(&height).then_some(Span { from, to })?
        } else {
            let bottom = -height / climb;
            let top = (1.0 - height) / climb;
            Span { from: from.max(bottom.min(top)), to: to.min(bottom.max(top)) }
        };
        (inside.from <= inside.to).then_some(inside)
    });
    let ends = [a, b].map(|centre| within_ball(start - centre, along, radius));
    let hull = |x: Span, y: Span| Span { from: x.from.min(y.from), to: x.to.max(y.to) };
    let whole = ends.into_iter().chain(cylinder).flatten().reduce(hull)?;
    let within = Span { from: whole.from.max(0.0), to: whole.to.min(1.0) };
    (within.from < within.to).then_some(within)
}

/// The values of t for which `offset + t × along` is no longer than `radius`.
fn within_ball(offset: Xyz, along: Xyz, radius: f64) -> Option<Span> {
    let a = along.dot(along);
    let half_b = offset.dot(along);
    let c = offset.dot(offset) - radius * radius;
    if a < 1e-18 {
        return (c <= 0.0).then_some(Span { from: f64::NEG_INFINITY, to: f64::INFINITY });
    }
    let discriminant = half_b * half_b - a * c;
    (discriminant >= 0.0).then(|| Span {
        from: (-half_b - discriminant.sqrt()) / a,
        to: (-half_b + discriminant.sqrt()) / a,
    })
}
