//! Projective maps of the plane.

use crate::paper::raster::sample;
use image::{GrayImage, Luma};

pub(super) type Point = [f32; 2];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Transform(pub [[f32; 3]; 3]);

impl Transform {
    pub fn scaling(scale: Point, shift: Point) -> Self {
        Self([
            [scale[0], 0.0, shift[0]],
            [0.0, scale[1], shift[1]],
            [0.0, 0.0, 1.0],
        ])
    }

    pub fn shift(by: Point) -> Self {
        Self::scaling([1.0; 2], by)
    }

    /// Turns the x axis towards the y axis, which is clockwise on the page.
    pub fn rotation(radians: f32) -> Self {
        let (sin, cos) = radians.sin_cos();
        Self([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])
    }

    /// This map, and `next` on its result.
    pub fn then(self, next: Self) -> Self {
        Self(
            next.0
                .map(|row| [0, 1, 2].map(|j| (0..3).map(|k| row[k] * self.0[k][j]).sum())),
        )
    }

    pub fn inverse(self) -> Self {
        let at = |i: usize, j: usize| f64::from(self.0[i % 3][j % 3]);
        let cofactor = |i: usize, j: usize| {
            at(i + 1, j + 1) * at(i + 2, j + 2) - at(i + 1, j + 2) * at(i + 2, j + 1)
        };
        let determinant: f64 = (0..3).map(|j| at(0, j) * cofactor(0, j)).sum();
        Self([0, 1, 2].map(|i| [0, 1, 2].map(|j| (cofactor(j, i) / determinant) as f32)))
    }

    #[inline]
    pub fn apply(&self, [x, y]: Point) -> Point {
        let row = |i: usize| self.0[i][0] * x + self.0[i][1] * y + self.0[i][2];
        let depth = 1.0 / row(2);
        [row(0) * depth, row(1) * depth]
    }

    /// Where a unit step along each axis leads from this point.
    pub fn steps_at(&self, [x, y]: Point) -> [Point; 2] {
        const REACH: f32 = 50.0;
        [[REACH, 0.0], [0.0, REACH]].map(|[dx, dy]| {
            let (from, to) = (self.apply([x - dx, y - dy]), self.apply([x + dx, y + dy]));
            [0, 1].map(|axis| (to[axis] - from[axis]) / (2.0 * REACH))
        })
    }

    /// How much lengths grow around this point.
    pub fn scale_at(&self, point: Point) -> f32 {
        let [across, down] = self.steps_at(point);
        (across[0] * down[1] - across[1] * down[0]).abs().sqrt()
    }

    /// An image whose pixels come from where this map sends them in `source`.
    pub fn pull(&self, source: &GrayImage, [width, height]: [u32; 2], outside: u8) -> GrayImage {
        GrayImage::from_fn(width, height, |x, y| {
            let value = sample(source, self.apply([x as f32 + 0.5, y as f32 + 0.5]));
            Luma([value.map_or(outside, |value| (value + 0.5) as u8)])
        })
    }
}

/// The corners of `[x, y, width, height]`, clockwise from the top left.
pub(super) fn corners([x, y, width, height]: [f32; 4]) -> [Point; 4] {
    [
        [x, y],
        [x + width, y],
        [x + width, y + height],
        [x, y + height],
    ]
}

/// The smallest `[x, y, width, height]` that holds the points.
pub(super) fn bounds(points: impl IntoIterator<Item = Point>) -> [f32; 4] {
    let (mut low, mut high) = ([f32::MAX; 2], [f32::MIN; 2]);
    for point in points {
        low = [0, 1].map(|axis| low[axis].min(point[axis]));
        high = [0, 1].map(|axis| high[axis].max(point[axis]));
    }
    [low[0], low[1], high[0] - low[0], high[1] - low[1]]
}

pub(super) fn size_of(image: &GrayImage) -> Point {
    [image.width() as f32, image.height() as f32]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_map_and_its_inverse_cancel() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let mut between = |low: f32, high: f32| low + random.f32() * (high - low);
            let mut map = Transform::rotation(between(-3.2, 3.2)).then(Transform::scaling(
                [between(0.3, 3.0), between(0.3, 3.0)],
                [between(-500.0, 500.0), between(-500.0, 500.0)],
            ));
            map.0[2][0] = between(-1e-4, 1e-4);
            let point = [between(0.0, 1000.0), between(0.0, 1000.0)];
            let back = map.then(map.inverse()).apply(point);
            assert!((back[0] - point[0]).hypot(back[1] - point[1]) < 0.01);
        }
    }
}
