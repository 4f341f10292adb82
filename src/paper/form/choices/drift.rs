//! How far paper that is not flat has moved a choice from its place. The print in a wide circle
//! chooses the shift, so that a grid does not slip by a row, and the nearest print refines it.
//!
//! Both images are compared at half size, and lengths are in those pixels.

use crate::geometry::{vec2, Bounds, Vec2};
use crate::paper::form::unprint::PRINTED;
use crate::paper::raster::{blur, shrink};
use image::GrayImage;
use std::cell::OnceCell;

/// The furthest shift: 3.7 mm on A4.
const REACH: usize = 15;
const SIDE: usize = 2 * REACH + 1;
const TILE: usize = 32;
/// The deviations of the weights of tiles, by their distance from the choice.
const WIDE: f32 = 65.0;
const NEAR: f32 = 20.0;
/// What the wide circle counts in refining, for a choice with little print of its own.
const WIDE_SHARE: f32 = 0.05;
const REFINED: usize = 2;
/// Print further away than this, in the cut's pixels, has no say.
pub const CONTEXT: f32 = 4.0 * WIDE;
/// The share of its score that a shift loses for each pixel. Along a lone rule or a long grid many
/// shifts fit, and the least is the likeliest.
const SHIFT_COST: f32 = 0.012;
/// Another peak with this share of the best score may be the true one.
const RIVAL: f32 = 0.95;
/// Only what is darker than its surroundings within this radius counts, or fills would attract.
const LINE_RADIUS: usize = 3;

/// How well each shift fits, by rows.
type Scores = [[f32; SIDE]; SIDE];

pub struct Drift {
    print: GrayImage,
    /// The scan's lines, with a border of `REACH`.
    lines: Vec<f32>,
    /// Neighbouring choices share most of their tiles.
    tiles: Vec<OnceCell<Box<Scores>>>,
}

pub struct Shift {
    /// In the cut's pixels.
    pub by: Vec2,
    pub has_rival: bool,
}

impl Drift {
    /// Both images are darkness, in the cut's pixels.
    pub fn new(print: &GrayImage, scan: &GrayImage) -> Self {
        let halved = |it: &GrayImage| shrink(it, it.width() / 2, it.height() / 2);
        let (print, scan) = (halved(print), halved(scan));
        let [width, height] = [scan.width(), scan.height()].map(|it| it as usize);
        let mut lines = vec![0.0; (width + 2 * REACH) * (height + 2 * REACH)];
        let around = blur(&scan, LINE_RADIUS);
        let rows = scan.chunks_exact(width).zip(around.chunks_exact(width));
        for (line, (own, around)) in lines.chunks_mut(width + 2 * REACH).skip(REACH).zip(rows) {
            for (line, (&own, &around)) in line[REACH..].iter_mut().zip(own.iter().zip(around)) {
                *line = f32::from(own) - f32::from(around);
            }
        }
        let tiles = vec![OnceCell::new(); width.div_ceil(TILE) * height.div_ceil(TILE)];
        Self {
            print,
            lines,
            tiles,
        }
    }

    fn scores_of_tile(&self, [left, top]: [usize; 2]) -> Box<Scores> {
        let [width, height] = [self.print.width(), self.print.height()].map(|it| it as usize);
        let mut scores = Box::new([[0.0; SIDE]; SIDE]);
        for y in top..height.min(top + TILE) {
            for x in left..width.min(left + TILE) {
                let print = self.print.as_raw()[y * width + x];
                if print >= PRINTED {
                    for (row, scores) in (y..).zip(scores.iter_mut()) {
                        let lines = &self.lines[row * (width + 2 * REACH) + x..][..SIDE];
                        add(scores, lines, f32::from(print));
                    }
                }
            }
        }
        scores
    }

    /// Of an area in the cut's pixels.
    pub fn at(&self, area: Bounds) -> Shift {
        let columns = (self.print.width() as usize).div_ceil(TILE);
        let [mut wide, mut near] = [[[0.0; SIDE]; SIDE]; 2];
        for (at, tile) in self.tiles.iter().enumerate() {
            let corner = [at % columns, at / columns].map(|it| it * TILE);
            let [x, y] = corner.map(|it| (2 * it + TILE) as f32);
            let distance = area.gap(Bounds::of([&vec2(x, y)]));
            if distance < CONTEXT {
                let scores = tile.get_or_init(|| self.scores_of_tile(corner));
                let [widely, nearly] =
                    [WIDE, NEAR].map(|it| (-0.5 * (distance / 2.0 / it).powi(2)).exp());
                add(wide.as_flattened_mut(), scores.as_flattened(), widely);
                let nearly = nearly + WIDE_SHARE * widely;
                add(near.as_flattened_mut(), scores.as_flattened(), nearly);
            }
        }
        let middle = [REACH; 2];
        let rough = best(&wide, within(middle, REACH));
        let is_rival = |it: [usize; 2]| {
            costed(&wide, it) > RIVAL * costed(&wide, rough)
                && within(rough, REFINED).all(|own| own != it)
                && best(&wide, within(it, REFINED)) == it
        };
        let [x, y] = best(&near, within(rough, REFINED));
        let across = summit([x - 1, x, x + 1].map(|x| near[y][x]));
        let down = summit([y - 1, y, y + 1].map(|y| near[y][x]));
        let from_middle = |at: usize| at as f32 - REACH as f32;
        Shift {
            by: vec2(from_middle(x) + across, from_middle(y) + down) * 2.0,
            has_rival: within(middle, REACH).any(is_rival),
        }
    }
}

fn add(sums: &mut [f32], values: &[f32], weight: f32) {
    (sums.iter_mut().zip(values)).for_each(|(sum, value)| *sum += weight * value);
}

/// The shifts around one, but for those on the edge of the scores.
fn within(centre: [usize; 2], reach: usize) -> impl Iterator<Item = [usize; 2]> {
    let [columns, rows] =
        centre.map(|it| it.saturating_sub(reach).max(1)..(it + reach + 1).min(SIDE - 1));
    rows.flat_map(move |y| columns.clone().map(move |x| [x, y]))
}

/// Where there is no print at all, no shift is best.
fn costed(scores: &Scores, [x, y]: [usize; 2]) -> f32 {
    let length = vec2(x.abs_diff(REACH) as f32, y.abs_diff(REACH) as f32).length();
    scores[y][x] * (1.0 - SHIFT_COST * length) - length
}

fn best(scores: &Scores, shifts: impl Iterator<Item = [usize; 2]>) -> [usize; 2] {
    let best = shifts.max_by(|&a, &b| costed(scores, a).total_cmp(&costed(scores, b)));
    best.unwrap_or([REACH; 2])
}

/// How far the top of a parabola through three scores lies from the middle one.
fn summit([before, own, after]: [f32; 3]) -> f32 {
    ((after - before) / (2.0 * (2.0 * own - before - after)).max(1.0)).clamp(-0.5, 0.5)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A table of rows 20 pixels apart, between these heights.
    fn table(rows: std::ops::RangeInclusive<i32>, [dx, dy]: [i32; 2]) -> GrayImage {
        GrayImage::from_fn(400, 800, |x, y| {
            let (x, y) = (x as i32 - dx, y as i32 - dy);
            let is_inside = (120..283).contains(&x) && rows.contains(&y);
            [200 * u8::from(is_inside && (x % 40 < 3 || y.rem_euclid(20) < 3))].into()
        })
    }

    fn shift(rows: std::ops::RangeInclusive<i32>, by: [i32; 2]) -> Shift {
        let cell = Bounds::of(&[vec2(200.0, 400.0), vec2(240.0, 420.0)]);
        Drift::new(&table(rows.clone(), [0, 0]), &table(rows, by)).at(cell)
    }

    #[test]
    fn a_table_that_has_moved_by_over_half_a_row_does_not_slip() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..10 {
            let by = [random.i32(-15..=15), random.i32(-13..=13)];
            let found = shift(360..=462, by).by;
            assert!((found - vec2(by[0] as f32, by[1] as f32)).length() < 1.0);
        }
    }

    #[test]
    fn an_endless_table_that_has_moved_by_half_a_row_has_a_rival() {
        assert!(shift(-100..=900, [0, 10]).has_rival);
        assert!(!shift(-100..=900, [0, 2]).has_rival);
    }
}
