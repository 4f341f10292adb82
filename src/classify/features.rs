//! The network's input: maps of undirected stroke orientation.
//!
//! They depend on where the ink lies and on nothing else: not on stroke order, direction or
//! count, nor on scale, offset or sampling rate. Training calls this same code.

use crate::geometry::{resample, smooth, vec2, Bounds, Vec2};

pub const GRID: usize = 32;
pub const ORIENTATIONS: usize = 4;
pub const FEATURE_COUNT: usize = GRID * GRID * ORIENTATIONS;

/// Rows, then columns, then orientations: horizontal, vertical, falling and rising.
pub type Features = [u8; FEATURE_COUNT];

/// Sample spacing as a share of the character's size: about half a cell.
const STEP: f32 = 1.0 / 56.0;
/// Bounds the work on an endless scribble.
const MOST_STEPS: usize = 1_500;
/// A shorter stroke is made up to this much ink, so that a tapped dot counts.
const DOT_INK: f32 = 0.05;

/// A short run of ink. A dot has no `run`.
struct Dab {
    at: Vec2,
    run: Vec2,
    ink: f32,
}

pub fn extract(strokes: &[Vec<Vec2>]) -> Features {
    let dabs = dabs(strokes);
    let (centre, spread) = moments(&dabs);
    let mut maps = [0f32; FEATURE_COUNT];
    for dab in &dabs {
        let offset = dab.at - centre;
        let cell = vec2(to_grid(offset.x / spread.x), to_grid(offset.y / spread.y));
        let amounts = if dab.run == Vec2::default() {
            [dab.ink * 3.0 / ORIENTATIONS as f32; ORIENTATIONS]
        } else {
            orientations(vec2(dab.run.x / spread.x, dab.run.y / spread.y))
        };
        deposit(&mut maps, cell, amounts);
    }
    // The root evens out single and retraced lines.
    maps.map(|ink| (ink.sqrt() * 360.0) as u8)
}

/// The ink in small even steps, scaled so that its longer side is one.
fn dabs(strokes: &[Vec<Vec2>]) -> Vec<Dab> {
    let bounds = Bounds::of(strokes.iter().flatten());
    let size = bounds.extent().max(f32::MIN_POSITIVE);
    let mut dabs = Vec::with_capacity(512);
    for stroke in strokes.iter().filter(|stroke| !stroke.is_empty()) {
        let scaled: Vec<Vec2> = stroke.iter().map(|&p| (p - bounds.min) / size).collect();
        let mut points = resample(&scaled, STEP, MOST_STEPS);
        // Whole-pixel coordinates make a staircase of a slanting line.
        smooth(&mut points);
        smooth(&mut points);
        let mut length = 0.0;
        for pair in points.windows(2) {
            let run = pair[1] - pair[0];
            length += run.length();
            dabs.push(Dab {
                at: pair[0].lerp(pair[1], 0.5),
                run,
                ink: run.length(),
            });
        }
        if length < DOT_INK {
            let at = Bounds::of(&points).centre();
            dabs.push(Dab {
                at,
                run: Vec2::default(),
                ink: DOT_INK - length,
            });
        }
    }
    dabs
}

/// The centre of the ink and the length on each axis that becomes one unit.
fn moments(dabs: &[Dab]) -> (Vec2, Vec2) {
    let total = dabs
        .iter()
        .map(|dab| dab.ink)
        .sum::<f32>()
        .max(f32::MIN_POSITIVE);
    let centre = dabs
        .iter()
        .fold(Vec2::default(), |sum, dab| sum + dab.at * dab.ink)
        / total;
    let variance = dabs.iter().fold(Vec2::default(), |sum, dab| {
        let offset = dab.at - centre;
        sum + vec2(offset.x * offset.x, offset.y * offset.y) * dab.ink
    }) / total;
    // The narrow axis is stretched only part of the way, so that 一 and 1 stay thin.
    let widest = variance.x.max(variance.y).max(1e-4);
    let spread = |own: f32| {
        let ratio = ((own / widest + 0.03) / 1.03).sqrt();
        widest.sqrt() * (0.3 * ratio + 0.7 * ratio.sqrt())
    };
    (centre, vec2(spread(variance.x), spread(variance.y)))
}

/// Far ink, such as a voicing mark, is pulled in and not cut off.
fn to_grid(deviations: f32) -> f32 {
    let pulled = deviations / (1.0 + deviations * deviations / 11.0).sqrt();
    let last = (GRID - 1) as f32;
    (last / 2.0 + pulled * 7.4).clamp(0.0, last - 0.001)
}

/// Splits a run between the axis and the diagonal on either side of it.
fn orientations(run: Vec2) -> [f32; ORIENTATIONS] {
    let (across, down) = (run.x.abs(), run.y.abs());
    let mut amounts = [0.0; ORIENTATIONS];
    amounts[usize::from(down > across)] = (across - down).abs();
    amounts[2 + usize::from(run.x * run.y < 0.0)] = across.min(down) * std::f32::consts::SQRT_2;
    amounts
}

fn deposit(maps: &mut [f32; FEATURE_COUNT], cell: Vec2, amounts: [f32; ORIENTATIONS]) {
    let (column, row) = (cell.x as usize, cell.y as usize);
    let (right, below) = (cell.x - column as f32, cell.y - row as f32);
    for (row, row_share) in [(row, 1.0 - below), (row + 1, below)] {
        for (column, share) in [(column, 1.0 - right), (column + 1, right)] {
            let map = &mut maps[(row * GRID + column) * ORIENTATIONS..][..ORIENTATIONS];
            for (ink, amount) in map.iter_mut().zip(amounts) {
                *ink += amount * share * row_share;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn figure() -> Vec<Vec<Vec2>> {
        vec![
            vec![vec2(0.0, 1.0), vec2(9.0, 0.5), vec2(7.0, 9.0)],
            vec![vec2(4.0, -2.0), vec2(1.0, 8.0)],
        ]
    }

    /// The share of the ink that differs from the plain figure's.
    fn change(strokes: &[Vec<Vec2>]) -> f32 {
        let (plain, other) = (extract(&figure()), extract(strokes));
        let moved: u32 = plain
            .iter()
            .zip(other)
            .map(|(a, b)| u32::from(a.abs_diff(b)))
            .sum();
        moved as f32 / plain.iter().map(|&a| f32::from(a)).sum::<f32>()
    }

    #[test]
    fn ignores_order_direction_scale_and_sampling() {
        let each = |f: &dyn Fn(&[Vec2]) -> Vec<Vec2>| -> Vec<Vec<Vec2>> {
            figure().iter().rev().map(|stroke| f(stroke)).collect()
        };
        assert!(change(&each(&|s| s.iter().rev().copied().collect())) < 0.01);
        assert!(
            change(&each(&|s| s
                .iter()
                .map(|&p| p * 300.0 + vec2(50.0, -9.0))
                .collect()))
                < 0.01
        );
        assert!(change(&each(&|s| resample(s, 0.01, 9_999))) < 0.02);
        assert!(change(&each(&|s| s.iter().map(|p| vec2(p.y, p.x)).collect())) > 0.5);
    }

    #[test]
    fn a_dot_leaves_ink_and_no_ink_leaves_none() {
        assert!(extract(&[vec![vec2(3.0, 3.0)]]).iter().any(|&ink| ink > 0));
        assert!(extract(&[vec![]]).iter().all(|&ink| ink == 0));
    }
}
