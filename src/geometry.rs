//! Plane vectors, boxes and polylines.

use std::ops::{Add, Div, Mul, Sub};

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Vec2 {
    pub x: f32,
    pub y: f32,
}

pub const fn vec2(x: f32, y: f32) -> Vec2 {
    Vec2 { x, y }
}

impl Vec2 {
    pub fn dot(self, other: Self) -> f32 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    pub fn lerp(self, other: Self, t: f32) -> Self {
        self + (other - self) * t
    }

    pub fn rotated(self, radians: f32) -> Self {
        let (sin, cos) = radians.sin_cos();
        vec2(self.x * cos - self.y * sin, self.x * sin + self.y * cos)
    }

    /// The distance to the nearest point of a line segment.
    pub fn distance_to(self, start: Self, end: Self) -> f32 {
        let span = end - start;
        let t = (self - start).dot(span) / span.dot(span).max(f32::MIN_POSITIVE);
        (self - start.lerp(end, t.clamp(0.0, 1.0))).length()
    }
}

impl Add for Vec2 {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        vec2(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Vec2 {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        vec2(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Vec2 {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        vec2(self.x * factor, self.y * factor)
    }
}

impl Div<f32> for Vec2 {
    type Output = Self;
    fn div(self, divisor: f32) -> Self {
        vec2(self.x / divisor, self.y / divisor)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub min: Vec2,
    pub max: Vec2,
}

impl Bounds {
    /// Holds nothing, and changes nothing in a union.
    pub const EMPTY: Self = Self {
        min: vec2(f32::INFINITY, f32::INFINITY),
        max: vec2(f32::NEG_INFINITY, f32::NEG_INFINITY),
    };

    pub fn of<'a>(points: impl IntoIterator<Item = &'a Vec2>) -> Self {
        Self::around(points.into_iter().map(|&p| Self { min: p, max: p }))
    }

    pub fn around(boxes: impl IntoIterator<Item = Self>) -> Self {
        boxes.into_iter().fold(Self::EMPTY, Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        // In wasm, `f32::min` and `max` are calls, for the sake of NaN.
        let (low, high) = (
            |a, b| if b < a { b } else { a },
            |a, b| if b > a { b } else { a },
        );
        Self {
            min: vec2(low(self.min.x, other.min.x), low(self.min.y, other.min.y)),
            max: vec2(high(self.max.x, other.max.x), high(self.max.y, other.max.y)),
        }
    }

    pub fn width(self) -> f32 {
        self.max.x - self.min.x
    }

    pub fn height(self) -> f32 {
        self.max.y - self.min.y
    }

    /// The longer side.
    pub fn extent(self) -> f32 {
        self.width().max(self.height())
    }

    pub fn centre(self) -> Vec2 {
        self.min.lerp(self.max, 0.5)
    }

    /// The distance between the nearest points of two boxes; zero if they overlap.
    pub fn gap(self, other: Self) -> f32 {
        let x = (self.min.x - other.max.x).max(other.min.x - self.max.x);
        let y = (self.min.y - other.max.y).max(other.min.y - self.max.y);
        vec2(x.max(0.0), y.max(0.0)).length()
    }

    pub fn diagonal(self) -> f32 {
        (self.max - self.min).length()
    }

    pub fn contains(self, point: Vec2) -> bool {
        (self.min.x..self.max.x).contains(&point.x) && (self.min.y..self.max.y).contains(&point.y)
    }

    /// Larger by this on every side.
    pub fn grown(self, margin: f32) -> Self {
        Self {
            min: self.min - vec2(margin, margin),
            max: self.max + vec2(margin, margin),
        }
    }
}

#[cfg(feature = "paper")]
impl Bounds {
    /// About its centre.
    pub fn scaled(self, factor: f32) -> Self {
        let [min, max] = [self.min, self.max].map(|it| self.centre().lerp(it, factor));
        Self { min, max }
    }

    /// With its corners moved out to whole numbers.
    pub fn whole(self) -> Self {
        Self {
            min: vec2(self.min.x.floor(), self.min.y.floor()),
            max: vec2(self.max.x.ceil(), self.max.y.ceil()),
        }
    }
}

pub fn path_length(points: &[Vec2]) -> f32 {
    points
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).length())
        .sum()
}

/// Evenly spaced points along a polyline, about `step` apart but no more than `most` steps.
/// Both ends are kept.
pub fn resample(points: &[Vec2], step: f32, most: usize) -> Vec<Vec2> {
    let (Some(&first), Some(&last)) = (points.first(), points.last()) else {
        return Vec::new();
    };
    let length = path_length(points);
    let steps = ((length / step).ceil() as usize).clamp(1, most);
    let spacing = length / steps as f32;
    let mut even = Vec::with_capacity(steps + 1);
    even.push(first);
    let mut ahead = spacing;
    for pair in points.windows(2) {
        let span = (pair[1] - pair[0]).length();
        while ahead < span && even.len() < steps {
            even.push(pair[0].lerp(pair[1], ahead / span));
            ahead += spacing;
        }
        ahead -= span;
    }
    even.push(last);
    even
}

/// Indices of points that are at least `step` apart, which leaves out a pen's trembling. The ends
/// are kept, and `points` must not be empty.
pub fn spaced(points: &[Vec2], step: f32) -> Vec<usize> {
    let mut kept = vec![0];
    for (index, &point) in points.iter().enumerate().skip(1) {
        let run = point - points[kept[kept.len() - 1]];
        if run.dot(run) > step * step || index + 1 == points.len() {
            kept.push(index);
        }
    }
    kept
}

/// Indices of the points that keep a polyline within `tolerance` (Douglas-Peucker), ends included.
pub fn corners(points: &[Vec2], tolerance: f32) -> Vec<usize> {
    let mut kept = vec![0];
    let mut pending: Vec<usize> = (points.len() > 1)
        .then(|| points.len() - 1)
        .into_iter()
        .collect();
    while let Some(&end) = pending.last() {
        let start = kept[kept.len() - 1];
        let farthest = (start + 1..end)
            .map(|i| (points[i].distance_to(points[start], points[end]), i))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        match farthest {
            Some((distance, index)) if distance > tolerance => pending.push(index),
            _ => kept.extend(pending.pop()),
        }
    }
    kept
}

/// Pulls each inner point towards its neighbours.
pub fn smooth(points: &mut [Vec2]) {
    let Some(mut before) = points.first().copied() else {
        return;
    };
    for i in 1..points.len() - 1 {
        let here = points[i];
        points[i] = (before + points[i + 1]) * 0.25 + here * 0.5;
        before = here;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ELL: [Vec2; 5] = [
        vec2(0.0, 0.0),
        vec2(0.0, 1.0),
        vec2(0.0, 3.0),
        vec2(0.0, 3.0),
        vec2(1.0, 3.0),
    ];

    #[test]
    fn resamples_evenly_over_repeated_points() {
        let ys: Vec<f32> = resample(&ELL, 1.0, 100).iter().map(|p| p.y).collect();
        assert_eq!(ys, [0.0, 1.0, 2.0, 3.0, 3.0]);
        assert_eq!(resample(&ELL, 0.001, 8).len(), 9);
        assert_eq!(resample(&ELL[..1], 1.0, 8), [ELL[0], ELL[0]]);
    }

    #[test]
    fn keeps_only_corners() {
        assert_eq!(corners(&ELL, 0.1), [0, 3, 4]);
        assert_eq!(corners(&ELL, 2.0), [0, 4]);
        assert_eq!(corners(&ELL[..1], 0.1), [0]);
    }
}
