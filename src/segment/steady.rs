//! Takes out what a pen and a tablet add to writing: trembling at rest, hooks where the pen lands,
//! and the stairs of coarse pixels.
//!
//! Lengths are in the longest of a stroke's neighbours, which is about a character. Only near strokes
//! count, so that later writing leaves it as it is.

use super::trace::{halved, placed, Frame};
use crate::geometry::{Bounds, Vec2};
use crate::probability::larger;
use crate::{Ink, Point};
use std::ops::Range;

/// A stroke's neighbours are so many before it and, at the start, half as many after.
const NEIGHBOURS: usize = 12;
/// A trembling pen turns back at least so often, every few points, within so small a box.
const TURNS: usize = 3;
const TURN_SPACING: usize = 4;
const LARGEST_TREMBLE: f32 = 0.1;
/// A hook is shorter than this share of its stroke, and than one of these: the first to show that
/// a pen makes hooks, and the second to be taken off once that is known.
const LONGEST_HOOKS: [f32; 2] = [0.17, 0.25];
const HOOK_SHARE: f32 = 0.7;
/// The cosine of the turn that ends it.
const HOOK_TURN: f32 = 0.75;
/// That turn is made within this.
const CORNER: f32 = 0.015;
/// Hooks are the pen's if this share of the neighbours has one. Otherwise they are the character's own.
const HABIT: f32 = 0.55;
/// Finer pixels do no harm, and longer steps lead from corner to corner.
const PIXELS: Range<f32> = 0.025..0.15;

/// Keeps each stroke of the last ink with its unit, so that only new ones are worked on.
#[derive(Default)]
pub struct Steadier(Vec<(Vec<Point>, f64, Steady)>);

/// A stroke's points, and where each of the [`LONGEST_HOOKS`] would end.
type Steady = (Vec<Point>, [Option<usize>; 2]);

impl Steadier {
    /// The same strokes in the same order.
    pub fn steadied(&mut self, ink: &Ink) -> Ink {
        let strokes = ink.strokes();
        let sizes = Vec::from_iter(strokes.iter().map(|it| size_of(it)));
        let near = |at: usize| {
            at.saturating_sub(NEIGHBOURS)..strokes.len().min(at.max(NEIGHBOURS / 2) + 1)
        };
        let mut earlier = std::mem::take(&mut self.0).into_iter();
        for (at, stroke) in strokes.iter().enumerate() {
            let unit = (sizes[near(at)].iter().copied()).fold(f64::MIN_POSITIVE, larger);
            let same = earlier.next().filter(|it| it.0 == *stroke && it.1 == unit);
            let new = || (stroke.clone(), unit, steady(stroke, unit));
            self.0.push(same.unwrap_or_else(new));
        }
        let unhooked = |(at, (_, _, (points, hooks))): (usize, &(_, _, Steady))| {
            let hooked = self.0[near(at)].iter().filter_map(|it| it.2 .1[0]).count();
            let is_habit = hooked as f32 >= HABIT * near(at).len().max(NEIGHBOURS / 2) as f32;
            points[hooks[0].or(hooks[1]).filter(|_| is_habit).unwrap_or(0)..].to_vec()
        };
        Ink::new(self.0.iter().enumerate().map(unhooked).collect()).unwrap_or_else(|_| ink.clone())
    }
}

fn steady(stroke: &[Point], unit: f64) -> Steady {
    let mut points = stroke.to_vec();
    points.dedup();
    let Some(origin) = points.first().map(halved) else {
        return (points, [None; 2]);
    };
    let path =
        |points: &[Point]| Vec::from_iter(points.iter().map(|it| placed(halved(it), origin, unit)));
    let mut own = path(&points);
    if rest(&mut points, &own) {
        own = path(&points);
    }
    if smooth_stairs(&mut points, &own) {
        own = path(&points);
    }
    (points, LONGEST_HOOKS.map(|it| hook(&own, it)))
}

/// A long stroke is a joined word or a line, and no measure of a character.
fn size_of(stroke: &[Point]) -> f64 {
    let Frame { low, high } = Frame::around(stroke.iter().map(halved));
    let [width, height] = [0, 1].map(|axis| high[axis] - low[axis]);
    height.max(width.min(1.5 * height))
}

fn mean(points: &[Point]) -> Point {
    let mean = |of: fn(&Point) -> f64| points.iter().map(|it| of(it) / points.len() as f64).sum();
    Point {
        x: mean(|it| it.x),
        y: mean(|it| it.y),
    }
}

/// Makes one point of each place where the pen trembled.
fn rest(points: &mut Vec<Point>, path: &[Vec2]) -> bool {
    let turns_back = |&at: &usize| (path[at] - path[at - 1]).dot(path[at + 1] - path[at]) < 0.0;
    let turns = Vec::from_iter((1..path.len() - 1).filter(turns_back));
    let together = |a: &usize, b: &usize| {
        b - a <= TURN_SPACING && (path[*b] - path[*a]).length() < LARGEST_TREMBLE
    };
    let mut places = Vec::from_iter(
        turns
            .chunk_by(together)
            .filter(|it| it.len() >= TURNS)
            .filter_map(|turns| {
                let (first, last) = (turns[0], turns[turns.len() - 1]);
                // It takes in the stroke's end, if that is as near.
                let start = if first <= TURN_SPACING { 0 } else { first };
                let end = if last + 1 + TURN_SPACING >= path.len() {
                    path.len()
                } else {
                    last + 1
                };
                [start..end, start..last + 1, first..end, first..last + 1]
                    .into_iter()
                    .find(|it| Bounds::of(&path[it.clone()]).extent() < LARGEST_TREMBLE)
            }),
    );
    places.dedup_by(|later, earlier| later.start < earlier.end);
    let (old, mut from) = (std::mem::take(points), 0);
    for place in &places {
        points.extend(
            old[from..place.start]
                .iter()
                .copied()
                .chain([mean(&old[place.clone()])]),
        );
        from = place.end;
    }
    points.extend(&old[from..]);
    !places.is_empty()
}

/// Rounds off the steps of one pixel, where a pixel is coarse.
fn smooth_stairs(points: &mut [Point], path: &[Vec2]) -> bool {
    let steps = Vec::from_iter(path.windows(2).map(|it| it[1] - it[0]));
    let moves = steps.iter().flat_map(|it| [it.x.abs(), it.y.abs()]);
    let pixel = moves.filter(|&it| it > 0.0).fold(f32::MAX, f32::min);
    if !PIXELS.contains(&pixel) {
        return false;
    }
    let is_stair = |at: usize| {
        steps[at - 1..=at]
            .iter()
            .all(|it| it.length() < 2.5 * pixel)
    };
    let old = points.to_vec();
    for at in (1..steps.len()).filter(|&at| is_stair(at)) {
        points[at] = mean(&[old[at - 1], old[at], old[at], old[at + 1]]);
    }
    true
}

/// The end of a short first run that turns sharply there.
fn hook(path: &[Vec2], longest: f32) -> Option<usize> {
    let longest = longest.min(HOOK_SHARE * Bounds::of(path).extent());
    let away = |from: usize, to: usize| (path[to] - path[from]).length();
    let turn = |at: usize| {
        let onward = (at + 1..path.len()).find(|&to| away(at, to) > away(0, at).max(longest / 2.0));
        let onward = onward.unwrap_or(path.len() - 1);
        let cosine =
            (path[at] - path[0]).dot(path[onward] - path[at]) / (away(0, at) * away(at, onward));
        // A tight curve is no corner.
        let is_apart = |other: &usize| away(at, *other) > CORNER;
        let (before, after) = (
            (0..at).rev().find(is_apart).unwrap_or(0),
            (at + 1..onward).find(is_apart).unwrap_or(onward),
        );
        let sharpness = (path[at] - path[before]).dot(path[after] - path[at])
            / (away(before, at) * away(at, after));
        let cosine = cosine.max(sharpness);
        // Of two turns, the one that ends the longer run.
        Some((at, away(0, at) * (HOOK_TURN - cosine)))
            .filter(|it| it.1 > 0.0 && away(at, onward) > away(0, at) / 2.0)
    };
    let within = (1..path.len() - 1)
        .take_while(|&at| away(0, at) < longest)
        .take(64);
    let hook = within.filter_map(turn).max_by(|a, b| a.1.total_cmp(&b.1));
    hook.map(|it| it.0)
}
