//! The probability that a character ends between two neighbouring pieces of ink.
//!
//! Lengths are in characters. The bare factors only bring each feature to a spread of about one.
//! The model is fitted to these features, so a change to any number here needs a new fit.

use super::trace::Trace;
use crate::geometry::Bounds;
use crate::nn::dense;
use serde::{Deserialize, Serialize};

pub const GAP_FEATURES: usize = 48;
pub const HIDDEN: usize = 32;
/// How many pieces on each side of a gap are looked at.
const CONTEXT: usize = 24;
/// Only a damaged file has a larger weight.
const LARGEST_WEIGHT: f32 = 1e4;
/// Features are clipped, so that odd ink cannot push the model far from what it was fitted on.
const LARGEST_FEATURE: f32 = 2.5;
/// Keeps an upright stroke, which has no width, from dividing by zero.
const THINNEST_PIECE: f32 = 0.02;
/// The ink beside a gap is described twice: as far as a radical reaches, and as far as a character.
const NEAR_INK: f32 = 0.4;
const FAR_INK: f32 = 0.9;
/// Beyond this it no longer matters how far the line goes on.
const LONGEST_REACH: f32 = 1.6;
/// Other gaps compete with this one within a narrow character, and within a whole one.
const NEAR_RIVAL: f32 = 0.55;
const FAR_RIVAL: f32 = 1.15;
/// A gap of this width shows paper between its sides.
const CLEAR_GAP: f32 = 0.05;
/// The width that stands for no rival (a deep overlap), and the distance that stands for no clear gap.
const NO_RIVAL: f32 = -0.5;
const NO_CLEAR_GAP: f32 = 1.5;

pub type GapFeatures = [f32; GAP_FEATURES];

/// Two rectified layers. Each holds a row for each input, then its biases.
#[derive(Clone, Serialize, Deserialize)]
pub struct CutModel {
    pub first: Vec<[f32; HIDDEN]>,
    pub second: Vec<[f32; HIDDEN]>,
    pub output: [f32; HIDDEN],
    pub bias: f32,
}

impl CutModel {
    pub fn is_sound(&self) -> bool {
        let rows = self.first.iter().chain(&self.second).chain([&self.output]);
        self.first.len() == GAP_FEATURES + 1
            && self.second.len() == HIDDEN + 1
            && rows
                .flatten()
                .chain([&self.bias])
                .all(|weight| weight.abs() < LARGEST_WEIGHT)
    }

    /// Both hidden layers, and the log odds of a cut.
    pub fn run(&self, features: &GapFeatures) -> ([[f32; HIDDEN]; 2], f32) {
        let first = dense::rectified(features, &self.first);
        let second = dense::rectified(&first, &self.second);
        (
            [first, second],
            crate::probability::dot(&second, &self.output) + self.bias,
        )
    }
}

/// What the gap features need of one piece.
#[derive(Clone, Copy)]
struct Outline {
    bounds: Bounds,
    /// Stands in for the length of the ink, which would depend on tremor and sampling.
    ink: f32,
}

/// The features of the gap before each piece of a line but the first.
pub fn gap_features(line: &[Trace], vertical: bool) -> Vec<GapFeatures> {
    let outline = |trace: &Trace| Outline {
        bounds: trace.bounds,
        ink: (trace.bounds.max - trace.bounds.min).length(),
    };
    let outlines: Vec<Outline> = line.iter().map(outline).collect();
    let sides = |at: usize| {
        (
            &outlines[at.saturating_sub(CONTEXT)..at],
            &outlines[at..line.len().min(at + CONTEXT)],
        )
    };
    // For each gap, where the ink before it ends and the ink after it begins.
    let edges: Vec<(f32, f32)> = (1..line.len())
        .map(|at| {
            let (before, after) = sides(at);
            let span = |side: &[Outline]| Bounds::around(side.iter().map(|o| o.bounds));
            (span(before).max.x, span(after).min.x)
        })
        .collect();
    let describe = |at: usize| {
        let (before, after) = sides(at);
        let (end, start) = edges[at - 1];
        let middle = (end + start) / 2.0;
        let (previous, next) = (&line[at - 1], &line[at]);
        let mut features = [0.0; GAP_FEATURES];
        let mut slots = features.iter_mut();
        let mut put = |values: &[f32]| {
            values
                .iter()
                .zip(&mut slots)
                .for_each(|(value, slot)| *slot = value.clamp(-LARGEST_FEATURE, LARGEST_FEATURE));
        };
        let flag = |is: bool| f32::from(u8::from(is));
        put(&[
            2.0 * (start - end),
            (8.0 * (start - end)).clamp(-1.0, 1.0),
            flag(vertical),
        ]);
        put(&[
            flag(previous.stroke == next.stroke),
            flag(previous.stroke + 1 < next.stroke || previous.stroke > next.stroke),
        ]);
        put(&[0.5 * (line.len() - at).min(4) as f32]);
        for (trace, pen) in [
            (previous, previous.points[previous.points.len() - 1]),
            (next, next.points[0]),
        ] {
            let Bounds { min, max } = trace.bounds;
            put(&[
                min.x - middle,
                max.x - middle,
                min.y,
                max.y,
                pen.x - middle,
                pen.y,
            ]
            .map(|v| 2.0 * v));
        }
        put(&side(before.iter().rev(), middle, -1.0));
        put(&side(after.iter(), middle, 1.0));
        put(&rivals(edges[..at - 1].iter().rev(), middle));
        put(&rivals(edges[at..].iter(), middle));
        features
    };
    (1..line.len()).map(describe).collect()
}

/// The ink on one side of a gap, nearest piece first; `away` is that side's direction.
fn side<'a>(pieces: impl Iterator<Item = &'a Outline>, middle: f32, away: f32) -> [f32; 12] {
    let (mut near, mut far, mut first_three) = (Bounds::EMPTY, Bounds::EMPTY, Bounds::EMPTY);
    let (mut near_ink, mut far_ink, mut trespass, mut closest, mut reach) =
        (0.0, 0.0, 0.0, f32::MAX, 0f32);
    for (index, piece) in pieces.enumerate() {
        let (centre, half) = (
            (piece.bounds.centre().x - middle) * away,
            piece.bounds.width() / 2.0,
        );
        closest = closest.min(centre);
        reach = reach.max(centre + half);
        trespass += piece.ink * ((half - centre) / (2.0 * half + THINNEST_PIECE)).clamp(0.0, 1.0);
        if index < 3 {
            first_three = first_three.union(piece.bounds);
        }
        if index == 0 || centre < NEAR_INK {
            (near, near_ink) = (near.union(piece.bounds), near_ink + piece.ink);
        }
        if index == 0 || centre < FAR_INK {
            (far, far_ink) = (far.union(piece.bounds), far_ink + piece.ink);
        }
    }
    let three = first_three.centre();
    [
        2.0 * near.min.y,
        2.0 * near.max.y,
        near.width(),
        0.5 * near_ink,
        2.0 * far.height(),
        far.width(),
        0.3 * far_ink,
        2.0 * trespass,
        3.0 * closest,
        reach.min(LONGEST_REACH),
        three.x - middle,
        2.0 * three.y,
    ]
}

/// The widest other gap within a narrow and within a whole character, and how far off the first clear one is.
fn rivals<'a>(gaps: impl Iterator<Item = &'a (f32, f32)>, middle: f32) -> [f32; 3] {
    let (mut near, mut far, mut clear) = (NO_RIVAL, NO_RIVAL, NO_CLEAR_GAP);
    for (end, start) in gaps.take(CONTEXT) {
        let (width, distance) = (start - end, ((start + end) / 2.0 - middle).abs());
        near = if distance < NEAR_RIVAL {
            near.max(width)
        } else {
            near
        };
        far = if distance < FAR_RIVAL {
            far.max(width)
        } else {
            far
        };
        clear = if width > CLEAR_GAP {
            clear.min(distance)
        } else {
            clear
        };
    }
    [3.0 * near, 3.0 * far, clear]
}
