//! Strokes as the segmenter handles them, free of the ink's own unit and origin.

use crate::fingerprint::Fingerprint;
use crate::geometry::{vec2, Bounds, Vec2};
use crate::Point;
use std::ops::Range;

/// A stroke smaller than this, in characters, is a tap.
pub const TAP: f32 = 0.07;

/// What a stroke is to the writing.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Plain,
    /// The writer has said which character it is of, so it is no mark.
    Pinned,
    /// Of a character or two within this ring, as in ㊨ and ①.
    Circled(usize),
    /// Added above the line, or the caret of that. Each has the first stroke of its addition.
    Inserted(usize),
    Caret(usize),
    /// A line that is longer than a character: a strike, an underline or a dash.
    Long,
    /// A ring or a sketch.
    Aside,
}

impl Role {
    /// Whether it shows where the lines are, and how large.
    pub fn is_writing(self) -> bool {
        matches!(self, Self::Plain | Self::Pinned | Self::Circled(_))
    }

    /// Takes a role, unless it has one.
    pub fn adopt(&mut self, role: Self) {
        if *self == Self::Plain {
            *self = role;
        }
    }

    pub fn number(self) -> u64 {
        let (kind, stroke) = match self {
            Self::Circled(it) => (1, it),
            Self::Inserted(it) => (2, it),
            Self::Caret(it) => (3, it),
            other => (4 * u64::from(!other.is_writing()), 0),
        };
        kind << 32 | stroke as u64
    }
}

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

/// A box in the ink's own coordinates. They are halved, so that no difference overflows.
#[derive(Clone, Copy)]
pub struct Frame {
    pub low: [f64; 2],
    pub high: [f64; 2],
}

impl Frame {
    pub fn around(points: impl Iterator<Item = [f64; 2]>) -> Self {
        let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
        for point in points {
            low = [0, 1].map(|it| {
                if point[it] < low[it] {
                    point[it]
                } else {
                    low[it]
                }
            });
            high = [0, 1].map(|it| {
                if point[it] > high[it] {
                    point[it]
                } else {
                    high[it]
                }
            });
        }
        Self { low, high }
    }

    /// The longer side, and never zero.
    pub fn extent(self) -> f64 {
        let [width, height] = [0, 1].map(|axis| self.high[axis] - self.low[axis]);
        width.max(height).max(f64::MIN_POSITIVE)
    }
}

pub fn halved(point: &Point) -> [f64; 2] {
    [point.x / 2.0, point.y / 2.0]
}

/// A halved point, from an origin and in a unit.
pub fn placed([x, y]: [f64; 2], origin: [f64; 2], unit: f64) -> Vec2 {
    vec2(
        ((x - origin[0]) / unit) as f32,
        ((y - origin[1]) / unit) as f32,
    )
}

/// Moves and scales strokes into the unit square. Any finite coordinates will do.
pub fn unit_square<S: AsRef<[Point]>>(strokes: &[S]) -> Vec<Vec<Vec2>> {
    let frame = Frame::around(strokes.iter().flat_map(AsRef::as_ref).map(halved));
    let unit = frame.extent();
    let stroke = |it: &S| {
        Vec::from_iter(
            it.as_ref()
                .iter()
                .map(|it| placed(halved(it), frame.low, unit)),
        )
    };
    strokes.iter().map(stroke).collect()
}

pub fn fingerprint(stroke: &[Point]) -> Fingerprint {
    stroke.iter().fold(Fingerprint::default(), |hash, p| {
        hash.with(p.x.to_bits() ^ p.y.to_bits().rotate_left(32))
    })
}
