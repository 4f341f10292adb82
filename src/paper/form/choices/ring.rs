//! Finds a circle that was drawn around something, however lopsided.

use super::sheet::{Cell, Sheet};
use crate::geometry::{vec2, Bounds, Vec2};
use std::f32::consts::TAU;
use std::ops::Range;

const RAYS: usize = 72;
/// The distance between two places that are tried along a ray, in pixels.
const STEP: f32 = 1.5;
/// From one ray to the next the path moves by at most this many steps, and pays this for each.
const WIDEST_TURN: usize = 5;
const TURN_COST: f32 = 0.05;
/// Of a circle's path, at least this share shows ink, and at most this share bare paper.
const LEAST_INKED: f32 = 0.45;
const MOST_BARE: f32 = 0.2;
/// At least this share of it stands this many pixels clear of print, or it may be a frame that the
/// copier thickened.
const LEAST_CLEAR: f32 = 0.2;
const CLEARANCE: f32 = 3.0;
/// A circle that hides under print on two of its four sides may be two separate lines.
const FEWEST_SIDES: usize = 3;
/// The middle of a circle holds less ink than this, or it is a blot.
const MOST_FILLED: f32 = 0.45;

/// The closed path with the most ink that runs around the ellipse in `frame`, at a distance from
/// it within `offsets`; nothing unless that path is a circle.
pub fn around(sheet: &Sheet, frame: Bounds, offsets: Range<f32>) -> Option<Vec<Vec2>> {
    let steps = ((offsets.end - offsets.start) / STEP) as usize + 1;
    let place = |ray: usize, step: usize| {
        let (sin, cos) = (TAU * ray as f32 / RAYS as f32).sin_cos();
        let offset = offsets.start + STEP * step as f32;
        let [across, down] = [frame.width(), frame.height()].map(|it| (it / 2.0 + offset).max(1.0));
        frame.centre() + vec2(across * sin, -down * cos)
    };
    let worth = |point| match sheet.get(point) {
        Cell::Ink => 1.0,
        Cell::Bare => -1.0,
        // Or the path would cut the corner of a long circle through the print.
        _ => -0.3,
    };
    // For each ray and step, the best score of a path that ends there, and its step before.
    let mut best = vec![vec![(0.0f32, 0); steps]];
    for ray in 0..RAYS {
        let row = (0..steps).map(|step| {
            let near = step.saturating_sub(WIDEST_TURN)..(step + WIDEST_TURN + 1).min(steps);
            let (score, from) = near
                .map(|from| {
                    (
                        best[ray][from].0 - TURN_COST * from.abs_diff(step) as f32,
                        from,
                    )
                })
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap_or_default();
            (score + worth(place(ray, step)), from)
        });
        best.push(row.collect());
    }
    let mut step = (0..steps).max_by(|&a, &b| best[RAYS][a].0.total_cmp(&best[RAYS][b].0))?;
    let mut path = Vec::new();
    for ray in (0..RAYS).rev() {
        path.push(place(ray, step));
        step = best[ray + 1][step].1;
    }

    let share = |path: &[Vec2], cell| {
        path.iter().filter(|&&it| sheet.get(it) == cell).count() as f32 / path.len() as f32
    };
    path.rotate_left(RAYS / 8);
    let sides = path
        .chunks(RAYS / 4)
        .filter(|side| share(side, Cell::Ink) > 0.25);
    let bounds = Bounds::of(&path);
    let middle = Vec::from_iter(super::sheet::points(bounds.scaled(0.4)));
    let is_clear = |at: &&Vec2| {
        sheet.is_ink(**at) && sheet.count(Bounds::of([*at]).grown(CLEARANCE), Cell::Hidden) == 0
    };
    let is_circle = path.iter().filter(is_clear).count() as f32 >= LEAST_CLEAR * RAYS as f32
        && share(&path, Cell::Ink) >= LEAST_INKED
        && share(&path, Cell::Bare) <= MOST_BARE
        && sides.count() >= FEWEST_SIDES
        && share(&middle, Cell::Ink) < MOST_FILLED;
    path.push(path[0]);
    is_circle.then_some(path)
}
