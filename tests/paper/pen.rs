//! Draws on a page as a ballpoint would. The tests and measure/ share it.

use fastrand::Rng;
use image::{GrayImage, Luma};
use std::f32::consts::TAU;

pub type Stroke = Vec<[f32; 2]>;

#[derive(Debug, Clone, Copy)]
pub struct Pen {
    /// In pixels.
    pub width: f32,
    pub grey: u8,
}

impl Pen {
    pub fn draw(self, page: &mut GrayImage, strokes: &[Stroke]) {
        for stroke in strokes {
            let nexts = stroke.iter().skip(1).chain(stroke.last());
            (stroke.iter().zip(nexts)).for_each(|(&from, &to)| self.segment(page, from, to));
        }
    }

    fn segment(self, page: &mut GrayImage, from: [f32; 2], to: [f32; 2]) {
        let reach = self.width / 2.0 + 1.0;
        let range = |axis: usize, limit: u32| {
            let last = (from[axis].max(to[axis]) + reach) as u32;
            (from[axis].min(to[axis]) - reach) as u32..(last + 1).min(limit)
        };
        let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
        for y in range(1, page.height()) {
            for x in range(0, page.width()) {
                let [px, py] = [x as f32 + 0.5 - from[0], y as f32 + 0.5 - from[1]];
                let along = ((px * dx + py * dy) / (dx * dx + dy * dy + 1e-6)).clamp(0.0, 1.0);
                let cover =
                    (reach - 0.5 - (px - along * dx).hypot(py - along * dy)).clamp(0.0, 1.0);
                let grey = 255 - (cover * f32::from(255 - self.grey)) as u8;
                page[(x, y)] = Luma([page[(x, y)][0].min(grey)]);
            }
        }
    }

    /// The strokes on paper of their own, with a margin.
    pub fn image(self, strokes: &[Stroke]) -> GrayImage {
        const MARGIN: f32 = 20.0;
        let [left, top, width, height] = bounds(strokes);
        let [width, height] = [width, height].map(|side| (side + 2.0 * MARGIN) as u32);
        let mut page = GrayImage::from_pixel(width, height, Luma([255]));
        self.draw(
            &mut page,
            &mapped(strokes, |[x, y]| [x - left + MARGIN, y - top + MARGIN]),
        );
        page
    }
}

/// Left, top, width and height.
pub fn bounds(strokes: &[Stroke]) -> [f32; 4] {
    let values = |axis: usize| strokes.iter().flatten().map(move |point| point[axis]);
    let [left, top] = [0, 1].map(|axis| values(axis).fold(f32::MAX, f32::min));
    let [right, bottom] = [0, 1].map(|axis| values(axis).fold(f32::MIN, f32::max));
    [left, top, right - left, bottom - top]
}

pub fn mapped(strokes: &[Stroke], map: impl Fn([f32; 2]) -> [f32; 2]) -> Vec<Stroke> {
    let each = |stroke: &Stroke| stroke.iter().map(|&it| map(it)).collect();
    strokes.iter().map(each).collect()
}

/// Moved to this corner, and scaled to this height.
pub fn placed(strokes: &[Stroke], [x, y]: [f32; 2], height: f32) -> Vec<Stroke> {
    let [left, top, _, own] = bounds(strokes);
    let scale = height / own.max(1e-6);
    mapped(strokes, |it| {
        [x + (it[0] - left) * scale, y + (it[1] - top) * scale]
    })
}

/// Lines 60 pixels high and `spacing` of their heights apart, turned clockwise.
pub fn paragraph(lines: &[&[Stroke]], spacing: f32, degrees: f32) -> Vec<Stroke> {
    let place =
        |(at, line): (usize, &&[Stroke])| placed(line, [0.0, 60.0 * spacing * at as f32], 60.0);
    let level = Vec::from_iter(lines.iter().enumerate().flat_map(place));
    let (sin, cos) = degrees.to_radians().sin_cos();
    mapped(&level, |[x, y]| [x * cos - y * sin, x * sin + y * cos])
}

/// Makes the marks that people make, each time a little otherwise. A box is left, top, width and height.
pub struct Hand(pub Rng);

impl Hand {
    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + self.0.f32() * (high - low)
    }

    /// From one point to another, bowed a little.
    fn line(&mut self, from: [f32; 2], to: [f32; 2], bow: f32) -> Stroke {
        let (bow, [dx, dy]) = (self.between(-bow, bow), [to[0] - from[0], to[1] - from[1]]);
        let point = |step: u8| {
            let along = f32::from(step) / 12.0;
            let aside = 4.0 * bow * along * (1.0 - along);
            [
                from[0] + along * dx - aside * dy,
                from[1] + along * dy + aside * dx,
            ]
        };
        (0..=12).map(point).collect()
    }

    /// A point at these shares of a box, which a mark may overshoot by `size`.
    fn spot(&mut self, [x, y, width, height]: [f32; 4], size: f32, shares: [f32; 2]) -> [f32; 2] {
        let [across, down] = shares.map(|it| 0.5 + size * (it - 0.5) + self.between(-0.09, 0.09));
        [x + across * width, y + down * height]
    }

    pub fn tick(&mut self, area: [f32; 4]) -> Vec<Stroke> {
        let (size, flourish) = (self.between(0.8, 1.2), self.between(0.0, 0.5));
        let corners = [
            [0.15, 0.45],
            [0.4, 0.82],
            [0.9 + 0.6 * flourish, 0.05 - flourish],
        ];
        let [start, foot, end] = corners.map(|it| self.spot(area, size, it));
        vec![self.line(start, foot, 0.06), self.line(foot, end, 0.07)]
    }

    pub fn cross(&mut self, area: [f32; 4]) -> Vec<Stroke> {
        let size = self.between(0.75, 1.35);
        let corners = [[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]];
        let [a, b, c, d] = corners.map(|it| self.spot(area, size, it));
        vec![self.line(a, b, 0.05), self.line(c, d, 0.05)]
    }

    /// It may stay open, or run on past its start.
    pub fn circle(&mut self, [x, y, width, height]: [f32; 4]) -> Vec<Stroke> {
        let [across, down] = [width, height].map(|it| it / 2.0 + self.between(0.25, 0.6) * height);
        let [dx, dy] = [(); 2].map(|()| self.between(-0.12, 0.12) * height);
        let (start, turns) = (self.between(0.0, TAU), self.between(0.93, 1.12));
        let (spiral, dent) = (self.between(-0.12, 0.12) * height, self.between(0.0, TAU));
        let point = |step: u8| {
            let along = f32::from(step) / 60.0;
            let angle = start + TAU * turns * along;
            let more = spiral * along + 0.05 * height * (3.0 * angle + dent).sin();
            [
                x + width / 2.0 + dx + (across + more) * angle.cos(),
                y + height / 2.0 + dy + (down + more) * angle.sin(),
            ]
        };
        vec![(0..=60).map(point).collect()]
    }

    pub fn fill(&mut self, area: [f32; 4]) -> Vec<Stroke> {
        let rows = (0..=24).map(|row| {
            [
                0.05 + 0.9 * (row % 2) as f32,
                0.05 + 0.9 * row as f32 / 24.0,
            ]
        });
        vec![rows.map(|it| self.spot(area, 1.0, it)).collect()]
    }

    pub fn double_line(&mut self, [x, y, width, height]: [f32; 4]) -> Vec<Stroke> {
        let (middle, apart) = (self.between(0.44, 0.56), self.between(0.11, 0.17));
        let line = |share: f32| {
            let [before, after] = [(); 2].map(|()| self.between(0.25, 0.5) * height);
            let [from, to] = [(); 2].map(|()| y + (share + self.between(-0.04, 0.04)) * height);
            self.line(
                [x - before, from],
                [x + width + after, to],
                (0.04 * height / width).min(0.02),
            )
        };
        [middle - apart, middle + apart].map(line).into()
    }
}
