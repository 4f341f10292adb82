//! Smooth curves through a few points.

use super::Stroke;
use karute_ink::internals::geometry::Vec2;

/// A tangent is this share of the way between the neighbouring knots, but no longer than this
/// many spans, or a short span beside a long one would loop.
const TENSION: f32 = 0.6;
const LONGEST_TANGENT: f32 = 1.2;

/// A Catmull-Rom spline. A doubled knot is a corner.
pub fn spline(knots: &[Vec2]) -> Stroke {
    let knot = |index: usize| knots[index.min(knots.len() - 1)];
    let spans = (0..knots.len() - 1)
        .flat_map(|at| span([at.saturating_sub(1), at, at + 1, at + 2].map(knot)));
    knots[..1].iter().copied().chain(spans).collect()
}

/// The points after the second knot, up to the third.
pub fn span([before, from, to, after]: [Vec2; 4]) -> [Vec2; 4] {
    let longest = LONGEST_TANGENT * (to - from).length();
    let tangent = |way: Vec2| way * (longest / way.length().max(1e-6)).min(TENSION);
    let (leaving, arriving) = (tangent(to - before), tangent(after - from));
    [0.25, 0.5, 0.75, 1.0].map(|t: f32| {
        let rest = 1.0 - t;
        from.lerp(to, t * t * (3.0 - 2.0 * t)) + (leaving * rest - arriving * t) * (t * rest)
    })
}
