//! Finds how a page is turned, by a Hough transform in which lines at right angles vote together.

use super::transform::Point;
use crate::paper::raster::{quantile, transpose};
use image::GrayImage;

/// More points add time and no accuracy.
const MAX_POINTS: usize = 6_000;
const FAINTEST_EDGE: u8 = 16;
/// Every so many pixels are enough to judge the grain by.
const SAMPLE_STEP: usize = 7;
/// Edges of print are about the sharpest 3% of a page.
const EDGE_QUANTILE: f32 = 0.97;
/// An edge this sharp votes however dense the page is.
const CLEAR_EDGE: u8 = 96;

/// Angles to try: so many steps of so many degrees each way, with votes in bins of so many pixels.
struct Sweep {
    step: f32,
    steps: i32,
    bin: f32,
}

/// Covers an eighth of a turn. Its bins are wide enough to gather a line that lies between two steps.
const COARSE: Sweep = Sweep {
    step: 0.5,
    steps: 90,
    bin: 4.0,
};
/// Covers one coarse step.
const FINE: Sweep = Sweep {
    step: 0.05,
    steps: 10,
    bin: 1.5,
};

/// The clockwise turn of the page's lines in radians, up to an eighth of a turn either way.
pub(super) fn skew(darkness: &GrayImage) -> f32 {
    let (level, upright) = (upper_edges(darkness), upper_edges(&transpose(darkness)));
    let reach = (darkness.width() + darkness.height()) as f32;
    let best = |centre: f32, Sweep { step, steps, bin }| {
        let angles = (-steps..=steps).map(|index| centre + index as f32 * step.to_radians());
        // Transposing mirrors the page, so its lines turn the other way.
        let scored = angles.map(|angle| {
            let score =
                sharpness(&level, angle, reach, bin) + sharpness(&upright, -angle, reach, bin);
            (score, angle)
        });
        // Of two equal scores, the smaller turn wins.
        let best = scored.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.abs().total_cmp(&a.1.abs())));
        best.map_or(centre, |best| best.1)
    };
    best(best(0.0, COARSE), FINE)
}

/// Points on the upper edges of marks.
fn upper_edges(darkness: &GrayImage) -> Vec<Point> {
    let (width, pixels) = (darkness.width() as usize, darkness.as_raw());
    let mut rises = vec![0; pixels.len()];
    let below = pixels.get(2 * width..).unwrap_or_default();
    for ((rise, below), own) in rises.iter_mut().zip(below).zip(pixels) {
        *rise = below.saturating_sub(*own);
    }

    // On grainy paper only the sharpest edges vote.
    let least = quantile(rises.iter().step_by(SAMPLE_STEP).copied(), EDGE_QUANTILE)
        .clamp(FAINTEST_EDGE, CLEAR_EDGE);
    let is_edge = |&at: &usize| {
        rises[at] >= least && rises[at] >= rises[at - width] && rises[at] > rises[at + width]
    };
    let edges: Vec<usize> = (width..rises.len().saturating_sub(width))
        .filter(is_edge)
        .collect();
    let voters = edges
        .iter()
        .step_by(edges.len().div_ceil(MAX_POINTS).max(1));
    voters
        .map(|at| [(at % width) as f32, (at / width) as f32])
        .collect()
}

/// How strongly the votes for lines at this angle gather in single bins.
fn sharpness(points: &[Point], angle: f32, reach: f32, bin: f32) -> f32 {
    let (sin, cos) = angle.sin_cos();
    let mut votes = vec![0.0f32; (2.0 * reach / bin) as usize + 2];
    for [x, y] in points {
        let distance = (y * cos - x * sin + reach) / bin;
        let index = distance as u32;
        let share = distance - index as f32;
        votes[index as usize] += 1.0 - share;
        votes[index as usize + 1] += share;
    }
    votes.windows(3).map(|run| (run[2] - run[0]).powi(2)).sum()
}
