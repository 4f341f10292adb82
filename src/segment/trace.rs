//! Strokes as the segmenter handles them, free of the ink's own unit and origin.

use crate::fingerprint::Fingerprint;
use crate::geometry::{vec2, Bounds, Vec2};
use crate::Point;
use std::ops::Range;

/// A stroke or a part of one, in the coordinates of the stage that holds it.
#[derive(Debug, Clone)]
pub struct Trace {
    /// Its index in the ink.
    pub stroke: usize,
    /// Which of the stroke's points these are. Never empty.
    pub range: Range<usize>,
    pub points: Vec<Vec2>,
    pub bounds: Bounds,
}

impl Trace {
    pub fn new(stroke: usize, first: usize, points: Vec<Vec2>) -> Self {
        Self {
            stroke,
            range: first..first + points.len(),
            bounds: Bounds::of(&points),
            points,
        }
    }

    pub fn transform(&mut self, map: impl Fn(Vec2) -> Vec2) {
        self.points
            .iter_mut()
            .for_each(|point| *point = map(*point));
        self.bounds = Bounds::of(&self.points);
    }

    pub fn centre(&self) -> Vec2 {
        self.bounds.centre()
    }
}

pub fn bounds_of<'a>(traces: impl IntoIterator<Item = &'a Trace>) -> Bounds {
    Bounds::around(traces.into_iter().map(|trace| trace.bounds))
}

/// Moves and scales strokes into the unit square. Any finite coordinates will do.
pub fn unit_square<S: AsRef<[Point]>>(strokes: &[S]) -> Vec<Vec<Vec2>> {
    // Halves cannot overflow when they are subtracted.
    let halves = |p: &Point| [p.x / 2.0, p.y / 2.0];
    let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
    for point in strokes.iter().flat_map(AsRef::as_ref).map(halves) {
        for axis in 0..2 {
            low[axis] = if point[axis] < low[axis] {
                point[axis]
            } else {
                low[axis]
            };
            high[axis] = if point[axis] > high[axis] {
                point[axis]
            } else {
                high[axis]
            };
        }
    }
    let size = (high[0] - low[0])
        .max(high[1] - low[1])
        .max(f64::MIN_POSITIVE);
    let scaled =
        |[x, y]: [f64; 2]| vec2(((x - low[0]) / size) as f32, ((y - low[1]) / size) as f32);
    strokes
        .iter()
        .map(|stroke| stroke.as_ref().iter().map(halves).map(scaled).collect())
        .collect()
}

pub fn fingerprint(stroke: &[Point]) -> Fingerprint {
    stroke.iter().fold(Fingerprint::default(), |hash, p| {
        hash.with(p.x.to_bits()).with(p.y.to_bits())
    })
}
