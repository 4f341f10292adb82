//! The line network's input: the pen's way through a line, in frames of even length.
//!
//! A stroke is a whole number of frames, and each move through the air is one. A frame says which
//! way the pen went, and what ink lies around it, whenever that was written. None of it depends on
//! the pen's speed or sampling rate. Training calls this same code, so a change needs a new network.

use crate::geometry::{path_length, spaced, vec2, Vec2};
use crate::nn::nearest;
use crate::sorted::Sorted;

const STEPS: usize = 4;
/// The ink around a frame is summed in so many cells each way, level and upright ink apart.
const CELLS: usize = 5;
const OWN_FEATURES: usize = 2 * STEPS + 10;
pub const FEATURES: usize = OWN_FEATURES + 2 * CELLS * CELLS;
/// The integer that stands for one.
const ONE: f32 = 64.0;

// In the size of the writing.
const FRAME: f32 = 0.28;
const CELL: f32 = 0.27;
/// A pen that moves less is trembling.
const LEAST_MOVE: f32 = 0.045;
/// A dot counts as this much ink.
const DOT_INK: f32 = 0.1;

/// Small letters fill less of their line than kanji do, and are enlarged by one of these steps.
const SIZES: [f32; 4] = [1.0, 0.8, 0.64, 0.5];
/// Writing is this many deviations of its ink high.
const DEVIATIONS: f32 = 3.8;
/// A line with more frames than this, and so many for each stroke, is a scribble.
const SPARE_FRAMES: usize = 600;
const FRAMES_PER_STROKE: usize = 8;

pub type Frame = [i16; FEATURES];

/// Where a frame lies in the ink. A move through the air belongs to the stroke that it leads to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Place {
    pub stroke: usize,
    /// The first of the stroke's points that is not before it.
    pub point: usize,
    pub is_air: bool,
}

#[derive(Default)]
pub struct Frames {
    pub features: Vec<Frame>,
    pub places: Vec<Place>,
}

/// A short run of ink: where it is, and how much of it is level and upright.
type Dab = (Vec2, [f32; 2]);

impl Frames {
    /// The strokes are a level line about one unit high around y = 0, and none is empty. A scribble
    /// gives nothing. Where the field `asks_for_a_number`, the network takes 12 for に less readily.
    pub fn of(strokes: &[&[Vec2]], asks_for_a_number: bool) -> Option<Self> {
        let size = size_of(strokes);
        let (mut frames, mut middles, mut dabs) = (Self::default(), Vec::new(), Vec::new());
        let (mut lifted, mut front) = (None, f32::MIN);
        for (stroke, points) in strokes.iter().enumerate() {
            let room = SPARE_FRAMES + FRAMES_PER_STROKE * strokes.len();
            let path = in_steps(points, size, room.checked_sub(middles.len())?)?;
            let mut add = |own: [f32; OWN_FEATURES], middle: Vec2, point, is_air| {
                let mut frame = [0; FEATURES];
                (frame.iter_mut().zip(own)).for_each(|(slot, it)| *slot = whole(it));
                frames.features.push(frame);
                frames.places.push(Place {
                    stroke,
                    point,
                    is_air,
                });
                middles.push(middle);
            };
            let landing = path[0].0;
            let from = lifted.unwrap_or(landing - vec2(1.0, 0.0));
            front = front.max(from.x);
            add(
                in_air([from, landing], front, asks_for_a_number),
                landing,
                0,
                true,
            );
            let count = path.len() / STEPS;
            for at in 0..count {
                let points: [Vec2; STEPS + 1] = std::array::from_fn(|i| path[at * STEPS + i].0);
                let own = on_paper(points, [at == 0, at + 1 == count], front);
                add(own, points[STEPS / 2], path[at * STEPS].1, false);
                for half in points.windows(STEPS / 2 + 1).step_by(STEPS / 2) {
                    let run = half[STEPS / 2] - half[0];
                    let dot = (DOT_INK / 2.0 - run.length()).max(0.0);
                    dabs.push((half[STEPS / 4], [run.x.abs() + dot, run.y.abs() + dot]));
                    front = front.max(half[STEPS / 2].x);
                }
            }
            lifted = Some(path[path.len() - 1].0);
        }
        dabs.order_by(|a: &Dab, b| a.0.x.total_cmp(&b.0.x));
        for (frame, middle) in frames.features.iter_mut().zip(middles) {
            let around = surroundings(middle, &dabs);
            let slots = frame[OWN_FEATURES..].iter_mut();
            (slots.zip(around.as_flattened()))
                .for_each(|(slot, it)| *slot = whole(2.5 * it.sqrt()));
        }
        Some(frames)
    }
}

fn whole(value: f32) -> i16 {
    nearest(value * ONE, -4.0 * ONE, 4.0 * ONE)
}

fn size_of(strokes: &[&[Vec2]]) -> f32 {
    let (mut ink, mut first, mut second) = (f32::MIN_POSITIVE, 0.0, 0.0);
    for points in strokes {
        for pair in spaced(points, LEAST_MOVE).windows(2) {
            let (from, to) = (points[pair[0]], points[pair[1]]);
            let (length, middle) = ((to - from).length(), (from.y + to.y) / 2.0);
            ink += length;
            first += length * middle;
            second += length * (middle * middle + (to.y - from.y).powi(2) / 12.0);
        }
    }
    let height = DEVIATIONS * (second / ink - (first / ink).powi(2)).max(0.0).sqrt();
    let miss = |size: &f32| (size - height).abs();
    let nearest = SIZES.into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b)));
    nearest.unwrap_or(1.0)
}

/// Even points along a stroke that make whole frames, each with the first of its own points that is
/// not before it. Nothing if they would make more than `most` frames.
fn in_steps(points: &[Vec2], size: f32, most: usize) -> Option<Vec<(Vec2, usize)>> {
    let kept = spaced(points, LEAST_MOVE * size);
    let path = Vec::from_iter(kept.iter().map(|&at| points[at] / size));
    let length = path_length(&path);
    let frames = Some((length / FRAME).round() as usize).filter(|&it| it < most)?;
    let steps = STEPS * frames.max(1);
    let (mut even, mut at, mut behind) = (vec![(path[0], 0)], 0, 0.0);
    for step in 1..steps {
        let wanted = length * step as f32 / steps as f32;
        let span = |at: usize| path.get(at + 1).map_or(0.0, |&it| (it - path[at]).length());
        while at + 2 < path.len() && behind + span(at) < wanted {
            (behind, at) = (behind + span(at), at + 1);
        }
        let next = (at + 1).min(path.len() - 1);
        let share = ((wanted - behind) / span(at).max(f32::MIN_POSITIVE)).min(1.0);
        let point = kept[at] + ((kept[next] - kept[at]) as f32 * share).ceil() as usize;
        even.push((path[at].lerp(path[next], share), point));
    }
    even.push((path[path.len() - 1], points.len() - 1));
    Some(even)
}

/// `front` is as far right as the pen has been.
fn in_air([from, to]: [Vec2; 2], front: f32, asks_for_a_number: bool) -> [f32; OWN_FEATURES] {
    let (run, mut own) = (to - from, [0.0; OWN_FEATURES]);
    let near = |it: f32| 2.0 * it / (0.2 + it.abs());
    own[2 * STEPS..].copy_from_slice(&[
        2.0 * to.y,
        2.0 * (to.x - front),
        3.0 * f32::from(asks_for_a_number),
        3.0 * f32::from(asks_for_a_number),
        0.0,
        2.0,
        near(run.x),
        near(run.y),
        2.0 * run.x,
        2.0 * run.y,
    ]);
    own
}

/// `ends` says whether the frame begins its stroke, and whether it ends it.
fn on_paper(points: [Vec2; STEPS + 1], ends: [bool; 2], front: f32) -> [f32; OWN_FEATURES] {
    let mut own = [0.0; OWN_FEATURES];
    for (slots, pair) in own.chunks_exact_mut(2).zip(points.windows(2)) {
        let run = (pair[1] - pair[0]) * (1.5 * STEPS as f32 / FRAME);
        slots.copy_from_slice(&[run.x, run.y]);
    }
    let (middle, [begins, ends]) = (points[STEPS / 2], ends.map(f32::from));
    let rest = [2.0 * middle.y, 2.0 * (middle.x - front), begins, ends, 1.0];
    own[2 * STEPS..][..rest.len()].copy_from_slice(&rest);
    own
}

/// `dabs` are sorted from the left. Each is shared among the four cells that it lies between.
fn surroundings(middle: Vec2, dabs: &[Dab]) -> [[f32; 2]; CELLS * CELLS] {
    // With a border of one cell, which takes the shares that fall outside.
    let mut cells = [[[0.0; 2]; CELLS + 2]; CELLS + 2];
    let reach = CELL * (CELLS + 1) as f32 / 2.0;
    let first = dabs.partition_point(|it| it.0.x <= middle.x - reach);
    for (at, ink) in dabs[first..]
        .iter()
        .take_while(|it| it.0.x < middle.x + reach)
    {
        let Vec2 { x, y } = (*at - middle + vec2(reach, reach)) / CELL;
        if [x, y]
            .iter()
            .all(|it| (0.0..(CELLS + 1) as f32).contains(it))
        {
            let (column, row) = (x as usize, y as usize);
            let (right, down) = (x - column as f32, y - row as f32);
            for (row, high) in [(row, 1.0 - down), (row + 1, down)] {
                for (column, wide) in [(column, 1.0 - right), (column + 1, right)] {
                    let cell = &mut cells[row][column];
                    *cell = [0, 1].map(|way| cell[way] + ink[way] * high * wide);
                }
            }
        }
    }
    std::array::from_fn(|at| cells[1 + at / CELLS][1 + at % CELLS])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::resample;

    const SEVEN: [Vec2; 3] = [vec2(0.0, -0.5), vec2(0.6, -0.5), vec2(0.2, 0.5)];

    #[test]
    fn the_sampling_rate_and_a_trembling_pen_change_little() {
        let mut dense = resample(&SEVEN, 0.004, 999);
        dense.splice(
            1..1,
            (0..40).map(|at| SEVEN[0] + vec2(0.02, 0.0).rotated(at as f32)),
        );
        let [plain, shaky] =
            [&SEVEN[..], &dense].map(|it| Frames::of(&[it], false).unwrap().features);
        assert_eq!(plain.len(), shaky.len());
        let pairs = plain.as_flattened().iter().zip(shaky.as_flattened());
        assert!(pairs.map(|(a, b)| a.abs_diff(*b)).all(|it| it < 32));
    }

    #[test]
    fn every_stroke_has_a_frame_in_the_air_and_at_least_one_on_paper() {
        let places = Frames::of(&[&SEVEN, &[vec2(0.9, 0.5)]], false)
            .unwrap()
            .places;
        let dot = Vec::from_iter(places.iter().filter(|it| it.stroke == 1));
        assert_eq!(
            Vec::from_iter(dot.iter().map(|it| it.is_air)),
            [true, false]
        );
        assert!(places[0].is_air && places.is_sorted_by_key(|it| (it.stroke, it.point)));
    }

    #[test]
    fn a_scribble_has_no_frames() {
        let zigzag = Vec::from_iter((0..900).map(|at| vec2(0.0, (at % 2) as f32 - 0.5)));
        assert!(Frames::of(&[&zigzag], false).is_none());
    }
}
